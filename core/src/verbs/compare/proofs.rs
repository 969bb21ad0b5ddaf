//! The comparisons that theory can decide, a function for each family.

use super::{Comparison, EXAMPLE_WORDS, Goal, Region, finite, same_rules, short_words};
use crate::algebra::product::Product;
use crate::automata::fsa::operations::Regions;
use crate::automata::pda::grammars::intersection;
use crate::budget::{Budget, MAX_WORD_LETTERS};
use crate::diagnostics::Result;
use crate::document::Document;
use crate::grammar::sentences::Shortest;
use crate::grammar::{Grammar, Symbol};
use crate::symbols::Alphabet;
use crate::verbs::combine::balanced;
use crate::verbs::combine::context_free::outside;
use crate::verbs::combine::precedence::Operands;

/// By the first family that holds both documents, or else by a search.
pub fn strongest(documents: [&Document; 2], goal: Goal, allowance: u64, budget: &Budget) -> Result<Comparison> {
    if documents.iter().all(|document| document.language.is_regular()) {
        return regular(documents, budget);
    }
    if let Ok(operands) = Operands::of(&documents) {
        return precedence(&operands, budget);
    }
    if balanced::can_meet(&documents)
        && let Some(converted) = balanced::as_visibly_pushdown(&documents, budget)?
        && let Ok(operands) = Operands::of(&[&converted[0], &converted[1]])
    {
        return precedence(&operands, budget);
    }
    let mut overrun = None;
    for side in 0..2 {
        match budget.attempt(3, || finite::as_regular(documents[side], budget)) {
            Ok(Some(regular)) => {
                let documents = if side == 0 { [&regular, documents[1]] } else { [documents[0], &regular] };
                return strongest(documents, goal, allowance, budget);
            }
            Ok(None) => {}
            Err(error) => overrun = Some(error),
        }
    }
    let found = Comparison { overrun, ..short_words::compare(documents, goal, allowance, budget)? };
    match documents.iter().position(|document| document.language.is_regular()) {
        Some(side) if documents[1 - side].language.is_context_free() => {
            with_regular(documents, side, goal, found, budget)
        }
        _ => Ok(same_rules::proved_equal(documents, found, budget)),
    }
}

fn regular([left, right]: [&Document; 2], budget: &Budget) -> Result<Comparison> {
    let Regions { alphabet, words } =
        left.language.to_fsa(budget)?.regions(&*right.language.to_fsa(budget)?, EXAMPLE_WORDS, budget)?;
    Ok(Comparison::proved(alphabet, words.map(Region::from)))
}

fn precedence(operands: &Operands, budget: &Budget) -> Result<Comparison> {
    let (left, right) = (operands.chain_automaton(0, budget)?, operands.chain_automaton(1, budget)?);
    let regions = Product::of(&left, &right, budget)?.regions(EXAMPLE_WORDS, budget)?;
    Ok(Comparison::proved(operands.total.alphabet().clone(), regions))
}

/// What a regular language lacks of a context-free one is found exactly. The converse is undecidable, so it is proved
/// only if the search `found` a word, or the regular language has no longer ones.
fn with_regular(
    documents: [&Document; 2],
    side: usize,
    goal: Goal,
    mut found: Comparison,
    budget: &Budget,
) -> Result<Comparison> {
    let (fsa, other) = (documents[side].language.to_fsa(budget)?, &documents[1 - side].language);
    let Comparison { alphabet, only_left, only_right, both, checked_up_to, overrun, .. } = &mut found;
    let (only_regular, only_other) = if side == 0 { (only_left, only_right) } else { (only_right, only_left) };
    let checked = checked_up_to.unwrap_or_default();
    if only_other.words.first().is_none_or(|word| word.len() > checked) {
        *only_other = shortest(&outside(&*other.to_grammar(budget)?, &fsa, budget)?, alphabet);
    }
    // That word stands, whatever becomes of the rest.
    let mut is_all_proved = || {
        if goal == Goal::Relation && both.words.first().is_none_or(|word| word.len() > checked) {
            *both = shortest(&intersection(&*other.to_grammar(budget)?, &fsa, budget)?, alphabet);
        }
        Ok(only_regular.is_inhabited || !fsa.has_word_longer_than(checked, budget)?)
    };
    match is_all_proved() {
        Ok(true) => (*checked_up_to, *overrun) = (None, None),
        Ok(false) => {}
        Err(error) => *overrun = Some(error),
    }
    found.is_left_exact = side == 1 || found.checked_up_to.is_none();
    Ok(found)
}

/// A shortest sentence of a grammar, over `alphabet`.
pub fn shortest(grammar: &Grammar, alphabet: &Alphabet) -> Region {
    let grammar = &*grammar.without_repetition();
    let (shortest, axiom) = (Shortest::of(grammar), [Symbol::Nonterminal(grammar.axiom)]);
    let index = grammar.alphabet.indices_in(alphabet);
    let word = shortest
        .word_within(&axiom, MAX_WORD_LETTERS as u64)
        .map(|word| word.into_iter().map(|letter| index[letter]).collect());
    Region { words: Vec::from_iter(word), is_inhabited: shortest.length(&axiom).is_some() }
}
