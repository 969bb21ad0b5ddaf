//! What the user is working on, and the two ways it is stored: in the browser, and in links.

pub mod backup;
mod history;
pub mod library;
pub mod link;
mod merge;
pub mod saved;
pub mod storage;
#[cfg(test)]
pub mod testing;

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::{Query, Settings, Source};
use serde::{Deserialize, Serialize};

pub const UNTITLED: &str = "Untitled";
const LINES_COMPARED: usize = 20;
const CHARACTERS_LISTED: usize = 60;

/// A document with all that is needed to show it again as it was.
///
/// This is version 1 of a stored format: a field may be added with a default, but none may change its meaning.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    pub name: String,
    pub text: Rc<str>,
    pub word: Rc<str>,
    /// None for the last step.
    pub step: Option<usize>,
    pub tests: Vec<String>,
    pub settings: Settings,
    /// The ids of the views that were brought to the front, the latest first.
    pub views: Vec<String>,
}

/// The editor knows only `\n`, and offsets into the text must agree with it.
fn with_plain_line_ends(text: &str) -> Rc<str> {
    text.replace("\r\n", "\n").replace('\r', "\n").into()
}

impl Work {
    pub fn new(name: &str, text: &str, word: &str) -> Work {
        Work { name: name.to_owned(), text: with_plain_line_ends(text), word: word.into(), ..Work::default() }
    }

    /// Made fit to open, if it comes from someone else: how long to compute is the reader's own choice.
    pub fn received(mut self) -> Work {
        self.settings.set(Settings::BUDGET, "");
        Work { text: with_plain_line_ends(&self.text), ..self }
    }

    /// The name, which is never empty.
    pub fn title(&self) -> &str {
        if self.name.trim().is_empty() { UNTITLED } else { &self.name }
    }

    /// Enough of the text to know it by in a list.
    pub fn first_line(&self) -> String {
        self.content().next().unwrap_or("(empty)").chars().take(CHARACTERS_LISTED).collect()
    }

    /// Whether the two differ at most in the step and the views.
    pub fn holds_the_same_as(&self, other: &Work) -> bool {
        (&self.name, &self.text, &self.word, &self.tests, &self.settings)
            == (&other.name, &other.text, &other.word, &other.tests, &other.settings)
    }

    pub fn source(&self) -> Source {
        Source { text: Rc::clone(&self.text), settings: self.settings.clone() }
    }

    pub fn query(&self) -> Query {
        Query { source: self.source(), word: Rc::clone(&self.word), step: self.step, sides: None }
    }

    /// The lines that are neither blank, directives nor comments.
    pub fn content(&self) -> impl Iterator<Item = &str> {
        self.text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with(['%', '/']))
    }

    /// Whether `text` is another document rather than an edit of this one: it keeps none of the first lines.
    pub fn is_replaced_by(&self, text: &str) -> bool {
        !self.content().take(LINES_COMPARED).any(|line| text.contains(line))
    }

    /// Applies the actions that stay within this document, and ignores the others.
    pub fn apply(&mut self, action: &Action) {
        match action {
            Action::Word(word) => (self.word, self.step) = (word.as_str().into(), None),
            Action::Step(step) => self.step = Some(*step),
            Action::Set(name, value) => {
                self.settings.set(name, value);
                self.step = self.step.filter(|_| name != Settings::MACHINE);
            }
            Action::Show(view) => {
                self.views.retain(|other| other != view);
                self.views.insert(0, view.clone());
            }
            Action::Replace(text) => (self.text, self.step) = (with_plain_line_ends(text), None),
            Action::Splice(splice) => {
                splice.apply(&self.text).into_iter().for_each(|text| self.apply(&Action::Replace(text)))
            }
            Action::All(actions) => actions.iter().for_each(|action| self.apply(action)),
            Action::Open { .. } | Action::Convert(_) => {}
        }
    }
}
