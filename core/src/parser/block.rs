//! Parsing one block with no knowledge of its context: the paper's local parsability.
//!
//! Every handle between a ⋖ and a ⋗ is reduced in place. What is left is the irreducible string: the *anchors*
//! (S^L), which were read when the stack was empty, and the stack at the end (S^R). One pass, in linear time.

use super::Parser;
use super::actions::Row;
use super::agreement::Pairs;
use super::fault::{Cause, Failure};
use super::lexer::Lexed;
use super::summary::Summary;
use super::tables::{Letter, State};
use super::token::{NO_SLOT, Slot, Token};
use crate::precedence::Relation;

/// A handle that has been begun.
#[derive(Clone, Copy, Debug)]
pub struct Open {
    /// Its last terminal so far.
    pub slot: Slot,
    pub letter: Letter,
    pub state: State,
}

#[derive(Default)]
pub struct Stacks {
    anchors: Vec<Slot>,
    rows: Vec<(Row, u32)>,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub lexed: Lexed,
    pub summary: Summary,
    /// The first token that is wrong whatever the context. The summary then ends before it.
    pub failure: Option<LocalFailure>,
    pub pairs: Pairs,
}

#[derive(Clone, Copy, Debug)]
pub struct LocalFailure {
    pub top: Slot,
    pub next: Slot,
    pub failure: Failure,
}

struct Reduced {
    anchors: usize,
    depth: usize,
    nodes: usize,
    failure: Option<LocalFailure>,
}

impl Block {
    /// `text` starts with the block.
    ///
    /// # Safety
    /// The tokens of `lexed` must be as the lexer of `parser` made them.
    pub(super) unsafe fn parse(mut lexed: Lexed, text: &[u8], parser: &Parser, stacks: &mut Stacks) -> Block {
        let tokens = &mut lexed.tokens[..];
        if stacks.rows.len() < tokens.len() {
            stacks.rows.resize(tokens.len(), Default::default());
            stacks.anchors.resize(tokens.len(), 0);
        }
        // SAFETY: `Parser::new` has checked that the table has every letter that the lexer makes.
        let reduced = unsafe { reduce(tokens, parser, &mut stacks.anchors, &mut stacks.rows) };
        let Reduced { anchors, depth, nodes, failure } = reduced;
        let handles = if failure.is_none() && depth > 0 { &stacks.rows[1..=depth] } else { &[] };
        let open = handles.iter().map(|&(row, slot)| {
            let (letter, state) = parser.actions.handle(row);
            Open { slot: slot as Slot, letter, state }
        });
        let summary = Summary::of(tokens, &stacks.anchors[..anchors], &open.collect::<Vec<_>>(), nodes, &parser.tables);
        let pairs = Pairs::check(&lexed, text, parser);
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
///
/// # Safety
/// The parser's table must have the letter of every token.
#[inline(never)]
unsafe fn reduce(tokens: &mut [Token], parser: &Parser, anchors: &mut [Slot], stack: &mut [(Row, u32)]) -> Reduced {
    let Some(first) = tokens.first() else { return Reduced { anchors: 0, depth: 0, nodes: 0, failure: None } };
    assert!(stack.len() >= tokens.len() && anchors.len() >= tokens.len());
    let actions = &parser.actions;
    let (mut row, mut top) = (actions.anchor(first.letter()), 0);
    anchors[0] = 0;
    let (mut anchored, mut depth, mut nodes) = (1, 0, 0);
    for index in 1..tokens.len() {
        // SAFETY: the caller vouches for the letters, and rows and labels come from the table. `top` is an earlier
        // token. Each token is pushed or anchored at most once, so `depth` and `anchored` are at most `index`, which is
        // within all three slices. At depth 0 the row is an anchor's, which never pops.
        unsafe {
            let letter = at(tokens, index).letter();
            let (mut action, mut subtree) = (actions.action(row, letter), NO_SLOT);
            // The same row as in `action`, but the next token need not wait for that look-up to have it.
            if action.is_push()
                && let Some(next) = actions.action(Row::START, letter).row()
            {
                *at(stack, depth) = (row, top);
                depth += 1;
                (row, top) = (next, index as u32);
                continue;
            }
            while action.is_pop() {
                let last = at(tokens, top as usize);
                last.right = subtree;
                last.set_label(action.label());
                subtree = top as Slot;
                nodes += 1;
                depth -= 1;
                (row, top) = *at(stack, depth);
                action = actions.action_after(row, action.label(), letter);
            }
            let Some(next) = action.row() else {
                let failure = failure(parser, tokens[top as usize].letter(), letter);
                let failure = Some(LocalFailure { top: top as Slot, next: index as Slot, failure });
                return Reduced { anchors: anchored, depth, nodes, failure };
            };
            if action.is_push() {
                at(tokens, index).left = subtree;
                *at(stack, depth) = (row, top);
                depth += 1;
            } else {
                at(tokens, top as usize).right = subtree;
                at(tokens, index).left = top as Slot;
                if action.is_anchor() {
                    *at(anchors, anchored) = index as Slot;
                    anchored += 1;
                }
            }
            (row, top) = (next, index as u32);
        }
    }
    stack[depth] = (row, top);
    Reduced { anchors: anchored, depth, nodes, failure: None }
}

/// # Safety
/// The index must be within the slice.
#[inline(always)]
unsafe fn at<T>(slice: &mut [T], index: usize) -> &mut T {
    debug_assert!(index < slice.len());
    // SAFETY: the caller vouches for the index.
    unsafe { slice.get_unchecked_mut(index) }
}

#[cold]
fn failure(parser: &Parser, top: Letter, next: Letter) -> Failure {
    let cause = match parser.tables.relation(top, next) {
        None => Cause::EmptyCell,
        Some(Relation::Takes) => Cause::NoRule,
        Some(_) => Cause::NoPrefix,
    };
    Failure { cause, top, next }
}
