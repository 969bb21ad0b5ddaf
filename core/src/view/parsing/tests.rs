use crate::view::testing::{query, show, show_example};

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
fn tables_and_their_conflicts() {
    insta::assert_snapshot!(show_example("parsing/gae-ll.opg", "", "tables", &[]), @r"
     | FIRST | FOLLOW
    E | { e } | { # }
    E' | { +, ε } | { # }
    T | { e } | { +, # }
    T' | { *, ε } | { +, # }
    F | { e } | { +, *, # }
    FIRST holds the letters with which a nonterminal's words start, and ε if it derives that. FOLLOW holds those that can come right after it; # is the end of the word.
    ");
    insta::assert_snapshot!(show_example("parsing/gae-ll.opg", "e+e", "trace", &[("machine", "ll1")]), @r"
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
    insta::assert_snapshot!(show_example("parsing/lalr.opg", "id = id", "step", &[("machine", "slr1")]), @r"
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
