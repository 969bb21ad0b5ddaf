//! A stencil automaton's transitions, and its run on a drawn tree in either direction.

use crate::automata::stencil::run::{Subtree, fitting_children};
use crate::automata::stencil::{Direction, Transition};
use crate::diagnostics::Result;
use crate::document::stencil::StencilDocument;
use crate::figure::layout::label;
use crate::figure::layout::tree::{self, TreeNode};
use crate::figure::{Action, Block, Link, Row, Style, Table, Text, keys, text};
use crate::spell;
use crate::verbs::trace::run::Run;
use crate::verbs::trace::stencil::{StencilRun, filled, shape, state, states};
use crate::view::parts::automaton::{PAGE, ROWS_PER_PAGE};
use crate::view::parts::paging::{page, page_note};
use crate::view::run::{Stepping, ending};
use crate::view::scene::Scene;

/// A larger tree is drawn around the current node.
const DRAWN_LETTERS: usize = 150;
const MAX_LIT: usize = 50;

fn key(transition: usize) -> String {
    format!("move{transition}")
}

pub fn transitions(scene: &Scene, document: &StencilDocument) -> Result<Vec<Block>> {
    let automaton = &*document.automaton;
    let is_top_down = automaton.direction == Direction::TopDown;
    let (shown, slider) = page(scene.settings, PAGE, automaton.transitions.len(), ROWS_PER_PAGE);
    let left_out = page_note("transitions", &shown, automaton.transitions.len());
    let rows = shown.map(|index| {
        let transition = &automaton.transitions[index];
        let (node, children) = (state(automaton, transition.state), filled(automaton, transition));
        let (from, to) = if is_top_down { (node, children) } else { (children, node) };
        Row::of([shape(automaton, &automaton.stencils[transition.stencil.index()]), from, to])
            .linked(Link::keyed(key(index)))
    });
    let header = if is_top_down {
        ["stencil", "the node's state", "gives its children"]
    } else {
        ["stencil", "the children", "give their node"]
    };
    let stencils = spell::set(automaton.stencils.iter().map(|stencil| shape(automaton, stencil)));
    let [open, close] = automaton.brackets.map(|bracket| spell::terminal(&automaton.alphabet, bracket));
    let mut blocks = vec![
        Block::Display("Stencils".to_owned(), stencils),
        Block::Display(if is_top_down { "Initial" } else { "Final" }.to_owned(), states(automaton, &automaton.roots)),
    ];
    blocks.extend(slider);
    blocks.push(Block::Table(Table::new("Transitions", header, rows)).leaving_out(left_out));
    blocks.push(Block::caption(text!["A word is a tree, with each node written between ", open, " and ", close, "."]));
    Ok(blocks)
}

impl StencilRun {
    fn sentence(&self, step: usize) -> Text {
        match (self.parts(step), &self.visits) {
            (None, None) => "The run starts at the leaves, and gives each node all the states that it can have.".into(),
            (None, Some(visits)) => match visits.first() {
                Some(&(_, root, _)) => {
                    text!["The run starts with the initial state ", state(&self.automaton, root), " at the root."]
                }
                None => "There is no initial state.".into(),
            },
            (Some((children, own)), None) => text!["The children ", children, " give their node ", own, "."],
            (Some((children, own)), Some(visits)) => match visits[step - 1].2 {
                Some(_) => text!["From ", own, " a transition leads to the children ", children, "."],
                None => text!["From ", own, " there is no transition for the stencil ", children, "."],
            },
        }
    }
}

impl Stepping for StencilRun {
    fn lit(&self, step: usize) -> Vec<String> {
        let Some((tree, id)) = self.node(step) else { return Vec::new() };
        if let Some(visits) = &self.visits {
            return visits[step - 1].2.map(key).into_iter().collect();
        }
        let (node, stencil) = (&tree.nodes[id], self.automaton.stencils.get_index_of(&tree.nodes[id].stencil));
        let fits = |transition: &Transition| {
            Some(transition.stencil.index()) == stencil
                && fitting_children(&tree.nodes, node, transition) == node.children.len()
        };
        self.automaton
            .transitions
            .iter()
            .enumerate()
            .filter(|(_, transition)| fits(transition))
            .take(MAX_LIT)
            .map(|(index, _)| key(index))
            .collect()
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        let sentence = self.tree.is_ok().then(|| Block::plain(self.sentence(step)));
        Ok(sentence.into_iter().chain(ending(scene, self, step)?).collect())
    }
}

pub fn tree(scene: &Scene, _: &StencilDocument) -> Result<Vec<Block>> {
    let run = scene.run_as::<StencilRun>()?;
    let Ok(tree) = &run.tree else { return Ok(vec![Block::caption("This word is not a tree.")]) };
    let (step, root) = (scene.step_of(run.steps()), tree.nodes.last_idx());
    let current = run.node(step).map(|(_, id)| id);
    let most = scene.extent().items(DRAWN_LETTERS);
    let fits = |id: &Subtree| tree.nodes[*id].close - tree.nodes[*id].open < most;
    let centre = current.unwrap_or(if run.visits.is_some() { root } else { Subtree::new(0) });
    let top = std::iter::successors(Some(centre), |&id| tree.nodes[id].parent.filter(fits)).last().unwrap_or(root);
    let mut nodes: Vec<TreeNode> = Vec::new();
    let mut open: Vec<(Result<Subtree, String>, Option<usize>)> = vec![(Ok(top), None)];
    while let Some((entry, parent)) = open.pop().filter(|_| nodes.len() < most) {
        let id = match entry {
            Ok(id) => id,
            Err(letter) => {
                nodes.push(TreeNode { label: letter, style: Style::Terminal, parent, ..TreeNode::default() });
                continue;
            }
        };
        let (name, from) = match run.visits {
            Some(_) => {
                run.given[id].map_or((Text::default(), usize::MAX), |(own, from)| (state(&run.automaton, own), from))
            }
            None => (run.found(tree, id), id.index() + 1),
        };
        let link = Link {
            action: (from != usize::MAX).then_some(Action::Step(from)),
            ..Link::keyed(if current == Some(id) { keys::NOW } else { "" })
        };
        let (name, style) = if from <= step {
            (name.to_string().replace(' ', ""), Style::State)
        } else {
            ("N".to_owned(), Style::Muted)
        };
        nodes.push(TreeNode { label: label(&name), style, parent, link, is_faint: false });
        let (node, mut children) = (&tree.nodes[id], tree.nodes[id].children.iter());
        let mut below: Vec<Result<Subtree, String>> = (node.stencil.iter().take(most))
            .filter_map(|place| {
                place
                    .map(|letter| Err(label(run.automaton.alphabet.name(letter))))
                    .or_else(|| children.next().copied().map(Ok))
            })
            .collect();
        below.extend(node.stencil.is_empty().then(|| Err("ε".to_owned())));
        open.extend(below.into_iter().rev().map(|entry| (entry, Some(nodes.len() - 1))));
    }
    let cut = (top != root || nodes.len() == most)
        .then(|| "The tree is large, so only a part at the current node is drawn.".to_owned());
    Ok(vec![Block::Drawing(tree::draw("The tree with its states", &nodes).drawing).leaving_out(cut)])
}
