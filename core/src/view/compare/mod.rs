//! What the Compare page shows of two documents, which it calls A and B.

mod matrices;
mod operations;
#[cfg(test)]
mod tests;
mod venn;

use serde::{Deserialize, Serialize};

pub use self::operations::{Combination, OPERATION, operations};
use super::{Session, Settings, Source};
use crate::budget::{Budget, MAX_WORD_LETTERS};
use crate::diagnostics::{Error, Result, count};
use crate::document::Document;
use crate::figure::{Action, Block, Cell, Row, Style, Table, Text, Tone, text};
use crate::grammar::sentences;
use crate::precedence::{Ending, Structure};
use crate::spell;
use crate::symbols::{Alphabet, Terminal};
use crate::verbs::combine::precedence::Meeting;
use crate::verbs::compare::{Comparison, Goal, Inclusion, Region, compare_searching};
use crate::verbs::decide::Question;

const NAMES: [&str; 2] = ["A", "B"];
/// A question about one side is an extra, and gets one part in this many of the budget.
const SHARE_OF_A_QUESTION: u64 = 200;
/// The page compares again at every key, so its search starts shorter than the command line's.
const SHARE_OF_THE_SEARCH: u64 = 1_500;
const LONGER_SEARCH: u32 = 8;
const MAX_SEARCH_FACTOR: u32 = 512;
const SENTENCE_STEPS: u64 = 200_000;
const SENTENCES_TRIED: usize = 40;
/// Further examples are left out of a line that is this long.
const LINE_LETTERS: usize = 24;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pair {
    pub sides: [Source; 2],
    /// The page's own, with the budget.
    pub settings: Settings,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    /// The sentence, the Venn diagram and the example words.
    pub relation: Vec<Block>,
    /// The merged matrix, and the questions about each side.
    pub details: Vec<Block>,
    /// A word worth stepping through both: a difference, if there is one.
    pub word: String,
}

impl Session {
    pub fn compare(&mut self, pair: &Pair) -> Result<Findings> {
        let subjects = [self.operand(pair, 0)?, self.operand(pair, 1)?];
        let (documents, budget) = (subjects.each_ref().map(|subject| &subject.document), self.budget_of(pair));
        let meeting = Meeting::of(&documents);
        let mut details = matrices::blocks(documents, meeting.as_ref(), &pair.settings);
        let allowance = budget.steps_left() / SHARE_OF_THE_SEARCH;
        let comparison = match compare_searching(documents, Goal::Relation, allowance, &budget) {
            Ok(comparison) => comparison,
            Err(error) => return Ok(Findings { relation: vec![Block::Failure(error)], details, word: String::new() }),
        };
        details.push(Block::Table(questions_table(documents, &self.budget_of(pair))));
        details.extend(super::pda::heights::synchronization(documents, NAMES, &pair.settings, &self.budget_of(pair)));
        let word = telling_word(documents[0], &comparison, meeting.as_ref());
        Ok(Findings {
            relation: relation(&comparison, meeting.as_ref(), pair.settings.budget_factor()),
            details,
            word: word.map(|word| comparison.spell(&word)).unwrap_or_default(),
        })
    }

    fn operand(&mut self, pair: &Pair, side: usize) -> Result<std::rc::Rc<super::scene::Subject>> {
        self.subject(&pair.sides[side])
            .map_err(|error| Error::Unsupported(format!("{} cannot be read. {error}", NAMES[side])))
    }

    fn budget_of(&self, pair: &Pair) -> Budget {
        self.budget(&Source { settings: pair.settings.clone(), ..Source::default() })
    }
}

/// A shortest difference; or else a sentence that meets a clashing cell, and so gets two trees; or else any word.
fn telling_word(left: &Document, comparison: &Comparison, meeting: Option<&Meeting>) -> Option<Vec<Terminal>> {
    let differences = [&comparison.only_left, &comparison.only_right].map(|region| region.words.first());
    let clashing = || {
        let merged = &meeting.filter(|meeting| !meeting.is_compatible())?.matrix;
        let grammar = left.language.to_grammar(&Budget::for_extra(SENTENCE_STEPS)).ok()?;
        let meets_a_clash = |word: &Vec<Terminal>| Structure::of_word(merged, word).ending == Ending::NoRelation;
        sentences::examples(&grammar, SENTENCES_TRIED).into_iter().find(meets_a_clash)
    };
    let shortest = differences.into_iter().flatten().min_by_key(|word| word.len()).cloned();
    shortest.or_else(clashing).or_else(|| comparison.both.words.last().cloned())
}

fn relation(comparison: &Comparison, meeting: Option<&Meeting>, budget_factor: u32) -> Vec<Block> {
    let (tone, formula) = match comparison.inclusion() {
        Inclusion::Equal => (Tone::Good, "A = B. "),
        Inclusion::Subset => (Tone::Selected, "A ⊂ B. "),
        Inclusion::Superset => (Tone::Selected, "A ⊃ B. "),
        _ if comparison.differs() => (Tone::Selected, "A ≠ B. "),
        _ => (Tone::Warning, "Undecided. "),
    };
    let sentence = text![Text::styled(Style::Strong, formula), comparison.sentence(NAMES[0], NAMES[1])];
    let why = match (comparison.checked_up_to, meeting) {
        (None, _) => "Proved for words of every length.".to_owned(),
        (Some(_), _) if comparison.inclusion() == Inclusion::Incomparable => "The two words are the proof.".to_owned(),
        (Some(length), _) if comparison.overrun.is_some() => {
            format!("A proof ran out of budget. All words up to length {length} were searched.")
        }
        (Some(length), Some(_)) => {
            format!(
                "The matrices conflict, so inclusion cannot be decided. All words up to length {length} were searched."
            )
        }
        (Some(length), None) => {
            format!(
                "Inclusion cannot be decided without two compatible matrices. All words up to length {length} were searched."
            )
        }
    };
    let regions =
        [("Only in A", &comparison.only_left), ("In both", &comparison.both), ("Only in B", &comparison.only_right)];
    let lines = regions.map(|(label, region)| Block::Display(label.to_owned(), examples(comparison, region)));
    let has_words = regions.iter().any(|(_, region)| !region.words.is_empty());
    let hint = if has_words { " Click a word to step it through both." } else { "" };
    let mut blocks = vec![
        Block::Paragraph(tone, sentence),
        Block::Columns(vec![vec![Block::Drawing(venn::draw(comparison))], lines.into()]),
        Block::caption(why + hint),
    ];
    if comparison.inclusion() == Inclusion::Unknown && budget_factor < MAX_SEARCH_FACTOR {
        let longer = Action::set(Settings::BUDGET, budget_factor.max(1) * LONGER_SEARCH);
        blocks.push(Block::Buttons(vec![("Search longer words".to_owned(), longer)]));
    }
    blocks
}

fn examples(comparison: &Comparison, region: &Region) -> Text {
    let mut letters = 0;
    let fitting = region.words.iter().enumerate().take_while(|(index, word)| {
        letters += word.iter().map(|&letter| comparison.alphabet.name(letter).chars().count()).sum::<usize>();
        *index == 0 || letters <= LINE_LETTERS
    });
    match comparison.checked_up_to {
        _ if region.words.is_empty() && region.is_inhabited => too_long(),
        _ if region.is_inhabited => {
            Text::join(fitting.map(|(_, word)| spell::word(&comparison.alphabet, word)), " \u{2002}")
        }
        None => Text::styled(Style::Muted, "no word"),
        Some(length) => Text::styled(Style::Muted, format!("none up to length {length}")),
    }
}

fn too_long() -> Text {
    Text::styled(Style::Muted, format!("a word of more than {}", count(MAX_WORD_LETTERS, "letter")))
}

fn first_word(alphabet: &Alphabet, region: &Region) -> Text {
    region.words.first().map_or_else(too_long, |word| spell::word(alphabet, word))
}

fn questions_table(documents: [&Document; 2], budget: &Budget) -> Table {
    let questions: [(&str, Question, &str); 3] = [
        ("empty?", Question::Empty, "no, it has "),
        ("all words?", Question::Universal, "no, it lacks "),
        ("all compatible words?", Question::Maximal, "no, it lacks "),
    ];
    let row = |(title, question, no): (&str, Question, &str)| {
        let answer =
            |document: &Document| match budget.attempt(SHARE_OF_A_QUESTION, || document.decide(question, budget)) {
                Ok(decision) => match (decision.answer(), decision.checked_up_to) {
                    (Some(true), _) => "yes".into(),
                    (None, Some(length)) => Text::styled(Style::Muted, format!("up to length {length}")),
                    _ => text![no, first_word(&decision.alphabet, &decision.witnesses)],
                },
                Err(Error::Conflict(_) | Error::Unsupported(_)) => Text::styled(Style::Muted, "it has no such matrix"),
                Err(_) => Text::styled(Style::Muted, "too costly to tell"),
            };
        Row::of(std::iter::once(Cell::from(title)).chain(documents.map(answer).map(Cell::from)))
    };
    Table::new("Emptiness and universality", ["Is it…", NAMES[0], NAMES[1]], questions.map(row))
}
