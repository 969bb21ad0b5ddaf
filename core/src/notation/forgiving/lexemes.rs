//! A right side as quoted symbols, names, words and signs. Later stages refine the list in place.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Part, RuleText};
use super::source::{Source, find_near, run_length};
use crate::diagnostics::Span;

const MAX_QUOTED_BYTES: usize = 120;
/// Longer left sides are found only as whole words.
const MAX_MATCHED_BYTES: usize = 64;
const ANGLES: [(&str, &str); 5] = [("<", ">"), ("⟨", "⟩"), ("〈", "〉"), ("\u{2329}", "\u{232a}"), ("《", "》")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Letters and digits, which may be several symbols until they are split.
    Word,
    /// Punctuation.
    Sign,
    /// Surely a terminal.
    Quoted,
    /// `<name>`.
    Angled,
    Bar,
    Epsilon,
    /// The start of an EBNF group.
    Open,
    /// Its end.
    Close {
        is_optional: bool,
        repeats: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Lexeme<'a> {
    pub kind: Kind,
    /// Without quotes or angle brackets.
    pub text: Cow<'a, str>,
    pub span: Span,
    /// No space stands before it.
    pub is_glued: bool,
}

impl Lexeme<'_> {
    /// Every stage asks this of every lexeme. Inlined, it compares a byte and calls nothing.
    #[inline(always)]
    pub fn is_sign(&self, sign: &str) -> bool {
        matches!(self.kind, Kind::Sign) && self.text.as_bytes() == sign.as_bytes()
    }

    pub fn is_bar(&self) -> bool {
        matches!(self.kind, Kind::Bar)
    }

    /// Not punctuation of any kind.
    pub fn is_operand(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted | Kind::Angled)
    }
}

/// A left side with all that follows its arrow.
pub struct Production<'a> {
    pub lhs: Lexeme<'a>,
    pub arrow: Span,
    pub body: Vec<Lexeme<'a>>,
    /// The next rule follows on the same line.
    pub shares_line: bool,
}

impl<'a> Production<'a> {
    pub fn alternatives(&self) -> impl Iterator<Item = &[Lexeme<'a>]> {
        self.body.split(Lexeme::is_bar)
    }
}

pub fn all<'a, 'b>(productions: &'b [Production<'a>]) -> impl Iterator<Item = &'b Lexeme<'a>> + Clone {
    productions.iter().flat_map(|production| &production.body)
}

/// The nonterminals.
pub struct LeftSides<'a> {
    names: FxHashSet<&'a str>,
    /// The lengths of the names that start with each character, longest first.
    lengths: FxHashMap<char, Vec<usize>>,
    pub are_angled: bool,
    /// Most are a capital, perhaps with primes or digits, so a right side needs no spaces.
    pub are_short: bool,
    has_hyphens: bool,
}

impl<'a> LeftSides<'a> {
    pub fn of(rules: &[RuleText<'a>]) -> LeftSides<'a> {
        let names: FxHashSet<&str> = rules.iter().map(|rule| unwrapped(rule.name)).collect();
        let mut lengths: FxHashMap<char, Vec<usize>> = FxHashMap::default();
        for name in names.iter().filter(|name| name.len() <= MAX_MATCHED_BYTES) {
            name.chars().take(1).for_each(|first| lengths.entry(first).or_default().push(name.len()));
        }
        for lengths in lengths.values_mut() {
            lengths.sort_unstable_by(|one, other| other.cmp(one));
            lengths.dedup();
        }
        LeftSides {
            are_angled: rules.iter().any(|rule| angled_length(rule.name).is_some()),
            are_short: 2 * names.iter().filter(|name| is_short_name(name)).count() >= names.len(),
            has_hyphens: names.iter().any(|name| name.contains('-')),
            names,
            lengths,
        }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn is_nonterminal(&self, lexeme: &Lexeme) -> bool {
        matches!(lexeme.kind, Kind::Word | Kind::Angled) && self.contains(&lexeme.text)
    }

    /// The length of the longest name with which `text` starts.
    pub fn longest_at_start(&self, text: &str) -> Option<usize> {
        let lengths = self.lengths.get(&text.chars().next()?)?;
        lengths.iter().copied().find(|&length| text.get(..length).is_some_and(|name| self.contains(name)))
    }
}

pub fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36f}') || !c.is_ascii() && c.is_alphanumeric()
}

/// `E`, `E'`, `A1`, `T_2`.
pub fn is_short_name(name: &str) -> bool {
    let index = name.strip_prefix(char::is_uppercase).filter(|_| name.len() < 12);
    index.is_some_and(|index| index.chars().all(|c| c.is_numeric() || matches!(c, '\'' | '_')))
}

/// A name without its angle brackets or quotes.
pub fn unwrapped(name: &str) -> &str {
    let is_wrapped = angled_length(name).or_else(|| quoted_length(name)) == Some(name.len());
    let mut inside = name.chars();
    if is_wrapped && inside.next().and(inside.next_back()).is_some() { inside.as_str().trim() } else { name }
}

pub fn angled_length(text: &str) -> Option<usize> {
    text.bytes().next().filter(|&first| first == b'<' || !first.is_ascii())?;
    let (open, close) = ANGLES.iter().find(|(open, _)| text.starts_with(open))?;
    let inside = &text[open.len()..];
    let name = &inside[..find_near(inside, close, MAX_QUOTED_BYTES)?];
    let name_characters = name.chars().all(|c| is_word_character(c) || " -'./".contains(c));
    let starts_well = if *open == "<" { name } else { name.trim_start() }.starts_with(is_word_character);
    (name_characters && starts_well).then_some(open.len() + name.len() + close.len())
}

/// The length of the quoted symbol with which `text` starts, if its quote is closed.
pub fn quoted_length(text: &str) -> Option<usize> {
    let close = match text.chars().next()? {
        '\'' | '`' => "'",
        '"' => "\"",
        _ => return None,
    };
    let inside = &text[1..];
    let mut length = find_near(inside, close, MAX_QUOTED_BYTES)?;
    // `'''` and `'\''` are a quote, and `'\'` is a backslash.
    if matches!(&inside[..length], "" | "\\") && inside[length + 1..].starts_with(close) {
        length += 1;
    }
    let content = &inside[..length];
    // In `" S "` the quotes are terminals.
    (content.trim().is_empty() || !content.starts_with(' ')).then_some(length + 2)
}

/// The text between quotes, with its escapes undone.
pub fn unquoted(quoted: &str) -> Cow<'_, str> {
    let content = &quoted[1..quoted.len() - 1];
    match content.as_bytes() {
        [b'\\', b'\\' | b'\'' | b'"'] => content[1..].into(),
        _ => content.into(),
    }
}

pub fn read<'a>(source: &'a Source, rule: &RuleText<'a>, names: &LeftSides) -> Production<'a> {
    let mut body = Vec::new();
    for part in &rule.parts {
        let (Part::Text(text) | Part::Alternative(text)) = *part;
        if let Part::Alternative(_) = part {
            body.push(Lexeme { kind: Kind::Bar, text: "|".into(), span: source.span(&text[..0]), is_glued: false });
        }
        body.reserve(text.len() / 2);
        let (mut rest, mut is_glued) = (text.trim_start(), false);
        while let Some((kind, length)) = next(rest, names) {
            let (written, after) = rest.split_at(length);
            let text = match kind {
                Kind::Quoted => unquoted(written),
                Kind::Angled => unwrapped(written).into(),
                _ => written.into(),
            };
            let kind = if text.is_empty() { Kind::Epsilon } else { kind };
            // A left side in quotes is used in quotes.
            let kind = if kind == Kind::Quoted && rule.name == written { Kind::Word } else { kind };
            body.push(Lexeme { kind, text, span: source.span(written), is_glued });
            rest = if after.as_bytes().first().is_some_and(u8::is_ascii_graphic) { after } else { after.trim_start() };
            is_glued = rest.len() == after.len();
        }
    }
    let kind = if angled_length(rule.name).is_some() { Kind::Angled } else { Kind::Word };
    let lhs = Lexeme { kind, text: unwrapped(rule.name).into(), span: source.span(rule.name), is_glued: false };
    Production { lhs, arrow: source.span(rule.arrow), body, shares_line: rule.shares_line }
}

fn next(text: &str, names: &LeftSides) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    if first.is_ascii_alphanumeric() {
        return Some((Kind::Word, word_length(text, names)));
    }
    if first.is_ascii() && !matches!(first, '\'' | '"' | '`' | '<' | '%' | '|' | '_') {
        return Some((Kind::Sign, 1));
    }
    if let Some(length) = quoted_length(text) {
        return Some((Kind::Quoted, length));
    }
    let is_name = |&length: &usize| names.are_angled || matches!(unwrapped(&text[..length]), "empty" | "epsilon");
    if let Some(length) = angled_length(text).filter(is_name) {
        return Some((Kind::Angled, length));
    }
    if text.starts_with("%empty") {
        return Some((Kind::Epsilon, "%empty".len()));
    }
    if is_word_character(first) {
        return Some((Kind::Word, word_length(text, names)));
    }
    Some(match run_length(&text[..text.floor_char_boundary(3)], |c| c == '|') {
        0 => (Kind::Sign, first.len_utf8()),
        2 => (Kind::Sign, 2),
        _ => (Kind::Bar, 1),
    })
}

fn word_length(text: &str, names: &LeftSides) -> usize {
    let ascii = text.bytes().position(|byte| !byte.is_ascii_alphanumeric()).unwrap_or(text.len());
    let plain = ascii + run_length(&text[ascii..], is_word_character);
    if !matches!(text.as_bytes().get(plain), Some(b'\'' | b'-' | b'.')) {
        return plain;
    }
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_hyphen = || c == '-' && names.has_hyphens && rest[1..].starts_with(char::is_alphabetic);
        // Any other apostrophe than one in a nonterminal's name may open a quoted symbol, as in `E'+'T`.
        let is_prime = || c == '\'' && quoted_length(rest).is_none_or(|length| rest[..length].contains(' '));
        at += match names.longest_at_start(rest) {
            Some(length) => length,
            None if is_word_character(c) || is_hyphen() || is_prime() => c.len_utf8(),
            None => break,
        };
    }
    at
}
