//! The parser's tables: a deterministic bottom-up automaton that keeps the grammar's own nonterminals.
//!
//! A subtree's [`Label`] is the set of nonterminals that derive it, and a [`State`] is the set of prefixes of right
//! sides that a handle so far can be. This is a subset construction, so it may be exponential; it is not minimized,
//! since the sets are what leads back to the user's rules.

use std::hash::{Hash, Hasher};

use crate::budget::Budget;
use crate::diagnostics::{Error, Result, count};
use crate::grammar::operator::handles::{Handles, Prefix};
use crate::grammar::{Grammar, Symbol};
use crate::precedence::{Matrix, Relation};
use crate::symbols::{Nonterminal, OrderedMap, OrderedSet, RuleId, Terminal};

const MAX_STATES: usize = u16::MAX as usize;

/// A [`Terminal`] in 16 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Letter(pub u16);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Label(pub u16);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct State(u16);

impl Letter {
    pub const DELIMITER: Letter = Letter(0);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn terminal(self) -> Terminal {
        Terminal::new(self.index())
    }
}

impl From<Terminal> for Letter {
    fn from(terminal: Terminal) -> Letter {
        Letter(terminal.index() as u16)
    }
}

impl Label {
    /// No subtree; or, from [`Tables::close`], no rule.
    pub const NONE: Label = Label(0);
}

impl State {
    pub const DEAD: State = State(0);
    pub const START: State = State(1);
}

pub struct Tables {
    letters: usize,
    labels: usize,
    relations: Vec<Option<Relation>>,
    /// State × label: the state after a subtree.
    after_subtree: Vec<State>,
    /// State × letter.
    after_letter: Vec<State>,
    closed: Vec<Label>,
    /// Letter × letter: see [`Tables::may_continue_list`].
    continuations: Vec<bool>,
    prefixes: OrderedSet<Vec<Prefix>>,
    nonterminals: OrderedSet<Vec<Nonterminal>>,
    pub handles: Handles,
}

/// What decides the moves, and what their labels mean.
impl Hash for Tables {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.relations, &self.after_subtree, &self.after_letter, &self.closed).hash(hasher);
        self.nonterminals.as_slice().hash(hasher);
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    handles: &'a Handles,
    budget: &'a Budget,
    prefixes: OrderedSet<Vec<Prefix>>,
    nonterminals: OrderedSet<Vec<Nonterminal>>,
}

fn intern<T: Ord + Hash>(sets: &mut OrderedSet<Vec<T>>, mut set: Vec<T>, budget: &Budget) -> Result<u16> {
    set.sort_unstable();
    set.dedup();
    let bytes = 100 + size_of_val(&set[..]);
    let (index, is_new) = sets.insert_full(set);
    budget.allocate(if is_new { bytes } else { 0 } + 8)?;
    if index >= MAX_STATES {
        return Err(Error::TooLarge(format!(
            "The parser needs more than the limit of {}.",
            count(MAX_STATES, "state")
        )));
    }
    Ok(index as u16)
}

impl Builder<'_> {
    fn extend(&mut self, state: usize, symbols: &[Symbol]) -> Result<State> {
        let prefixes = &self.prefixes[state];
        self.budget.spend(1 + prefixes.len() * symbols.len())?;
        let next = prefixes.iter().flat_map(|&prefix| symbols.iter().map(move |&symbol| (prefix, symbol)));
        let next = next.filter_map(|(prefix, symbol)| self.handles.extend(prefix, symbol)).collect();
        intern(&mut self.prefixes, next, self.budget).map(State)
    }

    fn after_subtree(&mut self, state: usize, label: usize) -> Result<State> {
        if label == 0 {
            return Ok(State(state as u16));
        }
        let symbols: Vec<Symbol> = self.nonterminals[label].iter().copied().map(Symbol::Nonterminal).collect();
        self.extend(state, &symbols)
    }

    fn close(&mut self, state: usize) -> Result<Label> {
        let derived: Vec<Nonterminal> =
            derivations(self.grammar, self.handles, &self.prefixes[state]).into_keys().collect();
        self.budget.spend(derived.len())?;
        intern(&mut self.nonterminals, derived, self.budget).map(Label)
    }
}

/// The nonterminals that derive a handle, each with its first rule: the earliest that fits, or else a renaming.
fn derivations(grammar: &Grammar, handles: &Handles, prefixes: &[Prefix]) -> OrderedMap<Nonterminal, RuleId> {
    let mut rules: Vec<RuleId> = prefixes.iter().flat_map(|&prefix| handles.rules(prefix)).copied().collect();
    rules.retain(|&rule| grammar.rules[rule].rhs.iter().any(|symbol| symbol.terminal().is_some()));
    rules.sort_unstable();
    let direct = |lhs| rules.iter().copied().find(|&rule| grammar.rules[rule].lhs == lhs);
    let renamings = handles.renamings(grammar, rules.iter().map(|&rule| grammar.rules[rule].lhs));
    renamings.into_iter().filter_map(|(lhs, renaming)| Some((lhs, renaming.or_else(|| direct(lhs))?))).collect()
}

impl Tables {
    pub fn new(grammar: &Grammar, matrix: &Matrix, budget: &Budget) -> Result<Tables> {
        let handles = Handles::of(grammar, budget)?;
        budget.stage("building the parser's tables");
        let (prefixes, nonterminals) =
            ([vec![], vec![Prefix::EMPTY]].into_iter().collect(), [vec![]].into_iter().collect());
        let mut builder = Builder { grammar, handles: &handles, budget, prefixes, nonterminals };
        let terminals = || (0..grammar.alphabet.size()).map(Terminal::new);
        let (mut rows, mut after_letter, mut closed): (Vec<Vec<State>>, _, _) = (Vec::new(), Vec::new(), Vec::new());
        while rows.len() < builder.prefixes.len() {
            while closed.len() < builder.prefixes.len() {
                for terminal in terminals() {
                    after_letter.push(builder.extend(closed.len(), &[Symbol::Terminal(terminal)])?);
                }
                closed.push(builder.close(closed.len())?);
            }
            rows.resize(closed.len(), Vec::new());
            for (state, row) in rows.iter_mut().enumerate() {
                for label in row.len()..builder.nonterminals.len() {
                    row.push(builder.after_subtree(state, label)?);
                }
            }
        }
        let Builder { prefixes, nonterminals, .. } = builder;
        let mut tables = Tables {
            letters: grammar.alphabet.size(),
            labels: nonterminals.len(),
            relations: terminals().flat_map(|a| terminals().map(move |b| matrix.relation(a, b))).collect(),
            after_subtree: rows.concat(),
            after_letter,
            closed,
            continuations: Vec::new(),
            prefixes,
            nonterminals,
            handles,
        };
        tables.continuations = tables.find_continuations(budget)?;
        Ok(tables)
    }

    fn find_continuations(&self, budget: &Budget) -> Result<Vec<bool>> {
        let ends = self.after_letter.iter().enumerate().filter(|&(_, &state)| state != State::DEAD);
        let ends: OrderedSet<(usize, u16)> = ends.map(|(place, state)| (place % self.letters, state.0)).collect();
        let mut results = OrderedSet::default();
        for (last, state) in ends {
            budget.spend(self.labels)?;
            results.extend((0..self.labels).map(|gap| (last, self.close(State(state), Label(gap as u16)))));
        }
        let mut continuations: Vec<bool> = self.relations.iter().map(|&cell| cell == Some(Relation::Equal)).collect();
        for (last, label) in results.into_iter().filter(|&(_, label)| label != Label::NONE) {
            budget.spend(self.letters)?;
            for next in 0..self.letters {
                continuations[last * self.letters + next] |=
                    self.step(State::START, label, Letter(next as u16)) != State::DEAD;
            }
        }
        Ok(continuations)
    }

    /// The numbers of letters and of labels.
    pub fn dimensions(&self) -> (usize, usize) {
        (self.letters, self.labels)
    }

    #[inline(always)]
    pub fn relation(&self, a: Letter, b: Letter) -> Option<Relation> {
        self.relations[a.index() * self.letters + b.index()]
    }

    #[inline(always)]
    pub fn after_subtree(&self, state: State, gap: Label) -> State {
        self.after_subtree[usize::from(state.0) * self.labels + usize::from(gap.0)]
    }

    /// Extends a handle by an optional subtree and a letter.
    #[inline(always)]
    pub fn step(&self, state: State, gap: Label, letter: Letter) -> State {
        self.after_letter[usize::from(self.after_subtree(state, gap).0) * self.letters + letter.index()]
    }

    /// Ends a handle after an optional subtree.
    #[inline(always)]
    pub fn close(&self, state: State, gap: Label) -> Label {
        self.closed[usize::from(self.after_subtree(state, gap).0)]
    }

    /// Whether `b` can be the next separator after `a` in one list: in the same handle, or in a left-recursive parent.
    #[inline(always)]
    pub fn may_continue_list(&self, a: Letter, b: Letter) -> bool {
        self.continuations[a.index() * self.letters + b.index()]
    }

    /// Whether a handle in this state can end with a subtree, as the items of a right-recursive list do.
    pub fn may_end_with_subtree(&self, state: State) -> bool {
        (1..self.labels).any(|gap| self.close(state, Label(gap as u16)) != Label::NONE)
    }

    pub fn prefixes(&self, state: State) -> &[Prefix] {
        &self.prefixes[usize::from(state.0)]
    }

    pub fn nonterminals(&self, label: Label) -> &[Nonterminal] {
        &self.nonterminals[usize::from(label.0)]
    }

    /// For a state after a whole handle, the first rule by which each nonterminal derives it.
    pub fn derivations(&self, grammar: &Grammar, state: State) -> OrderedMap<Nonterminal, RuleId> {
        derivations(grammar, &self.handles, self.prefixes(state))
    }
}
