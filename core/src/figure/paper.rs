//! Figures that are too wide for a sheet of paper, split into parts that fit.

use super::layout::text_width;
use super::{Block, Cell, Drawing, Form, Point, Row, Shape, Table, TableKind};

/// In ems of a printed grid's type, which `figures.css` sets along with the cells' width and padding.
const SHEET_EMS: f32 = 46.0;
const CELL_EMS: f32 = 1.5;
const CELL_PADDING_EMS: f32 = 0.6;
/// A drawing is scaled to the sheet, which leaves one of this width with type of about 6 points.
const SHEET_PIXELS: f32 = 1_400.0;
/// Strips overlap, so that a label on the cut is whole in one of them.
const OVERLAP_PIXELS: f32 = 60.0;

/// The block itself, or its parts from left to right.
pub fn split(block: Block) -> Vec<Block> {
    let (parts, whole): (Vec<Block>, _) = match &block {
        Block::Table(table) if table.kind == TableKind::Grid => {
            (column_groups(table).into_iter().map(Block::Table).collect(), "table")
        }
        Block::Drawing(drawing) if drawing.width > SHEET_PIXELS => {
            (strips(drawing).into_iter().map(Block::Drawing).collect(), "drawing")
        }
        _ => return vec![block],
    };
    let count = parts.len();
    if count < 2 {
        return vec![block];
    }
    let numbered = |(part, number): (Block, usize)| {
        part.leaving_out(format!("Part {number} of {count} of the {whole}, from the left."))
    };
    parts.into_iter().zip(1..).map(numbered).collect()
}

/// Each part repeats the rows' headers.
fn column_groups(table: &Table) -> Vec<Table> {
    let width = |column: usize| {
        let cells = table.rows.iter().filter_map(|row| row.cells.get(column)).chain(table.header.get(column));
        cells.map(|cell| text_width(&cell.text.to_string(), 1.0) + CELL_PADDING_EMS).fold(CELL_EMS, f32::max)
    };
    let room = SHEET_EMS - width(0);
    let (mut groups, mut used): (Vec<Vec<usize>>, f32) = (Vec::new(), 0.0);
    for column in 1..table.header.len() {
        let own = width(column);
        used += own;
        match groups.last_mut() {
            Some(group) if used <= room => group.push(column),
            _ => {
                groups.push(vec![0, column]);
                used = own;
            }
        }
    }
    let part = |columns: &Vec<usize>| {
        let pick = |cells: &[Cell]| columns.iter().filter_map(|&column| cells.get(column).cloned()).collect::<Vec<_>>();
        let rows = table.rows.iter().map(|row| Row::of(pick(&row.cells)));
        Table { left_out: table.left_out.clone(), ..Table::new(&table.title, pick(&table.header), rows).into_grid() }
    };
    groups.iter().map(part).collect()
}

/// All of one width, so that they are scaled alike, and each only as high as what is in it.
fn strips(drawing: &Drawing) -> Vec<Drawing> {
    let count = ((drawing.width - OVERLAP_PIXELS) / (SHEET_PIXELS - OVERLAP_PIXELS)).ceil();
    let advance = (drawing.width - OVERLAP_PIXELS) / count;
    let width = advance + OVERLAP_PIXELS;
    let strip = |index: usize| {
        let left = index as f32 * advance;
        let (mut shapes, mut top, mut bottom): (Vec<Shape>, _, _) = (Vec::new(), drawing.height, 0.0f32);
        for shape in &drawing.shapes {
            let [from, to] = bounds(&shape.form);
            if to.0 >= left && from.0 <= left + width {
                (top, bottom) = (top.min(from.1), bottom.max(to.1));
                shapes.push(shape.clone());
            }
        }
        for shape in &mut shapes {
            shift(&mut shape.form, -left, -top);
        }
        // The first tells a screen reader all.
        let description = if index == 0 { drawing.description.clone() } else { "continued".to_owned() };
        let (title, left_out) = (drawing.title.clone(), drawing.left_out.clone());
        Drawing { title, description, width, height: (bottom - top).max(1.0), shapes, focus: None, left_out }
    };
    (0..count as usize).map(strip).collect()
}

/// The top left and bottom right corners.
fn bounds(form: &Form) -> [Point; 2] {
    let around = |Point(x, y), across: f32, down: f32| vec![Point(x - across, y - down), Point(x + across, y + down)];
    let points = match *form {
        Form::Label(centre, ref text, size) => around(centre, text_width(text, size) / 2.0, size * 0.7),
        Form::Line(ref points, _) => points.clone(),
        Form::Arc(from, to, height) => vec![from, to, Point(from.0, from.1 - height * 1.05)],
        Form::Box(from, to) => vec![from, to],
        Form::Ellipse(centre, across, down) => around(centre, across, down),
    };
    let (mut least, mut most) = (Point(f32::MAX, f32::MAX), Point(f32::MIN, f32::MIN));
    for Point(x, y) in points {
        least = Point(least.0.min(x), least.1.min(y));
        most = Point(most.0.max(x), most.1.max(y));
    }
    [least, most]
}

fn shift(form: &mut Form, right: f32, down: f32) {
    let points = match form {
        Form::Label(centre, ..) | Form::Ellipse(centre, ..) => vec![centre],
        Form::Line(points, _) => points.iter_mut().collect(),
        Form::Arc(from, to, _) | Form::Box(from, to) => vec![from, to],
    };
    for point in points {
        *point = Point(point.0 + right, point.1 + down);
    }
}
