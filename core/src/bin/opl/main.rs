//! The `opl` command line. `docs/command-line.md` is its manual.

mod algebra;
mod classify;
mod documents;
mod grade;
mod input;
mod logic;
mod outcome;
mod parse;

use std::io::BufWriter;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use opl_core::Budget;
use opl_core::report::Output;

/// Operator precedence languages: analyse, run, convert and compare grammars, automata and formulas.
#[derive(Parser)]
#[command(name = "opl", version, after_help = "Exit status: 0 yes, 1 no, 2 bad input, 3 limit reached or undecided.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

#[derive(Args)]
struct Options {
    /// Print JSON for programs
    #[arg(long, global = true)]
    json: bool,
    /// Use the paper's convention in a grammar's matrix: # yields to every letter, and every letter takes precedence
    /// over #
    #[arg(long, global = true)]
    blanket: bool,
    /// Multiply the budget of work, states and memory
    #[arg(long, global = true, value_name = "FACTOR", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    budget: u32,
}

impl Options {
    fn budget(&self) -> Budget {
        Budget::times(self.budget)
    }
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Documents(documents::Command),
    #[command(flatten)]
    Algebra(algebra::Command),
    #[command(flatten)]
    Logic(logic::Command),
    #[command(flatten)]
    Classify(classify::Command),
    /// Lex and parse a file in parallel
    Parse(parse::Command),
    /// Check hand-ins against a reference, and write CSV with a counterexample for each wrong one
    Grade(grade::Command),
}

fn main() -> ExitCode {
    let Arguments { command, options } = Arguments::parse();
    let mut stdout = BufWriter::new(std::io::stdout().lock());
    let mut output = Output::new(&mut stdout, options.json);
    let outcome = match command {
        Command::Documents(command) => command.run(&options, &mut output),
        Command::Classify(command) => command.run(&options, &mut output),
        Command::Algebra(command) => command.run(&options, &mut output),
        Command::Logic(command) => command.run(&options, &mut output),
        Command::Parse(command) => command.run(&options, &mut output),
        Command::Grade(command) => command.run(&options, &mut output),
    };
    outcome::exit(outcome, output)
}
