//! A stencil automaton's run on a tree, in either direction.

use std::rc::Rc;

use index_vec::IndexVec;

use super::run::{Case, Ending, Run};
use super::{Machine, MoveKind};
use crate::automata::stencil::run::{Malformed, Subtree, Tree, Visit};
use crate::automata::stencil::{Stencil, StencilAutomaton, Transition};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::stencil::StencilDocument;
use crate::figure::{Style, Text, text};
use crate::spell;
use crate::symbols::State;

const MAX_SYMBOLS: usize = 24;

fn spelt(automaton: &StencilAutomaton, stencil: &Stencil, mut hole: impl FnMut() -> Text) -> Text {
    let places =
        stencil.iter().map(|place| place.map_or_else(&mut hole, |letter| spell::terminal(&automaton.alphabet, letter)));
    if stencil.is_empty() { spell::epsilon() } else { Text::join_some(places, " ", MAX_SYMBOLS) }
}

pub fn shape(automaton: &StencilAutomaton, stencil: &Stencil) -> Text {
    spelt(automaton, stencil, || Text::styled(Style::Nonterminal, "N"))
}

pub fn state(automaton: &StencilAutomaton, state: State) -> Text {
    spell::state(automaton.states.name(state))
}

pub fn states<'a>(automaton: &StencilAutomaton, members: impl IntoIterator<Item = &'a State>) -> Text {
    spell::set(members.into_iter().map(|&member| state(automaton, member)))
}

pub fn filled(automaton: &StencilAutomaton, transition: &Transition) -> Text {
    let mut children = transition.children.iter().map(|&child| state(automaton, child));
    spelt(automaton, &automaton.stencils[transition.stencil.index()], || children.next().unwrap_or_default())
}

/// A step gives one node its state, bottom-up in postorder and top-down in preorder.
pub struct StencilRun {
    case: Case,
    pub automaton: Rc<StencilAutomaton>,
    pub tree: Result<Tree, Malformed>,
    /// For a top-down run.
    pub visits: Option<Vec<Visit>>,
    /// Top-down, the state of each node and the step from which it has it.
    pub given: IndexVec<Subtree, Option<(State, usize)>>,
    is_accepted: bool,
}

impl StencilRun {
    /// The node that the move into a step works on.
    pub fn node(&self, step: usize) -> Option<(&Tree, Subtree)> {
        let index = step.checked_sub(1)?;
        Some((self.tree.as_ref().ok()?, self.visits.as_ref().map_or(Subtree::new(index), |visits| visits[index].0)))
    }

    /// The stencil of a node with what its children have, and what the node has.
    pub fn parts(&self, step: usize) -> Option<(Text, Text)> {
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

    pub fn found(&self, tree: &Tree, id: Subtree) -> Text {
        match tree.nodes[id].states[..] {
            [only] => state(&self.automaton, only),
            ref several => states(&self.automaton, several),
        }
    }
}

impl Run for StencilRun {
    fn of(case: Case, machine: Machine, budget: &Budget) -> Result<StencilRun> {
        let (automaton, word) = (Rc::clone(&case.document.expect::<StencilDocument>()?.automaton), &case.word);
        let tree = automaton.tree(&word.letters, budget)?;
        let is_accepted =
            word.unknown.is_none() && tree.as_ref().is_ok_and(|tree| automaton.accepting_state(tree).is_some());
        let (mut visits, mut given) = (None, IndexVec::new());
        if let (Ok(tree), Machine::TopDown) = (&tree, machine) {
            given.resize(tree.nodes.len(), None);
            for (index, &(node, state, taken)) in visits.insert(automaton.descend(tree, budget)?).iter().enumerate() {
                given[node].get_or_insert((state, 0));
                let below = taken.map_or(&[][..], |taken| &automaton.transitions[taken].children);
                tree.nodes[node]
                    .children
                    .iter()
                    .zip(below)
                    .for_each(|(&child, &state)| given[child] = Some((state, index + 1)));
            }
        }
        Ok(StencilRun { case, automaton, tree, visits, given, is_accepted })
    }

    fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    fn steps(&self) -> usize {
        self.visits.as_ref().map_or(self.tree.as_ref().map_or(0, |tree| tree.nodes.len()), Vec::len)
    }

    fn kind_of_move(&self, _: usize) -> MoveKind {
        MoveKind::Visit
    }

    fn state_name(&self, step: usize) -> String {
        let Some((tree, id)) = self.node(step) else { return String::new() };
        let own = match &self.visits {
            Some(visits) => Some(visits[step - 1].1),
            None => tree.nodes[id].states.first().copied(),
        };
        own.map_or("", |own| self.automaton.states.name(own)).to_owned()
    }

    fn letters_read(&self, step: usize) -> usize {
        self.node(step)
            .map_or(0, |(tree, id)| if self.visits.is_some() { tree.nodes[id].open } else { tree.nodes[id].close })
    }

    fn ending(&self, _: &Budget) -> Result<Ending> {
        let automaton = &*self.automaton;
        let [open, close] = automaton.brackets.map(|bracket| spell::terminal(&automaton.alphabet, bracket));
        let no_tree = |why: String| {
            Ending::Rejected(text![
                why,
                " A word here is one tree, with each node between ",
                open.clone(),
                " and ",
                close.clone(),
                "."
            ])
        };
        let tree = match (self.case.unknown_letter(), &self.tree) {
            (Some(unknown), _) => return Ok(Ending::Rejected(unknown)),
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
                (Some(_), Some(_), _) => Ending::Accepted("Every node has a transition.".into()),
                (Some(root), None, _) => {
                    Ending::Accepted(text!["The root can have ", state(automaton, root), ", which is final."])
                }
                (None, Some(_), _) => Ending::Rejected("No choice of transitions fits every node.".into()),
                (None, None, Some(node)) => {
                    let place = format!(
                        "No transition fits the node at positions {} to {}, of stencil ",
                        node.open, node.close
                    );
                    Ending::Rejected(text![place, shape(automaton, &node.stencil), "."])
                }
                (None, None, None) => Ending::Rejected(text![
                    "The root has ",
                    self.found(tree, tree.nodes.last_idx()),
                    ", and no final state."
                ]),
            },
        )
    }

    fn header(&self) -> Vec<&'static str> {
        vec!["positions", "children", "state"]
    }

    fn row(&self, step: usize) -> Vec<Text> {
        let place = self
            .node(step)
            .map_or(String::new(), |(tree, id)| format!("{}–{}", tree.nodes[id].open, tree.nodes[id].close));
        let (children, own) = self.parts(step).unwrap_or_default();
        vec![place.into(), children, own]
    }
}
