//! The paper's parallel algorithm, move by move, for showing on a short word.
//!
//! Chunks overlap by one letter. A worker reduces what it can and is left with S^L, which has no ⋖, and S^R, which
//! has no ⋗. The next pass gives a worker one chunk's S^R with the next one's S^L, so each pass has a worker less.

use super::fault::{Cause, Failure};
use super::tables::{Label, Letter, State, Tables};
use crate::precedence::Relation;
use crate::symbols::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// A position of `#w#`.
    Letter(usize),
    /// An index into [`Passes::subtrees`].
    Subtree(usize),
}

pub struct Subtree {
    pub label: Label,
    /// The state after its whole handle.
    pub handle: State,
    pub children: Vec<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Start,
    /// A letter is put on the stack, with its relation to the one below.
    Read(Relation),
    Reduce(usize),
    Fail(Failure),
}

/// A worker after a move: its string, of which the first `stacked` items are on the stack.
#[derive(Clone)]
pub struct Snapshot {
    pub event: Event,
    pub items: Vec<Item>,
    pub stacked: usize,
}

pub struct Worker {
    pub snapshots: Vec<Snapshot>,
    /// In the last snapshot, the letter that ends S^L and starts S^R. None after a failure.
    pub pivot: Option<usize>,
}

pub struct Passes<'a> {
    tables: &'a Tables,
    /// `#w#`.
    pub letters: Vec<Letter>,
    pub subtrees: Vec<Subtree>,
    pub passes: Vec<Vec<Worker>>,
}

impl Worker {
    pub fn last(&self) -> &Snapshot {
        &self.snapshots[self.snapshots.len() - 1]
    }

    /// S^L and S^R.
    pub fn stacks(&self) -> Option<(&[Item], &[Item])> {
        self.pivot.map(|pivot| (&self.last().items[..=pivot], &self.last().items[pivot..]))
    }
}

impl<'a> Passes<'a> {
    /// `shared` are the rising positions, from 1, of the letters at which chunks overlap.
    pub fn run(tables: &'a Tables, word: &[Terminal], shared: &[usize]) -> Passes<'a> {
        let letters = [&[Terminal::DELIMITER], word, &[Terminal::DELIMITER]].concat();
        let letters = letters.into_iter().map(Letter::from).collect();
        let mut run = Passes { tables, letters, subtrees: Vec::new(), passes: Vec::new() };
        let bounds = [&[0], shared, &[word.len() + 1]].concat();
        let mut chunks: Vec<Vec<Item>> =
            bounds.windows(2).map(|pair| (pair[0]..=pair[1]).map(Item::Letter).collect()).collect();
        while !chunks.is_empty() {
            let workers: Vec<Worker> = chunks.into_iter().map(|chunk| run.work(chunk)).collect();
            let stacks: Vec<_> = workers.iter().map(Worker::stacks).collect::<Option<_>>().unwrap_or_default();
            chunks = stacks.windows(2).map(|pair| [pair[0].1, &pair[1].0[1..]].concat()).collect();
            chunks.retain(|chunk| chunk.len() > 1);
            run.passes.push(workers);
        }
        run
    }

    /// The label between the two delimiters at the end. None if a worker failed.
    pub fn result(&self) -> Option<Label> {
        let workers = self.passes.last()?;
        let [_, between @ .., _] =
            &workers.iter().all(|worker| worker.pivot.is_some()).then_some(workers[0].last())?.items[..]
        else {
            return None;
        };
        Some(between.first().map_or(Label::NONE, |&item| self.label(item)))
    }

    pub fn letter(&self, item: Item) -> Option<Letter> {
        if let Item::Letter(position) = item { Some(self.letters[position]) } else { None }
    }

    fn label(&self, item: Item) -> Label {
        if let Item::Subtree(index) = item { self.subtrees[index].label } else { Label::NONE }
    }

    /// The first letter at or after `index`, and its place.
    pub fn next_letter(&self, items: &[Item], index: usize) -> Option<(usize, Letter)> {
        (index..items.len()).find_map(|place| Some((place, self.letter(items[place])?)))
    }

    fn work(&mut self, mut items: Vec<Item>) -> Worker {
        let mut snapshots = vec![Snapshot { event: Event::Start, items: items.clone(), stacked: 1 }];
        // The place of the top letter, and of the letter before each ⋖ on the stack.
        let (mut top, mut contexts) = (0, Vec::new());
        while let (Some(a), Some((next, b))) = (self.letter(items[top]), self.next_letter(&items, top + 1)) {
            let fail = |cause| Event::Fail(Failure { cause, top: a, next: b });
            let (event, stacked) = match (self.tables.relation(a, b), contexts.last()) {
                (None, _) => (fail(Cause::EmptyCell), next),
                (Some(Relation::Takes), Some(&context)) => match self.reduce(&items[context + 1..next]) {
                    None => (fail(Cause::NoRule), next),
                    Some(subtree) => {
                        items.splice(context + 1..next, [Item::Subtree(subtree)]);
                        contexts.pop();
                        top = context;
                        (Event::Reduce(subtree), context + 2)
                    }
                },
                (Some(relation), _) => {
                    contexts.extend((relation == Relation::Yields).then_some(top));
                    top = next;
                    (Event::Read(relation), next + 1)
                }
            };
            snapshots.push(Snapshot { event, items: items.clone(), stacked });
            if let Event::Fail(_) = event {
                return Worker { snapshots, pivot: None };
            }
        }
        Worker { snapshots, pivot: Some(contexts.first().copied().unwrap_or(top)) }
    }

    fn reduce(&mut self, children: &[Item]) -> Option<usize> {
        let handle = children.iter().fold(State::START, |state, &item| match self.letter(item) {
            Some(letter) => self.tables.step(state, Label::NONE, letter),
            None => self.tables.after_subtree(state, self.label(item)),
        });
        let label = Some(self.tables.close(handle, Label::NONE)).filter(|&label| label != Label::NONE)?;
        self.subtrees.push(Subtree { label, handle, children: children.to_vec() });
        Some(self.subtrees.len() - 1)
    }
}
