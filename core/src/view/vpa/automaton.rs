//! A VPA as a diagram or a table.

use std::rc::Rc;

use super::stepping::{arrow, label};
use crate::automata::vpa::{StackSymbol, Vpa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::figure::{Arrow, Block, Style, Text, keys, text};
use crate::precedence::Role;
use crate::spell;
use crate::symbols::Terminal;
use crate::verbs::trace::run::Run;
use crate::verbs::trace::vpa::{VpaRun, move_name};
use crate::view::parts::automaton::{Drawable, Path, States, Transition, with_run};
use crate::view::scene::Scene;

pub fn build(scene: &Scene, run: &VpaRun) -> Result<Vec<Block>> {
    let whole = |_: &Budget| Ok(Rc::clone(&run.vpa) as Rc<dyn Drawable>);
    Ok(with_run(scene, &whole, run))
}

impl Drawable for Vpa {
    fn states(&self) -> States<'_> {
        States {
            names: &self.states,
            initial: self.initial.iter().copied().collect(),
            finals: self.finals.iter().copied().collect(),
        }
    }

    fn transitions(&self) -> Box<dyn Iterator<Item = Transition> + '_> {
        let transition = |from, letter: Terminal, symbol: StackSymbol, to| Transition {
            from,
            arrow: arrow(self.partition.role(letter)),
            label: [letter.index(), symbol.index()],
            to,
        };
        let calls = self.calls.iter().map(move |(from, letter, (to, pushed))| transition(from, letter, pushed, to));
        let returns = self.returns.iter().map(move |(from, (letter, popped), to)| transition(from, letter, popped, to));
        let internals =
            self.internals.iter().map(move |(from, letter, to)| transition(from, letter, StackSymbol::BOTTOM, to));
        Box::new(calls.chain(returns).chain(internals))
    }

    fn label(&self, Transition { label: [letter, symbol], .. }: Transition) -> String {
        label(self, Terminal::new(letter), StackSymbol::new(symbol))
    }

    fn header(&self) -> Vec<&'static str> {
        vec!["move", "from", "letter / symbol", "to"]
    }

    fn row(&self, transition: Transition) -> (Vec<Text>, String) {
        let (role, label) = (self.partition.role(Terminal::new(transition.label[0])), self.label(transition));
        let [from, to] = [transition.from, transition.to].map(|state| self.states.name(state));
        let cells = vec![move_name(role), spell::state(from), Text::symbol(Style::Terminal, &label), spell::state(to)];
        (cells, keys::transition(from, transition.arrow, &label, to))
    }
}

impl Path for VpaRun {
    fn length(&self) -> usize {
        self.state(0).map_or(0, |_| self.steps() + 1)
    }

    fn stop(&self, step: usize) -> (&str, bool) {
        (self.state_at(step), self.state(step).is_some_and(|state| self.vpa.is_final(state)))
    }

    fn edge_into(&self, _: &Scene, step: usize) -> Option<(Arrow, String)> {
        self.move_into(step)
            .map(|(letter, symbol)| (arrow(self.vpa.partition.role(letter)), label(&self.vpa, letter, symbol)))
    }

    fn legend(&self) -> Text {
        let [call, ret, internal] = Role::ALL.map(move_name);
        text![
            Text::styled(Style::Yields, "→ "),
            call,
            " / pushed\u{2003}",
            Text::styled(Style::Takes, "⇒ "),
            ret,
            " / popped\u{2003}→ ",
            internal,
            "."
        ]
    }
}
