//! The tree of a large input, a few children at a time.

use serde::{Deserialize, Serialize};

use super::{Lab, Loaded, ReadFile, Setup};
use crate::diagnostics::{Error, Result, grouped};
use crate::figure::{Style, Text, text};
use crate::parser::{Derivation, Node, Options, excerpt};
use crate::spell;

const MAX_EXCERPT_CHARACTERS: usize = 60;
/// A longer chain of renaming rules shows only its ends.
const MAX_RENAMINGS_SHOWN: usize = 4;

/// A node, together with those that it renames.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TreeRow {
    pub label: Text,
    pub excerpt: String,
    pub place: String,
    pub has_children: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    /// The rule of the node whose children these are.
    pub rule: Text,
    pub rows: Vec<TreeRow>,
    /// How many children there are in all.
    pub count: usize,
}

fn lowest(derivation: &Derivation, node: Node) -> Node {
    derivation.renamings(node).pop().unwrap_or(node)
}

impl Lab {
    /// Some children of the node that `path` leads to. The empty path has the root as its only child.
    pub fn browse(
        &mut self,
        setup: &Setup,
        path: &[usize],
        window: std::ops::Range<usize>,
        read: ReadFile,
    ) -> Result<Listing> {
        let (compiled, Loaded { text, tree, nodes, .. }) = self.load(setup, read)?;
        let (parser, text) = (&compiled.parser, &text[..]);
        if tree.is_none() {
            *tree = Some(parser.parse(text, Options::threads(rayon::current_num_threads()))?.tree);
        }
        let missing = || Error::Unsupported("The tree has no such node.".to_owned());
        let derivation = tree.as_ref().and_then(|tree| tree.derivation(parser)).ok_or_else(missing)?;
        let descend = |node: Node, &index: &usize| {
            derivation.expand(&lowest(&derivation, node), index..index.saturating_add(1))?.children.pop()
        };
        let (rule, count, children) = match path.split_first() {
            None => (Text::default(), 1, vec![derivation.root()]),
            Some((_, below)) => {
                let found = || Some(lowest(&derivation, below.iter().try_fold(derivation.root(), descend)?));
                let node = nodes.get(path).copied().or_else(found);
                let expansion = node.and_then(|node| derivation.expand(&node, window.clone())).ok_or_else(missing)?;
                (spell::plain_rule(&parser.grammar, expansion.rule), expansion.count, expansion.children)
            }
        };
        let rows = children.into_iter().zip(window).map(|(child, index)| {
            let chain = derivation.renamings(child);
            nodes.insert([path, &[index]].concat(), chain[chain.len() - 1]);
            let mut names: Vec<Text> = chain.iter().map(|node| spell::symbol(&parser.grammar, node.symbol)).collect();
            if names.len() > MAX_RENAMINGS_SHOWN {
                names.splice(1..chain.len() - 1, [Text::styled(Style::Muted, "…")]);
            }
            let is_empty = child.span.start == child.span.end;
            let note = match (is_empty, child.is_token()) {
                (true, true) => Text::styled(Style::Muted, " (inserted)"),
                (true, false) => text![Text::math(" → "), spell::epsilon()],
                (false, _) => Text::default(),
            };
            let shown = excerpt(&text, child.span, MAX_EXCERPT_CHARACTERS);
            TreeRow {
                label: text![Text::join(names, " → "), note],
                excerpt: if child.is_token() && shown == derivation.name(&child) { String::new() } else { shown },
                place: format!("{}–{}", grouped(child.span.start as u64), grouped(child.span.end as u64)),
                has_children: !child.is_token() && !is_empty,
            }
        });
        Ok(Listing { rule, rows: rows.collect(), count })
    }
}
