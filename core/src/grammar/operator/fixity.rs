//! Where the rules put a terminal as an operator: before its operand, between two, or after.

use index_vec::{IndexVec, index_vec};

use crate::grammar::Grammar;
use crate::grammar::Symbol::{Nonterminal as Operand, Terminal as Operator};
use crate::symbols::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
    /// In a rule of any other shape.
    Other,
}

pub struct Fixities(IndexVec<Terminal, Vec<Fixity>>);

impl Fixities {
    pub fn of(grammar: &Grammar) -> Fixities {
        let mut uses: IndexVec<Terminal, Vec<Fixity>> = index_vec![Vec::new(); grammar.alphabet.size()];
        for rule in &grammar.rules {
            let fixity = match rule.rhs[..] {
                [Operator(_), Operand(_)] => Fixity::Prefix,
                [Operand(_), Operator(_), Operand(_)] => Fixity::Infix,
                // Repeated, as in `(E ,)+`, it separates.
                [Operand(_), Operator(_)] if rule.repetition.is_none() => Fixity::Postfix,
                _ => Fixity::Other,
            };
            for terminal in rule.rhs.iter().filter_map(|symbol| symbol.terminal()) {
                if !uses[terminal].contains(&fixity) {
                    uses[terminal].push(fixity);
                }
            }
        }
        Fixities(uses)
    }

    pub fn has(&self, operator: Terminal, fixity: Fixity) -> bool {
        self.0[operator].contains(&fixity)
    }

    /// None if it is used in several ways.
    pub fn only(&self, operator: Terminal) -> Option<Fixity> {
        if let [fixity] = self.0[operator][..] { Some(fixity) } else { None }
    }
}
