//! Precedence functions: numbers f(a) and g(b) that compare as a and b are related.
//!
//! The nodes f_a and g_b are merged where a ≐ b, and an edge leads from the greater to the smaller where a ⋖ b or
//! a ⋗ b. Without a cycle, the longest path from a node is its least value. Linear in the matrix.

use std::collections::VecDeque;

use super::{Matrix, Relation};
use crate::symbols::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    F(Terminal),
    G(Terminal),
}

impl Value {
    fn index(self) -> usize {
        match self {
            Value::F(a) => 2 * a.index(),
            Value::G(b) => 2 * b.index() + 1,
        }
    }

    /// The values that the matrix compares with this one: those that equal it, or else those that it exceeds.
    fn others(self, matrix: &Matrix, are_equal: bool) -> impl Iterator<Item = Value> {
        matrix.alphabet().with_delimiter().filter_map(move |other| {
            let (cell, greater, value) = match self {
                Value::F(a) => (matrix.cell(a, other), Relation::Takes, Value::G(other)),
                Value::G(b) => (matrix.cell(other, b), Relation::Yields, Value::F(other)),
            };
            cell.contains(if are_equal { Relation::Equal } else { greater }).then_some(value)
        })
    }
}

pub struct Functions {
    /// The nodes of the graph: values that must be equal.
    pub groups: Vec<Vec<Value>>,
    group_of: Vec<usize>,
    /// For each group, those that must be smaller.
    pub smaller: Vec<Vec<usize>>,
    /// None for a group from which a cycle can be reached.
    pub numbers: Vec<Option<usize>>,
}

impl Functions {
    pub fn of(matrix: &Matrix) -> Functions {
        let (mut groups, mut group_of) = (Vec::new(), vec![usize::MAX; 2 * matrix.alphabet().size()]);
        for first in matrix.alphabet().with_delimiter().flat_map(|terminal| [Value::F(terminal), Value::G(terminal)]) {
            let (mut group, mut open) = (Vec::new(), vec![first]);
            while let Some(value) = open.pop() {
                if group_of[value.index()] == usize::MAX {
                    group_of[value.index()] = groups.len();
                    group.push(value);
                    open.extend(value.others(matrix, true));
                }
            }
            groups.extend((!group.is_empty()).then_some(group));
        }
        let below = |group: &Vec<Value>| {
            let mut below: Vec<usize> = group
                .iter()
                .flat_map(|value| value.others(matrix, false))
                .map(|other| group_of[other.index()])
                .collect();
            below.sort_unstable();
            below.dedup();
            below
        };
        let smaller: Vec<Vec<usize>> = groups.iter().map(below).collect();
        Functions { numbers: longest_paths(&smaller), groups, group_of, smaller }
    }

    pub fn group(&self, value: Value) -> usize {
        self.group_of[value.index()]
    }

    /// Values each of which must exceed or equal the next, the last being the first again. None if functions exist.
    pub fn cycle(&self, matrix: &Matrix) -> Option<Vec<Value>> {
        let is_unnumbered = |group: &usize| self.numbers[*group].is_none();
        let next = |&group: &usize| self.smaller[group].iter().copied().find(is_unnumbered);
        let on_cycle =
            std::iter::successors((0..self.groups.len()).find(is_unnumbered), next).nth(self.groups.len())?;
        // A shortest way back to a value of that group, with at least one strict step.
        let start = (self.groups[on_cycle][0], false);
        let place = |(value, is_strict): (Value, bool)| 2 * value.index() + usize::from(is_strict);
        let (mut came_from, mut open) = (vec![None; 2 * self.group_of.len()], VecDeque::from([start]));
        while let Some(from @ (value, is_strict)) = open.pop_front() {
            let equal = value.others(matrix, true).map(|other| (other, is_strict));
            for to in equal.chain(value.others(matrix, false).map(|other| (other, true))) {
                if to != start && came_from[place(to)].is_none() {
                    came_from[place(to)] = Some(from);
                    open.push_back(to);
                }
            }
        }
        let backwards = std::iter::successors(Some((start.0, true)), |&to| came_from[place(to)]);
        let mut cycle: Vec<Value> = backwards.map(|(value, _)| value).collect();
        cycle.reverse();
        Some(cycle)
    }
}

fn longest_paths(smaller: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut greater = vec![Vec::new(); smaller.len()];
    for (group, below) in smaller.iter().enumerate() {
        below.iter().for_each(|&other| greater[other].push(group));
    }
    let mut missing: Vec<usize> = smaller.iter().map(Vec::len).collect();
    let mut ready: Vec<usize> = (0..smaller.len()).filter(|&group| missing[group] == 0).collect();
    let mut numbers = vec![None; smaller.len()];
    while let Some(group) = ready.pop() {
        numbers[group] = Some(
            smaller[group]
                .iter()
                .filter_map(|&other| numbers[other])
                .map(|number: usize| number + 1)
                .max()
                .unwrap_or(0),
        );
        for &above in &greater[group] {
            missing[above] -= 1;
            ready.extend((missing[above] == 0).then_some(above));
        }
    }
    numbers
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, random};

    proptest! {
        #![proptest_config(testing::cases(300))]

        /// Either answer carries its own proof.
        #[test]
        fn the_numbers_fit_the_matrix_or_the_cycle_is_in_it(matrix in random::matrix(3)) {
            let functions = Functions::of(&matrix);
            if let Some(cycle) = functions.cycle(&matrix) {
                let step = |pair: &[Value]| match *pair {
                    [Value::F(a), Value::G(b)] => matrix.relation(a, b).filter(|&relation| relation != Relation::Yields),
                    [Value::G(b), Value::F(a)] => matrix.relation(a, b).filter(|&relation| relation != Relation::Takes),
                    _ => None,
                };
                let steps: Option<Vec<Relation>> = cycle.windows(2).map(step).collect();
                prop_assert!(cycle.first() == cycle.last() && steps.unwrap().iter().any(|&relation| relation != Relation::Equal));
            } else {
                let number = |value| functions.numbers[functions.group(value)].unwrap();
                for (a, b) in matrix.pairs() {
                    let compared = Relation::ALL[(number(Value::F(a)).cmp(&number(Value::G(b))) as isize + 1) as usize];
                    prop_assert!(matrix.relation(a, b).is_none_or(|relation| relation == compared));
                }
            }
        }
    }
}
