//! The normalized form in which stack heights are compared, after Nowotka and Srba.
//!
//! Every move pushes one symbol, pops one or leaves the stack alone; a state has either reading moves or ε-moves; and
//! every word is read to its end by some run.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{MOVE_BYTES, Move, Pda, StackSymbol};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedMap, OrderedSet, State, Terminal};

impl Move {
    /// Whether it pushes one symbol on the top, pops the top, or keeps it.
    pub fn is_elementary(&self) -> bool {
        matches!((&self.popped[..], &self.pushed[..]), ([top], [kept] | [_, kept]) if top == kept)
            || (self.popped.len() == 1 && self.pushed.is_empty())
    }
}

impl Pda {
    /// Outputs are dropped.
    pub fn normalized(&self, budget: &Budget) -> Result<Pda> {
        budget.stage("normalizing the automaton");
        let mut pda = self.classic(budget)?;
        pda.cut_into_elementary_moves(budget)?;
        pda.separate_reading_states();
        pda.complete(budget)?;
        pda.remove_repeated_moves();
        Ok(pda)
    }

    fn cut_into_elementary_moves(&mut self, budget: &Budget) -> Result<()> {
        for made in std::mem::take(&mut self.moves) {
            budget.allocate_each(made.pushed.len() + 1, MOVE_BYTES)?;
            let (mut from, mut letter, mut tops) = (made.from, made.letter, made.popped.clone());
            if made.is_elementary() {
                self.add(from, letter, tops[0], made.to, &made.pushed);
                continue;
            }
            let mut pushed = &made.pushed[..];
            if let Some(above) = pushed.strip_suffix(&tops[..]) {
                pushed = above;
            } else {
                budget.allocate_each(self.stack_symbols.len(), MOVE_BYTES)?;
                from = self.new_state();
                self.add(made.from, letter.take(), tops[0], from, &[]);
                tops = self.stack_symbols.indices().collect();
            }
            for (place, &symbol) in pushed.iter().enumerate().rev() {
                let to = if place == 0 { made.to } else { self.new_state() };
                tops.iter().for_each(|&top| _ = self.add(from, letter, top, to, &[symbol, top]));
                (from, letter, tops) = (to, None, vec![symbol]);
            }
        }
        Ok(())
    }

    fn silent_states(&self) -> FxHashSet<State> {
        self.moves.iter().filter(|made| made.letter.is_none()).map(|made| made.from).collect()
    }

    /// A state with both kinds of move hands its reading moves to a twin.
    fn separate_reading_states(&mut self) {
        let (silent, mut twins) = (self.silent_states(), OrderedMap::default());
        for id in self.moves.indices() {
            let (from, top) = (self.moves[id].from, self.moves[id].popped[0]);
            if self.moves[id].letter.is_some() && silent.contains(&from) {
                let twin = *twins.entry(from).or_insert_with(|| {
                    let name = self.states.name(from).to_owned();
                    self.states.fresh(&name)
                });
                self.moves[id].from = twin;
                self.add(from, None, top, twin, &[top]);
            }
        }
    }

    /// Adds moves to a sink wherever a run would get stuck, or could only go on with ε-moves for ever.
    fn complete(&mut self, budget: &Budget) -> Result<()> {
        let silent = self.silent_states();
        let symbols: OrderedSet<StackSymbol> = std::iter::once(self.bottom)
            .chain(self.moves.iter().flat_map(|made| made.pushed.iter().copied()))
            .collect();
        let defined: FxHashSet<(State, StackSymbol, Option<Terminal>)> =
            self.moves.iter().map(|made| (made.from, made.popped[0], made.letter)).collect();
        let (sink, known) = (self.states.fresh("sink"), self.moves.len());
        let reading: Vec<Option<Terminal>> = self.alphabet.letters().map(Some).collect();
        for state in self.states.indices() {
            let letters = if silent.contains(&state) { &[None] } else { &reading[..] };
            budget.allocate_each(symbols.len().saturating_mul(letters.len()), MOVE_BYTES)?;
            for (&top, &letter) in symbols.iter().flat_map(|top| letters.iter().map(move |letter| (top, letter))) {
                if !defined.contains(&(state, top, letter)) {
                    self.add(state, letter, top, sink, &[top]);
                }
            }
        }
        for (state, top) in self.endless(&silent, budget)? {
            self.add(state, None, top, sink, &[top]);
        }
        if self.moves.raw[known..].iter().all(|made| made.from == sink) && !self.initial.is_empty() {
            self.moves.truncate(known);
        } else if self.initial.is_empty() {
            self.initial.insert(sink);
        }
        Ok(())
    }

    /// The pairs of a state and a top from which ε-moves neither reach a reading state nor pop that top.
    fn endless(&self, silent: &FxHashSet<State>, budget: &Budget) -> Result<OrderedSet<(State, StackSymbol)>> {
        // The states in which the top can be popped, and None if a reading state can be reached before.
        type Exits = BTreeSet<Option<State>>;
        let mut exits: FxHashMap<(State, StackSymbol), Exits> = FxHashMap::default();
        let moves = || self.moves.iter().filter(|made| made.letter.is_none());
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for made in moves().rev() {
                let mut reached = Exits::from([Some(made.to)]);
                for &symbol in &made.pushed {
                    let mut onward = Exits::new();
                    for exit in reached {
                        budget.spend(4)?;
                        let Some(state) = exit.filter(|state| silent.contains(state)) else {
                            onward.insert(None);
                            continue;
                        };
                        if let Some(known) = exits.get(&(state, symbol)) {
                            budget.spend(known.len())?;
                            onward.extend(known);
                        }
                    }
                    reached = onward;
                }
                budget.spend(4 + reached.len())?;
                let known = exits.entry((made.from, made.popped[0])).or_default();
                let before = known.len();
                known.extend(reached);
                is_growing |= known.len() > before;
                budget.allocate_each(known.len() - before, 24)?;
            }
        }
        Ok(moves().map(|made| (made.from, made.popped[0])).filter(|key| exits[key].is_empty()).collect())
    }
}
