use super::{file, opl};

#[test]
fn reports_counts_for_any_number_of_threads_and_chunks() {
    for options in [&[][..], &["--threads", "1"], &["--threads", "3", "--chunks", "500"]] {
        let finished = opl(&[&["parse", "json", "-", "--json"], options].concat(), r#"[1, {"a": "é"}]"#);
        let json = finished.json();
        assert_eq!((finished.status, &json["accepted"], &json["error"]), (0, &true.into(), &serde_json::Value::Null));
        assert_eq!((json["tokens"].as_u64(), json["nodes"].as_u64()), (Some(9), Some(5)));
        assert!(json["seconds"].as_f64().unwrap() > 0.0);
    }
}

#[test]
fn a_rejection_has_its_line_and_column() {
    let finished = opl(&["parse", "xml", "-", "--json", "--tree"], "<a>\n é</b>");
    let error = &finished.json()["error"];
    assert_eq!((finished.status, error["line"].as_u64(), error["column"].as_u64()), (1, Some(2), Some(3)));
    assert!(opl(&["parse", "lua", "-"], "x = = 1").output.starts_with("rejected\n-:1:5: Unexpected `=`"));
}

#[test]
fn prints_the_tree_of_a_grammar_from_a_file() {
    let grammar = file("sums.opg", "%grammar\n%token N /[0-9]+/\nE -> E + T | T\nT -> N");
    insta::assert_snapshot!(opl(&["parse", &grammar, "-", "--tree"], "1 + 23").output, @r"
    E 0..6
      E 0..1
        T 0..1
          N 0..1 1
      + 2..3
      T 4..6
        N 4..6 23
    ");
    assert_eq!(opl(&["parse", &grammar, "-", "--tree", "--json"], "1 + 23").json()["tree"][4]["symbol"], "+");
}

#[test]
fn bad_arguments_are_explained() {
    assert_eq!(opl(&["parse", "precedence/gae-ambiguous.opg", "-"], "e").status, 1);
    assert!(opl(&["parse", "precedence/arithmetic.opa", "-"], "e").errors.contains("needs a grammar"));
    for arguments in [&["json", "no-such-file"][..], &["json", "-", "--threads", "0"], &["-", "-"]] {
        assert_eq!(opl(&[&["parse"], arguments].concat(), "1").status, 2);
    }
}
