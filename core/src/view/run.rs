//! What the stepper needs from any machine, and the views that all machines share.

use std::ops::Range;

use super::extent::window_note;
use super::scene::Scene;
use crate::diagnostics::Result;
use crate::figure::{Action, Block, Link, Row, Table, Text, Tone, keys};
use crate::verbs::trace::run::{Ending, Run, membership};

const WHOLE_TRACE_ROWS: usize = 120;
const WINDOWED_TRACE_ROWS: usize = 15;

/// A run as the stepper shows it. Every method takes time that does not grow with the run.
pub trait Stepping: Run {
    /// The keys of what the move into `step` touched.
    fn lit(&self, step: usize) -> Vec<String>;

    /// One sentence on the move into `step`, then the configuration. At the last step, also why the run ends.
    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>>;
}

pub fn step(scene: &Scene) -> Result<Vec<Block>> {
    let run = scene.run()?;
    run.explain(scene, scene.step_of(run.steps()))
}

pub fn trace(scene: &Scene) -> Result<Vec<Block>> {
    let run = scene.run()?;
    let current = scene.step_of(run.steps());
    Ok(trace_table(scene, "Trace", 0..run.steps() + 1, &[current], &run.header(), |step| run.row(step)))
}

/// A table with a row for each step, or for those near the `lit` ones. Clicking a row goes to its step.
pub fn trace_table(
    scene: &Scene,
    title: &str,
    steps: Range<usize>,
    lit: &[usize],
    header: &[&str],
    cells: impl Fn(usize) -> Vec<Text>,
) -> Vec<Block> {
    let current = lit.last().copied().unwrap_or(steps.start);
    let shown = scene.extent().window(&steps, current, WHOLE_TRACE_ROWS, WINDOWED_TRACE_ROWS);
    let rows = shown.clone().map(|step| {
        let link = Link::keyed(if lit.contains(&step) { keys::NOW } else { "" }).acting(Action::Step(step));
        Row::of(std::iter::once(Text::from(step.to_string())).chain(cells(step))).linked(link)
    });
    let table = Table {
        rows_before: shown.start - steps.start,
        focus: Some(current - shown.start),
        ..Table::new(title, ["step"].iter().chain(header).copied(), rows)
    };
    vec![Block::Table(table).leaving_out(window_note("steps", &shown, steps))]
}

struct Continuation(Option<Text>);

/// Why the run ends, if `step` is its last.
pub fn ending(scene: &Scene, run: &dyn Run, step: usize) -> Result<Vec<Block>> {
    if step != run.steps() {
        return Ok(Vec::new());
    }
    let ending = run.ending(scene.budget)?;
    let more = match ending {
        Ending::Stuck(_) => scene.memo(|| Ok(Continuation(scene.case()?.continuation(scene.budget))))?.0.clone(),
        Ending::GaveUp(_) => Some(membership(run.is_accepted()).into()),
        Ending::Accepted(_) | Ending::Rejected(_) => None,
    };
    Ok(std::iter::once(verdict(&ending)).chain(more.map(Block::plain)).collect())
}

pub fn verdict(ending: &Ending) -> Block {
    let tone = match ending {
        Ending::Accepted(_) => Tone::Good,
        Ending::Stuck(_) | Ending::Rejected(_) => Tone::Bad,
        Ending::GaveUp(_) => Tone::Warning,
    };
    Block::Paragraph(tone, ending.sentence())
}
