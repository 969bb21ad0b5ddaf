//! A small deterministic VPA for a chain automaton whose matrix is within a partitioned one.
//!
//! A handle closes right after its internal or return, so those pops cost no move. Only unmatched calls are still open
//! at the end of the word, and a state carries the [goals](Goals) that tell whether closing them would accept. Then
//! states and stack symbols are [merged](super::merge).

use rustc_hash::FxHashMap;

use super::merge::{Fact, merge};
use super::to_opa::Expected;
use super::{ChainAutomaton, ChainState};
use crate::automata::vpa::reachable::{VisibleMoves, reachable_part};
use crate::automata::vpa::{StackSymbol, Vpa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::{Partition, Role};
use crate::symbols::{OrderedSet, State, Terminal};

index_vec::define_index_type! { struct GoalsId = u32; }

/// Sets of the subtrees with which a word may end inside its open handles, and still be accepted.
struct Goals<'a> {
    budget: &'a Budget,
    automaton: &'a ChainAutomaton,
    /// Each is sorted.
    sets: OrderedSet<Vec<ChainState>>,
    inside: FxHashMap<(GoalsId, ChainState), GoalsId>,
}

impl<'a> Goals<'a> {
    /// With no handle open.
    const OUTERMOST: GoalsId = GoalsId::from_raw_unchecked(0);

    fn new(automaton: &'a ChainAutomaton, budget: &'a Budget) -> Goals<'a> {
        let sets = OrderedSet::from_iter([automaton.tables.accepting.clone()]);
        Goals { budget, automaton, sets, inside: FxHashMap::default() }
    }

    fn contain(&self, goals: GoalsId, subtree: ChainState) -> bool {
        self.sets[goals.index()].binary_search(&subtree).is_ok()
    }

    /// The goals after `prefix`, whose handle has the goals `outer`.
    fn inside(&mut self, outer: GoalsId, prefix: ChainState) -> Result<GoalsId> {
        if let Some(&known) = self.inside.get(&(outer, prefix)) {
            return Ok(known);
        }
        let edges = self.automaton.edges_from(prefix);
        self.budget.spend(edges.len() / 4)?;
        let closing = edges.iter().filter(|edge| edge.letter.is_none());
        let set = closing.filter(|edge| self.contain(outer, edge.target)).map(|edge| edge.inner).collect();
        let (index, is_new) = self.sets.insert_full(set);
        if is_new {
            self.budget.allocate(64 + 2 * size_of_val(&self.sets[index][..]))?;
        }
        Ok(*self.inside.entry((outer, prefix)).or_insert(GoalsId::new(index)))
    }
}

/// The prefix that the last pending call has begun, and the goals after it.
type Level = (ChainState, GoalsId);

struct Walker<'a> {
    automaton: &'a ChainAutomaton,
    expected: Expected,
    goals: Goals<'a>,
    /// With the subtree read since that call.
    states: OrderedSet<(Level, ChainState)>,
    /// Numbered from 0, so one less than the symbols.
    stacked: OrderedSet<Level>,
}

impl Walker<'_> {
    /// Extends `prefix` by a last letter, and leaves the finished handle pending at `level`.
    fn finish(&mut self, level: Level, prefix: ChainState, pending: ChainState, letter: Terminal) -> Option<State> {
        let whole = self.automaton.step(prefix, pending, letter)?;
        let subtree = self.expected.keep(level.0, self.automaton.close(whole, ChainState::NONE))?;
        Some(State::new(self.states.insert_full((level, subtree)).0))
    }
}

impl VisibleMoves for Walker<'_> {
    fn is_final(&self, state: State) -> bool {
        let ((_, goals), pending) = self.states[state.index()];
        self.goals.contain(goals, pending)
    }

    fn call(&mut self, state: State, letter: Terminal) -> Result<Option<(State, StackSymbol)>> {
        let (level, pending) = self.states[state.index()];
        let Some(prefix) = self.expected.keep(level.0, self.automaton.step(ChainState::START, pending, letter)) else {
            return Ok(None);
        };
        let inside = (prefix, self.goals.inside(level.1, prefix)?);
        let next = self.states.insert_full((inside, ChainState::NONE)).0;
        Ok(Some((State::new(next), StackSymbol::new(self.stacked.insert_full(level).0 + 1))))
    }

    fn return_over(&mut self, state: State, letter: Terminal, top: StackSymbol) -> Result<Option<State>> {
        let (level, pending) = self.states[state.index()];
        let outer = top.index().checked_sub(1).map_or(level, |index| self.stacked[index]);
        Ok(self.finish(outer, level.0, pending, letter))
    }

    fn internal(&mut self, state: State, letter: Terminal) -> Result<Option<State>> {
        let (level, pending) = self.states[state.index()];
        Ok(self.finish(level, ChainState::START, pending, letter))
    }

    fn state_name(&self, state: State) -> String {
        state.index().to_string()
    }

    fn symbol_name(&self, symbol: StackSymbol) -> String {
        symbol.index().to_string()
    }
}

impl ChainAutomaton {
    /// The matrix of `partition` includes the cells that the language uses.
    pub fn to_vpa(&self, partition: &Partition, budget: &Budget) -> Result<Vpa> {
        budget.stage("building the deterministic VPA");
        let automaton = &self.over(&partition.matrix());
        let mut walker = Walker {
            automaton,
            expected: Expected::of(automaton, budget)?,
            goals: Goals::new(automaton, budget),
            states: OrderedSet::from_iter([((ChainState::START, Goals::OUTERMOST), ChainState::NONE)]),
            stacked: OrderedSet::default(),
        };
        let (vpa, situations) = reachable_part(&mut walker, partition, budget)?;
        merged(&vpa, &situations, budget)
    }
}

fn merged(vpa: &Vpa, situations: &OrderedSet<(State, StackSymbol)>, budget: &Budget) -> Result<Vpa> {
    // The nodes are the states, then the symbols. Z₀ merges with nothing, so it also serves as the value "accepts".
    let (bottom, partition) = (vpa.states.len(), &vpa.partition);
    let nodes = bottom + vpa.symbols.len();
    let node = |symbol: StackSymbol| bottom + symbol.index();
    budget.allocate_each(situations.len(), partition.alphabet().size() * 2 * size_of::<Fact>())?;
    let mut facts = Vec::new();
    for state in vpa.states.indices() {
        let mut fact = |table, value| facts.push(Fact { table, arguments: [state.index(); 2], value });
        fact(0, vpa.is_final(state).then_some(bottom));
        for letter in partition.letters(Role::Internal) {
            fact(2 * letter.index(), vpa.internals.targets(state, letter).first().map(|next| next.index()));
        }
        for letter in partition.letters(Role::Call) {
            let target = vpa.calls.targets(state, letter).first();
            fact(2 * letter.index(), target.map(|(next, _)| next.index()));
            fact(2 * letter.index() + 1, target.map(|&(_, pushed)| node(pushed)));
        }
    }
    for letter in partition.letters(Role::Return) {
        facts.extend(situations.iter().map(|&(state, top)| {
            let value = vpa.returns.targets(state, (letter, top)).first().map(|next| next.index());
            Fact { table: 2 * letter.index(), arguments: [state.index(), node(top)], value }
        }));
    }
    let class = merge(nodes, &[0..bottom, bottom + 1..nodes], &facts, budget)?;

    let mut small = Vpa { initial: vec![State::new(0)], ..Vpa::new(partition.clone()) };
    let [states, symbols] =
        [&class[..bottom], &class[bottom..]].map(|part| OrderedSet::from_iter(part.iter().copied()));
    let new = |state: State| State::new(states.get_index_of(&class[state.index()]).unwrap_or_default());
    let new_symbol = |symbol| StackSymbol::new(symbols.get_index_of(&class[node(symbol)]).unwrap_or_default());
    for (number, &first) in states.iter().enumerate() {
        let state = small.states.intern(&format!("q{number}"));
        small.finals.extend(vpa.is_final(State::new(first)).then_some(state));
    }
    for number in 1..symbols.len() {
        small.symbols.intern(&format!("A{number}"));
    }
    for (from, letter, (to, pushed)) in vpa.calls.iter() {
        small.calls.add(new(from), letter, (new(to), new_symbol(pushed)));
    }
    for (from, (letter, top), to) in vpa.returns.iter() {
        small.returns.add(new(from), (letter, new_symbol(top)), new(to));
    }
    vpa.internals.iter().for_each(|(from, letter, to)| small.internals.add(new(from), letter, new(to)));
    small.calls.sort();
    small.returns.sort();
    small.internals.sort();
    Ok(small)
}
