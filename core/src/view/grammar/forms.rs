//! A conversion stage by stage, or the search for an ambiguous word.

use super::{ambiguity, reading};
use crate::diagnostics::{Result, count, shortened};
use crate::document::grammar::GrammarDocument;
use crate::document::language::Language;
use crate::figure::{Action, Block, Style, Text, Tone, text};
use crate::grammar::Grammar;
use crate::grammar::operator::relations::Precedences;
use crate::verbs::convert::forms::{Form, result_of};
use crate::verbs::convert::{Route, routes};
use crate::view::scene::Scene;

/// The id of this view.
pub const ID: &str = "repair";
/// The kind of a conversion, or [`AMBIGUITY`].
pub const PART: &str = "repair.part";
pub const AMBIGUITY: &str = "ambiguity";
const MAX_LEGEND_LINES: usize = 12;

pub fn build(scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let is_form = |route: &&Route| Form::ALL.iter().any(|form| form.target() == route.target);
    let mut options: Vec<(&str, &str)> =
        routes(scene.document).into_iter().filter(is_form).map(|route| (route.target.id(), route.title)).collect();
    options.push((AMBIGUITY, "Search for an ambiguous word"));
    let likeliest = match document.matrix() {
        None => Form::Operator.target().id(),
        Some(_) if !document.has_conflict_free_matrix() => AMBIGUITY,
        Some(_) if !document.settled.is_empty() => Form::ConflictFree.target().id(),
        Some(_) => Form::Fischer.target().id(),
    };
    options.sort_by_key(|(kind, _)| *kind != likeliest);
    let (choice, chosen) = Block::choice("Show", PART, &options, scene.settings.get(PART));
    let shown = match Form::ALL.into_iter().find(|form| form.target().id() == chosen) {
        Some(form) => stages(scene, form),
        None => ambiguity::blocks(scene, document),
    };
    Ok(std::iter::once(choice).chain(shown.unwrap_or_else(|error| vec![Block::Failure(error)])).collect())
}

fn stages(scene: &Scene, form: Form) -> Result<Vec<Block>> {
    let stages = form.stages(scene.document, scene.budget)?;
    if stages.done.is_empty() {
        return Ok(vec![Block::Paragraph(Tone::Good, "The grammar has this form already.".into())]);
    }
    let mut blocks = Vec::new();
    for (index, stage) in stages.done.iter().enumerate() {
        let is_last = index + 1 == stages.done.len();
        let title = format!("{}. {} ({})", index + 1, stage.title, count(stage.grammar.rules.len(), "rule"));
        blocks.extend([Block::Heading(title), Block::caption(stage.why)]);
        blocks.extend(reading::rules(&stage.grammar, false));
        let legend = stage.legend.iter().filter(|(name, _)| stage.grammar.nonterminals.find(name).is_some());
        let legend = legend
            .map(|(name, meaning)| text![Text::symbol(Style::Nonterminal, name), " is ", shortened(meaning, 120)]);
        let legend = Text::join_some(legend, "; ", MAX_LEGEND_LINES);
        blocks.extend((!legend.0.is_empty()).then(|| Block::caption(text![legend, "."])));
        if is_last {
            blocks.push(verdict(&stage.grammar));
            let open = ("Open as a new document".to_owned(), Action::Convert(form.target().id().to_owned()));
            let replace = result_of(scene.document, &stages)
                .and_then(|made| made.print(scene.budget))
                .map(|text| ("Replace the text".to_owned(), Action::Replace(text)));
            blocks.push(replace.map_or_else(Block::Failure, |replace| Block::Buttons(vec![open, replace])));
        }
    }
    Ok(blocks)
}

fn verdict(grammar: &Grammar) -> Block {
    let (tone, verdict) = match Precedences::of(grammar).map(|found| found.matrix.conflicts().count()) {
        None => (Tone::Plain, "is not in operator form".to_owned()),
        Some(0) => (Tone::Good, "is an operator precedence grammar".to_owned()),
        Some(conflicts) => {
            (Tone::Warning, format!("is in operator form, but its matrix has {}", count(conflicts, "conflict")))
        }
    };
    Block::Paragraph(tone, format!("The result has the same language, and {verdict}.").into())
}
