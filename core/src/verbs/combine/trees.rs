//! The Boolean operations on stencil automata, with each other or with a parenthesis grammar.

use super::{Operation, Request};
use crate::automata::stencil::StencilAutomaton;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::document::stencil::StencilDocument;
use crate::notation::print::Made;
use crate::verbs::convert::trees::stencil_automaton;

pub fn applies(request: &Request) -> bool {
    let Some(first) = request.operands.iter().find_map(|operand| operand.get::<StencilDocument>()) else {
        return false;
    };
    let brackets = first.automaton.bracket_names();
    let fits = |operand: &&Document| match operand.get::<StencilDocument>() {
        Some(own) => own.automaton.bracket_names() == brackets,
        None => operand.get().and_then(GrammarDocument::plain_grammar).is_some_and(|grammar| {
            grammar.rules.iter().all(|rule| rule.repetition.is_none())
                && grammar.brackets().is_some_and(|own| own.map(|bracket| grammar.alphabet.name(bracket)) == brackets)
        }),
    };
    let is_boolean = matches!(
        request.operation,
        Operation::Union | Operation::Intersection | Operation::Difference | Operation::Complement
    );
    is_boolean && request.operands.iter().all(fits)
}

pub fn combine(request: &Request, budget: &Budget) -> Result<Made> {
    let automata: Vec<StencilAutomaton> =
        request.operands.iter().map(|operand| stencil_automaton(operand, budget)).collect::<Result<_>>()?;
    let (left, right) = (&automata[0], &automata[automata.len() - 1]);
    Ok(match request.operation {
        Operation::Union => left.union(right).into(),
        Operation::Intersection => left.combined(right, |one, other| one && other, budget)?.into(),
        Operation::Difference => left.combined(right, |one, other| one && !other, budget)?.into(),
        _ => {
            Made::from(left.complement(budget)?).remarking(["The complement among the trees that these stencils make."])
        }
    })
}
