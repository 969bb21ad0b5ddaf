//! The menus from which documents are opened: the examples, and the user's own.

use web_sys::{File, HtmlElement};
use yew::prelude::*;

use super::icon::Icon;
use super::menu::{Menu, item};
use crate::examples::use_examples;
use crate::glue::{download, picked_file, when_settled};
use crate::route::Route;
use crate::work::library::{Change, Saved, use_change, use_library};
use crate::work::{UNTITLED, Work, backup};

/// Several times what a browser's store holds.
const MAX_BACKUP_BYTES: f64 = 50e6;

fn to_workbench<T: Clone + 'static>(change: &Callback<T>, value: T) -> Callback<MouseEvent> {
    change.reform(move |_| {
        Route::Workbench.visit();
        value.clone()
    })
}

#[component]
pub fn ExamplesMenu() -> Html {
    html! { <Menu label={html! { "Examples" }} class="wide"><Examples /></Menu> }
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
pub fn DocumentsMenu() -> Html {
    let picker = use_node_ref();
    let import = use_change(|text: Option<String>| {
        match text.as_deref().and_then(backup::read) {
        Some(documents) => Change::Import(documents),
        None => Change::Notify(Some("That is not a file from “Export all”, or it is from a newer version. A single document opens from the File menu.".to_owned())),
    }
    });
    let onchange = move |event: Event| match picked_file(&event)
        .map(|file: File| (file.size() <= MAX_BACKUP_BYTES).then(|| file.text()))
    {
        Some(Some(text)) => {
            let import = import.clone();
            when_settled(&text, move |text| import.emit(text.and_then(|text| text.as_string())));
        }
        Some(None) => import.emit(None),
        None => {}
    };
    let pick = {
        let picker = picker.clone();
        move |_| picker.cast::<HtmlElement>().iter().for_each(HtmlElement::click)
    };
    html! {
        <>
            <input ref={picker} type="file" accept=".json" hidden=true aria-label="File to import" {onchange} />
            <Menu label={html! { "My documents" }} class="wide"><Documents />{item("Import from a file…", pick)}</Menu>
        </>
    }
}

#[component]
fn Documents() -> Html {
    let library = use_library();
    let (open, select, delete) = (use_change(Change::OpenText), use_change(Change::Select), use_change(Change::Delete));
    let entry = |saved: &Saved| {
        let (id, name) = (saved.id.clone(), &saved.work.name);
        let start: String = saved.work.content().take(1).flat_map(str::chars).take(60).collect();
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
    let documents = library.documents.clone();
    let export = move |_| {
        download("opl-documents.json", &backup::write(documents.iter().map(|saved| saved.work.clone()).collect()))
    };
    html! {
        <>
            {item("New document", to_workbench(&open, Work::new(UNTITLED, "", "")))}
            {section("Saved in this browser", true)}
            {section("Looked at lately", false)}
            <hr />
            {item("Export all to one file", export)}
        </>
    }
}
