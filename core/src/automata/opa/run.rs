//! Runs of an OPA, deterministic or not, in polynomial time.
//!
//! The matrix fixes the moves, so all runs share one stack shape. Each step keeps the reachable pairs (state, state on
//! top of the stack), at most s² of them; a pop joins them with the pairs from before the push. One run is then read
//! backwards from the last step that has any.

use rustc_hash::FxHashSet;

use super::Moves;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::{Ending, Move, Structure};
use crate::symbols::State;

#[derive(Clone, Copy, Debug)]
struct Pair {
    state: State,
    stacked: Option<State>,
    /// The pair at the step before.
    previous: usize,
    /// After a pop, the pair from which its push was made.
    caller: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Accepted,
    /// The whole word is read, but no run is in a final state.
    NotFinal,
    /// No run has a transition for the move that the matrix asks for.
    NoTransition,
    /// The matrix asks for no move: see the structure's ending.
    NoMove,
    NoInitialState,
}

/// An accepting run if there is one, else one that gets furthest.
#[derive(Clone, Debug)]
pub struct Computation {
    /// The state at each step. Empty if there is no initial state.
    pub states: Vec<State>,
    pub outcome: Outcome,
    pairs: Vec<Pair>,
    /// Where each step's pairs start, and where the last one's end.
    starts: Vec<usize>,
}

impl Computation {
    pub fn of(automaton: &mut impl Moves, structure: &Structure, budget: &Budget) -> Result<Computation> {
        budget.stage("running the automaton");
        let pairs: Vec<Pair> = automaton
            .initial()
            .into_iter()
            .map(|state| Pair { state, stacked: None, previous: 0, caller: 0 })
            .collect();
        let mut run =
            Computation { states: Vec::new(), outcome: Outcome::NoInitialState, starts: vec![0, pairs.len()], pairs };
        if run.pairs.is_empty() {
            return Ok(run);
        }
        let mut step = 0;
        while step < structure.moves.len() && run.advance(automaton, structure, step, budget)? {
            step += 1;
        }
        let accepting = run.at(step).find(|&index| automaton.is_final(run.pairs[index].state));
        run.outcome = match structure.ending {
            _ if step < structure.moves.len() => Outcome::NoTransition,
            Ending::Complete if accepting.is_some() => Outcome::Accepted,
            Ending::Complete => Outcome::NotFinal,
            Ending::NoRelation | Ending::Unfinished => Outcome::NoMove,
        };
        run.states = run.trace_back(&structure.moves[..step], accepting.unwrap_or(run.starts[step]));
        Ok(run)
    }

    /// The number of moves made.
    pub fn steps(&self) -> usize {
        self.states.len().saturating_sub(1)
    }

    /// The states that some run is in at a step.
    pub fn live_states(&self, step: usize) -> Vec<State> {
        let mut states: Vec<State> = self.at(step).map(|index| self.pairs[index].state).collect();
        states.dedup();
        states
    }

    /// A step's pairs, which are sorted by state.
    fn at(&self, step: usize) -> std::ops::Range<usize> {
        self.starts[step]..self.starts[step + 1]
    }

    /// Makes the move from `step` in every run, and tells whether any could.
    fn advance(
        &mut self,
        automaton: &mut impl Moves,
        structure: &Structure,
        step: usize,
        budget: &Budget,
    ) -> Result<bool> {
        let letter = structure.terminals[structure.next_position(step)];
        let mut seen = FxHashSet::default();
        let mut reached = Vec::new();
        let mut reach = |pair: Pair| {
            if seen.insert((pair.state, pair.stacked)) {
                reached.push(pair);
                // Each is also in `seen`, and is copied to the run.
                budget.fits(reached.len() * 3 * size_of::<Pair>())?;
            }
            budget.spend(1)
        };
        for previous in self.at(step) {
            let Pair { state, stacked, .. } = self.pairs[previous];
            budget.spend(2)?;
            match (structure.moves[step], stacked.zip(structure.stack(step).next())) {
                (Move::Push, _) => {
                    for next in automaton.push(state, letter) {
                        reach(Pair { state: next, stacked: Some(state), previous, caller: 0 })?;
                    }
                }
                (Move::Shift, _) => {
                    for next in automaton.shift(state, letter) {
                        reach(Pair { state: next, stacked, previous, caller: 0 })?;
                    }
                }
                (Move::Pop(_), Some((stacked, top))) => {
                    let before = self.at(top.pushed_from);
                    let first = before.start + self.pairs[before.clone()].partition_point(|pair| pair.state < stacked);
                    for next in automaton.pop(state, stacked) {
                        for caller in (first..before.end).take_while(|&caller| self.pairs[caller].state == stacked) {
                            reach(Pair { state: next, stacked: self.pairs[caller].stacked, previous, caller })?;
                        }
                    }
                }
                (Move::Pop(_), None) => {}
            }
        }
        if reached.is_empty() {
            return Ok(false);
        }
        budget.allocate(size_of_val(&reached[..]))?;
        reached.sort_by_key(|pair| pair.state);
        self.pairs.append(&mut reached);
        self.starts.push(self.pairs.len());
        Ok(true)
    }

    fn trace_back(&self, moves: &[Move], mut index: usize) -> Vec<State> {
        let mut states = vec![self.pairs[index].state];
        let mut callers = Vec::new();
        for made in moves.iter().rev() {
            let pair = self.pairs[index];
            index = match made {
                Move::Pop(_) => {
                    callers.push(pair.caller);
                    pair.previous
                }
                Move::Shift => pair.previous,
                // A push that is never popped is free to come from any caller.
                Move::Push => callers.pop().unwrap_or(pair.previous),
            };
            states.push(self.pairs[index].state);
        }
        states.reverse();
        states
    }
}

/// Whether the automaton accepts the word whose structure is given.
pub fn accepts(automaton: &mut impl Moves, structure: &Structure, budget: &Budget) -> Result<bool> {
    if structure.ending != Ending::Complete {
        return Ok(false);
    }
    budget.temporarily(|| Ok(Computation::of(automaton, structure, budget)?.outcome == Outcome::Accepted))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, naive, random};

    #[test]
    fn many_nondeterministic_choices_stay_polynomial() {
        let moves = ["p", "q"]
            .map(|x| ["p", "q"].map(|y| format!("push {x} a -> {y}\npop {x} {y} -> p\npop {x} {y} -> q\n")).concat());
        let opa = testing::opa(&format!("%opa\n%matrix\n a\na <\n%initial p\n%final r\n{}", moves.concat()));
        let structure = Structure::of_word(&opa.matrix, &testing::word(opa.matrix.alphabet(), &"a".repeat(500)));
        let run = Computation::of(&mut &opa, &structure, &Budget::for_extra(100_000)).unwrap();
        assert_eq!((run.outcome, run.steps()), (Outcome::NotFinal, 1000));
    }

    proptest! {
        #![proptest_config(testing::cases(100))]

        #[test]
        fn finds_an_accepting_or_furthest_run(opa in random::opa(2)) {
            for word in testing::words(opa.matrix.alphabet(), 4) {
                let structure = Structure::of_word(&opa.matrix, &word);
                let run = Computation::of(&mut &opa, &structure, &Budget::default()).unwrap();
                let (accepted, longest) = naive::run_opa(&opa, &word);
                prop_assert_eq!((run.outcome == Outcome::Accepted, run.steps()), (accepted, longest));
                prop_assert!(opa.initial.contains(&run.states[0]));
                prop_assert!(!accepted || opa.finals.contains(&run.states[longest]));
                for step in 0..run.steps() {
                    let (state, letter) = (run.states[step], structure.terminals[structure.next_position(step)]);
                    let targets = match structure.moves[step] {
                        Move::Push => opa.push.targets(state, letter),
                        Move::Shift => opa.shift.targets(state, letter),
                        Move::Pop(_) => opa.pop.targets(state, run.states[structure.stack(step).next().unwrap().pushed_from]),
                    };
                    prop_assert!(targets.contains(&run.states[step + 1]));
                }
            }
        }
    }
}
