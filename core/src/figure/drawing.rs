//! Pictures that are laid out here: trees, arcs, plots. Units are CSS pixels, and y grows downwards.

use serde::{Deserialize, Serialize};

use super::{Link, Style, Tone, is_default};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point(pub f32, pub f32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stroke {
    #[default]
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Form {
    /// Centred on the point, with a font size.
    Label(Point, String, f32),
    /// Through all the points.
    Line(Vec<Point>, Stroke),
    /// An arrow from the first point to the second that rises by a height, or dips if that is negative.
    Arc(Point, Point, f32),
    /// Lightly filled, between two corners.
    Box(Point, Point),
    /// Lightly filled, with a centre and two radii.
    Ellipse(Point, f32, f32),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    pub form: Form,
    /// The colour, and the type of a label.
    #[serde(default, skip_serializing_if = "is_default")]
    pub style: Style,
    /// [`Tone::Muted`] draws it faintly, as something still to come.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tone: Tone,
    #[serde(default, skip_serializing_if = "is_default")]
    pub link: Option<Box<Link>>,
}

impl Shape {
    pub fn new(form: Form, style: Style) -> Shape {
        Shape { form, style, tone: Tone::Plain, link: None }
    }

    pub fn linked(self, link: Link) -> Shape {
        Shape { link: Some(Box::new(link)), ..self }
    }

    pub fn faint_if(self, is_faint: bool) -> Shape {
        if is_faint { Shape { tone: Tone::Muted, ..self } } else { self }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    /// For screen readers and exported files.
    pub title: String,
    /// The text alternative.
    pub description: String,
    pub width: f32,
    pub height: f32,
    pub shapes: Vec<Shape>,
    /// The point to keep in sight.
    pub focus: Option<Point>,
    /// See [`Block::leaving_out`](super::Block::leaving_out).
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub left_out: String,
}

impl Form {
    /// The two control points of an arc's Bézier curve.
    pub fn arc_controls(from: Point, to: Point, height: f32) -> [Point; 2] {
        let (lift, inset) = (height * 4.0 / 3.0, (to.0 - from.0) * 0.12);
        [Point(from.0 + inset, from.1 - lift), Point(to.0 - inset, to.1 - lift)]
    }

    /// The outline as SVG path data, with an arc's arrowhead. Empty for a label.
    pub fn path(&self) -> String {
        let at = |Point(x, y): Point| format!("{x:.1} {y:.1}");
        match *self {
            Form::Label(..) => String::new(),
            Form::Line(ref points, _) => format!("M{}", points.iter().copied().map(at).collect::<Vec<_>>().join("L")),
            Form::Arc(from, to, height) => {
                let [first, second] = Form::arc_controls(from, to, height);
                let angle = (second.1 - to.1).atan2(second.0 - to.0);
                let barb = |turn: f32| at(Point(to.0 + 6.0 * (angle + turn).cos(), to.1 + 6.0 * (angle + turn).sin()));
                format!(
                    "M{}C{} {} {}M{}L{}L{}",
                    at(from),
                    at(first),
                    at(second),
                    at(to),
                    barb(0.35),
                    at(to),
                    barb(-0.45)
                )
            }
            Form::Box(from, to) => format!("M{}H{:.1}V{:.1}H{:.1}Z", at(from), to.0, to.1, from.0),
            Form::Ellipse(Point(x, y), across, down) => {
                let half = |to: f32| format!("A{} 0 1 0 {}", at(Point(across, down)), at(Point(to, y)));
                format!("M{}{}{}Z", at(Point(x - across, y)), half(x + across), half(x - across))
            }
        }
    }
}
