//! The spellings of the empty right side.

use rustc_hash::{FxHashMap, FxHashSet};

use super::guesses::{Guesses, Way};
use super::lexemes::{Kind, LeftSides, Lexeme, Production, all};
use super::markup::is_among;
use crate::notation::tokens::cited;

/// These are ε if they only ever stand alone.
const USUAL: &str = "eps epsilon Eps Epsilon EPS EPSILON є Є Ɛ ℇ ∈ ∊ λ Λ lambda Lambda LAMBDA empty Empty EMPTY 空 € £";
/// These too, unless the text has another ε or they look like one of several terminals.
const LIKELY: &str = "# @ $ & ~ null NULL Null ξ ∅ Ø \"";
/// These only where a terminal would be odd.
const POSSIBLE: &str = "e ^ ∧ _ ? ! nil NIL none";

pub fn mark(productions: &mut [Production], names: &LeftSides, guesses: &mut Guesses) {
    let is_plain = |lexeme: &Lexeme| {
        matches!(lexeme.kind, Kind::Word | Kind::Sign | Kind::Angled) && !names.is_nonterminal(lexeme)
    };
    let alternatives = || productions.iter().flat_map(Production::alternatives);
    let is_accompanied = |spelling: &str| {
        alternatives().filter(|alternative| alternative.len() > 1).flatten().any(|lexeme| lexeme.text == spelling)
    };
    let is_sure = |lexeme: &Lexeme| matches!(&*lexeme.text, "ε" | "ϵ" | "ɛ");
    let mut spellings: Vec<&str> = Vec::new();
    let mut has_epsilon = all(productions).any(|lexeme| lexeme.kind == Kind::Epsilon || is_sure(lexeme));
    let alone: FxHashMap<&str, _> = alternatives()
        .filter_map(|alternative| match alternative {
            [only] if is_plain(only) => Some((&*only.text, only.span)),
            _ => None,
        })
        .collect();
    for spelling in [USUAL, LIKELY, POSSIBLE].into_iter().flat_map(|list| list.split(' ')) {
        let Some(&span) = alone.get(spelling).filter(|_| !is_accompanied(spelling)) else { continue };
        let is_likely = is_among(spelling, USUAL) || !has_epsilon && looks_empty(spelling, productions, names);
        if is_likely || !has_epsilon {
            let ways = [
                Way(format!("{} is the empty right side, ε.", cited(spelling)), "Read as a terminal"),
                Way(format!("{} is a terminal.", cited(spelling)), "Read as ε"),
            ];
            if guesses.decide("epsilon", spelling, span, is_likely, ways) {
                spellings.push(spelling);
                has_epsilon = true;
            }
        }
    }
    let blank = productions.iter().find(|production| production.alternatives().any(<[_]>::is_empty));
    if let Some(Production { lhs, arrow, .. }) = blank {
        guesses.note(*arrow, format!("An alternative of {} is left blank, so it is ε.", cited(&lhs.text)));
    }
    for lexeme in productions.iter_mut().filter(|_| has_epsilon).flat_map(|production| &mut production.body) {
        if (is_sure(lexeme) || spellings.contains(&&*lexeme.text)) && is_plain(lexeme) {
            lexeme.kind = Kind::Epsilon;
        }
    }
}

fn looks_empty(spelling: &str, productions: &[Production], names: &LeftSides) -> bool {
    let is_it = |alternative: &[Lexeme]| matches!(alternative, [only] if only.text == spelling);
    let owns = |production: &&Production| production.alternatives().any(is_it);
    let owners: FxHashSet<&str> = productions.iter().filter(owns).map(|production| &*production.lhs.text).collect();
    let own = productions.iter().filter(|production| owners.contains(&*production.lhs.text));
    let mut siblings = own
        .flat_map(|production| production.alternatives().map(move |alternative| (&production.lhs.text, alternative)));
    if is_among(spelling, LIKELY) {
        let is_peer =
            |only: &Lexeme| only.kind == Kind::Sign || is_among(&only.text.to_lowercase(), "true false string number");
        return !siblings.any(|(_, sibling)| matches!(sibling, [only] if only.text != spelling && is_peer(only)));
    }
    let is_nonterminal = |lexeme: &Lexeme| names.is_nonterminal(lexeme);
    let alternatives = || productions.iter().flat_map(Production::alternatives);
    // In the paper, `e` is the operand of arithmetic; after `d` it is just the next letter.
    let is_infix = |alternative: &[Lexeme]| matches!(alternative, [left, sign, right] if is_nonterminal(left) && sign.kind == Kind::Sign && is_nonterminal(right));
    if spelling == "e" && (alternatives().any(is_infix) || all(productions).any(|lexeme| lexeme.text == "d")) {
        return false;
    }
    let is_beside_nonterminal =
        |pair: &[Lexeme]| pair.iter().all(is_nonterminal) && pair.iter().any(|lexeme| owners.contains(&*lexeme.text));
    let ends_recursion = |(owner, sibling): (&std::borrow::Cow<str>, &[Lexeme])| match sibling {
        [first, rest @ ..] if !is_nonterminal(first) => {
            let is_letter = first.kind == Kind::Word && first.text.len() == 1;
            rest.iter().any(|lexeme| lexeme.text == *owner)
                && (is_letter || rest.len() > 1 && rest[rest.len() - 1].text == *owner)
        }
        _ => false,
    };
    spelling.len() < 3
        && (siblings.any(ends_recursion)
            || spelling == "e"
                && alternatives().flat_map(|alternative| alternative.windows(2)).any(is_beside_nonterminal))
}
