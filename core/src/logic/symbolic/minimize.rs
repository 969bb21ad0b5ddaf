//! Minimization by Moore's refinement, on both kinds of state at once.
//!
//! A round rebuilds all diagrams with classes for leaves, in one pass and without duplicates, so that two moves agree
//! exactly if their roots are equal. It takes linear time, and there are at most as many rounds as states.

use rustc_hash::FxHashMap;

use super::diagram::{SharedForest, Test};
use super::{Automaton, Diagram, EMPTY, Sink};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::State;

/// Classes are numbered in the order of their first members.
struct Partition {
    class: Vec<State>,
    firsts: Vec<State>,
}

impl Partition {
    fn by<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>, room: usize) -> Partition {
        let mut classes = FxHashMap::with_capacity_and_hasher(room, Default::default());
        let mut firsts = Vec::with_capacity(room);
        let class = keys.enumerate().map(|(state, key)| {
            *classes.entry(key).or_insert_with(|| {
                firsts.push(State::new(state));
                State::new(firsts.len() - 1)
            })
        });
        Partition { class: class.collect(), firsts }
    }

    fn of_flags(flags: &[bool]) -> Partition {
        Partition::by(flags.iter().map(|&flag| u64::from(flag)), 2)
    }

    fn whole(states: usize) -> Partition {
        Partition { class: vec![EMPTY; states], firsts: vec![EMPTY] }
    }

    /// Splits the classes by the rows of a table.
    fn refined(&self, table: &[u64]) -> Partition {
        let rows = table.chunks_exact(table.len() / self.class.len());
        Partition::by(self.class.iter().copied().zip(rows), self.firsts.len())
    }
}

/// The diagrams of an automaton, with classes for leaves.
#[derive(Default)]
struct Quotient {
    shared: SharedForest,
    tests: Vec<Diagram>,
}

impl Quotient {
    fn rebuild(&mut self, automaton: &Automaton, prefixes: &Partition) {
        self.shared.reset(automaton.forest.tests.len().min(self.shared.forest.tests.len() * 2 + 16));
        self.tests.clear();
        self.tests.reserve(automaton.forest.tests.len());
        for &Test { bit, low, high } in &automaton.forest.tests {
            let test = Test { bit, low: self.of(low, prefixes), high: self.of(high, prefixes) };
            self.tests.push(self.shared.add(test));
        }
    }

    #[inline(always)]
    fn of(&self, diagram: Diagram, prefixes: &Partition) -> Diagram {
        if diagram.is_leaf() {
            Diagram::leaf(prefixes.class[diagram.state().index()])
        } else {
            self.tests[diagram.raw() as usize]
        }
    }
}

impl Automaton {
    /// All states must be reachable.
    pub(super) fn minimal(self, budget: &Budget) -> Result<Automaton> {
        let (mut prefixes, mut subtrees) = match self.is_nested() {
            true => (Partition::whole(self.prefixes()), Partition::of_flags(&self.accepting)),
            false => (Partition::of_flags(&self.accepting), Partition::whole(1)),
        };
        let mut quotient = Quotient::default();
        loop {
            budget.spend(1 + (self.forest.tests.len() + self.steps.len()) / 2)?;
            quotient.rebuild(&self, &prefixes);
            if prefixes.firsts.len() == self.prefixes() && subtrees.firsts.len() == self.subtrees {
                break;
            }
            let before = (prefixes.firsts.len(), subtrees.firsts.len());
            if self.is_nested() {
                (prefixes, subtrees) = self.refine_both(&quotient, &prefixes, &subtrees);
            } else {
                let moves = prefixes.class.iter().zip(&self.steps);
                let keys = moves.map(|(&class, &step)| quotient.of(step, &prefixes).with(Diagram::leaf(class)));
                prefixes = Partition::by(keys, self.steps.len().min(2 * before.0));
            }
            if before == (prefixes.firsts.len(), subtrees.firsts.len()) {
                break;
            }
        }

        let (mut steps, mut closes) = (Vec::new(), Vec::new());
        for &prefix in &prefixes.firsts {
            for &subtree in &subtrees.firsts {
                steps.push(quotient.of(self.step(prefix, subtree), &prefixes));
                if self.is_nested() {
                    closes.push(subtrees.class[self.close(prefix, subtree).index()]);
                }
            }
        }
        let judged = if self.is_nested() { &subtrees } else { &prefixes };
        let mut minimal = Automaton {
            forest: quotient.shared.forest,
            subtrees: subtrees.firsts.len(),
            steps,
            closes,
            accepting: judged.firsts.iter().map(|&state| self.is_accepting(state)).collect(),
            sinks: [None; 2],
        };
        minimal.find_sinks();
        Ok(minimal)
    }

    fn refine_both(&self, quotient: &Quotient, prefixes: &Partition, subtrees: &Partition) -> (Partition, Partition) {
        let cell = |(&step, close): (&Diagram, &State)| {
            quotient.of(step, prefixes).with(Diagram::leaf(subtrees.class[close.index()]))
        };
        let table: Vec<u64> = self.steps.iter().zip(&self.closes).map(cell).collect();
        let prefixes = prefixes.refined(&table);
        // The rows of a class are now equal, so one of each tells the columns apart.
        let mut columns = Vec::with_capacity(self.subtrees * prefixes.firsts.len());
        for subtree in 0..self.subtrees {
            columns.extend(prefixes.firsts.iter().map(|prefix| table[prefix.index() * self.subtrees + subtree]));
        }
        (prefixes, subtrees.refined(&columns))
    }

    fn find_sinks(&mut self) {
        let states = |count| (0..count).map(State::new);
        for prefix in states(self.prefixes()) {
            let leaf = Diagram::leaf(prefix);
            if states(self.subtrees).any(|subtree| self.step(prefix, subtree) != leaf) {
                continue;
            }
            let subtree = self.is_nested().then(|| self.close(prefix, EMPTY));
            let passes_on = subtree.is_none_or(|sink| {
                states(self.subtrees).all(|other| self.close(prefix, other) == sink)
                    && states(self.prefixes())
                        .all(|other| self.step(other, sink) == leaf && self.close(other, sink) == sink)
            });
            if passes_on {
                let accepts = self.is_accepting(subtree.unwrap_or(prefix));
                self.sinks[usize::from(accepts)] = Some(Sink { prefix, subtree });
            }
        }
    }
}
