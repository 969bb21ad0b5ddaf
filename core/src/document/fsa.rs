//! `%fsa` and `%regex` documents.

use std::borrow::Cow;
use std::rc::Rc;

use super::Kind;
use super::language::{Language, Verdict};
use super::settings::Settings;
use crate::automata::fsa::Fsa;
use crate::automata::fsa::regex::Regex;
use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Result, count};
use crate::grammar::Grammar;
use crate::notation;
use crate::symbols::{Alphabet, Terminal};

pub struct FsaDocument {
    pub fsa: Rc<Fsa>,
    /// The expression that the automaton was made from.
    pub regex: Option<Regex>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn read(text: &str, _: &Settings) -> Result<Box<dyn Language>> {
    let (fsa, diagnostics) = notation::fsa::read(text)?;
    Ok(Box::new(FsaDocument { fsa: Rc::new(fsa), regex: None, diagnostics }))
}

pub fn read_regex(text: &str, _: &Settings) -> Result<Box<dyn Language>> {
    let (regex, diagnostics) = notation::regex::read(text)?;
    Ok(Box::new(FsaDocument::of_regex(regex, diagnostics)))
}

impl FsaDocument {
    pub fn of_regex(regex: Regex, diagnostics: Vec<Diagnostic>) -> FsaDocument {
        FsaDocument { fsa: Rc::new(regex.to_fsa()), regex: Some(regex), diagnostics }
    }
}

impl Language for FsaDocument {
    fn kind(&self) -> Kind {
        if self.regex.is_some() { Kind::Regex } else { Kind::Fsa }
    }

    fn is_context_free(&self) -> bool {
        true
    }

    fn alphabet(&self) -> &Alphabet {
        &self.fsa.alphabet
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn verdict(&self) -> Verdict {
        let headline = match (self.fsa.is_deterministic(), self.fsa.has_epsilon_moves()) {
            _ if self.regex.is_some() => "A regular expression",
            (true, _) => "A deterministic finite automaton",
            (false, false) => "A nondeterministic finite automaton",
            (false, true) => "A finite automaton with ε-moves",
        };
        let details =
            format!("{}, {}", count(self.fsa.states.len(), "state"), count(self.fsa.transitions.len(), "transition"));
        let details = if self.regex.is_some() { format!("Its automaton has {details}") } else { details };
        Verdict { is_good: true, headline: headline.to_owned(), details }
    }

    fn print(&self) -> String {
        match &self.regex {
            Some(regex) if notation::regex::check_size(regex).is_ok() => notation::regex::print(regex),
            _ => notation::fsa::print(&self.fsa),
        }
    }

    fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        self.fsa.accepts(word, budget)
    }

    fn to_grammar(&self, _: &Budget) -> Result<Cow<'_, Grammar>> {
        Ok(Cow::Owned(self.fsa.trimmed().to_grammar()))
    }

    fn to_opa(&self, budget: &Budget) -> Result<Rc<Opa>> {
        self.fsa.to_opa(budget).map(Rc::new)
    }

    fn is_regular(&self) -> bool {
        true
    }

    fn to_fsa(&self, _: &Budget) -> Result<Rc<Fsa>> {
        Ok(Rc::clone(&self.fsa))
    }
}
