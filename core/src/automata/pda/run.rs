//! Membership for any pushdown automaton, with a run to show.
//!
//! Moves are cut into single reads, pops and pushes. What happens above a pushed symbol does not depend on what lies
//! under it, so it is explored once for all runs that make the same push at the same position. That ends on ε-loops
//! and left recursion too. The time is cubic in the word at worst, and linear for a deterministic automaton.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Acceptance, MoveId, Pda, StackSymbol};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedMap, State, Terminal};

#[derive(Clone, Copy)]
enum Effect {
    Nothing,
    Read(Terminal),
    Pop(StackSymbol),
    Push(StackSymbol),
}

/// Its ends are points: the states, then the places inside moves.
#[derive(Clone, Copy)]
struct Edge {
    effect: Effect,
    to: usize,
    /// The move of which this is the first part.
    starts: Option<MoveId>,
}

/// A point reached with the symbol of `frame` on top. Frame 0 is the empty stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    frame: usize,
    point: usize,
    read: usize,
}

/// An item, and the move that the edge taken from it starts.
type Taken = (usize, Option<MoveId>);

#[derive(Clone, Copy)]
enum Cause {
    /// The first item of its frame.
    Entry,
    Step(Taken),
    /// A push, and the pop of the same symbol.
    Return(Taken, Taken),
}

#[derive(Default)]
struct Frame {
    top: Option<StackSymbol>,
    pushes: Vec<Taken>,
    /// Pops without a letter read since the push, with their targets: a later push in the same place needs them too.
    pops: Vec<(Taken, usize)>,
}

struct Search<'a> {
    pda: &'a Pda,
    edges: Vec<Vec<Edge>>,
    items: OrderedMap<Item, Cause>,
    frames: Vec<Frame>,
}

/// An accepting run, or else one that reads as much as any.
pub struct Computation {
    pub is_accepting: bool,
    pub moves: Vec<MoveId>,
    /// One more than the moves; none without an initial state.
    pub configurations: Vec<Configuration>,
    /// The stacks of all configurations, sharing their lower parts.
    cells: Vec<(StackSymbol, Option<usize>)>,
}

#[derive(Clone, Copy)]
pub struct Configuration {
    pub state: State,
    pub read: usize,
    pub height: usize,
    top: Option<usize>,
}

impl<'a> Search<'a> {
    fn of(pda: &'a Pda, word: &[Terminal], budget: &Budget) -> Result<Search<'a>> {
        budget.stage("running the pushdown automaton");
        let mut edges = vec![Vec::new(); pda.states.len()];
        for (id, made) in pda.moves.iter_enumerated() {
            budget.allocate_each(1 + made.popped.len() + made.pushed.len(), 64)?;
            let pops = made.popped.iter().map(|&symbol| Effect::Pop(symbol));
            let pushes = made.pushed.iter().rev().map(|&symbol| Effect::Push(symbol));
            let mut effects: Vec<Effect> = pops.chain(made.letter.map(Effect::Read)).chain(pushes).collect();
            let last = effects.pop().unwrap_or(Effect::Nothing);
            let (mut from, mut starts) = (made.from.index(), Some(id));
            for effect in effects {
                let to = edges.len();
                edges[std::mem::replace(&mut from, to)].push(Edge { effect, to, starts: starts.take() });
                edges.push(Vec::with_capacity(1));
            }
            edges[from].push(Edge { effect: last, to: made.to.index(), starts });
        }
        let start = |state: &State| Edge { effect: Effect::Push(pda.bottom), to: state.index(), starts: None };
        edges.push(pda.initial.iter().map(start).collect());
        let mut search = Search { pda, edges, items: OrderedMap::default(), frames: vec![Frame::default()] };
        search.explore(word, budget)?;
        Ok(search)
    }

    fn explore(&mut self, word: &[Terminal], budget: &Budget) -> Result<()> {
        let mut arriving = vec![(Item { frame: 0, point: self.edges.len() - 1, read: 0 }, Cause::Entry)];
        while !arriving.is_empty() {
            let mut open = VecDeque::from(std::mem::take(&mut arriving));
            let (mut opened, first_opened) = (FxHashMap::default(), self.frames.len());
            while let Some((item, cause)) = open.pop_front() {
                let index = self.items.len();
                if self.items.contains_key(&item) {
                    continue;
                }
                self.items.insert(item, cause);
                let (waiting, read, edges) = (open.len(), arriving.len(), &self.edges[item.point]);
                for &Edge { effect, to, starts } in edges {
                    let (taken, moved) = ((index, starts), Item { point: to, ..item });
                    match effect {
                        Effect::Nothing => open.push_back((moved, Cause::Step(taken))),
                        Effect::Read(letter) if word.get(item.read) == Some(&letter) => {
                            arriving.push((Item { read: item.read + 1, ..moved }, Cause::Step(taken)));
                        }
                        Effect::Pop(symbol) if self.frames[item.frame].top == Some(symbol) => {
                            for &push in &self.frames[item.frame].pushes {
                                let frame = self.item(push.0).frame;
                                open.push_back((Item { frame, ..moved }, Cause::Return(push, taken)));
                            }
                            if item.frame >= first_opened {
                                budget.allocate(48)?;
                                self.frames[item.frame].pops.push((taken, to));
                            }
                        }
                        Effect::Push(symbol) => {
                            // A new frame comes with room for four pushes.
                            budget.allocate(if opened.contains_key(&(symbol, to)) { 32 } else { 128 })?;
                            let frame = *opened.entry((symbol, to)).or_insert_with(|| {
                                self.frames.push(Frame { top: Some(symbol), ..Frame::default() });
                                open.push_back((Item { frame: self.frames.len() - 1, ..moved }, Cause::Entry));
                                self.frames.len() - 1
                            });
                            self.frames[frame].pushes.push(taken);
                            let pops = self.frames[frame].pops.iter();
                            open.extend(pops.map(|&(pop, point)| (Item { point, ..item }, Cause::Return(taken, pop))));
                        }
                        Effect::Read(_) | Effect::Pop(_) => {}
                    }
                    budget.fits((open.len() + arriving.len()) * 128)?;
                }
                budget.spend(2 + edges.len() / 4 + 2 * (open.len() - waiting) + arriving.len() - read)?;
                budget.allocate(128)?;
            }
        }
        Ok(())
    }

    fn item(&self, index: usize) -> Item {
        self.items.get_index(index).map_or(Item { frame: 0, point: 0, read: 0 }, |(&item, _)| item)
    }

    fn accepting(&self, letters: usize) -> Option<usize> {
        self.items.keys().position(|item| {
            let is_done = match self.pda.acceptance {
                Acceptance::FinalState => self.pda.finals.contains(&State::new(item.point)),
                Acceptance::EmptyStack => item.frame == 0 && item.point < self.pda.states.len(),
            };
            is_done && item.read == letters
        })
    }

    /// The moves that lead to an item, gathered backwards.
    fn moves_to(&self, end: usize, budget: &Budget) -> Result<Vec<MoveId>> {
        let mut moves = Vec::new();
        let mut open = vec![(end, None)];
        while let Some((index, starts)) = open.pop() {
            budget.allocate(24)?;
            moves.extend(starts);
            match self.items[index] {
                Cause::Step(before) => open.push(before),
                Cause::Return(push, pop) => open.extend([push, pop]),
                // A symbol that is still on the stack at the end: any push of it will do, and the first has no cycle.
                Cause::Entry if open.is_empty() => open.extend(self.frames[self.item(index).frame].pushes.first()),
                Cause::Entry => {}
            }
        }
        moves.reverse();
        Ok(moves)
    }
}

impl Pda {
    pub fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        budget.temporarily(|| Ok(Search::of(self, word, budget)?.accepting(word.len()).is_some()))
    }

    pub fn run(&self, word: &[Terminal], budget: &Budget) -> Result<Computation> {
        let search = Search::of(self, word, budget)?;
        let accepting = search.accepting(word.len());
        let mut computation = Computation {
            is_accepting: accepting.is_some(),
            moves: Vec::new(),
            configurations: Vec::new(),
            cells: vec![(self.bottom, None)],
        };
        let is_state = |item: &Item| item.point < self.states.len();
        let Some(end) = accepting.or_else(|| search.items.keys().rposition(is_state)) else { return Ok(computation) };
        computation.moves = search.moves_to(end, budget)?;
        let state =
            computation.moves.first().map_or(State::new(search.item(end).point), |&first| self.moves[first].from);
        let mut now = Configuration { state, read: 0, height: 1, top: Some(0) };
        computation.configurations.push(now);
        for made in computation.moves.iter().map(|&id| &self.moves[id]) {
            let cells = &mut computation.cells;
            made.popped.iter().for_each(|_| now.top = now.top.and_then(|top| cells[top].1));
            for &symbol in made.pushed.iter().rev() {
                cells.push((symbol, now.top.replace(cells.len())));
            }
            now.state = made.to;
            now.read += usize::from(made.letter.is_some());
            now.height = now.height + made.pushed.len() - made.popped.len();
            computation.configurations.push(now);
        }
        Ok(computation)
    }
}

impl Computation {
    /// From the top down.
    pub fn stack(&self, step: usize) -> impl Iterator<Item = StackSymbol> {
        let top = self.configurations.get(step).and_then(|configuration| configuration.top);
        std::iter::successors(top, |&cell| self.cells[cell].1).map(|cell| self.cells[cell].0)
    }
}
