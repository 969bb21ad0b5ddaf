//! Deterministic automata over (letter, bits) symbols, whose moves are decision diagrams as in MONA.
//!
//! One type serves all three logics. A *nested* automaton reads a tree of handles bottom-up, like the chain automaton:
//! `step` extends a prefix by a subtree and a symbol, and `close` ends the handle. It accepts by the state of the whole
//! tree, and knows no matrix. A word automaton is the case with no subtrees: it accepts by its last prefix state.
//!
//! Diagrams are the only thing recursed on. Their depth is the number of bits, which [`MAX_TRACKS`] bounds.

pub mod atoms;
mod diagram;
mod minimize;
mod product;
mod projection;

use std::ops::Range;

pub use diagram::{Bit, Diagram};
pub use product::Connective;

use self::diagram::Forest;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{State, Terminal};

/// The most free variables that one part of a formula may have.
pub const MAX_TRACKS: usize = 1_000;
/// Bits below this spell the letter; the others are those of variables.
const FIRST_TRACK_BIT: Bit = 16;

/// The state of the empty prefix, and that of the absent subtree.
pub const EMPTY: State = State::from_raw_unchecked(0);

/// The row of bits that holds the value of one variable. That of a position has exactly one 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Track(Bit);

impl Track {
    pub fn new(number: usize, is_position: bool) -> Track {
        Track(FIRST_TRACK_BIT + 2 * number as Bit + Bit::from(is_position))
    }

    pub fn of_bit(bit: Bit) -> Option<Track> {
        (bit >= FIRST_TRACK_BIT).then_some(Track(bit))
    }

    pub fn number(self) -> usize {
        (self.0 - FIRST_TRACK_BIT) as usize / 2
    }

    pub fn is_position(self) -> bool {
        self.0 % 2 == 1
    }
}

/// The terminals that a position can hold, numbered in binary. Spare numbers stand for the last terminal.
#[derive(Clone, Debug)]
pub struct Letters(pub Range<usize>);

impl Letters {
    pub fn iter(&self) -> impl Iterator<Item = Terminal> + use<> {
        self.0.clone().map(Terminal::new)
    }

    fn width(&self) -> Bit {
        self.0.len().next_power_of_two().trailing_zeros()
    }

    /// The value that a letter gives to a bit; none for the bit of a variable.
    pub fn bit(&self, letter: Terminal, bit: Bit) -> Option<bool> {
        (bit < FIRST_TRACK_BIT).then(|| (letter.index() - self.0.start) >> (self.width() - 1 - bit) & 1 == 1)
    }
}

/// States that no move leaves, and that pass on to whatever they become part of.
#[derive(Clone, Copy, Debug)]
pub struct Sink {
    pub prefix: State,
    /// None in a word automaton.
    pub subtree: Option<State>,
}

/// Complete and deterministic. Every operation returns the minimal automaton.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub forest: Forest,
    /// 1 in a word automaton.
    pub subtrees: usize,
    /// A row for each prefix state, and a column for each subtree state.
    steps: Vec<Diagram>,
    /// Laid out like `steps`; empty in a word automaton.
    closes: Vec<State>,
    accepting: Vec<bool>,
    /// The rejecting one, then the accepting one.
    sinks: [Option<Sink>; 2],
}

/// One cell of both tables, with the number of states that are known once it is filled.
struct Cell {
    step: Diagram,
    close: State,
    prefixes: usize,
    subtrees: usize,
}

impl Automaton {
    pub fn is_nested(&self) -> bool {
        !self.closes.is_empty()
    }

    pub fn prefixes(&self) -> usize {
        self.steps.len() / self.subtrees
    }

    #[inline(always)]
    pub fn step(&self, prefix: State, subtree: State) -> Diagram {
        self.steps[prefix.index() * self.subtrees + subtree.index()]
    }

    #[inline(always)]
    pub fn close(&self, prefix: State, subtree: State) -> State {
        self.closes[prefix.index() * self.subtrees + subtree.index()]
    }

    /// `state` is a subtree state if the automaton is nested, and otherwise a prefix state.
    pub fn is_accepting(&self, state: State) -> bool {
        self.accepting[state.index()]
    }

    /// Whether any step leads to that state.
    pub fn enters(&self, prefix: State) -> bool {
        let leaf = Diagram::leaf(prefix);
        self.steps.contains(&leaf) || self.forest.tests.iter().any(|test| test.low == leaf || test.high == leaf)
    }

    pub fn dead_prefix(&self) -> Option<State> {
        self.sinks[0].map(|sink| sink.prefix)
    }

    pub fn dead_subtree(&self) -> Option<State> {
        self.sinks[0].and_then(|sink| sink.subtree)
    }

    /// What is left of a step once its letter is known.
    pub fn step_on(&self, prefix: State, subtree: State, letters: &Letters, letter: Terminal) -> Diagram {
        self.forest.follow(self.step(prefix, subtree), |bit| letters.bit(letter, bit))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.forest.tests[..]) + size_of_val(&self.steps[..]) + size_of_val(&self.closes[..])
    }

    /// Accepts the other rows of bits, even those in which a position's track does not have exactly one 1.
    pub fn complement(mut self) -> Automaton {
        self.accepting.iter_mut().for_each(|accepts| *accepts = !*accepts);
        self.sinks.swap(0, 1);
        self
    }

    /// With its tracks renamed, by a function that keeps their order.
    pub fn renamed(mut self, rename: &dyn Fn(Track) -> Track) -> Automaton {
        for test in &mut self.forest.tests {
            test.bit = Track::of_bit(test.bit).map_or(test.bit, |track| rename(track).0);
        }
        self
    }

    /// Fills the tables for all states that `cell` comes up with. The forest and acceptance are left to the caller.
    fn explore(
        is_nested: bool,
        budget: &Budget,
        cell: &mut dyn FnMut(State, State) -> Result<Cell>,
    ) -> Result<Automaton> {
        let (mut prefixes, mut subtrees, mut rows, mut columns) = (1, 1, 0, 1);
        // The table grows by a row or a column at a time; cells are listed as they come, and sorted at the end.
        let (mut strips, mut steps, mut closes) = (Vec::new(), Vec::new(), Vec::new());
        while rows < prefixes || columns < subtrees {
            let strip = if rows < prefixes { (rows..rows + 1, 0..columns) } else { (0..rows, columns..columns + 1) };
            (rows, columns) = (strip.0.end, strip.1.end);
            let cells = strip.0.len() * strip.1.len();
            budget.spend(cells)?;
            budget.allocate(cells * 20)?;
            for prefix in strip.0.clone() {
                for subtree in strip.1.clone() {
                    let filled = cell(State::new(prefix), State::new(subtree))?;
                    (prefixes, subtrees) = (filled.prefixes, filled.subtrees);
                    steps.push(filled.step);
                    if is_nested {
                        closes.push(filled.close);
                    }
                }
            }
            budget.states(prefixes + subtrees - 1)?;
            if is_nested {
                strips.push(strip);
            }
        }
        if is_nested {
            let (listed_steps, listed_closes) = (steps.clone(), closes.clone());
            let mut listed = 0;
            for (strip_rows, strip_columns) in strips {
                for row in strip_rows {
                    for place in row * columns + strip_columns.start..row * columns + strip_columns.end {
                        (steps[place], closes[place]) = (listed_steps[listed], listed_closes[listed]);
                        listed += 1;
                    }
                }
            }
        }
        Ok(Automaton { forest: Forest::default(), subtrees, steps, closes, accepting: Vec::new(), sinks: [None; 2] })
    }
}
