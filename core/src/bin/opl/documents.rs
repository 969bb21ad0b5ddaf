//! The commands on one document.

use std::io::BufRead;
use std::path::PathBuf;

use clap::Subcommand;
use opl_core::Document;
use opl_core::report::{self, Answer};
use serde_json::json;

use crate::Options;
use crate::input::read_document;
use crate::outcome::{Failure, Outcome, print, print_document, print_report};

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
    pub fn run(self, options: &Options) -> Outcome {
        match self {
            Command::Matrix { file } => print_report(report::matrix(&read_document(&file, options)?)?, options),
            Command::Trace { file, word } => {
                print_report(report::trace(&read_document(&file, options)?, &word, &options.budget())?, options)
            }
            Command::Accepts { file } => accepts(&read_document(&file, options)?, options),
            Command::Convert { file, to } => {
                print_document(&read_document(&file, options)?.convert(&to, &options.budget())?, options)
            }
        }
    }
}

fn accepts(document: &Document, options: &Options) -> Outcome {
    for (index, line) in std::io::stdin().lock().split(b'\n').enumerate() {
        let line = line.map_err(|error| Failure::bad_input(format!("Cannot read standard input: {error}")))?;
        let word = String::from_utf8_lossy(&line);
        let word = word.trim_end_matches('\r');
        let accepted = document
            .accepts(word, &options.budget())
            .map_err(|error| Failure::from(error).at(&format!("Word {}", index + 1)))?;
        match (options.json, accepted) {
            (true, _) => print(&format!("{}\n", json!({ "word": word, "accepted": accepted })))?,
            (false, true) => print("yes\n")?,
            (false, false) => print("no\n")?,
        }
    }
    Ok(Answer::Yes)
}
