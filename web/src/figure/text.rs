//! Prose with symbols. A step redraws hundreds of these, so it takes as few elements as it can, and keeps those it has.

use std::collections::BTreeMap;

use opl_core::figure::{Action, Inline, Style, Text};
use yew::prelude::*;

use super::{hint, key_classes, on_click, points, style_class};

pub fn render(text: &Text, on_action: &Callback<Action>) -> Html {
    if text.0.iter().all(|inline| inline.link.is_none()) {
        return styled(&text.0);
    }
    // A group is known by the last key before it, so a line that moves along a word keeps its elements.
    let (mut anchor, mut seen) = ("", BTreeMap::<&str, usize>::new());
    let keyed = text.0.chunk_by(|one, next| one.link == next.link).map(|group| {
        anchor = group[0].link.as_ref().map(|link| &*link.keys).filter(|keys| !keys.is_empty()).unwrap_or(anchor);
        let count = seen.entry(anchor).or_default();
        *count += 1;
        html! { <key={format!("{count} {anchor}")}>{linked(group, on_action)}</> }
    });
    keyed.collect()
}

/// Inlines that share one link, or have none.
fn linked(inlines: &[Inline], on_action: &Callback<Action>) -> Html {
    let link @ Some(_) = inlines[0].link.as_deref() else { return styled(inlines) };
    let (class, title) = (classes!("link", key_classes(link)), hint(link));
    match (inlines, on_click(link, on_action)) {
        (_, Some(onclick)) => {
            html! { <button {class} data-points={points(link)} {title} {onclick}>{styled(inlines)}</button> }
        }
        ([Inline { text, style, .. }], None) if *style != Style::Code => {
            html! { <span class={classes!(class, "is-symbol", style_class(*style))} data-points={points(link)} {title}>{text}</span> }
        }
        (_, None) => html! { <span {class} data-points={points(link)} {title}>{styled(inlines)}</span> },
    }
}

fn styled(inlines: &[Inline]) -> Html {
    let span = |inline: &Inline| match style_class(inline.style) {
        Some(class) => html! { <span {class}>{&inline.text}</span> },
        None => Html::from(&inline.text),
    };
    if let [only] = inlines { span(only) } else { inlines.iter().map(span).collect() }
}
