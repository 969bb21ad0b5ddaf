//! An exercise to work on. The engine builds the sheet and judges the attempt.

use std::rc::Rc;

use opl_core::Error;
use opl_core::figure::{Action, Block};
use opl_core::view::course::{Attempt, Exercise, Kind, Sheet, instructions};
use serde::{Deserialize, Serialize};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::progress::{Event, Home, Tracker};
use super::use_open_in_workbench;
use crate::engine::worker::Engine;
use crate::engine::{Lane, Question, use_answer};
use crate::figure::{Blocks, Linked};
use crate::glue::ask_to_keep_storage;
use crate::ui::editor::CheckedEditor;
use crate::ui::waiting;
use crate::work::Work;
use crate::work::storage::Browser;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Judge(pub Rc<Exercise>, pub Attempt);

impl Question for Judge {
    const NAME: &str = "judge";
    type Answer = Sheet;

    fn answer(self, engine: &mut Engine) -> Result<Sheet, Error> {
        engine.session.exercise(&self.0, &self.1)
    }
}

/// What a solved exercise opens as. Where the student wrote the document, the teacher's stays hidden.
fn solved_work(exercise: &Exercise, attempt: &Attempt, sheet: Option<&Rc<Sheet>>) -> Work {
    if exercise.kind.is_written() {
        let as_read = sheet.and_then(|sheet| sheet.answer_as_read.as_deref());
        return Work::new("My answer", as_read.unwrap_or(attempt.written(exercise)), "");
    }
    let witness = sheet.iter().flat_map(|sheet| &sheet.task).find_map(|block| match block {
        Block::Field { value, .. } => Some(value),
        _ => None,
    });
    let work = Work::new("From an exercise", &exercise.document, witness.unwrap_or(&exercise.word));
    Work { settings: exercise.settings.clone(), ..work }.received()
}

#[derive(PartialEq, Properties)]
pub struct ExerciseCardProps {
    /// Give the card a key that changes with it.
    pub exercise: Rc<Exercise>,
    /// None for a preview or a throwaway, whose progress is not kept.
    #[prop_or_default]
    pub home: Option<Home>,
}

#[component]
pub fn ExerciseCard(ExerciseCardProps { exercise, home }: &ExerciseCardProps) -> Html {
    let tracker = use_reducer(|| Tracker::load(Browser::real(), exercise, *home));
    let progress = &tracker.progress;
    let open = use_open_in_workbench();
    let on_action = use_callback((tracker.dispatcher(), open.clone()), |action, (tracker, open)| match action {
        Action::Open { name, text, word } => open.emit(Work::new(&name, &text, &word)),
        action => tracker.dispatch(Event::Act(action)),
    });
    let sheet = use_answer(Lane::Costly, Some(Judge(Rc::clone(exercise), progress.attempt.clone())));
    let verdict = sheet.value().map(|sheet| (sheet.is_solved, sheet.is_likely));
    use_effect_with((verdict, tracker.dispatcher(), home.is_some()), |(verdict, tracker, is_kept)| {
        if let Some((is_solved, is_likely)) = verdict.filter(|&(is_solved, is_likely)| is_solved || is_likely) {
            tracker.dispatch(Event::Judged { is_solved, is_likely });
            if *is_kept {
                ask_to_keep_storage();
            }
        }
    });

    let blocks = |blocks: &Vec<_>| html! { <Blocks blocks={Rc::new(blocks.clone())} on_action={&on_action} /> };
    let send = |event: fn() -> Event| {
        let tracker = tracker.dispatcher();
        move |_| tracker.dispatch(event())
    };
    let given = solved_work(exercise, &progress.attempt, sheet.value());
    let is_mark_of_another_answer = verdict
        .is_some_and(|(is_solved, is_likely)| !is_solved && (progress.is_solved || (progress.is_likely && !is_likely)));
    let onkeydown = {
        let on_action = on_action.clone();
        move |event: KeyboardEvent| {
            if event.key() == "Enter" && !event.is_composing() && event.target_dyn_into::<HtmlInputElement>().is_some()
            {
                on_action.emit(Attempt::check());
            }
        }
    };
    html! {
        <section class="exercise card" aria-busy={sheet.waiting.is_some().to_string()} {onkeydown}>
            <h3>
                {exercise.kind.title()}
                if progress.is_solved {
                    <span class="is-good">{" ✓ solved"}</span>
                } else if progress.is_likely {
                    <span class="is-muted">{" ≈ likely right"}</span>
                }
                if is_mark_of_another_answer {
                    <span class="is-muted">{" (an earlier answer)"}</span>
                }
            </h3>
            {blocks(&instructions(&exercise.prompt))}
            {waiting::status(&sheet, progress.attempt.settings(), &on_action)}
            <Linked lit="now">{sheet.value().map(|sheet| blocks(&sheet.task))}</Linked>
            if exercise.kind.is_written() {
                <CheckedEditor label="Your answer" placeholder={exercise.starter.clone()} text={Rc::<str>::from(progress.attempt.written(exercise))}
                    on_change={on_action.reform(Action::Replace)} />
            }
            <div class="buttons">
                if exercise.kind != Kind::Moves {
                    <button class="primary" onclick={on_action.reform(|_| Attempt::check())}>{"Check"}</button>
                }
                <button onclick={send(|| Event::StartAgain)}>{"Start again"}</button>
                if progress.can_bring_back() {
                    <button onclick={send(|| Event::BringBack)}>{"Bring my answer back"}</button>
                }
                if (progress.is_solved || progress.is_likely) && !progress.can_bring_back() {
                    <button onclick={open.reform(move |_| given.clone())}>{"Open in the workbench"}</button>
                }
            </div>
            <div class="feedback" role="status">{sheet.value().map(|sheet| blocks(&sheet.feedback))}</div>
            if !progress.set_aside.is_empty() {
                <p class="is-muted">
                    {"Another tab had a different answer, and both are kept. "}
                    <button onclick={send(|| Event::ShowOther)}>{"Show the other answer"}</button>
                </p>
            }
            if tracker.is_unsaved {
                <p class="is-warning">{"The browser's store is full or blocked, so this progress will not survive a reload."}</p>
            }
        </section>
    }
}
