//! Printing results and failures, and the exit status.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use opl_core::Error;
use opl_core::report::{Answer, Report};
use serde_json::{Value, json};

use crate::Options;

const NO: u8 = 1;
const BAD_INPUT: u8 = 2;
const LIMIT: u8 = 3;

pub type Outcome = Result<Answer, Failure>;

pub struct Failure {
    status: u8,
    pub text: String,
    /// The `error` field of `--json`.
    pub json: Value,
}

impl Failure {
    fn new(status: u8, message: String) -> Failure {
        Failure { status, text: format!("error: {message}"), json: json!({ "message": message }) }
    }

    pub fn bad_input(message: String) -> Failure {
        Failure::new(BAD_INPUT, message)
    }

    /// Names the file or word that failed.
    pub fn at(self, place: &str) -> Failure {
        Failure::new(self.status, format!("{place}: {}", self.message()))
    }

    pub fn message(&self) -> &str {
        self.json["message"].as_str().unwrap_or_default()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        match error {
            Error::Conflict(message) => Failure::new(NO, message),
            Error::TooLarge(message) => Failure::new(LIMIT, message),
            Error::OverBudget(message) => {
                Failure::new(LIMIT, format!("{message} `--budget 4` allows four times as much."))
            }
            other => Failure::bad_input(other.to_string()),
        }
    }
}

/// Unlike `print!`, does not panic when the reader has gone, as `head` does.
pub fn print(text: &str) -> Result<(), Failure> {
    match std::io::stdout().lock().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::bad_input(format!("Cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn warn(text: &str) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn print_report(report: Report, options: &Options) -> Outcome {
    print(&if options.json { format!("{}\n", report.json) } else { report.text })?;
    Ok(report.answer)
}

pub fn print_document(text: &str, options: &Options) -> Outcome {
    if text.len() > opl_core::report::MAX_DOCUMENT_BYTES {
        warn("warning: The result is past the size limit of a document, so it cannot be read back.");
    }
    print_report(Report { answer: Answer::Yes, text: text.to_owned(), json: json!({ "document": text }) }, options)
}

pub fn exit(outcome: Outcome, options: &Options) -> ExitCode {
    ExitCode::from(match outcome {
        Ok(answer) => answer as u8,
        Err(failure) => {
            warn(&failure.text);
            if options.json {
                let _ = print(&format!("{}\n", json!({ "error": failure.json })));
            }
            failure.status
        }
    })
}
