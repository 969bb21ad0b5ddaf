//! How regular, tree and context-free languages are combined and compared.

use std::rc::Rc;

use super::homomorphism::Homomorphism;
use super::{Algebra, Operation, Request, precedence};
use crate::automata::fsa::Fsa;
use crate::automata::fsa::operations::Regions;
use crate::automata::pda::grammars::intersection;
use crate::automata::stencil::StencilAutomaton;
use crate::budget::{Budget, MAX_WORD_LETTERS};
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::pda::PdaDocument;
use crate::document::stencil::StencilDocument;
use crate::grammar::sentences::Shortest;
use crate::grammar::{Grammar, Symbol};
use crate::notation::{self, commented};
use crate::symbols::Alphabet;
use crate::verbs::compare::{Comparison, EXAMPLE_WORDS, Region, short_words};
use crate::verbs::convert::context_free::{as_vpa_document, is_balanced, plain_grammar, print_grammar, stencil};

pub const REGULAR: Algebra = Algebra {
    combine: |request, budget| are_regular(request.operands).then(|| combine_regular(request, budget)),
    compare: |documents, budget| are_regular(&documents).then(|| compare_regular(documents, budget)),
};

/// Stencil automata with each other, or with a parenthesis grammar.
pub const TREES: Algebra = Algebra { combine: combine_trees, compare: |_, _| None };

/// Stencil automata and balanced grammars, as the visibly pushdown languages that they are.
pub const BALANCED: Algebra = Algebra {
    combine: |request, budget| {
        as_visibly_pushdown(request.operands, budget, |operands| {
            (precedence::ALGEBRA.combine)(&Request { operands, ..*request }, budget)
        })
    },
    compare: |documents, budget| {
        as_visibly_pushdown(&documents, budget, |operands| {
            (precedence::ALGEBRA.compare)([operands[0], operands[1]], budget)
        })
    },
};

pub const CONTEXT_FREE: Algebra =
    Algebra { combine: |request, budget| Some(combine_grammars(request, budget)), compare: compare_with_regular };

fn are_regular(documents: &[&Document]) -> bool {
    documents.iter().all(|document| document.language.is_regular())
}

fn combine_regular(request: &Request, budget: &Budget) -> Result<String> {
    let automata: Vec<Rc<Fsa>> =
        request.operands.iter().map(|operand| operand.language.to_fsa(budget)).collect::<Result<_>>()?;
    let (left, right) = (&automata[0], &automata[automata.len() - 1]);
    Ok(notation::fsa::print(&match request.operation {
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

fn compare_regular([left, right]: [&Document; 2], budget: &Budget) -> Result<Comparison> {
    let Regions { alphabet, words } =
        left.language.to_fsa(budget)?.regions(&*right.language.to_fsa(budget)?, EXAMPLE_WORDS, budget)?;
    let [only_left, only_right, both] = words.map(Region::from);
    Ok(Comparison { alphabet, only_left, only_right, both, checked_up_to: None })
}

fn combine_trees(request: &Request, budget: &Budget) -> Option<Result<String>> {
    let is_boolean = matches!(
        request.operation,
        Operation::Union | Operation::Intersection | Operation::Difference | Operation::Complement
    );
    let brackets =
        request.operands.iter().find_map(|operand| operand.get::<StencilDocument>())?.automaton.bracket_names();
    let fits = |operand: &&Document| match operand.get::<StencilDocument>() {
        Some(own) => own.automaton.bracket_names() == brackets,
        None => plain_grammar(operand).is_some_and(|grammar| {
            grammar.rules.iter().all(|rule| rule.repetition.is_none())
                && grammar.brackets().is_some_and(|own| own.map(|bracket| grammar.alphabet.name(bracket)) == brackets)
        }),
    };
    (is_boolean && request.operands.iter().all(fits)).then(|| {
        let automata: Vec<StencilAutomaton> =
            request.operands.iter().map(|operand| stencil(operand, budget)).collect::<Result<_>>()?;
        let (left, right) = (&automata[0], &automata[automata.len() - 1]);
        let result = match request.operation {
            Operation::Union => left.union(right),
            Operation::Intersection => left.combined(right, |one, other| one && other, budget)?,
            Operation::Difference => left.combined(right, |one, other| one && !other, budget)?,
            _ => left.complement(budget)?,
        };
        let remark = (request.operation == Operation::Complement)
            .then(|| "The complement among the trees that these stencils make.".to_owned());
        Ok(commented(&notation::stencil::print(&result), remark))
    })
}

fn as_visibly_pushdown<T>(
    documents: &[&Document],
    budget: &Budget,
    verb: impl FnOnce(&[&Document]) -> Option<Result<T>>,
) -> Option<Result<T>> {
    let converted =
        documents.iter().map(|document| is_balanced(document).then(|| as_vpa_document(document, budget)).transpose());
    match converted.collect::<Result<Vec<Option<Document>>>>() {
        Ok(converted) if converted.iter().any(Option::is_some) => {
            verb(&converted.iter().zip(documents).map(|(new, old)| new.as_ref().unwrap_or(old)).collect::<Vec<_>>())
        }
        // An automaton too large for a document leaves the wider families to try.
        Ok(_) | Err(Error::TooLarge(_)) => None,
        Err(error) => Some(Err(error)),
    }
}

fn combine_grammars(request: &Request, budget: &Budget) -> Result<String> {
    let (left, right) = (&request.operands[0].language, &request.operands[request.operands.len() - 1].language);
    let lacking = |why: &str| Err(Error::Unsupported(format!("Context-free languages are not closed under {why}")));
    let is_deterministic =
        request.operands[0].get::<PdaDocument>().is_some_and(|own| own.pda.nondeterminism().is_none());
    print_grammar(&match request.operation {
        Operation::Union => left.to_grammar(budget)?.union(&*right.to_grammar(budget)?),
        Operation::Concatenation => left.to_grammar(budget)?.concatenation(&*right.to_grammar(budget)?),
        Operation::Star => left.to_grammar(budget)?.star(),
        Operation::Reverse => left.to_grammar(budget)?.reversal(),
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
            return lacking(
                "complement. Deterministic ones like this are, but only through a normal form without endless ε-moves, which is not offered here.",
            );
        }
        Operation::Complement => {
            return lacking(
                "complement: with union it would give intersections, but aⁿbⁿc* ∩ a*bⁿcⁿ = aⁿbⁿcⁿ is not context-free.",
            );
        }
    })
}

/// The sentences that the automaton rejects.
fn outside(grammar: &Grammar, fsa: &Fsa, budget: &Budget) -> Result<Grammar> {
    intersection(grammar, &fsa.over(&grammar.alphabet).complement(budget)?.minimal(budget)?, budget)
}

fn shortest(grammar: &Grammar, alphabet: &Alphabet) -> Region {
    let (shortest, axiom) = (Shortest::of(grammar), [Symbol::Nonterminal(grammar.axiom)]);
    let index = grammar.alphabet.indices_in(alphabet);
    let word = shortest
        .word_within(&axiom, MAX_WORD_LETTERS as u64)
        .map(|word| word.into_iter().map(|letter| index[letter]).collect());
    Region { words: Vec::from_iter(word), is_inhabited: shortest.length(&axiom).is_some() }
}

/// The words of any document that a regular one lacks, which is always decidable, over `alphabet`.
fn excess(document: &Document, regular: &Document, alphabet: &Alphabet, budget: &Budget) -> Result<Region> {
    let (grammar, fsa) = (document.language.to_grammar(budget)?, regular.language.to_fsa(budget)?);
    Ok(shortest(&outside(&grammar, &fsa, budget)?, alphabet))
}

/// Whether a regular language is part of a context-free one is undecidable. So that is searched on short words, and
/// the comparison is proved only if a word is found, or the regular language has no longer ones.
fn compare_with_regular(documents: [&Document; 2], budget: &Budget) -> Option<Result<Comparison>> {
    let side = documents.iter().position(|document| document.language.is_regular())?;
    let (regular, other) = (documents[side], documents[1 - side]);
    Some(short_words::compare(documents, short_words::allowance(budget), budget).and_then(|mut comparison| {
        let Comparison { alphabet, only_left, only_right, both, checked_up_to } = &mut comparison;
        let (only_regular, only_other) = if side == 0 { (only_left, only_right) } else { (only_right, only_left) };
        let (fsa, checked) = (regular.language.to_fsa(budget)?, checked_up_to.unwrap_or_default());
        if only_other.words.first().is_none_or(|word| word.len() > checked) {
            *only_other = excess(other, regular, alphabet, budget)?;
        }
        if !both.is_inhabited {
            *both = shortest(&intersection(&*other.language.to_grammar(budget)?, &fsa, budget)?, alphabet);
        }
        if only_regular.is_inhabited || !fsa.has_word_longer_than(checked, budget)? {
            *checked_up_to = None;
        }
        Ok(comparison)
    }))
}
