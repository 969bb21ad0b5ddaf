//! A formula evaluated on a word through its automaton, in time linear in the word.
//!
//! The word's tree fixes which moves are made. Bottom-up, each move gets the number of ways to reach each state over all
//! values of the unknown variables; top-down, the k-th assignment is then read off these numbers.

use index_vec::{IndexVec, define_index_type, index_vec};

use super::compiler::Compiler;
use super::formula::Variable;
use super::model::{Assignment, Model, Value};
use super::parts::Part;
use super::question::{Answers, Question};
use super::symbolic::{Automaton, Bit, EMPTY, Letters, Track};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::ChainId;
use crate::symbols::State;

/// Listing an assignment takes a pass over the word; fewer are listed for a long one.
const LISTED_LETTERS: usize = 300_000;

define_index_type! { struct MoveId = u32; }

/// Stands for both the empty prefix and the absent subtree.
const NOTHING: MoveId = MoveId::from_raw_unchecked(0);

/// A step, or a close if it has no position.
#[derive(Clone, Copy)]
struct Move {
    prefix: MoveId,
    subtree: MoveId,
    position: Option<usize>,
}

/// Each after those whose results it takes; the last gives the verdict.
fn moves(model: &Model) -> IndexVec<MoveId, Move> {
    let mut moves = index_vec![Move { prefix: NOTHING, subtree: NOTHING, position: None }];
    let mut read = |prefix, subtree, position| moves.push(Move { prefix, subtree, position });
    let Some(structure) = &model.structure else {
        (0..model.letters.len()).fold(NOTHING, |prefix, position| read(prefix, NOTHING, Some(position)));
        return moves;
    };
    let has_delimiters = structure.terminals.len() == model.letters.len();
    let mut closes: IndexVec<ChainId, MoveId> = IndexVec::new();
    for chain in &structure.chains {
        let inner = |index: usize| chain.inner[index].map_or(NOTHING, |inner| closes[inner]);
        let prefix = chain.spine.iter().enumerate().fold(NOTHING, |prefix, (index, position)| {
            read(prefix, inner(index), Some(position - usize::from(!has_delimiters)))
        });
        closes.push(read(prefix, inner(chain.spine.len()), None));
    }
    if has_delimiters {
        let opened = read(NOTHING, NOTHING, Some(0));
        let root = read(opened, closes.last().copied().unwrap_or(NOTHING), Some(model.letters.len() - 1));
        read(root, NOTHING, None);
    }
    moves
}

/// One way to make a move: from which states, with which bits of unknown variables, to which state.
struct Way<'a> {
    /// Each with the number of ways to reach it.
    sources: [(State, u64); 2],
    bits: &'a [(Bit, bool)],
    target: State,
    /// The ways to reach the sources, times the choices for the bits that were not tested.
    count: u64,
}

struct Counting<'a> {
    automaton: &'a Automaton,
    letters: Letters,
    model: &'a Model,
    question: &'a Question<'a>,
    budget: &'a Budget,
    /// By the automaton's track numbers.
    variables: Vec<Variable>,
    moves: IndexVec<MoveId, Move>,
    /// Counts saturate, which leaves the first assignments in their places.
    reached: IndexVec<MoveId, Vec<(State, u64)>>,
}

/// `part` is the question's node with its wanted truth.
pub fn answer(
    compiler: &Compiler,
    part: &Part,
    model: &Model,
    question: &Question,
    budget: &Budget,
) -> Result<Answers> {
    let automaton = compiler.automaton(part, budget)?;
    budget.stage("running the formula's automaton on the word");
    let mut counting = Counting {
        automaton: &automaton,
        letters: compiler.letters(),
        model,
        question,
        budget,
        variables: part.tracks.iter().map(|track| Variable::new(track.number())).collect(),
        moves: moves(model),
        reached: index_vec![vec![(EMPTY, 1)]],
    };
    for id in counting.moves.indices().skip(1) {
        let mut reached: Vec<(State, u64)> = Vec::new();
        counting.ways(id, &mut |way| match reached.binary_search_by_key(&way.target, |&(state, _)| state) {
            Ok(index) => reached[index].1 = reached[index].1.saturating_add(way.count),
            Err(index) => reached.insert(index, (way.target, way.count)),
        })?;
        budget.allocate(64 + size_of_val(&reached[..]))?;
        counting.reached.push(reached);
    }

    let ends = counting.reached[counting.moves.last_idx()].iter().filter(|&&(state, _)| automaton.is_accepting(state));
    let count = ends.clone().fold(0u64, |sum, &(_, count)| sum.saturating_add(count));
    let most =
        if question.unknown.is_empty() { 0 } else { question.most.min(1 + LISTED_LETTERS / counting.moves.len()) };
    let mut listed = Vec::from_iter((count > 0 && question.unknown.is_empty()).then(Assignment::default));
    for (state, rank) in ends.flat_map(|&(state, count)| (0..count).map(move |rank| (state, rank))).take(most) {
        let value = |(&variable, positions): (&Variable, Vec<usize>)| match compiler.formula.is_set(variable) {
            true => (variable, Value::Set(positions)),
            false => (variable, Value::Position(positions[0])),
        };
        listed.push(question.unknown.iter().zip(counting.positions(state, rank)?).map(value).collect());
    }
    Ok(Answers { count, listed })
}

impl Counting<'_> {
    fn variable(&self, bit: Bit) -> Option<Variable> {
        Track::of_bit(bit).map(|track| self.variables[track.number()])
    }

    fn ways(&self, id: MoveId, visit: &mut dyn FnMut(Way)) -> Result<()> {
        let (Move { prefix, subtree, position }, automaton) = (self.moves[id], self.automaton);
        for &first in &self.reached[prefix] {
            for &second in &self.reached[subtree] {
                let (sources, count) = ([first, second], first.1.saturating_mul(second.1));
                let Some(position) = position else {
                    self.budget.spend(1)?;
                    let target = automaton.close(first.0, second.0);
                    if Some(target) != automaton.dead_subtree() {
                        visit(Way { sources, bits: &[], target, count });
                    }
                    continue;
                };
                let known = |bit| match self.variable(bit) {
                    None => self.letters.bit(self.model.letters[position], bit),
                    Some(variable) if self.question.unknown.contains(&variable) => None,
                    Some(variable) => Some(self.question.given[&variable].positions().binary_search(&position).is_ok()),
                };
                automaton.forest.paths(
                    automaton.step(first.0, second.0),
                    &known,
                    self.budget,
                    &mut |bits, target| {
                        if Some(target) != automaton.dead_prefix() {
                            let untested = 2u64.saturating_pow((self.question.unknown.len() - bits.len()) as u32);
                            visit(Way { sources, bits, target, count: count.saturating_mul(untested) });
                        }
                        Ok(())
                    },
                )?;
            }
        }
        Ok(())
    }

    /// The positions in each unknown variable, on the way of that rank to the last move's state.
    fn positions(&self, state: State, rank: u64) -> Result<Vec<Vec<usize>>> {
        let mut positions = vec![Vec::new(); self.question.unknown.len()];
        let mut open = vec![(self.moves.last_idx(), state, rank)];
        while let Some((id, state, rank)) = open.pop() {
            if id == NOTHING {
                continue;
            }
            let (Move { prefix, subtree, position }, mut left) = (self.moves[id], Some(rank));
            self.ways(id, &mut |Way { sources: [first, second], bits, target, count }| {
                let Some(mut rank) = left.filter(|_| target == state) else { return };
                left = rank.checked_sub(count);
                if left.is_some() {
                    return;
                }
                let mut digit = |base: u64| {
                    let digit = rank % base;
                    rank /= base;
                    digit
                };
                for (&variable, positions) in self.question.unknown.iter().zip(&mut positions) {
                    let tested = bits.iter().find(|&&(bit, _)| self.variable(bit) == Some(variable));
                    positions.extend(position.filter(|_| tested.map_or_else(|| digit(2) == 1, |&(_, value)| value)));
                }
                open.extend([(subtree, second.0, digit(second.1)), (prefix, first.0, digit(first.1))]);
            })?;
        }
        positions.iter_mut().for_each(|positions| positions.sort_unstable());
        Ok(positions)
    }
}
