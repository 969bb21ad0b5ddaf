use serde_json::json;

use crate::{file, opl};

const GAE_P: &str = "precedence/arithmetic.opg";

#[test]
fn matrix_gives_rules_sets_and_filled_cells() {
    let run = opl(&["matrix", "-", "--json"], "S -> a S b | ε");
    assert_eq!(run.status, 0);
    let json = run.json();
    assert_eq!(json["start"], "S");
    assert_eq!(json["rules"], json!([["S", ["a", "S", "b"]], ["S", []]]));
    assert_eq!((&json["left"], &json["right"]), (&json!({"S": ["a"]}), &json!({"S": ["b"]})));
    assert_eq!(
        json["matrix"],
        json!({"a": {"a": "<", "b": "="}, "b": {"b": ">", "#": ">"}, "#": {"a": "<", "#": "="}})
    );
    assert_eq!(opl(&["matrix", "-", "--json", "--blanket"], "S -> a S b | ε").json()["matrix"]["a"]["#"], ">");
}

#[test]
fn matrix_answers_no_for_a_grammar_that_is_not_an_opg() {
    let conflict = opl(&["matrix", "precedence/gae-ambiguous.opg", "--json"], "");
    assert_eq!((conflict.status, &conflict.json()["matrix"]["+"]["*"]), (1, &json!("<>")));
    let adjacent = opl(&["matrix", "-", "--json"], "S -> A A\nA -> a");
    assert_eq!((adjacent.status, &adjacent.json()["matrix"]), (1, &json!(null)));
}

#[test]
fn trace_gives_moves_and_mu() {
    let run = opl(&["trace", GAE_P, "(e)", "--json"], "");
    assert_eq!((run.status, &run.json()["accepted"]), (0, &json!(true)));
    assert_eq!(run.json()["moves"], json!(["push", "push", "pop", "shift", "pop"]));
    assert_eq!(run.json()["mu"], json!([[1, 3], [0, 4]]));
    let rejected = opl(&["trace", GAE_P, "e+"], "");
    assert_eq!(rejected.status, 1);
    assert!(rejected.output.contains("no rule has the right side E +"), "{}", rejected.output);
}

#[test]
fn the_converted_automaton_reads_back_and_runs() {
    let automaton = file("converted.opa", opl(&["convert", GAE_P, "--to", "opa"], "").output);
    for document in [GAE_P, &automaton] {
        let run = opl(&["accepts", document], "e+e*(e+e)\r\n\n(e\nx\ne");
        assert_eq!((run.status, run.output.as_str()), (0, "yes\nno\nno\nno\nyes\n"));
    }
}

#[test]
fn failures_have_their_place_and_status() {
    let broken = opl(&["matrix", "-", "--json"], "%grammar\nS -> a |\n");
    assert_eq!(
        (broken.status, &broken.json()["error"]["line"], &broken.json()["error"]["column"]),
        (2, &json!(2), &json!(8))
    );
    assert!(broken.errors.contains("-:2:8"), "{}", broken.errors);
    assert_eq!(opl(&["matrix", "missing.opg"], "").status, 2);
    assert_eq!(opl(&["matrix", "-"], "").status, 2);
    assert_eq!(opl(&["convert", GAE_P, "--to", "teapot"], "").status, 2);
    let large = opl(&["matrix", &file("large.opg", "S -> a\n".repeat(400_000))], "");
    assert!(large.status == 3 && large.errors.contains("2 MB"), "{}", large.errors);
}

#[test]
fn a_jflap_file_is_a_document() {
    let exported = file("anbn.jff", opl(&["convert", "context-free/anbn.pda", "--to", "jflap"], "").output);
    let finished = opl(&["accepts", &exported], "aabb\naab\n\n");
    assert_eq!(finished.output, "yes\nno\nyes\n");
    assert!(finished.errors.contains("acceptance by empty stack is assumed"));
}

#[test]
fn trace_shows_a_pushdown_automatons_run() {
    let accepted = opl(&["trace", "context-free/anbn.pda", "ab", "--json"], "");
    assert_eq!((accepted.status, &accepted.json()["rows"][2]), (0, &json!(["1", "b", "p", "A"])));
    let rejected = opl(&["trace", "context-free/anbn.pda", "abb"], "");
    assert!(rejected.status == 1 && rejected.output.ends_with("No run can read the b at position 3.\n"));
}

#[test]
fn a_typed_grammar_lists_its_guesses_and_its_settled_matrix() {
    let run = opl(&["matrix", "-", "--json"], "%left +\nE->E+E/id");
    assert_eq!((run.status, &run.json()["matrix"]["+"]["+"]), (0, &json!(">")));
    assert_eq!(run.json()["settled"], json!([["+", "+"]]));
    assert_eq!(run.json()["notes"], json!(["`/` separates alternatives.", "`id` is one symbol."]));
}

#[test]
fn trace_gives_a_finite_automaton_its_own_run_in_the_same_fields() {
    let found = opl(&["trace", "-", "a", "--json"], "%fsa\n%initial q0\n%final q2\nq0 a -> q1\nq1 ε -> q2").json();
    assert_eq!([&found["accepted"], &found["moves"], &found["mu"]], [&json!(true), &json!(["read"]), &json!([])]);
    assert_eq!(found["states"], json!(["q0", "q2"]));
    assert!(found["reason"].as_str().unwrap().contains("q2, which is final"));
}

#[test]
fn trace_takes_another_machine() {
    let run = |machine| opl(&["trace", "-", "ab", "--json", "--machine", machine], "S -> A B\nA -> a\nB -> b");
    assert_eq!(run("slr1").json()["moves"], json!(["shift", "reduce", "shift", "reduce", "reduce"]));
    assert_eq!(["opa", "pda", "cyk"].map(|machine| run(machine).status), [1, 2, 2]);
}

#[test]
fn a_word_past_the_limit_is_an_error_for_its_line_alone() {
    let (grammar, words) = ("precedence/arithmetic.opg", format!("e\n{}\ne+\n", "e".repeat(100_001)));
    let finished = opl(&["accepts", grammar], &words);
    assert_eq!((finished.status, finished.output.as_str()), (3, "yes\nerror\nno\n"));
    assert!(finished.errors.contains("Word 2: The word has more than the limit"));
    let output = opl(&["accepts", grammar, "--json"], &words).output;
    let lines: Vec<serde_json::Value> = output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        lines.iter().map(|line| line["accepted"].as_bool()).collect::<Vec<_>>(),
        [Some(true), None, Some(false)]
    );
    assert!(lines[1]["error"]["message"].is_string());
}

#[test]
fn the_prose_on_conflicts_is_cut_short_with_a_count_and_the_json_is_whole() {
    let grammar: String = (0..30).fold("%grammar\nE -> e".to_owned(), |text, index| text + &format!(" | E o{index} E"));
    let text = opl(&["matrix", "-"], &grammar).output;
    assert_eq!(text.matches("Conflict from").count(), 50);
    assert!(text.contains("… and 850 more conflicts"));
    assert_eq!(opl(&["matrix", "-", "--json"], &grammar).json()["conflicts"].as_array().unwrap().len(), 900);
}
