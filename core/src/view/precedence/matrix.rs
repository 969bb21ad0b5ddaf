//! The matrix as a table.

use super::{partition, why};
use crate::diagnostics::{Result, count};
use crate::document::grammar::GrammarDocument;
use crate::figure::{Action, Block, Cell, Link, Row, Table, Text, Tone, keys, text};
use crate::precedence::Matrix;
use crate::spell;
use crate::symbols::{Alphabet, OrderedSet, Terminal};
use crate::view::grammar::conflict;
use crate::view::parts::paging::{page, page_note};
use crate::view::scene::Scene;
use crate::view::{Extent, Settings};

/// The cell whose "why" is shown, as `row,column`.
const CELL: &str = "matrix.cell";
const FIRST_ROW: &str = "matrix.row";
const FIRST_COLUMN: &str = "matrix.column";
const CONFLICT_PAGE: &str = "matrix.conflicts";

const MAX_SIDE: usize = 64;
const MAX_RULES_LIT: usize = 20;
const CONFLICTS_PER_PAGE: usize = 100;

pub fn build(scene: &Scene) -> Result<Vec<Block>> {
    let grammar = scene.document.get::<GrammarDocument>();
    let Some(matrix) = scene.document.language.matrix() else {
        return Ok(not_in_operator_form(scene.document.expect()?));
    };
    let chosen = chosen_cell(scene.settings, matrix.alphabet());
    let mut blocks = table(matrix, scene.settings, |a, b, cell| {
        let causes =
            grammar.and_then(|grammar| grammar.precedences.as_ref()).into_iter().flat_map(|found| found.causes(a, b));
        let rules: OrderedSet<_> = causes.filter_map(|cause| cause.rule).take(MAX_RULES_LIT).collect();
        let link = cell.link.get_or_insert_default();
        link.points = keys::list(rules.into_iter().map(keys::rule));
        link.action = Some(if chosen == Some((a, b)) { Action::set(CELL, "") } else { choose(a, b) });
        if grammar.is_some_and(|grammar| conflict::is_settled(grammar, a, b)) {
            conflict::mark_settled(cell);
        }
        if chosen == Some((a, b)) {
            cell.tone = Tone::Selected;
        }
    });
    match chosen {
        Some((a, b)) => blocks.extend(why::cell(scene, matrix, a, b)),
        None => blocks.push(Block::prompt(
            "The row is the letter on the left, the column the one on the right. Click a cell to see why.",
        )),
    }
    blocks.extend(grammar.and_then(conflict::legend));
    blocks.extend(conflicts(matrix, scene.settings));
    if grammar.is_some() {
        let options = [("", "exact"), ("blanket", "as in the paper")];
        blocks.push(
            Block::choice("The # cells", Settings::DELIMITERS, &options, scene.settings.get(Settings::DELIMITERS)).0,
        );
    }
    let language = &scene.document.language;
    if chosen.is_none() && language.has_conflict_free_matrix() {
        blocks.push(partition::details(matrix, language.partition()));
    }
    Ok(blocks)
}

pub fn choose(a: Terminal, b: Terminal) -> Action {
    Action::set(CELL, format!("{},{}", a.index(), b.index()))
}

pub fn chosen_cell(settings: &Settings, alphabet: &Alphabet) -> Option<(Terminal, Terminal)> {
    let terminal = |index: &str| index.parse().ok().filter(|&index| index < alphabet.size()).map(Terminal::new);
    let (a, b) = settings.get(CELL).split_once(',')?;
    terminal(a).zip(terminal(b))
}

/// Any matrix, or a part of a large one with the sliders that move it. `adorn` may change each cell.
pub fn table(matrix: &Matrix, settings: &Settings, adorn: impl Fn(Terminal, Terminal, &mut Cell)) -> Vec<Block> {
    let alphabet = matrix.alphabet();
    let side = Extent::of(settings).side(MAX_SIDE);
    let last_start = alphabet.size().saturating_sub(side) + 1;
    let start = |setting| settings.number(setting).unwrap_or(1).clamp(1, last_start);
    let shown = |setting| alphabet.with_delimiter().skip(start(setting) - 1).take(side);
    let cell = |a, b| {
        let relations = matrix.cell(a, b);
        let mut cell = Cell::linked(spell::relations(relations), Link::keyed(keys::cell(a, b)));
        cell.tone = if relations.is_conflict() { Tone::Bad } else { Tone::Plain };
        adorn(a, b, &mut cell);
        cell
    };
    let name = |terminal| Cell::from(spell::terminal(alphabet, terminal));
    let header = std::iter::once(Cell::default()).chain(shown(FIRST_COLUMN).map(name));
    let rows =
        shown(FIRST_ROW).map(|a| Row::of(std::iter::once(name(a)).chain(shown(FIRST_COLUMN).map(|b| cell(a, b)))));
    let note = |noun, setting| {
        let first = start(setting) - 1;
        page_note(noun, &(first..alphabet.size().min(first + side)), alphabet.size())
    };
    let table = Block::Table(Table::new("Precedence matrix", header, rows).into_grid());
    let mut blocks = vec![table.leaving_out(note("rows", FIRST_ROW)).leaving_out(note("columns", FIRST_COLUMN))];
    if last_start > 1 {
        blocks.push(Block::slider("First row", FIRST_ROW, 1..=last_start, start(FIRST_ROW)));
        blocks.push(Block::slider("First column", FIRST_COLUMN, 1..=last_start, start(FIRST_COLUMN)));
    }
    blocks
}

fn conflicts(matrix: &Matrix, settings: &Settings) -> Vec<Block> {
    let total = matrix.conflicts().count();
    if total == 0 {
        return Vec::new();
    }
    let (shown, slider) = page(settings, CONFLICT_PAGE, total, CONFLICTS_PER_PAGE);
    let listed = matrix.conflicts().skip(shown.start).take(shown.len()).map(|(a, b)| {
        let [left, right] = [a, b].map(|letter| spell::terminal(matrix.alphabet(), letter));
        text![left, "\u{a0}", spell::relations(matrix.cell(a, b)), "\u{a0}", right]
            .linked(Link::default().pointing(keys::cell(a, b)).acting(choose(a, b)))
    });
    let mut blocks =
        vec![Block::Paragraph(Tone::Bad, text![format!("{}: ", count(total, "conflict")), Text::join(listed, " · ")])];
    blocks.extend(slider);
    blocks
}

fn not_in_operator_form(document: &GrammarDocument) -> Vec<Block> {
    let grammar = document.grammar();
    let offending = grammar.adjacent_nonterminals().map(|(id, left, right)| {
        text![
            spell::rule(grammar, id),
            " has ",
            spell::nonterminal(grammar, left),
            " next to ",
            spell::nonterminal(grammar, right)
        ]
    });
    let why = "There is no matrix, because the grammar is not in operator form: a right side may not have two nonterminals side by side.";
    vec![Block::Paragraph(Tone::Warning, why.into()), Block::List(offending.take(CONFLICTS_PER_PAGE).collect())]
}
