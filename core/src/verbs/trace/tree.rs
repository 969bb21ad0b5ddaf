//! The syntax tree of a run.

use std::fmt;
use std::ops::Range;

use super::Trace;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::figure::layout::label;
use crate::figure::layout::tree::{self, TreeNode};
use crate::figure::{Style, export};
use crate::grammar::Grammar;
use crate::grammar::tree::{NodeId, SyntaxTree};
use crate::verbs::rule::Rule;

/// A word's syntax tree, over the rules as they were written. It displays with each node's children in brackets.
///
/// ```
/// use opl_core::{Budget, Document};
///
/// let (grammar, budget) = (Document::read("E -> E + e | e")?, Budget::default());
/// let trace = grammar.trace(&grammar.word("e+e")?, &budget)?;
/// let tree = trace.tree().unwrap();
/// assert_eq!(tree.to_string(), "E[E[e] + e]");
/// assert!(tree.svg(&budget)?.starts_with("<svg"));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Tree<'a> {
    root: Node<'a>,
}

/// A nonterminal of a [`Tree`], or one of its letters.
///
/// ```
/// use opl_core::{Budget, Document};
///
/// let grammar = Document::read("E -> E + e | e")?;
/// let trace = grammar.trace(&grammar.word("e+e")?, &Budget::default())?;
/// let root = trace.tree().unwrap().root();
/// assert_eq!(root.rule().unwrap().to_string(), "E -> E + e");
/// assert_eq!(root.children().map(|child| child.letters()).collect::<Vec<_>>(), [0..1, 1..2, 2..3]);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'a> {
    grammar: &'a Grammar,
    tree: &'a SyntaxTree,
    id: NodeId,
}

impl Trace {
    /// The tree of a word that a grammar's machine has parsed. For an ambiguous word, it is one of several.
    pub fn tree(&self) -> Option<Tree<'_>> {
        if !matches!(*self.ending, super::Ending::Accepted(_)) {
            return None;
        }
        let (grammar, tree) = (self.case.document.get::<GrammarDocument>()?.grammar(), self.run.tree()?);
        let id = tree.nodes.indices().rfind(|&id| tree.nodes[id].parent.is_none())?;
        Some(Tree { root: Node { grammar, tree, id } })
    }
}

impl<'a> Tree<'a> {
    /// The node of the axiom.
    pub fn root(&self) -> Node<'a> {
        self.root
    }

    /// Every node with its depth, parents first and from left to right. Unlike a recursion, it suits any depth.
    pub fn preorder(&self) -> impl Iterator<Item = (usize, Node<'a>)> + use<'a> {
        let mut open = vec![(0, self.root)];
        std::iter::from_fn(move || {
            let (depth, node) = open.pop()?;
            open.extend(node.children().rev().map(|child| (depth + 1, child)));
            Some((depth, node))
        })
    }

    /// The whole tree as SVG.
    pub fn svg(&self, budget: &Budget) -> Result<String> {
        export::reserve_svg(2 * self.root.tree.nodes.len(), budget)?;
        let (mut drawn, mut ancestors) = (Vec::new(), Vec::new());
        for (depth, node) in self.preorder() {
            ancestors.truncate(depth);
            let (parent, index) = (ancestors.last().copied(), drawn.len());
            let style = if node.rule().is_some() { Style::Nonterminal } else { Style::Terminal };
            drawn.push(TreeNode { label: label(node.symbol()), style, parent, ..TreeNode::default() });
            if node.rule().is_some() && node.children().len() == 0 {
                drawn.push(TreeNode {
                    label: "ε".to_owned(),
                    style: Style::Muted,
                    parent: Some(index),
                    ..TreeNode::default()
                });
            }
            ancestors.push(index);
        }
        Ok(export::svg(&tree::draw("Syntax tree", &drawn).drawing))
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut open, mut is_first_child) = (0, true);
        for (depth, node) in self.preorder() {
            let space = if is_first_child && depth == open { "" } else { " " };
            write!(formatter, "{}{space}{}", "]".repeat(open - depth), node.symbol())?;
            is_first_child = node.rule().is_some();
            open = depth + usize::from(is_first_child);
            formatter.write_str(if is_first_child { "[" } else { "" })?;
        }
        formatter.write_str(&"]".repeat(open))
    }
}

impl<'a> Node<'a> {
    /// The name of its nonterminal or letter.
    pub fn symbol(&self) -> &'a str {
        self.grammar.name(self.tree.nodes[self.id].symbol)
    }

    /// The rule that gives its children, or None for a letter.
    pub fn rule(&self) -> Option<Rule<'a>> {
        self.tree.nodes[self.id].rule.map(|id| Rule { grammar: self.grammar, id })
    }

    /// From left to right. A letter has none, and nor has the node of an empty rule.
    pub fn children(&self) -> impl ExactSizeIterator<Item = Node<'a>> + DoubleEndedIterator + use<'a> {
        let parent = *self;
        self.tree.nodes[self.id].children.iter().map(move |&id| Node { id, ..parent })
    }

    /// The indices, from 0, of the word's letters below it.
    pub fn letters(&self) -> Range<usize> {
        let node = &self.tree.nodes[self.id];
        node.start - 1..node.end - 1
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Node").field(&self.symbol()).field(&self.letters()).finish()
    }
}
