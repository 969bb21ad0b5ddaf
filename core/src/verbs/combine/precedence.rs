//! Operator precedence languages with compatible matrices, combined as chain automata.
//!
//! A chain automaton can be exponentially large where the composition of two OPAs is not, and the other way round, so
//! an operation tries both. A regular language fits any matrix, so it joins in over that of the other operand.

use std::rc::Rc;

use super::{Operation, Request};
use crate::algebra::ChainAutomaton;
use crate::automata::opa::Opa;
use crate::automata::opa::concatenation::Seams;
use crate::automata::opa::from_fsa::Stackless;
use crate::automata::opa::reachable::reachable_part;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result, count};
use crate::document::Document;
use crate::notation::print::Made;
use crate::notation::tokens::cited;
use crate::precedence::{Matrix, Partition, Role};

const MAX_CELLS_NAMED: usize = 4;
const SHORT_TEXT_BYTES: usize = 20_000;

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
            (_, true) => "Not every matrix is free of conflicts by itself, and together they conflict",
            (_, false) => "The matrices conflict",
        };
        format!("{subject} in {}: {}{more}.", count(total, "cell"), cells.join(", "))
    }
}

/// The operands of an operation, and the matrices over which it is carried out.
pub struct Operands<'a> {
    documents: &'a [&'a Document],
    meeting: Meeting,
    /// Of the result, if that is a VPA.
    partition: Option<Partition>,
    /// Includes the meeting's.
    pub total: Matrix,
}

impl<'a> Operands<'a> {
    pub fn of(documents: &'a [&'a Document]) -> Result<Operands<'a>> {
        let meeting =
            Meeting::of(documents).ok_or_else(|| Error::Unsupported("A document has no matrix.".to_owned()))?;
        if !meeting.is_compatible() {
            return Err(Error::Conflict(meeting.conflict(documents)));
        }
        let partition = common_partition(documents, &meeting);
        let total = partition.as_ref().map_or_else(|| meeting.matrix.filled(), Partition::matrix);
        Ok(Operands { documents, meeting, partition, total })
    }

    /// Over the operand's own matrix, or over the total one if it adapts.
    pub fn chain_automaton(&self, index: usize, budget: &Budget) -> Result<Rc<ChainAutomaton>> {
        let document = self.documents[index];
        if !self.meeting.adapts[index] {
            return document.chain_automaton(budget);
        }
        let mut moves = Stackless::of(&*document.language.to_fsa(budget)?, &self.total, budget)?;
        ChainAutomaton::of_opa(&mut moves, &self.total, budget).map(Rc::new)
    }

    /// The operand's own OPA or its small deterministic one, whichever is smaller, over `matrix`.
    fn opa(&self, index: usize, matrix: &Matrix, budget: &Budget) -> Result<Opa> {
        let language = &self.documents[index].language;
        if self.meeting.adapts[index] {
            return reachable_part(&mut Stackless::of(&*language.to_fsa(budget)?, matrix, budget)?, matrix, budget);
        }
        let small = || self.chain_automaton(index, budget)?.to_opa(budget).map(Rc::new);
        budget.race([&small, &|| language.to_opa(budget)], |opa| opa.transition_count())?.widened(matrix, budget)
    }

    fn seams<T>(&self, budget: &Budget, build: impl Fn(&mut Seams) -> Result<T>) -> Result<T> {
        let first = self.opa(0, &self.total, budget)?;
        let second = (self.documents.len() > 1).then(|| self.opa(1, &self.total, budget)).transpose()?;
        budget.stage("joining the factors");
        build(&mut second.as_ref().map_or_else(|| Seams::star(&first), |second| Seams::concatenation(&first, second)))
    }

    /// The small deterministic result, by way of its minimal chain automaton.
    pub fn minimal_result(&self, operation: Operation, budget: &Budget) -> Result<Made> {
        let product = |keep| self.chain_automaton(0, budget)?.product(&*self.chain_automaton(1, budget)?, keep, budget);
        let result = match operation {
            Operation::Union => product(|left, right| left || right),
            Operation::Intersection => product(|left, right| left && right),
            Operation::Difference => product(|left, right| left && !right),
            Operation::Complement => self.chain_automaton(0, budget)?.complement(budget),
            _ => self.seams(budget, |seams| ChainAutomaton::of_opa(seams, &self.total, budget)),
        }?;
        if let Some(partition) = &self.partition {
            return Ok(result.to_vpa(partition, budget)?.into());
        }
        let matrix = self.meeting.matrix.merged(&result.used_cells(budget)?);
        Ok(self.remarked(operation, result.over(&matrix).to_opa(budget)?))
    }

    /// The result of composing the OPAs themselves, which need not be deterministic.
    pub fn composed_result(&self, operation: Operation, budget: &Budget) -> Result<Made> {
        let matrix = if self.meeting.adapts.contains(&true) { &self.total } else { &self.meeting.matrix };
        let side = |index| self.opa(index, matrix, budget);
        let result = match operation {
            Operation::Union => side(0)?.union(&side(1)?, budget),
            Operation::Intersection => side(0)?.intersection(&side(1)?, budget),
            Operation::Difference => side(0)?.difference(&side(1)?, budget),
            Operation::Complement => Opa::of_compatible_words(matrix).difference(&side(0)?, budget),
            _ => self.seams(budget, |seams| reachable_part(seams, &self.total, budget)),
        }?;
        let too_large = || Error::TooLarge("The result is past the size limit of a document.".to_owned());
        Some(self.remarked(operation, result)).filter(Made::fits_a_document).ok_or_else(too_large)
    }

    /// With a comment on what its reader might not expect.
    fn remarked(&self, operation: Operation, result: Opa) -> Made {
        let empty = result.matrix.empty_cells().count();
        let filled = self.meeting.matrix.empty_cells().count() - empty;
        let remark = if operation == Operation::Complement && empty > 0 {
            Some(
                "The complement among the words that are compatible with the matrix, which has empty cells.".to_owned(),
            )
        } else {
            (filled > 0)
                .then(|| format!("The {} fills {} of the matrix.", operation.title(), count(filled, "empty cell")))
        };
        Made::from(result).remarking(remark)
    }
}

pub fn has(operation: Operation) -> bool {
    !matches!(operation, Operation::Reverse | Operation::Homomorphism)
}

/// Whether each has a matrix, or fits any.
pub fn can_meet(documents: &[&Document]) -> bool {
    documents.iter().all(|document| document.language.matrix().is_some() || document.language.is_regular())
}

pub fn applies(request: &Request) -> bool {
    has(request.operation) && can_meet(request.operands)
}

pub fn combine(request: &Request, budget: &Budget) -> Result<Made> {
    let (operands, operation) = (Operands::of(request.operands)?, request.operation);
    let routes: [&dyn Fn() -> _; 2] =
        [&|| operands.minimal_result(operation, budget), &|| operands.composed_result(operation, budget)];
    // Short results count as alike, so that the first construction wins among them.
    budget.race(routes, |made| made.size().max(SHORT_TEXT_BYTES))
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
