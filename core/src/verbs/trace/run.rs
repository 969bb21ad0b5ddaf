//! What every machine's run on a word can tell.

use std::any::Any;
use std::rc::Rc;

use super::{Machine, MoveKind, StackEntry};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::figure::{Style, Text, text};
use crate::grammar::parsing::earley::{self, Continuation};
use crate::grammar::tree::SyntaxTree;
use crate::notation::word::Word;
use crate::precedence::Structure;
use crate::spell;
use crate::symbols::{Alphabet, Terminal};

/// How much of the unread input a configuration shows.
pub const INPUT_LETTERS: usize = 14;
const CONTINUATION_STEPS: u64 = 3_000_000;

/// Step k is the configuration after k moves. A method that takes a step takes time that does not grow with the run.
pub trait Run: Any {
    fn of(case: Case, machine: Machine, budget: &Budget) -> Result<Self>
    where
        Self: Sized;

    fn is_accepted(&self) -> bool;

    /// The number of moves.
    fn steps(&self) -> usize;

    /// Of the move into `step`, which is not 0.
    fn kind_of_move(&self, step: usize) -> MoveKind;

    /// Empty for a machine without states.
    fn state_name(&self, _step: usize) -> String {
        String::new()
    }

    fn letters_read(&self, step: usize) -> usize;

    /// From the top, without the bottom symbol of a machine that never pops it.
    fn stacked(&self, _step: usize) -> Box<dyn Iterator<Item = StackEntry<'_>> + '_> {
        Box::new(std::iter::empty())
    }

    fn ending(&self, budget: &Budget) -> Result<Ending>;

    /// The columns of the trace table, after the step's number.
    fn header(&self) -> Vec<&'static str>;

    fn row(&self, step: usize) -> Vec<Text>;

    /// The tree over a grammar document's own rules.
    fn tree(&self) -> Option<&SyntaxTree> {
        None
    }

    /// The word's structure under a matrix, and how many of its moves the run makes.
    fn structure(&self) -> Option<(&Structure, usize)> {
        None
    }
}

/// Why a run ends.
pub enum Ending {
    Accepted(Text),
    /// At a place in the word, so that it helps to hear what [could have come](Case::continuation).
    Stuck(Text),
    Rejected(Text),
    /// A parser gave up, which says nothing about the word.
    GaveUp(Text),
}

impl Ending {
    pub fn sentence(&self) -> Text {
        match self {
            Ending::Accepted(why) => text![Text::styled(Style::Good, "✓ Accepted. "), why.clone()],
            Ending::Stuck(why) | Ending::Rejected(why) => text![Text::styled(Style::Bad, "✗ Rejected. "), why.clone()],
            Ending::GaveUp(why) => why.clone(),
        }
    }
}

/// What is left to say when a parser has given up.
pub fn membership(is_accepted: bool) -> &'static str {
    if is_accepted {
        "The word is in the language, but this table cannot parse it."
    } else {
        "The word is not in the language in any case."
    }
}

/// A document, and a word over its alphabet.
#[derive(Clone)]
pub struct Case {
    pub document: Document,
    pub word: Rc<Word>,
}

impl Case {
    pub fn alphabet(&self) -> &Alphabet {
        self.document.language.alphabet()
    }

    /// What is left of the word after `read` letters.
    pub fn input(&self, read: usize) -> Text {
        match &self.word.letters[read..] {
            [] if self.word.unknown.is_some() => Text::styled(Style::Muted, "…"),
            rest => spell::letters(self.alphabet(), rest, INPUT_LETTERS),
        }
    }

    /// As [`Case::input`], for a machine that reads the closing delimiter too.
    pub fn delimited_input(&self, read: usize) -> Text {
        let end = self.word.unknown.is_none().then_some(Terminal::DELIMITER);
        let rest: Vec<Terminal> =
            self.word.letters[read..].iter().copied().chain(end).take(INPUT_LETTERS + 1).collect();
        spell::unread(self.alphabet(), &rest, INPUT_LETTERS)
    }

    /// Why a run stops where the word's letters do, if that is before the end of its text.
    pub fn unknown_letter(&self) -> Option<Text> {
        let (unknown, alphabet) = (self.word.unknown_text()?, self.alphabet());
        let letters = spell::set(alphabet.letters().map(|letter| spell::terminal(alphabet, letter)));
        let place = format!(", at position {}, is not a letter of the alphabet ", self.word.letters.len() + 1);
        Some(text![Text::symbol(Style::Terminal, unknown), place, letters, "."])
    }

    /// Where the word stops being the start of a sentence, and what could have come there. None if that is costly.
    pub fn continuation(&self, budget: &Budget) -> Option<Text> {
        let (letters, alphabet, budget) = (&self.word.letters, self.alphabet(), budget.aside(CONTINUATION_STEPS));
        let grammar = self.document.language.to_grammar(&budget).ok()?;
        let Continuation { viable, next } = earley::recognise(&grammar, letters, &budget).ok()?;
        let option = |&letter: &Terminal| {
            if letter == Terminal::DELIMITER {
                "the end of the word".into()
            } else {
                spell::set_apart(spell::terminal(alphabet, letter))
            }
        };
        let Some((last, others)) = next.split_last() else { return Some("The language has no word at all.".into()) };
        let options = text![
            Text::join_some(others.iter().map(option), ", ", 24),
            if others.is_empty() { "" } else { " or " },
            option(last)
        ];
        if viable == 0 {
            return Some(text!["What could have come first: ", options]);
        }
        let start = viable.saturating_sub(8);
        let before = text![if start > 0 { "… " } else { "" }, spell::letters(alphabet, &letters[start..viable], 8)];
        let place = format!("What could have come at position {}, after ", viable + 1);
        Some(text![place, spell::set_apart(before), " : ", options])
    }
}
