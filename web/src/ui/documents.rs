//! The menus from which documents are opened: the examples, and the user's own.

use web_sys::{File, HtmlElement};
use yew::prelude::*;

use super::icon::Icon;
use super::menu::{Menu, item};
use crate::examples::use_examples;
use crate::glue::{download, picked_file, when_settled};
use crate::route::Route;
use crate::work::library::{Change, use_change, use_library};
use crate::work::saved::Saved;
use crate::work::{UNTITLED, Work, backup, storage};

const CHARACTERS_OF_A_WORD: usize = 24;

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
    let open = use_change(Change::OpenExample);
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
        Some(backup) => Change::Import(backup),
        None => Change::Notify(Some("That is not a file from “Export all”, or it is from a newer version. A single document opens from the File menu.".to_owned())),
    }
    });
    let onchange = move |event: Event| match picked_file(&event)
        .map(|file: File| (file.size() <= backup::MAX_BYTES).then(|| file.text()))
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
            <Menu label={html! { "My documents" }} class="wide">
                <Documents />
                {item("Import from a file…", pick)}
                <p class="is-muted">
                    {"A browser may clear what it stores. Safari does after seven days without a visit, so export what you want to keep."}
                </p>
            </Menu>
        </>
    }
}

#[component]
fn Documents() -> Html {
    let library = use_library();
    let (open, select, delete) = (use_change(Change::OpenText), use_change(Change::Select), use_change(Change::Delete));
    let empty_bin = use_change(|_| Change::EmptyBin);
    let entry = |saved: &Saved| {
        let (id, title) = (saved.id.clone(), saved.work.title());
        let word: String = saved.work.word.chars().take(CHARACTERS_OF_A_WORD).collect();
        html! {
            <div class="entry" key={id.clone()}>
                <button class="item" onclick={to_workbench(&select, id.clone())}>
                    {title}<small>{saved.work.first_line()}if !word.is_empty() { {" · "}{word} }</small>
                </button>
                if !saved.is_deleted {
                    {Icon::CLOSE.button(format!("Delete {title}"), delete.reform(move |_| id.clone()))}
                }
            </div>
        }
    };
    let section = |title: &'static str, is_example: bool| {
        let entries: Vec<Html> =
            library.documents.iter().filter(|saved| saved.is_example == is_example).map(|saved| entry(saved)).collect();
        html! { if !entries.is_empty() { <h2>{title}</h2><>{for entries}</> } }
    };
    let exported = library.clone();
    let export = move |_| download("opl-documents.json", &storage::encode(&exported.backup()));
    html! {
        <>
            {item("New document", to_workbench(&open, Work::new(UNTITLED, "", "")))}
            {section("Saved in this browser", false)}
            {section("Examples looked at lately", true)}
            if !library.bin.is_empty() {
                <details class="bin">
                    <summary>{format!("Bin ({})", library.bin.len())}</summary>
                    <p class="is-muted">{"Choose a document to bring it back."}</p>
                    <>{for library.bin.iter().map(|saved| entry(saved))}</>
                    <button onclick={empty_bin}>{"Empty the bin for good"}</button>
                </details>
            }
            <hr />
            {item("Export all to one file", export)}
        </>
    }
}
