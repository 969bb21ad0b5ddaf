//! The CYK table of a word.

use crate::diagnostics::{Result, count};
use crate::figure::{Action, Block, Cell, Link, Row, Table, Text, Tone, keys, text};
use crate::grammar::Grammar;
use crate::grammar::parsing::cyk::CykTable;
use crate::spell;
use crate::symbols::Terminal;
use crate::verbs::trace::run::Ending;
use crate::view::run::verdict;
use crate::view::scene::Scene;

/// `start,length`.
const CELL: &str = "cyk.cell";
const MAX_LETTERS: usize = 24;
const MAX_NONTERMINALS: usize = 8;

struct Chomsky(Grammar);

pub fn blocks(scene: &Scene, word: &[Terminal]) -> Result<Vec<Block>> {
    if word.is_empty() || word.len() > MAX_LETTERS {
        return Ok(vec![Block::caption(format!("The table is shown for words of 1 to {MAX_LETTERS} letters."))]);
    }
    let source = scene.document.language.to_grammar(scene.budget)?;
    let chomsky = scene.document.memo.get(scene.budget, || source.to_chomsky(scene.budget).map(Chomsky))?;
    let grammar = &chomsky.0;
    let table = CykTable::of(grammar, word, scene.budget)?;
    let clicked = scene
        .settings
        .get(CELL)
        .split_once(',')
        .and_then(|(start, length)| Some((start.parse().ok()?, length.parse().ok()?)));
    let is_inside =
        |&(start, length): &(usize, usize)| start < word.len() && (1..=word.len() - start).contains(&length);
    let chosen = clicked.filter(is_inside).unwrap_or((0, word.len()));
    let key = |start: usize, length: usize| format!("cyk{start}_{length}");
    let rows = (1..=word.len()).rev().map(|length| {
        let cells = (0..word.len()).map(|start| {
            if !is_inside(&(start, length)) {
                return Cell::default();
            }
            let own = table.cell(start, length);
            let halves = own
                .values()
                .filter(|_| length > 1)
                .flat_map(|&(_, split)| [key(start, split), key(start + split, length - split)]);
            let points =
                keys::list(halves.take(2 * MAX_NONTERMINALS).chain((start + 1..=start + length).map(keys::position)));
            let names =
                Text::join_some(own.keys().map(|&member| spell::nonterminal(grammar, member)), " ", MAX_NONTERMINALS);
            let link =
                Link::keyed(key(start, length)).pointing(points).acting(Action::set(CELL, format!("{start},{length}")));
            let tone = if chosen == (start, length) { Tone::Selected } else { Tone::Plain };
            Cell { tone, ..Cell::linked(if own.is_empty() { Text::math("∅") } else { names }, link) }
        });
        Row::of(std::iter::once(length.to_string().into()).chain(cells))
    });
    let letters = (1..).zip(word).map(|(position, &letter)| {
        Cell::linked(spell::terminal(&grammar.alphabet, letter), Link::mutual(keys::position(position)))
    });
    let axiom = spell::nonterminal(grammar, grammar.axiom);
    let mut blocks = vec![
        Block::Table(Table::new("CYK table", std::iter::once("length".into()).chain(letters), rows).into_grid()),
        Block::plain(reason(grammar, &table, word, chosen)),
        verdict(&if table.cell(0, word.len()).contains_key(&grammar.axiom) {
            Ending::Accepted(text!["The top cell holds the axiom ", axiom, "."])
        } else {
            Ending::Rejected(text!["The top cell lacks the axiom ", axiom, "."])
        }),
    ];
    if !source.is_chomsky() {
        blocks.push(Block::caption(format!(
            "The table uses the grammar's Chomsky normal form, which has {}.",
            count(grammar.rules.len(), "rule")
        )));
        blocks.push(Block::Buttons(vec![("Open it".to_owned(), Action::Convert("chomsky".to_owned()))]));
    }
    Ok(blocks)
}

fn reason(grammar: &Grammar, table: &CykTable, word: &[Terminal], (start, length): (usize, usize)) -> Text {
    let factor =
        |from: usize, to: usize| spell::letters(&grammar.alphabet, &word[start + from..start + to], MAX_LETTERS);
    let reasons = table.cell(start, length).values().map(|&(rule, split)| match length {
        1 => spell::plain_rule(grammar, rule),
        _ => {
            text![spell::plain_rule(grammar, rule), " (split as ", factor(0, split), " | ", factor(split, length), ")"]
        }
    });
    match Text::join_some(reasons, " and by ", 3) {
        reasons if reasons.0.is_empty() => text!["No nonterminal derives ", factor(0, length), "."],
        reasons => text![factor(0, length), " is derived by ", reasons, "."],
    }
}
