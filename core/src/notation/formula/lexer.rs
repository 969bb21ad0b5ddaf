//! The tokens of a formula. Unlike the rest of the exact formats, it needs no spaces between them.

use crate::diagnostics::{Diagnostic, Span};
use crate::logic::formula::{Predicate, Quantifier};
use crate::notation::tokens;
use crate::precedence::Relation;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Name,
    Number,
    Quoted(String),
    Quantifier(Quantifier),
    /// Written between its two arguments.
    Infix(Predicate),
    Truth(bool),
    Let,
    Not,
    And,
    Or,
    Implies,
    Iff,
    /// `:=`
    Defines,
    Sign(char),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
}

/// Of two spellings that start alike, the longer comes first.
const SIGNS: &[(&[&str], Lexeme)] = &[
    (&["<->", "<=>", "↔", "⇔", "⟺"], Lexeme::Iff),
    (&["->", "=>", "→", "⇒", "⟹"], Lexeme::Implies),
    (&[":=", "≔"], Lexeme::Defines),
    (&["<.", "⋖"], Lexeme::Infix(Predicate::Related(Relation::Yields))),
    (&["=.", "≐"], Lexeme::Infix(Predicate::Related(Relation::Equal))),
    (&[".>", "⋗"], Lexeme::Infix(Predicate::Related(Relation::Takes))),
    (&["<=", "≤", "⩽"], Lexeme::Infix(Predicate::AtMost)),
    (&[">=", "≥", "⩾"], Lexeme::Infix(Predicate::AtLeast)),
    (&["!=", "≠"], Lexeme::Infix(Predicate::Unequal)),
    (&["<"], Lexeme::Infix(Predicate::Less)),
    (&[">"], Lexeme::Infix(Predicate::Greater)),
    (&["="], Lexeme::Infix(Predicate::Equal)),
    (&["∈"], Lexeme::Infix(Predicate::In)),
    (&["∉"], Lexeme::Infix(Predicate::NotIn)),
    (&["⊆"], Lexeme::Infix(Predicate::Subset)),
    (&["!", "¬", "~"], Lexeme::Not),
    (&["&", "∧"], Lexeme::And),
    (&["|", "∨"], Lexeme::Or),
    (&["∃"], Lexeme::Quantifier(Quantifier::Exists)),
    (&["∀"], Lexeme::Quantifier(Quantifier::Forall)),
    (&["⊤"], Lexeme::Truth(true)),
    (&["⊥"], Lexeme::Truth(false)),
    (&["−"], Lexeme::Sign('-')),
];

fn keyword(word: &str) -> Option<Lexeme> {
    Some(match word {
        "exists" => Lexeme::Quantifier(Quantifier::Exists),
        "forall" => Lexeme::Quantifier(Quantifier::Forall),
        "in" => Lexeme::Infix(Predicate::In),
        "notin" => Lexeme::Infix(Predicate::NotIn),
        "sub" => Lexeme::Infix(Predicate::Subset),
        "true" => Lexeme::Truth(true),
        "false" => Lexeme::Truth(false),
        "let" => Lexeme::Let,
        _ => return None,
    })
}

pub fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether the text is read as one name.
pub fn is_name(text: &str) -> bool {
    !text.is_empty()
        && first_token(text, 0).is_ok_and(|(lexeme, length)| lexeme == Lexeme::Name && length == text.len())
}

/// The tokens of the text from `start` on, and [`Lexeme::End`].
pub fn tokens(text: &str, start: usize) -> Result<Vec<Token>, Diagnostic> {
    let mut all: Vec<Token> = Vec::new();
    for mut line in tokens::lines(&text[start..]) {
        while !line.is_finished() {
            let at = start + line.span().start;
            let (lexeme, length) = first_token(line.rest(), at)?;
            all.push(Token { lexeme, span: Span::new(at, at + length) });
            line = line.after(length);
        }
    }
    // What is missing at the end is pointed out at the last thing that is there.
    let span = all.last().map_or(Span::new(start, start), |last| last.span);
    all.push(Token { lexeme: Lexeme::End, span });
    Ok(all)
}

/// The token with which `rest`, a line from the offset `at` on, starts; and its length.
fn first_token(rest: &str, at: usize) -> Result<(Lexeme, usize), Diagnostic> {
    let first = rest.chars().next().unwrap_or_default();
    if first == '\'' || first == '"' {
        // The opening quote is passed over like an escaped one.
        let mut is_escaped = true;
        let closing = rest.find(|c| {
            let closes = !is_escaped && c == first;
            is_escaped = !is_escaped && c == '\\';
            closes
        });
        let quoted = closing.and_then(|closing| tokens::quoted_at_start(&rest[..=closing]));
        let message = "A letter in quotes cannot be empty, and its quote must be closed on the same line.";
        let quoted = quoted.ok_or_else(|| Diagnostic::error(Span::new(at, at + rest.len()), message))?;
        return Ok((Lexeme::Quoted(quoted.text.into_owned()), quoted.span.end));
    }
    if is_name_character(first) {
        let after = rest.trim_start_matches(is_name_character);
        let word = &rest[..rest.len() - after.len()];
        return Ok(match keyword(word) {
            Some(keyword) => (keyword, word.len()),
            None if word.bytes().all(|byte| byte.is_ascii_digit()) => (Lexeme::Number, word.len()),
            None => (Lexeme::Name, rest.len() - after.trim_start_matches(['\'', '′']).len()),
        });
    }
    let sign = SIGNS.iter().find_map(|(spellings, lexeme)| {
        spellings.iter().find(|spelling| rest.starts_with(**spelling)).map(|spelling| (lexeme.clone(), spelling.len()))
    });
    Ok(sign.unwrap_or((Lexeme::Sign(first), first.len_utf8())))
}
