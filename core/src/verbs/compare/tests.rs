use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::grammar::Grammar;
use crate::testing::{self, naive, random};
use crate::{Budget, Document, Error, Grade, Inclusion, Question, Target, notation};

const MATCHING: &str = "%mso\n%alphabet a b\n%matching M\n%formula\n\
    forall x: (a(x) -> exists y: M(x,y) & b(y)) & (b(x) -> exists y: M(y,x))";

fn read(text: &str) -> Document {
    Document::read(text).unwrap()
}

fn document(grammar: &Grammar) -> Document {
    read(&notation::grammar::print(grammar, &Default::default()))
}

fn inclusion(left: &str, right: &str) -> Inclusion {
    read(left).compare(&read(right), &Budget::default()).unwrap().inclusion()
}

fn sentences(grammar: &Grammar, length: usize) -> BTreeSet<Vec<&str>> {
    let names = |word: Vec<_>| word.into_iter().map(|letter| grammar.alphabet.name(letter)).collect();
    naive::language(grammar, length).into_iter().map(names).collect()
}

fn small() -> Budget {
    Budget::for_extra(2_000_000)
}

#[test]
fn a_counterexample_outlives_a_proof_that_explodes() {
    let far = format!("%regex (a|b)*a{}", "(a|b)".repeat(22));
    let (reference, answer) = (read(&far), read(&format!("{far}|b")));
    let Grade::Wrong { counterexample, is_missing: false } = reference.grade(&answer, &small()).unwrap() else {
        panic!()
    };
    assert_eq!(counterexample.unwrap().text(), "b");
    let witness =
        |document: &Document, question| document.decide(question, &small()).unwrap().witness().unwrap().to_string();
    assert_eq!(witness(&answer, Question::IncludedIn(&reference)), "b");
    assert_eq!(witness(&answer, Question::Universal), "ε");

    let comparison = reference.compare(&answer, &small()).unwrap();
    assert_eq!((comparison.inclusion(), comparison.only_right().unwrap().text()), (Inclusion::Unknown, "b"));
    assert!(matches!(comparison.overrun(), Some(Error::OverBudget(_))));
    // What was only searched is never called proved.
    assert!(matches!(reference.decide(Question::IncludedIn(&answer), &small()), Err(Error::OverBudget(_))));
}

#[test]
fn a_counterexample_is_found_where_not_even_a_grammar_can_be_built() {
    let exploding = read("%mso\n%alphabet a b\n%formula\n(exists x: a(x) & x + 24 = last) | b(first)");
    assert!(matches!(exploding.convert_to(Target::Fsa, &small()), Err(Error::OverBudget(_))));
    let budget = Budget::for_extra(20_000_000);
    let comparison = read("%regex a").compare(&exploding, &budget).unwrap();
    assert_eq!([comparison.only_left(), comparison.only_right()].map(|word| word.unwrap().to_string()), ["a", "b"]);
    assert_eq!(exploding.decide(Question::Empty, &budget).unwrap().witness().unwrap().text(), "b");
}

#[test]
fn a_formula_without_automata_is_searched() {
    let (formula, budget) = (read(MATCHING), Budget::default());
    let witness = |question| formula.decide(question, &budget).unwrap().witness().unwrap().to_string();
    assert_eq!([Question::Empty, Question::Universal].map(witness), ["ab", "ε"]);
    assert_eq!(inclusion(MATCHING, "%regex a*b*"), Inclusion::Incomparable);
    assert_eq!(formula.decide(Question::IncludedIn(&read("%regex (a|b)*")), &budget).unwrap().answer(), None);
    assert_eq!(formula.targets(), []);
}

#[test]
fn maximality_is_decided_where_its_automaton_would_be_too_long_to_read() {
    let long = "_".repeat(30);
    let sides: Vec<String> = (0..200).map(|index| format!("open{long}{index} S close{long}{index}")).collect();
    let grammar = read(&format!("%grammar\nS -> x | {}", sides.join(" | ")));
    assert_eq!(grammar.decide(Question::Maximal, &Budget::default()).unwrap().answer(), Some(false));
}

#[test]
fn finite_languages_are_compared_exactly_however_many_their_words() {
    let digits = "D -> 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9";
    let numbers = format!("%grammar\nS -> P P P P P\nP -> D D\n{digits}");
    assert_eq!(inclusion(&numbers, &read(&numbers).convert("chomsky", &Budget::default()).unwrap()), Inclusion::Equal);
    assert_eq!(inclusion(&numbers, &format!("%grammar\nS -> H H | H\nH -> D D D D D\n{digits}")), Inclusion::Subset);
    assert_eq!(inclusion("%grammar\nS -> S E | A A\nA -> a | b\nE -> ε", "%regex (a|b)(a|b)"), Inclusion::Equal);
}

#[test]
fn the_same_rules_under_other_names_are_proved_equal() {
    let own = "%grammar\nW -> W W | c W d | y";
    assert_eq!(inclusion(own, own), Inclusion::Equal);
    assert_eq!(inclusion(own, "%grammar\nX -> y | c Y d | X Y\nY -> Y X | y | c X d\nZ -> z Z"), Inclusion::Equal);
    assert_eq!(inclusion(own, "%grammar\nS -> S T | T\nT -> c S d | y"), Inclusion::Unknown);
    let far = read(&format!("%regex (a|b)*a{}", "(a|b)".repeat(22)));
    assert_eq!(far.grade(&far, &Budget::for_extra(20_000_000)), Ok(Grade::Correct));
}

proptest! {
    #![proptest_config(testing::cases(60))]

    #[test]
    fn what_is_proved_holds_on_short_words(left in random::grammar(), other in random::grammar(), dropped in 0..12usize) {
        let mut mutant = left.clone();
        if dropped < mutant.rules.len() {
            mutant.rules.remove(dropped.into());
        }
        for right in [&mutant, &other] {
            let Ok(comparison) = document(&left).compare(&document(right), &small()) else { continue };
            let (one, two) = (sentences(&left, 5), sentences(right, 5));
            let length = comparison.checked_up_to().map_or(5, |checked| checked.min(5));
            for (found, own, others) in [(comparison.only_left(), &one, &two), (comparison.only_right(), &two, &one)] {
                let shortest = own.difference(others).map(Vec::len).min().filter(|&shortest| shortest <= length);
                prop_assert_eq!(found.map(|word| word.letters().len()).filter(|&found| found <= length), shortest);
            }
        }
    }

    #[test]
    fn grammars_without_recursion_are_always_decided(
        texts in ["S -> ([ABab] ){1,2}\\| ([ABab] ){1,2}\nA -> ([Bab] ){1,2}\\| [Babε]\nB -> [ab] \\| [abε]\n"; 2],
    ) {
        let [left, right] = texts.map(|text| format!("%grammar\n{text}"));
        let grammars = [&left, &right].map(|text| testing::grammar(text));
        let [one, other] = grammars.each_ref().map(|grammar| sentences(grammar, 4));
        let expected = match (one.is_subset(&other), other.is_subset(&one)) {
            (true, true) => Inclusion::Equal,
            (true, false) => Inclusion::Subset,
            (false, true) => Inclusion::Superset,
            (false, false) => Inclusion::Incomparable,
        };
        prop_assert_eq!(inclusion(&left, &right), expected);
    }
}

#[test]
fn deep_copies_and_large_finite_languages_get_the_whole_budget() {
    let levels = |count: usize, rule: fn(usize) -> String| {
        format!("%grammar\n{}A{count} -> c", (0..count).map(rule).collect::<String>())
    };
    let deep = levels(400, |level| format!("A{level} -> A{0} A{0} | a | A0 b\n", level + 1));
    assert_eq!(inclusion(&deep, &deep.replace('A', "B")), Inclusion::Equal);
    let mirror = levels(12, |level| format!("A{level} -> a A{0} a | b A{0} b\n", level + 1));
    assert_eq!(inclusion(&mirror, &read(&mirror).convert("chomsky", &Budget::default()).unwrap()), Inclusion::Equal);
}

#[test]
fn a_counterexample_outlives_the_search_for_a_common_word() {
    let start = "a ".repeat(70);
    let grammar = read(&format!("%grammar\nS -> P T\nP -> {start}\nT -> T T | b | c T d"));
    let regular = read(&format!("%regex {start}{}(ε|d|dd)", "(b|c|db|dc|ddb|ddc)*".repeat(12)));
    let budget = || Budget::default().with_steps(3_000_000);
    assert_eq!(grammar.decide(Question::IncludedIn(&regular), &budget()).unwrap().answer(), Some(false));
    let comparison = grammar.compare(&regular, &budget()).unwrap();
    assert!(comparison.only_left().unwrap().text().ends_with("acccbddd"));
}

#[test]
fn digits_and_names_do_not_hide_a_bounded_recursion() {
    let digits = "N -> D N | D\nD -> 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9";
    let letters = format!("L -> {}", ('a'..='z').map(String::from).collect::<Vec<_>>().join(" | "));
    let cases = [
        (
            format!("E -> E + E | E * E | ( E ) | N\n{digits}"),
            format!("E -> E + E | E * E | ( F ) | N\nF -> F + F | F * F | N\n{digits}"),
            "((0))",
        ),
        (
            format!("S -> I = I\nI -> L I | L\n{letters}"),
            format!("S -> I = I\nI -> L | L L | L L L\n{letters}"),
            "a=aaaa",
        ),
        (
            format!("C -> L ( A ) | N\nA -> C , A | C\n{letters}\n{digits}"),
            format!("C -> L ( A ) | N\nA -> C | C , C | C , C , C\n{letters}\n{digits}"),
            "a(0,0,0,0)",
        ),
    ];
    for (reference, answer, word) in cases {
        let [reference, answer] = [reference, answer].map(|rules| read(&format!("%grammar\n{rules}")));
        for (left, right, is_lacking) in [(&reference, &answer, true), (&answer, &reference, false)] {
            let Grade::Wrong { counterexample, is_missing } = left.grade(right, &Budget::default()).unwrap() else {
                panic!("{word}")
            };
            assert_eq!((counterexample.unwrap().letters().len(), is_missing), (word.len(), is_lacking), "{word}");
        }
    }
}
