//! A matrix written as a grid, after `%matrix`.

use std::borrow::Cow;
use std::iter::Peekable;

use super::draft::check_limit;
use super::tokens::{self, Line, Problems, Token, quote_if_needed};
use crate::budget::MAX_TERMINALS;
use crate::diagnostics::{Diagnostic, Result, Span, count};
use crate::precedence::{Matrix, Relation, Relations};
use crate::symbols::{Alphabet, Terminal};

const MAX_ALIGNED_COLUMN: usize = 200;

/// Reads the header and the rows that follow `directive`. A missing `#` row or column gets the blanket convention.
pub fn read_grid<'a>(directive: &Token, lines: &mut Peekable<impl Iterator<Item = Line<'a>>>) -> Result<Matrix> {
    let header = lines.next_if(|line| line.clone().directive().is_none());
    let header = header.ok_or_else(|| directive.error("The column letters must follow on the next line."))?.tokens()?;
    check_limit(header.iter().filter(|token| !token.is("#")).count(), MAX_TERMINALS, "terminal")?;
    let alphabet: Alphabet = header.iter().filter(|token| !token.is("#")).map(|token| &token.text).collect();
    let mut columns = Vec::new();
    for token in &header {
        let column = terminal(&alphabet, token)?;
        if columns.contains(&column) {
            return Err(token.error(format!("{} already has a column.", token.cited())).into());
        }
        columns.push(column);
    }

    let mut problems = Problems::default();
    let mut has_row = vec![false; alphabet.size()];
    let mut matrix = Matrix::new(alphabet).with_blanket_delimiters();
    while let Some(line) = lines.next_if(|line| is_row(line, has_row[1..].contains(&false))) {
        problems.check(line.tokens().and_then(|row| read_row(&row, &columns, &mut has_row, &mut matrix)));
    }
    problems.stop_at_errors()?;
    for (token, _) in header.iter().zip(&columns).filter(|(token, column)| !token.is("#") && !has_row[column.index()]) {
        problems.add(token.error(format!("{} has a column but no row.", token.cited())));
    }
    problems.finish().map(|_| matrix)
}

/// The grid ends at a directive or a transition, and otherwise goes on while letters lack their rows.
fn is_row(line: &Line, rows_are_missing: bool) -> bool {
    let tokens: Vec<Token> = line.clone().flatten().collect();
    let is_other = line.clone().directive().is_some() || tokens.iter().any(Token::is_arrow);
    !is_other && (rows_are_missing || tokens.iter().skip(1).all(|token| read_cell(token).is_ok()))
}

/// The terminal that a token names: the delimiter for a bare `#`.
pub fn terminal(alphabet: &Alphabet, token: &Token) -> Result<Terminal, Diagnostic> {
    let found = if token.is("#") { Some(Terminal::DELIMITER) } else { alphabet.find(&token.text) };
    found.ok_or_else(|| token.error(format!("{} is not a letter of the matrix.", token.cited())))
}

fn read_row(row: &[Token], columns: &[Terminal], has_row: &mut [bool], matrix: &mut Matrix) -> Result<(), Diagnostic> {
    let Some((name, cells)) = row.split_first() else { return Ok(()) };
    let a = terminal(matrix.alphabet(), name)?;
    if std::mem::replace(&mut has_row[a.index()], true) {
        return Err(name.error(format!("{} already has a row.", name.cited())));
    }
    if cells.len() != columns.len() {
        let (found, wanted) = (count(cells.len(), "cell"), count(columns.len(), "column"));
        return Err(name.error(format!("This row has {found} for {wanted}. Write `.` for an empty cell.")));
    }
    for (token, &b) in cells.iter().zip(columns) {
        match (a == Terminal::DELIMITER, b == Terminal::DELIMITER, read_cell(token)?) {
            // The empty stack always meets the end of the word.
            (true, true, None | Some(Relation::Equal)) => {}
            (true, true, _) => return Err(token.error("The two delimiters are always `=`.")),
            (true, false, Some(Relation::Equal | Relation::Takes)) => {
                return Err(token.error("The `#` row holds only `<` and `.`."));
            }
            (false, true, Some(Relation::Equal | Relation::Yields)) => {
                return Err(token.error("The `#` column holds only `>` and `.`."));
            }
            (_, _, relation) => matrix.set(a, b, relation.map_or(Relations::NONE, Relations::from)),
        }
    }
    Ok(())
}

fn read_cell(token: &Token) -> Result<Option<Relation>, Diagnostic> {
    let relation = Relation::ALL.into_iter().find(|relation| token.is(relation.ascii()) || token.is(relation.sign()));
    if relation.is_none() && !token.is(".") {
        return Err(token.error(format!("A cell is one of `<`, `=`, `>` and `.`, not {}.", token.cited())));
    }
    Ok(relation)
}

/// The header and the rows, with `#` explicit.
pub fn print_grid(matrix: &Matrix) -> String {
    let alphabet = matrix.alphabet();
    let spell = |terminal| {
        if terminal == Terminal::DELIMITER { Cow::Borrowed("#") } else { quote_if_needed(alphabet.name(terminal)) }
    };
    let names: Vec<(Terminal, Cow<str>)> =
        alphabet.with_delimiter().map(|terminal| (terminal, spell(terminal))).collect();
    // Aligning to very long names, or in a very large grid, would only pass the size limit.
    let (widest, gap) = if names.len() > 200 { (1, " ") } else { (24, "  ") };
    let width = |name: &str| name.chars().count().min(widest);
    let margin = names.iter().map(|(_, name)| width(name)).max().unwrap_or(1);
    let line = |first: &str, cell: &dyn Fn(Terminal, &str) -> String| {
        let cells = names.iter().map(|(b, name)| format!("{gap}{:1$}", cell(*b, name), width(name)));
        format!("{}\n", format!("{first:margin$}{}", cells.collect::<String>()).trim_end())
    };
    let sign = |cell: Relations| if cell.is_empty() { ".".to_owned() } else { cell.ascii() };
    let rows = names.iter().map(|(a, name)| line(name, &|b, _| sign(matrix.cell(*a, b))));
    std::iter::once(line("", &|_, name| name.to_owned())).chain(rows).collect()
}

/// What a click puts in a cell that holds `relation`. None for the cell of the two delimiters, which never changes.
pub fn next_content(a: Terminal, relation: Option<Relation>, b: Terminal) -> Option<Option<Relation>> {
    let allowed: &[Relation] = match (a == Terminal::DELIMITER, b == Terminal::DELIMITER) {
        (true, true) => return None,
        (true, false) => &[Relation::Yields],
        (false, true) => &[Relation::Takes],
        (false, false) => &Relation::ALL,
    };
    Some(allowed.iter().copied().find(|&next| Some(next) > relation))
}

/// Where the cells of a readable grid are written.
pub struct Grid<'a> {
    text: &'a str,
    header: Line<'a>,
    columns: Vec<Terminal>,
    /// With the row's name first.
    rows: Vec<(Terminal, Vec<Span>)>,
    /// The end of the last row's line, after any comment.
    end: usize,
}

impl<'a> Grid<'a> {
    pub fn find(text: &'a str, alphabet: &Alphabet) -> Option<Grid<'a>> {
        let mut lines = tokens::lines(text).peekable();
        lines.find(|line| line.clone().directive().is_some_and(|directive| directive.is("%matrix")))?;
        let header = lines.next()?;
        let columns = header.clone().map(|token| terminal(alphabet, &token.ok()?).ok()).collect::<Option<_>>()?;
        let mut grid = Grid { text, end: header.span().end, header, columns, rows: Vec::new() };
        while let Some(line) = lines.next_if(|line| is_row(line, false)) {
            grid.end = line.span().end;
            let row = line.tokens().ok()?;
            grid.rows.push((terminal(alphabet, row.first()?).ok()?, row.iter().map(|token| token.span).collect()));
        }
        Some(grid)
    }

    /// The replacements, in order, that change one cell. A `#` row or column that was left out is written first.
    pub fn rewrite(&self, a: Terminal, content: Option<Relation>, b: Terminal) -> Vec<(Span, String)> {
        let uses_signs =
            |row: &(Terminal, Vec<Span>)| row.1.iter().skip(1).any(|cell| !self.text[cell.range()].is_ascii());
        let row = self.rows.iter().find(|row| row.0 == a);
        let sign = |relation: Option<Relation>| match relation {
            Some(relation) if self.rows.first().into_iter().chain(row).any(uses_signs) => relation.sign(),
            relation => relation.map_or(".", Relation::ascii),
        };
        let blanket =
            |row: Terminal, column: Terminal| match (row == Terminal::DELIMITER, column == Terminal::DELIMITER) {
                _ if (row, column) == (a, b) => sign(content),
                (true, true) => sign(Some(Relation::Equal)),
                (true, false) => sign(Some(Relation::Yields)),
                (false, _) => sign(Some(Relation::Takes)),
            };
        let at = |offset: usize, text: String| (Span::new(offset, offset), text);
        match (row, self.columns.iter().position(|&column| column == b)) {
            (Some((_, cells)), Some(column)) => vec![(cells[column + 1], sign(content).to_owned())],
            (Some(_), None) => {
                let header = self.header.clone().flatten().last().map(|last| (last.span.end, "#"));
                let rows = self.rows.iter().filter_map(|(row, cells)| Some((cells.last()?.end, blanket(*row, b))));
                let ends: Vec<(usize, &str)> = header.into_iter().chain(rows).collect();
                let widest = ends.iter().map(|&(end, _)| self.column_of(end)).max().unwrap_or(0);
                let padded = |(end, cell)| at(end, format!("{}{cell}", " ".repeat(2 + widest - self.column_of(end))));
                ends.into_iter().map(padded).collect()
            }
            (None, _) => {
                let mut line = String::from("#");
                for (&column, above) in
                    self.columns.iter().zip(self.rows.last().into_iter().flat_map(|row| &row.1[1..]))
                {
                    line += &" ".repeat(self.column_of(above.start).saturating_sub(line.chars().count()).max(1));
                    line += blanket(a, column);
                }
                vec![at(self.end, format!("\n{line}"))]
            }
        }
    }

    /// How many characters stand before `offset` in its line. Very long lines are not aligned.
    fn column_of(&self, offset: usize) -> usize {
        self.text[..offset].chars().rev().take(MAX_ALIGNED_COLUMN).take_while(|&c| c != '\n' && c != '\r').count()
    }
}
