//! Drawings and graphs as TikZ pictures.

use serde::Deserialize;

use super::colour;
use super::latex::{document, styled};
use crate::figure::{Arrow, Drawing, Form, Graph, Point, Shape, Stroke, Style, Tone};

/// The 17 pixels of a label become LaTeX's 10 points.
const POINTS_PER_PIXEL: f32 = 0.6;
/// Graphviz lays out for type of 15 points.
const GRAPH_SCALE: f32 = 0.7;
/// TeX cannot compute with lengths much above this.
const MAX_POINTS: f32 = 14_000.0;

fn at(Point(x, y): Point, scale: f32) -> String {
    format!("({:.1},{:.1})", x * scale, y * scale)
}

pub fn drawing(drawing: &Drawing) -> String {
    let scale = POINTS_PER_PIXEL.min(MAX_POINTS / drawing.width.max(drawing.height));
    let shapes: String = drawing.shapes.iter().map(|one| shape(one, scale)).collect();
    document(&format!(
        "\\begin{{tikzpicture}}[x=1pt, y=-1pt, inner sep=0, line cap=round]\n{shapes}\\end{{tikzpicture}}\n"
    ))
}

fn shape(shape: &Shape, scale: f32) -> String {
    let at = |point| at(point, scale);
    let paint = format!("{}{}", colour(shape.style).0, if shape.tone == Tone::Muted { ", opacity=0.2" } else { "" });
    let area = ", fill, fill opacity=0.13";
    let (options, path) = match shape.form {
        Form::Label(centre, ref text, size) => {
            let (baseline, size) =
                (at(Point(centre.0, centre.1 + size * 0.28)), size / 17.0 * scale / POINTS_PER_PIXEL);
            return format!(
                "  \\node[{paint}, anchor=base, scale={size:.2}] at {baseline} {{{}}};\n",
                styled(shape.style, text)
            );
        }
        Form::Line(ref points, stroke) => {
            let dashes = [(Stroke::Dashed, ", dashed"), (Stroke::Dotted, ", dotted")]
                .into_iter()
                .find(|known| known.0 == stroke);
            (dashes.map_or("", |known| known.1), points.iter().copied().map(at).collect::<Vec<_>>().join(" -- "))
        }
        Form::Arc(from, to, height) => {
            let [first, second] = Form::arc_controls(from, to, height).map(at);
            (", -stealth", format!("{} .. controls {first} and {second} .. {}", at(from), at(to)))
        }
        Form::Box(from, to) => (area, format!("{} rectangle {}", at(from), at(to))),
        Form::Ellipse(centre, across, down) => {
            (area, format!("{} ellipse ({:.1}pt and {:.1}pt)", at(centre), across * scale, down * scale))
        }
    };
    format!("  \\draw[{paint}{options}] {path};\n")
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Layout {
    /// The bounding box, as `0,0,width,height`.
    bb: String,
    /// The centre of the graph's own label.
    lp: String,
    objects: Vec<Placed>,
    edges: Vec<Placed>,
}

/// A node or edge in Graphviz's `json0`, where all attributes are strings.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Placed {
    name: String,
    id: String,
    pos: String,
    lp: String,
    width: String,
    height: String,
}

fn point(pair: &str, scale: f32) -> Option<String> {
    let (x, y) = pair.split_once(',')?;
    Some(at(Point(x.parse().ok()?, y.parse().ok()?), scale))
}

fn label(text: &str) -> String {
    text.lines().map(|line| styled(Style::Plain, line)).collect::<Vec<_>>().join("\\\\ ")
}

pub fn graph(graph: &Graph, layout: &str) -> Option<String> {
    let layout: Layout = serde_json::from_str(layout).ok()?;
    let longest_side = layout.bb.split(',').filter_map(|number| number.parse().ok()).fold(1.0, f32::max);
    let scale = GRAPH_SCALE.min(MAX_POINTS / longest_side);
    let point = |pair: &str| point(pair, scale);
    let index = |name: &str, prefix| name.strip_prefix(prefix)?.parse::<usize>().ok();
    let mut lines = Vec::new();
    for (placed, vertex) in
        layout.objects.iter().filter_map(|placed| Some((placed, graph.vertices.get(index(&placed.name, 'n')?)?)))
    {
        let [width, height] =
            [&placed.width, &placed.height].map(|inches| inches.parse::<f32>().unwrap_or(0.0) * 72.0 * GRAPH_SCALE);
        let outline = if width == height { "circle" } else { "rounded corners" };
        let rings = if vertex.is_final { ", double, double distance=1.5pt" } else { "" };
        let size = format!("minimum width={width:.1}pt, minimum height={height:.1}pt");
        lines.push(format!(
            "  \\node[draw, {outline}{rings}, {size}] at {} {{{}}};\n",
            point(&placed.pos)?,
            label(&vertex.label)
        ));
    }
    for placed in &layout.edges {
        // The arrow's tip, then a start and three points for each Bézier curve.
        let points: Vec<String> =
            placed.pos.strip_prefix("e,")?.split_whitespace().map(point).collect::<Option<_>>()?;
        let [tip, start, curves @ ..] = &points[..] else { return None };
        let curves: String = curves
            .chunks_exact(3)
            .map(|curve| format!(" .. controls {} and {} .. {}", curve[0], curve[1], curve[2]))
            .collect();
        let edge = index(&placed.id, 'e').and_then(|index| graph.edges.get(index));
        let (style, look) = match edge.map_or(Arrow::Plain, |edge| edge.arrow) {
            Arrow::Plain => (Style::Plain, ""),
            Arrow::Push => (Style::Yields, ""),
            Arrow::Shift => (Style::Equal, ", dashed"),
            Arrow::Pop => (Style::Takes, ", double"),
        };
        let (colour, _) = colour(style);
        lines.push(format!("  \\draw[{colour}, -stealth{look}] {start}{curves} -- {tip};\n"));
        lines.extend(
            edge.zip(point(&placed.lp))
                .map(|(edge, centre)| format!("  \\node[{colour}] at {centre} {{{}}};\n", label(&edge.label))),
        );
    }
    if !graph.left_out.is_empty() {
        lines.push(format!("  \\node at {} {{{}}};\n", point(&layout.lp)?, label(&graph.left_out)));
    }
    Some(document(&format!(
        "\\begin{{tikzpicture}}[x=1pt, y=1pt, inner sep=0, align=center, nodes={{scale={:.2}}}]\n{}\\end{{tikzpicture}}\n",
        scale / GRAPH_SCALE,
        lines.concat()
    )))
}
