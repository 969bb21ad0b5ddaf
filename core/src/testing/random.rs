//! Random grammars, matrices and automata, small enough for brute force. Letters are `a`, `b`, `c`, ….

use proptest::collection::vec;
use proptest::prelude::*;

use super::naive;
use crate::automata::opa::Opa;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::precedence::{Matrix, Relation, Relations};
use crate::symbols::{Alphabet, Names, Nonterminal, State, Terminal};

const LETTERS: usize = 3;
const NONTERMINALS: usize = 3;

pub fn alphabet(letters: usize) -> Alphabet {
    ('a'..='z').take(letters).map(String::from).collect()
}

/// Any context-free grammar, with empty, renaming and useless rules.
pub fn grammar() -> impl Strategy<Value = Grammar> {
    let symbol = prop_oneof![
        3 => (1..=LETTERS).prop_map(|index| Symbol::Terminal(Terminal::new(index))),
        2 => (0..NONTERMINALS).prop_map(|index| Symbol::Nonterminal(Nonterminal::new(index))),
    ];
    let rule = (0..NONTERMINALS, vec(symbol, 0..4)).prop_map(|(lhs, rhs)| Rule::new(Nonterminal::new(lhs), rhs));
    vec(rule, 3..10).prop_map(|rules| {
        let mut nonterminals = Names::default();
        for name in ["S", "A", "B"] {
            nonterminals.intern(name);
        }
        Grammar { alphabet: alphabet(LETTERS), nonterminals, rules: rules.into(), axiom: Nonterminal::new(0) }
    })
}

pub fn operator_grammar() -> impl Strategy<Value = Grammar> {
    grammar().prop_map(|mut grammar| {
        for rule in &mut grammar.rules {
            rule.rhs.dedup_by(|next, previous| next.nonterminal().is_some() && previous.nonterminal().is_some());
        }
        grammar
    })
}

/// An OPG with several short sentences: a random operator grammar without the rules that bring conflicts.
pub fn opg() -> impl Strategy<Value = Grammar> {
    let without_conflicts = |mut grammar: Grammar| {
        for rule in std::mem::take(&mut grammar.rules) {
            grammar.rules.push(rule);
            if naive::matrix(&grammar).conflicts().next().is_some() {
                grammar.rules.pop();
            }
        }
        grammar
    };
    operator_grammar()
        .prop_map(without_conflicts)
        .prop_filter("few sentences", |grammar| naive::language(grammar, 4).len() >= 3)
}

/// A conflict-free matrix with some empty cells, in the `#` row and column too.
pub fn matrix(letters: usize) -> impl Strategy<Value = Matrix> {
    vec(0..10usize, (letters + 1) * (letters + 1)).prop_map(move |choices| {
        let mut matrix = Matrix::new(alphabet(letters));
        for ((a, b), choice) in matrix.pairs().zip(choices) {
            let relation = match (a == Terminal::DELIMITER, b == Terminal::DELIMITER) {
                (true, true) => continue,
                (true, false) => Relation::Yields,
                (false, true) => Relation::Takes,
                (false, false) => Relation::ALL[choice % 3],
            };
            matrix.set(a, b, if choice == 9 { Relations::NONE } else { relation.into() });
        }
        matrix
    })
}

/// A nondeterministic OPA with three states.
pub fn opa(letters: usize) -> impl Strategy<Value = Opa> {
    matrix(letters).prop_flat_map(opa_over)
}

pub fn opa_over(matrix: Matrix) -> impl Strategy<Value = Opa> {
    let letters = matrix.alphabet().size() - 1;
    let state = || (0..3usize).prop_map(State::new);
    let reading = || vec((state(), (1..=letters).prop_map(Terminal::new), state()), 2 * letters..6 * letters);
    let states = || proptest::collection::btree_set(state(), 1..3).prop_map(Vec::from_iter);
    (states(), states(), reading(), reading(), vec((state(), state(), state()), 6..18)).prop_map(
        move |(initial, finals, pushes, shifts, pops)| {
            let mut opa = Opa { initial, finals, ..Opa::new(matrix.clone()) };
            for name in ["p", "q", "r"] {
                opa.states.intern(name);
            }
            pushes.into_iter().for_each(|(from, letter, to)| opa.push.add(from, letter, to));
            shifts.into_iter().for_each(|(from, letter, to)| opa.shift.add(from, letter, to));
            pops.into_iter().for_each(|(from, stacked, to)| opa.pop.add(from, stacked, to));
            opa
        },
    )
}
