//! A VPA's run for the stepper: what each move lights, and why it is made.

use crate::automata::opa::run::Outcome;
use crate::automata::vpa::{StackSymbol, Vpa};
use crate::diagnostics::Result;
use crate::figure::{Arrow, Block, Text, keys, text};
use crate::precedence::{Move, Role};
use crate::spell;
use crate::symbols::Terminal;
use crate::verbs::trace::run::Run;
use crate::verbs::trace::vpa::{VpaRun, move_name, symbol_name};
use crate::view::opa::configuration::live_states;
use crate::view::run::{Stepping, ending};
use crate::view::scene::Scene;

pub fn arrow(role: Role) -> Arrow {
    [Arrow::Push, Arrow::Pop, Arrow::Plain][role as usize]
}

/// `a / A` for a call that pushes A, and for a return that pops it.
pub fn label(vpa: &Vpa, letter: Terminal, symbol: StackSymbol) -> String {
    let name = vpa.partition.alphabet().label(letter);
    match vpa.partition.role(letter) {
        Role::Internal => name.to_owned(),
        _ => format!("{name} / {}", symbol_name(vpa, symbol)),
    }
}

impl VpaRun {
    fn sentence(&self, scene: &Scene, step: usize) -> Text {
        let state = spell::state(self.state_at(step));
        let Some((letter, symbol)) = self.move_into(step) else {
            return text!["The run starts in ", state, ", with only ", Text::math("Z₀"), " on the stack."];
        };
        let role = self.vpa.partition.role(letter);
        let effect = match (role, self.configurations[step - 1].pending) {
            (Role::Call, _) => text!["it pushes ", self.symbol(symbol)],
            (Role::Return, Some(call)) => {
                text!["it pops the ", self.symbol(symbol), format!(" of the call at position {call}")]
            }
            (Role::Return, None) => text!["no call is pending, so ", Text::math("Z₀"), " is read and stays"],
            (Role::Internal, _) => "the stack is left alone".into(),
        };
        let article = if role == Role::Internal { " is an " } else { " is a " };
        let (letter, from) = (spell::terminal(scene.alphabet(), letter), spell::state(self.state_at(step - 1)));
        let change = if from == state { "the state stays ".into() } else { text![from, " becomes "] };
        text![letter, article, move_name(role), ": ", effect, ", and ", change, state, "."]
    }
}

impl Stepping for VpaRun {
    fn lit(&self, step: usize) -> Vec<String> {
        let mut lit = vec![keys::state(self.state_at(step))];
        if step == self.steps() && self.opa.computation.outcome == Outcome::NoTransition {
            lit.push(keys::position(step + 1));
        } else if let Some((letter, symbol)) = self.move_into(step) {
            let (from, kind, to) =
                (self.state_at(step - 1), arrow(self.vpa.partition.role(letter)), self.state_at(step));
            let label = label(&self.vpa, letter, symbol);
            lit.extend([keys::position(step), keys::edge(from, kind, to), keys::transition(from, kind, &label, to)]);
            let read = self.configurations[step].opa_step - 1;
            lit.push(keys::cell(self.opa.structure.terminals[self.opa.structure.top_position(read)], letter));
            if let Some(Move::Pop(chain)) = self.opa.structure.moves.get(read + 1) {
                lit.push(keys::chain(*chain));
            }
        }
        lit
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        let mut blocks = ending(scene, self, step)?;
        if self.configurations.is_empty() {
            return Ok(blocks);
        }
        if step < self.steps() || self.is_accepted() {
            blocks.insert(0, Block::plain(self.sentence(scene, step)));
        }
        let live = self.live(step).into_iter().map(|state| self.vpa.states.name(state));
        blocks.push(live_states(self.state_at(step), live));
        blocks.push(Block::Display("Stack".to_owned(), self.stack(step)));
        blocks.push(Block::Display("Input".to_owned(), self.case.input(step)));
        Ok(blocks)
    }
}
