//! One step, every view.
//!
//! An element that stands for a key has the class `k-KEY`. Lighting writes one style rule for the lit keys, so no view
//! is drawn again for it, and it reaches into the editor and Graphviz's drawings too.

use std::cell::Cell;

use web_sys::Element;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct LinkedProps {
    #[prop_or_default]
    pub lit: AttrValue,
    #[prop_or_default]
    pub class: Classes,
    pub children: Html,
}

thread_local! {
    static SCOPES: Cell<u32> = const { Cell::new(0) };
}

fn rule(scope: &str, keys: &str, property: &str) -> String {
    let is_key = |key: &&str| key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let selectors: Vec<String> =
        keys.split_whitespace().filter(is_key).map(|key| format!("#{scope} .k-{key}")).collect();
    if selectors.is_empty() { String::new() } else { format!("{}{{{property}:1}}", selectors.join(",")) }
}

/// The views inside light up together.
#[component]
pub fn Linked(LinkedProps { lit, class, children }: &LinkedProps) -> Html {
    let scope = use_memo((), |()| format!("linked-{}", SCOPES.replace(SCOPES.get() + 1)));
    let pointed = use_node_ref();
    let point_at = {
        let (scope, pointed) = (scope.clone(), pointed.clone());
        move |target: Option<Element>| {
            let keys = target.and_then(|target| target.closest("[data-points]").ok()??.get_attribute("data-points"));
            let rule = rule(&scope, &keys.unwrap_or_default(), "--pointed");
            if let Some(style) = pointed.get().filter(|style| style.text_content().as_ref() != Some(&rule)) {
                style.set_text_content(Some(&rule));
            }
        }
    };
    let (on_over, on_focus) = (point_at.clone(), point_at.clone());
    html! {
        <div
            id={(*scope).clone()}
            class={class.clone()}
            onpointerover={move |event: PointerEvent| on_over(event.target_dyn_into())}
            onfocusin={move |event: FocusEvent| on_focus(event.target_dyn_into())}
            onpointerout={move |_| point_at(None)}
        >
            <style>{rule(&scope, lit, "--lit")}</style>
            <style ref={pointed} />
            {children.clone()}
        </div>
    }
}
