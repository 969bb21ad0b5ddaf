//! One lesson: prose and live figures, then its exercises.

use std::rc::Rc;

use opl_core::view::course::{Figure, Lesson, prose};
use yew::prelude::*;

use super::exercise::ExerciseCard;
use super::progress::Home;
use super::{address, use_open_in_workbench};
use crate::compare::Comparison;
use crate::figure::{Blocks, LiveFigure};
use crate::parallel::Workers;
use crate::work::Work;

#[derive(PartialEq, Properties)]
pub struct LessonPageProps {
    pub lessons: Rc<Vec<Lesson>>,
    pub index: usize,
}

#[component]
pub fn LessonPage(LessonPageProps { lessons, index }: &LessonPageProps) -> Html {
    let lesson = &lessons[*index];
    let on_open = use_open_in_workbench();
    let figure = |figure: &Figure| {
        let work = Work {
            step: figure.step,
            settings: figure.settings.clone(),
            views: figure.views.clone(),
            tests: [&figure.accepts[..], &figure.rejects[..]].concat(),
            ..Work::new(&figure.document, lesson.text(&figure.document).trim_end(), &figure.word)
        };
        if !figure.compared_with.is_empty() {
            let other = Work::new(&figure.compared_with, lesson.text(&figure.compared_with).trim_end(), "");
            html! { <Comparison works={[work, other]} /> }
        } else if !figure.cuts.is_empty() {
            html! { <figure><Workers {work} cuts={figure.cuts.clone()} /></figure> }
        } else {
            html! { <LiveFigure {work} has_editor=true on_open={&on_open} /> }
        }
    };
    let neighbour = |index: Option<usize>, label: fn(&str) -> String| {
        html! { <span>{index.and_then(|index| lessons.get(index)).map(|lesson| html! { <a href={address(&lesson.id)}>{label(&lesson.title)}</a> })}</span> }
    };
    html! {
        <>
            <h2>{format!("{}. {}", index + 1, lesson.title)}</h2>
            for part in &lesson.parts {
                if !part.heading.is_empty() { <h3>{&part.heading}</h3> }
                <div class="prose"><Blocks blocks={Rc::new(prose(&part.text))} on_action={Callback::noop()} /></div>
                {part.figure.as_ref().map(figure)}
            }
            <h2>{"Exercises"}</h2>
            for exercise in lesson.exercises() { <ExerciseCard exercise={Rc::new(exercise)} home={Home::Lesson} /> }
            <nav class="neighbours" aria-label="Lessons">
                {neighbour(index.checked_sub(1), |title| format!("← {title}"))}
                {neighbour(Some(index + 1), |title| format!("{title} →"))}
            </nav>
        </>
    }
}
