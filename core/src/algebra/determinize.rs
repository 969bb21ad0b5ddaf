//! The subset construction, with up to 2ⁿ states.
//!
//! Each new set is combined with the earlier sets that hold a partner of one of its members. The tables are sparse, so
//! this costs far less than trying every pair of sets.

use index_vec::IndexVec;

use super::{ChainState, Edge, Tables};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::OrderedSet;

pub struct Subsets {
    /// Each is sorted, and none is empty.
    sets: OrderedSet<Box<[ChainState]>>,
    edges: Vec<Edge>,
}

pub fn subsets(tables: &Tables, budget: &Budget) -> Result<Subsets> {
    let mut sets: OrderedSet<Box<[ChainState]>> = ChainState::GIVEN.map(|state| [state].into()).into_iter().collect();
    let using = tables.edges_using();
    let mut holders: IndexVec<ChainState, Vec<ChainState>> = tables.per_state(Vec::new());
    // From the current set to a set of the other kind, with the target still a single state.
    let mut found: Vec<Edge> = Vec::new();
    let (mut edges, mut targets, mut current) = (Vec::new(), Vec::new(), ChainState::START);
    while let Some(members) = sets.get_index(current.index()) {
        found.clear();
        for &member in members {
            holders[member].push(current);
            for &&edge in &using[member] {
                let partners = &holders[edge.partner(member)];
                budget.spend(1 + 2 * partners.len())?;
                if found.len() + partners.len() > found.capacity() {
                    budget.allocate((found.len() + partners.len()) * size_of::<Edge>())?;
                }
                found.extend(partners.iter().map(|&partner| match edge.prefix == member {
                    true => Edge { prefix: current, inner: partner, ..edge },
                    false => Edge { prefix: partner, inner: current, ..edge },
                }));
            }
        }
        budget.allocate(64 + 3 * size_of_val(&members[..]))?;
        found.sort_unstable();
        found.dedup();
        for alike in found.chunk_by(|one, next| one.source() == next.source()) {
            targets.clear();
            targets.extend(alike.iter().map(|edge| edge.target));
            let index = sets.get_index_of(&targets[..]).unwrap_or_else(|| sets.insert_full(targets[..].into()).0);
            budget.allocate(Edge::BYTES)?;
            edges.push(Edge { target: ChainState::new(index), ..alike[0] });
        }
        budget.states(sets.len())?;
        current += 1;
    }
    Ok(Subsets { sets, edges })
}

impl Subsets {
    /// The sets that hold one of the sorted `states`, in order.
    pub fn meeting(&self, states: &[ChainState]) -> Vec<ChainState> {
        let meets = |&index: &usize| self.sets[index].iter().any(|member| states.binary_search(member).is_ok());
        (0..self.sets.len()).filter(meets).map(ChainState::new).collect()
    }

    pub fn into_tables(self, accepting: Vec<ChainState>) -> Tables {
        Tables { states: self.sets.len(), edges: self.edges, accepting }
    }
}
