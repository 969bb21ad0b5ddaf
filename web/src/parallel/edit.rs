//! Edit: typing into a large text, of which the page holds only an excerpt.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::parallel::{Change, Excerpt, Input, Place, Setup};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::choices::{use_generated_input, use_grammar};
use super::kept;
use super::questions::{Edit, Look};
use crate::engine::{Lane, use_answer};
use crate::figure::Blocks;
use crate::glue::{value_of, window};
use crate::ui::stepper::Range;
use crate::ui::waiting;

#[component]
pub fn Editing() -> Html {
    let grammar = use_grammar("json");
    let (input, input_controls) = use_generated_input(true, Callback::noop());
    // Changes are offsets into the text that this grammar and input generate.
    let name = match &input {
        Input::Generated { shape, bytes } => {
            format!("edit.{}.{}.{bytes}", kept::digest(&grammar.work.text), *shape as u8)
        }
        Input::File { .. } => String::new(),
    };
    html! {
        <>
            <section key="choices" class="card" aria-label="Grammar and input"><div class="controls">{grammar.control}{input_controls}</div></section>
            <LargeText key={name.clone()} name={name.clone()} setup={Setup { grammar: grammar.work.source(), input }} on_budget={grammar.on_action} />
        </>
    }
}

#[derive(PartialEq, Properties)]
struct LargeTextProps {
    /// Under which the changes are kept.
    name: String,
    setup: Setup,
    on_budget: Callback<Action>,
}

fn put_caret(area: &HtmlTextAreaElement, excerpt: &Excerpt, byte: usize) {
    let Some(before) = byte.checked_sub(excerpt.start).and_then(|offset| excerpt.text.get(..offset)) else { return };
    let caret = before.encode_utf16().count() as u32;
    // The caret is only a help. Taking the focus anew scrolls it into sight.
    let _ = (area.blur(), area.set_selection_range(caret, caret), area.focus());
}

#[component]
fn LargeText(LargeTextProps { name, setup, on_budget }: &LargeTextProps) -> Html {
    let changes = use_mut_ref(|| {
        kept::recall(name).and_then(|json| serde_json::from_str::<Vec<Change>>(&json).ok()).unwrap_or_default()
    });
    let redraw = use_force_update();
    // Where the reader looks, and how many changes there were then: typing does not ask for a new excerpt.
    let place = use_state(|| {
        let changes = changes.borrow();
        (changes.last().map_or(Place::Percent(50), |last| Place::Byte(last.start)), changes.len())
    });
    let edit = |changes: &[Change]| Edit { setup: setup.clone(), changes: changes.to_vec() };
    let (wanted, earlier) = *place;
    let looked = use_answer(Lane::Threaded, Some(Look { edit: edit(&changes.borrow()[..earlier]), place: wanted }));
    let is_ready = looked.waiting.is_none() && looked.value().is_some();
    let edited = use_answer(Lane::Threaded, looked.value().map(|_| edit(&changes.borrow())));

    let (area, excerpt) = (use_node_ref(), use_mut_ref(|| None::<Excerpt>));
    let (shown, held) = (area.clone(), excerpt.clone());
    // Discarding can leave the question as it was, and must still restore the excerpt.
    let discarded = use_state(|| 0_u32);
    let latest = looked.latest.as_ref().map(|(asked, _)| asked.clone()).zip(looked.value().cloned());
    use_effect_with((latest, *discarded), move |(new, _)| {
        if let Some((area, (asked, new))) = shown.cast::<HtmlTextAreaElement>().zip(new.as_ref()) {
            area.set_value(&new.text);
            held.replace(Some(Excerpt::clone(new)));
            if let Place::Byte(byte) = asked.place {
                put_caret(&area, new, byte);
            }
        }
    });
    let (typed, kept_as, current) = (changes.clone(), name.clone(), excerpt.clone());
    let oninput = move |event: InputEvent| {
        typed.borrow_mut().extend(excerpt.borrow_mut().as_mut().map(|excerpt| excerpt.retype(value_of(&event))));
        kept::keep(&kept_as, serde_json::to_string(&*typed.borrow()).unwrap_or_default());
        redraw.force_update();
    };
    let (all, setter) = (changes.clone(), place.setter());
    let go = Callback::from(move |to| setter.set((to, all.borrow().len())));
    let on_place = go.reform(Place::Percent);
    let shown = area.clone();
    let on_error = move |action| {
        let Action::Step(byte) = action else { return };
        go.emit(Place::Byte(byte));
        // If the excerpt is there already, no new one comes.
        if let Some((area, excerpt)) = shown.cast().zip(current.borrow().as_ref()) {
            put_caret(&area, excerpt, byte);
        }
    };
    let (has_changes, kept_as, original) = (!changes.borrow().is_empty(), name.clone(), changes.clone());
    let discard = move |_| {
        if window().confirm_with_message("Discard all that you have typed in this text?") == Ok(true) {
            original.borrow_mut().clear();
            kept::keep(&kept_as, String::new());
            discarded.set(*discarded + 1);
            place.set((Place::Percent(50), 0));
        }
    };
    let percent = match wanted {
        Place::Percent(percent) => percent,
        Place::Byte(_) => looked.value().map_or(50, |excerpt| excerpt.percent),
    };
    let settings = &setup.grammar.settings;
    html! {
        <div class="editing">
            <section class="card view" aria-label="Text">
                {waiting::status(&looked, settings, on_budget)}
                <div class="control">
                    <span>{"Place in the text"}</span>
                    <Range label="Place in the text" least={0} most={100} value={percent} on_input={on_place} />
                    <span>{format!("{percent}%")}</span>
                    <button disabled={!has_changes} onclick={discard}>{"Discard my edits"}</button>
                </div>
                <textarea ref={area} aria-label="Excerpt of the text" readonly={!is_ready} spellcheck="false" autocapitalize="off" {oninput} />
                <p class="is-muted">{"This is an excerpt. The whole text, and its tree, follow what you type."}</p>
                {kept::warning()}
            </section>
            <section class="card view timeline" aria-label="Result">
                {waiting::status(&edited, settings, on_budget)}
                if let Some(blocks) = edited.value() {
                    <Blocks blocks={Rc::clone(blocks)} on_action={Callback::from(on_error)} />
                }
            </section>
        </div>
    }
}
