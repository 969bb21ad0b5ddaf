//! The result does not depend on the cuts, nor on the edits that led to the text.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{outcome, parser, sequential};
use crate::Budget;
use crate::grammar::{Grammar, Symbol};
use crate::parser::samples::{Shape, generate};
use crate::parser::{Buffer, Options, Parser, Phase, Tree};
use crate::testing::{self, naive, random};

/// Lists of every kind, some of which change their state on the way, so that runs and piles must be unfolded.
const LISTS: [(&str, &[&str]); 7] = [
    ("S -> S + T | S - T | T\nT -> T * x | x", &["+x", "+x", "-x", "*x"]),
    ("S -> T ^ S | T : S | T\nT -> x", &["^x", "^x", "^x", "^x", ":x"]),
    ("S -> ( T , | T ; )+ T | T\nT -> x | y", &[",x", ",x", ",y", ";x"]),
    ("E -> O + T\nO -> E + T | T\nT -> x", &["+x"]),
    ("E -> T ^ O\nO -> T ^ E | T\nT -> x", &["^x"]),
    ("S -> A | B\nA -> A , X | X\nB -> B , Y | Y\nX -> x\nY -> x | y", &[",x", ",x", ",x", ",x", ",x", ",y"]),
    ("S -> T ? S | T ? T : T | T\nT -> x", &["?x", "?x", "?x", "?x", ":x"]),
];

const TEXTS: [(&str, &str); 4] = [
    ("json", "{\"a\\\"é\": [1, -2.5e3, \"], [\", true, {}, 7, 8, 9, 10],\n \"日\": [[], [null]]}"),
    ("xml", "<?xml version='1.0'?><!--<x>--><a b=\"c>\">é &lt; <b/><![CDATA[</a>]]><c >d</c ></a>\n"),
    ("lua", "local a <const> = -1 --[[ x = \" ]] f 'é' {b = a - 2; [[]=]]}\nfunction t.g(...) return ... end -- x"),
    ("arithmetic", "-1.5 - -x ^ 2 ^ 3 ^ 4 ^ 5 * (a + b + c - d + e + f) / 10"),
];

thread_local! {
    static BUILTINS: Vec<Parser> = TEXTS.iter().map(|(name, _)| parser(name)).collect();
}

fn cut(parser: &Parser, text: &[u8], cuts: impl IntoIterator<Item = usize>) -> Tree {
    let mut cuts: Vec<usize> = cuts.into_iter().chain([0, text.len()]).collect();
    cuts.sort_unstable();
    parser.parse_between(text, &cuts, Options::threads(1)).unwrap().tree
}

/// Each single cut, and chunks of each small size.
fn assert_any_cut_agrees(parser: &Parser, text: &[u8]) {
    let expected = outcome(parser, &sequential(parser, text), &text);
    let single = (1..text.len()).map(|place| vec![place]);
    for cuts in single.chain([1, 2, 3, 11, 17].map(|size| (0..text.len()).step_by(size).collect())) {
        let found = outcome(parser, &cut(parser, text, cuts.clone()), &text);
        assert_eq!(found, expected, "{} cut at {cuts:?}", String::from_utf8_lossy(text));
    }
}

/// Every node applies its rule, and its span is that of its leaves, which are the word.
fn assert_is_derivation(parser: &Parser, tree: &Tree, text: &str) {
    let derivation = tree.derivation(parser).unwrap();
    assert_eq!(derivation.root().symbol, Symbol::Nonterminal(parser.grammar.axiom));
    let mut leaves = String::new();
    for (_, node) in derivation.preorder() {
        assert_eq!(node.span.start, leaves.len());
        if node.is_token() {
            leaves += derivation.name(&node);
            continue;
        }
        let expansion = derivation.expand(&node, 0..usize::MAX).unwrap();
        let (rule, children) = (&parser.grammar.rules[expansion.rule], &expansion.children);
        assert_eq!(Symbol::Nonterminal(rule.lhs), node.symbol);
        let mut places = vec![None];
        for child in children {
            let next = places.iter().flat_map(|&place| rule.after(place));
            places = next.filter(|&next| rule.rhs[next] == child.symbol).map(Some).collect();
            places.dedup();
        }
        assert!(places.iter().any(|&place| rule.can_end(place)));
        assert_eq!(node.span.end, children.last().map_or(node.span.start, |last| last.span.end));
    }
    assert_eq!(leaves, text);
}

fn of_grammar(grammar: &Grammar) -> Parser {
    Parser::new(grammar, &naive::matrix(grammar), &Default::default(), &Budget::default()).unwrap()
}

/// Applies `choices` as a leftmost derivation, and then drops the nonterminals that are left.
fn derived(grammar: &Grammar, choices: &[Index]) -> String {
    let (mut form, rules) = (vec![Symbol::Nonterminal(grammar.axiom)], grammar.rules_by_lhs());
    let shortest = grammar.productive();
    for step in 0..400 {
        let Some((place, lhs)) =
            form.iter().enumerate().find_map(|(place, symbol)| Some((place, symbol.nonterminal()?)))
        else {
            break;
        };
        let chosen = choices.get(step).filter(|_| !rules[lhs].is_empty()).map(|choice| *choice.get(&rules[lhs]));
        form.splice(place..=place, chosen.or(shortest[lhs]).map_or(Vec::new(), |rule| grammar.rules[rule].rhs.clone()));
    }
    form.iter().filter(|symbol| symbol.terminal().is_some()).map(|&symbol| grammar.name(symbol)).collect()
}

type Edit = (Index, usize, Index, usize);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    vec((any::<Index>(), 0..3usize, any::<Index>(), 0..3usize), 1..8)
}

/// Each edit replaces a few bytes by a few from elsewhere. Every other one is undone, so that valid texts come back.
fn assert_edits_agree(parser: &Parser, original: &[u8], chunk: usize, edits: &[Edit]) {
    let mut text = original.to_vec();
    let mut buffer = Buffer::over(&text, cut(parser, &text, (0..text.len()).step_by(chunk)));
    let mut apply = |text: &mut Vec<u8>, range: std::ops::Range<usize>, inserted: &[u8]| {
        buffer.replace(parser, range.clone(), inserted).unwrap();
        let removed: Vec<u8> = text.splice(range, inserted.iter().copied()).collect();
        assert_eq!(*buffer.text().slice(0..buffer.text().length()), text[..]);
        let fresh = outcome(parser, &sequential(parser, text), &&text[..]);
        assert_eq!(outcome(parser, buffer.tree(), buffer.text()), fresh, "{}", String::from_utf8_lossy(text));
        removed
    };
    for (step, &(place, removed, source, inserted)) in edits.iter().enumerate() {
        let (start, source) = (place.index(text.len() + 1), source.index(original.len() + 1));
        let (end, inserted) =
            (text.len().min(start + removed), &original[source..original.len().min(source + inserted)]);
        let removed = apply(&mut text, start..end, inserted);
        if step % 4 != 3 {
            apply(&mut text, start..start + inserted.len(), &removed);
        }
    }
}

#[test]
fn a_cut_may_fall_inside_a_string_a_comment_or_a_character() {
    BUILTINS.with(|parsers| {
        for (parser, (_, text)) in parsers.iter().zip(TEXTS) {
            assert_eq!(sequential(parser, text.as_bytes()).fault(), None, "{text}");
            assert_any_cut_agrees(parser, text.as_bytes());
        }
    });
}

proptest! {
    #![proptest_config(testing::cases(60))]

    #[test]
    fn random_opgs_parse_their_languages(grammar in random::opg()) {
        let (parser, language) = (of_grammar(&grammar), naive::language(&grammar, 4));
        for word in testing::words(&grammar.alphabet, 4) {
            let text: String = word.iter().map(|&letter| grammar.alphabet.name(letter)).collect();
            let tree = sequential(&parser, text.as_bytes());
            prop_assert_eq!(tree.fault().is_none(), language.contains(&word), "{}", text);
            if tree.fault().is_none() {
                assert_is_derivation(&parser, &tree, &text);
            }
        }
    }

    #[test]
    fn cuts_and_edits_agree_on_random_opgs(
        grammar in random::opg(), choices in vec(any::<Index>(), 0..30), chunk in 1..14usize, edits in edits(),
    ) {
        let (parser, text) = (of_grammar(&grammar), derived(&grammar, &choices));
        assert_any_cut_agrees(&parser, text.as_bytes());
        assert_edits_agree(&parser, text.as_bytes(), chunk, &edits);
    }

    #[test]
    fn folded_lists_agree_with_a_general_parser(
        (grammar, items) in select(&LISTS[..]), choices in vec(any::<Index>(), 8..24), chunk in 8..30usize, edits in edits(),
    ) {
        let parser = parser(grammar);
        let text = format!("x{}", choices.iter().map(|choice| *choice.get(items)).collect::<String>());
        let word = testing::word(&parser.grammar.alphabet, &text);
        let is_sentence = crate::grammar::parsing::earley::recognise(&parser.grammar, &word, &Budget::default())?.accepts(&word);
        let tree = sequential(&parser, text.as_bytes());
        prop_assert_eq!(tree.fault().is_none(), is_sentence);
        if is_sentence {
            assert_is_derivation(&parser, &tree, &text);
        }
        assert_any_cut_agrees(&parser, text.as_bytes());
        assert_edits_agree(&parser, text.as_bytes(), chunk, &edits);
    }

    #[test]
    fn edits_agree_on_the_builtin_grammars(language in 0..TEXTS.len(), chunk in 1..40usize, edits in edits()) {
        BUILTINS.with(|parsers| assert_edits_agree(&parsers[language], TEXTS[language].1.as_bytes(), chunk, &edits));
    }
}

proptest! {
    #![proptest_config(testing::cases(16))]

    /// A chunk of one block is never lexed in lanes.
    #[test]
    fn chunks_of_many_blocks_agree_with_chunks_of_one(
        language in 0..TEXTS.len(), bytes in 16_000..90_000usize, start in 0..20_000usize,
        (place, repeats) in (any::<Index>(), select(&[1, 2, 700, 40_000][..])),
    ) {
        let mut text = generate(TEXTS[language].0, Shape::Records, bytes).unwrap().into_bytes();
        let place = place.index(text.len());
        text.splice(place..=place, vec![text[place]; repeats]);
        BUILTINS.with(|parsers| {
            let parser = &parsers[language];
            let [lanes, alone] = [cut(parser, &text, [start.min(text.len())]), cut(parser, &text, (0..text.len()).step_by(9_000))];
            assert!(outcome(parser, &lanes, &&text[..]) == outcome(parser, &alone, &&text[..]));
        });
    }
}

#[test]
fn the_join_reads_little_of_a_flat_list() {
    for (grammar, items) in &LISTS[..3] {
        let (parser, text) = (parser(grammar), format!("x{}", items[0].repeat(50_000)));
        let tree = parser.parse(text.as_bytes(), Options::threads(2)).unwrap().tree;
        assert_eq!((tree.fault(), tree.tokens()), (None, 100_001));
        // The last block of a right-recursive list is unfolded.
        assert!(tree.summary_length() < if grammar.contains('^') { 8_000 } else { 100 }, "{grammar}");
    }
}

#[test]
fn a_million_nested_brackets_parse() {
    let (parser, text) = (parser("json"), "[".repeat(1_000_000) + &"]".repeat(1_000_000));
    let tree = parser.parse(text.as_bytes(), Options::threads(2)).unwrap().tree;
    assert_eq!((tree.fault(), tree.nodes()), (None, 1_000_000));
    let derivation = tree.derivation(&parser).unwrap();
    let (depth, node) = derivation.preorder().nth(30_000).unwrap();
    assert_eq!((depth, node.span.range()), (20_000, 10_000..1_990_000));
}

#[test]
fn samples_parse_on_threads_with_few_wrong_guesses() {
    let started = std::time::Instant::now();
    let clock = || started.elapsed().as_secs_f64();
    BUILTINS.with(|parsers| {
        for (parser, (name, _)) in parsers.iter().zip(TEXTS) {
            for shape in [Shape::Nested, Shape::Records, Shape::Flat] {
                let text = generate(name, shape, 100_000).unwrap();
                let parse = parser
                    .parse(text.as_bytes(), Options { threads: 3, chunks: Some(20), clock: Some(&clock) })
                    .unwrap();
                let whole = sequential(parser, text.as_bytes());
                assert_eq!((parse.tree.fault(), parse.tree.nodes()), (None, whole.nodes()), "{name} {shape:?}");
                assert!(parse.misguessed <= text.len() / 5, "{name} {shape:?} {}", parse.misguessed);
                assert!(parse.tree.summary_length() < parse.tree.tokens() / 10, "{name} {shape:?}");
                assert_eq!(parse.activities.iter().filter(|activity| activity.phase == Phase::Lexing).count(), 20);
            }
        }
    });
}

#[test]
fn a_worker_mends_the_wrong_guesses_within_its_chunk() {
    let (parser, text) = (parser("json"), format!("[{}0]", format!("\"{}\", ", "1, ".repeat(1_000)).repeat(50)));
    let misguessed = |chunks| {
        let parse = parser.parse(text.as_bytes(), Options { chunks: Some(chunks), ..Options::threads(1) }).unwrap();
        assert_eq!((parse.tree.fault(), parse.tree.tokens()), (None, 103));
        parse.misguessed
    };
    assert_eq!(misguessed(1), 0);
    assert!(misguessed(20) > text.len() / 2);
}

#[test]
fn a_buffer_takes_any_parser_of_its_grammar_and_no_other() {
    let (json, lua) = (parser("json"), parser("lua"));
    let mut buffer = Buffer::new(&lua, b"x = 1", Options::threads(1)).unwrap();
    assert!(buffer.replace(&json, 0..1, b"[").is_err());
    buffer.replace(&parser("lua"), 5..5, b"2").unwrap();
    assert_eq!((&*buffer.text().slice(0..6), buffer.tree().fault()), (&b"x = 12"[..], None));
}

#[test]
#[should_panic = "the tree is of another text"]
fn a_buffer_refuses_the_tree_of_another_text() {
    Buffer::over(b"[]", sequential(&parser("json"), b"[1]"));
}

#[test]
#[should_panic = "the tree is of another grammar"]
fn a_tree_refuses_the_parser_of_another_grammar() {
    sequential(&parser("json"), b"1").derivation(&parser("arithmetic"));
}

#[test]
fn an_edit_parses_one_block_and_large_edits_cut_new_ones() {
    let (parser, mut text) = (parser("json"), generate("json", Shape::Records, 150_000).unwrap());
    let mut buffer = Buffer::new(&parser, text.as_bytes(), Options::threads(2)).unwrap();
    let digit = 70_000 + text.as_bytes()[70_000..].windows(5).position(|bytes| bytes == b"\"id\":").unwrap() + 6;
    let repair = buffer.replace(&parser, digit..digit, b"7").unwrap();
    text.insert(digit, '7');
    assert!(
        matches!(&repair.ranges[..], [one] if one.contains(&digit) && one.len() < 16_000) && !repair.is_joined_again
    );

    let broken = buffer.replace(&parser, digit..digit, b"x").unwrap();
    assert_eq!((broken.is_joined_again, buffer.tree().fault().map(|fault| fault.span.start)), (false, Some(digit)));
    let mended = buffer.replace(&parser, digit..digit + 1, b"").unwrap();
    assert_eq!((mended.is_joined_again, buffer.tree().fault()), (false, None));

    let long = format!("\"{}\", \"n\": ", "x".repeat(100_000));
    for (range, inserted) in [
        (digit..digit, &*long),
        (digit + 90_000..digit + 90_000, "\n"),
        (digit + 9..digit + 99_000, ""),
        (1..text.len(), ""),
    ] {
        buffer.replace(&parser, range.clone(), inserted.as_bytes()).unwrap();
        let mut bytes = buffer.text().slice(0..buffer.text().length()).into_owned();
        let fresh = sequential(&parser, &bytes);
        assert_eq!((buffer.tree().fault(), buffer.tree().nodes()), (fresh.fault(), fresh.nodes()));
        bytes.drain(range.start..range.start + inserted.len());
        assert_eq!(bytes[..range.start.min(digit)], text.as_bytes()[..range.start.min(digit)]);
    }
    assert!(buffer.replace(&parser, 0..1 << 20, b"").is_err());
}
