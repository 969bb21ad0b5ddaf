//! A button that opens a list of buttons.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, Node};
use yew::prelude::*;

use crate::glue::window;

#[derive(PartialEq, Properties)]
pub struct MenuProps {
    pub label: Html,
    /// The accessible name, if the label is an icon.
    #[prop_or_default]
    pub title: Option<AttrValue>,
    #[prop_or_default]
    pub class: Classes,
    /// Rendered only while the menu is open. A click on an `.item` closes it.
    pub children: Html,
}

/// A click may remove an entry, and the second of a double click would then hit whatever slid into its place.
fn ignore_second_clicks() -> EventListener {
    EventListener::new_with_options(&window(), "click", EventListenerOptions::run_in_capture_phase(), |event| {
        let entry = event.target_dyn_into::<Element>().and_then(|target| target.closest(".items").ok()?);
        if entry.is_some() && event.unchecked_ref::<MouseEvent>().detail() > 1 {
            event.stop_propagation();
        }
    })
}

#[component]
pub fn Menu(MenuProps { label, title, class, children }: &MenuProps) -> Html {
    let is_open = use_state_eq(|| false);
    let (menu, opener) = (use_node_ref(), use_node_ref());
    use_effect_with((*is_open, menu.clone(), is_open.setter()), |(is_open, menu, setter)| {
        let listen = |name| {
            let (menu, setter) = (menu.clone(), setter.clone());
            EventListener::new(&window(), name, move |event| {
                let target = event.target().and_then(|target| target.dyn_into::<Node>().ok());
                if !menu.get().is_some_and(|menu| menu.contains(target.as_ref())) {
                    setter.set(false);
                }
            })
        };
        let listeners = is_open.then(|| (["pointerdown", "focusin"].map(listen), ignore_second_clicks()));
        move || drop(listeners)
    });
    let close = {
        let (is_open, opener) = (is_open.clone(), opener.clone());
        move || {
            opener.cast::<HtmlElement>().map(|opener| opener.focus());
            is_open.set(false);
        }
    };
    let onkeydown = {
        let (close, is_open) = (close.clone(), *is_open);
        move |event: KeyboardEvent| {
            if is_open && event.key() == "Escape" {
                event.prevent_default();
                close();
            }
        }
    };
    let on_choice = move |event: MouseEvent| {
        if event.target_dyn_into::<Element>().and_then(|target| target.closest(".item").ok()?).is_some() {
            close();
        }
    };
    let toggle = {
        let is_open = is_open.clone();
        move |_| is_open.set(!*is_open)
    };
    html! {
        <div class={classes!("menu", class.clone())} ref={menu} {onkeydown}>
            <button ref={opener} class="opener" aria-label={title} {title} aria-expanded={is_open.to_string()} onclick={toggle}>
                {label.clone()}
            </button>
            if *is_open {
                <div class="items" onclick={on_choice}>{children.clone()}</div>
            }
        </div>
    }
}

pub fn item(label: &str, onclick: impl Into<Callback<MouseEvent>>) -> Html {
    html! { <button class="item" onclick={onclick.into()}>{label}</button> }
}
