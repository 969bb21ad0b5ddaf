//! Why a formula holds on a word or fails: one path down the formula, with a witness or a counterexample for each
//! quantifier that has one.

use super::compiler::Compiler;
use super::formula::{Kind, NodeId, Predicate, Quantifier, Variable};
use super::model::{Assignment, Model, Value};
use super::question::Question;
use crate::budget::Budget;
use crate::diagnostics::Result;

/// A part of the formula, and its truth under the values that are known by then.
pub struct Reason {
    pub node: NodeId,
    pub holds: bool,
    /// The variables that got their values on the way here from the reason before.
    pub chosen: Vec<Variable>,
}

#[derive(Default)]
pub struct Explanation {
    /// The first is the whole formula. Each one after it is the part that accounts for the one before.
    pub reasons: Vec<Reason>,
    /// Of all the chosen variables.
    pub values: Assignment,
}

struct Descent<'a> {
    compiler: &'a Compiler,
    model: &'a Model,
    budget: &'a Budget,
    values: Assignment,
}

/// Starts from `values` for the free variables, under which the formula has the truth `holds`. The path ends early if
/// the budget does.
pub fn explain(compiler: &Compiler, model: &Model, values: Assignment, holds: bool, budget: &Budget) -> Explanation {
    let formula = &compiler.formula;
    let mut next = Some(Reason { node: formula.root(), holds, chosen: values.keys().copied().collect() });
    let (mut descent, mut reasons) = (Descent { compiler, model, budget, values }, Vec::new());
    while let Some(mut reason) = next {
        reason.node = formula.past_definitions(reason.node);
        next = descent.after(&reason).ok().flatten();
        reasons.push(reason);
    }
    Explanation { reasons, values: descent.values }
}

impl Descent<'_> {
    fn find(&self, node: NodeId, holds: bool, unknown: &[Variable]) -> Result<Option<Assignment>> {
        let question = Question { node, holds, given: &self.values, unknown, most: 1, counts: false };
        Ok(self.compiler.answer(self.model, &question, self.budget)?.listed.pop())
    }

    /// Whether a node of that truth leads straight to a witness or a counterexample.
    fn has_values(&self, mut node: NodeId, mut holds: bool) -> bool {
        let formula = &self.compiler.formula;
        loop {
            match &formula.nodes[node].kind {
                Kind::Quantified(quantifier, ..) => return (*quantifier == Quantifier::Exists) == holds,
                Kind::Not(_) => holds = !holds,
                Kind::Let(..) | Kind::Atom(Predicate::Defined(_), _) => {}
                _ => return false,
            }
            node = formula.parts(node)[0];
        }
    }

    fn after(&mut self, &Reason { node, holds, .. }: &Reason) -> Result<Option<Reason>> {
        let formula = &self.compiler.formula;
        let reason = |node, holds| Reason { node, holds, chosen: Vec::new() };
        Ok(match (&formula.nodes[node].kind, holds) {
            (Kind::Not(part), _) => Some(reason(*part, !holds)),
            (Kind::And(parts), false) | (Kind::Or(parts), true) => {
                for &part in parts {
                    if self.find(part, holds, &[])?.is_some() {
                        return Ok(Some(reason(part, holds)));
                    }
                }
                None
            }
            (Kind::And(parts) | Kind::Or(parts), _) => {
                parts.iter().find(|&&part| self.has_values(part, holds)).map(|&part| reason(part, holds))
            }
            (Kind::Implies([premise, _]), true) if self.find(*premise, false, &[])?.is_some() => {
                Some(reason(*premise, false))
            }
            (Kind::Implies([_, conclusion]), _) => Some(reason(*conclusion, holds)),
            (Kind::Quantified(_, variables, body), _) if self.has_values(node, holds) => {
                self.find(*body, holds, variables)?.map(|values| {
                    self.values.extend(values);
                    Reason { node: *body, holds, chosen: variables.clone() }
                })
            }
            (Kind::Atom(Predicate::Defined(id), terms), _) => {
                let definition = &formula.definitions[*id];
                let position = |&term| self.model.position(term, |base| self.values[&base].positions()[0]);
                let value = |term| position(term).map(Value::Position);
                let values = terms
                    .iter()
                    .map(|term| term.variable().map_or_else(|| value(term), |named| Some(self.values[&named].clone())));
                values.collect::<Option<Vec<Value>>>().map(|values| {
                    self.values.extend(definition.parameters.iter().copied().zip(values));
                    Reason { node: definition.body, holds, chosen: definition.parameters.clone() }
                })
            }
            _ => None,
        })
    }
}
