//! A VPA as an OPA over the partitioned matrix.
//!
//! An OPA cannot look at its stack when it shifts a return, so a state also carries the VPA's top symbol, and a pop
//! takes the one beneath from the stacked state. At most |Q|·|Γ| states, and deterministic if the VPA is.

use super::{StackSymbol, Vpa};
use crate::automata::opa::Moves;
use crate::precedence::Role;
use crate::symbols::{OrderedSet, State, Terminal};

pub struct VpaAsOpa<'a> {
    vpa: &'a Vpa,
    states: OrderedSet<(State, StackSymbol)>,
}

impl<'a> VpaAsOpa<'a> {
    pub fn new(vpa: &'a Vpa) -> VpaAsOpa<'a> {
        VpaAsOpa { vpa, states: OrderedSet::default() }
    }

    /// The VPA's state and top symbol.
    pub fn parts(&self, state: State) -> (State, StackSymbol) {
        self.states[state.index()]
    }

    /// The VPA's states that some move has led to so far.
    pub fn states_met(&self) -> impl Iterator<Item = State> {
        self.states.iter().map(|&(state, _)| state)
    }

    fn state(&mut self, parts: (State, StackSymbol)) -> State {
        State::new(self.states.insert_full(parts).0)
    }

    fn over(&mut self, states: &[State], top: StackSymbol) -> Vec<State> {
        states.iter().map(|&state| self.state((state, top))).collect()
    }
}

impl Moves for VpaAsOpa<'_> {
    fn initial(&mut self) -> Vec<State> {
        self.over(&self.vpa.initial, StackSymbol::BOTTOM)
    }

    fn is_final(&self, state: State) -> bool {
        let (state, top) = self.parts(state);
        top == StackSymbol::BOTTOM && self.vpa.is_final(state)
    }

    fn push(&mut self, state: State, letter: Terminal) -> Vec<State> {
        let (vpa, (from, top)) = (self.vpa, self.parts(state));
        match vpa.partition.role(letter) {
            Role::Call => vpa.calls.targets(from, letter).iter().map(|&parts| self.state(parts)).collect(),
            // Only # yields to a return, so this one is unmatched.
            Role::Return => self.shift(state, letter),
            Role::Internal => self.over(vpa.internals.targets(from, letter), top),
        }
    }

    fn shift(&mut self, state: State, letter: Terminal) -> Vec<State> {
        let (from, top) = self.parts(state);
        self.over(self.vpa.returns.targets(from, (letter, top)), top)
    }

    fn pop(&mut self, state: State, stacked: State) -> Vec<State> {
        self.over(&[self.parts(state).0], self.parts(stacked).1)
    }

    fn name(&self, state: State) -> String {
        let (state, top) = self.parts(state);
        format!("⟨{},{}⟩", self.vpa.states.name(state), self.vpa.symbols.name(top))
    }
}
