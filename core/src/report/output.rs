//! Where a report goes. It is written piece by piece, so a long one takes no memory.

use std::fmt::Display;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

use crate::budget::Budget;
use crate::diagnostics::Result;

const BYTES_PER_STEP: usize = 4;

pub struct Output<'a> {
    writer: &'a mut dyn Write,
    pub is_json: bool,
    /// After the first failure, nothing more is written.
    written: io::Result<()>,
}

impl Output<'_> {
    pub fn new(writer: &mut dyn Write, is_json: bool) -> Output<'_> {
        Output { writer, is_json, written: Ok(()) }
    }

    pub fn text(&mut self, text: impl Display) {
        if self.written.is_ok() {
            self.written = write!(self.writer, "{text}");
        }
    }

    pub fn json(&mut self, value: &impl Serialize) {
        if self.written.is_ok() {
            self.written = serde_json::to_writer(&mut *self.writer, value).map_err(io::Error::from);
        }
    }

    /// A short report, in whichever form was asked for.
    pub fn either(&mut self, text: &str, json: &Value) {
        if self.is_json { self.text(format_args!("{json}\n")) } else { self.text(text) }
    }

    /// The members of a JSON array or object, with commas between them.
    pub(super) fn separated<T>(&mut self, members: impl Iterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        for (index, member) in members.enumerate() {
            self.text(if index == 0 { "" } else { "," });
            write(self, member);
        }
    }

    /// A JSON object without its closing brace, so that long fields can follow.
    pub(super) fn open_object(&mut self, fields: &Value) {
        let mut text = fields.to_string();
        text.pop();
        self.text(text);
    }

    /// A field of a JSON object, after another, whose value is an array.
    pub(super) fn array_field(&mut self, name: &str, items: impl Iterator<Item = impl Serialize>) {
        self.text(format_args!(",\"{name}\":["));
        self.separated(items, |output, item| output.json(&item));
        self.text("]");
    }

    pub fn has_failed(&self) -> bool {
        self.written.is_err()
    }

    pub fn flush(&mut self) {
        if self.written.is_ok() {
            self.written = self.writer.flush();
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.flush();
        self.written
    }
}

/// Pays for the pieces of a long report before any of it is written, so that it is whole or refused.
pub fn charge(sizes: impl IntoIterator<Item = usize>, budget: &Budget) -> Result<()> {
    budget.stage("printing the result");
    sizes.into_iter().try_for_each(|bytes| budget.spend(bytes.div_ceil(BYTES_PER_STEP)))
}
