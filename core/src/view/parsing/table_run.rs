//! LL(1) and LR parses for the stepper.

use crate::diagnostics::Result;
use crate::figure::{Block, Text, keys, text};
use crate::grammar::parsing::lr::Method;
use crate::grammar::parsing::parse::Ending as Halt;
use crate::spell;
use crate::spell::parsing;
use crate::symbols::{State, Terminal};
use crate::verbs::trace::Machine;
use crate::verbs::trace::run::Run;
use crate::verbs::trace::table::TableRun;
use crate::view::run::{Stepping, ending};
use crate::view::scene::Scene;

pub const LL: &str = Machine::Ll1.id();

pub fn cell_key(table: &str, row: usize, next: Terminal) -> String {
    format!("{table}_{row}_{}", next.index())
}

pub fn state_key(method: Method, state: State) -> String {
    format!("{}_{}", method.id(), state.index())
}

pub fn edge_key(method: Method, from: State, to: State) -> String {
    format!("{}_{}to{}", method.id(), from.index(), to.index())
}

impl TableRun {
    /// The cell that decides the move out of a step.
    fn cell(&self, step: usize) -> Option<String> {
        match &self.automaton {
            Some(automaton) => Some(cell_key(automaton.method.id(), self.parse.state(step).index(), self.next(step))),
            None => Some(cell_key(LL, self.top(step)?.nonterminal()?.index(), self.next(step))),
        }
    }

    fn sentence(&self, step: usize) -> Text {
        let sets = &self.tables.sets;
        let Some(before) = step.checked_sub(1) else {
            return match self.automaton {
                Some(_) => "The parser starts in state 0.".into(),
                None => text![
                    "The parser starts with the axiom ",
                    spell::nonterminal(&sets.grammar, sets.grammar.axiom),
                    " on its stack."
                ],
            };
        };
        let (next, action) = (self.next(before), self.action(step));
        let (from, to) = (self.parse.state(before).index(), self.parse.state(step).index());
        match (self.parse.steps[step].rule, &self.automaton) {
            (Some(rule), None) => text![parsing::guide(sets, rule, next), ", so ", action, "."],
            (None, None) => text!["The top of the stack is the next letter, so ", action, "."],
            (None, Some(_)) => text![format!("State {from} says to "), action, format!(" and go to state {to}.")],
            (Some(rule), Some(_)) => {
                let uncovered = self.parse.stack(step).nth(1).map_or(0, |entry| entry.state.index());
                let lhs = spell::nonterminal(&sets.grammar, sets.grammar.rules[rule].lhs);
                text![
                    "With ",
                    self.letter(next),
                    format!(" next, state {from} says to "),
                    action,
                    format!(". From state {uncovered} under it, "),
                    lhs,
                    format!(" leads to state {to}.")
                ]
            }
        }
    }
}

impl Stepping for TableRun {
    fn lit(&self, step: usize) -> Vec<String> {
        let (now, mut lit) = (self.parse.steps[step], Vec::new());
        if let Some(automaton) = &self.automaton {
            let below = self.parse.stack(step).nth(1).map_or(State::new(0), |entry| entry.state);
            lit.extend([
                state_key(automaton.method, self.parse.state(step)),
                edge_key(automaton.method, below, self.parse.state(step)),
            ]);
        }
        // A parse that fails lights the cell at which it does.
        if step == self.steps() && matches!(self.parse.ending, Halt::Stuck | Halt::Conflict) {
            lit.extend(self.cell(step).into_iter().chain([keys::position(now.read + 1)]));
        } else if let Some(before) = step.checked_sub(1) {
            lit.extend(
                self.cell(before).into_iter().chain([now.rule.map_or_else(|| keys::position(now.read), keys::rule)]),
            );
        }
        lit
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        let is_last = step == self.steps();
        let mut blocks = Vec::from_iter(
            (!is_last || self.parse.ending == Halt::Accepted).then(|| Block::plain(self.sentence(step))),
        );
        blocks.extend(ending(scene, self, step)?);
        blocks.extend([
            Block::Display("Stack".to_owned(), self.stack(step)),
            Block::Display("Input".to_owned(), self.case.delimited_input(self.letters_read(step))),
        ]);
        Ok(blocks)
    }
}
