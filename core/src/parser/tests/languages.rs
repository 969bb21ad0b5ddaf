//! The built-in grammars, on other people's files and against other people's judges.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{accepts, parser, sequential, shown};
use crate::parser::builtin::BUILTINS;
use crate::parser::expected;
use crate::parser::samples::{self, Shape};
use crate::{Document, testing};

/// The files of a folder whose names start so. There must be some.
fn files(folder: &Path, prefix: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths = Vec::new();
    for entry in entries {
        let entry = entry.unwrap();
        if entry.path().is_file() && entry.file_name().to_string_lossy().starts_with(prefix) {
            paths.push(entry.path());
        }
    }
    assert!(!paths.is_empty(), "{} has no files {prefix}*", folder.display());
    paths.sort();
    paths
}

#[test]
fn builtin_grammars_have_no_warnings() {
    for builtin in BUILTINS {
        assert_eq!(Document::read(builtin.text).unwrap().diagnostics(), [], "{}", builtin.name);
    }
}

#[test]
fn trees_carry_the_rules_as_written() {
    assert_eq!(
        shown(&parser("json"), r#"[1, {"a": []}]"#),
        r#"Value[Array[[ Value[1] , Value[Object[{ Member["a" : Value[Array[[ ]]]] }]] ]]]"#
    );
    assert_eq!(
        shown(&parser("arithmetic"), "1--2"),
        "Sum[Sum[Product[Signed[Power[Atom[1]]]]] - Product[Signed[- Signed[Power[Atom[2]]]]]]"
    );
    assert_eq!(
        shown(&parser("xml"), "<a>x<b/></a>"),
        "Document[Body[Root[Element[<a Attributes > Content[Item[x] next Item[Element[<b Attributes />]]] </a>]]]]"
    );
}

#[test]
fn errors_name_their_place_and_cause() {
    let (json, xml) = (parser("json"), parser("xml"));
    let errors = ["[\"é\" 2]", "[1,\n ]", "{\"a\": 1", "", "[é]", "\"a\\x\"", "\"a\":1", "[\"a\":]"]
        .map(|text| shown(&json, text));
    insta::assert_snapshot!(format!("{}\n{}", errors.join("\n"), shown(&xml, "<a>\n<b></a></b>")), @r#"
    1:6 Unexpected `2`: there is no precedence relation from `STRING` to `NUMBER`. Expected `,` or `]`.
    2:2 Unexpected `]`: no rule has `]` after what comes before it. Expected `STRING`, `NUMBER`, `true`, `false`, `null`, `{` or `[`.
    1:8 Unexpected end of the input: there is no precedence relation from `:` to the end. Expected `}` or `,`.
    1:1 Unexpected end of the input: `Value` does not derive the input. Expected `STRING`, `NUMBER`, `true`, `false`, `null`, `{` or `[`.
    1:2 No token matches `é`. Its last character is U+00E9.
    1:1 No token matches `"a\x`.
    1:6 Unexpected end of the input: there is no precedence relation from `:` to the end.
    1:6 Unexpected `]`: there is no precedence relation from `:` to `]`. Expected `STRING`, `NUMBER`, `true`, `false`, `null`, `{` or `[`.
    2:4 `</a>` does not match `<b` on line 2.
    "#);
    assert!(shown(&json, "[1,\n{\n\"a\": [\n2]\n").contains("That `:` is on line 3."));
    assert!(shown(&parser("lua"), "x = 1\nwhile x do\nf()\n").contains("is on line 2."));
    assert!(shown(&json, "\u{feff}{}").ends_with("That is a byte order mark, U+FEFF."));
}

#[test]
fn each_token_of_a_sentence_is_expected_where_it_stands() {
    for builtin in BUILTINS {
        let parser = parser(builtin.name);
        for (shape, _) in Shape::ALL {
            let tree = sequential(&parser, samples::generate(builtin.name, shape, 30_000).unwrap().as_bytes());
            let tokens = std::iter::successors(tree.after(None), |&at| tree.after(Some(at)));
            for (index, at) in tokens.enumerate().filter(|(index, _)| *index < 40 || index % 499 == 0) {
                let letters = expected::letters(&parser, &tree, Some(at));
                assert!(letters.contains(&tree.letter(at)), "{} {shape:?} {index}", builtin.name);
            }
        }
    }
}

#[test]
fn errors_say_what_was_expected() {
    let (json, lua) = (parser("json"), parser("lua"));
    // Further from the start than the look back reaches.
    let far = format!("[{}{{\"a\": [1 2]}}]", "[0],".repeat(5000));
    assert!(shown(&json, &far).ends_with("Expected `,` or `]`."), "{}", shown(&json, &far));
    assert!(shown(&lua, "if x x").contains("Expected `then`,"), "{}", shown(&lua, "if x x"));
    let in_parameters = shown(&lua, "function f(a b) end");
    assert!(in_parameters.ends_with("Expected `)` or `,`."), "{in_parameters}");
    assert!(shown(&lua, "f(1").contains("`)`"), "{}", shown(&lua, "f(1"));
}

#[test]
#[ignore = "needs the files in OPL_TEST_DATA"]
fn outside_data_json_conformance() {
    let (parser, folder) = (parser("json"), testing::outside_data("json-conformance"));
    for (prefix, is_valid) in [("y_", true), ("n_", false)] {
        for path in files(&folder, prefix) {
            assert_eq!(accepts(&parser, std::fs::read(&path).unwrap()), is_valid, "{}", path.display());
        }
    }
}

#[test]
fn xml_is_well_formed_where_roxmltree_says_so() {
    let parser = parser("xml");
    for text in [
        "<a/>",
        "",
        "x",
        "<a/><b/>",
        "<a/>x",
        " <a/> <!---->",
        "<a",
        "<a></b>",
        "<a_></a>",
        "<é.1 b = 'c'\n/>",
        "<a b/>",
        "<a b='1'c='2'/>",
        "<a b='<'/>",
        "<a b=']]>'>]] >]></a>",
        "<a>]]></a>",
        "<a>x]]]>y</a>",
        "<a>&</a>",
        "<a>&#x41;&amp;</a>",
        "<a><!-- -- --></a>",
        "<a><![CDATA[<]]]></a>",
        "<![CDATA[]]><a/>",
        "<?p x?y?><a><?q?></a>",
        "<a>\u{1}</a>",
        "<1/>",
        "<?xml version='1.0' encoding='UTF-8'?>\n<a/>",
        " <?xml version='1.0'?><a/>",
        "\u{feff}<a/>",
        "\u{feff} <a/>",
        "<a>\u{feff}</a>",
        "<a/>\u{feff}",
        "< a/>",
        "<!--c--><!DOCTYPE a [<!ENTITY e ']>'><!--]>-->]> <a/>",
        "<a/><!DOCTYPE a>",
        "<!DOCTYPE a><!DOCTYPE a><a/>",
        "<a></a b='c'>",
        "<a/ >",
        "<a> = </a >",
    ] {
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        assert_eq!(accepts(&parser, text), roxmltree::Document::parse_with_options(text, options).is_ok(), "{text}");
    }
}

#[test]
#[ignore = "needs the package shared-mime-info"]
fn debian_mime_database_is_well_formed() {
    let text = std::fs::read("/usr/share/mime/packages/freedesktop.org.xml").expect("cannot read the MIME database");
    assert!(accepts(&parser("xml"), text));
}

/// What `luac5.4 -p` says: nothing, or its complaint.
fn luac(text: &[u8]) -> String {
    let mut command = Command::new("luac5.4");
    command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("cannot run luac5.4");
    // It stops reading at an error.
    let _ = child.stdin.take().unwrap().write_all(text);
    String::from_utf8_lossy(&child.wait_with_output().unwrap().stderr).into_owned()
}

/// The complaints about checks that `docs/parallel.md` lists as left out.
const NOT_SYNTAX: [&str; 7] = [
    "break outside a loop",
    "no visible label",
    "already defined",
    "jumps into the scope",
    "outside a vararg function",
    "unknown attribute",
    "assign to const",
];

/// Programs, and whether each is valid.
fn lua_corners() -> impl Iterator<Item = (&'static str, bool)> {
    let valid = [
        "",
        ";;",
        "#",
        "#\nreturn #t",
        "#!/bin/lua\nreturn;",
        "\u{feff}return",
        "\u{feff}#!/bin/lua\nreturn",
        "a, b.c, d[1] = 1, 2",
        "local a <const>, b <close> = 1 c = 2",
        "local a (f)()",
        "x = 'a' (f)()",
        "f 'a' 'b' {} (1):m 'c'",
        "::a:: goto a ::b::",
        "do do end end do end",
        "function f() (g)() end",
        "function a.b:c(d, ...) return ... end",
        "local function f() end f()",
        "for i = 1, 2, 3 do break end",
        "for a, b in c, d do end",
        "repeat local x until x do end",
        "if a then elseif b then return elseif c then else end",
        "t = {1; a = 2, [3] = 4, f(), }",
        "x = - - 1 - ~2 ~ #t ^ -3 .. 4 // 5 << 6",
        "x = a < const > b",
        "x = 0xe+1 + 0x.8p-1 + 3. + .5e1",
        "x = '\\z \n \\65\\0659\\255\\x41\\u{7FFFFFFF}\\\n'",
        "x = [==[ ]] ]=] ]==] --[=[ ]] ]=] --[= x",
        "while a do end return",
    ];
    let invalid = [
        "a",
        "a = 1 \u{feff}",
        "a, f() = 1",
        "(a) = 1",
        "x = {a b}",
        "x = {,}",
        "x = {a,;b}",
        "x = {a.b = 1}",
        "return 1 x = 2",
        "return;;",
        "while a ; do end",
        "for i = 1 do end",
        "for a.b in c do end",
        "f(a,)",
        "a:b",
        "x = a:b.c()",
        "local a.b",
        "x = 1 = 2",
        "function f(..., a) end",
        "local function a.b() end",
        "x = 3x = 1",
        "x = 1..2",
        "x = '\\256'",
        "x = '\\q'",
        "x = 'a\nb'",
        "x = [[",
        "--[[",
        "x = 'a'.b",
        "if a then else else end",
        "x = function f() end",
        "return do end",
        "x = {a = 1 = 2}",
    ];
    valid.into_iter().map(|text| (text, true)).chain(invalid.map(|text| (text, false)))
}

#[test]
fn lua_accepts_and_rejects_the_corners_of_its_syntax() {
    let parser = parser("lua");
    for (text, is_valid) in lua_corners() {
        assert_eq!(accepts(&parser, text), is_valid, "{text}: {}", shown(&parser, text));
    }
}

#[test]
#[ignore = "needs the package lua5.4"]
fn debian_luac_agrees_on_the_corners() {
    for (text, is_valid) in lua_corners() {
        assert_eq!(luac(text.as_bytes()).is_empty(), is_valid, "{text}");
    }
}

#[test]
#[ignore = "needs the packages lua5.4 and lua-penlight"]
fn debian_penlight_parses_and_luac_agrees_on_damaged_copies() {
    const PIECES: [&str; 24] = [
        "",
        "",
        "",
        "",
        " end ",
        " do ",
        "(",
        ")",
        "{",
        "}",
        "[",
        "]",
        ",",
        ";",
        "=",
        "-",
        ".",
        ":",
        "\"",
        " x ",
        " 1 ",
        " local ",
        " function ",
        " return ",
    ];
    let (parser, mut random) = (parser("lua"), TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    for path in files(Path::new("/usr/share/lua/5.1/pl"), "") {
        let text = std::fs::read(&path).unwrap();
        assert!(accepts(&parser, &text), "{}", path.display());
        let (tokens, _) = parser.lexer.tokens(&text, usize::MAX);
        for _ in 0..testing::cases(8).cases {
            let (_, span) = tokens[below(tokens.len())];
            let (piece, end) = (PIECES[below(PIECES.len())], [span.start, span.start + 1, span.end][below(3)]);
            let damaged = [&text[..span.start], piece.as_bytes(), &text[end..]].concat();
            let complaint = luac(&damaged);
            if !NOT_SYNTAX.iter().any(|check| complaint.contains(check)) {
                let place = format!("{} with {piece:?} for {}..{end}: {complaint}", path.display(), span.start);
                assert_eq!(accepts(&parser, &damaged), complaint.is_empty(), "{place}");
            }
        }
    }
}
