//! Filling in the terminal sets or the matrix.

use super::exercise::{Sheet, Task, at_most, shown};
use crate::diagnostics::{Error, Result, count};
use crate::document::grammar::GrammarDocument;
use crate::figure::{Action, Block, Cell, Link, Row, Style, Table, Text, Tone, text};
use crate::grammar::Grammar;
use crate::grammar::operator::relations::Precedences;
use crate::grammar::operator::terminal_sets::{Side, TerminalSets};
use crate::precedence::{Relation, Relations};
use crate::spell;
use crate::spell::precedence::Naming;
use crate::symbols::{Nonterminal, Terminal};
use crate::view::Settings;

const MAX_SYMBOLS: usize = 16;
/// What a click leads to, in turn. The conflicts are offered only if the grammar has some.
const CYCLE: [&str; 8] = ["", "<", "=", ">", "<>", "<=", "=>", "<=>"];

fn operator_grammar<'a>(task: &Task<'a>) -> Result<(&'a Grammar, &'a Precedences)> {
    let found = task
        .reference
        .get::<GrammarDocument>()
        .and_then(|document| Some((document.grammar(), document.precedences.as_ref()?)));
    let (grammar, precedences) = found
        .ok_or_else(|| Error::Unsupported("This kind of exercise needs a grammar in operator form.".to_owned()))?;
    at_most(grammar.alphabet.size() - 1, MAX_SYMBOLS, "terminal")?;
    Ok((grammar, precedences))
}

fn set_name(side: Side, of: Text) -> Text {
    Naming::chosen(&Settings::default()).set(side, of)
}

fn clickable(text: Text, setting: &str, next: &str, is_wrong: bool) -> Cell {
    Cell {
        tone: if is_wrong { Tone::Bad } else { Tone::Plain },
        ..Cell::linked(text, Link::default().acting(Action::set(setting, next)))
    }
}

fn grid(grammar: &Grammar, title: &str, rows: impl Iterator<Item = Row>) -> Block {
    let header = std::iter::once(Text::default())
        .chain(grammar.alphabet.letters().map(|letter| spell::terminal(&grammar.alphabet, letter)));
    Block::Table(Table::new(title, header, rows).into_grid())
}

fn how_many(wrong: usize) -> String {
    if wrong == 1 {
        "One cell is wrong. ".to_owned()
    } else {
        format!("{} are wrong; the first is marked. ", count(wrong, "cell"))
    }
}

pub fn sets(task: &Task) -> Result<Sheet> {
    let (grammar, precedences) = operator_grammar(task)?;
    at_most(grammar.nonterminals.len(), MAX_SYMBOLS, "nonterminal")?;
    let sides = [(Side::Left, &precedences.left, "Left sets"), (Side::Right, &precedences.right, "Right sets")];
    let setting = |side: Side, nonterminal: Nonterminal, letter: Terminal| {
        format!("set.{}.{}.{}", side as usize, nonterminal.index(), letter.index())
    };
    let is_ticked = |side, nonterminal, letter| !task.attempt.0.get(&setting(side, nonterminal, letter)).is_empty();

    let mut wrong = Vec::new();
    for (side, sets, _) in sides.into_iter().filter(|_| task.attempt.is_checked()) {
        // From the last nonterminal up, as the sets are best worked out.
        for nonterminal in grammar.nonterminals.indices().rev() {
            let letters = grammar
                .alphabet
                .letters()
                .filter(|&letter| is_ticked(side, nonterminal, letter) != sets.contains(nonterminal, letter));
            wrong.extend(letters.map(|letter| (side, nonterminal, letter)));
        }
    }
    let tables = sides.map(|(side, _, title)| {
        let row = |nonterminal| {
            let cells = grammar.alphabet.letters().map(|letter| {
                let (sign, next) = if is_ticked(side, nonterminal, letter) { ("∈", "") } else { ("", "in") };
                clickable(
                    text![Text::math(sign)],
                    &setting(side, nonterminal, letter),
                    next,
                    wrong.first() == Some(&(side, nonterminal, letter)),
                )
            });
            Row::of(std::iter::once(set_name(side, spell::nonterminal(grammar, nonterminal)).into()).chain(cells))
        };
        grid(grammar, title, grammar.nonterminals.indices().map(row))
    });
    let given = vec![
        shown(task.reference),
        Block::caption("Click a cell to put its terminal into the set, or to take it out."),
    ];
    let sheet = Sheet::open(given, tables.into());
    Ok(match wrong.first() {
        None if task.attempt.is_checked() => sheet.right("Every set is complete."),
        None => sheet,
        Some(&(side, nonterminal, letter)) => sheet
            .wrong(text![how_many(wrong.len()), set_hint(grammar, sides[side as usize].1, side, nonterminal, letter)]),
    })
}

fn set_hint(grammar: &Grammar, sets: &TerminalSets, side: Side, nonterminal: Nonterminal, letter: Terminal) -> Text {
    let (edge, verb) = if side == Side::Left { ("first", "starts") } else { ("last", "ends") };
    let (name, letter_name) = (spell::nonterminal(grammar, nonterminal), spell::terminal(&grammar.alphabet, letter));
    match sets.derivation(grammar, nonterminal, letter)[..] {
        [] => text![
            letter_name,
            format!(" is never the {edge} terminal of what "),
            name,
            format!(" derives. Look at how each of its right sides {verb}.")
        ],
        [rule] => text![format!("Which is the {edge} terminal in "), spell::plain_rule(grammar, rule), "?"],
        [rule, ..] => text![
            spell::plain_rule(grammar, rule),
            format!(" {verb} with a nonterminal, so "),
            set_name(side, name),
            " takes over that one's whole set."
        ],
    }
}

pub fn matrix(task: &Task) -> Result<Sheet> {
    let (grammar, precedences) = operator_grammar(task)?;
    let matrix = task.reference.language.matrix().unwrap_or(&precedences.matrix);
    let cycle = &CYCLE[..if task.reference.language.has_conflict_free_matrix() { 4 } else { CYCLE.len() }];
    let setting = |a: Terminal, b: Terminal| format!("cell.{}.{}", a.index(), b.index());
    let entered = |a, b| task.attempt.0.get(&setting(a, b));
    let relations_in =
        |signs: &str| Relation::ALL.into_iter().filter(|relation| signs.contains(relation.ascii())).collect::<Vec<_>>();

    let pairs = grammar.alphabet.letters().flat_map(|a| grammar.alphabet.letters().map(move |b| (a, b)));
    let wrong: Vec<_> =
        pairs.filter(|&(a, b)| task.attempt.is_checked() && entered(a, b) != matrix.cell(a, b).ascii()).collect();
    let row = |a| {
        let cells = grammar.alphabet.letters().map(|b| {
            let next =
                cycle.iter().position(|&signs| signs == entered(a, b)).map_or(0, |index| (index + 1) % cycle.len());
            let signs = Text::join(relations_in(entered(a, b)).into_iter().map(spell::relation), "");
            clickable(signs, &setting(a, b), cycle[next], wrong.first() == Some(&(a, b)))
        });
        Row::of(std::iter::once(spell::terminal(&grammar.alphabet, a).into()).chain(cells))
    };
    let help = text![
        "Click a cell until it shows the relation from its row to its column. Some cells stay empty",
        if cycle.len() > 4 { ", and some hold several." } else { "." }
    ];
    let sheet = Sheet::open(
        vec![shown(task.reference), Block::caption(help)],
        vec![grid(grammar, "Your matrix", grammar.alphabet.letters().map(row))],
    );
    Ok(match wrong.first() {
        None if task.attempt.is_checked() => sheet.right("Every cell agrees with the grammar."),
        None => sheet,
        Some(&(a, b)) => {
            let hint = cell_hint(grammar, precedences, matrix.cell(a, b), &relations_in(entered(a, b)), a, b);
            sheet.wrong(text![how_many(wrong.len()), hint])
        }
    })
}

fn cell_hint(
    grammar: &Grammar,
    precedences: &Precedences,
    right: Relations,
    entered: &[Relation],
    a: Terminal,
    b: Terminal,
) -> Text {
    let [left, next] = [a, b].map(|letter| spell::terminal(&grammar.alphabet, letter));
    let place = text!["For ", left.clone(), " and ", next.clone(), ", "];
    if precedences.matrix.cell(a, b) != right {
        return text![place, "the rules alone conflict: look at the declarations."];
    }
    let missed = precedences.causes(a, b).find(|cause| !entered.contains(&cause.relation));
    let Some((cause, rule)) = missed.and_then(|cause| Some((cause, cause.rule?))) else {
        let extra = Text::join(
            entered.iter().filter(|&&relation| !right.contains(relation)).copied().map(spell::relation),
            " or ",
        );
        return text![
            place,
            "no rule gives ",
            extra,
            ". Can ",
            next,
            " follow ",
            left,
            " in that way, with at most a nonterminal between?"
        ];
    };
    let set = cause.nonterminal.filter(|_| cause.relation != Relation::Equal).map(|nonterminal| {
        let side = if cause.relation == Relation::Yields { Side::Left } else { Side::Right };
        text![" and at ", set_name(side, spell::nonterminal(grammar, nonterminal))]
    });
    text![place, "look at ", spell::plain_rule(grammar, rule), set.unwrap_or_default(), Text::styled(Style::Plain, ".")]
}
