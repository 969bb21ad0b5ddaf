//! The `%token` and `%skip` lines of a grammar.

use super::tokens::{Line, Token, quote_if_needed};
use crate::diagnostics::{Diagnostic, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// As written between the slashes.
    pub regex: String,
    pub span: Span,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lexicon {
    pub tokens: Vec<(String, Pattern)>,
    pub skips: Vec<Pattern>,
}

impl Lexicon {
    /// Reads the rest of a line, and tells whether its directive is one of the lexer's.
    pub fn read_directive(&mut self, directive: &Token, mut line: Line) -> Result<bool, Diagnostic> {
        match &*directive.text {
            "%token" => {
                let name = line.next().ok_or_else(|| directive.error("Write `%token NAME /pattern/`."))??;
                self.tokens.push((name.text.to_string(), read_pattern(line, name.span)?));
            }
            "%skip" => self.skips.push(read_pattern(line, directive.span)?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn print(&self) -> String {
        let tokens =
            self.tokens.iter().map(|(name, pattern)| format!("%token {} /{}/\n", quote_if_needed(name), pattern.regex));
        tokens.chain(self.skips.iter().map(|pattern| format!("%skip /{}/\n", pattern.regex))).collect()
    }
}

fn read_pattern(line: Line, before: Span) -> Result<Pattern, Diagnostic> {
    let body = line.rest().strip_prefix('/').filter(|_| !line.is_finished());
    let body =
        body.ok_or_else(|| Diagnostic::error(before, "A pattern between slashes must follow, such as /[0-9]+/."))?;
    let mut is_escaped = false;
    let is_end = |c| {
        !std::mem::replace(&mut is_escaped, false) && {
            is_escaped = c == '\\';
            c == '/'
        }
    };
    let length =
        body.find(is_end).ok_or_else(|| Diagnostic::error(line.span(), "This pattern has no closing slash."))?;
    let after = line.after(length + 2);
    if !after.is_finished() {
        return Err(Diagnostic::error(
            after.span(),
            "Nothing may follow the pattern. A slash inside it is written \\/.",
        ));
    }
    Ok(Pattern { regex: body[..length].to_owned(), span: Span::new(line.span().start, line.span().start + length + 2) })
}
