//! What every kind of document can do.

use std::any::Any;
use std::borrow::Cow;
use std::rc::Rc;

use crate::algebra::ChainAutomaton;
use crate::automata::fsa::Fsa;
use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Error, Result};
use crate::grammar::Grammar;
use crate::notation::word::{Word, WordReader};
use crate::precedence::{Matrix, Partition};
use crate::symbols::{Alphabet, Terminal};
use crate::verbs::trace::opa::OpaRun;

/// What a document is, in one line.
pub struct Verdict {
    pub is_good: bool,
    pub headline: String,
    /// Its size, such as `9 rules, 5 terminals`.
    pub details: String,
}

pub trait Language: Any {
    /// With its article: `a grammar`.
    fn kind(&self) -> &'static str;

    fn alphabet(&self) -> &Alphabet;

    fn diagnostics(&self) -> &[Diagnostic];

    fn verdict(&self) -> Verdict;

    /// The document in its exact format.
    fn print(&self) -> String;

    /// As a person wants to see it, which for a grammar is without the first directive.
    fn print_for_reading(&self) -> String {
        self.print().trim_start_matches("%grammar\n").to_owned()
    }

    fn read_word(&self, text: &str) -> Result<Word> {
        WordReader::new(self.alphabet()).read(text)
    }

    fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool>;

    /// A grammar of exactly this language, over the same [`Alphabet`]. Example sentences and "what could come next"
    /// are taken from it.
    fn to_grammar(&self, _budget: &Budget) -> Result<Cow<'_, Grammar>> {
        Err(self.unsupported("A grammar"))
    }

    /// The precedence matrix, with or without conflicts.
    fn matrix(&self) -> Option<&Matrix> {
        None
    }

    fn has_conflict_free_matrix(&self) -> bool {
        self.matrix().is_some_and(|matrix| matrix.conflicts().next().is_none())
    }

    /// The calls, returns and internals, if the document declares them. Its matrix is then theirs.
    fn partition(&self) -> Option<&Partition> {
        None
    }

    fn to_opa(&self, _budget: &Budget) -> Result<Rc<Opa>> {
        Err(self.unsupported("An OPA"))
    }

    /// The minimal chain automaton over [`Language::matrix`].
    fn to_chain(&self, budget: &Budget) -> Result<ChainAutomaton> {
        let opa = self.to_opa(budget)?;
        ChainAutomaton::of_opa(&mut &*opa, &opa.matrix, budget)
    }

    fn run_opa(&self, word: &Word, budget: &Budget) -> Result<OpaRun> {
        let opa = self.to_opa(budget)?;
        OpaRun::of(&mut &*opa, &opa.matrix, word, budget)
    }

    /// Whether the document's form makes its language regular, so that [`Language::to_fsa`] applies.
    fn is_regular(&self) -> bool {
        false
    }

    /// An automaton of exactly this language, over the same [`Alphabet`].
    fn to_fsa(&self, _budget: &Budget) -> Result<Rc<Fsa>> {
        Err(self.unsupported("A finite automaton"))
    }

    fn unsupported(&self, what: &str) -> Error {
        Error::Unsupported(format!("{what} is not available for {}.", self.kind()))
    }
}
