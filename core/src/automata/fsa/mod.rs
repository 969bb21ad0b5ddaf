//! Finite state automata, with ε-moves.

pub mod dfa;
pub mod linear;
pub mod minimize;
pub mod operations;
pub mod regex;
pub mod run;
#[cfg(test)]
pub mod tests;

use index_vec::{IndexVec, index_vec};

use super::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::precedence::{Matrix, Relation};
use crate::symbols::{Alphabet, Names, Nonterminal, OrderedSet, State, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub from: State,
    /// None for an ε-move.
    pub letter: Option<Terminal>,
    pub to: State,
}

/// What a transition that is made costs in memory, with the copies that trimming and converting it take.
const TRANSITION_BYTES: usize = 96;

/// (Q, Σ, δ, I, F).
#[derive(Clone, Debug, Default)]
pub struct Fsa {
    pub alphabet: Alphabet,
    pub states: Names<State>,
    pub initial: OrderedSet<State>,
    pub finals: OrderedSet<State>,
    pub transitions: OrderedSet<Transition>,
}

impl Fsa {
    pub fn new(alphabet: Alphabet) -> Fsa {
        Fsa { alphabet, ..Fsa::default() }
    }

    pub fn add(&mut self, from: State, letter: Option<Terminal>, to: State) {
        self.transitions.insert(Transition { from, letter, to });
    }

    pub fn has_epsilon_moves(&self) -> bool {
        self.transitions.iter().any(|transition| transition.letter.is_none())
    }

    /// δ may be partial.
    pub fn is_deterministic(&self) -> bool {
        let mut seen = OrderedSet::default();
        self.initial.len() <= 1
            && self
                .transitions
                .iter()
                .all(|&Transition { from, letter, .. }| letter.is_some() && seen.insert((from, letter)))
    }

    pub fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        budget.stage("running the automaton");
        let mut walker = Walker::new(self);
        let mut states = walker.start(budget)?;
        for &letter in word {
            states = walker.step(&states, letter, budget)?;
        }
        Ok(states.iter().any(|state| self.finals.contains(state)))
    }

    /// The same states, each of which takes over the moves of those it reaches by ε-moves.
    pub fn without_epsilon_moves(&self, budget: &Budget) -> Result<Fsa> {
        budget.stage("removing ε-moves");
        let mut walker = Walker::new(self);
        let mut fsa =
            Fsa { states: self.states.clone(), initial: self.initial.clone(), ..Fsa::new(self.alphabet.clone()) };
        // A state that only ε-moves enter is no longer reached, and needs no moves.
        let entered = self.transitions.iter().filter(|transition| transition.letter.is_some());
        let entered: OrderedSet<State> =
            self.initial.iter().copied().chain(entered.map(|transition| transition.to)).collect();
        for from in entered {
            for near in walker.closure(vec![from], budget)? {
                if self.finals.contains(&near) {
                    fsa.finals.insert(from);
                }
                let known = fsa.transitions.len();
                budget.spend(2 * walker.reading[near].len())?;
                for &(letter, to) in &walker.reading[near] {
                    fsa.add(from, Some(letter), to);
                }
                budget.allocate_each(fsa.transitions.len() - known, TRANSITION_BYTES)?;
            }
        }
        Ok(fsa)
    }

    /// Without the states that lie on no accepting run. The initial states stay.
    pub fn trimmed(&self) -> Fsa {
        let reached = self.reachable(&self.initial, |transition| (transition.from, transition.to));
        let is_live = self.reachable(&self.finals, |transition| (transition.to, transition.from));
        let mut fsa = Fsa::new(self.alphabet.clone());
        let is_kept = |state: State| (reached[state] && is_live[state]) || self.initial.contains(&state);
        let new: IndexVec<State, Option<State>> = self
            .states
            .indices()
            .map(|state| is_kept(state).then(|| fsa.states.intern(self.states.name(state))))
            .collect();
        fsa.initial = self.initial.iter().filter_map(|&state| new[state]).collect();
        fsa.finals = self.finals.iter().filter_map(|&state| new[state]).collect();
        for transition in self.transitions.iter().filter(|transition| is_live[transition.to]) {
            if let (Some(from), Some(to)) = (new[transition.from], new[transition.to]) {
                fsa.add(from, transition.letter, to);
            }
        }
        fsa
    }

    fn reachable(&self, sources: &OrderedSet<State>, edge: fn(&Transition) -> (State, State)) -> IndexVec<State, bool> {
        let mut next = index_vec![Vec::new(); self.states.len()];
        self.transitions.iter().map(edge).for_each(|(from, to)| next[from].push(to));
        let mut is_reached = index_vec![false; self.states.len()];
        let mut open: Vec<State> = sources.iter().copied().collect();
        while let Some(state) = open.pop() {
            if !std::mem::replace(&mut is_reached[state], true) {
                open.extend(&next[state]);
            }
        }
        is_reached
    }

    /// A right-linear grammar with a nonterminal for each state.
    pub fn to_grammar(&self) -> Grammar {
        let mut nonterminals = Names::default();
        let of: IndexVec<State, Nonterminal> =
            self.states.indices().map(|state| nonterminals.intern(self.states.name(state))).collect();
        let axiom = if self.initial.len() == 1 { of[self.initial[0]] } else { nonterminals.fresh("S") };
        let starts = self.initial.iter().filter(|&&state| of[state] != axiom);
        let mut rules: Vec<Rule> =
            starts.map(|&state| Rule::new(axiom, vec![Symbol::Nonterminal(of[state])])).collect();
        rules.extend(self.transitions.iter().map(|&Transition { from, letter, to }| {
            Rule::new(of[from], letter.map(Symbol::Terminal).into_iter().chain([Symbol::Nonterminal(of[to])]).collect())
        }));
        rules.extend(self.finals.iter().map(|&state| Rule::new(of[state], Vec::new())));
        rules.sort_by_key(|rule| (rule.lhs != axiom, rule.lhs));
        Grammar { alphabet: self.alphabet.clone(), nonterminals, rules: rules.into(), axiom }
    }

    /// An OPA whose matrix holds only ⋗, so that each letter is pushed and popped at once.
    pub fn to_opa(&self, budget: &Budget) -> Result<Opa> {
        let mut matrix = Matrix::new(self.alphabet.clone()).with_blanket_delimiters();
        for a in self.alphabet.letters() {
            self.alphabet.letters().for_each(|b| matrix.add(a, Relation::Takes, b));
        }
        let fsa = self.without_epsilon_moves(budget)?.trimmed();
        let mut opa = Opa {
            states: fsa.states,
            initial: fsa.initial.into_iter().collect(),
            finals: fsa.finals.into_iter().collect(),
            ..Opa::new(matrix)
        };
        opa.finals.sort_unstable();
        for Transition { from, letter, to } in fsa.transitions {
            if let Some(letter) = letter {
                opa.push.add_within(from, letter, to, budget)?;
            }
            opa.pop.add_within(to, from, to, budget)?;
        }
        Ok(opa)
    }
}

/// Follows all runs at once. Sets of states are sorted, and closed under ε-moves.
pub struct Walker<'a> {
    fsa: &'a Fsa,
    /// Sorted by letter.
    reading: IndexVec<State, Vec<(Terminal, State)>>,
    silent: IndexVec<State, Vec<State>>,
    is_member: IndexVec<State, bool>,
}

impl<'a> Walker<'a> {
    pub fn new(fsa: &'a Fsa) -> Walker<'a> {
        let states = fsa.states.len();
        let (mut reading, mut silent) = (index_vec![Vec::new(); states], index_vec![Vec::new(); states]);
        for &Transition { from, letter, to } in &fsa.transitions {
            match letter {
                Some(letter) => reading[from].push((letter, to)),
                None => silent[from].push(to),
            }
        }
        reading.iter_mut().for_each(|moves| moves.sort_unstable());
        Walker { fsa, reading, silent, is_member: index_vec![false; states] }
    }

    pub fn start(&mut self, budget: &Budget) -> Result<Vec<State>> {
        self.closure(self.fsa.initial.iter().copied().collect(), budget)
    }

    pub fn targets(&self, from: State, letter: Terminal) -> impl Iterator<Item = State> {
        let moves = &self.reading[from];
        let own = moves[moves.partition_point(|&(other, _)| other < letter)..].iter();
        own.take_while(move |&&(other, _)| other == letter).map(|&(_, to)| to)
    }

    pub fn step(&mut self, states: &[State], letter: Terminal, budget: &Budget) -> Result<Vec<State>> {
        budget.spend(states.len() / 2)?;
        let mut targets = Vec::with_capacity(states.len() + 1);
        states.iter().for_each(|&from| targets.extend(self.targets(from, letter)));
        self.closure(targets, budget)
    }

    pub fn closure(&mut self, mut states: Vec<State>, budget: &Budget) -> Result<Vec<State>> {
        let mut work = states.len();
        states.retain(|&state| !std::mem::replace(&mut self.is_member[state], true));
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            work += self.silent[state].len();
            states.extend(self.silent[state].iter().filter(|&&to| !std::mem::replace(&mut self.is_member[to], true)));
            done += 1;
        }
        states.iter().for_each(|&state| self.is_member[state] = false);
        // Sets are kept, and paid for by their length.
        if states.capacity() > 2 * states.len() + 16 {
            states.shrink_to_fit();
        }
        states.sort_unstable();
        budget.spend(1 + work / 2)?;
        Ok(states)
    }
}
