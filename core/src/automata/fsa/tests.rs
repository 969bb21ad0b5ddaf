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
        let deterministic = fsa.determinized(&budget).unwrap();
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

fn sentences(fsa: &Fsa, alphabet: &Alphabet) -> Vec<bool> {
    let fsa = fsa.over(alphabet);
    testing::words(alphabet, 4).iter().map(|word| accepts(&fsa, word)).collect()
}

proptest! {
    #![proptest_config(testing::cases(60))]

    #[test]
    fn operations_agree_with_their_definitions(left in fsa(), right in fsa()) {
        let (budget, alphabet) = (Budget::default(), random::alphabet(3));
        // The right one reads b and c.
        let right = Fsa { alphabet: ["b", "c"].into_iter().collect(), ..right };
        let (one, other) = (left.over(&alphabet), right.over(&alphabet));
        let words = testing::words(&alphabet, 4);
        let expect = |holds: &dyn Fn(&[Terminal]) -> bool| words.iter().map(|word| holds(word)).collect::<Vec<_>>();
        fn is_in_star(fsa: &Fsa, word: &[Terminal]) -> bool {
            word.is_empty() || (1..=word.len()).any(|cut| accepts(fsa, &word[..cut]) && is_in_star(fsa, &word[cut..]))
        }
        let results = [
            (left.union(&right), expect(&|word| accepts(&one, word) || accepts(&other, word))),
            (left.intersection(&right, &budget).unwrap(), expect(&|word| accepts(&one, word) && accepts(&other, word))),
            (left.difference(&right, &budget).unwrap(), expect(&|word| accepts(&one, word) && !accepts(&other, word))),
            (one.complement(&budget).unwrap(), expect(&|word| !accepts(&one, word))),
            (left.concatenation(&right), expect(&|word| (0..=word.len()).any(|cut| accepts(&one, &word[..cut]) && accepts(&other, &word[cut..])))),
            (left.star(), expect(&|word| is_in_star(&one, word))),
            (left.reversal(), expect(&|word| accepts(&one, &word.iter().rev().copied().collect::<Vec<_>>()))),
        ];
        for (index, (result, expected)) in results.into_iter().enumerate() {
            prop_assert_eq!(sentences(&result, &alphabet), expected, "operation {}", index);
        }
        let regions = left.regions(&right, 3, &budget).unwrap().words;
        for (found, region) in regions.iter().zip([(true, false), (false, true), (true, true)]) {
            let members = words.iter().filter(|word| (accepts(&one, word), accepts(&other, word)) == region);
            prop_assert_eq!(found.iter().filter(|word| word.len() <= 4).collect::<Vec<_>>(), members.take(3).collect::<Vec<_>>());
        }
    }

    #[test]
    fn the_accepting_run_is_a_run_and_its_loop_can_be_pumped(fsa in fsa(), word in vec((1..=2usize).prop_map(Terminal::new), 0..8)) {
        let runs = run::Runs::of(&fsa, &word, &Budget::default()).unwrap();
        prop_assert_eq!(runs.accepting().is_some(), accepts(&fsa, &word));
        for (pair, &letter) in runs.path.windows(2).zip(&word) {
            let [initial, finals] = [pair[0], pair[1]].map(|state| OrderedSet::from_iter([state]));
            let between = Fsa { initial, finals, ..fsa.clone() };
            prop_assert!(accepts(&between, &[letter]));
        }
        prop_assert!(runs.accepting().is_none() || word.len() < 5 || runs.first_loop().is_some());
        for (found, repeats) in runs.first_loop().iter().flat_map(|found| [(found, 0), (found, 3)]) {
            prop_assert!(accepts(&fsa, &[&word[..found.start], &word[found.clone()].repeat(repeats), &word[found.end..]].concat()));
        }
    }
}
