//! The search for a shortest word with two trees.

use super::tree;
use crate::budget::Budget;
use crate::diagnostics::{Result, count};
use crate::document::grammar::GrammarDocument;
use crate::document::language::Language;
use crate::figure::{Action, Block, Tone, text};
use crate::grammar::enumeration::{self, Search};
use crate::grammar::forms::fischer;
use crate::grammar::parsing::earley;
use crate::notation::word;
use crate::spell;
use crate::verbs::trace::Machine;
use crate::view::Settings;
use crate::view::parsing::earley::{inert, side_by_side};
use crate::view::scene::Scene;

/// Whether the search gets the whole budget, rather than a moment's worth.
const IS_DEEP: &str = "repair.deep";
const QUICK_STEPS: u64 = 1_000_000;

pub fn blocks(scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let (grammar, alphabet) = (document.grammar(), document.alphabet());
    let is_deterministic =
        fischer::violation(grammar).is_none() && grammar.rules.iter().all(|rule| rule.repetition.is_none());
    let has_tame_axiom = !grammar.uses(grammar.axiom)
        || grammar.rules.iter().all(|rule| rule.rhs.iter().any(|symbol| symbol.terminal().is_some()));
    if document.has_conflict_free_matrix() && is_deterministic && has_tame_axiom {
        let why = "No word is ambiguous: the matrix fixes the shape of its tree, and no two rules share a right side.";
        return Ok(vec![Block::Paragraph(Tone::Good, why.into())]);
    }
    let (refinement, is_deep) = (document.refinement(scene.budget)?, !scene.settings.get(IS_DEEP).is_empty());
    let quick = Budget::for_extra(QUICK_STEPS);
    Ok(match enumeration::shortest_ambiguous(&refinement.grammar, if is_deep { scene.budget } else { &quick }) {
        Search::Found(found) => {
            let budget = Budget::times(scene.settings.budget_factor());
            let (_, forest) = earley::parse(&refinement.grammar, &found, &budget)?;
            let trees = forest.trees(grammar, &refinement, &found, 2, &budget)?;
            let run = Action::All(vec![
                Action::set(Settings::MACHINE, Machine::Earley.id()),
                Action::Word(word::print(alphabet, &found)),
            ]);
            let run =
                if document.has_conflict_free_matrix() { run } else { Action::Word(word::print(alphabet, &found)) };
            let claim = text![
                "The grammar is ambiguous. A shortest word with two trees is ",
                spell::word(alphabet, &found),
                "."
            ];
            let drawn = trees.iter().map(|found| inert(tree::blocks(grammar, found, usize::MAX, 1)));
            let mut blocks = vec![Block::Paragraph(Tone::Warning, claim)];
            blocks.extend(side_by_side(drawn.collect()));
            blocks.push(Block::Buttons(vec![("Step through it".to_owned(), run)]));
            blocks
        }
        Search::None => vec![Block::Paragraph(
            Tone::Good,
            "No word is ambiguous: the language is finite, and all of it was tried.".into(),
        )],
        Search::NoneShorterThan(length) => {
            let checked = length.checked_sub(1).map_or("The budget ran out before any word was tried.".to_owned(), |length| {
                format!("No word of up to {} is ambiguous. The budget ends there, and a longer one may be: no method decides this for every grammar.", count(length, "letter"))
            });
            let raise = Action::set(Settings::BUDGET, scene.settings.budget_factor().saturating_mul(2));
            let further =
                if is_deep { ("Double the budget", raise) } else { ("Search further", Action::set(IS_DEEP, true)) };
            vec![Block::plain(checked), Block::Buttons(vec![(further.0.to_owned(), further.1)])]
        }
    })
}
