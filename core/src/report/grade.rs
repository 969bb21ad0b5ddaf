//! `opl grade`.

use serde::Serialize;

use crate::budget::Budget;
use crate::diagnostics::Error;
use crate::document::Document;
use crate::figure::export::csv_line;
use crate::marking::{Grade, grade};

/// One line of the result.
#[derive(Default, Serialize)]
pub struct Graded {
    file: String,
    verdict: &'static str,
    checked_up_to: Option<usize>,
    counterexample: Option<String>,
    detail: String,
}

impl Graded {
    pub const CSV_HEADER: &str = "file,verdict,checked_up_to,counterexample,detail\n";

    pub fn unreadable(file: String, detail: String) -> Graded {
        Graded { file, verdict: "unreadable", detail, ..Graded::default() }
    }

    pub fn of(file: String, reference: &Document, text: &str, budget: &Budget) -> Graded {
        let answer = match Document::read(text) {
            Ok(answer) => answer,
            Err(error) => {
                let first = if let Error::Unreadable(diagnostics) = &error { diagnostics.first() } else { None };
                let place = first
                    .map(|first| first.span.line_and_column(text))
                    .map(|(line, column)| format!("Line {line}, column {column}: "));
                return Graded::unreadable(file, format!("{}{error}", place.unwrap_or_default()));
            }
        };
        let line = |verdict, detail: &str| Graded { file, verdict, detail: detail.to_owned(), ..Graded::default() };
        match grade(reference, &answer, budget) {
            Ok(Grade::Proved) => line("correct", "Proved equal to the reference."),
            Ok(Grade::CheckedUpTo(length)) => Graded {
                checked_up_to: Some(length),
                ..line("likely", &format!("No difference up to length {length}; not proved."))
            },
            Ok(Grade::Wrong { word, is_missing }) => {
                let detail = if is_missing {
                    "It rejects a word of the reference."
                } else {
                    "It accepts a word that the reference does not."
                };
                Graded { counterexample: word, ..line("wrong", detail) }
            }
            Err(error) => line("undecided", &error.to_string()),
        }
    }

    pub fn csv(&self) -> String {
        let Graded { file, verdict, checked_up_to, counterexample, detail } = self;
        let length = checked_up_to.map(|length| length.to_string()).unwrap_or_default();
        csv_line(&[
            file.clone(),
            (*verdict).to_owned(),
            length,
            counterexample.clone().unwrap_or_default(),
            detail.clone(),
        ])
    }
}
