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
