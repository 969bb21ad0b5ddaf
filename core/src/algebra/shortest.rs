//! The shortest words of a deterministic chain automaton: Knuth's generalisation of Dijkstra's algorithm, in which each
//! state is settled up to k times. O(k²·m·log m) for m edges.
//!
//! A shortest word can be exponentially long, so words share their parts and are spelt out only at the end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, define_index_type};

use super::{ChainState, Tables};
use crate::budget::{Budget, MAX_WORD_LETTERS};
use crate::diagnostics::Result;
use crate::symbols::Terminal;

/// A larger automaton gets one word for each state, which is all that a proof needs.
const MAX_EDGES_FOR_SEVERAL: usize = 20_000;

/// Some words of a language, shortest first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Region {
    pub words: Vec<Vec<Terminal>>,
    /// True without a word only if the shortest is past the limit of a word.
    pub is_inhabited: bool,
}

impl From<Vec<Vec<Terminal>>> for Region {
    fn from(words: Vec<Vec<Terminal>>) -> Region {
        Region { is_inhabited: !words.is_empty(), words }
    }
}

define_index_type! { struct PartId = u32; }

/// The word of a prefix, then that of a subtree, then a letter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    length: u64,
    halves: Option<(PartId, PartId)>,
    letter: Option<Terminal>,
    state: ChainState,
}

/// Up to `most` words for each sorted list of goals. Every state of the tables has some word.
pub fn shortest_words<const N: usize>(
    tables: &Tables,
    goals: &[Vec<ChainState>; N],
    most: usize,
    budget: &Budget,
) -> Result<[Region; N]> {
    budget.stage("looking for shortest words");
    let most = if tables.edges.len() > MAX_EDGES_FOR_SEVERAL { 1 } else { most };
    budget.allocate(tables.edges.len() * most * size_of::<Part>())?;
    let using = tables.edges_using();
    let mut parts: IndexVec<PartId, Part> = IndexVec::new();
    let mut settled = tables.per_state(Vec::new());
    let mut found = [(); N].map(|()| Vec::new());
    let given = ChainState::GIVEN.map(|state| Reverse(Part { length: 0, halves: None, letter: None, state }));
    let mut queue = BinaryHeap::from(given);
    while (0..N).any(|region| !goals[region].is_empty() && found[region].len() < most) {
        let Some(Reverse(part)) = queue.pop() else { break };
        if settled[part.state].len() == most {
            continue;
        }
        let id = parts.push(part);
        settled[part.state].push(id);
        for region in (0..N).filter(|&region| goals[region].binary_search(&part.state).is_ok()) {
            found[region].push(id);
        }
        for edge in using[part.state].iter().filter(|edge| settled[edge.target].len() < most) {
            for &other in &settled[edge.partner(part.state)] {
                budget.spend(4)?;
                let length =
                    part.length.saturating_add(parts[other].length).saturating_add(edge.letter.is_some().into());
                let halves = Some(if edge.prefix == part.state { (id, other) } else { (other, id) });
                queue.push(Reverse(Part { length, halves, letter: edge.letter, state: edge.target }));
            }
        }
    }
    Ok(found.map(|found| {
        let short = found.iter().take(most).filter(|&&id| parts[id].length <= MAX_WORD_LETTERS as u64);
        Region { words: short.map(|&id| spell(&parts, id)).collect(), is_inhabited: !found.is_empty() }
    }))
}

fn spell(parts: &IndexVec<PartId, Part>, whole: PartId) -> Vec<Terminal> {
    let (mut backwards, mut open) = (Vec::new(), vec![whole]);
    while let Some(id) = open.pop() {
        backwards.extend(parts[id].letter);
        open.extend(parts[id].halves.into_iter().flat_map(<[PartId; 2]>::from));
    }
    backwards.reverse();
    backwards
}
