//! What ends a rule, and what separates its alternatives.

use rustc_hash::FxHashMap;

use super::guesses::{Guesses, Way};
use super::lexemes::{Kind, Lexeme, Production, all};
use crate::notation::tokens::cited;

/// Drops `(1)`, `(2)`, … from the ends of the rules, if all have one and they count up.
pub fn drop_numbers(productions: &mut [Production], guesses: &mut Guesses) {
    let number = |production: &Production| match &production.body[..] {
        [.., last, open, number, close]
            if !last.is_bar() && !open.is_glued && open.is_sign("(") && close.is_sign(")") =>
        {
            number.text.parse::<usize>().ok().zip(Some(open.span.to(close.span)))
        }
        _ => None,
    };
    let Some(numbers) = productions.iter().map(number).collect::<Option<Vec<_>>>() else { return };
    if numbers.len() > 1 && numbers.is_sorted_by(|one, next| one.0 < next.0) {
        guesses.note(numbers[0].1, "The numbers after the rules are skipped.");
        productions.iter_mut().for_each(|production| production.body.truncate(production.body.len() - 3));
    }
}

pub fn drop_terminators(productions: &mut [Production], guesses: &mut Guesses) {
    let mark = |production: &Production| {
        let last = production.body.last()?;
        [";", ".", ","].into_iter().find(|mark| last.is_sign(mark))
    };
    for production in productions.iter_mut().filter(|production| production.shares_line) {
        if mark(production).is_some() {
            production.body.pop();
        }
    }
    let line_ends: Vec<&Production> = productions.iter().filter(|production| !production.shares_line).collect();
    let Some((last, others)) = line_ends.split_last() else { return };
    let first = others.first().unwrap_or(last);
    let (Some(sign), Some(place)) = (mark(first), first.body.last()) else { return };
    if others.iter().any(|production| mark(production) != Some(sign)) {
        return;
    }
    // A sign that ends other alternatives too, or is one by itself in a list of signs, is a terminal.
    let ends_alternative = |pair: &[Lexeme]| pair[0].is_sign(sign) && pair[1].is_bar();
    let is_doubled =
        |production: &&Production| production.body.iter().rev().nth(1).is_some_and(|before| before.is_sign(sign));
    let is_terminal = line_ends.len() < 3
        && !line_ends.iter().any(is_doubled)
        && productions.iter().any(|production| production.body.windows(2).any(ends_alternative));
    let is_likely = !is_terminal && (mark(last).is_some() || sign == "," || others.len() > 1);
    let ways = [
        Way(format!("The last `{sign}` of a rule only ends it."), "Read as a terminal"),
        Way(format!("The last `{sign}` of a rule is a terminal."), "Read as its end"),
    ];
    if guesses.decide("terminator", "", place.span, is_likely, ways) {
        for production in productions.iter_mut().filter(|production| !production.shares_line) {
            if mark(production).is_some() {
                production.body.pop();
            }
        }
    }
}

/// Finds the bars that are written as something else.
pub fn find_bars(productions: &mut [Production], arrow: &str, guesses: &mut Guesses) {
    let has_bars = all(productions).any(|lexeme| lexeme.is_bar() && lexeme.span.start < lexeme.span.end);
    // A PDF that turns TeX's arrow into `!` turns its bar into `j`.
    let (sign, kind) = if arrow.ends_with('!') && !has_bars { ("j", Kind::Word) } else { ("/", Kind::Sign) };
    let is_candidate = |lexeme: &Lexeme| lexeme.kind == kind && lexeme.text == sign;
    let separates = |production: &Production| production.body.len() > 2 && production.body.iter().any(is_candidate);

    if !productions.iter().any(separates) {
        return;
    }
    // For each left side: its alternatives, and whether all contain it, so that it would derive nothing.
    let mut owners: FxHashMap<&str, (usize, bool)> = FxHashMap::default();
    for production in productions.iter() {
        let (count, is_endless) = owners.entry(&production.lhs.text).or_insert((0, true));
        for alternative in production.alternatives() {
            *count += 1;
            *is_endless &= alternative.iter().any(|lexeme| lexeme.text.contains(&*production.lhs.text));
        }
    }
    let has_no_choice = owners.values().all(|&(count, _)| count == 1);
    let is_likely = |production: &Production| {
        let (count, is_endless) = owners[&*production.lhs.text];
        let is_name = |lexeme: &Lexeme| owners.contains_key(&*lexeme.text);
        let divides = |three: &[Lexeme]| is_name(&three[0]) && is_candidate(&three[1]) && is_name(&three[2]);
        let is_quotient = production.body.len() == 3 && divides(&production.body);
        let is_list = production.body.iter().filter(|lexeme| is_candidate(lexeme)).count() > 1
            || production.body.last().is_some_and(|last| last.text == "ε");
        match (has_bars, count) {
            (true, 1) => Some(is_endless),
            // Beside bars, it can only be a terminal.
            (true, _) => None,
            (false, 1) => Some(has_no_choice || is_endless || !is_quotient),
            (false, _) => Some(sign == "j" || is_endless || is_list),
        }
    };
    let likely: Vec<Option<bool>> =
        productions.iter().map(|production| is_likely(production).filter(|_| separates(production))).collect();
    // If it looks like a bar in some rules and like division in others, those are two questions.
    let is_mixed = likely.contains(&Some(true)) && likely.contains(&Some(false));
    for is_likely in [true, false] {
        let users = productions.iter_mut().zip(&likely).filter(|(_, own)| **own == Some(is_likely));
        let users: Vec<&mut Production> = users.map(|(production, _)| production).collect();
        let Some(first) = users.first() else { continue };
        let span = first.body.iter().find(|lexeme| is_candidate(lexeme)).map_or(first.arrow, |lexeme| lexeme.span);
        let place =
            if is_mixed { format!(" in rules like those of {}", cited(&first.lhs.text)) } else { String::new() };
        let ways = [
            Way(format!("`{sign}` separates alternatives{place}."), "Read as a terminal"),
            Way(format!("`{sign}` is a terminal{place}."), "Read as “or”"),
        ];
        if guesses.decide("bar", if is_mixed && !is_likely { "elsewhere" } else { "" }, span, is_likely, ways) {
            let signs = users.into_iter().flat_map(|production| &mut production.body);
            signs.filter(|lexeme| is_candidate(lexeme)).for_each(|lexeme| lexeme.kind = Kind::Bar);
        }
    }
}
