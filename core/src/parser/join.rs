//! The join: one operator precedence parse of the blocks' summaries, which writes its links and labels to their ports.
//!
//! It makes exactly the moves of a sequential parse that no block could make, in the same order. So the first error
//! is the same wherever the cuts are. The cost is the length of the summaries: about the depth of the tree per block.

use std::ops::Range;

use super::Parser;
use super::block::{Block, LocalFailure};
use super::fault::{Cause, Failure};
use super::summary::{Move, Port, PortId, Summary};
use super::tables::{Label, Letter, State, Tables};
use super::tree::At;
use crate::precedence::Relation;

#[derive(Clone, Copy, Debug)]
pub struct Joined {
    /// None for the empty word.
    pub root: PortId,
    /// The handles that the join closed.
    pub nodes: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Stop {
    /// None stands for the delimiter at the start or the end.
    Syntax {
        top: Option<At>,
        next: Option<At>,
        failure: Failure,
    },
    BadText {
        block: usize,
    },
}

impl Stop {
    /// The error that a block has found by itself.
    pub fn within(found: &Block, block: usize) -> Option<Stop> {
        let at = |slot| Some(At { block: block as u32, slot });
        match found.failure {
            Some(LocalFailure { top, next, failure }) => Some(Stop::Syntax { top: at(top), next: at(next), failure }),
            None => found.lexed.exit.is_err().then_some(Stop::BadText { block }),
        }
    }
}

#[derive(Clone, Copy)]
struct Entry {
    port: PortId,
    letter: Letter,
    state: State,
    /// For a pile, its place among its block's moves.
    pile: Option<u32>,
}

impl Entry {
    fn highest_port(self) -> PortId {
        PortId { port: self.port.port + if self.pile.is_some() { 2 } else { 0 }, ..self.port }
    }
}

/// A piece of the stack.
enum Layer {
    One(Entry),
    /// Open handles, as a range of a block's moves that is never empty. They are not copied, so that the stack grows
    /// with the number of blocks and not with the depth of the tree.
    Held {
        block: usize,
        moves: Range<usize>,
    },
}

struct Join<'a> {
    tables: &'a Tables,
    blocks: &'a mut [Option<Block>],
    top: Entry,
    below: Vec<Layer>,
    nodes: usize,
    /// While a run is checked: the state that goes with each of its separators.
    states: Vec<(Letter, State)>,
}

/// The blocks' entries must have been verified, up to the first faulty block.
pub fn join(parser: &Parser, blocks: &mut [Option<Block>]) -> Result<Joined, Stop> {
    let top = Entry { port: PortId::NONE, letter: Letter::DELIMITER, state: State::DEAD, pile: None };
    let mut join = Join { tables: &parser.tables, blocks, top, below: Vec::new(), nodes: 0, states: Vec::new() };
    for index in 0..join.blocks.len() {
        join.add(index)?;
    }
    let (label, root) =
        join.reduce(Label::NONE, Letter::DELIMITER).map_err(|failure| join.stop(PortId::NONE, failure))?;
    if !parser.is_sentence(label) {
        return Err(join.stop(PortId::NONE, join.failure(Cause::OtherRoot, Letter::DELIMITER)));
    }
    Ok(Joined { root, nodes: join.nodes })
}

impl Join<'_> {
    fn block(&mut self, index: usize) -> &mut Block {
        self.blocks[index].as_mut().expect("every block up to the first fault is parsed")
    }

    fn summary(&mut self, id: PortId) -> &mut Summary {
        &mut self.block(id.block as usize).summary
    }

    fn port(&mut self, id: PortId) -> &mut Port {
        &mut self.summary(id).ports[usize::from(id.port)]
    }

    fn failure(&self, cause: Cause, next: Letter) -> Failure {
        Failure { cause, top: self.top.letter, next }
    }

    fn stop(&mut self, next: PortId, failure: Failure) -> Stop {
        let top = self.top.highest_port();
        let mut at = |id: PortId| (id != PortId::NONE).then(|| At { block: id.block, slot: self.port(id).slot });
        Stop::Syntax { top: at(top), next: at(next), failure }
    }

    fn push(&mut self, entry: Entry) {
        self.below.push(Layer::One(std::mem::replace(&mut self.top, entry)));
    }

    /// Pushes the open handles of a block, which are its moves from `first` on.
    fn hold(&mut self, block: usize, first: usize) {
        let last = self.block(block).summary.moves.len() - 1;
        let top = self.held(block, last);
        self.push(top);
        if first < last {
            self.below.push(Layer::Held { block, moves: first..last });
        }
    }

    fn held(&mut self, block: usize, index: usize) -> Entry {
        let (port, letter, state, pile) = match self.block(block).summary.moves[index] {
            Move::Hold { port, letter, state } => (port, letter, state, None),
            Move::Pile { port, letter, state } => (port, letter, state, Some(index as u32)),
            _ => unreachable!("the open handles come after all anchors"),
        };
        Entry { port: PortId { block: block as u32, port }, letter, state, pile }
    }

    fn beneath_top(&mut self) -> Option<Entry> {
        match *self.below.last()? {
            Layer::One(entry) => Some(entry),
            Layer::Held { block, moves: Range { end, .. } } => Some(self.held(block, end - 1)),
        }
    }

    fn pop(&mut self) {
        self.top = self.beneath_top().expect("the delimiter takes precedence over nothing");
        match self.below.last_mut() {
            Some(Layer::Held { moves, .. }) if moves.len() > 1 => moves.end -= 1,
            _ => self.below.truncate(self.below.len() - 1),
        }
    }

    fn add(&mut self, block: usize) -> Result<(), Stop> {
        let id = |port| PortId { block: block as u32, port };
        let mut index = 0;
        while let Some(&next) = self.block(block).summary.moves.get(index) {
            match next {
                Move::Read { port, letter, gap } => {
                    self.read(id(port), letter, gap).map_err(|failure| self.stop(id(port), failure))?
                }
                Move::Run { port, letter, kinds } => {
                    let items = index + 1..index + 1 + usize::from(kinds);
                    let Some(state) = self.step_over(block, items, port - kinds, letter) else {
                        let (after, tables) = (self.top.port.port, self.tables);
                        let Block { lexed, summary, .. } = self.block(block);
                        summary.unfold_run(&mut lexed.tokens, index, after, tables);
                        continue;
                    };
                    self.top = Entry { port: id(port), letter, state, pile: None };
                }
                Move::Item(_) => {}
                Move::Hold { .. } | Move::Pile { .. } => {
                    self.hold(block, index);
                    break;
                }
            }
            index += 1;
        }
        Stop::within(self.block(block), block).map_or(Ok(()), Err)
    }

    fn read(&mut self, port: PortId, letter: Letter, gap: Label) -> Result<(), Failure> {
        let (gap, subtree) = self.reduce(gap, letter)?;
        let is_push = self.tables.relation(self.top.letter, letter) == Some(Relation::Yields);
        let state = self.tables.step(if is_push { State::START } else { self.top.state }, gap, letter);
        if state == State::DEAD {
            return Err(self.failure(Cause::NoPrefix, letter));
        }
        let entry = Entry { port, letter, state, pile: None };
        if is_push {
            self.summary(port).set_left(port.port, subtree);
            self.push(entry);
        } else {
            self.unfold_top();
            let before = self.top.port;
            self.summary(before).set_right(before.port, subtree);
            self.summary(port).set_left(port.port, before);
            self.top = entry;
        }
        Ok(())
    }

    /// Closes the handles that take precedence over `next`. The subtree that is left has a port if the join made it.
    fn reduce(&mut self, mut gap: Label, next: Letter) -> Result<(Label, PortId), Failure> {
        let mut subtree = PortId::NONE;
        loop {
            match self.tables.relation(self.top.letter, next) {
                None => return Err(self.failure(Cause::EmptyCell, next)),
                Some(Relation::Takes) => {}
                Some(_) => return Ok((gap, subtree)),
            }
            let label = self.tables.close(self.top.state, gap);
            if label == Label::NONE {
                return Err(self.failure(Cause::NoRule, next));
            }
            if label != gap {
                self.unfold_top();
            }
            let Entry { port: lowest, pile, .. } = self.top;
            let highest = self.top.highest_port();
            let summary = self.summary(lowest);
            for port in &mut summary.ports[usize::from(lowest.port)..=usize::from(highest.port)] {
                port.label = label;
            }
            summary.set_right(highest.port, subtree);
            self.nodes += usize::from(pile.is_none());
            (gap, subtree) = (label, lowest);
            self.pop();
        }
    }

    /// If the top is a pile, puts its handles in its place.
    fn unfold_top(&mut self) {
        let Some(index) = self.top.pile else { return };
        let block = self.top.port.block as usize;
        let Block { lexed, summary, .. } = self.block(block);
        // Only moves after the pile change their place, and those have left the stack.
        let moves = summary.unfold_pile(&mut lexed.tokens, index as usize);
        self.top = self.held(block, moves.end - 1);
        self.below.push(Layer::Held { block, moves: moves.start..moves.end - 1 });
    }

    /// The state after a run, if each of its separators has one state whichever items came before.
    fn step_over(&mut self, block: usize, items: Range<usize>, first_port: u16, last: Letter) -> Option<State> {
        let (tables, context) = (self.tables, self.beneath_top()?.letter);
        self.states.clear();
        self.states.push((self.top.letter, self.top.state));
        for (index, port) in items.clone().zip(first_port..) {
            let Move::Item(kind) = self.block(block).summary.moves[index] else { return None };
            let before = self.state_at(kind.from)?;
            let state = if tables.relation(kind.from, kind.to) == Some(Relation::Equal) {
                tables.step(before, kind.gap, kind.to)
            } else {
                let label = tables.close(before, kind.gap);
                if label == Label::NONE || tables.relation(context, kind.to) != Some(Relation::Yields) {
                    return None;
                }
                self.port(PortId { block: block as u32, port }).label = label;
                if index == items.start {
                    self.port(self.top.port).label = label;
                }
                tables.step(State::START, label, kind.to)
            };
            match self.state_at(kind.to) {
                None if state != State::DEAD => self.states.push((kind.to, state)),
                Some(known) if known == state => {}
                _ => return None,
            }
        }
        self.state_at(last)
    }

    fn state_at(&self, separator: Letter) -> Option<State> {
        self.states.iter().find(|(letter, _)| *letter == separator).map(|&(_, state)| state)
    }
}
