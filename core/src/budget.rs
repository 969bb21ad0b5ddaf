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
/// Some loops are bounded only by what they allocate, so an extra gets memory in proportion to its steps.
const EXTRA_BYTES_PER_STEP: u64 = 256;

/// How far a construction has got.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub stage: String,
    pub states: u64,
    /// The share of the budget that is used, from 0 to 1.
    pub share: f64,
}

/// One of a [`Budget`]'s limits, with its value.
///
/// ```
/// use opl_core::{Budget, Document, Limit};
///
/// let budget = Budget::default().with_states(100);
/// let tenth_from_the_end = Document::read(&format!("%regex\n(a|b)* a {}", "(a|b)".repeat(9)))?;
/// assert!(tenth_from_the_end.convert("minimal", &budget).is_err());
/// match budget.overrun() {
///     Some(Limit::States(most)) => assert_eq!(most, 100),
///     other => panic!("stopped by {other:?}"),
/// }
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Steps of work, each about one operation on a hash table.
    Steps(u64),
    /// States of one automaton.
    States(u64),
    /// Bytes of memory.
    Bytes(u64),
}

/// An error that is kept in place of a result, so that only a larger budget tries again.
pub(crate) struct Failure {
    pub error: Error,
    overrun: Option<Limit>,
    /// The steps that were left at the start, and the limits on states and bytes.
    room: [u64; 3],
}

/// A first attempt in a race gets one part in this many of the steps that are left.
const FIRST_ATTEMPT: u64 = 100;

type Observer = Box<dyn Fn(Progress)>;

/// How much work, and how many states and bytes, the constructions that share it may use.
///
/// The default ends any construction within about ten seconds and a gigabyte.
///
/// ```
/// use opl_core::{Budget, Document, Error};
///
/// let far = Document::read(&format!("%regex (a|b)*a{}", "(a|b)".repeat(9)))?;
/// assert!(matches!(far.convert("minimal", &Budget::default().with_states(500)), Err(Error::OverBudget(_))));
/// assert!(far.convert("minimal", &Budget::times(2)).is_ok());
/// # Ok::<(), Error>(())
/// ```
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
    overrun: Cell<Option<Limit>>,
    stage: RefCell<String>,
    observer: Option<Observer>,
}

impl std::fmt::Debug for Budget {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Budget").field("steps_left", &self.steps_left()).finish_non_exhaustive()
    }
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

    /// This budget with another limit on steps of work. The default is 100 million.
    ///
    /// ```
    /// use opl_core::{Budget, Document};
    ///
    /// let sums = Document::read("E -> E + E | e")?;
    /// let long = format!("e{}", "+e".repeat(50));
    /// assert!(sums.accepts(&long, &Budget::default().with_steps(1_000)).is_err());
    /// assert!(sums.accepts(&long, &Budget::default())?);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn with_steps(self, steps: u64) -> Budget {
        Budget {
            max_steps: steps,
            ceiling: Cell::new(steps),
            next_check: Cell::new(steps.min(STEPS_BETWEEN_REPORTS)),
            ..self
        }
    }

    /// This budget with another limit on the states of one automaton. The default is 500,000.
    ///
    /// ```
    /// use opl_core::{Budget, Document};
    ///
    /// let word = Document::read("%regex\nabcdef")?;
    /// assert!(word.convert("minimal", &Budget::default().with_states(5)).is_err());
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn with_states(self, states: u64) -> Budget {
        Budget { max_states: states, ..self }
    }

    /// This budget with another limit on memory. The default is 400 MB.
    ///
    /// It counts what tables hold. They grow by doubling, so the real peak can be two or three times as high.
    ///
    /// ```
    /// use opl_core::{Budget, Document};
    ///
    /// let brackets = Document::read("S -> ( S ) | e")?;
    /// assert!(brackets.convert("opa", &Budget::default().with_bytes(100)).is_err());
    /// assert!(brackets.convert("opa", &Budget::default().with_bytes(1 << 20)).is_ok());
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn with_bytes(self, bytes: u64) -> Budget {
        Budget { max_bytes: bytes, ..self }
    }

    /// The limit that this budget last ran into, which is the one behind an [`Error::OverBudget`].
    ///
    /// A quick attempt that gives way to another method does not count. A search that stops at a limit and reports
    /// how far it got does.
    ///
    /// ```
    /// use opl_core::{Budget, Document, Limit};
    ///
    /// let budget = Budget::default().with_steps(10);
    /// assert_eq!(budget.overrun(), None);
    /// assert!(Document::read("S -> ( S ) | e")?.convert("opa", &budget).is_err());
    /// assert_eq!(budget.overrun(), Some(Limit::Steps(10)));
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn overrun(&self) -> Option<Limit> {
        self.overrun.get()
    }

    /// A small budget for an extra, such as a hint, that is left out when it is costly.
    pub(crate) fn for_extra(steps: u64) -> Budget {
        Budget::with_limits(steps, STATES, steps.saturating_mul(EXTRA_BYTES_PER_STEP).min(BYTES))
    }

    /// As [`Budget::for_extra`], but with no limit higher than this budget's.
    pub(crate) fn aside(&self, steps: u64) -> Budget {
        let extra = Budget::for_extra(steps.min(self.max_steps));
        Budget { max_states: STATES.min(self.max_states), max_bytes: extra.max_bytes.min(self.max_bytes), ..extra }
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
            overrun: Cell::new(None),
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
            return Err(self.exceeded(Limit::States(self.max_states)));
        }
        Ok(())
    }

    /// Accounts for memory that is about to be taken.
    pub(crate) fn allocate(&self, bytes: usize) -> Result<()> {
        self.bytes.set(self.bytes.get().saturating_add(bytes as u64));
        self.fits(0)
    }

    /// Accounts for `items` of `each` bytes. The product may be past what a 32-bit machine can count.
    pub(crate) fn allocate_each(&self, items: usize, each: usize) -> Result<()> {
        self.allocate(items.saturating_mul(each))
    }

    /// Checks that there is room for a buffer that is soon dropped, and so is not accounted for.
    #[inline]
    pub(crate) fn fits(&self, bytes: usize) -> Result<()> {
        if self.bytes.get().saturating_add(bytes as u64) > self.max_bytes {
            return Err(self.exceeded(Limit::Bytes(self.max_bytes)));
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
        let (ceiling, overrun) = (self.ceiling.get(), self.overrun.get());
        self.ceiling.set(ceiling.min(self.steps.get() + self.steps_left() / parts));
        self.next_check.set(self.next_check.get().min(self.ceiling.get()));
        let result = self.temporarily(work);
        self.overrun.set(overrun);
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

    /// Runs `work` for a cache, which keeps a failure too.
    pub(crate) fn recording<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T, Failure> {
        let room = self.room();
        work().map_err(|error| {
            let overrun = if matches!(error, Error::OverBudget(_)) { self.overrun.get() } else { None };
            Failure { error, overrun, room }
        })
    }

    /// Fails as before, unless this budget has more room in some respect.
    pub(crate) fn replay(&self, failure: &Failure) -> Result<()> {
        if self.room().into_iter().zip(failure.room).any(|(now, then)| now > then) {
            return Ok(());
        }
        // The same kind of limit would stop this budget, whose value for it may be lower.
        match failure.overrun {
            Some(Limit::Steps(_)) => self.overrun.set(Some(Limit::Steps(self.max_steps))),
            Some(Limit::States(_)) => self.overrun.set(Some(Limit::States(self.max_states))),
            Some(Limit::Bytes(_)) => self.overrun.set(Some(Limit::Bytes(self.max_bytes))),
            None => {}
        }
        Err(failure.error.clone())
    }

    fn room(&self) -> [u64; 3] {
        [self.steps_left(), self.max_states, self.max_bytes]
    }

    pub(crate) fn steps_left(&self) -> u64 {
        self.ceiling.get().saturating_sub(self.steps.get())
    }

    #[cold]
    fn check_steps(&self) -> Result<()> {
        let steps = self.steps.get();
        if steps > self.ceiling.get() {
            return Err(self.exceeded(Limit::Steps(self.max_steps)));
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

    #[cold]
    fn exceeded(&self, limit: Limit) -> Error {
        self.overrun.set(Some(limit));
        let limit = match limit {
            Limit::Steps(steps) => format!("{} steps of work", grouped(steps)),
            Limit::States(states) => format!("{} states", grouped(states)),
            Limit::Bytes(bytes) if bytes < 1 << 20 => format!("{} bytes of memory", grouped(bytes)),
            Limit::Bytes(bytes) => format!("{} MB of memory", grouped(bytes >> 20)),
        };
        Error::OverBudget(format!("Stopped while {}: it needs more than the budget of {limit}.", self.stage.borrow()))
    }
}
