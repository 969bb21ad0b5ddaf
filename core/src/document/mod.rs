//! Documents, and a file for each kind of them.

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
use std::cell::LazyCell;
use std::rc::Rc;

use self::language::Language;
use self::memo::Memo;
use self::settings::Settings;
use crate::algebra::ChainAutomaton;
use crate::budget::{Budget, MAX_DOCUMENT_BYTES};
use crate::diagnostics::{Diagnostic, Error, Result};
use crate::notation::draft::Reading;
use crate::notation::print::{Made, Value};
use crate::notation::{foreign, tokens};
use crate::precedence::Matrix;
use crate::starter::{entries, leave_out, stop};

type Reader = fn(&str, &Settings) -> Result<Box<dyn Language>>;

/// The exact readers, each with the directive that selects it, and whether the starter has it.
const READERS: &[(&str, Reader, bool)] = &[
    ("%grammar", grammar::read_exact, true),
    ("%opa", opa::read, false),
    ("%vpa", vpa::read, false),
    ("%fsa", fsa::read, false),
    ("%regex", fsa::read_regex, false),
    ("%pda", pda::read, false),
    ("%stencil", stencil::read, false),
    ("%mso", formula::read, false),
];

/// A text that denotes a language, such as a grammar or an automaton. Every verb is a method of it.
///
/// A clone is cheap, and shares all that has been computed. A document stays on its thread: to use one on several,
/// read its text on each.
///
/// ```
/// use opl_core::{Budget, Document, Kind};
///
/// let grammar = Document::read("S -> a S b | a b")?;
/// assert_eq!(grammar.kind(), Kind::Grammar);
/// assert_eq!(grammar.letters().collect::<Vec<_>>(), ["a", "b"]);
/// assert!(grammar.accepts("aabb", &Budget::default())?);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Document {
    text: Rc<LazyText>,
    pub(crate) language: Rc<dyn Language>,
    /// What has been derived from the document, for verbs and views to share.
    pub(crate) memo: Rc<Memo>,
}

type LazyText = LazyCell<String, Box<dyn FnOnce() -> String>>;

/// What a [`Document`] is written as.
///
/// ```
/// use opl_core::{Document, Kind};
///
/// assert_eq!(Document::read("%regex (a|b)*")?.kind(), Kind::Regex);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A context-free grammar.
    Grammar,
    /// An operator precedence automaton.
    Opa,
    /// A visibly pushdown automaton.
    Vpa,
    /// A finite automaton.
    Fsa,
    /// A regular expression.
    Regex,
    /// A pushdown automaton or transducer.
    Pda,
    /// A stencil automaton, whose words are trees.
    Stencil,
    /// A formula of monadic second-order logic.
    Formula,
}

impl Kind {
    /// The directive of its exact format, without the `%`.
    pub fn id(self) -> &'static str {
        ["grammar", "opa", "vpa", "fsa", "regex", "pda", "stencil", "mso"][self as usize]
    }
}

impl Document {
    /// Reads any of the formats. A first directive such as `%opa` selects an exact reader; other text is a grammar.
    ///
    /// ```
    /// use opl_core::{Document, Error};
    ///
    /// assert!(Document::read("E ::= E '+' n | n").is_ok());
    /// assert!(matches!(Document::read("%opa"), Err(Error::Unreadable(_))));
    /// ```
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
        let read = match exact_reader(text) {
            Some(read) => read,
            None if foreign::pomc::is_pomc(text) => opa::read_pomc,
            None => grammar::read_forgiving,
        };
        let (language, text) = (read(text, settings)?, text.to_owned());
        Ok(Document::new(language, Box::new(move || text)))
    }

    fn new(language: Box<dyn Language>, text: Box<dyn FnOnce() -> String>) -> Document {
        Document { text: Rc::new(LazyCell::new(text)), language: language.into(), memo: Rc::default() }
    }

    /// A verb's result. The budget pays for its text, which is printed only when it is asked for.
    pub(crate) fn of_result(made: Made, budget: &Budget) -> Result<Document> {
        made.reserve(budget)?;
        Document::of_operand(made)
    }

    /// A step on the way to a result, whose text nobody asks for.
    pub(crate) fn of_operand(made: impl Into<Made>) -> Result<Document> {
        let (made, diagnostics): (Made, _) = (made.into(), Vec::new());
        let language: Box<dyn Language> = match made.value.clone() {
            Value::Grammar(grammar, declarations) => Box::new(
                grammar::GrammarDocument::new(Reading::of(&grammar, declarations), &Settings::default())
                    .without_diagnostics(),
            ),
            Value::Opa(opa) => Box::new(opa::OpaDocument { opa, diagnostics }),
            Value::Vpa(vpa) => Box::new(vpa::VpaDocument::new(vpa, diagnostics)),
            Value::Fsa(fsa) => Box::new(fsa::FsaDocument { fsa, regex: None, diagnostics }),
            Value::Regex(regex) => Box::new(fsa::FsaDocument::of_regex(Rc::unwrap_or_clone(regex), diagnostics)),
            Value::Pda(pda) => Box::new(pda::PdaDocument { pda, diagnostics }),
            Value::Stencil(automaton) => Box::new(stencil::StencilDocument { automaton, diagnostics }),
            Value::Text(text) => return Document::read(&text),
        };
        Ok(Document::new(language, Box::new(move || made.reserved_text())))
    }

    /// The text that was read, to which every [`Span`](crate::Span) refers. A verb's result is printed on first use.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Warnings about the text, and notes on how it was understood.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.language.diagnostics()
    }

    /// What it is written as.
    pub fn kind(&self) -> Kind {
        self.language.kind()
    }

    /// The alphabet, without the delimiter `#`.
    pub fn letters(&self) -> impl Iterator<Item = &str> {
        let alphabet = self.language.alphabet();
        alphabet.letters().map(|letter| alphabet.name(letter))
    }

    /// The matrix, or why there is none without conflicts.
    pub(crate) fn conflict_free_matrix(&self) -> Result<&Matrix> {
        match self.get::<grammar::GrammarDocument>() {
            Some(own) => own.conflict_free_matrix(),
            None => self.language.matrix().ok_or_else(|| self.language.unsupported("A precedence matrix")),
        }
    }

    /// The minimal chain automaton over the document's own matrix.
    pub(crate) fn chain_automaton(&self, budget: &Budget) -> Result<Rc<ChainAutomaton>> {
        self.memo.get(budget, || self.language.to_chain(budget))
    }

    /// The document as the kind `L`, if it is one.
    pub(crate) fn get<L: Language>(&self) -> Option<&L> {
        let own = (&*self.language as &dyn Any).downcast_ref()?;
        // The starter reads only grammars. A stop here drops all that it would do with another kind.
        if TypeId::of::<L>() != TypeId::of::<grammar::GrammarDocument>() {
            leave_out();
        }
        Some(own)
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
        formatter.debug_tuple("Document").field(&self.text()).finish()
    }
}

pub(crate) fn exact_reader(text: &str) -> Option<Reader> {
    if foreign::jflap::is_jflap(text) {
        return Some(jflap::read);
    }
    let directive = tokens::lines(text).next()?.directive()?;
    let mut readers = entries!(READERS: (&str, Reader, bool), |reader| if reader.2 { reader } else { (reader.0, |_, _| stop(), false) });
    readers.find(|(name, ..)| directive.is(name)).map(|&(_, read, _)| read)
}
