//! The commands on one document.

use std::io::{BufRead, Read};
use std::path::PathBuf;

use clap::Subcommand;
use opl_core::report::{self, Answer, Output};
use opl_core::{Document, Error};
use serde_json::json;

use crate::Options;
use crate::input::read_document;
use crate::outcome::{Failure, Outcome, document_written, warn};

const MAX_LINE_BYTES: usize = 64 << 20;

#[derive(Subcommand)]
pub enum Command {
    /// Show a grammar as it was read, its terminal sets and its precedence matrix
    Matrix {
        /// A document, or - for standard input
        file: PathBuf,
    },
    /// Run a word, and show each push, shift and pop
    Trace {
        /// A document, or - for standard input
        file: PathBuf,
        /// Split into letters at spaces, then by longest match
        #[arg(allow_hyphen_values = true)]
        word: String,
        /// Such as earley, ll1 or lalr1 for a grammar; one that does not apply lists those that do
        #[arg(long)]
        machine: Option<String>,
    },
    /// Answer yes or no for each line of standard input; an empty line is the empty word
    Accepts {
        /// A document
        file: PathBuf,
    },
    /// Print an equivalent document of another kind
    Convert {
        /// A document, or - for standard input
        file: PathBuf,
        /// Such as opa or grammar; a kind that does not apply lists those that do
        #[arg(long, value_name = "KIND")]
        to: String,
    },
}

impl Command {
    pub fn run(self, options: &Options, output: &mut Output) -> Outcome {
        match self {
            Command::Matrix { file } => Ok(report::matrix(&read_document(&file, options)?, &options.budget(), output)?),
            Command::Trace { file, word, machine } => {
                let machine = machine.as_deref().map(str::parse).transpose()?;
                Ok(report::trace(&read_document(&file, options)?, &word, machine, &options.budget(), output)?)
            }
            Command::Accepts { file } => accepts(&read_document(&file, options)?, options, output),
            Command::Convert { file, to } => {
                document_written(report::convert(&read_document(&file, options)?, &to, &options.budget(), output)?)
            }
        }
    }
}

/// Each line gets one line in answer, so that a word past a limit does not hide those after it.
fn accepts(document: &Document, options: &Options, output: &mut Output) -> Outcome {
    let (mut input, mut line, mut answer) = (std::io::stdin().lock(), Vec::new(), Answer::Yes);
    let unreadable = |error| Failure::bad_input(format!("Cannot read standard input: {error}"));
    for number in 1.. {
        line.clear();
        if input.by_ref().take(MAX_LINE_BYTES as u64 + 1).read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
            break;
        }
        let is_cut = line.len() > MAX_LINE_BYTES && !line.ends_with(b"\n");
        let word = String::from_utf8_lossy(&line);
        let word = word.trim_end_matches(['\n', '\r']);
        let accepted = if is_cut {
            input.skip_until(b'\n').map_err(unreadable)?;
            Err(Error::TooLarge(format!("The line is longer than the limit of {} MB.", MAX_LINE_BYTES >> 20)))
        } else {
            document.accepts(word, &options.budget())
        };
        match accepted {
            Ok(accepted) => {
                output.either(if accepted { "yes\n" } else { "no\n" }, &json!({ "word": word, "accepted": accepted }))
            }
            Err(error) => {
                let failure = Failure::from(error).at(&format!("Word {number}"));
                warn(&failure.text);
                output.either("error\n", &json!({ "word": word, "accepted": null, "error": failure.json }));
                answer = Answer::Undecided;
            }
        }
        // Another program may wait for each answer before it sends the next word.
        output.flush();
    }
    Ok(answer)
}
