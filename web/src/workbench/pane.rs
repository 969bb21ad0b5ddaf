//! A pane of the workbench, with a tab for each of its views.

use opl_core::figure::Action;
use opl_core::view::{Pane, Query, Tab};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use crate::figure::View;
use crate::ui::icon::Icon;

pub fn name(pane: Pane) -> &'static str {
    match pane {
        Pane::Summary => "text",
        Pane::Document => "document",
        Pane::Word => "word",
        Pane::Step => "step",
        Pane::Trace => "trace",
    }
}

pub fn enlarge_button(pane: Pane, is_enlarged: bool, on_enlarge: &Callback<Pane>) -> Html {
    let (icon, verb) = if is_enlarged { (Icon::SHRINK, "Shrink") } else { (Icon::ENLARGE, "Enlarge") };
    html! { <span class="enlarge">{icon.button(format!("{verb} the {} pane", name(pane)), on_enlarge.reform(move |_| pane))}</span> }
}

#[derive(PartialEq, Properties)]
pub struct TabbedPaneProps {
    pub pane: Pane,
    pub tabs: Vec<Tab>,
    /// An index into `tabs`.
    pub front: usize,
    pub query: Query,
    pub on_action: Callback<Action>,
    pub is_enlarged: bool,
    pub on_enlarge: Callback<Pane>,
}

#[component]
pub fn TabbedPane(
    TabbedPaneProps { pane, tabs, front, query, on_action, is_enlarged, on_enlarge }: &TabbedPaneProps,
) -> Html {
    let shown = &tabs[*front];
    html! {
        <section class={classes!("pane", format!("pane-{}", name(*pane)))} aria-label={format!("The {} pane", name(*pane))}>
            <PaneBar pane={*pane} tabs={tabs.clone()} front={*front} {on_action} is_enlarged={*is_enlarged} {on_enlarge} />
            <div class="pane-body" role="tabpanel" tabindex="0" aria-label={shown.title.clone()}
                aria-live={(*pane == Pane::Step).then_some("polite")}>
                <View key={shown.id.clone()} tab={shown.clone()} query={query.clone()} {on_action} />
            </div>
        </section>
    }
}

#[derive(PartialEq, Properties)]
struct PaneBarProps {
    pane: Pane,
    tabs: Vec<Tab>,
    front: usize,
    on_action: Callback<Action>,
    is_enlarged: bool,
    on_enlarge: Callback<Pane>,
}

#[component]
fn PaneBar(PaneBarProps { pane, tabs, front, on_action, is_enlarged, on_enlarge }: &PaneBarProps) -> Html {
    let buttons = tabs.iter().enumerate().map(|(index, tab)| {
        let (id, is_shown) = (tab.id.clone(), index == *front);
        html! {
            <button key={id.clone()} role="tab" aria-selected={is_shown.to_string()} tabindex={if is_shown { "0" } else { "-1" }}
                onmousedown={leave_arrow_keys_to_the_stepper} onclick={on_action.reform(move |_| Action::Show(id.clone()))}>
                {&tab.title}
            </button>
        }
    });
    html! {
        <div class="pane-bar">
            <div role="tablist" onkeydown={|event| { move_between_tabs(&event); }}>{for buttons}</div>
            {enlarge_button(*pane, *is_enlarged, on_enlarge)}
        </div>
    }
}

fn move_between_tabs(event: &KeyboardEvent) -> Option<()> {
    let tab = event.target_dyn_into::<Element>()?;
    let next = match event.key().as_str() {
        "ArrowLeft" => tab.previous_element_sibling().or_else(|| tab.parent_element()?.last_element_child()),
        "ArrowRight" => tab.next_element_sibling().or_else(|| tab.parent_element()?.first_element_child()),
        _ => None,
    };
    let next: HtmlElement = next?.unchecked_into();
    event.prevent_default();
    next.click();
    next.focus().ok()
}

/// A tab that is clicked does not take the focus, so that the arrow keys go on stepping.
fn leave_arrow_keys_to_the_stepper(event: MouseEvent) {
    event.prevent_default();
    let focused = crate::glue::window().document().and_then(|document| document.active_element());
    focused.and_then(|focused| focused.dyn_into::<HtmlElement>().ok()?.blur().ok());
}
