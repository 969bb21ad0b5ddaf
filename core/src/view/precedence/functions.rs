//! The precedence functions f and g with their graph, or the cycle that rules them out.

use crate::diagnostics::{Result, shortened};
use crate::document::grammar::GrammarDocument;
use crate::figure::{Arrow, Block, Cell, Edge, Graph, Link, Row, Table, Text, Tone, Vertex, keys, text};
use crate::precedence::functions::{Functions, Value};
use crate::precedence::{Matrix, Relation};
use crate::spell;
use crate::view::scene::Scene;

const MAX_COLUMNS: usize = 16;
const MAX_CYCLE_STEPS: usize = 24;
/// Whether the graph leaves out the edges that longer paths imply.
const EDGES: &str = "functions.edges";

pub fn build(scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let matrix = document.conflict_free_matrix()?;
    let functions = Functions::of(matrix);
    let Some(cycle) = functions.cycle(matrix) else {
        let meaning = "f(a) < g(b), f(a) = g(b) or f(a) > g(b) stands for a ⋖ b, a ≐ b or a ⋗ b; empty cells are forgotten. \
            An arrow leads from the greater to the smaller, and a value is the length of the longest path from its node.";
        let options = [("", "on longest paths"), ("all", "all")];
        let (choice, edges) = Block::choice("Arrows", EDGES, &options, scene.settings.get(EDGES));
        let is_drawn = |from: usize, to: usize| {
            edges == "all" || functions.numbers[from] == functions.numbers[to].map(|number| number + 1)
        };
        let all: Vec<usize> = (0..functions.groups.len()).collect();
        return Ok(vec![
            table(matrix, &functions),
            graph(matrix, &functions, &all, is_drawn),
            choice,
            Block::caption(meaning),
        ]);
    };
    let groups: Vec<usize> = cycle.iter().map(|&value| functions.group(value)).collect();
    let steps = cycle.windows(2).filter_map(|pair| {
        let (Value::F(a), Value::G(b)) =
            (if let Value::F(_) = pair[0] { (pair[0], pair[1]) } else { (pair[1], pair[0]) })
        else {
            return None;
        };
        let relation = matrix.relation(a, b)?;
        let sign = Text::math(if relation == Relation::Equal { " = " } else { " > " });
        let cause =
            spell::related(matrix.alphabet(), a, relation, b).linked(Link::default().pointing(keys::cell(a, b)));
        Some(text![name(matrix, pair[0]), sign, name(matrix, pair[1]), " because ", cause])
    });
    let mut nodes = groups.clone();
    nodes.sort_unstable();
    nodes.dedup();
    let mut blocks = vec![
        Block::Paragraph(
            Tone::Warning,
            text![
                "There are no precedence functions: ",
                name(matrix, cycle[0]),
                " would have to be greater than itself."
            ],
        ),
        Block::List(steps.take(MAX_CYCLE_STEPS).collect()),
    ];
    blocks.extend(
        (cycle.len() > MAX_CYCLE_STEPS + 1)
            .then(|| Block::caption(format!("… and {} more steps.", cycle.len() - 1 - MAX_CYCLE_STEPS))),
    );
    let is_on_cycle = |from, to| groups.windows(2).any(|pair| pair == [from, to]) && (from != to || nodes.len() == 1);
    blocks.push(graph(matrix, &functions, &nodes, is_on_cycle));
    Ok(blocks)
}

fn name(matrix: &Matrix, value: Value) -> Text {
    let (function, terminal) = match value {
        Value::F(a) => ("f(", a),
        Value::G(b) => ("g(", b),
    };
    text![Text::math(function), "\u{2009}", spell::terminal(matrix.alphabet(), terminal), "\u{2009}", Text::math(")")]
}

fn table(matrix: &Matrix, functions: &Functions) -> Block {
    let alphabet = matrix.alphabet();
    let number = |value| Cell::from(Text::math(functions.numbers[functions.group(value)].unwrap_or(0).to_string()));
    let title = "Precedence functions";
    if alphabet.size() > MAX_COLUMNS {
        let row = |terminal| {
            Row::of([
                spell::terminal(alphabet, terminal).into(),
                number(Value::F(terminal)),
                number(Value::G(terminal)),
            ])
        };
        return Block::Table(Table::new(title, ["", "f", "g"], alphabet.with_delimiter().map(row)).into_grid());
    }
    let header = std::iter::once(Text::default())
        .chain(alphabet.with_delimiter().map(|terminal| spell::terminal(alphabet, terminal)));
    let row = |name: &str, function: fn(_) -> Value| {
        Row::of(std::iter::once(Text::math(name).into()).chain(alphabet.with_delimiter().map(function).map(number)))
    };
    Block::Table(Table::new(title, header, [row("f", Value::F), row("g", Value::G)]).into_grid())
}

/// The part of the graph on some of its nodes, which are sorted.
fn graph(matrix: &Matrix, functions: &Functions, nodes: &[usize], is_drawn: impl Fn(usize, usize) -> bool) -> Block {
    let too_large = Block::caption("The graph is too large to draw.");
    if nodes.len() > Graph::MAX_VERTICES {
        return too_large;
    }
    let vertex = |&group: &usize| {
        let names = functions.groups[group].iter().map(|&value| name(matrix, value));
        Vertex { label: shortened(&Text::join_some(names, "\n", 6).to_string(), 120), ..Vertex::default() }
    };
    let edges = nodes.iter().enumerate().flat_map(|(from, &group)| {
        let targets = functions.smaller[group]
            .iter()
            .filter(|&&other| is_drawn(group, other))
            .filter_map(|other| nodes.binary_search(other).ok());
        targets
            .map(|to| Edge { from, to, arrow: Arrow::Plain, label: String::new(), keys: String::new() })
            .collect::<Vec<_>>()
    });
    let graph = Graph {
        title: "Graph of the precedence functions".to_owned(),
        vertices: nodes.iter().map(vertex).collect(),
        edges: edges.collect(),
        ..Graph::default()
    };
    if graph.is_drawable() { Block::Graph(graph) } else { too_large }
}
