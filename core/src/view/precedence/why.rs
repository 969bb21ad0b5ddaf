//! Why a cell holds what it holds.

use crate::document::grammar::GrammarDocument;
use crate::figure::{Block, Tone, text};
use crate::precedence::{Matrix, Relation};
use crate::spell;
use crate::spell::precedence::{Naming, relation};
use crate::symbols::Terminal;
use crate::view::grammar::conflict;
use crate::view::scene::Scene;

pub fn cell(scene: &Scene, matrix: &Matrix, a: Terminal, b: Terminal) -> Vec<Block> {
    let document = scene.document.get::<GrammarDocument>();
    if let Some(blocks) = document.and_then(|document| conflict::explain(scene, document, a, b)) {
        return blocks;
    }
    let alphabet = matrix.alphabet();
    let (left, right) = (spell::terminal(alphabet, a), spell::terminal(alphabet, b));
    let cell = matrix.cell(a, b);
    if cell.is_empty() {
        let cause = if document.is_some() { "No rule brings " } else { "The matrix does not relate " };
        let joiner = if document.is_some() { " just before " } else { " to " };
        return vec![Block::Paragraph(
            Tone::Selected,
            text![cause, left, joiner, right, ", so a word in which the two meet is rejected."],
        )];
    }
    let explain = |between: Relation| match document
        .and_then(|document| Some((document.grammar(), document.precedences.as_ref()?)))
    {
        Some((grammar, precedences)) => relation(grammar, precedences, Naming::chosen(scene.settings), a, between, b),
        None => {
            let action =
                ["pushes the next letter.", "shifts the next letter.", "pops, and leaves the next letter unread."]
                    [between as usize];
            text![
                spell::related(alphabet, a, between, b),
                ": with ",
                left.clone(),
                " on top and ",
                right.clone(),
                " next, the automaton ",
                action
            ]
        }
    };
    cell.iter().map(|relation| Block::Paragraph(Tone::Selected, explain(relation))).collect()
}
