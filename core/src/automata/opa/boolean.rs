//! Union, intersection and difference of two OPAs over one matrix, by the classic composition of their states.
//!
//! The matrix keeps the two stacks in step. Only a difference determinizes, and only its right side.

use super::determinize::determinize;
use super::reachable::reachable_part;
use super::{Moves, Opa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedSet, State, Terminal};

const PAIR_BYTES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Composition {
    Union,
    Intersection,
    Difference,
}

struct Composed<'a> {
    sides: [&'a Opa; 2],
    composition: Composition,
    /// None for a side that takes no part, or has failed.
    states: OrderedSet<[Option<State>; 2]>,
}

impl Opa {
    pub fn union(&self, other: &Opa, budget: &Budget) -> Result<Opa> {
        compose([self, other], Composition::Union, budget)
    }

    pub fn intersection(&self, other: &Opa, budget: &Budget) -> Result<Opa> {
        compose([self, other], Composition::Intersection, budget)
    }

    pub fn difference(&self, other: &Opa, budget: &Budget) -> Result<Opa> {
        compose([self, &determinize(other, budget)?.0], Composition::Difference, budget)
    }
}

fn compose(sides: [&Opa; 2], composition: Composition, budget: &Budget) -> Result<Opa> {
    budget.stage("composing the two automata");
    if composition != Composition::Union {
        // One move can pair all the choices of the two sides, before the search counts any of them.
        let choices = |opa: &Opa| {
            opa.initial.len().max(opa.push.most_choices()).max(opa.shift.most_choices()).max(opa.pop.most_choices())
        };
        budget.allocate(
            choices(sides[0]).saturating_mul(choices(sides[1])).saturating_mul(PAIR_BYTES).min(usize::MAX / 2),
        )?;
    }
    reachable_part(&mut Composed { sides, composition, states: OrderedSet::default() }, &sides[0].matrix, budget)
}

impl<'a> Composed<'a> {
    fn join(&mut self, [left, right]: [&[State]; 2]) -> Vec<State> {
        let left_alone = left.iter().map(|&state| [Some(state), None]);
        let joined: Vec<[Option<State>; 2]> = match self.composition {
            Composition::Union => left_alone.chain(right.iter().map(|&state| [None, Some(state)])).collect(),
            Composition::Difference if right.is_empty() => left_alone.collect(),
            _ => left.iter().flat_map(|&one| right.iter().map(move |&other| [Some(one), Some(other)])).collect(),
        };
        joined.into_iter().map(|pair| State::new(self.states.insert_full(pair).0)).collect()
    }

    fn advance(&mut self, state: State, targets: impl Fn(usize, &'a Opa, State) -> &'a [State]) -> Vec<State> {
        let pair = self.states[state.index()];
        self.join([0, 1].map(|side| pair[side].map_or(&[][..], |from| targets(side, self.sides[side], from))))
    }
}

impl Moves for Composed<'_> {
    fn initial(&mut self) -> Vec<State> {
        self.join(self.sides.map(|opa| &opa.initial[..]))
    }

    fn is_final(&self, state: State) -> bool {
        let pair = self.states[state.index()];
        let [left, right] = [0, 1].map(|side| pair[side].is_some_and(|state| self.sides[side].is_final(state)));
        match self.composition {
            Composition::Union => left || right,
            Composition::Intersection => left && right,
            Composition::Difference => left && !right,
        }
    }

    fn push(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.advance(state, |_, opa, from| opa.push.targets(from, letter))
    }

    fn shift(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.advance(state, |_, opa, from| opa.shift.targets(from, letter))
    }

    fn pop(&mut self, state: State, stacked: State) -> Vec<State> {
        let beneath = self.states[stacked.index()];
        self.advance(state, |side, opa, from| beneath[side].map_or(&[], |stacked| opa.pop.targets(from, stacked)))
    }

    fn name(&self, state: State) -> String {
        format!("q{}", state.index())
    }
}
