//! The questions of the Parallel page, and what only a browser can give the core: clocks, files and `JSON.parse`.

use std::ops::Range;

use js_sys::{ArrayBuffer, JsString, Uint8Array};
use opl_core::Error;
use opl_core::figure::Block;
use opl_core::view::Query;
use opl_core::view::parallel::{Change, Demonstration, Excerpt, Host, Listing, Place, Race, Setup};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::engine::Question;
use crate::engine::worker::{Engine, report_progress};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;

    #[wasm_bindgen(thread_local_v2, js_namespace = performance, js_name = timeOrigin)]
    static TIME_ORIGIN: f64;

    /// Unlike `js_sys::JSON::parse`, it takes a string that is already JavaScript's.
    #[wasm_bindgen(catch, js_namespace = JSON)]
    fn parse(text: &JsString) -> Result<JsValue, JsValue>;

    type FileReaderSync;

    #[wasm_bindgen(constructor)]
    fn new() -> FileReaderSync;

    #[wasm_bindgen(catch, method, js_name = readAsArrayBuffer)]
    fn read(this: &FileReaderSync, file: &JsValue) -> Result<ArrayBuffer, JsValue>;
}

/// Each thread's `now` counts from its own start.
fn clock() -> f64 {
    (TIME_ORIGIN.with(|origin| *origin) + now()) / 1e3
}

fn json_parse(text: &[u8]) -> Box<dyn Fn() -> Option<f64>> {
    let text = JsString::from(&*String::from_utf8_lossy(text));
    Box::new(move || {
        let started = now();
        parse(&text).ok().map(|_| (now() - started) / 1e3)
    })
}

/// A grammar and an input, with the `File` if the input is one.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Subject {
    pub setup: Setup,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub file: JsValue,
}

impl Subject {
    fn read(&self) -> Result<Vec<u8>, Error> {
        let buffer = FileReaderSync::new().read(&self.file);
        let unreadable =
            |_| Error::Unsupported("The file has changed or gone since it was chosen. Choose it again.".to_owned());
        Ok(Uint8Array::new(&buffer.map_err(unreadable)?.into()).to_vec())
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Demonstrate {
    pub query: Query,
    pub cuts: Vec<usize>,
}

impl Question for Demonstrate {
    const NAME: &str = "demonstrate";
    type Answer = Demonstration;

    fn answer(self, engine: &mut Engine) -> Result<Demonstration, Error> {
        engine.lab.demonstrate(&self.query, &self.cuts)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct RunRace {
    pub subject: Subject,
    pub threads: usize,
    pub rounds: usize,
    /// Makes the same race a new question.
    pub attempt: u32,
}

impl Question for RunRace {
    const NAME: &str = "race";
    type Answer = Race;

    fn answer(self, engine: &mut Engine) -> Result<Race, Error> {
        let host =
            Host { read: &|| self.subject.read(), clock: &clock, report: &report_progress, json_parse: &json_parse };
        engine.lab.race(&self.subject.setup, self.threads, self.rounds, &host)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Browse {
    pub subject: Subject,
    pub path: Vec<usize>,
    pub window: Range<usize>,
}

impl Question for Browse {
    const NAME: &str = "browse";
    type Answer = Listing;

    fn answer(self, engine: &mut Engine) -> Result<Listing, Error> {
        engine.lab.browse(&self.subject.setup, &self.path, self.window.clone(), &|| self.subject.read())
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Edit {
    pub setup: Setup,
    pub changes: Vec<Change>,
}

impl Question for Edit {
    const NAME: &str = "edit";
    type Answer = Vec<Block>;

    fn answer(self, engine: &mut Engine) -> Result<Vec<Block>, Error> {
        engine.lab.edit(&self.setup, &self.changes, &clock)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Look {
    pub edit: Edit,
    pub place: Place,
}

impl Question for Look {
    const NAME: &str = "look";
    type Answer = Excerpt;

    fn answer(self, engine: &mut Engine) -> Result<Excerpt, Error> {
        engine.lab.excerpt(&self.edit.setup, &self.edit.changes, self.place, &clock)
    }
}
