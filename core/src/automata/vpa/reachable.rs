//! Builds a deterministic VPA from its moves, as far as runs can take it.
//!
//! The search keeps the states that occur under each top symbol, and the symbols that can lie beneath it, so a return
//! is tried only with symbols that it can meet. Polynomial in the size of the result.

use index_vec::IndexVec;

use super::{StackSymbol, Vpa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::{Partition, Role};
use crate::symbols::{OrderedSet, State, Terminal};

/// What a table entry or a transition costs in memory, roughly.
const ENTRY_BYTES: usize = 96;

/// A deterministic VPA that numbers its states and symbols as they are first needed. It starts in state 0.
pub trait VisibleMoves {
    fn is_final(&self, state: State) -> bool;
    fn call(&mut self, state: State, letter: Terminal) -> Result<Option<(State, StackSymbol)>>;
    fn return_over(&mut self, state: State, letter: Terminal, top: StackSymbol) -> Result<Option<State>>;
    fn internal(&mut self, state: State, letter: Terminal) -> Result<Option<State>>;
    fn state_name(&self, state: State) -> String;
    fn symbol_name(&self, symbol: StackSymbol) -> String;
}

#[derive(Default)]
struct Frame {
    beneath: OrderedSet<StackSymbol>,
    /// The states after its return.
    exits: OrderedSet<State>,
}

/// The automaton, and every pair of a state and a top symbol that may occur in it.
pub fn reachable_part(
    moves: &mut dyn VisibleMoves,
    partition: &Partition,
    budget: &Budget,
) -> Result<(Vpa, OrderedSet<(State, StackSymbol)>)> {
    let mut vpa = Vpa { initial: vec![State::new(0)], ..Vpa::new(partition.clone()) };
    let mut frames: IndexVec<StackSymbol, Frame> = IndexVec::from_vec(vec![Frame::default()]);
    let mut situations = OrderedSet::from_iter([(State::new(0), StackSymbol::BOTTOM)]);
    let mut done = 0;
    while let Some(&(state, top)) = situations.get_index(done) {
        done += 1;
        while vpa.states.len() <= state.index() {
            let new = State::new(vpa.states.len());
            let name = moves.state_name(new);
            budget.allocate(ENTRY_BYTES + name.len())?;
            vpa.states.fresh(&name);
            vpa.finals.extend(moves.is_final(new).then_some(new));
        }
        budget.states(vpa.states.len())?;
        for letter in partition.alphabet().letters() {
            let mut reached = Vec::new();
            match partition.role(letter) {
                Role::Call => {
                    let Some((next, pushed)) = moves.call(state, letter)? else { continue };
                    if pushed == frames.next_idx() {
                        let name = moves.symbol_name(pushed);
                        budget.allocate(2 * ENTRY_BYTES + name.len())?;
                        vpa.symbols.fresh(&name);
                        frames.push(Frame::default());
                    }
                    vpa.calls.add(state, letter, (next, pushed));
                    reached.push((next, pushed));
                    if frames[pushed].beneath.insert(top) {
                        reached.extend(frames[pushed].exits.iter().map(|&exit| (exit, top)));
                    }
                }
                Role::Return => {
                    let Some(next) = moves.return_over(state, letter, top)? else { continue };
                    vpa.returns.add(state, (letter, top), next);
                    if top == StackSymbol::BOTTOM {
                        reached.push((next, top));
                    } else if frames[top].exits.insert(next) {
                        reached.extend(frames[top].beneath.iter().map(|&beneath| (next, beneath)));
                    }
                }
                Role::Internal => {
                    let Some(next) = moves.internal(state, letter)? else { continue };
                    vpa.internals.add(state, letter, next);
                    reached.push((next, top));
                }
            }
            let known = situations.len();
            budget.spend(4 + reached.len())?;
            situations.extend(reached);
            budget.allocate(ENTRY_BYTES + (situations.len() - known) * ENTRY_BYTES / 4)?;
        }
        budget.spend(partition.alphabet().size())?;
    }
    Ok((vpa, situations))
}
