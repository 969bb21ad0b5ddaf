//! Text to documents, and back. `docs/notation.md` describes the formats.

pub mod automaton;
pub mod draft;
pub mod encoding;
pub mod forgiving;
pub mod fsa;
pub mod grammar;
pub mod lexicon;
pub mod matrix;
pub mod opa;
pub mod tokens;
pub mod word;
