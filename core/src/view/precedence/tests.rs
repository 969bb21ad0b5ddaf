use crate::testing::{ARITHMETIC_OPA, GAE_P};
use crate::view::Session;
use crate::view::testing::{query, show};

fn ending(text: &str, word: &str) -> String {
    let shown = show(&query(text, word, None, &[]), "step");
    shown.lines().take_while(|line| !line.starts_with("Relations")).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_papers_computation() {
    insta::assert_snapshot!(show(&query(ARITHMETIC_OPA, "e+e*(e+e)", None, &[]), "trace"), @r"
    step | move | input | state | stack
    0 |  | e + e * ( e + e ) # | q0 | Z₀
    1 | push | + e * ( e + e ) # | q1 | [e, q0] Z₀
    2 | pop | + e * ( e + e ) # | q1 | Z₀
    3 | push | e * ( e + e ) # | q0 | [+, q1] Z₀
    4 | push | * ( e + e ) # | q1 | [e, q0] [+, q1] Z₀
    5 | pop | * ( e + e ) # | q1 | [+, q1] Z₀
    6 | push | ( e + e ) # | q0 | [*, q1] [+, q1] Z₀
    7 | push | e + e ) # | q2 | [(, q0] [*, q1] [+, q1] Z₀
    8 | push | + e ) # | q3 | [e, q2] [(, q0] [*, q1] [+, q1] Z₀
    9 | pop | + e ) # | q3 | [(, q0] [*, q1] [+, q1] Z₀
    10 | push | e ) # | q2 | [+, q3] [(, q0] [*, q1] [+, q1] Z₀
    11 | push | ) # | q3 | [e, q2] [+, q3] [(, q0] [*, q1] [+, q1] Z₀
    12 | pop | ) # | q3 | [+, q3] [(, q0] [*, q1] [+, q1] Z₀
    13 | pop | ) # | q3 | [(, q0] [*, q1] [+, q1] Z₀
    14 | shift | # | q3 | [), q0] [*, q1] [+, q1] Z₀
    15 | pop | # | q3 | [*, q1] [+, q1] Z₀
    16 | pop | # | q3 | [+, q1] Z₀
    17 | pop | # | q3 | Z₀
    ");
}

#[test]
fn a_step_says_why_and_shows_the_relations() {
    assert!(show(&query(GAE_P, "e+e*e", Some(0), &[]), "step").contains("Relations: # ⋖ e ⋗ + ⋖ e ⋗ * ⋖ e ⋗ #"));
    insta::assert_snapshot!(show(&query(GAE_P, "e+e*e", Some(8), &[]), "step"), @r"
    e ⋗ #, so pop: the handle is complete, and is reduced by F → e.
    Relations: # ⋖ E + ⋖ T * F ⋗ #
    Stack: [*, ⟨T,E+⟩] [+, ⟨E,ε⟩] Z₀
    Input: #
    ");
}

#[test]
fn each_kind_of_rejection_has_its_place_and_cause() {
    let endings = [
        (GAE_P, "e+x"),
        (GAE_P, "(e)(e)"),
        (GAE_P, "e++e"),
        ("S -> a T\nT -> a", "a"),
        ("S -> T b | a c\nT -> b", "b"),
        (GAE_P, ""),
    ];
    insta::assert_snapshot!(endings.map(|(text, word)| ending(text, word)).join("\n"), @r"
    ✗ Rejected. x, at position 3, is not a letter of the alphabet { +, *, e, (, ) }.
    What could have come at position 3, after e + : e or (
    ✗ Rejected. At position 4, ) meets (, and their cell is empty: the word is not compatible with the matrix.
    What could have come at position 4, after ( e ) : +, * or the end of the word
    ✗ Rejected. At position 3, + ⋗ + asks for a pop, but no rule has the right side E +.
    What could have come at position 3, after e + : e or (
    ✗ Rejected. The whole word reduces to T, but not to the axiom S.
    What could have come at position 2, after a : a
    ✗ Rejected. The whole word reduces to T, but not to the axiom S.
    What could have come at position 2, after b : b
    ✗ Rejected. The axiom S does not derive the empty word.
    What could have come first: e or (
    ");
}

#[test]
fn a_cell_names_its_rule_and_set_member() {
    let why =
        |cell| show(&query(GAE_P, "", None, &[("matrix.cell", cell)]), "matrix").lines().last().unwrap().to_owned();
    assert_eq!(why("1,2"), "+ ⋖ * because + stands before T in E → E + T, and * ∈ ℒ(T) by T → T * F.");
    assert_eq!(why("4,5"), "( ≐ ) because only E stands between ( and ) in E → ( E ). Also from T → ( E ), F → ( E ).");
    assert_eq!(why("1,0"), "+ ⋗ # because S stands before # in # S #, and + ∈ ℛ(S) by S → E, then E → E + T.");
}

#[test]
fn chains_nest_and_mu_grows_with_the_run() {
    let shown = show(&query(GAE_P, "e+e*e", Some(5), &[]), "chains").replace('\u{2009}', "");
    assert!(shown.starts_with("(0, 2), (2, 4)\nChains: #[[e]+[[e]*[e]]]#\n"), "{shown}");
    assert!(shown.contains("μ(2, 6) | + [ e * e ] # | composed"), "{shown}");
}

#[test]
fn the_deepest_word_is_windowed_in_every_view() {
    let word = format!("{}e{}", "(".repeat(49_999), ")".repeat(49_999));
    let mut session = Session::default();
    for step in [Some(0), Some(75_000), None] {
        let query = query(GAE_P, &word, step, &[]);
        assert!(session.status(&query).unwrap().is_accepted);
        for view in ["tree", "chains", "step", "trace", "automaton"] {
            let size = serde_json::to_string(&session.view(&query, view).unwrap()).unwrap().len();
            assert!(size < 60_000, "{view} takes {size} bytes");
        }
    }
}
