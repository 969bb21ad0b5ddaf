//! Visibly pushdown automata.

pub mod balanced;
pub mod determinize;
pub mod reachable;
#[cfg(test)]
pub mod tests;
pub mod to_opa;

use index_vec::define_index_type;

use super::opa::Transitions;
use crate::precedence::Partition;
use crate::symbols::{Names, State, Terminal};

define_index_type! { pub struct StackSymbol = u32; }

impl StackSymbol {
    /// Z₀, which is never pushed and never removed.
    pub const BOTTOM: StackSymbol = StackSymbol::from_raw_unchecked(0);
}

/// (Q, I, Γ, Z₀, δ, F). It accepts by final state, whatever is left on the stack.
#[derive(Clone, Debug)]
pub struct Vpa {
    pub partition: Partition,
    pub states: Names<State>,
    pub symbols: Names<StackSymbol>,
    pub initial: Vec<State>,
    /// Sorted.
    pub finals: Vec<State>,
    pub calls: Transitions<Terminal, (State, StackSymbol)>,
    pub returns: Transitions<(Terminal, StackSymbol)>,
    pub internals: Transitions<Terminal>,
}

impl Vpa {
    pub fn new(partition: Partition) -> Vpa {
        let mut symbols = Names::default();
        symbols.intern("Z0");
        Vpa {
            partition,
            states: Names::default(),
            symbols,
            initial: Vec::new(),
            finals: Vec::new(),
            calls: Transitions::default(),
            returns: Transitions::default(),
            internals: Transitions::default(),
        }
    }

    pub fn is_final(&self, state: State) -> bool {
        self.finals.binary_search(&state).is_ok()
    }

    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1
            && self.calls.is_function()
            && self.returns.is_function()
            && self.internals.is_function()
    }

    pub fn transition_count(&self) -> usize {
        self.calls.iter().count() + self.returns.iter().count() + self.internals.iter().count()
    }
}
