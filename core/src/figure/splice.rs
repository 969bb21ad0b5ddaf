//! A small change to a document's text, where the whole new text would be too much to send with every cell.

use serde::{Deserialize, Serialize};

use crate::diagnostics::Span;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Splice {
    /// Of the text that the places refer to. A view can be older than the text in the editor.
    fingerprint: u32,
    /// In order, and without overlap.
    replacements: Vec<(Span, String)>,
}

impl Splice {
    /// Changes nothing yet.
    pub(crate) fn of(text: &str) -> Splice {
        let fingerprint =
            text.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(0x0100_0193).wrapping_add(byte.into()));
        Splice { fingerprint, replacements: Vec::new() }
    }

    pub(crate) fn with(&self, replacements: Vec<(Span, String)>) -> Splice {
        Splice { fingerprint: self.fingerprint, replacements }
    }

    /// None if it was made for another text.
    pub fn apply(&self, text: &str) -> Option<String> {
        if Splice::of(text).fingerprint != self.fingerprint {
            return None;
        }
        let (mut changed, mut done) = (String::new(), 0);
        for (span, replacement) in &self.replacements {
            changed.extend([text.get(done..span.start)?, replacement]);
            done = span.end;
        }
        Some(changed + text.get(done..)?)
    }
}
