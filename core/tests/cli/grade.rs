use crate::{file, opl};

#[test]
fn each_hand_in_gets_a_line_whatever_the_others_do() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("hand-ins");
    std::fs::create_dir_all(folder.join("late")).unwrap();
    for (name, content) in [
        ("1.txt", "E -> E + T | T\nT -> T * F | F\nF -> e".as_bytes()),
        ("2.txt", b"E -> E + E | E * E | e"),
        ("3.txt", b"E -> E + T | T\nT -> T * F | F\nF -> e | + e"),
        ("4.txt", b"%grammar\nE -> 'e"),
        ("5.txt", "S -> a\n".repeat(400_000).as_bytes()),
        ("late/6.txt", b"E -> E + e | e"),
        (".hidden", b"\0"),
    ] {
        file(&format!("hand-ins/{name}"), content);
    }
    let run = opl(&["grade", "precedence/gae-1.opg", folder.to_str().unwrap(), "absent.txt"], "");
    let output = run.output.replace(&format!("{}/", folder.display()), "");
    let lines: Vec<&str> = output.lines().collect();
    assert_eq!((run.status, lines.len(), lines[0]), (0, 8, "file,verdict,checked_up_to,counterexample,detail"));
    for (line, start) in lines[1..].iter().zip([
        "1.txt,correct,,,",
        "2.txt,likely,",
        "3.txt,wrong,,'+e,It accepts",
        "4.txt,unreadable,,,\"Line 2, column 6",
        "5.txt,unreadable,,,The document is larger",
        "late/6.txt,wrong,,e*e,It rejects",
        "absent.txt,unreadable,",
    ]) {
        assert!(line.starts_with(start), "{line}");
    }
}

#[test]
fn only_the_csv_for_excel_has_a_byte_order_mark_and_quoted_words() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("excel");
    std::fs::create_dir_all(&folder).unwrap();
    let [reference, answer] = ["reference.txt", "Zoë.txt"].map(|name| folder.join(name).display().to_string());
    std::fs::write(&reference, "S -> 0 S 1 | 0 1").unwrap();
    std::fs::write(&answer, "S -> 0 1").unwrap();
    let plain = opl(&["grade", &reference, &answer], "").output;
    assert!(plain.starts_with("file,") && plain.contains(",0011,"), "{plain}");
    let excel = opl(&["grade", "--excel", &reference, &answer], "").output;
    assert!(excel.starts_with("\u{feff}file,") && excel.contains(",“0011”,"), "{excel}");
}
