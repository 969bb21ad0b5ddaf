//! How the forgiving reader understood the text.

use crate::diagnostics::{Diagnostic, Result, Severity, count};
use crate::document::grammar::GrammarDocument;
use crate::document::language::Language;
use crate::document::{Document, exact_reader};
use crate::figure::{Action, Block, Link, Style, Text, keys, text};
use crate::grammar::Grammar;
use crate::grammar::repetition::Piece;
use crate::notation::forgiving::guesses::Guess;
use crate::spell;
use crate::symbols::{Nonterminal, RuleId};
use crate::view::scene::Scene;

/// So that the guesses stay in sight.
const UNFOLDED_LINES: usize = 5;
const MAX_LINES: usize = 30;
const MAX_ALTERNATIVES: usize = 30;

pub fn build(_: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let grammar = document.grammar();
    let mut blocks = vec![Block::Heading("How it was read".to_owned())];
    let mut lines = rules(grammar, true);
    let folded = if lines.len() > UNFOLDED_LINES + 1 { lines.split_off(UNFOLDED_LINES) } else { Vec::new() };
    blocks.extend(lines);
    blocks.extend((!folded.is_empty()).then(|| Block::Details("More rules".to_owned(), folded)));
    let terminals = spell::set(grammar.alphabet.letters().map(|letter| spell::terminal(&grammar.alphabet, letter)));
    let nonterminals = spell::set(grammar.nonterminals.indices().map(|inner| spell::nonterminal(grammar, inner)));
    blocks.push(Block::caption(text![
        "Terminals ",
        terminals,
        ", nonterminals ",
        nonterminals,
        ", axiom ",
        spell::nonterminal(grammar, grammar.axiom),
        "."
    ]));
    let mut guesses: Vec<&Guess> = document.reading.guesses.iter().collect();
    guesses.sort_by_key(|guess| guess.flip.is_none());
    blocks.extend((!guesses.is_empty()).then(|| Block::List(guesses.into_iter().map(guess).collect())));
    blocks.push(Block::Buttons(vec![("Tidy".to_owned(), Action::Replace(document.print()))]));
    Ok(blocks)
}

fn guess(guess: &Guess) -> Text {
    let flip = guess.flip.iter().map(|flip| {
        let action = Action::set(&flip.setting, flip.answer.map(|answer| answer.to_string()).unwrap_or_default());
        text![" ", Text::styled(Style::Strong, flip.label).linked(Link::default().acting(action))]
    });
    text![Text::message(&guess.message), Text::join(flip, "")]
}

/// A line for each nonterminal. The rules of the document light up in its text.
pub fn rules(grammar: &Grammar, is_document: bool) -> Vec<Block> {
    let side = |&id: &RuleId| {
        // A terminal that is a bar must not look like the bar between alternatives.
        let is_bar = |piece: &Piece<_>| matches!(*piece, Piece::Symbol(symbol) if grammar.name(symbol) == "|");
        let mut side = spell::right_side(grammar, id);
        if grammar.rules[id].pieces().iter().any(is_bar) {
            side.0
                .iter_mut()
                .filter(|part| part.style == Style::Terminal && part.text == "|")
                .for_each(|part| part.text = "'|'".to_owned());
        }
        if is_document { side.linked(Link::default().pointing(keys::rule(id))) } else { side }
    };
    let by_lhs = grammar.rules_by_lhs();
    let order =
        std::iter::once(grammar.axiom).chain(grammar.nonterminals.indices().filter(|&lhs| lhs != grammar.axiom));
    let mut lines = order.filter(|&lhs| !by_lhs[lhs].is_empty());
    let line = |lhs: Nonterminal| {
        let sides = Text::join_some(by_lhs[lhs].iter().map(side), "\u{a0} | \u{a0}", MAX_ALTERNATIVES);
        Block::plain(text![spell::nonterminal(grammar, lhs), Text::math(" → "), sides])
    };
    let mut blocks: Vec<Block> = lines.by_ref().take(MAX_LINES).map(line).collect();
    match lines.count() {
        0 if blocks.is_empty() => blocks.push(Block::caption("No rule is left, so the language is empty.")),
        0 => {}
        more => blocks.push(Block::caption(format!("… and the rules of {} more.", count(more, "nonterminal")))),
    }
    blocks
}

pub fn shows_reading(document: &Document) -> bool {
    exact_reader(document.text()).is_none() && document.is::<GrammarDocument>()
}

/// The diagnostics that "How it was read" does not list.
pub fn without_guesses(document: &Document) -> Vec<Diagnostic> {
    let lists_notes = shows_reading(document);
    document.diagnostics().iter().filter(|found| !lists_notes || found.severity != Severity::Note).cloned().collect()
}
