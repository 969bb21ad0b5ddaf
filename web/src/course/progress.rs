//! What a student has entered and solved, kept in the browser.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::course::{Attempt, Exercise};
use serde::{Deserialize, Serialize};
use yew::Reducible;

use crate::work::storage::{self, Browser};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    pub attempt: Attempt,
    /// Stays set when the student goes on experimenting.
    pub is_solved: bool,
    /// Likewise, after an answer in which a search found no mistake.
    pub is_likely: bool,
    /// Answers from other tabs that would have been overwritten.
    pub set_aside: Vec<Attempt>,
    /// What *Start again* last cleared.
    cleared: Attempt,
    /// A link to an exercise on the same document must not take it for its own.
    is_of_lesson: bool,
}

/// Where an exercise is met, which decides where its progress is kept.
#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    Lesson,
    Link,
}

/// By what is asked, so that rewording or moving a lesson's exercise loses nothing.
pub fn key(exercise: &Exercise) -> String {
    let asked = (exercise.kind, &exercise.document, &exercise.word, &exercise.other);
    format!("opl.progress.{:x}", storage::hash(&asked))
}

/// A teacher may set several exercises on one document.
fn key_of_link(exercise: &Exercise) -> String {
    format!("{}.{:x}", key(exercise), storage::hash(&(&exercise.prompt, &exercise.starter, &exercise.settings)))
}

/// What was entered, without whether it has been checked since. Any change withdraws the check, even an empty one.
fn entered(attempt: &Attempt) -> Attempt {
    let mut attempt = attempt.clone();
    attempt.apply(&Action::set("", ""));
    attempt
}

pub enum Event {
    Act(Action),
    Judged {
        is_solved: bool,
        is_likely: bool,
    },
    StartAgain,
    BringBack,
    /// Exchanges the answer for the first that was set aside.
    ShowOther,
}

/// One card's progress. Each event is stored on top of what the store holds at that moment.
#[derive(Clone, PartialEq)]
pub struct Tracker {
    pub progress: Progress,
    pub is_unsaved: bool,
    /// What was entered in the stored attempt, when this tab last read or wrote it.
    seen: Attempt,
    /// None for a preview or a throwaway.
    key: Option<String>,
    browser: Browser,
}

impl Tracker {
    pub fn load(browser: Browser, exercise: &Exercise, home: Option<Home>) -> Tracker {
        let by_question = browser.load::<Progress>(&key(exercise));
        let (key, progress) = match home {
            None => (None, None),
            Some(Home::Lesson) => {
                (Some(key(exercise)), Some(Progress { is_of_lesson: true, ..by_question.unwrap_or_default() }))
            }
            Some(Home::Link) => {
                // The first release kept a link's progress under the shorter key.
                let released = by_question.filter(|progress| !progress.is_of_lesson);
                (Some(key_of_link(exercise)), browser.load(&key_of_link(exercise)).or(released))
            }
        };
        let progress: Progress = progress.unwrap_or_default();
        Tracker { seen: entered(&progress.attempt), progress, is_unsaved: false, key, browser }
    }

    fn take_in(&mut self, theirs: Progress, event: &Event) {
        let progress = &mut self.progress;
        progress.is_solved |= theirs.is_solved;
        progress.is_likely |= theirs.is_likely;
        let (mine, stored) = (entered(&progress.attempt), entered(&theirs.attempt));
        let was_overruled = theirs.set_aside.contains(&mine);
        for attempt in theirs.set_aside {
            progress.set_aside(attempt);
        }
        if stored == self.seen {
            return;
        }
        let only_looks =
            matches!(event, Event::Judged { .. }) || matches!(event, Event::Act(action) if *action == Attempt::check());
        if only_looks && mine == self.seen && !was_overruled {
            progress.attempt = theirs.attempt;
        } else {
            progress.set_aside(stored.clone());
        }
        self.seen = stored;
    }

    fn apply(&mut self, event: Event) {
        if let Some(theirs) = self.key.as_ref().and_then(|key| self.browser.load(key)) {
            self.take_in(theirs, &event);
        }
        let progress = &mut self.progress;
        let shown = entered(&progress.attempt);
        progress.set_aside.retain(|other| *other != shown);
        match event {
            Event::Act(action) => progress.attempt.apply(&action),
            Event::Judged { is_solved, is_likely } => {
                progress.is_solved |= is_solved;
                progress.is_likely |= is_likely;
            }
            Event::StartAgain if shown == Attempt::default() => progress.attempt = shown,
            Event::StartAgain => progress.cleared = std::mem::take(&mut progress.attempt),
            Event::BringBack => std::mem::swap(&mut progress.attempt, &mut progress.cleared),
            Event::ShowOther if progress.set_aside.is_empty() => {}
            Event::ShowOther => {
                progress.attempt = progress.set_aside.remove(0);
                progress.set_aside(shown);
            }
        }
        self.is_unsaved = self.key.as_ref().is_some_and(|key| !self.browser.save(key, progress));
        if !self.is_unsaved {
            self.seen = entered(&progress.attempt);
        }
    }
}

impl Progress {
    pub fn can_bring_back(&self) -> bool {
        self.cleared != Attempt::default() && entered(&self.attempt) == Attempt::default()
    }

    fn set_aside(&mut self, attempt: Attempt) {
        if attempt != Attempt::default() && !self.set_aside.contains(&attempt) {
            self.set_aside.push(attempt);
        }
    }
}

impl Reducible for Tracker {
    type Action = Event;

    fn reduce(self: Rc<Self>, event: Event) -> Rc<Self> {
        let mut tracker = Rc::unwrap_or_clone(self);
        tracker.apply(event);
        Rc::new(tracker)
    }
}

/// Such as `1 of 3 exercises solved, 1 likely right`, and whether none is left.
pub fn summary(exercises: impl Iterator<Item = Exercise>) -> (String, bool) {
    let all: Vec<Progress> = exercises.map(|exercise| storage::load(&key(&exercise)).unwrap_or_default()).collect();
    let solved = all.iter().filter(|progress| progress.is_solved).count();
    let likely = all.iter().filter(|progress| progress.is_likely && !progress.is_solved).count();
    let more = if likely > 0 { format!(", {likely} likely right") } else { String::new() };
    (format!("{solved} of {} exercises solved{more}", all.len()), solved + likely == all.len())
}

#[cfg(test)]
mod tests {
    use opl_core::view::course::Kind;

    use super::*;
    use crate::work::link;
    use crate::work::testing::Memory;

    const SOLVED: Event = Event::Judged { is_solved: true, is_likely: false };

    fn write(text: &str) -> Event {
        Event::Act(Action::Replace(text.to_owned()))
    }

    #[test]
    fn what_starting_again_cleared_can_be_brought_back_after_a_reload() {
        let (store, exercise) = (Rc::new(Memory::default()), Exercise::default());
        let open = || Tracker::load(store.new_tab(), &exercise, Some(Home::Link));
        for event in [write("mine"), Event::StartAgain, Event::StartAgain] {
            open().apply(event);
        }
        assert!(open().progress.can_bring_back());
        open().apply(Event::BringBack);
        assert_eq!((open().progress.attempt.written(&exercise), open().progress.can_bring_back()), ("mine", false));
    }

    #[test]
    fn an_older_tab_erases_neither_a_mark_nor_an_answer() {
        let (store, exercise) = (Rc::new(Memory::default()), Exercise::default());
        let open = || Tracker::load(store.new_tab(), &exercise, Some(Home::Link));
        let (mut checking, mut typing, mut solving) = (open(), open(), open());
        solving.apply(write("right"));
        solving.apply(SOLVED);
        checking.apply(Event::Act(Attempt::check()));
        assert_eq!((open().progress.attempt.written(&exercise), open().progress.is_solved), ("right", true));

        typing.apply(write("w"));
        typing.apply(write("wrong"));
        let mut later = open();
        assert_eq!((later.progress.attempt.written(&exercise), later.progress.is_solved), ("wrong", true));
        for expected in ["right", "wrong"] {
            later.apply(Event::ShowOther);
            assert_eq!((later.progress.attempt.written(&exercise), later.progress.set_aside.len()), (expected, 1));
        }
    }

    #[test]
    fn links_on_one_document_share_only_released_progress() {
        let store = Rc::new(Memory::default());
        let asking = |prompt: &str| Exercise { prompt: prompt.to_owned(), ..Exercise::default() };
        let open = |prompt, home| Tracker::load(store.new_tab(), &asking(prompt), Some(home));
        open("One", Home::Link).apply(SOLVED);
        open("Lesson", Home::Lesson).apply(SOLVED);
        assert!(open("One", Home::Link).progress.is_solved && open("Reworded", Home::Lesson).progress.is_solved);
        assert!(!open("Two", Home::Link).progress.is_solved);

        store.new_tab().shared.set(&key(&asking("Two")), r#"{"version":1,"content":{"is_solved":true}}"#);
        assert!(open("Two", Home::Link).progress.is_solved);
    }

    /// Links and progress in these formats are in people's hands: this test may never change.
    #[test]
    fn a_version_1_exercise_opens_and_finds_its_progress() {
        let exercise: Exercise = link::unpack("1/q1bKzsxLUbJSyi1V0lEqKMrPLSgB8tzz9YDclPzk0tzUPJBAsIKunUIiUKw4taQkMy-9WMmqulZHqTy_CKQZJJFfkpFaBGSD1JQkFpVAOLUA").unwrap();
        assert_eq!(
            (exercise.kind, &*exercise.prompt, &*exercise.document, &*exercise.word),
            (Kind::Mu, "Go.", "S -> a", "a")
        );
        assert_eq!(key(&exercise), "opl.progress.d8a51d139d8e6c8b");
        let progress: Progress =
            storage::decode(r#"{"version":1,"content":{"attempt":{"written":":S"},"is_solved":true}}"#).unwrap();
        assert_eq!((progress.attempt.written(&exercise), progress.is_solved), ("S", true));
    }
}
