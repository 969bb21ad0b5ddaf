//! Pictures, tables and prose as plain data. A front only has to draw them, and every one can be exported.

mod block;
pub(crate) mod diagram;
mod drawing;
pub mod export;
mod graph;
pub(crate) mod keys;
pub(crate) mod layout;
pub(crate) mod paper;
mod splice;
mod table;
mod text;

pub use block::{Action, Block, Link, Tone};
pub use drawing::{Drawing, Form, Point, Shape, Stroke};
pub use graph::{Arrow, Edge, Graph, Vertex};
pub use splice::Splice;
pub use table::{Cell, Row, Table, TableKind};
pub(crate) use text::text;
pub use text::{Inline, Style, Text};

/// Lets serde leave out what is default, which is most of a large table.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Whether a character commands a terminal or an editor, as escapes and overrides of the writing direction do.
fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
