//! An OPA as a diagram or a table.

use std::rc::Rc;

use super::stepping::arrow;
use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::figure::{Arrow, Block, Style, Text, keys, text};
use crate::spell;
use crate::symbols::{State, Terminal};
use crate::verbs::trace::opa::OpaRun;
use crate::view::parts::automaton::{Drawable, Path, States, Transition, with_run};
use crate::view::scene::Scene;

impl Drawable for Opa {
    fn states(&self) -> States<'_> {
        States {
            names: &self.states,
            initial: self.initial.iter().copied().collect(),
            finals: self.finals.iter().copied().collect(),
        }
    }

    fn transitions(&self) -> Box<dyn Iterator<Item = Transition> + '_> {
        let reading = |arrow| {
            move |(from, letter, to): (_, Terminal, _)| Transition { from, arrow, label: [letter.index(), 0], to }
        };
        let pops = self.pop.iter().map(|(from, stacked, to)| Transition {
            from,
            arrow: Arrow::Pop,
            label: [0, stacked.index()],
            to,
        });
        Box::new(
            self.push.iter().map(reading(Arrow::Push)).chain(self.shift.iter().map(reading(Arrow::Shift))).chain(pops),
        )
    }

    fn label(&self, Transition { arrow, label: [letter, stacked], .. }: Transition) -> String {
        match arrow {
            Arrow::Pop => self.states.name(State::new(stacked)).to_owned(),
            _ => self.matrix.alphabet().label(Terminal::new(letter)).to_owned(),
        }
    }

    fn header(&self) -> Vec<&'static str> {
        vec!["move", "from", "letter or stacked state", "to"]
    }

    fn row(&self, transition: Transition) -> (Vec<Text>, String) {
        let (name, [from, to]) =
            (self.label(transition), [transition.from, transition.to].map(|state| self.states.name(state)));
        let reading = |made| (made, Text::symbol(Style::Terminal, &name), transition.label[0].to_string());
        let (made, label, key) = match transition.arrow {
            Arrow::Pop => (Text::styled(Style::Takes, "pop"), spell::state(&name), name.clone()),
            Arrow::Shift => reading(Text::styled(Style::Equal, "shift")),
            _ => reading(Text::styled(Style::Yields, "push")),
        };
        (vec![made, spell::state(from), label, spell::state(to)], keys::transition(from, transition.arrow, &key, to))
    }
}

impl Path for OpaRun {
    fn length(&self) -> usize {
        self.computation.states.len()
    }

    fn stop(&self, step: usize) -> (&str, bool) {
        (self.state_at(step), self.computation.states.get(step).is_some_and(|&state| self.is_final(state)))
    }

    fn edge_into(&self, scene: &Scene, step: usize) -> Option<(Arrow, String)> {
        let before = step.checked_sub(1)?;
        let (kind, (_, next)) = (arrow(self.structure.moves[before]), self.facing(before)?);
        Some((kind, if kind == Arrow::Pop { self.stacked_at(before) } else { scene.alphabet().label(next) }.to_owned()))
    }

    fn legend(&self) -> Text {
        let arrows = [(Style::Yields, "→ push"), (Style::Equal, "⇢ shift"), (Style::Takes, "⇒ pop")]
            .map(|(style, name)| Text::styled(style, name));
        text![Text::join(arrows, "\u{2003}"), ", labelled by the stacked state."]
    }
}

pub fn build(scene: &Scene, run: &OpaRun) -> Result<Vec<Block>> {
    let whole = |budget: &Budget| Ok(scene.document.language.to_opa(budget)? as Rc<dyn Drawable>);
    Ok(with_run(scene, &whole, run))
}
