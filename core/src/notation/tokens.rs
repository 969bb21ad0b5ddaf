//! The lines and symbols of the exact formats: spaces separate, quotes protect, `//` starts a comment.

use std::borrow::Cow;

use crate::diagnostics::{Diagnostic, Error, Result, Severity, Span, shortened};

/// More errors than this help nobody, and cost time on a text that is no document at all.
const MAX_ERRORS: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    /// Without quotes and escapes.
    pub text: Cow<'a, str>,
    pub is_quoted: bool,
    pub span: Span,
}

impl Token<'_> {
    /// Whether this is the keyword or punctuation `word`. A quoted token never is.
    pub fn is(&self, word: &str) -> bool {
        !self.is_quoted && self.text == word
    }

    pub fn is_arrow(&self) -> bool {
        self.is("->") || self.is("→")
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, message)
    }

    /// The token in backticks, for a message.
    pub fn cited(&self) -> String {
        cited(&self.text)
    }
}

pub fn cited(name: &str) -> String {
    format!("`{}`", shortened(name, 40))
}

/// What is left of one line.
#[derive(Clone, Debug)]
pub struct Line<'a> {
    rest: &'a str,
    offset: usize,
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// The lines that hold more than a comment.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    all_lines(text).filter(|line| !line.is_finished())
}

pub fn all_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    text.split(['\n', '\r']).scan(0, |offset, rest| {
        let line = Line { rest: rest.trim_end_matches(is_space), offset: *offset }.after(0);
        *offset += rest.len() + 1;
        Some(line)
    })
}

impl<'a> Line<'a> {
    /// Without the next `length` bytes and the spaces after them.
    pub fn after(&self, length: usize) -> Line<'a> {
        let rest = self.rest[length..].trim_start_matches(is_space);
        Line { rest, offset: self.offset + self.rest.len() - rest.len() }
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn span(&self) -> Span {
        Span::new(self.offset, self.offset + self.rest.len())
    }

    pub fn is_finished(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with("//")
    }

    /// Takes the directive, such as `%start`, with which the line begins.
    pub fn directive(&mut self) -> Option<Token<'a>> {
        let is_directive =
            self.rest.strip_prefix('%').is_some_and(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()));
        if is_directive { self.next()?.ok() } else { None }
    }

    pub fn tokens(self) -> Result<Vec<Token<'a>>, Diagnostic> {
        self.collect()
    }

    fn quoted(&self, quote: char) -> Result<(String, usize), Diagnostic> {
        let error = |message: &str| Diagnostic::error(self.span(), message);
        let mut text = String::new();
        let mut characters = self.rest.char_indices().skip(1);
        while let Some((index, c)) = characters.next() {
            match c {
                '\\' => text.extend(characters.next().map(|(_, escaped)| match escaped {
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    other => other,
                })),
                _ if c != quote => text.push(c),
                _ if text.is_empty() => {
                    return Err(error("A symbol cannot be empty. Write ε for the empty right side."));
                }
                _ => {
                    let after = &self.rest[index + 1..];
                    if after.is_empty() || after.starts_with(is_space) || after.starts_with("//") {
                        return Ok((text, index + 1));
                    }
                    return Err(error("Put a space after the closing quote."));
                }
            }
        }
        Err(error("This quote is never closed. As symbols, a quote is written \"'\" and a backslash '\\\\'."))
    }
}

impl<'a> Iterator for Line<'a> {
    type Item = Result<Token<'a>, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let first = self.rest.chars().next().filter(|_| !self.is_finished())?;
        let is_quoted = first == '\'' || first == '"';
        let (text, length) = if is_quoted {
            match self.quoted(first) {
                Ok((text, length)) => (Cow::Owned(text), length),
                Err(error) => {
                    *self = self.after(self.rest.len());
                    return Some(Err(error));
                }
            }
        } else {
            let word = self.rest.split(is_space).next().unwrap_or_default();
            let word = word.find("//").map_or(word, |comment| &word[..comment]);
            (Cow::Borrowed(word), word.len())
        };
        let span = Span::new(self.offset, self.offset + length);
        *self = self.after(length);
        Some(Ok(Token { text, is_quoted, span }))
    }
}

/// The quoted symbol with which `text` starts.
pub fn quoted_at_start(text: &str) -> Option<Token<'_>> {
    text.starts_with(['\'', '"']).then(|| Line { rest: text, offset: 0 }.next()?.ok())?
}

/// A symbol as it must be written so that every exact reader takes it for a symbol.
pub fn quote_if_needed(name: &str) -> Cow<'_, str> {
    let is_reserved = matches!(name, "|" | "->" | "→" | "ε" | "#" | "$" | ")+");
    let looks_like_directive = name.starts_with('%') && name.len() > 1;
    if is_reserved
        || looks_like_directive
        || name.starts_with(['\'', '"'])
        || name.contains(is_space)
        || name.contains("//")
    {
        Cow::Owned(quote(name))
    } else {
        Cow::Borrowed(name)
    }
}

pub fn quote(name: &str) -> String {
    let mark = if name.contains('\'') && !name.contains('"') { '"' } else { '\'' };
    let mut text = String::from(mark);
    for c in name.chars() {
        match c {
            '\n' => text.push_str("\\n"),
            '\r' => text.push_str("\\r"),
            '\t' => text.push_str("\\t"),
            _ if c == mark || c == '\\' => text.extend(['\\', c]),
            _ => text.push(c),
        }
    }
    text.push(mark);
    text
}

/// Collects a reader's diagnostics, so that one bad line does not hide the next.
#[derive(Debug, Default)]
pub struct Problems {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
}

impl Problems {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.severity == Severity::Error);
        if self.errors <= MAX_ERRORS {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn check<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.add(diagnostic)).ok()
    }

    /// Fails if there is any error so far.
    pub fn stop_at_errors(&mut self) -> Result<()> {
        if self.errors == 0 {
            return Ok(());
        }
        self.diagnostics.sort_by_key(|diagnostic| (diagnostic.severity != Severity::Error, diagnostic.span.start));
        Err(Error::Unreadable(std::mem::take(&mut self.diagnostics)))
    }

    /// The warnings and notes, if there is no error.
    pub fn finish(mut self) -> Result<Vec<Diagnostic>> {
        self.stop_at_errors()?;
        Ok(self.diagnostics)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing;

    fn texts(line: &str) -> Vec<String> {
        lines(line).flatten().map(|token| token.unwrap().text.into_owned()).collect()
    }

    #[test]
    fn quotes_protect_and_comments_end_the_line() {
        assert_eq!(texts("E' -> '//' \"'\" 'a b'// why"), ["E'", "->", "//", "'", "a b"]);
    }

    proptest! {
        #![proptest_config(testing::cases(500))]

        #[test]
        fn any_name_reads_back(name in "[a'\"\\\\/ %|#\n\r\té]{1,6}") {
            prop_assert_eq!(texts(&quote_if_needed(&name)), [name]);
        }
    }
}
