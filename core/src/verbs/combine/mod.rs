//! The operations on languages, and the families that can carry them out.

pub mod context_free;
pub mod homomorphism;
pub mod precedence;

use super::compare::Comparison;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;

/// What a family of languages can do. Each verb gives None for operands, or an operation, that are not the family's.
pub struct Algebra {
    /// The text of the result. After an [`Error::Conflict`] the next algebra is still tried.
    pub combine: fn(&Request, &Budget) -> Option<Result<String>>,
    /// Only a comparison that is proved.
    pub compare: fn([&Document; 2], &Budget) -> Option<Result<Comparison>>,
}

/// In the order in which they are tried.
pub const ALGEBRAS: &[Algebra] = &[
    // One line for each family.
    self::context_free::REGULAR,
    self::context_free::TREES,
    self::precedence::ALGEBRA,
    self::context_free::BALANCED,
    self::context_free::CONTEXT_FREE,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    Intersection,
    Difference,
    Complement,
    Concatenation,
    Star,
    Reverse,
    Homomorphism,
}

impl Operation {
    pub const ALL: [Operation; 8] = [
        Operation::Union,
        Operation::Intersection,
        Operation::Difference,
        Operation::Complement,
        Operation::Concatenation,
        Operation::Star,
        Operation::Reverse,
        Operation::Homomorphism,
    ];

    /// What `opl combine` calls it.
    pub fn id(self) -> &'static str {
        ["union", "intersection", "difference", "complement", "concat", "star", "reverse", "homomorphism"]
            [self as usize]
    }

    pub fn named(id: &str) -> Result<Operation> {
        Operation::ALL.into_iter().find(|operation| operation.id() == id).ok_or_else(|| {
            let all = Operation::ALL.map(Operation::id).join(", ");
            Error::Unsupported(format!("There is no operation `{id}`. The operations are: {all}."))
        })
    }

    pub fn title(self) -> &'static str {
        match self {
            Operation::Concatenation => "concatenation",
            Operation::Star => "Kleene star",
            Operation::Reverse => "reversal",
            other => other.id(),
        }
    }

    pub fn operands(self) -> usize {
        match self {
            Operation::Union | Operation::Intersection | Operation::Difference | Operation::Concatenation => 2,
            Operation::Complement | Operation::Star | Operation::Reverse | Operation::Homomorphism => 1,
        }
    }
}

pub struct Request<'a> {
    pub operation: Operation,
    /// As many as the operation takes.
    pub operands: &'a [&'a Document],
    /// For a homomorphism, the images of the letters as the user typed them.
    pub map: &'a str,
}

pub fn combine(request: &Request, budget: &Budget) -> Result<String> {
    let (operation, operands) = (request.operation, request.operands);
    if operands.len() != operation.operands() {
        let wanted = if operation.operands() == 1 { "one document" } else { "two documents" };
        return Err(Error::Unsupported(format!("`{}` takes {wanted}.", operation.id())));
    }
    if !request.map.is_empty() && operation != Operation::Homomorphism {
        return Err(Error::Unsupported(format!("`{}` takes no map of letters.", operation.id())));
    }
    let mut conflict = None;
    for algebra in ALGEBRAS {
        match ((algebra.combine)(request, budget), &conflict) {
            (None, _) | (Some(Err(Error::Conflict(_))), Some(_)) => {}
            (Some(Err(Error::Conflict(message))), None) => conflict = Some(message),
            // A wider family says why it lacks the operation; the conflict says why that family was asked.
            (Some(Err(Error::Unsupported(why))), Some(conflict)) => {
                return Err(Error::Conflict(format!("{conflict} {why}")));
            }
            (Some(result), _) => return result,
        }
    }
    let kinds: Vec<&str> = operands.iter().map(|operand| operand.language.kind()).collect();
    let unsupported = format!("The {} of {} is not available.", operation.title(), kinds.join(" and "));
    Err(conflict.map_or(Error::Unsupported(unsupported), Error::Conflict))
}
