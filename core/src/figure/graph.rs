//! Directed graphs, which Graphviz lays out.

use std::fmt::Write;

use serde::{Deserialize, Serialize};

use super::export::colour;
use super::layout::text_width;
use super::{Style, is_control};
use crate::diagnostics::shortened;

const MAX_LABEL_CHARACTERS: usize = 400;
/// A graph that would be longer than this many points, with few vertices side by side, is folded into rows.
const MAX_UNFOLDED_WIDTH: f32 = 2_400.0;
const FOLDED_WIDTH: f32 = 1_100.0;
const MIN_FOLDED_COLUMNS: usize = 3;
const MAX_FAR_EDGES: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Vertex {
    /// May have several lines; it is then drawn as a box.
    pub label: String,
    pub is_initial: bool,
    pub is_final: bool,
    /// As in a [`Link`](super::Link).
    pub keys: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Arrow {
    Plain,
    /// Solid.
    Push,
    /// Dashed.
    Shift,
    /// Double.
    Pop,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub arrow: Arrow,
    pub label: String,
    pub keys: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Graph {
    /// For screen readers and exported files.
    pub title: String,
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// See [`Block::leaving_out`](super::Block::leaving_out).
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub left_out: String,
}

impl Graph {
    /// Past these sizes a drawing cannot be read, and Graphviz takes seconds.
    pub const MAX_VERTICES: usize = 70;
    pub const MAX_EDGES: usize = 260;

    pub fn is_drawable(&self) -> bool {
        self.vertices.len() <= Graph::MAX_VERTICES && self.edges.len() <= Graph::MAX_EDGES
    }

    /// Keys become classes with the prefix `k-`, which Graphviz copies into its SVG.
    pub fn to_dot(&self) -> String {
        self.dot(false)
    }

    /// A file has no style sheet and no caption, so it carries its own colours and says what it leaves out.
    pub(super) fn to_dot_file(&self) -> String {
        self.dot(true)
    }

    fn dot(&self, is_file: bool) -> String {
        let classes = |first: &str, keys: &str| {
            keys.split_whitespace().fold(first.to_owned(), |all, key| format!("{all} k-{key}"))
        };
        let has_short_labels = self.vertices.iter().all(|vertex| vertex.label.chars().count() <= 3);
        let mut dot =
            String::from("digraph {\n  rankdir=LR; bgcolor=transparent; nodesep=0.22; ranksep=0.25; pad=0.1\n");
        dot += "  node [fontname=\"Times\", fontsize=15, margin=0.05, width=0.42, height=0.42]\n";
        dot += "  edge [fontname=\"Times\", fontsize=14, arrowsize=0.7, arrowhead=vee]\n";
        if is_file && !self.left_out.is_empty() {
            let _ = writeln!(dot, "  label={}; fontname=\"Times\"; fontsize=13", quoted(&self.left_out));
        }
        for (index, vertex) in self.vertices.iter().enumerate() {
            let shape = if has_short_labels {
                "shape=circle"
            } else {
                "shape=box, style=rounded, margin=\"0.1,0.04\", height=0.34"
            };
            let (label, class, rings) =
                (quoted(&vertex.label), classes("state", &vertex.keys), 1 + u8::from(vertex.is_final));
            let _ = writeln!(dot, "  n{index} [label={label}, {shape}, peripheries={rings}, class=\"{class}\"]");
            if vertex.is_initial {
                let _ = writeln!(
                    dot,
                    "  start{index} [shape=none, label=\"\", width=0, height=0]\n  start{index} -> n{index}"
                );
            }
        }
        for (index, edge) in self.edges.iter().enumerate() {
            let (class, style) = match edge.arrow {
                Arrow::Plain => ("plain", Style::Plain),
                Arrow::Push => ("push", Style::Yields),
                Arrow::Shift => ("shift", Style::Equal),
                Arrow::Pop => ("pop", Style::Takes),
            };
            let ink = if is_file { format!("#{}", colour(style).1) } else { "black".to_owned() };
            let mut look = match edge.arrow {
                Arrow::Plain | Arrow::Push => String::new(),
                Arrow::Shift => ", style=dashed".to_owned(),
                Arrow::Pop => format!(", color=\"{ink}:invis:{ink}\", penwidth=0.8, arrowsize=0.9"),
            };
            if is_file && edge.arrow != Arrow::Plain {
                let _ = write!(look, ", fontcolor=\"{ink}\"");
                if edge.arrow != Arrow::Pop {
                    let _ = write!(look, ", color=\"{ink}\"");
                }
            }
            let (label, class) =
                (quoted(&format!(" {} ", edge.label.replace('\n', " \n "))), classes(class, &edge.keys));
            let (Edge { from, to, .. }, ports) = (edge, self.ports(index));
            let _ = writeln!(dot, "  n{from} -> n{to} [id=e{index}, label={label}, class=\"{class}\"{look}{ports}]");
        }
        for column in self.folded_columns() {
            dot += "  { rank=same";
            for vertex in column {
                let _ = write!(dot, "; n{vertex}");
            }
            dot += " }\n";
        }
        dot + "}\n"
    }

    /// The vertices that share each column, if the graph is a long ribbon. It then runs to and fro in rows.
    fn folded_columns(&self) -> Vec<Vec<usize>> {
        if !self.is_drawable() {
            return Vec::new();
        }
        let mut is_reached: Vec<bool> = self.vertices.iter().map(|vertex| vertex.is_initial).collect();
        let mut layer: Vec<usize> = (0..self.vertices.len()).filter(|&vertex| is_reached[vertex]).collect();
        let (mut layers, mut width) = (Vec::new(), 0.0);
        let widest_line = |label: &str| label.lines().map(|line| text_width(line, 14.0)).fold(20.0, f32::max);
        while !layer.is_empty() {
            let (mut next, mut gap) = (Vec::new(), 0.0f32);
            for edge in self.edges.iter().filter(|edge| layer.contains(&edge.from)) {
                if !std::mem::replace(&mut is_reached[edge.to], true) {
                    next.push(edge.to);
                    gap = gap.max(widest_line(&edge.label));
                }
            }
            let own = layer.iter().map(|&vertex| widest_line(&self.vertices[vertex].label)).fold(0.0, f32::max);
            width += own + gap + 30.0;
            layers.push(std::mem::replace(&mut layer, next));
        }
        let count = ((FOLDED_WIDTH / width * layers.len() as f32) as usize).max(MIN_FOLDED_COLUMNS);
        if width <= MAX_UNFOLDED_WIDTH || layers.len() <= 2 * count || self.vertices.len() > 2 * layers.len() {
            return Vec::new();
        }
        // Edges that skip layers would run across the rows.
        let depth = |vertex: usize| layers.iter().position(|layer| layer.contains(&vertex)).unwrap_or(0);
        if self.edges.iter().filter(|edge| depth(edge.from).abs_diff(depth(edge.to)) > 1).count() > MAX_FAR_EDGES {
            return Vec::new();
        }
        let mut columns = vec![Vec::new(); count];
        for (depth, layer) in layers.into_iter().enumerate() {
            let is_forwards = (depth / count).is_multiple_of(2);
            columns[if is_forwards { depth % count } else { count - 1 - depth % count }].extend(layer);
        }
        columns
    }

    /// Keeps a state's loops off each other's labels: the second goes below, and where there is a third the upper ones
    /// span the whole state.
    fn ports(&self, index: usize) -> &'static str {
        let Edge { from, to, .. } = self.edges[index];
        if from != to {
            return "";
        }
        let loops = |edges: &[Edge]| edges.iter().filter(|edge| (edge.from, edge.to) == (to, to)).count();
        match (loops(&self.edges[..index]), loops(&self.edges)) {
            (1, _) => ", tailport=s",
            (_, 3..) => ", tailport=w, headport=e",
            _ => "",
        }
    }

    /// The text alternative.
    pub fn description(&self) -> String {
        let marked = |is_marked: fn(&Vertex) -> bool| {
            self.vertices
                .iter()
                .filter(|vertex| is_marked(vertex))
                .map(|vertex| vertex.label.as_str())
                .collect::<Vec<_>>()
                .join(", ")
        };
        let mut text = format!("{}.", self.title);
        for (role, names) in
            [("Initial", marked(|vertex| vertex.is_initial)), ("Final", marked(|vertex| vertex.is_final))]
        {
            if !names.is_empty() {
                let _ = write!(text, " {role}: {names}.");
            }
        }
        for edge in &self.edges {
            let kind = ["", "push ", "shift ", "pop "][edge.arrow as usize];
            let _ = write!(
                text,
                " From {} to {}: {kind}{}.",
                self.vertices[edge.from].label, self.vertices[edge.to].label, edge.label
            );
        }
        text
    }
}

/// Graphviz reads backslash escapes and HTML entities even in a quoted string.
fn quoted(label: &str) -> String {
    let mut text = String::from('"');
    for c in shortened(label, MAX_LABEL_CHARACTERS).chars() {
        match c {
            '"' | '\\' => text.extend(['\\', c]),
            '&' => text.push_str("&amp;"),
            '\n' => text.push_str("\\n"),
            _ if is_control(c) || matches!(c, '\u{fffe}' | '\u{ffff}') => text.push('\u{fffd}'),
            _ => text.push(c),
        }
    }
    text + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_stay_text() {
        assert_eq!(quoted("a\"]; \\N &lt;\0"), "\"a\\\"]; \\\\N &amp;lt;\u{fffd}\"");
    }
}
