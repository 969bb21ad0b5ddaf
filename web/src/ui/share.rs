//! Links to copy.

use opl_core::view::Pane;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::menu::Menu;
use crate::engine::questions::Analyse;
use crate::engine::{Lane, use_answer};
use crate::figure::select;
use crate::glue::{copy_text, when_settled};
use crate::route::Route;
use crate::work::library::use_library;
use crate::work::{Work, link};

/// Some mail and chat programs cut longer links.
const LONG_LINK: usize = 8_000;

#[component]
pub fn ShareButton() -> Html {
    html! { <Menu label={html! { "Share" }} class="wide primary"><Share /></Menu> }
}

#[component]
fn Share() -> Html {
    let library = use_library();
    let work = &library.current().work;
    let embedded = use_state(String::new);
    let analysis = use_answer(Lane::Quick, Some(Analyse(work.source())));
    let tabs = analysis.value().into_iter().flat_map(|analysis| &analysis.tabs).filter(|tab| tab.pane != Pane::Summary);
    let views: Vec<_> = std::iter::once((String::new(), "Choose a view…".to_owned()))
        .chain(tabs.map(|tab| (tab.id.clone(), tab.title.clone())))
        .collect();
    let frame = (!embedded.is_empty()).then(|| {
        let figure = Work { views: vec![(*embedded).clone()], tests: Vec::new(), ..work.clone() };
        let url = Route::Embed(link::pack(&figure)).url().replace('&', "&amp;");
        format!(r#"<iframe src="{url}" title="A figure from OPL Playground" width="720" height="480" style="border: 0"></iframe>"#)
    });
    let choose = embedded.setter();
    html! {
        <div class="share">
            <p>{"This link holds the document, the word and the step. Nothing is sent to a server."}</p>
            <CopyField label="Link" text={Route::Shared(link::pack(work)).url()} />
            <label class="control">
                <span>{"Embed in a course page"}</span>
                {select("View to embed", &views, &embedded, &Callback::from(move |view| choose.set(view)))}
            </label>
            if let Some(text) = frame { <CopyField label="HTML to embed" {text} /> }
            <a href={Route::Teach.fragment()}>{"Make an exercise of it"}</a>
            <a href={Route::Solution.fragment()}>{"Print a worked solution"}</a>
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub struct CopyFieldProps {
    pub label: AttrValue,
    pub text: AttrValue,
}

#[component]
pub fn CopyField(CopyFieldProps { label, text }: &CopyFieldProps) -> Html {
    let copied = use_state(|| None::<(AttrValue, bool)>);
    let copy = {
        let (text, copied) = (text.clone(), copied.setter());
        move |_| {
            let (text, copied) = (text.clone(), copied.clone());
            when_settled(&copy_text(&text), move |done| copied.set(Some((text, done.is_some()))));
        }
    };
    let outcome = match &*copied {
        Some((what, true)) if what == text => "Copied.",
        Some((what, false)) if what == text => "The browser refused. Select the text and copy it yourself.",
        _ => "",
    };
    html! {
        <>
            <div class="copy-field">
                <input readonly=true aria-label={label} value={text} onfocus={|event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select()} />
                <button onclick={copy}>{"Copy"}</button>
            </div>
            <p class="is-muted" role="status">
                {outcome}
                if text.len() > LONG_LINK { {" This is a long link, and some programs will cut it. A file is safer."} }
            </p>
        </>
    }
}
