//! The core's drawings as SVG.

use opl_core::figure::{Action, Drawing, Form, Point, Shape, Stroke, Tone};
use yew::prelude::*;

use super::{hint, key_classes, on_click, points, style_class};

const SHAPES_PER_PART: usize = 8;

pub fn render(drawing: &Drawing, on_action: &Callback<Action>) -> Html {
    let Drawing { width, height, .. } = drawing;
    html! {
        <div class="drawing-box" tabindex="0">
            <svg class="drawing" role="img" aria-label={format!("{}: {}", drawing.title, drawing.description)}
                viewBox={format!("0 0 {width} {height}")} style={format!("--width:{width};--height:{height}")}>
                <g>{for drawing.shapes.chunks(SHAPES_PER_PART).map(|shapes| html! { <Part shapes={shapes.to_vec()} {on_action} /> })}</g>
                if let Some(Point(x, y)) = drawing.focus {
                    <rect data-focus="" fill="none" x={(x - 1.0).to_string()} y={(y - 1.0).to_string()} width="2" height="2" />
                }
            </svg>
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct PartProps {
    shapes: Vec<Shape>,
    on_action: Callback<Action>,
}

/// A component, so that a step draws only the parts that it changes.
#[component]
fn Part(PartProps { shapes, on_action }: &PartProps) -> Html {
    shapes.iter().map(|shape| render_shape(shape, on_action)).collect()
}

fn render_shape(shape: &Shape, on_action: &Callback<Action>) -> Html {
    let link = shape.link.as_deref();
    let content = match &shape.form {
        Form::Label(Point(x, y), text, size) => {
            html! { <text x={format!("{x:.1}")} y={format!("{y:.1}")} font-size={size.to_string()}>{text}</text> }
        }
        form => {
            let class = match form {
                Form::Line(_, Stroke::Dashed) => Some("dashed"),
                Form::Line(_, Stroke::Dotted) => Some("dotted"),
                Form::Box(..) | Form::Ellipse(..) => Some("area"),
                _ => None,
            };
            html! { <path {class} d={form.path()} /> }
        }
    };
    let onclick = on_click(link, on_action);
    let class = classes!(
        style_class(shape.style),
        (shape.tone == Tone::Muted).then_some("faint"),
        (shape.tone == Tone::Selected).then_some("is-selected"),
        onclick.is_some().then_some("clickable"),
        key_classes(link),
    );
    html! {
        <g {class} data-points={points(link)} {onclick}>
            {hint(link).map(|hint| html! { <title>{hint}</title> })}
            {content}
        </g>
    }
}
