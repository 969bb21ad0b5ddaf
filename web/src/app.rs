//! The frame around every page.

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use yew::prelude::*;

use crate::compare::ComparePage;
use crate::course::{Course, SharedExercise, Teach};
use crate::embed::Embed;
use crate::glue::{ask_to_keep_storage, window};
use crate::parallel::Parallel;
use crate::route::{Route, use_route};
use crate::solution::Solution;
use crate::ui::header::Header;
use crate::work::library::{Change, Changer, Library, LibraryHandle, use_library};
use crate::work::storage::Browser;
use crate::work::{Work, link};
use crate::workbench::Workbench;

const PAUSE_MILLISECONDS: u32 = 1000;

#[component]
pub fn App() -> Html {
    match use_route(Callback::from(|route| route)) {
        Route::Embed(packed) => html! { <Embed key={packed.clone()} packed={packed.clone()} /> },
        _ => html! { <Site /> },
    }
}

#[component]
fn Site() -> Html {
    let library = use_reducer(|| Library::load(Browser::real()));
    let dispatcher = library.dispatcher();
    let route = use_route(Callback::from(move |route| {
        let Route::Shared(packed) = route else { return route };
        dispatcher.dispatch(match link::unpack::<Work>(&packed) {
            Ok(work) => Change::Open(work.received()),
            Err(problem) => Change::Notify(Some(problem.to_owned())),
        });
        // A reload must show the document as it has been edited since, not open the link again.
        Route::Workbench.replace_address();
        Route::Workbench
    }));
    let dispatcher = library.dispatcher();
    use_effect_with((), move |()| {
        // WebKit sends no `storage` events for the time that a page spent in its back/forward cache.
        let listeners = ["storage", "pageshow", "focus"].map(|name| {
            let dispatcher = dispatcher.clone();
            EventListener::new(&window(), name, move |_| dispatcher.dispatch(Change::Refresh))
        });
        move || drop(listeners)
    });
    // Firefox puts the question to the user, so it waits until there is something to keep.
    use_effect_with(library.can_undo(), |&is_edited| {
        if is_edited {
            ask_to_keep_storage();
        }
    });
    use_kept_step(&library);

    let page = match &route {
        Route::Workbench | Route::Shared(_) => html! { <Workbench key={library.openings} /> },
        Route::Compare(packed) => html! { <ComparePage packed={packed.clone()} /> },
        Route::Parallel(section) => html! { <Parallel section={*section} /> },
        Route::Course(page) => html! { <Course page={page.clone()} /> },
        Route::Teach => html! { <Teach /> },
        Route::Exercise(packed) => html! { <SharedExercise packed={packed.clone()} /> },
        Route::Solution => html! { <Solution /> },
        Route::Embed(_) => Html::default(),
    };
    html! {
        <ContextProvider<Changer> context={library.dispatcher()}>
            <ContextProvider<LibraryHandle> context={library}>
                <Header {route} />
                <Notices />
                {page}
            </ContextProvider<LibraryHandle>>
        </ContextProvider<Changer>>
    }
}

/// Stores the step once the reader pauses, or leaves.
#[hook]
fn use_kept_step(library: &LibraryHandle) {
    use_effect_with((library.current().work.step, library.dispatcher()), |(step, library)| {
        let pending = step.map(|_| {
            let (on_pause, on_leaving) = (library.clone(), library.clone());
            (
                Timeout::new(PAUSE_MILLISECONDS, move || on_pause.dispatch(Change::KeepStep)),
                EventListener::new(&window(), "pagehide", move |_| on_leaving.dispatch(Change::KeepStep)),
            )
        });
        move || drop(pending)
    });
}

#[component]
fn Notices() -> Html {
    let library = use_library();
    let button = |label: &'static str, change: fn() -> Change| {
        let dispatcher = library.dispatcher();
        html! { <button onclick={move |_| dispatcher.dispatch(change())}>{label}</button> }
    };
    let deleted = library.bin.iter().find(|saved| Some(&saved.id) == library.deleted.as_ref());
    let deletion = deleted.map(|deleted| {
        let (dispatcher, id) = (library.dispatcher(), deleted.id.clone());
        html! {
            <p class="notice">
                {format!("“{}” is in the bin.", deleted.work.title())}
                <button onclick={move |_| dispatcher.dispatch(Change::Select(id.clone()))}>{"Undo"}</button>
                {button("Dismiss", || Change::DismissDeletion)}
            </p>
        }
    });
    let is_outdated = use_state(|| false);
    use_effect_with(is_outdated.setter(), |is_outdated| {
        let is_outdated = is_outdated.clone();
        let listener = EventListener::new(&window(), "opl-update", move |_| is_outdated.set(true));
        move || drop(listener)
    });
    html! {
        <div class="notices" role="status">
            if *is_outdated {
                <p class="notice">
                    {"A new version of the site is ready."}
                    <button onclick={|_| drop(window().location().reload())}>{"Reload"}</button>
                </p>
            }
            if library.has_unsaved_work() {
                <p class="notice is-warning">
                    {"The browser's store is full or blocked, so your changes "}
                    {if library.survives_reload { "will be lost when this tab is closed. " } else { "will not survive a reload. " }}
                    {"Under My documents, export them, or delete others and empty the bin."}
                </p>
            }
            if let Some(notice) = &library.notice {
                <p class="notice">{notice}{button("Dismiss", || Change::Notify(None))}</p>
            }
            {deletion}
        </div>
    }
}
