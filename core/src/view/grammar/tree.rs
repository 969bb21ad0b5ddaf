//! The syntax tree, growing with the run.

use std::ops::Range;

use super::values::Values;
use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::figure::layout::label;
use crate::figure::layout::tree::{self, TreeLayout, TreeNode};
use crate::figure::{Action, Block, Link, Style, keys};
use crate::grammar::Grammar;
use crate::grammar::tree::{Node, NodeId, SyntaxTree};
use crate::spell;
use crate::view::Extent;
use crate::view::extent::window_note;
use crate::view::scene::Scene;

const WHOLE_LETTERS: usize = 60;
const WINDOWED_LETTERS: usize = 18;
/// Renaming rules can make a tree over few letters as large as they like.
const NODES_PER_LETTER: usize = 10;

pub fn build(scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let (grammar, run) = (document.grammar(), scene.run()?);
    let step = scene.step_of(run.steps());
    Ok(match run.tree().filter(|tree| !tree.nodes.is_empty()) {
        Some(tree) => {
            let position = run.letters_read(step) + 1;
            scene.memo(|| Ok(Values::of(grammar, tree, &*scene.word()?)))?.blocks(scene, grammar, tree, step, position)
        }
        None => vec![Block::caption("This word has no tree.")],
    })
}

/// The tree as it stands at `step`, or the part of it around `position`.
pub fn blocks(grammar: &Grammar, tree: &SyntaxTree, step: usize, position: usize) -> Vec<Block> {
    relabelled(Extent::Screen, grammar, tree, step, position, &|_| None)
}

/// Another label for a node than its symbol.
type Labels<'a> = &'a dyn Fn(NodeId) -> Option<String>;

pub fn relabelled(
    extent: Extent,
    grammar: &Grammar,
    tree: &SyntaxTree,
    step: usize,
    position: usize,
    labels: Labels,
) -> Vec<Block> {
    let all = 1..tree.letters() + 1;
    let shown = extent.window(&all, position, WHOLE_LETTERS, WINDOWED_LETTERS);
    let most_nodes = extent.items(WHOLE_LETTERS) * NODES_PER_LETTER;
    let (nodes, ids): (Vec<TreeNode>, Vec<Option<NodeId>>) =
        Cut { grammar, tree, step, shown: shown.clone(), labels }.nodes(most_nodes).into_iter().unzip();
    let TreeLayout { mut drawing, centres } = tree::draw("Syntax tree", &nodes);
    let newest = ids.iter().rposition(|id| id.is_some_and(|id| tree.nodes[id].step == step));
    drawing.focus = newest.map(|index| centres[index]);
    let truncated = (nodes.len() >= most_nodes).then(|| format!("Only the first {most_nodes} nodes are drawn."));
    vec![Block::Drawing(drawing).leaving_out(window_note("letters", &shown, all)).leaving_out(truncated)]
}

/// The part of a tree above some of its letters.
struct Cut<'a> {
    grammar: &'a Grammar,
    tree: &'a SyntaxTree,
    step: usize,
    shown: Range<usize>,
    labels: Labels<'a>,
}

enum Entry {
    Node(NodeId),
    /// ε, or a mark for what is left out.
    Sign(&'static str),
}

impl Cut<'_> {
    fn nodes(&self, most: usize) -> Vec<(TreeNode, Option<NodeId>)> {
        let mut drawn: Vec<(TreeNode, Option<NodeId>)> = Vec::new();
        let mut open: Vec<(Entry, Option<usize>)> =
            self.roots().into_iter().rev().map(|root| (Entry::Node(root), None)).collect();
        while let Some((entry, mut parent)) = open.pop().filter(|_| drawn.len() < most) {
            let is_faint = parent.is_some_and(|parent| drawn[parent].0.is_faint);
            let sign = |sign: &str, parent| {
                (
                    TreeNode { label: sign.to_owned(), style: Style::Muted, parent, is_faint, ..TreeNode::default() },
                    None,
                )
            };
            let top = match entry {
                Entry::Node(top) => top,
                Entry::Sign(text) => {
                    drawn.push(sign(text, parent));
                    continue;
                }
            };
            let id = std::iter::successors(Some(top), |&id| self.only_way_down(id)).last().unwrap_or(top);
            if id != top {
                drawn.push(sign("⋮", parent));
                parent = Some(drawn.len() - 1);
            }
            drawn.push((self.node(id, parent), Some(id)));
            open.extend(
                self.children(&self.tree.nodes[id]).into_iter().rev().map(|child| (child, Some(drawn.len() - 1))),
            );
        }
        drawn
    }

    fn roots(&self) -> Vec<NodeId> {
        let nodes = &self.tree.nodes;
        if self.shown.is_empty() {
            return nodes.indices().filter(|&id| nodes[id].parent.is_none()).collect();
        }
        let root_over = |position: usize| {
            let leaf = self.shown.contains(&position).then(|| self.tree.leaf(position));
            std::iter::successors(leaf, |&id| nodes[id].parent).last()
        };
        std::iter::successors(root_over(self.shown.start), |&root| root_over(nodes[root].end)).collect()
    }

    /// The children that reach into the window, as a range.
    fn visible(&self, node: &Node) -> Range<usize> {
        let (nodes, Range { start, end }) = (&self.tree.nodes, &self.shown);
        let is_before = |child: &Node| child.start < *start && child.end <= *start;
        let is_after = |child: &Node| child.start >= *end && child.end > *end;
        node.children.partition_point(|&child| is_before(&nodes[child]))
            ..node.children.partition_point(|&child| !is_after(&nodes[child]))
    }

    /// The child to skip to, if the node reaches out of the window and shows nothing else inside it.
    fn only_way_down(&self, id: NodeId) -> Option<NodeId> {
        let node = &self.tree.nodes[id];
        let reaches_out = node.start < self.shown.start || node.end > self.shown.end;
        match node.children[self.visible(node)] {
            [child] if reaches_out && self.tree.nodes[child].rule.is_some() => Some(child),
            _ => None,
        }
    }

    fn children(&self, node: &Node) -> Vec<Entry> {
        let visible = self.visible(node);
        let mut entries = Vec::from_iter((node.rule.is_some() && node.children.is_empty()).then_some(Entry::Sign("ε")));
        entries.extend((visible.start > 0).then_some(Entry::Sign("⋯")));
        entries.extend(node.children[visible.clone()].iter().map(|&child| Entry::Node(child)));
        entries.extend((visible.end < node.children.len()).then_some(Entry::Sign("⋯")));
        entries
    }

    fn node(&self, id: NodeId, parent: Option<usize>) -> TreeNode {
        let node = &self.tree.nodes[id];
        let letters = (node.start.max(self.shown.start)..node.end.min(self.shown.end)).map(keys::position);
        let (style, mut link) = match node.rule {
            None => (Style::Terminal, Link::mutual(keys::position(node.start))),
            Some(rule) => {
                let own = node.chain.map(keys::chain).or((node.step == self.step).then(|| keys::NOW.to_owned()));
                let points =
                    keys::list(node.chain.map(keys::chain).into_iter().chain([keys::rule(rule)]).chain(letters));
                let hint = spell::plain_rule(self.grammar, rule).to_string();
                (Style::Nonterminal, Link::keyed(own.unwrap_or_default()).pointing(points).hinting(hint))
            }
        };
        link.action = (node.step != usize::MAX).then_some(Action::Step(node.step));
        let label = label((self.labels)(id).as_deref().unwrap_or(self.grammar.name(node.symbol)));
        TreeNode { label, style, parent, link, is_faint: node.step > self.step }
    }
}
