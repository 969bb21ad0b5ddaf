//! The start of a rule: a number or bullet, the left side, and the arrow.

use super::lexemes::{angled_length, is_short_name, is_word_character, quoted_length};
use super::source::{find_near, run_length};

const ARROW_HEADS: &str = "→⟶⇒⟹➔➜➝➞➙➛⇾⇢⇨↦⟼↣⭢⮕🡪🡢🡒🠖￫";
/// Arrows that are nothing else at the start of a rule.
const SURE: &[&str] = &["::==", "::=", ": :=", ":: =", ":==", "::", ":-", "<--", "<-", "←", "~>", "7→"];
/// Signs that are the arrow only where there is no other. From `!` on, they are what PDFs and lost encodings make of one.
const DOUBTFUL: &[&str] = &[":=", "=", ":", "!", "-!", "à", "è", "Þ", "\u{fffd}", "?", "□", ">", "-"];

#[derive(Clone, Copy, Debug)]
pub struct Arrow<'a> {
    pub text: &'a str,
    pub is_sure: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Head<'a> {
    /// A label, or the start of a set of rules.
    pub before: &'a str,
    /// With its angle brackets, if any.
    pub name: &'a str,
    pub arrow: Arrow<'a>,
    pub rest: &'a str,
}

pub fn arrow_at_start(text: &str) -> Option<Arrow<'_>> {
    let shaft = text.bytes().take(8).take_while(|byte| matches!(byte, b'-' | b'=')).count();
    let shaft = shaft + usize::from(text.starts_with('-') && text[shaft..].starts_with(' '));
    let is_tip = |&c: &char| if c.is_ascii() { c == '>' && shaft > 0 } else { ARROW_HEADS.contains(c) };
    let tip = text[shaft..].chars().next().filter(is_tip).map(char::len_utf8);
    let listed = |list: &[&str]| list.iter().find(|arrow| text.starts_with(**arrow)).map(|arrow| arrow.len());
    let sure = tip.map(|tip| shaft + tip).or_else(|| listed(SURE));
    let mut length = sure.or_else(|| listed(DOUBTFUL)).or_else(|| glyph_length(text))?;
    // One lost character can leave several marks.
    if text.starts_with(['\u{fffd}', '?']) {
        length = run_length(&text[..text.floor_char_boundary(9)], |c| text.starts_with(c));
    }
    Some(Arrow { text: &text[..length], is_sure: sure.is_some() })
}

/// A PDF gives an arrow as its code in some symbol font: a number, or one or two accented letters that stand alone.
fn glyph_length(text: &str) -> Option<usize> {
    if text.starts_with("(cid:") {
        return find_near(text, ")", 12).map(|end| end + 1);
    }
    let length = run_length(&text[..text.floor_char_boundary(4)], |c| matches!(c, 'À'..='ÿ') && c.is_alphabetic());
    (length > 0 && text[length..].starts_with(' ')).then_some(length)
}

/// The rank of a doubtful arrow; the lower, the likelier.
pub fn doubt(arrow: &str) -> usize {
    DOUBTFUL.iter().position(|listed| *listed == arrow).unwrap_or(DOUBTFUL.len())
}

pub fn name_length(text: &str) -> Option<usize> {
    if let Some(length) = angled_length(text).or_else(|| quoted_length(text).filter(|&length| length > 2)) {
        return Some(length);
    }
    text.chars().next().filter(|&c| c.is_alphabetic() || c == '_')?;
    let is_inside = |&(at, c): &(usize, char)| match c {
        '-' | '.' => text[at + 1..].starts_with(char::is_alphabetic) && !is_short_name(&text[..at]),
        'à' | 'è' | 'Þ' => !is_short_name(&text[..at]),
        _ => is_word_character(c) || c == '\'',
    };
    Some(text.char_indices().find(|place| place.0 > 0 && !is_inside(place)).map_or(text.len(), |(at, _)| at))
}

/// Without the number or bullet that it starts with.
pub fn without_marker(line: &str) -> &str {
    let mut line = line.trim_start();
    for _ in 0..3 {
        line = marker_length(line).map_or(line, |length| line[length..].trim_start());
    }
    line
}

fn marker_length(line: &str) -> Option<usize> {
    let first = line.chars().next()?;
    let after_first = &line[first.len_utf8()..];
    if "•·◦▪●■‣".contains(first)
        || ('①'..='⒛').contains(&first)
        || ("-*+>".contains(first) && after_first.starts_with(' '))
    {
        return Some(first.len_utf8());
    }
    let opening = usize::from(matches!(first, '(' | '['));
    let inside = &line[opening..];
    let digits = run_length(inside, |c| c.is_ascii_digit());
    let is_lettered = digits == 0 && inside.starts_with(|c: char| c.is_ascii_lowercase());
    let label = if is_lettered { run_length(inside, |c| "ivx".contains(c)).max(1) } else { digits };
    let closing = run_length(&inside[label..], |c| ").]:,".contains(c) && !(is_lettered && ":,".contains(c)));
    let is_marker = match (label, is_lettered) {
        (0, _) => false,
        (_, true) => closing > 0 && (inside[label..].starts_with(')') || inside[label + closing..].starts_with(' ')),
        (_, false) => closing > 0 || opening == 0,
    };
    is_marker.then_some(opening + label + closing)
}

/// A rule's head at the very start of the text.
pub fn at_start(text: &str) -> Option<Head<'_>> {
    let (name, after) = text.split_at(name_length(text)?);
    let after = after.trim_start();
    let arrow = arrow_at_start(after)?;
    Some(Head { before: &text[..0], name, arrow, rest: &after[arrow.text.len()..] })
}

/// A head whose arrow was lost in copying. The space stands for it.
pub fn without_arrow(text: &str) -> Option<Head<'_>> {
    let (name, rest) = text.split_once(' ').filter(|(name, rest)| is_short_name(name) && !rest.trim().is_empty())?;
    Some(Head { before: &text[..0], name, arrow: Arrow { text: &text[name.len()..=name.len()], is_sure: false }, rest })
}

/// Each arrow outside quotes, with the name before it.
pub fn anywhere(text: &str) -> impl Iterator<Item = Head<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[at..];
            let start = at;
            let length = name_length(rest);
            at += length.unwrap_or(rest.chars().next()?.len_utf8());
            if length.is_some()
                && !rest.starts_with(['\'', '"'])
                && let Some(head) = at_start(rest)
            {
                return Some(Head { before: &text[..start], ..head });
            }
        }
    })
}

/// A head with a sure arrow after a label, as in `G[E]: E -> …` or `P = { S -> …`.
pub fn after_label(line: &str) -> Option<Head<'_>> {
    let head = anywhere(line).find(|head| head.arrow.is_sure)?;
    let label = head.before.trim_end();
    let is_own_rule = at_start(line).is_some_and(|outer| outer.name == head.name) || label.contains('|');
    (label.ends_with([':', '{', '=', '.', ')', ']']) && !is_own_rule).then_some(head)
}
