use std::path::Path;

use proptest::prelude::*;
use serde_json::Value;

use crate::document::grammar::GrammarDocument;
use crate::grammar::repetition::Piece;
use crate::grammar::{Grammar, Symbol};
use crate::notation::draft::Reading;
use crate::notation::encoding::decode;
use crate::notation::grammar;
use crate::{Document, testing};

#[test]
fn the_collected_files_are_read_as_expected() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/typed-grammars");
    let sorted = |rules: &Value| {
        let mut rules: Vec<String> = rules.as_array().unwrap().iter().map(Value::to_string).collect();
        rules.sort();
        rules
    };
    for line in std::fs::read_to_string(folder.join("expected.jsonl")).unwrap().lines() {
        let expected: Value = serde_json::from_str(line).unwrap();
        let file = expected["file"].as_str().unwrap();
        let text = decode(&std::fs::read(folder.join(file)).unwrap()).text;
        let found = crate::testing::reported(|budget, output| {
            crate::report::matrix(&Document::read(&text).expect(file), budget, output)
        });
        assert_eq!(
            (&found["start"], sorted(&found["rules"])),
            (&expected["start"], sorted(&expected["rules"])),
            "{file}"
        );
    }
}

fn flipped(text: &str, flips: &[(&str, bool)]) -> crate::diagnostics::Result<Reading> {
    super::read(text, &|setting| flips.iter().find(|(name, _)| *name == setting).map(|&(_, answer)| answer))
}

/// The grammar in the exact format, with ` ; ` between its lines.
fn spelt(reading: &Reading) -> String {
    let printed = grammar::print(&reading.grammar, &reading.declarations).replace("\n  |", " |");
    printed.lines().skip(1).collect::<Vec<_>>().join(" ; ")
}

/// Each case is some lines of text, then `==> ` and its reading. A case with none is read as the one before.
#[test]
fn every_variant_is_read_as_stated() {
    let (mut wrong, mut expected) = (Vec::new(), "");
    for case in include_str!("../../../tests/typed-grammars/variants.cases").split("\n----\n") {
        let (text, stated) = case.split_once("\n==> ").unwrap_or((case, expected));
        expected = stated.trim_end();
        let saved_on_windows = format!("\u{feff}{}\r\n\r\n", text.replace('\n', " \r\n"));
        for text in [text, &saved_on_windows, &text.replace('\n', "\r")] {
            let found = flipped(text, &[]).map_or_else(|error| format!("error: {error}"), |reading| spelt(&reading));
            if found != expected {
                wrong.push(format!("{text:?}\n   is {found}\n  not {expected}"));
                break;
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_ambiguous_guess_can_be_flipped_and_flipped_back() {
    for (text, setting, other) in [
        ("S->a/b", "read.bar", "S -> a / b"),
        ("S->a/b\nS->c", "read.bar", "S -> a | b | c"),
        ("S->aS|#", "read.epsilon.#", "S -> a S | '#'"),
        ("S->aSb|e", "read.epsilon.e", "S -> a S b | e"),
        ("S->S+S|e", "read.epsilon.e", "S -> S + S | ε"),
        ("S->aSb|ab", "read.whole.ab", "S -> a S b | ab"),
        ("S->aSb|c", "read.unspaced", "S -> aSb | c"),
        ("E->E+E|id", "read.whole.id", "E -> E + E | i d"),
        ("S->v:=v", "read.whole.:=", "S -> v : = v"),
        ("Z->#E#\nE->a", "read.delimiter", "Z -> '#' E '#' ; E -> a"),
        ("S -> a ;", "read.terminator", "S -> a ;"),
        ("S -> a { , a }", "read.ebnf", "S -> a { , a }"),
        ("S -> a # one", "read.remark", "S -> a '#' one"),
        ("S -> a | # hex", "read.remark", "S -> a | ε"),
        ("S -> S1 + a | a", "read.indices", "S -> S 1 + a | a"),
        ("S -> S1 + 0 | 0", "read.indices", "S -> S + 0 | 0"),
        ("T -> a T -> b", "read.lines", "T -> a T '->' b"),
    ] {
        let flip = |reading: &Reading| {
            let mut flips = reading.guesses.iter().filter_map(|guess| guess.flip.as_ref());
            flips.find(|flip| flip.setting == setting).unwrap_or_else(|| panic!("{text} {setting}")).answer
        };
        let reading = flipped(text, &[(setting, flip(&flipped(text, &[]).unwrap()).unwrap())]).unwrap();
        assert_eq!((spelt(&reading).as_str(), flip(&reading)), (other, None));
    }
}

#[test]
fn a_spaced_grammar_needs_no_guess() {
    assert!(flipped("E -> E + T | T\nT -> id | ( E ) | if E then E", &[]).unwrap().guesses.is_empty());
}

#[test]
fn a_line_that_cannot_be_read_has_its_place_and_cause() {
    let texts = [
        "E->E+T|T\nT T*F|F\nF->i",
        "E->E+T|T\nT i|(E)",
        "S->aB\naB->ab",
        "S -> A B\nA B -> b",
        "-> a\nS -> b",
        "| a\nS -> b",
        "hello",
        "%lift +\nS -> a",
        "%%\ns : 'a' { oops ;",
        "%%\ns : a ; b c ;",
        "",
    ];
    insta::assert_snapshot!(texts.map(|text| testing::first_error(text, flipped(text, &[]))).join("\n"), @r#"
    2:1 This line has no arrow. A rule is written `E -> E + T | T`, and a comment starts with `//`.
    2:1 This line has no arrow. A rule is written `E -> E + T | T`, and a comment starts with `//`.
    2:1 The left side of a context-free rule is a single nonterminal, and `aB` is not.
    2:1 The left side of a context-free rule is a single nonterminal, and `A B` is not.
    1:1 This rule has no left side.
    1:1 There is no rule above for this `|` to continue.
    1:1 This line has no arrow. A rule is written `E -> E + T | T`, and a comment starts with `//`.
    1:1 A grammar has no directive `%lift`.
    2:9 This block of code or comment is never closed.
    2:9 A rule starts with its left side and a colon.
    1:1 There is no rule yet. Write one such as `E -> E + T | T`.
    "#);
}

#[test]
fn symbols_keep_their_place_in_the_text_as_typed() {
    let text = "（1）S→aS｜<b>if</b> x";
    let reading = flipped(text, &[]).unwrap();
    assert_eq!(
        reading.occurrences.iter().map(|(span, _)| &text[span.range()]).collect::<Vec<_>>(),
        ["S", "S", "a", "S", "if", "x"]
    );
}

#[test]
fn texts_past_a_limit_are_refused() {
    for text in [
        "S->a\n".repeat(10_001),
        format!("S->{}a", "a|".repeat(10_000)),
        format!("S ::= {}", "[ 'a' { 'b' ".repeat(20_000) + &"} ]".repeat(20_000)),
    ] {
        assert!(matches!(flipped(&text, &[]), Err(crate::Error::TooLarge(_))));
    }
}

/// What typed grammars are made of, so that random texts reach every stage.
const FRAGMENTS: &str = "S§A§E'§B1§S1§A₂§ # why§a§b§e§id§ab§expr§<x>§<y z>§->§→§::=§:=§=§:§!§à§Æ§ÝÑ§(cid:§#epsilon§|§||§/§j§\n§\n§\n  §\r\n§ § §  §(§)§)+§[§]§{§}§*§+§?§,§;§.§...\
    §'§\"§'a'§\"+\"§''§`§**§ε§eps§#§$§@§^§%left §%token §%start §%%\n§%{§%}§%prec§%empty§%axiom §$$§//§/*§*/§(* §*)§\\to §\\\\§\\§\\text{§&§&gt;§&#\
    §<br>§<b>§</b>§(1)§1.§0§9§-§[a-z]§G[S]:§P = {§V = {§G = (§｜§（§\u{200b}§\u{feff}§é§文§𝐸§⟨§⟩§_§\nS -> §\nA : §\n<x> ::= ";

fn typed_text() -> impl Strategy<Value = String> {
    let fragments =
        || proptest::collection::vec(proptest::sample::select(FRAGMENTS.split('§').collect::<Vec<_>>()), 0..24);
    let start = proptest::sample::select(&["", "S->", "S -> ", "expr = ", "<x> ::= ", "%%\nS : "][..]);
    (start, fragments()).prop_map(|(start, fragments)| start.to_owned() + &fragments.concat())
}

type NamedRule<'a> = (&'a str, Vec<Piece<(bool, &'a str)>>);

/// A grammar by its names, in which a terminal and a nonterminal differ.
fn named(grammar: &Grammar) -> (&str, Vec<NamedRule<'_>>) {
    let name = |symbol: Symbol| (symbol.terminal().is_some(), grammar.name(symbol));
    let rules = grammar.rules.iter().map(|rule| {
        (grammar.nonterminals.name(rule.lhs), rule.pieces().into_iter().map(|piece| piece.map(name)).collect())
    });
    (grammar.nonterminals.name(grammar.axiom), rules.collect())
}

proptest! {
    #![proptest_config(testing::cases(600))]

    /// `PROPTEST_CASES` makes this a fuzzer.
    #[test]
    fn any_text_is_read_or_refused_and_tidying_keeps_the_reading(text in typed_text(), flips: u64) {
        let answer = |setting: &str| (flips >> (setting.len() * 3 % 61) & 7 == 0).then_some(flips & 1 == 0);
        let spans: Vec<_> = match super::read(&text, &answer) {
            Ok(reading) => {
                let tidy = grammar::read(&grammar::print(&reading.grammar, &reading.declarations)).unwrap();
                prop_assert_eq!(named(&tidy.grammar), named(&reading.grammar));
                let rules = reading.grammar.rules.iter().map(|rule| rule.span);
                reading.occurrences.iter().map(|&(span, _)| span).chain(rules).chain(reading.diagnostics.iter().map(|found| found.span)).collect()
            }
            Err(crate::Error::Unreadable(diagnostics)) => diagnostics.iter().map(|found| found.span).collect(),
            Err(other) => panic!("{other}"),
        };
        prop_assert!(spans.iter().all(|span| text.get(span.range()).is_some()));
    }

    #[test]
    fn any_bytes_are_decoded_and_read_or_refused(bytes in proptest::collection::vec(any::<u8>(), 0..40)) {
        let read = Document::read(&decode(&bytes).text);
        prop_assert!(matches!(read, Ok(_) | Err(crate::Error::Unreadable(_))));
    }
}

proptest! {
    #![proptest_config(testing::cases(300))]

    #[test]
    fn printing_then_reading_gives_any_grammar_back(
        mut grammar in testing::random::grammar(),
        names in proptest::collection::vec(r#"\||#|\$|->|→|ε|\(|\)|\)\+|%left|%|//|[S'"\\ /\n]{1,3}"#, 6),
    ) {
        let (letters, nonterminals) = names.split_at(3);
        (grammar.alphabet, grammar.nonterminals) = (letters.iter().collect(), Default::default());
        nonterminals.iter().for_each(|name| _ = grammar.nonterminals.fresh(name));
        prop_assume!(grammar.alphabet.size() == 4);
        let read = Document::read(&grammar::print(&grammar, &Default::default())).unwrap();
        let read = read.expect::<GrammarDocument>().unwrap().grammar();
        // A nonterminal is renamed if even quotes cannot tell it from a terminal.
        for nonterminal in grammar.nonterminals.indices().filter(|&own| grammar.alphabet.find(grammar.nonterminals.name(own)).is_some()) {
            prop_assume!(read.nonterminals.find(grammar.nonterminals.name(nonterminal)).is_some());
        }
        prop_assert_eq!(named(read), named(&grammar));
    }
}
