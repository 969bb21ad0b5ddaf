//! Why a cell holds what it holds, and why a terminal is in a set.

use crate::document::grammar::GrammarDocument;
use crate::figure::{Block, Style, Text, Tone, text};
use crate::grammar::relations::{Cause, Precedences};
use crate::grammar::terminal_sets::Side;
use crate::grammar::{Grammar, Symbol};
use crate::precedence::{Matrix, Relation};
use crate::symbols::{Nonterminal, Terminal};
use crate::view::spell;

const MAX_CAUSES: usize = 3;
const MAX_DERIVATION_RULES: usize = 8;

pub fn cell(document: Option<&GrammarDocument>, matrix: &Matrix, a: Terminal, b: Terminal) -> Vec<Block> {
    let alphabet = matrix.alphabet();
    let (left, right) = (spell::terminal(alphabet, a), spell::terminal(alphabet, b));
    let cell = matrix.cell(a, b);
    if cell.is_empty() {
        let cause = if document.is_some() { "No rule brings " } else { "The matrix does not relate " };
        let joiner = if document.is_some() { " just before " } else { " to " };
        return vec![Block::Paragraph(
            Tone::Selected,
            text![cause, left, joiner, right, ", so a word in which the two meet is rejected."],
        )];
    }
    let explain = |relation| {
        let claim = spell::related(alphabet, a, relation, b);
        let Some((grammar, precedences)) =
            document.and_then(|document| Some((document.grammar(), document.precedences.as_ref()?)))
        else {
            let action =
                ["pushes the next letter.", "shifts the next letter.", "pops, and leaves the next letter unread."]
                    [relation as usize];
            return text![
                claim,
                ": with ",
                left.clone(),
                " on top and ",
                right.clone(),
                " next, the automaton ",
                action
            ];
        };
        let mut causes = precedences.causes(a, b).filter(|cause| cause.relation == relation);
        let Some(first) = causes.next() else {
            return text![claim, " by the paper's convention for #, though no sentence needs it."];
        };
        let others: Vec<Text> = causes
            .filter_map(|cause| cause.rule)
            .filter(|&id| Some(id) != first.rule)
            .map(|id| spell::rule(grammar, id))
            .collect();
        let also = if others.is_empty() {
            Text::default()
        } else {
            text![" Also from ", Text::join_some(others.into_iter(), ", ", MAX_CAUSES), "."]
        };
        text![claim, " because ", cause(grammar, precedences, a, b, first), also]
    };
    cell.iter().map(|relation| Block::Paragraph(Tone::Selected, explain(relation))).collect()
}

/// Completes "a ⋖ b because …".
pub fn cause(grammar: &Grammar, precedences: &Precedences, a: Terminal, b: Terminal, cause: Cause) -> Text {
    let [left, right] = [a, b].map(|letter| spell::terminal(&grammar.alphabet, letter));
    let delimiter = Symbol::Terminal(Terminal::DELIMITER);
    let place = match cause.rule {
        Some(id) => spell::rule(grammar, id),
        None => spell::form(grammar, &[delimiter, Symbol::Nonterminal(grammar.axiom), delimiter]),
    };
    let Some(inner) = cause.nonterminal else { return text![left, " stands right before ", right, " in ", place, "."] };
    let name = spell::nonterminal(grammar, inner);
    match cause.relation {
        Relation::Equal => text!["only ", name, " stands between ", left, " and ", right, " in ", place, "."],
        Relation::Yields => text![
            left,
            " stands before ",
            name,
            " in ",
            place,
            ", and ",
            member(grammar, precedences, Side::Left, inner, b)
        ],
        Relation::Takes => text![
            name,
            " stands before ",
            right,
            " in ",
            place,
            ", and ",
            member(grammar, precedences, Side::Right, inner, a)
        ],
    }
}

/// `𝓛(A)`.
pub fn set_name(side: Side, of: Text) -> Text {
    text![Text::math(if side == Side::Left { "ℒ(" } else { "ℛ(" }), of, Text::math(")")]
}

/// "b ∈ 𝓛(A) by A → B, then B → b c."
pub fn member(
    grammar: &Grammar,
    precedences: &Precedences,
    side: Side,
    nonterminal: Nonterminal,
    member: Terminal,
) -> Text {
    let sets = if side == Side::Left { &precedences.left } else { &precedences.right };
    let rules = sets.derivation(grammar, nonterminal, member).into_iter().map(|id| spell::rule(grammar, id));
    text![
        spell::terminal(&grammar.alphabet, member),
        Text::styled(Style::Math, "\u{a0}∈\u{a0}"),
        set_name(side, spell::nonterminal(grammar, nonterminal)),
        " by ",
        Text::join_some(rules, ", then ", MAX_DERIVATION_RULES),
        "."
    ]
}
