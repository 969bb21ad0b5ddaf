//! The page's side: a queue of questions for each worker.
//!
//! A worker gets one question at a time, or an urgent one right behind another, so one that is no longer wanted is mostly
//! just dropped from the queue. One that is already running is given a moment, and then its worker is replaced: that
//! always frees the lane, whatever it is doing.
//!
//! If a worker with a pool fails in any way, its question goes to one without.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use opl_core::Error;
use opl_core::view::Progress;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};
use yew::Callback;

use super::Question;
use super::worker::{BroadcastChannel, Reply};
use crate::glue::{site_file, window};

/// How long an unwanted question may go on. A new worker costs about as much, and has forgotten everything.
const GRACE_MILLISECONDS: u32 = 300;
const MAX_GRACE_MILLISECONDS: u32 = 1200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    /// For what follows the keyboard: the matrix, the step.
    Quick,
    /// For what may take seconds, so that it never holds up the quick lane.
    Costly,
    /// Has a rayon pool, unless [`no_threads`] says why not.
    Threaded,
}

/// The order in which a lane takes its questions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    Urgent,
    Usual,
    /// Nobody is waiting for the answer yet.
    Ahead,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    Refused(Error),
    Cancelled,
    Crashed(String),
}

impl std::fmt::Display for Failure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Failure::Refused(error) => error.fmt(formatter),
            Failure::Cancelled => formatter.write_str("Cancelled."),
            Failure::Crashed(cause) => write!(formatter, "The engine stopped ({cause}). Your text is safe."),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum NoThreads {
    NotIsolated,
    NoSharedMemory,
    Failed(String),
}

/// Why the threaded lane runs on one thread, if it does.
pub fn no_threads() -> Option<NoThreads> {
    lack_of_threads().or_else(|| Lane::Threaded.with(|queue| queue.pool_failure.clone()).map(NoThreads::Failed))
}

fn lack_of_threads() -> Option<NoThreads> {
    let has = |name: &str| js_sys::Reflect::get(&window(), &name.into()).is_ok_and(|value| value.is_truthy());
    if !has("crossOriginIsolated") {
        Some(NoThreads::NotIsolated)
    } else if !has("SharedArrayBuffer") {
        Some(NoThreads::NoSharedMemory)
    } else {
        None
    }
}

struct Job {
    id: u64,
    priority: Priority,
    /// Written when it is sent, since many are withdrawn before that.
    message: Box<dyn Fn() -> JsValue>,
    on_progress: Callback<Progress>,
    /// None once the answer is no longer wanted.
    on_answer: Option<Callback<Result<JsValue, String>>>,
}

struct Connection {
    worker: Worker,
    is_ready: bool,
    has_pool: bool,
    listeners: Vec<EventListener>,
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

#[derive(Default)]
struct Queue {
    connection: Option<Connection>,
    /// What the worker has been sent. It is running the first.
    sent: VecDeque<Job>,
    waiting: VecDeque<Job>,
    last_id: u64,
    /// Workers replaced since the last answer.
    restarts: u32,
    /// How the pool failed. While this is set, workers have none.
    pool_failure: Option<String>,
    /// Whether a worker without a pool has answered since. If it fails too, the pool was not to blame.
    is_pool_to_blame: bool,
}

impl Queue {
    /// Ends the worker, and returns the question that it was running. One that it had not begun waits again.
    fn disconnect(&mut self) -> Option<Job> {
        self.connection = None;
        let running = self.sent.pop_front();
        self.sent.drain(..).filter(|job| job.on_answer.is_some()).for_each(|job| self.waiting.push_front(job));
        running
    }

    /// Ends a worker that has failed, and returns the questions that fail with it.
    fn crash(&mut self, cause: &str) -> Vec<Job> {
        let had_pool = self.connection.as_ref().is_some_and(|connection| connection.has_pool);
        let running = self.disconnect();
        if had_pool {
            self.pool_failure = Some(cause.to_owned());
            if let Some(job) = running.filter(|job| job.on_answer.is_some()) {
                self.waiting.push_front(job);
            }
            return Vec::new();
        }
        if !self.is_pool_to_blame {
            self.pool_failure = None;
        }
        match running {
            Some(job) => vec![job],
            // A worker that fails before its first question would fail them all.
            None => self.waiting.drain(..).collect(),
        }
    }

    /// Starts the clock if the running question is no longer wanted.
    fn limit_unwanted(&self, lane: Lane) {
        if let Some(&Job { id, on_answer: None, .. }) = self.sent.front() {
            // More patience each time, or steady typing could keep a slow question from ever ending.
            let grace = (GRACE_MILLISECONDS * (self.restarts + 1)).min(MAX_GRACE_MILLISECONDS);
            Timeout::new(grace, move || lane.stop_if_running(id)).forget();
        }
    }
}

thread_local! {
    static QUEUES: [RefCell<Queue>; 3] = Default::default();
    /// Whether the quick lane has once had nothing left to do. The others wait for that, since they need the whole
    /// engine, whose download must not compete with a visit's first answers.
    static HAS_STARTED: Cell<bool> = const { Cell::new(false) };
}

/// Dropping it withdraws the question.
#[must_use]
pub struct Ticket {
    lane: Lane,
    id: u64,
}

impl Lane {
    pub fn ask<Q: Question>(
        self,
        question: &Q,
        priority: Priority,
        on_progress: Callback<Progress>,
        on_answer: Callback<Result<Rc<Q::Answer>, Failure>>,
    ) -> Ticket {
        let read = |reply: Result<JsValue, String>| {
            let answer = serde_wasm_bindgen::from_value::<Result<Q::Answer, Error>>(reply.map_err(Failure::Crashed)?);
            answer.map_err(|error| Failure::Crashed(error.to_string()))?.map(Rc::new).map_err(Failure::Refused)
        };
        let question = question.clone();
        let message = Box::new(move || serde_wasm_bindgen::to_value(&(Q::NAME, &question)).unwrap_or_default());
        self.enqueue(message, priority, on_progress, on_answer.reform(read))
    }

    fn enqueue(
        self,
        message: Box<dyn Fn() -> JsValue>,
        priority: Priority,
        on_progress: Callback<Progress>,
        on_answer: Callback<Result<JsValue, String>>,
    ) -> Ticket {
        let id = self.with(|queue| {
            queue.last_id += 1;
            let place = queue.waiting.partition_point(|job| job.priority <= priority);
            queue
                .waiting
                .insert(place, Job { id: queue.last_id, priority, message, on_progress, on_answer: Some(on_answer) });
            queue.last_id
        });
        if priority == Priority::Ahead {
            // Only once the page has asked what it is waiting for.
            Timeout::new(0, move || self.advance()).forget();
        } else {
            self.advance();
        }
        Ticket { lane: self, id }
    }

    /// Callbacks may ask new questions, so none is called from inside this.
    fn with<T>(self, action: impl FnOnce(&mut Queue) -> T) -> T {
        QUEUES.with(|queues| action(&mut queues[self as usize].borrow_mut()))
    }

    fn is_idle(self) -> bool {
        self.with(|queue| queue.sent.is_empty() && queue.waiting.is_empty())
    }

    fn advance(self) {
        if self == Lane::Quick || HAS_STARTED.get() {
            self.send_next();
        }
        if !HAS_STARTED.get() {
            // An answer brings new questions, so the quick lane is looked at after the page has drawn it.
            Timeout::new(0, || {
                if Lane::Quick.is_idle() && !HAS_STARTED.replace(true) {
                    [Lane::Costly, Lane::Threaded].into_iter().for_each(Lane::send_next);
                }
            })
            .forget();
        }
    }

    fn send_next(self) {
        let outcome = self.with(|queue| -> Result<(), JsValue> {
            while let Some(next) = queue.waiting.front()
                && queue.sent.len() <= usize::from(next.priority == Priority::Urgent)
            {
                match &queue.connection {
                    None => queue.connection = Some(self.connect(queue.pool_failure.is_none())?),
                    Some(connection) if connection.is_ready => {
                        connection.worker.post_message(&(next.message)())?;
                        queue.sent.extend(queue.waiting.pop_front());
                    }
                    Some(_) => break,
                }
            }
            Ok(())
        });
        if let Err(error) = outcome {
            // Later, since whoever is asking cannot take an answer yet.
            Timeout::new(0, move || self.receive(Reply::Crash(format!("{error:?}")))).forget();
        }
    }

    fn connect(self, may_have_pool: bool) -> Result<Connection, JsValue> {
        let has_pool = self == Lane::Threaded && may_have_pool && lack_of_threads().is_none();
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        options.set_name(if has_pool { "threaded" } else { ["quick", "costly", "one-thread"][self as usize] });
        let worker = Worker::new_with_options(&site_file("engine-worker.js"), &options)?;
        let on_message = EventListener::new(&worker, "message", move |event| {
            let reply = serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data());
            self.receive(reply.unwrap_or_else(|error| Reply::Crash(error.to_string())));
        });
        let on_error = EventListener::new(&worker, "error", move |_| {
            self.receive(Reply::Crash("it could not be loaded".to_owned()))
        });
        Ok(Connection { worker, is_ready: false, has_pool, listeners: vec![on_message, on_error] })
    }

    fn receive(self, reply: Reply) {
        let (finished, answer): (Vec<Job>, _) = match reply {
            Reply::Progress(progress) => {
                let wanted = |job: &&Job| job.on_answer.is_some();
                let on_progress =
                    self.with(|queue| queue.sent.front().filter(wanted).map(|job| job.on_progress.clone()));
                return on_progress.unwrap_or_default().emit(progress);
            }
            Reply::Ready(channel) => {
                // The worker cannot tell of a trap in its pool: it waits for that thread for ever.
                let on_trap = channel.map(|name| {
                    EventListener::new(&BroadcastChannel::new(&name), "message", move |_| {
                        self.receive(Reply::Crash("a thread stopped".to_owned()))
                    })
                });
                self.with(|queue| {
                    if let Some(connection) = &mut queue.connection {
                        connection.is_ready = true;
                        connection.listeners.extend(on_trap);
                    }
                });
                return self.advance();
            }
            Reply::Answer(answer) => self.with(|queue| {
                queue.restarts = 0;
                queue.is_pool_to_blame = queue.pool_failure.is_some();
                let finished = queue.sent.pop_front();
                queue.limit_unwanted(self);
                (finished.into_iter().collect(), Ok(answer))
            }),
            Reply::Crash(message) => (self.with(|queue| queue.crash(&message)), Err(message)),
        };
        // The worker starts on the next question while the page draws this answer.
        self.advance();
        finished.into_iter().filter_map(|job| job.on_answer).for_each(|on_answer| on_answer.emit(answer.clone()));
    }

    fn stop_if_running(self, id: u64) {
        self.with(|queue| {
            if queue.sent.front().is_some_and(|job| job.id == id) {
                queue.disconnect();
                queue.restarts += 1;
            }
        });
        self.advance();
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let Ticket { lane, id } = *self;
        lane.with(|queue| {
            queue.waiting.retain(|job| job.id != id);
            if let Some(job) = queue.sent.iter_mut().find(|job| job.id == id) {
                job.on_answer = None;
                queue.limit_unwanted(lane);
            }
        });
    }
}
