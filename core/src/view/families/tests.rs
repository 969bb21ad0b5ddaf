use proptest::prelude::*;

use crate::automata::{fsa, pda};
use crate::notation;
use crate::testing::{self, GAE_1, random};
use crate::view::Session;
use crate::view::testing::{build_every_view, query, show};

fn example(file: &str) -> String {
    std::fs::read_to_string(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../static/examples").join(file))
        .unwrap()
}

fn shown(file: &str, word: &str, view: &str, settings: &[(&str, &str)]) -> String {
    show(&query(&example(file), word, None, settings), view)
}

#[test]
fn subsets_and_rounds_are_shown_step_by_step() {
    insta::assert_snapshot!(shown("regular/a1.fsa", "", "subsets", &[("subsets.row", "2")]), @"");
    insta::assert_snapshot!(shown("regular/a4.fsa", "", "minimal", &[("minimal.round", "0")]), @"");
}

#[test]
fn loops_are_pumped_in_runs_and_in_trees() {
    insta::assert_snapshot!(shown("regular/a1.fsa", "aab", "pumping", &[("pumping.repeats", "3")]), @"");
    insta::assert_snapshot!(shown("context-free/a-bncn.opg", "bc", "derivation", &[("derivation.show", "pumping"), ("pumping.repeats", "2")]), @"");
}

#[test]
fn the_papers_derivations() {
    insta::assert_snapshot!(show(&query(GAE_1, "e+e*e", None, &[("derivation.show", "rightmost")]), "derivation"), @"");
    let regular = shown("regular/g1.opg", "aaabb", "derivation", &[]);
    assert!(regular.ends_with("⇒ | a a a B | S → a B\n⇒ | a a a b B | B → b B\n⇒ | a a a b b | B → b"), "{regular}");
}

#[test]
fn the_ambiguous_grammar_shows_both_matching_relations() {
    let arcs = shown("context-free/g-amb.opg", "aaaabbbb", "derivation", &[("derivation.show", "matching")]);
    let mut relations: Vec<&str> = arcs.lines().skip(1).collect();
    relations.sort_unstable();
    assert_eq!(relations, ["(2, 5), (0, 7)", "(3, 4), (2, 5), (1, 6), (0, 7)"]);
}

#[test]
fn the_cyk_table_explains_its_cells() {
    insta::assert_snapshot!(show(&query("S -> A B | S S\nA -> a\nB -> b", "abab", None, &[("derivation.show", "cyk")]), "derivation"), @"");
}

#[test]
fn the_papers_pushdown_run_with_its_output() {
    insta::assert_snapshot!(shown("context-free/gae-1-transducer.pda", "e+e*e", "trace", &[]), @"");
}

#[test]
fn the_papers_stack_heights() {
    let heights = |word| {
        shown("structured/pause.pda", "", "heights", &[("heights.word", word)]).lines().next().unwrap().to_owned()
    };
    assert_eq!(heights("aabbcc"), "Heights: 0, a 1, a 2, b 3, b 4, c 3, c 2");
    assert_eq!(heights("aaεbbcc"), "Heights: 0, a 1, a 2, ε 2, b 1, b 0, c 0, c 0");
    assert!(
        shown("structured/pause.pda", "", "height-determinism", &[])
            .starts_with("The automaton is height-deterministic on all words of up to 8")
    );
}

#[test]
fn a_tree_automaton_runs_both_ways() {
    let tree = |machine, word| {
        ["tree", "step"].map(|view| shown("structured/gae-1.stencil", word, view, &[("machine", machine)])).join("\n")
    };
    let runs = [
        tree("top-down", "[[e]+[[e]*[e]]]"),
        tree("bottom-up", "[[e]+[[e]*[e]]]"),
        tree("top-down", "[[[e]+[e]]*[e]]"),
        tree("bottom-up", "[[[e]+[e]]*[e]]"),
        tree("", "[e"),
    ];
    insta::assert_snapshot!(runs.join("\n"), @"");
}

#[test]
fn tables_and_their_conflicts() {
    insta::assert_snapshot!(shown("parsing/gae-ll.opg", "", "tables", &[]), @"");
    insta::assert_snapshot!(shown("parsing/gae-ll.opg", "e+e", "trace", &[("machine", "ll1")]), @"");
    insta::assert_snapshot!(shown("parsing/lalr.opg", "id = id", "step", &[("machine", "slr1")]), @"");
}

#[test]
fn the_papers_bottom_up_parse_is_a_reversed_rightmost_derivation() {
    let trace = show(&query("E -> E + T | e\nT -> T * F | e\nF -> e", "e+e*e", None, &[("machine", "slr1")]), "trace");
    let moves = trace.lines().skip(2).map(|row| row.split(' ').nth(3).unwrap());
    assert_eq!(moves.collect::<String>(), "eE+eT*eFTE");
}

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
