//! The part of an OPA that runs can reach.
//!
//! A path in the state graph is not a run: a pop needs the right stack and look-ahead. So the search keeps, for each
//! *frame* (a push, with all that happens until its pop), the look-aheads with which each (top letter, state) occurs,
//! and hands a frame's exits to everything that pushed it. Polynomial in the size of the result.

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use super::{Moves, Opa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::{Matrix, Relation};
use crate::symbols::{OrderedMap, OrderedSet, State, Terminal};

/// What a table entry or a transition costs in memory, roughly.
const ENTRY_BYTES: usize = 96;

define_index_type! { struct FrameId = u32; }

#[derive(Default)]
struct Frame {
    /// None for the bottom of the stack.
    stacked: Option<State>,
    callers: OrderedSet<(FrameId, Terminal)>,
    /// The states after its pop, each with the look-aheads that allow it.
    exits: OrderedMap<State, FixedBitSet>,
}

/// A frame, the top letter and the current state.
type Situation = (FrameId, Terminal, State);

struct Search<'a, M> {
    automaton: &'a mut M,
    budget: &'a Budget,
    result: Opa,
    renumbered: OrderedSet<State>,
    frames: IndexVec<FrameId, Frame>,
    frame_of_push: FxHashMap<(State, Terminal), FrameId>,
    seen: FxHashMap<Situation, FixedBitSet>,
    open: std::collections::VecDeque<(Situation, FixedBitSet)>,
    any_letter: FixedBitSet,
}

/// The states and transitions that occur in some run on some word, accepting or not.
pub fn reachable_part(automaton: &mut impl Moves, matrix: &Matrix, budget: &Budget) -> Result<Opa> {
    let mut search = Search {
        automaton,
        budget,
        result: Opa::new(matrix.clone()),
        renumbered: OrderedSet::default(),
        frames: IndexVec::new(),
        frame_of_push: FxHashMap::default(),
        seen: FxHashMap::default(),
        open: Default::default(),
        any_letter: (0..matrix.alphabet().size()).collect(),
    };
    let bottom = search.frames.push(Frame::default());
    for state in search.automaton.initial() {
        let number = search.number(state)?;
        search.result.initial.push(number);
        search.reach((bottom, Terminal::DELIMITER, state), &search.any_letter.clone())?;
    }
    while let Some((situation, look_aheads)) = search.open.pop_front() {
        search.expand(situation, &look_aheads)?;
    }
    Ok(search.result)
}

impl<M: Moves> Search<'_, M> {
    fn number(&mut self, state: State) -> Result<State> {
        let (index, is_new) = self.renumbered.insert_full(state);
        if is_new {
            let name = self.automaton.name(state);
            self.budget.allocate(ENTRY_BYTES + name.len())?;
            self.budget.states(index + 1)?;
            let number = self.result.states.fresh(&name);
            self.result.finals.extend(self.automaton.is_final(state).then_some(number));
        }
        Ok(State::new(index))
    }

    fn reach(&mut self, situation: Situation, look_aheads: &FixedBitSet) -> Result<()> {
        self.budget.spend(4)?;
        let known = self.seen.entry(situation).or_default();
        if !look_aheads.is_subset(known) {
            self.budget.allocate(ENTRY_BYTES + look_aheads.len() / 4)?;
            let mut new = look_aheads.clone();
            new.difference_with(known);
            known.union_with(&new);
            self.open.push_back((situation, new));
        }
        Ok(())
    }

    fn expand(&mut self, situation: Situation, look_aheads: &FixedBitSet) -> Result<()> {
        let (frame, top, state) = situation;
        let mut popping = FixedBitSet::with_capacity(look_aheads.len());
        for letter in look_aheads.ones().map(Terminal::new) {
            self.budget.spend(1)?;
            self.automaton.settle(self.budget)?;
            match self.result.matrix.relation(top, letter) {
                Some(Relation::Yields) => self.push(situation, letter)?,
                Some(Relation::Equal) if top != Terminal::DELIMITER => {
                    for next in self.automaton.shift(state, letter) {
                        let (from, to) = (self.number(state)?, self.number(next)?);
                        self.result.shift.add_within(from, letter, to, self.budget)?;
                        self.reach((frame, letter, next), &self.any_letter.clone())?;
                    }
                }
                Some(Relation::Takes) => popping.insert(letter.index()),
                _ => {}
            }
        }
        if popping.is_clear() { Ok(()) } else { self.pop(situation, &popping) }
    }

    fn push(&mut self, (caller, top, state): Situation, letter: Terminal) -> Result<()> {
        let frame = match self.frame_of_push.get(&(state, letter)) {
            Some(&frame) => frame,
            None => {
                let targets = self.automaton.push(state, letter);
                if targets.is_empty() {
                    return Ok(());
                }
                let frame = self.frames.push(Frame { stacked: Some(state), ..Frame::default() });
                self.frame_of_push.insert((state, letter), frame);
                for next in targets {
                    let (from, to) = (self.number(state)?, self.number(next)?);
                    self.budget.allocate(3 * ENTRY_BYTES)?;
                    self.result.push.add(from, letter, to);
                    self.reach((frame, letter, next), &self.any_letter.clone())?;
                }
                frame
            }
        };
        if self.frames[frame].callers.insert((caller, top)) {
            self.budget.allocate(ENTRY_BYTES / 4)?;
            for (exit, look_aheads) in self.frames[frame].exits.clone() {
                self.reach((caller, top, exit), &look_aheads)?;
            }
        }
        Ok(())
    }

    fn pop(&mut self, (frame, _, state): Situation, look_aheads: &FixedBitSet) -> Result<()> {
        let Some(stacked) = self.frames[frame].stacked else { return Ok(()) };
        for next in self.automaton.pop(state, stacked) {
            self.budget.spend(6)?;
            let (from, label, to) = (self.number(state)?, self.number(stacked)?, self.number(next)?);
            self.result.pop.add_within(from, label, to, self.budget)?;
            let known = self.frames[frame].exits.entry(next).or_default();
            if !look_aheads.is_subset(known) {
                self.budget.allocate(ENTRY_BYTES + look_aheads.len() / 8)?;
                known.union_with(look_aheads);
                for index in 0..self.frames[frame].callers.len() {
                    let (caller, top) = self.frames[frame].callers[index];
                    self.reach((caller, top, next), look_aheads)?;
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, naive, random};

    #[test]
    fn a_path_that_needs_another_look_ahead_is_not_a_run() {
        // q is entered only by a pop, which needs # next, so its push of a is never made.
        let opa =
            testing::opa("%opa\n%matrix\n a\na .\n%initial p\n%final q\npush p a -> r\npop r p -> q\npush q a -> s\n");
        let part = reachable_part(&mut &opa, &opa.matrix, &Budget::default()).unwrap();
        assert_eq!(part.states.indices().map(|state| part.states.name(state)).collect::<String>(), "prq");
    }

    proptest! {
        #![proptest_config(testing::cases(100))]

        #[test]
        fn keeps_every_run(opa in random::opa(2)) {
            let part = reachable_part(&mut &opa, &opa.matrix, &Budget::default()).unwrap();
            for word in testing::words(opa.matrix.alphabet(), 4) {
                prop_assert_eq!(naive::run_opa(&part, &word), naive::run_opa(&opa, &word));
            }
        }
    }
}
