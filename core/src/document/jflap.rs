//! JFLAP files as documents of the kind that they hold.

use std::rc::Rc;

use super::fsa::FsaDocument;
use super::grammar::GrammarDocument;
use super::language::Language;
use super::pda::PdaDocument;
use super::settings::Settings;
use crate::automata::pda::Acceptance;
use crate::diagnostics::Result;
use crate::notation::foreign::jflap;
use crate::notation::foreign::jflap::Imported;
use crate::starter;

/// `final-state` or `empty-stack`, which a file does not store.
pub const ACCEPTANCE: &str = "read.acceptance";

pub fn read(text: &str, settings: &Settings) -> Result<Box<dyn Language>> {
    starter::leave_out();
    let acceptance = match settings.get(ACCEPTANCE) {
        "final-state" => Some(Acceptance::FinalState),
        "empty-stack" => Some(Acceptance::EmptyStack),
        _ => None,
    };
    let (imported, diagnostics) = jflap::read(text, acceptance)?;
    Ok(match imported {
        Imported::Fsa(fsa) => Box::new(FsaDocument { fsa: Rc::new(fsa), regex: None, diagnostics }),
        Imported::Pda(pda) => Box::new(PdaDocument { pda: Rc::new(pda), diagnostics }),
        Imported::Grammar(mut reading) => {
            reading.diagnostics.extend(diagnostics);
            Box::new(GrammarDocument::new(reading, settings))
        }
    })
}
