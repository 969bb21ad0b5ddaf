//! The value of each subtree of an arithmetic expression, which shows what a tree's shape means.

use index_vec::IndexVec;

use super::tree::{NodeId, SyntaxTree};
use super::{Grammar, Symbol};
use crate::symbols::Terminal;

/// What an operand is usually called, the likeliest to be a number first.
const OPERANDS: [&str; 14] =
    ["number", "num", "n", "int", "integer", "const", "digit", "e", "id", "i", "a", "x", "v", "d"];
const MAX_NUMERAL_BYTES: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Operator {
    fn named(name: &str) -> Option<Operator> {
        Some(match &*name.to_ascii_lowercase() {
            "+" | "plus" => Operator::Add,
            "-" | "−" | "minus" => Operator::Subtract,
            "*" | "×" | "·" | "times" => Operator::Multiply,
            "/" | "÷" | "divide" => Operator::Divide,
            "%" | "mod" => Operator::Remainder,
            "^" | "↑" | "**" => Operator::Power,
            _ => return None,
        })
    }

    /// Not a number where it is undefined.
    fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            _ if left.is_nan() || right.is_nan() => f64::NAN,
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide if right == 0.0 => f64::NAN,
            Operator::Divide => left / right,
            Operator::Remainder => left % right,
            Operator::Power if left == 0.0 && right < 0.0 => f64::NAN,
            Operator::Power => left.powf(right),
        }
    }
}

/// The terminal for which a number may be typed, if the grammar is one of arithmetic and has no digits of its own.
pub fn operand(grammar: &Grammar) -> Option<Terminal> {
    let name = |letter| grammar.alphabet.name(letter);
    let is_operator: IndexVec<Terminal, bool> =
        (0..grammar.alphabet.size()).map(|letter| Operator::named(name(Terminal::new(letter))).is_some()).collect();
    let is_infix = |rhs: &[Symbol]| {
        rhs.windows(2)
            .any(|pair| matches!(*pair, [Symbol::Terminal(sign), Symbol::Nonterminal(_)] if is_operator[sign]))
    };
    let has_digits = grammar.alphabet.letters().any(|letter| name(letter).starts_with(|c: char| c.is_ascii_digit()));
    if has_digits || !grammar.rules.iter().any(|rule| is_infix(&rule.rhs)) {
        return None;
    }
    let alone = grammar.rules.iter().filter(|rule| rule.rhs.len() == 1).filter_map(|rule| rule.rhs[0].terminal());
    let ranked = alone.filter_map(|letter| {
        Some((OPERANDS.iter().position(|usual| usual.eq_ignore_ascii_case(name(letter)))?, letter))
    });
    ranked.min().map(|(_, letter)| letter)
}

pub fn numeral(text: &str) -> Option<f64> {
    let is_plain = text.len() <= MAX_NUMERAL_BYTES && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    is_plain.then(|| text.parse().ok())?
}

/// The value of each node that has one, or none at all if no operator is applied. `typed` gives the text of the letters
/// from one position up to another.
pub fn of<'a>(
    grammar: &Grammar,
    tree: &SyntaxTree,
    typed: impl Fn(usize, usize) -> &'a str,
) -> Option<IndexVec<NodeId, Option<f64>>> {
    let mut values: IndexVec<NodeId, Option<f64>> = IndexVec::new();
    let mut has_operation = false;
    for node in &tree.nodes {
        let name = |id: NodeId| tree.nodes[id].symbol.terminal().map_or("", |letter| grammar.alphabet.name(letter));
        let operator = |id| Operator::named(name(id));
        let is_bracket = |id, names: [&str; 4]| names.iter().any(|bracket| bracket.eq_ignore_ascii_case(name(id)));
        let children: Vec<NodeId> =
            node.children.iter().copied().filter(|&child| tree.nodes[child].start < tree.nodes[child].end).collect();
        let text = Some(node).filter(|node| node.start < node.end).map(|node| typed(node.start, node.end));
        let computed = || match children[..] {
            [only] => values[only],
            [open, inner, close]
                if is_bracket(open, ["(", "[", "lpar", "lparen"])
                    && is_bracket(close, [")", "]", "rpar", "rparen"]) =>
            {
                values[inner]
            }
            [sign, inner] => Some(
                operator(sign)
                    .filter(|sign| matches!(sign, Operator::Add | Operator::Subtract))?
                    .apply(0.0, values[inner]?),
            ),
            // Several operators in one right side go from left to right, if they are of one kind.
            [first, ref rest @ ..] => rest.chunks(2).try_fold(values[first]?, |left, pair| {
                let kind = |id| operator(id).map(|sign| [0, 0, 1, 1, 1, 2 + id.index()][sign as usize]);
                Some(operator(pair[0]).filter(|_| kind(pair[0]) == kind(rest[0]))?.apply(left, values[*pair.get(1)?]?))
            }),
            [] => None,
        };
        let value = text.and_then(numeral).or_else(computed);
        has_operation |= value.is_some() && children.iter().any(|&child| operator(child).is_some());
        values.push(value);
    }
    has_operation.then_some(values)
}

/// `= 12`, or `≈ 0.333333` where digits are dropped.
pub fn spelt(value: f64) -> String {
    if value.is_nan() {
        return "undefined".to_owned();
    }
    if value.is_infinite() {
        return "too large".to_owned();
    }
    if value.abs() >= 1e15 || (value != 0.0 && value.abs() < 1e-4) {
        return format!("≈ {value:.4e}");
    }
    // Adding zero turns −0 into 0.
    let rounded = if value.fract() == 0.0 { value } else { (value * 1e6).round() / 1e6 } + 0.0;
    let is_exact = (rounded - value).abs() <= 4.0 * f64::EPSILON * value.abs();
    format!("{} {rounded}", if is_exact { "=" } else { "≈" })
}
