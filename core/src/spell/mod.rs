//! Symbols, rules and words as styled text.

pub mod parsing;
pub mod precedence;

use crate::diagnostics::shortened;
use crate::figure::{Action, Link, Style, Text, keys, text};
use crate::grammar::repetition::Piece;
use crate::grammar::{Grammar, Symbol};
use crate::notation;
use crate::precedence::{Relation, Relations};
use crate::symbols::{Alphabet, Nonterminal, QUOTED_COMMA, RuleId, Terminal};

/// A longer right side or word is cut short.
const MAX_SYMBOLS: usize = 60;

pub fn terminal(alphabet: &Alphabet, terminal: Terminal) -> Text {
    Text::symbol(Style::Terminal, alphabet.label(terminal))
}

pub fn nonterminal(grammar: &Grammar, nonterminal: Nonterminal) -> Text {
    Text::symbol(Style::Nonterminal, grammar.nonterminals.name(nonterminal))
}

pub fn symbol(grammar: &Grammar, symbol: Symbol) -> Text {
    match symbol {
        Symbol::Terminal(letter) => terminal(&grammar.alphabet, letter),
        Symbol::Nonterminal(inner) => nonterminal(grammar, inner),
    }
}

pub fn state(name: &str) -> Text {
    Text::symbol(Style::State, name)
}

pub fn epsilon() -> Text {
    Text::math("ε")
}

/// A string of symbols, or ε.
pub fn form(grammar: &Grammar, symbols: &[Symbol]) -> Text {
    if symbols.is_empty() {
        epsilon()
    } else {
        Text::join_some(symbols.iter().map(|&one| symbol(grammar, one)), " ", MAX_SYMBOLS)
    }
}

pub fn right_side(grammar: &Grammar, id: RuleId) -> Text {
    let spell = |piece| match piece {
        Piece::Symbol(one) => symbol(grammar, one),
        Piece::Open => Text::styled(Style::Muted, "("),
        Piece::Or => Text::styled(Style::Muted, "|"),
        Piece::Close => Text::styled(Style::Muted, ")⁺"),
    };
    let rule = &grammar.rules[id];
    if rule.rhs.is_empty() {
        epsilon()
    } else {
        Text::join_some(rule.pieces().into_iter().map(spell), " ", MAX_SYMBOLS)
    }
}

/// A rule of some other grammar than the document's, so without a link.
pub fn plain_rule(grammar: &Grammar, id: RuleId) -> Text {
    text![nonterminal(grammar, grammar.rules[id].lhs), Text::math(" → "), right_side(grammar, id)]
}

/// A rule of the document, which lights up in the editor when it is pointed at.
pub fn rule(grammar: &Grammar, id: RuleId) -> Text {
    plain_rule(grammar, id).linked(Link::default().pointing(keys::rule(id)))
}

pub fn style_of(relation: Relation) -> Style {
    [Style::Yields, Style::Equal, Style::Takes][relation as usize]
}

pub fn relation(relation: Relation) -> Text {
    Text::styled(style_of(relation), relation.sign())
}

pub fn relations(cell: Relations) -> Text {
    Text::join(cell.iter().map(relation), "")
}

/// `a ⋖ b`.
pub fn related(alphabet: &Alphabet, a: Terminal, between: Relation, b: Terminal) -> Text {
    text![terminal(alphabet, a), "\u{a0}", relation(between), "\u{a0}", terminal(alphabet, b)]
}

/// Symbols for a sentence, in quotes where they could be taken for its own punctuation or words.
pub fn set_apart(symbols: Text) -> Text {
    let (plain, marks) = (symbols.to_string(), [',', '.', ';', ':']);
    if plain.starts_with(marks) || plain.ends_with(marks) || matches!(&*plain, "and" | "or") {
        text!["“", symbols, "”"]
    } else {
        symbols
    }
}

/// A symbol for a list, where a comma needs quotes.
pub fn among_commas(mut symbol: Text) -> Text {
    if let [only] = &mut symbol.0[..]
        && only.text == ","
    {
        only.text = QUOTED_COMMA.to_owned();
    }
    symbol
}

/// `{a, b}`.
pub fn set(members: impl Iterator<Item = Text>) -> Text {
    match Text::join_some(members.map(among_commas), ", ", MAX_SYMBOLS) {
        members if members.0.is_empty() => Text::math("∅"),
        members => text![Text::styled(Style::Muted, "{ "), members, Text::styled(Style::Muted, " }")],
    }
}

/// Letters in a row, cut short after `most`.
pub fn letters(alphabet: &Alphabet, letters: &[Terminal], most: usize) -> Text {
    let names: Vec<String> = letters.iter().take(most).map(|&letter| shortened(alphabet.label(letter), 40)).collect();
    let rest = if letters.len() > most { " …" } else { "" };
    if letters.is_empty() {
        epsilon()
    } else {
        text![Text::styled(Style::Terminal, names.join(" ")), Text::styled(Style::Muted, rest)]
    }
}

/// The rest of an input. Where an unknown letter cuts it short of the delimiter, it ends in dots.
pub fn unread(alphabet: &Alphabet, rest: &[Terminal], most: usize) -> Text {
    match rest.last() {
        None => Text::styled(Style::Muted, "…"),
        Some(&last) if last == Terminal::DELIMITER || rest.len() > most => letters(alphabet, rest, most),
        Some(_) => text![letters(alphabet, rest, most), Text::styled(Style::Muted, " …")],
    }
}

/// A word that is stepped through when it is clicked.
pub fn word(alphabet: &Alphabet, word: &[Terminal]) -> Text {
    letters(alphabet, word, MAX_SYMBOLS)
        .linked(Link::default().acting(Action::Word(notation::word::print(alphabet, word))))
}

/// Without styles, and with ordinary spaces.
pub fn plain(text: &Text) -> String {
    text.to_string().replace('\u{a0}', " ")
}
