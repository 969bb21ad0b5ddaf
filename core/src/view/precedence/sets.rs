//! The left and right terminal sets.

use super::why;
use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Action, Block, Cell, Link, Row, Style, Table, Text, Tone, text};
use crate::grammar::terminal_sets::Side;
use crate::symbols::{Nonterminal, Terminal};
use crate::view::scene::Scene;
use crate::view::{keys, spell};

/// The member whose "why" is shown, as `side,nonterminal,terminal`.
const MEMBER: &str = "sets.member";
const PAGE: &str = "sets.page";
const ROWS_PER_PAGE: usize = 60;

pub fn build(scene: &Scene) -> Result<Vec<Block>> {
    let document = scene.document.expect::<GrammarDocument>()?;
    let (grammar, Some(precedences)) = (document.grammar(), &document.precedences) else { return Ok(Vec::new()) };
    let sides = [(Side::Left, &precedences.left), (Side::Right, &precedences.right)];
    let pages = grammar.nonterminals.len().div_ceil(ROWS_PER_PAGE);
    let page = scene.settings.number(PAGE).unwrap_or(1).clamp(1, pages);

    let mut explanation = Block::caption(text![
        "The terminals that can come first and last in what a nonterminal derives, apart from one nonterminal. ",
        "Click one to see why."
    ]);
    let mut member = |side: Side, nonterminal: Nonterminal, member: Terminal| {
        let value = format!("{},{},{}", side as usize, nonterminal.index(), member.index());
        if scene.settings.get(MEMBER) == value {
            explanation =
                Block::Paragraph(Tone::Selected, why::member(grammar, precedences, side, nonterminal, member));
        }
        spell::terminal(&grammar.alphabet, member).linked(Link::default().acting(Action::set(MEMBER, value)))
    };
    let mut rows = Vec::new();
    for nonterminal in grammar.nonterminals.indices().skip((page - 1) * ROWS_PER_PAGE).take(ROWS_PER_PAGE) {
        let sets = sides
            .map(|(side, sets)| spell::set(sets.members(nonterminal).map(|letter| member(side, nonterminal, letter))));
        let cells = std::iter::once(spell::nonterminal(grammar, nonterminal)).chain(sets);
        rows.push(Row::of(cells).linked(Link::keyed(keys::nonterminal(nonterminal))));
    }
    let any = || Text::styled(Style::Nonterminal, "A");
    let header = [any(), why::set_name(Side::Left, any()), why::set_name(Side::Right, any())].map(Cell::from);
    let mut blocks = vec![Block::Table(Table::new("Left and right terminal sets", header, rows)), explanation];
    blocks.extend((pages > 1).then(|| Block::slider("Page", PAGE, 1..=pages, page)));
    Ok(blocks)
}
