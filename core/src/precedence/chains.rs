//! Chains, μ and the sequence of moves: all that a matrix fixes for a word, whatever the automaton.
//!
//! One pass with a stack, in linear time. Stacks share their tails, so any step can be looked at directly.
//! Positions are those of `#w#`: the letters are 1 to n.

use index_vec::{IndexVec, define_index_type};

use super::{Matrix, Relation};
use crate::symbols::Terminal;

define_index_type! {
    /// Chains are numbered in order of reduction.
    pub struct ChainId = u32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Push,
    Shift,
    Pop(ChainId),
}

impl Move {
    pub fn name(self) -> &'static str {
        ["push", "shift", "pop"][self.relation() as usize]
    }

    pub fn relation(self) -> Relation {
        match self {
            Move::Push => Relation::Yields,
            Move::Shift => Relation::Equal,
            Move::Pop(_) => Relation::Takes,
        }
    }
}

/// `a₀[x₀ a₁ x₁ … aₙ xₙ]aₙ₊₁`, for which μ(left, right) holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    pub left: usize,
    pub right: usize,
    /// The positions of a₁ … aₙ.
    pub spine: Vec<usize>,
    /// x₀ … xₙ: one more than the spine has letters.
    pub inner: Vec<Option<ChainId>>,
    /// The step that its pop leads to.
    pub reduced_at: usize,
}

impl Chain {
    pub fn is_simple(&self) -> bool {
        self.inner.iter().all(Option::is_none)
    }
}

/// A stack symbol, without the automaton's state.
#[derive(Clone, Copy, Debug)]
pub struct StackEntry {
    /// The position of its letter.
    pub position: usize,
    /// The step before its push: an automaton stacks the state it had then.
    pub pushed_from: usize,
    /// The chain reduced just before its letter was read.
    pub before: Option<ChainId>,
    /// The entry that a shift replaced by this one.
    replaced: Option<usize>,
    below: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Configuration {
    next: usize,
    top: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The word is compatible with the matrix.
    Complete,
    /// The cell of the top letter and the next one holds no single relation.
    NoRelation,
    /// Only the start of a word was given, and it is used up.
    Unfinished,
}

/// Step k is the configuration after k moves.
#[derive(Clone, Debug)]
pub struct Structure {
    /// `#w#`, without the last `#` for the start of a word.
    pub terminals: Vec<Terminal>,
    pub moves: Vec<Move>,
    pub chains: IndexVec<ChainId, Chain>,
    pub ending: Ending,
    configurations: Vec<Configuration>,
    entries: Vec<StackEntry>,
}

impl Structure {
    pub fn of_word(matrix: &Matrix, word: &[Terminal]) -> Structure {
        Structure::scan(matrix, [&[Terminal::DELIMITER], word, &[Terminal::DELIMITER]].concat())
    }

    /// The moves that are certain whatever follows `prefix`.
    pub fn of_prefix(matrix: &Matrix, prefix: &[Terminal]) -> Structure {
        Structure::scan(matrix, [&[Terminal::DELIMITER], prefix].concat())
    }

    fn scan(matrix: &Matrix, terminals: Vec<Terminal>) -> Structure {
        let mut structure = Structure {
            terminals,
            moves: Vec::new(),
            chains: IndexVec::new(),
            ending: Ending::Complete,
            configurations: vec![Configuration { next: 1, top: None }],
            entries: Vec::new(),
        };
        structure.ending = loop {
            let step = structure.moves.len();
            let Some(&next) = structure.terminals.get(structure.next_position(step)) else { break Ending::Unfinished };
            let top = structure.terminals[structure.top_position(step)];
            match matrix.relation(top, next) {
                _ if top == Terminal::DELIMITER && next == Terminal::DELIMITER => break Ending::Complete,
                Some(Relation::Yields) if next != Terminal::DELIMITER => structure.read(Move::Push),
                Some(Relation::Equal) if top != Terminal::DELIMITER && next != Terminal::DELIMITER => {
                    structure.read(Move::Shift)
                }
                Some(Relation::Takes) if top != Terminal::DELIMITER => structure.pop(),
                _ => break Ending::NoRelation,
            }
        };
        structure
    }

    fn read(&mut self, kind: Move) {
        let step = self.moves.len();
        let Configuration { next, top } = self.configurations[step];
        let pushed =
            StackEntry { position: next, pushed_from: step, before: self.pending(step), replaced: None, below: top };
        self.entries.push(match top.filter(|_| kind == Move::Shift).map(|top| self.entries[top]) {
            Some(StackEntry { pushed_from, below, .. }) => StackEntry { pushed_from, below, replaced: top, ..pushed },
            None => pushed,
        });
        self.moves.push(kind);
        self.configurations.push(Configuration { next: next + 1, top: Some(self.entries.len() - 1) });
    }

    fn pop(&mut self) {
        let step = self.moves.len();
        let Some(top) = self.stack(step).next() else { return };
        let (spine, mut inner): (Vec<_>, Vec<_>) =
            self.handle(top).iter().map(|entry| (entry.position, entry.before)).unzip();
        inner.push(self.pending(step));
        let right = self.next_position(step);
        self.configurations.push(Configuration { next: right, top: top.below });
        let chain = Chain { left: self.top_position(step + 1), right, spine, inner, reduced_at: step + 1 };
        self.moves.push(Move::Pop(self.chains.push(chain)));
    }

    /// The position of the next unread letter.
    pub fn next_position(&self, step: usize) -> usize {
        self.configurations[step].next
    }

    /// The position of the letter on top of the stack; 0, the delimiter's, if the stack is empty.
    pub fn top_position(&self, step: usize) -> usize {
        self.stack(step).next().map_or(0, |top| top.position)
    }

    /// The stack, from the top.
    pub fn stack(&self, step: usize) -> impl Iterator<Item = StackEntry> {
        let entry = |index: Option<usize>| index.map(|index| self.entries[index]);
        std::iter::successors(entry(self.configurations[step].top), move |above| entry(above.below))
    }

    /// An entry and those it replaced by shifts, from the last read to the one that was pushed.
    pub fn shifted(&self, last: StackEntry) -> impl Iterator<Item = StackEntry> {
        std::iter::successors(Some(last), |entry| entry.replaced.map(|index| self.entries[index]))
    }

    fn handle(&self, last: StackEntry) -> Vec<StackEntry> {
        let mut entries: Vec<StackEntry> = self.shifted(last).collect();
        entries.reverse();
        entries
    }

    /// The chain that lies between the top letter and the next one.
    pub fn pending(&self, step: usize) -> Option<ChainId> {
        match self.moves[..step].last() {
            Some(&Move::Pop(chain)) => Some(chain),
            _ => None,
        }
    }

    /// Whether a reduced handle is a chain by the definition, which also wants its context to be related.
    pub fn has_related_context(&self, chain: ChainId) -> bool {
        self.ending != Ending::NoRelation || self.chains[chain].reduced_at < self.moves.len()
    }

    /// The chains up to `step`, in order of reduction.
    pub fn reduced_by(&self, step: usize) -> impl Iterator<Item = &Chain> {
        self.chains
            .iter_enumerated()
            .filter(move |&(id, chain)| chain.reduced_at <= step && self.has_related_context(id))
            .map(|(_, chain)| chain)
    }

    /// The pairs of μ up to `step`, in order of reduction.
    pub fn mu(&self, step: usize) -> impl Iterator<Item = (usize, usize)> {
        self.reduced_by(step).map(|chain| (chain.left, chain.right))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, random};

    #[test]
    fn mu_of_the_papers_word() {
        let matrix = testing::opa(testing::ARITHMETIC_OPA).matrix;
        let structure = Structure::of_word(&matrix, &testing::word(matrix.alphabet(), "e+e*(e+e)"));
        let mu: Vec<_> = structure.mu(structure.moves.len()).collect();
        assert_eq!(mu, [(0, 2), (2, 4), (5, 7), (7, 9), (5, 9), (4, 10), (2, 10), (0, 10)]);
        let simple: Vec<_> = structure.chains.iter().map(Chain::is_simple).collect();
        assert_eq!(simple, [true, true, true, true, false, false, false, false]);
    }

    #[test]
    fn adjacent_parentheses_are_incompatible() {
        let matrix = testing::opa(testing::ARITHMETIC_OPA).matrix;
        let structure = Structure::of_word(&matrix, &testing::word(matrix.alphabet(), "e+e*(e+e)(e+e)"));
        assert_eq!(structure.ending, Ending::NoRelation);
        assert_eq!(structure.next_position(structure.moves.len()), 10);
    }

    proptest! {
        #![proptest_config(testing::cases(60))]

        #[test]
        fn mu_follows_the_definition_of_chain(matrix in random::matrix(3)) {
            for word in testing::words(matrix.alphabet(), 5).into_iter().filter(|word| !word.is_empty()) {
                let structure = Structure::of_word(&matrix, &word);
                let end = word.len() + 1;
                let is_chain = |x, y| testing::naive::is_chain(&matrix, &structure.terminals, x, y);
                prop_assert_eq!(structure.ending == Ending::Complete, is_chain(0, end));
                let mut mu: Vec<_> = structure.mu(structure.moves.len()).collect();
                prop_assert!(mu.iter().all(|&(x, y)| is_chain(x, y)));
                if structure.ending == Ending::Complete {
                    mu.sort();
                    let pairs = (0..end).flat_map(|x| (x + 2..=end).map(move |y| (x, y)));
                    prop_assert_eq!(mu, pairs.filter(|&(x, y)| is_chain(x, y)).collect::<Vec<_>>());
                }
            }
        }
    }
}
