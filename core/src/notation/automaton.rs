//! What the formats of finite, pushdown and stencil automata share.

use super::draft::check_limit;
use super::tokens::{self, Problems, Token, quote_if_needed};
use crate::budget::MAX_TERMINALS;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::symbols::{Alphabet, Terminal};

/// The lines of a document, in tokens.
pub struct Listing<'a> {
    /// The directive that names the format.
    pub start: Span,
    /// All but the first directive and `%alphabet`.
    pub directives: Vec<(Token<'a>, Vec<Token<'a>>)>,
    /// None of them is empty.
    pub lines: Vec<Vec<Token<'a>>>,
    pub letters: Letters,
    pub problems: Problems,
}

/// An alphabet that is either declared, or grows with the letters that are used.
#[derive(Default)]
pub struct Letters {
    alphabet: Alphabet,
    is_declared: bool,
}

impl<'a> Listing<'a> {
    pub fn of(text: &'a str, format: &str) -> Listing<'a> {
        let (mut letters, mut problems) = (Letters::default(), Problems::default());
        let (mut start, mut directives, mut lines) = (Span::default(), Vec::new(), Vec::new());
        for mut line in tokens::lines(text) {
            let directive = line.directive();
            let Some(tokens) = problems.check(line.tokens()) else { continue };
            match directive {
                None => lines.push(tokens),
                Some(directive) if directive.is(format) => {
                    start = directive.span;
                    if let Some(extra) = tokens.first() {
                        problems.add(extra.error(format!("`{format}` stands alone on its line.")));
                    }
                }
                Some(directive) if directive.is("%alphabet") => {
                    problems.check(letters.declare(&tokens));
                }
                Some(directive) => directives.push((directive, tokens)),
            }
        }
        Listing { start, directives, lines, letters, problems }
    }
}

impl Letters {
    pub fn declare(&mut self, tokens: &[Token]) -> Result<(), Diagnostic> {
        self.is_declared = false;
        let outcome = tokens.iter().try_for_each(|token| self.letter(token).map(drop));
        self.is_declared = true;
        outcome
    }

    pub fn letter(&mut self, token: &Token) -> Result<Terminal, Diagnostic> {
        if token.is("#") {
            return Err(token.error("`#` is the delimiter at the ends of a word. Write '#' in quotes for a letter."));
        } else if token.is("ε") {
            return Err(token.error("ε is the empty word, not a letter."));
        } else if !self.is_declared {
            return Ok(self.alphabet.intern(&token.text));
        }
        self.alphabet
            .find(&token.text)
            .ok_or_else(|| token.error(format!("{} is not in the `%alphabet`.", token.cited())))
    }

    /// A letter that need not be declared.
    pub fn implied(&mut self, name: &str) -> Terminal {
        self.alphabet.intern(name)
    }

    pub fn letter_or_epsilon(&mut self, token: &Token) -> Result<Option<Terminal>, Diagnostic> {
        if token.is("ε") { Ok(None) } else { self.letter(token).map(Some) }
    }

    pub fn check_limit(&self) -> Result<()> {
        check_limit(self.alphabet.size() - 1, MAX_TERMINALS, "terminal")
    }

    pub fn finish(self) -> Result<Alphabet> {
        self.check_limit().map(|()| self.alphabet)
    }
}

/// An error over a whole line.
pub fn misshapen(line: &[Token], message: &str) -> Diagnostic {
    let span = line.iter().map(|token| token.span).reduce(Span::to);
    Diagnostic::error(span.unwrap_or_default(), message)
}

/// `%directive name name …` and the end of the line.
pub fn directive_line<'a>(directive: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().fold(directive.to_owned(), |line, name| line + " " + &quote_if_needed(name)) + "\n"
}

pub fn alphabet_line(alphabet: &Alphabet) -> String {
    directive_line("%alphabet", alphabet.letters().map(|letter| alphabet.name(letter)))
}

pub fn letter_or_epsilon(alphabet: &Alphabet, letter: Option<Terminal>) -> std::borrow::Cow<'_, str> {
    letter.map_or("ε".into(), |letter| quote_if_needed(alphabet.name(letter)))
}

/// Where the quote with which `text` starts is closed.
pub fn closing_quote(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    let (_, mark) = characters.next()?;
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (place, c) if c == mark => return Some(place),
            _ => {}
        }
    }
}
