//! The Course page: the lessons, the map of the families, and practice.

pub mod advice;
pub mod exercise;
mod form;
mod lesson;
mod map;
mod practice;
mod progress;
mod teach;

use opl_core::view::course::Lesson;
pub use teach::{SharedExercise, Teach};
use yew::prelude::*;

use self::lesson::LessonPage;
use crate::examples::use_site_file;
use crate::glue::{ScrollKeeper, site_file};
use crate::route::Route;
use crate::work::Work;
use crate::work::library::{Change, use_change};

const MAP: &str = "map";
const PRACTICE: &str = "practice";

#[derive(PartialEq, Properties)]
pub struct CourseProps {
    /// A lesson's id, one of the two other pages, or empty for the contents.
    pub page: String,
}

fn address(page: &str) -> String {
    Route::Course(page.to_owned()).fragment()
}

#[hook]
fn use_open_in_workbench() -> Callback<Work> {
    use_change(|work| {
        Route::Workbench.visit();
        Change::Open(work)
    })
}

#[component]
pub fn Course(CourseProps { page }: &CourseProps) -> Html {
    let lessons = use_site_file::<Vec<Lesson>>("lessons.json");
    use_effect_with(page.clone(), |_| {
        let keeper = ScrollKeeper::new();
        move || keeper.destroy()
    });
    let content = match (page.as_str(), &lessons) {
        (MAP, _) => html! { <map::Map /> },
        (PRACTICE, _) => html! { <practice::Practice /> },
        (_, None) => html! { <p class="placeholder">{"Loading…"}</p> },
        (_, Some(Err(problem))) => html! { <p class="placeholder">{problem}</p> },
        (_, Some(Ok(lessons))) => match lessons.iter().position(|lesson| lesson.id == *page) {
            Some(index) => html! { <LessonPage key={page.clone()} lessons={lessons.clone()} {index} /> },
            None => contents(lessons),
        },
    };
    html! {
        <main class="page reading">
            if !page.is_empty() { <a href={address("")}>{"← All lessons"}</a> }
            {content}
        </main>
    }
}

fn contents(lessons: &[Lesson]) -> Html {
    let entry = |lesson: &Lesson| {
        let (summary, is_done) = progress::summary(lesson.exercises());
        html! {
            <li><a class="card" href={address(&lesson.id)}>
                <strong>{&lesson.title}</strong>
                <span>{&lesson.summary}</span>
                <small class={if is_done { "is-good" } else { "is-muted" }}>
                    {if is_done { "✓ " } else { "" }}{summary}
                </small>
            </a></li>
        }
    };
    html! {
        <>
            <h2>{"From finite automata to parallel parsing"}</h2>
            <p class="lead">
                {"Ten short lessons, each with figures to change and exercises that are checked as you go. With only ten minutes, "}
                <a href={address("precedence")}>{"start at the precedence matrix"}</a>{": it needs none of the others."}
            </p>
            <ol class="contents">{for lessons.iter().map(entry)}</ol>
            <ul class="contents">
                <li><a class="card" href={address(MAP)}>
                    <strong>{"Map of the families"}</strong><span>{"What contains what, and which questions can be decided."}</span>
                </a></li>
                <li><a class="card" href={address(PRACTICE)}>
                    <strong>{"Practice"}</strong><span>{"Sets, matrices, moves and μ on a fresh grammar each time."}</span>
                </a></li>
                <li><a class="card" href={Route::Teach.fragment()}>
                    <strong>{"For teachers"}</strong><span>{"Turn the workbench's document into an exercise, and hand it out as a link."}</span>
                </a></li>
            </ul>
            <p class="is-muted">
                {"The path follows Dino Mandrioli and Matteo Pradella, “Generalizing input-driven languages: theoretical and practical benefits”. "}
                <a href={site_file("licences.txt")}>{"Licences"}</a>
            </p>
        </>
    }
}
