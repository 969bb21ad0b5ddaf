//! The pages, named by the URL's fragment so that any static host serves them all.

use gloo_events::EventListener;
use wasm_bindgen::JsValue;
use yew::prelude::*;

use crate::glue::window;
use crate::parallel::Section;

#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    Workbench,
    /// A share link, with its packed content.
    Shared(String),
    /// With the packed content of a link, or none.
    Compare(String),
    Parallel(Section),
    /// A page of the course, by its id; empty for the contents.
    Course(String),
    Teach,
    Exercise(String),
    Embed(String),
    Solution,
}

impl Route {
    fn parse(fragment: &str) -> Route {
        let path = fragment.trim_start_matches(['#', '/']);
        match path.split_once('/').unwrap_or((path, "")) {
            ("share", packed) => Route::Shared(packed.to_owned()),
            ("compare", packed) => Route::Compare(packed.to_owned()),
            ("parallel", section) => Route::Parallel(Section::parse(section)),
            ("course", page) => Route::Course(page.to_owned()),
            ("teach", _) => Route::Teach,
            ("exercise", packed) => Route::Exercise(packed.to_owned()),
            ("embed", packed) => Route::Embed(packed.to_owned()),
            ("solution", _) => Route::Solution,
            _ => Route::Workbench,
        }
    }

    pub fn fragment(&self) -> String {
        match self {
            Route::Workbench => "#/".to_owned(),
            Route::Shared(packed) => format!("#/share/{packed}"),
            Route::Compare(packed) if packed.is_empty() => "#/compare".to_owned(),
            Route::Compare(packed) => format!("#/compare/{packed}"),
            Route::Parallel(section) => format!("#/parallel/{}", section.name()),
            Route::Course(page) => format!("#/course/{page}"),
            Route::Teach => "#/teach".to_owned(),
            Route::Exercise(packed) => format!("#/exercise/{packed}"),
            Route::Embed(packed) => format!("#/embed/{packed}"),
            Route::Solution => "#/solution".to_owned(),
        }
    }

    pub fn url(&self) -> String {
        let here = window().location().href().unwrap_or_default();
        format!("{}{}", here.split('#').next().unwrap_or_default(), self.fragment())
    }

    pub fn current() -> Route {
        Route::parse(&window().location().hash().unwrap_or_default())
    }

    pub fn visit(&self) {
        if Route::current() != *self {
            let _ = window().location().set_hash(&self.fragment());
        }
    }

    /// Changes the address without a new entry in the history, and without a `hashchange`.
    pub fn replace_address(&self) {
        let _ = window()
            .history()
            .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&self.fragment())));
    }
}

/// The current route. `on_arrival` sees each new one first, and may redirect it.
#[hook]
pub fn use_route(on_arrival: Callback<Route, Route>) -> Route {
    let route = use_state(|| on_arrival.emit(Route::current()));
    let setter = route.setter();
    use_effect_with((), move |()| {
        let listener =
            EventListener::new(&window(), "hashchange", move |_| setter.set(on_arrival.emit(Route::current())));
        move || drop(listener)
    });
    (*route).clone()
}
