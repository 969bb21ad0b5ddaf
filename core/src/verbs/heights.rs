//! Whether pushdown automata are height-deterministic and synchronized, on words up to a length.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::automata::pda::heights::{self, Findings, Witness};
use crate::automata::pda::{Move, Pda};
use crate::budget::Budget;
use crate::diagnostics::{Result, count};
use crate::document::Document;
use crate::document::pda::PdaDocument;
use crate::figure::{Style, Text, text};
use crate::symbols::{Alphabet, Terminal};
use crate::{notation, spell};

/// The automaton whose heights count.
pub struct Measured {
    pub pda: Rc<Pda>,
    pub is_own: bool,
}

pub fn measured(document: &Document, budget: &Budget) -> Result<Rc<Measured>> {
    let own = document.get::<PdaDocument>().ok_or_else(|| document.language.unsupported("A check of stack heights"))?;
    document.memo.get(budget, || {
        // Heights depend only on the form of the moves, so an automaton that has it is measured as it is.
        let is_own = own.pda.moves.iter().all(Move::is_elementary);
        Ok(Measured { pda: if is_own { Rc::clone(&own.pda) } else { Rc::new(own.pda.normalized(budget)?) }, is_own })
    })
}

/// A word with its ε-moves, as text that reads back.
pub fn typed(alphabet: &Alphabet, word: &[Option<Terminal>]) -> String {
    let letters =
        word.iter().map(|letter| letter.map_or("ε".to_owned(), |letter| notation::word::print(alphabet, &[letter])));
    letters.collect::<Vec<_>>().join(notation::word::separator(alphabet))
}

fn set(heights: &BTreeSet<isize>) -> Text {
    spell::set(heights.iter().map(|height| Text::math(height.to_string())))
}

/// What the checks on one or two automata found.
pub struct Checked {
    pub findings: Findings,
    /// Each with whether it is good news.
    pub sentences: Vec<(bool, Text)>,
}

pub fn check(documents: &[&Document], names: &[&str], length: usize, budget: &Budget) -> Result<Checked> {
    let automata: Vec<Rc<Measured>> =
        documents.iter().map(|document| measured(document, budget)).collect::<Result<_>>()?;
    let findings = heights::check(&automata.iter().map(|own| &*own.pda).collect::<Vec<_>>(), length, budget)?;
    let word = |witness: &Witness| Text::symbol(Style::Terminal, &typed(&findings.alphabet, &witness.word));
    let bound = format!("on all words of up to {}, counting each ε", count(length, "symbol"));
    let mut sentences = Vec::new();
    for (index, (found, &name)) in findings.two_heights.iter().zip(names).enumerate() {
        let name = if automata[index].is_own { name.to_owned() } else { format!("{name}, once normalized,") };
        sentences.push(match found {
            None => (true, format!("{name} is height-deterministic {bound}.").into()),
            Some(found) => (
                false,
                text![
                    name,
                    " is not height-deterministic: after ",
                    word(found),
                    " its height can be any of ",
                    set(&found.heights[index]),
                    "."
                ],
            ),
        });
    }
    if let [first, second] = *names {
        sentences.push(match (&findings.apart, &findings.one_sided) {
            (Some(found), _) => {
                let [one, other] = [0, 1].map(|index| set(&found.heights[index]));
                (false, text!["They are not synchronized: after ", word(found), format!(" the heights of {first} are "), one, format!(" and those of {second} "), other, "."])
            }
            (None, Some(found)) => {
                let stuck = if found.heights[0].is_empty() { first } else { second };
                (false, text![format!("Their heights agree wherever both have a run, {bound}. But they are not synchronized: {stuck} has no run on "), word(found), "."])
            }
            (None, None) if findings.two_heights.iter().any(Option::is_some) => {
                (false, format!("They reach the same heights {bound}, but only height-deterministic automata count as synchronized.").into())
            }
            (None, None) => (true, format!("They are synchronized {bound}.").into()),
        });
    }
    Ok(Checked { findings, sentences })
}
