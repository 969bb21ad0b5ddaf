//! Figures as files. Each format has its own escaping, so that users' text stays text in all of them.

mod latex;
mod plain;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;

pub use plain::csv_line;

pub(crate) use self::svg::{draw_table, drawing as svg};
use super::layout::text_width;
use super::{Block, Drawing, Form, Point, Shape, Style};
use crate::budget::Budget;
use crate::diagnostics::Result;

const NOTE_SIZE: f32 = 14.0;
const STEPS_PER_SHAPE: usize = 20;
const BYTES_PER_SHAPE: usize = 700;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    /// Made from the SVG by the page.
    Png,
    Latex,
    Dot,
    Markdown,
    Csv,
}

impl Format {
    pub fn title(self) -> &'static str {
        ["SVG", "PNG", "LaTeX", "DOT", "Markdown", "CSV"][self as usize]
    }

    pub fn extension(self) -> &'static str {
        ["svg", "png", "tex", "dot", "md", "csv"][self as usize]
    }
}

/// A figure's title and the formats that suit it. None if the block is no figure.
pub fn formats(block: &Block) -> Option<(&str, &'static [Format])> {
    match block {
        Block::Table(table) => {
            Some((&table.title, &[Format::Svg, Format::Png, Format::Latex, Format::Markdown, Format::Csv]))
        }
        Block::Drawing(drawing) => Some((&drawing.title, &[Format::Svg, Format::Png, Format::Latex])),
        Block::Graph(graph) => Some((&graph.title, &[Format::Svg, Format::Png, Format::Latex, Format::Dot])),
        _ => None,
    }
}

/// The file's text, with SVG standing in for PNG.
///
/// A graph needs Graphviz: its SVG is Graphviz's own, from its DOT, and its LaTeX is made from `layout`, the `json0` output.
pub fn export(block: &Block, format: Format, layout: &str) -> Option<String> {
    match (block, format) {
        (Block::Table(table), Format::Svg | Format::Png) => Some(svg::drawing(&with_note(&svg::draw_table(table)))),
        (Block::Table(table), Format::Latex) => Some(latex::table(table)),
        (Block::Table(table), Format::Markdown) => Some(plain::markdown(table)),
        (Block::Table(table), Format::Csv) => Some(plain::csv(table)),
        (Block::Drawing(drawing), Format::Svg | Format::Png) => Some(svg::drawing(&with_note(drawing))),
        (Block::Drawing(drawing), Format::Latex) => Some(tikz::drawing(&with_note(drawing))),
        (Block::Graph(graph), Format::Dot) => Some(graph.to_dot_file()),
        (Block::Graph(graph), Format::Latex) => tikz::graph(graph, layout),
        _ => None,
    }
}

/// With what it leaves out written under it.
fn with_note(drawing: &Drawing) -> Drawing {
    let mut noted = drawing.clone();
    if !drawing.left_out.is_empty() {
        let width = text_width(&drawing.left_out, NOTE_SIZE);
        let centre = Point(width / 2.0, drawing.height + NOTE_SIZE * 1.2);
        noted.shapes.push(Shape::new(Form::Label(centre, drawing.left_out.clone(), NOTE_SIZE), Style::Plain));
        noted.width = drawing.width.max(width);
        noted.height += NOTE_SIZE * 2.0;
    }
    noted
}

/// Charges for a drawing of so many shapes, and for its SVG.
pub(crate) fn reserve_svg(shapes: usize, budget: &Budget) -> Result<()> {
    budget.stage("drawing the figure");
    budget.spend(shapes.saturating_mul(STEPS_PER_SHAPE))?;
    budget.fits(shapes.saturating_mul(BYTES_PER_SHAPE))
}

/// The light theme's colours, by a name for LaTeX and in hexadecimal.
const COLOURS: [(Style, &str, &str); 7] = [
    (Style::Yields, "oplyields", "0B5CAD"),
    (Style::Equal, "oplequal", "0A6B4A"),
    (Style::Takes, "opltakes", "A94208"),
    (Style::Nonterminal, "oplaccent", "4B3FB5"),
    (Style::Muted, "oplmuted", "5F626D"),
    (Style::Good, "oplgood", "176B34"),
    (Style::Bad, "oplbad", "B3202C"),
];

pub(super) fn colour(style: Style) -> (&'static str, &'static str) {
    COLOURS.iter().find(|colour| colour.0 == style).map_or(("black", "000000"), |&(_, name, code)| (name, code))
}
