//! Race: a large input on one thread and on more.

use std::cell::Cell;
use std::cell::RefCell;
use std::rc::Rc;

use opl_core::view::parallel::{Input, Race, Setup};
use wasm_bindgen::JsValue;
use web_sys::{File, HtmlElement};
use yew::prelude::*;

use super::choices::{use_generated_input, use_grammar};
use super::kept::use_kept;
use super::questions::{RunRace, Subject};
use super::tree::Children;
use crate::engine::{Lane, NoThreads, no_threads, use_answer};
use crate::figure::{Blocks, choice};
use crate::glue::{picked_file, window};
use crate::ui::stepper::Range;
use crate::ui::waiting;

const ROUNDS: usize = 3;
/// The size of the pool in `static/glue/engine-worker.ts`.
const MAX_THREADS: usize = 32;

thread_local! {
    /// Numbers attempts. The engine remembers its input after this page is gone, so none is used twice.
    static SERIAL: Cell<u32> = const { Cell::new(0) };
}

fn serial() -> u32 {
    SERIAL.replace(SERIAL.get() + 1)
}

fn why_one_thread(reason: &NoThreads) -> String {
    match reason {
        NoThreads::NotIsolated => "Browsers share memory between threads only on a cross-origin isolated page, and this one is not: \
            its host sends no COOP and COEP headers, and the service worker that adds them is not running. A reload may start it."
            .to_owned(),
        NoThreads::NoSharedMemory => "This browser does not share memory between threads.".to_owned(),
        NoThreads::Failed(cause) => format!("Several were tried, and failed ({cause}). A reload tries them again."),
    }
}

#[derive(PartialEq, Properties)]
pub struct RacingProps {
    pub file: Option<File>,
    /// Its name has yet to choose the grammar, which it may do only once.
    pub is_file_new: Rc<RefCell<bool>>,
    pub on_file: Callback<Option<File>>,
}

#[component]
pub fn Racing(RacingProps { file, is_file_new, on_file }: &RacingProps) -> Html {
    let grammar = use_grammar("json");
    let started = use_state(|| None::<RunRace>);
    let (on_file_name, forget_race) = (grammar.on_file_name, started.setter());
    let is_file_new = Rc::clone(is_file_new);
    use_effect_with(file.clone(), move |file| {
        if let Some(file) = file {
            if is_file_new.take() {
                on_file_name.emit(file.name());
            }
            forget_race.set(None);
        }
    });
    let (generated, input_controls) = use_generated_input(file.is_none(), on_file.reform(|()| None));
    let no_threads = no_threads();
    let cores = match no_threads {
        None => (window().navigator().hardware_concurrency() as usize).clamp(1, MAX_THREADS),
        Some(_) => 1,
    };
    let (threads, set_threads) = use_kept(Some("threads".to_owned()), "");
    let most = threads.parse().unwrap_or(cores).clamp(1, cores);
    let answer = use_answer(Lane::Threaded, (*started).clone());

    let (source, chosen) = (grammar.work.source(), file.clone());
    let handle = file.as_ref().map_or(JsValue::NULL, JsValue::from);
    let is_outdated = started.as_ref().is_some_and(|RunRace { subject, .. }| {
        subject.setup.grammar != source
            || subject.file != handle
            || (file.is_none() && subject.setup.input != generated)
    });
    let start = move |_| {
        let attempt = serial();
        // A file may have changed on disk, so to the engine it is a new one in each race.
        let input = match &chosen {
            Some(file) => Input::File { id: attempt, bytes: file.size() as usize },
            None => generated.clone(),
        };
        let subject = Subject { setup: Setup { grammar: source.clone(), input }, file: handle.clone() };
        started.set(Some(RunRace { subject, threads: most, rounds: ROUNDS, attempt }));
    };
    let on_file = on_file.clone();
    let on_pick = move |event: Event| {
        if let Some(picked) = picked_file(&event) {
            on_file.emit(Some(picked));
        }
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
                        <input ref={picker} type="file" hidden=true aria-label="File to parse" onchange={on_pick} />
                        <button onclick={pick}>{"Choose a file…"}</button>
                        if let Some(file) = file { <strong>{file.name()}</strong> } else { <span>{"or drop one here. It stays on this machine."}</span> }
                    </div>
                    if cores > 1 {
                        <div class="control">
                            <span>{"Threads: 1 to"}</span>
                            <Range label="Threads" least={1} most={cores} value={most} on_input={move |count: usize| set_threads.emit(count.to_string())} />
                            <span>{most}</span>
                        </div>
                    }
                    <button class="primary" onclick={start}>{"Start the race"}</button>
                </div>
                if let Some(reason) = &no_threads {
                    <p class="paragraph is-warning">{"This page runs on one thread. "}{why_one_thread(reason)}</p>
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
