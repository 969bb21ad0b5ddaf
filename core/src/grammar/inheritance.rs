//! The least sets of terminals in which each nonterminal has all that it inherits from others.
//!
//! Nonterminals on a cycle have one set, so Kosaraju's two searches find the cycles, sources first. That takes one
//! union for each inheritance, where passing sets on until nothing changes can take one for each terminal.

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};

use crate::symbols::Nonterminal;

/// For each nonterminal, those that get all of its set.
pub type Heirs = IndexVec<Nonterminal, Vec<Nonterminal>>;

pub fn pass_on(sets: &mut IndexVec<Nonterminal, FixedBitSet>, heirs: &Heirs) {
    let mut sources: Heirs = index_vec![Vec::new(); heirs.len()];
    for (source, own) in heirs.iter_enumerated() {
        for &heir in own {
            sources[heir].push(source);
        }
    }
    let mut is_placed = vec![false; heirs.len()];
    let mut cycle = Vec::new();
    for first in finishing_order(heirs).into_iter().rev() {
        if std::mem::replace(&mut is_placed[first.index()], true) {
            continue;
        }
        // In this order a source is either complete or on the same cycle.
        let mut set = sets[first].clone();
        cycle.push(first);
        let mut done = 0;
        while let Some(&member) = cycle.get(done) {
            for &source in &sources[member] {
                set.union_with(&sets[source]);
                if !std::mem::replace(&mut is_placed[source.index()], true) {
                    cycle.push(source);
                }
            }
            done += 1;
        }
        for member in cycle.drain(..) {
            sets[member].union_with(&set);
        }
    }
}

/// The order in which a depth-first search leaves the nonterminals.
fn finishing_order(heirs: &Heirs) -> Vec<Nonterminal> {
    let (mut order, mut path) = (Vec::new(), Vec::new());
    let mut is_seen = vec![false; heirs.len()];
    for root in heirs.indices() {
        if !std::mem::replace(&mut is_seen[root.index()], true) {
            path.push((root, 0));
        }
        while let Some((current, tried)) = path.pop() {
            let Some(&heir) = heirs[current].get(tried) else {
                order.push(current);
                continue;
            };
            path.push((current, tried + 1));
            if !std::mem::replace(&mut is_seen[heir.index()], true) {
                path.push((heir, 0));
            }
        }
    }
    order
}
