//! `opl classify` and `opl heights`.

use serde_json::{Map, Value, json};

use super::{Answer, Report};
use crate::automata::pda::heights::Witness;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::figure::Text;
use crate::view::{classes, heights};

fn plain(text: &Text) -> String {
    text.to_string().replace('\u{a0}', " ")
}

/// A class that the budget did not reach is null, and makes the answer undecided.
pub fn classify(document: &Document, budget: &Budget) -> Result<Report> {
    let (mut fields, mut reasons, mut text, mut answer) = (Map::new(), Map::new(), String::new(), Answer::Yes);
    for class in classes::classify(document, budget)? {
        let (holds, reason) =
            class.finding.map_or_else(|error| (None, error.to_string()), |(holds, why)| (Some(holds), plain(&why)));
        let word = holds.map_or("?", |holds| if holds { "yes" } else { "no" });
        text += &format!("{:13} {word:3}  {reason}\n", class.title);
        answer = if holds.is_none() { Answer::Undecided } else { answer };
        fields.insert(class.id.to_owned(), json!(holds));
        reasons.insert(class.id.to_owned(), json!(reason));
    }
    fields.insert("reasons".to_owned(), reasons.into());
    Ok(Report { answer, text, json: fields.into() })
}

pub fn heights(documents: &[&Document], names: &[&str], length: usize, budget: &Budget) -> Result<Report> {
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
    let text = sentences.iter().map(|(_, sentence)| plain(sentence) + "\n").collect();
    Ok(Report { answer: sentences.iter().all(|&(holds, _)| holds).into(), text, json })
}
