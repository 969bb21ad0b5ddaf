//! The conversions of documents that have a matrix without conflicts.

use std::rc::Rc;

use crate::algebra::to_grammar;
use crate::automata::opa::Opa;
use crate::automata::{opa, vpa};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::vpa::VpaDocument;
use crate::grammar::Grammar;
use crate::notation::print::{Made, Value};
use crate::notation::tokens::cited;
use crate::precedence::{Claim, Obstacle, Partition};
use crate::symbols::Alphabet;

const MAX_OBSTACLES_NAMED: usize = 3;

pub fn opa(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(document.language.to_opa(budget)?.into())
}

pub fn deterministic_opa(document: &Document, budget: &Budget) -> Result<Made> {
    let opa = document.language.to_opa(budget)?;
    let (deterministic, sets) = opa::determinize::determinize(&opa, budget)?;
    let key = "A state is a set of pairs ⟨state, state at the last push⟩; ⊥ is the empty stack.";
    Ok(Made::from(deterministic).remarking([key]).remarking(sets.legend(&opa.states, budget)?))
}

pub fn deterministic_vpa(document: &Document, budget: &Budget) -> Result<Made> {
    let vpa = &document.expect::<VpaDocument>()?.vpa;
    let (deterministic, sets) = vpa::determinize::determinize(vpa, budget)?;
    let key = "A state is a set of pairs ⟨state, state after the last pending call⟩; ⊥ is no call.";
    Ok(Made::from(deterministic).remarking([key]).remarking(sets.legend(&vpa.states, budget)?))
}

pub fn small_opa(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(document.chain_automaton(budget)?.to_opa(budget)?.into())
}

pub fn vpa(document: &Document, budget: &Budget) -> Result<Made> {
    match document.get::<VpaDocument>() {
        Some(own) => Ok(Rc::clone(&own.vpa).into()),
        None => small_vpa(document, budget),
    }
}

pub fn small_vpa(document: &Document, budget: &Budget) -> Result<Made> {
    let matrix = document.conflict_free_matrix()?;
    let partition = document.language.partition().cloned().map_or_else(|| Partition::of(matrix), Ok);
    let partition = partition.map_err(|obstacles| {
        let reasons = obstacles.iter().take(MAX_OBSTACLES_NAMED).map(|obstacle| reason(matrix.alphabet(), obstacle));
        Error::Conflict(format!(
            "No VPA has these trees. The matrix is not partitioned. {}",
            reasons.collect::<Vec<_>>().join(" ")
        ))
    })?;
    Ok(document.chain_automaton(budget)?.to_vpa(&partition, budget)?.into())
}

pub fn reason(alphabet: &Alphabet, obstacle: &Obstacle) -> String {
    let [first, second] = obstacle.claims.map(|claim: Claim| {
        let (a, relation, b) = claim.cell;
        format!("{} by {} {} {}", claim.phrase(), cited(alphabet.label(a)), relation.sign(), cited(alphabet.label(b)))
    });
    format!("{} {first}, but {second}.", cited(alphabet.label(obstacle.letter)))
}

pub fn compatible(document: &Document, _: &Budget) -> Result<Made> {
    let opa = Opa::of_compatible_words(document.conflict_free_matrix()?);
    Ok(Made::from(opa).remarking(["One state with every move, so that only an empty cell rejects."]))
}

pub fn total(document: &Document, budget: &Budget) -> Result<Made> {
    let total = &document.conflict_free_matrix()?.filled();
    let small = || document.chain_automaton(budget)?.over(total).to_opa(budget);
    let widened = || document.language.to_opa(budget)?.widened(total, budget);
    let opa = budget.race([&widened, &small], Opa::transition_count)?;
    Ok(Made::from(opa).remarking(["No cell is empty, so the states reject what the empty cells did."]))
}

/// The paper's grammar, or else the first smaller kind that fits in a document.
pub fn grammar(document: &Document, budget: &Budget) -> Result<Made> {
    let made =
        |grammar, remark: &str| Made::from(Value::Grammar(Rc::new(grammar), Default::default())).remarking([remark]);
    let fitting = |grammar: Option<Grammar>, remark| Some(made(grammar?, remark)).filter(Made::fits_a_document);
    let opa = document.language.to_opa(budget)?;
    let remark = "⟨a,q,p,b⟩ derives the chains between a and b that take the automaton from q to p.";
    if let Some(quadruples) = fitting(budget.temporarily(|| to_grammar::quadruples(&opa, budget))?, remark) {
        return Ok(quadruples);
    }
    let automaton = document.chain_automaton(budget)?;
    let remark = "The nonterminals ⟨a,q,p,b⟩ need too many rules. These are the states of the minimal chain automaton.";
    if let Some(states) = fitting(automaton.to_grammar(budget)?, remark) {
        return Ok(states);
    }
    let remark =
        "Written out, the right sides are too many. So each start of one is a nonterminal, and this is no OPG.";
    let minimal = automaton.tables().to_plain_grammar(opa.matrix.alphabet(), budget)?;
    let direct = to_grammar::left_linear_handles(&mut &*opa, &opa.matrix, budget)?;
    Ok(made(if minimal.rules.len() <= direct.rules.len() { minimal } else { direct }, remark))
}
