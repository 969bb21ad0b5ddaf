//! How it works: a short word, its cuts, and the workers step by step.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use opl_core::figure::Action;
use opl_core::view::Query;
use opl_core::view::parallel::{MAX_WORKERS, PAPER_CUTS, PAPER_WORD};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use super::choices::{PAPER, use_grammar};
use super::cuts::Cuts;
use super::kept::{self, use_kept};
use super::questions::Demonstrate;
use crate::engine::{Lane, use_answer};
use crate::figure::{Blocks, Linked, choice};
use crate::glue::window;
use crate::ui::stepper::{Stepper, use_arrow_keys};
use crate::ui::waiting;
use crate::work::Work;

#[component]
pub fn How() -> Html {
    let grammar = use_grammar(PAPER);
    let name = format!("how.{}", kept::digest(&format!("{} {}", grammar.work.name, grammar.work.word)));
    let cuts = if &*grammar.work.word == PAPER_WORD { PAPER_CUTS.to_vec() } else { even_cuts(PAPER_CUTS.len() + 1) };
    html! {
        <Workers key={name.clone()} kept_as={name.clone()} {cuts} work={grammar.work.clone()} on_budget={grammar.on_action} is_whole_page=true>
            {grammar.control}
        </Workers>
    }
}

#[derive(PartialEq, Properties)]
pub struct WorkersProps {
    /// The grammar, and the first word.
    pub work: Work,
    /// The first positions, from 1, of the shared letters.
    pub cuts: Vec<usize>,
    /// The name under which the word and the cuts are kept, if they are.
    #[prop_or_default]
    pub kept_as: Option<String>,
    /// Whether the arrow keys are its own wherever the focus is.
    #[prop_or_default]
    pub is_whole_page: bool,
    #[prop_or_default]
    pub on_budget: Callback<Action>,
    /// More controls.
    #[prop_or_default]
    pub children: Html,
}

/// These suit no word, so the engine spreads them out.
fn even_cuts(workers: usize) -> Vec<usize> {
    vec![0; workers - 1]
}

fn written(cuts: &[usize]) -> String {
    cuts.iter().map(|cut| format!("{cut} ")).collect()
}

#[component]
pub fn Workers(WorkersProps { work, cuts, kept_as, is_whole_page, on_budget, children }: &WorkersProps) -> Html {
    let (word, set_word) = use_kept(kept_as.as_ref().map(|name| format!("{name}.word")), &work.word);
    let (cuts, set_cuts) = use_kept(kept_as.as_ref().map(|name| format!("{name}.cuts")), &written(cuts));
    let word: Rc<str> = word.into();
    let cuts: Vec<usize> = cuts.split(' ').filter_map(|cut| cut.parse().ok()).collect();
    let step = use_state(|| Some(0));
    let current = *step;
    let query = Query { source: work.source(), word: Rc::clone(&word), step: current, sides: None };
    let answer = use_answer(Lane::Quick, Some(Demonstrate { query, cuts: cuts.clone() }));
    let shown = answer.value();

    let on_action = use_callback(
        (set_word, step.setter(), set_cuts.clone(), cuts.len() + 1),
        |action, (word, step, cuts, workers)| match action {
            Action::Word(text) => {
                word.emit(text);
                cuts.emit(written(&even_cuts(*workers)));
            }
            Action::Step(to) => step.set(Some(to)),
            _ => {}
        },
    );
    let steps = shown.map_or(0, |shown| shown.status.steps);
    let on_key = use_arrow_keys(current, steps, false, &on_action);
    use_effect_with(is_whole_page.then(|| on_key.clone()), |on_key| {
        let listen = |on_key: Callback<KeyboardEvent>| {
            let options = EventListenerOptions::enable_prevent_default();
            EventListener::new_with_options(&window(), "keydown", options, move |event| {
                on_key.emit(event.clone().unchecked_into())
            })
        };
        let listener = on_key.clone().map(listen);
        move || drop(listener)
    });
    let on_cuts = use_callback((set_cuts, on_action.clone()), |moved: Vec<usize>, (cuts, on_action)| {
        cuts.emit(written(&moved));
        on_action.emit(Action::Step(0));
    });
    let counts: Vec<(String, String)> = (1..=MAX_WORKERS).map(|count| (count.to_string(), count.to_string())).collect();
    let on_count = on_cuts.reform(|count: String| even_cuts(count.parse().unwrap_or(1)));
    html! {
        <div class="parallel" onkeydown={on_key}>
            <section class="card" aria-label="Word and cuts">
                <div class="controls">{children.clone()}{choice("Workers", &counts, &(cuts.len() + 1).to_string(), &on_count)}</div>
                <Stepper word={Rc::clone(&word)} step={current} status={shown.map(|shown| Rc::new(shown.status.clone()))} on_action={on_action.clone()} />
                if let Some(shown) = shown {
                    <Cuts letters={shown.letters.clone()} cuts={shown.cuts.clone()} on_change={on_cuts} />
                }
                if kept_as.is_some() { {kept::warning()} }
            </section>
            <section class="card view workers" aria-label="Workers">
                {waiting::status(&answer, &work.settings, on_budget)}
                if let Some(shown) = shown {
                    <Linked lit={shown.status.lit.clone()}><Blocks blocks={Rc::new(shown.blocks.clone())} {on_action} /></Linked>
                }
            </section>
        </div>
    }
}
