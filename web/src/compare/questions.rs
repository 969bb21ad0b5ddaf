//! The questions about two documents.

use opl_core::Error;
use opl_core::view::compare::{Combination, Findings, Pair};
use serde::{Deserialize, Serialize};

use crate::engine::Question;
use crate::engine::worker::Engine;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Compare(pub Pair);

impl Question for Compare {
    const NAME: &str = "compare";
    type Answer = Findings;

    fn answer(self, engine: &mut Engine) -> Result<Findings, Error> {
        engine.session.compare(&self.0)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Combine(pub Pair);

impl Question for Combine {
    const NAME: &str = "combine";
    type Answer = Combination;

    fn answer(self, engine: &mut Engine) -> Result<Combination, Error> {
        engine.session.combine(&self.0)
    }
}
