//! What every kind of document can do.

use std::any::Any;
use std::borrow::Cow;
use std::rc::Rc;

use super::Kind;
use crate::algebra::ChainAutomaton;
use crate::automata::fsa::Fsa;
use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Error, Result};
use crate::grammar::Grammar;
use crate::notation::word::{Word, WordReader};
use crate::precedence::{Matrix, Partition};
use crate::symbols::{Alphabet, Terminal};

/// What a document is, in one line.
pub struct Verdict {
    pub is_good: bool,
    pub headline: String,
    /// Its size, such as `9 rules, 5 terminals`.
    pub details: String,
}

pub trait Language: Any {
    fn kind(&self) -> Kind;

    /// The kind in a sentence, with its article.
    fn noun(&self) -> &'static str {
        match self.kind() {
            Kind::Grammar => "a grammar",
            Kind::Opa => "an operator precedence automaton",
            Kind::Vpa => "a visibly pushdown automaton",
            Kind::Fsa => "a finite automaton",
            Kind::Regex => "a regular expression",
            Kind::Pda => "a pushdown automaton",
            Kind::Stencil => "a stencil automaton",
            Kind::Formula if self.is_context_free() => "a formula",
            Kind::Formula => "a formula with a quantified matching",
        }
    }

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

    /// Whether [`Language::to_grammar`] applies, and with it all that can be done with a context-free language.
    fn is_context_free(&self) -> bool;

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

    /// A grammar in Fischer normal form, read off the minimal chain automaton.
    fn to_fischer_grammar(&self, budget: &Budget) -> Result<Grammar> {
        let too_large = || Error::TooLarge("The grammar would be larger than a document may be.".to_owned());
        self.to_chain(budget)?.to_grammar(budget)?.ok_or_else(too_large)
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
        Error::Unsupported(format!("{what} is not available for {}.", self.noun()))
    }
}
