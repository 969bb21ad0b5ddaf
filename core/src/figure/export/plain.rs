//! Tables as Markdown and CSV.

use crate::figure::{Cell, Table, TableKind, is_control};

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
        _ if is_control(c) => " ".to_owned(),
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
    if !table.left_out.is_empty() {
        lines.extend([String::new(), table.left_out.chars().map(escape).collect()]);
    }
    lines.join("\n") + "\n"
}

/// With a byte order mark, without which Excel garbles ⋖.
pub fn csv(table: &Table) -> String {
    let mut text = "\u{feff}".to_owned();
    text.extend(lines(table).map(|cells| csv_line(&cells)));
    if !table.left_out.is_empty() {
        // CSV has no comments, so the note is a last row, as long as the others.
        let mut cells = vec![String::new(); table.header.len().max(1)];
        cells[0].clone_from(&table.left_out);
        text += &csv_line(&cells);
    }
    text
}

/// A line of CSV. A cell that a spreadsheet would run as a formula gets an apostrophe in front.
pub fn csv_line(cells: &[String]) -> String {
    let field = |cell: &String| {
        let cell = cell.replace(|c: char| is_control(c) && !matches!(c, '\n' | '\r' | '\t'), "\u{fffd}");
        let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.chars().nth(1).is_some();
        let cell = if is_formula { format!("'{cell}") } else { cell };
        // Spreadsheets in many countries split at semicolons.
        if cell.contains([',', ';', '"', '\n', '\r', '\t']) {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell
        }
    };
    cells.iter().map(field).collect::<Vec<_>>().join(",") + "\n"
}
