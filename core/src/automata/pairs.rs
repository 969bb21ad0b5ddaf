//! The sets of pairs of states that a determinized OPA or VPA has for states.

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Names, OrderedSet, State};

/// A set that is longer than this is named by its number.
const MAX_NAME_CHARACTERS: usize = 58;

/// A state, and the state that ties it to the top of the stack; None is ⊥.
pub type Pair = (State, Option<State>);

pub struct PairSets {
    /// Each is sorted.
    sets: OrderedSet<Box<[Pair]>>,
}

impl PairSets {
    /// Set 0 holds the initial states, paired with ⊥.
    pub fn starting_in(initial: &[State]) -> PairSets {
        let mut first: Vec<Pair> = initial.iter().map(|&state| (state, None)).collect();
        first.sort_unstable();
        PairSets { sets: OrderedSet::from_iter([first.into()]) }
    }

    /// None for the empty set, from which nothing is accepted.
    pub fn intern(&mut self, mut pairs: Vec<Pair>, budget: &Budget) -> Result<Option<State>> {
        budget.spend(2 * pairs.len())?;
        pairs.sort_unstable();
        pairs.dedup();
        if pairs.is_empty() {
            return Ok(None);
        }
        let bytes = size_of_val(&pairs[..]);
        let (index, is_new) = self.sets.insert_full(pairs.into());
        budget.allocate(if is_new { bytes } else { 0 })?;
        Ok(Some(State::new(index)))
    }

    /// The set itself if it is short, else `K7`.
    pub fn name(&self, set: State, names: &Names<State>) -> String {
        if self.is_short(set, names) { self.spelt(set, names) } else { format!("K{}", set.index()) }
    }

    /// `K7 = {…}` for each set that its name does not show.
    pub fn legend(&self, names: &Names<State>, budget: &Budget) -> Result<Vec<String>> {
        let long = (0..self.sets.len()).map(State::new).filter(|&set| !self.is_short(set, names));
        let line = |set| {
            // The signs around each pair are wider than a byte.
            budget.allocate(self.length(set, names) + 8 * self[set].len())?;
            Ok(format!("{} = {}", self.name(set, names), self.spelt(set, names)))
        };
        long.map(line).collect()
    }

    fn spelt(&self, set: State, names: &Names<State>) -> String {
        let pair = |&(state, other): &Pair| {
            format!("⟨{},{}⟩", names.name(state), other.map_or("⊥", |other| names.name(other)))
        };
        format!("{{{}}}", self[set].iter().map(pair).collect::<Vec<_>>().join(","))
    }

    fn length(&self, set: State, names: &Names<State>) -> usize {
        let length = |state| names.name(state).len();
        self[set].iter().map(|&(state, other)| 4 + length(state) + other.map_or(1, length)).sum()
    }

    fn is_short(&self, set: State, names: &Names<State>) -> bool {
        self.length(set, names) <= MAX_NAME_CHARACTERS
    }
}

impl std::ops::Index<State> for PairSets {
    type Output = [Pair];

    fn index(&self, set: State) -> &[Pair] {
        &self.sets[set.index()]
    }
}
