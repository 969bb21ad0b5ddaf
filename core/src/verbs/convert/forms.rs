//! The conversions that repair a grammar or bring it into a normal form.

use std::rc::Rc;

use super::{Target, convert};
use crate::budget::{Budget, MAX_DOCUMENT_BYTES, MAX_RULES};
use crate::diagnostics::{Error, Result, count, shortened};
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::document::language::Language;
use crate::grammar::Grammar;
use crate::grammar::forms::{Stages, cleaning, fischer, operator};
use crate::notation::grammar::print_levels;
use crate::notation::print::{Made, Value};

const MAX_LEGEND_LINES: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Operator,
    Fischer,
    NoEmpty,
    NoRenaming,
    NoUseless,
    ConflictFree,
}

impl Form {
    pub const ALL: [Form; 6] =
        [Form::Operator, Form::Fischer, Form::NoEmpty, Form::NoRenaming, Form::NoUseless, Form::ConflictFree];

    pub fn target(self) -> Target {
        [
            Target::Operator,
            Target::Fischer,
            Target::NoEmpty,
            Target::NoRenaming,
            Target::NoUseless,
            Target::ConflictFree,
        ][self as usize]
    }

    pub fn stages(self, document: &Document, budget: &Budget) -> Result<Stages> {
        let language = &document.language;
        let Some(source) = document.get::<GrammarDocument>() else {
            if language.has_conflict_free_matrix() || language.is_regular() {
                return Ok(Stages::starting_with(&language.to_fischer_grammar(budget)?));
            }
            let mut stages = Stages::starting_with(&*language.to_grammar(budget)?);
            operator::apply(&mut stages, budget)?;
            return Ok(stages);
        };
        let mut stages = Stages::starting_with(source.grammar());
        let why = "Each nonterminal is copied for the operators that may stand at its edges, so the rules say what the declarations said.";
        stages.add("Build in the declarations", why, source.to_grammar(budget)?.into_owned(), Vec::new());
        match self {
            Form::Operator => operator::apply(&mut stages, budget)?,
            Form::Fischer if needs_automaton(document, stages.result()) => {
                let why = "Spelling out the repetitions would change the matrix, so the rules are read off the minimal bottom-up automaton.";
                stages.add("Merge left sides", why, language.to_fischer_grammar(budget)?, Vec::new());
            }
            Form::Fischer => fischer::apply(&mut stages, budget)?,
            Form::NoEmpty => stages.remove_empty_rules(budget)?,
            Form::NoRenaming => stages.remove_renaming_rules(budget)?,
            Form::NoUseless => stages.remove_useless_rules(budget)?,
            Form::ConflictFree => {}
        }
        Ok(stages)
    }

    pub fn apply(self, document: &Document, budget: &Budget) -> Result<Made> {
        result_of(document, &self.stages(document, budget)?)
    }
}

pub fn fischer_by_way_of_opa(document: &Document, budget: &Budget) -> Result<Made> {
    Form::Fischer.apply(&Document::of_operand(convert(document, Target::Opa, budget)?)?, budget)
}

fn needs_automaton(document: &Document, grammar: &Grammar) -> bool {
    document.language.has_conflict_free_matrix() && grammar.rules.iter().any(|rule| rule.repetition.is_some())
}

/// The result with the same tokens, and footnotes on what its new names stand for.
pub fn result_of(document: &Document, stages: &Stages) -> Result<Made> {
    let grammar = cleaning::with_only(stages.result(), stages.result().rules.raw.clone());
    let source = document.get::<GrammarDocument>();
    let mut declarations = source.map(|source| source.reading.declarations.clone()).unwrap_or_default();
    // Once built in they are not needed, and if they were idle they would now change the language.
    let dropped = if stages.done.is_empty() { Vec::new() } else { std::mem::take(&mut declarations.levels) };
    let legend = stages.done.iter().flat_map(|stage| &stage.legend);
    let mut footnotes: Vec<String> = (legend.filter(|(name, _)| grammar.nonterminals.find(name).is_some()))
        .take(MAX_LEGEND_LINES)
        .map(|(name, meaning)| shortened(&format!("{name} is {meaning}."), 200))
        .collect();
    if !dropped.is_empty() && source.is_some_and(|source| !source.grammar().is_operator_grammar()) {
        footnotes
            .push("These declarations had no effect on the original. Here they could change the language:".to_owned());
        footnotes.extend(print_levels(&grammar, &dropped).lines().map(str::to_owned));
    }
    let rules = grammar.rules.len();
    let made = Made::from(Value::Grammar(Rc::new(grammar), declarations)).with_footnotes(footnotes);
    let limit = if rules > MAX_RULES {
        count(MAX_RULES, "rule")
    } else if !made.fits_a_document() {
        format!("{} MB", MAX_DOCUMENT_BYTES >> 20)
    } else {
        return Ok(made);
    };
    Err(Error::TooLarge(format!("The result has {}, and a document may have {limit}.", count(rules, "rule"))))
}
