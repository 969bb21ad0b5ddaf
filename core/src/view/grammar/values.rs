//! A tree with the values of its arithmetic.

use index_vec::IndexVec;

use super::tree;
use crate::figure::Block;
use crate::grammar::tree::{NodeId, SyntaxTree};
use crate::grammar::{Grammar, Symbol, values};
use crate::notation::word::Word;
use crate::view::scene::Scene;

/// The labels that differ from the nodes' names: numbers as typed, and nonterminals with their values.
pub struct Values(IndexVec<NodeId, Option<String>>);

impl Values {
    pub fn of(grammar: &Grammar, tree: &SyntaxTree, word: &Word) -> Values {
        let typed = |start: usize, end: usize| &word.text[word.spans[start - 1].to(word.spans[end - 2]).range()];
        let found = values::of(grammar, tree, typed).unwrap_or_default();
        let operand = values::operand(grammar).map(Symbol::Terminal);
        let label = |id: NodeId| {
            let (node, value) = (&tree.nodes[id], found.get(id).copied().flatten());
            if node.rule.is_some() {
                return Some(format!("{} {}", grammar.name(node.symbol), values::spelt(value?)));
            }
            let typed = (value.is_some() || Some(node.symbol) == operand).then(|| typed(node.start, node.end));
            typed.filter(|typed| values::numeral(typed).is_some()).map(str::to_owned)
        };
        Values(tree.nodes.indices().map(label).collect())
    }

    /// A value appears when its node is reduced.
    pub fn blocks(
        &self,
        scene: &Scene,
        grammar: &Grammar,
        tree: &SyntaxTree,
        step: usize,
        position: usize,
    ) -> Vec<Block> {
        let is_known = |id: NodeId| tree.nodes[id].step <= step || tree.nodes[id].rule.is_none();
        tree::relabelled(scene.extent(), grammar, tree, step, position, &|id| {
            self.0.get(id)?.clone().filter(|_| is_known(id))
        })
    }
}
