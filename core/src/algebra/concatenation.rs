//! Concatenation and Kleene star, by a nondeterministic OPA that guesses where each factor ends.
//!
//! The tree of xy is not made of the trees of x and y, but the moves differ only at the seam. Until its last letter x
//! is read as if alone. The handles that it leaves open become *stale*: alone, it would now close them all, so the OPA
//! carries along which subtrees would then lead to acceptance, and never needs them again. In turn y is read as if
//! alone whenever a letter of its own is on top. When none is, it would push its next letter; the OPA instead may pop
//! stale handles, which changes nothing, and may shift the letter onto one, which it counts as that push.
//!
//! Any total matrix that includes those of the factors will do, since each factor's automaton accepts only its own
//! trees. Cycles of ≐ need no care.

use rustc_hash::FxHashMap;

use super::{ChainAutomaton, ChainState};
use crate::automata::opa::Moves;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::Matrix;
use crate::symbols::{OrderedSet, State, Terminal};

index_vec::define_index_type! { pub struct GoalsId = u32; }

/// Sets of the subtrees with which a word may end inside its open handles, and still be accepted.
pub struct Goals<'a> {
    automaton: &'a ChainAutomaton,
    /// Each is sorted.
    sets: OrderedSet<Vec<ChainState>>,
    inside: FxHashMap<(GoalsId, ChainState), GoalsId>,
}

impl<'a> Goals<'a> {
    /// With no handle open.
    pub const OUTERMOST: GoalsId = GoalsId::from_raw_unchecked(0);

    pub fn new(automaton: &'a ChainAutomaton) -> Goals<'a> {
        let sets = OrderedSet::from_iter([automaton.tables.accepting.clone()]);
        Goals { automaton, sets, inside: FxHashMap::default() }
    }

    pub fn contain(&self, goals: GoalsId, subtree: ChainState) -> bool {
        self.sets[goals.index()].binary_search(&subtree).is_ok()
    }

    /// The goals after `prefix`, whose handle has the goals `outer`.
    pub fn inside(&mut self, outer: GoalsId, prefix: ChainState) -> GoalsId {
        if let Some(&known) = self.inside.get(&(outer, prefix)) {
            return known;
        }
        let closing = self.automaton.edges_from(prefix).iter().filter(|edge| edge.letter.is_none());
        let set = closing.filter(|edge| self.contain(outer, edge.target)).map(|edge| edge.inner).collect();
        *self.inside.entry((outer, prefix)).or_insert(GoalsId::new(self.sets.insert_full(set).0))
    }
}

/// The current factor's own view of the run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    factor: usize,
    /// START while none of its handles is open.
    prefix: ChainState,
    pending: ChainState,
    /// Whether the open handle is the factor's only one, so that the state stacked with it may be stale.
    is_outermost: bool,
    /// Those of the open handle. Not kept for a factor that nothing follows.
    goals: Option<GoalsId>,
}

struct Seams<'a> {
    factors: Vec<Goals<'a>>,
    /// Whether the last factor may be followed by itself.
    repeats: bool,
    places: OrderedSet<Place>,
}

impl ChainAutomaton {
    /// Both are over the same total matrix.
    pub fn concatenation(&self, other: &ChainAutomaton, budget: &Budget) -> Result<ChainAutomaton> {
        let factors = vec![Goals::new(self), Goals::new(other)];
        ChainAutomaton::of_opa(
            &mut Seams { factors, repeats: false, places: OrderedSet::default() },
            &self.matrix,
            budget,
        )
    }

    /// The matrix is total.
    pub fn star(&self, budget: &Budget) -> Result<ChainAutomaton> {
        let mut seams = Seams { factors: vec![Goals::new(self)], repeats: true, places: OrderedSet::default() };
        ChainAutomaton::of_opa(&mut seams, &self.matrix, budget)
    }

    /// The same language over `wanted`, with any other cells that its words use.
    pub fn over_at_least(&self, wanted: &Matrix, budget: &Budget) -> Result<ChainAutomaton> {
        Ok(self.over(&wanted.merged(&self.used_cells(budget)?)))
    }
}

impl Seams<'_> {
    fn state(&mut self, place: Place) -> State {
        State::new(self.places.insert_full(place).0)
    }

    fn follower(&self, factor: usize) -> Option<usize> {
        if factor + 1 < self.factors.len() { Some(factor + 1) } else { self.repeats.then_some(factor) }
    }

    fn between_handles(&mut self, factor: usize, pending: ChainState) -> State {
        let goals = self.follower(factor).map(|_| Goals::OUTERMOST);
        self.state(Place { factor, prefix: ChainState::START, pending, is_outermost: true, goals })
    }

    /// Reads a letter into the handle of `place`, and may then begin the next factor.
    fn read(&mut self, place: Place, letter: Terminal) -> Vec<State> {
        let factor = &self.factors[place.factor];
        let Some(prefix) = factor.automaton.step(place.prefix, place.pending, letter) else { return Vec::new() };
        let closed = factor.automaton.close(prefix, ChainState::NONE);
        let can_end = place.goals.zip(closed).is_some_and(|(goals, subtree)| factor.contain(goals, subtree));
        let mut states = vec![self.state(Place { prefix, pending: ChainState::NONE, ..place })];
        states.extend(
            self.follower(place.factor).filter(|_| can_end).map(|next| self.between_handles(next, ChainState::NONE)),
        );
        states
    }
}

impl Moves for Seams<'_> {
    fn initial(&mut self) -> Vec<State> {
        let skipped = self.follower(0).filter(|_| self.factors[0].automaton.is_accepting(ChainState::NONE));
        std::iter::once(0).chain(skipped).map(|factor| self.between_handles(factor, ChainState::NONE)).collect()
    }

    fn is_final(&self, state: State) -> bool {
        let Place { factor, prefix, pending, .. } = self.places[state.index()];
        // Where factors repeat, the last one ends like any other.
        let is_complete = if self.repeats {
            pending == ChainState::NONE
        } else {
            self.factors[factor].automaton.is_accepting(pending)
        };
        factor + 1 == self.factors.len() && prefix == ChainState::START && is_complete
    }

    fn push(&mut self, state: State, letter: Terminal) -> Vec<State> {
        let mut place = self.places[state.index()];
        if place.prefix != ChainState::START {
            let goals = place.goals.map(|outer| self.factors[place.factor].inside(outer, place.prefix));
            place = Place { prefix: ChainState::START, is_outermost: false, goals, ..place };
        }
        self.read(place, letter)
    }

    fn shift(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.read(self.places[state.index()], letter)
    }

    fn pop(&mut self, state: State, stacked: State) -> Vec<State> {
        let place = self.places[state.index()];
        if place.prefix == ChainState::START {
            return vec![state];
        }
        let closed = self.factors[place.factor].automaton.close(place.prefix, place.pending);
        Vec::from_iter(closed.map(|pending| match place.is_outermost {
            true => self.between_handles(place.factor, pending),
            false => self.state(Place { pending, ..self.places[stacked.index()] }),
        }))
    }

    fn name(&self, state: State) -> String {
        state.index().to_string()
    }
}
