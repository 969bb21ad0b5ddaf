use proptest::prelude::*;

use super::cleaning::{without_empty_rules, without_renaming_rules, without_useless_rules};
use super::{Stages, fischer, operator, sharing};
use crate::budget::Budget;
use crate::grammar::Grammar;
use crate::notation::grammar::print;
use crate::testing::{self, naive, random};

fn printed(grammar: &Grammar) -> String {
    print(grammar, &Default::default()).replace("%grammar\n", "")
}

fn staged(grammar: &Grammar, apply: fn(&mut Stages, &Budget) -> crate::diagnostics::Result<()>) -> Stages {
    let mut stages = Stages::starting_with(grammar);
    apply(&mut stages, &Budget::default()).unwrap();
    stages
}

fn in_operator_form(text: &str) -> String {
    printed(staged(&testing::grammar(text), operator::apply).result())
}

#[test]
fn operator_form_of_the_textbook_cases() {
    insta::assert_snapshot!(in_operator_form("E -> E A E | id\nA -> + | *"), @"E -> E + E | E * E | id");
    insta::assert_snapshot!(in_operator_form("E -> T R\nR -> + T R | ε\nT -> id | ( E )"), @r"
    E -> T + R_rest | T
    T -> id | ( E )
    R_rest -> T + R_rest | T
    ");
}

#[test]
fn long_rules_do_not_explode() {
    let grammar = testing::grammar(&format!("S -> {}\nA -> a A | b | c | ε", "A ".repeat(24)));
    let stages = staged(&grammar, operator::apply);
    assert!(stages.result().is_operator_grammar() && stages.result().rules.len() < 3000);
    assert_eq!(naive::language(stages.result(), 2), naive::language(&grammar, 2));
}

#[test]
fn fischer_form_of_gae_1_is_the_papers_up_to_names() {
    let stages = staged(&testing::grammar(testing::GAE_1), fischer::apply);
    insta::assert_snapshot!(printed(stages.result()), @r"
    S -> E_T_F | E | E_T
    E -> E_T_F + E_T_F | E + E_T_F | E_T + E_T_F | E_T + E_T | E_T_F + E_T | E + E_T
    E_T -> E_T_F * E_T_F | E_T * E_T_F
    E_T_F -> e
    ");
}

#[test]
fn merged_names_are_made_of_the_users_own() {
    let grammar = testing::grammar("E -> T R\nR -> + T R | ε\nT -> id | ( E )");
    let merged = staged(&grammar, fischer::apply);
    insta::assert_snapshot!(printed(merged.result()), @r#"
    E' -> E_T | E
    E -> E_T + E_T | E_T + E
    E_T -> id | ( E_T ) | ( E )
    "#);
}

fn has_fischer_form(grammar: &Grammar) -> bool {
    let sides: std::collections::BTreeSet<_> = grammar.rules.iter().map(|rule| &rule.rhs).collect();
    let has_terminal = |rhs: &[crate::grammar::Symbol]| rhs.iter().any(|symbol| symbol.terminal().is_some());
    sides.len() == grammar.rules.len()
        && grammar.rules.iter().all(|rule| rule.lhs == grammar.axiom || has_terminal(&rule.rhs))
}

proptest! {
    #![proptest_config(testing::cases(120))]

    #[test]
    fn cleaning_keeps_the_language_and_has_its_form(grammar in random::grammar()) {
        let (budget, language) = (Budget::default(), naive::language(&grammar, 4));
        let full = without_empty_rules(&grammar, &budget).unwrap();
        prop_assert!(full.rules.iter().all(|rule| !rule.rhs.is_empty() || rule.lhs == full.axiom && !full.uses(full.axiom)));
        let direct = without_renaming_rules(&grammar, &budget).unwrap();
        prop_assert!(direct.rules.iter().all(|rule| rule.rhs.len() != 1 || rule.rhs[0].terminal().is_some()));
        let useful = without_useless_rules(&grammar, &budget).unwrap();
        prop_assert!(useful.rules.is_empty() || useful.useful().iter().all(|&is_useful| is_useful));
        let shared = sharing::shared(&useful, &budget).unwrap();
        for result in [full, direct, useful, shared] {
            prop_assert_eq!(&naive::language(&result, 4), &language);
        }
    }

    #[test]
    fn operator_form_keeps_the_language_at_every_stage(grammar in random::grammar()) {
        let (stages, language) = (staged(&grammar, operator::apply), naive::language(&grammar, 4));
        let has_neighbours = |pair: &[crate::grammar::Symbol]| pair.iter().all(|symbol| symbol.nonterminal().is_some());
        prop_assert!(!stages.result().rules.iter().any(|rule| rule.rhs.windows(2).any(has_neighbours)));
        for stage in &stages.done {
            prop_assert_eq!(&naive::language(&stage.grammar, 4), &language, "{}", stage.title);
        }
    }

    #[test]
    fn fischer_form_keeps_the_language_and_adds_no_relation(grammar in random::opg()) {
        prop_assert_eq!(fischer::violation(&grammar).is_none(), has_fischer_form(&grammar));
        let stages = staged(&grammar, fischer::apply);
        prop_assert!(has_fischer_form(stages.result()), "{}", printed(stages.result()));
        prop_assert_eq!(naive::language(stages.result(), 5), naive::language(&grammar, 5));
        let (before, after) = (naive::matrix(&grammar), naive::matrix(stages.result()));
        prop_assert!(after.pairs().all(|(a, b)| after.cell(a, b).is_empty() || after.cell(a, b) == before.cell(a, b)));
    }
}
