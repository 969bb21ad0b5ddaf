//! The indices with which a textbook tells the uses of a nonterminal apart, as in `E -> E1 + T`.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::guesses::{Guesses, Way};
use super::lexemes::{Kind, LeftSides, Lexeme, Production, all};
use super::words::is_spaced_out;
use crate::notation::tokens::cited;

pub fn drop(productions: &mut [Production], names: &LeftSides, declared: &FxHashSet<&str>, guesses: &mut Guesses) {
    // The length of the nonterminal in front of the index.
    let stem = |word: &Lexeme| {
        let stem =
            word.text.strip_suffix(|c| matches!(c, '1'..='9' | '₁'..='₉')).filter(|_| word.kind == Kind::Word)?;
        let stem = stem.strip_suffix('_').unwrap_or(stem);
        (names.contains(stem) && !names.contains(&word.text) && !declared.contains(&*word.text)).then_some(stem.len())
    };
    let indexed = || {
        let bodies = productions.iter().map(|production| &production.body[..]);
        bodies.flat_map(|body| (0..body.len()).filter(|&at| stem(&body[at]).is_some()).map(move |at| (body, at)))
    };
    let Some((body, at)) = indexed().next() else { return };
    // In `S -> S1 | 0` and `S -> S1 | a`, the digit is a letter.
    let has_digits =
        all(productions).any(|word| stem(word).is_none() && word.text.contains(|c: char| c.is_ascii_digit()));
    let is_alone = |(body, at): (&[Lexeme], usize)| {
        (at == 0 || body[at - 1].is_bar()) && body.get(at + 1).is_none_or(Lexeme::is_bar)
    };
    let is_likely = !has_digits && !indexed().all(is_alone);
    if !is_likely && !is_spaced_out(body, at) {
        return;
    }
    let first = &body[at];
    let [word, name] = [&first.text, &first.text[..stem(first).unwrap_or_default()]].map(cited);
    let ways = [
        Way(format!("{word} is {name} with an index, and likewise other such words."), "Keep the digits"),
        Way(format!("{word} is not {name} with an index."), "Drop the indices"),
    ];
    if guesses.decide("indices", "", first.span, is_likely, ways) {
        for word in productions.iter_mut().flat_map(|production| &mut production.body) {
            if let Some(length) = stem(word) {
                word.text = Cow::Owned(word.text[..length].to_owned());
            }
        }
    }
}
