//! Whether a formula can hold and can fail, and whether another document has a property.

use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::formula::{FormulaDocument, logic_of};
use crate::figure::{Action, Block, Style, Text, Tone, text};
use crate::logic::formula::Logic;
use crate::notation::formula::{letter_name, print_header};
use crate::spell;
use crate::symbols::Alphabet;
use crate::verbs::compare::Region;
use crate::verbs::decide::Question;
use crate::verbs::satisfy::satisfiability;
use crate::view::scene::Scene;

/// The formula that the document's words should satisfy.
const PROPERTY: &str = "property";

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
    let (over, sample) = match logic {
        Logic::Precedence(_) => ("matrix", format!("forall x: {letter}(x) -> exists y: mu(x, y)")),
        Logic::Nested(..) => ("partition", format!("forall x: {letter}(x) -> exists y: match(x, y)")),
        _ => ("alphabet", format!("forall x: {letter}(x) -> !{letter}(x+1)")),
    };
    // A logic that has nothing to say about the empty word has nothing against it either.
    let header = print_header(&logic, true, "");
    let text = format!("{header}{}\n", if typed.trim().is_empty() { &sample } else { typed });

    let mut blocks =
        vec![Block::Field { label: "Formula".to_owned(), setting: PROPERTY.to_owned(), value: typed.to_owned() }];
    blocks.push(match typed.trim() {
        "" => Block::caption(Text::message(&format!("Does every word satisfy it? For example, `{sample}`"))),
        _ => check(scene, &text).unwrap_or_else(|error| match error {
            Error::Unreadable(_) => Block::Paragraph(Tone::Warning, Text::message(&error.to_string())),
            error => Block::Failure(error),
        }),
    });
    let open = Action::Open { name: "Property".to_owned(), text, word: String::new() };
    blocks.push(Block::Buttons(vec![(format!("Open as a formula over this {over}"), open)]));
    Ok(vec![Block::Details("Check a property".to_owned(), blocks)])
}

fn check(scene: &Scene, property: &str) -> Result<Block> {
    let decision = scene.document.decide(Question::IncludedIn(&Document::read(property)?), scene.budget)?;
    Ok(match (decision.answer(), decision.checked_up_to) {
        (Some(false), _) => {
            let word = shortest(&decision.alphabet, &decision.witnesses);
            Block::Paragraph(
                Tone::Bad,
                text![Text::styled(Style::Bad, "✗ It fails. "), "A shortest counterexample: ", word],
            )
        }
        (_, None) => Block::Paragraph(
            Tone::Good,
            text![Text::styled(Style::Good, "✓ It holds "), "for every word of the language."],
        ),
        (_, Some(length)) => Block::Paragraph(
            Tone::Warning,
            format!("No counterexample up to length {length}. Longer words were not checked.").into(),
        ),
    })
}
