//! The conversions of documents that have a matrix without conflicts.

use super::Conversion;
use crate::algebra::to_grammar;
use crate::automata::opa::{self, Opa};
use crate::automata::vpa;
use crate::budget::{Budget, MAX_DOCUMENT_BYTES};
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::document::vpa::VpaDocument;
use crate::grammar::Grammar;
use crate::notation::tokens::cited;
use crate::notation::{self, commented};
use crate::precedence::{Claim, Matrix, Obstacle, Partition};
use crate::symbols::Alphabet;

const MAX_OBSTACLES_NAMED: usize = 3;

pub const CONVERSIONS: &[Conversion] = &[
    Conversion {
        kind: "deterministic",
        title: "Deterministic VPA",
        applies: Document::is::<VpaDocument>,
        convert: |document, budget| {
            let vpa = &document.expect::<VpaDocument>()?.vpa;
            let (deterministic, sets) = vpa::determinize::determinize(vpa, budget)?;
            let key = "A state is a set of pairs ⟨state, state after the last pending call⟩; ⊥ is no call.".to_owned();
            Ok(commented(
                &notation::vpa::print(&deterministic),
                [key].into_iter().chain(sets.legend(&vpa.states, budget)?),
            ))
        },
    },
    Conversion {
        kind: "deterministic",
        title: "Deterministic OPA, with sets of pairs",
        applies: has_matrix,
        convert: |document, budget| {
            let opa = document.language.to_opa(budget)?;
            let (deterministic, sets) = opa::determinize::determinize(&opa, budget)?;
            let key = "A state is a set of pairs ⟨state, state at the last push⟩; ⊥ is the empty stack.".to_owned();
            Ok(commented(
                &notation::opa::print(&deterministic),
                [key].into_iter().chain(sets.legend(&opa.states, budget)?),
            ))
        },
    },
    Conversion {
        kind: "minimal",
        title: "Small deterministic VPA",
        applies: |document| document.language.partition().is_some(),
        convert: small_vpa,
    },
    Conversion {
        kind: "minimal",
        title: "Small deterministic OPA",
        applies: has_matrix,
        convert: |document, budget| Ok(notation::opa::print(&document.chain_automaton(budget)?.to_opa(budget)?)),
    },
    Conversion {
        kind: "vpa",
        title: "Visibly pushdown automaton",
        applies: has_matrix,
        convert: |document, budget| match document.get::<VpaDocument>() {
            Some(own) => Ok(notation::vpa::print(&own.vpa)),
            None => small_vpa(document, budget),
        },
    },
    Conversion {
        kind: "grammar",
        title: "Operator precedence grammar",
        applies: |document| has_matrix(document) && !document.is::<GrammarDocument>(),
        convert: grammar,
    },
    Conversion {
        kind: "compatible",
        title: "All words compatible with the matrix",
        applies: has_matrix,
        convert: |document, _| {
            let text = notation::opa::print(&Opa::of_compatible_words(matrix(document)?));
            Ok(commented(&text, ["One state with every move, so that only an empty cell rejects.".to_owned()]))
        },
    },
    Conversion {
        kind: "total",
        title: "The same language over a total matrix",
        applies: has_matrix,
        convert: |document, budget| {
            let total = &matrix(document)?.filled();
            let small = || document.chain_automaton(budget)?.over(total).to_opa(budget);
            let widened = || document.language.to_opa(budget)?.widened(total, budget);
            let opa = budget.race([&widened, &small], Opa::transition_count)?;
            let remark = "No cell is empty, so the states reject what the empty cells did.".to_owned();
            Ok(commented(&notation::opa::print(&opa), [remark]))
        },
    },
];

fn has_matrix(document: &Document) -> bool {
    document.language.has_conflict_free_matrix()
}

fn matrix(document: &Document) -> Result<&Matrix> {
    document.language.matrix().ok_or_else(|| document.language.unsupported("A matrix"))
}

fn small_vpa(document: &Document, budget: &Budget) -> Result<String> {
    let matrix = matrix(document)?;
    let partition = document.language.partition().cloned().map_or_else(|| Partition::of(matrix), Ok);
    let partition = partition.map_err(|obstacles| {
        let reasons = obstacles.iter().take(MAX_OBSTACLES_NAMED).map(|obstacle| reason(matrix.alphabet(), obstacle));
        Error::Conflict(format!(
            "No VPA has these trees. The matrix is not partitioned. {}",
            reasons.collect::<Vec<_>>().join(" ")
        ))
    })?;
    Ok(notation::vpa::print(&document.chain_automaton(budget)?.to_vpa(&partition, budget)?))
}

pub fn reason(alphabet: &Alphabet, obstacle: &Obstacle) -> String {
    let [first, second] = obstacle.claims.map(|claim: Claim| {
        let (a, relation, b) = claim.cell;
        format!("{} by {} {} {}", claim.phrase(), cited(alphabet.label(a)), relation.sign(), cited(alphabet.label(b)))
    });
    format!("{} {first}, but {second}.", cited(alphabet.label(obstacle.letter)))
}

/// The paper's grammar, or else the first smaller kind that fits in a document.
fn grammar(document: &Document, budget: &Budget) -> Result<String> {
    let print = |grammar: Grammar, remark: &str| {
        commented(&notation::grammar::print(&grammar, &Default::default()), [remark.to_owned()])
    };
    let fitting = |grammar: Option<Grammar>, remark| {
        grammar.map(|grammar| print(grammar, remark)).filter(|text| text.len() <= MAX_DOCUMENT_BYTES)
    };
    let opa = document.language.to_opa(budget)?;
    let remark = "⟨a,q,p,b⟩ derives the chains between a and b that take the automaton from q to p.";
    if let Some(text) = fitting(budget.temporarily(|| to_grammar::quadruples(&opa, budget))?, remark) {
        return Ok(text);
    }
    let automaton = document.chain_automaton(budget)?;
    let remark = "The nonterminals ⟨a,q,p,b⟩ need too many rules. These are the states of the minimal chain automaton.";
    if let Some(text) = fitting(automaton.to_grammar(budget)?, remark) {
        return Ok(text);
    }
    let remark =
        "Written out, the right sides are too many. So each start of one is a nonterminal, and this is no OPG.";
    let plain = [
        automaton.tables().to_plain_grammar(opa.matrix.alphabet(), budget)?,
        to_grammar::left_linear_handles(&mut &*opa, &opa.matrix, budget)?,
    ];
    let [minimal, direct] = plain;
    Ok(print(if minimal.rules.len() <= direct.rules.len() { minimal } else { direct }, remark))
}
