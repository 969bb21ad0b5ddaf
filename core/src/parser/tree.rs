//! A parsed input: its blocks, and the serial step that makes one tree of them.

use std::ops::Range;

use super::agreement::first_disagreement;
use super::block::{Block, Stacks};
use super::expected;
use super::fault::{Explanation, Fault, Problem};
use super::join::{Joined, Stop, join};
use super::lexer::{Entry, Lexed, Scratch, Window};
use super::summary::{PortId, Summary};
use super::tables::{Label, Letter, Tables};
use super::text::{Partition, Source};
use super::token::{NO_SLOT, Slot, Token};
use super::{Fingerprint, Parser};
use crate::diagnostics::Span;
use crate::precedence::Relation;

/// How far past its block the lexer may look at first, when the text has to be copied for it.
const FIRST_MARGIN: usize = 256;

/// A token of the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct At {
    pub(super) block: u32,
    pub(super) slot: Slot,
}

pub struct Tree {
    /// Its letters, labels and states mean nothing to the parser of another grammar.
    maker: Fingerprint,
    pub(super) partition: Partition,
    /// None where no worker could guess an entry, or an edit has changed the text.
    pub(super) blocks: Vec<Option<Block>>,
    /// None while the ports are out of date.
    pub(super) joined: Option<Joined>,
    /// The summary that a block had before an edit broke it. The ports are still right for it, so typing through an
    /// error needs no join.
    aside: Option<(usize, Summary)>,
    stop: Option<Stop>,
    fault: Option<Fault>,
}

/// What the serial step had to do.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Repair {
    /// The bytes that it lexed and parsed.
    pub ranges: Vec<Range<usize>>,
    /// Whether the summaries were joined; not if an edit left them all as they were.
    pub is_joined_again: bool,
}

impl Tree {
    pub(super) fn unjoined(parser: &Parser, partition: Partition, blocks: Vec<Option<Block>>) -> Tree {
        Tree { maker: parser.fingerprint, partition, blocks, joined: None, aside: None, stop: None, fault: None }
    }

    pub(super) fn is_made_by(&self, parser: &Parser) -> bool {
        self.maker == parser.fingerprint
    }

    /// None if the input has a lexical or syntax error.
    pub(super) fn whole(&self) -> Option<Joined> {
        self.joined.filter(|_| self.aside.is_none())
    }

    /// The first error, if the input is rejected.
    pub fn fault(&self) -> Option<Fault> {
        self.fault
    }

    /// The first error in words, with what was expected there. `parser` and `text` must be the tree's own.
    pub fn explain(&self, parser: &Parser, text: &dyn Source) -> Option<Explanation> {
        let mut explanation = self.fault?.explain(parser, text);
        if let Some(Stop::Syntax { next, .. }) = self.stop
            && let Some(sentence) = expected::sentence(parser, self, next)
        {
            explanation.message = format!("{} {sentence}", explanation.message);
        }
        Some(explanation)
    }

    /// All of them, or those that end before the first lexical or syntax error.
    pub fn tokens(&self) -> usize {
        let Some(fault) = self.fault.filter(|_| self.whole().is_none()) else {
            return self.parsed_blocks().map(|block| block.lexed.tokens.len()).sum();
        };
        let blocks = self.parsed_blocks().enumerate().take(self.partition.part_at(fault.span.start) + 1);
        let before = blocks.map(|(index, block)| {
            let origin = self.partition.range(index).start;
            block.lexed.tokens.partition_point(|token| origin + usize::from(token.start) < fault.span.start)
        });
        before.sum()
    }

    /// The number of handles: inner nodes, without those of renaming and empty rules. 0 after a syntax error.
    pub fn nodes(&self) -> usize {
        let in_blocks = || self.parsed_blocks().map(|block| block.summary.nodes).sum::<usize>();
        self.whole().map_or(0, |joined| joined.nodes + in_blocks())
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.blocks.iter().flatten().map(Block::bytes).sum()
    }

    /// The length of the string that the join reads.
    pub fn summary_length(&self) -> usize {
        self.parsed_blocks().map(|block| block.summary.moves.len()).sum()
    }

    pub(super) fn parsed_blocks(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().map_while(Option::as_ref)
    }

    /// Verifies each block's entry, parses again the blocks that are wrong or `stale`, and joins.
    pub(super) fn repair(&mut self, parser: &Parser, text: &dyn Source, stale: &[usize]) -> Repair {
        let mut repair = Repair::default();
        let (mut entry, mut buffers) = (parser.lexer.start(), Default::default());
        let mut stale = stale.iter().copied().peekable();
        for index in 0..self.blocks.len() {
            let is_stale = stale.next_if_eq(&index).is_some();
            if is_stale || self.blocks[index].as_ref().is_none_or(|block| block.lexed.entry != entry) {
                let block = self.parse_block(parser, text, index, entry, &mut buffers);
                self.replace(index, block);
                let range = self.partition.range(index);
                let start = repair.ranges.pop_if(|last| last.end == range.start).map_or(range.start, |last| last.start);
                repair.ranges.push(start..range.end);
            }
            match &self.blocks[index] {
                Some(Block { lexed: Lexed { exit: Ok(exit), .. }, failure: None, .. }) => entry = *exit,
                _ => break,
            }
        }
        for index in stale {
            (self.blocks[index], self.joined) = (None, None);
        }
        let mut stop = None;
        if self.joined.is_none() {
            (repair.is_joined_again, self.aside) = (true, None);
            self.joined = join(parser, &mut self.blocks).map_err(|found| stop = Some(found)).ok();
        } else if let Some((index, _)) = self.aside {
            stop = Stop::within(self.block(index as u32), index);
        }
        self.stop = stop;
        self.fault = stop.map_or_else(|| first_disagreement(parser, self, text), |stop| self.locate(stop));
        repair
    }

    fn parse_block(
        &self,
        parser: &Parser,
        text: &dyn Source,
        index: usize,
        entry: Entry,
        (scratch, stacks): &mut (Scratch, Stacks),
    ) -> Block {
        let (range, is_final) = (self.partition.range(index), index + 1 == self.blocks.len());
        let mut margin = FIRST_MARGIN;
        loop {
            let end = range.end.saturating_add(margin).min(text.length());
            let bytes = text.slice(range.start..end);
            let window = Window { bytes: &bytes, origin: range.start, is_last: end == text.length() };
            if let Some(lexed) = parser.lexer.lex(&window, range.len(), is_final, entry, scratch) {
                // SAFETY: this parser's lexer has just made the tokens.
                return unsafe { Block::parse(lexed, &bytes, parser, stacks) };
            }
            margin = margin.saturating_mul(4);
        }
    }

    /// A block with the old one's summary takes over its ports, and the join stays valid.
    fn replace(&mut self, index: usize, mut block: Block) {
        let aside = self.aside.take_if(|(broken, _)| *broken == index).map(|(_, summary)| summary);
        match aside.or(self.blocks[index].take().map(|old| old.summary)) {
            Some(old) if !block.is_faulty() && old.moves == block.summary.moves => block.summary.inherit(&old),
            // The join has accepted all that comes before the block's own error, so that is the first.
            Some(old)
                if block.is_faulty() && self.aside.is_none() && old.moves.starts_with(block.summary.anchors()) =>
            {
                self.aside = Some((index, old));
            }
            _ => self.joined = None,
        }
        self.blocks[index] = Some(block);
    }

    fn locate(&self, stop: Stop) -> Option<Fault> {
        let end = self.partition.end();
        Some(match stop {
            Stop::Syntax { top, next, failure } => Fault {
                span: next.map_or(Span::new(end, end), |next| self.span(next)),
                problem: Problem::Syntax(failure, top.map(|top| self.span(top).start)),
            },
            Stop::BadText { block } => {
                let bad = self.block(block as u32).lexed.exit.err()?;
                let problem = if bad.is_rejected { Problem::Rejected } else { Problem::NoToken };
                Fault { span: self.placed(block as u32, bad.span), problem }
            }
        })
    }

    fn block(&self, index: u32) -> &Block {
        self.blocks[index as usize].as_ref().expect("a token's block is parsed")
    }

    fn placed(&self, block: u32, span: Span) -> Span {
        let origin = self.partition.range(block as usize).start;
        Span::new(origin + span.start, origin + span.end)
    }

    fn token(&self, at: At) -> (&Token, &Summary) {
        let block = self.block(at.block);
        (&block.lexed.tokens[usize::from(at.slot)], &block.summary)
    }

    pub(super) fn at_port(&self, id: PortId) -> Option<At> {
        let slot = || self.block(id.block).summary.ports[usize::from(id.port)].slot;
        (id != PortId::NONE).then(|| At { block: id.block, slot: slot() })
    }

    fn follow(&self, from: At, local: Slot, joined: Option<PortId>) -> Option<At> {
        if local == NO_SLOT { self.at_port(joined?) } else { Some(At { slot: local, ..from }) }
    }

    pub(super) fn left(&self, at: At) -> Option<At> {
        let (token, summary) = self.token(at);
        self.follow(at, token.left, token.port().map(|port| summary.left(port)))
    }

    pub(super) fn right(&self, at: At) -> Option<At> {
        let (token, summary) = self.token(at);
        self.follow(at, token.right, token.port().map(|port| summary.right(port)))
    }

    /// The label of the subtree that a token stands for.
    pub(super) fn label(&self, subtree: Option<At>) -> Label {
        let Some(at) = subtree else { return Label::NONE };
        let (token, summary) = self.token(at);
        match token.port() {
            Some(port) => summary.ports[usize::from(port)].label,
            None => token.label(),
        }
    }

    pub(super) fn letter(&self, at: At) -> Letter {
        self.token(at).0.letter()
    }

    pub(super) fn span(&self, at: At) -> Span {
        self.placed(at.block, self.block(at.block).lexed.span(at.slot))
    }

    /// The terminals of a handle, from the given one to the first.
    pub(super) fn spine_backwards(&self, tables: &Tables, last: At) -> impl Iterator<Item = At> {
        std::iter::successors(Some(last), |&at| {
            self.left(at).filter(|&left| tables.relation(self.letter(left), self.letter(at)) == Some(Relation::Equal))
        })
    }

    /// The token after the given one, or the first.
    pub(super) fn after(&self, at: Option<At>) -> Option<At> {
        let (first, slot) = at.map_or((0, 0), |at| (at.block, at.slot + 1));
        let mut starts =
            (first..self.blocks.len() as u32).map(|block| At { block, slot: if block == first { slot } else { 0 } });
        starts.find(|at| usize::from(at.slot) < self.block(at.block).lexed.tokens.len())
    }

    /// The token before the given one, or the last.
    pub(super) fn before(&self, at: Option<At>) -> Option<At> {
        let blocks = 0..at.map_or(self.blocks.len() as u32, |at| at.block + 1);
        blocks.rev().find_map(|block| {
            let end =
                at.filter(|at| at.block == block).map_or(self.block(block).lexed.tokens.len() as Slot, |at| at.slot);
            Some(At { block, slot: end.checked_sub(1)? })
        })
    }
}
