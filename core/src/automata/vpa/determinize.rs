//! The deterministic VPA, with up to 2^(s²) states.
//!
//! A state is a set of pairs (state, state right after the last pending call), with ⊥ where no call is pending. A call
//! stacks the set and its letter, so that the return can tell which runs inside continue which runs outside.

use super::reachable::{VisibleMoves, reachable_part};
use super::{StackSymbol, Vpa};
use crate::automata::pairs::{Pair, PairSets};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedSet, State, Terminal};

struct Determinized<'a> {
    vpa: &'a Vpa,
    budget: &'a Budget,
    sets: PairSets,
    /// Numbered from 0, so one less than the symbols.
    stacked: OrderedSet<(State, Terminal)>,
}

/// The automaton, and the set that each of its states stands for.
pub fn determinize(vpa: &Vpa, budget: &Budget) -> Result<(Vpa, PairSets)> {
    budget.stage("determinizing the VPA");
    let sets = PairSets::starting_in(&vpa.initial);
    let mut moves = Determinized { vpa, budget, sets, stacked: OrderedSet::default() };
    let (deterministic, _) = reachable_part(&mut moves, &vpa.partition, budget)?;
    Ok((deterministic, moves.sets))
}

impl Determinized<'_> {
    fn keeping_entries<'t>(&mut self, set: State, targets: impl Fn(State) -> &'t [State]) -> Result<Option<State>> {
        self.budget.spend(self.sets[set].len())?;
        let mut pairs: Vec<Pair> = Vec::new();
        for &(state, entry) in &self.sets[set] {
            pairs.extend(targets(state).iter().map(|&next| (next, entry)));
            self.budget.fits(2 * size_of_val(&pairs[..]))?;
        }
        self.sets.intern(pairs, self.budget)
    }
}

impl VisibleMoves for Determinized<'_> {
    fn is_final(&self, set: State) -> bool {
        self.sets[set].iter().any(|&(state, _)| self.vpa.is_final(state))
    }

    fn call(&mut self, set: State, letter: Terminal) -> Result<Option<(State, StackSymbol)>> {
        self.budget.spend(self.sets[set].len())?;
        let mut pairs: Vec<Pair> = Vec::new();
        for &(state, _) in &self.sets[set] {
            pairs.extend(self.vpa.calls.targets(state, letter).iter().map(|&(entry, _)| (entry, Some(entry))));
            self.budget.fits(2 * size_of_val(&pairs[..]))?;
        }
        let next = self.sets.intern(pairs, self.budget)?;
        Ok(next.map(|next| (next, StackSymbol::new(self.stacked.insert_full((set, letter)).0 + 1))))
    }

    fn return_over(&mut self, set: State, letter: Terminal, top: StackSymbol) -> Result<Option<State>> {
        let vpa = self.vpa;
        let Some(index) = top.index().checked_sub(1) else {
            return self.keeping_entries(set, |state| vpa.returns.targets(state, (letter, top)));
        };
        let (outside, call) = self.stacked[index];
        let mut pairs = Vec::new();
        for &(caller, outer_entry) in &self.sets[outside] {
            for &(entry, pushed) in vpa.calls.targets(caller, call) {
                self.budget.spend(self.sets[set].len())?;
                for &(state, _) in self.sets[set].iter().filter(|pair| pair.1 == Some(entry)) {
                    let targets = vpa.returns.targets(state, (letter, pushed));
                    self.budget.spend(targets.len())?;
                    pairs.extend(targets.iter().map(|&next| (next, outer_entry)));
                    self.budget.fits(2 * size_of_val(&pairs[..]))?;
                }
            }
            pairs.sort_unstable();
            pairs.dedup();
            self.budget.spend(1 + pairs.len())?;
        }
        self.sets.intern(pairs, self.budget)
    }

    fn internal(&mut self, set: State, letter: Terminal) -> Result<Option<State>> {
        let vpa = self.vpa;
        self.keeping_entries(set, |state| vpa.internals.targets(state, letter))
    }

    fn state_name(&self, set: State) -> String {
        self.sets.name(set, &self.vpa.states)
    }

    fn symbol_name(&self, symbol: StackSymbol) -> String {
        let (set, letter) = self.stacked[symbol.index() - 1];
        format!("[{},{}]", self.vpa.partition.alphabet().name(letter), self.state_name(set))
    }
}
