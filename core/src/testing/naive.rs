//! References that follow the definitions word for word, and share no code with the constructions they check.

use std::collections::BTreeSet;

use crate::automata::opa::Opa;
use crate::grammar::repetition::Piece;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::precedence::{Matrix, Relation};
use crate::symbols::{State, Terminal};

fn concatenate<T: Ord + Clone>(left: &BTreeSet<Vec<T>>, right: &BTreeSet<Vec<T>>, length: usize) -> BTreeSet<Vec<T>> {
    let fitting = left
        .iter()
        .flat_map(|x| right.iter().filter(move |y| x.len() + y.len() <= length).map(move |y| [&x[..], y].concat()));
    fitting.collect()
}

/// The strings up to a length that a right side stands for, given what each symbol stands for.
fn expand<T: Ord + Clone>(
    rule: &Rule,
    length: usize,
    meaning: impl Fn(Symbol) -> BTreeSet<Vec<T>>,
) -> BTreeSet<Vec<T>> {
    let empty_string = || BTreeSet::from([Vec::new()]);
    let (mut current, mut alternatives, mut enclosing) = (empty_string(), BTreeSet::new(), Vec::new());
    for piece in rule.pieces() {
        match piece {
            Piece::Symbol(symbol) => current = concatenate(&current, &meaning(symbol), length),
            Piece::Open => {
                enclosing.push((std::mem::replace(&mut current, empty_string()), std::mem::take(&mut alternatives)))
            }
            Piece::Or => alternatives.extend(std::mem::replace(&mut current, empty_string())),
            Piece::Close => {
                let once: BTreeSet<_> = alternatives.union(&current).cloned().collect();
                let mut repeated = once.clone();
                for _ in 1..length {
                    repeated.extend(concatenate(&repeated, &once, length));
                }
                (current, alternatives) = enclosing.pop().unwrap();
                current = concatenate(&current, &repeated, length);
            }
        }
    }
    current
}

pub fn right_sides(rule: &Rule, length: usize) -> BTreeSet<Vec<Symbol>> {
    expand(rule, length, |symbol| BTreeSet::from([vec![symbol]]))
}

/// The sentences up to a length, by applying all rules until nothing is new.
pub fn language(grammar: &Grammar, length: usize) -> BTreeSet<Vec<Terminal>> {
    let mut words = grammar.per_nonterminal(BTreeSet::new());
    loop {
        let before = words.clone();
        for rule in &grammar.rules {
            words[rule.lhs].extend(expand(rule, length, |symbol| match symbol {
                Symbol::Terminal(letter) => BTreeSet::from([vec![letter]]),
                Symbol::Nonterminal(inner) => before[inner].clone(),
            }));
        }
        if words == before {
            return words[grammar.axiom].clone();
        }
    }
}

/// The terminals a with `symbol ⇒* B a α`, found on the first two symbols of sentential forms.
fn edge_terminals(grammar: &Grammar, symbol: Symbol, from_right: bool) -> BTreeSet<Terminal> {
    let mut forms = BTreeSet::from([vec![symbol]]);
    loop {
        let mut more = forms.clone();
        for form in &forms {
            for rule in grammar.rules.iter().filter(|rule| form.first() == Some(&Symbol::Nonterminal(rule.lhs))) {
                let rhs: Vec<Symbol> =
                    if from_right { rule.rhs.iter().rev().copied().collect() } else { rule.rhs.clone() };
                more.insert(rhs.iter().chain(&form[1..]).take(2).copied().collect());
            }
        }
        if more == forms {
            return forms.iter().filter_map(|form| form.iter().find_map(|symbol| symbol.terminal())).collect();
        }
        forms = more;
    }
}

/// The matrix of an operator grammar without repetition, with the rule `# S #` added.
pub fn matrix(grammar: &Grammar) -> Matrix {
    let mut matrix = Matrix::new(grammar.alphabet.clone());
    let delimiter = Symbol::Terminal(Terminal::DELIMITER);
    let around = vec![delimiter, Symbol::Nonterminal(grammar.axiom), delimiter];
    for rhs in grammar.rules.iter().map(|rule| &rule.rhs).chain([&around]) {
        for place in 0..rhs.len() {
            if let [Symbol::Terminal(a), Symbol::Terminal(b), ..]
            | [Symbol::Terminal(a), Symbol::Nonterminal(_), Symbol::Terminal(b), ..] = rhs[place..]
            {
                matrix.add(a, Relation::Equal, b);
            }
            match rhs[place..] {
                [Symbol::Terminal(a), inner @ Symbol::Nonterminal(_), ..] => {
                    edge_terminals(grammar, inner, false).into_iter().for_each(|b| matrix.add(a, Relation::Yields, b));
                }
                [inner @ Symbol::Nonterminal(_), Symbol::Terminal(b), ..] => {
                    edge_terminals(grammar, inner, true).into_iter().for_each(|a| matrix.add(a, Relation::Takes, b));
                }
                _ => {}
            }
        }
    }
    matrix
}

/// Whether the positions `x` and `y` of `#w#` are the context of a chain, by trying every spine.
pub fn is_chain(matrix: &Matrix, terminals: &[Terminal], x: usize, y: usize) -> bool {
    let holds = |from: usize, relation, to: usize| {
        matrix.relation(terminals[from], terminals[to]) == Some(relation)
            && (from + 1 == to || is_chain(matrix, terminals, from, to))
    };
    let mut on_spine: Vec<usize> = Vec::new();
    for position in x + 1..y {
        if holds(x, Relation::Yields, position)
            || on_spine.iter().any(|&before| holds(before, Relation::Equal, position))
        {
            on_spine.push(position);
        }
    }
    !matrix.cell(terminals[x], terminals[y]).is_empty() && on_spine.iter().any(|&last| holds(last, Relation::Takes, y))
}

/// Whether some run accepts, and the most moves any makes, by following every configuration with its whole stack.
pub fn run_opa(opa: &Opa, word: &[Terminal]) -> (bool, usize) {
    type Configuration = (usize, State, Vec<(Terminal, State)>);
    let mut current: BTreeSet<Configuration> = opa.initial.iter().map(|&state| (0, state, Vec::new())).collect();
    for moves in 0.. {
        let mut next = BTreeSet::new();
        for (read, state, stack) in &current {
            let letter = word.get(*read).copied().unwrap_or(Terminal::DELIMITER);
            let below = &stack[..stack.len().saturating_sub(1)];
            match (opa.matrix.relation(stack.last().map_or(Terminal::DELIMITER, |top| top.0), letter), stack.last()) {
                (Some(Relation::Yields), _) => {
                    let stack = [&stack[..], &[(letter, *state)]].concat();
                    next.extend(opa.push.targets(*state, letter).iter().map(|&to| (read + 1, to, stack.clone())));
                }
                (Some(Relation::Equal), Some(&(_, stacked))) => {
                    let stack = [below, &[(letter, stacked)]].concat();
                    next.extend(opa.shift.targets(*state, letter).iter().map(|&to| (read + 1, to, stack.clone())));
                }
                (Some(Relation::Takes), Some(&(_, stacked))) => {
                    next.extend(opa.pop.targets(*state, stacked).iter().map(|&to| (*read, to, below.to_vec())));
                }
                _ => {}
            }
        }
        if next.is_empty() {
            return (
                current
                    .iter()
                    .any(|(read, state, stack)| *read == word.len() && stack.is_empty() && opa.finals.contains(state)),
                moves,
            );
        }
        current = next;
    }
    unreachable!()
}
