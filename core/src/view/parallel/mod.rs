//! The Parallel page: the paper's algorithm on a short word, a race of threads, and edits to a large text.
//!
//! As with a [`Session`](super::Session), every question carries its whole input, and a [`Lab`] only remembers the last
//! parser and input to answer faster.

mod browse;
mod editing;
mod plots;
mod race;
#[cfg(test)]
mod tests;
mod workers;

use std::rc::Rc;

use serde::{Deserialize, Serialize};

pub use self::browse::{Listing, TreeRow};
pub use self::editing::{Change, Excerpt, Place};
pub use self::race::{Host, Measurement, Race};
pub use self::workers::{Demonstration, MAX_WORKERS, PAPER_CUTS, PAPER_GRAMMAR, PAPER_WORD};
use super::Source;
use crate::budget::Budget;
use crate::diagnostics::{Result, count, grouped};
use crate::document::Document;
use crate::figure::{Block, Style, Text, Tone, text};
use crate::parser::builtin::{BUILTINS, Builtin};
use crate::parser::samples::{self, Shape};
use crate::parser::{self, MAX_INPUT_BYTES, Parser, Tree};

const BYTES_AROUND_ERROR: usize = 32;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Input {
    Generated {
        shape: Shape,
        bytes: usize,
    },
    /// The front tells files apart by a number, and reads them.
    File {
        id: u32,
        bytes: usize,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub grammar: Source,
    pub input: Input,
}

/// Gives the bytes of [`Input::File`].
pub type ReadFile<'a> = &'a dyn Fn() -> Result<Vec<u8>>;

struct Compiled {
    source: Source,
    document: Document,
    parser: Parser,
}

/// An input, and what has been made of it. Only one is kept, since it may be most of the memory.
struct Loaded {
    setup: Setup,
    text: Vec<u8>,
    tree: Option<Tree>,
    /// The nodes that have been listed, by their paths.
    nodes: rustc_hash::FxHashMap<Vec<usize>, parser::Node>,
    edited: Option<editing::Edited>,
}

#[derive(Default)]
pub struct Lab {
    compiled: Option<Rc<Compiled>>,
    loaded: Option<Loaded>,
}

fn builtin(source: &Source) -> Option<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.text == &*source.text)
}

impl Lab {
    fn compile(&mut self, source: &Source) -> Result<Rc<Compiled>> {
        if let Some(known) = self.compiled.as_ref().filter(|known| known.source == *source) {
            return Ok(Rc::clone(known));
        }
        let document = Document::read_with(&source.text, &source.settings)?;
        let parser = document.parser(&Budget::times(source.settings.budget_factor()))?;
        Ok(Rc::clone(self.compiled.insert(Rc::new(Compiled { source: source.clone(), document, parser }))))
    }

    fn load(&mut self, setup: &Setup, read: ReadFile) -> Result<(Rc<Compiled>, &mut Loaded)> {
        let compiled = self.compile(&setup.grammar)?;
        if let Some(known) = self.loaded.take().filter(|known| known.setup == *setup) {
            return Ok((compiled, self.loaded.insert(known)));
        }
        let text = match setup.input {
            Input::Generated { bytes, .. } | Input::File { bytes, .. } if bytes > MAX_INPUT_BYTES => {
                return Err(parser::too_large());
            }
            Input::File { .. } => read()?,
            Input::Generated { shape, bytes } => {
                let sample = builtin(&setup.grammar).and_then(|builtin| samples::generate(builtin.name, shape, bytes));
                sample.map_or_else(|| compiled.parser.derive(shape, bytes), |sample| Ok(sample.into_bytes()))?
            }
        };
        let loaded = Loaded { setup: setup.clone(), text, tree: None, nodes: Default::default(), edited: None };
        Ok((compiled, self.loaded.insert(loaded)))
    }
}

/// Three significant digits, or all before the point.
fn rounded(number: f64) -> String {
    match number {
        ..9.995 => format!("{number:.2}"),
        ..99.95 => format!("{number:.1}"),
        _ => grouped(number.round() as u64),
    }
}

fn duration(seconds: f64) -> String {
    format!("{}\u{a0}ms", rounded(seconds * 1e3))
}

fn size(bytes: usize) -> String {
    match bytes {
        ..1_000 => format!("{bytes}\u{a0}B"),
        1_000..1_000_000 => format!("{}\u{a0}kB", rounded(bytes as f64 / 1e3)),
        _ => format!("{}\u{a0}MB", rounded(bytes as f64 / 1e6)),
    }
}

fn verdict(parser: &Parser, tree: &Tree, text: &dyn parser::Source) -> Vec<Block> {
    let Some(error) = tree.explain(parser, text) else {
        let [tokens, nodes] = [count(tree.tokens(), "token"), count(tree.nodes(), "node")];
        return vec![Block::Paragraph(
            Tone::Good,
            format!("✓ Accepted: {}, {tokens}, {nodes}.", size(text.length())).into(),
        )];
    };
    let place = format!("✗ Rejected at line {}, column {}. ", grouped(error.line as u64), grouped(error.column as u64));
    let (before, after) = surroundings(text, error.offset);
    vec![
        Block::Paragraph(Tone::Bad, text![place, Text::message(&error.message)]),
        Block::Display(
            "Where".to_owned(),
            text![Text::styled(Style::Code, before), Text::styled(Style::Bad, "▸"), Text::styled(Style::Code, after)],
        ),
    ]
}

/// What stands next to an offset on its line, on either side.
fn surroundings(text: &dyn parser::Source, offset: usize) -> (String, String) {
    let decoded = |range| String::from_utf8_lossy(&text.slice(range)).into_owned();
    let before = decoded(offset.saturating_sub(BYTES_AROUND_ERROR)..offset);
    let after = decoded(offset..text.length().min(offset + BYTES_AROUND_ERROR));
    let before = if after.is_empty() { before.trim_end() } else { &before };
    // The far ends may cut a character in two.
    let is_cut = |c: char| c == char::REPLACEMENT_CHARACTER || c.is_whitespace();
    (
        before.rsplit('\n').next().unwrap_or_default().trim_start_matches(is_cut).to_owned(),
        after.split('\n').next().unwrap_or_default().trim_end_matches(is_cut).to_owned(),
    )
}
