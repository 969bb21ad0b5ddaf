//! The first error in an input, its place and its explanation.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Parser;
use super::tables::Letter;
use super::text::Source;
use crate::diagnostics::Span;

const MAX_QUOTED_CHARACTERS: usize = 40;
const COUNTED_AT_ONCE: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The cell of the two letters is empty.
    EmptyCell,
    /// With the next letter, the handle starts no right side.
    NoPrefix,
    /// The handle that the next letter ends is no right side.
    NoRule,
    /// The whole input is reduced, but not to the axiom.
    OtherRoot,
}

/// Why the parser could not move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    pub cause: Cause,
    pub top: Letter,
    pub next: Letter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    NoToken,
    Rejected,
    /// With the offset of the token on top of the stack.
    Syntax(Failure, Option<usize>),
    /// The token differs from the one at that place, with which `%agree` pairs it.
    Disagreement(Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub span: Span,
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Explanation {
    pub message: String,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    pub offset: usize,
}

/// The start of a piece of the input, on one line.
pub fn excerpt(text: &dyn Source, span: Span, most: usize) -> String {
    // A few bytes more, so that a character is cut only where it is not shown.
    let bytes = text.slice(span.start..span.end.min(span.start + 4 * most + 4));
    let shown = crate::diagnostics::shortened(&String::from_utf8_lossy(&bytes), most);
    shown.chars().map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() }).collect()
}

/// Of the end of a range, counted from its start.
fn line_and_column(text: &dyn Source, range: Range<usize>) -> (usize, usize) {
    let (mut line, mut column) = (1, 1);
    for start in range.clone().step_by(COUNTED_AT_ONCE) {
        let bytes = text.slice(start..range.end.min(start + COUNTED_AT_ONCE));
        let breaks = bytes.iter().filter(|&&byte| byte == b'\n').count();
        let last_line = bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        let characters = last_line.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        (line, column) = (line + breaks, if breaks > 0 { 1 } else { column } + characters);
    }
    (line, column)
}

/// Many characters look like others, or like nothing.
fn about_last_character(text: &dyn Source, span: Span) -> String {
    match str::from_utf8(&text.slice(span.range())).map(|unmatched| unmatched.chars().last()) {
        Err(_) => " The input is not UTF-8.".to_owned(),
        Ok(Some('\u{feff}')) => " That is a byte order mark, U+FEFF.".to_owned(),
        Ok(Some(last)) if !last.is_ascii() => format!(" Its last character is U+{:04X}.", u32::from(last)),
        Ok(_) => String::new(),
    }
}

impl Fault {
    /// # Panics
    /// It may, if the parser or the text is not the one that gave the fault.
    pub fn explain(&self, parser: &Parser, text: &dyn Source) -> Explanation {
        let quoted = |span| format!("`{}`", excerpt(text, span, MAX_QUOTED_CHARACTERS));
        let (line, column) = line_and_column(text, 0..self.span.start);
        let message = match self.problem {
            Problem::NoToken => {
                // The last character may have failed at its first byte.
                let after = text.slice(self.span.end..text.length().min(self.span.end + 3));
                let end = self.span.end + after.iter().take_while(|&&byte| byte & 0xc0 == 0x80).count();
                let span = Span::new(self.span.start, end);
                format!("No token matches {}.{}", quoted(span), about_last_character(text, span))
            }
            Problem::Rejected => format!("{} is malformed.", quoted(self.span)),
            Problem::Disagreement(opening) => {
                let (line, _) = line_and_column(text, 0..opening.start);
                format!("{} does not match {} on line {line}.", quoted(self.span), quoted(opening))
            }
            Problem::Syntax(Failure { cause, top, next }, top_offset) => {
                let name = |letter: Letter| match letter {
                    Letter::DELIMITER => "the start of the input".to_owned(),
                    _ => format!("`{}`", parser.grammar.alphabet.name(letter.terminal())),
                };
                let (found, next) = match next {
                    Letter::DELIMITER => ("end of the input".to_owned(), "the end".to_owned()),
                    _ if self.span.start == self.span.end => (format!("{} (inserted here)", name(next)), name(next)),
                    _ => (quoted(self.span), name(next)),
                };
                let why = match cause {
                    Cause::EmptyCell => format!("there is no precedence relation from {} to {next}", name(top)),
                    Cause::NoPrefix => format!("no rule has {next} after what comes before it"),
                    Cause::NoRule => {
                        format!("it ends a handle, with {} as its last terminal, that fits no rule", name(top))
                    }
                    Cause::OtherRoot => {
                        format!(
                            "`{}` does not derive the input",
                            parser.grammar.nonterminals.name(parser.grammar.axiom)
                        )
                    }
                };
                // What was never closed can be far away.
                let top_offset = top_offset.filter(|_| cause != Cause::NoPrefix);
                let place = match top_offset.map(|offset| line_and_column(text, offset..self.span.start).0 - 1) {
                    Some(breaks @ 1..) => format!(" That {} is on line {}.", name(top), line - breaks),
                    _ => String::new(),
                };
                format!("Unexpected {found}: {why}.{place}")
            }
        };
        Explanation { message, line, column, offset: self.span.start }
    }
}
