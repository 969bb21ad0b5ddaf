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
    insta::assert_snapshot!(shown("regular/a1.fsa", "", "subsets", &[("subsets.row", "2")]), @r"
    Where each letter leads from the members of {q0,q1}. New: {q1}.
    The subset automaton so far. Initial: {q0}. Final: {q0,q1}, {q1}. From {q0} to {q0,q1}: a. From {q0,q1} to {q0,q1}: a. From {q0,q1} to {q1}: b.
    subset | a | b
    → {q0} | {q0,q1} | ∅
    ∗ {q0,q1} | {q0,q1} | {q1}
    ∅ |  |
    ∗ {q1} |  |
    → is initial and ∗ final. The diagram leaves ∅ out.
    [Open as a document]
    ");
    insta::assert_snapshot!(shown("regular/a4.fsa", "", "minimal", &[("minimal.round", "0")]), @r"
    At first only final and other states are told apart. On a, q0 goes into C1 but q1 into C2, so the next round splits C1.
    state | class | a | b
    → q0 | C1 | C1 | C1
    q1 | C1 | C2 | C1
    ∅ | C1 | C1 | C1
    ∗ q2 | C2 | C2 | C2
    → is initial and ∗ final.
    The minimal total automaton has 4 states, from 4 reachable states. One of them accepts nothing, and is left out of the diagram.
    The minimal automaton. Initial: q0. Final: q2. From q0 to q1: a. From q0 to q0: b. From q1 to q2: a. From q2 to q2: a, b.
    [Open as a document]
    ");
}

#[test]
fn loops_are_pumped_in_runs_and_in_trees() {
    insta::assert_snapshot!(shown("regular/a1.fsa", "aab", "pumping", &[("pumping.repeats", "3")]), @r"
    q0 a q0 a q1 b q1
    The run is in q0 after y = ε and again after w = a. So it can take that loop any number of times before z = a b.
    y wⁿ z: ⟨a⟩ ⟨a⟩ ⟨a⟩ a b
    [Run this word]
    ");
    insta::assert_snapshot!(shown("context-free/a-bncn.opg", "bc", "derivation", &[("derivation.show", "pumping"), ("pumping.repeats", "2")]), @r"
    S[B[b B[b B[ε] c] c]]
    B derives w₁ B w₂ with w₁ = b and w₂ = c, so that part of the tree can be repeated.
    y w₁ⁿ z w₂ⁿ u: ⟨b⟩ ⟨b⟩ ⟨c⟩ ⟨c⟩
    [Run this word]
    ");
}

#[test]
fn the_papers_derivations() {
    insta::assert_snapshot!(show(&query(GAE_1, "e+e*e", None, &[("derivation.show", "rightmost")]), "derivation"), @r"
    S[E[E[e] + T[T[e] * F[e]]]]
     | form | rule
     | S |
    ⇒ | E | S → E
    ⇒ | E + T | E → E + T
    ⇒ | E + T * F | T → T * F
    ⇒ | E + T * e | F → e
    ⇒ | E + e * e | T → e
    ⇒ | e + e * e | E → e
    ");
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
    insta::assert_snapshot!(show(&query("S -> A B | S S\nA -> a\nB -> b", "abab", None, &[("derivation.show", "cyk")]), "derivation"), @r"
    length | a | b | a | b
    4 | S |  |  |
    3 | ∅ | ∅ |  |
    2 | S | ∅ | S |
    1 | A | B | A | B
    a b a b is derived by S → S S (split as a b | a b).
    ✓ Accepted. The top cell holds the axiom S.
    ");
}

#[test]
fn the_papers_pushdown_run_with_its_output() {
    insta::assert_snapshot!(shown("context-free/gae-1-transducer.pda", "e+e*e", "trace", &[]), @r"
    step | input | state | stack | writes
    0 | e + e * e | q0 | Z0 |
    1 | e + e * e | q1 | E Z0 | S→E
    2 | e + e * e | q1 | E + T Z0 | E→E+T
    3 | e + e * e | q1 | e + T Z0 | E→e
    4 | + e * e | q1 | + T Z0 |
    5 | e * e | q1 | T Z0 |
    6 | e * e | q1 | T * F Z0 | T→T*F
    7 | e * e | q1 | e * F Z0 | T→e
    8 | * e | q1 | * F Z0 |
    9 | e | q1 | F Z0 |
    10 | e | q1 | e Z0 | F→e
    11 | ε | q1 | Z0 |
    12 | ε | qF | ε |
    ");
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
    insta::assert_snapshot!(runs.join("\n"), @r"
    E[E[e] + T[T[e] * F[e]]]
    From F a transition leads to the children e.
    ✓ Accepted. Every node has a transition.
    E[{E,T,F}[e] + {E,T}[{E,T,F}[e] * {E,T,F}[e]]]
    The children { E, T, F } + { E, T } give their node E.
    ✓ Accepted. The root can have E, which is final.
    E[T[N[e] + N[e]] * F[e]]
    From T there is no transition for the stencil N + N.
    ✗ Rejected. No choice of transitions fits every node.
    ∅[E[{E,T,F}[e] + {E,T,F}[e]] * {E,T,F}[e]]
    The children E * { E, T, F } give their node ∅.
    ✗ Rejected. No transition fits the node at positions 1 to 15, of stencil N * N.
    This word is not a tree.
    ✗ Rejected. The bracket at position 1 is never closed. A word here is one tree, with each node between [ and ].
    ");
}

#[test]
fn tables_and_their_conflicts() {
    insta::assert_snapshot!(shown("parsing/gae-ll.opg", "", "tables", &[]), @r"
     | FIRST | FOLLOW
    E | { e } | { # }
    E' | { +, ε } | { # }
    T | { e } | { +, # }
    T' | { *, ε } | { +, # }
    F | { e } | { +, *, # }
    FIRST holds the letters with which a nonterminal's words start, and ε if it derives that. FOLLOW holds those that can come right after it; # is the end of the word.
    ");
    insta::assert_snapshot!(shown("parsing/gae-ll.opg", "e+e", "trace", &[("machine", "ll1")]), @r"
    step | move | stack | input
    0 |  | E # | e + e #
    1 | expand E → T E' | T E' # | e + e #
    2 | expand T → F T' | F T' E' # | e + e #
    3 | expand F → e | e T' E' # | e + e #
    4 | match e | T' E' # | + e #
    5 | expand T' → ε | E' # | + e #
    6 | expand E' → + E | + E # | + e #
    7 | match + | E # | e #
    8 | expand E → T E' | T E' # | e #
    9 | expand T → F T' | F T' E' # | e #
    10 | expand F → e | e T' E' # | e #
    11 | match e | T' E' # | #
    12 | expand T' → ε | E' # | #
    13 | expand E' → ε | # | #
    ");
    insta::assert_snapshot!(shown("parsing/lalr.opg", "id = id", "step", &[("machine", "slr1")]), @r"
    The parser stops at a conflict. In state 2, reached by L, with = next, the parser could shift, for S → L • = R; or reduce, for R → L •, since = ∈ FOLLOW(R).
    The word is in the language, but this table cannot parse it.
    Stack: 0 L 2
    Input: = id #
    ");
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

#[test]
fn heights_are_plotted_as_written_or_normalized() {
    let text = "%pda\n%initial p\n%final q\np a Z0 -> q A B Z0";
    let heights =
        |form| show(&query(text, "a", None, &[("heights.form", form)]), "heights").lines().next().unwrap().to_owned();
    assert_eq!(["own", "normalized"].map(heights), ["Heights: 0, a 2", "Heights: 0, a 1, ε 2"]);
}
