use proptest::collection::vec;
use proptest::prelude::*;

use super::dfa::Subsets;
use super::*;
use crate::testing::{self, random};

pub fn fsa() -> impl Strategy<Value = Fsa> {
    let state = || (0..5usize).prop_map(State::new);
    let letter = proptest::option::weighted(0.85, (1..=2usize).prop_map(Terminal::new));
    (vec(state(), 1..3), vec(state(), 0..3), vec((state(), letter, state()), 3..14)).prop_map(
        |(initial, finals, moves)| {
            let mut fsa = Fsa::new(random::alphabet(2));
            (0..5).for_each(|index| _ = fsa.states.intern(&format!("q{index}")));
            fsa.initial.extend(initial);
            fsa.finals.extend(finals);
            moves.into_iter().for_each(|(from, letter, to)| fsa.add(from, letter, to));
            fsa
        },
    )
}

/// A search through the pairs of a state and a position.
pub fn accepts(fsa: &Fsa, word: &[Terminal]) -> bool {
    let mut seen: OrderedSet<(State, usize)> = fsa.initial.iter().map(|&state| (state, 0)).collect();
    let mut done = 0;
    while let Some(&(state, read)) = seen.get_index(done) {
        let moves = fsa.transitions.iter().filter(|transition| transition.from == state);
        let moves = moves.filter(|transition| transition.letter.is_none_or(|letter| word.get(read) == Some(&letter)));
        seen.extend(moves.map(|transition| (transition.to, read + usize::from(transition.letter.is_some()))));
        done += 1;
    }
    fsa.finals.iter().any(|&state| seen.contains(&(state, word.len())))
}

proptest! {
    #![proptest_config(testing::cases(100))]

    #[test]
    fn constructions_keep_the_language(fsa in fsa()) {
        let budget = Budget::default();
        let deterministic = Subsets::of(&fsa, &budget).unwrap().to_fsa(&fsa);
        let (minimal, opa) = (fsa.minimal(&budget).unwrap(), fsa.to_opa(&budget).unwrap());
        prop_assert!(deterministic.is_deterministic() && minimal.is_deterministic());
        let sentences = testing::naive::language(&fsa.to_grammar(), 4);
        for word in testing::words(&fsa.alphabet, 4) {
            let answers = [
                fsa.accepts(&word, &budget).unwrap(),
                accepts(&deterministic, &word),
                accepts(&minimal, &word),
                testing::naive::run_opa(&opa, &word).0,
                sentences.contains(&word),
            ];
            prop_assert_eq!(answers, [accepts(&fsa, &word); 5]);
        }
    }

    #[test]
    fn no_two_states_of_a_minimal_automaton_agree(fsa in fsa()) {
        let budget = Budget::default();
        let dfa = Subsets::of(&fsa, &budget).unwrap().dfa.minimal(&budget).unwrap();
        for (p, q) in dfa.states().flat_map(|p| dfa.states().filter(move |&q| p < q).map(move |q| (p, q))) {
            let mut pairs = OrderedSet::from_iter([(p, q)]);
            let mut done = 0;
            while let Some(&(p, q)) = pairs.get_index(done) {
                pairs.extend(dfa.row(p).iter().copied().zip(dfa.row(q).iter().copied()));
                done += 1;
            }
            prop_assert!(pairs.iter().any(|&(p, q)| dfa.is_final[p] != dfa.is_final[q]));
        }
    }
}
