use crate::{file, opl};

#[test]
fn conversions_read_back_with_their_form_and_language() {
    for (source, kind) in [("repair/ll1.txt", "operator"), ("repair/ll1.txt", "fnf"), ("repair/ebnf.txt", "fnf")] {
        let result = file(&format!("repaired-{kind}.opg"), opl(&["convert", source, "--to", kind], "").output);
        assert_eq!(opl(&["matrix", &result], "").status, 0);
        assert_eq!(opl(&["accepts", &result], "1+2*(3+4)\n1+\n\n").output, "yes\nno\nno\n");
    }
    for source in ["precedence/lists.opg", "precedence/arithmetic.opa"] {
        let result = file("fischer.opg", opl(&["convert", source, "--to", "fnf"], "").output);
        assert_eq!(opl(&["compare", &result, source, "--json"], "").json()["relation"], "equal");
        assert_eq!(opl(&["classify", &result, "--json"], "").json()["fnf"], true);
    }
}

#[test]
fn fischer_form_needs_an_opg() {
    let run = opl(&["convert", "repair/conflicts.txt", "--to", "fnf"], "");
    assert!(run.status == 1 && run.errors.contains("has conflicts"), "{}", run.errors);
}
