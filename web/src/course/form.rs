//! What a teacher has entered. Each tab keeps its own form, and a new tab starts from the last one written.

use opl_core::view::course::Kind;
use serde::{Deserialize, Serialize};

use crate::work::Work;
use crate::work::library::Library;
use crate::work::storage::Browser;

const KEY: &str = "opl.teach";

/// This is version 1 of a stored format, as [`Work`] is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Form {
    /// The id of the document that was on the workbench. Coming from another makes that one the reference, unless
    /// a word was typed for the old one.
    came_from: String,
    /// The ids of two documents.
    pub reference: String,
    pub other: String,
    pub kind: Kind,
    /// None for the document's own.
    pub word: Option<String>,
    pub prompt: String,
    pub starter: String,
}

impl Form {
    pub fn load(browser: &Browser, library: &Library) -> Form {
        let stored = browser.load_from_tab(KEY).or_else(|| browser.load(KEY));
        let mut form = stored.unwrap_or(Form { kind: Kind::Matrix, ..Form::default() });
        let current = &library.current().id;
        if (form.came_from != *current && form.word.is_none()) || library.find(&form.reference).is_none() {
            (form.came_from, form.reference, form.word) = (current.clone(), current.clone(), None);
        }
        if library.find(&form.other).is_none() {
            form.other = library.documents.get(1).map_or(current, |second| &second.id).clone();
        }
        form
    }

    /// The texts that another tab has stored, and that storing this form would overwrite.
    pub fn overwrites(&self, browser: &Browser, last_stored: &Form) -> Vec<Work> {
        let theirs: Form = browser.load(KEY).unwrap_or_default();
        let mut lost = Vec::new();
        for (name, text, known) in [
            ("Instructions from another tab", &theirs.prompt, [&last_stored.prompt, &self.prompt]),
            ("Text to start from, from another tab", &theirs.starter, [&last_stored.starter, &self.starter]),
        ] {
            if !text.is_empty() && !known.contains(&text) {
                lost.push(Work::new(name, text, ""));
            }
        }
        lost
    }

    /// Tells whether it will outlast the tab.
    pub fn save(&self, browser: &Browser) -> bool {
        browser.save_in_tab(KEY, self);
        browser.save(KEY, self)
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::work::storage;
    use crate::work::testing::Memory;

    /// Entries in this format are in people's browsers: this test may never change.
    #[test]
    fn a_version_1_form_opens() {
        let json = r#"{"version":1,"content":{"came_from":"a","reference":"b","other":"c","kind":"mu","word":"w",
            "prompt":"Go.","starter":"S"}}"#;
        let form: Form = storage::decode(json).unwrap();
        assert_eq!((&*form.came_from, &*form.reference, &*form.other, form.kind), ("a", "b", "c", Kind::Mu));
        assert_eq!((form.word.as_deref(), &*form.prompt, &*form.starter), (Some("w"), "Go.", "S"));
    }

    #[test]
    fn a_typed_word_keeps_its_document() {
        let browser = Rc::new(Memory::default()).new_tab();
        let library = Library::load(browser.clone());
        let reference = library.current().id.clone();
        assert!(
            Form { came_from: "another".into(), reference, word: Some("e".into()), ..Form::default() }.save(&browser)
        );
        assert_eq!(Form::load(&browser, &library).word.as_deref(), Some("e"));
    }

    #[test]
    fn each_tab_keeps_its_form_and_sees_what_it_would_overwrite() {
        let store = Rc::new(Memory::default());
        let (one, other) = (store.new_tab(), store.new_tab());
        let saying = |prompt: &str| Form { prompt: prompt.to_owned(), ..Form::default() };
        assert!(saying("One").save(&one));
        assert_eq!(saying("One more").overwrites(&one, &saying("One")), []);
        assert_eq!(&*saying("Other").overwrites(&other, &Form::default())[0].text, "One");
        assert!(saying("Other").save(&other));
        assert_eq!(Form::load(&one, &Library::load(one.clone())).prompt, "One");
    }
}
