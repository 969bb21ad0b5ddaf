//! Merges states of a deterministic automaton that no run can tell apart.
//!
//! Most entries of an OPA's or a VPA's tables are never consulted, so states can merge although their tables differ.
//! The fewest states are NP-hard to find. This tries each state with each earlier class, by congruence closure, and
//! keeps every merge that contradicts no consulted entry. It stops trying after a fixed amount of work.

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::diagnostics::Result;

const MAX_STEPS: usize = 1_500_000;

/// An entry that some run consults, over nodes that are states or stack symbols.
#[derive(Clone, Copy)]
pub struct Fact {
    /// Names the table, with the letter if it has one.
    pub table: usize,
    /// A table with one argument has it twice.
    pub arguments: [usize; 2],
    /// None where the run must fail.
    pub value: Option<usize>,
}

struct Classes<'a> {
    facts: &'a [Fact],
    parent: Vec<usize>,
    /// For each root, the number of nodes in its class.
    sizes: Vec<usize>,
    /// For each root, the facts with an argument in its class.
    uses: Vec<Vec<usize>>,
    /// By the roots of the arguments. Entries under former roots stay, and count again if a merge is undone.
    values: FxHashMap<(usize, [usize; 2]), Option<usize>>,
    steps: usize,
}

/// For each node, the first node of its class. Only nodes of one of the `sorts` are tried together.
pub fn merge(nodes: usize, sorts: &[std::ops::Range<usize>], facts: &[Fact], budget: &Budget) -> Result<Vec<usize>> {
    budget.stage("merging states");
    budget.spend(2 * facts.len())?;
    let values = facts.iter().map(|fact| ((fact.table, fact.arguments), fact.value)).collect();
    let mut classes = Classes {
        facts,
        parent: (0..nodes).collect(),
        sizes: vec![1; nodes],
        uses: vec![Vec::new(); nodes],
        values,
        steps: 0,
    };
    for (index, &Fact { arguments: [first, second], .. }) in facts.iter().enumerate() {
        classes.uses[first].push(index);
        classes.uses[second].extend((second != first).then_some(index));
    }
    for sort in sorts {
        let mut kept: Vec<usize> = Vec::new();
        for node in sort.clone() {
            if classes.steps < MAX_STEPS {
                classes.steps += kept.len();
                let is_new = kept.iter().all(|&other| classes.root(other) != classes.root(node));
                if is_new && !kept.iter().any(|&other| classes.steps < MAX_STEPS && classes.try_merge(other, node)) {
                    kept.push(node);
                }
            }
        }
    }
    budget.spend(classes.steps)?;
    let mut first = vec![None; nodes];
    Ok((0..nodes).map(|node| *first[classes.root(node)].get_or_insert(node)).collect())
}

impl Classes<'_> {
    fn root(&self, mut node: usize) -> usize {
        while self.parent[node] != node {
            node = self.parent[node];
        }
        node
    }

    /// Merges two nodes and all that must follow, or changes nothing.
    fn try_merge(&mut self, one: usize, other: usize) -> bool {
        let (mut joined, mut added, mut open) = (Vec::new(), Vec::new(), vec![(one, other)]);
        let mut is_consistent = true;
        while is_consistent && let Some((one, other)) = open.pop() {
            let mut roots = [self.root(one), self.root(other)];
            // Uses that coincide do not add up, so without the sizes the way to a root could pass every node.
            roots.sort_by_key(|&root| self.uses[root].len() + self.sizes[root]);
            let [small, large] = roots;
            if small == large {
                continue;
            }
            self.parent[small] = large;
            self.sizes[large] += self.sizes[small];
            joined.push((small, large, self.uses[large].len()));
            for place in 0..self.uses[small].len() {
                self.steps += 1;
                let index = self.uses[small][place];
                let fact = self.facts[index];
                let key = (fact.table, fact.arguments.map(|node| self.root(node)));
                match (self.values.get(&key), fact.value) {
                    (None, value) => {
                        self.values.insert(key, value);
                        self.uses[large].push(index);
                        added.push(key);
                    }
                    (Some(&Some(known)), Some(value)) => open.push((known, value)),
                    (Some(None), None) => {}
                    _ => {
                        is_consistent = false;
                        break;
                    }
                }
            }
        }
        if !is_consistent {
            for (small, large, uses) in joined.into_iter().rev() {
                self.parent[small] = small;
                self.sizes[large] -= self.sizes[small];
                self.uses[large].truncate(uses);
            }
            for key in added {
                self.values.remove(&key);
            }
        }
        is_consistent
    }
}
