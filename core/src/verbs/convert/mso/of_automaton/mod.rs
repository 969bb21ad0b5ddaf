//! From an automaton to a sentence that says "there is an accepting run", with a set variable for each state.
//!
//! The clauses look forwards: in this state and on this letter, the next state is one of the targets. With each position
//! in exactly one state's set they describe a single run, so the automaton may be nondeterministic.

mod fsa;
mod opa;
mod vpa;

use std::fmt::Write;

pub use self::fsa::of_fsa;
pub use self::opa::{Family, memberships, of_opa};
pub use self::vpa::of_vpa;
use crate::budget::MAX_DOCUMENT_BYTES;
use crate::diagnostics::{Error, Result, grouped, shortened};
use crate::logic::formula::Logic;
use crate::logic::symbolic::MAX_TRACKS;
use crate::notation::formula::{is_name_character, print_header};
use crate::notation::tokens::quote_if_needed;
use crate::symbols::{OrderedMap, OrderedSet};

const MAX_SUFFIX_CHARACTERS: usize = 16;
/// Leaves room for the positions that the clauses quantify.
const MAX_SETS: usize = MAX_TRACKS - 10;

/// What tells the variables of some named things apart: their names if all are plain, and otherwise numbers.
pub struct Suffixes {
    all: Vec<String>,
    /// Comment lines that say which number is which.
    key: String,
}

impl Suffixes {
    pub fn of<'a>(noun: &str, names: impl Iterator<Item = &'a str> + Clone) -> Suffixes {
        let is_plain = |name: &str| name.len() <= MAX_SUFFIX_CHARACTERS && name.chars().all(is_name_character);
        if names.clone().all(is_plain) {
            return Suffixes { all: names.map(|name| format!("_{name}")).collect(), key: String::new() };
        }
        let line = |(number, name)| format!("{noun} {number} is {}\n", shortened(&quote_if_needed(name), 100));
        Suffixes {
            all: (0..names.clone().count()).map(|number| format!("_{number}")).collect(),
            key: names.enumerate().map(line).collect(),
        }
    }

    pub fn name(&self, stem: &str, index: usize) -> String {
        format!("{stem}{}", self.all[index])
    }

    fn names(&self, stem: &str) -> Vec<String> {
        (0..self.all.len()).map(|index| self.name(stem, index)).collect()
    }
}

fn any(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<String> = parts.into_iter().collect();
    if parts.is_empty() { "false".to_owned() } else { parts.join(" | ") }
}

/// A disjunction that can stand next to `&`.
fn enclosed_any(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<String> = parts.into_iter().collect();
    if parts.len() > 1 { format!("({})", any(parts)) } else { any(parts) }
}

fn in_any(position: &str, sets: &[String]) -> String {
    enclosed_any(sets.iter().map(|set| format!("{position} in {set}")))
}

/// No position is in two of the sets. Halving takes n log n atoms, where all pairs would take n².
fn disjoint(sets: &[String]) -> Vec<String> {
    let (mut clauses, mut open) = (Vec::new(), vec![sets]);
    while let Some(sets) = open.pop() {
        if sets.len() > 1 {
            let (left, right) = sets.split_at(sets.len() / 2);
            clauses.push(format!("!exists x: {} & {}", in_any("x", left), in_any("x", right)));
            open.extend([right, left]);
        }
    }
    clauses
}

/// The moves from one state: what each needs of the input or the stack, and what it may lead to.
#[derive(Clone, Default)]
struct Choices(OrderedMap<String, OrderedSet<String>>);

impl Choices {
    fn add(&mut self, guard: String, outcome: String) {
        self.0.entry(guard).or_default().insert(outcome);
    }

    /// `premise` quantifies, and says that the state is about to move. Unless there are moves for `all` guards, a last
    /// clause rules out the others.
    fn clauses(&self, premise: &str, all: usize) -> Vec<String> {
        let mut by_outcome: OrderedMap<String, Vec<String>> = OrderedMap::default();
        for (guard, outcomes) in &self.0 {
            by_outcome.entry(any(outcomes.iter().cloned())).or_default().push(guard.clone());
        }
        let moves = by_outcome
            .into_iter()
            .map(|(outcome, guards)| format!("{premise} & {} -> {outcome}", enclosed_any(guards)));
        let only = (self.0.len() < all).then(|| format!("{premise} -> {}", any(self.0.keys().cloned())));
        moves.chain(only).collect()
    }
}

/// A sentence under construction: its sets, definitions and named clauses.
struct Sentence {
    text: String,
    clauses: Vec<&'static str>,
}

impl Sentence {
    fn new(logic: &Logic, has_empty_word: bool, comment: &str, sets: &[String]) -> Result<Sentence> {
        if sets.len() > MAX_SETS {
            let (needed, most) = (grouped(sets.len() as u64), grouped(MAX_SETS as u64));
            return Err(Error::TooLarge(format!(
                "The formula would have {needed} set variables; the limit is {most}."
            )));
        }
        let mut text = print_header(logic, has_empty_word, comment);
        if !sets.is_empty() {
            let _ =
                writeln!(text, "exists {}:", Vec::from_iter(sets.chunks(8).map(|line| line.join(", "))).join(",\n  "));
        }
        Ok(Sentence { text, clauses: Vec::new() })
    }

    fn comment(&mut self, comment: &str) {
        let _ = writeln!(self.text, "\n// {comment}");
    }

    fn define(&mut self, head: &str, body: &str) {
        let _ = writeln!(self.text, "let {head} := {body};");
    }

    /// A conjunct of the sentence, which is itself a conjunction. An empty one is left out.
    fn clause(&mut self, name: &'static str, comment: &str, conjuncts: &[String]) {
        if conjuncts.is_empty() {
            return;
        }
        self.comment(comment);
        self.clauses.push(name);
        match conjuncts {
            [only] => self.define(name, only),
            _ => drop(writeln!(self.text, "let {name} :=\n  ({});", conjuncts.join(") &\n  ("))),
        }
    }

    fn finish(self) -> Result<String> {
        if self.text.len() > MAX_DOCUMENT_BYTES - 100 {
            let most = MAX_DOCUMENT_BYTES >> 20;
            return Err(Error::TooLarge(format!("The formula would be larger than the limit of {most} MB.")));
        }
        Ok(format!("{}\n{}\n", self.text, self.clauses.join(" & ")))
    }
}
