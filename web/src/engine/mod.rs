//! The way from the page to `opl-core`: typed questions, the workers that answer them, and a hook that asks.

mod hook;
mod lane;
pub mod questions;
pub mod worker;

pub use hook::{Answer, Waiting, use_answer, use_answer_ahead};
pub use lane::{Failure, Lane, NoThreads, Priority, no_threads};
use opl_core::Error;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A message to the engine. It carries its whole input, so that a worker can be stopped and replaced at any time.
pub trait Question: Serialize + DeserializeOwned + Clone + PartialEq + 'static {
    /// Tells the worker which type to read. Each must be listed in [`worker`].
    const NAME: &str;
    type Answer: Serialize + DeserializeOwned + 'static;

    fn priority(&self) -> Priority {
        Priority::Usual
    }

    /// Runs in the worker.
    fn answer(self, engine: &mut worker::Engine) -> Result<Self::Answer, Error>;
}
