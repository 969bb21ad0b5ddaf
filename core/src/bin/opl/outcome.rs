//! Printing results and failures, and the exit status.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use opl_core::Error;
use opl_core::report::{Answer, Output};
use serde_json::{Value, json};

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

pub fn warn(text: &str) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// The end of a command that has written a document of so many bytes.
pub fn document_written(bytes: usize) -> Outcome {
    if bytes > opl_core::report::MAX_DOCUMENT_BYTES {
        warn("warning: The result is past the size limit of a document, so it cannot be read back.");
    }
    Ok(Answer::Yes)
}

pub fn exit(outcome: Outcome, mut output: Output) -> ExitCode {
    let status = match outcome {
        Ok(answer) => answer as u8,
        Err(failure) => {
            warn(&failure.text);
            output.either("", &json!({ "error": failure.json }));
            failure.status
        }
    };
    match output.finish() {
        // The reader may have gone, as `head` does.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            warn(&format!("error: Cannot write the result: {error}"));
            ExitCode::from(BAD_INPUT)
        }
        _ => ExitCode::from(status),
    }
}
