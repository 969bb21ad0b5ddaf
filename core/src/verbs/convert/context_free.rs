//! The conversions of any context-free language.

use std::borrow::Cow;
use std::rc::Rc;

use crate::automata::pda::Pda;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::document::pda::PdaDocument;
use crate::grammar::Grammar;
use crate::notation::foreign::jflap_export;
use crate::notation::print::{Made, Value};

/// The document's grammar, with memory set aside for a construction of linear size, which takes no budget itself.
pub fn grammar_to_copy<'a>(document: &'a Document, budget: &Budget) -> Result<Cow<'a, Grammar>> {
    let grammar = document.language.to_grammar(budget)?;
    budget.allocate_each(2, grammar.bytes())?;
    Ok(grammar)
}

/// A grammar as it was understood, with its declarations.
pub fn exact(document: &Document, _: &Budget) -> Result<Made> {
    let own = document.expect::<GrammarDocument>()?;
    Ok(Value::Grammar(Rc::new(own.grammar().clone()), own.reading.declarations.clone()).into())
}

pub fn grammar(document: &Document, budget: &Budget) -> Result<Made> {
    Made::grammar(document.language.to_grammar(budget)?.into_owned())
}

pub fn chomsky(document: &Document, budget: &Budget) -> Result<Made> {
    Made::grammar(document.language.to_grammar(budget)?.to_chomsky(budget)?)
}

pub fn greibach(document: &Document, budget: &Budget) -> Result<Made> {
    with_legend(document.language.to_grammar(budget)?.to_greibach(budget)?)
}

pub fn double_greibach(document: &Document, budget: &Budget) -> Result<Made> {
    with_legend(document.language.to_grammar(budget)?.to_double_greibach(budget)?)
}

fn with_legend(grammar: Grammar) -> Result<Made> {
    let mut legend = vec![
        ('/', "A/X derives what is left of A when X is taken from its start."),
        ('\\', "A\\X derives what is left of A when X is taken from its end."),
    ];
    let names = &grammar.nonterminals;
    legend.retain(|&(mark, _)| names.indices().any(|nonterminal| names.name(nonterminal).contains(mark)));
    Ok(Made::grammar(grammar)?.remarking(legend.into_iter().map(|(_, line)| line)))
}

pub fn pda(document: &Document, budget: &Budget) -> Result<Made> {
    match document.get::<PdaDocument>() {
        Some(own) => Ok(Rc::clone(&own.pda).into()),
        None => Ok(Pda::of_grammar(&*grammar_to_copy(document, budget)?, false).into()),
    }
}

pub fn transducer(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(Pda::of_grammar(&*grammar_to_copy(document, budget)?, true).into())
}

pub fn normalized(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(document.expect::<PdaDocument>()?.pda.normalized(budget)?.into())
}

pub fn jflap(document: &Document, budget: &Budget) -> Result<Made> {
    let text = match document.get::<PdaDocument>() {
        Some(own) => jflap_export::pushdown(&own.pda),
        None if document.language.is_regular() && !document.is::<GrammarDocument>() => {
            jflap_export::finite(&*document.language.to_fsa(budget)?)
        }
        None => jflap_export::grammar(&*grammar_to_copy(document, budget)?),
    };
    Ok(Value::Text(text?).into())
}
