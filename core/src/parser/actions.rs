//! The [`Tables`] once more, laid out for the loop that parses a block: one look-up gives a whole move.
//!
//! A row stands for the top of the stack. It has a cell for each next letter, holding the kind of move and its result,
//! and a cell for each label, holding the row that applies after such a subtree.

use super::tables::{Label, Letter, State, Tables};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::precedence::Relation;
use crate::symbols::OrderedSet;

/// The index of a row's first cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Row(u32);

impl Row {
    /// No handle has begun. What it says of a letter is what every push of that letter does.
    pub const START: Row = Row(0);
}

/// A kind of move in two bits, and above them a row or a label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Action(u32);

/// ≐ or ⋗ when the stack is empty.
const ANCHOR: u32 = 0;
const PUSH: u32 = 1;
const SHIFT: u32 = 2;
const POP: u32 = 3;

impl Action {
    const STOP: Action = Action(0);
    /// ⋖, where no right side starts with the letter alone. After a subtree it may.
    const BLOCKED_PUSH: Action = Action(PUSH);

    #[inline(always)]
    pub fn is_push(self) -> bool {
        self.0 & 3 == PUSH
    }

    #[inline(always)]
    pub fn is_pop(self) -> bool {
        self.0 & 3 == POP
    }

    #[inline(always)]
    pub fn is_anchor(self) -> bool {
        self.0 & 3 == ANCHOR
    }

    /// Where a move that reads a letter leads; none for an error.
    #[inline(always)]
    pub fn row(self) -> Option<Row> {
        (self.0 >> 2 != 0).then_some(Row(self.0 >> 2))
    }

    /// The result of a pop.
    #[inline(always)]
    pub fn label(self) -> Label {
        Label((self.0 >> 2) as u16)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Top {
    /// A handle has not begun; the letter below it yields to whatever comes.
    Start(State),
    /// The stack is empty, and the last anchor has this letter.
    Anchor(Letter),
    /// A handle with this last letter.
    Handle(Letter, State),
}

/// The unchecked loop in `block` relies on what [`Actions::new`] makes sure of:
/// - every row that a cell names is in the table, and so is the anchor's row of every letter;
/// - every label that a pop gives has a cell in each row;
/// - only a handle's row pops or shifts, only an anchor's row anchors, and only an anchoring move leads to one.
pub struct Actions {
    cells: Vec<u32>,
    letters: usize,
    width: usize,
    tops: OrderedSet<Top>,
}

impl Actions {
    pub fn new(tables: &Tables, budget: &Budget) -> Result<Actions> {
        let (letters, labels) = tables.dimensions();
        let width = letters + labels;
        let anchors = (0..letters).map(|letter| Top::Anchor(Letter(letter as u16)));
        let mut tops: OrderedSet<Top> = [Top::Start(State::START)].into_iter().chain(anchors).collect();
        let mut cells = Vec::new();
        while let Some(&top) = tops.get_index(cells.len() / width) {
            budget.spend(width)?;
            budget.allocate(width * size_of::<u32>())?;
            if (tops.len() + width).saturating_mul(width) >= 1 << 29 {
                return Err(Error::TooLarge("The parser's table is larger than the limit of 2 GB.".to_owned()));
            }
            let mut row = |top| (tops.insert_full(top).0 * width) as u32;
            for next in (0..letters).map(|letter| Letter(letter as u16)) {
                let mut read = |kind, state| match tables.step(state, Label::NONE, next) {
                    State::DEAD if kind == PUSH => Action::BLOCKED_PUSH,
                    State::DEAD => Action::STOP,
                    state => Action(row(Top::Handle(next, state)) << 2 | kind),
                };
                let action = match top {
                    Top::Start(state) => read(PUSH, state),
                    Top::Anchor(last) | Top::Handle(last, _)
                        if tables.relation(last, next) == Some(Relation::Yields) =>
                    {
                        read(PUSH, State::START)
                    }
                    Top::Anchor(last) if tables.relation(last, next).is_none() => Action::STOP,
                    Top::Anchor(_) => Action((((1 + next.index()) * width) as u32) << 2 | ANCHOR),
                    Top::Handle(last, state) => match (tables.relation(last, next), tables.close(state, Label::NONE)) {
                        (Some(Relation::Equal), _) => read(SHIFT, state),
                        (None, _) | (_, Label::NONE) => Action::STOP,
                        (_, label) => Action(u32::from(label.0) << 2 | POP),
                    },
                };
                assert!(!action.is_pop() || usize::from(action.label().0) < labels);
                cells.push(action.0);
            }
            cells.extend((0..labels).map(|gap| match top {
                Top::Start(state) => row(Top::Start(tables.after_subtree(state, Label(gap as u16)))),
                Top::Anchor(_) => row(top),
                Top::Handle(last, state) => row(Top::Handle(last, tables.after_subtree(state, Label(gap as u16)))),
            }));
        }
        Ok(Actions { cells, letters, width, tops })
    }

    pub fn has_letter(&self, letter: Letter) -> bool {
        letter.index() < self.letters
    }

    fn has_row(&self, row: Row) -> bool {
        (row.0 as usize) < self.cells.len() && (row.0 as usize).is_multiple_of(self.width)
    }

    pub fn anchor(&self, letter: Letter) -> Row {
        Row(((1 + letter.index()) * self.width) as u32)
    }

    /// The last letter and the state of a handle's row.
    pub fn handle(&self, row: Row) -> (Letter, State) {
        match self.tops[row.0 as usize / self.width] {
            Top::Handle(letter, state) => (letter, state),
            Top::Anchor(letter) => (letter, State::DEAD),
            Top::Start(state) => (Letter::DELIMITER, state),
        }
    }

    /// The move when `next` follows the top letter directly.
    ///
    /// # Safety
    /// The row must be of this table, and the letter of its alphabet.
    #[inline(always)]
    pub unsafe fn action(&self, row: Row, next: Letter) -> Action {
        debug_assert!(self.has_row(row) && self.has_letter(next));
        // SAFETY: each row starts with a cell for each letter.
        Action(unsafe { *self.cells.get_unchecked(row.0 as usize + next.index()) })
    }

    /// The move when there is a subtree between them.
    ///
    /// # Safety
    /// As for [`Actions::action`], and the label must be the result of a pop of this table.
    #[inline(always)]
    pub unsafe fn action_after(&self, row: Row, gap: Label, next: Letter) -> Action {
        debug_assert!(self.has_row(row) && self.letters + usize::from(gap.0) < self.width);
        // SAFETY: after the letters' cells, each row has a cell for each label, which holds a row of this table.
        unsafe {
            let from = if self.action(row, next).is_push() { 0 } else { row.0 as usize };
            self.action(Row(*self.cells.get_unchecked(from + self.letters + usize::from(gap.0))), next)
        }
    }
}
