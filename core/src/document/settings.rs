//! The user's choices about a document and its views.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Named values. They are stored in links and saved work, so a name or value keeps its meaning for good, and one that
/// is missing or unknown means the default.
///
/// Names that start with `read.` change how the text is read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
#[doc(hidden)]
pub struct Settings(BTreeMap<String, String>);

impl Settings {
    /// `exact`, or the paper's `blanket` convention.
    pub const DELIMITERS: &str = "read.delimiters";
    /// The factor by which the budget is raised.
    pub const BUDGET: &str = "budget";
    /// Which machine steps through the word.
    pub const MACHINE: &str = "machine";

    pub fn get(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.get(name).parse().ok()
    }

    /// The empty value restores the default.
    pub fn set(&mut self, name: &str, value: &str) {
        if value.is_empty() {
            self.0.remove(name);
        } else {
            self.0.insert(name.to_owned(), value.to_owned());
        }
    }

    pub fn for_reading(&self) -> Settings {
        Settings(
            self.0
                .iter()
                .filter(|(name, _)| name.starts_with("read."))
                .map(|(name, value)| (name.clone(), value.clone()))
                .collect(),
        )
    }

    pub fn budget_factor(&self) -> u32 {
        self.get(Settings::BUDGET).parse().unwrap_or(1)
    }
}
