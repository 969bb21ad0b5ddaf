//! Making an exercise from a document, and opening the link to one.

use std::rc::Rc;

use opl_core::view::course::{Attempt, Exercise, Kind};
use yew::prelude::*;

use super::exercise::{ExerciseCard, Judge};
use super::progress;
use crate::engine::{Lane, use_answer};
use crate::figure::select;
use crate::glue::value_of;
use crate::route::Route;
use crate::ui::share::CopyField;
use crate::work::library::use_library;
use crate::work::link;

#[component]
pub fn Teach() -> Html {
    let library = use_library();
    let reference = use_state(|| library.current().id.clone());
    let other = use_state(|| library.documents.get(1).unwrap_or(&library.documents[0]).id.clone());
    let (kind, word) = (use_state(|| Kind::Matrix.title().to_owned()), use_state(|| None::<String>));
    let (prompt, starter) = (use_state(String::new), use_state(String::new));

    let work = |id: &str| &library.find(id).unwrap_or(library.current()).work;
    let chosen = Kind::ALL.iter().find(|(_, title)| *title == *kind).map_or(Kind::Matrix, |(kind, _)| *kind);
    let only_if = |is_needed: bool, text: &str| if is_needed { text.to_owned() } else { String::new() };
    let exercise = Rc::new(Exercise {
        kind: chosen,
        prompt: (*prompt).clone(),
        document: work(&reference).text.to_string(),
        settings: work(&reference).settings.for_reading(),
        word: only_if(chosen.needs_word(), word.as_deref().unwrap_or(&work(&reference).word)),
        other: only_if(chosen == Kind::Witness, &work(&other).text),
        starter: only_if(chosen.is_written(), &starter),
        ..Exercise::default()
    });
    let trial = use_answer(Lane::Costly, Some(Judge(Rc::clone(&exercise), Attempt::default())));
    let lacks_prompt = chosen.is_written() && prompt.trim().is_empty();

    let setting = |state: &UseStateHandle<String>| {
        let setter = state.setter();
        Callback::from(move |value| setter.set(value))
    };
    let list = |label: &str, options: &[(String, String)], state: &UseStateHandle<String>| {
        html! { <label><span>{label}</span>{select(label, options, state, &setting(state))}</label> }
    };
    let area = |label: &str, state: &UseStateHandle<String>| {
        html! { <label><span>{label}</span><textarea rows="3" value={(**state).clone()} oninput={setting(state).reform(|event: InputEvent| value_of(&event))} /></label> }
    };
    let documents: Vec<_> = library.documents.iter().map(|saved| (saved.id.clone(), saved.work.name.clone())).collect();
    html! {
        <main class="page reading">
            <h2>{"Make an exercise"}</h2>
            <div class="card form">
                {list("Document", &documents, &reference)}
                {list("Task", &Kind::ALL.map(|(_, title)| (title.to_owned(), title.to_owned())), &kind)}
                if chosen == Kind::Witness { {list("The word must not be in", &documents, &other)} }
                if chosen.needs_word() {
                    <label><span>{"Word"}</span><input value={exercise.word.clone()} oninput={move |event: InputEvent| word.set(Some(value_of(&event)))} /></label>
                }
                {area("Instructions", &prompt)}
                if chosen.is_written() {
                    {area("Text to start from", &starter)}
                    <p class="is-muted">{"An answer is right if it has the same words as your document. Its trees and its matrix may differ."}</p>
                }
                if lacks_prompt {
                    <p class="is-warning">{"Describe the language in the instructions: students will not see your document."}</p>
                } else if let Some(failure) = trial.failure() {
                    <p class="is-warning">{failure.to_string()}</p>
                } else {
                    <CopyField label="Link to the exercise" text={Route::Exercise(link::pack(&*exercise)).url()} />
                    <p class="paragraph is-warning">
                        <strong>{"The link contains the solution. "}</strong>
                        {"The page hides it, but a determined student can read it. For marked work, collect files and use "}
                        <span class="is-code">{"opl grade"}</span>{"."}
                    </p>
                }
            </div>
            if trial.failure().is_none() {
                <h2>{"What students will see"}</h2>
                <div><ExerciseCard key={progress::key(&exercise)} exercise={Rc::clone(&exercise)} keeps_progress=false /></div>
            }
        </main>
    }
}

#[derive(PartialEq, Properties)]
pub struct SharedExerciseProps {
    pub packed: String,
}

#[component]
pub fn SharedExercise(SharedExerciseProps { packed }: &SharedExerciseProps) -> Html {
    let exercise = use_memo(packed.clone(), |packed| link::unpack::<Rc<Exercise>>(packed));
    html! {
        <main class="page reading">
            <h2>{"Exercise"}</h2>
            <div>{match &*exercise {
                Ok(exercise) => html! { <ExerciseCard key={packed.clone()} exercise={Rc::clone(exercise)} /> },
                Err(problem) => html! { <p class="placeholder">{*problem}</p> },
            }}</div>
        </main>
    }
}
