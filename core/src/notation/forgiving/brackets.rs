//! Which brackets and postfix signs are EBNF, and which are terminals.
//!
//! An author who quotes terminals means every bare bracket as EBNF. Otherwise one use that makes no sense as terminals,
//! such as `T { + T }` or `( a | b )`, shows that the text is EBNF, and each bracket is then judged by its shape.

use super::guesses::{Guesses, Way};
use super::lexemes::{Kind, LeftSides, Lexeme, Production, all};
use crate::notation::tokens::quote_if_needed;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// EBNF only where terminals are quoted.
    Against,
    /// EBNF if anything else in the text is.
    Neutral,
    For,
}

/// A pair of brackets or a single symbol, and perhaps a postfix sign.
struct Construct {
    first: usize,
    last: usize,
    has_postfix: bool,
    evidence: Evidence,
}

pub fn mark(productions: &mut [Production], names: &LeftSides, arrow: &str, guesses: &mut Guesses) {
    let is_quoting = quotes_terminals(productions);
    let comma = all(productions).find(|lexeme| lexeme.is_sign(",")).map(|comma| comma.span);
    if is_quoting
        && arrow == "="
        && let Some(span) = comma
    {
        guesses.note(span, "A bare `,` only joins symbols, as in ISO EBNF.");
        productions.iter_mut().for_each(|production| production.body.retain(|lexeme| !lexeme.is_sign(",")));
    }
    let found: Vec<Vec<Construct>> =
        productions.iter().map(|production| constructs(production, names, is_quoting)).collect();
    let placed = productions
        .iter()
        .zip(&found)
        .flat_map(|(production, found)| found.iter().map(move |construct| (production, construct)));
    let Some((production, strongest)) = placed.min_by_key(|(_, construct)| std::cmp::Reverse(construct.evidence))
    else {
        return;
    };
    let quotes_brackets = all(productions).any(|lexeme| lexeme.kind == Kind::Quoted && lexeme.text == "(");
    let is_likely = strongest.evidence == Evidence::For
        || is_quoting && (quotes_brackets || strongest.evidence == Evidence::Neutral);
    if !is_likely && strongest.evidence == Evidence::Against {
        return;
    }
    let span = production.body[strongest.first].span.to(production.body[strongest.last].span);
    let ways = [
        Way(
            "Brackets and postfix signs are EBNF: they group, repeat or make optional.".to_owned(),
            "Read as terminals",
        ),
        Way("Brackets and postfix signs are terminals.".to_owned(), "Read as EBNF"),
    ];
    if guesses.decide("ebnf", "", span, is_likely, ways) {
        for (production, mut found) in productions.iter_mut().zip(found) {
            found.retain(|construct| {
                construct.evidence > Evidence::Against
                    || is_quoting && (quotes_brackets || !production.body[construct.first].is_sign("("))
            });
            apply(&mut production.body, &found);
        }
    }
}

/// Marks only what has a postfix sign or holds a bar, for a format that leaves nothing to guess.
pub fn mark_evident(production: &mut Production, names: &LeftSides) {
    let mut found = constructs(production, names, false);
    found.retain(|construct| construct.has_postfix || construct.evidence == Evidence::For);
    apply(&mut production.body, &found);
}

/// The bracket that closes this lexeme, if it opens one.
fn closing_bracket(lexeme: &Lexeme) -> Option<u8> {
    match (lexeme.kind, lexeme.text.as_bytes()) {
        (Kind::Sign, b"(") => Some(b')'),
        (Kind::Sign, b"[") => Some(b']'),
        (Kind::Sign, b"{") => Some(b'}'),
        _ => None,
    }
}

fn is_postfix(lexeme: &Lexeme) -> bool {
    matches!((lexeme.kind, lexeme.text.as_bytes()), (Kind::Sign, b"*" | b"+" | b"?"))
}

fn quotes_terminals(productions: &[Production]) -> bool {
    let is_by_choice = |lexeme: &Lexeme| {
        lexeme.kind == Kind::Quoted && quote_if_needed(&lexeme.text) == lexeme.text && lexeme.span.range().len() > 2
    };
    let is_bare_terminal = |body: &[Lexeme], at: usize| {
        let lexeme = &body[at];
        let is_infix = || {
            !lexeme.is_glued
                && body.get(at + 1).is_some_and(|next| next.is_operand())
                && at > 0
                && body[at - 1].is_operand()
        };
        match &*lexeme.text {
            _ if lexeme.kind != Kind::Sign => false,
            "(" | ")" | "[" | "]" | "{" | "}" | "," | "#" | "$" => false,
            "*" | "+" | "?" => at == 0 || is_infix(),
            _ => true,
        }
    };
    all(productions).any(is_by_choice)
        && !productions.iter().any(|Production { body, .. }| (0..body.len()).any(|at| is_bare_terminal(body, at)))
}

fn constructs(production: &Production, names: &LeftSides, is_quoting: bool) -> Vec<Construct> {
    let body = &production.body;
    // Glued to what it follows, and not to an operand after it as in `(E)*F`.
    let has_postfix = |last: usize| {
        body.get(last + 1).is_some_and(|sign| {
            let is_infix =
                || body.get(last + 2).is_some_and(|next| next.is_glued && (next.is_operand() || next.is_sign("(")));
            is_postfix(sign) && (is_quoting || sign.is_glued && !is_infix())
        })
    };
    let mut found = Vec::new();
    // Each open bracket, and whether a bar stands directly in it.
    let mut open: Vec<(usize, bool)> = Vec::new();
    for (at, lexeme) in body.iter().enumerate() {
        let closes = |&mut (first, _): &mut (usize, bool)| {
            let is_range = body[first].kind == Kind::Open && matches!(lexeme.kind, Kind::Close { .. });
            is_range
                || matches!((lexeme.kind, lexeme.text.as_bytes()), (Kind::Sign, &[sign]) if closing_bracket(&body[first]) == Some(sign))
        };
        if lexeme.kind == Kind::Open || closing_bracket(lexeme).is_some() {
            open.push((at, false));
        } else if let Some((first, has_bar)) = open.pop_if(closes) {
            let is_hollow = first + 1 == at || body[first + 1].is_bar() || body[at - 1].is_bar() && !is_quoting;
            if !is_hollow {
                let has_postfix = has_postfix(at);
                let evidence = if has_bar || has_postfix || lexeme.kind != Kind::Sign {
                    Evidence::For
                } else {
                    shape(body, first, at, is_quoting)
                };
                found.push(Construct { first, last: at, has_postfix, evidence });
            }
        } else if lexeme.is_bar() {
            open.last_mut().into_iter().for_each(|(_, has_bar)| *has_bar = true);
        } else if lexeme.is_operand() && has_postfix(at) {
            let is_long =
                lexeme.kind != Kind::Word || (!is_short(lexeme) && (names.is_nonterminal(lexeme) || !names.are_short));
            let is_after_operand = lexeme.is_glued && body[at - 1].is_operand();
            let evidence = match () {
                _ if is_quoting && lexeme.text != production.lhs.text => Evidence::For,
                _ if lexeme.text == production.lhs.text || is_after_operand => Evidence::Against,
                _ if is_long && body.get(at + 2).is_none_or(|next| next.text != production.lhs.text) => Evidence::For,
                _ => Evidence::Neutral,
            };
            found.push(Construct { first: at, last: at, has_postfix: true, evidence });
        }
    }
    found
}

fn is_short(lexeme: &Lexeme) -> bool {
    lexeme.text.trim_end_matches('\'').chars().nth(1).is_none()
}

/// Judges brackets that hold no bar and have no postfix sign.
fn shape(body: &[Lexeme], first: usize, last: usize, is_quoting: bool) -> Evidence {
    let is_whole = (first == 0 || body[first - 1].is_bar()) && body.get(last + 1).is_none_or(Lexeme::is_bar);
    let inside = &body[first + 1..last];
    let starts_with_operator = match inside {
        [open, sign, bar, ..] if open.is_sign("(") => sign.kind == Kind::Sign && bar.is_bar(),
        [sign, ..] => {
            sign.kind == Kind::Sign && closing_bracket(sign).is_none()
                || sign.text == "else"
                || sign.text.ends_with("op")
        }
        [] => false,
    };
    match &*body[first].text {
        "(" => Evidence::Against,
        _ if is_quoting => Evidence::For,
        _ if is_whole => Evidence::Against,
        _ if starts_with_operator => Evidence::For,
        _ => Evidence::Neutral,
    }
}

fn apply(body: &mut Vec<Lexeme>, constructs: &[Construct]) {
    let (mut is_wrapped, mut is_dropped) = (vec![false; body.len()], vec![false; body.len()]);
    for &Construct { first, last, has_postfix, .. } in constructs {
        let signs = [&*body[last].text, if has_postfix { &body[last + 1].text } else { "" }];
        let signs = &signs[usize::from(first == last)..];
        let has = |wanted: [&str; 3]| signs.iter().any(|sign| wanted.contains(sign));
        // `{ x }+` is at least one.
        let is_optional = has(["]", "*", "?"]) || signs == ["}", ""];
        let close = Kind::Close { is_optional, repeats: has(["}", "*", "+"]) };
        let end = last + usize::from(has_postfix);
        body[end].kind = close;
        if first == last {
            is_wrapped[first] = true;
        } else {
            body[first].kind = Kind::Open;
            is_dropped[last] = has_postfix;
        }
    }
    for (at, lexeme) in std::mem::take(body).into_iter().enumerate().filter(|&(at, _)| !is_dropped[at]) {
        body.extend(is_wrapped[at].then(|| Lexeme { kind: Kind::Open, ..lexeme.clone() }));
        body.push(lexeme);
    }
}
