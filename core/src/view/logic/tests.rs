use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::logic::tests::{example, logic, naive, text};
use crate::testing;
use crate::view::Session;
use crate::view::testing::{build_every_view, query, show};

fn views(file: &str, word: &str, settings: &[(&str, &str)], ids: &[&str]) -> String {
    let (query, mut session) = (query(&example(file), word, None, settings), Session::default());
    Vec::from_iter(ids.iter().map(|id| crate::view::testing::plain(&session.view(&query, id).unwrap()))).join("\n")
}

#[test]
fn a_counterexample_is_marked_and_explained() {
    insta::assert_snapshot!(views("logic/needed-parentheses.mso", "e+(e*e)", &[], &["formula", "positions", "trace", "step"]), @r"
    ∀x, y:
     μ(x, y) ∧ '('(x+1) ∧ ')'(y−1) ∧ μ(x+1, y−1) →
      (*(x) ∨ *(y)) ∧
      ∃z:
       x+1 < z ∧ z < y−1 ∧ +(z) ∧
       ¬∃u, v:
        x+1 < u ∧ u < z ∧ '('(u) ∧ z < v ∧ v < y−1 ∧
        ')'(v) ∧ μ(u−1, v+1)
    Positions run from 0 to n+1 of #w#, and μ(x, y) joins the two letters around a chain. Only words compatible with the matrix count.
    (0, 2), (3, 5), (5, 7), (3, 7), (2, 8), (0, 8) x at 2. y at 8.
    step | choosing | the part | is
    0 |  | ∀x, y: μ(x, y) ∧ '('(x+1) ∧ ')'(y−1) ∧ μ … | false
    1 | x = 2, y = 8 | μ(x, y) ∧ '('(x+1) ∧ ')'(y−1) ∧ μ(x+1, y … | false
    2 |  | (*(x) ∨ *(y)) ∧ ∃z: x+1 < z ∧ z < y−1 ∧  … | false
    3 |  | *(x) ∨ *(y) | false
    ✗ Rejected. The word does not satisfy the sentence.
    With x = 2, y = 8, the part *(x) ∨ *(y) is false: all its parts are false.
    ");
}

#[test]
fn the_papers_construction_has_the_papers_automata() {
    let whole = views("logic/contains-aa.mso", "", &[], &["construction", "decision"]);
    let text = example("logic/contains-aa.mso");
    let body = format!("3:{}", text.find("succ").unwrap());
    let part = views(
        "logic/contains-aa.mso",
        "",
        &[("construction.part", &body), ("formula.form", "sets")],
        &["construction", "formula"],
    );
    insta::assert_snapshot!(format!("{whole}\n{part}"), @r"
    The states of each part's minimal automaton. Click a part to see its automaton.
    part | free | states
    ∃x, y |  | 3
    · ∧ | x y | 3
    · · succ(x, y) | x y | 3
    · · a(x) | x | 2
    · · a(y) | y | 2
    Satisfiable: it holds on a a
    Not valid: it fails on a
    [Back to the whole formula]
    succ(x, y) ∧ a(x) ∧ a(y)
    The automaton of a part of the formula. Initial: q0. Final: q2. From q0 to q0: (∘,0,0). From q0 to q1: (a,1,0). From q1 to q2: (a,0,1). From q2 to q2: (∘,0,0).
    A symbol is (letter, x, y): 1 where the variable is, ∘ for anything. A missing move rejects.
    The states of each part's minimal automaton. Click a part to see its automaton.
    part | free | states
    ∧ | x y | 3
    · succ(x, y) | x y | 3
    · a(x) | x | 2
    · a(y) | y | 2
    ∃X, Y: Sing(X) ∧ Sing(Y) ∧ Succ(X, Y) ∧ X ⊆ W_a ∧ Y ⊆ W_a
    A position has become a set with one member, which is what Sing says, and W_a is the set of the positions that hold a. The document also defines the abbreviations.
    [Open as a document]
    ");
}

#[test]
fn free_variables_list_their_assignments() {
    insta::assert_snapshot!(views("logic/innermost-calls.mso", "call call op ret call ret ret", &[("positions.assignment", "2")], &["positions"]), @r"
    (4, 5), (1, 3), (0, 6) x at 4. y at 5.
    2 assignments satisfy the formula. Click one to mark it.
     | x | y
    1. | 1 | 3
    2. | 4 | 5
    ");
}

#[test]
fn a_witness_in_a_long_word_is_found_through_the_automaton() {
    let word = format!("{}aab", "ab".repeat(2_000));
    assert!(views("logic/contains-aa.mso", &word, &[], &["step"]).contains("x = 4000, y = 4001"));
}

#[test]
fn the_witness_of_an_automatons_formula_is_its_run() {
    let formula = crate::Document::read(testing::ARITHMETIC_OPA).unwrap().convert("mso", &Default::default()).unwrap();
    let marks = |text, view| {
        let shown = show(&query(text, "e+e*(e+e)", None, &[]), view);
        let words: Vec<&str> = shown.lines().next().unwrap().split(' ').collect();
        BTreeSet::from_iter(words.windows(3).filter(|three| three[1] == "at").map(|three| three.concat()))
    };
    let witness = marks(&formula, "positions");
    assert_eq!((witness.len(), witness), (25, marks(testing::ARITHMETIC_OPA, "run-sets")));
}

#[test]
fn a_part_over_trees_lists_its_subtrees() {
    let start = example("logic/anbn.mso").find("!exists").unwrap() + "!exists x: ".len();
    insta::assert_snapshot!(views("logic/anbn.mso", "", &[("construction.part", &format!("1:{start}"))], &["construction"]), @r"
    [Back to the whole formula]
    b(x)
    The automaton of a part of the formula. Initial: p0. Final: n1. From p0 to p0: n0·(∘,0). From p0 to p1: n0·(b,1), n1·(∘,0). From p0 to n0: pop n0. From p0 to n1: pop n1. From p1 to p1: n0·(∘,0). From p1 to n1: pop n0.
    A symbol is (letter, x): 1 where the variable is, ∘ for anything. A missing move rejects.
    What p and n are
    The automaton reads the word's tree bottom-up, handle by handle. From a prefix p it reads one of the subtrees n on the label and then the symbol; n0 also stands for no subtree. A double arrow reads a last subtree and ends the handle. The matrix is taken into account only at the very end.
    ");
}

#[test]
fn any_document_can_be_checked_against_a_property() {
    let check = |property| show(&query(testing::GAE_P, "", None, &[("property", property)]), "property");
    assert!(check("forall x: '('(x) -> exists y: ')'(y) & mu(x, y)").contains("✓ It holds"));
    assert!(check("!exists x: '('(x) & '('(x+1)").contains("A shortest counterexample: ( ( e ) )"));
    assert!(check("e(x)").contains("x is not bound"));
}

proptest! {
    #![proptest_config(testing::cases(12))]

    #[test]
    fn every_view_of_a_random_sentence_is_built(logic in logic(), sentence in naive::sentence(), word in "[ab]{0,5}x?") {
        prop_assert_eq!(build_every_view(&mut Session::default(), &text(&logic, &sentence), &word), []);
    }
}

#[test]
fn a_property_means_the_same_under_every_document_with_those_words() {
    let check = |text, property| show(&query(text, "", None, &[("property", property)]), "property");
    for text in
        ["%regex a*", "S -> S S | a | ε", "S -> a S | ε", "%vpa\n%internals a\n%initial p\n%final p\ninternal p a -> p"]
    {
        for property in ["exists x: a(x)", "a(first)", "exists X: first in X"] {
            assert!(check(text, property).contains("A shortest counterexample: ε"), "{text}: {property}");
        }
        for property in ["forall x: a(x)", "!a(last) | a(first)", "let all(X) := forall x: x in X; exists Y: all(Y)"] {
            assert!(check(text, property).contains("✓ It holds"), "{text}: {property}");
        }
    }
    for text in ["S -> a S b | a b", "S -> a S b | a b | S S"] {
        assert!(check(text, "a(first) & b(last)").contains("✓ It holds"));
    }
    assert!(check("S -> a S b | a b", "mu(first, last)").contains("first and last are the two delimiters"));
}
