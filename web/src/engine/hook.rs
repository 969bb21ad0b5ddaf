//! Asking from a component.

use std::cell::RefCell;
use std::rc::Rc;

use opl_core::view::Progress;
use yew::prelude::*;

use super::lane::Ticket;
use super::{Failure, Lane, Question};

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

struct Asking<Q: Question> {
    asked: Option<Q>,
    /// Held while the question is open.
    ticket: Option<Ticket>,
    progress: Option<Progress>,
    latest: Option<(Q, Outcome<Q>)>,
}

/// Keeps `question` answered. A new question withdraws the one before, so a stale answer never arrives.
#[hook]
pub fn use_answer<Q>(lane: Lane, question: Option<Q>) -> Answer<Q>
where
    Q: Question,
{
    let asking = use_mut_ref(|| Asking { asked: None, ticket: None, progress: None, latest: None });
    let redraw = use_force_update();
    // The callbacks hold the state weakly, so that the ticket goes when the component does.
    let weak = Rc::downgrade(&asking);
    let update = move |change: &dyn Fn(&mut Asking<Q>)| {
        weak.upgrade().inspect(|asking| change(&mut RefCell::borrow_mut(asking)));
        redraw.force_update();
    };
    let finish = {
        let update = update.clone();
        Callback::from(move |outcome: Outcome<Q>| {
            update(&|asking| {
                asking.ticket = None;
                asking.latest = asking.asked.clone().map(|asked| (asked, outcome.clone()));
            });
        })
    };

    if asking.borrow().asked != question {
        let latest = asking.borrow_mut().latest.take().filter(|_| question.is_some());
        asking.replace(Asking { asked: question.clone(), ticket: None, progress: None, latest });
        let update = update.clone();
        let on_progress =
            Callback::from(move |progress: Progress| update(&|asking| asking.progress = Some(progress.clone())));
        let ticket = question.map(|question| lane.ask(&question, on_progress, finish.clone()));
        asking.borrow_mut().ticket = ticket;
    }

    let asking = asking.borrow();
    let waiting = || Waiting { progress: asking.progress.clone(), cancel: finish.reform(|()| Err(Failure::Cancelled)) };
    Answer {
        latest: asking.latest.clone(),
        waiting: asking.ticket.is_some().then(waiting),
        retry: Callback::from(move |()| update(&|asking| asking.asked = None)),
    }
}
