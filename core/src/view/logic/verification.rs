//! Whether a formula can hold and can fail, and whether another document has a property.

use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::formula::{FormulaDocument, logic_of};
use crate::figure::{Action, Block, Style, Text, Tone, text};
use crate::logic::formula::Logic;
use crate::notation::formula::letter_name;
use crate::spell;
use crate::symbols::Alphabet;
use crate::verbs::compare::Region;
use crate::verbs::decide::Question;
use crate::verbs::property;
use crate::verbs::satisfy::satisfiability;
use crate::view::scene::Scene;

/// The formula that the document's words should satisfy.
const PROPERTY: &str = "property";
const WITH_DELIMITERS: &str = "This formula speaks of the matrix, so its positions are those of `#word#`: `first` and `last` \
    are the two delimiters, and the first letter is at `first+1`.";

fn shortest(alphabet: &Alphabet, region: &Region) -> Text {
    region.words.first().map_or("a word too long to show".into(), |word| spell::word(alphabet, word))
}

pub fn decision(scene: &Scene, document: &FormulaDocument) -> Result<Vec<Block>> {
    let decision = satisfiability(scene.document, scene.budget)?;
    let word = if document.formula().logic.has_delimiters() { "compatible word" } else { "nonempty word" };
    let strong = |verdict| Text::styled(Style::Strong, verdict);
    let holds = match decision.satisfying.is_inhabited {
        true => text![strong("Satisfiable"), ": it holds on ", shortest(scene.alphabet(), &decision.satisfying)],
        false => text![strong("Unsatisfiable"), format!(": it holds on no {word}.")],
    };
    let fails = match (decision.violating.is_inhabited, decision.checked_up_to) {
        (true, _) => text![strong("Not valid"), ": it fails on ", shortest(scene.alphabet(), &decision.violating)],
        (false, Some(length)) => {
            format!("It fails on no {word} up to length {length}. A proof ran out of budget.").into()
        }
        (false, None) => text![strong("Valid"), format!(": it holds on every {word}.")],
    };
    let note = decision.note.map(|note| Block::caption(Text::message(note)));
    Ok([Block::plain(holds), Block::plain(fails)].into_iter().chain(note).collect())
}

pub fn property(scene: &Scene) -> Result<Vec<Block>> {
    let (logic, typed) = (logic_of(scene.document), scene.settings.get(PROPERTY));
    let letter =
        logic.alphabet().letters().next().map(|letter| letter_name(logic.alphabet(), letter)).unwrap_or_default();
    let sample = match logic {
        Logic::Precedence(_) => format!("forall x: {letter}(x) -> exists y: mu(x, y)"),
        Logic::Nested(..) => format!("forall x: {letter}(x) -> exists y: match(x, y)"),
        _ => format!("forall x: {letter}(x) -> !{letter}(x+1)"),
    };
    let is_typed = !typed.trim().is_empty();
    let mut blocks =
        vec![Block::Field { label: "Formula".to_owned(), setting: PROPERTY.to_owned(), value: typed.to_owned() }];
    match property::property(scene.document, if is_typed { typed } else { &sample }) {
        Ok(property) => {
            let (over, positions) = match property.expect::<FormulaDocument>()?.formula().logic {
                Logic::Precedence(_) => ("matrix", Some(WITH_DELIMITERS)),
                Logic::Nested(..) => ("partition", None),
                _ => ("alphabet", None),
            };
            if is_typed {
                blocks.push(check(scene, &property).unwrap_or_else(Block::Failure));
                blocks.extend(positions.map(|note| Block::caption(Text::message(note))));
            } else {
                blocks.push(Block::caption(Text::message(&format!(
                    "Does every word satisfy it? For example, `{sample}`"
                ))));
            }
            let open =
                Action::Open { name: "Property".to_owned(), text: property.text().to_owned(), word: String::new() };
            blocks.push(Block::Buttons(vec![(format!("Open as a formula over this {over}"), open)]));
        }
        Err(error @ Error::Unreadable(_)) => {
            blocks.push(Block::Paragraph(Tone::Warning, Text::message(&error.to_string())))
        }
        Err(error) => blocks.push(Block::Failure(error)),
    }
    Ok(vec![Block::Details("Check a property".to_owned(), blocks)])
}

fn check(scene: &Scene, property: &Document) -> Result<Block> {
    let decision = scene.document.decide(Question::IncludedIn(property), scene.budget)?;
    Ok(match (decision.answer(), decision.checked_up_to) {
        (Some(false), _) => {
            let word = shortest(&decision.alphabet, &decision.witnesses);
            let is_shortest = decision
                .checked_up_to
                .is_none_or(|checked| decision.witnesses.words.iter().any(|word| word.len() <= checked));
            let label = if is_shortest { "A shortest counterexample: " } else { "A counterexample: " };
            Block::Paragraph(Tone::Bad, text![Text::styled(Style::Bad, "✗ It fails. "), label, word])
        }
        (_, None) => Block::Paragraph(
            Tone::Good,
            text![Text::styled(Style::Good, "✓ It holds "), "for every word of the language."],
        ),
        (_, Some(length)) => Block::Paragraph(
            Tone::Warning,
            text![
                Text::styled(Style::Strong, "≈ Not proved. "),
                format!("There is no counterexample up to length {length}.")
            ],
        ),
    })
}
