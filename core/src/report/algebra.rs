//! `opl convert`, `opl combine`, `opl compare` and `opl decide`.

use serde_json::{Value, json};

use super::output::charge;
use super::{Answer, Output};
use crate::budget::{Budget, MAX_WORD_LETTERS};
use crate::diagnostics::{Error, Result, count};
use crate::document::Document;
use crate::notation;
use crate::precedence::Relation;
use crate::symbols::Alphabet;
use crate::verbs::combine;
use crate::verbs::combine::Request;
use crate::verbs::combine::precedence::Meeting;
use crate::verbs::compare::{Inclusion, Region};
use crate::verbs::decide::Question;
use crate::verbs::matrix::{Cell, Matrix};

/// Writes a document, and gives its size.
fn write_document(text: &str, output: &mut Output) -> usize {
    if output.is_json {
        output.text("{\"document\":");
        output.json(&text);
        output.text("}\n");
    } else {
        output.text(text);
    }
    text.len()
}

pub fn convert(document: &Document, kind: &str, budget: &Budget, output: &mut Output) -> Result<usize> {
    Ok(write_document(&document.convert(kind, budget)?, output))
}

pub fn combine(
    operation: &str,
    operands: &[&Document],
    map: &str,
    budget: &Budget,
    output: &mut Output,
) -> Result<usize> {
    let made = combine::combine(&Request { operation: operation.parse()?, operands, map }, budget)?;
    Ok(write_document(&made.print(budget)?, output))
}

pub(super) fn letters(alphabet: &Alphabet, region: &Region) -> Value {
    json!(region.words.first().map(|word| word.iter().map(|&letter| alphabet.name(letter)).collect::<Vec<_>>()))
}

/// The first word of a region, after a label.
fn word_line(label: &str, alphabet: &Alphabet, region: &Region) -> String {
    match region.words.first() {
        Some(word) => format!("{label}: {}\n", notation::word::print(alphabet, word)),
        None if region.is_inhabited => format!("{label}: a word of more than {}\n", count(MAX_WORD_LETTERS, "letter")),
        None => String::new(),
    }
}

pub fn compare(documents: [&Document; 2], names: [&str; 2], budget: &Budget, output: &mut Output) -> Result<Answer> {
    let comparison = documents[0].compare(documents[1], budget)?;
    let (alphabet, inclusion) = (&comparison.alphabet, comparison.inclusion());
    let clash =
        Meeting::of(&documents).filter(|meeting| comparison.checked_up_to.is_some() && !meeting.is_compatible());
    let answer = match inclusion {
        Inclusion::Equal => Answer::Yes,
        _ if comparison.differs() => Answer::No,
        _ => Answer::Undecided,
    };
    if output.is_json {
        let cells = || clash.iter().flat_map(|meeting| Matrix::given(&meeting.matrix).conflicts());
        charge(cells().map(|cell| cell.left().len() + cell.right().len()), budget)?;
        let fields = json!({
            "relation": inclusion.id(),
            "only_left": letters(alphabet, &comparison.only_left),
            "only_right": letters(alphabet, &comparison.only_right),
            "both": letters(alphabet, &comparison.both),
            "proved": inclusion != Inclusion::Unknown,
            "checked_up_to": comparison.checked_up_to,
        });
        let signs = |cell: Cell| cell.relations().map(Relation::ascii).collect::<String>();
        output.open_object(&fields);
        output.array_field("conflicts", cells().map(|cell| (cell.labels()[0], cell.labels()[1], signs(cell))));
        output.text("}\n");
        return Ok(answer);
    }
    let mut text = format!("{}: {}\n", inclusion.id(), comparison.sentence(names[0], names[1]));
    text += &word_line(&format!("Only in {}", names[0]), alphabet, &comparison.only_left);
    text += &word_line(&format!("Only in {}", names[1]), alphabet, &comparison.only_right);
    text.extend(comparison.overrun().map(|error| format!("The rest is not proved. {error}\n")));
    text.extend(clash.map(|meeting| meeting.conflict(&documents) + "\n"));
    output.text(text);
    Ok(answer)
}

pub fn decide(question: &str, documents: &[&Document], budget: &Budget, output: &mut Output) -> Result<Answer> {
    let (decision, witness) = match (question, documents) {
        ("empty", [only]) => (only.decide(Question::Empty, budget)?, "In the language"),
        ("universal", [only]) => (only.decide(Question::Universal, budget)?, "Not in the language"),
        ("maximal", [only]) if !only.language.has_conflict_free_matrix() => {
            return Err(Error::Conflict("The document has no precedence matrix without conflicts.".to_owned()));
        }
        ("maximal", [only]) => {
            (only.decide(Question::Maximal, budget)?, "Compatible with the matrix, but not in the language")
        }
        ("included", [part, whole]) => (part.decide(Question::IncludedIn(whole), budget)?, "Only in the first"),
        _ => {
            let usage = "Ask `empty`, `universal` or `maximal` of one document, or `included` of two.";
            return Err(Error::BadArgument(usage.to_owned()));
        }
    };
    let (answer, text) = match (decision.answer(), decision.checked_up_to) {
        (None, Some(length)) => {
            (Answer::Undecided, format!("unknown\nThere is no counterexample up to length {length}.\n"))
        }
        (Some(true), _) => (Answer::Yes, "yes\n".to_owned()),
        _ => (Answer::No, format!("no\n{}", word_line(witness, &decision.alphabet, &decision.witnesses))),
    };
    let json = json!({
        "answer": decision.answer(),
        "witness": letters(&decision.alphabet, &decision.witnesses),
        "checked_up_to": decision.checked_up_to,
    });
    output.either(&text, &json);
    Ok(answer)
}
