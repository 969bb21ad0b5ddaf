//! The budget bounds what every verb really takes, on documents that are awkward in one way each.
//!
//! Memory is the peak of the heap. Time would depend on the machine, so all the bytes that are ever allocated stand in
//! for it. The budget and the documents are scaled down together, which keeps an unoptimised build quick.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use opl_core::report::{self, Graded, Output};
use opl_core::{Budget, Document, Error, Inclusion, Limit, ParallelParser};

const STEPS: usize = 150_000;
const BYTES: usize = 600_000;

/// Tables double as they grow, and a verb keeps some results while it builds the next.
const PEAK_PER_BUDGETED_BYTE: usize = 4;
const TRAFFIC_PER_STEP: usize = 200;
/// Passes over a document itself are not budgeted, and neither is reading it.
const PEAK_PER_TEXT_BYTE: usize = 150;
const TRAFFIC_PER_TEXT_BYTE: usize = 1_000;

thread_local! {
    static LIVE: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
    static TRAFFIC: Cell<usize> = const { Cell::new(0) };
}

/// Counts for each thread, so that tests can run side by side.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(freed: usize, taken: usize) {
    LIVE.set(LIVE.get() - freed as isize + taken as isize);
    PEAK.set(PEAK.get().max(LIVE.get()));
    TRAFFIC.set(TRAFFIC.get().saturating_add(taken));
}

// SAFETY: every request goes to the system's allocator as it is, and counting allocates nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

/// The result of `work`, the most bytes that it held at once, and all that it allocated.
fn measured<T>(work: impl FnOnce() -> T) -> (T, usize, usize) {
    LIVE.set(0);
    PEAK.set(0);
    TRAFFIC.set(0);
    let result = work();
    (result, PEAK.get() as usize, TRAFFIC.get())
}

const KINDS: &str = "fsa deterministic minimal regex right-linear left-linear grammar opa vpa top-down bottom-up \
    parenthesis normalized operator fnf no-empty no-renaming no-useless conflict-free compatible total chomsky \
    greibach double-greibach pda transducer stencil jflap mso";
const OTHER_VERBS: &str = "accepts trace matrix classify heights sat parser compare compare-regular grade empty \
    universal maximal union intersection difference concat complement star reverse homomorphism trace-json \
    matrix-json compare-json earley ll1 lalr1 dot matrix-svg chains-svg tree-svg";

/// Every verb is here: as the command line prints it, in both forms, or as the library gives it.
fn run(verb: &str, document: &Document, word: &str, budget: &Budget) -> Result<(), Error> {
    let (verb, is_json) = verb.strip_suffix("-json").map_or((verb, false), |verb| (verb, true));
    let (both, mut written) = ([document, document], Written);
    let output = &mut Output::new(&mut written, is_json);
    let trace = || document.trace(&document.word(word)?, budget);
    match verb {
        "accepts" => document.accepts(word, budget).map(drop),
        "trace" => report::trace(document, word, None, budget, output).map(drop),
        "earley" | "ll1" | "lalr1" => report::trace(document, word, Some(verb.parse()?), budget, output).map(drop),
        "matrix" => report::matrix(document, budget, output).map(drop),
        "classify" => report::classify(document, budget, output).map(drop),
        "heights" => report::heights(&[document], &["A"], 8, budget, output).map(drop),
        "sat" => report::satisfiability(document, budget, output).map(drop),
        "parser" => ParallelParser::new(document, budget).map(drop),
        "compare" => report::compare(both, ["A", "B"], budget, output).map(drop),
        "compare-regular" => {
            report::compare([document, &Document::read("%regex\n(ab)*")?], ["A", "B"], budget, output).map(drop)
        }
        "grade" => Document::read("S -> S S | a")?.grade(document, budget).map(drop),
        "empty" | "universal" | "maximal" => report::decide(verb, &[document], budget, output).map(drop),
        "union" | "intersection" | "difference" | "concat" => {
            report::combine(verb, &both, "", budget, output).map(drop)
        }
        "complement" | "star" | "reverse" => report::combine(verb, &[document], "", budget, output).map(drop),
        "homomorphism" => {
            document.image(&format!("a -> {}", "x ".repeat(100)), budget).map(|image| drop(image.text().to_owned()))
        }
        "dot" => document.opa(budget).map(|opa| drop(opa.dot())),
        "matrix-svg" => document.matrix()?.svg(budget).map(drop),
        "chains-svg" => trace()?.chains_svg(budget).map(drop),
        "tree-svg" => trace()?.tree().map(|tree| tree.svg(budget)).transpose().map(drop),
        kind => report::convert(document, kind, budget, output).map(drop),
    }
}

/// Output takes time though it takes no memory, so it counts among the bytes that stand in for time.
struct Written;

impl std::io::Write for Written {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        count(bytes.len(), bytes.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Runs every verb on each document, which is given with its name and a word.
fn check(documents: &[(&str, String, String)]) {
    let mut faults = Vec::new();
    for (name, text, word) in documents {
        let read = || Document::read(text).unwrap_or_else(|error| panic!("{name}: {error}"));
        let most_peak = PEAK_PER_BUDGETED_BYTE * BYTES + PEAK_PER_TEXT_BYTE * (text.len() + word.len());
        let most_traffic = TRAFFIC_PER_STEP * STEPS + TRAFFIC_PER_TEXT_BYTE * (text.len() + word.len());
        let mut document = read();
        for verb in KINDS.split(' ').chain(OTHER_VERBS.split(' ')) {
            let budget = Budget::default().with_steps(STEPS as u64).with_bytes(BYTES as u64);
            let (result, peak, traffic) = measured(|| run(verb, &document, word, &budget));
            if peak > most_peak || traffic > most_traffic {
                faults.push(format!("{name}, {verb}: peak {peak} of {most_peak}, traffic {traffic} of {most_traffic}"));
            }
            // A document keeps what verbs derive from it, and each verb must pay for itself.
            if !matches!(result, Err(Error::Unsupported(_))) {
                document = read();
            }
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    joined(count, "\n", line) + "\n"
}

fn letters(count: usize, separator: &str) -> String {
    joined(count, separator, |i| format!("t{i}"))
}

fn renamings(links: usize, terminals: usize) -> String {
    let chain = lines(links, |i| format!("A{i} -> A{}", i + 1));
    format!("%grammar\n{chain}A{links} -> ( A0 ) | {}", letters(terminals, " | "))
}

#[test]
fn grammars_with_many_rules() {
    let ladder = lines(200, |i| format!("A{i} -> A{0} | a A{0} b", i + 1));
    let operators = joined(60, " | ", |i| format!("E t{i} E"));
    let levels = lines(60, |i| format!("%left t{i}"));
    let doubling = lines(100, |i| format!("A{i} -> A{0} a A{0}", i + 1));
    check(&[
        ("ladder", format!("%grammar\n{ladder}A200 -> c"), "aacbb".to_owned()),
        ("renamings", renamings(500, 60), format!("{}t0{}", "(".repeat(200), ")".repeat(200))),
        (
            "cycle",
            format!("%grammar\n{}", lines(300, |i| format!("A{i} -> A{} | t{}", (i + 1) % 300, i % 60))),
            "t7".to_owned(),
        ),
        ("conflicts", format!("%grammar\nE -> e | {operators}"), "e t0 ".repeat(300) + "e"),
        ("levels", format!("%grammar\n{levels}E -> e | {operators}"), "e t0 ".repeat(300) + "e"),
        ("doubling", format!("%grammar\n{doubling}A100 -> b"), "bab".to_owned()),
    ]);
}

#[test]
fn grammars_with_long_rules() {
    let name = "N".repeat(1_990);
    check(&[
        ("nullable", format!("%grammar\nS -> {}\nB -> b | ε", "B ".repeat(2_000)), "b".repeat(100)),
        ("long name", format!("%grammar\n{name} -> {}\nB -> b | ε", "a B B ".repeat(1_500)), "ab".to_owned()),
        ("balanced", format!("%grammar\n{name} -> [ {} ]", "a ".repeat(3_000)), "[a]".to_owned()),
        ("groups", format!("%grammar\n{name} -> {}", "( a )+ ".repeat(1_500)), "a".repeat(500)),
        ("substitution", format!("%grammar\nS -> {}\nB -> {}", "B ".repeat(1_500), "b ".repeat(1_500)), "b".to_owned()),
        (
            "repetition",
            format!("%grammar\nS -> ( {} )+\nB -> b | ε", joined(40, " | ", |i| format!("t{i} B"))),
            "t0 ".repeat(500),
        ),
    ]);
}

#[test]
fn finite_automata() {
    let fsa = |moves: String| format!("%fsa\n%initial q0\n%final q1\n{moves}");
    let name = "q".repeat(1_000);
    let long_names = lines(7, |i| format!("{name}{i} a -> {name}{0}\n{name}{i} b -> {name}{0}", i + 1));
    check(&[
        ("ε-moves", fsa(lines(300, |i| format!("q{i} ε -> q{}\nq{i} a -> q{i}", (i + 1) % 300))), "a".repeat(500)),
        ("dense", fsa(lines(900, |i| format!("q{} a -> q{}", i / 30, i % 30))), "a".repeat(500)),
        ("wide", fsa(lines(500, |i| format!("q{i} t{} -> q{}", i % 60, (i + 1) % 500))), "t0".to_owned()),
        (
            "long states",
            fsa(format!("q0 a -> q0\nq0 b -> q0\nq0 a -> {name}0\n{long_names}{name}7 a -> q1")),
            "ab".repeat(20),
        ),
        (
            "long letter",
            fsa(format!("q0 {} -> q0\n{}", "x".repeat(20_000), lines(600, |i| format!("q{i} a -> q{}", i + 1)))),
            "a".to_owned(),
        ),
        ("subsets", format!("%regex\n(a|b)*a{}", "(a|b)".repeat(20)), "ab".repeat(200)),
        ("options", format!("%regex\n{}", "a?".repeat(1_000)), "a".repeat(500)),
    ]);
}

#[test]
fn automata_with_a_stack() {
    let pda = |moves: String| format!("%pda\n%initial q0\n%final q1\n{moves}");
    let opa = |moves: String| format!("%opa\n%matrix\n a b\na < =\nb > >\n%initial q0\n%final q1\n{moves}");
    let nested = "a".repeat(200) + &"b".repeat(200);
    let dense =
        |i: usize| format!("push q{0} a -> q{1}\nshift q{0} b -> q{1}\npop q{0} q{1} -> q{2}", i / 15, i % 15, i % 13);
    let calls = lines(150, |i| {
        format!(
            "call q{i} a -> q{0} X{i}\nreturn q{0} b X{i} -> q{i}\ninternal q{i} t{1} -> q{2}",
            i + 1,
            i % 40,
            i / 2
        )
    });
    let trees = lines(50, |i| format!("E{i} -> E{} a E{}\nE{i} -> e", (i + 1) % 50, i / 2));
    check(&[
        (
            "long push",
            pda(format!("%alphabet a b {}\nq0 a Z0 -> q0 {}\nq0 b A -> q1 ε", letters(60, " "), "A ".repeat(1_500))),
            nested.clone(),
        ),
        (
            "many tops",
            pda(lines(200, |i| format!("q{i} a ε -> q{} X{i}\nq{i} ε X{i} -> q{} ε", i + 1, i / 2))),
            "a".repeat(300),
        ),
        (
            "dense PDA",
            pda(lines(225, |i| format!("q{0} a ε -> q{1} A A\nq{0} b A -> q{1} ε", i / 15, i % 15))),
            nested.clone(),
        ),
        ("dense OPA", opa(lines(225, dense)), nested.clone()),
        (
            "VPA",
            format!("%vpa\n%calls a\n%returns b\n%internals {}\n%initial q0\n%final q1\n{calls}", letters(40, " ")),
            nested,
        ),
        ("long stencil", format!("%stencil\n%initial E\nE -> {}\nE -> e", "E a ".repeat(1_000)), "[e]".to_owned()),
        ("many stencils", format!("%stencil\n%initial E0\n{trees}"), "[[e]a[e]]".to_owned()),
    ]);
}

#[test]
fn formulas() {
    let words = |formula: String| format!("%mso\n%alphabet a b\n%formula\n{formula}");
    let nested =
        |formula: &str| format!("%mso\n%calls a\n%returns b\n%internals {}\n%formula\n{formula}", letters(40, " "));
    let definitions = lines(40, |i| format!("let p{}(x) := p{i}(x) & p{i}(x+1);", i + 1));
    let order = joined(30, " & ", |i| format!("x{i} < x{}", (7 * i + 1) % 30));
    check(&[
        ("definitions", words(format!("let p0(x) := a(x);\n{definitions}exists x: p40(x)")), "a".repeat(500)),
        ("variables", words(format!("exists {}: {order}", joined(30, ", ", |i| format!("x{i}")))), "ab".repeat(20)),
        ("far", words("exists x: a(x) & last(x+30)".to_owned()), "ab".repeat(200)),
        ("far and nested", nested("exists x: a(x+900)"), "ab".repeat(200)),
    ]);
}

#[test]
fn reading_is_linear_even_where_it_refuses() {
    let name = "N".repeat(1_990);
    let bridge = format!("B ( {} )+", letters(25, " | "));
    let texts = [
        ("groups", format!("%grammar\n{name} -> {}", "( a )+ ".repeat(5_000))),
        ("alternatives", format!("%grammar\n{name} -> {}a", "a | ".repeat(100_000))),
        ("EBNF alternatives", format!("{name} ::= [ a ] ( {}a )", "a | ".repeat(100_000))),
        ("alias", format!("%token {} \"x\"\n%%\ns: {};", "T".repeat(10_000), "\"x\" ".repeat(2_500))),
        ("bridges", format!("%grammar\nS -> ( {} )+\nB -> b", joined(25, " | ", |_| bridge.clone()))),
        (
            "taken names",
            format!(
                "%grammar\nS -> {}\n%nonterminal {}",
                "( a )+ ".repeat(2_000),
                joined(2_000, " ", |i| format!("S_list_{}", 2_000 + i))
            ),
        ),
    ];
    let mut faults = Vec::new();
    for (name, text) in texts {
        let (_, peak, traffic) = measured(|| Document::read(&text));
        if peak > BYTES + PEAK_PER_TEXT_BYTE * text.len() || traffic > 2 * TRAFFIC_PER_TEXT_BYTE * text.len() {
            faults.push(format!("{name}: peak {peak} and traffic {traffic} for {} bytes", text.len()));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// The search gets a small share of the steps, so only a whole budget lets it start.
#[test]
fn the_search_for_short_words_pays_for_renamed_words() {
    let (reference, answer) = (Document::read("S -> S S | a").unwrap(), renamings(1_000, 100));
    let (_, peak, _) = measured(|| Graded::of(String::new(), &reference, &answer, &Budget::default()));
    assert!(peak < 20 << 20, "{peak}");
}

#[test]
fn a_long_nullable_rule_is_classified_in_linear_steps() {
    let grammar = Document::read(&format!("%grammar\nS -> {}\nB -> b | ε", "B ".repeat(5_000))).unwrap();
    let classes = grammar.classify(&Budget::default().with_steps(150 * 5_000)).unwrap();
    assert!(classes.iter().all(|(_, holds)| holds.is_some()), "{classes:?}");
}

#[test]
fn a_letter_that_nearly_matches_everywhere_is_refused() {
    let long = "a".repeat(7_000);
    let grammar = Document::read(&format!("%grammar\nS -> a S | a | {long}b")).unwrap();
    assert!(matches!(grammar.accepts(&long, &Budget::default()), Err(Error::TooLarge(_))));
    assert_eq!(grammar.accepts(&format!("{long}b"), &Budget::default()), Ok(true));
}

#[test]
fn a_remembered_failure_names_its_limit_and_gives_way_to_more_room() {
    let grammar = Document::read("S -> ( S ) | e").unwrap();
    for _ in 0..2 {
        let budget = Budget::default().with_states(2);
        assert!(matches!(grammar.convert("opa", &budget), Err(Error::OverBudget(_))));
        assert_eq!(budget.overrun(), Some(Limit::States(2)));
    }
    assert!(grammar.convert("opa", &Budget::default()).is_ok());
}

#[test]
fn an_attempt_that_gives_way_is_no_overrun() {
    let language = Document::read(&format!("%regex\n(a|b)*a{}", "(a|b)".repeat(8))).unwrap();
    let budget = Budget::default().with_steps(200_000);
    assert_eq!(language.compare(&language, &budget).unwrap().inclusion(), Inclusion::Equal);
    assert_eq!(budget.overrun(), None);
}
