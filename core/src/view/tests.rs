use proptest::prelude::*;

use super::Session;
use super::testing::{build_every_view, example, query};
use crate::automata::{fsa, pda};
use crate::testing::random;
use crate::{notation, testing};

#[test]
fn the_longest_words_are_windowed() {
    let deep = format!("{}[e]{}", "[".repeat(15_000), "*[e]]".repeat(15_000));
    let cases = [
        ("regular/a1.fsa", "a".repeat(100_000), "pumping"),
        ("structured/gae-1.stencil", deep, "tree"),
        ("structured/anban.pda", "a".repeat(20_000), "heights"),
    ];
    for (file, word, own) in cases {
        let (mut session, query) = (Session::default(), query(&example(file), &word, Some(12_000), &[]));
        for view in [own, "step", "trace"] {
            let size = serde_json::to_string(&session.view(&query, view).unwrap()).unwrap().len();
            assert!(size < 150_000, "{view} of {file} takes {size} bytes");
        }
    }
}

proptest! {
    #![proptest_config(testing::cases(25))]

    #[test]
    fn every_view_of_a_random_automaton_is_built(fsa in fsa::tests::fsa(), pda in pda::tests::pda(), word in "[ab]{0,5}x?") {
        for text in [notation::fsa::print(&fsa), notation::pda::print(&pda)] {
            let mut failures = build_every_view(&mut Session::default(), &text, &word);
            failures.retain(|(_, error)| !matches!(error, crate::Error::OverBudget(_)));
            prop_assert_eq!(failures, []);
        }
    }

    #[test]
    fn every_choice_of_a_grammars_views_is_built(grammar in random::grammar(), number in "[0-3]", cell in "[0-4],[0-4]") {
        let (text, mut session) = (notation::grammar::print(&grammar, &Default::default()), Session::default());
        let word = session.examples(&query(&text, "", None, &[]).source).unwrap().pop().unwrap_or_default();
        for (mode, table) in ["leftmost", "rightmost", "cyk", "pumping", "matching"].into_iter().zip(["ll1", "lr0", "slr1", "lalr1", "lr1"]) {
            let (clicked, form) = (format!("{table},{cell}"), ["table", "automaton", "items"][number.parse::<usize>().unwrap() % 3]);
            let numbers = ["derivation.step", "derivation.tree", "pumping.repeats"].map(|setting| (setting, &*number));
            let others = [("derivation.show", mode), ("cyk.cell", &*cell), ("tables.show", table), ("tables.form", form), ("tables.cell", &*clicked), ("classes.why", table)];
            for view in ["derivation", "tables", "classes"] {
                let blocks = session.view(&query(&text, &word, None, &[&numbers[..], &others].concat()), view).unwrap();
                prop_assert!(!blocks.iter().any(|block| matches!(block, crate::figure::Block::Failure(_))), "{} {}", view, mode);
            }
        }
    }
}
