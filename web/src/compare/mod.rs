//! The Compare page, and the same comparison as a figure in a lesson.

mod board;
mod desk;
mod operations;
pub mod questions;
mod side;

use yew::prelude::*;

use self::board::Board;
use self::desk::{Change, Desk, Operand};
use crate::route::Route;
use crate::ui::menu::Menu;
use crate::ui::share::CopyField;
use crate::work::library::{self, use_library};
use crate::work::{Work, link};

const NAMES: [&str; 2] = ["A", "B"];

#[derive(PartialEq, Properties)]
pub struct ComparePageProps {
    /// The content of a link; empty for what was last on the page.
    pub packed: String,
}

#[component]
pub fn ComparePage(ComparePageProps { packed }: &ComparePageProps) -> Html {
    let library = use_library();
    let desk = use_reducer(|| Desk::load(&library));
    use_effect_with((packed.clone(), desk.dispatcher(), library.dispatcher()), |(packed, desk, library)| {
        if !packed.is_empty() {
            match link::unpack::<Desk>(packed) {
                Ok(shared) => desk.dispatch(Change::Replace(Box::new(shared.received()))),
                Err(problem) => library.dispatch(library::Change::Notify(Some(problem.to_owned()))),
            }
            Route::Compare(String::new()).replace_address();
        }
    });
    use_effect_with((*desk).clone(), Desk::save);
    let swap = desk.dispatcher();
    html! {
        <main>
            <Board desk={desk.clone()}>
                <button onclick={move |_| swap.dispatch(Change::Swap)}>{"Swap A and B"}</button>
                <Menu label={html! { "Share" }} class="wide"><Share desk={desk.clone()} /></Menu>
            </Board>
        </main>
    }
}

#[derive(PartialEq, Properties)]
pub struct ComparisonProps {
    /// Only the first ones count, so give the component a key.
    pub works: [Work; 2],
}

#[component]
pub fn Comparison(ComparisonProps { works }: &ComparisonProps) -> Html {
    let desk = use_reducer(|| Desk { operands: works.clone().map(Operand::copy_of), ..Desk::default() });
    let href = Route::Compare(link::pack(&*desk)).fragment();
    html! { <Board {desk} is_figure=true><a {href}>{"Open on the Compare page"}</a></Board> }
}

#[derive(PartialEq, Properties)]
struct ShareProps {
    desk: UseReducerHandle<Desk>,
}

#[component]
fn Share(ShareProps { desk }: &ShareProps) -> Html {
    html! {
        <div class="share">
            <p>{"This link holds both documents and the word. Nothing is sent to a server."}</p>
            <CopyField label="Link" text={Route::Compare(link::pack(&**desk)).url()} />
        </div>
    }
}

/// Opens a copy, with the word that is being stepped.
fn to_workbench(library: &library::LibraryHandle, work: Work) -> Callback<MouseEvent> {
    let library = library.dispatcher();
    Callback::from(move |_| {
        library.dispatch(library::Change::Open(work.clone()));
        Route::Workbench.visit();
    })
}
