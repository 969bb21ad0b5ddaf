//! A formula on a word as a run: each step goes down to the part that accounts for the truth of the one before.

use super::run::{Case, Ending, Run};
use super::{Machine, MoveKind};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::formula::FormulaDocument;
use crate::figure::{Style, Text, text};
use crate::logic::explanation::{Explanation, explain};
use crate::logic::formula::{Formula, Logic, Variable};
use crate::logic::model::{Assignment, Excluded, Model, Value};
use crate::logic::question::Question;
use crate::notation::formula::printer;
use crate::spell;

/// The verdict is known by then, and should not wait long for its reasons.
const EXPLANATION_STEPS: u64 = 20_000_000;

const MAX_VALUES: usize = 8;

const MAX_MEMBERS: usize = 12;

pub struct Evaluation {
    case: Case,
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

pub fn truth(holds: bool) -> Text {
    if holds { Text::styled(Style::Good, "true") } else { Text::styled(Style::Bad, "false") }
}

impl Evaluation {
    pub fn values(&self, formula: &Formula, variables: &[Variable]) -> Text {
        let equation = |&variable: &Variable| {
            text![
                printer::variable(formula, variable),
                Text::math("\u{a0}=\u{a0}"),
                value(&self.explanation.values[&variable])
            ]
        };
        Text::join_some(variables.iter().map(equation), ", ", MAX_VALUES)
    }
}

impl Run for Evaluation {
    fn of(case: Case, _: Machine, budget: &Budget) -> Result<Evaluation> {
        let (compiler, word) = (&case.document.expect::<FormulaDocument>()?.compiler, &case.word);
        let formula = &compiler.formula;
        let mut model = word.unknown.is_none().then(|| Model::new(&formula.logic, &word.letters));
        let mut explanation = Explanation::default();
        let Some(Ok(own)) = &mut model else {
            let is_accepted = matches!(model, Some(Err(Excluded::Empty))) && formula.has_empty_word;
            return Ok(Evaluation { case, model, is_accepted, explanation });
        };
        let is_accepted = compiler.is_satisfied(own, budget)?;
        let mut values = Some(Assignment::default()).filter(|_| is_accepted || formula.logic.has_automata());
        if !formula.free.is_empty() {
            let (given, unknown) = (&Assignment::default(), &formula.free[..]);
            let question = Question { node: formula.root(), holds: true, given, unknown, most: 1, counts: false };
            values = is_accepted.then(|| compiler.answer(own, &question, budget).ok()?.listed.pop()).flatten();
        }
        if let Some(values) = values {
            explanation = explain(compiler, own, values, is_accepted, &budget.aside(EXPLANATION_STEPS));
        }
        Ok(Evaluation { case, model, is_accepted, explanation })
    }

    fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    fn steps(&self) -> usize {
        self.explanation.reasons.len().saturating_sub(1)
    }

    fn kind_of_move(&self, _: usize) -> MoveKind {
        MoveKind::Visit
    }

    fn letters_read(&self, _: usize) -> usize {
        self.case.word.letters.len()
    }

    fn ending(&self, _: &Budget) -> Result<Ending> {
        let formula = self.case.document.expect::<FormulaDocument>()?.formula();
        let is_matching = matches!(formula.logic, Logic::Matching(..));
        let why = match (&self.model, self.is_accepted) {
            (None, _) => self.case.unknown_letter().unwrap_or_default(),
            (Some(Err(Excluded::Empty)), true) => Text::message("`%empty` puts the empty word in the language."),
            (Some(Err(Excluded::Empty)), false) => "The empty word has no position, so the logic leaves it out.".into(),
            (Some(Err(Excluded::Incompatible(top, next))), _) => {
                let word = &self.case.word;
                let letter = |position: &usize| {
                    let letter = position.checked_sub(1).and_then(|index| word.letters.get(index));
                    let letter = spell::terminal(
                        self.case.alphabet(),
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
        Ok(if self.is_accepted { Ending::Accepted(why) } else { Ending::Rejected(why) })
    }

    fn header(&self) -> Vec<&'static str> {
        vec!["choosing", "the part", "is"]
    }

    fn row(&self, step: usize) -> Vec<Text> {
        let Some(formula) = self.case.document.get::<FormulaDocument>().map(FormulaDocument::formula) else {
            return Vec::new();
        };
        let cells = match self.explanation.reasons.get(step) {
            Some(reason) => {
                [self.values(formula, &reason.chosen), printer::inline(formula, reason.node, 40), truth(reason.holds)]
            }
            None if !matches!(self.model, Some(Ok(_))) => {
                [Text::default(), "the whole formula".into(), "not asked".into()]
            }
            None => [Text::default(), "the whole formula".into(), truth(self.is_accepted)],
        };
        cells.into()
    }
}
