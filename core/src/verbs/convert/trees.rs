//! The conversions of languages whose words show their trees: stencil automata, and balanced and parenthesis grammars.

use crate::automata::stencil::{Direction, StencilAutomaton};
use crate::automata::vpa::balanced;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::document::stencil::StencilDocument;
use crate::notation::print::Made;
use crate::precedence::{Partition, Role};

pub fn is_balanced(document: &Document) -> bool {
    let grammar = document.get().and_then(GrammarDocument::plain_grammar);
    document.is::<StencilDocument>() || grammar.and_then(balanced::partition).is_some()
}

pub fn stencil_automaton(document: &Document, budget: &Budget) -> Result<StencilAutomaton> {
    match document.get::<StencilDocument>() {
        Some(own) => Ok(StencilAutomaton::clone(&own.automaton)),
        None => StencilAutomaton::of_grammar(&*document.language.to_grammar(budget)?, budget),
    }
}

pub fn stencil(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(stencil_automaton(document, budget)?.into())
}

pub fn deterministic(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(stencil_automaton(document, budget)?.determinized(budget)?.into())
}

pub fn minimal(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(stencil_automaton(document, budget)?.minimal(budget)?.into())
}

pub fn turned(document: &Document, direction: Direction, budget: &Budget) -> Result<Made> {
    Ok(StencilAutomaton { direction, ..stencil_automaton(document, budget)? }.into())
}

pub fn parenthesis(document: &Document, budget: &Budget) -> Result<Made> {
    Made::grammar(document.language.to_grammar(budget)?.to_parenthesis()?)
}

pub fn opa(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(Document::of_operand(vpa(document, budget)?)?.language.to_opa(budget)?.into())
}

pub fn vpa(document: &Document, budget: &Budget) -> Result<Made> {
    let grammar = document.language.to_grammar(budget)?;
    // An automaton's brackets are a call and a return even if it accepts nothing.
    let of_brackets = |own: &StencilDocument| {
        let role = |letter| {
            own.automaton
                .brackets
                .iter()
                .position(|&bracket| bracket == letter)
                .map_or(Role::Internal, |side| [Role::Call, Role::Return][side])
        };
        Partition::new(grammar.alphabet.clone(), role)
    };
    let partition = document.get().map(of_brackets).or_else(|| balanced::partition(&grammar));
    let partition = partition.ok_or_else(|| document.language.unsupported("A balanced grammar"))?;
    Ok(balanced::to_vpa(&grammar, partition, budget)?.into())
}
