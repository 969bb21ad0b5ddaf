//! The questions that a page asks about a document, and the answers.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::Settings;
use crate::diagnostics::Severity;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Source {
    pub text: Rc<str>,
    pub settings: Settings,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Query {
    pub source: Source,
    pub word: Rc<str>,
    /// None, or a step past the end, is the last step.
    pub step: Option<usize>,
    /// On the Compare page, both documents, so that the word is split into the same letters for each.
    pub sides: Option<Rc<[Source; 2]>>,
}

/// A page compares these many times at each step, and the texts can be long.
fn is_same(one: &Rc<str>, other: &Rc<str>) -> bool {
    Rc::ptr_eq(one, other) || one == other
}

impl PartialEq for Source {
    fn eq(&self, Source { text, settings }: &Source) -> bool {
        self.settings == *settings && is_same(&self.text, text)
    }
}

impl PartialEq for Query {
    fn eq(&self, Query { source, word, step, sides }: &Query) -> bool {
        self.step == *step && self.source == *source && is_same(&self.word, word) && self.sides == *sides
    }
}

impl Query {
    /// The same one step later and one step earlier, if a step has been chosen.
    pub fn neighbours(&self) -> impl Iterator<Item = Query> {
        let steps = self.step.into_iter().flat_map(|step| [step.checked_add(1), step.checked_sub(1)]).flatten();
        steps.map(|step| Query { step: Some(step), ..self.clone() })
    }
}

/// Where a view goes on the workbench.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Pane {
    /// Under the editor. Its views are all shown, one below the other.
    Summary,
    /// About the document: matrix, sets, automaton.
    Document,
    /// About the word: tree, chains.
    Word,
    /// The current step.
    Step,
    /// The whole run as a table.
    Trace,
}

/// When a view has to be computed again. It is not told what it does not need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Needs {
    Document,
    Word,
    Step,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tab {
    pub id: String,
    pub title: String,
    pub pane: Pane,
    pub needs: Needs,
    pub is_costly: bool,
}

/// An entry of a menu.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Offer {
    pub id: String,
    pub title: String,
}

/// A piece of the text to colour or underline. Offsets count UTF-16 units, as editors do.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mark {
    pub from: usize,
    pub to: usize,
    pub line: usize,
    pub severity: Severity,
    pub message: String,
}

// With `Eq`, an `Rc` of it is equal to itself without a look inside.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Analysis {
    /// If not, only the headline, the problems and the highlights are filled in.
    pub is_readable: bool,
    pub is_good: bool,
    pub headline: String,
    pub details: String,
    pub problems: Vec<Mark>,
    /// A line `from to class` for each highlighted piece: one string crosses to the page much faster than a list.
    pub highlights: String,
    pub tabs: Vec<Tab>,
    /// The chosen one is `machine`.
    pub machines: Vec<Offer>,
    pub machine: String,
    /// In groups, each with a heading.
    pub conversions: Vec<(String, Vec<Offer>)>,
}

/// Where the run on a word stands.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Status {
    pub is_accepted: bool,
    pub step: usize,
    pub steps: usize,
    /// The keys that this step lights.
    pub lit: String,
    /// The word by the names of its letters, if the document by itself would read its text otherwise.
    pub spelt: Option<String>,
}
