//! Ordered forests, drawn from the top. Each leaf has a column of its own, so edges never cross.

use super::{FONT_SIZE, text_width};
use crate::figure::{Drawing, Form, Link, Point, Shape, Stroke, Style};

const LEVEL_HEIGHT: f32 = 38.0;
const LABEL_HEIGHT: f32 = 20.0;
const GAP: f32 = 16.0;

#[derive(Clone, Debug, Default)]
pub struct TreeNode {
    pub label: String,
    pub style: Style,
    /// An earlier node of the list.
    pub parent: Option<usize>,
    pub link: Link,
    /// Drawn faintly, with the edges to its children.
    pub is_faint: bool,
}

pub struct TreeLayout {
    pub drawing: Drawing,
    pub centres: Vec<Point>,
}

/// `nodes` are in preorder: parents before children, and children from left to right.
pub fn draw(title: &str, nodes: &[TreeNode]) -> TreeLayout {
    let mut children = vec![Vec::new(); nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        node.parent.into_iter().for_each(|parent| children[parent].push(index));
    }
    let (mut widths, mut needed) = (vec![0.0f32; nodes.len()], vec![0.0f32; nodes.len()]);
    for (index, node) in nodes.iter().enumerate().rev() {
        needed[index] = children[index].iter().map(|&child| widths[child]).sum();
        widths[index] = needed[index].max(text_width(&node.label, FONT_SIZE) + GAP);
    }

    let (mut lefts, mut free) = (vec![0.0; nodes.len()], vec![0.0; nodes.len()]);
    let mut centres = vec![Point(0.0, LABEL_HEIGHT * 0.7); nodes.len()];
    let mut width = 0.0;
    for (index, node) in nodes.iter().enumerate() {
        let next = node.parent.map_or(&mut width, |parent| &mut free[parent]);
        lefts[index] = *next;
        *next += widths[index];
        free[index] = lefts[index] + (widths[index] - needed[index]) / 2.0;
        centres[index].1 = node.parent.map_or(centres[index].1, |parent| centres[parent].1 + LEVEL_HEIGHT);
    }
    for (index, node) in nodes.iter().enumerate().rev() {
        let own = &children[index];
        let margin = (text_width(&node.label, FONT_SIZE) + GAP) / 2.0;
        // Over the middle child, or between the middle two, so that an operator hangs straight down.
        let wanted = if own.is_empty() {
            0.0
        } else {
            (centres[own[(own.len() - 1) / 2]].0 + centres[own[own.len() / 2]].0) / 2.0
        };
        centres[index].0 = wanted.max(lefts[index] + margin).min(lefts[index] + widths[index] - margin);
    }

    let mut shapes = Vec::new();
    for (index, parent) in nodes.iter().enumerate().filter_map(|(index, node)| Some((index, node.parent?))) {
        let (Point(x, y), Point(child_x, child_y)) = (centres[parent], centres[index]);
        let ends = vec![Point(x, y + LABEL_HEIGHT / 2.0), Point(child_x, child_y - LABEL_HEIGHT / 2.0)];
        let edge = Shape::new(Form::Line(ends, Stroke::Solid), Style::Plain).faint_if(nodes[parent].is_faint);
        shapes.push(edge.linked(Link::keyed(&nodes[parent].link.keys)));
    }
    for (node, &centre) in nodes.iter().zip(&centres) {
        let label = Shape::new(Form::Label(centre, node.label.clone(), FONT_SIZE), node.style);
        shapes.push(label.faint_if(node.is_faint).linked(node.link.clone()));
    }
    let height = centres.iter().map(|centre| centre.1).fold(0.0, f32::max) + LABEL_HEIGHT * 0.7;
    let drawing =
        Drawing { title: title.to_owned(), description: bracketed(nodes), width, height, shapes, ..Drawing::default() };
    TreeLayout { drawing, centres }
}

fn bracketed(nodes: &[TreeNode]) -> String {
    let mut text = String::new();
    let mut open: Vec<usize> = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        if index > 0 && node.parent == Some(index - 1) {
            open.push(index - 1);
            text.push('[');
        } else if index > 0 {
            while open.pop_if(|&mut last| Some(last) != node.parent).is_some() {
                text.push(']');
            }
            text.push(' ');
        }
        text += &node.label;
    }
    text + &"]".repeat(open.len())
}
