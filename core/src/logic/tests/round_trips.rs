//! From automata to formulas and back.

use proptest::prelude::*;

use super::{ANBN, INTERRUPTS, document, relation};
use crate::automata::{fsa, vpa};
use crate::document::formula::FormulaDocument;
use crate::logic::direct;
use crate::logic::formula::Kind;
use crate::logic::model::{Assignment, Model, Value};
use crate::logic::question::Question;
use crate::testing::{self, random};
use crate::verbs::compare::Inclusion;
use crate::verbs::convert::mso::of_automaton::memberships;
use crate::verbs::trace::Machine;
use crate::verbs::trace::opa::OpaRun;
use crate::verbs::trace::run::{Case, Run};
use crate::{Budget, notation};

fn round_trip(automaton: &str) -> Inclusion {
    relation(automaton, &document(automaton).convert("mso", &Budget::default()).unwrap()).0
}

/// A third state makes the formula's automata several times larger, which a debug build is too slow for.
fn with_two_states(automaton: &str) -> String {
    automaton.replace(" r", " q")
}

#[test]
fn the_papers_automata_equal_their_formulas() {
    let a_then_b = "%fsa\n%initial q0\n%final q1\nq0 a -> q0\nq0 a -> q1\nq1 b -> q1";
    for automaton in [a_then_b, ANBN, INTERRUPTS, testing::ARITHMETIC_OPA] {
        assert_eq!(round_trip(automaton), Inclusion::Equal, "{automaton}");
    }
}

#[test]
fn names_that_look_like_syntax_read_back() {
    let automaton = "%fsa\n%initial 'a b'\n%final '\\n'\n'a b' in -> '\\n'\n'\\n' first -> '\\n'\n'\\n' \"'\" -> 'a b'\n'\\n' '#' -> 'a b'\n'\\n' end -> q";
    assert_eq!(round_trip(automaton), Inclusion::Equal);
}

#[test]
fn the_sets_of_a_run_satisfy_the_clauses_and_other_sets_do_not() {
    let (automaton, budget) = (document(testing::ARITHMETIC_OPA), &Budget::default());
    let word = automaton.language.read_word("e+e*(e+e)").unwrap();
    let run =
        OpaRun::of(Case { document: automaton.clone(), word: word.clone().into() }, Machine::Opa, budget).unwrap();
    let sentence = document(&automaton.convert("mso", budget).unwrap());
    let formula = sentence.get::<FormulaDocument>().unwrap().formula();
    let Kind::Quantified(_, sets, node) = &formula.nodes[formula.root()].kind else { panic!() };
    let members = |name: &str| {
        let all = (0..run.computation.states.len())
            .flat_map(|step| memberships(&run.structure, step).into_iter().map(move |member| (step, member)));
        let own = all.filter(|(step, (family, _))| format!("{}_{}", family.name(), run.state_at(*step)) == name);
        Vec::from_iter(std::collections::BTreeSet::from_iter(own.map(|(_, (_, position))| position)))
    };
    // As in the paper's figure.
    assert_eq!(
        ["A_q0", "B_q1", "B_q3", "C_q3"].map(members),
        [vec![0, 2, 4], vec![0, 2], vec![0, 2, 4, 5, 7], vec![2, 4, 6, 7, 8, 9]]
    );

    let mut given: Assignment = sets.iter().map(|&set| (set, Value::Set(members(&formula.names[set])))).collect();
    let model = Model::new(&formula.logic, &word.letters).unwrap();
    let holds = |given: &Assignment| {
        let question = Question { node: *node, holds: true, given, unknown: &[], most: 0, counts: false };
        direct::answer(formula, &model, &question, budget).unwrap().count == 1
    };
    assert!(holds(&given));
    given[&sets[4]] = Value::Set(vec![3]);
    assert!(!holds(&given));
}

proptest! {
    #![proptest_config(testing::cases(5))]

    #[test]
    fn random_finite_automata(automaton in fsa::tests::fsa()) {
        prop_assert_eq!(round_trip(&notation::fsa::print(&automaton)), Inclusion::Equal);
    }

    #[test]
    fn random_visibly_pushdown_automata(automaton in vpa::tests::vpa()) {
        prop_assert_eq!(round_trip(&with_two_states(&notation::vpa::print(&automaton))), Inclusion::Equal);
    }

    #[test]
    fn random_precedence_automata(automaton in random::opa(2)) {
        prop_assert_eq!(round_trip(&with_two_states(&notation::opa::print(&automaton))), Inclusion::Equal);
    }
}
