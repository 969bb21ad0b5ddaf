//! What a block leaves to the join: its irreducible string, with lists folded.
//!
//! Inside a long list a block sees no ⋖ … ⋗ around the separators, so the irreducible string is as long as the list
//! and the join, which is serial, would do the work. But a list repeats a few kinds of item. A *run* stands for any
//! number of them and names each kind once; the join checks that each kind leaves the stack as it found it, and then
//! steps over the run. A *pile* does the same for the open handles of a right-recursive list. Where the check fails,
//! the join unfolds that one run or pile.

use std::cmp::Ordering;
use std::ops::Range;

use super::block::Open;
use super::tables::{Label, Letter, State, Tables};
use super::token::{NO_SLOT, Slot, Token};
use crate::precedence::Relation;

const SHORTEST_FOLD: usize = 3;
/// Finding an item's kind is a linear search.
const MAX_KINDS: usize = 32;
/// Spare room for up to so many moves or ports is not worth giving back.
const SHORT_SUMMARY: usize = 128;

/// A port of a block of the tree. Packed, since deeply nested text has one for nearly every token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(2))]
pub struct PortId {
    pub block: u32,
    pub port: u16,
}

impl PortId {
    pub const NONE: PortId = PortId { block: u32::MAX, port: 0 };
}

/// What the join finds out about a token. An edit moves tokens within their block, but keeps the ports.
#[derive(Clone, Copy, Debug)]
pub struct Port {
    /// None for a port that gives many folded tokens their label.
    pub slot: Slot,
    pub label: Label,
    /// An anchor's left link, or an open handle's right one. The other lies within the block, except for the last
    /// anchor's.
    link: PortId,
}

/// One separator of a list, the subtree after it, and the next separator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind {
    pub from: Letter,
    pub gap: Label,
    pub to: Letter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// An anchor, after a subtree with that label.
    Read { port: u16, letter: Letter, gap: Label },
    /// Anchors from the one before up to that of `port`. The kinds of item follow, in order of first appearance.
    Run { port: u16, letter: Letter, kinds: u16 },
    /// The ports of a run's items are those just before its own.
    Item(Kind),
    /// An open handle.
    Hold { port: u16, letter: Letter, state: State },
    /// Open handles that are all alike. It has three ports: for the lowest, for those between, and for the highest.
    Pile { port: u16, letter: Letter, state: State },
}

#[derive(Clone, Debug)]
pub struct Summary {
    pub moves: Vec<Move>,
    pub ports: Vec<Port>,
    /// The handles that the join does not close one by one.
    pub nodes: usize,
    /// The open handles lie after it.
    last_anchor: Slot,
    /// The last anchor's right link.
    after_anchors: PortId,
}

#[inline(always)]
fn label_after(tokens: &[Token], slot: Slot) -> Label {
    tokens.get(usize::from(tokens[usize::from(slot)].right)).map_or(Label::NONE, Token::label)
}

#[inline(always)]
fn kind_of(tokens: &[Token], from: Slot, to: Slot) -> Kind {
    let letter = |slot| tokens[usize::from(slot)].letter();
    Kind { from: letter(from), gap: label_after(tokens, from), to: letter(to) }
}

/// Gives `port` to the items at the start of `anchors` that are of this kind, and counts them.
#[inline(never)]
fn repeats(tokens: &mut [Token], anchors: &[Slot], kind: Kind, port: u16) -> usize {
    let mut count = 0;
    while kind.from == kind.to && count + 1 < anchors.len() {
        let (from, to) = (anchors[count], anchors[count + 1]);
        if tokens[usize::from(to)].letter() != kind.to || label_after(tokens, from) != kind.gap {
            break;
        }
        tokens[usize::from(from)].set_port(port);
        count += 1;
    }
    count
}

/// Grows a list by an eighth at a time. A summary may be as long as its block, and doubling that would show.
fn make_room<T>(list: &mut Vec<T>, more: usize) {
    if list.capacity() - list.len() < more {
        list.reserve_exact(more.max(list.len() / 8));
    }
}

impl Summary {
    pub fn of(tokens: &mut [Token], anchors: &[Slot], open: &[Open], nodes: usize, tables: &Tables) -> Summary {
        let mut summary = Summary {
            moves: Vec::with_capacity(16),
            ports: Vec::with_capacity(16),
            nodes,
            last_anchor: anchors.last().copied().unwrap_or(0),
            after_anchors: PortId::NONE,
        };
        summary.add_anchors(tokens, anchors, tables);
        for alike in open.chunk_by(|one, next| (one.letter, one.state) == (next.letter, next.state)) {
            if alike.len() >= SHORTEST_FOLD && tables.may_end_with_subtree(alike[0].state) {
                summary.add_pile(tokens, alike);
                continue;
            }
            for &Open { slot, letter, state } in alike {
                let port = summary.add_port(tokens, slot);
                summary.moves.push(Move::Hold { port, letter, state });
            }
        }
        summary.moves.shrink_to(SHORT_SUMMARY);
        summary.ports.shrink_to(SHORT_SUMMARY);
        summary
    }

    pub fn left(&self, port: u16) -> PortId {
        let port = &self.ports[usize::from(port)];
        if port.slot <= self.last_anchor { port.link } else { PortId::NONE }
    }

    pub fn right(&self, port: u16) -> PortId {
        let port = &self.ports[usize::from(port)];
        match port.slot.cmp(&self.last_anchor) {
            Ordering::Less => PortId::NONE,
            Ordering::Equal => self.after_anchors,
            Ordering::Greater => port.link,
        }
    }

    pub fn set_left(&mut self, anchor: u16, link: PortId) {
        let port = &mut self.ports[usize::from(anchor)];
        debug_assert!(port.slot <= self.last_anchor);
        port.link = link;
    }

    pub fn set_right(&mut self, port: u16, link: PortId) {
        let port = &mut self.ports[usize::from(port)];
        match port.slot.cmp(&self.last_anchor) {
            Ordering::Less => debug_assert_eq!(link, PortId::NONE),
            Ordering::Equal => self.after_anchors = link,
            Ordering::Greater => port.link = link,
        }
    }

    /// Takes over what the join wrote to a summary with the same moves.
    pub fn inherit(&mut self, old: &Summary) {
        for (port, old) in self.ports.iter_mut().zip(&old.ports) {
            *port = Port { slot: port.slot, ..*old };
        }
        self.after_anchors = old.after_anchors;
    }

    /// The moves for S^L.
    pub fn anchors(&self) -> &[Move] {
        &self.moves[..self.moves.partition_point(|step| !matches!(step, Move::Hold { .. } | Move::Pile { .. }))]
    }

    pub fn bytes(&self) -> usize {
        self.moves.capacity() * size_of::<Move>() + self.ports.capacity() * size_of::<Port>()
    }

    fn add_port(&mut self, tokens: &mut [Token], slot: Slot) -> u16 {
        let port = self.ports.len() as u16;
        self.ports.push(Port { slot, label: Label::NONE, link: PortId::NONE });
        if let Some(token) = tokens.get_mut(usize::from(slot)) {
            token.set_port(port);
        }
        port
    }

    fn add_read(&mut self, tokens: &mut [Token], slot: Slot, gap: Label) {
        let port = self.add_port(tokens, slot);
        let token = &mut tokens[usize::from(slot)];
        token.left = NO_SLOT;
        self.moves.push(Move::Read { port, letter: token.letter(), gap });
    }

    /// The first item of each kind is read on its own: it is often the one that changes the state.
    fn add_anchors(&mut self, tokens: &mut [Token], mut anchors: &[Slot], tables: &Tables) {
        let Some(&first) = anchors.first() else { return };
        self.add_read(tokens, first, Label::NONE);
        let mut seen: Vec<Kind> = Vec::new();
        while let &[from, to, ..] = anchors {
            let is_seen = |pair: &[Slot]| seen.contains(&kind_of(tokens, pair[0], pair[1]));
            if anchors.len() > SHORTEST_FOLD && anchors.windows(2).take(SHORTEST_FOLD).all(is_seen) {
                anchors = &anchors[self.add_run(tokens, anchors, &seen, tables)..];
                continue;
            }
            let kind = kind_of(tokens, from, to);
            if tables.may_continue_list(kind.from, kind.to) && seen.len() < MAX_KINDS && !seen.contains(&kind) {
                seen.push(kind);
            }
            self.add_read(tokens, to, kind.gap);
            anchors = &anchors[1..];
        }
    }

    /// Folds the items after the first anchor, for as long as their kinds are `seen`. Returns how many.
    fn add_run(&mut self, tokens: &mut [Token], anchors: &[Slot], seen: &[Kind], tables: &Tables) -> usize {
        let mut kinds: Vec<(Kind, u16)> = Vec::new();
        let mut items = 0;
        while let &[from, to, ..] = &anchors[items..] {
            let kind = kind_of(tokens, from, to);
            let port = match kinds.iter().find(|(known, _)| *known == kind) {
                Some(&(_, port)) => port,
                None if seen.contains(&kind) => {
                    kinds.push((kind, self.add_port(tokens, NO_SLOT)));
                    kinds[kinds.len() - 1].1
                }
                None => break,
            };
            let alike = 1 + repeats(tokens, &anchors[items + 1..], kind, port);
            if items > 0 {
                tokens[usize::from(from)].set_port(port);
            }
            self.nodes += if tables.relation(kind.from, kind.to) == Some(Relation::Takes) { alike } else { 0 };
            items += alike;
        }
        let (port, letter) = (self.add_port(tokens, anchors[items]), tokens[usize::from(anchors[items])].letter());
        self.moves.push(Move::Run { port, letter, kinds: kinds.len() as u16 });
        self.moves.extend(kinds.into_iter().map(|(kind, _)| Move::Item(kind)));
        items
    }

    fn add_pile(&mut self, tokens: &mut [Token], alike: &[Open]) {
        let (port, between) = (self.add_port(tokens, alike[0].slot), self.add_port(tokens, NO_SLOT));
        for pair in alike.windows(2) {
            tokens[usize::from(pair[0].slot)].right = pair[1].slot;
            tokens[usize::from(pair[1].slot)].set_port(between);
        }
        self.add_port(tokens, alike[alike.len() - 1].slot);
        self.moves.push(Move::Pile { port, letter: alike[0].letter, state: alike[0].state });
        self.nodes += alike.len();
    }

    /// Replaces the run at `index`, which follows the anchor of port `after`, by its anchors.
    pub fn unfold_run(&mut self, tokens: &mut [Token], index: usize, after: u16, tables: &Tables) {
        let Move::Run { port: last, kinds, .. } = self.moves[index] else { return };
        let (first, end) = (self.ports[usize::from(after)].slot, self.ports[usize::from(last)].slot);
        let backwards = |&slot: &Slot| (slot != first).then(|| tokens[usize::from(slot)].left);
        let anchors: Vec<Slot> = std::iter::successors(Some(end), backwards).collect();
        make_room(&mut self.moves, anchors.len());
        make_room(&mut self.ports, anchors.len());
        let mut reads = Vec::new();
        for pair in anchors.windows(2).rev() {
            let Kind { from, gap, to } = kind_of(tokens, pair[1], pair[0]);
            self.nodes -= usize::from(tables.relation(from, to) == Some(Relation::Takes));
            tokens[usize::from(pair[0])].left = NO_SLOT;
            let port = if pair[0] == end { last } else { self.add_port(tokens, pair[0]) };
            reads.push(Move::Read { port, letter: to, gap });
        }
        self.moves.splice(index..=index + usize::from(kinds), reads);
    }

    /// Replaces the pile at `index` by its handles. Returns where their moves are.
    pub fn unfold_pile(&mut self, tokens: &mut [Token], index: usize) -> Range<usize> {
        let Move::Pile { port: lowest, letter, state } = self.moves[index] else { unreachable!("that is no pile") };
        let (mut slot, end) = (self.ports[usize::from(lowest)].slot, self.ports[usize::from(lowest + 2)].slot);
        let mut ports = vec![lowest];
        while slot != end {
            slot = std::mem::replace(&mut tokens[usize::from(slot)].right, NO_SLOT);
            make_room(&mut self.ports, 1);
            ports.push(if slot == end { lowest + 2 } else { self.add_port(tokens, slot) });
        }
        self.nodes -= ports.len();
        make_room(&mut self.moves, ports.len());
        self.moves.splice(index..=index, ports.iter().map(|&port| Move::Hold { port, letter, state }));
        index..index + ports.len()
    }
}
