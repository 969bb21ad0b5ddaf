//! The formula in mathematical type, as written or with set variables only.

use crate::diagnostics::{Error, Result};
use crate::document::formula::FormulaDocument;
use crate::figure::{Action, Block, Text, text};
use crate::logic::formula::{Formula, Logic, NodeId};
use crate::notation;
use crate::notation::formula::printer;
use crate::verbs::convert::mso::sets_only;
use crate::view::scene::Scene;

const FORM: &str = "formula.form";
const LINE_CHARACTERS: usize = 58;
const MAX_CHARACTERS: usize = 6_000;
/// The translation is several times as long as the formula.
const MAX_TRANSLATED_NODES: usize = 5_000;

pub fn build(scene: &Scene, document: &FormulaDocument) -> Result<Vec<Block>> {
    let formula = document.formula();
    let options = [("", "as written"), ("sets", "with set variables only")];
    let (choice, form) = Block::choice("Show", FORM, &options, scene.settings.get(FORM));
    let content = match form {
        "sets" => translated(formula).unwrap_or_else(|error| vec![Block::Failure(error)]),
        _ => written(formula),
    };
    Ok([vec![choice], content].concat())
}

fn lines(formula: &Formula, node: NodeId) -> impl Iterator<Item = Block> {
    printer::lines(formula, node, LINE_CHARACTERS, MAX_CHARACTERS).into_iter().map(Block::plain)
}

fn written(formula: &Formula) -> Vec<Block> {
    let mut blocks = Vec::new();
    let about = match &formula.logic {
        Logic::Words(_) => "Positions run from 0 to n−1.",
        Logic::Nested(..) => "Positions run from 0 to n−1, and match(x, y) joins a call to its return.",
        Logic::Precedence(_) => {
            "Positions run from 0 to n+1 of #w#, and μ(x, y) joins the two letters around a chain. Only words \
             compatible with the matrix count."
        }
        Logic::Matching(_, name) => {
            blocks.push(Block::plain(text![
                Text::math("∃"),
                Text::symbol(crate::figure::Style::Nonterminal, name),
                Text::math(":")
            ]));
            "Positions run from 0 to n−1. The matching is any set of arcs that go forwards, do not cross and share \
             no end. Such sentences define the context-free languages, and are only tried on short words."
        }
    };
    blocks.extend(lines(formula, formula.root()));
    let free = match formula.free.is_empty() {
        true => Text::default(),
        false => {
            let names = Text::join_some(formula.free.iter().map(|&free| printer::variable(formula, free)), ", ", 12);
            text![" A word is accepted if some values of ", names, " satisfy the formula."]
        }
    };
    blocks.push(Block::caption(text![about, free]));
    blocks
}

fn translated(formula: &Formula) -> Result<Vec<Block>> {
    let too_large = || Error::TooLarge("The formula is too long or too deep to show its translation.".to_owned());
    let text =
        (formula.nodes.len() <= MAX_TRANSLATED_NODES).then(|| sets_only::translate(formula)).ok_or_else(too_large)?;
    let translation = notation::formula::read(&text).map_err(|_| too_large())?.formula;
    let mut blocks: Vec<Block> = lines(&translation, sets_only::proper(&translation)).collect();
    blocks.push(Block::caption(
        "A position has become a set with one member, which is what Sing says, and W_a is the set of the positions \
         that hold a. The document also defines the abbreviations.",
    ));
    let open = Action::Open { name: "Set variables only".to_owned(), text, word: String::new() };
    blocks.push(Block::Buttons(vec![("Open as a document".to_owned(), open)]));
    Ok(blocks)
}
