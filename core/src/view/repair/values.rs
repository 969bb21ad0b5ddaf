//! A tree with the values of its arithmetic.

use index_vec::IndexVec;

use crate::figure::Block;
use crate::grammar::tree::{NodeId, SyntaxTree};
use crate::grammar::{Grammar, values};
use crate::notation::word::Word;
use crate::view::tree;

/// The labels that differ from the nodes' names: numbers as typed, and nonterminals with their values.
pub struct Values(IndexVec<NodeId, Option<String>>);

impl Values {
    pub fn of(grammar: &Grammar, tree: &SyntaxTree, word: &Word) -> Values {
        let typed = |start: usize, end: usize| &word.text[word.spans[start - 1].to(word.spans[end - 2]).range()];
        let found = values::of(grammar, tree, typed).unwrap_or_default();
        let label = |(id, value): (NodeId, Option<f64>)| {
            let node = &tree.nodes[id];
            let value = values::spelt(value?);
            Some(if node.rule.is_some() {
                format!("{} {value}", grammar.name(node.symbol))
            } else {
                typed(node.start, node.end).to_owned()
            })
        };
        Values(found.into_iter_enumerated().map(label).collect())
    }

    /// A value appears when its node is reduced.
    pub fn blocks(&self, grammar: &Grammar, tree: &SyntaxTree, step: usize, position: usize) -> Vec<Block> {
        let is_known = |id: NodeId| tree.nodes[id].step <= step || tree.nodes[id].rule.is_none();
        tree::relabelled(grammar, tree, step, position, &|id| self.0.get(id)?.clone().filter(|_| is_known(id)))
    }
}
