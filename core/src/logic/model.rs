//! A word as a formula sees it: positions, their letters, and the arcs between them.

use rustc_hash::FxHashMap;

use super::formula::{Base, Logic, Term, Variable};
use crate::precedence::{Ending, Structure};
use crate::symbols::{OrderedMap, Terminal};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Position(usize),
    /// Sorted.
    Set(Vec<usize>),
}

impl Value {
    pub fn positions(&self) -> &[usize] {
        match self {
            Value::Position(position) => std::slice::from_ref(position),
            Value::Set(positions) => positions,
        }
    }
}

pub type Assignment = OrderedMap<Variable, Value>;

/// Why a formula says nothing about a word, which is then not in its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excluded {
    Empty,
    /// The letters at these positions meet, and the matrix does not relate them.
    Incompatible(usize, usize),
}

#[derive(Clone)]
pub struct Model {
    /// By position.
    pub letters: Vec<Terminal>,
    /// The tree, in a logic with a matrix. Its positions are always those of `#w#`.
    pub structure: Option<Structure>,
    /// The pairs of μ, each with the first and the last letter of its handle; or those of the matching.
    pub arcs: FxHashMap<(usize, usize), (usize, usize)>,
}

impl Model {
    pub fn new(logic: &Logic, word: &[Terminal]) -> Result<Model, Excluded> {
        if word.is_empty() && !logic.has_delimiters() {
            return Err(Excluded::Empty);
        }
        let Some(structure) = logic.matrix().map(|matrix| Structure::of_word(matrix, word)) else {
            return Ok(Model { letters: word.to_vec(), structure: None, arcs: FxHashMap::default() });
        };
        if structure.ending != Ending::Complete {
            let end = structure.moves.len();
            return Err(Excluded::Incompatible(structure.top_position(end), structure.next_position(end)));
        }
        let arcs = structure.chains.iter().filter_map(|chain| {
            let (first, last) = (chain.spine[0], chain.spine[chain.spine.len() - 1]);
            match logic.has_delimiters() {
                true => Some(((chain.left, chain.right), (first, last))),
                false => (first < last).then(|| ((first - 1, last - 1), (first - 1, last - 1))),
            }
        });
        let letters = if logic.has_delimiters() { structure.terminals.clone() } else { word.to_vec() };
        Ok(Model { letters, arcs: arcs.collect(), structure: Some(structure) })
    }

    /// The position that a term stands for, unless it is outside the word.
    pub fn position(&self, term: Term, of_variable: impl FnOnce(Variable) -> usize) -> Option<usize> {
        let base = match term.base {
            Base::Variable(variable) => of_variable(variable),
            Base::Zero | Base::First => 0,
            Base::Last => self.letters.len() - 1,
        };
        base.checked_add_signed(term.offset as isize).filter(|&position| position < self.letters.len())
    }
}

/// Steps through the matchings of some positions: sets of arcs that neither cross nor share an end.
///
/// Their numbers are Motzkin's, which grow nearly as 3ⁿ.
pub struct Matchings(Vec<Bracket>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    None,
    Opening,
    Closing,
}

impl Matchings {
    /// Starts at the empty matching.
    pub fn new(positions: usize) -> Matchings {
        Matchings(vec![Bracket::None; positions])
    }

    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut open = Vec::new();
        self.0.iter().enumerate().filter_map(move |(position, bracket)| {
            open.extend((*bracket == Bracket::Opening).then_some(position));
            open.pop_if(|_| *bracket == Bracket::Closing).map(|start| (start, position))
        })
    }

    /// Goes to the next in lexicographic order, if there is one.
    pub fn advance(&mut self) -> bool {
        let (length, mut depth) = (self.0.len(), 0);
        for position in (0..length).rev() {
            let current = self.0[position];
            depth = depth + usize::from(current == Bracket::Closing) - usize::from(current == Bracket::Opening);
            let (next, open) = match current {
                Bracket::None if depth + 1 < length - position => (Bracket::Opening, depth + 1),
                Bracket::None | Bracket::Opening if depth > 0 => (Bracket::Closing, depth - 1),
                _ => continue,
            };
            self.0[position] = next;
            self.0[position + 1..length - open].fill(Bracket::None);
            self.0[length - open..].fill(Bracket::Closing);
            return true;
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matchings_are_counted_by_motzkin_numbers() {
        let distinct = |positions| {
            let mut matchings = Matchings::new(positions);
            let mut all = std::collections::BTreeSet::from([Vec::new()]);
            while matchings.advance() {
                assert!(all.insert(Vec::from_iter(matchings.arcs())));
            }
            all.len()
        };
        assert_eq!(Vec::from_iter((1..=8).map(distinct)), [1, 2, 4, 9, 21, 51, 127, 323]);
    }
}
