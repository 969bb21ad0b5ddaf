//! Two grammars with the same rules, but for names, order, copies and useless rules, have the same language.
//!
//! The nonterminals of both start in one class, which is split until those of a class have the same right sides, class
//! for class. By induction on the height of a tree they then derive the same words. Quadratic at worst.

use super::{Comparison, merged_alphabet, shortest};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::grammar::forms::cleaning;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::{Alphabet, Nonterminal, OrderedSet};

/// What a search `found`, as a proof of equality if the rules give one.
pub fn proved_equal(documents: [&Document; 2], found: Comparison, budget: &Budget) -> Comparison {
    if found.differs() || !documents.iter().all(|document| document.language.is_context_free()) {
        return found;
    }
    let prove = || {
        let useful = |document: &Document| {
            cleaning::without_useless_rules(&document.language.to_grammar(budget)?.without_repetition(), budget)
        };
        let (grammars, alphabet) = ([useful(documents[0])?, useful(documents[1])?], merged_alphabet(documents));
        if !have_same_rules(&grammars, &alphabet, budget)? {
            return Ok(None);
        }
        let is_shortest = found.both.words.first().is_some_and(|word| Some(word.len()) <= found.checked_up_to);
        let both = if is_shortest { found.both.clone() } else { shortest(&grammars[0], &alphabet) };
        Ok(Some(Comparison::proved(alphabet, [Default::default(), Default::default(), both])))
    };
    match budget.attempt(2, prove) {
        Ok(proved) => proved.unwrap_or(found),
        Err(error) => Comparison { overrun: Some(error), ..found },
    }
}

fn have_same_rules(grammars: &[Grammar; 2], alphabet: &Alphabet, budget: &Budget) -> Result<bool> {
    let letters = grammars.each_ref().map(|grammar| grammar.alphabet.indices_in(alphabet));
    let is_same = |one: &Symbol, other: &Symbol| match (*one, *other) {
        (Symbol::Terminal(one), Symbol::Terminal(other)) => letters[0][one] == letters[1][other],
        (one, other) => one == other,
    };
    let is_copy = |(one, other): (&Rule, &Rule)| {
        one.lhs == other.lhs
            && one.rhs.len() == other.rhs.len()
            && one.rhs.iter().zip(&other.rhs).all(|(one, other)| is_same(one, other))
    };
    // A copy in the same order is told in linear time.
    let [left, right] = grammars;
    if left.axiom == right.axiom
        && left.rules.len() == right.rules.len()
        && left.rules.iter().zip(&right.rules).all(is_copy)
    {
        return Ok(true);
    }
    let mut classes = grammars.each_ref().map(|grammar| grammar.per_nonterminal(Nonterminal::new(0)));
    let mut count = 1;
    while classes[0][grammars[0].axiom] == classes[1][grammars[1].axiom] {
        let mut signatures = OrderedSet::default();
        for (side, grammar) in grammars.iter().enumerate() {
            let mut right_sides = grammar.per_nonterminal(Vec::new());
            for rule in &grammar.rules {
                budget.spend(4 + rule.rhs.len())?;
                let by_class = rule.rhs.iter().map(|&symbol| match symbol {
                    Symbol::Terminal(letter) => Symbol::Terminal(letters[side][letter]),
                    Symbol::Nonterminal(inner) => Symbol::Nonterminal(classes[side][inner]),
                });
                right_sides[rule.lhs].push(by_class.collect::<Vec<_>>());
            }
            for (class, mut sides) in classes[side].iter_mut().zip(right_sides) {
                sides.sort_unstable();
                sides.dedup();
                *class = Nonterminal::new(signatures.insert_full((*class, sides)).0);
            }
        }
        if signatures.len() == count {
            return Ok(true);
        }
        count = signatures.len();
    }
    Ok(false)
}
