//! A document as it is stored. Each has a key of its own, so a write to one cannot touch another.

use serde::{Deserialize, Serialize};

use super::Work;
use super::storage::{self, Browser};

const KEY_PREFIX: &str = "opl.document.";

/// This is version 1 of a stored format, as [`Work`] is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    pub id: String,
    /// When it was last in front, in milliseconds since 1970.
    pub used: f64,
    /// A tab that still runs the first release drops, unasked, what lacks this mark. So all but examples get it.
    pub is_edited: bool,
    /// An untouched example: the only kind that may be dropped unasked.
    #[serde(default)]
    pub is_example: bool,
    /// It is in the bin. A mark takes no room, so deleting works in a full store.
    #[serde(default)]
    pub is_deleted: bool,
    /// The document that it was converted from.
    pub origin: Option<String>,
    pub work: Work,
}

impl Saved {
    /// Changes with anything but the step, the views and the time.
    pub fn fingerprint(&self) -> u64 {
        let Work { name, text, word, tests, settings, .. } = &self.work;
        storage::hash(&(name, text, word, tests, settings, self.is_deleted))
    }
}

pub fn key(id: &str) -> String {
    format!("{KEY_PREFIX}{id}")
}

/// What the shared store holds now, the latest first.
pub fn all(browser: &Browser) -> Vec<Saved> {
    let mut all = Vec::new();
    for key in browser.shared.keys().iter().filter(|key| key.starts_with(KEY_PREFIX)) {
        if let Some(saved) = browser.load(key) {
            insert_by_time(&mut all, saved);
        }
    }
    all
}

pub fn insert_by_time(list: &mut Vec<Saved>, saved: Saved) {
    list.insert(list.partition_point(|other| other.used > saved.used), saved);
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
