//! `opl combine`, `opl compare` and `opl decide`.

use serde_json::{Value, json};

use super::{Answer, Report};
use crate::budget::{Budget, MAX_WORD_LETTERS};
use crate::diagnostics::{Error, Result, count};
use crate::document::Document;
use crate::notation;
use crate::symbols::Alphabet;
use crate::verbs::combine::precedence::Meeting;
use crate::verbs::combine::{Operation, Request};
use crate::verbs::compare::{Inclusion, Region};
use crate::verbs::{combine, compare, decide};

pub fn combine(operation: &str, operands: &[&Document], map: &str, budget: &Budget) -> Result<String> {
    combine::combine(&Request { operation: Operation::named(operation)?, operands, map }, budget)
}

fn letters(alphabet: &Alphabet, region: &Region) -> Value {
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

pub fn compare(documents: [&Document; 2], names: [&str; 2], budget: &Budget) -> Result<Report> {
    let comparison = compare::compare(documents[0], documents[1], budget)?;
    let (alphabet, inclusion) = (&comparison.alphabet, comparison.inclusion());
    let clash =
        Meeting::of(&documents).filter(|meeting| comparison.checked_up_to.is_some() && !meeting.is_compatible());
    let cells = clash.iter().flat_map(|meeting| {
        let (matrix, name) = (&meeting.matrix, |letter| meeting.matrix.alphabet().label(letter));
        matrix.conflicts().map(move |(a, b)| json!([name(a), name(b), matrix.cell(a, b).ascii()]))
    });
    let json = json!({
        "relation": inclusion.id(),
        "only_left": letters(alphabet, &comparison.only_left),
        "only_right": letters(alphabet, &comparison.only_right),
        "both": letters(alphabet, &comparison.both),
        "proved": inclusion != Inclusion::Unknown,
        "checked_up_to": comparison.checked_up_to,
        "conflicts": cells.collect::<Vec<_>>(),
    });
    let mut text = format!("{}: {}\n", inclusion.id(), comparison.sentence(names[0], names[1]));
    text += &word_line(&format!("Only in {}", names[0]), alphabet, &comparison.only_left);
    text += &word_line(&format!("Only in {}", names[1]), alphabet, &comparison.only_right);
    text.extend(clash.map(|meeting| meeting.conflict(&documents) + "\n"));
    let answer = match inclusion {
        Inclusion::Equal => Answer::Yes,
        _ if comparison.differs() => Answer::No,
        _ => Answer::Undecided,
    };
    Ok(Report { answer, text, json })
}

pub fn decide(question: &str, documents: &[&Document], budget: &Budget) -> Result<Report> {
    let (decision, witness) = match (question, documents) {
        ("empty", [only]) => (decide::is_empty(only, budget)?, "In the language"),
        ("universal", [only]) => (decide::is_universal(only, budget)?, "Not in the language"),
        ("maximal", [only]) => {
            (decide::is_maximal(only, budget)?, "Compatible with the matrix, but not in the language")
        }
        ("included", [part, whole]) => (decide::is_included(part, whole, budget)?, "Only in the first"),
        _ => {
            let usage = "Ask `empty`, `universal` or `maximal` of one document, or `included` of two.";
            return Err(Error::Unsupported(usage.to_owned()));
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
    Ok(Report { answer, text, json })
}
