//! Race: a large input on one thread and on more.

use std::cell::Cell;
use std::rc::Rc;

use opl_core::view::parallel::{Input, Race, Setup};
use wasm_bindgen::JsValue;
use web_sys::{File, HtmlElement};
use yew::prelude::*;

use super::choices::{use_generated_input, use_grammar};
use super::questions::{RunRace, Subject};
use super::tree::Children;
use crate::engine::{Lane, use_answer};
use crate::figure::{Blocks, choice};
use crate::glue::{picked_file, window};
use crate::ui::dropped::use_dropped_file;
use crate::ui::stepper::Range;
use crate::ui::waiting;

const ROUNDS: usize = 3;
/// The size of the pool in `static/glue/engine-worker.ts`.
const MAX_THREADS: usize = 32;

thread_local! {
    /// Numbers files and attempts. The engine remembers its input after this page is gone, so none is used twice.
    static SERIAL: Cell<u32> = const { Cell::new(0) };
}

fn serial() -> u32 {
    SERIAL.replace(SERIAL.get() + 1)
}

fn is_isolated() -> bool {
    js_sys::Reflect::get(&window(), &"crossOriginIsolated".into()).is_ok_and(|value| value.is_truthy())
}

#[component]
pub fn Racing() -> Html {
    let grammar = use_grammar("json");
    let file = use_state(|| None::<(u32, File)>);
    let on_file = use_callback((file.setter(), grammar.on_file_name), |picked: Option<File>, (file, on_file_name)| {
        let Some(picked) = picked else { return };
        on_file_name.emit(picked.name());
        file.set(Some((serial(), picked)));
    });
    use_dropped_file(on_file.clone());
    let forget_file = use_callback(file.setter(), |(), file| file.set(None));
    let (generated, input_controls) = use_generated_input(file.is_none(), forget_file);
    let cores =
        if is_isolated() { (window().navigator().hardware_concurrency() as usize).clamp(1, MAX_THREADS) } else { 1 };
    let (threads, started) = (use_state(|| cores), use_state(|| None::<RunRace>));
    let answer = use_answer(Lane::Threaded, (*started).clone());

    let input = file.as_ref().map_or(generated, |(id, file)| Input::File { id: *id, bytes: file.size() as usize });
    let setup = Setup { grammar: grammar.work.source(), input };
    let subject = Subject { setup, file: file.as_ref().map_or(JsValue::NULL, |(_, file)| file.into()) };
    let is_outdated = started.as_ref().is_some_and(|race| race.subject.setup != subject.setup);
    let (most, set_threads) = (*threads, threads.setter());
    let start = move |_| {
        started.set(Some(RunRace { subject: subject.clone(), threads: most, rounds: ROUNDS, attempt: serial() }))
    };
    let picker = use_node_ref();
    let pick = {
        let picker = picker.clone();
        move |_| picker.cast::<HtmlElement>().iter().for_each(HtmlElement::click)
    };
    let results = answer.latest.as_ref().zip(answer.value()).filter(|_| answer.waiting.is_none());
    html! {
        <>
            <section class="card" aria-label="Grammar and input">
                <div class="controls">{grammar.control}{input_controls}</div>
                <div class="controls">
                    <div class="control">
                        <input ref={picker} type="file" hidden=true aria-label="File to parse" onchange={on_file.reform(|event: Event| picked_file(&event))} />
                        <button onclick={pick}>{"Choose a file…"}</button>
                        if let Some((_, file)) = &*file { <strong>{file.name()}</strong> } else { <span>{"or drop one here. It stays on this machine."}</span> }
                    </div>
                    if cores > 1 {
                        <div class="control">
                            <span>{"Threads: 1 to"}</span>
                            <Range label="Threads" least={1} most={cores} value={most} on_input={move |count| set_threads.set(count)} />
                            <span>{most}</span>
                        </div>
                    }
                    <button class="primary" onclick={start}>{"Start the race"}</button>
                </div>
                if !is_isolated() {
                    <p class="paragraph is-warning">
                        {"This page runs on one thread. Browsers share memory between threads only on a cross-origin isolated page, and this one is not: "}
                        {"its host sends no COOP and COEP headers, and the service worker that adds them is not running. A reload may start it."}
                    </p>
                }
            </section>
            <section class="card view results-of-race" aria-label="Results">
                {waiting::status(&answer, &grammar.work.settings, &grammar.on_action)}
                if let Some(((question, _), race)) = results {
                    if is_outdated {
                        <p class="paragraph is-warning">{"These results are for the earlier grammar and input. Start the race again."}</p>
                    }
                    <Results key={question.attempt} subject={question.subject.clone()} race={Rc::clone(race)} />
                } else if answer.latest.is_none() && answer.waiting.is_none() {
                    <p class="placeholder">{"The input is parsed on 1, 2, … threads in turn, and each run is timed."}</p>
                }
            </section>
        </>
    }
}

#[derive(PartialEq, Properties)]
struct ResultsProps {
    subject: Subject,
    race: Rc<Race>,
}

#[component]
fn Results(ResultsProps { subject, race }: &ResultsProps) -> Html {
    let chosen = use_state(String::new);
    let counts: Vec<(String, String)> =
        race.measurements.iter().map(|run| (run.threads.to_string(), run.threads.to_string())).collect();
    let shown = race.measurements.iter().find(|run| run.threads.to_string() == *chosen).or(race.measurements.last());
    html! {
        <>
            <Blocks blocks={Rc::new(race.blocks.clone())} on_action={Callback::noop()} />
            if let Some(shown) = shown {
                <div class="controls">
                    <h2>{"Timeline"}</h2>
                    {choice("Threads in the timeline", &counts, &shown.threads.to_string(), &Callback::from(move |count| chosen.set(count)))}
                </div>
                <div class="timeline"><Blocks blocks={Rc::new(shown.timeline.clone())} on_action={Callback::noop()} /></div>
            }
            if race.has_tree {
                <h2>{"Tree"}</h2>
                <div class="lazy-tree"><Children subject={subject.clone()} path={Vec::new()} /></div>
            }
        </>
    }
}
