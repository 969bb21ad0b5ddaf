use serde_json::json;

use crate::{file, opl};

#[test]
fn sat_gives_a_shortest_example_and_counterexample() {
    let found = opl(&["sat", "--json", "logic/anbn.mso"], "");
    let expected = json!({ "satisfiable": true, "valid": false, "example": ["a", "b"], "counterexample": ["a"] });
    assert_eq!((found.status, found.json()), (0, expected));

    let sat = |formula: &str| opl(&["sat", "-"], format!("%mso\n%calls a\n%returns b\n%formula\n{formula}"));
    let never = sat("exists x: match(x, x)");
    assert_eq!((never.status, never.output.lines().next()), (1, Some("Unsatisfiable.")));
    assert!(sat("forall x, y: match(x, y) -> a(x) & x < y").output.ends_with("\nValid.\n"));
    assert_eq!(opl(&["sat", "precedence/arithmetic.opg"], "").status, 2);
}

#[test]
fn a_formula_is_an_operand_like_any_other() {
    assert_eq!(opl(&["accepts", "logic/contains-aa.mso"], "baa\nab\n\n").output, "yes\nno\nno\n");
    let checked = opl(&["compare", "--json", "automata/interrupts.opa", "logic/calls-return.mso"], "");
    assert_eq!(checked.json()["only_left"], json!(["call"]));

    let both = opl(&["combine", "intersection", "logic/contains-aa.mso", "logic/a-then-b.mso"], "");
    assert_eq!(opl(&["accepts", &file("no-word", both.output)], "aa\nab\naab\n").output, "no\nno\nno\n");
    let formula = opl(&["convert", "precedence/arithmetic.opg", "--to", "mso"], "");
    assert_eq!(
        opl(&["compare", "--json", "precedence/arithmetic.opg", "-"], formula.output).json()["relation"],
        "equal"
    );
}

#[test]
fn sat_says_why_it_differs_from_the_language_on_the_empty_word() {
    let only_empty = "%mso\n%alphabet a\n%empty\n%formula\nfalse";
    assert_eq!(opl(&["decide", "empty", "-", "--json"], only_empty).json()["witness"], json!([]));
    assert!(opl(&["sat", "-"], only_empty).output.contains("The language still has ε"));
    assert!(opl(&["sat", "-"], "%mso\n%alphabet a\n%formula\ntrue").output.contains("The language lacks ε"));
}

#[test]
fn sat_searches_a_formula_that_has_no_automaton() {
    let sat =
        |formula: &str| opl(&["sat", "-", "--json"], format!("%mso\n%alphabet a b\n%matching M\n%formula\n{formula}"));
    let found = sat("exists x: exists y: M(x, y) & a(x) & b(y)").json();
    assert_eq!(
        [&found["satisfiable"], &found["valid"], &found["example"]],
        [&json!(true), &json!(false), &json!(["a", "b"])]
    );
    let never = sat("exists x: M(x, x)");
    assert_eq!((never.status, &never.json()["satisfiable"]), (3, &json!(null)));
}

#[test]
fn sat_finds_short_words_where_the_automaton_explodes() {
    let far = "%mso\n%alphabet a b\n%formula\n(exists x: exists y: a(x) & y = x + 24 & b(y)) | (forall x: b(x))";
    let found = opl(&["sat", "-", "--json"], far).json();
    assert_eq!([&found["example"], &found["counterexample"]], [&json!(["b"]), &json!(["a"])]);
}
