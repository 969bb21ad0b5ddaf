//! Whether a matrix is partitioned: its calls, returns and internals, or the cells that prevent it.

use crate::figure::{Block, Link, Text, keys, text};
use crate::precedence::{Claim, Matrix, Obstacle, Partition, Role};
use crate::spell;
use crate::symbols::Alphabet;

const MAX_OBSTACLES: usize = 12;

/// The matrix is conflict-free. A `declared` partition is shown even where the cells would allow another.
pub fn details(matrix: &Matrix, declared: Option<&Partition>) -> Block {
    let alphabet = matrix.alphabet();
    match declared.cloned().map_or_else(|| Partition::of(matrix), Ok) {
        Ok(partition) => {
            let letters = |role| spell::set(partition.letters(role).map(|letter| spell::terminal(alphabet, letter)));
            let lines = ["Calls", "Returns", "Internals"].into_iter().zip(Role::ALL);
            let why =
                "A call yields to calls and internals and is equal to returns; every other letter takes precedence.";
            let blocks = lines.map(|(label, role)| Block::Display(label.to_owned(), letters(role)));
            Block::Details(
                "Partitioned: the language is visibly pushdown".to_owned(),
                blocks.chain([Block::caption(why)]).collect(),
            )
        }
        Err(obstacles) => {
            let reasons = obstacles.iter().take(MAX_OBSTACLES).map(|obstacle| reason(alphabet, obstacle)).collect();
            let limit = "So no VPA has these trees. The same words may still be visibly pushdown under another matrix.";
            Block::Details(
                "Not partitioned into calls, returns and internals".to_owned(),
                vec![Block::List(reasons), Block::caption(limit)],
            )
        }
    }
}

fn reason(alphabet: &Alphabet, obstacle: &Obstacle) -> Text {
    let [first, second] = obstacle.claims.map(|claim: Claim| {
        let (a, relation, b) = claim.cell;
        let cell = spell::related(alphabet, a, relation, b).linked(Link::default().pointing(keys::cell(a, b)));
        text![claim.phrase(), " because ", cell]
    });
    text![spell::terminal(alphabet, obstacle.letter), " ", first, ", but ", second, "."]
}
