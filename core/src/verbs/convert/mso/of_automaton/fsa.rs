//! The sentence of a finite automaton.

use super::{Choices, Sentence, Suffixes, any, disjoint, in_any};
use crate::automata::fsa::Fsa;
use crate::diagnostics::Result;
use crate::logic::formula::Logic;
use crate::notation::formula::letter_name;
use crate::symbols::OrderedSet;

/// The automaton has no ε-moves.
pub fn of_fsa(fsa: &Fsa) -> Result<String> {
    let suffixes = Suffixes::of("State", fsa.states.indices().map(|state| fsa.states.name(state)));
    let sets = suffixes.names("X");
    let comment = format!("X_q holds the positions that the automaton starts to read in state q.\n{}", suffixes.key);
    let has_empty_word = fsa.initial.iter().any(|state| fsa.finals.contains(state));
    let mut sentence = Sentence::new(&Logic::Words(fsa.alphabet.clone()), has_empty_word, &comment, &sets)?;

    let (mut moves, mut endings) = (vec![Choices::default(); sets.len()], OrderedSet::default());
    for transition in &fsa.transitions {
        let Some(letter) = transition.letter.map(|letter| letter_name(&fsa.alphabet, letter)) else { continue };
        let (from, to) = (transition.from.index(), transition.to.index());
        moves[from].add(format!("{letter}(x)"), format!("y in {}", sets[to]));
        if fsa.finals.contains(&transition.to) {
            endings.insert(format!("last in {} & {letter}(last)", sets[from]));
        }
    }
    let moves = sets.iter().zip(&moves).flat_map(|(set, moves)| {
        moves.clauses(&format!("forall x, y: succ(x, y) & x in {set}"), fsa.alphabet.size() - 1)
    });

    let states = [vec![format!("forall x: {}", in_any("x", &sets))], disjoint(&sets)].concat();
    sentence.clause("states", "Each position has exactly one state.", &states);
    let start = any(fsa.initial.iter().map(|state| format!("first in {}", sets[state.index()])));
    sentence.clause("start", "The run starts in an initial state.", &[start]);
    sentence.clause("moves", "It follows the transitions, and makes no other move.", &Vec::from_iter(moves));
    sentence.clause("end", "The last letter leads to a final state.", &[any(endings)]);
    sentence.finish()
}
