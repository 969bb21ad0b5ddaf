//! Parsing one block with no knowledge of its context: the paper's local parsability.
//!
//! Every handle between a ⋖ and a ⋗ is reduced in place. What is left is the irreducible string: the *anchors*
//! (S^L), which were read when the stack was empty, and the stack at the end (S^R). One pass, in linear time.

use super::fault::{Cause, Failure};
use super::lexer::Lexed;
use super::summary::Summary;
use super::tables::{Label, Letter, State, Tables};
use super::token::{NO_SLOT, Slot, Token};
use crate::precedence::Relation;

/// A handle that has been begun.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(8))]
pub struct Open {
    /// Its last terminal so far.
    pub slot: Slot,
    pub letter: Letter,
    pub state: State,
}

#[derive(Default)]
pub struct Stacks {
    anchors: Vec<Slot>,
    open: Vec<Open>,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub lexed: Lexed,
    pub summary: Summary,
    /// The first token that is wrong whatever the context. The summary then ends before it.
    pub failure: Option<(Slot, Failure)>,
    pub pairs: super::agreement::Pairs,
}

struct Reduced {
    anchors: usize,
    depth: usize,
    nodes: usize,
    failure: Option<(Slot, Failure)>,
}

impl Block {
    pub fn parse(mut lexed: Lexed, text: &[u8], parser: &super::Parser, stacks: &mut Stacks) -> Block {
        let (tokens, tables) = (&mut lexed.tokens[..], &parser.tables);
        if stacks.open.len() < tokens.len() {
            stacks.open.resize(tokens.len(), Open::default());
            stacks.anchors.resize(tokens.len(), 0);
        }
        let Reduced { anchors, depth, nodes, failure } = reduce(tokens, tables, &mut stacks.anchors, &mut stacks.open);
        let open = if failure.is_none() && depth > 0 { &stacks.open[1..=depth] } else { &[] };
        let summary = Summary::of(tokens, &stacks.anchors[..anchors], open, nodes, tables);
        let pairs = super::agreement::Pairs::check(&lexed, text, parser);
        Block { lexed, summary, failure, pairs }
    }

    /// Whether the input is rejected in or before this block, if its entry is right.
    pub fn is_faulty(&self) -> bool {
        self.failure.is_some() || self.lexed.exit.is_err()
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of::<Block>() + size_of_val(&*self.lexed.tokens) + self.summary.bytes()
    }
}

/// Leaves the last anchor in `stack[0]`, and the open handles above it.
#[inline(never)]
fn reduce(tokens: &mut [Token], tables: &Tables, anchors: &mut [Slot], stack: &mut [Open]) -> Reduced {
    let Some(first) = tokens.first() else { return Reduced { anchors: 0, depth: 0, nodes: 0, failure: None } };
    let mut top = Open { slot: 0, letter: first.letter(), state: State::DEAD };
    anchors[0] = 0;
    let (mut anchored, mut depth, mut nodes) = (1, 0, 0);
    for index in 1..tokens.len() {
        let (slot, letter) = (index as Slot, tokens[index].letter());
        let (mut gap, mut subtree) = (Label::NONE, NO_SLOT);
        let cause = loop {
            let relation = tables.relation(top.letter, letter);
            if relation == Some(Relation::Yields) {
                let state = tables.step(State::START, gap, letter);
                if state == State::DEAD {
                    break Some(Cause::NoPrefix);
                }
                tokens[index].left = subtree;
                stack[depth] = top;
                depth += 1;
                top = Open { slot, letter, state };
                break None;
            }
            if relation.is_none() {
                break Some(Cause::NoRelation);
            }
            let last = &mut tokens[usize::from(top.slot)];
            last.right = subtree;
            if depth == 0 {
                tokens[index].left = top.slot;
                anchors[anchored] = slot;
                anchored += 1;
                top = Open { slot, letter, state: State::DEAD };
                break None;
            }
            if relation == Some(Relation::Equal) {
                let state = tables.step(top.state, gap, letter);
                if state == State::DEAD {
                    break Some(Cause::NoPrefix);
                }
                tokens[index].left = top.slot;
                top = Open { slot, letter, state };
                break None;
            }
            gap = tables.close(top.state, gap);
            if gap == Label::NONE {
                break Some(Cause::NoRule);
            }
            last.set_label(gap);
            subtree = top.slot;
            nodes += 1;
            depth -= 1;
            top = stack[depth];
        };
        if let Some(cause) = cause {
            let failure = Some((slot, Failure { cause, top: top.letter, next: letter }));
            return Reduced { anchors: anchored, depth, nodes, failure };
        }
    }
    stack[depth] = top;
    Reduced { anchors: anchored, depth, nodes, failure: None }
}
