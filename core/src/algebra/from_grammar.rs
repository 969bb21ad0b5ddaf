//! An operator grammar as nondeterministic tables: a subtree state is a nonterminal, and a prefix a place in a rule.

use super::{ChainAutomaton, ChainState, Edge, Tables};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::operator::handles::Handles;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::precedence::Matrix;
use crate::symbols::Nonterminal;

fn subtree(nonterminal: Nonterminal) -> ChainState {
    ChainState::new(ChainState::GIVEN.len() + nonterminal.index())
}

impl ChainAutomaton {
    /// The sentences of an operator grammar whose tree is the one that `matrix` gives them.
    pub fn of_grammar(
        grammar: &Grammar,
        handles: &Handles,
        matrix: &Matrix,
        budget: &Budget,
    ) -> Result<ChainAutomaton> {
        budget.stage("turning the rules into a chain automaton");
        let empty_word = handles.empty_derivation(grammar.axiom).map(|_| ChainState::NONE);
        let mut tables = Tables {
            states: ChainState::GIVEN.len() + grammar.nonterminals.len(),
            edges: Vec::new(),
            accepting: empty_word.into_iter().chain([subtree(grammar.axiom)]).collect(),
        };
        budget.temporarily(|| {
            for rule in grammar.rules.iter().filter(|rule| rule.rhs.iter().any(|symbol| symbol.terminal().is_some())) {
                let reduced = handles.renamings(grammar, std::iter::once(rule.lhs));
                budget.spend(handles.cost_of(&reduced))?;
                add_rule(&mut tables, rule, handles, &Vec::from_iter(reduced.into_keys().map(subtree)), budget)?;
            }
            ChainAutomaton::of_tables(tables, matrix, budget)
        })
    }
}

fn add_rule(
    tables: &mut Tables,
    rule: &Rule,
    handles: &Handles,
    reduced: &[ChainState],
    budget: &Budget,
) -> Result<()> {
    let first = tables.states;
    tables.states += rule.rhs.len();
    let letters = (0..rule.rhs.len()).filter(|&place| rule.rhs[place].terminal().is_some());
    for from in std::iter::once(None).chain(letters.map(Some)) {
        let prefix = from.map_or(ChainState::START, |place| ChainState::new(first + place));
        let mut gaps = vec![(ChainState::NONE, from)];
        for (place, inner) in rule.after(from).filter_map(|place| Some((place, rule.rhs[place].nonterminal()?))) {
            gaps.push((subtree(inner), Some(place)));
            gaps.extend(handles.empty_derivation(inner).map(|_| (ChainState::NONE, Some(place))));
        }
        for (inner, place) in gaps {
            let edges = rule.after(place).count() + if rule.can_end(place) { reduced.len() } else { 0 };
            budget.spend(2 * edges)?;
            budget.allocate(Edge::BYTES * edges)?;
            for next in rule.after(place) {
                if let Symbol::Terminal(letter) = rule.rhs[next] {
                    tables.edges.push(Edge {
                        prefix,
                        inner,
                        letter: Some(letter),
                        target: ChainState::new(first + next),
                    });
                }
            }
            if from.is_some() && rule.can_end(place) {
                tables.edges.extend(reduced.iter().map(|&target| Edge { prefix, inner, letter: None, target }));
            }
        }
    }
    Ok(())
}
