use std::collections::BTreeSet;
use std::path::Path;

use proptest::prelude::*;

use super::combine::{Request, combine};
use super::compare::Inclusion;
use crate::automata::{fsa, pda};
use crate::testing::{self, naive, random};
use crate::{Budget, Document, notation, report};

fn example(file: &str) -> Document {
    Document::read(
        &std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../static/examples").join(file)).unwrap(),
    )
    .unwrap()
}

fn read(text: &str) -> Document {
    Document::read(text).unwrap()
}

fn converted(document: &Document, kind: &str) -> Document {
    let budget = Budget::default();
    let printed = read(&document.convert(kind, &budget).unwrap_or_else(|error| panic!("{kind}: {error}")));
    let value = document.convert_to(kind.parse().unwrap(), &budget).unwrap();
    // A result that was never printed must be the document that its text is.
    assert_eq!((value.text(), value.kind()), (printed.text(), printed.kind()));
    assert_eq!(BTreeSet::from_iter(value.letters()), BTreeSet::from_iter(printed.letters()), "{kind}");
    assert_eq!(short_words(&value, 2, 3), short_words(&printed, 2, 3), "{kind}");
    printed
}

fn combined(operation: &str, operands: &[&Document], map: &str) -> crate::diagnostics::Result<Document> {
    let request = Request { operation: operation.parse()?, operands, map };
    Ok(read(&combine(&request, &Budget::default())?.print(&Budget::default())?))
}

fn relation(left: &Document, right: &Document) -> Inclusion {
    left.compare(right, &Budget::default()).unwrap().inclusion()
}

/// The accepted words over the first letters of the Latin alphabet.
fn short_words(document: &Document, letters: usize, length: usize) -> Vec<String> {
    let alphabet = random::alphabet(letters);
    let words = testing::words(&alphabet, length).into_iter().map(|word| notation::word::print(&alphabet, &word));
    words.filter(|word| document.accepts(word, &Budget::default()).unwrap()).collect()
}

/// A pattern in the syntax that `%regex` and `regex-automata` share.
fn pattern() -> impl Strategy<Value = String> {
    "a|b|\\[a-c\\]".prop_recursive(4, 12, 2, |inner| {
        prop_oneof![
            (inner.clone(), "\\|?", inner.clone()).prop_map(|(left, bar, right)| format!("{left}{bar}{right}")),
            (inner, "[*+?]").prop_map(|(inner, operator)| format!("({inner}){operator}")),
        ]
    })
}

proptest! {
    #![proptest_config(testing::cases(30))]

    #[test]
    fn every_conversion_of_a_finite_automaton_keeps_its_language(fsa in fsa::tests::fsa()) {
        let document = read(&notation::fsa::print(&fsa));
        let expected = short_words(&document, 2, 4);
        for kind in ["fsa", "deterministic", "minimal", "regex", "grammar", "right-linear", "left-linear", "operator", "fnf", "opa", "vpa", "pda", "jflap"] {
            let result = converted(&document, kind);
            prop_assert_eq!(&short_words(&result, 2, 4), &expected, "{}", kind);
            if !matches!(kind, "pda" | "operator" | "fnf") {
                prop_assert_eq!(relation(&document, &result), Inclusion::Equal, "{}", kind);
            }
        }
    }

    #[test]
    fn expressions_agree_with_a_regex_library(pattern in pattern()) {
        use regex_automata::dfa::{Automaton, dense};
        let judge = dense::DFA::new(&format!("^(?:{pattern})$")).unwrap();
        let alphabet = random::alphabet(3);
        let words = testing::words(&alphabet, 3).into_iter().map(|word| notation::word::print(&alphabet, &word));
        let matches = |word: &String| judge.try_search_fwd(&word.replace('ε', "").as_str().into()).unwrap().is_some();
        prop_assert_eq!(short_words(&read(&format!("%regex {pattern}")), 3, 3), words.filter(matches).collect::<Vec<_>>());
    }

    #[test]
    fn every_conversion_of_a_grammar_keeps_its_language(grammar in random::grammar()) {
        let document = read(&notation::grammar::print(&grammar, &Default::default()));
        let expected = short_words(&document, 3, 3);
        for kinds in [&["pda"][..], &["transducer"], &["pda", "grammar"], &["greibach", "pda"], &["chomsky"], &["jflap"]] {
            let result = kinds[1..].iter().fold(converted(&document, kinds[0]), |result, kind| converted(&result, kind));
            prop_assert_eq!(&short_words(&result, 3, 3), &expected, "{:?}", kinds);
        }
        let (bracketed, stencil) = (converted(&document, "parenthesis"), converted(&document, "stencil"));
        for same in [converted(&bracketed, "stencil"), converted(&stencil, "parenthesis"), converted(&stencil, "minimal"), converted(&stencil, "opa")] {
            prop_assert_eq!(relation(&bracketed, &same), Inclusion::Equal);
        }
    }

    #[test]
    fn a_pushdown_automaton_survives_its_format_and_jflap(pda in pda::tests::pda()) {
        let document = read(&notation::pda::print(&pda));
        let words = testing::words(&pda.alphabet, 3).into_iter().filter(|word| pda.accepts(word, &Budget::default()).unwrap());
        let expected: Vec<String> = words.map(|word| notation::word::print(&pda.alphabet, &word)).collect();
        prop_assert_eq!(&short_words(&document, 2, 3), &expected);
        prop_assert_eq!(&short_words(&converted(&document, "jflap"), 2, 3), &expected);
    }

    #[test]
    fn a_balanced_grammar_and_its_vpa_agree(rules in "([SA] -> (S|A|a (S |A |c |\\( (S|c|A c) \\| A \\)\\+ ){0,2}b)\n){2,5}") {
        let text = format!("%grammar\nS -> a A b\nA -> a b\n{rules}");
        let grammar = testing::grammar(&text);
        let (vpa, sentences) = (converted(&read(&text), "vpa"), naive::language(&grammar, 6));
        for word in testing::words(&grammar.alphabet, 4).into_iter().chain(sentences.iter().cloned()) {
            prop_assert_eq!(vpa.accepts(&notation::word::print(&grammar.alphabet, &word), &Budget::default()).unwrap(), sentences.contains(&word));
        }
    }
}

#[test]
fn the_papers_finite_automata_come_out_of_the_constructions() {
    let [g1, a1, a2, a3, a4, product] = ["g1.opg", "a1.fsa", "a2.fsa", "a3.fsa", "a4.fsa", "product.fsa"]
        .map(|file| example(&format!("regular/{file}")));
    assert_eq!(converted(&a1, "deterministic").text(), a2.text());
    assert_eq!(combined("intersection", &[&a1, &a4], "").unwrap().text(), product.text());
    assert_eq!(relation(&combined("complement", &[&g1], "").unwrap(), &a3), Inclusion::Equal);
    assert_eq!(converted(&a1, "regex").text(), "%regex\n%alphabet a b\na+b*\n");
    assert_eq!(
        [relation(&g1, &a1), relation(&product, &a4), relation(&a1, &a4)],
        [Inclusion::Equal, Inclusion::Subset, Inclusion::Incomparable]
    );
}

#[test]
fn a_homomorphism_maps_the_listed_letters() {
    let image = combined("homomorphism", &[&read("%regex a*bc")], "a->x y; b → ε").unwrap();
    assert_eq!(relation(&image, &read("%regex (xy)*c")), Inclusion::Equal);
    let erased = combined("homomorphism", &[&example("context-free/marked-mirror.pda")], "c -> ε").unwrap();
    assert_eq!(short_words(&erased, 3, 4), short_words(&example("context-free/mirror.pda"), 3, 4));
    let errors = ["", "a", "z -> a", "a -> b, a -> c"]
        .map(|map| combined("homomorphism", &[&image], &map.replace('a', "x")).unwrap_err().to_string());
    assert!(errors[0].starts_with("Give the images") && errors[1] == errors[0], "{errors:?}");
    assert_eq!(errors[2..], ["`z` is not a letter of the language.", "`x` has two images."]);
}

#[test]
fn context_free_languages_say_why_they_lack_an_operation() {
    let (mirror, counting) = (example("context-free/mirror.pda"), example("context-free/anbn.pda"));
    for (operation, operands) in
        [("intersection", &[&mirror, &counting][..]), ("difference", &[&mirror, &counting]), ("complement", &[&mirror])]
    {
        let error = combined(operation, operands, "").unwrap_err().to_string();
        assert!(error.starts_with(&format!("Context-free languages are not closed under {operation}")), "{error}");
    }
    assert_eq!(
        short_words(&combined("difference", &[&mirror, &read("%regex a*|b*")], "").unwrap(), 2, 4),
        ["abba", "baab"]
    );
}

#[test]
fn a_context_free_language_is_compared_exactly_with_a_regular_one_where_that_is_decidable() {
    let counting = example("context-free/anbn.pda");
    assert_eq!(relation(&counting, &read("%regex a*b*")), Inclusion::Subset);
    assert_eq!(relation(&read("%regex ab|aabb"), &counting), Inclusion::Subset);
    assert_eq!(relation(&read("S -> S S | a | ε"), &read("%regex a*")), Inclusion::Unknown);
    let long = counting.compare(&read(&format!("%regex {}b*", "a?".repeat(120))), &Budget::default()).unwrap();
    assert_eq!((long.inclusion(), long.only_left.words[0].len()), (Inclusion::Incomparable, 242));
}

#[test]
#[ignore = "needs the files in OPL_TEST_DATA"]
fn outside_data_classes_agree_with_grammophone() {
    let lines = std::fs::read_to_string(testing::outside_data("grammar-classes.jsonl")).unwrap();
    assert!(!lines.is_empty());
    for line in lines.lines() {
        let expected: serde_json::Value = serde_json::from_str(line).unwrap();
        let rules: Vec<(String, Vec<String>)> = serde_json::from_value(expected["rules"].clone()).unwrap();
        let spell = |name: &String| notation::tokens::quote_if_needed(name).into_owned();
        let side = |rhs: &[String]| {
            if rhs.is_empty() { "ε".to_owned() } else { rhs.iter().map(spell).collect::<Vec<_>>().join(" ") }
        };
        let text: String = rules.iter().map(|(lhs, rhs)| format!("{} -> {}\n", spell(lhs), side(rhs))).collect();
        let found =
            testing::reported(|budget, output| report::classify(&read(&format!("%grammar\n{text}")), budget, output));
        for class in ["ll1", "lr0", "slr1", "lalr1", "lr1"] {
            assert_eq!(found[class], expected[class], "{} {class}\n{text}", expected["name"]);
        }
    }
}

fn jflap(kind: &str, transitions: &[&str]) -> String {
    let states = "<state id='0' name='p'><initial/></state><state id='1' name='q'><final/></state>";
    let transitions: String = transitions.iter().map(|inner| format!("<transition>{inner}</transition>")).collect();
    format!(
        "\n<?xml version='1.0'?><structure><type>{kind}</type><automaton>{states}{transitions}</automaton></structure>"
    )
}

#[test]
fn jflap_labels_are_strings_ranges_or_empty() {
    let finite = jflap(
        "fa",
        &[
            "<from>0</from><to>0</to><read>ab</read>",
            "<from>0</from><to>1</to><read>λ</read>",
            "<from>1</from><to>1</to><read>[x-z]</read>",
        ],
    );
    assert_eq!(relation(&read(&finite), &read("%regex (ab)*[xyz]*")), Inclusion::Equal);

    let pushdown = jflap(
        "pda",
        &[
            "<from>0</from><to>0</to><read>ab</read><pop>Z</pop><push>XY</push>",
            "<from>0</from><to>1</to><read>c</read><pop>X</pop><push/>",
        ],
    );
    assert_eq!(short_words(&read(&pushdown), 3, 4), ["abc"]);
    assert!(read(&pushdown).diagnostics()[0].message.ends_with("acceptance by final state is assumed."));
    assert_eq!(short_words(&read(&pushdown.replace("<final/>", "").replace("XY", "X")), 3, 4), ["abc"]);

    let grammar = "<structure><type>grammar</type><production><left>S</left><right>aS#</right></production>\
        <production><left>S</left><right/></production><production><left>S</left><right>B</right></production></structure>";
    assert_eq!(converted(&read(grammar), "grammar").text(), "%grammar\n%nonterminal B\nS -> a S '#' | ε | B\n");
}

#[test]
fn what_jflap_files_cannot_give_or_hold_is_refused() {
    let unrestricted =
        "<structure><type>grammar</type><production><left>aS</left><right>a</right></production></structure>";
    let texts = [
        jflap("mealy", &[]),
        jflap("fa", &["<from>0</from><to>7</to>"]),
        jflap("fa", &["<from>"]),
        unrestricted.to_owned(),
        jflap("fa", &[&"<a>".repeat(100_000)]),
    ];
    insta::assert_snapshot!(texts.map(|text| testing::first_error(&text, Document::read(&text))).join("\n"), @r"
    2:33 This JFLAP file holds a Mealy machine. Only finite automata, pushdown automata and grammars are read.
    2:139 The `<to>` of this transition is the id of no state.
    2:157 This is not well-formed XML: expected 'from' tag, not 'transition'.
    1:44 This rule is not context-free: its left side must be one capital letter.
    2:334 Elements are nested more deeply than in any JFLAP file.
    ");
    let error = read("%regex 'id'*").convert("jflap", &Budget::default()).unwrap_err();
    assert!(error.to_string().starts_with("JFLAP cannot hold the letter `id`"));
    let awkward = read("%fsa\n%initial '<\"&'\n%final '<\"&'\n'<\"&' < -> '<\"&'\n'<\"&' ' ' -> '<\"&'");
    assert_eq!(converted(&converted(&awkward, "jflap"), "fsa").text(), converted(&awkward, "fsa").text());
}

#[test]
#[ignore = "needs the files in OPL_TEST_DATA"]
fn outside_data_jflap_files_load() {
    let folder = testing::outside_data("jflap");
    let load = |name: &str| Document::read(&std::fs::read_to_string(folder.join(name)).unwrap());
    assert_eq!(relation(&load("single-attribute-multiple-states.jff").unwrap(), &read("%regex a*")), Inclusion::Equal);
    assert!(load("single-attribute.jff").unwrap().language.is_regular());
    assert_eq!(load("simple-pda.jff").unwrap().language.noun(), "a pushdown automaton");
    let pushdown = load("multicharacter-pda.jff").unwrap();
    assert_eq!(["AAB", "ABB"].map(|word| pushdown.accepts(word, &Budget::default()).unwrap()), [true, false]);
    assert!(load("simple-tm.jff").unwrap_err().to_string().contains("holds a Turing machine"));
}
