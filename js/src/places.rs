//! From the core's bytes to the UTF-16 units that index a JavaScript string.

use opl_core::{Diagnostic, Severity, Span};
use serde::Serialize;

#[derive(Serialize)]
pub struct Place {
    line: usize,
    column: usize,
    start: usize,
    end: usize,
}

/// An index of a text, since one of 2 MB can have thousands of diagnostics.
pub struct Places {
    /// The byte at which the character of each unit starts.
    units: Vec<usize>,
    /// The first unit of each line.
    lines: Vec<usize>,
}

impl Places {
    pub fn of(text: &str) -> Places {
        let (mut units, mut lines) = (Vec::new(), vec![0]);
        for (byte, character) in text.char_indices() {
            units.extend(std::iter::repeat_n(byte, character.len_utf16()));
            if character == '\n' {
                lines.push(units.len());
            }
        }
        Places { units, lines }
    }

    pub fn find(&self, span: Span) -> Place {
        let [start, end] = [span.start, span.end].map(|offset| self.units.partition_point(|&byte| byte < offset));
        let line = self.lines.partition_point(|&first| first <= start);
        Place { line, column: start - self.lines[line - 1] + 1, start, end }
    }
}

#[derive(Serialize)]
pub struct PlacedDiagnostic<'a> {
    severity: Severity,
    message: &'a str,
    #[serde(flatten)]
    place: Place,
}

pub fn placed<'a>(diagnostics: &'a [Diagnostic], text: &str) -> Vec<PlacedDiagnostic<'a>> {
    let places = Places::of(text);
    let place = |Diagnostic { severity, message, span, .. }: &'a Diagnostic| PlacedDiagnostic {
        severity: *severity,
        message,
        place: places.find(*span),
    };
    diagnostics.iter().map(place).collect()
}
