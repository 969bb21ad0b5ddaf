//! Why a cell holds what it holds, and why a terminal is in a set.

use crate::document::grammar::GrammarDocument;
use crate::figure::{Block, Style, Text, Tone, text};
use crate::grammar::operator::relations::{Cause, Precedences};
use crate::grammar::operator::terminal_sets::Side;
use crate::grammar::{Grammar, Symbol};
use crate::precedence::{Matrix, Relation};
use crate::spell;
use crate::symbols::{Nonterminal, OrderedSet, Terminal};
use crate::view::Settings;
use crate::view::grammar::conflict;
use crate::view::scene::Scene;

const MAX_CAUSES: usize = 3;
const MAX_DERIVATION_RULES: usize = 8;

pub fn cell(scene: &Scene, matrix: &Matrix, a: Terminal, b: Terminal) -> Vec<Block> {
    let document = scene.document.get::<GrammarDocument>();
    if let Some(blocks) = document.and_then(|document| conflict::explain(scene, document, a, b)) {
        return blocks;
    }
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
    let explain = |between: Relation| match document
        .and_then(|document| Some((document.grammar(), document.precedences.as_ref()?)))
    {
        Some((grammar, precedences)) => relation(grammar, precedences, Naming::chosen(scene.settings), a, between, b),
        None => {
            let action =
                ["pushes the next letter.", "shifts the next letter.", "pops, and leaves the next letter unread."]
                    [between as usize];
            text![
                spell::related(alphabet, a, between, b),
                ": with ",
                left.clone(),
                " on top and ",
                right.clone(),
                " next, the automaton ",
                action
            ]
        }
    };
    cell.iter().map(|relation| Block::Paragraph(Tone::Selected, explain(relation))).collect()
}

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
fn cause(grammar: &Grammar, precedences: &Precedences, naming: Naming, a: Terminal, b: Terminal, cause: Cause) -> Text {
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
#[derive(Clone, Copy)]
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
