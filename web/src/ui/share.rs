//! Links to copy.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::menu::Menu;
use crate::glue::{copy_text, when_settled};
use crate::route::Route;
use crate::work::library::use_library;
use crate::work::link;

/// Some mail and chat programs cut longer links.
const LONG_LINK: usize = 8_000;

#[component]
pub fn ShareButton() -> Html {
    html! { <Menu label={html! { "Share" }} class="wide primary"><Share /></Menu> }
}

#[component]
fn Share() -> Html {
    let url = Route::Shared(link::pack(&use_library().current().work)).url();
    html! {
        <div class="share">
            <p>{"This link holds the document, the word and the step. Nothing is sent to a server."}</p>
            <CopyField label="Link" text={url} />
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
