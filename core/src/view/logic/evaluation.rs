//! A formula on a word as a run: each step goes down to the part that accounts for the truth of the one before.

use super::key;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::formula::FormulaDocument;
use crate::figure::{Block, Cell, Style, Text, text};
use crate::logic::explanation::{Explanation, explain};
use crate::logic::formula::{Formula, Kind, Logic, Quantifier, Variable};
use crate::logic::model::{Assignment, Excluded, Model, Value};
use crate::logic::question::Question;
use crate::notation::formula::printer;
use crate::spell;
use crate::view::run::{self, Run};
use crate::view::scene::Scene;

/// The verdict is known by then, and should not wait long for its reasons.
const EXPLANATION_STEPS: u64 = 20_000_000;
const MAX_VALUES: usize = 8;
const MAX_MEMBERS: usize = 12;

pub struct Evaluation {
    /// None if the word has an unknown letter.
    pub model: Option<Result<Model, Excluded>>,
    is_accepted: bool,
    /// It has no reasons if no one part accounts for the verdict.
    pub explanation: Explanation,
}

pub fn value(value: &Value) -> Text {
    let number = |position: &usize| Text::math(position.to_string());
    match value {
        Value::Position(position) => number(position),
        Value::Set(members) if members.is_empty() => Text::math("∅"),
        Value::Set(members) => {
            text![Text::math("{"), Text::join_some(members.iter().map(number), ", ", MAX_MEMBERS), Text::math("}")]
        }
    }
}

fn truth(holds: bool) -> Text {
    if holds { Text::styled(Style::Good, "true") } else { Text::styled(Style::Bad, "false") }
}

impl Evaluation {
    pub fn of(scene: &Scene) -> Result<Evaluation> {
        let (compiler, word) = (&scene.document.expect::<FormulaDocument>()?.compiler, scene.word()?);
        let formula = &compiler.formula;
        let mut model = word.unknown.is_none().then(|| Model::new(&formula.logic, &word.letters));
        let mut explanation = Explanation::default();
        let Some(Ok(own)) = &mut model else {
            let is_accepted = matches!(model, Some(Err(Excluded::Empty))) && formula.has_empty_word;
            return Ok(Evaluation { model, is_accepted, explanation });
        };
        let is_accepted = compiler.is_satisfied(own, scene.budget)?;
        let mut values = Some(Assignment::default()).filter(|_| is_accepted || formula.logic.has_automata());
        if !formula.free.is_empty() {
            let (given, unknown) = (&Assignment::default(), &formula.free[..]);
            let question = Question { node: formula.root(), holds: true, given, unknown, most: 1, counts: false };
            values = is_accepted.then(|| compiler.answer(own, &question, scene.budget).ok()?.listed.pop()).flatten();
        }
        if let Some(values) = values {
            explanation = explain(compiler, own, values, is_accepted, &Budget::for_extra(EXPLANATION_STEPS));
        }
        Ok(Evaluation { model, is_accepted, explanation })
    }

    /// The variables that have values at a step. One that a later one of its name hides is left out.
    pub fn variables(&self, formula: &Formula, step: usize) -> Vec<Variable> {
        let chosen = self.explanation.reasons.iter().take(step + 1).flat_map(|reason| &reason.chosen);
        let by_name: crate::symbols::OrderedMap<_, _> =
            chosen.map(|&variable| (&formula.names[variable], variable)).collect();
        by_name.into_values().collect()
    }

    fn values(&self, formula: &Formula, variables: &[Variable]) -> Text {
        let equation = |&variable: &Variable| {
            text![
                printer::variable(formula, variable),
                Text::math("\u{a0}=\u{a0}"),
                value(&self.explanation.values[&variable])
            ]
        };
        Text::join_some(variables.iter().map(equation), ", ", MAX_VALUES)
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

    fn verdict(&self, scene: &Scene, formula: &Formula) -> Result<Block> {
        let is_matching = matches!(formula.logic, Logic::Matching(..));
        let why = match (&self.model, self.is_accepted) {
            (None, _) => run::unknown_letter(scene)?.unwrap_or_default(),
            (Some(Err(Excluded::Empty)), true) => Text::message("`%empty` puts the empty word in the language."),
            (Some(Err(Excluded::Empty)), false) => "The empty word has no position, so the logic leaves it out.".into(),
            (Some(Err(Excluded::Incompatible(top, next))), _) => {
                let word = scene.word()?;
                let letter = |position: &usize| {
                    let letter = position.checked_sub(1).and_then(|index| word.letters.get(index));
                    let letter = spell::terminal(
                        scene.alphabet(),
                        letter.copied().unwrap_or(crate::symbols::Terminal::DELIMITER),
                    );
                    text![letter, format!(" at {position}")]
                };
                text![
                    "The word is not compatible with the matrix: ",
                    letter(top),
                    " meets ",
                    letter(next),
                    ", and their cell is empty."
                ]
            }
            (_, true) if is_matching => "The matching that is drawn satisfies the formula.".into(),
            (_, false) if is_matching => "No matching of the word satisfies the formula.".into(),
            (_, true) if !formula.free.is_empty() => "Some values of the free variables satisfy the formula.".into(),
            (_, false) if !formula.free.is_empty() => "No values of the free variables satisfy the formula.".into(),
            (_, true) => "The word satisfies the sentence.".into(),
            (_, false) => "The word does not satisfy the sentence.".into(),
        };
        Ok(if self.is_accepted { run::acceptance(why) } else { run::rejection(why) })
    }
}

impl Run for Evaluation {
    fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    fn steps(&self) -> usize {
        self.explanation.reasons.len().saturating_sub(1)
    }

    fn lit(&self, step: usize) -> Vec<String> {
        Vec::from_iter(self.explanation.reasons.get(step).map(|reason| key(reason.node)))
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        let formula = scene.document.expect::<FormulaDocument>()?.formula();
        let mut blocks = Vec::new();
        if step == self.steps() {
            blocks.push(self.verdict(scene, formula)?);
        }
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

    fn trace_header(&self) -> Vec<&'static str> {
        vec!["choosing", "the part", "is"]
    }

    fn trace_row(&self, scene: &Scene, step: usize) -> Vec<Cell> {
        let Some(formula) = scene.document.get::<FormulaDocument>().map(FormulaDocument::formula) else {
            return Vec::new();
        };
        let cells = match self.explanation.reasons.get(step) {
            Some(reason) => {
                [self.values(formula, &reason.chosen), printer::inline(formula, reason.node, 40), truth(reason.holds)]
            }
            None => [Text::default(), "the whole formula".into(), truth(self.is_accepted)],
        };
        cells.into_iter().map(Cell::from).collect()
    }
}
