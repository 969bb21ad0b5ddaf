//! Regular expressions, kept flat so that no depth can overflow a stack, and their conversions from and to automata.
//!
//! An expression becomes an automaton with ε-moves of linear size. An automaton becomes an expression by removing its
//! states one by one, cheapest first; the result can be exponentially long.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use index_vec::{IndexVec, define_index_type};

use super::Fsa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Alphabet, OrderedSet, State, Terminal};

define_index_type! { pub struct Term = u32; }

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Nothing,
    Epsilon,
    Letter(Terminal),
    Union(Term, Term),
    Concatenation(Term, Term),
    Star(Term),
    Plus(Term),
    Optional(Term),
}

/// Equal subexpressions are one term.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    nodes: OrderedSet<Node>,
    /// The number of nodes when written out.
    sizes: IndexVec<Term, usize>,
}

#[derive(Clone, Debug)]
pub struct Regex {
    pub alphabet: Alphabet,
    pub terms: Terms,
    pub root: Term,
}

impl Terms {
    pub fn add(&mut self, node: Node) -> Term {
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            let below = match node {
                Node::Nothing | Node::Epsilon | Node::Letter(_) => 0,
                Node::Union(left, right) | Node::Concatenation(left, right) => {
                    self.sizes[left].saturating_add(self.sizes[right])
                }
                Node::Star(inner) | Node::Plus(inner) | Node::Optional(inner) => self.sizes[inner],
            };
            self.sizes.push(below.saturating_add(1));
        }
        Term::new(index)
    }

    pub fn node(&self, term: Term) -> Node {
        self.nodes[term.index()]
    }

    fn union(&mut self, left: Term, right: Term) -> Term {
        let optional = |terms: &mut Terms, term| match terms.node(term) {
            Node::Star(_) | Node::Optional(_) => term,
            Node::Plus(inner) => terms.add(Node::Star(inner)),
            _ => terms.add(Node::Optional(term)),
        };
        match (self.node(left), self.node(right)) {
            _ if left == right => left,
            (Node::Epsilon, _) => optional(self, right),
            (_, Node::Epsilon) => optional(self, left),
            _ => self.add(Node::Union(left, right)),
        }
    }

    fn concatenation(&mut self, left: Term, right: Term) -> Term {
        match (self.node(left), self.node(right)) {
            (Node::Epsilon, _) => right,
            (_, Node::Epsilon) => left,
            (Node::Star(inner), _) if inner == right => self.add(Node::Plus(inner)),
            (_, Node::Star(inner)) if inner == left => self.add(Node::Plus(inner)),
            (Node::Concatenation(first, last), Node::Star(inner)) if inner == last => {
                let repeated = self.add(Node::Plus(inner));
                self.add(Node::Concatenation(first, repeated))
            }
            _ => self.add(Node::Concatenation(left, right)),
        }
    }

    fn star(&mut self, term: Term) -> Term {
        match self.node(term) {
            Node::Epsilon | Node::Star(_) => term,
            Node::Plus(inner) | Node::Optional(inner) => self.add(Node::Star(inner)),
            _ => self.add(Node::Star(term)),
        }
    }
}

impl Regex {
    pub fn size(&self) -> usize {
        self.terms.sizes[self.root]
    }

    /// Each term is laid between two states, and adds no move into the first or out of the second.
    pub fn to_fsa(&self) -> Fsa {
        let (start, end) = (0, 1);
        let mut unused = end + 1..;
        let mut new_state = || unused.next().unwrap_or_default();
        let (mut moves, mut open) = (Vec::new(), vec![(start, self.root, end)]);
        while let Some((from, term, to)) = open.pop() {
            match self.terms.node(term) {
                Node::Nothing => {}
                Node::Epsilon => moves.push((from, None, to)),
                Node::Letter(letter) => moves.push((from, Some(letter), to)),
                Node::Union(left, right) => open.extend([(from, right, to), (from, left, to)]),
                Node::Concatenation(left, right) => {
                    let middle = new_state();
                    open.extend([(middle, right, to), (from, left, middle)]);
                }
                Node::Optional(inner) => {
                    moves.push((from, None, to));
                    open.push((from, inner, to));
                }
                node @ (Node::Star(inner) | Node::Plus(inner)) => {
                    let first = new_state();
                    let last = if node == Node::Star(inner) { first } else { new_state() };
                    moves.extend([(from, None, first), (last, None, first), (last, None, to)]);
                    open.push((first, inner, last));
                }
            }
        }
        // Numbered as they are met, the states read from left to right.
        let mut order: OrderedSet<usize> = OrderedSet::from_iter([start]);
        let mut fsa = Fsa::new(self.alphabet.clone());
        let mut state = |old: usize| State::new(order.insert_full(old).0);
        for (from, letter, to) in moves.into_iter().filter(|&(from, letter, to)| letter.is_some() || from != to) {
            fsa.add(state(from), letter, state(to));
        }
        fsa.initial.insert(state(start));
        fsa.finals.insert(state(end));
        (0..order.len()).for_each(|number| _ = fsa.states.intern(&format!("q{number}")));
        fsa
    }

    pub fn of_fsa(fsa: &Fsa, budget: &Budget) -> Result<Regex> {
        budget.stage("removing states to get an expression");
        budget.allocate_each(fsa.states.len() + fsa.transitions.len(), 256)?;
        let fsa = fsa.trimmed();
        let (start, end) = (fsa.states.len(), fsa.states.len() + 1);
        let mut graph = Labelled {
            terms: Terms::default(),
            leaving: vec![BTreeMap::new(); end + 1],
            entering: vec![BTreeSet::new(); end + 1],
        };
        let epsilon = graph.terms.add(Node::Epsilon);
        fsa.initial.iter().for_each(|state| graph.add(start, epsilon, state.index()));
        fsa.finals.iter().for_each(|state| graph.add(state.index(), epsilon, end));
        for transition in &fsa.transitions {
            let label = graph.terms.add(transition.letter.map_or(Node::Epsilon, Node::Letter));
            graph.add(transition.from.index(), label, transition.to.index());
        }
        // A state whose cost has grown since it was queued goes back into the queue.
        let mut queue: BinaryHeap<_> = (0..start).map(|state| Reverse((graph.cost(state), state))).collect();
        while let Some(Reverse((queued, state))) = queue.pop() {
            budget.spend(4 * (graph.entering[state].len() + graph.leaving[state].len()))?;
            match graph.cost(state) {
                cost if cost > queued => queue.push(Reverse((cost, state))),
                _ => graph.remove(state, budget)?,
            }
        }
        let root = graph.leaving[start].get(&end).copied().unwrap_or_else(|| graph.terms.add(Node::Nothing));
        Ok(Regex { alphabet: fsa.alphabet, terms: graph.terms, root })
    }
}

/// An automaton whose edges are labelled by expressions.
struct Labelled {
    terms: Terms,
    leaving: Vec<BTreeMap<usize, Term>>,
    entering: Vec<BTreeSet<usize>>,
}

impl Labelled {
    fn add(&mut self, from: usize, label: Term, to: usize) {
        let label = self.leaving[from].get(&to).map_or(label, |&known| self.terms.union(known, label));
        self.leaving[from].insert(to, label);
        self.entering[to].insert(from);
    }

    /// About the size of the labels that removing the state writes.
    fn cost(&self, state: usize) -> usize {
        let size = |term: &Term| self.terms.sizes[*term];
        let inward = self.entering[state].iter().map(|&from| size(&self.leaving[from][&state]));
        let inward = inward.fold(0, usize::saturating_add).saturating_mul(self.leaving[state].len());
        let outward = self.leaving[state].values().map(size).fold(0, usize::saturating_add);
        inward.saturating_add(outward.saturating_mul(self.entering[state].len()))
    }

    fn remove(&mut self, state: usize, budget: &Budget) -> Result<()> {
        let (mut leaving, mut entering) =
            (std::mem::take(&mut self.leaving[state]), std::mem::take(&mut self.entering[state]));
        let around = leaving.remove(&state).map(|label| self.terms.star(label));
        entering.remove(&state);
        leaving.keys().for_each(|&to| _ = self.entering[to].remove(&state));
        for from in entering {
            let Some(inward) = self.leaving[from].remove(&state) else { continue };
            let inward = around.map_or(inward, |around| self.terms.concatenation(inward, around));
            budget.allocate(128 * leaving.len())?;
            for (&to, &outward) in &leaving {
                let through = self.terms.concatenation(inward, outward);
                self.add(from, through, to);
            }
        }
        Ok(())
    }
}
