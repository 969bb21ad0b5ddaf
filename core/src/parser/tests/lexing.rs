//! Longest match, against trying every length of every pattern.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{accepts, parser, sequential, shown};
use crate::diagnostics::Span;
use crate::parser::Options;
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

proptest! {
    #![proptest_config(testing::cases(200))]

    #[test]
    fn the_longest_match_wins_and_then_the_first(
        patterns in vec(select(&PATTERNS[..]), 2..6), text in "([abc ]|é|a{20,40}){0,14}",
    ) {
        let tokens = patterns.iter().enumerate().map(|(index, (regex, _))| format!("%token t{index} /{regex}/\nS -> t{index}\n"));
        let (found, bad) = parser(&tokens.collect::<String>()).lexer.tokens(text.as_bytes(), usize::MAX);

        let judges: Vec<Judge> = patterns.iter().map(|&(_, judge)| judge).chain([(|text| is_all(text, " ")) as Judge]).collect();
        let (mut expected, mut start) = (Vec::new(), 0);
        let longest = |start: usize| {
            let mut ends = (start + 1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
            ends.find_map(|end| Some((judges.iter().position(|judge| judge(&text[start..end]))?, end)))
        };
        while let Some((pattern, end)) = longest(start) {
            expected.extend((pattern < patterns.len()).then_some((pattern + 1, Span::new(start, end))));
            start = end;
        }
        prop_assert_eq!(found.iter().map(|&(letter, span)| (letter.index(), span)).collect::<Vec<_>>(), expected);
        prop_assert_eq!(bad.map(|bad| bad.start), (start < text.len()).then_some(start));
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
