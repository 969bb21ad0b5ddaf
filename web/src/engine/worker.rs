//! The worker's side: finds the type of a question and answers it.

use std::cell::RefCell;

use opl_core::view::parallel::Lab;
use opl_core::view::{Progress, Session};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::DedicatedWorkerGlobalScope;

use super::{Question, questions};
use crate::parallel::questions as parallel;

type Handler = fn(JsValue, &mut Engine) -> Result<JsValue, serde_wasm_bindgen::Error>;

const STARTER_HANDLERS: &[(&str, Handler)] =
    &[handler::<questions::Analyse>(), handler::<questions::Show>(), handler::<questions::Step>()];

const HANDLERS: &[(&str, Handler)] = &[
    handler::<questions::TestWords>(),
    handler::<questions::Sentences>(),
    handler::<questions::Convert>(),
    handler::<questions::Decode>(),
    handler::<parallel::Demonstrate>(),
    handler::<parallel::RunRace>(),
    handler::<parallel::Browse>(),
    handler::<parallel::Edit>(),
    handler::<parallel::Look>(),
    handler::<crate::compare::questions::Compare>(),
    handler::<crate::compare::questions::Combine>(),
    handler::<crate::course::exercise::Judge>(),
    handler::<crate::course::advice::Advise>(),
    handler::<crate::solution::Solve>(),
];

/// What a worker remembers between questions. Losing it may only cost time.
pub struct Engine {
    pub session: Session,
    pub lab: Lab,
}

/// What a worker posts. `static/glue/engine-worker.ts` writes all but the progress.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// With a pool, the name of the `BroadcastChannel` on which its threads report a trap.
    Ready(Option<String>),
    Progress(Progress),
    Answer(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue),
    Crash(String),
}

thread_local! {
    static ENGINE: RefCell<Engine> =
        RefCell::new(Engine { session: Session::observed_by(report_progress), lab: Lab::default() });
}

const fn handler<Q: Question>() -> (&'static str, Handler) {
    (Q::NAME, |question, engine| {
        serde_wasm_bindgen::to_value(&serde_wasm_bindgen::from_value::<Q>(question)?.answer(engine))
    })
}

pub fn answer(name: &str, question: JsValue) -> Result<JsValue, JsValue> {
    answer_by(&[STARTER_HANDLERS, HANDLERS], name, question)
}

pub fn answer_in_starter(name: &str, question: JsValue) -> Result<JsValue, JsValue> {
    answer_by(&[STARTER_HANDLERS], name, question)
}

fn answer_by(handlers: &[&[(&str, Handler)]], name: &str, question: JsValue) -> Result<JsValue, JsValue> {
    let (_, handler) =
        handlers.iter().copied().flatten().find(|(known, _)| *known == name).ok_or("unknown question")?;
    Ok(ENGINE.with_borrow_mut(|engine| handler(question, engine))?)
}

pub fn report_progress(progress: Progress) {
    if let Ok(reply) = serde_wasm_bindgen::to_value(&Reply::Progress(progress)) {
        // Progress is only a courtesy, so a failure to post it is not reported.
        let _ = js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>().post_message(&reply);
    }
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(extends = web_sys::EventTarget)]
    pub type BroadcastChannel;

    #[wasm_bindgen(constructor)]
    pub fn new(name: &str) -> BroadcastChannel;

    #[wasm_bindgen(method, getter, js_name = postMessage)]
    fn post_message(this: &BroadcastChannel) -> js_sys::Function;

    #[wasm_bindgen(js_name = addEventListener)]
    fn add_event_listener(kind: &str, listener: &JsValue);
}

/// Makes each thread of the pool post to the channel of that name if it traps.
pub fn report_traps(name: String) {
    rayon::spawn_broadcast(move |_| {
        let channel = BroadcastChannel::new(&name);
        // Not a closure, since no Rust may run in a thread after its trap.
        let report = channel.post_message().bind1(&channel, &JsValue::NULL);
        // A thread's whole life is one call inside a promise.
        add_event_listener("unhandledrejection", &report);
    });
}
