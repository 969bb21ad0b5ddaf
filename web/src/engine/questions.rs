//! The questions about one document.

use std::rc::Rc;

use opl_core::Error;
use opl_core::figure::Block;
use opl_core::view::{Analysis, Query, Session, Source, Status};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use wasm_bindgen::JsValue;

use super::worker::Engine;
use super::{Priority, Question};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Analyse(pub Source);

impl Question for Analyse {
    const NAME: &str = "analyse";
    type Answer = Analysis;

    fn answer(self, engine: &mut Engine) -> Result<Analysis, Error> {
        Ok(engine.session.analyse(&self.0))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Show {
    pub query: Query,
    pub view: String,
    #[serde(skip)]
    pub is_urgent: bool,
}

/// A view's blocks. They cross as one JSON text, since a large table is too many objects to build and clone.
pub struct Shown(pub Rc<Vec<Block>>);

impl Serialize for Shown {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&serde_json::to_string(&self.0).map_err(ser::Error::custom)?)
    }
}

impl<'de> Deserialize<'de> for Shown {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Shown, D::Error> {
        serde_json::from_str(&String::deserialize(deserializer)?).map(Shown).map_err(de::Error::custom)
    }
}

impl Question for Show {
    const NAME: &str = "show";
    type Answer = Shown;

    fn priority(&self) -> Priority {
        if self.is_urgent { Priority::Urgent } else { Priority::Usual }
    }

    fn answer(self, engine: &mut Engine) -> Result<Shown, Error> {
        engine.session.view(&self.query, &self.view).map(Rc::new).map(Shown)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Step(pub Query);

impl Question for Step {
    const NAME: &str = "step";
    type Answer = Status;

    fn answer(self, engine: &mut Engine) -> Result<Status, Error> {
        engine.session.status(&self.0)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct TestWords(pub Source, pub Vec<String>);

impl Question for TestWords {
    const NAME: &str = "test";
    type Answer = Vec<Result<bool, Error>>;

    fn answer(self, engine: &mut Engine) -> Result<Self::Answer, Error> {
        engine.session.test(&self.0, &self.1)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Sentences(pub Source);

impl Question for Sentences {
    const NAME: &str = "sentences";
    type Answer = Vec<String>;

    fn answer(self, engine: &mut Engine) -> Result<Vec<String>, Error> {
        engine.session.examples(&self.0)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Convert {
    pub source: Source,
    pub kind: String,
}

impl Question for Convert {
    const NAME: &str = "convert";
    type Answer = String;

    fn answer(self, engine: &mut Engine) -> Result<String, Error> {
        engine.session.convert(&self.source, &self.kind)
    }
}

/// The text of a file, given as a `Uint8Array`, with a note if its encoding was guessed.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Decode(#[serde(with = "serde_wasm_bindgen::preserve")] pub JsValue);

impl Question for Decode {
    const NAME: &str = "decode";
    type Answer = (String, Option<String>);

    fn answer(self, _: &mut Engine) -> Result<Self::Answer, Error> {
        Session::decode(&js_sys::Uint8Array::from(self.0).to_vec())
    }
}
