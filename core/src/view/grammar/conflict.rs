//! A cell whose rules conflict: where they collide, how each relation comes about, and how to settle it.

use crate::diagnostics::shortened;
use crate::document::grammar::GrammarDocument;
use crate::document::language::Language;
use crate::figure::{Action, Block, Cell, Style, Text, Tone, text};
use crate::grammar::Grammar;
use crate::grammar::operator::collision::{Collision, Derivation, Placed, Unrolled, terminal_before};
use crate::notation::levels::{Levels, Wish};
use crate::precedence::Relation;
use crate::precedence::levels::Associativity;
use crate::spell;
use crate::spell::precedence::{self, Naming};
use crate::symbols::Terminal;
use crate::view::scene::Scene;

const MAX_SYMBOLS_AROUND: usize = 14;
const MAX_DERIVATION_STEPS: usize = 6;
const SETTLED_MARK: &str = "°";

pub fn is_settled(document: &GrammarDocument, a: Terminal, b: Terminal) -> bool {
    let was_conflict = document.precedences.as_ref().is_some_and(|found| found.matrix.cell(a, b).is_conflict());
    was_conflict && document.matrix().is_some_and(|matrix| !matrix.cell(a, b).is_conflict())
}

pub fn mark_settled(cell: &mut Cell) {
    cell.text.push(Text::styled(Style::Muted, SETTLED_MARK));
    cell.tone = Tone::Good;
    cell.link.get_or_insert_default().hint = "Settled by a declaration".to_owned();
}

pub fn legend(document: &GrammarDocument) -> Option<Block> {
    (!document.settled.is_empty())
        .then(|| Block::caption(format!("{SETTLED_MARK} marks a conflict that a declaration settles.")))
}

/// None unless the rules put several relations into the cell.
pub fn explain(scene: &Scene, document: &GrammarDocument, a: Terminal, b: Terminal) -> Option<Vec<Block>> {
    let (precedences, alphabet) = (document.precedences.as_ref()?, document.alphabet());
    let relations: Vec<Relation> = precedences.matrix.cell(a, b).iter().collect();
    let [first, .., last] = relations[..] else { return None };
    let mut blocks = Vec::new();
    if is_settled(document, a, b) {
        let outcome = match document.matrix()?.relation(a, b) {
            Some(kept) => text!["keep only ", spell::related(alphabet, a, kept, b), "."],
            None => "leave the cell empty, so a word in which the two meet is rejected.".into(),
        };
        blocks.push(Block::Paragraph(
            Tone::Good,
            text![
                "The rules give ",
                spell::relations(precedences.matrix.cell(a, b)),
                ", and the declarations ",
                outcome
            ],
        ));
    }
    let unrolled = Unrolled::of(document.grammar(), precedences);
    let collision = unrolled.as_ref().and_then(|unrolled| unrolled.collision(a, b, [first, last]));
    blocks
        .extend(collision.map(|collision| Block::Paragraph(Tone::Selected, collided(document.grammar(), &collision))));
    blocks.push(declarations(scene, document, a, b));
    for relation in relations {
        blocks.push(Block::plain(precedence::relation(
            document.grammar(),
            precedences,
            Naming::chosen(scene.settings),
            a,
            relation,
            b,
        )));
        let derivation = unrolled.as_ref().and_then(|unrolled| unrolled.derivation(a, relation, b));
        blocks.extend(
            derivation
                .map(|derivation| Block::Display("Derivation".to_owned(), derived(document.grammar(), &derivation))),
        );
    }
    Some(blocks)
}

fn declarations(scene: &Scene, document: &GrammarDocument, a: Terminal, b: Terminal) -> Block {
    let [left, right] = [a, b].map(|letter| shortened(document.alphabet().label(letter), 16));
    let same = |associativity| Wish::SameLevel(a, b, associativity);
    let wishes = if a == b {
        vec![
            (format!("{left} groups to the left"), same(Associativity::Left)),
            (format!("{left} groups to the right"), same(Associativity::Right)),
            (format!("{left} does not chain"), same(Associativity::None)),
        ]
    } else {
        vec![
            (format!("{right} binds tighter"), Wish::Tighter(b, a)),
            (format!("{left} binds tighter"), Wish::Tighter(a, b)),
            ("Same level, left first".to_owned(), same(Associativity::Left)),
        ]
    };
    let (text, reading) = (scene.document.text(), &document.reading);
    let rewritten =
        wishes.into_iter().map(|(label, wish)| (label, Levels::of(reading).granting(wish).written_into(text, reading)));
    // Terminals are numbered by the rules, so the chosen cell stays the same.
    Block::Buttons(rewritten.filter(|(_, new)| new != text).map(|(label, new)| (label, Action::Replace(new))).collect())
}

/// A form with the sign between the terminals that end at the given places.
fn marked(grammar: &Grammar, form: &[Placed], places: &[usize]) -> Text {
    // A nonterminal between the two belongs to the handle that the sign opens or closes.
    let signs = places.iter().filter_map(|&place| match form[place].relation? {
        Relation::Yields => Some((terminal_before(form, place)? + 1, Relation::Yields)),
        relation => Some((place, relation)),
    });
    let signs: Vec<(usize, Relation)> = signs.collect();
    let start = places.iter().min().map_or(0, |first| first.saturating_sub(MAX_SYMBOLS_AROUND));
    let end = form.len().min(places.iter().max().map_or(MAX_SYMBOLS_AROUND, |last| *last) + MAX_SYMBOLS_AROUND);
    let parts = (start..end).flat_map(|at| {
        let sign =
            signs.iter().filter(move |(before, _)| *before == at).map(|&(_, relation)| spell::relation(relation));
        sign.chain([spell::symbol(grammar, form[at].symbol)])
    });
    let dots = |is_cut: bool| is_cut.then(|| Text::styled(Style::Muted, "…"));
    Text::join(
        dots(start > 0).into_iter().chain(parts).chain(dots(end < form.len())),
        if form.len() < 12 { "\u{a0}" } else { " " },
    )
}

fn collided(grammar: &Grammar, collision: &Collision) -> Text {
    match collision {
        Collision::TwoReadings([one, other], place) => text![
            "The relations collide in ",
            marked(grammar, one, &[]),
            ", which can be read as ",
            marked(grammar, one, &[*place]),
            " or as ",
            marked(grammar, other, &[*place]),
            "."
        ],
        Collision::TwoPlaces(form, places) => text![
            "The relations collide in ",
            marked(grammar, form, places),
            ": it needs one relation here and the other there, and the terminals alone cannot tell which."
        ],
    }
}

fn derived(grammar: &Grammar, Derivation { start, forms, place }: &Derivation) -> Text {
    let mut text = spell::nonterminal(grammar, *start);
    for (index, form) in forms.iter().enumerate() {
        let is_last = index + 1 == forms.len();
        if is_last || index + 1 < MAX_DERIVATION_STEPS {
            text.push(Text::math(if index >= MAX_DERIVATION_STEPS { " ⇒* " } else { " ⇒ " }));
            text.push(marked(grammar, form, if is_last { std::slice::from_ref(place) } else { &[] }));
        }
    }
    text
}
