//! Precedence levels, as `%left`, `%right` and `%nonassoc` declare them, and the conflicts that they settle.

use super::{Matrix, Relation, Relations};
use crate::symbols::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

impl Associativity {
    pub const ALL: [Associativity; 3] = [Associativity::Left, Associativity::Right, Associativity::None];

    pub fn directive(self) -> &'static str {
        ["%left", "%right", "%nonassoc"][self as usize]
    }
}

/// One `%left`, `%right` or `%nonassoc` line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level<T> {
    pub associativity: Associativity,
    pub operators: Vec<T>,
}

/// Leaves one relation, or none, in each conflicting cell whose two terminals have a level, and returns those cells.
///
/// `levels` go from the weakest. A cell that lacks the relation they ask for keeps its ≐, which is the nearest.
pub fn settle(matrix: &mut Matrix, levels: &[Level<Terminal>]) -> Vec<(Terminal, Terminal)> {
    let ranked = || {
        levels
            .iter()
            .enumerate()
            .flat_map(|(rank, level)| level.operators.iter().map(move |&operator| (rank, operator)))
    };
    let mut settled = Vec::new();
    for ((left_rank, a), (right_rank, b)) in ranked().flat_map(|left| ranked().map(move |right| (left, right))) {
        let cell = matrix.cell(a, b);
        if cell.is_conflict() {
            let wanted = match levels[left_rank].associativity {
                _ if left_rank < right_rank => Some(Relation::Yields),
                _ if left_rank > right_rank => Some(Relation::Takes),
                Associativity::Left => Some(Relation::Takes),
                Associativity::Right => Some(Relation::Yields),
                Associativity::None => None,
            };
            let kept = wanted.map(|wanted| if cell.contains(wanted) { wanted } else { Relation::Equal });
            matrix.set(a, b, kept.map_or(Relations::NONE, Relations::from));
            settled.push((a, b));
        }
    }
    settled
}

pub fn rank_of(levels: &[Level<Terminal>], operator: Terminal) -> Option<usize> {
    levels.iter().position(|level| level.operators.contains(&operator))
}
