//! Opening a file, by button or by dropping it, and downloading the document.

use js_sys::Uint8Array;
use opl_core::view::{MAX_DOCUMENT_BYTES, with_includes};
use web_sys::{File, HtmlElement};
use yew::prelude::*;

use crate::engine::questions::Decode;
use crate::engine::{Lane, use_answer};
use crate::glue::{download, picked_file, when_settled};
use crate::ui::dropped::use_dropped_file;
use crate::ui::menu::{Menu, item};
use crate::work::library::{Change, use_library};
use crate::work::{Work, backup};

/// UTF-16 takes two bytes for a letter.
const MAX_FILE_BYTES: usize = 2 * MAX_DOCUMENT_BYTES + 2;

/// The document's name, with an extension that says its format unless it has one.
fn file_name(work: &Work) -> String {
    let first = work.text.split_whitespace().next().unwrap_or_default();
    let extension = match first.strip_prefix('%') {
        Some("grammar") => "opg",
        Some(kind) if kind.chars().all(|c| c.is_ascii_lowercase()) && !kind.is_empty() => kind,
        _ if first.starts_with("<?xml") => "jff",
        _ => "txt",
    };
    format!("{}.{extension}", work.title().trim_end_matches(&format!(".{extension}")))
}

#[component]
pub fn FileMenu() -> Html {
    let library = use_library();
    let loaded = use_state(|| None::<(String, Decode)>);
    let on_file = use_callback((library.dispatcher(), loaded.setter()), |file: Option<File>, (library, loaded)| {
        let Some(file) = file else { return };
        let (library, loaded, name) = (library.clone(), loaded.clone(), file.name());
        let size = file.size();
        let too_large = format!("{name} is larger than the limit of {} MB for a document.", MAX_DOCUMENT_BYTES >> 20);
        if size > backup::MAX_BYTES {
            return library.dispatch(Change::Notify(Some(too_large)));
        }
        when_settled(&file.array_buffer(), move |buffer| {
            let Some(bytes) = buffer.map(|buffer| Uint8Array::new(&buffer)) else {
                return library.dispatch(Change::Notify(Some(format!("{name} could not be read."))));
            };
            if let Some(backup) = str::from_utf8(&bytes.to_vec()).ok().and_then(backup::read) {
                library.dispatch(Change::Import(backup));
            } else if size > MAX_FILE_BYTES as f64 {
                library.dispatch(Change::Notify(Some(too_large)));
            } else {
                loaded.set(Some((name, Decode(bytes.into()))));
            }
        });
    });
    let decoded = use_answer(Lane::Quick, loaded.as_ref().map(|(_, bytes)| bytes.clone()));
    {
        let (library, name) = (library.clone(), loaded.as_ref().map(|(name, _)| name.clone()).unwrap_or_default());
        use_effect_with(decoded.latest.map(|(_, outcome)| outcome), move |outcome| {
            match outcome.as_ref().map(|outcome| outcome.as_deref()) {
                Some(Ok((text, note))) => {
                    library.dispatch(Change::Notify(note.clone()));
                    let text = with_includes(text, &|path| {
                        let named =
                            library.documents.iter().find(|saved| path.rsplit('/').next() == Some(&saved.work.name));
                        named.map(|saved| saved.work.text.to_string())
                    });
                    library.dispatch(Change::OpenText(Work::new(&name, &text, "")));
                }
                Some(Err(failure)) => {
                    library.dispatch(Change::Notify(Some(format!("{name} could not be read. {failure}"))))
                }
                None => {}
            }
        });
    }
    use_dropped_file(on_file.clone());

    let picker = use_node_ref();
    let pick = {
        let picker = picker.clone();
        move |_| picker.cast::<HtmlElement>().iter().for_each(HtmlElement::click)
    };
    let work = library.current().work.clone();
    html! {
        <>
            <input ref={picker} type="file" hidden=true aria-label="File to open" onchange={on_file.reform(|event: Event| picked_file(&event))} />
            <Menu label={html! { "File" }}>
                {item("Open a file… (or drop one here)", pick)}
                {item("Download", move |_| download(&file_name(&work), &work.text))}
            </Menu>
        </>
    }
}
