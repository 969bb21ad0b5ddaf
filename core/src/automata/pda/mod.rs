//! Pushdown automata and transducers.

pub mod grammars;
pub mod heights;
pub mod normal;
pub mod run;
#[cfg(test)]
pub mod tests;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Alphabet, Names, OrderedSet, State, Terminal};

define_index_type! { pub struct StackSymbol = u32; }
define_index_type! { pub struct MoveId = u32; }

/// What a short move that is made costs in memory, with its entries in the tables that are built over the moves.
const MOVE_BYTES: usize = 256;

/// Strings of stack symbols have their top on the left.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: State,
    /// None for an ε-move.
    pub letter: Option<Terminal>,
    /// One symbol in the paper's definition; none or several here too, as in JFLAP.
    pub popped: Vec<StackSymbol>,
    pub to: State,
    pub pushed: Vec<StackSymbol>,
    pub output: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Acceptance {
    FinalState,
    EmptyStack,
}

/// (Σ, Q, Γ, δ, I, Z₀, F).
#[derive(Clone, Debug)]
pub struct Pda {
    pub alphabet: Alphabet,
    pub states: Names<State>,
    pub stack_symbols: Names<StackSymbol>,
    pub moves: IndexVec<MoveId, Move>,
    pub initial: OrderedSet<State>,
    pub bottom: StackSymbol,
    pub finals: OrderedSet<State>,
    pub acceptance: Acceptance,
}

pub enum Nondeterminism {
    InitialStates,
    /// Both apply to some configuration.
    Moves(MoveId, MoveId),
}

impl Pda {
    pub fn new(alphabet: Alphabet, bottom: &str, acceptance: Acceptance) -> Pda {
        let mut stack_symbols = Names::default();
        Pda {
            alphabet,
            states: Names::default(),
            bottom: stack_symbols.intern(bottom),
            stack_symbols,
            moves: IndexVec::new(),
            initial: OrderedSet::default(),
            finals: OrderedSet::default(),
            acceptance,
        }
    }

    pub fn add(
        &mut self,
        from: State,
        letter: Option<Terminal>,
        top: StackSymbol,
        to: State,
        pushed: &[StackSymbol],
    ) -> &mut Move {
        let id =
            self.moves.push(Move { from, letter, popped: vec![top], to, pushed: pushed.to_vec(), output: Vec::new() });
        &mut self.moves[id]
    }

    /// A move that is written twice is one move.
    pub fn remove_repeated_moves(&mut self) {
        self.moves = std::mem::take(&mut self.moves).into_iter().collect::<OrderedSet<Move>>().into_iter().collect();
    }

    pub fn is_transducer(&self) -> bool {
        self.moves.iter().any(|made| !made.output.is_empty())
    }

    /// Two moves compete if one reads nothing or both read the same, and what one pops starts what the other pops.
    pub fn nondeterminism(&self) -> Option<Nondeterminism> {
        if self.initial.len() > 1 {
            return Some(Nondeterminism::InitialStates);
        }
        let mut by_top: FxHashMap<(State, &[StackSymbol]), MoveId> = FxHashMap::default();
        let mut by_letter = FxHashMap::default();
        for (id, made) in self.moves.iter_enumerated() {
            by_top.entry((made.from, &made.popped)).or_insert(id);
            by_letter.entry((made.from, &made.popped[..], made.letter)).or_insert(id);
        }
        self.moves.iter_enumerated().find_map(|(id, made)| {
            let rival = (0..=made.popped.len()).find_map(|length| {
                let top = &made.popped[..length];
                let any = by_top.get(&(made.from, top)).filter(|_| made.letter.is_none());
                let [same, silent] = [made.letter, None].map(|letter| by_letter.get(&(made.from, top, letter)));
                [any, same, silent].into_iter().flatten().copied().find(|&rival| rival != id)
            })?;
            Some(Nondeterminism::Moves(id.min(rival), id.max(rival)))
        })
    }

    /// Puts a new bottom under the old one. No move pops it, and acceptance is left to the caller.
    fn add_guard(&mut self) {
        let (start, guard) = (self.states.fresh("start"), self.stack_symbols.fresh("⊥"));
        for state in std::mem::replace(&mut self.initial, OrderedSet::from_iter([start])) {
            self.add(start, None, guard, state, &[self.bottom, guard]);
        }
        self.bottom = guard;
    }

    /// The same language by final state, with a bottom that stays, and exactly one symbol popped by every move.
    fn classic(&self, budget: &Budget) -> Result<Pda> {
        let mut pda = self.clone();
        let keeps_bottom =
            |made: &Move| !made.popped.contains(&self.bottom) || made.pushed.last() == Some(&self.bottom);
        if self.acceptance == Acceptance::EmptyStack
            || !self.moves.iter().all(|made| made.popped.len() <= 1 && keeps_bottom(made))
        {
            pda.add_guard();
        }
        for made in std::mem::take(&mut pda.moves) {
            let Some((&last, above)) = made.popped.split_last() else {
                budget.allocate_each(pda.stack_symbols.len(), MOVE_BYTES + 4 * made.pushed.len())?;
                for top in pda.stack_symbols.indices() {
                    pda.add(made.from, made.letter, top, made.to, &[&made.pushed[..], &[top]].concat());
                }
                continue;
            };
            budget.allocate_each(made.popped.len(), MOVE_BYTES)?;
            let (mut from, mut letter) = (made.from, made.letter);
            for &top in above {
                let between = pda.new_state();
                pda.add(std::mem::replace(&mut from, between), letter.take(), top, between, &[]);
            }
            pda.add(from, letter, last, made.to, &made.pushed);
        }
        if self.acceptance == Acceptance::EmptyStack {
            let end = pda.states.fresh("end");
            self.states.indices().for_each(|state| _ = pda.add(state, None, pda.bottom, end, &[pda.bottom]));
            (pda.finals, pda.acceptance) = (OrderedSet::from_iter([end]), Acceptance::FinalState);
        }
        Ok(pda)
    }

    fn new_state(&mut self) -> State {
        self.states.fresh(&format!("p{}", self.states.len()))
    }
}
