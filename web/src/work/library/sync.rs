//! Keeping one tab's library and the store in step.
//!
//! What a tab shows may be out of date, since a browser need not tell it of other tabs' writes. So it never stores what
//! it shows: it reads the document again, and stores its own change on top.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::Library;
use crate::examples;
use crate::work::Work;
use crate::work::merge::{is_displaced, merge, words_clash};
use crate::work::saved::{self, Saved, key};
use crate::work::storage::Browser;

const PLACE_KEY: &str = "opl.place";
const UNSAVED_KEY: &str = "opl.unsaved";

/// What a tab has in front. This is version 1 of a stored format.
#[derive(Serialize, Deserialize)]
struct Place {
    id: String,
    /// Only its word, step and views.
    work: Work,
}

/// A document that the shared store refused, and that waits in the tab's. This is version 1 of a stored format.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Unsaved {
    pub saved: Saved,
    /// The fingerprint of the stored document that it is to replace.
    based_on: Option<u64>,
}

/// Tabs share a document, but each has its own word, step and views.
fn at_place(mut saved: Saved, place: &Work) -> Rc<Saved> {
    (saved.work.word, saved.work.step, saved.work.views) = (place.word.clone(), place.step, place.views.clone());
    Rc::new(saved)
}

impl Library {
    pub fn load(browser: Browser) -> Library {
        let mut library = Library::empty(browser);
        library.unsaved = library.browser.load_from_tab(UNSAVED_KEY).unwrap_or_default();
        if let Some(place) = library.browser.load_from_tab::<Place>(PLACE_KEY) {
            library.documents.extend(library.latest(&place.id).map(|saved| at_place(saved, &place.work)));
        }
        library.refresh();
        library.remember_tab();
        library
    }

    pub(super) fn remember_tab(&mut self) {
        let Saved { id, work, .. } = self.current();
        let work = Work { word: work.word.clone(), step: work.step, views: work.views.clone(), ..Work::default() };
        let place = Place { id: id.clone(), work };
        self.survives_reload = self.browser.save_in_tab(UNSAVED_KEY, &self.unsaved);
        self.browser.save_in_tab(PLACE_KEY, &place);
    }

    pub(super) fn latest(&self, id: &str) -> Option<Saved> {
        match self.unsaved.iter().find(|unsaved| unsaved.saved.id == id) {
            Some(unsaved) => Some(unsaved.saved.clone()),
            None => self.browser.load(&key(id)),
        }
    }

    fn stored_fingerprint(&self, id: &str) -> Option<u64> {
        self.browser.load::<Saved>(&key(id)).map(|stored| stored.fingerprint())
    }

    fn take_unsaved(&mut self, id: &str) -> Option<Unsaved> {
        let index = self.unsaved.iter().position(|unsaved| unsaved.saved.id == id)?;
        Some(self.unsaved.remove(index))
    }

    pub(super) fn new_id(&self) -> String {
        format!("{:x}-{:x}", (self.browser.now)() as u64, ((self.browser.random)() * 1e9) as u64)
    }

    /// Stores what was just made from [`latest`](Self::latest), and returns it as it was stored.
    pub(super) fn put(&mut self, mut saved: Saved) -> Saved {
        let is_overtaken = self.take_unsaved(&saved.id).is_some_and(|unsaved| {
            let stored = self.stored_fingerprint(&saved.id);
            stored.is_some() && stored != unsaved.based_on && stored != Some(saved.fingerprint())
        });
        if is_overtaken || self.browser.has_later_version(&key(&saved.id)) {
            saved = self.branch_off(saved);
        }
        if !self.browser.save(&key(&saved.id), &saved) {
            let based_on = self.stored_fingerprint(&saved.id);
            if based_on != Some(saved.fingerprint()) {
                self.unsaved.push(Unsaved { saved: saved.clone(), based_on });
            }
        }
        saved
    }

    /// Makes this tab's version a document of its own, and leaves the old id to the other tab's.
    fn branch_off(&mut self, mut saved: Saved) -> Saved {
        let old_id = std::mem::replace(&mut saved.id, self.new_id());
        if !saved.is_example {
            let title = saved.work.title().to_owned();
            saved.work.name = format!("{title} (copy)");
            self.notice = Some(format!(
                "Another tab has changed “{title}”. Both versions are under My documents: this tab's is “{title} (copy)”."
            ));
        }
        if let Some(shown) = self.documents.first_mut().filter(|shown| shown.id == old_id) {
            *shown = at_place(saved.clone(), &shown.work);
        }
        for (id, _) in self.histories.iter_mut().filter(|(id, _)| *id == old_id) {
            id.clone_from(&saved.id);
        }
        saved
    }

    /// Removes it for good, unless another tab has since made something of it that is not `is_unwanted`.
    pub(super) fn erase(&mut self, id: &str, is_unwanted: fn(&Saved) -> bool) {
        if !self.latest(id).is_some_and(|latest| is_unwanted(&latest)) {
            return;
        }
        if self.take_unsaved(id).is_none_or(|unsaved| unsaved.based_on == self.stored_fingerprint(id)) {
            self.browser.shared.remove(&key(id));
        }
    }

    /// Changes the current document to `mine`.
    pub(super) fn commit(&mut self, mine: Work) {
        let before = Rc::clone(&self.documents[0]);
        let is_changed = !mine.holds_the_same_as(&before.work);
        let touched = |saved: Saved, work: Work| Saved {
            is_edited: saved.is_edited || is_changed,
            is_example: saved.is_example && !is_changed,
            is_deleted: false,
            work,
            ..saved
        };
        let own = touched((*before).clone(), mine.clone());
        let latest = self.latest(&before.id);
        let is_gone = latest.as_ref().is_none_or(|latest| latest.is_deleted);
        self.has_new_step = false;
        if is_gone && !is_changed {
            // Only an edit brings back what another tab deleted.
            self.documents[0] = Rc::new(own);
            return;
        }
        let mut saved = match latest {
            None => own,
            Some(theirs) => match merge(&before.work, &mine, &theirs.work) {
                Some(merged) => {
                    if words_clash(&before.work, &mine, &theirs.work) {
                        self.notice = Some("Another tab had a different word. It is now among the test words.".into());
                    }
                    touched(theirs, merged)
                }
                None => self.branch_off(own),
            },
        };
        saved.used = (self.browser.now)();
        let saved = self.put(saved);
        let has_list_changed = is_gone || saved.id != before.id;
        self.documents[0] = at_place(saved, &mine);
        if has_list_changed {
            self.list();
        }
    }

    /// Stores what still waits, and takes in what other tabs have done.
    pub(super) fn refresh(&mut self) {
        for Unsaved { saved, .. } in self.unsaved.clone() {
            // Two tabs that made room for their examples would evict each other's for ever.
            if saved.is_example {
                self.take_unsaved(&saved.id);
            } else {
                self.put(saved);
            }
        }
        if let Some(shown) = self.documents.first().cloned() {
            self.follow(&shown);
        }
        self.list();
    }

    fn follow(&mut self, shown: &Saved) {
        match self.latest(&shown.id) {
            Some(theirs) if !theirs.is_deleted => {
                if is_displaced(&shown.work, &theirs.work) {
                    let copy = self.branch_off(shown.clone());
                    self.put(copy);
                } else {
                    self.documents[0] = at_place(theirs, &shown.work);
                }
            }
            None if shown.is_example => self.unsaved.push(Unsaved { saved: shown.clone(), based_on: None }),
            // The store was cleared, or a later version took the entry: this may be the last copy.
            None => drop(self.put(shown.clone())),
            Some(_) => {
                self.notice = Some(format!("“{}” was deleted in another tab.", shown.work.title()));
                self.documents.clear();
            }
        }
    }

    /// Reads the other documents and the bin again. If none is in front, the latest comes there.
    pub(super) fn list(&mut self) {
        let mut all = saved::all(&self.browser);
        for unsaved in &self.unsaved {
            all.retain(|stored| stored.id != unsaved.saved.id);
            saved::insert_by_time(&mut all, unsaved.saved.clone());
        }
        self.documents.truncate(1);
        self.bin.clear();
        let current = self.documents.first().map(|current| current.id.clone());
        if current.is_none() {
            self.openings += 1;
            self.has_new_step = false;
        }
        for saved in all.into_iter().filter(|saved| Some(&saved.id) != current.as_ref()) {
            let list = if saved.is_deleted { &mut self.bin } else { &mut self.documents };
            list.push(Rc::new(saved));
        }
        if self.documents.is_empty() {
            let first = self.add(Saved { is_example: true, work: examples::first(), ..Saved::default() });
            self.documents.push(Rc::new(first));
        }
    }
}
