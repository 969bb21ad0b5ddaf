//! A sentence's automaton with its letters listed, as the other subjects take it; and whether the sentence can hold
//! and can fail.

use std::collections::VecDeque;

use super::compiler::Compiler;
use super::symbolic::{Automaton, EMPTY};
use crate::algebra::product::Product;
use crate::algebra::shortest::{Region, shortest_words};
use crate::algebra::{ChainAutomaton, ChainState, Edge, Tables};
use crate::automata::fsa::Fsa;
use crate::automata::fsa::dfa::Dfa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::Matrix;
use crate::symbols::{State, Terminal};

/// Among the words that the logic speaks of, a shortest one of each kind.
pub struct Decision {
    pub satisfying: Region,
    pub violating: Region,
}

impl Compiler {
    fn next(&self, automaton: &Automaton, prefix: State, subtree: State, letter: Terminal) -> State {
        automaton.step_on(prefix, subtree, &self.letters(), letter).state()
    }

    /// The minimal automaton of a formula over an alphabet, without its dead state.
    pub fn to_fsa(&self, budget: &Budget) -> Result<Fsa> {
        let automaton = self.automaton(&self.sentence(budget)?, budget)?;
        let alphabet = self.formula.logic.alphabet().clone();
        budget.stage("listing the moves of the formula's automaton");
        budget.spend(4 * automaton.prefixes() * alphabet.size())?;
        budget.allocate_each(automaton.prefixes(), 64 * alphabet.size())?;
        // The formula does not decide on the empty word, so the start is a copy of the first state.
        let states = std::iter::once(EMPTY).chain((0..automaton.prefixes()).map(State::new));
        let moves = states.clone().flat_map(|state| alphabet.letters().map(move |letter| (state, letter)));
        let table = moves.map(|(state, letter)| self.next(&automaton, state, EMPTY, letter) + 1).collect();
        let is_final = std::iter::once(self.formula.has_empty_word)
            .chain(states.skip(1).map(|state| automaton.is_accepting(state)));
        Ok(Dfa { alphabet, table, is_final: is_final.collect() }.to_fsa().minimal(budget)?.trimmed())
    }

    /// This is where a formula's automaton first meets the matrix.
    pub fn to_chain(&self, matrix: &Matrix, has_empty_word: bool, budget: &Budget) -> Result<ChainAutomaton> {
        let automaton = self.automaton(&self.sentence(budget)?, budget)?;
        budget.stage("restricting the formula's automaton to the matrix");
        let as_prefix = |state: State| ChainState::new(2 + state.index());
        let as_subtree = |state: State| ChainState::new(2 + automaton.prefixes() + state.index());
        let live = |count, dead| (0..count).map(State::new).filter(move |&state| Some(state) != dead);
        let prefixes = live(automaton.prefixes(), automaton.dead_prefix()).map(|state| (state, as_prefix(state)));
        let subtrees = live(automaton.subtrees, automaton.dead_subtree()).map(|state| (state, as_subtree(state)));
        let subtrees: Vec<_> = std::iter::once((EMPTY, ChainState::NONE)).chain(subtrees).collect();

        let mut edges = Vec::new();
        for (own_prefix, prefix) in std::iter::once((EMPTY, ChainState::START)).chain(prefixes) {
            budget.spend(subtrees.len() * matrix.alphabet().size())?;
            for &(own_subtree, inner) in &subtrees {
                let before = edges.len();
                for letter in matrix.alphabet().letters() {
                    let target = self.next(&automaton, own_prefix, own_subtree, letter);
                    if Some(target) != automaton.dead_prefix() {
                        edges.push(Edge { prefix, inner, letter: Some(letter), target: as_prefix(target) });
                    }
                }
                if prefix != ChainState::START {
                    edges.push(Edge {
                        prefix,
                        inner,
                        letter: None,
                        target: as_subtree(automaton.close(own_prefix, own_subtree)),
                    });
                }
                budget.allocate(2 * size_of_val(&edges[before..]))?;
            }
        }
        let accepts = |&&(own, state): &&(State, ChainState)| match self.formula.logic.has_delimiters() {
            true => {
                let opened = self.next(&automaton, EMPTY, EMPTY, Terminal::DELIMITER);
                automaton.is_accepting(automaton.close(self.next(&automaton, opened, own, Terminal::DELIMITER), EMPTY))
            }
            false if state == ChainState::NONE => has_empty_word,
            false => automaton.is_accepting(own),
        };
        let accepting = subtrees.iter().filter(accepts).map(|&(_, state)| state).collect();
        ChainAutomaton::of_tables(
            Tables { states: 2 + automaton.prefixes() + automaton.subtrees, edges, accepting },
            matrix,
            budget,
        )
    }

    pub fn decide(&self, budget: &Budget) -> Result<Decision> {
        let logic = &self.formula.logic;
        let Some(matrix) = logic.matrix() else { return self.decide_on_words(budget) };
        // Where the logic leaves out the empty word, it must be found neither here nor among the other words.
        let chain = self.to_chain(matrix, true, budget)?;
        let mut goals = chain.tables().accepting.clone();
        goals.retain(|&state| logic.has_delimiters() || state != ChainState::NONE);
        let [satisfying] = shortest_words(chain.tables(), &[goals], 1, budget)?;
        let all = ChainAutomaton::of_compatible_words(matrix, budget)?;
        let [_, violating, _] = Product::of(&chain, &all, budget)?.regions(1, budget)?;
        Ok(Decision { satisfying, violating })
    }

    /// A breadth-first search that starts after the first letter.
    fn decide_on_words(&self, budget: &Budget) -> Result<Decision> {
        let automaton = self.automaton(&self.sentence(budget)?, budget)?;
        budget.stage("looking for shortest words");
        let mut entered: Vec<Option<(Option<State>, Terminal)>> = vec![None; automaton.prefixes()];
        let (mut open, mut nearest) = (VecDeque::from([None]), [None; 2]);
        while let Some(from) = open.pop_front().filter(|_| nearest.contains(&None)) {
            budget.spend(self.letters().0.len())?;
            for letter in self.letters().iter() {
                let to = self.next(&automaton, from.unwrap_or(EMPTY), EMPTY, letter);
                if entered[to.index()].is_none() {
                    entered[to.index()] = Some((from, letter));
                    nearest[usize::from(automaton.is_accepting(to))].get_or_insert(to);
                    open.push_back(Some(to));
                }
            }
        }
        let word = |end: State| {
            let backwards = std::iter::successors(entered[end.index()], |&(from, _)| entered[from?.index()]);
            let mut word: Vec<Terminal> = backwards.map(|(_, letter)| letter).collect();
            word.reverse();
            word
        };
        let [violating, satisfying] = nearest.map(|end| Region::from(Vec::from_iter(end.map(word))));
        Ok(Decision { satisfying, violating })
    }
}
