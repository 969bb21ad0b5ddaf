//! Documents, and the verbs that apply to all of them.

pub(crate) mod formula;
pub mod fsa;
pub(crate) mod grammar;
pub mod jflap;
pub(crate) mod language;
pub(crate) mod memo;
pub(crate) mod opa;
pub mod pda;
pub(crate) mod settings;
pub mod stencil;
pub(crate) mod vpa;

use std::any::{Any, TypeId};

use self::language::Language;
use self::memo::Memo;
use self::settings::Settings;
use crate::budget::{Budget, MAX_DOCUMENT_BYTES};
use crate::diagnostics::{Diagnostic, Error, Result};
use crate::notation::{foreign, tokens};
use crate::starter::{entries, is_starter, stop};

type Reader = fn(&str, &Settings) -> Result<Box<dyn Language>>;

/// The exact readers, by the directive that selects each.
const READERS: &[(&str, Reader)] = &[
    ("%grammar", grammar::read_exact),
    ("%opa", opa::read),
    ("%vpa", vpa::read),
    ("%fsa", fsa::read),
    ("%regex", fsa::read_regex),
    ("%pda", pda::read),
    ("%stencil", stencil::read),
    ("%mso", formula::read),
];

/// A text that denotes a language, such as a grammar or an automaton.
pub struct Document {
    text: String,
    pub(crate) language: Box<dyn Language>,
    /// What has been derived from the document, for verbs and views to share.
    pub(crate) memo: Memo,
}

impl Document {
    /// Reads any of the formats. A first directive such as `%opa` selects an exact reader; other text is a grammar.
    pub fn read(text: &str) -> Result<Document> {
        Document::read_with(text, &Settings::default())
    }

    #[doc(hidden)]
    pub fn read_with(text: &str, settings: &Settings) -> Result<Document> {
        if text.len() > MAX_DOCUMENT_BYTES {
            return Err(Error::TooLarge(format!(
                "The document is larger than the limit of {} MB.",
                MAX_DOCUMENT_BYTES >> 20
            )));
        }
        let read = exact_reader(text)
            .or(foreign::pomc::is_pomc(text).then_some(opa::read_pomc))
            .unwrap_or(grammar::read_forgiving);
        Ok(Document { text: text.to_owned(), language: read(text, settings)?, memo: Memo::default() })
    }

    /// The text that was read, to which every [`Span`](crate::Span) refers.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Warnings about the text, and notes on how it was understood.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.language.diagnostics()
    }

    /// Whether a word is in the language. It is split into letters at spaces, then by longest match.
    pub fn accepts(&self, word: &str, budget: &Budget) -> Result<bool> {
        let word = self.language.read_word(word)?;
        Ok(word.unknown.is_none() && self.language.accepts(&word.letters, budget)?)
    }

    /// The text of an equivalent document. `kind` is what `opl convert --to` takes, such as `"opa"`.
    pub fn convert(&self, kind: &str, budget: &Budget) -> Result<String> {
        crate::verbs::convert::convert(self, kind, budget)
    }

    /// The document as the kind `L`, if it is one.
    pub(crate) fn get<L: Language>(&self) -> Option<&L> {
        // The starter reads only grammars. Saying so drops all that it would do with another kind.
        if is_starter() && TypeId::of::<L>() != TypeId::of::<grammar::GrammarDocument>() {
            return None;
        }
        (&*self.language as &dyn Any).downcast_ref()
    }

    pub(crate) fn is<L: Language>(&self) -> bool {
        self.get::<L>().is_some()
    }

    /// As [`Document::get`], for a verb or view that is registered for that kind alone.
    pub(crate) fn expect<L: Language>(&self) -> Result<&L> {
        self.get().ok_or_else(|| self.language.unsupported("This"))
    }
}

impl std::fmt::Debug for Document {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Document").field(&self.text).finish()
    }
}

pub(crate) fn exact_reader(text: &str) -> Option<Reader> {
    if foreign::jflap::is_jflap(text) {
        return Some(jflap::read);
    }
    let directive = tokens::lines(text).next()?.directive()?;
    let mut readers = entries!(READERS: (&str, Reader), |reader| match reader.0.as_bytes() {
        b"%grammar" => reader,
        _ => (reader.0, |_, _| stop()),
    });
    readers.find(|(name, _)| directive.is(name)).map(|&(_, read)| read)
}
