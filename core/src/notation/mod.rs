//! Text to documents, and back. `docs/notation.md` describes the formats.

pub mod draft;
pub mod encoding;
pub mod grammar;
pub mod lexicon;
pub mod matrix;
pub mod opa;
pub mod tokens;
pub mod word;
