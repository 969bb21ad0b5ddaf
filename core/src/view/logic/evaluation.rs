//! A formula's evaluation for the stepper.

use super::key;
use crate::diagnostics::Result;
use crate::document::formula::FormulaDocument;
use crate::figure::{Block, Text, text};
use crate::logic::formula::{Formula, Kind, Quantifier, Variable};
use crate::notation::formula::printer;
use crate::verbs::trace::formula::{Evaluation, truth};
use crate::view::run::{Stepping, ending};
use crate::view::scene::Scene;

impl Evaluation {
    /// The variables that have values at a step. One that a later one of its name hides is left out.
    pub fn variables(&self, formula: &Formula, step: usize) -> Vec<Variable> {
        let chosen = self.explanation.reasons.iter().take(step + 1).flat_map(|reason| &reason.chosen);
        let by_name: crate::symbols::OrderedMap<_, _> =
            chosen.map(|&variable| (&formula.names[variable], variable)).collect();
        by_name.into_values().collect()
    }

    fn cause(&self, formula: &Formula, step: usize) -> &'static str {
        let (reason, next) = (&self.explanation.reasons[step], self.explanation.reasons.get(step + 1));
        match (&formula.nodes[reason.node].kind, reason.holds) {
            (Kind::And(_), true) => ": all its parts are true.",
            (Kind::And(_), false) => ": one of its parts is false.",
            (Kind::Or(_), true) => ": one of its parts is true.",
            (Kind::Or(_), false) => ": all its parts are false.",
            (Kind::Implies(_), true) if next.is_some_and(|next| next.holds) => ": its conclusion is true.",
            (Kind::Implies(_), true) if next.is_some() => ": its premise is false.",
            (Kind::Implies(_), false) => ": its premise is true, and its conclusion is not.",
            (Kind::Iff(_), true) => ": its two sides agree.",
            (Kind::Iff(_), false) => ": its two sides differ.",
            (Kind::Quantified(Quantifier::Exists, ..), true) => ": there is a witness.",
            (Kind::Quantified(Quantifier::Exists, ..), false) => ": no choice of values is a witness.",
            (Kind::Quantified(Quantifier::Forall, ..), true) => ": no choice of values is a counterexample.",
            (Kind::Quantified(Quantifier::Forall, ..), false) => ": there is a counterexample.",
            (Kind::Atom(_, terms), false) => {
                let Some(Ok(model)) = &self.model else { return "." };
                let position = |variable| self.explanation.values[&variable].positions()[0];
                let is_outside =
                    terms.iter().any(|&term| term.variable().is_none() && model.position(term, position).is_none());
                if is_outside { ": one of its terms lies outside the word." } else { "." }
            }
            _ => ".",
        }
    }
}

impl Stepping for Evaluation {
    fn lit(&self, step: usize) -> Vec<String> {
        Vec::from_iter(self.explanation.reasons.get(step).map(|reason| key(reason.node)))
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        let formula = scene.document.expect::<FormulaDocument>()?.formula();
        let mut blocks = ending(scene, self, step)?;
        if let Some(reason) = self.explanation.reasons.get(step) {
            let variables = self.variables(formula, step);
            let given = if variables.is_empty() {
                Text::default()
            } else {
                text!["With ", self.values(formula, &variables), ", the part "]
            };
            let part = printer::inline(formula, reason.node, 90);
            blocks.push(Block::plain(text![given, part, " is ", truth(reason.holds), self.cause(formula, step)]));
        }
        Ok(blocks)
    }
}
