//! Parenthesis grammars, whose sentences show their trees.

use crate::diagnostics::{Error, Result};
use crate::grammar::repetition::Piece;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::Terminal;

/// The terminals with which a rule starts and ends, outside any repetition.
pub fn enclosing_terminals(rule: &Rule) -> Option<[Terminal; 2]> {
    match rule.pieces()[..] {
        [Piece::Symbol(first), .., Piece::Symbol(last)] => Some([first.terminal()?, last.terminal()?]),
        _ => None,
    }
}

impl Grammar {
    /// The brackets that enclose every right side and occur nowhere else. Renaming rules may go without them.
    pub fn brackets(&self) -> Option<[Terminal; 2]> {
        let mut rules = self.rules.iter().filter(|rule| rule.renamed().is_none()).peekable();
        let brackets = enclosing_terminals(rules.peek()?)?;
        let is_bracket = |symbol: &&Symbol| symbol.terminal().is_some_and(|letter| brackets.contains(&letter));
        let is_enclosed = |rule: &Rule| {
            enclosing_terminals(rule) == Some(brackets) && rule.rhs.iter().filter(is_bracket).count() == 2
        };
        // The letters of S → a S b | a b would do too, but nobody means them as brackets.
        let looks_open = self.alphabet.name(brackets[0]).starts_with(['[', '(', '{', '<', '⟦', '⟨']);
        (looks_open && brackets[0] != brackets[1] && rules.all(is_enclosed)).then_some(brackets)
    }

    /// Every right side between `[` and `]`, or another pair if those are terminals already.
    pub fn to_parenthesis(&self) -> Result<Grammar> {
        let usual = [["[", "]"], ["⟦", "⟧"]].map(|pair| pair.map(str::to_owned));
        let numbered = (1..).map(|number| [format!("⟦{number}"), format!("{number}⟧")]);
        let is_free = |pair: &[String; 2]| pair.iter().all(|name| self.alphabet.find(name).is_none());
        let mut grammar = self.clone();
        let pair = usual.into_iter().chain(numbered).find(is_free).unwrap_or_default();
        let [open, close] = pair.map(|name| Piece::Symbol(Symbol::Terminal(grammar.alphabet.intern(&name))));
        for rule in &mut grammar.rules {
            let pieces = [vec![open], rule.pieces(), vec![close]].concat();
            *rule = Rule::from_pieces(rule.lhs, &pieces).map_err(|bad| Error::TooLarge(bad.to_string()))?;
        }
        Ok(grammar)
    }
}
