use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::grammar::parsing::earley;
use crate::{notation, testing};

/// Over the stencils `a`, `b`, `f N` and `N N`.
fn automaton() -> impl Strategy<Value = StencilAutomaton> {
    let state = || proptest::sample::select(vec!["p", "q", "r"]);
    (vec(state(), 1..3), vec((0..4usize, state(), state(), state()), 3..12)).prop_map(|(roots, transitions)| {
        let line = |(stencil, state, left, right)| {
            let sides = ["a".to_owned(), "b".to_owned(), format!("f {left}"), format!("{left} {right}")];
            format!("{} -> {state}\n", Vec::from(sides).swap_remove(stencil))
        };
        let lines: String = transitions.into_iter().map(line).collect();
        let header = "%stencil\n%alphabet a b f\n%states p q r\n%also a\n%also b\n%also f N\n%also N N";
        notation::stencil::read(&format!("{header}\n%final {}\n{lines}", roots.join(" "))).unwrap().0
    })
}

/// All 74 trees of up to three levels.
fn trees() -> Vec<String> {
    let leaves = ["[a]".to_owned(), "[b]".to_owned()];
    (0..2).fold(leaves.to_vec(), |lower, _| {
        let pairs = lower.iter().flat_map(|left| lower.iter().map(move |right| format!("[{left}{right}]")));
        leaves.iter().cloned().chain(lower.iter().map(|only| format!("[f{only}]"))).chain(pairs).collect()
    })
}

/// By Earley's algorithm on the parenthesis grammar.
fn members(automaton: &StencilAutomaton) -> Vec<bool> {
    let grammar = automaton.to_grammar();
    let words = trees().into_iter().map(|tree| testing::word(&automaton.alphabet, &tree));
    words.map(|word| earley::recognise(&grammar, &word, &Budget::default()).unwrap().accepts(&word)).collect()
}

fn accepted(automaton: &StencilAutomaton) -> Vec<bool> {
    trees()
        .iter()
        .map(|tree| automaton.accepts(&testing::word(&automaton.alphabet, tree), &Budget::default()).unwrap())
        .collect()
}

proptest! {
    #![proptest_config(testing::cases(30))]

    #[test]
    fn constructions_and_operations_agree_with_the_grammar(left in automaton(), right in automaton()) {
        let budget = Budget::default();
        let (one, other) = (members(&left), members(&right));
        let expect = |holds: fn(bool, bool) -> bool| one.iter().zip(&other).map(|(&one, &other)| holds(one, other)).collect::<Vec<_>>();
        let (deterministic, minimal) = (left.determinized(&budget).unwrap(), left.minimal(&budget).unwrap());
        prop_assert!(deterministic.is_deterministic() && minimal.is_deterministic());
        for same in [&left, &deterministic, &minimal] {
            prop_assert_eq!(&accepted(same), &one);
        }
        prop_assert_eq!(accepted(&left.complement(&budget).unwrap()), expect(|one, _| !one));
        prop_assert_eq!(accepted(&left.union(&right)), expect(|one, other| one || other));
        prop_assert_eq!(accepted(&left.combined(&right, |one, other| one && !other, &budget).unwrap()), expect(|one, other| one && !other));
        for (tree, &is_member) in trees().iter().zip(&one) {
            let tree = left.tree(&testing::word(&left.alphabet, tree), &budget).unwrap().unwrap();
            let visits = left.descend(&tree, &budget).unwrap();
            prop_assert_eq!(visits.len() == tree.nodes.len() && visits.iter().all(|visit| visit.2.is_some()), is_member);
        }
    }

    /// The minimal automaton is unique, so states that only track another language must merge away again.
    #[test]
    fn minimal_automata_of_one_language_have_one_size(left in automaton(), right in automaton()) {
        let budget = Budget::default();
        let size = |automaton: &StencilAutomaton| automaton.minimal(&budget).map(|minimal| (minimal.states.len(), minimal.transitions.len())).unwrap();
        prop_assert_eq!(size(&left.combined(&right, |one, _| one, &budget).unwrap()), size(&left));
    }
}

#[test]
fn the_papers_automaton_is_that_of_its_grammar_with_bare_renamings() {
    let bare = include_str!("../../../../static/examples/structured/gae-brackets.opg")
        .replace("[ E ] | [ T ] | [ F ]", "E | T | F");
    let automaton = StencilAutomaton::of_grammar(&testing::grammar(&bare), &Budget::default()).unwrap();
    assert_eq!(
        notation::stencil::print(&automaton),
        include_str!("../../../../static/examples/structured/gae-1.stencil")
    );
}
