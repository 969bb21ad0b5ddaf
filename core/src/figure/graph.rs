//! Directed graphs, which Graphviz lays out.

use std::fmt::Write;

use serde::{Deserialize, Serialize};

use crate::diagnostics::shortened;

const MAX_LABEL_CHARACTERS: usize = 400;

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
        let classes = |first: &str, keys: &str| {
            keys.split_whitespace().fold(first.to_owned(), |all, key| format!("{all} k-{key}"))
        };
        let has_short_labels = self.vertices.iter().all(|vertex| vertex.label.chars().count() <= 3);
        let mut dot =
            String::from("digraph {\n  rankdir=LR; bgcolor=transparent; nodesep=0.22; ranksep=0.25; pad=0.1\n");
        dot += "  node [fontname=\"Times\", fontsize=15, margin=0.05, width=0.42, height=0.42]\n";
        dot += "  edge [fontname=\"Times\", fontsize=14, arrowsize=0.7, arrowhead=vee]\n";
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
            let (class, look) = match edge.arrow {
                Arrow::Plain => ("plain", ""),
                Arrow::Push => ("push", ""),
                Arrow::Shift => ("shift", ", style=dashed"),
                Arrow::Pop => ("pop", ", color=\"black:invis:black\", penwidth=0.8, arrowsize=0.9"),
            };
            let (label, class) =
                (quoted(&format!(" {} ", edge.label.replace('\n', " \n "))), classes(class, &edge.keys));
            let (Edge { from, to, .. }, ports) = (edge, self.ports(index));
            let _ = writeln!(dot, "  n{from} -> n{to} [id=e{index}, label={label}, class=\"{class}\"{look}{ports}]");
        }
        dot + "}\n"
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
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => text.push('\u{fffd}'),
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
