//! The frame around every page.

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use wasm_bindgen::JsCast;
use web_sys::StorageEvent;
use yew::prelude::*;

use crate::compare::ComparePage;
use crate::course::{Course, SharedExercise, Teach};
use crate::embed::Embed;
use crate::glue::window;
use crate::parallel::Parallel;
use crate::route::{Route, use_route};
use crate::solution::Solution;
use crate::ui::header::Header;
use crate::work::library::{Change, Changer, KEY_PREFIX, Library, LibraryHandle, use_library};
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
    let library = use_reducer(Library::load);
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
        let listener = EventListener::new(&window(), "storage", move |event| {
            if let Some(key) = event.unchecked_ref::<StorageEvent>().key().filter(|key| key.starts_with(KEY_PREFIX)) {
                dispatcher.dispatch(Change::Reload(key));
            }
        });
        move || drop(listener)
    });
    use_kept_step(&library);

    let page = match &route {
        Route::Workbench | Route::Shared(_) => html! { <Workbench key={library.current().id.clone()} /> },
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
            if library.has_unsaved_edits() {
                <p class="notice is-warning">
                    {"The browser's store is full or blocked, so your changes will not survive a reload. "}
                    {"Keep them with Share, or with Download in the File menu."}
                </p>
            }
            if let Some(notice) = &library.notice {
                <p class="notice">{notice}{button("Dismiss", || Change::Notify(None))}</p>
            } else if let Some(deleted) = &library.deleted {
                <p class="notice">
                    {format!("“{}” is deleted.", deleted.work.name)}
                    {button("Undo", || Change::Restore)}
                    {button("Dismiss", || Change::Notify(None))}
                </p>
            }
        </div>
    }
}
