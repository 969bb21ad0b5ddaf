//! Deterministic, total automata as tables, and the subset construction that makes them: up to 2ⁿ states.

use index_vec::IndexVec;

use super::{Fsa, TRANSITION_BYTES, Walker};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Alphabet, OrderedSet, State, Terminal};

/// Past this length the names of subsets give way to numbers.
const MAX_NAME_BYTES: usize = 60;

/// State 0 is initial, and every state has a move on every letter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// A row for each state, with a column for each letter.
    pub table: Vec<State>,
    pub is_final: IndexVec<State, bool>,
}

impl Dfa {
    pub const INITIAL: State = State::from_raw_unchecked(0);

    pub fn states(&self) -> impl Iterator<Item = State> + Clone + use<> {
        (0..self.is_final.len()).map(State::new)
    }

    pub fn row(&self, state: State) -> &[State] {
        let letters = self.alphabet.size() - 1;
        &self.table[state.index() * letters..][..letters]
    }

    pub fn next(&self, state: State, letter: Terminal) -> State {
        self.row(state)[letter.index() - 1]
    }

    /// With the states `q0`, `q1`, ….
    pub fn to_fsa(&self) -> Fsa {
        self.to_fsa_named(|state| format!("q{}", state.index()))
    }

    pub fn to_fsa_named(&self, name: impl Fn(State) -> String) -> Fsa {
        let mut fsa = Fsa::new(self.alphabet.clone());
        for state in self.states() {
            fsa.states.fresh(&name(state));
            self.alphabet.letters().for_each(|letter| fsa.add(state, Some(letter), self.next(state, letter)));
        }
        fsa.initial.insert(Dfa::INITIAL);
        fsa.finals.extend(self.states().filter(|&state| self.is_final[state]));
        fsa
    }
}

/// The reachable part of the subset construction, in breadth-first order. The empty set is a state like any other.
pub struct Subsets {
    pub dfa: Dfa,
    pub sets: OrderedSet<Vec<State>>,
}

impl Subsets {
    pub fn of(fsa: &Fsa, budget: &Budget) -> Result<Subsets> {
        budget.stage("building the subset automaton");
        let mut walker = Walker::new(fsa);
        let mut is_final = vec![false; fsa.states.len()];
        fsa.finals.iter().for_each(|state| is_final[state.index()] = true);
        let mut dfa = Dfa { alphabet: fsa.alphabet.clone(), table: Vec::new(), is_final: IndexVec::new() };
        let mut sets = OrderedSet::default();
        sets.insert(walker.start(budget)?);
        while dfa.is_final.len() < sets.len() {
            let current = dfa.is_final.len();
            budget.allocate(64 + 8 * fsa.alphabet.size())?;
            for letter in fsa.alphabet.letters() {
                let next = walker.step(&sets[current], letter, budget)?;
                let (index, is_new) = sets.insert_full(next);
                if is_new {
                    budget.allocate(8 * sets[index].len())?;
                }
                dfa.table.push(State::new(index));
            }
            dfa.is_final.push(sets[current].iter().any(|state| is_final[state.index()]));
            budget.states(sets.len())?;
        }
        Ok(Subsets { dfa, sets })
    }

    /// `{q0,q1}`, or `∅`. Members past what any label shows are left out.
    pub fn name(&self, source: &Fsa, state: State) -> String {
        let names: Vec<&str> =
            self.sets[state.index()].iter().take(MAX_NAME_BYTES).map(|&member| source.states.name(member)).collect();
        if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(",")) }
    }

    /// States are named after their subsets where those are short.
    pub fn to_total_fsa(&self, source: &Fsa, budget: &Budget) -> Result<Fsa> {
        budget.allocate_each(self.dfa.table.len(), TRANSITION_BYTES)?;
        let length = |set: &Vec<State>| set.iter().map(|&member| source.states.name(member).len() + 1).sum::<usize>();
        Ok(match self.sets.iter().all(|set| length(set) < MAX_NAME_BYTES) {
            true => self.dfa.to_fsa_named(|state| self.name(source, state)),
            false => self.dfa.to_fsa(),
        })
    }
}
