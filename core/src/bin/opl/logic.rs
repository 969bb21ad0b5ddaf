//! The commands on a formula.

use std::path::PathBuf;

use clap::Subcommand;
use opl_core::report;
use opl_core::report::Output;

use crate::Options;
use crate::input::read_document;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    /// Tell whether a formula is satisfiable and whether it is valid, with a shortest example and counterexample
    Sat {
        /// A formula, or - for standard input
        file: PathBuf,
    },
}

impl Command {
    pub fn run(self, options: &Options, output: &mut Output) -> Outcome {
        let Command::Sat { file } = self;
        Ok(report::satisfiability(&read_document(&file, options)?, &options.budget(), output)?)
    }
}
