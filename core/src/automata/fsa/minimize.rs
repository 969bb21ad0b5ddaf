//! Minimization by Hopcroft's partition refinement: O(|Σ| n log n).
//!
//! Two states stay in one class until a letter takes them into different classes. When a class splits, only its
//! smaller half has to be looked at again.

use index_vec::IndexVec;

use super::dfa::{Dfa, Subsets};
use super::{Fsa, TRANSITION_BYTES};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedSet, State};

/// The members of each class are adjacent in `states`, with the marked ones first.
struct Partition {
    states: Vec<State>,
    place: IndexVec<State, usize>,
    class: IndexVec<State, usize>,
    classes: Vec<Class>,
    touched: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Class {
    start: usize,
    first_unmarked: usize,
    end: usize,
}

impl Partition {
    fn whole(size: usize) -> Partition {
        Partition {
            states: (0..size).map(State::new).collect(),
            place: (0..size).collect(),
            class: vec![0; size].into(),
            classes: vec![Class { start: 0, first_unmarked: 0, end: size }],
            touched: Vec::new(),
        }
    }

    /// At most once for a state between two splits.
    fn mark(&mut self, state: State) {
        let class = &mut self.classes[self.class[state]];
        if class.first_unmarked == class.start {
            self.touched.push(self.class[state]);
        }
        let other = self.states[class.first_unmarked];
        self.states.swap(self.place[state], class.first_unmarked);
        self.place.swap(state, other);
        class.first_unmarked += 1;
    }

    /// Parts the marked from the unmarked states of each class. The smaller part becomes a new class.
    fn split(&mut self) {
        while let Some(index) = self.touched.pop() {
            let Class { start, first_unmarked: middle, end } = self.classes[index];
            let (mut small, mut large) = (start..middle, middle..end);
            if small.len() > large.len() {
                std::mem::swap(&mut small, &mut large);
            }
            self.classes[index] = Class { start: large.start, first_unmarked: large.start, end: large.end };
            if !small.is_empty() {
                self.states[small.clone()].iter().for_each(|&state| self.class[state] = self.classes.len());
                self.classes.push(Class { start: small.start, first_unmarked: small.start, end: small.end });
            }
        }
    }
}

impl Dfa {
    /// States are numbered breadth first, so equal languages over one alphabet give equal tables.
    pub fn minimal(&self, budget: &Budget) -> Result<Dfa> {
        budget.stage("minimizing the automaton");
        let Partition { states, class, classes, .. } = budget.temporarily(|| self.equivalence(budget))?;
        let mut minimal = Dfa { alphabet: self.alphabet.clone(), table: Vec::new(), is_final: IndexVec::new() };
        let mut order = OrderedSet::from_iter([class[Dfa::INITIAL]]);
        while let Some(&current) = order.get_index(minimal.is_final.len()) {
            let member = states[classes[current].start];
            minimal.table.extend(self.row(member).iter().map(|&to| State::new(order.insert_full(class[to]).0)));
            minimal.is_final.push(self.is_final[member]);
        }
        Ok(minimal)
    }

    /// In a minimal automaton, the state from which nothing is accepted.
    pub fn dead_state(&self) -> Option<State> {
        self.states().find(|&state| !self.is_final[state] && self.row(state).iter().all(|&to| to == state))
    }

    /// A minimal automaton without its dead state, unless that is its only one.
    pub fn to_partial_fsa(&self) -> Fsa {
        let dead = self.dead_state().filter(|&dead| dead != Dfa::INITIAL);
        let number = |state: State| state.index() - usize::from(dead.is_some_and(|dead| dead < state));
        self.to_fsa_named(|state| if Some(state) == dead { "∅".to_owned() } else { format!("q{}", number(state)) })
            .trimmed()
    }

    fn equivalence(&self, budget: &Budget) -> Result<Partition> {
        let (size, letters) = (self.is_final.len(), self.alphabet.size() - 1);
        budget.allocate(8 * self.table.len() + 48 * size)?;
        // The cells of the table that hold the same target in the same column, as linked lists.
        const END: u32 = u32::MAX;
        let (mut first, mut following) = (vec![END; self.table.len()], vec![END; self.table.len()]);
        for (cell, to) in self.table.iter().enumerate() {
            following[cell] = std::mem::replace(&mut first[to.index() * letters + cell % letters], cell as u32);
        }
        let mut partition = Partition::whole(size);
        self.states().filter(|&state| self.is_final[state]).for_each(|state| partition.mark(state));
        partition.split();
        let mut splitter = 1;
        while let Some(&Class { start, end, .. }) = partition.classes.get(splitter) {
            let members = partition.states[start..end].to_vec();
            budget.spend(members.len() * letters)?;
            for column in 0..letters {
                for member in &members {
                    let mut cell = first[member.index() * letters + column];
                    while cell != END {
                        partition.mark(State::new(cell as usize / letters));
                        cell = following[cell as usize];
                    }
                }
                partition.split();
            }
            splitter += 1;
        }
        Ok(partition)
    }
}

impl Fsa {
    /// The subset automaton. As in the paper, the empty set is left out.
    pub fn determinized(&self, budget: &Budget) -> Result<Fsa> {
        let fsa = self.trimmed();
        Ok(Subsets::of(&fsa, budget)?.to_total_fsa(&fsa, budget)?.trimmed())
    }

    /// The minimal deterministic automaton, without the state from which nothing is accepted.
    pub fn minimal(&self, budget: &Budget) -> Result<Fsa> {
        let dfa = Subsets::of(self, budget)?.dfa.minimal(budget)?;
        budget.allocate_each(dfa.table.len(), TRANSITION_BYTES)?;
        Ok(dfa.to_partial_fsa())
    }
}
