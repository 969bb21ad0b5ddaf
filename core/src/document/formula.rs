//! `%mso` documents.

use std::borrow::Cow;
use std::rc::Rc;

use super::language::{Language, Verdict};
use super::memo::Memo;
use super::settings::Settings;
use super::{Document, Kind};
use crate::algebra::ChainAutomaton;
use crate::automata::fsa::Fsa;
use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Result, Span, count};
use crate::grammar::Grammar;
use crate::logic::compiler::Compiler;
use crate::logic::formula::{Formula, Logic};
use crate::logic::model::{Excluded, Model};
use crate::notation;
use crate::precedence::{Matrix, Partition};
use crate::symbols::{Alphabet, Terminal};

pub struct FormulaDocument {
    pub compiler: Compiler,
    /// Where the formula names a letter.
    pub letters: Vec<Span>,
    diagnostics: Vec<Diagnostic>,
    memo: Memo,
}

pub fn read(text: &str, _: &Settings) -> Result<Box<dyn Language>> {
    let notation::formula::Reading { formula, diagnostics, letters } = notation::formula::read(text)?;
    Ok(Box::new(FormulaDocument { compiler: Compiler::new(formula), letters, diagnostics, memo: Memo::default() }))
}

/// The logic in which to state a property of a document's words: the one that sees most of their structure.
pub fn logic_of(document: &Document) -> Logic {
    let language = &document.language;
    match (language.partition(), language.matrix().filter(|_| language.has_conflict_free_matrix())) {
        (Some(partition), _) => Logic::nested(partition.clone()),
        (None, Some(matrix)) => Logic::Precedence(matrix.clone()),
        (None, None) => Logic::Words(language.alphabet().clone()),
    }
}

impl FormulaDocument {
    pub fn formula(&self) -> &Formula {
        &self.compiler.formula
    }

    fn chain(&self, budget: &Budget) -> Result<Rc<ChainAutomaton>> {
        let matrix = self.matrix().ok_or_else(|| self.unsupported("A chain automaton"))?;
        self.memo.get(budget, || self.compiler.to_chain(matrix, self.formula().has_empty_word, budget))
    }
}

impl Language for FormulaDocument {
    fn kind(&self) -> Kind {
        Kind::Formula
    }

    fn is_context_free(&self) -> bool {
        self.formula().logic.has_automata()
    }

    fn alphabet(&self) -> &Alphabet {
        self.formula().logic.alphabet()
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn verdict(&self) -> Verdict {
        let formula = self.formula();
        let about = match formula.logic {
            Logic::Words(_) => "words",
            Logic::Nested(..) => "calls and returns",
            Logic::Precedence(_) => "a precedence matrix",
            Logic::Matching(..) => "words with a matching",
        };
        let order = if formula.names.indices().any(|variable| formula.is_set(variable)) { "second" } else { "first" };
        let (noun, free) = match formula.free.len() {
            0 => ("sentence", String::new()),
            free => ("formula", format!(", {}", count(free, "free variable"))),
        };
        let details = format!("{order}-order, {}{free}", count(self.alphabet().size() - 1, "letter"));
        Verdict { is_good: true, headline: format!("A {noun} over {about}"), details }
    }

    fn print(&self) -> String {
        self.formula().text.clone()
    }

    fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        match Model::new(&self.formula().logic, word) {
            Ok(mut model) => self.compiler.is_satisfied(&mut model, budget),
            Err(excluded) => Ok(excluded == Excluded::Empty && self.formula().has_empty_word),
        }
    }

    fn to_grammar(&self, budget: &Budget) -> Result<Cow<'_, Grammar>> {
        Ok(Cow::Owned(match self.matrix() {
            Some(_) => self.chain(budget)?.tables().to_plain_grammar(self.alphabet(), budget)?,
            None => self.to_fsa(budget)?.to_grammar(),
        }))
    }

    fn matrix(&self) -> Option<&Matrix> {
        self.formula().logic.matrix()
    }

    fn has_conflict_free_matrix(&self) -> bool {
        self.matrix().is_some()
    }

    fn partition(&self) -> Option<&Partition> {
        if let Logic::Nested(partition, _) = &self.formula().logic { Some(partition) } else { None }
    }

    fn to_opa(&self, budget: &Budget) -> Result<Rc<Opa>> {
        self.memo.get(budget, || match self.matrix() {
            Some(_) => self.chain(budget)?.to_opa(budget),
            None => self.to_fsa(budget)?.to_opa(budget),
        })
    }

    fn to_chain(&self, budget: &Budget) -> Result<ChainAutomaton> {
        self.chain(budget).map(Rc::unwrap_or_clone)
    }

    fn is_regular(&self) -> bool {
        matches!(self.formula().logic, Logic::Words(_))
    }

    fn to_fsa(&self, budget: &Budget) -> Result<Rc<Fsa>> {
        if self.matrix().is_some() {
            return Err(self.unsupported("A finite automaton"));
        }
        self.memo.get(budget, || self.compiler.to_fsa(budget))
    }
}
