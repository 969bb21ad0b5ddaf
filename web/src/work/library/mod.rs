//! The user's documents as one tab sees them, and all that the user can do to them.

mod sync;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use opl_core::figure::Action;
use yew::prelude::*;

use self::sync::Unsaved;
use super::backup::Backup;
use super::history::History;
use super::saved::Saved;
use super::storage::Browser;
use super::{UNTITLED, Work};
use crate::examples;

/// Untouched examples are forgotten after this many.
const EXAMPLES_KEPT: usize = 10;

#[derive(Clone, PartialEq)]
pub struct Library {
    /// Never empty. The first is on the workbench.
    pub documents: Vec<Rc<Saved>>,
    pub bin: Vec<Rc<Saved>>,
    /// How often a document has been brought to the front. The id does not tell, since a clash changes it.
    pub openings: u32,
    /// The id of the latest deletion, while its message shows.
    pub deleted: Option<String>,
    /// A message for the user, until it is dismissed.
    pub notice: Option<String>,
    /// Whether the tab's store took what the shared one refused.
    pub survives_reload: bool,
    unsaved: Vec<Unsaved>,
    /// The current document has been stepped since it was stored.
    has_new_step: bool,
    /// The id of a document whose word the user has yet to choose.
    wordless: Option<String>,
    /// By the id of the document.
    histories: Vec<(String, History)>,
    browser: Browser,
}

pub type LibraryHandle = UseReducerHandle<Library>;
/// A context of its own, so that what only changes the library is not drawn again when it does.
pub type Changer = UseReducerDispatcher<Library>;

pub enum Change {
    /// Opens it as a further document; nothing is overwritten.
    Open(Work),
    /// Likewise, for what may be forgotten while it is untouched.
    OpenExample(Work),
    /// Likewise, for a text that comes without a word.
    OpenText(Work),
    /// Likewise, with a way back to the current document.
    OpenDerived(Work),
    /// Adds what is about to lose its place on another page, and says so.
    Rescue(Work),
    /// Adds those that are not there yet.
    Import(Backup),
    /// Brings it to the front, from the bin too.
    Select(String),
    Act(Action),
    /// The text as the editor now has it.
    Type(String),
    Undo,
    Redo,
    /// A word to show until the user chooses one.
    Suggest(String),
    /// The user is about to type a word, so no suggestion may take its place.
    KeepWord,
    Rename(String),
    Tests(Vec<String>),
    /// Moves it to the bin.
    Delete(String),
    EmptyBin,
    /// Stores the current step. Stepping does not, since that would write the whole document at every key press.
    KeepStep,
    /// Another tab may have written.
    Refresh,
    Notify(Option<String>),
    DismissDeletion,
}

impl Library {
    fn empty(browser: Browser) -> Library {
        Library {
            documents: Vec::new(),
            bin: Vec::new(),
            openings: 0,
            deleted: None,
            notice: None,
            survives_reload: true,
            unsaved: Vec::new(),
            has_new_step: false,
            wordless: None,
            histories: Vec::new(),
            browser,
        }
    }

    pub fn current(&self) -> &Saved {
        &self.documents[0]
    }

    pub fn find(&self, id: &str) -> Option<&Saved> {
        self.documents.iter().find(|saved| saved.id == id).map(|saved| &**saved)
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.unsaved.iter().any(|unsaved| !unsaved.saved.is_example)
    }

    pub fn is_wordless(&self) -> bool {
        self.wordless.as_ref() == Some(&self.current().id)
    }

    pub fn can_undo(&self) -> bool {
        let Saved { id, work, .. } = self.current();
        self.histories.iter().any(|(of, history)| of == id && history.can_undo(work))
    }

    /// A name for a list, which no other document has there.
    pub fn label(&self, saved: &Saved) -> String {
        let (title, start) = (saved.work.title(), saved.work.first_line());
        let mut namesakes: Vec<_> = self.documents.iter().filter(|other| other.work.title() == title).collect();
        if namesakes.len() < 2 {
            return title.to_owned();
        }
        namesakes.retain(|other| other.work.first_line() == start);
        // Ids begin with the time, so a number stays with its document.
        let number = 1 + namesakes.iter().filter(|other| other.id < saved.id).count();
        if namesakes.len() < 2 { format!("{title}: {start}") } else { format!("{title} {number}: {start}") }
    }

    pub fn backup(&self) -> Backup {
        let works = |is_example| {
            let chosen = self.documents.iter().filter(|saved| saved.is_example == is_example);
            chosen.map(|saved| saved.work.clone()).collect()
        };
        Backup { own: works(false), examples: works(true) }
    }

    fn add(&mut self, saved: Saved) -> Saved {
        self.put(Saved { id: self.new_id(), used: (self.browser.now)(), ..saved })
    }

    /// Stores the step, and reads what other tabs have done, before the list of documents is relied on.
    fn catch_up(&mut self) {
        if self.has_new_step {
            self.edit(|_| ());
        }
        self.refresh();
    }

    fn show(&mut self, saved: Saved) {
        self.documents = vec![Rc::new(saved)];
        self.openings += 1;
        self.list();
    }

    fn select(&mut self, id: &str) {
        let listed = self.documents.iter().chain(&self.bin).find(|saved| saved.id == id).cloned();
        self.catch_up();
        if self.current().id == id {
            return;
        }
        if let Some(saved) = self.latest(id).or(listed.map(Rc::unwrap_or_clone)) {
            let saved = self.put(Saved { used: (self.browser.now)(), is_deleted: false, ..saved });
            self.show(saved);
        }
    }

    fn open(&mut self, work: Work, is_example: bool, origin: Option<String>) {
        self.catch_up();
        let mut saved =
            Saved { id: self.new_id(), is_example, is_edited: !is_example, origin, work, ..Saved::default() };
        for twin in self.documents.iter().filter(|twin| twin.is_example == is_example) {
            // The tab's own word may hide the stored one, which must not be overwritten.
            let is_same = |other: &Saved| {
                other.work.holds_the_same_as(&saved.work) && (is_example || other.work.step == saved.work.step)
            };
            if is_same(twin) && self.latest(&twin.id).is_some_and(|latest| is_same(&latest)) {
                saved.id = twin.id.clone();
                break;
            }
        }
        saved.used = (self.browser.now)();
        let saved = self.put(saved);
        self.show(saved);
        self.forget_old_examples();
    }

    fn forget_old_examples(&mut self) {
        let examples = self.documents.iter().filter(|saved| saved.is_example).skip(EXAMPLES_KEPT);
        for id in examples.map(|saved| saved.id.clone()).collect::<Vec<_>>() {
            self.erase(&id, |saved| saved.is_example);
            self.documents.retain(|saved| saved.id != id);
        }
    }

    /// Adds it behind the current document, unless it is there already.
    fn add_if_new(&mut self, work: Work, is_example: bool) -> Option<Saved> {
        let is_twin = |saved: &Saved| (is_example || !saved.is_example) && saved.work.holds_the_same_as(&work);
        if self.documents.iter().any(|saved| is_twin(saved)) {
            return None;
        }
        let added = self.add(Saved { is_example, is_edited: !is_example, work, ..Saved::default() });
        self.documents.insert(1, Rc::new(added.clone()));
        Some(added)
    }

    fn rescue(&mut self, work: Work) {
        self.catch_up();
        if let Some(saved) = self.add_if_new(work, false) {
            self.notice = Some(format!("“{}” is kept under My documents.", saved.work.title()));
        }
    }

    fn import(&mut self, Backup { own, examples }: Backup) {
        self.catch_up();
        for example in examples.into_iter().rev() {
            self.add_if_new(example.received(), true);
        }
        let total = own.len();
        let mut added: Vec<Saved> =
            own.into_iter().rev().filter_map(|work| self.add_if_new(work.received(), false)).collect();
        let others = if added.len() < total { " The others were here already." } else { "" };
        self.notice = Some(format!("Documents imported: {} of {total}.{others}", added.len()));
        if let Some(latest) = added.pop() {
            self.show(latest);
        }
        self.forget_old_examples();
    }

    fn delete(&mut self, id: &str) {
        if self.current().id == id && self.has_new_step {
            self.edit(|_| ());
        }
        let is_current = self.current().id == id;
        if let Some(saved) = self.latest(id) {
            self.deleted = Some(self.put(Saved { is_deleted: true, ..saved }).id);
        }
        if is_current {
            self.documents.clear();
        }
        self.refresh();
    }

    fn empty_bin(&mut self) {
        for saved in std::mem::take(&mut self.bin) {
            self.erase(&saved.id, |saved| saved.is_deleted);
        }
        self.refresh();
    }

    fn history(&mut self) -> &mut History {
        let id = self.current().id.clone();
        let index = self.histories.iter().position(|(of, _)| *of == id).unwrap_or(self.histories.len());
        if index == self.histories.len() {
            self.histories.push((id, History::default()));
        }
        &mut self.histories[index].1
    }

    fn edit(&mut self, change: impl FnOnce(&mut Work)) {
        let mut work = self.current().work.clone();
        change(&mut work);
        self.record_and_commit(work, None);
    }

    fn record_and_commit(&mut self, work: Work, typed_at: Option<f64>) {
        let before = Rc::clone(&self.documents[0]);
        self.history().record(&before.work, &work, typed_at);
        self.commit(work);
    }

    fn travel(&mut self, steps: isize) {
        let mut work = self.current().work.clone();
        if let Some(state) = self.history().travel(&work, steps) {
            state.restore(&mut work);
            self.commit(work);
        }
    }

    /// Nobody chose the example that a first visit opens on, so a text that replaces it takes neither its name, its
    /// test words nor its word.
    fn type_text(&mut self, text: String) {
        let (first, mut work) = (examples::first(), self.current().work.clone());
        let is_first = (&work.text, &work.name, &work.tests) == (&first.text, &first.name, &first.tests);
        let is_new = is_first && first.is_replaced_by(&text);
        let is_wordless = is_new && work.word == first.word;
        if is_new {
            (work.name, work.tests) = (UNTITLED.to_owned(), Vec::new());
        }
        work.apply(&Action::Replace(text));
        self.record_and_commit(work, Some((self.browser.now)()));
        if is_wordless {
            self.wordless = Some(self.current().id.clone());
        }
    }

    fn act(&mut self, action: Action) {
        if includes(&action, |part| matches!(part, Action::Word(_) | Action::Step(_))) {
            self.wordless = None;
        }
        let opens = includes(&action, |part| matches!(part, Action::Open { .. }));
        match action {
            Action::All(actions) if opens => actions.into_iter().for_each(|action| self.act(action)),
            Action::Open { name, text, word } => {
                self.open(Work::new(&name, &text, &word), false, Some(self.current().id.clone()));
                self.wordless = word.is_empty().then(|| self.current().id.clone());
            }
            Action::Step(_) => {
                Rc::make_mut(&mut self.documents[0]).work.apply(&action);
                self.has_new_step = true;
            }
            // All that one click does is one step of the history.
            action => self.edit(|work| work.apply(&action)),
        }
    }

    fn apply(&mut self, change: Change) {
        let is_step = matches!(change, Change::Act(Action::Step(_)));
        match change {
            Change::Open(work) => self.open(work, false, None),
            Change::OpenExample(work) => self.open(work, true, None),
            Change::OpenText(work) => {
                self.open(work, false, None);
                self.wordless = Some(self.current().id.clone());
            }
            Change::OpenDerived(work) => self.open(work, false, Some(self.current().id.clone())),
            Change::Rescue(work) => self.rescue(work),
            Change::Import(backup) => self.import(backup),
            Change::Select(id) => self.select(&id),
            Change::Act(action) => self.act(action),
            Change::Type(text) => self.type_text(text),
            Change::Undo => self.travel(-1),
            Change::Redo => self.travel(1),
            Change::Suggest(word) if self.is_wordless() => self.edit(|work| work.apply(&Action::Word(word))),
            Change::Rename(name) => self.edit(|work| work.name = name),
            Change::Tests(tests) => self.edit(|work| work.tests = tests),
            Change::Delete(id) => self.delete(&id),
            Change::EmptyBin => self.empty_bin(),
            Change::KeepWord => self.wordless = None,
            Change::KeepStep if self.has_new_step => self.edit(|_| ()),
            Change::Suggest(_) | Change::KeepStep => {}
            Change::Refresh => self.refresh(),
            Change::Notify(notice) => self.notice = notice,
            Change::DismissDeletion => self.deleted = None,
        }
        if !is_step {
            self.remember_tab();
        }
    }
}

fn includes(action: &Action, is_wanted: fn(&Action) -> bool) -> bool {
    match action {
        Action::All(actions) => actions.iter().any(|part| includes(part, is_wanted)),
        single => is_wanted(single),
    }
}

impl Reducible for Library {
    type Action = Change;

    fn reduce(self: Rc<Self>, change: Change) -> Rc<Self> {
        let mut library = Rc::unwrap_or_clone(self);
        library.apply(change);
        Rc::new(library)
    }
}

/// The library that [`App`](crate::App) provides.
#[hook]
pub fn use_library() -> LibraryHandle {
    wasm_bindgen::UnwrapThrowExt::expect_throw(use_context(), "the app provides the library")
}

/// A callback that makes a change, and keeps its identity between renders.
#[hook]
pub fn use_change<T>(change: fn(T) -> Change) -> Callback<T>
where
    T: 'static,
{
    let dispatcher: Changer = wasm_bindgen::UnwrapThrowExt::expect_throw(use_context(), "the app provides it");
    use_callback((), move |input, ()| dispatcher.dispatch(change(input)))
}
