//! `opl trace`.

use serde_json::json;

use super::output::charge;
use super::{Answer, Output};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::spell;
use crate::verbs::trace::{Machine, Trace};

/// Spelling a row costs this much, besides its bytes.
const STEPS_PER_ROW: usize = 40;

pub fn trace(
    document: &Document,
    word: &str,
    machine: Option<Machine>,
    budget: &Budget,
    output: &mut Output,
) -> Result<Answer> {
    let word = document.word(word)?;
    let trace = match machine {
        Some(machine) => document.trace_on(machine, &word, budget)?,
        None => document.trace(&word, budget)?,
    };
    if output.is_json {
        write_json(&trace, budget, output)?
    } else {
        write_text(&trace, budget, output)?
    }
    Ok(trace.is_accepted().into())
}

/// The header, then a row for each step.
fn rows(trace: &Trace) -> impl Iterator<Item = Vec<String>> {
    let header = std::iter::once("step").chain(trace.run.header()).map(str::to_owned).collect();
    let row =
        |step: usize| std::iter::once(step.to_string()).chain(trace.run.row(step).iter().map(spell::plain)).collect();
    std::iter::once(header).chain((0..=trace.run.steps()).map(row))
}

/// The width of each column, once the budget has paid for the whole table.
fn measure(trace: &Trace, budget: &Budget) -> Result<Vec<usize>> {
    let mut widths = vec![0; 1 + trace.run.header().len()];
    for row in rows(trace) {
        charge(row.iter().map(String::len), budget)?;
        budget.spend(STEPS_PER_ROW)?;
        for (width, cell) in widths.iter_mut().zip(&row) {
            *width = cell.chars().count().max(*width);
        }
    }
    Ok(widths)
}

fn write_json(trace: &Trace, budget: &Budget, output: &mut Output) -> Result<()> {
    let has_rows = trace.machine() != Machine::Opa;
    if has_rows {
        measure(trace, budget)?;
    }
    charge(trace.steps().map(|step| step.state().len()), budget)?;
    output.open_object(
        &json!({ "accepted": trace.is_accepted(), "machine": trace.machine().id(), "reason": trace.reason() }),
    );
    output.array_field("moves", trace.steps().map(|step| step.kind().id()));
    output.array_field("mu", trace.mu());
    // An automaton without an initial state has no run at all.
    let initial = Some(trace.initial_state()).filter(|state| !state.is_empty() || trace.steps().len() > 0);
    output.array_field("states", initial.into_iter().chain(trace.steps().map(|step| step.state())));
    if has_rows {
        output.array_field("rows", rows(trace));
    }
    output.text("}\n");
    Ok(())
}

fn write_text(trace: &Trace, budget: &Budget, output: &mut Output) -> Result<()> {
    let widths = measure(trace, budget)?;
    charge([widths.iter().sum::<usize>().saturating_mul(trace.run.steps()) / 2], budget)?;
    for row in rows(trace) {
        let line: String = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        output.text(format_args!("{}\n", line.trim_end()));
    }
    if trace.run.structure().is_some() {
        output.text(if trace.mu().next().is_some() { "\nμ:" } else { "\nμ: none" });
        for (left, right) in trace.mu() {
            output.text(format_args!(" ({left},{right})"));
        }
    }
    output.text(format_args!("\n{}\n", trace.reason()));
    Ok(())
}
