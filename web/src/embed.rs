//! One figure alone, for a frame in someone else's page. It reads and writes no stored work.

use yew::prelude::*;

use crate::figure::LiveFigure;
use crate::glue::window;
use crate::route::Route;
use crate::work::{Work, link};

#[derive(PartialEq, Properties)]
pub struct EmbedProps {
    pub packed: String,
}

#[component]
pub fn Embed(EmbedProps { packed }: &EmbedProps) -> Html {
    let on_open = |work: Work| {
        drop(window().open_with_url_and_target_and_features(
            &Route::Shared(link::pack(&work)).url(),
            "_blank",
            "noopener",
        ))
    };
    html! {
        <main class="embed">
            {match link::unpack::<Work>(packed) {
                Ok(work) => html! { <LiveFigure work={work.received()} has_editor=false {on_open} /> },
                Err(problem) => html! { <p class="placeholder">{problem}</p> },
            }}
        </main>
    }
}
