//! The word with its arcs and the values of the variables; and all values of the free ones that satisfy the formula.

use super::annotated::{Annotated, Note};
use crate::diagnostics::{Result, count, grouped};
use crate::document::formula::FormulaDocument;
use crate::figure::layout::arcs::Arc;
use crate::figure::{Action, Block, Link, Row, Style, Table, Text, keys};
use crate::logic::compiler::Compiler;
use crate::logic::formula::{Formula, Logic};
use crate::logic::model::{Assignment, Model, Value};
use crate::logic::question::{Answers, Question};
use crate::notation::formula::printer;
use crate::verbs::trace::formula::{Evaluation, value};
use crate::view::extent::window_note;
use crate::view::scene::Scene;

/// The number of the assignment that is marked.
const ASSIGNMENT: &str = "positions.assignment";

const WHOLE_POSITIONS: usize = 40;
const WINDOWED_POSITIONS: usize = 18;
/// Thousands of arcs can start or end at one position.
const MAX_ARCS: usize = 64;
const MAX_ASSIGNMENTS: usize = 50;
const MAX_COLUMNS: usize = 12;

pub fn build(scene: &Scene, run: &Evaluation) -> Result<Vec<Block>> {
    let compiler = &scene.document.expect::<FormulaDocument>()?.compiler;
    let formula = &compiler.formula;
    let Some(Ok(model)) = &run.model else {
        return Ok(vec![Block::caption("The formula says nothing about this word, so there is nothing to mark.")]);
    };
    let variables = run.variables(formula, scene.step_of(run.explanation.reasons.len()));
    let mut values: Assignment =
        variables.into_iter().map(|variable| (variable, run.explanation.values[&variable].clone())).collect();
    let mut below = Vec::new();
    if !formula.free.is_empty() {
        match assignments(scene, compiler, model) {
            Ok(answers) => {
                let chosen =
                    scene.settings.number(ASSIGNMENT).and_then(|number| answers.listed.get(number.checked_sub(1)?));
                values = chosen.cloned().unwrap_or(values);
                below = table(formula, &answers, &values);
            }
            Err(error) => below.push(Block::Failure(error)),
        }
    } else if values.is_empty() {
        below.push(Block::caption(
            "A witness of an ∃ or a counterexample to a ∀ is marked here, where the step has one.",
        ));
    }
    Ok([marked(scene, formula, model, &values), below].concat())
}

fn marked(scene: &Scene, formula: &Formula, model: &Model, values: &Assignment) -> Vec<Block> {
    let marked: Vec<usize> =
        values.values().filter_map(|value| if let Value::Position(at) = value { Some(*at) } else { None }).collect();
    let (all, focus) = (0..model.letters.len(), marked.last().copied().unwrap_or(0));
    let shown = scene.extent().window(&all, focus, WHOLE_POSITIONS, WINDOWED_POSITIONS);
    let (relation, title) = match &formula.logic {
        Logic::Precedence(_) => ("μ", "The word with μ"),
        Logic::Matching(_, name) => (name.as_str(), "The word with its matching"),
        Logic::Nested(..) => ("match", "The word with its calls and returns"),
        Logic::Words(_) => ("", "The word"),
    };
    let is_marked = |&(from, to): &(usize, usize)| marked.contains(&from) && marked.contains(&to);
    let mut pairs: Vec<_> =
        model.arcs.keys().copied().filter(|(from, to)| shown.contains(from) || shown.contains(to)).collect();
    pairs.sort_unstable_by_key(|pair| (!is_marked(pair), pair.1 - pair.0, pair.0));
    let arc = |pair @ &(from, to): &(usize, usize)| {
        let link = Link::keyed(if is_marked(pair) { keys::NOW } else { "" })
            .pointing(keys::list([from, to].map(keys::position)));
        Arc { from, to, link: link.hinting(format!("{relation}({from}, {to})")), is_faint: false }
    };
    let notes = values.iter().flat_map(|(&variable, value)| {
        let style = if formula.is_set(variable) { Style::State } else { Style::Nonterminal };
        value.positions().iter().filter(|&position| shown.contains(position)).map(move |&position| {
            let link = Link::mutual(format!("v{}", variable.index()));
            Note { position, name: formula.names[variable].clone(), style, link, is_faint: false }
        })
    });
    let most_arcs = scene.extent().items(MAX_ARCS);
    let (alphabet, arcs) = (formula.logic.alphabet(), pairs.iter().take(most_arcs).map(arc).collect());
    let picture = Annotated {
        title,
        alphabet,
        letters: &model.letters,
        shown: shown.clone(),
        lit: &marked,
        arcs,
        notes: notes.collect(),
    };
    let cut = (pairs.len() > most_arcs).then(|| format!("Only {most_arcs} of their arcs are drawn."));
    vec![Block::Drawing(picture.draw(focus)).leaving_out(window_note("positions", &shown, all)).leaving_out(cut)]
}

fn assignments(scene: &Scene, compiler: &Compiler, model: &Model) -> Result<std::rc::Rc<Answers>> {
    scene.memo(|| {
        let (node, given, unknown) = (compiler.formula.root(), &Assignment::default(), &compiler.formula.free[..]);
        let question = Question { node, holds: true, given, unknown, most: MAX_ASSIGNMENTS, counts: true };
        let mut answers = compiler.answer(model, &question, scene.budget)?;
        answers.listed.sort_by(|one, other| one.values().cmp(other.values()));
        Ok(answers)
    })
}

fn table(formula: &Formula, answers: &Answers, marked: &Assignment) -> Vec<Block> {
    let total = match answers.count {
        0 => return vec![Block::caption("No assignment satisfies the formula.")],
        1 => "1 assignment satisfies the formula".to_owned(),
        u64::MAX => "More than 10¹⁹ assignments satisfy the formula".to_owned(),
        many => format!("{} assignments satisfy the formula", grouped(many)),
    };
    let under = if formula.logic.has_automata() { "" } else { " under this matching" };
    let fewer_rows = (answers.count > answers.listed.len() as u64)
        .then(|| format!("Only {} are listed.", count(answers.listed.len(), "assignment")));
    let fewer_columns = (formula.free.len() > MAX_COLUMNS)
        .then(|| format!("Only {MAX_COLUMNS} of the {} variables are shown.", formula.free.len()));
    let rows = answers.listed.iter().zip(1..).map(|(assignment, number): (_, usize)| {
        let is_marked = assignment.iter().all(|(variable, value)| marked.get(variable) == Some(value));
        let positions =
            assignment.values().flat_map(Value::positions).take(WHOLE_POSITIONS).map(|&at| keys::position(at));
        let link = Link::keyed(if is_marked { keys::NOW } else { "" }).pointing(keys::list(positions));
        let cells = std::iter::once(Text::styled(Style::Muted, format!("{number}.")))
            .chain(assignment.values().take(MAX_COLUMNS).map(value));
        Row::of(cells).linked(link.acting(Action::set(ASSIGNMENT, number)))
    });
    let names = formula.free.iter().take(MAX_COLUMNS).map(|&variable| printer::variable(formula, variable));
    vec![
        Block::caption(format!("{total}{under}. Click one to mark it.")),
        Block::Table(Table::new("Satisfying assignments", std::iter::once(Text::default()).chain(names), rows))
            .leaving_out(fewer_rows)
            .leaving_out(fewer_columns),
    ]
}
