//! The bar at the top: the pages, the user's documents, the examples and the theme.

use yew::prelude::*;

use super::documents::{DocumentsMenu, ExamplesMenu};
use super::icon::Icon;
use super::share::ShareButton;
use crate::glue::window;
use crate::parallel::Section;
use crate::route::Route;

const PAGES: &[(&str, Route)] = &[
    // In the order of the bar.
    ("Workbench", Route::Workbench),
    ("Compare", Route::Compare(String::new())),
    ("Parallel", Route::Parallel(Section::How)),
    ("Course", Route::Course(String::new())),
];

/// `static/index.html` reads it before anything is drawn.
const THEME_KEY: &str = "opl.theme";

#[derive(PartialEq, Properties)]
pub struct HeaderProps {
    pub route: Route,
}

#[component]
pub fn Header(HeaderProps { route }: &HeaderProps) -> Html {
    let links = PAGES.iter().map(|(title, page)| {
        let is_current = std::mem::discriminant(page) == std::mem::discriminant(route);
        html! { <a href={page.fragment()} aria-current={is_current.then_some("page")}>{*title}</a> }
    });
    html! {
        <header class="bar">
            <h1><span class="logo" aria-hidden="true"><i>{"⋖"}</i><i>{"≐"}</i><i>{"⋗"}</i></span>{"OPL Playground"}</h1>
            <nav aria-label="Pages">{for links}</nav>
            <div class="tools">
                <ExamplesMenu />
                <DocumentsMenu />
                if *route == Route::Workbench {
                    <ShareButton />
                }
                {Icon::THEME.button("Switch between light and dark", |_| toggle_theme())}
            </div>
        </header>
    }
}

fn toggle_theme() {
    let Some(root) = window().document().and_then(|document| document.document_element()) else { return };
    let theme = if root.get_attribute("data-theme").as_deref() == Some("dark") { "light" } else { "dark" };
    let _ = root.set_attribute("data-theme", theme);
    // In a blocked store the choice lasts for this visit.
    let _ = window().local_storage().ok().flatten().map(|storage| storage.set_item(THEME_KEY, theme));
}
