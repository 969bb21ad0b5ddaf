//! Every operation and conversion against brute force. Results are printed and read back, as a user gets them.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::{ChainAutomaton, ChainState};
use crate::automata::opa::Opa;
use crate::automata::{fsa, vpa};
use crate::budget::Budget;
use crate::diagnostics::Error;
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::document::opa::OpaDocument;
use crate::document::vpa::VpaDocument;
use crate::notation;
use crate::precedence::{Matrix, Partition, Relations, Role};
use crate::symbols::{Alphabet, Terminal};
use crate::testing::{self, naive, random};
use crate::verbs::combine::precedence::Operands;
use crate::verbs::combine::{Operation, Request, combine};
use crate::verbs::compare::Inclusion;
use crate::verbs::decide::Question;

type Words = BTreeSet<String>;

fn spell(alphabet: &Alphabet, word: &[Terminal]) -> String {
    word.iter().map(|&letter| alphabet.name(letter)).collect()
}

fn passing(alphabet: &Alphabet, length: usize, test: impl Fn(&[Terminal]) -> bool) -> Words {
    testing::words(alphabet, length).iter().filter(|word| test(word)).map(|word| spell(alphabet, word)).collect()
}

/// By the naive reference for the document's kind.
fn words(document: &Document, length: usize) -> Words {
    let alphabet = document.language.alphabet();
    if let Some(grammar) = document.get::<GrammarDocument>() {
        naive::language(grammar.grammar(), length).iter().map(|word| spell(alphabet, word)).collect()
    } else if let Some(own) = document.get::<VpaDocument>() {
        passing(alphabet, length, |word| vpa::tests::accepts(&own.vpa, word))
    } else if let Some(own) = document.get::<OpaDocument>() {
        passing(alphabet, length, |word| naive::run_opa(&own.opa, word).0)
    } else {
        let own = document.language.to_fsa(&Budget::default()).unwrap();
        passing(alphabet, length, |word| fsa::tests::accepts(&own, word))
    }
}

fn compatible_words(matrix: &Matrix, length: usize) -> Words {
    passing(matrix.alphabet(), length, |word| {
        let delimited = [&[Terminal::DELIMITER], word, &[Terminal::DELIMITER]].concat();
        word.is_empty() || naive::is_chain(matrix, &delimited, 0, word.len() + 1)
    })
}

fn concatenation(left: &Words, right: &Words, length: usize) -> Words {
    let fitting =
        |x: &String| Vec::from_iter(right.iter().filter(|y| x.len() + y.len() <= length).map(|y| x.clone() + y));
    left.iter().flat_map(fitting).collect()
}

fn read(text: &str) -> Document {
    Document::read(text).unwrap()
}

/// A few random automata explode, which would only make the tests slow.
fn small_budget() -> Budget {
    Budget::for_extra(60_000)
}

fn unless_large<T>(result: Result<T, Error>) -> Option<T> {
    if matches!(result, Err(Error::OverBudget(_))) { None } else { Some(result.unwrap()) }
}

/// Gives how many of the twelve results were small enough to be checked.
fn assert_operations(left: &Document, right: &Document, length: usize) -> usize {
    let mut checked = 0;
    let (one, other) = (words(left, length), words(right, length));
    let star = (0..length).fold(Words::from([String::new()]), |all, _| &all | &concatenation(&all, &one, length));
    let expected = [
        (Operation::Union, &one | &other),
        (Operation::Intersection, &one & &other),
        (Operation::Difference, &one - &other),
        (Operation::Complement, &compatible_words(left.language.matrix().unwrap(), length) - &one),
        (Operation::Concatenation, concatenation(&one, &other, length)),
        (Operation::Star, star),
    ];
    for (operation, expected) in expected {
        let documents = &[left, right][..operation.operands()];
        let operands = Operands::of(documents).unwrap();
        let results = [Operands::minimal_result, Operands::composed_result]
            .map(|route| unless_large(route(&operands, operation, &small_budget())));
        for result in results
            .into_iter()
            .flatten()
            .map(|made| made.reserved_text())
            .filter(|text| text.len() < 20_000)
            .map(|text| read(&text))
        {
            assert_eq!(words(&result, length), expected, "{operation:?}");
            assert!(left.language.matrix().unwrap().is_within(result.language.matrix().unwrap()));
            checked += 1;
        }
    }
    assert_comparison(left, right, length);
    checked
}

/// Gives the length up to which an unproved comparison went.
fn assert_comparison(left: &Document, right: &Document, length: usize) -> Option<usize> {
    let (one, other) = (words(left, length), words(right, length));
    let comparison = unless_large(left.compare(right, &Budget::for_extra(400_000)))?;
    let length = comparison.checked_up_to.map_or(length, |checked| checked.min(length));
    let regions = [
        (&comparison.only_left, &one - &other),
        (&comparison.only_right, &other - &one),
        (&comparison.both, &one & &other),
    ];
    for ((region, expected), sides) in regions.into_iter().zip([[true, false], [false, true], [true, true]]) {
        let found: Vec<String> = region.words.iter().map(|word| spell(&comparison.alphabet, word)).collect();
        let mut lengths: Vec<usize> = expected.iter().map(String::len).filter(|&found| found <= length).collect();
        lengths.sort_unstable();
        lengths.truncate(found.len().max(1));
        assert_eq!(Vec::from_iter(found.iter().map(String::len).filter(|&found| found <= length)), lengths);
        for word in found {
            assert_eq!([left, right].map(|side| side.accepts(&word, &Budget::default()).unwrap()), sides, "{word}");
        }
    }
    comparison.checked_up_to
}

fn is_tame(document: &Document) -> bool {
    document.chain_automaton(&small_budget()).is_ok_and(|automaton| automaton.tables.edges.len() < 80)
}

fn assert_conversions(document: &Document, length: usize) {
    let (budget, expected, matrix) = (Budget::default(), words(document, length), document.language.matrix().unwrap());
    let convert = |kind| read(&document.convert(kind, &budget).unwrap());
    for kind in ["opa", "deterministic", "minimal", "grammar", "total"] {
        let result = convert(kind);
        assert_eq!(words(&result, length), expected, "{kind}");
        if matches!(kind, "deterministic" | "minimal") {
            assert!(result.language.verdict().headline.starts_with("A deterministic"));
        }
        if kind == "grammar" && !result.text().contains("no OPG") {
            assert!(result.language.matrix().unwrap().is_within(matrix));
            assert_eq!(
                result.diagnostics().is_empty(),
                document.decide(Question::Empty, &budget).unwrap().answer() == Some(false)
            );
        }
    }
    assert_eq!(convert("total").language.matrix().unwrap().empty_cells().count(), 0);
    assert_eq!(words(&convert("compatible"), length), compatible_words(matrix, length));
    match Partition::of(matrix) {
        Ok(_) => assert_eq!(words(&convert("vpa"), length), expected),
        Err(_) => assert!(matches!(document.convert("vpa", &budget), Err(Error::Conflict(_)))),
    }
    let grammar = document.language.to_grammar(&budget).unwrap();
    assert_eq!(
        Words::from_iter(naive::language(&grammar, 3).iter().map(|word| spell(&grammar.alphabet, word))),
        words(document, 3)
    );

    let shortest = |words: &Words| words.iter().map(String::len).min();
    let everything = passing(matrix.alphabet(), length, |_| true);
    for (decision, witnesses) in [
        (document.decide(Question::Empty, &budget), expected.clone()),
        (document.decide(Question::Universal, &budget), &everything - &expected),
        (document.decide(Question::Maximal, &budget), &compatible_words(matrix, length) - &expected),
    ] {
        let decision = decision.unwrap();
        let found = decision.witnesses.words.first().map(|word| spell(&decision.alphabet, word));
        let found = found.filter(|word| word.len() <= length);
        assert!(decision.checked_up_to.is_none() && found.iter().all(|word| witnesses.contains(word)));
        assert_eq!(found.map(|word| word.len()), shortest(&witnesses));
    }
}

/// `whole` with about one cell in eight emptied, and perhaps its letters in reverse order.
fn part_of(whole: Matrix) -> impl Strategy<Value = Matrix> {
    (any::<[u16; 3]>(), any::<bool>()).prop_map(move |([x, y, z], is_reversed)| {
        let mut part = whole.clone();
        for (index, (a, b)) in whole.pairs().enumerate().take(whole.alphabet().size().pow(2) - 1) {
            if (x & y & z) >> index & 1 == 1 {
                part.set(a, b, Relations::NONE);
            }
        }
        let reversed =
            whole.alphabet().letters().rev().filter(|_| is_reversed).map(|letter| whole.alphabet().name(letter));
        Matrix::new(reversed.collect()).merged(&part)
    })
}

fn opa_within(whole: Matrix) -> impl Strategy<Value = String> {
    let has_words = |opa: &Opa| passing(opa.matrix.alphabet(), 3, |word| naive::run_opa(opa, word).0).len() >= 2;
    part_of(whole)
        .prop_flat_map(random::opa_over)
        .prop_filter("few words", has_words)
        .prop_map(|opa| notation::opa::print(&opa))
}

fn compatible_opas(letters: usize) -> impl Strategy<Value = (String, String)> {
    random::matrix(letters).prop_flat_map(|matrix| (opa_within(matrix.filled()), opa_within(matrix.filled())))
}

fn vpa_with(third: Role) -> impl Strategy<Value = String> {
    vpa::tests::vpa_with(third).prop_map(|vpa| notation::vpa::print(&vpa))
}

/// A VPA, and a VPA or an OPA with a compatible matrix.
fn visibly_pushdown_pair() -> impl Strategy<Value = (String, String)> {
    prop::sample::select(&Role::ALL[..]).prop_flat_map(|third| {
        let partition =
            Partition::new(random::alphabet(3), |letter| [Role::Call, Role::Return, third][letter.index() - 1]);
        (vpa_with(third), prop_oneof![vpa_with(third), opa_within(partition.matrix())])
    })
}

fn printed(grammar: impl Strategy<Value = crate::grammar::Grammar>) -> impl Strategy<Value = String> {
    grammar.prop_map(|grammar| notation::grammar::print(&grammar, &Default::default()))
}

fn grammar_and_opa() -> impl Strategy<Value = (String, String)> {
    random::opg()
        .prop_flat_map(|grammar| (printed(Just(grammar.clone())), opa_within(naive::matrix(&grammar).filled())))
}

proptest! {
    #![proptest_config(testing::cases(8))]

    #[test]
    fn operations_on_opas_with_two_letters((left, right) in compatible_opas(2)) {
        prop_assume!(assert_operations(&read(&left), &read(&right), 6) >= 8);
    }

    #[test]
    fn operations_on_opas_with_three_letters((left, right) in compatible_opas(3)) {
        prop_assume!(assert_operations(&read(&left), &read(&right), 4) >= 8);
    }

    #[test]
    fn operations_on_vpas((left, right) in visibly_pushdown_pair()) {
        prop_assume!(assert_operations(&read(&left), &read(&right), 4) >= 8);
    }

    #[test]
    fn operations_on_a_grammar_and_an_opa((left, right) in grammar_and_opa()) {
        prop_assume!(assert_operations(&read(&left), &read(&right), 4) >= 8);
    }

    #[test]
    fn a_regular_language_fits_any_matrix((left, _) in compatible_opas(3), fsa in fsa::tests::fsa()) {
        prop_assume!(assert_operations(&read(&left), &read(&notation::fsa::print(&fsa)), 4) >= 8);
    }

    #[test]
    fn conversions_of_opas((text, _) in prop_oneof![compatible_opas(2), compatible_opas(3)]) {
        prop_assume!(is_tame(&read(&text)));
        assert_conversions(&read(&text), 4);
    }

    #[test]
    fn conversions_of_vpas_and_partitioned_opas((vpa, other) in visibly_pushdown_pair()) {
        prop_assume!(is_tame(&read(&vpa)) && is_tame(&read(&other)));
        assert_conversions(&read(&vpa), 4);
        assert_conversions(&read(&other), 4);
    }

    #[test]
    fn the_search_finds_the_shortest_words_of_any_grammars(left in printed(random::grammar()), right in printed(random::grammar())) {
        let checked = assert_comparison(&read(&left), &read(&right), 4);
        prop_assert!(checked.is_none_or(|length| length >= 1));
    }

    /// The minimal automaton is canonical, so any way to it gives the same size.
    #[test]
    fn equal_languages_have_one_minimal_automaton((text, _) in compatible_opas(2)) {
        let (budget, document) = (Budget::default(), read(&text));
        prop_assume!(is_tame(&document));
        let size = |automaton: &ChainAutomaton| (automaton.tables.states, automaton.tables.edges.len());
        let direct = document.chain_automaton(&budget).unwrap();
        let twice = direct.complement(&budget).unwrap().complement(&budget).unwrap();
        let other = read(&document.convert("deterministic", &budget).unwrap());
        prop_assert_eq!([size(&twice), size(&other.chain_automaton(&budget).unwrap())], [size(&direct); 2]);
        prop_assert_eq!(direct.is_accepting(ChainState::NONE), words(&document, 0).len() == 1);
    }
}

fn relation(left: &str, right: &str) -> (Inclusion, [Option<String>; 2]) {
    let comparison = read(left).compare(&read(right), &Budget::default()).unwrap();
    let first =
        [&comparison.only_left, &comparison.only_right].map(|region| Some(comparison.spell(region.words.first()?)));
    (comparison.inclusion(), first)
}

#[test]
fn the_papers_automaton_equals_its_grammar_unless_the_delimiters_are_blanket() {
    assert_eq!(relation(testing::ARITHMETIC_OPA, testing::GAE_P), (Inclusion::Equal, [None, None]));
    let mut blanket = testing::opa(testing::ARITHMETIC_OPA);
    blanket.matrix = blanket.matrix.with_blanket_delimiters();
    let blanket = notation::opa::print(&blanket);
    assert_eq!(relation(&blanket, testing::GAE_P), (Inclusion::Superset, [Some("(e".to_owned()), None]));
}

#[test]
fn conflicting_matrices_are_never_proved_equal() {
    let gae_2 = include_str!("../../../static/examples/precedence/gae-2.opg");
    assert_eq!(relation(testing::GAE_1, gae_2), (Inclusion::Unknown, [None, None]));
    assert_eq!(relation(testing::GAE_P, gae_2), (Inclusion::Unknown, [Some("(e)".to_owned()), None]));
    let request = Request {
        operation: Operation::Intersection,
        operands: &[&read(testing::GAE_P), &read(&gae_2.replace("%grammar", "%grammar\nZ -> ( Z ) | S"))],
        map: "",
    };
    assert!(
        matches!(combine(&request, &Budget::default()), Err(Error::Conflict(message)) if message.contains("`+` ⋖⋗ `*`"))
    );
}

#[test]
fn a_witness_past_the_limit_of_a_word_still_decides() {
    let doubling: String = (0..70).map(|level| format!("A{level} -> ( A{0} , A{0} )\n", level + 1)).collect();
    let [left, right] = ["x", "x | y"].map(|leaves| format!("%grammar\n{doubling}A70 -> {leaves}"));
    assert_eq!(relation(&left, &right), (Inclusion::Subset, [None, None]));
}

#[test]
fn a_cycle_of_equal_precedence_becomes_repetition() {
    let opa = "%opa\n%matrix\n a b\na . =\nb = .\n%initial p\n%final f\npush p a -> q\nshift q b -> r\nshift r a -> q\npop r p -> f";
    let grammar = read(opa).convert("grammar", &Budget::default()).unwrap();
    assert!(
        grammar.contains("⟨#,p,f,#⟩ -> a b | a ( b a )+ b") || grammar.contains("⟨#,p,f,#⟩ -> a b | a b ( a b )+"),
        "{grammar}"
    );
}

#[test]
fn the_papers_languages_are_what_it_says_and_survive_every_conversion() {
    let power = |word: &str, times| word.repeat(times);
    let small = || (1..=8).flat_map(|m| (1..=8).map(move |n| (m, n)));
    let languages: [(&str, Words); 3] = [
        (
            include_str!("../../../static/examples/automata/anbn.vpa"),
            small().map(|(_, n)| power("a", n) + &power("b", n)).collect(),
        ),
        (
            include_str!("../../../static/examples/automata/not-visibly-pushdown.opg"),
            small()
                .flat_map(|(_, n)| [("b", "c"), ("f", "d"), ("e", "fb")].map(|(x, y)| power(x, n) + &power(y, n)))
                .collect(),
        ),
        (
            include_str!("../../../static/examples/automata/not-height-deterministic.opg"),
            small()
                .flat_map(|(m, n)| {
                    [power("c", n), "e".to_owned()].map(|end| power("a", m) + &power("b", n) + &end + &power("d", m))
                })
                .collect(),
        ),
    ];
    let budget = Budget::default();
    for (index, (text, mut expected)) in languages.into_iter().enumerate() {
        expected.retain(|word| word.len() <= 9);
        let automaton = read(&read(text).convert("minimal", &budget).unwrap());
        assert_eq!(words(&read(&automaton.convert("grammar", &budget).unwrap()), 9), expected);
        assert_eq!(automaton.convert("vpa", &budget).is_ok(), index == 0);
        for kind in ["opa", "deterministic", "total"] {
            assert_eq!(relation(text, &read(text).convert(kind, &budget).unwrap()).0, Inclusion::Equal, "{kind}");
        }
    }
}

#[test]
fn the_star_of_the_interrupt_language_fills_the_cell_at_its_seam() {
    let interrupts = include_str!("../../../static/examples/automata/interrupts.opa");
    let matched = "%grammar\nS -> call ret | call S ret";
    assert_eq!(relation(interrupts, matched), (Inclusion::Superset, [Some("ε".to_owned()), None]));
    let (budget, document) = (Budget::default(), read(interrupts));
    let star = document.combine(Operation::Star, &[], &budget).unwrap();
    assert_eq!([&document, &star].map(|language| language.accepts("int call", &budget).unwrap()), [false, true]);
}

#[test]
fn an_explosion_stops_at_the_budget_while_operations_that_need_no_determinism_go_on() {
    let document = read(include_str!("../../../static/examples/automata/from-the-end.opa"));
    let budget = || Budget::for_extra(200_000);
    for kind in ["deterministic", "minimal"] {
        assert!(
            matches!(document.convert(kind, &budget()), Err(Error::OverBudget(why)) if why.contains("determinizing"))
        );
    }
    let twice = document.combine(Operation::Concatenation, &[&document], &budget()).unwrap();
    assert_eq!([47, 48].map(|length| twice.accepts(&"a".repeat(length), &budget()).unwrap()), [false, true]);
    assert_eq!(document.decide(Question::Empty, &budget()).unwrap().witnesses.words[0].len(), 24);
    let longer = document.combine(Operation::Union, &[&twice], &Budget::default()).unwrap();
    assert!(matches!(document.compare(&longer, &budget()), Err(Error::OverBudget(_))));
}
