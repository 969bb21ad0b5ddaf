//! Ranges of letters or digits: `0 | 1 | ... | 9`, `'a'..'z'` and `[a-z]`.

use super::guesses::Guesses;
use super::lexemes::{Kind, Lexeme, Production};
use crate::budget::MAX_RULES;

pub fn spell_out(productions: &mut [Production], guesses: &mut Guesses) {
    let mut spelt = 0;
    let may_have_range =
        |production: &&mut Production| production.body.iter().any(|lexeme| lexeme.is_sign(".") || lexeme.is_sign("-"));
    for production in productions.iter_mut().filter(may_have_range) {
        let old = std::mem::take(&mut production.body);
        let mut at = 0;
        while at < old.len() {
            let found = ellipsis(&old[at..]).or_else(|| class(&old[at..])).filter(|_| spelt < MAX_RULES);
            let Some((length, letters)) = found else {
                production.body.push(old[at].clone());
                at += 1;
                continue;
            };
            let span = old[at].span.to(old[at + length - 1].span);
            let (first, last) = (letters[0], letters[letters.len() - 1]);
            guesses.note_one_of("range", span, format!("The range from `{first}` to `{last}` is spelt out."));
            spelt += letters.len();
            let lexeme = |kind, text: String| Lexeme { kind, text: text.into(), span, is_glued: false };
            let is_alone = (at == 0 || old[at - 1].is_bar()) && old.get(at + length).is_none_or(Lexeme::is_bar);
            production.body.extend((!is_alone).then(|| lexeme(Kind::Open, "(".to_owned())));
            for (index, letter) in letters.into_iter().enumerate() {
                production.body.extend((index > 0).then(|| lexeme(Kind::Bar, "|".to_owned())));
                production.body.push(lexeme(Kind::Quoted, letter.to_string()));
            }
            let close = Kind::Close { is_optional: false, repeats: false };
            production.body.extend((!is_alone).then(|| lexeme(close, ")".to_owned())));
            at += length;
        }
    }
}

fn between(first: char, last: char) -> Option<std::ops::RangeInclusive<char>> {
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    (first < last && kinds.iter().any(|is_of_kind| is_of_kind(&first) && is_of_kind(&last))).then_some(first..=last)
}

fn ellipsis(lexemes: &[Lexeme]) -> Option<(usize, Vec<char>)> {
    let letter = |lexeme: &Lexeme| lexeme.text.parse::<char>().ok().filter(|_| lexeme.is_operand());
    let first = letter(lexemes.first()?)?;
    let gap = lexemes[1..].iter().take(8).take_while(|lexeme| lexeme.is_bar() || lexeme.is_sign(".")).count();
    let dots = lexemes[1..=gap].iter().filter(|lexeme| lexeme.is_sign(".")).count();
    // `a .. b` alone may be a terminal between two others.
    let is_range =
        dots >= 2 && (gap == dots + 2 || gap == dots && (lexemes[0].kind == Kind::Quoted || first.is_ascii_digit()));
    let letters = between(first, letter(lexemes.get(gap + 1).filter(|_| is_range)?)?)?;
    Some((gap + 2, letters.collect()))
}

fn class(lexemes: &[Lexeme]) -> Option<(usize, Vec<char>)> {
    lexemes.first().filter(|open| open.is_sign("["))?;
    let end = lexemes.iter().take(12).position(|lexeme| lexeme.is_sign("]"))?;
    let inside =
        Some(&lexemes[1..end]).filter(|inside| inside.iter().all(|lexeme| lexeme.is_glued && lexeme.text.len() < 4))?;
    let written: Vec<char> = inside.iter().flat_map(|lexeme| lexeme.text.chars()).collect();
    let range = |chunk: &[char]| match *chunk {
        [first, '-', last] if matches!(first, '0' | '1' | 'a' | 'A') && (last as u32) > first as u32 + 2 => {
            between(first, last)
        }
        _ => None,
    };
    let ranges: Vec<_> = written.chunks(3).map(range).collect::<Option<_>>()?;
    (!ranges.is_empty()).then(|| (end + 1, ranges.into_iter().flatten().collect()))
}
