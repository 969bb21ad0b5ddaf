//! The commands that tell which class a grammar or a pushdown automaton is in.

use std::path::PathBuf;

use clap::Subcommand;
use opl_core::report;
use opl_core::report::Output;

use crate::Options;
use crate::input::read_document;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    /// Tell which classes a grammar belongs to, from regular to LR(1), each with its reason
    Classify {
        /// A grammar, or - for standard input
        file: PathBuf,
    },
    /// Check that a pushdown automaton is height-deterministic, or that two are synchronized, on short words
    Heights {
        /// A pushdown automaton, or - for standard input
        a: PathBuf,
        /// A second one
        b: Option<PathBuf>,
        /// The longest word to try, counting each ε-move as a letter
        #[arg(long, default_value_t = 8)]
        length: usize,
    },
}

impl Command {
    pub fn run(self, options: &Options, output: &mut Output) -> Outcome {
        let budget = &options.budget();
        match self {
            Command::Classify { file } => Ok(report::classify(&read_document(&file, options)?, budget, output)?),
            Command::Heights { a, b, length } => {
                let files: Vec<PathBuf> = std::iter::once(a).chain(b).collect();
                let documents = files.iter().map(|file| read_document(file, options)).collect::<Result<Vec<_>, _>>()?;
                let names: Vec<String> = files.iter().map(|file| file.display().to_string()).collect();
                let names: Vec<&str> = names.iter().map(String::as_str).collect();
                Ok(report::heights(&Vec::from_iter(&documents), &names, length, budget, output)?)
            }
        }
    }
}
