//! An exercise to work on. The engine builds the sheet and judges the attempt.

use std::rc::Rc;

use opl_core::Error;
use opl_core::figure::Action;
use opl_core::view::course::{Attempt, Exercise, Kind, Sheet, prose};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use super::progress::{self, Progress};
use super::use_open_in_workbench;
use crate::engine::worker::Engine;
use crate::engine::{Lane, Question, use_answer};
use crate::figure::{Blocks, Linked};
use crate::ui::editor::CheckedEditor;
use crate::ui::waiting;
use crate::work::{Work, storage};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Judge(pub Rc<Exercise>, pub Attempt);

impl Question for Judge {
    const NAME: &str = "judge";
    type Answer = Sheet;

    fn answer(self, engine: &mut Engine) -> Result<Sheet, Error> {
        engine.session.exercise(&self.0, &self.1)
    }
}

pub enum Event {
    Act(Action),
    Judged { is_solved: bool, is_likely: bool },
    StartAgain,
}

impl Reducible for Progress {
    type Action = Event;

    fn reduce(mut self: Rc<Self>, event: Event) -> Rc<Self> {
        let progress = Rc::make_mut(&mut self);
        match event {
            Event::Act(action) => progress.attempt.apply(&action),
            Event::Judged { is_solved, is_likely } => {
                progress.is_solved |= is_solved;
                progress.is_likely |= is_likely;
            }
            Event::StartAgain => progress.attempt = Attempt::default(),
        }
        self
    }
}

#[derive(PartialEq, Properties)]
pub struct ExerciseCardProps {
    /// Give the card a key that changes with it.
    pub exercise: Rc<Exercise>,
    /// Not for a preview or a throwaway.
    #[prop_or(true)]
    pub keeps_progress: bool,
}

#[component]
pub fn ExerciseCard(ExerciseCardProps { exercise, keeps_progress }: &ExerciseCardProps) -> Html {
    let progress = use_reducer(|| if *keeps_progress { progress::load(exercise) } else { Progress::default() });
    let is_unsaved = use_state_eq(|| false);
    {
        let (key, is_unsaved) = (keeps_progress.then(|| progress::key(exercise)), is_unsaved.setter());
        use_effect_with((*progress).clone(), move |progress| {
            is_unsaved.set(key.is_some_and(|key| *progress != Progress::default() && !storage::save(&key, progress)));
        });
    }
    let open = use_open_in_workbench();
    let on_action = use_callback((progress.dispatcher(), open.clone()), |action, (progress, open)| match action {
        Action::Open { name, text, word } => open.emit(Work::new(&name, &text, &word)),
        action => progress.dispatch(Event::Act(action)),
    });
    let sheet = use_answer(Lane::Costly, Some(Judge(Rc::clone(exercise), progress.attempt.clone())));
    use_effect_with(
        (sheet.value().map(|sheet| (sheet.is_solved, sheet.is_likely)), progress.dispatcher()),
        |(verdict, progress)| {
            if let Some((is_solved, is_likely)) = *verdict {
                progress.dispatch(Event::Judged { is_solved, is_likely });
            }
        },
    );

    let blocks = |blocks: &Vec<_>| html! { <Blocks blocks={Rc::new(blocks.clone())} on_action={&on_action} /> };
    let start_again = progress.dispatcher();
    let given = Work {
        settings: exercise.settings.clone(),
        ..Work::new("From an exercise", &exercise.document, &exercise.word)
    }
    .received();
    html! {
        <section class="exercise card" aria-busy={sheet.waiting.is_some().to_string()}>
            <h3>
                {exercise.kind.title()}
                if progress.is_solved {
                    <span class="is-good">{" ✓ solved"}</span>
                } else if progress.is_likely {
                    <span class="is-muted">{" ≈ likely right"}</span>
                }
            </h3>
            {blocks(&prose(&exercise.prompt))}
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
                <button onclick={move |_| start_again.dispatch(Event::StartAgain)}>{"Start again"}</button>
                if progress.is_solved || progress.is_likely {
                    <button onclick={open.reform(move |_| given.clone())}>{"Open in the workbench"}</button>
                }
            </div>
            <div class="feedback" role="status">{sheet.value().map(|sheet| blocks(&sheet.feedback))}</div>
            if *is_unsaved {
                <p class="is-warning">{"The browser's store is full or blocked, so this progress will not survive a reload."}</p>
            }
        </section>
    }
}
