//! The run of a pushdown or stencil automaton as plain text, for `opl trace`.

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::pda::PdaDocument;
use crate::document::stencil::StencilDocument;
use crate::figure::{Block, Tone};
use crate::view::Settings;
use crate::view::scene::Scene;

pub struct PlainRun {
    pub is_accepted: bool,
    /// The trace, after a header.
    pub rows: Vec<Vec<String>>,
    pub ending: String,
}

/// None for any other kind of document, whose trace is that of an OPA.
pub fn of(document: &Document, word: &str, budget: &Budget) -> Result<Option<PlainRun>> {
    if !document.is::<PdaDocument>() && !document.is::<StencilDocument>() {
        return Ok(None);
    }
    let settings = Settings::default();
    let scene = Scene::of_word(document, &settings, word, budget);
    let run = scene.run()?;
    budget.allocate(run.steps().saturating_mul(400))?;
    let header = std::iter::once("step").chain(run.trace_header()).map(str::to_owned).collect();
    let row = |step: usize| {
        std::iter::once(step.to_string())
            .chain(run.trace_row(&scene, step).iter().map(|cell| cell.text.to_string()))
            .collect()
    };
    let ending = run.explain(&scene, run.steps())?.into_iter().find_map(|block| match block {
        Block::Paragraph(Tone::Good | Tone::Bad, text) => Some(text.to_string()),
        _ => None,
    });
    let rows = std::iter::once(header).chain((0..=run.steps()).map(row)).collect();
    Ok(Some(PlainRun { is_accepted: run.is_accepted(), rows, ending: ending.unwrap_or_default() }))
}
