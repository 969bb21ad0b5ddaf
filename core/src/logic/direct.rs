//! A formula evaluated on a word by its definition: a quantifier tries every value.
//!
//! Sets are filled in only as far as the formula asks, so a contradiction between a few positions rules out all sets
//! that contain it. Still, k positions cost nᵏ, and sets can cost 2ⁿ each.

use index_vec::{IndexVec, index_vec};

use super::formula::{Formula, Kind, NodeId, Predicate, Quantifier, Term, Variable};
use super::model::{Assignment, Model, Value};
use super::question::{Answers, Question};
use crate::budget::Budget;
use crate::diagnostics::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Truth {
    Known(bool),
    /// It depends on whether that set holds that position, and maybe on more.
    Asks(Variable, usize),
}

impl Truth {
    fn not_if(self, is_negated: bool) -> Truth {
        if let Truth::Known(truth) = self { Truth::Known(truth != is_negated) } else { self }
    }

    fn or(self, later: Truth) -> Truth {
        if self == Truth::Known(false) || later == Truth::Known(true) { later } else { self }
    }
}

struct Evaluation<'a> {
    formula: &'a Formula,
    model: &'a Model,
    budget: &'a Budget,
    /// A position; or, for a set, the index of the variable that it stands for.
    values: IndexVec<Variable, usize>,
    sets: IndexVec<Variable, Vec<Option<bool>>>,
}

/// Called for each assignment that gives the wanted truth. Its answer is the assignment's: false goes on searching.
type Found<'a> = &'a mut dyn FnMut(&Evaluation) -> Truth;

pub fn answer(formula: &Formula, model: &Model, question: &Question, budget: &Budget) -> Result<Answers> {
    budget.spend(formula.names.len() / 16)?;
    let values = formula.names.indices().map(|variable| variable.index()).collect();
    let mut evaluation =
        Evaluation { formula, model, budget, values, sets: index_vec![Vec::new(); formula.names.len()] };
    for (&variable, value) in question.given {
        match value {
            Value::Position(position) => evaluation.values[variable] = *position,
            Value::Set(members) => {
                budget.allocate(model.letters.len())?;
                evaluation.sets[variable] = vec![Some(false); model.letters.len()];
                members.iter().for_each(|&member| evaluation.sets[variable][member] = Some(true));
            }
        }
    }
    let mut answers = Answers::default();
    evaluation.search(question.unknown, question.node, question.holds, &mut |evaluation| {
        let open = |&set: &Variable| Some(Truth::Asks(set, evaluation.sets[set].iter().position(Option::is_none)?));
        if let Some(asks) = question.unknown.iter().filter(|_| question.counts).find_map(open) {
            return asks;
        }
        answers.count += 1;
        if answers.listed.len() < question.most {
            answers.listed.push(evaluation.assignment(question.unknown));
        }
        Truth::Known(!question.counts)
    })?;
    Ok(answers)
}

impl Evaluation<'_> {
    fn assignment(&self, variables: &[Variable]) -> Assignment {
        let value = |variable: Variable| match self.formula.is_set(variable) {
            true => Value::Set(Vec::from_iter(
                (0..self.model.letters.len()).filter(|&at| self.sets[variable][at] == Some(true)),
            )),
            false => Value::Position(self.values[variable]),
        };
        variables.iter().map(|&variable| (variable, value(variable))).collect()
    }

    fn truth(&mut self, node: NodeId) -> Result<Truth> {
        self.budget.spend(1)?;
        match &self.formula.nodes[node].kind {
            Kind::Atom(predicate, terms) => self.atom(*predicate, terms),
            Kind::Not(part) => Ok(self.truth(*part)?.not_if(true)),
            Kind::Let(_, body) => self.truth(*body),
            Kind::Or(parts) => self.any(parts, true),
            Kind::And(parts) => Ok(self.any(parts, false)?.not_if(true)),
            Kind::Implies(parts) => {
                let refuted = self.truth(parts[0])?.not_if(true);
                Ok(if refuted == Truth::Known(true) { refuted } else { refuted.or(self.truth(parts[1])?) })
            }
            Kind::Iff([left, right]) => match self.truth(*left)? {
                Truth::Known(left) => Ok(self.truth(*right)?.not_if(!left)),
                asks => Ok(asks),
            },
            Kind::Quantified(quantifier, variables, body) => {
                let exists = *quantifier == Quantifier::Exists;
                Ok(self.search(variables, *body, exists, &mut |_| Truth::Known(true))?.not_if(!exists))
            }
        }
    }

    /// Whether any part has the truth `wanted`.
    fn any(&mut self, parts: &[NodeId], wanted: bool) -> Result<Truth> {
        let mut any = Truth::Known(false);
        for &part in parts {
            any = any.or(self.truth(part)?.not_if(!wanted));
            if any == Truth::Known(true) {
                break;
            }
        }
        Ok(any)
    }

    /// Whether some values of the variables give the body the truth `wanted`.
    fn search(&mut self, variables: &[Variable], body: NodeId, wanted: bool, found: Found) -> Result<Truth> {
        let (formula, length) = (self.formula, self.model.letters.len());
        for &variable in variables {
            if !formula.is_set(variable) {
                self.values[variable] = 0;
                continue;
            }
            self.budget.spend(1 + length / 32)?;
            self.budget.allocate(length - self.sets[variable].len())?;
            self.sets[variable].clear();
            self.sets[variable].resize(length, None);
        }
        let (mut any, mut guesses) = (Truth::Known(false), Vec::new());
        loop {
            // A round may look at every variable.
            self.budget.spend(variables.len() / 16)?;
            let truth = match self.truth(body)?.not_if(!wanted) {
                Truth::Known(true) => found(self),
                truth => truth,
            };
            match truth {
                Truth::Known(true) => return Ok(truth),
                Truth::Asks(set, position) if variables.contains(&set) => {
                    self.sets[set][position] = Some(false);
                    guesses.push((set, position));
                    continue;
                }
                // Trying all the sets is wasted while an outer one is undecided.
                Truth::Asks(..) if !guesses.is_empty() => return Ok(any.or(truth)),
                _ => any = any.or(truth),
            }
            while let Some((set, position)) = guesses.pop_if(|&mut (set, at)| self.sets[set][at] == Some(true)) {
                self.sets[set][position] = None;
            }
            if let Some(&(set, position)) = guesses.last() {
                self.sets[set][position] = Some(true);
            } else if !self.next_positions(variables) {
                return Ok(any);
            }
        }
    }

    fn next_positions(&mut self, variables: &[Variable]) -> bool {
        variables.iter().rev().filter(|&&variable| !self.formula.is_set(variable)).any(|&variable| {
            self.values[variable] = (self.values[variable] + 1) % self.model.letters.len();
            self.values[variable] > 0
        })
    }

    fn value(&self, term: Term) -> Option<usize> {
        term.variable()
            .map(|variable| self.values[variable])
            .or_else(|| self.model.position(term, |base| self.values[base]))
    }

    fn atom(&mut self, predicate: Predicate, terms: &[Term]) -> Result<Truth> {
        if let Predicate::Defined(id) = predicate {
            let definition = &self.formula.definitions[id];
            self.budget.spend(terms.len() / 4)?;
            for (&parameter, &term) in definition.parameters.iter().zip(terms) {
                let Some(value) = self.value(term) else { return Ok(Truth::Known(false)) };
                self.values[parameter] = value;
            }
            return self.truth(definition.body);
        }
        self.built_in(predicate, terms)
    }

    fn built_in(&self, predicate: Predicate, terms: &[Term]) -> Result<Truth> {
        let mut values = [0; 4];
        for (value, &term) in values.iter_mut().zip(terms) {
            let Some(known) = self.value(term) else { return Ok(Truth::Known(false)) };
            *value = known;
        }
        let (Model { letters, arcs, .. }, [x, y, ..]) = (self.model, values);
        let is_of_sets = || terms[0].variable().is_some_and(|variable| self.formula.is_set(variable));
        Ok(Truth::Known(match predicate {
            Predicate::In | Predicate::NotIn => return Ok(self.member(x, y).not_if(predicate == Predicate::NotIn)),
            Predicate::Subset => return Ok(self.exceeds(x, y)?.not_if(true)),
            Predicate::Equal | Predicate::Unequal if is_of_sets() => {
                return Ok(self.exceeds(x, y)?.or(self.exceeds(y, x)?).not_if(predicate == Predicate::Equal));
            }
            Predicate::Truth(truth) => truth,
            Predicate::Letter(letter) => letters[x] == letter,
            Predicate::Equal => x == y,
            Predicate::Unequal => x != y,
            Predicate::Less => x < y,
            Predicate::AtMost => x <= y,
            Predicate::Greater => x > y,
            Predicate::AtLeast => x >= y,
            Predicate::Related(relation) => {
                self.formula.logic.matrix().and_then(|matrix| matrix.relation(letters[x], letters[y])) == Some(relation)
            }
            Predicate::Successor => x + 1 == y,
            Predicate::First => x == 0,
            Predicate::Last => x + 1 == letters.len(),
            Predicate::Mu | Predicate::Match => arcs.contains_key(&(x, y)),
            Predicate::Tree => arcs.get(&(values[0], values[3])) == Some(&(values[1], values[2])),
            Predicate::Defined(_) => false,
        }))
    }

    fn member(&self, position: usize, set: usize) -> Truth {
        self.sets[set][position].map_or(Truth::Asks(Variable::new(set), position), Truth::Known)
    }

    /// Whether the first set has a member that the second has not.
    fn exceeds(&self, first: usize, second: usize) -> Result<Truth> {
        self.budget.spend(self.model.letters.len() / 2)?;
        let is_extra = |at| self.member(at, first).not_if(true).or(self.member(at, second)).not_if(true);
        Ok((0..self.model.letters.len()).map(is_extra).fold(Truth::Known(false), Truth::or))
    }
}
