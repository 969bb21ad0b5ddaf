//! An OPA's run for the stepper: what each move lights, and why it is made.

use super::{configuration, ending};
use crate::automata::opa::run::Outcome;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Arrow, Block, Cell, Text, keys, text};
use crate::grammar::Symbol;
use crate::grammar::tree::{NodeId, SyntaxTree};
use crate::precedence::{ChainId, Ending, Move};
use crate::spell;
use crate::symbols::Terminal;
use crate::verbs::trace::opa::OpaRun;
use crate::view::Settings;
use crate::view::run::Run;
use crate::view::scene::Scene;

/// Long chains of renamings are cut short in a sentence.
const MAX_RULES_NAMED: usize = 5;

pub fn arrow(made: Move) -> Arrow {
    [Arrow::Push, Arrow::Shift, Arrow::Pop][made.relation() as usize]
}

pub fn move_name(made: Move) -> Text {
    Text::styled(spell::style_of(made.relation()), made.name())
}

impl OpaRun {
    /// The top letter and the next one, unless the next is unknown.
    pub(in crate::view) fn facing(&self, step: usize) -> Option<(Terminal, Terminal)> {
        let terminals = &self.structure.terminals;
        Some((terminals[self.structure.top_position(step)], *terminals.get(self.structure.next_position(step))?))
    }

    /// The name of the state on top of the stack.
    pub(super) fn stacked_at(&self, step: usize) -> &str {
        self.structure.stack(step).next().map_or("", |top| self.state_at(top.pushed_from))
    }

    /// The nodes that a pop added: that of its handle, then the renamings above it.
    fn reduced_nodes(&self, chain: ChainId) -> impl Iterator<Item = (&SyntaxTree, NodeId)> {
        self.labelled.iter().flat_map(move |labelled| {
            let nodes = labelled.reductions.get(chain).into_iter().flat_map(|&(node, top)| node.index()..=top.index());
            nodes.map(|index| (&labelled.tree, NodeId::new(index)))
        })
    }

    /// The nonterminal that a chain was reduced to.
    pub(super) fn symbol_of(&self, chain: ChainId) -> Option<Symbol> {
        let labelled = self.labelled.as_ref()?;
        Some(labelled.tree.nodes[labelled.reductions.get(chain)?.1].symbol)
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

impl Run for OpaRun {
    fn is_accepted(&self) -> bool {
        self.is_accepting()
    }

    fn steps(&self) -> usize {
        self.computation.steps()
    }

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
        let mut blocks = Vec::new();
        let is_last = step == self.steps();
        if self.computation.outcome == Outcome::NoInitialState {
            return ending::explain(self, scene);
        }
        if !is_last || self.is_accepted() {
            blocks.push(Block::plain(self.sentence(scene, step)));
        }
        if is_last {
            blocks.extend(ending::explain(self, scene)?);
        }
        blocks.extend(configuration::blocks(self, scene, step));
        Ok(blocks)
    }

    fn trace_header(&self) -> Vec<&'static str> {
        vec!["move", "input", "state", "stack"]
    }

    fn trace_row(&self, scene: &Scene, step: usize) -> Vec<Cell> {
        let made = step.checked_sub(1).map(|before| move_name(self.structure.moves[before]));
        let state = spell::state(self.state_at(step));
        [
            made.unwrap_or_default(),
            configuration::input(self, scene, step),
            state,
            configuration::stack(self, scene, step),
        ]
        .map(Cell::from)
        .into()
    }

    fn tree(&self, step: usize) -> Option<(&SyntaxTree, usize)> {
        Some((&self.labelled.as_ref()?.tree, self.structure.next_position(step)))
    }
}

/// An OPA's run as plain text: every row of the trace after a header, and why it ends.
pub fn whole_trace(document: &Document, word: &str, budget: &Budget) -> Result<(OpaRun, Vec<Vec<String>>, String)> {
    let settings = Settings::default();
    let scene = Scene::of_word(document, &settings, word, budget);
    let run = document.language.run_opa(&*scene.word()?, budget)?;
    let plain = |text: &Text| text.to_string().replace('\u{a0}', " ");
    let header = std::iter::once("step").chain(run.trace_header()).map(str::to_owned).collect();
    let row = |step: usize| {
        std::iter::once(step.to_string())
            .chain(run.trace_row(&scene, step).iter().map(|cell| plain(&cell.text)))
            .collect()
    };
    let rows = std::iter::once(header).chain((0..=run.steps()).map(row)).collect();
    let sentences = ending::explain(&run, &scene)?.into_iter().filter_map(|block| match block {
        Block::Paragraph(_, text) => Some(plain(&text)),
        _ => None,
    });
    let ending = sentences.collect::<Vec<_>>().join("\n");
    Ok((run, rows, ending))
}
