//! Making an exercise from a document, and opening the link to one.

use std::rc::Rc;

use opl_core::view::course::{Attempt, Exercise, Kind};
use yew::prelude::*;

use super::advice::Advice;
use super::exercise::{ExerciseCard, Judge};
use super::form::Form;
use super::progress::{self, Home};
use crate::engine::{Lane, use_answer};
use crate::figure::select;
use crate::glue::value_of;
use crate::route::Route;
use crate::ui::share::CopyField;
use crate::work::library::{Change, use_library};
use crate::work::link;
use crate::work::storage::Browser;

#[component]
pub fn Teach() -> Html {
    let library = use_library();
    let form = use_state(|| Form::load(&Browser::real(), &library));
    let (last_stored, is_unsaved) = (use_mut_ref(|| (*form).clone()), use_state_eq(|| false));
    let on_form = {
        let (form, library, is_unsaved) = (form.setter(), library.dispatcher(), is_unsaved.setter());
        Callback::from(move |changed: Form| {
            let browser = Browser::real();
            let lost = changed.overwrites(&browser, &last_stored.borrow());
            for work in lost {
                library.dispatch(Change::Rescue(work));
            }
            let is_saved = changed.save(&browser);
            if is_saved {
                last_stored.replace(changed.clone());
            }
            is_unsaved.set(!is_saved);
            form.set(changed);
        })
    };
    let Form { reference, other, word, prompt, starter, .. } = &*form;

    let work = |id: &str| &library.find(id).unwrap_or(library.current()).work;
    let chosen = form.kind;
    let only_if = |is_needed: bool, text: &str| if is_needed { text.to_owned() } else { String::new() };
    let exercise = Rc::new(Exercise {
        kind: chosen,
        prompt: prompt.clone(),
        document: work(reference).text.to_string(),
        settings: work(reference).settings.for_reading(),
        word: only_if(chosen.needs_word(), word.as_deref().unwrap_or(&work(reference).word)),
        other: only_if(chosen == Kind::Witness, &work(other).text),
        starter: only_if(chosen.is_written(), starter),
        ..Exercise::default()
    });
    let trial = use_answer(Lane::Costly, Some(Judge(Rc::clone(&exercise), Attempt::default())));
    let lacks_prompt = chosen.is_written() && prompt.trim().is_empty();

    type Enter = fn(&mut Form, String);
    let setting = |enter: Enter| {
        let form = form.clone();
        on_form.reform(move |value| {
            let mut changed = (*form).clone();
            enter(&mut changed, value);
            changed
        })
    };
    let typing = |enter: Enter| setting(enter).reform(|event: InputEvent| value_of(&event));
    let list = |label: &str, options: &[(String, String)], value: &str, enter: Enter| {
        html! { <label><span>{label}</span>{select(label, options, value, &setting(enter))}</label> }
    };
    let area = |label: &str, value: &str, enter: Enter| {
        html! { <label><span>{label}</span><textarea rows="3" value={value.to_owned()} oninput={typing(enter)} /></label> }
    };
    let choose_kind: Enter = |form, title| {
        form.kind = Kind::ALL.iter().find(|(_, other)| *other == title).map_or(form.kind, |(kind, _)| *kind);
    };
    let documents: Vec<_> = library.documents.iter().map(|saved| (saved.id.clone(), library.label(saved))).collect();
    html! {
        <main class="page reading">
            <h2>{"Make an exercise"}</h2>
            <div class="card form">
                {list("Document", &documents, reference, |form, id| form.reference = id)}
                {list("Task", &Kind::ALL.map(|(_, title)| (title.to_owned(), title.to_owned())), chosen.title(), choose_kind)}
                if chosen == Kind::Witness { {list("The word must not be in", &documents, other, |form, id| form.other = id)} }
                if chosen.needs_word() {
                    <label>
                        <span>{"Word"}</span>
                        <input value={exercise.word.clone()} spellcheck="false" autocapitalize="off" oninput={typing(|form, word| form.word = Some(word))} />
                    </label>
                }
                {area("Instructions", prompt, |form, text| form.prompt = text)}
                if chosen.is_written() {
                    {area("Text to start from", starter, |form, text| form.starter = text)}
                    <p class="is-muted">{"An answer is right if it has the same words as your document. Its trees and its matrix may differ."}</p>
                }
                if *is_unsaved {
                    <p class="is-warning">{"The browser's store is full or blocked, so this form may not be kept."}</p>
                }
                if trial.failure().is_none() { <Advice exercise={Rc::clone(&exercise)} /> }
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
                <div><ExerciseCard key={progress::key(&exercise)} exercise={Rc::clone(&exercise)} /></div>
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
                Ok(exercise) => html! { <ExerciseCard key={packed.clone()} exercise={Rc::clone(exercise)} home={Home::Link} /> },
                Err(problem) => html! { <p class="placeholder">{*problem}</p> },
            }}</div>
        </main>
    }
}
