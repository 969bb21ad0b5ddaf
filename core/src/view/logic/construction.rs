//! The formula as a tree, with the size of each part's automaton.

use super::{key, part};
use crate::budget::Budget;
use crate::diagnostics::{Result, grouped};
use crate::document::formula::FormulaDocument;
use crate::figure::{Action, Block, Cell, Link, Row, Style, Table, Text, Tone, text};
use crate::logic::compiler::Compiler;
use crate::logic::formula::{Formula, NodeId, Variable};
use crate::notation::formula::printer;
use crate::symbols::OrderedSet;
use crate::view::scene::Scene;

/// The part whose automaton is open, as `node:start`. The start of its text tells if an edit has renumbered it.
const PART: &str = "construction.part";

const MAX_ROWS: usize = 80;
const MAX_INDENT: usize = 12;
/// For a part that the compiler had no need of, because it merged it with its neighbours.
const PART_STEPS: u64 = 500_000;

pub fn build(scene: &Scene, document: &FormulaDocument) -> Result<Vec<Block>> {
    let compiler = &document.compiler;
    let formula = &compiler.formula;
    let chosen = formula
        .nodes
        .indices()
        .find(|&node| !scene.settings.get(PART).is_empty() && name(formula, node) == scene.settings.get(PART));
    let mut blocks = Vec::new();
    if let Some(node) = chosen {
        blocks.push(Block::Buttons(vec![("Back to the whole formula".to_owned(), Action::set(PART, ""))]));
        blocks.extend(part::automaton(scene, compiler, node).unwrap_or_else(|error| vec![Block::Failure(error)]));
    } else if let Err(error) =
        compiler.sentence(scene.budget).and_then(|whole| compiler.automaton(&whole, scene.budget))
    {
        blocks.push(Block::Failure(error));
    }

    let top = formula.past_definitions(chosen.unwrap_or(formula.root()));
    let (rows, is_whole) = outline(formula, top);
    if chosen.is_some() && rows.len() == 1 {
        return Ok(blocks);
    }
    let nested = if formula.logic.matrix().is_some() { ", as handle prefixes + subtrees" } else { "" };
    let more = (!is_whole).then(|| "Deeper parts are left out; they show once their parent is open.".to_owned());
    blocks.push(Block::caption(format!(
        "The states of each part's minimal automaton{nested}. Click a part to see its automaton."
    )));
    let rows = rows.into_iter().map(|(node, depth)| row(compiler, node, depth));
    blocks
        .push(Block::Table(Table::new("The parts of the formula", ["part", "free", "states"], rows)).leaving_out(more));
    Ok(blocks)
}

fn name(formula: &Formula, node: NodeId) -> String {
    format!("{}:{}", node.index(), formula.nodes[node].span.start)
}

/// The nodes under `top` with their depths, as deep as fits; and whether that is all. A definition unfolds once.
fn outline(formula: &Formula, top: NodeId) -> (Vec<(NodeId, usize)>, bool) {
    let down_to = |most: usize| {
        let (mut rows, mut open, mut seen, mut is_whole) = (Vec::new(), vec![(top, 0)], OrderedSet::default(), true);
        while let Some((node, depth)) = open.pop().filter(|_| rows.len() <= MAX_ROWS) {
            rows.push((node, depth));
            let parts = formula.parts(node).iter().take(MAX_ROWS).rev().map(|&part| formula.past_definitions(part));
            if depth < most {
                open.extend(parts.filter(|&part| seen.insert(part)).map(|part| (part, depth + 1)));
            } else {
                is_whole &= parts.len() == 0;
            }
        }
        let fits = rows.len() <= MAX_ROWS;
        (rows, is_whole && fits)
    };
    let deeper = (2..=MAX_ROWS).map(down_to).take_while(|(rows, _)| rows.len() <= MAX_ROWS);
    deeper.last().unwrap_or_else(|| down_to(1))
}

fn row(compiler: &Compiler, node: NodeId, depth: usize) -> Row {
    let (formula, budget) = (&compiler.formula, &Budget::for_extra(PART_STEPS));
    let guides = Text::styled(Style::Muted, "·\u{2002}".repeat(depth.min(MAX_INDENT)));
    let part = compiler.part(node, true, &[], budget);
    let free = part
        .iter()
        .flat_map(|part| &part.tracks)
        .map(|track| printer::variable(formula, Variable::new(track.number())));
    let free = Text::join_some(free, " ", 5);
    let size = match part.and_then(|part| compiler.automaton(&part, budget)) {
        Ok(automaton) => {
            let sizes = part::live_states(&automaton).map(|states| grouped(states.len() as u64));
            Cell::from(if automaton.is_nested() { sizes.join("\u{a0}+\u{a0}") } else { sizes[0].clone() })
        }
        Err(_) => Cell { tone: Tone::Warning, ..Cell::from("not built") },
    };
    let link = Link::mutual(key(node)).acting(Action::set(PART, name(formula, node)));
    Row::of([Cell::from(text![guides, printer::head(formula, node)]), Cell::from(free), size]).linked(link)
}
