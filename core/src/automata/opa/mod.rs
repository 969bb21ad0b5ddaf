//! Operator precedence automata.

mod boolean;
pub mod concatenation;
pub mod determinize;
pub mod from_fsa;
pub mod from_grammar;
pub mod labelling;
pub mod reachable;
pub mod run;
mod widen;

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::{Matrix, Relation};
use crate::symbols::{Names, OrderedMap, State, Terminal};

/// The moves of an OPA whose states may be made only as they are needed.
pub trait Moves {
    fn initial(&mut self) -> Vec<State>;
    fn is_final(&self, state: State) -> bool;
    fn push(&mut self, state: State, letter: Terminal) -> Vec<State>;
    fn shift(&mut self, state: State, letter: Terminal) -> Vec<State>;
    fn pop(&mut self, state: State, stacked: State) -> Vec<State>;
    fn name(&self, state: State) -> String;

    /// Pays for what the moves since the last call took beyond their results, which the caller pays for.
    fn settle(&mut self, _budget: &Budget) -> Result<()> {
        Ok(())
    }
}

/// One part of δ, labelled by letters or by what is on the stack.
#[derive(Clone, Debug)]
pub struct Transitions<L, T = State> {
    targets: OrderedMap<(State, L), Vec<T>>,
}

impl<L, T> Default for Transitions<L, T> {
    fn default() -> Self {
        Transitions { targets: OrderedMap::default() }
    }
}

impl<L: Copy + Ord + std::hash::Hash, T: Copy + Ord> Transitions<L, T> {
    pub fn add(&mut self, from: State, label: L, to: T) {
        self.insert(from, label, to);
    }

    /// As [`Transitions::add`], paying for what is new.
    pub fn add_within(&mut self, from: State, label: L, to: T, budget: &Budget) -> Result<()> {
        budget.allocate(self.insert(from, label, to))
    }

    /// Returns about the bytes that it adds.
    fn insert(&mut self, from: State, label: L, to: T) -> usize {
        let targets = self.targets.entry((from, label)).or_default();
        let Err(place) = targets.binary_search(&to) else { return 0 };
        targets.insert(place, to);
        if targets.len() == 1 { 96 } else { 2 * size_of::<T>() }
    }

    pub fn targets(&self, from: State, label: L) -> &[T] {
        self.targets.get(&(from, label)).map_or(&[], Vec::as_slice)
    }

    pub fn iter(&self) -> impl Iterator<Item = (State, L, T)> {
        self.targets.iter().flat_map(|(&(from, label), targets)| targets.iter().map(move |&to| (from, label, to)))
    }

    /// The most targets that one state has for one label.
    pub fn most_choices(&self) -> usize {
        self.targets.values().map(Vec::len).max().unwrap_or(0)
    }

    /// Orders them by state and label, for printing.
    pub fn sort(&mut self) {
        self.targets.sort_unstable_keys();
    }

    pub fn is_function(&self) -> bool {
        self.targets.values().all(|targets| targets.len() == 1)
    }
}

/// (Σ, M, Q, I, F, δ). The matrix is conflict-free.
#[derive(Clone, Debug)]
pub struct Opa {
    pub matrix: Matrix,
    pub states: Names<State>,
    pub initial: Vec<State>,
    /// Sorted.
    pub finals: Vec<State>,
    pub push: Transitions<Terminal>,
    pub shift: Transitions<Terminal>,
    pub pop: Transitions<State>,
}

impl Opa {
    pub fn new(matrix: Matrix) -> Opa {
        Opa {
            matrix,
            states: Names::default(),
            initial: Vec::new(),
            finals: Vec::new(),
            push: Transitions::default(),
            shift: Transitions::default(),
            pop: Transitions::default(),
        }
    }

    pub fn is_final(&self, state: State) -> bool {
        self.finals.binary_search(&state).is_ok()
    }

    /// One state with every move, so that only an empty cell rejects.
    pub fn of_compatible_words(matrix: &Matrix) -> Opa {
        let mut opa = Opa::new(matrix.clone());
        let only = opa.states.intern("q");
        for (a, b) in matrix.pairs() {
            match matrix.relation(a, b) {
                Some(Relation::Yields) => opa.push.add(only, b, only),
                Some(Relation::Equal) if b != Terminal::DELIMITER => opa.shift.add(only, b, only),
                Some(Relation::Takes) => opa.pop.add(only, only, only),
                _ => {}
            }
        }
        Opa { initial: vec![only], finals: vec![only], ..opa }
    }

    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1 && self.push.is_function() && self.shift.is_function() && self.pop.is_function()
    }

    pub fn transition_count(&self) -> usize {
        self.push.iter().count() + self.shift.iter().count() + self.pop.iter().count()
    }
}

impl Moves for &Opa {
    fn initial(&mut self) -> Vec<State> {
        self.initial.clone()
    }

    fn is_final(&self, state: State) -> bool {
        Opa::is_final(self, state)
    }

    fn push(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.push.targets(state, letter).to_vec()
    }

    fn shift(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.shift.targets(state, letter).to_vec()
    }

    fn pop(&mut self, state: State, stacked: State) -> Vec<State> {
        self.pop.targets(state, stacked).to_vec()
    }

    fn name(&self, state: State) -> String {
        self.states.name(state).to_owned()
    }
}
