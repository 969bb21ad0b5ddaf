//! Asking from a component.

use std::cell::RefCell;
use std::iter::repeat;
use std::rc::Rc;

use opl_core::view::Progress;
use yew::prelude::*;

use super::lane::Ticket;
use super::{Failure, Lane, Priority, Question};

/// A question that has no answer yet.
#[derive(Clone, PartialEq)]
pub struct Waiting {
    pub progress: Option<Progress>,
    pub cancel: Callback<()>,
}

pub struct Answer<Q: Question> {
    /// The latest answer with its question, which is an earlier one while `waiting` is set.
    pub latest: Option<(Q, Outcome<Q>)>,
    pub waiting: Option<Waiting>,
    /// Asks the same again, after a cancellation or a crash.
    pub retry: Callback<()>,
}

type Outcome<Q> = Result<Rc<<Q as Question>::Answer>, Failure>;

impl<Q: Question> Answer<Q> {
    pub fn value(&self) -> Option<&Rc<Q::Answer>> {
        self.latest.as_ref()?.1.as_ref().ok()
    }

    pub fn failure(&self) -> Option<&Failure> {
        self.latest.as_ref()?.1.as_ref().err()
    }
}

enum Reply<Q: Question> {
    /// Dropping the ticket withdraws the question.
    Open {
        _ticket: Ticket,
        progress: Option<Progress>,
    },
    Closed(Outcome<Q>),
}

struct Asking<Q: Question> {
    current: Option<Q>,
    /// To the current question, and to those that are asked ahead.
    replies: Vec<(Q, Reply<Q>)>,
    latest: Option<(Q, Outcome<Q>)>,
}

impl<Q: Question> Asking<Q> {
    fn reply_to(&mut self, question: &Q) -> Option<&mut Reply<Q>> {
        self.replies.iter_mut().find(|(asked, _)| asked == question).map(|(_, reply)| reply)
    }
}

/// Keeps `question` answered. A new question withdraws the one before, so a stale answer never arrives.
#[hook]
pub fn use_answer<Q>(lane: Lane, question: Option<Q>) -> Answer<Q>
where
    Q: Question,
{
    use_answer_ahead(lane, question, Vec::new())
}

/// Also asks the `likely` next questions when the lane has time, so that their answers are there at once.
#[hook]
pub fn use_answer_ahead<Q>(lane: Lane, question: Option<Q>, likely: Vec<Q>) -> Answer<Q>
where
    Q: Question,
{
    let asking = use_mut_ref(|| Asking::<Q> { current: None, replies: Vec::new(), latest: None });
    let redraw = use_force_update();
    // The callbacks hold the state weakly, so that the tickets go when the component does.
    let weak = Rc::downgrade(&asking);
    let update = Rc::new(move |question: &Q, change: &dyn Fn(&mut Asking<Q>)| {
        let Some(asking) = weak.upgrade() else { return };
        change(&mut RefCell::borrow_mut(&asking));
        if asking.borrow().current.as_ref() == Some(question) {
            redraw.force_update();
        }
    });
    let finish = |question: &Q| {
        let (question, update) = (question.clone(), Rc::clone(&update));
        Callback::from(move |outcome: Outcome<Q>| {
            update(&question, &|asking| {
                asking.reply_to(&question).into_iter().for_each(|reply| *reply = Reply::Closed(outcome.clone()));
            });
        })
    };
    let ask = |question: &Q, priority| {
        let (asked, update) = (question.clone(), Rc::clone(&update));
        let on_progress = Callback::from(move |now: Progress| {
            update(&asked, &|asking| {
                if let Some(Reply::Open { progress, .. }) = asking.reply_to(&asked) {
                    *progress = Some(now.clone());
                }
            });
        });
        Reply::Open { _ticket: lane.ask(question, priority, on_progress, finish(question)), progress: None }
    };

    let mut asking = RefCell::borrow_mut(&asking);
    asking.current.clone_from(&question);
    asking.replies.retain(|(asked, _)| question.as_ref() == Some(asked) || likely.contains(asked));
    let Some(question) = question else {
        asking.latest = None;
        return Answer { latest: None, waiting: None, retry: Callback::noop() };
    };
    for (wanted, priority) in
        [(&question, question.priority())].into_iter().chain(likely.iter().zip(repeat(Priority::Ahead)))
    {
        if asking.reply_to(wanted).is_none() {
            asking.replies.push((wanted.clone(), ask(wanted, priority)));
        }
    }
    let waiting = match asking.reply_to(&question) {
        Some(Reply::Closed(outcome)) => {
            asking.latest = Some((question.clone(), outcome.clone()));
            None
        }
        Some(Reply::Open { progress, .. }) => {
            Some(Waiting { progress: progress.clone(), cancel: finish(&question).reform(|()| Err(Failure::Cancelled)) })
        }
        None => None,
    };
    let retry = Callback::from(move |()| update(&question, &|asking| asking.replies.clear()));
    Answer { latest: asking.latest.clone(), waiting, retry }
}
