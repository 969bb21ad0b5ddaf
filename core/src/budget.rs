//! Limits on input, and the budget that bounds every construction.
//!
//! The budget counts work rather than time, so a result never depends on the machine.

use std::cell::{Cell, RefCell};

use serde::{Deserialize, Serialize};

use crate::diagnostics::{Error, Result, grouped};

#[doc(hidden)]
pub const MAX_DOCUMENT_BYTES: usize = 2 << 20;
pub const MAX_RULES: usize = 10_000;
pub const MAX_TERMINALS: usize = 1_000;
pub const MAX_WORD_LETTERS: usize = 100_000;

/// A step is about one hash-table operation; these take a few seconds in a browser.
const STEPS: u64 = 100_000_000;
const STATES: u64 = 500_000;
/// Well under 1 GB, because growing tables briefly hold their contents twice.
const BYTES: u64 = 400 << 20;
const STEPS_BETWEEN_REPORTS: u64 = 1 << 20;

/// How far a construction has got.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub stage: String,
    pub states: u64,
    /// The share of the budget that is used, from 0 to 1.
    pub share: f64,
}

/// A first attempt in a race gets one part in this many of the steps that are left.
const FIRST_ATTEMPT: u64 = 100;

type Observer = Box<dyn Fn(Progress)>;

/// How much work, and how many states and bytes, the constructions that share it may use.
///
/// The default ends any construction within about ten seconds and a gigabyte.
pub struct Budget {
    max_steps: u64,
    max_states: u64,
    max_bytes: u64,
    steps: Cell<u64>,
    /// Lower than `max_steps` during an attempt.
    ceiling: Cell<u64>,
    next_check: Cell<u64>,
    states: Cell<u64>,
    bytes: Cell<u64>,
    stage: RefCell<String>,
    observer: Option<Observer>,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::times(1)
    }
}

impl Budget {
    /// The default budget, multiplied.
    pub fn times(factor: u32) -> Budget {
        let factor = u64::from(factor.max(1));
        Budget::with_limits(STEPS * factor, STATES * factor, BYTES * factor)
    }

    /// A small budget for an extra, such as a hint, that is left out when it is costly.
    pub(crate) fn for_extra(steps: u64) -> Budget {
        Budget::with_limits(steps, STATES, BYTES)
    }

    fn with_limits(max_steps: u64, max_states: u64, max_bytes: u64) -> Budget {
        Budget {
            max_steps,
            max_states,
            max_bytes,
            steps: Cell::new(0),
            ceiling: Cell::new(max_steps),
            next_check: Cell::new(max_steps.min(STEPS_BETWEEN_REPORTS)),
            states: Cell::new(0),
            bytes: Cell::new(0),
            stage: RefCell::new("computing the result".to_owned()),
            observer: None,
        }
    }

    #[doc(hidden)]
    pub fn observed_by(self, observer: impl Fn(Progress) + 'static) -> Budget {
        Budget { observer: Some(Box::new(observer)), ..self }
    }

    /// Names what is being done, to complete "Stopped while …".
    pub(crate) fn stage(&self, stage: impl Into<String>) {
        *self.stage.borrow_mut() = stage.into();
        self.states.set(0);
    }

    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> Result<()> {
        self.steps.set(self.steps.get().saturating_add(steps as u64));
        if self.steps.get() > self.next_check.get() { self.check_steps() } else { Ok(()) }
    }

    /// States that the automaton under construction now has this many states.
    pub(crate) fn states(&self, states: usize) -> Result<()> {
        self.states.set(states as u64);
        if states as u64 > self.max_states {
            return Err(self.exceeded(&format!("{} states", grouped(self.max_states))));
        }
        Ok(())
    }

    /// Accounts for memory that is about to be taken.
    pub(crate) fn allocate(&self, bytes: usize) -> Result<()> {
        self.bytes.set(self.bytes.get().saturating_add(bytes as u64));
        if self.bytes.get() > self.max_bytes {
            return Err(self.exceeded(&format!("{} MB of memory", grouped(self.max_bytes >> 20))));
        }
        Ok(())
    }

    /// Runs `work`, whose tables are dropped when it returns, and takes back the memory it accounted for.
    pub(crate) fn temporarily<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.bytes.get();
        let result = work();
        self.bytes.set(before);
        result
    }

    /// Runs `work` with one part in `parts` of the steps that are left, so that something else can follow its failure.
    pub(crate) fn attempt<T>(&self, parts: u64, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let ceiling = self.ceiling.get();
        self.ceiling.set(ceiling.min(self.steps.get() + self.steps_left() / parts));
        self.next_check.set(self.next_check.get().min(self.ceiling.get()));
        let result = self.temporarily(work);
        // The last request may have been refused for its size, and then was never carried out.
        self.steps.set(self.steps.get().min(self.ceiling.replace(ceiling)));
        result
    }

    /// The better result of two constructions, either of which can explode: the smaller one if both are quick, the
    /// first among equals, and otherwise whichever succeeds.
    pub(crate) fn race<T>(&self, routes: [&dyn Fn() -> Result<T>; 2], size: fn(&T) -> usize) -> Result<T> {
        match routes.map(|route| self.attempt(FIRST_ATTEMPT, route)) {
            [Ok(first), Ok(second)] => Ok(if size(&second) < size(&first) { second } else { first }),
            [Ok(only), _] | [_, Ok(only)] => Ok(only),
            _ => self.attempt(2, routes[1]).or_else(|_| routes[0]()),
        }
    }

    pub(crate) fn steps_left(&self) -> u64 {
        self.ceiling.get().saturating_sub(self.steps.get())
    }

    #[cold]
    fn check_steps(&self) -> Result<()> {
        let steps = self.steps.get();
        if steps > self.ceiling.get() {
            return Err(self.exceeded(&format!("{} steps of work", grouped(self.max_steps))));
        }
        self.next_check.set(self.ceiling.get().min(steps + STEPS_BETWEEN_REPORTS));
        if let Some(observer) = &self.observer {
            let used =
                [(steps, self.max_steps), (self.states.get(), self.max_states), (self.bytes.get(), self.max_bytes)];
            let share = used.iter().map(|&(used, most)| used as f64 / most as f64).fold(0.0, f64::max);
            observer(Progress { stage: self.stage.borrow().clone(), states: self.states.get(), share });
        }
        Ok(())
    }

    fn exceeded(&self, limit: &str) -> Error {
        Error::OverBudget(format!("Stopped while {}: it needs more than the budget of {limit}.", self.stage.borrow()))
    }
}
