//! The operations on languages, each carried out in the narrowest family that holds its operands.

pub mod balanced;
pub mod context_free;
pub mod homomorphism;
pub mod precedence;
mod regular;
mod trees;

use std::str::FromStr;

use crate::budget::Budget;
use crate::diagnostics::{Error, Result, named};
use crate::document::Document;
use crate::notation::print::Made;

/// Whether a family can carry out a request, and how.
type Family = (fn(&Request) -> bool, fn(&Request, &Budget) -> Result<Made>);

/// In the order in which they are tried. After an [`Error::Conflict`] the next still is.
const FAMILIES: &[Family] = &[
    (regular::applies, regular::combine),
    (trees::applies, trees::combine),
    (precedence::applies, precedence::combine),
    (balanced::applies, balanced::combine),
    (context_free::applies, context_free::combine),
];

/// What [`Document::combine`] can do. It parses from what `opl combine` takes.
///
/// ```
/// use opl_core::Operation;
///
/// assert_eq!("concat".parse(), Ok(Operation::Concatenation));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// The words of either language.
    Union,
    /// The words of both.
    Intersection,
    /// The words of the first that the second lacks.
    Difference,
    /// The other words: over the alphabet, or among those that are compatible with the matrix if there is one.
    Complement,
    /// A word of the first, then one of the second.
    Concatenation,
    /// Any number of its words in a row.
    Star,
    /// Its words backwards.
    Reverse,
    /// It needs a map, so the library offers it as [`Document::image`].
    #[doc(hidden)]
    Homomorphism,
}

impl Operation {
    pub(crate) const ALL: [Operation; 8] = [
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

    pub(crate) fn title(self) -> &'static str {
        match self {
            Operation::Concatenation => "concatenation",
            Operation::Star => "Kleene star",
            Operation::Reverse => "reversal",
            other => other.id(),
        }
    }

    pub(crate) fn operands(self) -> usize {
        match self {
            Operation::Union | Operation::Intersection | Operation::Difference | Operation::Concatenation => 2,
            Operation::Complement | Operation::Star | Operation::Reverse | Operation::Homomorphism => 1,
        }
    }
}

impl FromStr for Operation {
    type Err = Error;

    fn from_str(id: &str) -> Result<Operation> {
        named("operation", &Operation::ALL, Operation::id, id)
    }
}

pub struct Request<'a> {
    pub operation: Operation,
    /// As many as the operation takes.
    pub operands: &'a [&'a Document],
    /// For a homomorphism, the images of the letters as the user typed them.
    pub map: &'a str,
}

pub fn combine(request: &Request, budget: &Budget) -> Result<Made> {
    let (operation, operands) = (request.operation, request.operands);
    if operands.len() != operation.operands() {
        let wanted = if operation.operands() == 1 { "one document" } else { "two documents" };
        return Err(Error::BadArgument(format!("`{}` takes {wanted}.", operation.id())));
    }
    if !request.map.is_empty() && operation != Operation::Homomorphism {
        return Err(Error::BadArgument(format!("`{}` takes no map of letters.", operation.id())));
    }
    let mut conflict = None;
    for (_, combine) in FAMILIES.iter().filter(|(applies, _)| applies(request)) {
        match (combine(request, budget), &conflict) {
            (Err(Error::Conflict(_)), Some(_)) => {}
            (Err(Error::Conflict(message)), None) => conflict = Some(message),
            // A wider family says why it lacks the operation; the conflict says why that family was asked.
            (Err(Error::NoTheorem(why)), Some(conflict)) => return Err(Error::Conflict(format!("{conflict} {why}"))),
            (result, _) => return result,
        }
    }
    let nouns: Vec<&str> = operands.iter().map(|operand| operand.language.noun()).collect();
    let unsupported = format!("The {} of {} is not available.", operation.title(), nouns.join(" and "));
    Err(conflict.map_or(Error::Unsupported(unsupported), Error::Conflict))
}

impl Document {
    /// The result of an operation on this language and the `others`: one for an operation on two, and otherwise none.
    ///
    /// It is [`Error::NoTheorem`] if the operands' family is not closed under the operation, or [`Error::Conflict`] if
    /// only their matrices keep them out of a family that is.
    ///
    /// ```
    /// use opl_core::{Budget, Document, Operation};
    ///
    /// let budget = Budget::default();
    /// let (nested, even) = (Document::read("S -> a S b | a b")?, Document::read("%regex (aa)*b*")?);
    /// let both = nested.combine(Operation::Intersection, &[&even], &budget)?;
    /// assert!(both.accepts("aabb", &budget)? && !both.accepts("ab", &budget)?);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn combine(&self, operation: Operation, others: &[&Document], budget: &Budget) -> Result<Document> {
        let operands = &[&[self], others].concat();
        budget.temporarily(|| Document::of_result(combine(&Request { operation, operands, map: "" }, budget)?, budget))
    }

    /// The language's image under a homomorphism, written as `a -> x y, b -> ε`. A letter that is not listed stays.
    ///
    /// ```
    /// use opl_core::{Budget, Document};
    ///
    /// let budget = Budget::default();
    /// let image = Document::read("S -> a S b | a b")?.image("a -> x y, b -> ε", &budget)?;
    /// assert!(image.accepts("xyxy", &budget)?);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn image(&self, map: &str, budget: &Budget) -> Result<Document> {
        let request = Request { operation: Operation::Homomorphism, operands: &[self], map };
        budget.temporarily(|| Document::of_result(combine(&request, budget)?, budget))
    }
}
