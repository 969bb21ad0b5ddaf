//! What the forgiving reader assumed, and how the user can overrule it.

use rustc_hash::FxHashMap;

use crate::diagnostics::Span;

/// More guesses of one kind than this are only counted.
const MAX_OF_A_KIND: usize = 12;

/// The user's answer to the question with the given setting, if there is one.
pub type Answers<'a> = &'a dyn Fn(&str) -> Option<bool>;

#[derive(Clone, Debug)]
pub struct Guess {
    /// Backticks mark typed text.
    pub message: String,
    pub span: Span,
    pub flip: Option<Flip>,
}

/// The other reading of an ambiguous text.
#[derive(Clone, Debug)]
pub struct Flip {
    pub label: &'static str,
    pub setting: String,
    /// None restores the reader's own answer.
    pub answer: Option<bool>,
}

/// One way to read something: a sentence that states it, and the label of the button that asks for the other way.
pub struct Way(pub String, pub &'static str);

pub struct Guesses<'a> {
    answers: Answers<'a>,
    made: Vec<Guess>,
    /// How many guesses of each kind there were, and where the first that is not listed is.
    kinds: FxHashMap<&'static str, (usize, usize)>,
    has_flips: bool,
}

impl<'a> Guesses<'a> {
    pub fn new(answers: Answers<'a>) -> Guesses<'a> {
        Guesses { answers, made: Vec::new(), kinds: FxHashMap::default(), has_flips: false }
    }

    /// A decision that has no sensible alternative.
    pub fn note(&mut self, span: Span, message: impl Into<String>) {
        self.made.push(Guess { message: message.into(), span, flip: None });
    }

    /// As [`Guesses::note`], for what can happen many times.
    pub fn note_one_of(&mut self, kind: &'static str, span: Span, message: String) {
        self.add(kind, Guess { message, span, flip: None });
    }

    /// Answers a question with `likely`, unless the user has said otherwise. `subject` tells questions of a kind apart.
    pub fn decide(&mut self, kind: &'static str, subject: &str, span: Span, likely: bool, [yes, no]: [Way; 2]) -> bool {
        let setting = if subject.is_empty() { format!("read.{kind}") } else { format!("read.{kind}.{subject}") };
        let answer = (self.answers)(&setting).unwrap_or(likely);
        self.has_flips |= answer != likely;
        let Way(message, label) = if answer { yes } else { no };
        let flip = Flip { label, setting, answer: (answer == likely).then_some(!answer) };
        self.add(kind, Guess { message, span, flip: Some(flip) });
        answer
    }

    fn add(&mut self, kind: &'static str, guess: Guess) {
        let (seen, summary) = self.kinds.entry(kind).or_default();
        *seen += 1;
        match seen.saturating_sub(MAX_OF_A_KIND) {
            0 => self.made.push(guess),
            1 => {
                *summary = self.made.len();
                self.made.push(guess);
            }
            more => {
                self.made[*summary].message = format!("… and {more} more guesses of one kind.");
                self.made[*summary].flip = None;
            }
        }
    }

    pub fn has_flips(&self) -> bool {
        self.has_flips
    }

    pub fn take(&mut self) -> Vec<Guess> {
        std::mem::take(&mut self.made)
    }
}
