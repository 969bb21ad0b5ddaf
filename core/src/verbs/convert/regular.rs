//! The conversions of a regular language, in whatever form it is written.

use crate::automata::fsa::Fsa;
use crate::automata::fsa::regex::Regex;
use crate::automata::vpa::Vpa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::fsa::FsaDocument;
use crate::notation::print::Made;
use crate::precedence::{Partition, Role};

const QUICK_STEPS: u64 = 1_000_000;

pub fn fsa(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(document.language.to_fsa(budget)?.into())
}

pub fn deterministic(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(document.language.to_fsa(budget)?.determinized(budget)?.into())
}

pub fn minimal(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(document.language.to_fsa(budget)?.minimal(budget)?.into())
}

pub fn opa(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(document.language.to_fsa(budget)?.to_opa(budget)?.into())
}

/// Every letter is an internal.
pub fn vpa(document: &Document, budget: &Budget) -> Result<Made> {
    let Fsa { alphabet, states, initial, finals, transitions } = without_epsilon_moves(document, budget)?;
    let (initial, finals) = (initial.into_iter().collect(), finals.into_iter().collect());
    let mut vpa = Vpa { states, initial, finals, ..Vpa::new(Partition::new(alphabet, |_| Role::Internal)) };
    vpa.finals.sort_unstable();
    for transition in transitions {
        if let Some(letter) = transition.letter {
            vpa.internals.add(transition.from, letter, transition.to);
        }
    }
    Ok(vpa.into())
}

pub fn grammar(document: &Document, budget: &Budget) -> Result<Made> {
    Made::grammar(document.language.to_fsa(budget)?.trimmed().to_grammar())
}

pub fn right_linear(document: &Document, budget: &Budget) -> Result<Made> {
    Made::grammar(without_epsilon_moves(document, budget)?.to_grammar())
}

pub fn left_linear(document: &Document, budget: &Budget) -> Result<Made> {
    Made::grammar(without_epsilon_moves(document, budget)?.to_left_linear_grammar())
}

/// From the automaton as it is, or from the minimal one if that is quickly found and gives a shorter expression.
pub fn regex(document: &Document, budget: &Budget) -> Result<Made> {
    if let Some(own) = document.get::<FsaDocument>().and_then(|own| own.regex.as_ref()) {
        return Made::regex(own.clone());
    }
    let (fsa, quick) = (document.language.to_fsa(budget)?, budget.aside(QUICK_STEPS));
    let minimal = fsa.minimal(&quick).and_then(|minimal| Regex::of_fsa(&minimal, &quick));
    Made::regex(match (Regex::of_fsa(&fsa, budget), minimal) {
        (Ok(direct), Ok(minimal)) if direct.size() <= minimal.size() => direct,
        (direct, minimal) => minimal.or(direct)?,
    })
}

fn without_epsilon_moves(document: &Document, budget: &Budget) -> Result<Fsa> {
    Ok(document.language.to_fsa(budget)?.without_epsilon_moves(budget)?.trimmed())
}
