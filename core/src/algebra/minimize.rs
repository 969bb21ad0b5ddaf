//! Partition refinement, as for a DFA whose letters are the pairs (partner state, letter).
//!
//! A round looks only at the states with an edge into a state that has just changed its class, so a long chain of
//! states costs no more than a shallow automaton.

use index_vec::IndexVec;

use super::{ChainState, Tables};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedMap, Terminal};

/// A state's edges, with the class of each target.
type Signature = Vec<(ChainState, Option<Terminal>, usize)>;

/// The tables are deterministic, trimmed and sorted.
pub fn minimize(tables: &Tables, budget: &Budget) -> Result<Tables> {
    let (using, into) = (tables.edges_using(), tables.edges_into());
    // START and NONE stay alone. The others begin as prefixes, rejecting subtrees and accepting subtrees.
    let first_class = |state: ChainState| match into[state].first() {
        None => state.index(),
        Some(edge) if edge.letter.is_some() => 2,
        Some(_) => 3 + usize::from(tables.accepting.binary_search(&state).is_ok()),
    };
    let mut class: IndexVec<ChainState, usize> = using.indices().map(first_class).collect();
    let mut sizes = vec![0; 5];
    class.iter().for_each(|&class| sizes[class] += 1);

    let mut suspects: Vec<ChainState> = using.indices().collect();
    while !suspects.is_empty() {
        suspects.retain(|&state| sizes[class[state]] > 1);
        suspects.sort_unstable_by_key(|&state| (class[state], state));
        suspects.dedup();
        let mut leaving: Vec<Vec<ChainState>> = Vec::new();
        for members in suspects.chunk_by(|&one, &next| class[one] == class[next]) {
            let mut groups: OrderedMap<Signature, Vec<ChainState>> = OrderedMap::default();
            for &state in members {
                budget.spend(4 + using[state].len() / 2)?;
                let signature = using[state].iter().map(|edge| (edge.partner(state), edge.letter, class[edge.target]));
                groups.entry(signature.collect()).or_default().push(state);
            }
            let mut groups: Vec<Vec<ChainState>> = groups.into_values().collect();
            // The class is kept by the states that were not looked at, or else by the largest group.
            if members.len() == sizes[class[members[0]]] {
                groups.sort_by_key(Vec::len);
                groups.pop();
            }
            leaving.append(&mut groups);
        }
        suspects.clear();
        for group in leaving {
            sizes[class[group[0]]] -= group.len();
            for &state in &group {
                class[state] = sizes.len();
                budget.spend(into[state].len())?;
                suspects.extend(into[state].iter().flat_map(|edge| [edge.prefix, edge.inner]));
            }
            sizes.push(group.len());
        }
    }

    let (mut numbers, mut states) = (vec![None; sizes.len()], 0);
    let mut number = |class: usize| {
        *numbers[class].get_or_insert_with(|| {
            states += 1;
            ChainState::new(states - 1)
        })
    };
    let new: IndexVec<ChainState, ChainState> = class.iter().map(|&class| number(class)).collect();
    let edges = tables.edges.iter().map(|edge| edge.renamed(|state| new[state])).collect();
    Ok(Tables { states, edges, accepting: tables.accepting.iter().map(|&state| new[state]).collect() }.sorted())
}
