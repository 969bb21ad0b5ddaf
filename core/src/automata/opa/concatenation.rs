//! Concatenation and Kleene star, by a nondeterministic OPA that guesses where each factor ends.
//!
//! The tree of xy is not made of the trees of x and y, but the moves differ only at the seam. Until its last letter x
//! is read as if alone. The handles that it leaves open become *stale*: alone, it would now close them all. So a handle
//! that is guessed to stay open carries the states from which that would accept, and is never needed again. In turn y
//! is read as if alone whenever a letter of its own is on top. When none is, it would push its next letter; the OPA
//! instead may pop stale handles, which changes nothing, and may shift the letter onto one, which counts as that push.
//!
//! The factors are over one total matrix, to which they have been [widened](Opa::widened). Cycles of ≐ need no care.

use rustc_hash::FxHashMap;

use super::{Moves, Opa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedSet, State, Terminal};

index_vec::define_index_type! { struct GoalsId = u32; }

/// What the current factor has on top of the stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Top {
    Nothing,
    /// A handle that the factor will close itself; with the state of its push, if the stack does not tell it.
    Closing(Option<State>),
    /// A handle that stays open until the factor ends, which it may do in one of these states.
    Open(GoalsId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    factor: usize,
    /// None before the factor's first letter.
    state: Option<State>,
    top: Top,
}

pub struct Seams<'a> {
    factors: Vec<&'a Opa>,
    /// Whether the last factor may be followed by itself.
    repeats: bool,
    places: OrderedSet<Place>,
    /// Each is sorted.
    goals: OrderedSet<Vec<State>>,
    /// By factor and stacked state, each pop's state before and after.
    pops: FxHashMap<(usize, State), Vec<(State, State)>>,
    /// What the search for goals has taken, and the budget has not yet been told.
    unpaid_steps: usize,
    unpaid_bytes: usize,
}

impl<'a> Seams<'a> {
    pub fn concatenation(left: &'a Opa, right: &'a Opa) -> Seams<'a> {
        Seams::new(vec![left, right], false)
    }

    pub fn star(only: &'a Opa) -> Seams<'a> {
        Seams::new(vec![only], true)
    }

    fn new(factors: Vec<&'a Opa>, repeats: bool) -> Seams<'a> {
        let mut pops: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (factor, opa) in factors.iter().enumerate() {
            opa.pop.iter().for_each(|(from, stacked, to)| pops.entry((factor, stacked)).or_default().push((from, to)));
        }
        Seams {
            factors,
            repeats,
            places: OrderedSet::default(),
            goals: OrderedSet::default(),
            pops,
            unpaid_steps: 0,
            unpaid_bytes: 0,
        }
    }

    fn number(&mut self, place: Place) -> State {
        State::new(self.places.insert_full(place).0)
    }

    fn beginning(&mut self, factor: usize) -> State {
        self.number(Place { factor, state: None, top: Top::Nothing })
    }

    fn follower(&self, factor: usize) -> Option<usize> {
        if factor + 1 < self.factors.len() { Some(factor + 1) } else { self.repeats.then_some(factor) }
    }

    fn has_empty_word(&self, factor: usize) -> bool {
        self.factors[factor].initial.iter().any(|&state| self.factors[factor].is_final(state))
    }

    /// A handle pushed from `stacked` that stays open, if the factor could end inside it.
    fn open_handle(&mut self, place: Place, stacked: State) -> Option<Top> {
        self.follower(place.factor)?;
        let outer = match place.top {
            Top::Nothing => &self.factors[place.factor].finals,
            Top::Open(goals) => &self.goals[goals.index()],
            Top::Closing(_) => return None,
        };
        let pops = self.pops.get(&(place.factor, stacked))?.iter();
        self.unpaid_steps += pops.len() / 2;
        let mut goals: Vec<State> = pops.filter(|(_, to)| outer.binary_search(to).is_ok()).map(|pop| pop.0).collect();
        goals.sort_unstable();
        goals.dedup();
        if goals.is_empty() {
            return None;
        }
        let bytes = 64 + goals.capacity() * size_of::<State>();
        let (index, is_new) = self.goals.insert_full(goals);
        if is_new {
            self.unpaid_bytes += bytes;
        }
        Some(Top::Open(GoalsId::new(index)))
    }

    /// The factor's own push, whether the OPA pushes or shifts.
    fn begin_handle(&mut self, place: Place, letter: Terminal, is_pushed: bool) -> Vec<State> {
        let (opa, mut states) = (self.factors[place.factor], Vec::new());
        for &from in if place.state.is_some() { place.state.as_slice() } else { &opa.initial } {
            self.unpaid_steps += usize::from(place.state.is_none());
            let targets = opa.push.targets(from, letter);
            if !targets.is_empty() {
                let closing = Top::Closing((!is_pushed || place.state.is_none()).then_some(from));
                for top in std::iter::once(closing).chain(self.open_handle(place, from)) {
                    self.arrive(place.factor, targets, top, &mut states);
                }
            }
        }
        states
    }

    /// After a letter the factor goes on, or ends if it can.
    fn arrive(&mut self, factor: usize, targets: &[State], top: Top, states: &mut Vec<State>) {
        states.extend(targets.iter().map(|&state| self.number(Place { factor, state: Some(state), top })));
        let Top::Open(goals) = top else { return };
        if targets.iter().any(|state| self.goals[goals.index()].binary_search(state).is_ok()) {
            states.extend(self.follower(factor).map(|next| self.beginning(next)));
        }
    }
}

impl Moves for Seams<'_> {
    fn initial(&mut self) -> Vec<State> {
        let after_empty_word = (!self.repeats && self.has_empty_word(0)).then_some(1);
        std::iter::once(0).chain(after_empty_word).map(|factor| self.beginning(factor)).collect()
    }

    fn is_final(&self, state: State) -> bool {
        let Place { factor, state, top } = self.places[state.index()];
        // Where factors repeat, the last one ends like any other.
        let is_complete = match state {
            None => self.repeats || self.has_empty_word(factor),
            Some(state) => !self.repeats && self.factors[factor].is_final(state),
        };
        factor + 1 == self.factors.len() && top == Top::Nothing && is_complete
    }

    fn push(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.begin_handle(self.places[state.index()], letter, true)
    }

    fn shift(&mut self, state: State, letter: Terminal) -> Vec<State> {
        let place = self.places[state.index()];
        let Some(from) = place.state.filter(|_| place.top != Top::Nothing) else {
            return self.begin_handle(place, letter, false);
        };
        let mut states = Vec::new();
        self.arrive(place.factor, self.factors[place.factor].shift.targets(from, letter), place.top, &mut states);
        states
    }

    fn pop(&mut self, state: State, stacked: State) -> Vec<State> {
        let place = self.places[state.index()];
        let beneath = match place.top {
            Top::Nothing => return vec![state],
            Top::Open(_) => return Vec::new(),
            Top::Closing(None) => self.places[stacked.index()],
            Top::Closing(pushed_from) => Place { state: pushed_from, top: Top::Nothing, ..place },
        };
        let opa = self.factors[place.factor];
        let targets = place.state.zip(beneath.state).map_or(&[][..], |(from, stacked)| opa.pop.targets(from, stacked));
        targets.iter().map(|&state| self.number(Place { state: Some(state), ..beneath })).collect()
    }

    fn settle(&mut self, budget: &Budget) -> Result<()> {
        budget.spend(std::mem::take(&mut self.unpaid_steps))?;
        budget.allocate(std::mem::take(&mut self.unpaid_bytes))
    }

    fn name(&self, state: State) -> String {
        format!("q{}", state.index())
    }
}
