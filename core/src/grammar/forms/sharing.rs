//! Makes a computed grammar shorter to read, and keeps its trees' shapes and its matrix.

use index_vec::IndexVec;

use super::Builder;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Symbol};
use crate::symbols::{Nonterminal, OrderedSet};

/// Merges nonterminals whose rules are alike, by partition refinement. Then, where A has all the right sides of B, it
/// gets the renaming rule A → B in their place. Quadratic; for a grammar without repetition or useless rules.
pub fn shared(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    budget.stage("merging nonterminals that are alike");
    let by_lhs = grammar.rules_by_lhs();
    let sides = |lhs: Nonterminal, class: &IndexVec<Nonterminal, Nonterminal>| -> OrderedSet<Vec<Symbol>> {
        let classed = |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |inner| Symbol::Nonterminal(class[inner]));
        by_lhs[lhs].iter().map(|&id| grammar.rules[id].rhs.iter().map(classed).collect()).collect()
    };
    // Each class goes by its first member.
    let mut class = grammar.per_nonterminal(Nonterminal::new(0));
    loop {
        budget.spend(grammar.rules.iter().map(|rule| 8 + rule.rhs.len()).sum())?;
        let mut first = rustc_hash::FxHashMap::default();
        let refine = |lhs| {
            let mut signature = Vec::from_iter(sides(lhs, &class));
            signature.sort_unstable();
            *first.entry((class[lhs], signature)).or_insert(lhs)
        };
        let refined = grammar.nonterminals.indices().map(refine).collect();
        if refined == class {
            break;
        }
        class = refined;
    }
    let kept: Vec<_> = class.indices().filter(|&lhs| class[lhs] == lhs).map(|lhs| (lhs, sides(lhs, &class))).collect();
    let mut builder = Builder::like(grammar, budget);
    for (lhs, own) in &kept {
        budget.spend(2 * kept.len())?;
        let mut largest: Option<&(Nonterminal, OrderedSet<Vec<Symbol>>)> = None;
        for candidate @ (_, other) in &kept {
            if other.len() < own.len()
                && largest.is_none_or(|(_, best)| best.len() <= other.len())
                && is_subset(other, own, budget)?
            {
                largest = Some(candidate);
            }
        }
        for rhs in own.iter().filter(|rhs| largest.is_none_or(|(_, other)| !other.contains(*rhs))) {
            builder.add(*lhs, rhs.clone())?;
        }
        if let Some(&(renamed, _)) = largest {
            builder.add(*lhs, vec![Symbol::Nonterminal(renamed)])?;
        }
    }
    Ok(builder.finish(class[grammar.axiom]))
}

fn is_subset(part: &OrderedSet<Vec<Symbol>>, whole: &OrderedSet<Vec<Symbol>>, budget: &Budget) -> Result<bool> {
    for rhs in part {
        budget.spend(rhs.len() / 8)?;
        if !whole.contains(rhs) {
            return Ok(false);
        }
        budget.spend(1)?;
    }
    Ok(true)
}
