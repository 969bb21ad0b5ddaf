//! Edit: changes to a large text, and how little is parsed again.

use serde::{Deserialize, Serialize};

use super::{Lab, Setup, duration, plots, rounded, size, verdict};
use crate::diagnostics::{Error, Result};
use crate::figure::{Action, Block, Link, Style, Text, text};
use crate::parser::{Buffer, Clock, Options, Parser, Repair};

const EXCERPT_BYTES: usize = 1_200;
/// An excerpt starts with a line if one starts this soon.
const MAX_BYTES_TO_LINE: usize = 200;

/// How much an excerpt shows before a byte that it is asked for. It must exceed what is skipped to start with a line.
const BYTES_BEFORE: usize = 300;

/// Where in the text an excerpt is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Place {
    Percent(usize),
    Byte(usize),
}

/// Offsets count bytes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub start: usize,
    pub removed: usize,
    pub inserted: String,
}

/// The part of the text that the reader types in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Excerpt {
    pub start: usize,
    /// How far into the text it is.
    pub percent: usize,
    pub text: String,
}

pub struct Edited {
    buffer: Buffer,
    full_seconds: f64,
    changes: Vec<Change>,
    /// What the last change took.
    last: Option<(Repair, f64)>,
}

impl Excerpt {
    /// Takes a new text, and gives the smallest change of the whole that makes it.
    pub fn retype(&mut self, text: String) -> Change {
        let same = |pair: &(char, char)| pair.0 == pair.1;
        let before: usize = self.text.chars().zip(text.chars()).take_while(same).map(|(c, _)| c.len_utf8()).sum();
        let ends = self.text[before..].chars().rev().zip(text[before..].chars().rev());
        let after: usize = ends.take_while(same).map(|(c, _)| c.len_utf8()).sum();
        let inserted = text[before..text.len() - after].to_owned();
        let removed = std::mem::replace(&mut self.text, text).len() - before - after;
        Change { start: self.start + before, removed, inserted }
    }
}

impl Edited {
    fn new(parser: &Parser, text: &[u8], clock: Clock) -> Result<Edited> {
        // As in the race, the first parse is not timed.
        parser.parse(text, Options::threads(1))?;
        let started = clock();
        let tree = parser.parse(text, Options::threads(1))?.tree;
        Ok(Edited {
            full_seconds: clock() - started,
            buffer: Buffer::over(text, tree),
            changes: Vec::new(),
            last: None,
        })
    }
}

impl Lab {
    /// The generated input after all of `changes`. Only those that are new are applied.
    fn edited(&mut self, setup: &Setup, changes: &[Change], clock: Clock) -> Result<&Edited> {
        let (compiled, loaded) =
            self.load(setup, &|| Err(Error::Unsupported("A file cannot be edited.".to_owned())))?;
        loaded.tree = None;
        let known = loaded.edited.take().filter(|known| changes.starts_with(&known.changes));
        let mut edited = known.map_or_else(|| Edited::new(&compiled.parser, &loaded.text, clock), Ok)?;
        for change in &changes[edited.changes.len()..] {
            let (range, started) = (change.start..change.start.saturating_add(change.removed), clock());
            let repair = edited.buffer.replace(&compiled.parser, range, change.inserted.as_bytes())?;
            edited.last = Some((repair, clock() - started));
            edited.changes.push(change.clone());
        }
        Ok(loaded.edited.insert(edited))
    }

    pub fn excerpt(&mut self, setup: &Setup, changes: &[Change], place: Place, clock: Clock) -> Result<Excerpt> {
        let text = self.edited(setup, changes, clock)?.buffer.text();
        let last = text.length().saturating_sub(EXCERPT_BYTES) as u64;
        let (from, percent) = match place {
            Place::Percent(percent) => (last * percent.min(100) as u64 / 100, percent.min(100)),
            Place::Byte(byte) => {
                let from = (byte.saturating_sub(BYTES_BEFORE) as u64).min(last);
                (from, (from * 100 / last.max(1)) as usize)
            }
        };
        let from = from as usize;
        let bytes = text.slice(from..text.length().min(from + EXCERPT_BYTES));
        let line = bytes.iter().take(MAX_BYTES_TO_LINE).position(|&byte| byte == b'\n').map(|end| end + 1);
        let character = bytes.iter().take_while(|&&byte| byte & 0xc0 == 0x80).count();
        let skipped = line.filter(|_| from > 0).unwrap_or(character);
        // A text box would turn a carriage return into a line feed, and so shift the offsets.
        let valid = bytes[skipped..].utf8_chunks().next().and_then(|chunk| chunk.valid().split('\r').next());
        Ok(Excerpt { start: from + skipped, percent, text: valid.unwrap_or_default().to_owned() })
    }

    pub fn edit(&mut self, setup: &Setup, changes: &[Change], clock: Clock) -> Result<Vec<Block>> {
        let compiled = self.compile(&setup.grammar)?;
        let Edited { buffer, full_seconds, last, .. } = self.edited(setup, changes, clock)?;
        let (length, full) = (buffer.text().length(), duration(*full_seconds));
        let mut blocks = verdict(&compiled.parser, buffer.tree(), buffer.text());
        if let Some(fault) = buffer.tree().fault() {
            // The step is the error's byte.
            let link = Link::default().acting(Action::Step(fault.span.start));
            blocks.push(Block::plain(Text::from("Go to the error").linked(link)));
        }
        let (Some((repair, seconds)), Some(change)) = (last, changes.last()) else {
            blocks.push(Block::plain(format!("A full parse took {full} on one thread. Now type in the text.")));
            return Ok(blocks);
        };
        let bytes: usize = repair.ranges.iter().map(|range| range.len()).sum();
        let time = match *seconds > 0.0 {
            true => text![
                Text::styled(Style::Strong, duration(*seconds)),
                format!(
                    " for this edit, against {full} for a full parse: {} times faster.",
                    rounded(full_seconds / seconds)
                ),
            ],
            false => format!("This edit took less than the browser's clock can tell; a full parse took {full}.").into(),
        };
        let share = rounded(100.0 * bytes as f64 / length.max(1) as f64);
        let join = match repair.is_joined_again {
            true => "What they leave unreduced has changed, or the text has an error, so the blocks were joined again.",
            false if buffer.tree().fault().is_some() => {
                "The error shows within them, so the rest of the tree is kept for when it is mended."
            }
            false => "They leave the same stacks as before, so the rest of the tree stays as it is.",
        };
        blocks.extend([
            Block::plain(time),
            Block::Drawing(plots::edit_map(length, change.start, &repair.ranges)),
            Block::caption(format!(
                "The filled blocks were lexed and parsed again: {}, or {share}% of the text. {join}",
                size(bytes)
            )),
        ]);
        Ok(blocks)
    }
}
