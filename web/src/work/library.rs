//! The user's documents. Each has a key of its own in the store, so two tabs never overwrite each other's.

use std::rc::Rc;

use opl_core::figure::Action;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use super::{UNTITLED, Work, storage};
use crate::examples;

pub const KEY_PREFIX: &str = "opl.document.";
/// Examples, links and conversions that were only looked at are forgotten after this many.
const UNEDITED_KEPT: usize = 10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    pub id: String,
    /// When it was last in front, in milliseconds since 1970.
    used: f64,
    /// Whether it holds anything of the user's own.
    pub is_edited: bool,
    /// The document that it was converted from.
    pub origin: Option<String>,
    pub work: Work,
}

#[derive(Clone, PartialEq)]
pub struct Library {
    /// Never empty. The first is on the workbench.
    pub documents: Vec<Rc<Saved>>,
    /// The ids of those that the store refused.
    unsaved: Vec<String>,
    /// The current document has been stepped since it was stored.
    has_new_step: bool,
    /// The id of a document whose word the user has yet to choose.
    wordless: Option<String>,
    /// The latest deletion, which can be undone.
    pub deleted: Option<Rc<Saved>>,
    /// A message for the user, until it is dismissed.
    pub notice: Option<String>,
}

pub type LibraryHandle = UseReducerHandle<Library>;
/// A context of its own, so that what only changes the library is not drawn again when it does.
pub type Changer = UseReducerDispatcher<Library>;

pub enum Change {
    /// Opens it as a further document; nothing is overwritten.
    Open(Work),
    /// Likewise, for a text that comes without a word.
    OpenText(Work),
    /// Likewise, with a way back to the current document.
    OpenDerived(Work),
    /// Adds, as the user's own, those that are not there yet.
    Import(Vec<Work>),
    Select(String),
    Act(Action),
    /// The text as the editor now has it.
    Type(String),
    /// A word to show until the user chooses one.
    Suggest(String),
    /// The user is about to type a word, so no suggestion may take its place.
    KeepWord,
    Rename(String),
    Tests(Vec<String>),
    Delete(String),
    Restore,
    /// Stores the current step. Stepping does not, since that would write the whole document at every key press.
    KeepStep,
    /// Another tab wrote this key.
    Reload(String),
    Notify(Option<String>),
}

fn key(id: &str) -> String {
    format!("{KEY_PREFIX}{id}")
}

impl Library {
    pub fn load() -> Library {
        let mut documents: Vec<Rc<Saved>> =
            storage::keys_starting_with(KEY_PREFIX).iter().filter_map(|key| storage::load(key)).collect();
        documents.sort_by(|one, other| other.used.total_cmp(&one.used));
        let mut library = Library {
            documents,
            unsaved: Vec::new(),
            has_new_step: false,
            wordless: None,
            deleted: None,
            notice: None,
        };
        library.ensure_a_document();
        library
    }

    pub fn current(&self) -> &Saved {
        &self.documents[0]
    }

    pub fn find(&self, id: &str) -> Option<&Saved> {
        self.documents.iter().find(|saved| saved.id == id).map(|saved| &**saved)
    }

    pub fn has_unsaved_edits(&self) -> bool {
        self.unsaved.iter().any(|id| self.find(id).is_some_and(|saved| saved.is_edited))
    }

    pub fn is_wordless(&self) -> bool {
        self.wordless.as_ref() == Some(&self.current().id)
    }

    fn ensure_a_document(&mut self) {
        if self.documents.is_empty() {
            self.open(examples::first(), false, None);
        }
    }

    fn take(&mut self, id: &str) -> Option<Rc<Saved>> {
        self.documents.iter().position(|saved| saved.id == id).map(|index| self.documents.remove(index))
    }

    fn put_in_front(&mut self, mut saved: Saved) {
        if std::mem::take(&mut self.has_new_step) && self.documents.first().is_some_and(|first| first.id != saved.id) {
            self.edit(|_| ());
        }
        saved.used = js_sys::Date::now().max(self.documents.first().map_or(0.0, |first| first.used + 1.0));
        self.take(&saved.id);
        self.unsaved.retain(|id| *id != saved.id);
        if !storage::save(&key(&saved.id), &saved) {
            self.unsaved.push(saved.id.clone());
        }
        self.documents.insert(0, Rc::new(saved));
    }

    fn open(&mut self, work: Work, is_edited: bool, origin: Option<String>) {
        let is_same = |saved: &Saved| saved.work.text == work.text && saved.work.name == work.name;
        let unedited = self.documents.iter().filter(|saved| !saved.is_edited && Some(&saved.id) != origin.as_ref());
        let forgotten = unedited.enumerate().filter(|(index, saved)| index + 1 >= UNEDITED_KEPT || is_same(saved));
        for id in forgotten.map(|(_, saved)| saved.id.clone()).collect::<Vec<_>>() {
            self.take(&id);
            storage::remove(&key(&id));
        }
        let id = format!("{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e9) as u64);
        self.put_in_front(Saved { id, used: 0.0, is_edited, origin, work });
    }

    fn import(&mut self, documents: Vec<Work>) {
        let (total, mut added) = (documents.len(), 0);
        for work in documents.into_iter().rev().map(Work::received) {
            let is_same = |own: &Work| (&own.name, &own.text, &own.tests) == (&work.name, &work.text, &work.tests);
            if !self.documents.iter().any(|saved| saved.is_edited && is_same(&saved.work)) {
                self.open(work, true, None);
                added += 1;
            }
        }
        let others = if added < total { " The others were here already." } else { "" };
        self.notice = Some(format!("Documents imported: {added} of {total}.{others}"));
    }

    fn edit(&mut self, change: impl FnOnce(&mut Work)) {
        let (before, mut saved) = (&self.current().work, self.current().clone());
        change(&mut saved.work);
        saved.is_edited |=
            (&before.text, &before.name, &before.tests) != (&saved.work.text, &saved.work.name, &saved.work.tests);
        self.put_in_front(saved);
    }

    /// Nobody chose the example that a first visit opens on, so a text that replaces it takes neither its name, its
    /// test words nor its word.
    fn type_text(&mut self, text: String) {
        let (first, Saved { id, work, .. }) = (examples::first(), self.current());
        let is_first = (&work.text, &work.name, &work.tests) == (&first.text, &first.name, &first.tests);
        let is_new = is_first && first.is_replaced_by(&text);
        if is_new && work.word == first.word {
            self.wordless = Some(id.clone());
        }
        self.edit(|work| {
            if is_new {
                (work.name, work.tests) = (UNTITLED.to_owned(), Vec::new());
            }
            work.apply(&Action::Replace(text));
        });
    }

    fn act(&mut self, action: Action) {
        if matches!(action, Action::Word(_) | Action::Step(_)) {
            self.wordless = None;
        }
        match action {
            Action::All(actions) => actions.into_iter().for_each(|action| self.act(action)),
            Action::Open { name, text, word } => {
                self.open(Work::new(&name, &text, &word), false, Some(self.current().id.clone()));
                self.wordless = word.is_empty().then(|| self.current().id.clone());
            }
            Action::Step(_) => {
                Rc::make_mut(&mut self.documents[0]).work.apply(&action);
                self.has_new_step = true;
            }
            action => self.edit(|work| work.apply(&action)),
        }
    }

    fn reload(&mut self, key: &str) {
        let id = key.trim_start_matches(KEY_PREFIX);
        let place = self.documents.iter().position(|saved| saved.id == id);
        match (storage::load::<Rc<Saved>>(key), place) {
            // The text follows the other tab, but each tab keeps its own word, step and views.
            (Some(theirs), Some(0)) => {
                let Work { name, text, tests, .. } = theirs.work.clone();
                self.documents[0] = Rc::new(Saved {
                    work: Work { name, text, tests, ..self.current().work.clone() },
                    ..(*theirs).clone()
                });
            }
            (Some(theirs), Some(place)) => self.documents[place] = theirs,
            (Some(theirs), None) => self.documents.insert(1, theirs),
            (None, Some(place)) if place > 0 => drop(self.documents.remove(place)),
            (None, _) => {}
        }
    }
}

impl Reducible for Library {
    type Action = Change;

    fn reduce(self: Rc<Self>, change: Change) -> Rc<Self> {
        let mut library = Rc::unwrap_or_clone(self);
        match change {
            Change::Open(work) => library.open(work, false, None),
            Change::OpenText(work) => {
                library.open(work, false, None);
                library.wordless = Some(library.current().id.clone());
            }
            Change::OpenDerived(work) => library.open(work, false, Some(library.current().id.clone())),
            Change::Import(documents) => library.import(documents),
            Change::Select(id) => library.find(&id).cloned().into_iter().for_each(|saved| library.put_in_front(saved)),
            Change::Act(action) => library.act(action),
            Change::Type(text) => library.type_text(text),
            Change::Suggest(word) if library.is_wordless() => library.edit(|work| work.apply(&Action::Word(word))),
            Change::Rename(name) => library.edit(|work| work.name = name),
            Change::Tests(tests) => library.edit(|work| work.tests = tests),
            Change::Delete(id) => {
                library.deleted = library.take(&id);
                storage::remove(&key(&id));
                library.ensure_a_document();
            }
            Change::Restore => {
                library.deleted.take().into_iter().for_each(|saved| library.put_in_front(Rc::unwrap_or_clone(saved)))
            }
            Change::KeepWord => library.wordless = None,
            Change::KeepStep if library.has_new_step => library.edit(|_| ()),
            Change::Suggest(_) | Change::KeepStep => {}
            Change::Reload(key) => library.reload(&key),
            Change::Notify(notice) => (library.notice, library.deleted) = (notice, None),
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Entries in this format are in people's browsers: this test may never change.
    #[test]
    fn a_version_1_entry_opens() {
        let json = r#"{"version":1,"content":{"id":"a-b","used":1.0,"is_edited":true,"origin":null,"work":{"name":"Mine",
            "text":"S -> a","word":"a","step":1,"tests":["aa"],"settings":{"budget":"4"},"views":["sets"]}}}"#;
        let work = storage::decode::<Saved>(json).unwrap().work;
        assert_eq!((&*work.name, &*work.text, &*work.word, work.step), ("Mine", "S -> a", "a", Some(1)));
        assert_eq!(
            (work.tests.concat(), work.views.concat(), work.settings.budget_factor()),
            ("aa".into(), "sets".into(), 4)
        );
        assert_eq!(storage::decode::<Saved>(&json.replace(":1,\"content", ":2,\"content")), None);
    }
}
