//! An OPA's run for the stepper: what each move lights, and why it is made.

use super::configuration;
use crate::automata::opa::run::Outcome;
use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Arrow, Block, Text, keys, text};
use crate::grammar::tree::{NodeId, SyntaxTree};
use crate::precedence::{ChainId, Ending, Move};
use crate::spell;
use crate::symbols::Terminal;
use crate::verbs::trace::opa::{OpaRun, move_name};
use crate::verbs::trace::run::Run;
use crate::view::run::{Stepping, ending};
use crate::view::scene::Scene;

/// Long chains of renamings are cut short in a sentence.
const MAX_RULES_NAMED: usize = 5;

pub fn arrow(made: Move) -> Arrow {
    [Arrow::Push, Arrow::Shift, Arrow::Pop][made.relation() as usize]
}

impl OpaRun {
    /// The nodes that a pop added: that of its handle, then the renamings above it.
    fn reduced_nodes(&self, chain: ChainId) -> impl Iterator<Item = (&SyntaxTree, NodeId)> {
        self.labelled.iter().flat_map(move |labelled| {
            let nodes = labelled.reductions.get(chain).into_iter().flat_map(|&(node, top)| node.index()..=top.index());
            nodes.map(|index| (&labelled.tree, NodeId::new(index)))
        })
    }

    fn sentence(&self, scene: &Scene, step: usize) -> Text {
        let alphabet = scene.alphabet();
        let state = spell::state(self.state_at(step));
        let Some((before, (top, next))) = step.checked_sub(1).and_then(|before| Some((before, self.facing(before)?)))
        else {
            return text![
                "The run starts in ",
                state,
                ". The stack is empty, so its top letter counts as ",
                spell::terminal(alphabet, Terminal::DELIMITER),
                "."
            ];
        };
        let made = self.structure.moves[before];
        let [top_name, next_name] = [top, next].map(|letter| spell::set_apart(spell::terminal(alphabet, letter)));
        let left = spell::state(self.state_at(before));
        let what = match (made, scene.document.get::<GrammarDocument>()) {
            (Move::Push, _) => text![next_name, " opens a new handle, and is stacked with the state ", left, "."],
            (Move::Shift, _) => {
                text![next_name, " continues the same handle, and replaces ", top_name, " on the stack."]
            }
            (Move::Pop(_), None) => text![
                "the handle is complete. From ",
                left,
                " over the stacked ",
                spell::state(self.stacked_at(before)),
                " the state becomes ",
                state,
                "."
            ],
            (Move::Pop(chain), Some(document)) => {
                let rules = self.reduced_nodes(chain).filter_map(|(tree, node)| tree.nodes[node].rule);
                let rules = rules.map(|id| spell::rule(document.grammar(), id));
                text![
                    "the handle is complete, and is reduced by ",
                    Text::join_some(rules, ", then ", MAX_RULES_NAMED),
                    "."
                ]
            }
        };
        text![
            spell::set_apart(spell::related(alphabet, top, made.relation(), next)),
            ", so ",
            move_name(made),
            ": ",
            what
        ]
    }
}

impl Stepping for OpaRun {
    fn lit(&self, step: usize) -> Vec<String> {
        let mut lit = vec![keys::state(self.state_at(step))];
        // A run that fails lights the cell at which it does.
        let has_failed =
            step == self.steps() && matches!(self.computation.outcome, Outcome::NoMove | Outcome::NoTransition);
        if has_failed
            && (self.computation.outcome == Outcome::NoTransition || self.structure.ending == Ending::NoRelation)
        {
            lit.extend(self.facing(step).map(|(top, next)| keys::cell(top, next)));
            lit.extend([self.structure.top_position(step), self.structure.next_position(step)].map(keys::position));
            return lit;
        }
        let Some(before) = step.checked_sub(1) else { return lit };
        let (made, from, to) = (self.structure.moves[before], self.state_at(before), self.state_at(step));
        lit.push(keys::edge(from, arrow(made), to));
        let Some((top, next)) = self.facing(before) else { return lit };
        lit.push(keys::cell(top, next));
        if let Move::Pop(chain) = made {
            lit.extend([keys::chain(chain), keys::transition(from, Arrow::Pop, self.stacked_at(before), to)]);
            lit.extend(
                self.reduced_nodes(chain)
                    .take(MAX_RULES_NAMED)
                    .filter_map(|(tree, node)| tree.nodes[node].rule)
                    .map(keys::rule),
            );
        } else {
            lit.push(keys::position(self.structure.next_position(before)));
            lit.push(keys::transition(from, arrow(made), &next.index().to_string(), to));
        }
        lit
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        let mut blocks = ending(scene, self, step)?;
        if self.computation.outcome == Outcome::NoInitialState {
            return Ok(blocks);
        }
        if step < self.steps() || self.is_accepted() {
            blocks.insert(0, Block::plain(self.sentence(scene, step)));
        }
        blocks.extend(configuration::blocks(self, scene, step));
        Ok(blocks)
    }
}
