use std::collections::BTreeSet;

use proptest::prelude::*;

use super::parsing::cyk::CykTable;
use super::parsing::earley;
use super::{Grammar, Symbol};
use crate::budget::Budget;
use crate::notation;
use crate::symbols::Terminal;
use crate::testing::{self, naive, random};

/// The right sides as strings of `a` and `N`, apart from an ε of an axiom that no rule uses.
fn shapes(grammar: &Grammar) -> BTreeSet<String> {
    let shape = |rhs: &[Symbol]| rhs.iter().map(|symbol| if symbol.terminal().is_some() { 'a' } else { 'N' }).collect();
    let is_used = grammar.rules.iter().any(|rule| rule.rhs.contains(&Symbol::Nonterminal(grammar.axiom)));
    grammar
        .rules
        .iter()
        .filter(|rule| is_used || rule.lhs != grammar.axiom || !rule.rhs.is_empty())
        .map(|rule| shape(&rule.rhs))
        .collect()
}

fn sentences(grammar: &Grammar) -> BTreeSet<Vec<Terminal>> {
    let (mut found, mut open) = (BTreeSet::new(), vec![Vec::new()]);
    while let Some(word) = open.pop() {
        for next in earley::recognise(grammar, &word, &Budget::default()).unwrap().next {
            match next {
                Terminal::DELIMITER => _ = found.insert(word.clone()),
                _ => open.extend((word.len() < 4).then(|| [&word[..], &[next]].concat())),
            }
        }
    }
    found
}

proptest! {
    #![proptest_config(testing::cases(60))]

    #[test]
    fn normal_forms_have_their_form_and_keep_the_language(grammar in random::grammar()) {
        let (budget, expected) = (Budget::default(), naive::language(&grammar, 4));
        let chomsky = grammar.to_chomsky(&budget).unwrap();
        let (greibach, double) = (grammar.to_greibach(&budget).unwrap(), grammar.to_double_greibach(&budget).unwrap());
        prop_assert!(shapes(&chomsky).iter().all(|shape| shape == "a" || shape == "NN"));
        prop_assert!(shapes(&greibach).iter().all(|shape| shape.trim_end_matches('N') == "a"));
        prop_assert!(shapes(&double).iter().all(|shape| shape.starts_with('a') && shape.ends_with('a')));
        for form in [&chomsky, &greibach, &double] {
            prop_assert_eq!(&sentences(form), &expected);
        }
        for word in testing::words(&grammar.alphabet, 4).iter().skip(1) {
            let table = CykTable::of(&chomsky, word, &budget).unwrap();
            prop_assert_eq!(table.cell(0, word.len()).contains_key(&chomsky.axiom), expected.contains(word));
        }
    }

    #[test]
    fn operations_agree_with_their_definitions(left in random::grammar(), right in random::grammar()) {
        type Words = BTreeSet<Vec<Terminal>>;
        let product = |one: &Words, other: &Words| -> Words {
            one.iter().flat_map(|x| other.iter().map(move |y| [&x[..], y].concat())).filter(|word| word.len() <= 3).collect()
        };
        let (one, other) = (naive::language(&left, 3), naive::language(&right, 3));
        let star = (0..3).fold(Words::from([Vec::new()]), |star, _| &star | &product(&star, &one));
        prop_assert_eq!(naive::language(&left.union(&right), 3), &one | &other);
        prop_assert_eq!(naive::language(&left.concatenation(&right), 3), product(&one, &other));
        prop_assert_eq!(naive::language(&left.star(), 3), star);
        prop_assert_eq!(naive::language(&left.reversal(), 3), one.iter().map(|word| word.iter().rev().copied().collect()).collect::<Words>());
    }

    #[test]
    fn erasing_the_brackets_of_the_parenthesis_grammar_gives_the_language_back(grammar in random::grammar()) {
        let bracketed = grammar.to_parenthesis().unwrap();
        prop_assert!(bracketed.brackets().is_some());
        let images: Vec<Vec<Terminal>> = (0..6).map(|index| Vec::from_iter((1..=3).contains(&index).then(|| Terminal::new(index)))).collect();
        let erased = bracketed.image(&grammar.alphabet, &images, &Budget::default()).unwrap();
        prop_assert_eq!(naive::language(&erased, 3), naive::language(&grammar, 3));
    }
}

#[test]
fn left_recursion_becomes_a_rest() {
    let (grammar, budget) = (testing::grammar("E -> E + e | e"), Budget::default());
    let forms = [grammar.to_chomsky(&budget), grammar.to_greibach(&budget), grammar.to_double_greibach(&budget)];
    insta::assert_snapshot!(forms.map(|form| notation::grammar::print(&form.unwrap(), &Default::default())).concat(), @r"
    %grammar
    E -> E E_1 | e
    ⟨+⟩ -> +
    ⟨e⟩ -> e
    E_1 -> ⟨+⟩ ⟨e⟩
    %grammar
    E -> e | e E/e
    E/e -> + ⟨e⟩ | + ⟨e⟩ E/E
    E/E -> + ⟨e⟩ | + ⟨e⟩ E/E
    ⟨e⟩ -> e
    %grammar
    E -> e + e | e E/e + e | e
    E/e -> + e | + e + e | + e E/E + e
    E/E -> + e | + e + e | + e E/E + e
    ");
}
