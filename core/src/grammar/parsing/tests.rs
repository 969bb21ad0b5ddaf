use std::io::Write;
use std::process::{Command, Stdio};

use proptest::prelude::*;

use super::earley;
use super::ll::LlTable;
use super::lookahead::{Lookahead, members};
use super::lr::{LrAutomaton, Method};
use super::parse::{Ending, Parse};
use crate::budget::Budget;
use crate::grammar::forms::cleaning::without_useless_rules;
use crate::grammar::{Grammar, Symbol};
use crate::symbols::{Nonterminal, Terminal};
use crate::testing::{self, naive, random};

fn is_in_class(sets: &Lookahead, method: Method) -> bool {
    LrAutomaton::of(sets, method, &Budget::default()).unwrap().conflicts(sets).next().is_none()
}

/// Whether Bison finds no conflict.
fn bison(grammar: &Grammar, table: &str) -> bool {
    // Bison 3.8 misses conflicts of its canonical tables in some grammars with useless nonterminals.
    let grammar = &without_useless_rules(grammar, &Budget::default()).unwrap();
    let spell = |&symbol: &Symbol| {
        if symbol.terminal().is_some() {
            format!(" '{}'", grammar.name(symbol))
        } else {
            format!(" {}", grammar.name(symbol))
        }
    };
    let rules = grammar.rules.iter().map(|rule| {
        format!("{}:{};\n", grammar.nonterminals.name(rule.lhs), rule.rhs.iter().map(spell).collect::<String>())
    });
    let text = format!("%define lr.type {table}\n%start S\n%%\n{}", rules.collect::<String>());
    let mut command = Command::new("bison");
    command.args(["-fsyntax-only", "-Wnone", "-Wconflicts-sr", "-Wconflicts-rr", "/dev/stdin"]).env("LC_ALL", "C");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("cannot run bison");
    child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{text}{errors}");
    !errors.contains("conflict")
}

/// Random grammars are rarely LR(1) without being LALR(1). These often are: two nonterminals that derive the same
/// word, in contexts that may or may not tell them apart.
fn crossing_contexts() -> impl Strategy<Value = Grammar> {
    "(S -> a A [ab]\nS -> a B [bc]\nS -> b A [abc]\nS -> b B [ac]\n)(S -> c [AB] [abc]\n)?"
        .prop_map(|rules| testing::grammar(&(rules + "A -> c\nB -> c")))
}

proptest! {
    #![proptest_config(testing::cases(80))]

    #[test]
    #[ignore = "needs the package bison"]
    fn debian_bison_agrees_on_the_classes(grammar in prop_oneof![3 => random::grammar(), 1 => crossing_contexts()]) {
        prop_assume!(grammar.productive()[grammar.axiom].is_some());
        let sets = Lookahead::of(&grammar, &Budget::default()).unwrap();
        for (method, table) in [(Method::Lalr1, "lalr"), (Method::Lr1, "canonical-lr")] {
            prop_assert_eq!(is_in_class(&sets, method), bison(&grammar, table), "{}", table);
        }
    }

    #[test]
    fn first_and_follow_agree_with_the_language(grammar in random::grammar()) {
        let budget = Budget::default();
        let sets = Lookahead::of(&grammar, &budget).unwrap();
        for own in sets.nonterminals() {
            let starts = earley::recognise(&Grammar { axiom: own, ..grammar.clone() }, &[], &budget).unwrap().next;
            let first = members(&sets.first[own]).chain(sets.is_nullable[own].then_some(Terminal::DELIMITER));
            prop_assert_eq!(first.collect::<Vec<_>>(), starts);
            prop_assert_eq!(members(&sets.follow[own]).collect::<Vec<_>>(), naive_follow(&grammar, own));
        }
    }

    #[test]
    fn every_parser_is_right_whenever_it_answers(grammar in random::grammar()) {
        let (budget, sentences) = (Budget::default(), naive::language(&grammar, 4));
        let sets = Lookahead::of(&grammar, &budget).unwrap();
        let (table, automata) = (LlTable::of(&sets), Method::ALL.map(|method| LrAutomaton::of(&sets, method, &budget).unwrap()));
        let is_free = automata.each_ref().map(|automaton| automaton.conflicts(&sets).next().is_none());
        let is_ll = table.conflicts(&sets).next().is_none();
        prop_assert!(is_free.is_sorted() && (!is_ll || is_free[3]));
        for word in testing::words(&grammar.alphabet, 4) {
            let end = Some(Terminal::DELIMITER);
            let bottom_up = automata.iter().map(|automaton| Parse::bottom_up(&sets, automaton, &word, end, &budget)).zip(is_free);
            for (parse, is_free) in bottom_up.chain([(Parse::top_down(&sets, &table, &word, end, &budget), is_ll)]) {
                let parse = parse.unwrap();
                match parse.ending {
                    Ending::Accepted => testing::assert_is_derivation(&grammar, &parse.tree, &word),
                    Ending::Stuck => prop_assert!(!sentences.contains(&word)),
                    _ => prop_assert!(!is_free),
                }
            }
        }
    }
}

/// The letters that come right after `x` in a sentence of the grammar with the rule `own → x` added.
fn naive_follow(grammar: &Grammar, own: Nonterminal) -> Vec<Terminal> {
    let mut marked = grammar.clone();
    let mark = marked.alphabet.intern("x");
    marked.rules.push(crate::grammar::Rule::new(own, vec![Symbol::Terminal(mark)]));
    let can_follow = |&letter: &Terminal| {
        let pattern = if letter == Terminal::DELIMITER {
            "[abc]*x".to_owned()
        } else {
            format!("[abc]*x{}[abc]*", grammar.alphabet.name(letter))
        };
        let fsa = crate::notation::regex::read(&format!("%regex {pattern}")).unwrap().0.to_fsa();
        !crate::automata::pda::grammars::intersection(&marked, &fsa, &Budget::default()).unwrap().rules.is_empty()
    };
    grammar.alphabet.with_delimiter().filter(can_follow).collect()
}

#[test]
fn the_textbook_grammar_has_the_textbook_numbers_of_states() {
    let sets = Lookahead::of(&testing::grammar("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id"), &Budget::default())
        .unwrap();
    assert_eq!(
        Method::ALL.map(|method| LrAutomaton::of(&sets, method, &Budget::default()).unwrap().states.len()),
        [12, 12, 12, 22]
    );
    assert_eq!(Method::ALL.map(|method| is_in_class(&sets, method)), [false, true, true, true]);
}

#[test]
fn a_parser_that_would_reduce_for_ever_stops() {
    let (grammar, budget) = (testing::grammar("S -> A S b | c\nA -> ε"), Budget::default());
    let sets = Lookahead::of(&grammar, &budget).unwrap();
    let automaton = LrAutomaton::of(&sets, Method::Lr0, &budget).unwrap();
    let parse =
        Parse::bottom_up(&sets, &automaton, &testing::word(&grammar.alphabet, "b"), Some(Terminal::DELIMITER), &budget);
    assert_eq!(parse.unwrap().ending, Ending::Endless);
}

#[test]
fn repeated_symbols_are_children_of_one_node() {
    let (grammar, budget) = (testing::grammar("L -> [ x ( , x )+ ]"), Budget::default());
    let sets = Lookahead::of(&grammar, &budget).unwrap();
    let automaton = LrAutomaton::of(&sets, Method::Lalr1, &budget).unwrap();
    let parse = Parse::bottom_up(
        &sets,
        &automaton,
        &testing::word(&grammar.alphabet, "[x,x,x]"),
        Some(Terminal::DELIMITER),
        &budget,
    );
    assert_eq!(testing::bracketed(&grammar, &parse.unwrap().tree), "L[[ x , x , x ]]");
}
