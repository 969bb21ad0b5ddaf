//! A parse with an LL(1) or LR table.

use std::rc::Rc;

use super::run::{Case, Ending, Run};
use super::{Machine, MoveKind, StackEntry};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::document::grammar::tables::Tables;
use crate::document::language::Language;
use crate::figure::{Style, Text, text};
use crate::grammar::Symbol;
use crate::grammar::parsing::lr::LrAutomaton;
use crate::grammar::parsing::parse::{Ending as Halt, Parse};
use crate::grammar::tree::SyntaxTree;
use crate::spell;
use crate::spell::parsing::{self, letters};
use crate::symbols::{State, Terminal};

const STACK_ENTRIES: usize = 10;

pub struct TableRun {
    pub tables: Rc<Tables>,
    /// None for LL(1).
    pub automaton: Option<Rc<LrAutomaton>>,
    pub case: Case,
    pub parse: Parse,
    /// Whether the word is in the document's language, whatever the parser made of it.
    is_sentence: bool,
}

impl TableRun {
    pub fn next(&self, step: usize) -> Terminal {
        self.case.word.letters.get(self.parse.steps[step].read).copied().unwrap_or(Terminal::DELIMITER)
    }

    pub fn letter(&self, letter: Terminal) -> Text {
        spell::terminal(&self.tables.sets.grammar.alphabet, letter)
    }

    pub fn top(&self, step: usize) -> Option<Symbol> {
        self.parse.stack(step).next().map(|entry| entry.symbol)
    }

    /// An LL stack has its top on the left, and an LR stack on the right, as compiler courses write them.
    pub fn stack(&self, step: usize) -> Text {
        let grammar = &self.tables.sets.grammar;
        let number = |state: State| Text::styled(Style::Muted, state.index().to_string());
        let mut stack = self.parse.stack(step);
        let mut entries: Vec<Text> = (stack.by_ref().take(STACK_ENTRIES))
            .map(|entry| match self.automaton {
                Some(_) => text![spell::symbol(grammar, entry.symbol), "\u{a0}", number(entry.state)],
                None => spell::symbol(grammar, entry.symbol),
            })
            .collect();
        entries.extend(stack.next().map(|_| Text::styled(Style::Muted, "…")));
        if self.automaton.is_none() {
            entries.push(self.letter(Terminal::DELIMITER));
        } else {
            entries.push(number(State::new(0)));
            entries.reverse();
        }
        Text::join(entries, " ")
    }

    pub fn action(&self, step: usize) -> Text {
        let Some(before) = step.checked_sub(1) else { return Text::default() };
        match (self.parse.steps[step].rule, &self.automaton) {
            (Some(rule), Some(_)) => text!["reduce ", parsing::rule(&self.tables.sets, rule)],
            (Some(rule), None) => text!["expand ", parsing::rule(&self.tables.sets, rule)],
            (None, Some(_)) => text!["shift ", self.letter(self.next(before))],
            (None, None) => text!["match ", self.letter(self.next(before))],
        }
    }

    fn stuck(&self) -> Text {
        let (sets, last) = (&self.tables.sets, self.steps());
        let (place, next) =
            (format!("At position {}, ", self.parse.steps[last].read + 1), self.letter(self.next(last)));
        match (&self.automaton, self.top(last)) {
            (Some(automaton), _) if !automaton.cell(self.parse.state(last), self.next(last)).is_empty() => {
                text![place, "a sentence is complete, but ", next, " follows."]
            }
            (Some(automaton), _) => {
                let (state, allowed) = (self.parse.state(last), automaton.row(sets, self.parse.state(last)).0);
                text![
                    place,
                    format!("state {} has no action on ", state.index()),
                    next,
                    ", only on ",
                    letters(sets, &allowed),
                    "."
                ]
            }
            (None, None) => text![place, "the stack is empty, but ", next, " follows."],
            (None, Some(Symbol::Terminal(expected))) => {
                text![place, "the stack expects ", self.letter(expected), ", not ", next, "."]
            }
            (None, Some(Symbol::Nonterminal(top))) => {
                let allowed = letters(sets, &self.tables.ll.row(sets, top).0);
                text![
                    place,
                    spell::nonterminal(&sets.grammar, top),
                    " has no rule for ",
                    next,
                    ", only for ",
                    allowed,
                    "."
                ]
            }
        }
    }

    fn conflict(&self, budget: &Budget) -> Result<Text> {
        let (last, sets) = (self.steps(), &self.tables.sets);
        Ok(match (&self.automaton, self.top(last)) {
            (Some(automaton), _) => parsing::lr_cell(sets, automaton, self.parse.state(last), self.next(last), budget)?,
            (None, Some(Symbol::Nonterminal(top))) => parsing::ll_cell(&self.tables, top, self.next(last)),
            (None, _) => Text::default(),
        })
    }
}

impl Run for TableRun {
    fn of(case: Case, machine: Machine, budget: &Budget) -> Result<TableRun> {
        let (own, word) = (case.document.expect::<GrammarDocument>()?, &case.word);
        let tables = Tables::of(&case.document, budget)?;
        let automaton = machine.lr_method().map(|method| tables.lr(method, budget)).transpose()?;
        let end = word.unknown.is_none().then_some(Terminal::DELIMITER);
        let parse = match &automaton {
            Some(automaton) => Parse::bottom_up(&tables.sets, automaton, &word.letters, end, budget)?,
            None => Parse::top_down(&tables.sets, &tables.ll, &word.letters, end, budget)?,
        };
        let is_sentence = match parse.ending {
            Halt::Stuck | Halt::UnknownLetter => false,
            Halt::Accepted if own.plain_grammar().is_some() => true,
            _ => end.is_some() && own.accepts(&word.letters, budget)?,
        };
        Ok(TableRun { tables, automaton, case, parse, is_sentence })
    }

    fn is_accepted(&self) -> bool {
        self.is_sentence
    }

    fn steps(&self) -> usize {
        self.parse.steps.len() - 1
    }

    fn kind_of_move(&self, step: usize) -> MoveKind {
        match (self.parse.steps[step].rule, &self.automaton) {
            (Some(_), Some(_)) => MoveKind::Reduce,
            (Some(_), None) => MoveKind::Expand,
            (None, Some(_)) => MoveKind::Shift,
            (None, None) => MoveKind::Match,
        }
    }

    fn state_name(&self, step: usize) -> String {
        if self.automaton.is_some() { self.parse.state(step).index().to_string() } else { String::new() }
    }

    fn letters_read(&self, step: usize) -> usize {
        self.parse.steps[step].read
    }

    fn stacked(&self, step: usize) -> Box<dyn Iterator<Item = StackEntry<'_>> + '_> {
        Box::new(self.parse.stack(step).map(|entry| StackEntry::of(self.tables.sets.grammar.name(entry.symbol))))
    }

    fn ending(&self, budget: &Budget) -> Result<Ending> {
        Ok(match self.parse.ending {
            Halt::Accepted if !self.is_sentence => {
                Ending::Rejected("The rules derive the word, but the precedence declarations rule its tree out.".into())
            }
            Halt::Accepted if self.automaton.is_some() => {
                Ending::Accepted("The whole word is reduced to the axiom.".into())
            }
            Halt::Accepted => Ending::Accepted("The stack and the input end together.".into()),
            Halt::Stuck => Ending::Stuck(self.stuck()),
            Halt::UnknownLetter => Ending::Stuck(self.case.unknown_letter().unwrap_or_default()),
            Halt::Endless => {
                Ending::GaveUp("The parser stops: from here it would reduce for ever without reading.".into())
            }
            Halt::Conflict => Ending::GaveUp(text!["The parser stops at a conflict. ", self.conflict(budget)?]),
        })
    }

    fn header(&self) -> Vec<&'static str> {
        vec!["move", "stack", "input"]
    }

    fn row(&self, step: usize) -> Vec<Text> {
        [self.action(step), self.stack(step), self.case.delimited_input(self.letters_read(step))].into()
    }

    fn tree(&self) -> Option<&SyntaxTree> {
        Some(&self.parse.tree)
    }
}
