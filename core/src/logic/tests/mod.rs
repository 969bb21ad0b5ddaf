pub mod naive;
mod round_trips;

use std::collections::BTreeSet;

use proptest::prelude::*;

use self::naive::{Naive, POSITIONS, SETS, Values, World};
use super::compiler::Compiler;
use super::formula::Logic;
use super::model::{Assignment, Model, Value};
use super::question::{Answers, Question};
use super::{counting, direct};
use crate::notation::formula::{print_header, read};
use crate::precedence::{Partition, Role};
use crate::testing::{self, random};
use crate::verbs::compare::Inclusion;
use crate::verbs::convert::mso::sets_only;
use crate::{Budget, Document, Error};

const INTERRUPTS: &str = include_str!("../../../../static/examples/automata/interrupts.opa");
const ANBN: &str = include_str!("../../../../static/examples/automata/anbn.vpa");

pub fn example(file: &str) -> String {
    std::fs::read_to_string(format!("{}/../static/examples/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn document(text: &str) -> Document {
    Document::read(text).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// The relation, and a shortest word that only the left one has.
fn relation(left: &str, right: &str) -> (Inclusion, Option<String>) {
    let comparison = document(left).compare(&document(right), &Budget::default()).unwrap();
    (comparison.inclusion(), comparison.only_left.words.first().map(|word| comparison.spell(word)))
}

fn nested() -> Logic {
    Logic::nested(Partition::new(random::alphabet(3), |letter| Role::ALL[letter.index() - 1]))
}

pub fn logic() -> impl Strategy<Value = Logic> {
    prop_oneof![Just(Logic::Words(random::alphabet(3))), Just(nested()), random::matrix(2).prop_map(Logic::Precedence)]
}

pub fn text(logic: &Logic, formula: &Naive) -> String {
    print_header(logic, false, "") + &formula.print(logic)
}

/// The automaton that is handed to the user, and the direct evaluator, against the definition.
fn check_sentence(logic: &Logic, sentence: &Naive, length: usize) -> Result<(), TestCaseError> {
    let (text, budget) = (text(logic, sentence), &Budget::default());
    let kind = match logic {
        Logic::Precedence(_) => "opa",
        Logic::Nested(..) => "vpa",
        _ => "minimal",
    };
    let automaton = document(&text).convert(kind, &Budget::for_extra(200_000));
    prop_assume!(!matches!(automaton, Err(Error::OverBudget(_))));
    let automaton = document(&automaton.unwrap());
    let uncompiled = document(&text);
    for word in testing::words(logic.alphabet(), length) {
        let expected = World::new(logic, &word).is_some_and(|world| sentence.holds(&world, Values::default()));
        let spelt = crate::notation::word::print(logic.alphabet(), &word);
        prop_assert_eq!(automaton.accepts(&spelt, budget), Ok(expected), "the automaton on {} of\n{}", spelt, text);
        prop_assert_eq!(uncompiled.accepts(&spelt, budget), Ok(expected), "on {}:\n{}", spelt, text);
    }
    Ok(())
}

proptest! {
    #![proptest_config(testing::cases(40))]

    #[test]
    fn sentences_over_words(sentence in naive::sentence()) {
        check_sentence(&Logic::Words(random::alphabet(2)), &sentence, 5)?;
    }

    #[test]
    fn sentences_over_calls_and_returns(sentence in naive::sentence()) {
        check_sentence(&nested(), &sentence, 4)?;
    }

    #[test]
    fn sentences_over_a_matrix(matrix in random::matrix(2), sentence in naive::sentence()) {
        check_sentence(&Logic::Precedence(matrix), &sentence, 4)?;
    }

    #[test]
    fn both_evaluators_list_exactly_the_satisfying_assignments(
        logic in logic(),
        formula in naive::formula(),
        word in prop::collection::vec(1..3usize, 2..5),
        holds in any::<bool>(),
    ) {
        let word: Vec<_> = word.into_iter().map(crate::symbols::Terminal::new).collect();
        let Some(world) = World::new(&logic, &word) else { return Ok(()) };
        // z is unknown even if it is not mentioned, and Y is given.
        let free: Vec<usize> = (0..4).filter(|&variable| variable == 2 || formula.has_free(variable)).collect();
        let names = Vec::from_iter(free.iter().map(|&variable| [&POSITIONS[..], &SETS].concat()[variable])).join(" ");
        let compiler = Compiler::new(read(&text(&logic, &formula).replace("%formula", &format!("%free {names} Y\n%formula"))).unwrap().formula);
        let mut expected: Vec<Values> = vec![[0, 0, 0, 0, 0b10]];
        for &variable in &free {
            let count = if variable < 3 { world.letters.len() } else { 1 << world.letters.len() };
            let with = |mut values: Values, value| {
                values[variable] = value;
                values
            };
            expected = expected.into_iter().flat_map(|values| (0..count).map(move |value| with(values, value))).collect();
        }
        expected.retain(|&values| formula.holds(&world, values) == holds);
        let expected: BTreeSet<Vec<usize>> = expected.iter().map(|values| free.iter().map(|&variable| values[variable]).collect()).collect();

        let (model, budget, node) = (Model::new(&logic, &word).unwrap(), &Budget::default(), compiler.formula.root());
        let (&set, unknown) = compiler.formula.free.split_last().unwrap();
        let given = &Assignment::from_iter([(set, Value::Set(vec![1]))]);
        let question = Question { node, holds, given, unknown, most: 100, counts: true };
        let part = compiler.part(node, holds, unknown, budget).unwrap();
        for answers in [direct::answer(&compiler.formula, &model, &question, budget), counting::answer(&compiler, &part, &model, &question, budget)] {
            let Answers { count, listed } = answers.unwrap();
            let number = |value: &Value| match value {
                Value::Position(position) => *position,
                Value::Set(members) => members.iter().map(|member| 1 << member).sum(),
            };
            let listed: BTreeSet<Vec<usize>> = listed.iter().map(|assignment| assignment.values().map(number).collect()).collect();
            prop_assert_eq!((count, listed.len()), (expected.len() as u64, expected.len().min(100)));
            prop_assert!(listed.is_subset(&expected));
        }
    }
}

proptest! {
    #![proptest_config(testing::cases(15))]

    #[test]
    fn the_translation_to_sets_keeps_the_language(logic in logic(), sentence in naive::sentence()) {
        let text = text(&logic, &sentence);
        let translated = sets_only::translate(&read(&text).unwrap().formula);
        prop_assert_eq!(relation(&text, &translated).0, Inclusion::Equal, "{}", translated);
    }
}

#[test]
fn the_printed_sentence_on_parentheses_differs_from_the_corrected_one() {
    let [corrected, printed] =
        ["", "-as-printed"].map(|suffix| example(&format!("logic/needed-parentheses{suffix}.mso")));
    let (inclusion, witness) = relation(&corrected, &printed);
    let (witness, budget) = (witness.unwrap(), &Budget::default());
    assert_eq!(inclusion, Inclusion::Superset);
    assert_eq!([&corrected, &printed].map(|text| document(text).accepts(&witness, budget)), [Ok(true), Ok(false)]);
}

#[test]
fn systems_are_checked_against_properties() {
    let check = |system: &str, property: &str| relation(system, &example(&format!("logic/{property}.mso")));
    assert_eq!(check(INTERRUPTS, "serves-answer-interrupts"), (Inclusion::Subset, None));
    assert_eq!(check(INTERRUPTS, "calls-return").1.as_deref(), Some("call"));
    assert_eq!(check(&example("logic/exceptions.opg"), "load-is-guarded"), (Inclusion::Subset, None));
    assert_eq!(
        check(&example("logic/exceptions.opg"), "main-never-throws").1.as_deref(),
        Some("main try load throw save throw")
    );
    assert_eq!(check(ANBN, "anbn").0, Inclusion::Equal);
}

#[test]
fn the_sentences_with_a_matching_define_their_context_free_languages() {
    let grammars = [
        ("even-anbn", "%grammar\nS -> A | B\nA -> a a A b b | a a b b\nB -> a C b\nC -> a B b | a b"),
        ("palindromes", "%grammar\nS -> a S a | b S b | a a | b b"),
    ];
    for (name, grammar) in grammars {
        let [formula, grammar] = [&example(&format!("logic/{name}.mso")), grammar].map(document);
        for word in testing::words(&random::alphabet(2), 6) {
            let accepts = |document: &Document| document.language.accepts(&word, &Budget::default());
            assert_eq!(accepts(&formula), accepts(&grammar), "{name} {word:?}");
        }
    }
}

#[test]
fn a_long_word_goes_through_the_automaton() {
    let (sentence, sums) = (document(&example("logic/needed-parentheses.mso")), "(e+e)*".repeat(500));
    assert_eq!(sentence.accepts(&format!("{sums}e"), &Budget::default()), Ok(true));
    assert_eq!(sentence.accepts(&format!("{sums}(e)"), &Budget::default()), Ok(false));
}

#[test]
fn an_explosion_names_its_subformula_and_leaves_short_words_decidable() {
    let exploding = document("%mso\n%alphabet a b\n%formula\nb(first) & exists x: a(x) & last(x+40)");
    let Err(Error::OverBudget(message)) = exploding.convert("minimal", &Budget::for_extra(100_000)) else { panic!() };
    assert!(message.contains("the automaton of `exists x: a(x) & last(x+40)`"), "{message}");
    assert_eq!(exploding.accepts(&format!("ba{}", "b".repeat(40)), &Budget::default()), Ok(true));
}

#[test]
fn the_deepest_and_the_longest_formulas_fit_a_small_stack() {
    let work = || {
        let deep = |opening: &str, closing: &str, depth| {
            format!("exists x: {}a(x){}", opening.repeat(depth), closing.repeat(depth))
        };
        let sets: Vec<String> = (0..990).map(|number| format!("X{number}")).collect();
        let within = [
            deep("(", ")", 195),
            deep("!!", "", 97),
            deep("b(x) -> ", "", 195),
            deep("exists y: y = x & ", "", 95),
            deep("a(x) & (b(x) | ", ")", 95),
            deep("a(x) & ", "", 5_000),
            deep("let p := a(x); ", "", 2_000),
            format!("exists {}: first in {} & (exists x: a(x))", sets.join(", "), sets[..2].join(" & first in ")),
        ];
        for formula in within {
            let text = format!("%mso\n%alphabet a b\n%formula\n{formula}");
            assert_eq!(document(&text).accepts("ba", &Budget::default()), Ok(true));
            assert_eq!(
                document(&document(&text).convert("minimal", &Budget::default()).unwrap())
                    .accepts("ba", &Budget::default()),
                Ok(true)
            );
            sets_only::translate(&read(&text).unwrap().formula);
        }
        let chained: String = (1..300).map(|number| format!("let p{number} := !p{};", number - 1)).collect();
        for formula in [
            deep("(", ")", 9_000),
            deep("!", "", 9_000),
            deep("a(x) -> ", "", 9_000),
            format!("let p0 := true; {chained} p299"),
        ] {
            let error = Document::read(&format!("%mso\n%alphabet a\n%formula\n{formula}")).unwrap_err();
            assert_eq!(error.to_string(), "The formula nests deeper than the limit of 200 levels.");
        }
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
}
