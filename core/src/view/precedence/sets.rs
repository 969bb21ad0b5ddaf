//! The left and right terminal sets, whole or round by round.

use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Action, Block, Cell, Link, Row, Style, Table, Text, Tone, keys, text};
use crate::grammar::operator::rounds::Rounds;
use crate::grammar::operator::terminal_sets::Side;
use crate::spell;
use crate::spell::precedence::{self, Naming};
use crate::symbols::{Nonterminal, Terminal};
use crate::view::parts::paging::{page, page_note};
use crate::view::scene::Scene;

/// The member whose "why" is shown, as `side,nonterminal,terminal`.
const MEMBER: &str = "sets.member";
const ROUND: &str = "sets.round";
const PAGE: &str = "sets.page";
const ROWS_PER_PAGE: usize = 60;
const MAX_NEW_NAMED: usize = 20;
const MAX_CELLS_FOR_ROUNDS: usize = 250_000;
const SIDES: [Side; 2] = [Side::Left, Side::Right];

pub fn build(scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let (grammar, Some(precedences)) = (document.grammar(), &document.precedences) else { return Ok(Vec::new()) };
    let of_side = |side| Rounds::of(grammar, side, scene.budget);
    let has_rounds = grammar.nonterminals.len() * grammar.alphabet.size() <= MAX_CELLS_FOR_ROUNDS;
    let both = || scene.document.memo.get(scene.budget, || Ok([of_side(Side::Left)?, of_side(Side::Right)?]));
    let rounds = has_rounds.then(both).transpose()?;
    // The round after the last that adds anything shows that the sets are complete.
    let last = rounds.as_ref().map_or(0, |rounds| rounds[0].last.max(rounds[1].last)) as usize + 1;
    let round = scene.settings.number(ROUND).unwrap_or(last).clamp(1, last);
    let (shown, slider) = page(scene.settings, PAGE, grammar.nonterminals.len(), ROWS_PER_PAGE);
    let other_rows = page_note("rows", &shown, grammar.nonterminals.len());
    let naming = Naming::chosen(scene.settings);

    let mut explanation = None;
    let mut member = |side: Side, nonterminal: Nonterminal, member: Terminal| {
        let value = format!("{},{},{}", side as usize, nonterminal.index(), member.index());
        if scene.settings.get(MEMBER) == value {
            let why = precedence::member(grammar, precedences, naming, side, nonterminal, member);
            explanation = Some(Block::Paragraph(Tone::Selected, why));
        }
        spell::terminal(&grammar.alphabet, member).linked(Link::default().acting(Action::set(MEMBER, value)))
    };
    let mut rows = Vec::new();
    for nonterminal in shown.map(Nonterminal::new) {
        let sets = SIDES.map(|side| {
            let whole =
                [&precedences.left, &precedences.right][side as usize].members(nonterminal).map(|letter| (letter, 0));
            let mut members = rounds
                .as_ref()
                .map_or_else(|| whole.collect(), |rounds| rounds[side as usize].members[nonterminal].clone());
            members.retain(|&(_, added)| added as usize <= round);
            members.sort_unstable();
            let set = spell::set(members.iter().map(|&(letter, _)| member(side, nonterminal, letter)));
            members.retain(|&(_, added)| round > 1 && added as usize == round);
            if members.is_empty() {
                return set;
            }
            let new = members.iter().map(|&(letter, _)| spell::terminal(&grammar.alphabet, letter));
            text![set, Text::styled(Style::Good, "\u{2003}new:\u{a0}"), Text::join_some(new, "\u{2002}", MAX_NEW_NAMED)]
        });
        let cells = std::iter::once(spell::nonterminal(grammar, nonterminal)).chain(sets);
        rows.push(Row::of(cells).linked(Link::keyed(keys::nonterminal(nonterminal))));
    }
    let any = |name| Text::styled(Style::Nonterminal, name);
    let [left, right] = SIDES.map(|side| naming.set(side, any("A")));
    let about_round = match round {
        _ if !has_rounds => {
            "The complete sets; the grammar is too large to show their rounds. Click a member to see why.".into()
        }
        _ if round == last => text![
            "The terminals that can come first and last in what a nonterminal derives, apart from one nonterminal. ",
            format!("Round {round} adds nothing, so the sets are complete. Click a member to see why.")
        ],
        1 => text![
            "Round 1: each rule of ",
            any("A"),
            " puts its first terminal into ",
            left.clone(),
            ", and its last into ",
            right.clone(),
            "."
        ],
        _ => text![
            format!("Round {round}: where a rule of "),
            any("A"),
            " starts with ",
            any("B"),
            ", ",
            left.clone(),
            " gets what ",
            naming.set(Side::Left, any("B")),
            format!(" held after round {}. Likewise at the end.", round - 1)
        ],
    };
    let header = [any("A"), left, right].map(Cell::from);
    let later_rounds = (round < last).then(|| format!("These are the sets after round {round} of {last}."));
    let table = Block::Table(Table::new("Left and right terminal sets", header, rows));
    let mut blocks = vec![table.leaving_out(other_rows).leaving_out(later_rounds)];
    blocks.extend((last > 1).then(|| Block::slider("Round", ROUND, 1..=last, round)));
    blocks.extend([Block::prompt(about_round)].into_iter().chain(explanation).chain([naming.choice()]));
    blocks.extend(slider);
    Ok(blocks)
}
