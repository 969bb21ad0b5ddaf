//! The conversions that `opl convert` and the Convert menu offer.

pub mod context_free;
pub mod forms;
pub mod mso;
pub mod precedence;

use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::notation;
use crate::symbols::OrderedSet;

#[derive(Clone, Copy)]
pub struct Conversion {
    /// What `--to` calls it. Several conversions may share a kind: the first that applies is taken.
    pub kind: &'static str,
    /// What the menu calls the result.
    pub title: &'static str,
    pub applies: fn(&Document) -> bool,
    /// The text of the result.
    pub convert: fn(&Document, &Budget) -> Result<String>,
}

const GROUPS: &[&[Conversion]] = &[
    // One line for each subject.
    self::context_free::SPECIAL,
    BASIC,
    self::forms::CONVERSIONS,
    self::precedence::CONVERSIONS,
    self::context_free::GENERAL,
    crate::document::formula::CONVERSIONS,
];

const BASIC: &[Conversion] = &[
    Conversion {
        kind: "opa",
        title: "Operator precedence automaton",
        applies: |document| document.is::<GrammarDocument>() || document.language.matrix().is_some(),
        convert: |document, budget| Ok(notation::opa::print(&*document.language.to_opa(budget)?)),
    },
    Conversion {
        kind: "grammar",
        title: "Grammar in the exact format",
        applies: Document::is::<GrammarDocument>,
        convert: |document, _| Ok(document.language.print()),
    },
];

fn all() -> impl Iterator<Item = &'static Conversion> {
    GROUPS.iter().copied().flatten()
}

/// One conversion for each kind that the document can become.
pub fn available(document: &Document) -> Vec<&'static Conversion> {
    let mut kinds = OrderedSet::default();
    all().filter(|conversion| (conversion.applies)(document) && kinds.insert(conversion.kind)).collect()
}

/// The available conversions by what they give, for a menu.
pub fn grouped(document: &Document) -> impl Iterator<Item = (&'static str, Vec<&'static Conversion>)> {
    const HEADINGS: [&str; 3] = ["Automata", "Grammars", "Other notations"];
    let mut groups: [Vec<_>; 3] = Default::default();
    for conversion in available(document) {
        let group = match conversion.kind {
            "grammar" | "operator" | "fnf" | "no-empty" | "no-renaming" | "no-useless" | "conflict-free"
            | "chomsky" | "greibach" | "double-greibach" | "parenthesis" | "left-linear" | "right-linear" => 1,
            "regex" | "mso" | "jflap" => 2,
            _ => 0,
        };
        groups[group].push(conversion);
    }
    HEADINGS.into_iter().zip(groups).filter(|(_, group)| !group.is_empty())
}

pub fn convert(document: &Document, kind: &str, budget: &Budget) -> Result<String> {
    let offered = available(document);
    let Some(conversion) = offered.iter().find(|conversion| conversion.kind == kind) else {
        let kinds: Vec<&str> = offered.iter().map(|conversion| conversion.kind).collect();
        let (own, kinds) = (document.language.kind(), kinds.join(", "));
        return Err(Error::Unsupported(format!(
            "There is no conversion from {own} to `{kind}`. This one converts to: {kinds}."
        )));
    };
    (conversion.convert)(document, budget)
}
