//! The bar at the top: the pages, the user's documents, the examples and the theme.

use yew::prelude::*;

use super::icon::Icon;
use super::menu::{Menu, item};
use super::share::ShareButton;
use crate::examples::use_examples;
use crate::glue::window;
use crate::route::Route;
use crate::work::Work;
use crate::work::library::{Change, Saved, use_change, use_library};

const PAGES: &[(&str, Route)] = &[
    // In the order of the bar.
    ("Workbench", Route::Workbench),
];

/// `static/index.html` reads it before anything is drawn.
const THEME_KEY: &str = "opl.theme";

#[derive(PartialEq, Properties)]
pub struct HeaderProps {
    pub route: Route,
}

#[component]
pub fn Header(HeaderProps { route }: &HeaderProps) -> Html {
    let links = PAGES.iter().map(|(title, page)| {
        let is_current = std::mem::discriminant(page) == std::mem::discriminant(route);
        html! { <a href={page.fragment()} aria-current={is_current.then_some("page")}>{*title}</a> }
    });
    html! {
        <header class="bar">
            <h1><span class="logo" aria-hidden="true"><i>{"⋖"}</i><i>{"≐"}</i><i>{"⋗"}</i></span>{"OPL Playground"}</h1>
            <nav aria-label="Pages">{for links}</nav>
            <div class="tools">
                <Menu label={html! { "Examples" }} class="wide"><Examples /></Menu>
                <Menu label={html! { "My documents" }} class="wide"><Documents /></Menu>
                if *route == Route::Workbench {
                    <ShareButton />
                }
                {Icon::THEME.button("Switch between light and dark", |_| toggle_theme())}
            </div>
        </header>
    }
}

fn toggle_theme() {
    let Some(root) = window().document().and_then(|document| document.document_element()) else { return };
    let theme = if root.get_attribute("data-theme").as_deref() == Some("dark") { "light" } else { "dark" };
    let _ = root.set_attribute("data-theme", theme);
    // In a blocked store the choice lasts for this visit.
    let _ = window().local_storage().ok().flatten().map(|storage| storage.set_item(THEME_KEY, theme));
}

fn to_workbench<T: Clone + 'static>(change: &Callback<T>, value: T) -> Callback<MouseEvent> {
    change.reform(move |_| {
        Route::Workbench.visit();
        value.clone()
    })
}

#[component]
fn Examples() -> Html {
    let open = use_change(Change::Open);
    let groups = match use_examples() {
        Some(Ok(groups)) => groups,
        Some(Err(problem)) => return html! { <p>{problem}</p> },
        None => return html! { <p>{"Loading…"}</p> },
    };
    html! {
        for (index, group) in groups.iter().enumerate() {
            <details open={index == 0} name="examples">
                <summary>{&group.title}</summary>
                for example in &group.examples {
                    <button class="item" onclick={to_workbench(&open, example.work())}>
                        {&example.title}<small>{&example.why}</small>
                    </button>
                }
            </details>
        }
    }
}

#[component]
fn Documents() -> Html {
    let library = use_library();
    let (open, select, delete) = (use_change(Change::Open), use_change(Change::Select), use_change(Change::Delete));
    let entry = |saved: &Saved| {
        let (id, name) = (saved.id.clone(), &saved.work.name);
        let lines = saved.work.text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with(['%', '/']));
        let start: String = lines.take(1).flat_map(str::chars).take(60).collect();
        html! {
            <div class="entry" key={id.clone()}>
                <button class="item" onclick={to_workbench(&select, id.clone())}>{name}<small>{start}</small></button>
                {Icon::CLOSE.button(format!("Delete {name}"), delete.reform(move |_| id.clone()))}
            </div>
        }
    };
    let section = |title: &'static str, is_edited: bool| {
        let entries: Vec<Html> =
            library.documents.iter().filter(|saved| saved.is_edited == is_edited).map(|saved| entry(saved)).collect();
        html! { if !entries.is_empty() { <h2>{title}</h2><>{for entries}</> } }
    };
    html! {
        <>
            {item("New document", to_workbench(&open, Work::new("Untitled", "", "")))}
            {section("Saved in this browser", true)}
            {section("Looked at lately", false)}
        </>
    }
}
