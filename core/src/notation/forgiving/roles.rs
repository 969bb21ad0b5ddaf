//! Which symbols are terminals or delimiters, and which is the axiom.

use rustc_hash::FxHashSet;

use super::guesses::{Guesses, Way};
use super::lexemes::{Kind, LeftSides, Lexeme, Production, all, is_short_name};
use crate::diagnostics::Diagnostic;
use crate::notation::draft::{Draft, Written};
use crate::notation::tokens::cited;

/// Turns what is surely a terminal into a quoted symbol. `stated` is the axiom according to a header.
pub fn assign(
    productions: &mut [Production],
    names: &LeftSides,
    stated: Option<&str>,
    draft: &mut Draft,
    guesses: &mut Guesses,
) {
    let used: FxHashSet<&str> = all(productions)
        .filter(|lexeme| matches!(lexeme.kind, Kind::Word | Kind::Angled))
        .map(|lexeme| &*lexeme.text)
        .collect();
    let is_unused = |production: &&Production| !used.contains(&*production.lhs.text);
    let wrapper = productions.iter().filter(is_unused).find(|production| match &production.body[..] {
        [open, inner, close] => {
            names.is_nonterminal(inner) && ["#", "$"].iter().any(|mark| open.is_sign(mark) && close.is_sign(mark))
        }
        [inner, close] => names.is_nonterminal(inner) && (close.is_sign("#") || close.is_sign("$")),
        _ => false,
    });
    let stated = stated.and_then(|name| productions.iter().find(|production| production.lhs.text == name));
    let Some(axiom) = wrapper.or(stated).or(productions.first()) else { return };
    if draft.start.is_none() {
        if wrapper.is_none() && axiom.lhs.text != productions[0].lhs.text {
            guesses.note(axiom.lhs.span, format!("{} is the axiom, as the header says.", cited(&axiom.lhs.text)));
        }
        draft.start = Some(Written::bare(&axiom.lhs.text, axiom.lhs.span));
    }
    let start = draft.start.as_ref().map_or("", |start| &start.name);
    let is_delimiter = !used.contains(start) && hash_is_delimiter(productions, start, guesses);
    if let Some(hash) = all(productions).find(|lexeme| lexeme.is_sign("#")).filter(|_| used.contains(start)) {
        guesses.note(hash.span, "`#` is an ordinary terminal here, and is shown as `'#'`.");
    }

    let declared: FxHashSet<&str> = draft.nonterminals.iter().map(|written| &*written.name).collect();
    // Where nonterminals are written in angle brackets, a bare word is a terminal whatever its name.
    let bare_is_terminal = all(productions).any(|lexeme| lexeme.kind == Kind::Angled && names.is_nonterminal(lexeme))
        && productions.iter().all(|production| production.lhs.kind == Kind::Angled);
    let mut undefined = FxHashSet::default();
    for lexeme in productions.iter_mut().flat_map(|production| &mut production.body) {
        let looks_defined = lexeme.kind == Kind::Angled
            || (lexeme.kind == Kind::Word && names.are_short && !bare_is_terminal && is_short_name(&lexeme.text));
        if looks_defined
            && !names.contains(&lexeme.text)
            && !declared.contains(&*lexeme.text)
            && undefined.insert(lexeme.text.clone())
        {
            let message = format!("{} has no rule, so it is read as a terminal.", cited(&lexeme.text));
            draft.problems.add(Diagnostic::warning(lexeme.span, message));
        }
        if (lexeme.is_sign("#") && !is_delimiter) || (lexeme.kind == Kind::Word && bare_is_terminal) {
            lexeme.kind = Kind::Quoted;
        }
    }
}

/// Whether `#` stands at the end of all the axiom's alternatives, perhaps at their start, and nowhere else.
fn hash_is_delimiter(productions: &[Production], axiom: &str, guesses: &mut Guesses) -> bool {
    let is_hash = |lexeme: &&Lexeme| lexeme.is_sign("#");
    let Some(first) = all(productions).find(is_hash) else { return false };
    let own = productions.iter().filter(|production| production.lhs.text == axiom).flat_map(Production::alternatives);
    let at_ends = |alternative: &[Lexeme]| {
        let (_, rest) = alternative.split_last().filter(|(last, _)| is_hash(last))?;
        Some(1 + usize::from(rest.first().filter(is_hash).is_some()))
    };
    if own.map(at_ends).sum::<Option<usize>>() != Some(all(productions).filter(is_hash).count()) {
        guesses.note(first.span, "`#` is an ordinary terminal here, and is shown as `'#'`.");
        return false;
    }
    let ways = [
        Way("`#` is the delimiter.".to_owned(), "Read as a terminal"),
        Way("`#` is an ordinary terminal, and is shown as `'#'`.".to_owned(), "Read as the delimiter"),
    ];
    guesses.decide("delimiter", "", first.span, true, ways)
}
