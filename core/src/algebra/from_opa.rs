//! What an OPA does on each chain, as nondeterministic tables.
//!
//! A subtree state is the paper's ⟨a,q,p,b⟩: between the letters a and b, the chain takes the automaton from q to p.
//! Only those are made whose a and q some run reaches. At most |Σ|²·s³ states and |Σ|³·s⁴ edges, and far fewer in
//! practice, also because letters that the matrix treats alike share their contexts.

use index_vec::IndexVec;

use super::{ChainState, Edge, Tables};
use crate::automata::opa::Moves;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::{Matrix, Relation, Relations};
use crate::symbols::{OrderedMap, OrderedSet, State, Terminal};

/// For each terminal, the one that stands for it in each of three roles.
pub struct Contexts {
    left: IndexVec<Terminal, Terminal>,
    top: IndexVec<Terminal, Terminal>,
    right: IndexVec<Terminal, Terminal>,
}

impl Contexts {
    /// Every letter stands for itself.
    pub fn distinct(matrix: &Matrix) -> Contexts {
        let own = || (0..matrix.alphabet().size()).map(Terminal::new).collect();
        Contexts { left: own(), top: own(), right: own() }
    }

    pub fn alike(matrix: &Matrix) -> Contexts {
        let terminals = || (0..matrix.alphabet().size()).map(Terminal::new);
        let classes = |seen: &dyn Fn(Terminal, Terminal) -> Relations| {
            let mut first: OrderedMap<Vec<Relations>, Terminal> = OrderedMap::default();
            terminals().map(|a| *first.entry(terminals().map(|b| seen(a, b)).collect()).or_insert(a)).collect()
        };
        let only = |relation: Relation, cell: Relations| if cell.contains(relation) { cell } else { Relations::NONE };
        Contexts {
            left: classes(&|a, b| only(Relation::Yields, matrix.cell(a, b))),
            top: classes(&|a, b| matrix.cell(a, b)),
            right: classes(&|b, a| only(Relation::Takes, matrix.cell(a, b))),
        }
    }
}

/// Where a chain starts: its left context, and the state there.
pub type Entry = (Terminal, State);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Summary {
    /// START or NONE.
    Given(ChainState),
    Prefix {
        entry: Entry,
        stacked: State,
        top: Terminal,
        state: State,
    },
    Subtree {
        entry: Entry,
        state: State,
        right: Terminal,
    },
}

/// What has been found to start at an entry, and to wait for that.
#[derive(Default)]
struct Meeting {
    prefixes: Vec<ChainState>,
    subtrees: Vec<ChainState>,
}

struct Search<'a> {
    automaton: &'a mut dyn Moves,
    contexts: &'a Contexts,
    budget: &'a Budget,
    /// The letters in each relation to a terminal; for ⋗, only those that stand for a right context.
    related: IndexVec<Terminal, [Vec<Terminal>; 3]>,
    summaries: OrderedSet<Summary>,
    meetings: OrderedMap<Entry, Meeting>,
    edges: Vec<Edge>,
}

/// The tables, which accept only trees that the matrix allows, and what each of their states says.
pub fn summarize(
    automaton: &mut dyn Moves,
    matrix: &Matrix,
    contexts: &Contexts,
    budget: &Budget,
) -> Result<(Tables, OrderedSet<Summary>)> {
    budget.stage("following the automaton through its chains");
    budget.spend(matrix.alphabet().size().pow(2))?;
    let related_to = |a| {
        Relation::ALL.map(|relation| {
            let is_kept =
                |b| if relation == Relation::Takes { contexts.right[b] == b } else { b != Terminal::DELIMITER };
            matrix
                .alphabet()
                .with_delimiter()
                .filter(|&b| matrix.relation(a, b) == Some(relation) && is_kept(b))
                .collect()
        })
    };
    let mut search = Search {
        related: contexts.top.indices().map(related_to).collect(),
        summaries: ChainState::GIVEN.map(Summary::Given).into_iter().collect(),
        meetings: OrderedMap::default(),
        edges: Vec::new(),
        automaton,
        contexts,
        budget,
    };
    let roots: OrderedSet<Entry> = search.automaton.initial().into_iter().map(|q| (Terminal::DELIMITER, q)).collect();
    let mut accepting =
        Vec::from_iter(roots.iter().any(|&(_, state)| search.automaton.is_final(state)).then_some(ChainState::NONE));
    roots.iter().try_for_each(|&root| search.enter(root).map(drop))?;
    let mut current = ChainState::START;
    while let Some(&summary) = search.summaries.get_index(current.index()) {
        search.expand(current, summary)?;
        if let Summary::Subtree { entry, state, right: Terminal::DELIMITER } = summary {
            accepting.extend((roots.contains(&entry) && search.automaton.is_final(state)).then_some(current));
        }
        current += 1;
    }
    Ok((Tables { states: search.summaries.len(), edges: search.edges, accepting }, search.summaries))
}

impl Search<'_> {
    fn expand(&mut self, current: ChainState, summary: Summary) -> Result<()> {
        match summary {
            Summary::Given(_) => {}
            Summary::Prefix { top, state, .. } => {
                self.extend(current, ChainState::NONE)?;
                let meeting = self.enter((self.contexts.left[top], state))?;
                self.meetings[meeting].prefixes.push(current);
                for index in 0..self.meetings[meeting].subtrees.len() {
                    self.extend(current, self.meetings[meeting].subtrees[index])?;
                }
            }
            Summary::Subtree { entry, state, right } => {
                self.open(entry, current, state, Some(right))?;
                let meeting = self.enter(entry)?;
                self.meetings[meeting].subtrees.push(current);
                for index in 0..self.meetings[meeting].prefixes.len() {
                    self.extend(self.meetings[meeting].prefixes[index], current)?;
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, entry: Entry) -> Result<usize> {
        if let Some(index) = self.meetings.get_index_of(&entry) {
            return Ok(index);
        }
        self.open(entry, ChainState::NONE, entry.1, None)?;
        Ok(self.meetings.insert_full(entry, Meeting::default()).0)
    }

    /// The letters in a relation to `a` that can come next, after a subtree with the right context `right` or none.
    fn next(&self, a: Terminal, relation: Relation, right: Option<Terminal>) -> Result<Vec<Terminal>> {
        let related = &self.related[a][relation as usize];
        self.budget.spend(1 + related.len() / if right.is_some() { 8 } else { 1 })?;
        Ok(related.iter().copied().filter(|&b| right.is_none_or(|right| self.contexts.right[b] == right)).collect())
    }

    /// The pushes that begin a handle, after its first subtree has led to `stacked`.
    fn open(&mut self, entry: Entry, inner: ChainState, stacked: State, right: Option<Terminal>) -> Result<()> {
        for letter in self.next(entry.0, Relation::Yields, right)? {
            self.automaton.settle(self.budget)?;
            for state in self.automaton.push(stacked, letter) {
                let target = Summary::Prefix { entry, stacked, top: self.contexts.top[letter], state };
                self.add(ChainState::START, inner, Some(letter), target)?;
            }
        }
        Ok(())
    }

    /// The shifts and pops after a prefix and a subtree.
    fn extend(&mut self, prefix: ChainState, inner: ChainState) -> Result<()> {
        let Summary::Prefix { entry, stacked, top, state } = self.summaries[prefix.index()] else { return Ok(()) };
        let (from, right) = match self.summaries[inner.index()] {
            Summary::Subtree { state, right, .. } => (state, Some(right)),
            _ => (state, None),
        };
        for letter in self.next(top, Relation::Equal, right)? {
            self.automaton.settle(self.budget)?;
            for state in self.automaton.shift(from, letter) {
                let target = Summary::Prefix { entry, stacked, top: self.contexts.top[letter], state };
                self.add(prefix, inner, Some(letter), target)?;
            }
        }
        let rights = self.next(top, Relation::Takes, right)?;
        if !rights.is_empty() {
            for state in self.automaton.pop(from, stacked) {
                rights
                    .iter()
                    .try_for_each(|&right| self.add(prefix, inner, None, Summary::Subtree { entry, state, right }))?;
            }
        }
        Ok(())
    }

    fn add(&mut self, prefix: ChainState, inner: ChainState, letter: Option<Terminal>, target: Summary) -> Result<()> {
        let (index, is_new) = self.summaries.insert_full(target);
        self.edges.push(Edge { prefix, inner, letter, target: ChainState::new(index) });
        self.budget.spend(4)?;
        self.budget.states(self.summaries.len())?;
        self.budget.allocate(Edge::BYTES + if is_new { 128 } else { 0 })
    }
}
