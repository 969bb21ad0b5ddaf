//! The operations on context-free languages, as grammars.

use super::homomorphism::Homomorphism;
use super::{Operation, Request};
use crate::automata::fsa::Fsa;
use crate::automata::pda::grammars::intersection;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::pda::PdaDocument;
use crate::grammar::Grammar;
use crate::notation::print::Made;
use crate::verbs::convert::context_free::grammar_to_copy;

pub fn applies(request: &Request) -> bool {
    request.operands.iter().all(|operand| operand.language.is_context_free())
}

pub fn combine(request: &Request, budget: &Budget) -> Result<Made> {
    let (left, right) = (&request.operands[0].language, &request.operands[request.operands.len() - 1].language);
    let copied = |side: usize| grammar_to_copy(request.operands[side], budget);
    let lacking = |why: &str| Err(Error::NoTheorem(format!("Context-free languages are not closed under {why}")));
    let is_deterministic =
        request.operands[0].get::<PdaDocument>().is_some_and(|own| own.pda.nondeterminism().is_none());
    Made::grammar(match request.operation {
        Operation::Union => copied(0)?.union(&*copied(1)?),
        Operation::Concatenation => copied(0)?.concatenation(&*copied(1)?),
        Operation::Star => copied(0)?.star(),
        Operation::Reverse => copied(0)?.reversal(),
        Operation::Homomorphism => {
            let Homomorphism { alphabet, images } = Homomorphism::read(request.map, left.alphabet())?;
            left.to_grammar(budget)?.image(&alphabet, &images, budget)?
        }
        Operation::Intersection if right.is_regular() => {
            intersection(&*left.to_grammar(budget)?, &*right.to_fsa(budget)?, budget)?
        }
        Operation::Intersection if left.is_regular() => {
            intersection(&*right.to_grammar(budget)?, &*left.to_fsa(budget)?, budget)?
        }
        Operation::Difference if right.is_regular() => {
            outside(&*left.to_grammar(budget)?, &*right.to_fsa(budget)?, budget)?
        }
        Operation::Intersection => {
            return lacking(
                "intersection: aⁿbⁿc* and a*bⁿcⁿ are both context-free, but what they share, aⁿbⁿcⁿ, is not. With a regular language it works.",
            );
        }
        Operation::Difference => {
            return lacking(
                "difference, which would give them complements, and with union also intersections. A regular language can be subtracted.",
            );
        }
        Operation::Complement if is_deterministic => {
            let why = "Context-free languages are not closed under complement. Deterministic ones like this are, but only through a normal form without endless ε-moves, which is not offered here.";
            return Err(Error::Unsupported(why.to_owned()));
        }
        Operation::Complement => {
            return lacking(
                "complement: with union it would give intersections, but aⁿbⁿc* ∩ a*bⁿcⁿ = aⁿbⁿcⁿ is not context-free.",
            );
        }
    })
}

/// The sentences that the automaton rejects.
pub fn outside(grammar: &Grammar, fsa: &Fsa, budget: &Budget) -> Result<Grammar> {
    intersection(grammar, &fsa.over(&grammar.alphabet).complement(budget)?.minimal(budget)?, budget)
}
