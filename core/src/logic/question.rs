//! Questions about a formula on one word, answered directly where that is quick and through an automaton otherwise.

use super::compiler::Compiler;
use super::formula::{NodeId, Variable};
use super::model::{Assignment, Matchings, Model};
use super::{counting, direct};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};

/// A few milliseconds.
const QUICK_STEPS: u64 = 200_000;
/// For a formula whose automaton is out of reach: about a second.
const PATIENT_STEPS: u64 = 60_000_000;

/// Which values of the `unknown` variables make a part of the formula true, or false?
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub node: NodeId,
    pub holds: bool,
    /// The node's other variables.
    pub given: &'a Assignment,
    pub unknown: &'a [Variable],
    /// How many assignments to list at most.
    pub most: usize,
    /// Whether to count them all. If not, the count only tells whether there is any.
    pub counts: bool,
}

#[derive(Debug, Default)]
pub struct Answers {
    /// `u64::MAX` stands for any larger number too.
    pub count: u64,
    pub listed: Vec<Assignment>,
}

impl Compiler {
    pub fn answer(&self, model: &Model, question: &Question, budget: &Budget) -> Result<Answers> {
        let by_automaton = || {
            let part = self.part(question.node, question.holds, question.unknown, budget)?;
            if question.counts {
                return counting::answer(self, &part, model, question, budget);
            }
            let mut values = question.given.clone();
            for (stage, tracks) in self.stages(&part, question.unknown, budget)? {
                let unknown = &Vec::from_iter(tracks.iter().map(|track| Variable::new(track.number())));
                let step = Question { given: &values, unknown, most: 1, ..*question };
                let Some(found) = counting::answer(self, &stage, model, &step, budget)?.listed.pop() else {
                    return Ok(Answers::default());
                };
                values.extend(found);
            }
            let found = question.unknown.iter().map(|variable| (*variable, values[variable].clone())).collect();
            Ok(Answers { count: 1, listed: vec![found] })
        };
        self.by_either(model, question, budget, &by_automaton)
    }

    fn by_either(
        &self,
        model: &Model,
        question: &Question,
        budget: &Budget,
        by_automaton: &dyn Fn() -> Result<Answers>,
    ) -> Result<Answers> {
        if !self.formula.logic.has_automata() {
            return direct::answer(&self.formula, model, question, budget);
        }
        let directly = |steps| direct::answer(&self.formula, model, question, &budget.aside(steps));
        directly(QUICK_STEPS).or_else(|_| match budget.temporarily(by_automaton) {
            Err(error @ (Error::OverBudget(_) | Error::TooLarge(_))) => directly(PATIENT_STEPS).map_err(|_| error),
            answers => answers,
        })
    }

    /// Whether the word is in the language. In the logic of matchings, the model is left with one that shows it.
    pub fn is_satisfied(&self, model: &mut Model, budget: &Budget) -> Result<bool> {
        let (formula, given) = (&self.formula, &Assignment::default());
        let question =
            Question { node: formula.root(), holds: true, given, unknown: &formula.free, most: 0, counts: false };
        if formula.logic.has_automata() {
            let by_automaton = || {
                counting::answer(self, &self.sentence(budget)?, model, &Question { unknown: &[], ..question }, budget)
            };
            let answers = match self.has_built_sentence() {
                true => by_automaton(),
                false => self.by_either(model, &question, budget, &by_automaton),
            };
            return Ok(answers?.count > 0);
        }
        budget.stage("trying the matchings of the word, whose number nearly triples with each letter");
        let mut matchings = Matchings::new(model.letters.len());
        loop {
            budget.spend(8 + model.letters.len())?;
            model.arcs.clear();
            model.arcs.extend(matchings.arcs().map(|arc| (arc, arc)));
            if budget.temporarily(|| direct::answer(formula, model, &question, budget))?.count > 0 {
                return Ok(true);
            } else if !matchings.advance() {
                model.arcs.clear();
                return Ok(false);
            }
        }
    }
}
