//! What is shown in place of an answer: progress with Cancel, or why there is none.

use gloo_timers::callback::Timeout;
use opl_core::Error;
use opl_core::figure::{Action, Text};
use opl_core::view::Settings;
use yew::prelude::*;

use crate::engine::{Answer, Failure, Question, Waiting};
use crate::figure::text;

const BUDGET_STEP: u32 = 4;
const QUIET_MILLISECONDS: u32 = 400;

pub fn progress(waiting: &Waiting) -> Html {
    html! { <Progress waiting={waiting.clone()} /> }
}

#[derive(PartialEq, Properties)]
struct ProgressProps {
    waiting: Waiting,
}

/// It stays empty for a moment, so that a quick answer neither flickers nor pays for a progress bar.
#[component]
fn Progress(ProgressProps { waiting: Waiting { progress, cancel } }: &ProgressProps) -> Html {
    let is_due = use_state(|| false);
    let due = is_due.setter();
    use_effect_with((), move |()| {
        let timer = Timeout::new(QUIET_MILLISECONDS, move || due.set(true));
        move || drop(timer)
    });
    if !*is_due {
        return html! { <div class="waiting" /> };
    }
    let doing = match progress {
        Some(progress) if progress.states > 0 => format!("{}: {} states", progress.stage, progress.states),
        Some(progress) => progress.stage.clone(),
        None => "working".to_owned(),
    };
    html! {
        <div class="waiting">
            <progress aria-label="Progress" max="1" value={progress.as_ref().map(|progress| progress.share.to_string())} />
            <span>{doing}{"…"}</span>
            <button onclick={cancel.reform(drop)}>{"Cancel"}</button>
        </div>
    }
}

/// Offers a larger budget where that may help.
pub fn refusal(error: &Error, budget_factor: u32, on_action: &Callback<Action>) -> Html {
    let factor = budget_factor.saturating_mul(BUDGET_STEP);
    html! {
        <p class="paragraph is-warning failure">
            {text::render(&Text::message(&error.to_string()), on_action)}
            if matches!(error, Error::OverBudget(_)) {
                <button onclick={on_action.reform(move |_| Action::set(Settings::BUDGET, factor))}>
                    {format!("Try with {factor} times the budget")}
                </button>
            }
        </p>
    }
}

/// The progress of an open question, or the failure of the last one; nothing once there is an answer.
pub fn status<Q: Question>(answer: &Answer<Q>, settings: &Settings, on_action: &Callback<Action>) -> Html {
    let failure = answer.failure().map(|failure| match failure {
        Failure::Refused(error) => refusal(error, settings.budget_factor(), on_action),
        _ => html! {
            <p class="paragraph is-warning failure">
                {failure.to_string()}<button onclick={answer.retry.reform(drop)}>{"Try again"}</button>
            </p>
        },
    });
    html! { <>{answer.waiting.as_ref().map(progress)}{failure}</> }
}
