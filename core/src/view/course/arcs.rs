//! Drawing μ on a word.

use super::exercise::{Sheet, Task};
use super::moves::{given_matrix, structure};
use crate::diagnostics::{Result, count};
use crate::figure::layout::arcs::{self, Arc, Letter};
use crate::figure::layout::label;
use crate::figure::{Action, Block, Link, Style, Text, keys, text};
use crate::spell;

/// The first end of the arc being drawn.
const FROM: &str = "arc.from";

fn setting(from: usize, to: usize) -> String {
    format!("arc.{from}.{to}")
}

pub fn sheet(task: &Task) -> Result<Sheet> {
    let (matrix, structure) = structure(task)?;
    let (alphabet, entries, positions) = (matrix.alphabet(), &task.attempt.0, 0..structure.terminals.len());
    let is_drawn = |from, to| !entries.get(&setting(from, to)).is_empty();
    let pairs = positions.clone().flat_map(|to| (0..to).rev().map(move |from| (from, to)));
    let drawn: Vec<(usize, usize)> = pairs.filter(|&(from, to)| is_drawn(from, to)).collect();
    let start = entries.number(FROM).filter(|start| positions.contains(start));

    let toggle = |from, to| Action::set(&setting(from, to), if is_drawn(from, to) { "" } else { "drawn" });
    let click = |position: usize| match start {
        None => Action::set(FROM, position),
        Some(start) if start == position => Action::set(FROM, ""),
        Some(start) => Action::All(vec![Action::set(FROM, ""), toggle(start.min(position), start.max(position))]),
    };
    let letter = |position| Letter {
        label: label(alphabet.label(structure.terminals[position])),
        style: Style::Terminal,
        link: Link::keyed(if start == Some(position) { keys::NOW } else { "" }).acting(click(position)),
    };
    let arc = |&(from, to): &(usize, usize)| Arc {
        from,
        to,
        link: Link::default().acting(toggle(from, to)),
        is_faint: false,
    };
    let drawing =
        arcs::draw("Your arcs", 0, positions.clone().map(letter).collect(), drawn.iter().map(arc).collect()).drawing;
    let help = match start {
        None => "Click two letters, or their numbers below, to draw an arc between them or to remove it.".to_owned(),
        Some(start) => format!("From position {start} to which?"),
    };
    let numbers = Block::Buttons(positions.map(|position| (position.to_string(), click(position))).collect());
    let sheet = Sheet::open(given_matrix(matrix, None), vec![Block::Drawing(drawing), numbers, Block::caption(help)]);
    if !task.attempt.is_checked() {
        return Ok(sheet);
    }

    let mu: Vec<(usize, usize)> = structure.mu(structure.moves.len()).collect();
    let name = |position: usize| spell::terminal(alphabet, structure.terminals[position]);
    if let Some(&(from, to)) = drawn.iter().find(|pair| !mu.contains(pair)) {
        let why = match &structure.terminals[from + 1..to] {
            [] => "there is no letter between them. An arc joins the letters on either side of a chain's body.".into(),
            body => text![
                name(from),
                " and ",
                name(to),
                " never meet: ",
                spell::letters(alphabet, body, body.len()),
                " is not reduced as one piece between them."
            ],
        };
        return Ok(sheet.wrong(text![Text::math(format!("μ({from}, {to})")), " does not hold: ", why]));
    }
    Ok(match structure.chains.iter().find(|chain| !is_drawn(chain.left, chain.right)) {
        None => sheet.right(format!("The word has {}, one for each pop.", count(mu.len(), "chain"))),
        Some(chain) => {
            let missing = format!("You need {}. The handle with ", count(mu.len() - drawn.len(), "more arc"));
            sheet.wrong(text![
                missing,
                name(chain.spine[0]),
                format!(" at position {} is popped too: which two letters meet then?", chain.spine[0])
            ])
        }
    })
}
