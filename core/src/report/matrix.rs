//! `opl matrix`.

use serde_json::{Map, Value, json};

use super::output::charge;
use super::{Answer, Output};
use crate::budget::Budget;
use crate::diagnostics::{Result, count, grouped, shortened};
use crate::document::{Document, Kind};
use crate::notation::matrix::print_grid;
use crate::precedence::Relation;
use crate::symbols::OrderedMap;
use crate::verbs::matrix::{Cell, Matrix, TerminalSets};

const MAX_CONFLICTS_EXPLAINED: usize = 50;
const MAX_RULES_CITED: usize = 5;
const MAX_RULE_CHARACTERS: usize = 200;

type Members = for<'a> fn(&TerminalSets<'a>, &str) -> Option<Vec<&'a str>>;
const SIDES: [(&str, char, Members); 2] =
    [("left", 'L', |sets, name| sets.left(name)), ("right", 'R', |sets, name| sets.right(name))];

pub fn matrix(document: &Document, budget: &Budget, output: &mut Output) -> Result<Answer> {
    let matrix = match document.matrix() {
        Err(error) if document.kind() != Kind::Grammar => return Err(error),
        matrix => matrix.ok(),
    };
    let sets = document.terminal_sets().ok();
    for (sets, (_, _, members)) in sets.iter().flat_map(|sets| SIDES.map(|side| (sets, side))) {
        let size = |name| members(sets, name).into_iter().flatten().map(|member| 3 + member.len()).sum();
        charge(sets.nonterminals().map(size), budget)?;
    }
    if output.is_json {
        let filled = matrix.iter().flat_map(Matrix::cells).filter(is_filled);
        charge(filled.map(|cell| 12 + 2 * cell.left().len() + 2 * cell.right().len()), budget)?;
        write_json(document, sets, matrix, output);
    } else {
        write_text(document, sets, matrix, output);
    }
    Ok(document.language.has_conflict_free_matrix().into())
}

fn is_filled(cell: &Cell) -> bool {
    cell.relations().next().is_some()
}

fn write_json(document: &Document, sets: Option<TerminalSets>, matrix: Option<Matrix>, output: &mut Output) {
    output.open_object(&json!({ "start": document.axiom().ok() }));
    output.array_field("rules", document.rules().into_iter().flatten().map(|rule| (rule.left(), rule.names())));
    output.array_field("notes", document.diagnostics().iter().map(|diagnostic| &diagnostic.message));
    for (field, _, members) in SIDES {
        output.text(format_args!(",\"{field}\":"));
        let Some(sets) = &sets else {
            output.text("null");
            continue;
        };
        output.text("{");
        output.separated(sets.nonterminals(), |output, name| {
            output.text(format_args!("{}:", json!(name)));
            output.json(&members(sets, name));
        });
        output.text("}");
    }
    let Some(matrix) = matrix else { return output.text(",\"matrix\":null}\n") };
    let (size, mut cells) = (matrix.letters().count(), matrix.cells());
    let alphabet = matrix.cells.alphabet();
    let rows = alphabet.with_delimiter().map(|a| {
        let signs = |cell: Cell| {
            (cell.labels()[1].to_owned(), cell.relations().map(Relation::ascii).collect::<String>().into())
        };
        (alphabet.label(a), cells.by_ref().take(size).filter(is_filled).map(signs).collect::<Map<String, Value>>())
    });
    output.text(",\"matrix\":{");
    output.separated(rows.filter(|(_, row)| !row.is_empty()), |output, (left, row)| {
        output.text(format_args!("{}:", json!(left)));
        output.json(&row);
    });
    output.text("}");
    output.array_field("conflicts", matrix.conflicts().map(|cell| cell.labels()));
    output.array_field("settled", matrix.cells().filter(Cell::is_settled).map(|cell| cell.labels()));
    output.text("}\n");
}

fn write_text(document: &Document, sets: Option<TerminalSets>, matrix: Option<Matrix>, output: &mut Output) {
    let verdict = document.language.verdict();
    output.text(format_args!("{} ({}).\n", verdict.headline, verdict.details));
    if document.kind() == Kind::Grammar {
        output.text(format_args!("\n{}", document.language.print_for_reading()));
    }
    for (sets, (_, letter, members)) in sets.iter().flat_map(|sets| SIDES.map(|side| (sets, side))) {
        output.text("\n");
        for name in sets.nonterminals() {
            output
                .text(format_args!("{letter}({name}) = {{ {} }}\n", members(sets, name).unwrap_or_default().join(" ")));
        }
    }
    let Some(matrix) = matrix else { return };
    output.text(format_args!("\n{}", print_grid(matrix.cells)));
    let mut conflicts = matrix.conflicts();
    for cell in conflicts.by_ref().take(MAX_CONFLICTS_EXPLAINED) {
        write_conflict(cell, output);
    }
    match conflicts.count() {
        0 => {}
        more => output.text(format_args!(
            "\n… and {}, after the first {}. `--json` lists them all.\n",
            count(more, "more conflict"),
            grouped(MAX_CONFLICTS_EXPLAINED as u64)
        )),
    }
    if matrix.cells().any(|cell| cell.is_settled()) {
        output.text("\nDeclarations settle some cells. The language is the words whose trees obey this matrix.\n");
    }
}

fn write_conflict(cell: Cell, output: &mut Output) {
    let [left, right] = cell.labels().map(|letter| shortened(letter, MAX_RULE_CHARACTERS));
    output.text(format_args!("\nConflict from {left} to {right}:\n"));
    for relation in cell.relations() {
        let rules = cell.reasons().filter(|reason| reason.relation() == relation).filter_map(|reason| reason.rule());
        let cited: OrderedMap<_, _> = rules.take(MAX_RULES_CITED).map(|rule| (rule.index(), rule)).collect();
        for rule in cited.values() {
            let rule = shortened(&format!("{} -> {}", rule.left(), rule.names().join(" ")), MAX_RULE_CHARACTERS);
            output.text(format_args!("  {left} {} {right}  from  {rule}\n", relation.ascii()));
        }
    }
}
