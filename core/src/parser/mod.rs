//! A table-driven lexer and parser for any operator precedence grammar: parallel, and incremental.
//!
//! The text is a sequence of small *blocks*. Each is lexed (`lexer`) and parsed (`block`) on its own, and leaves a short
//! `summary`; the `join` parses the summaries. Threads share out the blocks (`chunks`), and an `edit` replaces a few.

mod actions;
mod agreement;
mod block;
pub mod builtin;
mod chunks;
mod derive;
mod edit;
mod expected;
pub(crate) mod fault;
mod join;
pub(crate) mod lexer;
pub(crate) mod lexicon;
pub(crate) mod passes;
pub mod samples;
mod summary;
pub(crate) mod tables;
#[cfg(test)]
mod tests;
mod text;
mod token;
mod tree;
mod walk;
mod word;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

pub(crate) use self::chunks::too_large;
pub use self::chunks::{Activity, Clock, MAX_CHUNKS, MAX_INPUT_BYTES, Options, Parse, Phase};
pub use self::edit::Buffer;
pub use self::fault::{Explanation, Fault, excerpt};
use self::lexer::Lexer;
use self::lexicon::Lexicon;
use self::tables::{Label, Tables};
pub use self::text::Source;
pub use self::tree::{Repair, Tree};
pub use self::walk::{Derivation, Expansion, Node};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::Grammar;
use crate::precedence::Matrix;

/// A hash of a parser's tables, which tells whether a tree is its own. Memory safety does not rest on it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Fingerprint(u64);

pub struct Parser {
    fingerprint: Fingerprint,
    pub(crate) grammar: Grammar,
    pub(crate) tables: Tables,
    actions: actions::Actions,
    /// Makes only letters that `actions` has. Unchecked code relies on that, so neither may be replaced.
    lexer: Lexer,
    agreements: Vec<agreement::Rule>,
}

impl Parser {
    /// `matrix` is the grammar's, without conflicts.
    pub(crate) fn new(grammar: &Grammar, matrix: &Matrix, lexicon: &Lexicon, budget: &Budget) -> Result<Parser> {
        let tables = Tables::new(grammar, matrix, budget)?;
        let lexer = Lexer::new(lexicon, &grammar.alphabet, budget)?;
        let actions = actions::Actions::new(&tables, budget)?;
        assert!(lexer.letters().all(|letter| actions.has_letter(letter)));
        let agreements = agreement::Rule::all(lexicon, &grammar.alphabet);
        let fingerprint = Fingerprint(FxBuildHasher.hash_one((grammar.axiom, &tables, &lexer, &agreements)));
        Ok(Parser { fingerprint, grammar: grammar.clone(), lexer, actions, tables, agreements })
    }

    /// Whether the axiom derives a subtree with that label, or ε for none.
    pub(crate) fn is_sentence(&self, label: Label) -> bool {
        match label {
            Label::NONE => self.tables.handles.empty_derivation(self.grammar.axiom).is_some(),
            _ => self.tables.nonterminals(label).contains(&self.grammar.axiom),
        }
    }
}
