//! Drawings and tables as SVG files that stand alone.

use super::colour;
use crate::figure::layout::{FONT_SIZE, text_width};
use crate::figure::{Cell, Drawing, Form, Point, Shape, Stroke, Style, Table, TableKind, Tone, is_control};

const MARGIN: f32 = 6.0;
const ROW_HEIGHT: f32 = 30.0;
const CELL_PADDING: f32 = 22.0;

fn escape(text: &str) -> String {
    let legal: String =
        text.chars().map(|c| if is_control(c) || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c }).collect();
    legal.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

pub fn drawing(drawing: &Drawing) -> String {
    let (width, height) = ((drawing.width + 2.0 * MARGIN).ceil(), (drawing.height + 2.0 * MARGIN).ceil());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\" \
         font-family=\"'STIX Two Text', 'STIX Two Math', 'Times New Roman', serif\" text-anchor=\"middle\" stroke-linecap=\"round\">\n\
         <title>{}</title>\n<desc>{}</desc>\n{}</svg>\n",
        escape(&drawing.title),
        escape(&drawing.description),
        drawing.shapes.iter().map(shape).collect::<String>()
    )
}

fn shape(shape: &Shape) -> String {
    let (_, colour) = colour(shape.style);
    let opacity = if shape.tone == Tone::Muted { " opacity=\"0.2\"" } else { "" };
    let paint = match &shape.form {
        Form::Label(Point(x, y), text, size) => {
            let face = match shape.style {
                Style::Terminal | Style::Strong => " font-weight=\"600\"",
                Style::Nonterminal => " font-style=\"italic\"",
                _ => "",
            };
            // Slide programs ignore `dominant-baseline`, so the baseline is placed by hand.
            let y = y + size * 0.28;
            return format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"#{colour}\"{face}{opacity}>{}</text>\n",
                escape(text)
            );
        }
        Form::Line(_, Stroke::Dashed) => "fill=\"none\" stroke-dasharray=\"5 4\"".to_owned(),
        Form::Line(_, Stroke::Dotted) => "fill=\"none\" stroke-dasharray=\"1 4\"".to_owned(),
        Form::Line(..) | Form::Arc(..) => "fill=\"none\"".to_owned(),
        Form::Box(..) | Form::Ellipse(..) => format!("fill=\"#{colour}\" fill-opacity=\"0.13\""),
    };
    format!("<path d=\"{}\" stroke=\"#{colour}\" {paint}{opacity}/>\n", shape.form.path())
}

pub fn draw_table(table: &Table) -> Drawing {
    let rows: Vec<&[Cell]> =
        std::iter::once(&table.header[..]).chain(table.rows.iter().map(|row| &row.cells[..])).collect();
    let mut edges = vec![0.0];
    for column in 0..rows.iter().map(|cells| cells.len()).max().unwrap_or(0) {
        let widths =
            rows.iter().filter_map(|cells| cells.get(column)).map(|cell| text_width(&cell.text.to_string(), FONT_SIZE));
        edges.push(edges[column] + widths.fold(FONT_SIZE, f32::max) + CELL_PADDING);
    }
    let (width, height) = (edges[edges.len() - 1], rows.len() as f32 * ROW_HEIGHT);
    let rule = |from, to| Shape::new(Form::Line(vec![from, to], Stroke::Solid), Style::Muted);
    let mut shapes: Vec<Shape> = (1..=rows.len())
        .map(|row| (row, row as f32 * ROW_HEIGHT))
        .map(|(row, y)| rule(Point(0.0, y), Point(width, y)).faint_if(row > 1))
        .collect();
    if table.kind == TableKind::Grid {
        shapes.extend(
            edges
                .iter()
                .enumerate()
                .skip(1)
                .map(|(column, &x)| rule(Point(x, 0.0), Point(x, height)).faint_if(column > 1)),
        );
    }
    for (row, cells) in rows.iter().enumerate() {
        for (cell, edges) in cells.iter().zip(edges.windows(2)).filter(|(cell, _)| !cell.text.0.is_empty()) {
            let style = if let [only] = &cell.text.0[..] { only.style } else { Style::Plain };
            let centre = Point((edges[0] + edges[1]) / 2.0, (row as f32 + 0.5) * ROW_HEIGHT);
            shapes.push(Shape::new(Form::Label(centre, cell.text.to_string(), FONT_SIZE), style));
        }
    }
    Drawing {
        title: table.title.clone(),
        width,
        height,
        shapes,
        left_out: table.left_out.clone(),
        ..Drawing::default()
    }
}
