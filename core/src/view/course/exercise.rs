//! An exercise, a student's attempt at it, and the sheet that shows both.

use serde::{Deserialize, Serialize};

use super::{arcs, cells, moves, writing};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result, count};
use crate::document::Document;
use crate::figure::{Action, Block, Style, Text, Tone, text};
use crate::view::{Session, Settings, Source};

/// Set while the student wants the attempt judged. Any other change clears it.
const CHECK: &str = "check";
/// The text of a written answer.
const WRITTEN: &str = "written";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Sets,
    Matrix,
    Moves,
    Mu,
    Witness,
    /// Write any document for the language; the kinds below ask for one sort.
    #[default]
    Write,
    Grammar,
    Opg,
    Automaton,
    Formula,
}

impl Kind {
    pub const ALL: [(Kind, &str); 10] = [
        (Kind::Sets, "Fill in the sets"),
        (Kind::Matrix, "Fill in the matrix"),
        (Kind::Moves, "Predict the moves"),
        (Kind::Mu, "Draw the μ arcs"),
        (Kind::Witness, "Find a word that tells two languages apart"),
        (Kind::Write, "Write a document for the language"),
        (Kind::Grammar, "Write a grammar"),
        (Kind::Opg, "Write an operator precedence grammar"),
        (Kind::Automaton, "Write an automaton"),
        (Kind::Formula, "Write a formula"),
    ];

    pub fn title(self) -> &'static str {
        Kind::ALL[self as usize].1
    }

    /// Whether the answer is a document, and the reference is kept out of sight.
    pub fn is_written(self) -> bool {
        !matches!(self, Kind::Sets | Kind::Matrix | Kind::Moves | Kind::Mu | Kind::Witness)
    }

    pub fn needs_word(self) -> bool {
        matches!(self, Kind::Moves | Kind::Mu)
    }
}

/// Version 1 of a format that links hold: a field may be added with a default, but none may change its meaning.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Exercise {
    pub kind: Kind,
    pub prompt: String,
    /// The reference, from which the engine finds the solution.
    pub document: String,
    /// How the reference is read.
    pub settings: Settings,
    pub word: String,
    /// For a witness, the language that the word must not be in.
    pub other: String,
    /// What a written answer starts from.
    pub starter: String,
    /// For the tests: a written answer or witness that must be judged right.
    #[serde(skip_serializing)]
    pub solution: String,
}

/// All that the student has entered. It is stored, like [`Settings`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Attempt(pub(super) Settings);

impl Attempt {
    pub fn apply(&mut self, action: &Action) {
        match action {
            Action::Set(name, value) => {
                self.0.set(CHECK, "");
                self.0.set(name, value);
            }
            // The mark in front tells an emptied editor from one that is untouched.
            Action::Replace(text) => self.apply(&Action::set(WRITTEN, format!(":{text}"))),
            Action::All(actions) => actions.iter().for_each(|action| self.apply(action)),
            _ => {}
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.0
    }

    pub fn check() -> Action {
        Action::set(CHECK, "yes")
    }

    pub fn written<'a>(&'a self, exercise: &'a Exercise) -> &'a str {
        self.0.get(WRITTEN).strip_prefix(':').unwrap_or(&exercise.starter)
    }

    pub(super) fn is_checked(&self) -> bool {
        !self.0.get(CHECK).is_empty()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    /// What is given, and the controls.
    pub task: Vec<Block>,
    pub feedback: Vec<Block>,
    pub is_solved: bool,
    /// No mistake was found, but nothing is proved.
    pub is_likely: bool,
    /// A written answer that has passed, with any line that was added to read it over the problem's letters.
    pub answer_as_read: Option<String>,
}

impl Sheet {
    pub(super) fn open(given: Vec<Block>, controls: Vec<Block>) -> Sheet {
        Sheet { task: vec![Block::Columns(vec![given, controls])], ..Sheet::default() }
    }

    pub(super) fn right(self, why: impl Into<Text>) -> Sheet {
        let verdict = Block::Paragraph(Tone::Good, text![Text::styled(Style::Good, "✓ Right. "), why]);
        Sheet { feedback: vec![verdict], is_solved: true, ..self }
    }

    pub(super) fn likely(self, why: impl Into<Text>) -> Sheet {
        let verdict = text![Text::styled(Style::Strong, "≈ Likely right, but not proved. "), why];
        Sheet { feedback: vec![Block::Paragraph(Tone::Warning, verdict)], is_likely: true, ..self }
    }

    pub(super) fn wrong(self, why: impl Into<Text>) -> Sheet {
        Sheet {
            feedback: vec![Block::Paragraph(Tone::Bad, text![Text::styled(Style::Bad, "✗ Not yet. "), why])],
            ..self
        }
    }
}

/// What each kind of exercise works from.
pub(super) struct Task<'a> {
    pub exercise: &'a Exercise,
    pub reference: &'a Document,
    pub attempt: &'a Attempt,
    pub budget: &'a Budget,
}

/// A document as students are shown it. Comments are left out, since they often give the answer away.
pub(super) fn shown(document: &Document) -> Block {
    Block::Code(document.language.print_for_reading().trim_end().to_owned())
}

pub(super) fn at_most(found: usize, most: usize, noun: &str) -> Result<()> {
    if found > most {
        return Err(Error::TooLarge(format!("This kind of exercise takes at most {}.", count(most, noun))));
    }
    Ok(())
}

impl Session {
    pub fn exercise(&mut self, exercise: &Exercise, attempt: &Attempt) -> Result<Sheet> {
        let source = Source { text: exercise.document.as_str().into(), settings: exercise.settings.for_reading() };
        let (subject, budget) =
            (self.subject(&source)?, self.budget(&Source { settings: attempt.0.clone(), ..Source::default() }));
        let task = Task { exercise, reference: &subject.document, attempt, budget: &budget };
        match exercise.kind {
            Kind::Sets => cells::sets(&task),
            Kind::Matrix => cells::matrix(&task),
            Kind::Moves => moves::sheet(&task),
            Kind::Mu => arcs::sheet(&task),
            Kind::Witness => writing::witness(&task),
            Kind::Write | Kind::Grammar | Kind::Opg | Kind::Automaton | Kind::Formula => writing::document(&task),
        }
    }
}
