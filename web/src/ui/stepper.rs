//! The word, its verdict, and the buttons that move through its run.

use std::rc::Rc;

use gloo_timers::callback::Timeout;
use opl_core::figure::Action;
use opl_core::view::Status;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::icon::Icon;
use crate::glue::value_of;

const PLAY_MILLISECONDS: u32 = 900;

#[derive(PartialEq, Properties)]
pub struct StepperProps {
    pub word: Rc<str>,
    /// The step asked for, which is ahead of the status while a key is held down.
    pub step: Option<usize>,
    pub status: Option<Rc<Status>>,
    /// The status is of an earlier text or word.
    #[prop_or_default]
    pub is_outdated: bool,
    pub on_action: Callback<Action>,
    #[prop_or_default]
    pub children: Html,
}

fn current(step: Option<usize>, steps: usize) -> usize {
    step.map_or(steps, |step| step.min(steps))
}

/// The step that an arrow key asks for, unless the key belongs to the control that has the focus.
fn step_for_key(event: &KeyboardEvent, step: Option<usize>, steps: usize, is_presenting: bool) -> Option<usize> {
    // A presenter's remote has no other keys, so these step wherever the focus is, except in a text of many lines.
    let is_remote = is_presenting && matches!(event.key().as_str(), "PageUp" | "PageDown");
    let owners = if is_remote { "textarea, .cm-editor" } else { "input, select, textarea, .cm-editor" };
    let is_typing = event.target_dyn_into::<Element>().and_then(|target| target.closest(owners).ok()?).is_some();
    if is_typing || event.default_prevented() || event.alt_key() || event.ctrl_key() || event.meta_key() {
        return None;
    }
    let step = current(step, steps);
    match event.key().as_str() {
        "ArrowLeft" => Some(if event.shift_key() { 0 } else { step.saturating_sub(1) }),
        "ArrowRight" => Some(if event.shift_key() { steps } else { (step + 1).min(steps) }),
        "PageUp" if is_remote => Some(step.saturating_sub(1)),
        "PageDown" if is_remote => Some((step + 1).min(steps)),
        _ => None,
    }
}

/// Lets the arrow keys step. A key can come before the page has drawn the one before it, so this keeps count itself.
#[hook]
pub fn use_arrow_keys(
    step: Option<usize>,
    steps: usize,
    is_presenting: bool,
    on_action: &Callback<Action>,
) -> Callback<KeyboardEvent> {
    let place = use_mut_ref(|| (step, steps));
    place.replace((step, steps));
    use_callback((is_presenting, on_action.clone()), move |event: KeyboardEvent, (is_presenting, on_action)| {
        let (step, steps) = *place.borrow();
        if let Some(step) = step_for_key(&event, step, steps, *is_presenting) {
            event.prevent_default();
            place.replace((Some(step), steps));
            on_action.emit(Action::Step(step));
        }
    })
}

#[component]
pub fn Stepper(StepperProps { word, step, status, is_outdated, on_action, children }: &StepperProps) -> Html {
    let steps = status.as_ref().map_or(0, |status| status.steps);
    let step = current(*step, steps);
    let is_playing = use_state_eq(|| false);
    {
        // The next move waits until this one is shown.
        let is_shown = status.as_ref().is_some_and(|status| status.step == step);
        let (on_action, setter) = (on_action.clone(), is_playing.setter());
        use_effect_with((*is_playing && is_shown, step, steps), move |&(is_due, step, steps)| {
            if is_due && step == steps {
                setter.set(false);
            }
            let timer = (is_due && step < steps)
                .then(|| Timeout::new(PLAY_MILLISECONDS, move || on_action.emit(Action::Step(step + 1))));
            move || drop(timer)
        });
    }
    let go = |to: usize| {
        let is_playing = is_playing.setter();
        on_action.reform(move |_: MouseEvent| {
            is_playing.set(false);
            Action::Step(to)
        })
    };
    let play = {
        let (starts, is_playing) = (!*is_playing, is_playing.setter());
        on_action.reform(move |_| {
            is_playing.set(starts);
            Action::Step(if step == steps && starts { 0 } else { step })
        })
    };
    let verdict = status
        .as_ref()
        .map(|status| if status.is_accepted { ("is-good", "✓ accepted") } else { ("is-bad", "✗ rejected") });
    html! {
        <div class="stepper" tabindex="-1">
            <WordBox word={Rc::clone(word)} {on_action} />
            <output class={classes!("verdict", verdict.map(|verdict| verdict.0), is_outdated.then_some("is-outdated"))} aria-label="Verdict">{verdict.map(|verdict| verdict.1)}</output>
            {children.clone()}
            <fieldset class="transport" disabled={steps == 0} aria-label="Stepper">
                {Icon::FIRST.button("First step (Shift ←)", go(0))}
                {Icon::BACK.button("Step back (←)", go(step.saturating_sub(1)))}
                {if *is_playing { Icon::PAUSE.button("Pause", play) } else { Icon::PLAY.button("Play", play) }}
                {Icon::NEXT.button("Next step (→)", go((step + 1).min(steps)))}
                {Icon::LAST.button("Last step (Shift →)", go(steps))}
                <Range label="Step" least={0} most={steps} value={step} on_input={on_action.reform(Action::Step)} />
                <span class="count">{format!("{step} / {steps}")}</span>
            </fieldset>
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct WordBoxProps {
    word: Rc<str>,
    on_action: Callback<Action>,
}

/// Enter ends the typing, and so gives the arrow keys to the stepper.
fn leave_on_enter(event: &KeyboardEvent) -> Option<()> {
    if event.key() != "Enter" || event.is_composing() {
        return None;
    }
    event.target_dyn_into::<Element>()?.closest(".stepper").ok()??.unchecked_into::<HtmlElement>().focus().ok()
}

/// A component, so that a step does not read a long word back from the page.
#[component]
fn WordBox(WordBoxProps { word, on_action }: &WordBoxProps) -> Html {
    html! {
        <label class="word">
            <span>{"Word"}</span>
            <input
                value={Rc::clone(word)}
                placeholder="ε, the empty word"
                spellcheck="false"
                autocapitalize="off"
                autocomplete="off"
                onkeydown={|event| { leave_on_enter(&event); }}
                oninput={on_action.reform(|event: InputEvent| Action::Word(value_of(&event)))}
            />
        </label>
    }
}

#[derive(PartialEq, Properties)]
pub struct RangeProps {
    pub label: AttrValue,
    pub least: usize,
    pub most: usize,
    pub value: usize,
    pub on_input: Callback<usize>,
}

/// A slider. Its value is set after its bounds, or the browser would clamp it to the old ones.
#[component]
pub fn Range(RangeProps { label, least, most, value, on_input }: &RangeProps) -> Html {
    let input = use_node_ref();
    use_effect_with((input.clone(), *value, *most), |(input, value, _)| {
        input.cast::<web_sys::HtmlInputElement>().inspect(|input| input.set_value(&value.to_string()));
    });
    let oninput = on_input.reform(|event: InputEvent| value_of(&event).parse().unwrap_or_default());
    html! { <input ref={input} type="range" aria-label={label} min={least.to_string()} max={most.to_string()} {oninput} /> }
}
