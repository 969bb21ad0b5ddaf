//! `opl grade`.

use serde::Serialize;

use crate::budget::Budget;
use crate::document::Document;
use crate::figure::export::csv_line;
use crate::marking::Grade;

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
        let answer = match reference.read_answer(text) {
            Ok(answer) => answer,
            Err(error) => {
                let place = error.span().map(|span| span.line_and_column(text));
                let place = place.map(|(line, column)| format!("Line {line}, column {column}: "));
                return Graded::unreadable(file, format!("{}{error}", place.unwrap_or_default()));
            }
        };
        let grade = match reference.grade(&answer, budget) {
            Ok(grade) => grade,
            Err(error) => return Graded { file, verdict: "undecided", detail: error.to_string(), ..Graded::default() },
        };
        let line = Graded { file, verdict: grade.id(), detail: grade.detail(), ..Graded::default() };
        match grade {
            Grade::Correct => line,
            Grade::Likely { checked_up_to } => Graded { checked_up_to: Some(checked_up_to), ..line },
            Grade::Wrong { counterexample, .. } => {
                Graded { counterexample: counterexample.map(|word| word.to_string()), ..line }
            }
        }
    }

    pub fn csv(&self) -> String {
        csv_line(&self.cells())
    }

    /// Excel reads `0011` as a number and `1/2` as a date, even in CSV's quotes. Typographic ones keep a word a word.
    pub fn csv_for_excel(&self) -> String {
        let mut cells = self.cells();
        if let Some(word) = &self.counterexample {
            cells[3] = format!("“{word}”");
        }
        csv_line(&cells)
    }

    fn cells(&self) -> [String; 5] {
        let Graded { file, verdict, checked_up_to, counterexample, detail } = self;
        let length = checked_up_to.map(|length| length.to_string()).unwrap_or_default();
        [file.clone(), (*verdict).to_owned(), length, counterexample.clone().unwrap_or_default(), detail.clone()]
    }
}
