//! Draws the core's figures. User text only ever becomes text nodes and attribute values.

mod blocks;
mod drawing;
mod export;
mod graph;
mod linked;
mod live;
mod table;
pub mod text;
mod view;

pub use blocks::{Blocks, choice, select};
pub use linked::Linked;
pub use live::{LiveFigure, use_live};
use opl_core::figure::{Link, Style, Tone};
pub use view::View;
use yew::Classes;

fn style_class(style: Style) -> Option<&'static str> {
    Some(match style {
        Style::Plain => return None,
        Style::Strong => "is-strong",
        Style::Muted => "is-muted",
        Style::Math => "is-math",
        Style::Terminal => "is-terminal",
        Style::Nonterminal => "is-nonterminal",
        Style::State => "is-state",
        Style::Code => "is-code",
        Style::Yields => "is-yields",
        Style::Equal => "is-equal",
        Style::Takes => "is-takes",
        Style::Good => "is-good",
        Style::Bad => "is-bad",
    })
}

fn tone_class(tone: Tone) -> Option<&'static str> {
    Some(match tone {
        Tone::Plain => return None,
        Tone::Muted | Tone::Prompt => "is-muted",
        Tone::Good => "is-good",
        Tone::Warning => "is-warning",
        Tone::Bad => "is-bad",
        Tone::Selected => "is-selected",
    })
}

/// See [`Linked`] for how these light up.
fn key_classes(link: Option<&Link>) -> Classes {
    link.into_iter().flat_map(|link| link.keys.split_whitespace()).map(|key| format!("k-{key}")).collect()
}

fn points(link: Option<&Link>) -> Option<String> {
    link.map(|link| link.points.clone()).filter(|points| !points.is_empty())
}

fn hint(link: Option<&Link>) -> Option<String> {
    link.map(|link| link.hint.clone()).filter(|hint| !hint.is_empty())
}

fn on_click(
    link: Option<&Link>,
    on_action: &yew::Callback<opl_core::figure::Action>,
) -> Option<yew::Callback<yew::MouseEvent>> {
    let action = link?.action.clone()?;
    Some(on_action.reform(move |_| action.clone()))
}
