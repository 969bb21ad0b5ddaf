//! Tables.

use serde::{Deserialize, Serialize};

use super::{Link, Text, Tone, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Cell {
    #[serde(skip_serializing_if = "is_default")]
    pub text: Text,
    #[serde(skip_serializing_if = "is_default")]
    pub tone: Tone,
    #[serde(skip_serializing_if = "is_default")]
    pub link: Option<Box<Link>>,
}

impl Cell {
    pub fn linked(text: impl Into<Text>, link: Link) -> Cell {
        Cell { text: text.into(), tone: Tone::Plain, link: Some(Box::new(link)) }
    }
}

impl<T: Into<Text>> From<T> for Cell {
    fn from(text: T) -> Cell {
        Cell { text: text.into(), ..Cell::default() }
    }
}

/// The first cell is the row's header.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Row {
    pub cells: Vec<Cell>,
    #[serde(skip_serializing_if = "is_default")]
    pub link: Option<Box<Link>>,
}

impl Row {
    pub fn of<C: Into<Cell>>(cells: impl IntoIterator<Item = C>) -> Row {
        Row { cells: cells.into_iter().map(Into::into).collect(), link: None }
    }

    pub fn linked(self, link: Link) -> Row {
        Row { link: Some(Box::new(link)), ..self }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum TableKind {
    /// Rows to be read one by one.
    #[default]
    Records,
    /// Ruled and centred, like a matrix.
    Grid,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    /// For screen readers and exported files.
    pub title: String,
    pub kind: TableKind,
    pub header: Vec<Cell>,
    pub rows: Vec<Row>,
    /// For a window on a longer table, the rows before it. A front can then keep the rows that stay when it moves.
    pub rows_before: usize,
    /// The row to keep in sight.
    pub focus: Option<usize>,
    /// See [`Block::leaving_out`](super::Block::leaving_out).
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub left_out: String,
}

impl Table {
    pub fn new<C: Into<Cell>>(
        title: &str,
        header: impl IntoIterator<Item = C>,
        rows: impl IntoIterator<Item = Row>,
    ) -> Table {
        Table {
            title: title.to_owned(),
            header: Row::of(header).cells,
            rows: rows.into_iter().collect(),
            ..Table::default()
        }
    }

    pub fn into_grid(self) -> Table {
        Table { kind: TableKind::Grid, ..self }
    }
}
