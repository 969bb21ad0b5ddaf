//! Longest match, against trying every length of every pattern.

use proptest::array::uniform4;
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

use super::{accepts, parser, sequential, shown};
use crate::diagnostics::Span;
use crate::parser::lexer::Window;
use crate::parser::{Options, Parser};
use crate::testing;

type Judge = fn(&str) -> bool;

fn is_all(text: &str, allowed: &str) -> bool {
    text.chars().all(|c| allowed.contains(c))
}

const PATTERNS: [(&str, Judge); 8] = [
    ("a", |text| text == "a"),
    ("a|ab", |text| text == "a" || text == "ab"),
    ("a*b", |text| text.strip_suffix('b').is_some_and(|rest| is_all(rest, "a"))),
    ("[ab]*", |text| is_all(text, "ab")),
    ("b|c", |text| text == "b" || text == "c"),
    ("c[^c]*c", |text| text.len() > 1 && text.starts_with('c') && text[1..].find('c') == Some(text.len() - 2)),
    ("c.*?bb", |text| text.starts_with('c') && text.find("bb").is_some_and(|end| end + 2 == text.len())),
    ("é+a?", |text| text.starts_with('é') && is_all(text.strip_suffix('a').unwrap_or(text), "é")),
];

fn of_patterns(patterns: &[(&str, Judge)]) -> Parser {
    let token = |(index, (regex, _)): (usize, &(&str, Judge))| format!("%token t{index} /{regex}/\nS -> t{index}\n");
    parser(&patterns.iter().enumerate().map(token).collect::<String>())
}

/// The tokens by their letters' numbers, and where the first bad text starts.
fn longest_matches(patterns: &[(&str, Judge)], text: &str) -> (Vec<(usize, Span)>, Option<usize>) {
    let judges: Vec<Judge> =
        patterns.iter().map(|&(_, judge)| judge).chain([(|text| is_all(text, " ")) as Judge]).collect();
    let (mut tokens, mut start) = (Vec::new(), 0);
    let longest = |start: usize| {
        let mut ends = (start + 1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
        ends.find_map(|end| Some((judges.iter().position(|judge| judge(&text[start..end]))?, end)))
    };
    while let Some((pattern, end)) = longest(start) {
        tokens.extend((pattern < patterns.len()).then_some((pattern + 1, Span::new(start, end))));
        start = end;
    }
    (tokens, (start < text.len()).then_some(start))
}

proptest! {
    #![proptest_config(testing::cases(200))]

    #[test]
    fn the_longest_match_wins_and_then_the_first(
        patterns in vec(select(&PATTERNS[..]), 2..6), text in "([abc ]|é|a{20,40}){0,14}",
    ) {
        let (found, bad) = of_patterns(&patterns).lexer.tokens(text.as_bytes(), usize::MAX);
        let found = found.iter().map(|&(letter, span)| (letter.index(), span)).collect();
        prop_assert_eq!((found, bad.map(|bad| bad.start)), longest_matches(&patterns, &text));
    }
}

/// Dense tokens between long ones, over a few segments, and now and then a byte that no token starts with.
const LANE: &str = "([abc ]{10,60}|[ab ]{30}|éé?|a{100,500}b| {100,400}|c[ab]{100,400}c){2,7}(x[ab ]{0,300})?";

proptest! {
    #![proptest_config(testing::cases(60))]

    #[test]
    fn each_lane_has_its_longest_matches(
        mut patterns in vec(select(&PATTERNS[..]), 1..4), texts in uniform4(option::weighted(0.9, LANE)),
    ) {
        patterns.push(("[abcé]", |text| ["a", "b", "c", "é"].contains(&text)));
        let (lexer, mut scratches) = (of_patterns(&patterns).lexer, Default::default());
        lexer.stream_together(texts.each_ref().map(|text| Some((text.as_ref()?.as_bytes(), lexer.start()))), &mut scratches);
        for (text, scratch) in texts.iter().zip(&mut scratches).filter_map(|(text, scratch)| Some((text.as_ref()?, scratch))) {
            let window = Window { bytes: text.as_bytes(), origin: 0, is_last: true };
            let lexed = lexer.lex(&window, text.len(), true, lexer.start(), scratch).unwrap();
            let found = lexed.tokens.iter().zip(0..).map(|(token, slot)| (token.letter().index(), lexed.span(slot)));
            prop_assert_eq!((found.collect(), lexed.exit.err().map(|bad| bad.span.start)), longest_matches(&patterns, text));
        }
    }
}

#[test]
fn a_literal_beats_a_pattern_of_the_same_length() {
    assert_eq!(shown(&parser("%token id /[a-z]+/\nS -> if N\nN -> id"), "if iffy"), "S[if N[iffy]]");
}

#[test]
fn backing_up_is_not_quadratic() {
    // Without the memory of dead ends, this looks at five billion bytes.
    let parser = parser("%token long /(aa?)*b/\nS -> ( a | long )+");
    assert_eq!(sequential(&parser, "a".repeat(100_000).as_bytes()).tokens(), 100_000);
}

#[test]
fn a_token_may_span_many_blocks_and_chunks() {
    let (parser, text) = (parser("json"), format!("[1, \"{}\", 2]", "1, ".repeat(100_000)));
    let tree = parser.parse(text.as_bytes(), Options { chunks: Some(7), ..Options::threads(2) }).unwrap().tree;
    let tokens = tree.derivation(&parser).unwrap().preorder().filter(|(_, node)| node.is_token());
    assert_eq!(tokens.map(|(_, node)| node.span.range().len()).collect::<Vec<_>>(), [1, 1, 1, 300_002, 1, 1, 1]);
    assert!(!accepts(&parser, &text[..200_000]));
}

#[test]
fn laziness_is_what_a_pattern_means_and_not_how_it_looks() {
    assert_eq!(shown(&parser("%token t /(?U)<.*>/\nS -> t t"), "<a><b>"), "S[<a> <b>]");
    assert_eq!(shown(&parser("%token t /(?U)<.*?>/\nS -> t"), "<a><b>"), "S[<a><b>]");
    assert_eq!(shown(&parser("%token t /a|ab|[]+?]/\nS -> t"), "ab"), "S[ab]");
}
