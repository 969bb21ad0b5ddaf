//! A stencil automaton's transitions, and its run on a drawn tree in either direction.

use std::rc::Rc;

use index_vec::IndexVec;

use crate::automata::stencil::run::{Malformed, Subtree, Tree, Visit, fitting_children};
use crate::automata::stencil::{Direction, Stencil, StencilAutomaton, Transition};
use crate::diagnostics::Result;
use crate::document::stencil::StencilDocument;
use crate::figure::layout::label;
use crate::figure::layout::tree::{self, TreeNode};
use crate::figure::{Action, Block, Cell, Link, Row, Style, Table, Text, keys, text};
use crate::spell;
use crate::symbols::State;
use crate::view::parts::paging::page;
use crate::view::parts::sketch::{PAGE, ROWS_PER_PAGE};
use crate::view::run::{Run, acceptance, rejection, unknown_letter};
use crate::view::scene::Scene;

const MAX_SYMBOLS: usize = 24;
/// A larger tree is drawn around the current node.
const DRAWN_LETTERS: usize = 150;
const MAX_LIT: usize = 50;

fn spelt(automaton: &StencilAutomaton, stencil: &Stencil, mut hole: impl FnMut() -> Text) -> Text {
    let places =
        stencil.iter().map(|place| place.map_or_else(&mut hole, |letter| spell::terminal(&automaton.alphabet, letter)));
    if stencil.is_empty() { spell::epsilon() } else { Text::join_some(places, " ", MAX_SYMBOLS) }
}

fn shape(automaton: &StencilAutomaton, stencil: &Stencil) -> Text {
    spelt(automaton, stencil, || Text::styled(Style::Nonterminal, "N"))
}

fn state(automaton: &StencilAutomaton, state: State) -> Text {
    spell::state(automaton.states.name(state))
}

fn states<'a>(automaton: &StencilAutomaton, members: impl IntoIterator<Item = &'a State>) -> Text {
    spell::set(members.into_iter().map(|&member| state(automaton, member)))
}

fn filled(automaton: &StencilAutomaton, transition: &Transition) -> Text {
    let mut children = transition.children.iter().map(|&child| state(automaton, child));
    spelt(automaton, &automaton.stencils[transition.stencil.index()], || children.next().unwrap_or_default())
}

fn key(transition: usize) -> String {
    format!("move{transition}")
}

pub fn transitions(scene: &Scene) -> Result<Vec<Block>> {
    let automaton = &*scene.document.expect::<StencilDocument>()?.automaton;
    let is_top_down = automaton.direction == Direction::TopDown;
    let (shown, slider) = page(scene.settings, PAGE, automaton.transitions.len(), ROWS_PER_PAGE);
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
    blocks.push(Block::Table(Table::new("Transitions", header, rows)));
    blocks.push(Block::caption(text!["A word is a tree, with each node written between ", open, " and ", close, "."]));
    Ok(blocks)
}

/// A step gives one node its state, bottom-up in postorder and top-down in preorder.
struct StencilRun {
    automaton: Rc<StencilAutomaton>,
    tree: Result<Tree, Malformed>,
    /// For a top-down run.
    visits: Option<Vec<Visit>>,
    /// Top-down, the state of each node and the step from which it has it.
    given: IndexVec<Subtree, Option<(State, usize)>>,
    is_accepted: bool,
}

pub fn run(scene: &Scene, direction: Direction) -> Result<Rc<dyn Run>> {
    let (automaton, word) = (Rc::clone(&scene.document.expect::<StencilDocument>()?.automaton), scene.word()?);
    let tree = automaton.tree(&word.letters, scene.budget)?;
    let is_accepted =
        word.unknown.is_none() && tree.as_ref().is_ok_and(|tree| automaton.accepting_state(tree).is_some());
    let (mut visits, mut given) = (None, IndexVec::new());
    if let (Ok(tree), Direction::TopDown) = (&tree, direction) {
        given.resize(tree.nodes.len(), None);
        for (index, &(node, state, taken)) in visits.insert(automaton.descend(tree, scene.budget)?).iter().enumerate() {
            given[node].get_or_insert((state, 0));
            let below = taken.map_or(&[][..], |taken| &automaton.transitions[taken].children);
            tree.nodes[node]
                .children
                .iter()
                .zip(below)
                .for_each(|(&child, &state)| given[child] = Some((state, index + 1)));
        }
    }
    Ok(Rc::new(StencilRun { automaton, tree, visits, given, is_accepted }))
}

impl StencilRun {
    /// The node that the move into a step works on.
    fn node(&self, step: usize) -> Option<(&Tree, Subtree)> {
        let index = step.checked_sub(1)?;
        Some((self.tree.as_ref().ok()?, self.visits.as_ref().map_or(Subtree::new(index), |visits| visits[index].0)))
    }

    /// The stencil of a node with what its children have, and what the node has.
    fn parts(&self, step: usize) -> Option<(Text, Text)> {
        let ((tree, id), automaton) = (self.node(step)?, &*self.automaton);
        let node = &tree.nodes[id];
        Some(match self.visits.as_ref().map(|visits| visits[step - 1]) {
            Some((_, own, Some(taken))) => (filled(automaton, &automaton.transitions[taken]), state(automaton, own)),
            Some((_, own, None)) => (shape(automaton, &node.stencil), state(automaton, own)),
            None => {
                let mut children = node.children.iter().map(|&child| self.found(tree, child));
                (spelt(automaton, &node.stencil, || children.next().unwrap_or_default()), self.found(tree, id))
            }
        })
    }

    fn found(&self, tree: &Tree, id: Subtree) -> Text {
        match tree.nodes[id].states[..] {
            [only] => state(&self.automaton, only),
            ref several => states(&self.automaton, several),
        }
    }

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

    fn ending(&self, scene: &Scene) -> Result<Block> {
        let automaton = &*self.automaton;
        let [open, close] = automaton.brackets.map(|bracket| spell::terminal(&automaton.alphabet, bracket));
        let no_tree = |why: String| {
            rejection(text![
                why,
                " A word here is one tree, with each node between ",
                open.clone(),
                " and ",
                close.clone(),
                "."
            ])
        };
        let tree = match (unknown_letter(scene)?, &self.tree) {
            (Some(unknown), _) => return Ok(rejection(unknown)),
            (None, Err(Malformed::Empty)) => return Ok(no_tree("The word is empty.".to_owned())),
            (None, Err(Malformed::Outside(position))) => {
                return Ok(no_tree(format!("The letter at position {position} is outside the root.")));
            }
            (None, Err(Malformed::Unclosed(position))) => {
                return Ok(no_tree(format!("The bracket at position {position} is never closed.")));
            }
            (None, Ok(tree)) => tree,
        };
        Ok(
            match (automaton.accepting_state(tree), &self.visits, tree.nodes.iter().find(|node| node.states.is_empty()))
            {
                (Some(_), Some(_), _) => acceptance("Every node has a transition.".into()),
                (Some(root), None, _) => {
                    acceptance(text!["The root can have ", state(automaton, root), ", which is final."])
                }
                (None, Some(_), _) => rejection("No choice of transitions fits every node.".into()),
                (None, None, Some(node)) => {
                    let place = format!(
                        "No transition fits the node at positions {} to {}, of stencil ",
                        node.open, node.close
                    );
                    rejection(text![place, shape(automaton, &node.stencil), "."])
                }
                (None, None, None) => {
                    rejection(text!["The root has ", self.found(tree, tree.nodes.last_idx()), ", and no final state."])
                }
            },
        )
    }
}

impl Run for StencilRun {
    fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    fn steps(&self) -> usize {
        self.visits.as_ref().map_or(self.tree.as_ref().map_or(0, |tree| tree.nodes.len()), Vec::len)
    }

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
        Ok(sentence.into_iter().chain((step == self.steps()).then(|| self.ending(scene)).transpose()?).collect())
    }

    fn trace_header(&self) -> Vec<&'static str> {
        vec!["positions", "children", "state"]
    }

    fn trace_row(&self, _: &Scene, step: usize) -> Vec<Cell> {
        let place = self
            .node(step)
            .map_or(String::new(), |(tree, id)| format!("{}–{}", tree.nodes[id].open, tree.nodes[id].close));
        let (children, own) = self.parts(step).unwrap_or_default();
        vec![place.into(), children.into(), own.into()]
    }
}

pub fn tree(scene: &Scene) -> Result<Vec<Block>> {
    let run = scene.run_as::<StencilRun>()?;
    let Ok(tree) = &run.tree else { return Ok(vec![Block::caption("This word is not a tree.")]) };
    let (step, root) = (scene.step_of(run.steps()), tree.nodes.last_idx());
    let current = run.node(step).map(|(_, id)| id);
    let fits = |id: &Subtree| tree.nodes[*id].close - tree.nodes[*id].open < DRAWN_LETTERS;
    let centre = current.unwrap_or(if run.visits.is_some() { root } else { Subtree::new(0) });
    let top = std::iter::successors(Some(centre), |&id| tree.nodes[id].parent.filter(fits)).last().unwrap_or(root);
    let mut nodes: Vec<TreeNode> = Vec::new();
    let mut open: Vec<(Result<Subtree, String>, Option<usize>)> = vec![(Ok(top), None)];
    while let Some((entry, parent)) = open.pop().filter(|_| nodes.len() < DRAWN_LETTERS) {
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
        let mut below: Vec<Result<Subtree, String>> = (node.stencil.iter().take(DRAWN_LETTERS))
            .filter_map(|place| {
                place
                    .map(|letter| Err(label(run.automaton.alphabet.name(letter))))
                    .or_else(|| children.next().copied().map(Ok))
            })
            .collect();
        below.extend(node.stencil.is_empty().then(|| Err("ε".to_owned())));
        open.extend(below.into_iter().rev().map(|entry| (entry, Some(nodes.len() - 1))));
    }
    let cut = (top != root || nodes.len() == DRAWN_LETTERS)
        .then(|| Block::caption("The tree is large, so only a part at the current node is drawn."));
    Ok(std::iter::once(Block::Drawing(tree::draw("The tree with its states", &nodes).drawing)).chain(cut).collect())
}
