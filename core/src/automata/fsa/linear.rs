//! Left- and right-linear grammars, whose nonterminals are the states of an automaton.

use super::Fsa;
use crate::grammar::operator::terminal_sets::Side;
use crate::grammar::{Grammar, Rule};
use crate::symbols::{RuleId, State, Terminal};

/// Whether the rule has at most one nonterminal, and that at the given end.
fn is_linear(rule: &Rule, side: Side) -> bool {
    let end = if side == Side::Left { 0 } else { rule.rhs.len().saturating_sub(1) };
    rule.repetition.is_none()
        && rule.rhs.iter().enumerate().all(|(place, symbol)| place == end || symbol.terminal().is_some())
}

/// The end at which all rules have their nonterminal; or a rule that is not right-linear and one that is not left-linear.
pub fn linearity(grammar: &Grammar) -> Result<Side, (RuleId, RuleId)> {
    let breaking = |side| grammar.rules.position(|rule| !is_linear(rule, side));
    let neither = grammar.rules.position(|rule| !is_linear(rule, Side::Left) && !is_linear(rule, Side::Right));
    match (breaking(Side::Right), breaking(Side::Left)) {
        (None, _) => Ok(Side::Right),
        (_, None) => Ok(Side::Left),
        (Some(not_right), Some(not_left)) => Err(neither.map_or((not_right, not_left), |rule| (rule, rule))),
    }
}

impl Fsa {
    pub fn of_linear_grammar(grammar: &Grammar) -> Option<Fsa> {
        let side = linearity(grammar).ok()?;
        let mut fsa = Fsa::new(grammar.alphabet.clone());
        grammar
            .nonterminals
            .indices()
            .for_each(|nonterminal| _ = fsa.states.intern(grammar.nonterminals.name(nonterminal)));
        let outside = fsa.states.fresh(if side == Side::Right { "qF" } else { "q0" });
        for rule in &grammar.rules {
            let letters: Vec<Terminal> = rule.rhs.iter().filter_map(|symbol| symbol.terminal()).collect();
            let inner = rule.rhs.iter().find_map(|symbol| symbol.nonterminal());
            let (lhs, inner) = (State::new(rule.lhs.index()), inner.map_or(outside, |inner| State::new(inner.index())));
            match side {
                Side::Right if rule.rhs.is_empty() => _ = fsa.finals.insert(lhs),
                Side::Right => fsa.add_path(lhs, &letters, inner),
                Side::Left => fsa.add_path(inner, &letters, lhs),
            }
        }
        let axiom = State::new(grammar.axiom.index());
        let (start, end) = if side == Side::Right { (axiom, outside) } else { (outside, axiom) };
        fsa.initial.insert(start);
        fsa.finals.insert(end);
        Some(fsa.trimmed())
    }

    /// A left-linear grammar: the right-linear one of the reversal, read backwards.
    pub fn to_left_linear_grammar(&self) -> Grammar {
        self.trimmed().reversal().to_grammar().reversal()
    }
}
