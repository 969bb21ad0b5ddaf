//! The conversions that repair a grammar or bring it into a normal form.

use super::Conversion;
use crate::budget::{Budget, MAX_DOCUMENT_BYTES, MAX_RULES};
use crate::diagnostics::{Error, Result, count, shortened};
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::document::language::Language;
use crate::grammar::Grammar;
use crate::grammar::forms::{Stages, cleaning, fischer, operator};
use crate::notation::grammar::{print, print_levels};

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

/// In the order of [`Form`].
pub const CONVERSIONS: &[Conversion] = &[
    Conversion {
        kind: "operator",
        title: "Operator form",
        applies: Document::is::<GrammarDocument>,
        convert: |document, budget| Form::Operator.text(document, budget),
    },
    Conversion {
        kind: "fnf",
        title: "Fischer normal form",
        applies: |document| document.is::<GrammarDocument>() || document.language.matrix().is_some(),
        convert: |document, budget| Form::Fischer.text(document, budget),
    },
    Conversion {
        kind: "no-empty",
        title: "Without empty rules",
        applies: Document::is::<GrammarDocument>,
        convert: |document, budget| Form::NoEmpty.text(document, budget),
    },
    Conversion {
        kind: "no-renaming",
        title: "Without renaming rules",
        applies: Document::is::<GrammarDocument>,
        convert: |document, budget| Form::NoRenaming.text(document, budget),
    },
    Conversion {
        kind: "no-useless",
        title: "Without useless rules",
        applies: Document::is::<GrammarDocument>,
        convert: |document, budget| Form::NoUseless.text(document, budget),
    },
    Conversion {
        kind: "conflict-free",
        title: "Conflict-free grammar",
        applies: |document| {
            document
                .get::<GrammarDocument>()
                .is_some_and(|grammar| !grammar.settled.is_empty() && grammar.has_conflict_free_matrix())
        },
        convert: |document, budget| Form::ConflictFree.text(document, budget),
    },
];

impl Form {
    pub const ALL: [Form; 6] =
        [Form::Operator, Form::Fischer, Form::NoEmpty, Form::NoRenaming, Form::NoUseless, Form::ConflictFree];

    pub fn conversion(self) -> &'static Conversion {
        &CONVERSIONS[self as usize]
    }

    pub fn stages(self, document: &Document, budget: &Budget) -> Result<Stages> {
        let Some(source) = document.get::<GrammarDocument>() else {
            return Ok(Stages::starting_with(&grammar_of_automaton(&*document.language, budget)?));
        };
        let mut stages = Stages::starting_with(source.grammar());
        let why = "Each nonterminal is copied for the operators that may stand at its edges, so the rules say what the declarations said.";
        stages.add("Build in the declarations", why, source.to_grammar(budget)?.into_owned(), Vec::new());
        match self {
            Form::Operator => operator::apply(&mut stages, budget)?,
            Form::Fischer if needs_automaton(document, stages.result()) => {
                let why = "Spelling out the repetitions would change the matrix, so the rules are read off the minimal bottom-up automaton.";
                stages.add("Merge left sides", why, grammar_of_automaton(&*document.language, budget)?, Vec::new());
            }
            Form::Fischer => fischer::apply(&mut stages, budget)?,
            Form::NoEmpty => stages.remove_empty_rules(budget)?,
            Form::NoRenaming => stages.remove_renaming_rules(budget)?,
            Form::NoUseless => stages.remove_useless_rules(budget)?,
            Form::ConflictFree => {}
        }
        Ok(stages)
    }

    fn text(self, document: &Document, budget: &Budget) -> Result<String> {
        text_of(document, &self.stages(document, budget)?)
    }
}

/// In Fischer normal form.
pub fn grammar_of_automaton(language: &dyn Language, budget: &Budget) -> Result<Grammar> {
    let too_large = || Error::TooLarge("The grammar would be larger than a document may be.".to_owned());
    language.to_chain(budget)?.to_grammar(budget)?.ok_or_else(too_large)
}

fn needs_automaton(document: &Document, grammar: &Grammar) -> bool {
    document.language.has_conflict_free_matrix() && grammar.rules.iter().any(|rule| rule.repetition.is_some())
}

/// The result as a document with the same tokens, which says what its new names stand for.
pub fn text_of(document: &Document, stages: &Stages) -> Result<String> {
    let grammar = cleaning::with_only(stages.result(), stages.result().rules.raw.clone());
    let source = document.get::<GrammarDocument>();
    let mut declarations = source.map(|source| source.reading.declarations.clone()).unwrap_or_default();
    // Once built in they are not needed, and if they were idle they would now change the language.
    let dropped = if stages.done.is_empty() { Vec::new() } else { std::mem::take(&mut declarations.levels) };
    let too_large = |limit: String| {
        Error::TooLarge(format!(
            "The result has {}, and a document may have {limit}.",
            count(grammar.rules.len(), "rule")
        ))
    };
    let too_long = || too_large(format!("{} MB", MAX_DOCUMENT_BYTES >> 20));
    if grammar.rules.len() > MAX_RULES {
        return Err(too_large(count(MAX_RULES, "rule")));
    }
    let names = grammar.rules.iter().flat_map(|rule| &rule.rhs).map(|&symbol| grammar.name(symbol).len());
    if names.fold(0, usize::saturating_add) > MAX_DOCUMENT_BYTES {
        return Err(too_long());
    }
    let mut text = print(&grammar, &declarations);
    let legend = stages.done.iter().flat_map(|stage| &stage.legend);
    for (name, meaning) in legend.filter(|(name, _)| grammar.nonterminals.find(name).is_some()).take(MAX_LEGEND_LINES) {
        text += &format!("// {}\n", shortened(&format!("{name} is {meaning}."), 200).replace(['\n', '\r'], " "));
    }
    if !dropped.is_empty() && source.is_some_and(|source| !source.grammar().is_operator_grammar()) {
        text += "// These declarations had no effect on the original. Here they could change the language:\n";
        text.extend(print_levels(&grammar, &dropped).lines().map(|line| format!("// {line}\n")));
    }
    if text.len() > MAX_DOCUMENT_BYTES { Err(too_long()) } else { Ok(text) }
}
