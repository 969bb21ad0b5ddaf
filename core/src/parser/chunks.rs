//! Lexing and parsing in parallel.
//!
//! The text is cut into chunks at any bytes, and workers take them one by one. A worker guesses the lexer's state at
//! its cut by lexing a short run-up, and then lexes and parses its chunk block by block. Guesses affect only the
//! speed: the join verifies each, and does again the blocks that began wrongly.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde::{Deserialize, Serialize};

use super::Parser;
use super::block::{Block, Stacks};
use super::lexer::{Entry, LANES, Lexed, Scratch, Window};
use super::text::{Partition, even_cuts};
use super::token::MAX_BLOCK_BYTES;
use super::tree::Tree;
use crate::diagnostics::{Error, Result, grouped};

const IS_BROWSER: bool = cfg!(target_arch = "wasm32");
pub const MAX_INPUT_BYTES: usize = if IS_BROWSER { 256 << 20 } else { 2 << 30 };
/// A browser's module has 2 GB in all.
const MAX_TREE_BYTES: usize = if IS_BROWSER { 1200 << 20 } else { usize::MAX };
pub const MAX_CHUNKS: usize = 1_000_000;

/// Leaves a block room to grow by edits.
const BLOCK_BYTES: usize = MAX_BLOCK_BYTES - 1000;
/// A chunk's text and tokens stay in the second-level cache from lexing to parsing.
const CHUNK_BYTES: usize = 16 * BLOCK_BYTES;
const RUN_UP: usize = 256;
/// How far past its chunk a worker looks. A longer token is left to the join, or every worker would read all of it.
const HORIZON: usize = 1 << 14;

/// Seconds since any moment that all threads agree on.
pub type Clock<'a> = &'a (dyn Fn() -> f64 + Sync);

#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// Workers, of which the calling thread is one. The others run on rayon's current pool.
    pub threads: usize,
    /// Without a number, chunks suit the caches.
    pub chunks: Option<usize>,
    /// With a clock, the parse records what each worker did when.
    pub clock: Option<Clock<'a>>,
}

impl Options<'_> {
    pub fn threads(threads: usize) -> Self {
        Options { threads, chunks: None, clock: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    Lexing,
    Parsing,
    Joining,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Activity {
    /// 0 for the calling thread, and from 1 for those of the pool.
    pub thread: usize,
    pub phase: Phase,
    pub start: f64,
    pub end: f64,
}

pub struct Parse {
    pub tree: Tree,
    pub chunks: usize,
    /// The bytes that the join had to lex and parse, for want of a right guess.
    pub misguessed: usize,
    pub activities: Vec<Activity>,
}

struct Job<'a> {
    parser: &'a Parser,
    text: &'a [u8],
    partition: &'a Partition,
    clock: Option<Clock<'a>>,
    caller: std::thread::ThreadId,
    bytes: AtomicUsize,
    activities: Mutex<Vec<Activity>>,
}

pub(crate) fn too_large() -> Error {
    Error::TooLarge(format!("The input is larger than the limit of {} MB.", grouped(MAX_INPUT_BYTES as u64 >> 20)))
}

impl Parser {
    pub fn parse(&self, text: &[u8], options: Options) -> Result<Parse> {
        if text.len() > MAX_INPUT_BYTES {
            return Err(too_large());
        }
        let suited = text.len().div_ceil(CHUNK_BYTES).max(options.threads.min(text.len() / RUN_UP));
        let chunks = options.chunks.unwrap_or(suited).min(text.len()).clamp(1, MAX_CHUNKS);
        let cuts: Vec<usize> =
            (0..=chunks).map(|chunk| (chunk as u64 * text.len() as u64 / chunks as u64) as usize).collect();
        self.parse_between(text, &cuts, options)
    }

    /// `cuts` rise from 0 to the text's length.
    pub(super) fn parse_between(&self, text: &[u8], cuts: &[usize], options: Options) -> Result<Parse> {
        let starts = cuts.windows(2).flat_map(|chunk| even_cuts(chunk[0]..chunk[1], BLOCK_BYTES));
        let partition = Partition::new(starts, text.len());
        let mut blocks: Vec<Option<Block>> = vec![None; partition.parts()];
        let job = Job {
            parser: self,
            text,
            partition: &partition,
            clock: options.clock,
            caller: std::thread::current().id(),
            bytes: AtomicUsize::new(0),
            activities: Mutex::default(),
        };
        let mut rest = &mut blocks[..];
        let queue = Mutex::new(cuts.windows(2).filter(|chunk| chunk[0] < chunk[1]).filter_map(|chunk| {
            let parts = partition.part_at(chunk[0])..partition.part_at(chunk[1] - 1) + 1;
            Some((parts.clone(), rest.split_off_mut(..parts.len())?))
        }));
        let work = || {
            let mut buffers = Default::default();
            while let Some((parts, blocks)) = queue.lock().ok().and_then(|mut queue| queue.next()) {
                job.parse_chunk(parts, blocks, &mut buffers);
            }
        };
        match options.threads.min(cuts.len() - 1) {
            0 | 1 => work(),
            threads => rayon::in_place_scope(|scope| {
                (1..threads).for_each(|_| scope.spawn(|_| work()));
                work();
            }),
        }
        if job.is_out_of_memory() {
            let limit = grouped(MAX_TREE_BYTES as u64 >> 20);
            return Err(Error::TooLarge(format!("The tree needs more than the limit of {limit} MB of memory.")));
        }
        let mut tree = Tree::unjoined(self, partition.clone(), blocks);
        let repair = job.timed(Phase::Joining, || tree.repair(self, &text, &[]));
        let misguessed = repair.ranges.iter().map(Range::len).sum();
        Ok(Parse {
            tree,
            chunks: cuts.len() - 1,
            misguessed,
            activities: job.activities.into_inner().unwrap_or_default(),
        })
    }
}

impl Job<'_> {
    fn is_out_of_memory(&self) -> bool {
        self.bytes.load(Ordering::Relaxed).checked_sub(MAX_TREE_BYTES).is_some()
    }

    fn timed<T>(&self, phase: Phase, work: impl FnOnce() -> T) -> T {
        let Some(clock) = self.clock else { return work() };
        let (start, result, end) = (clock(), work(), clock());
        let in_pool = rayon::current_thread_index().filter(|_| std::thread::current().id() != self.caller);
        if let Ok(mut activities) = self.activities.lock() {
            activities.push(Activity { thread: in_pool.map_or(0, |index| index + 1), phase, start, end });
        }
        result
    }

    fn window(&self, start: usize, horizon: usize) -> Window<'_> {
        let end = horizon.min(self.text.len());
        Window { bytes: &self.text[start..end], origin: start, is_last: end == self.text.len() }
    }

    fn parse_chunk(
        &self,
        parts: Range<usize>,
        blocks: &mut [Option<Block>],
        (scratch, stacks): &mut ([Scratch; LANES], Stacks),
    ) {
        if self.is_out_of_memory() {
            return;
        }
        let lexed = self.timed(Phase::Lexing, || self.lex_chunk(parts.clone(), scratch));
        self.timed(Phase::Parsing, || {
            for ((part, lexed), block) in parts.zip(lexed).zip(&mut *blocks) {
                let text = &self.text[self.partition.range(part).start..];
                let Some(lexed) = lexed else { continue };
                // SAFETY: `lex_chunk` gives what this parser's lexer made, unchanged.
                *block = Some(unsafe { Block::parse(lexed, text, self.parser, stacks) });
            }
        });
        self.bytes.fetch_add(blocks.iter().flatten().map(Block::bytes).sum(), Ordering::Relaxed);
    }

    fn lex_chunk(&self, parts: Range<usize>, scratches: &mut [Scratch; LANES]) -> Vec<Option<Lexed>> {
        let mut blocks = self.lex_in_lanes(&parts, scratches);
        // Wrong guesses within the chunk are mended here, where no other thread waits for it.
        for index in 1..blocks.len() {
            let Some(Lexed { exit: Ok(entry), .. }) = blocks[index - 1] else { continue };
            if blocks[index].as_ref().is_none_or(|block| block.entry != entry) {
                let Some(lexed) = self.lex(parts.start + index, &parts, entry, &mut scratches[0]) else { break };
                blocks[index] = Some(lexed);
            }
        }
        blocks
    }

    /// Lexes equal shares of a chunk side by side, each from its own guess.
    fn lex_in_lanes(&self, parts: &Range<usize>, scratches: &mut [Scratch; LANES]) -> Vec<Option<Lexed>> {
        let bound = |lane: usize| parts.start + (lane * parts.len()).div_ceil(LANES);
        let mut shares: [_; LANES] = std::array::from_fn(|lane| bound(lane)..bound(lane + 1));
        let (mut blocks, mut known) = (vec![None; parts.len()], [None; LANES]);
        while shares.iter().any(|share| !share.is_empty()) {
            let next: [_; LANES] = std::array::from_fn(|lane| {
                let part = shares[lane].next()?;
                let guess = || self.guess(self.partition.range(part), &mut scratches[lane]);
                Some((part, known[lane].take().or_else(guess)?))
            });
            let texts = next.map(|next| next.map(|(part, entry)| (&self.text[self.partition.range(part)], entry)));
            self.parser.lexer.stream_together(texts, scratches);
            for (lane, (part, entry)) in (0..LANES).filter_map(|lane| Some((lane, next[lane]?))) {
                let lexed = self.lex(part, parts, entry, &mut scratches[lane]);
                match &lexed {
                    Some(lexed) => known[lane] = lexed.exit.ok(),
                    None => shares[lane] = 0..0,
                }
                blocks[part - parts.start] = lexed;
            }
        }
        blocks
    }

    /// None if the block depends on text past the chunk's horizon.
    fn lex(&self, part: usize, chunk: &Range<usize>, entry: Entry, scratch: &mut Scratch) -> Option<Lexed> {
        let (range, is_final) = (self.partition.range(part), part + 1 == self.partition.parts());
        let window = self.window(range.start, self.partition.range(chunk.end - 1).end + HORIZON);
        self.parser.lexer.lex(&window, range.len(), is_final, entry, scratch)
    }

    /// Lexes the run-up to a block from each byte in turn, until the tokens make sense. From inside a string or a
    /// character they seldom do for long.
    fn guess(&self, block: Range<usize>, scratch: &mut Scratch) -> Option<Entry> {
        let Parser { lexer, tables, .. } = self.parser;
        if block.start == 0 {
            return Some(lexer.start());
        }
        for start in block.start.saturating_sub(RUN_UP.min(block.len()))..block.start {
            for entry in lexer.possible_entries(self.text[start]) {
                let window = self.window(start, block.start + 16 * RUN_UP);
                let Lexed { exit, tokens, .. } = lexer.lex(&window, block.start - start, false, entry, scratch)?;
                // The first token may be a fragment, and is chosen without its neighbour.
                let mut pairs = tokens.windows(2).skip(1);
                if exit.is_ok() && pairs.all(|pair| tables.relation(pair[0].letter(), pair[1].letter()).is_some()) {
                    return exit.ok();
                }
            }
        }
        None
    }
}
