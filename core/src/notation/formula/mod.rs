//! The `%mso` format: directives that say what the formula speaks about, then `%formula` and the rest of the text.

mod atoms;
mod lexer;
mod parser;
pub mod printer;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

pub use lexer::is_name_character;

use self::parser::Parser;
use super::automaton::{Letters, alphabet_line, misshapen};
use super::matrix::{print_grid, read_grid};
use super::tokens::{self, Problems, Token, quote};
use super::vpa::{PartitionReader, print_partition};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::logic::formula::{Formula, Logic};
use crate::precedence::Matrix;
use crate::symbols::{Alphabet, Terminal};

pub struct Reading {
    pub formula: Formula,
    pub diagnostics: Vec<Diagnostic>,
    /// Where the formula names a letter.
    pub letters: Vec<Span>,
}

#[derive(Default)]
struct Header {
    start: Span,
    alphabet: Option<Letters>,
    partition: Option<PartitionReader>,
    matrix: Option<Matrix>,
    matching: Option<(String, Span)>,
    free: Vec<Span>,
    empty: Option<Span>,
}

pub fn read(text: &str) -> Result<Reading> {
    let (mut header, mut problems) = (Header::default(), Problems::default());
    let mut lines = tokens::lines(text).peekable();
    let keyword = loop {
        let Some(mut line) = lines.next() else {
            problems
                .add(Diagnostic::error(header.start, "There is no `%formula`, after which the formula is written."));
            break header.start;
        };
        match line.directive() {
            None => {
                problems.add(Diagnostic::error(line.span(), "Expected a directive. The formula follows `%formula`."))
            }
            Some(directive) if directive.is("%formula") => break directive.span,
            Some(directive) if directive.is("%matrix") => {
                if !line.is_finished() {
                    return Err(Diagnostic::error(line.span(), "Put the column letters on the next line.").into());
                }
                header.check_only_logic(&directive, false)?;
                header.matrix = Some(read_grid(&directive, &mut lines)?);
            }
            Some(directive) => drop(problems.check(line.tokens().and_then(|rest| header.read(&directive, &rest)))),
        }
    };
    problems.stop_at_errors()?;
    let tokens = lexer::tokens(text, keyword.end)?;
    if tokens.len() == 1 {
        return Err(Diagnostic::error(keyword, "Write the formula after `%formula`.").into());
    }

    let (free, has_empty_word) = (std::mem::take(&mut header.free), header.empty.is_some());
    let (nodes, names, definitions) = Default::default();
    let formula = Formula {
        logic: header.logic()?,
        text: text.to_owned(),
        nodes,
        names,
        definitions,
        free: Vec::new(),
        has_empty_word,
    };
    let mut parser = Parser::new(text, tokens, formula, problems);
    let outcome = parser.whole(&free);
    parser.problems.check(outcome);
    Ok(Reading { diagnostics: parser.problems.finish()?, formula: parser.formula, letters: parser.letters })
}

impl Header {
    fn check_only_logic(&self, directive: &Token, continues: bool) -> Result<(), Diagnostic> {
        if !continues && (self.alphabet.is_some() || self.partition.is_some() || self.matrix.is_some()) {
            return Err(
                directive.error("The letters are already given: by `%alphabet`, by their roles or by one `%matrix`.")
            );
        }
        Ok(())
    }

    fn read(&mut self, directive: &Token, rest: &[Token]) -> Result<(), Diagnostic> {
        if let Some(role) = PartitionReader::role_of(directive) {
            self.check_only_logic(directive, self.partition.is_some())?;
            return self.partition.get_or_insert_default().declare(role, rest);
        }
        let name = |token: &Token| match !token.is_quoted && lexer::is_name(&token.text) {
            true => Ok(token.span),
            false => Err(token.error(format!("{} is not a name. Names are separated by spaces.", token.cited()))),
        };
        match (&*directive.text, rest) {
            ("%mso", []) => self.start = directive.span,
            ("%empty", []) => self.empty = Some(directive.span),
            ("%mso" | "%empty", _) => {
                return Err(misshapen(rest, &format!("{} stands alone on its line.", directive.cited())));
            }
            ("%alphabet", _) => {
                self.check_only_logic(directive, self.alphabet.is_some())?;
                self.alphabet.get_or_insert_default().declare(rest)?;
            }
            ("%free", _) => self.free.extend(rest.iter().map(name).collect::<Result<Vec<_>, _>>()?),
            ("%matching", [only]) if self.matching.is_none() => {
                self.matching = Some((only.text.to_string(), name(only)?))
            }
            ("%matching", _) => return Err(directive.error("A formula can have one matching. Write `%matching M`.")),
            _ => return Err(directive.error(format!("A formula has no directive {}.", directive.cited()))),
        }
        Ok(())
    }

    fn logic(self) -> Result<Logic> {
        let error = |span, message: &str| Err(Diagnostic::error(span, message).into());
        let logic = match (self.alphabet, self.partition, self.matrix, self.matching) {
            (Some(letters), _, _, Some((name, _))) => Logic::Matching(letters.finish()?, name),
            (Some(letters), ..) => Logic::Words(letters.finish()?),
            (_, _, _, Some((_, span))) => return error(span, "A matching is quantified only over an `%alphabet`."),
            (_, Some(roles), ..) => Logic::nested(roles.finish()?),
            (_, _, Some(matrix), _) => Logic::Precedence(matrix),
            _ => {
                return error(
                    self.start,
                    "Give the letters, by `%alphabet`, by `%calls` and `%returns`, or by `%matrix`.",
                );
            }
        };
        match self.empty {
            Some(span) if logic.has_delimiters() => {
                error(span, "Over a matrix the formula itself decides on the empty word, `##`.")
            }
            _ if logic.terminals().is_empty() => error(self.start, "A formula needs at least one letter."),
            _ => Ok(logic),
        }
    }
}

/// The text up to and including the line `%formula`. Each line of `comment` becomes one.
pub fn print_header(logic: &Logic, has_empty_word: bool, comment: &str) -> String {
    let letters = match logic {
        Logic::Words(alphabet) => alphabet_line(alphabet),
        Logic::Matching(alphabet, name) => format!("{}%matching {name}\n", alphabet_line(alphabet)),
        Logic::Nested(partition, _) => print_partition(partition),
        Logic::Precedence(matrix) => format!("%matrix\n{}", print_grid(matrix)),
    };
    let comment: String = comment.lines().map(|line| format!("// {line}\n")).collect();
    let empty = if has_empty_word && !logic.has_delimiters() { "%empty\n" } else { "" };
    format!("%mso\n{comment}{letters}{empty}%formula\n")
}

/// A letter as it must be written before its position.
pub fn letter_name(alphabet: &Alphabet, letter: Terminal) -> Cow<'_, str> {
    match alphabet.name(letter) {
        name if letter == Terminal::DELIMITER => name.into(),
        name if lexer::is_name(name) && atoms::BUILT_IN.iter().all(|built_in| built_in.0 != name) => name.into(),
        name => quote(name).into(),
    }
}
