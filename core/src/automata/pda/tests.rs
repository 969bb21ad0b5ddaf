use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::automata::fsa;
use crate::notation;
use crate::testing::{self, naive, random};

const NAIVE_HEIGHT: usize = 7;

pub fn pda() -> impl Strategy<Value = Pda> {
    let state = || (0..3usize).prop_map(State::new);
    let symbols = |lengths: Vec<usize>| {
        proptest::sample::select(lengths).prop_flat_map(|length| vec((0..2usize).prop_map(StackSymbol::new), length))
    };
    let letter = proptest::option::weighted(0.7, (1..=2usize).prop_map(Terminal::new));
    let one = (state(), letter, symbols(vec![0, 1, 1, 1, 1, 1, 1, 2]), state(), symbols(vec![0, 0, 0, 1, 1, 2, 2, 3]));
    (vec(state(), 1..3), state(), any::<bool>(), vec(one, 4..13)).prop_map(|(initial, end, is_by_state, moves)| {
        let mut pda = Pda::new(
            random::alphabet(2),
            "Z",
            if is_by_state { Acceptance::FinalState } else { Acceptance::EmptyStack },
        );
        pda.stack_symbols.intern("A");
        ["p", "q", "r"].into_iter().for_each(|name| _ = pda.states.intern(name));
        pda.initial.extend(initial);
        pda.finals.insert(end);
        pda.moves.extend(moves.into_iter().map(|(from, letter, popped, to, pushed)| Move {
            from,
            letter,
            popped,
            to,
            pushed,
            output: Vec::new(),
        }));
        pda.remove_repeated_moves();
        pda
    })
}

type Configuration = (State, usize, Vec<StackSymbol>);

fn apply(made: &Move, (state, read, stack): &Configuration, word: &[Terminal]) -> Option<Configuration> {
    let rest = stack.strip_prefix(&made.popped[..]).filter(|_| made.from == *state)?;
    let fits = made.letter.is_none_or(|letter| word.get(*read) == Some(&letter));
    fits.then(|| (made.to, read + usize::from(made.letter.is_some()), [&made.pushed, rest].concat()))
}

fn is_accepting(pda: &Pda, (state, read, stack): &Configuration, word: &[Terminal]) -> bool {
    *read == word.len()
        && if pda.acceptance == Acceptance::FinalState { pda.finals.contains(state) } else { stack.is_empty() }
}

/// Misses the runs that need a higher stack.
fn configurations(pda: &Pda, word: &[Terminal]) -> OrderedSet<Configuration> {
    let mut seen: OrderedSet<Configuration> = pda.initial.iter().map(|&state| (state, 0, vec![pda.bottom])).collect();
    let mut done = 0;
    while let Some(now) = seen.get_index(done).cloned() {
        seen.extend(
            pda.moves.iter().filter_map(|made| apply(made, &now, word)).filter(|next| next.2.len() <= NAIVE_HEIGHT),
        );
        done += 1;
    }
    seen
}

fn read(text: &str) -> Pda {
    notation::pda::read(text).unwrap().0
}

proptest! {
    #![proptest_config(testing::cases(60))]

    /// Every yes comes with a run that is replayed, and every yes of the naive search is found.
    #[test]
    fn membership_finds_a_run_exactly_when_there_is_one(pda in pda()) {
        for word in testing::words(&pda.alphabet, 3) {
            let computation = pda.run(&word, &Budget::default()).unwrap();
            let start = (computation.configurations[0].state, 0, vec![pda.bottom]);
            prop_assert!(pda.initial.contains(&start.0));
            let end = computation.moves.iter().try_fold(start, |now, &id| apply(&pda.moves[id], &now, &word)).unwrap();
            prop_assert_eq!(&computation.stack(computation.moves.len()).collect::<Vec<_>>(), &end.2);
            prop_assert_eq!(computation.is_accepting, is_accepting(&pda, &end, &word));
            let naive = configurations(&pda, &word);
            prop_assert!(computation.is_accepting || !naive.iter().any(|now| is_accepting(&pda, now, &word)));
            prop_assert!(naive.iter().all(|now| now.1 <= end.1));
        }
    }

    #[test]
    fn the_grammar_and_the_normalized_form_keep_the_language(pda in pda()) {
        let budget = Budget::default();
        let (grammar, normalized) = (pda.to_grammar(&budget).unwrap(), pda.normalized(&budget).unwrap());
        prop_assert!(grammar.rules.is_empty() || !grammar.useful().contains(&false));
        prop_assert!(normalized.moves.iter().all(Move::is_elementary));
        let from = |is_silent: bool| normalized.moves.iter().filter(|made| made.letter.is_none() == is_silent).map(|made| made.from).collect::<BTreeSet<_>>();
        prop_assert!(from(true).is_disjoint(&from(false)));
        for word in testing::words(&pda.alphabet, 3) {
            let run = normalized.run(&word, &budget).unwrap();
            prop_assert_eq!(run.configurations.last().unwrap().read, word.len());
            let derives = crate::grammar::parsing::earley::recognise(&grammar, &word, &budget).unwrap().accepts(&word);
            prop_assert_eq!([derives, run.is_accepting], [pda.accepts(&word, &budget).unwrap(); 2]);
        }
    }

    #[test]
    fn determinism_is_the_absence_of_two_moves_that_both_apply(mut pda in pda(), moves in 2..6usize) {
        pda.moves.truncate(moves);
        let compete = |one: &Move, other: &Move| {
            one.from == other.from
                && one.letter.zip(other.letter).is_none_or(|(a, b)| a == b)
                && one.popped.iter().zip(&other.popped).all(|(a, b)| a == b)
        };
        let has_rivals = pda.moves.iter().any(|one| pda.moves.iter().any(|other| one != other && compete(one, other)));
        prop_assert_eq!(pda.nondeterminism().is_some(), has_rivals || pda.initial.len() > 1);
    }

    #[test]
    fn a_grammar_meets_an_automaton(grammar in random::grammar(), fsa in fsa::tests::fsa()) {
        let mut expected = naive::language(&grammar, 4);
        expected.retain(|word| fsa::tests::accepts(&fsa, word));
        prop_assert_eq!(naive::language(&grammars::intersection(&grammar, &fsa, &Budget::default()).unwrap(), 4), expected);
    }

    #[test]
    fn the_heights_check_finds_a_shortest_word_with_two_heights(mut pda in pda()) {
        pda.moves.retain(Move::is_elementary);
        let mut runs: BTreeSet<(Vec<Option<Terminal>>, State, Vec<StackSymbol>)> = pda.initial.iter().map(|&state| (Vec::new(), state, vec![pda.bottom])).collect();
        let mut shortest = None;
        for length in 1..=4 {
            let onward = |(word, state, stack): &(Vec<_>, State, Vec<_>)| {
                let moved = |made: &Move| Some(([word.clone(), vec![made.letter]].concat(), made.to, apply(made, &(*state, 0, stack.clone()), made.letter.as_slice())?.2));
                pda.moves.iter().filter_map(moved).collect::<Vec<_>>()
            };
            runs = runs.iter().flat_map(onward).collect();
            let differ = runs.iter().any(|one| runs.iter().any(|other| one.0 == other.0 && one.2.len() != other.2.len()));
            shortest = shortest.or(differ.then_some(length));
        }
        let findings = heights::check(&[&pda], 4, &Budget::default()).unwrap();
        prop_assert_eq!(findings.two_heights[0].as_ref().map(|found| found.word.len()), shortest);
    }
}

#[test]
fn the_grammar_of_arithmetic_gives_the_papers_automaton() {
    let moves = |pda: &Pda| pda.moves.iter().map(|made| notation::pda::print_move(pda, made)).collect::<BTreeSet<_>>();
    let paper = read(include_str!("../../../../static/examples/context-free/gae-1.pda"));
    assert_eq!(moves(&Pda::of_grammar(&testing::grammar(testing::GAE_1), false)), moves(&paper));
}

#[test]
fn a_deterministic_automaton_runs_the_longest_word() {
    let pda = read(include_str!("../../../../static/examples/structured/anban.pda"));
    let word = testing::word(&pda.alphabet, &format!("{0}b{0}", "a".repeat(49_999)));
    let computation = pda.run(&word, &Budget::default()).unwrap();
    assert_eq!((computation.is_accepting, computation.moves.len()), (true, 99_999));
}

#[test]
fn a_run_of_exponential_length_meets_the_budget_but_membership_does_not() {
    let doubling: String = (0..60).map(|level| format!("p ε A{level} -> p A{0} A{0}\n", level + 1)).collect();
    let pda = read(&format!("%pda\n%accept empty-stack\n%bottom A0\n%initial p\n{doubling}p ε A60 -> p ε"));
    let nearly_spent = Budget::default();
    nearly_spent.allocate(399 << 20).unwrap();
    assert!(pda.accepts(&[], &nearly_spent).unwrap());
    assert!(matches!(pda.run(&[], &nearly_spent), Err(crate::Error::OverBudget(_))));
}
