//! Edit: typing into a large text, of which the page holds only an excerpt.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::parallel::{Change, Excerpt, Setup};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::choices::{use_generated_input, use_grammar};
use super::questions::{Edit, Look};
use crate::engine::{Lane, use_answer};
use crate::figure::Blocks;
use crate::glue::value_of;
use crate::ui::stepper::Range;
use crate::ui::waiting;

#[component]
pub fn Editing() -> Html {
    let grammar = use_grammar("json");
    let (input, input_controls) = use_generated_input(true, Callback::noop());
    let key = format!("{} {input:?}", grammar.work.name);
    html! {
        <>
            <section key="choices" class="card" aria-label="Grammar and input"><div class="controls">{grammar.control}{input_controls}</div></section>
            <LargeText {key} setup={Setup { grammar: grammar.work.source(), input }} on_budget={grammar.on_action} />
        </>
    }
}

#[derive(PartialEq, Properties)]
struct LargeTextProps {
    setup: Setup,
    on_budget: Callback<Action>,
}

#[component]
fn LargeText(LargeTextProps { setup, on_budget }: &LargeTextProps) -> Html {
    let (changes, redraw) = (use_mut_ref(Vec::<Change>::new), use_force_update());
    // Where the reader looks, and how many changes there were then: typing does not ask for a new excerpt.
    let place = use_state(|| (50, 0));
    let edit = |changes: &[Change]| Edit { setup: setup.clone(), changes: changes.to_vec() };
    let (percent, earlier) = *place;
    let looked = use_answer(Lane::Threaded, Some(Look { edit: edit(&changes.borrow()[..earlier]), percent }));
    let is_ready = looked.waiting.is_none() && looked.value().is_some();
    let edited = use_answer(Lane::Threaded, looked.value().map(|_| edit(&changes.borrow())));

    let (area, excerpt) = (use_node_ref(), use_mut_ref(|| None::<Excerpt>));
    let (shown, held) = (area.clone(), excerpt.clone());
    use_effect_with(looked.latest.as_ref().map(|(asked, _)| asked.clone()).zip(looked.value().cloned()), move |new| {
        if let Some((area, (_, new))) = shown.cast::<HtmlTextAreaElement>().zip(new.as_ref()) {
            area.set_value(&new.text);
            held.replace(Some(Excerpt::clone(new)));
        }
    });
    let typed = changes.clone();
    let oninput = move |event: InputEvent| {
        typed.borrow_mut().extend(excerpt.borrow_mut().as_mut().map(|excerpt| excerpt.retype(value_of(&event))));
        redraw.force_update();
    };
    let on_place = move |percent| place.set((percent, changes.borrow().len()));
    let settings = &setup.grammar.settings;
    html! {
        <div class="editing">
            <section class="card view" aria-label="Text">
                {waiting::status(&looked, settings, on_budget)}
                <div class="control">
                    <span>{"Place in the text"}</span>
                    <Range label="Place in the text" least={0} most={100} value={percent} on_input={on_place} />
                    <span>{format!("{percent}%")}</span>
                </div>
                <textarea ref={area} aria-label="Excerpt of the text" readonly={!is_ready} spellcheck="false" autocapitalize="off" {oninput} />
                <p class="is-muted">{"This is an excerpt. The whole text, and its tree, follow what you type."}</p>
            </section>
            <section class="card view timeline" aria-label="Result">
                {waiting::status(&edited, settings, on_budget)}
                if let Some(blocks) = edited.value() {
                    <Blocks blocks={Rc::clone(blocks)} on_action={Callback::noop()} />
                }
            </section>
        </div>
    }
}
