//! Measures the parser and its peers, and prints a line of JSON for each input. `bench/parser.bench.ts` runs it.
//!
//! `opl-bench ROUNDS FOLDER [FILE…]` repeats each JSON file to the size of an input, and adds a flat array of numbers.
//! Without files, generated inputs stand in. It writes the inputs to the folder, for the browser to parse too.

mod memory;

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;

use opl_core::parser::samples::{Shape, generate};
use opl_core::parser::{Buffer, Options, Parser, Phase, builtin};
use opl_core::{Budget, Document};
use serde_json::{Value, json};

const MB: usize = 1_000_000;
const INPUT_BYTES: usize = 32 * MB;
/// For Lezer and tree-sitter, which would take minutes on the others.
const SMALL_INPUT_BYTES: usize = 4 * MB;
const EDITS: usize = 300;

unsafe extern "C" {
    fn bison_parse(text: *mut u8, length: usize) -> u32;
    fn bison_free();
}

enum Input {
    File(PathBuf),
    Generated(&'static str, Shape),
}

impl Input {
    fn name(&self) -> String {
        match self {
            Input::File(path) => path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            Input::Generated(name, _) => (*name).to_owned(),
        }
    }

    fn text(&self, bytes: usize) -> Vec<u8> {
        match self {
            Input::File(path) => {
                let text = std::fs::read(path).expect("the input can be read");
                [b"[", &vec![&text[..]; bytes.div_ceil(text.len())].join(&b',')[..], b"]"].concat()
            }
            Input::Generated(_, shape) => generate("json", *shape, bytes).expect("JSON is built in").into_bytes(),
        }
    }
}

/// The result is dropped after the clock has stopped.
fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    memory::release();
    let started = Instant::now();
    let _result = black_box(work());
    started.elapsed().as_secs_f64()
}

fn parse(parser: &Parser, text: &[u8], options: Options) -> opl_core::parser::Parse {
    let parse = parser.parse(text, options).expect("the input is within the limits");
    assert_eq!(parse.tree.fault(), None);
    parse
}

/// The best time of each. They take turns, so that a slow spell of the machine hits them all.
fn race(parser: &Parser, text: &[u8], rounds: usize) -> Value {
    let on = |threads| parse(parser, text, Options::threads(threads));
    let bison = || {
        let mut padded = [text, &[0, 0]].concat();
        // SAFETY: the text ends in the two zeros that Flex needs, and only this thread uses the parser's globals.
        let seconds = seconds(|| assert_ne!(unsafe { bison_parse(padded.as_mut_ptr(), text.len()) }, 0));
        unsafe { bison_free() };
        seconds
    };
    let simd_json = || {
        let mut copy = text.to_vec();
        seconds(|| simd_json::to_tape(&mut copy).expect("the input is JSON"))
    };
    let runners: [(&str, &dyn Fn() -> f64); 5] = [
        ("one", &|| seconds(|| on(1))),
        ("two", &|| seconds(|| on(2))),
        ("bison", &bison),
        ("serde_json", &|| seconds(|| serde_json::from_slice::<Value>(text).expect("the input is JSON"))),
        ("simd_json", &simd_json),
    ];
    let mut best = [f64::INFINITY; 5];
    for round in 0..rounds {
        // The slowest peer has no target, and needs no more than a few rounds.
        for ((_, run), best) in
            runners.iter().zip(&mut best).filter(|((name, _), _)| *name != "serde_json" || round < 2)
        {
            *best = best.min(run());
        }
    }
    runners.iter().zip(best).map(|((name, _), best)| (*name, best)).collect()
}

/// For each round, the speed-up on two threads as a share of what two independent parses gain. A shared machine's speed
/// drifts by more than the loss to be measured, so the two are timed next to each other and in both orders.
fn shares_of_gain(parser: &Parser, text: &[u8], rounds: usize) -> Vec<f64> {
    let on = |threads| parse(parser, text, Options::threads(threads));
    let together = || seconds(|| on(2));
    let apart = || {
        seconds(|| {
            std::thread::scope(|scope| {
                let other = scope.spawn(|| on(1));
                (on(1), other.join().expect("the other parse succeeds"))
            })
        })
    };
    let share = |[first, one, other, last]: [f64; 4]| (one + other) / 2.0 / (first + last);
    (0..rounds).map(|_| share([together(), apart(), apart(), together()])).collect()
}

/// The shares of a one-thread parse. What is neither lexing nor parsing is serial.
fn phases(parser: &Parser, text: &[u8]) -> Value {
    let runs = (0..3).map(|_| {
        let started = Instant::now();
        let clock = || started.elapsed().as_secs_f64();
        let parse = parse(parser, text, Options { clock: Some(&clock), ..Options::threads(1) });
        let total = clock();
        let spent =
            |phase| parse.activities.iter().filter(move |one| one.phase == phase).map(|one| one.end - one.start);
        let [lexing, parsing] = [Phase::Lexing, Phase::Parsing].map(|phase| spent(phase).sum::<f64>() / total);
        (
            total,
            json!({ "lexing": lexing, "parsing": parsing, "serial": 1.0 - lexing - parsing, "chunks": parse.chunks }),
        )
    });
    runs.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, shares)| shares).unwrap_or_default()
}

/// Types one character at places all over the text, and takes it back. Means, apart by whether the text stays valid.
fn edits(parser: &Parser, text: &[u8]) -> Value {
    let full = (0..5).map(|_| seconds(|| parse(parser, text, Options::threads(1)))).fold(f64::INFINITY, f64::min);
    let mut buffer = Buffer::new(parser, text, Options::threads(1)).expect("the input is within the limits");
    let (mut valid, mut breaking) = (Vec::new(), Vec::new());
    for edit in 0..EDITS {
        let place = (edit as u64 * 2_654_435_761 % text.len() as u64) as usize;
        let started = Instant::now();
        buffer.replace(parser, place..place, &[b"7 7x7,"[edit % 6]]).expect("the edit is within the text");
        let (typing, is_valid) = (started.elapsed().as_secs_f64(), buffer.tree().fault().is_none());
        buffer.replace(parser, place..place + 1, b"").expect("the edit is within the text");
        if is_valid { &mut valid } else { &mut breaking }.extend([typing, started.elapsed().as_secs_f64() - typing]);
        assert_eq!(buffer.tree().fault(), None);
    }
    let mean = |times: &[f64]| times.iter().sum::<f64>() / times.len() as f64;
    json!({ "full": full, "valid": mean(&valid), "breaking": mean(&breaking), "all": mean(&[valid, breaking].concat()) })
}

fn bytes_per_token(parser: &Parser, text: &[u8]) -> f64 {
    let (tokens, peak) = memory::peak(|| parse(parser, text, Options::threads(2)).tree.tokens());
    peak as f64 / tokens as f64
}

fn main() {
    memory::fix_thresholds();
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [rounds, folder, files @ ..] = &arguments[..] else { panic!("usage: opl-bench ROUNDS FOLDER [FILE…]") };
    let rounds: usize = rounds.parse().expect("ROUNDS is a number");
    let mut inputs: Vec<Input> = files.iter().map(|file| Input::File(file.into())).collect();
    if inputs.is_empty() {
        inputs.extend([Input::Generated("nested", Shape::Nested), Input::Generated("records", Shape::Records)]);
    }
    inputs.push(Input::Generated("flat", Shape::Flat));
    let grammar = Document::read(builtin::find("json").expect("JSON is built in").text).expect("it can be read");
    let parser = grammar.parser(&Budget::default()).expect("it is an OPG");
    for input in inputs {
        let (text, path) = (input.text(INPUT_BYTES), Path::new(folder).join(format!("{}.json", input.name())));
        let small_path = path.with_extension("small.json");
        let report = json!({
            "name": input.name(),
            "path": path,
            "small_path": small_path,
            "bytes": text.len(),
            "seconds": race(&parser, &text, rounds),
            "shares_of_gain": shares_of_gain(&parser, &text, 3 * rounds),
            "shares": phases(&parser, &text),
            "edit": edits(&parser, &input.text(10 * MB)),
            "bytes_per_token": ([10, 100].map(|size| bytes_per_token(&parser, &input.text(size * MB)))),
        });
        std::fs::write(path, text).expect("the folder can be written");
        std::fs::write(small_path, input.text(SMALL_INPUT_BYTES)).expect("the folder can be written");
        println!("{report}");
    }
}
