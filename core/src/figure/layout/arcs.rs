//! A relation between the positions of a word, as arcs over the numbered letters.

use super::{FONT_SIZE, SMALL_FONT_SIZE, text_width};
use crate::figure::{Drawing, Form, Link, Point, Shape, Stroke, Style};

const LEVEL_HEIGHT: f32 = 15.0;
const GAP: f32 = 20.0;

pub struct Letter {
    pub label: String,
    pub style: Style,
    pub link: Link,
}

/// Between two positions, the smaller first. One end may lie outside the letters that are drawn.
pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub link: Link,
    pub is_faint: bool,
}

pub struct ArcLayout {
    pub drawing: Drawing,
    /// The centre of each letter.
    pub centres: Vec<Point>,
}

/// `letters` are those at the positions from `first` on.
pub fn draw(title: &str, first: usize, letters: Vec<Letter>, mut arcs: Vec<Arc>) -> ArcLayout {
    let positions = first..first + letters.len();
    arcs.retain(|arc| positions.contains(&arc.from) || positions.contains(&arc.to));
    arcs.sort_by_key(|arc| arc.to - arc.from);
    // An arc rises one level above all the shorter ones under it. Gap i is left of letter i.
    let mut level_of_gap = vec![0u16; letters.len() + 1];
    let levels: Vec<u16> = (arcs.iter())
        .map(|arc| {
            let gaps = &mut level_of_gap[(arc.from + 1).saturating_sub(first)..=(arc.to - first).min(letters.len())];
            let level = gaps.iter().max().map_or(1, |highest| highest.saturating_add(1));
            gaps.fill(level);
            level
        })
        .collect();
    let highest = f32::from(levels.iter().copied().max().unwrap_or(0));
    let level_height = LEVEL_HEIGHT.min(150.0 / highest.max(1.0));
    let base = highest * level_height + 12.0;

    let mut shapes = Vec::new();
    let mut centres = Vec::new();
    let mut width = GAP / 2.0;
    for (letter, position) in letters.into_iter().zip(positions.clone()) {
        let number = position.to_string();
        let column = text_width(&letter.label, FONT_SIZE).max(text_width(&number, SMALL_FONT_SIZE)) + GAP;
        let centre = Point(width + column / 2.0, base + 13.0);
        shapes.push(Shape::new(Form::Label(centre, letter.label, FONT_SIZE), letter.style).linked(letter.link));
        shapes.push(Shape::new(Form::Label(Point(centre.0, base + 33.0), number, SMALL_FONT_SIZE), Style::Muted));
        centres.push(centre);
        width += column;
    }
    width += GAP / 2.0;
    let pairs: Vec<String> =
        arcs.iter().filter(|arc| !arc.is_faint).map(|arc| format!("({}, {})", arc.from, arc.to)).collect();
    for (arc, level) in arcs.into_iter().zip(levels) {
        let height = f32::from(level) * level_height + 4.0;
        let foot = |position: usize, shift: f32| {
            positions.contains(&position).then(|| Point(centres[position - first].0 + shift, base))
        };
        let leaving = |foot: Point, turn: f32, edge: f32| {
            Form::Line(vec![foot, Point(foot.0 + turn, base - height), Point(edge, base - height)], Stroke::Dashed)
        };
        let form = match (foot(arc.from, 2.0), foot(arc.to, -2.0)) {
            (Some(from), Some(to)) => Form::Arc(from, to, height),
            (Some(from), None) => leaving(from, 8.0, width),
            (None, Some(to)) => leaving(to, -8.0, 0.0),
            (None, None) => continue,
        };
        shapes.push(Shape::new(form, Style::Plain).faint_if(arc.is_faint).linked(arc.link));
    }
    let description = if pairs.is_empty() { "No pair.".to_owned() } else { pairs.join(", ") };
    ArcLayout {
        drawing: Drawing {
            title: title.to_owned(),
            description,
            width,
            height: base + 43.0,
            shapes,
            ..Drawing::default()
        },
        centres,
    }
}
