//! Balanced grammars, after Berstel and Boasson, and their visibly pushdown automata.
//!
//! A right side is a call, a regular expression over nonterminals and internals, and a return. The automaton's states
//! are the places in the rules; a call stacks the place to go on from. Quadratic in the grammar.

use super::{StackSymbol, Vpa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::forms::parenthesis::enclosing_terminals;
use crate::grammar::{Grammar, Symbol};
use crate::precedence::{Partition, Role};
use crate::symbols::{Nonterminal, OrderedSet, RuleId, State, Terminal};

/// The roles of the letters, if the grammar is balanced. Renaming rules are allowed too.
pub fn partition(grammar: &Grammar) -> Option<Partition> {
    let mut roles = vec![None; grammar.alphabet.size()];
    for rule in grammar.rules.iter().filter(|rule| rule.renamed().is_none()) {
        enclosing_terminals(rule)?;
        for (place, letter) in
            rule.rhs.iter().enumerate().filter_map(|(place, symbol)| Some((place, symbol.terminal()?)))
        {
            let role = match place {
                0 => Role::Call,
                _ if place + 1 == rule.rhs.len() => Role::Return,
                _ => Role::Internal,
            };
            (*roles[letter.index()].get_or_insert(role) == role).then_some(())?;
        }
    }
    Some(Partition::new(grammar.alphabet.clone(), |letter| roles[letter.index()].unwrap_or(Role::Internal)))
}

struct Builder<'a> {
    grammar: &'a Grammar,
    by_lhs: index_vec::IndexVec<Nonterminal, Vec<RuleId>>,
    /// The state after each place of each rule, but the last.
    states: index_vec::IndexVec<RuleId, Vec<State>>,
    vpa: Vpa,
}

/// The state `E2.1` is in rule 2, whose left side is E, after one symbol.
pub fn to_vpa(grammar: &Grammar, partition: Partition, budget: &Budget) -> Result<Vpa> {
    budget.stage("building the balanced grammar's automaton");
    for rule in &grammar.rules {
        budget.allocate_each(rule.rhs.len(), 128 + grammar.nonterminals.stem(rule.lhs).len())?;
    }
    let mut vpa = Vpa::new(partition);
    let (start, end) = (vpa.states.intern("start"), vpa.states.intern("end"));
    (vpa.initial, vpa.finals) = (vec![start], vec![end]);
    let states = grammar.rules.iter_enumerated().map(|(id, rule)| {
        let name = |read| format!("{}{}.{read}", grammar.nonterminals.stem(rule.lhs), id.index() + 1);
        (1..rule.rhs.len()).map(|read| vpa.states.fresh(&name(read))).collect()
    });
    let states = states.collect();
    let mut builder = Builder { grammar, by_lhs: grammar.rules_by_lhs(), states, vpa };
    builder.derive(&[start], grammar.axiom, end, budget)?;
    for (id, rule) in grammar.rules.iter_enumerated() {
        let mut sources = vec![Vec::new(); rule.rhs.len()];
        rule.neighbours().for_each(|(place, next)| sources[next].push(builder.states[id][place]));
        for (place, from) in sources.iter().enumerate().take(rule.rhs.len() - 1).skip(1) {
            let to = builder.states[id][place];
            match rule.rhs[place] {
                Symbol::Terminal(letter) => {
                    for &from in from {
                        builder.vpa.internals.add_within(from, letter, to, budget)?;
                    }
                }
                Symbol::Nonterminal(inner) => builder.derive(from, inner, to, budget)?,
            }
        }
    }
    Ok(builder.vpa)
}

impl Builder<'_> {
    /// Adds the calls and returns that read a word of `nonterminal` on the way to the state `to`.
    fn derive(&mut self, from: &[State], nonterminal: Nonterminal, to: State, budget: &Budget) -> Result<()> {
        let pushed: StackSymbol = self.vpa.symbols.fresh(self.vpa.states.name(to));
        let mut renamed = OrderedSet::from_iter([nonterminal]);
        let mut done = 0;
        while let Some(&next) = renamed.get_index(done) {
            for &id in &self.by_lhs[next] {
                let rule = &self.grammar.rules[id];
                let links = rule.repetition.as_ref().map_or(0, |repetition| repetition.links());
                budget.spend(1 + rule.rhs.len() + links / 8)?;
                let Some([call, back]): Option<[Terminal; 2]> = enclosing_terminals(rule) else {
                    renamed.extend(rule.rhs[0].nonterminal());
                    continue;
                };
                budget.allocate(100 * (from.len() + rule.rhs.len()))?;
                from.iter().for_each(|&from| self.vpa.calls.add(from, call, (self.states[id][0], pushed)));
                for (place, _) in rule.neighbours().filter(|&(_, next)| next + 1 == rule.rhs.len()) {
                    self.vpa.returns.add(self.states[id][place], (back, pushed), to);
                }
            }
            done += 1;
        }
        Ok(())
    }
}
