//! Operator precedence languages with compatible matrices, combined and compared as chain automata.
//!
//! A regular language fits any matrix, so it joins in over that of the other operand.

use std::rc::Rc;

use super::Document;
use super::algebras::{Algebra, Operation, Request};
use super::compare::{Comparison, EXAMPLE_WORDS};
use crate::algebra::ChainAutomaton;
use crate::algebra::product::Product;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result, count};
use crate::notation;
use crate::notation::tokens::cited;
use crate::precedence::{Matrix, Partition, Role};

const MAX_CELLS_NAMED: usize = 4;

pub const ALGEBRA: Algebra = Algebra { combine, compare };

impl Document {
    /// The minimal chain automaton over the document's own matrix.
    pub(crate) fn chain_automaton(&self, budget: &Budget) -> Result<Rc<ChainAutomaton>> {
        self.memo.get(budget, || self.language.to_chain(budget))
    }
}

/// The matrix over which some documents meet.
pub struct Meeting {
    /// The union of the matrices that count, with or without conflicts. It has the letters of all, in order.
    pub matrix: Matrix,
    /// For each document, whether it is a regular one whose own matrix, if any, does not count.
    pub adapts: Vec<bool>,
}

impl Meeting {
    /// None if a document has no matrix and is not regular.
    pub fn of(documents: &[&Document]) -> Option<Meeting> {
        let meet = |adapts: fn(&Document) -> bool| {
            let own = |document: &&Document| match adapts(document) {
                true => Some(Matrix::new(document.language.alphabet().clone())),
                false => document.language.matrix().cloned(),
            };
            let matrices: Vec<Matrix> = documents.iter().map(own).collect::<Option<_>>()?;
            let matrix = matrices.into_iter().reduce(|merged, next| merged.merged(&next))?;
            Some(Meeting { matrix, adapts: documents.iter().map(|document| adapts(document)).collect() })
        };
        meet(|_| false).filter(Meeting::is_compatible).or_else(|| meet(|document| document.language.is_regular()))
    }

    pub fn is_compatible(&self) -> bool {
        self.matrix.conflicts().next().is_none()
    }

    /// Each over its own matrix, or over `total` if it adapts.
    fn automata(&self, documents: &[&Document], total: &Matrix, budget: &Budget) -> Result<Vec<Rc<ChainAutomaton>>> {
        let automaton = |(document, &adapts): (&&Document, &bool)| match adapts {
            false => document.chain_automaton(budget),
            true => ChainAutomaton::of_fsa(&*document.language.to_fsa(budget)?, total, budget).map(Rc::new),
        };
        documents.iter().zip(&self.adapts).map(automaton).collect()
    }

    /// One sentence on the clashing cells.
    pub fn conflict(&self, documents: &[&Document]) -> String {
        let alphabet = self.matrix.alphabet();
        let cell = |(a, b)| {
            let signs: Vec<&str> = self.matrix.cell(a, b).iter().map(|relation| relation.sign()).collect();
            format!("{} {} {}", cited(alphabet.label(a)), signs.concat(), cited(alphabet.label(b)))
        };
        let cells: Vec<String> = self.matrix.conflicts().take(MAX_CELLS_NAMED).map(cell).collect();
        let total = self.matrix.conflicts().count();
        let more = if total > cells.len() { ", …" } else { "" };
        let is_own = documents
            .iter()
            .zip(&self.adapts)
            .any(|(document, adapts)| !adapts && !document.language.has_conflict_free_matrix());
        let subject = match (documents.len(), is_own) {
            (1, _) => "The matrix conflicts",
            (_, true) => "A matrix has conflicts of its own, and together they conflict",
            (_, false) => "The matrices conflict",
        };
        format!("{subject} in {}: {}{more}.", count(total, "cell"), cells.join(", "))
    }
}

fn compare(documents: [&Document; 2], budget: &Budget) -> Option<Result<Comparison>> {
    let meeting = Meeting::of(&documents).filter(Meeting::is_compatible)?;
    Some(meeting.automata(&documents, &meeting.matrix.filled(), budget).and_then(|automata| {
        let alphabet = meeting.matrix.alphabet().clone();
        // The witnesses are spelt with the letters of the left matrix first.
        let left = automata[0].over(&Matrix::new(alphabet.clone()).merged(automata[0].matrix()));
        let [only_left, only_right, both] = Product::of(&left, &automata[1], budget)?.regions(EXAMPLE_WORDS, budget)?;
        Ok(Comparison { alphabet, only_left, only_right, both, checked_up_to: None })
    }))
}

fn combine(request: &Request, budget: &Budget) -> Option<Result<String>> {
    type Construction = fn(&ChainAutomaton, &ChainAutomaton, &Matrix, &Budget) -> Result<ChainAutomaton>;
    let construction: Construction = match request.operation {
        Operation::Union => |left, right, _, budget| left.product(right, |one, other| one || other, budget),
        Operation::Intersection => |left, right, _, budget| left.product(right, |one, other| one && other, budget),
        Operation::Difference => |left, right, _, budget| left.product(right, |one, other| one && !other, budget),
        Operation::Complement => |only, _, _, budget| only.complement(budget),
        Operation::Concatenation => {
            |left, right, total, budget| left.over(total).concatenation(&right.over(total), budget)
        }
        Operation::Star => |only, _, total, budget| only.over(total).star(budget),
        Operation::Reverse | Operation::Homomorphism => return None,
    };
    let (documents, meeting) = (request.operands, Meeting::of(request.operands)?);
    if !meeting.is_compatible() {
        return Some(Err(Error::Conflict(meeting.conflict(documents))));
    }
    let partition = common_partition(documents, &meeting);
    let total = partition.as_ref().map_or_else(|| meeting.matrix.filled(), Partition::matrix);
    Some(meeting.automata(documents, &total, budget).and_then(|automata| {
        let result = construction(&automata[0], &automata[automata.len() - 1], &total, budget)?;
        if let Some(partition) = partition {
            return Ok(notation::vpa::print(&result.to_vpa(&partition, budget)?));
        }
        let result = result.over_at_least(&meeting.matrix, budget)?;
        Ok(notation::commented(
            &notation::opa::print(&result.to_opa(budget)?),
            remark(request, &meeting, result.matrix()),
        ))
    }))
}

/// If the documents are visibly pushdown or regular, and give no letter two roles.
fn common_partition(documents: &[&Document], meeting: &Meeting) -> Option<Partition> {
    let structured = documents.iter().zip(&meeting.adapts).filter(|(_, adapts)| !**adapts);
    let partitions: Vec<&Partition> =
        structured.map(|(document, _)| document.language.partition()).collect::<Option<_>>()?;
    let common = partitions.first()?.merged(partitions.last()?)?;
    let alphabet = meeting.matrix.alphabet();
    let role = |letter| common.alphabet().find(alphabet.name(letter)).map_or(Role::Internal, |own| common.role(own));
    Some(Partition::new(alphabet.clone(), role))
}

/// What the reader of a result might not expect.
fn remark(request: &Request, meeting: &Meeting, matrix: &Matrix) -> Option<String> {
    let empty = matrix.empty_cells().count();
    let filled = meeting.matrix.empty_cells().count() - empty;
    if request.operation == Operation::Complement && empty > 0 {
        return Some(
            "The complement among the words that are compatible with the matrix, which has empty cells.".to_owned(),
        );
    }
    (filled > 0)
        .then(|| format!("The {} fills {} of the matrix.", request.operation.title(), count(filled, "empty cell")))
}
