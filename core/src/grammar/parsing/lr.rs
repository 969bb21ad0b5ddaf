//! The LR(0), SLR(1), LALR(1) and canonical LR(1) automata, from one construction.
//!
//! A state is its kernel items, each with a set of look-aheads. LR(1) tells states apart by those sets. LALR(1) merges
//! them, and visits a state again when its sets grow. LR(0) and SLR(1) leave them empty. The number of states can be
//! exponential in the grammar.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::lookahead::{Lookahead, members};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::Symbol;
use crate::symbols::{Nonterminal, OrderedMap, RuleId, State, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
}

impl Method {
    pub const ALL: [Method; 4] = [Method::Lr0, Method::Slr1, Method::Lalr1, Method::Lr1];

    pub const fn id(self) -> &'static str {
        ["lr0", "slr1", "lalr1", "lr1"][self as usize]
    }

    pub const fn title(self) -> &'static str {
        ["LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][self as usize]
    }

    pub fn items_have_lookaheads(self) -> bool {
        matches!(self, Method::Lalr1 | Method::Lr1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Item {
    pub rule: RuleId,
    pub dot: usize,
}

pub type Items = Vec<(Item, FixedBitSet)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(State),
    /// By S′ → S it is acceptance.
    Reduce(RuleId),
}

pub struct LrState {
    pub kernel: Items,
    /// Sorted.
    pub transitions: Vec<(Symbol, State)>,
    /// Each with the letters on which it is made.
    pub reductions: Vec<(RuleId, FixedBitSet)>,
    /// The last step of a shortest path to it.
    entry: Option<(State, Symbol)>,
}

/// State 0 is initial.
pub struct LrAutomaton {
    pub method: Method,
    pub states: IndexVec<State, LrState>,
}

impl Item {
    pub fn next(self, sets: &Lookahead) -> Option<Symbol> {
        sets.grammar.rules[self.rule].rhs.get(self.dot).copied()
    }
}

/// The kernel, then the items that it predicts.
pub fn closure(sets: &Lookahead, method: Method, kernel: &Items, budget: &Budget) -> Result<Items> {
    let size = if method.items_have_lookaheads() { sets.grammar.alphabet.size() } else { 0 };
    let mut predicted: OrderedMap<Nonterminal, FixedBitSet> = OrderedMap::default();
    let mut open = VecDeque::new();
    let mut passed = FixedBitSet::with_capacity(size);
    let mut predict =
        |item: Item, own: &FixedBitSet, predicted: &mut OrderedMap<_, FixedBitSet>, open: &mut VecDeque<_>| {
            let Some(Symbol::Nonterminal(inner)) = item.next(sets) else { return };
            passed.clear();
            if size > 0 {
                let (first, is_nullable) = sets.first_after(item.rule, item.dot);
                passed.union_with(first);
                if is_nullable {
                    passed.union_with(own);
                }
            }
            if predicted.get(&inner).is_none_or(|known| !passed.is_subset(known)) {
                predicted.entry(inner).or_insert_with(|| passed.clone()).union_with(&passed);
                open.push_back(inner);
            }
        };
    kernel.iter().for_each(|(item, own)| predict(*item, own, &mut predicted, &mut open));
    while let Some(nonterminal) = open.pop_front() {
        let own = predicted[&nonterminal].clone();
        for &rule in &sets.rules[nonterminal] {
            budget.spend(2 * sets.set_cost())?;
            predict(Item { rule, dot: 0 }, &own, &mut predicted, &mut open);
        }
    }
    let mut items = kernel.clone();
    for (nonterminal, own) in predicted {
        items.extend(sets.rules[nonterminal].iter().map(|&rule| (Item { rule, dot: 0 }, own.clone())));
    }
    budget.spend(6 * sets.set_cost() * items.len())?;
    Ok(items)
}

impl LrAutomaton {
    pub fn of(sets: &Lookahead, method: Method, budget: &Budget) -> Result<LrAutomaton> {
        budget.stage(format!("building the {} automaton", method.title()));
        let mut end = sets.no_terminals();
        end.insert(Terminal::DELIMITER.index());
        let end = if method.items_have_lookaheads() { end } else { FixedBitSet::new() };
        let new_state = |kernel, entry| LrState { kernel, transitions: Vec::new(), reductions: Vec::new(), entry };
        let mut states = IndexVec::from_vec(vec![new_state(vec![(Item { rule: sets.start, dot: 0 }, end)], None)]);
        let mut known: FxHashMap<Items, State> = FxHashMap::default();
        let (mut open, mut is_open) = (VecDeque::from([State::new(0)]), vec![true]);
        while let Some(from) = open.pop_front() {
            is_open[from.index()] = false;
            let mut successors: OrderedMap<Symbol, Items> = OrderedMap::default();
            let mut reductions = Vec::new();
            for (item, own) in closure(sets, method, &states[from].kernel, budget)? {
                match item.next(sets) {
                    Some(symbol) => {
                        successors.entry(symbol).or_default().push((Item { dot: item.dot + 1, ..item }, own))
                    }
                    None => reductions.push((item.rule, reduced_on(sets, method, item.rule, own))),
                }
            }
            if states[from].transitions.is_empty() {
                budget.allocate(12 * successors.len() + (48 + sets.grammar.alphabet.size() / 8) * reductions.len())?;
            }
            let mut transitions = Vec::with_capacity(successors.len());
            for (symbol, mut kernel) in successors {
                kernel.sort_unstable_by_key(|(item, _)| *item);
                let core = (method == Method::Lalr1)
                    .then(|| kernel.iter().map(|(item, _)| (*item, FixedBitSet::new())).collect());
                let to = match known.get(core.as_ref().unwrap_or(&kernel)) {
                    Some(&to) => to,
                    None => {
                        budget.allocate(200 + kernel.len() * (128 + sets.grammar.alphabet.size() / 4))?;
                        known.insert(core.unwrap_or_else(|| kernel.clone()), states.next_idx());
                        open.push_back(states.next_idx());
                        is_open.push(true);
                        states.push(new_state(kernel.clone(), Some((from, symbol))))
                    }
                };
                for ((_, own), (_, more)) in states[to].kernel.iter_mut().zip(&kernel) {
                    if !more.is_subset(own) {
                        own.union_with(more);
                        open.extend((!std::mem::replace(&mut is_open[to.index()], true)).then_some(to));
                    }
                }
                transitions.push((symbol, to));
            }
            transitions.sort_unstable();
            (states[from].transitions, states[from].reductions) = (transitions, reductions);
            budget.states(states.len())?;
        }
        Ok(LrAutomaton { method, states })
    }

    pub fn target(&self, from: State, symbol: Symbol) -> Option<State> {
        let transitions = &self.states[from].transitions;
        transitions.binary_search_by_key(&symbol, |&(on, _)| on).ok().map(|index| transitions[index].1)
    }

    pub fn cell(&self, state: State, next: Terminal) -> Vec<Action> {
        let reductions = self.states[state].reductions.iter().filter(|(_, on)| on.contains(next.index()));
        let shift = self.target(state, Symbol::Terminal(next)).map(Action::Shift);
        shift.into_iter().chain(reductions.map(|&(rule, _)| Action::Reduce(rule))).collect()
    }

    /// The letters for which a row has an action, and those for which it has several.
    pub fn row(&self, sets: &Lookahead, state: State) -> (FixedBitSet, FixedBitSet) {
        let (mut once, mut twice) = (sets.no_terminals(), sets.no_terminals());
        let LrState { transitions, reductions, .. } = &self.states[state];
        once.extend(transitions.iter().filter_map(|(symbol, _)| Some(symbol.terminal()?.index())));
        for (_, on) in reductions {
            twice.union_with(&(&once & on));
            once.union_with(on);
        }
        (once, twice)
    }

    pub fn conflicts(&self, sets: &Lookahead) -> impl Iterator<Item = (State, Terminal)> {
        let reducing = self.states.indices().filter(|&state| !self.states[state].reductions.is_empty());
        reducing.flat_map(|state| members(&self.row(sets, state).1).map(|next| (state, next)).collect::<Vec<_>>())
    }

    /// A shortest stack that leads to the state.
    pub fn prefix(&self, state: State) -> Vec<Symbol> {
        let steps = std::iter::successors(self.states[state].entry, |&(before, _)| self.states[before].entry);
        let mut prefix: Vec<Symbol> = steps.map(|(_, symbol)| symbol).collect();
        prefix.reverse();
        prefix
    }
}

fn reduced_on(sets: &Lookahead, method: Method, rule: RuleId, own: FixedBitSet) -> FixedBitSet {
    match method {
        // Without look-ahead the parser cannot see the end of the word either, so acceptance is no exception.
        Method::Lr0 => {
            let mut all = sets.no_terminals();
            all.insert_range(..);
            all
        }
        Method::Slr1 => sets.follow[sets.grammar.rules[rule].lhs].clone(),
        Method::Lalr1 | Method::Lr1 => own,
    }
}
