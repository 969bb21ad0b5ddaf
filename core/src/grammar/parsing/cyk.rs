//! The table of Cocke, Younger and Kasami for a grammar in Chomsky normal form: O(|P| n³).

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Symbol};
use crate::symbols::{Nonterminal, OrderedMap, RuleId, Terminal};

/// The nonterminals that derive a factor, each with a rule and the length of the factor's left part.
pub type Cell = OrderedMap<Nonterminal, (RuleId, usize)>;

pub struct CykTable {
    /// By the factor's length less one, then by its start from 0.
    rows: Vec<Vec<Cell>>,
}

impl CykTable {
    pub fn of(grammar: &Grammar, word: &[Terminal], budget: &Budget) -> Result<CykTable> {
        budget.stage("filling the CYK table");
        let mut table = CykTable { rows: Vec::new() };
        for length in 1..=word.len() {
            budget.spend(grammar.rules.len().saturating_mul(length).saturating_mul(word.len() - length + 1))?;
            let cell = |start: usize| {
                let mut cell = Cell::default();
                for (id, rule) in grammar.rules.iter_enumerated() {
                    let split = match rule.rhs[..] {
                        [Symbol::Terminal(letter)] => (length == 1 && word[start] == letter).then_some(1),
                        [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] => (1..length).find(|&split| {
                            table.cell(start, split).contains_key(&left)
                                && table.cell(start + split, length - split).contains_key(&right)
                        }),
                        _ => None,
                    };
                    split.into_iter().for_each(|split| _ = cell.entry(rule.lhs).or_insert((id, split)));
                }
                cell
            };
            let mut row = Vec::new();
            for filled in (0..=word.len() - length).map(cell) {
                budget.allocate(size_of::<Cell>() + 48 * filled.len())?;
                row.push(filled);
            }
            table.rows.push(row);
        }
        Ok(table)
    }

    pub fn cell(&self, start: usize, length: usize) -> &Cell {
        &self.rows[length - 1][start]
    }
}
