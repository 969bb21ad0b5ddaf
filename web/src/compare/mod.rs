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
use crate::work::library::{self, use_change, use_library};
use crate::work::storage::Browser;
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
    let desk = use_reducer(|| Desk::load(&Browser::real(), &library));
    use_effect_with((packed.clone(), desk.dispatcher(), library.dispatcher()), |(packed, desk, library)| {
        if !packed.is_empty() {
            match link::unpack::<Desk>(packed) {
                Ok(shared) => desk.dispatch(Change::Replace(Box::new(shared.received()))),
                Err(problem) => library.dispatch(library::Change::Notify(Some(problem.to_owned()))),
            }
            Route::Compare(String::new()).replace_address();
        }
    });
    use_kept_desk(&desk);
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

/// Stores each change. Work that loses its place by it goes to the user's documents.
#[hook]
fn use_kept_desk(desk: &Desk) {
    let (on_change, is_first) = (use_change(|change| change), use_mut_ref(|| true));
    let (last_stored, rescued) = (use_mut_ref(|| desk.clone()), use_mut_ref(|| 0));
    use_effect_with(desk.clone(), move |desk| {
        let browser = Browser::real();
        desk.save_in_tab(&browser);
        // A mere visit leaves what other tabs see alone.
        if is_first.replace(false) {
            return;
        }
        let mut lost = desk.overwrites(&browser, &last_stored.borrow());
        lost.extend_from_slice(&desk.displaced[rescued.replace(desk.displaced.len())..]);
        for work in lost {
            on_change.emit(library::Change::Rescue(work));
        }
        if desk.save() {
            last_stored.replace(desk.clone());
        } else {
            let warning = "The browser's store is full or blocked, so this page may not be kept. Keep it with Share.";
            on_change.emit(library::Change::Notify(Some(warning.to_owned())));
        }
    });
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
