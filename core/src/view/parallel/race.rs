//! Race: one input on more and more threads.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Lab, ReadFile, Setup, builtin, duration, plots, rounded, size, verdict};
use crate::budget::Progress;
use crate::diagnostics::{Result, count};
use crate::figure::{Block, Row, Table};
use crate::parser::{Activity, Clock, Options, Parser, Phase};

/// With more threads than this, only powers of two are tried.
const MAX_THREADS_ONE_BY_ONE: usize = 8;
/// Independent parses are left out if their trees would need more.
const MAX_INDEPENDENT_BYTES: usize = 500 << 20;
const SMALL_BYTES: usize = 500_000;
/// A browser's clock is too coarse to compare runs that are shorter.
const LEAST_SECONDS: f64 = 0.25e-3;

/// Runs, and gives its seconds, or None if it fails.
type TimedRun = Box<dyn Fn() -> Option<f64>>;

/// What a race needs from its surroundings.
pub struct Host<'a> {
    pub read: ReadFile<'a>,
    pub clock: Clock<'a>,
    pub report: &'a dyn Fn(Progress),
    /// Gets a text ready for `JSON.parse`.
    pub json_parse: &'a dyn Fn(&[u8]) -> TimedRun,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    pub threads: usize,
    /// The best time for lexing and the tree.
    pub seconds: f64,
    /// For as many whole parses at once, each on one thread: what the machine can give at best.
    pub independent: Option<f64>,
    pub timeline: Vec<Block>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Race {
    pub measurements: Vec<Measurement>,
    pub json_parse: Option<f64>,
    pub has_tree: bool,
    pub blocks: Vec<Block>,
}

struct Lap {
    threads: usize,
    seconds: f64,
    independent: Option<f64>,
    started: f64,
    activities: Vec<Activity>,
    chunks: usize,
    misguessed: usize,
}

fn least(best: Option<f64>, new: Option<f64>) -> Option<f64> {
    best.into_iter().chain(new).reduce(f64::min)
}

impl Lap {
    fn new(threads: usize) -> Lap {
        let activities = Vec::new();
        Lap { threads, seconds: f64::INFINITY, independent: None, started: 0.0, activities, chunks: 0, misguessed: 0 }
    }

    fn run(&mut self, parser: &Parser, text: &[u8], clock: Clock, tree_bytes: usize) -> Result<()> {
        let started = clock();
        let parse = parser.parse(text, Options { clock: Some(clock), ..Options::threads(self.threads) })?;
        // A browser's clock may be too coarse for a small input.
        let seconds = (clock() - started).max(1e-6);
        drop(parse.tree);
        if seconds < self.seconds {
            *self = Lap {
                seconds,
                started,
                activities: parse.activities,
                chunks: parse.chunks,
                misguessed: parse.misguessed,
                ..*self
            };
        }
        if self.threads > 1 && tree_bytes.saturating_mul(self.threads) <= MAX_INDEPENDENT_BYTES {
            let started = clock();
            let copies = (0..self.threads).into_par_iter().with_max_len(1);
            let _trees: Vec<_> = copies.map(|_| parser.parse(text, Options::threads(1))).collect();
            self.independent = least(self.independent, Some((clock() - started).max(1e-6)));
        }
        Ok(())
    }

    fn timeline(&self, longest: f64) -> Vec<Block> {
        let joins = self.activities.iter().filter(|activity| activity.phase == Phase::Joining);
        let joining: f64 = joins.map(|activity| activity.end - activity.start).sum();
        let guesses = match self.misguessed {
            0 => "Every worker guessed rightly where its first token starts.".to_owned(),
            bytes => format!("It parsed {} itself, where no worker had the right start of a token.", size(bytes)),
        };
        let caption = format!(
            "{}, taken in turn. The join is the serial part: {}, or {}% of this run. {guesses}",
            count(self.chunks, "chunk"),
            duration(joining),
            rounded(100.0 * joining / self.seconds)
        );
        vec![Block::Drawing(plots::timeline(&self.activities, self.started, longest)), Block::caption(caption)]
    }
}

impl Lab {
    /// Takes the best of `rounds` for each number of threads up to `threads`, and as far as the pool has them.
    pub fn race(&mut self, setup: &Setup, threads: usize, rounds: usize, host: &Host) -> Result<Race> {
        let report = |stage: String, share| (host.report)(Progress { stage, states: 0, share });
        report("preparing the input".to_owned(), 0.0);
        let (compiled, loaded) = self.load(setup, host.read)?;
        (loaded.tree, loaded.edited) = (None, None);
        loaded.nodes.clear();
        let (parser, text) = (&compiled.parser, &loaded.text[..]);
        let most = threads.clamp(1, rayon::current_num_threads());
        let is_tried =
            |&threads: &usize| most <= MAX_THREADS_ONE_BY_ONE || threads.is_power_of_two() || threads == most;
        let mut laps: Vec<Lap> = (1..=most).filter(is_tried).map(Lap::new).collect();

        // The first parse also grows the memory and lets the browser optimise the code, so it is not timed.
        let first = parser.parse(text, Options::threads(most))?.tree;
        let (mut blocks, tree_bytes) = (verdict(parser, &first, &text), first.bytes());
        let (is_accepted, tokens) = (first.fault().is_none(), first.tokens());
        drop(first);
        let is_json = is_accepted && builtin(&setup.grammar).is_some_and(|builtin| builtin.name == "json");
        let (peer, mut json_parse) = (is_json.then(|| (host.json_parse)(text)), None);
        let rounds = rounds.max(1);
        for round in 0..rounds {
            let share = |done: usize, laps: usize| (round as f64 + done as f64 / (laps + 1) as f64) / rounds as f64;
            let all = laps.len();
            for (done, lap) in laps.iter_mut().enumerate() {
                report(
                    format!("round {} of {rounds}, on {}", round + 1, count(lap.threads, "thread")),
                    share(done, all),
                );
                lap.run(parser, text, host.clock, tree_bytes)?;
            }
            if let Some(peer) = &peer {
                report(format!("round {} of {rounds}, JSON.parse", round + 1), share(all, all));
                json_parse = least(json_parse, peer());
            }
        }

        if laps[0].seconds < LEAST_SECONDS {
            let advice = if is_accepted { "Try an input of a megabyte or more." } else { "It ends at the error." };
            blocks.push(Block::plain(format!("The parse is too short to be timed. {advice}")));
            return Ok(Race { measurements: Vec::new(), json_parse: None, has_tree: is_accepted, blocks });
        }
        let longest = laps.iter().map(|lap| lap.seconds).fold(0.0, f64::max);
        let measure = |lap: &Lap| Measurement {
            threads: lap.threads,
            seconds: lap.seconds,
            independent: lap.independent,
            timeline: lap.timeline(longest),
        };
        let measurements: Vec<Measurement> = laps.iter().map(measure).collect();
        let mut notes = format!("Lexing and the whole tree, best of {}.", count(rounds, "round"));
        if is_accepted && tokens > 0 {
            notes += &format!(
                " The tree takes {}, or {} bytes a token.",
                size(tree_bytes),
                rounded(tree_bytes as f64 / tokens as f64)
            );
        }
        if text.len() < SMALL_BYTES && most > 1 {
            notes += " On so small an input, waking a thread can take longer than its share of the work.";
        }
        notes += match (is_json, json_parse) {
            (true, Some(_)) => " JSON.parse builds JavaScript values instead, from text that is already decoded.",
            (true, None) => " JSON.parse failed on this input.",
            (false, _) => "",
        };
        let mut columns = vec![vec![Block::Table(table(&measurements, json_parse, text.len())), Block::caption(notes)]];
        let yardstick = "Independent parses, one on each thread at once, show what more threads are worth here.";
        let plot = || vec![Block::Drawing(plots::speed_up(&measurements, json_parse)), Block::caption(yardstick)];
        columns.extend((most > 1).then(plot));
        blocks.push(Block::Columns(columns));
        Ok(Race { measurements, json_parse, has_tree: is_accepted, blocks })
    }
}

fn table(measurements: &[Measurement], json_parse: Option<f64>, bytes: usize) -> Table {
    let row = |name: String, seconds: f64| {
        let speed_up = format!("{}×", rounded(measurements[0].seconds / seconds));
        Row::of([name, duration(seconds), rounded(bytes as f64 / 1e6 / seconds), speed_up])
    };
    let own = measurements.iter().map(|measurement| row(count(measurement.threads, "thread"), measurement.seconds));
    let rows = own.chain(json_parse.map(|seconds| row("JSON.parse".to_owned(), seconds)));
    Table::new("Times of the race", ["Parser", "Time", "MB/s", "Speed-up"], rows)
}
