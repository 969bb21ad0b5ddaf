//! `opl classify` and `opl heights`.

use serde_json::{Map, Value, json};

use super::{Answer, Output};
use crate::automata::pda::heights::Witness;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::spell;
use crate::verbs::heights;

/// A class that the budget did not reach is null, and makes the answer undecided.
pub fn classify(document: &Document, budget: &Budget, output: &mut Output) -> Result<Answer> {
    let (mut fields, mut reasons, mut text, mut answer) = (Map::new(), Map::new(), String::new(), Answer::Yes);
    let classes = document.classify(budget)?;
    for (class, holds) in classes.iter() {
        let (word, reason) = (holds.map_or("?", |holds| if holds { "yes" } else { "no" }), classes.reason(class));
        text += &format!("{:13} {word:3}  {reason}\n", class.title());
        if holds.is_none() {
            answer = Answer::Undecided;
        }
        fields.insert(class.id().to_owned(), json!(holds));
        reasons.insert(class.id().to_owned(), json!(reason));
    }
    fields.insert("reasons".to_owned(), reasons.into());
    output.either(&text, &fields.into());
    Ok(answer)
}

pub fn heights(
    documents: &[&Document],
    names: &[&str],
    length: usize,
    budget: &Budget,
    output: &mut Output,
) -> Result<Answer> {
    let heights::Checked { findings, sentences } = heights::check(documents, names, length, budget)?;
    let witness = |found: Option<&Witness>| -> Value {
        let letters = |found: &Witness| {
            found
                .word
                .iter()
                .map(|letter| json!(letter.map(|letter| findings.alphabet.name(letter))))
                .collect::<Value>()
        };
        json!(found.map(|found| json!({ "word": letters(found), "heights": found.heights })))
    };
    let json = json!({
        "length": length,
        "height_deterministic": findings.two_heights.iter().map(Option::is_none).collect::<Vec<_>>(),
        "two_heights": findings.two_heights.iter().map(|found| witness(found.as_ref())).collect::<Vec<_>>(),
        "synchronized": sentences.get(2).map(|&(holds, _)| holds),
        "apart": witness(findings.apart.as_ref().or(findings.one_sided.as_ref())),
    });
    let text: String = sentences.iter().map(|(_, sentence)| spell::plain(sentence) + "\n").collect();
    output.either(&text, &json);
    Ok(sentences.iter().all(|&(holds, _)| holds).into())
}
