//! The commands that combine and compare languages.

use std::path::PathBuf;

use clap::Subcommand;
use opl_core::report::Output;
use opl_core::{Document, report};

use crate::Options;
use crate::input::read_document;
use crate::outcome::{Failure, Outcome, document_written};

#[derive(Subcommand)]
pub enum Command {
    /// Print a document for the result of an operation on languages
    Combine {
        /// union, intersection, difference or concat of two; complement, star, reverse or homomorphism of one
        #[arg(value_name = "OP")]
        operation: String,
        /// A document, or - for standard input
        a: PathBuf,
        /// A second document
        b: Option<PathBuf>,
        /// For a homomorphism, the images of the letters, such as "a -> x y, b -> ε"
        #[arg(long, default_value = "", hide_default_value = true, allow_hyphen_values = true)]
        map: String,
    },
    /// Tell how two languages relate, with a shortest word that is only in each
    Compare {
        /// A document, or - for standard input
        a: PathBuf,
        /// A second document
        b: PathBuf,
    },
    /// Answer a question about languages, with a shortest witness for a no
    Decide {
        /// empty; universal (all words); maximal (all words compatible with its matrix); included (A in B)
        question: String,
        /// A document, or - for standard input
        a: PathBuf,
        /// A second document
        b: Option<PathBuf>,
    },
}

impl Command {
    pub fn run(self, options: &Options, output: &mut Output) -> Outcome {
        let read = |a: PathBuf, b: Option<PathBuf>| -> Result<Vec<Document>, Failure> {
            std::iter::once(a).chain(b).map(|file| read_document(&file, options)).collect()
        };
        let budget = &options.budget();
        match self {
            Command::Combine { operation, a, b, map } => {
                document_written(report::combine(&operation, &Vec::from_iter(&read(a, b)?), &map, budget, output)?)
            }
            Command::Compare { a, b } => {
                let names = [&a, &b].map(|file| file.display().to_string());
                let documents = read(a, Some(b))?;
                Ok(report::compare([&documents[0], &documents[1]], [&names[0], &names[1]], budget, output)?)
            }
            Command::Decide { question, a, b } => {
                Ok(report::decide(&question, &Vec::from_iter(&read(a, b)?), budget, output)?)
            }
        }
    }
}
