//! Prose with symbols.

use opl_core::figure::{Action, Inline, Text};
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
        let content: Html = inlines.iter().map(styled).collect();
        let link = inlines[0].link.as_deref();
        let class = classes!("link", key_classes(link));
        match (link, on_click(link, on_action)) {
            (None, _) => content,
            (_, None) => html! { <span {class} data-points={points(link)} title={hint(link)}>{content}</span> },
            (_, Some(onclick)) => {
                html! { <button {class} data-points={points(link)} title={hint(link)} {onclick}>{content}</button> }
            }
        }
    };
    text.0.chunk_by(|one, next| one.link == next.link).map(group).collect()
}
