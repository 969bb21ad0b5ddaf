//! What the stepper needs from any machine, and the views that all machines share.

use std::any::Any;
use std::ops::Range;
use std::rc::Rc;

use super::scene::Scene;
use crate::budget::Budget;
use crate::diagnostics::{Result, grouped};
use crate::document::Document;
use crate::figure::layout::window;
use crate::figure::{Action, Block, Cell, Link, Row, Style, Table, Text, Tone, keys, text};
use crate::grammar::parsing::earley;
use crate::grammar::parsing::earley::Continuation;
use crate::grammar::tree::SyntaxTree;
use crate::spell;
use crate::symbols::Terminal;

const WHOLE_TRACE_ROWS: usize = 120;
const WINDOWED_TRACE_ROWS: usize = 15;
const CONTINUATION_STEPS: u64 = 3_000_000;

#[derive(Clone, Copy)]
pub struct Machine {
    /// Stored in links and saved work, so it never changes.
    pub id: &'static str,
    pub title: &'static str,
    pub applies: fn(&Document) -> bool,
    pub run: fn(&Scene) -> Result<Rc<dyn Run>>,
}

/// Step k is the configuration after k moves. Every method takes time that does not grow with the run.
pub trait Run: Any {
    fn is_accepted(&self) -> bool;

    /// The number of moves.
    fn steps(&self) -> usize;

    /// The keys of what the move into `step` touched.
    fn lit(&self, step: usize) -> Vec<String>;

    /// One sentence on the move into `step`, then the configuration. At the last step, also why the run ends.
    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>>;

    /// The columns of the trace table, after the step's number.
    fn trace_header(&self) -> Vec<&'static str>;

    fn trace_row(&self, scene: &Scene, step: usize) -> Vec<Cell>;

    /// The tree over a grammar document's own rules, and the position of the letter to keep in sight.
    fn tree(&self, _step: usize) -> Option<(&SyntaxTree, usize)> {
        None
    }
}

pub fn step(scene: &Scene) -> Result<Vec<Block>> {
    if scene.machine.is_none() {
        return Ok(vec![Block::caption("Stepping needs a matrix without conflicts. Words are still tested.")]);
    }
    let run = scene.run()?;
    run.explain(scene, scene.step_of(run.steps()))
}

pub fn trace(scene: &Scene) -> Result<Vec<Block>> {
    let run = scene.run()?;
    let current = scene.step_of(run.steps());
    Ok(trace_table("Trace", 0..run.steps() + 1, &[current], &run.trace_header(), |step| run.trace_row(scene, step)))
}

/// A table with a row for each step, or for those near the `lit` ones. Clicking a row goes to its step.
pub fn trace_table(
    title: &str,
    steps: Range<usize>,
    lit: &[usize],
    header: &[&str],
    cells: impl Fn(usize) -> Vec<Cell>,
) -> Vec<Block> {
    let current = lit.last().copied().unwrap_or(steps.start);
    let size = if steps.len() <= WHOLE_TRACE_ROWS { WHOLE_TRACE_ROWS } else { WINDOWED_TRACE_ROWS };
    let shown = window(steps.clone(), current, size);
    let rows = shown.clone().map(|step| {
        let link = Link::keyed(if lit.contains(&step) { keys::NOW } else { "" }).acting(Action::Step(step));
        Row::of(std::iter::once(Cell::from(step.to_string())).chain(cells(step))).linked(link)
    });
    let table = Table {
        rows_before: shown.start - steps.start,
        focus: Some(current - shown.start),
        ..Table::new(title, ["step"].iter().chain(header).copied(), rows)
    };
    std::iter::once(Block::Table(table)).chain(window_caption("steps", &shown, steps)).collect()
}

/// Says so if only a part of something is shown.
pub fn window_caption(noun: &str, shown: &Range<usize>, all: Range<usize>) -> Option<Block> {
    let [first, last, end] =
        [shown.start, shown.end.saturating_sub(1), all.end.saturating_sub(1)].map(|number| grouped(number as u64));
    (*shown != all)
        .then(|| Block::caption(format!("Only {noun} {first} to {last} of {end} are shown; they follow the stepper.")))
}

/// The sentence that ends a run on a word that is not in the language.
pub fn rejection(why: Text) -> Block {
    Block::Paragraph(Tone::Bad, text![Text::styled(Style::Bad, "✗ Rejected. "), why])
}

pub fn acceptance(why: Text) -> Block {
    Block::Paragraph(Tone::Good, text![Text::styled(Style::Good, "✓ Accepted. "), why])
}

/// Why a run stops where the word's letters do, if that is before the end of its text.
pub fn unknown_letter(scene: &Scene) -> Result<Option<Text>> {
    let (word, alphabet) = (scene.word()?, scene.alphabet());
    let letters = spell::set(alphabet.letters().map(|letter| spell::terminal(alphabet, letter)));
    let place = format!(", at position {}, is not a letter of the alphabet ", word.letters.len() + 1);
    Ok(word.unknown_text().map(|unknown| text![Text::symbol(Style::Terminal, unknown), place, letters, "."]))
}

/// Where the word stops being the start of a sentence, and what could have come there. None if that is costly to find.
pub fn continuation(scene: &Scene) -> Option<Block> {
    let (word, alphabet) = (scene.word().ok()?, scene.alphabet());
    let found = scene.memo(|| {
        let budget = Budget::for_extra(CONTINUATION_STEPS);
        earley::recognise(&*scene.document.language.to_grammar(&budget)?, &word.letters, &budget)
    });
    let Continuation { viable, next } = &*found.ok()?;
    let option = |&letter: &Terminal| {
        if letter == Terminal::DELIMITER {
            "the end of the word".into()
        } else {
            spell::set_apart(spell::terminal(alphabet, letter))
        }
    };
    let Some((last, others)) = next.split_last() else { return Some(Block::plain("The language has no word at all.")) };
    let options = text![
        Text::join_some(others.iter().map(option), ", ", 24),
        if others.is_empty() { "" } else { " or " },
        option(last)
    ];
    if *viable == 0 {
        return Some(Block::plain(text!["What could have come first: ", options]));
    }
    let start = viable.saturating_sub(8);
    let before = text![if start > 0 { "… " } else { "" }, spell::letters(alphabet, &word.letters[start..*viable], 8)];
    Some(Block::plain(text![
        format!("What could have come at position {}, after ", viable + 1),
        spell::set_apart(before),
        " : ",
        options
    ]))
}
