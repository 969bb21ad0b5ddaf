//! One Undo for a document's text and for how it is read, whatever changed them.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::Settings;

use super::Work;
use super::merge::setting_names;

const MAX_STEPS: usize = 200;
const MAX_BYTES: usize = 32 << 20;
/// Keys that follow each other more closely are undone together.
const PAUSE_MILLISECONDS: f64 = 700.0;
const MAX_BYTES_OF_A_KEY: usize = 4;

#[derive(Clone, Default, PartialEq)]
pub struct State {
    text: Rc<str>,
    flips: Settings,
}

impl State {
    fn of(work: &Work) -> State {
        State { text: Rc::clone(&work.text), flips: work.settings.for_reading() }
    }

    pub fn restore(&self, work: &mut Work) {
        work.apply(&Action::Replace(self.text.to_string()));
        for name in setting_names(&self.flips, &work.settings.for_reading()) {
            work.settings.set(&name, self.flips.get(&name));
        }
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct History {
    states: Vec<State>,
    /// The state that this tab left the document in. If it is in another, the history is void: going back would undo
    /// another tab's work.
    position: usize,
    last_key: Option<f64>,
}

impl History {
    fn leads_to(&self, work: &Work) -> bool {
        self.states.get(self.position) == Some(&State::of(work))
    }

    pub fn can_undo(&self, work: &Work) -> bool {
        self.position > 0 && self.leads_to(work)
    }

    /// `typed_at` is the time, if the change was made in the editor.
    pub fn record(&mut self, before: &Work, after: &Work, typed_at: Option<f64>) {
        if State::of(before) == State::of(after) {
            return;
        }
        if !self.leads_to(before) {
            *self = History { states: vec![State::of(before)], ..History::default() };
        }
        let is_one_key = before.text.len().abs_diff(after.text.len()) <= MAX_BYTES_OF_A_KEY;
        let key = if is_one_key { typed_at } else { None };
        let goes_on = key.zip(self.last_key).is_some_and(|(now, last)| now - last < PAUSE_MILLISECONDS);
        self.last_key = key;
        self.states.truncate(if goes_on { self.position } else { self.position + 1 });
        self.states.push(State::of(after));
        while self.states.len() > MAX_STEPS || (self.states.len() > 2 && self.bytes() > MAX_BYTES) {
            self.states.remove(0);
        }
        self.position = self.states.len() - 1;
    }

    fn bytes(&self) -> usize {
        self.states.iter().map(|state| state.text.len()).sum()
    }

    /// The state one step back for -1, or one step on for 1.
    pub fn travel(&mut self, work: &Work, steps: isize) -> Option<State> {
        if !self.leads_to(work) {
            return None;
        }
        let position = self.position.checked_add_signed(steps)?;
        let state = self.states.get(position)?.clone();
        (self.position, self.last_key) = (position, None);
        Some(state)
    }
}
