//! The tree that a bracketed word spells, and an automaton's runs on it. Linear in the word.

use index_vec::{IndexVec, define_index_type};

use super::{Stencil, StencilAutomaton, StencilId, Transition};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{State, Terminal};

define_index_type! { pub struct Subtree = u32; }

pub struct Node {
    pub stencil: Stencil,
    pub children: Vec<Subtree>,
    pub parent: Option<Subtree>,
    /// The positions of its brackets, from 1.
    pub open: usize,
    pub close: usize,
    /// The states that it can have bottom-up, sorted.
    pub states: Vec<State>,
}

/// Why a word is no tree. Positions count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Malformed {
    Empty,
    Outside(usize),
    Unclosed(usize),
}

/// A node with the state that it gets from above, and the transition taken there, if one fits.
pub type Visit = (Subtree, State, Option<usize>);

/// Children come before their parents, so the root is last.
pub struct Tree {
    pub nodes: IndexVec<Subtree, Node>,
}

impl StencilAutomaton {
    pub fn tree(&self, word: &[Terminal], budget: &Budget) -> Result<Result<Tree, Malformed>> {
        budget.stage("running the tree automaton");
        let by_stencil = self.by_stencil();
        let mut nodes: IndexVec<Subtree, Node> = IndexVec::new();
        let mut open: Vec<Node> = Vec::new();
        for (position, &letter) in (1..).zip(word) {
            if letter == self.brackets[0] && (position == 1 || !open.is_empty()) {
                open.push(Node {
                    stencil: Vec::new(),
                    children: Vec::new(),
                    parent: None,
                    open: position,
                    close: 0,
                    states: Vec::new(),
                });
            } else if let Some(mut node) = open.pop_if(|_| letter == self.brackets[1]) {
                let own = self
                    .stencils
                    .get_index_of(&node.stencil)
                    .map_or(&[][..], |index| &by_stencil[StencilId::new(index)]);
                let fitting =
                    own.iter().filter(|transition| fitting_children(&nodes, &node, transition) == node.children.len());
                let mut states: Vec<State> = fitting.map(|transition| transition.state).collect();
                states.sort_unstable();
                states.dedup();
                budget.spend(1 + own.len() * (1 + node.children.len()))?;
                budget.allocate(4 * states.len())?;
                (node.close, node.states) = (position, states);
                let id = nodes.next_idx();
                node.children.iter().for_each(|&child| nodes[child].parent = Some(id));
                nodes.push(node);
                if let Some(parent) = open.last_mut() {
                    parent.stencil.push(None);
                    parent.children.push(id);
                }
            } else if let Some(node) = open.last_mut() {
                node.stencil.push(Some(letter));
            } else {
                return Ok(Err(Malformed::Outside(position)));
            }
        }
        Ok(match open.last() {
            Some(node) => Err(Malformed::Unclosed(node.open)),
            None if nodes.is_empty() => Err(Malformed::Empty),
            None => Ok(Tree { nodes }),
        })
    }

    /// A state of the root that is initial or final.
    pub fn accepting_state(&self, tree: &Tree) -> Option<State> {
        tree.nodes.last()?.states.iter().copied().find(|state| self.roots.contains(state))
    }

    pub fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        Ok(budget.temporarily(|| self.tree(word, budget))?.is_ok_and(|tree| self.accepting_state(&tree).is_some()))
    }

    /// A top-down run in preorder: an accepting one if there is any, else one up to a node where no transition fits.
    pub fn descend(&self, tree: &Tree, budget: &Budget) -> Result<Vec<Visit>> {
        let by_stencil = self.by_stencil();
        let candidates = |node: &Node| {
            self.stencils.get_index_of(&node.stencil).map_or(&[][..], |index| &by_stencil[StencilId::new(index)])
        };
        let root = tree.nodes.last_idx();
        let hopeful = candidates(&tree.nodes[root])
            .iter()
            .map(|transition| transition.state)
            .find(|state| self.roots.contains(state));
        let start = self.accepting_state(tree).or(hopeful).or(self.roots.first().copied());
        let (mut visits, mut open) = (Vec::new(), Vec::from_iter(start.map(|state| (root, state))));
        while let Some((id, state)) = open.pop() {
            let node = &tree.nodes[id];
            budget.spend(1 + candidates(node).len() * (1 + node.children.len()))?;
            let own = candidates(node).iter().rev().filter(|transition| transition.state == state);
            let best = own.max_by_key(|transition| fitting_children(&tree.nodes, node, transition));
            visits.push((id, state, best.and_then(|best| self.transitions.get_index_of(*best))));
            let Some(best) = best else { break };
            open.extend(node.children.iter().copied().zip(best.children.iter().copied()).rev());
        }
        Ok(visits)
    }
}

/// How many of the node's subtrees can have the state that the transition asks of them.
pub fn fitting_children(nodes: &IndexVec<Subtree, Node>, node: &Node, transition: &Transition) -> usize {
    node.children
        .iter()
        .zip(&transition.children)
        .filter(|&(&child, state)| nodes[child].states.binary_search(state).is_ok())
        .count()
}
