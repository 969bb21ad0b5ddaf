//! Syntax trees, kept flat so that no depth can overflow a stack.

use index_vec::{IndexVec, define_index_type};

use super::Symbol;
use crate::precedence::ChainId;
use crate::symbols::{Nonterminal, RuleId, Terminal};

define_index_type! { pub struct NodeId = u32; }

#[derive(Clone, Debug)]
pub struct Node {
    pub symbol: Symbol,
    /// None for a leaf. A node with a rule and no children derives ε.
    pub rule: Option<RuleId>,
    pub children: Vec<NodeId>,
    pub parent: Option<NodeId>,
    /// The letters below it are the positions `start..end`, counted from 1.
    pub start: usize,
    pub end: usize,
    /// The step of the run from which it exists.
    pub step: usize,
    pub chain: Option<ChainId>,
}

/// A tree, or the forest that a failed run leaves. Children come before their parents.
#[derive(Clone, Debug)]
pub struct SyntaxTree {
    pub nodes: IndexVec<NodeId, Node>,
    letters: usize,
}

impl SyntaxTree {
    /// The leaves alone, all there from step 0.
    pub fn over(word: &[Terminal]) -> SyntaxTree {
        let leaf = |(index, &letter)| Node {
            symbol: Symbol::Terminal(letter),
            rule: None,
            children: Vec::new(),
            parent: None,
            start: index + 1,
            end: index + 2,
            step: 0,
            chain: None,
        };
        SyntaxTree { nodes: word.iter().enumerate().map(leaf).collect(), letters: word.len() }
    }

    pub fn letters(&self) -> usize {
        self.letters
    }

    /// The leaf at a position from 1.
    pub fn leaf(&self, position: usize) -> NodeId {
        NodeId::new(position - 1)
    }

    /// Adds a parent. `start` places a node that has no children: the position of the letter after it.
    pub fn join(&mut self, lhs: Nonterminal, rule: RuleId, children: Vec<NodeId>, start: usize, step: usize) -> NodeId {
        let id = self.nodes.next_idx();
        children.iter().for_each(|&child| self.nodes[child].parent = Some(id));
        let start = children.first().map_or(start, |&first| self.nodes[first].start);
        let end = children.last().map_or(start, |&last| self.nodes[last].end);
        self.nodes.push(Node {
            symbol: Symbol::Nonterminal(lhs),
            rule: Some(rule),
            children,
            parent: None,
            start,
            end,
            step,
            chain: None,
        })
    }
}
