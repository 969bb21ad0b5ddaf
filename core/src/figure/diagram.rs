//! State diagrams of any automaton, with parallel edges merged.

use super::{Arrow, Edge, Graph, Vertex, keys};
use crate::diagnostics::shortened;
use crate::symbols::{OrderedMap, OrderedSet};

const MAX_EDGE_LABELS: usize = 12;
const LINE_CHARACTERS: usize = 18;
const MAX_NAME_CHARACTERS: usize = 60;

/// States go by name, and are lit by [`keys::state`]; edges are lit by [`keys::edge`].
#[derive(Default)]
pub struct Diagram {
    states: OrderedMap<String, Vertex>,
    edges: OrderedMap<(usize, Arrow, usize), OrderedSet<String>>,
}

impl Diagram {
    pub fn state(&mut self, name: &str, is_initial: bool, is_final: bool) {
        let index = self.index(name);
        self.states[index].is_initial |= is_initial;
        self.states[index].is_final |= is_final;
    }

    pub fn transition(&mut self, from: &str, arrow: Arrow, label: &str, to: &str) {
        let ends = (self.index(from), arrow, self.index(to));
        self.edges.entry(ends).or_default().insert(shortened(label, MAX_NAME_CHARACTERS));
    }

    fn index(&mut self, name: &str) -> usize {
        self.states.get_index_of(name).unwrap_or_else(|| {
            let vertex =
                Vertex { label: shortened(name, MAX_NAME_CHARACTERS), keys: keys::state(name), ..Vertex::default() };
            self.states.insert_full(name.to_owned(), vertex).0
        })
    }

    pub fn into_graph(self, title: &str) -> Graph {
        let name = |index| self.states.get_index(index).map_or("", |(name, _)| name);
        let edge = |(&(from, arrow, to), labels)| Edge {
            from,
            to,
            arrow,
            label: merged(labels),
            keys: keys::edge(name(from), arrow, name(to)),
        };
        let edges = self.edges.iter().map(edge).collect();
        Graph { title: title.to_owned(), vertices: self.states.into_values().collect(), edges, ..Graph::default() }
    }
}

fn merged(labels: &OrderedSet<String>) -> String {
    let more = (labels.len() > MAX_EDGE_LABELS).then(|| format!("… {} more", labels.len() - MAX_EDGE_LABELS));
    let mut lines: Vec<String> = Vec::new();
    for label in labels.iter().take(MAX_EDGE_LABELS).chain(&more) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + label.chars().count() < LINE_CHARACTERS => {
                *line += &format!(", {label}")
            }
            _ => lines.push(label.clone()),
        }
    }
    lines.join(",\n")
}
