//! Tables as Markdown and CSV.

use crate::figure::{Cell, Table, TableKind};

fn lines(table: &Table) -> impl Iterator<Item = Vec<String>> {
    let plain = |cell: &Cell| cell.text.to_string().replace(['\u{a0}', '\u{2009}', '\u{2003}'], " ");
    let rows = std::iter::once(&table.header).chain(table.rows.iter().map(|row| &row.cells));
    rows.map(move |cells| cells.iter().map(plain).collect())
}

pub fn markdown(table: &Table) -> String {
    let escape = |c: char| match c {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => format!("\\{c}"),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    let line = |cells: Vec<String>| {
        cells
            .iter()
            .fold("|".to_owned(), |line, cell| format!("{line} {} |", cell.chars().map(escape).collect::<String>()))
    };
    let mut lines: Vec<String> = lines(table).map(line).collect();
    lines.insert(
        1,
        format!("|{}", if table.kind == TableKind::Grid { ":-:|" } else { "---|" }.repeat(table.header.len())),
    );
    lines.join("\n") + "\n"
}

/// With a byte order mark, without which Excel garbles ⋖.
pub fn csv(table: &Table) -> String {
    std::iter::once("\u{feff}".to_owned()).chain(lines(table).map(|cells| csv_line(&cells))).collect()
}

/// A line of CSV. A cell that a spreadsheet would run as a formula gets an apostrophe in front.
pub fn csv_line(cells: &[String]) -> String {
    let field = |cell: &String| {
        let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.chars().nth(1).is_some();
        let cell = if is_formula { format!("'{cell}") } else { cell.clone() };
        // Spreadsheets in many countries split at semicolons.
        if cell.contains([',', ';', '"', '\n', '\r', '\t']) {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell
        }
    };
    cells.iter().map(field).collect::<Vec<_>>().join(",") + "\n"
}
