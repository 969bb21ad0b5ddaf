//! What a word's tree shows about any context-free grammar: derivations, pumping and the matching relation.

use crate::budget::Budget;
use crate::diagnostics::{Result, count};
use crate::document::grammar::GrammarDocument;
use crate::figure::layout::arcs::{self, Arc, Letter};
use crate::figure::layout::label;
use crate::figure::layout::tree::{self, TreeNode};
use crate::figure::{Action, Block, Link, Row, Style, Table, Text, keys, text};
use crate::grammar::parsing::{earley, forest};
use crate::grammar::tree::{NodeId, SyntaxTree};
use crate::grammar::{Grammar, Symbol};
use crate::spell;
use crate::symbols::{OrderedSet, Terminal};
use crate::view::fsa::automaton;
use crate::view::parsing::cyk;
use crate::view::parts::under;
use crate::view::scene::Scene;

const MODE: &str = "derivation.show";
const TREE: &str = "derivation.tree";
const STEP: &str = "derivation.step";
const MAX_LETTERS: usize = 60;
const MAX_NODES: usize = 400;
const MAX_TREES: usize = 4;
/// Different trees often have the same relation, so more are looked at.
const MAX_MATCHED_TREES: usize = 12;

struct Trees(Vec<SyntaxTree>);

pub fn build(scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let options = [
        ("leftmost", "Leftmost"),
        ("rightmost", "Rightmost"),
        ("cyk", "CYK"),
        ("pumping", "Pumping"),
        ("matching", "Matching"),
    ];
    let (choice, mode) = Block::choice("Show", MODE, &options, scene.settings.get(MODE));
    Ok(under(choice, content(scene, document, mode)))
}

fn content(scene: &Scene, document: &GrammarDocument, mode: &str) -> Result<Vec<Block>> {
    let (word, grammar) = (scene.word()?, document.grammar());
    let note = |note: String| Ok(vec![Block::caption(note)]);
    match mode {
        _ if word.unknown.is_some() => return note("The word has something that is not a letter.".to_owned()),
        "cyk" => return cyk::blocks(scene, &word.letters),
        _ if word.letters.len() > MAX_LETTERS => {
            return note(format!("This is shown for words of up to {MAX_LETTERS} letters."));
        }
        "matching" => return matching(scene, &word.letters),
        _ => {}
    }
    let trees = &scene.memo(|| trees(document, &word.letters, scene.budget).map(Trees))?.0;
    let numbers: Vec<String> = (1..=trees.len()).map(|number| number.to_string()).collect();
    let options: Vec<(&str, &str)> = numbers.iter().map(|number| (&**number, &**number)).collect();
    let (choice, number) = Block::choice("The word is ambiguous. Tree", TREE, &options, scene.settings.get(TREE));
    let Some(tree) = numbers.iter().position(|other| other == number).map(|index| &trees[index]) else {
        return note("The word is not in the language, so it has no derivation.".to_owned());
    };
    if tree.nodes.len() > MAX_NODES {
        return note(format!("The word's tree has more than the {MAX_NODES} nodes that can be shown here."));
    }
    let blocks = if mode == "pumping" {
        pumping(scene, grammar, tree, &word.letters)
    } else {
        derivation(scene, grammar, tree, mode == "leftmost")
    };
    Ok((trees.len() > 1).then_some(choice).into_iter().chain(blocks).collect())
}

/// With precedence declarations, only those that obey them.
fn trees(document: &GrammarDocument, word: &[Terminal], budget: &Budget) -> Result<Vec<SyntaxTree>> {
    let allowed = document.refinement(budget)?;
    earley::parse(&allowed.grammar, word, budget)?.1.trees(document.grammar(), &allowed, word, MAX_TREES, budget)
}

fn node_key(id: NodeId) -> String {
    format!("node{}", id.index())
}

fn drawn(grammar: &Grammar, tree: &SyntaxTree, id: NodeId, parent: Option<usize>) -> TreeNode {
    let node = &tree.nodes[id];
    let style = if node.rule.is_some() { Style::Nonterminal } else { Style::Terminal };
    TreeNode { label: label(grammar.name(node.symbol)), style, parent, ..TreeNode::default() }
}

/// The ε under the last node, if that derives it.
fn push_epsilon(nodes: &mut Vec<TreeNode>, tree: &SyntaxTree, id: NodeId) {
    if tree.nodes[id].rule.is_some() && tree.nodes[id].children.is_empty() {
        nodes.push(TreeNode {
            label: "ε".to_owned(),
            style: Style::Muted,
            parent: Some(nodes.len() - 1),
            ..TreeNode::default()
        });
    }
}

fn derivation(scene: &Scene, grammar: &Grammar, tree: &SyntaxTree, is_leftmost: bool) -> Vec<Block> {
    let steps = tree.nodes.iter().filter(|node| node.rule.is_some()).count();
    let current = scene.settings.number(STEP).unwrap_or(steps).min(steps);
    let go_to = |step| Action::set(STEP, if step == steps { Block::SLIDER_END } else { step });
    let mut expanded_at = vec![0; tree.nodes.len()];
    let (mut form, mut rows, mut last) = (vec![tree.nodes.last_idx()], Vec::new(), None);
    loop {
        let mut inner =
            form.iter().enumerate().filter(|&(_, &id)| tree.nodes[id].rule.is_some()).map(|(place, _)| place);
        let next = if is_leftmost { inner.next() } else { inner.next_back() };
        let symbols = form.iter().map(|&id| spell::symbol(grammar, tree.nodes[id].symbol));
        let spelt = if form.is_empty() { spell::epsilon() } else { Text::join(symbols, " ") };
        let rule = last.and_then(|id: NodeId| tree.nodes[id].rule);
        let mut link = last.map_or_else(Link::default, |id| {
            Link::keyed(node_key(id)).pointing(keys::list(rule.map(keys::rule).into_iter().chain([node_key(id)])))
        });
        link.keys += if rows.len() == current { " now" } else { "" };
        let cells = [
            Text::math(if rows.is_empty() { "" } else { "⇒" }),
            spelt,
            rule.map(|rule| spell::plain_rule(grammar, rule)).unwrap_or_default(),
        ];
        rows.push(Row::of(cells).linked(link.acting(go_to(rows.len()))));
        let Some(place) = next else { break };
        let id = form[place];
        (expanded_at[id.index()], last) = (rows.len(), Some(id));
        form.splice(place..=place, tree.nodes[id].children.iter().copied());
    }
    let (mut nodes, mut open) = (Vec::new(), vec![(tree.nodes.last_idx(), None)]);
    while let Some((id, parent)) = open.pop() {
        let (node, step, index) = (&tree.nodes[id], expanded_at[id.index()], nodes.len());
        let is_hidden = node.parent.is_some_and(|parent| expanded_at[parent.index()] > current);
        let link = match node.rule {
            Some(rule) => Link::keyed(node_key(id) + if step == current { " now" } else { "" })
                .pointing(keys::list([node_key(id), keys::rule(rule)]))
                .acting(go_to(step)),
            None => Link::default(),
        };
        if !is_hidden {
            nodes.push(TreeNode { link, ..drawn(grammar, tree, id, parent) });
            open.extend(node.children.iter().rev().map(|&child| (child, Some(index))));
        }
        if !is_hidden && step <= current {
            push_epsilon(&mut nodes, tree, id);
        }
    }
    let title = if is_leftmost { "Leftmost derivation" } else { "Rightmost derivation" };
    let table = Table::new(title, ["", "form", "rule"], rows);
    let later = (current < steps).then(|| format!("This is the tree after step {current} of {steps}."));
    let columns = vec![
        vec![Block::Drawing(tree::draw("The tree derived so far", &nodes).drawing).leaving_out(later)],
        vec![Block::Table(table)],
    ];
    vec![Block::slider("Steps", STEP, 0..=steps, current), Block::Columns(columns)]
}

fn pumping(scene: &Scene, grammar: &Grammar, tree: &SyntaxTree, word: &[Terminal]) -> Vec<Block> {
    let width = |id: NodeId| tree.nodes[id].end - tree.nodes[id].start;
    let repeated = tree.nodes.indices().filter(|&id| tree.nodes[id].rule.is_some()).filter_map(|lower| {
        let mut above = std::iter::successors(tree.nodes[lower].parent, |&id| tree.nodes[id].parent);
        Some((
            above.find(|&upper| tree.nodes[upper].symbol == tree.nodes[lower].symbol && width(upper) > width(lower))?,
            lower,
        ))
    });
    let Some((upper, lower)) = repeated.min_by_key(|&(upper, _)| width(upper)) else {
        return vec![Block::plain(
            "No nonterminal of this tree stands above itself with more letters, so there is nothing to pump. In a long enough sentence one always does.",
        )];
    };
    let [outer, inner] = [upper, lower].map(|id| tree.nodes[id].start - 1..tree.nodes[id].end - 1);
    let parts = [
        &word[..outer.start],
        &word[outer.start..inner.start],
        &word[inner.clone()],
        &word[inner.end..outer.end],
        &word[outer.end..],
    ];
    let (slider, repeats) = automaton::repeats(scene);
    // Each entry carries the copies still to be made, and whether it lies in one.
    let (mut nodes, mut open) = (Vec::new(), vec![(tree.nodes.last_idx(), None, repeats, false)]);
    while let Some((mut id, parent, mut left, mut is_copy)) = open.pop() {
        let is_joint = id == upper || id == lower;
        if is_joint {
            (id, is_copy) = if left > 0 { (upper, true) } else { (lower, false) };
            left = left.saturating_sub(1);
        }
        let (plain, index) = (drawn(grammar, tree, id, parent), nodes.len());
        let link = Link::keyed(if is_joint { keys::NOW } else { "" });
        nodes.push(TreeNode { style: if is_copy { Style::Good } else { plain.style }, link, ..plain });
        push_epsilon(&mut nodes, tree, id);
        open.extend(tree.nodes[id].children.iter().rev().map(|&child| (child, Some(index), left, is_copy)));
    }
    let name = spell::symbol(grammar, tree.nodes[upper].symbol);
    let [_, before, _, after, _] = parts.map(|part| spell::letters(&grammar.alphabet, part, MAX_LETTERS));
    let mut blocks = vec![
        Block::plain(text![
            name.clone(),
            " derives w₁ ",
            name,
            " w₂ with w₁ = ",
            before,
            " and w₂ = ",
            after,
            ", so that part of the tree can be repeated."
        ]),
        slider,
    ];
    blocks.extend(automaton::pumped(scene, &parts, "y w₁ⁿ z w₂ⁿ u", repeats));
    let is_narrowed = scene.document.get().and_then(GrammarDocument::plain_grammar).is_none();
    blocks.extend(
        is_narrowed.then(|| Block::caption("The rules allow every such tree; the precedence declarations may not.")),
    );
    vec![Block::Columns(vec![vec![Block::Drawing(tree::draw("The pumped tree", &nodes).drawing)], blocks])]
}

struct DoubleGreibach(Grammar);

/// The different relations that the word's trees give, each as its sorted pairs of positions from 0.
fn relations(grammar: &Grammar, word: &[Terminal], budget: &Budget) -> Result<OrderedSet<Vec<(usize, usize)>>> {
    let pairs = |tree: SyntaxTree| {
        let inner =
            tree.nodes.iter().filter(|node| matches!(node.symbol, Symbol::Nonterminal(_)) && node.end > node.start + 1);
        inner
            .map(|node| (node.start - 1, node.end - 2))
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect()
    };
    Ok(forest::trees(grammar, word, MAX_MATCHED_TREES, budget)?.into_iter().map(pairs).collect())
}

fn matching(scene: &Scene, word: &[Terminal]) -> Result<Vec<Block>> {
    let source = scene.document.language.to_grammar(scene.budget)?;
    let convert =
        || scene.document.memo.get(scene.budget, || source.to_double_greibach(scene.budget).map(DoubleGreibach));
    let converted = (!source.defines_matching()).then(convert).transpose()?;
    let grammar = converted.as_ref().map_or(&*source, |converted| &converted.0);
    let relations = relations(grammar, word, scene.budget)?;
    let mut blocks = vec![Block::plain(match relations.len() {
        0 => "The word is not in the language, so it has no matching relation.",
        1 => "M joins the first and the last letter under each node of the tree.",
        _ => {
            "M joins the first and the last letter under each node of a tree. This word's trees give different relations."
        }
    })];
    for pairs in relations.iter().take(MAX_TREES) {
        let letter = |(position, &letter)| Letter {
            label: label(grammar.alphabet.name(letter)),
            style: Style::Terminal,
            link: Link::mutual(keys::position(position)),
        };
        let arc = |&(from, to): &(usize, usize)| Arc {
            from,
            to,
            link: Link::default().pointing(keys::list([from + 1, to + 1].map(keys::position))),
            is_faint: false,
        };
        blocks.push(Block::Drawing(
            arcs::draw(
                "A matching relation",
                0,
                (1..).zip(word).map(letter).collect(),
                pairs.iter().map(arc).collect(),
            )
            .drawing,
        ));
    }
    blocks.extend(
        (relations.len() > MAX_TREES).then(|| Block::caption(format!("Only {MAX_TREES} relations are drawn."))),
    );
    if converted.is_some() {
        let rules = count(grammar.rules.len(), "rule");
        blocks.push(Block::caption(format!("Each rule must start and end with a letter for this, so these are trees of the grammar's double Greibach normal form, which has {rules}.")));
        blocks.push(Block::Buttons(vec![("Open it".to_owned(), Action::Convert("double-greibach".to_owned()))]));
    }
    Ok(blocks)
}
