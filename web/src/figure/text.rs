//! Prose with symbols.

use opl_core::figure::{Action, Inline, Style, Text};
use yew::prelude::*;

use super::{hint, key_classes, on_click, points, style_class};

fn styled(inline: &Inline) -> Html {
    match style_class(inline.style) {
        Some(class) => html! { <span {class}>{&inline.text}</span> },
        None => Html::from(&inline.text),
    }
}

pub fn render(text: &Text, on_action: &Callback<Action>) -> Html {
    if let [only @ Inline { link: None, .. }] = &text.0[..] {
        return styled(only);
    }
    let group = |inlines: &[Inline]| {
        let link = inlines[0].link.as_deref();
        if link.is_none() {
            return if let [only] = inlines { styled(only) } else { inlines.iter().map(styled).collect() };
        }
        let class = classes!("link", key_classes(link));
        // Most links are one symbol, and one element is quicker to lay out than two.
        if let [Inline { text, style, link: Some(only) }] = inlines
            && only.action.is_none()
            && *style != Style::Code
        {
            let class = classes!(class, "is-symbol", style_class(*style));
            return html! { <span {class} data-points={points(link)} title={hint(link)}>{text}</span> };
        }
        let content: Html = inlines.iter().map(styled).collect();
        match on_click(link, on_action) {
            None => html! { <span {class} data-points={points(link)} title={hint(link)}>{content}</span> },
            Some(onclick) => {
                html! { <button {class} data-points={points(link)} title={hint(link)} {onclick}>{content}</button> }
            }
        }
    };
    text.0.chunk_by(|one, next| one.link == next.link).map(group).collect()
}
