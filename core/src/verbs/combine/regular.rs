//! The operations on regular languages, as finite automata.

use std::rc::Rc;

use super::homomorphism::Homomorphism;
use super::{Operation, Request};
use crate::automata::fsa::Fsa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::notation::print::Made;

pub fn applies(request: &Request) -> bool {
    request.operands.iter().all(|operand| operand.language.is_regular())
}

pub fn combine(request: &Request, budget: &Budget) -> Result<Made> {
    let automata: Vec<Rc<Fsa>> =
        request.operands.iter().map(|operand| operand.language.to_fsa(budget)).collect::<Result<_>>()?;
    let (left, right) = (&automata[0], &automata[automata.len() - 1]);
    Ok(Made::from(match request.operation {
        Operation::Union => left.union(right),
        Operation::Intersection => left.intersection(right, budget)?,
        Operation::Difference => left.difference(right, budget)?,
        Operation::Complement => left.complement(budget)?,
        Operation::Concatenation => left.concatenation(right),
        Operation::Star => left.star(),
        Operation::Reverse => left.reversal(),
        Operation::Homomorphism => {
            let Homomorphism { alphabet, images } = Homomorphism::read(request.map, &left.alphabet)?;
            left.image(&alphabet, &images, budget)?
        }
    }))
}
