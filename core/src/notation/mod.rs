//! Text to documents, and back. `docs/notation.md` describes the formats.

pub mod automaton;
pub mod draft;
pub mod encoding;
pub mod foreign;
pub mod forgiving;
pub mod formula;
pub mod fsa;
pub mod grammar;
pub mod levels;
pub mod lexicon;
pub mod matrix;
pub mod opa;
pub mod pda;
pub mod places;
pub mod print;
pub mod regex;
pub mod stencil;
pub mod tokens;
mod trie;
pub mod vpa;
pub mod word;
