//! The paper's deterministic OPA, with up to 2^(s²) states.
//!
//! A state is a set of pairs (state, state at the last push), with ⊥ while the stack is empty. A pop joins the current
//! set with the stacked one, so that each run is continued over its own stack.

use super::reachable::reachable_part;
use super::{Moves, Opa};
use crate::automata::pairs::{Pair, PairSets};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::symbols::{State, Terminal};

struct Determinized<'a> {
    opa: &'a Opa,
    budget: &'a Budget,
    sets: PairSets,
    /// A move cannot fail, so one that passes the budget leads nowhere and leaves its error here.
    failure: Option<Error>,
}

/// The automaton, and the sets that its states are named after.
pub fn determinize(opa: &Opa, budget: &Budget) -> Result<(Opa, PairSets)> {
    budget.stage("determinizing the OPA");
    let mut moves = Determinized { opa, budget, sets: PairSets::starting_in(&opa.initial), failure: None };
    let deterministic = reachable_part(&mut moves, &opa.matrix, budget)?;
    moves.failure.map_or(Ok((deterministic, moves.sets)), Err)
}

impl Determinized<'_> {
    /// The set of what `moved` adds for each pair of `set`.
    fn image(&mut self, set: State, moved: impl Fn(&PairSets, Pair, &mut Vec<Pair>)) -> Vec<State> {
        let mut pairs = Vec::new();
        let collected = self.sets[set].iter().try_for_each(|&pair| {
            let known = pairs.len();
            moved(&self.sets, pair, &mut pairs);
            self.budget.fits(2 * size_of_val(&pairs[..]))?;
            self.budget.spend(1 + 4 * (pairs.len() - known))
        });
        let next = collected.and_then(|()| self.sets.intern(pairs, self.budget));
        Vec::from_iter(next.unwrap_or_else(|error| {
            self.failure = Some(error);
            None
        }))
    }
}

impl Moves for Determinized<'_> {
    fn initial(&mut self) -> Vec<State> {
        vec![State::new(0)]
    }

    fn is_final(&self, set: State) -> bool {
        self.sets[set].iter().any(|&(state, pushed_from)| pushed_from.is_none() && self.opa.is_final(state))
    }

    fn push(&mut self, set: State, letter: Terminal) -> Vec<State> {
        let push = &self.opa.push;
        self.image(set, |_, (state, _), pairs| {
            pairs.extend(push.targets(state, letter).iter().map(|&next| (next, Some(state))))
        })
    }

    fn shift(&mut self, set: State, letter: Terminal) -> Vec<State> {
        let shift = &self.opa.shift;
        self.image(set, |_, (state, pushed_from), pairs| {
            pairs.extend(shift.targets(state, letter).iter().map(|&next| (next, pushed_from)))
        })
    }

    fn pop(&mut self, set: State, stacked: State) -> Vec<State> {
        let pop = &self.opa.pop;
        self.image(set, |sets, (state, pushed_from), pairs| {
            let Some(caller) = pushed_from else { return };
            let beneath = &sets[stacked][sets[stacked].partition_point(|pair| pair.0 < caller)..];
            for &next in pop.targets(state, caller) {
                pairs.extend(beneath.iter().take_while(|pair| pair.0 == caller).map(|pair| (next, pair.1)));
            }
        })
    }

    fn name(&self, set: State) -> String {
        self.sets.name(set, &self.opa.states)
    }
}
