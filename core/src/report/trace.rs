//! `opl trace`.

use serde_json::json;

use super::Report;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::view;

pub fn trace(document: &Document, word: &str, budget: &Budget) -> Result<Report> {
    if let Some(run) = view::plain_run::of(document, word, budget)? {
        let json = json!({ "accepted": run.is_accepted, "rows": run.rows, "reason": run.ending });
        return Ok(Report {
            answer: run.is_accepted.into(),
            text: format!("{}\n{}\n", aligned(&run.rows), run.ending),
            json,
        });
    }
    let (run, rows, ending) = view::whole_trace(document, word, budget)?;
    let steps = run.computation.steps();
    let moves: Vec<&str> = run.structure.moves[..steps].iter().map(|made| made.name()).collect();
    let mu: Vec<(usize, usize)> = run.structure.mu(steps).collect();
    let states: Vec<&str> = run.computation.states.iter().map(|&state| run.name(state)).collect();

    let mut text = aligned(&rows);
    let pairs: String = mu.iter().map(|(x, y)| format!(" ({x},{y})")).collect();
    text += &format!("\nμ:{}\n{ending}\n", if pairs.is_empty() { " none" } else { &pairs });
    let json = json!({ "accepted": run.is_accepting(), "moves": moves, "mu": mu, "states": states, "reason": ending });
    Ok(Report { answer: run.is_accepting().into(), text, json })
}

fn aligned(rows: &[Vec<String>]) -> String {
    let widths: Vec<usize> = (0..rows[0].len())
        .map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0))
        .collect();
    let line =
        |row: &Vec<String>| row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>();
    rows.iter().map(|row| format!("{}\n", line(row).trim_end())).collect()
}
