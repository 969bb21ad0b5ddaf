//! Why a relation is in a cell, and why a terminal is in a set.

use crate::document::settings::Settings;
use crate::figure::{Block, Style, Text, text};
use crate::grammar::operator::relations::{Cause, Precedences};
use crate::grammar::operator::terminal_sets::Side;
use crate::grammar::{Grammar, Symbol};
use crate::precedence::Relation;
use crate::spell;
use crate::symbols::{Nonterminal, OrderedSet, Terminal};

const MAX_CAUSES: usize = 3;

const MAX_DERIVATION_RULES: usize = 8;

/// "a ⋖ b because …", with the other rules that also cause it.
pub fn relation(
    grammar: &Grammar,
    precedences: &Precedences,
    naming: Naming,
    a: Terminal,
    relation: Relation,
    b: Terminal,
) -> Text {
    let claim = spell::related(&grammar.alphabet, a, relation, b);
    let mut causes = precedences.causes(a, b).filter(|cause| cause.relation == relation);
    let Some(first) = causes.next() else {
        return text![claim, " by the paper's convention for #, though no sentence needs it."];
    };
    let others: OrderedSet<_> = causes.filter_map(|cause| cause.rule).filter(|&id| Some(id) != first.rule).collect();
    let also = if others.is_empty() {
        Text::default()
    } else {
        text![
            " Also from ",
            Text::join_some(others.into_iter().map(|id| spell::rule(grammar, id)), ", ", MAX_CAUSES),
            "."
        ]
    };
    text![claim, " because ", cause(grammar, precedences, naming, a, b, first), also]
}

/// Completes "a ⋖ b because …".
pub fn cause(
    grammar: &Grammar,
    precedences: &Precedences,
    naming: Naming,
    a: Terminal,
    b: Terminal,
    cause: Cause,
) -> Text {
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
            member(grammar, precedences, naming, Side::Left, inner, b)
        ],
        Relation::Takes => text![
            name,
            " stands before ",
            right,
            " in ",
            place,
            ", and ",
            member(grammar, precedences, naming, Side::Right, inner, a)
        ],
    }
}

/// What a course calls the left and right terminal sets.
#[derive(Clone, Copy, Default)]
pub struct Naming(usize);

impl Naming {
    pub const SETTING: &str = "sets.names";
    /// The setting's value, and the two names.
    const ALL: [(&str, [&str; 2]); 3] =
        [("", ["ℒ", "ℛ"]), ("leading", ["LEADING", "TRAILING"]), ("firstvt", ["FIRSTVT", "LASTVT"])];

    pub fn chosen(settings: &Settings) -> Naming {
        Naming(Naming::ALL.iter().position(|(value, _)| *value == settings.get(Naming::SETTING)).unwrap_or(0))
    }

    pub fn choice(self) -> Block {
        let options = Naming::ALL.map(|(value, names)| (value.to_owned(), names.join(", "))).into();
        Block::Choice {
            label: "Names".to_owned(),
            setting: Naming::SETTING.to_owned(),
            options,
            chosen: Naming::ALL[self.0].0.to_owned(),
        }
    }

    /// `𝓛(A)`.
    pub fn set(self, side: Side, of: Text) -> Text {
        text![Text::math(format!("{}(", Naming::ALL[self.0].1[side as usize])), of, Text::math(")")]
    }
}

/// "b ∈ 𝓛(A) by A → B, then B → b c."
pub fn member(
    grammar: &Grammar,
    precedences: &Precedences,
    naming: Naming,
    side: Side,
    nonterminal: Nonterminal,
    member: Terminal,
) -> Text {
    let sets = if side == Side::Left { &precedences.left } else { &precedences.right };
    let rules = sets.derivation(grammar, nonterminal, member).into_iter().map(|id| spell::rule(grammar, id));
    text![
        spell::terminal(&grammar.alphabet, member),
        Text::styled(Style::Math, "\u{a0}∈\u{a0}"),
        naming.set(side, spell::nonterminal(grammar, nonterminal)),
        " by ",
        Text::join_some(rules, ", then ", MAX_DERIVATION_RULES),
        "."
    ]
}
