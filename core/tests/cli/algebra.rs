use serde_json::json;

use crate::{file, opl};

#[test]
fn compare_tells_proofs_differences_and_open_questions_apart() {
    let compare = |left: &str, right: &str| {
        let finished = opl(&["compare", left, right, "--json"], "");
        let json = finished.json();
        (finished.status, json!([json["relation"], json["only_left"], json["only_right"]]))
    };
    let grammar = "precedence/arithmetic.opg";
    assert_eq!(compare("precedence/arithmetic.opa", grammar), (0, json!(["equal", null, null])));
    assert_eq!(compare("automata/arithmetic-blanket.opa", grammar), (1, json!(["superset", ["(", "e"], null])));
    assert_eq!(compare("precedence/gae-1.opg", "precedence/gae-2.opg"), (3, json!(["unknown", null, null])));
    assert_eq!(compare("precedence/gae-2.opg", grammar), (1, json!(["unknown", null, ["(", "e", ")"]])));

    let open = opl(&["compare", "precedence/gae-1.opg", "precedence/gae-2.opg"], "").output;
    assert!(open.contains("no difference up to length") && open.contains("`+` ⋖⋗ `*`") && !open.contains("equal"));
}

#[test]
fn a_combination_is_a_document_again() {
    let starred = file("starred.vpa", opl(&["combine", "star", "automata/anbn.vpa"], "").output);
    assert_eq!(opl(&["accepts", &starred], "\nabaabb\nabb\n").output, "yes\nyes\nno\n");
    assert_eq!(opl(&["decide", "included", "automata/anbn.vpa", &starred], "").status, 0);
    assert_eq!(opl(&["decide", "universal", &starred, "--json"], "").json()["witness"], json!(["a"]));
    assert_eq!(opl(&["combine", "union", &starred], "").status, 2);
    assert_eq!(opl(&["convert", "automata/interrupts.opa", "--to", "vpa"], "").status, 1);
}

#[test]
fn a_pomc_file_finds_its_include_beside_itself() {
    file("calls.inc", "prec = call < call, call = ret, ret > ret;");
    let model = "formulas = G call; include = \"calls.inc\";\nopa: initials = 0; finals = 1;\n\
        deltaPush = (0, (call f), 0); deltaShift = (0, (ret f), 1); deltaPop = (1, 0, 1);";
    let finished = opl(&["accepts", &file("model.pomc", model)], "call(f) ret(f)\ncall(f)\n");
    assert_eq!(finished.output, "yes\nno\n");
    assert!(finished.errors.contains("formulas are not read"));
}

#[test]
fn regular_documents_of_any_form_compare_and_combine() {
    let expression = file("a-then-b.regex", "%regex a+b*");
    assert_eq!(opl(&["compare", "regular/g1.opg", &expression, "--json"], "").json()["relation"], "equal");
    let complement = opl(&["combine", "complement", &expression], "").output;
    assert_eq!(opl(&["compare", "-", "regular/a3.fsa"], complement).status, 0);
    assert_eq!(
        opl(&["decide", "included", "context-free/mirror.pda", &file("even.regex", "%regex ([ab][ab])*")], "").status,
        0
    );
}
