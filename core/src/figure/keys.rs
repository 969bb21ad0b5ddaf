//! The keys by which views refer to the same thing. See [`Link`](crate::figure::Link).

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::Arrow;
use crate::precedence::ChainId;
use crate::symbols::{Nonterminal, RuleId, Terminal};

/// Lit at every step: for what a step-dependent view knows to be current.
pub const NOW: &str = "now";

pub fn cell(a: Terminal, b: Terminal) -> String {
    format!("c{}_{}", a.index(), b.index())
}

pub fn rule(rule: RuleId) -> String {
    format!("r{}", rule.index())
}

pub fn nonterminal(nonterminal: Nonterminal) -> String {
    format!("n{}", nonterminal.index())
}

pub fn chain(chain: ChainId) -> String {
    format!("x{}", chain.index())
}

/// A letter of the word, counted from 1.
pub fn position(position: usize) -> String {
    format!("p{position}")
}

/// States go by name, since a run and the whole automaton number them differently.
pub fn state(name: &str) -> String {
    hashed('q', name)
}

/// All transitions of one kind between two states, which are drawn as one edge.
pub fn edge(from: &str, arrow: Arrow, to: &str) -> String {
    hashed('e', (from, arrow, to))
}

/// One transition.
pub fn transition(from: &str, arrow: Arrow, label: &str, to: &str) -> String {
    hashed('t', (from, arrow, label, to))
}

fn hashed(prefix: char, value: impl Hash) -> String {
    format!("{prefix}{:x}", FxBuildHasher.hash_one(value))
}

pub fn list(keys: impl IntoIterator<Item = String>) -> String {
    keys.into_iter().collect::<Vec<_>>().join(" ")
}
