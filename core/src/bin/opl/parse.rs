//! `opl parse`: the parallel parser on a file.

use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, value_parser};
use opl_core::parser::{self, Derivation, MAX_CHUNKS, MAX_INPUT_BYTES, Source, builtin, excerpt};
use opl_core::report::{Answer, Output};
use opl_core::{Document, Error};
use serde_json::json;

use crate::Options;
use crate::input::{read_bytes, read_document};
use crate::outcome::{Failure, Outcome};

const MAX_THREADS: i64 = 1024;
/// Deeper nodes show their depth as a number, so that the output stays linear in the input.
const MAX_INDENTATION: usize = 40;
const MAX_TOKEN_CHARACTERS: usize = 60;

#[derive(Args)]
pub struct Command {
    /// An operator precedence grammar, or a built-in one: json, xml, lua, arithmetic
    grammar: PathBuf,
    /// The text to parse, or - for standard input
    input: PathBuf,
    /// [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=MAX_THREADS))]
    threads: Option<u32>,
    /// Cut the input into so many equal chunks [default: one for each 240 kB]
    #[arg(long, value_name = "K", value_parser = value_parser!(u32).range(1..=MAX_CHUNKS as i64))]
    chunks: Option<u32>,
    /// Print the syntax tree instead
    #[arg(long)]
    tree: bool,
}

impl Command {
    pub fn run(self, options: &Options, output: &mut Output) -> Outcome {
        let document = match self.grammar.to_str().and_then(builtin::find) {
            Some(builtin) => Document::read(builtin.text)?,
            None if self.grammar == self.input && self.input.as_os_str() == "-" => {
                return Err(Failure::bad_input(
                    "Only one of the grammar and the input can be standard input.".to_owned(),
                ));
            }
            None => read_document(&self.grammar, options)?,
        };
        let parser = document.parser(&options.budget())?;
        let text = &read_bytes(&self.input, MAX_INPUT_BYTES as u64 + 1)?[..];
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.map_or_else(cores, |threads| threads as usize);
        if threads > 1 {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build_global();
            pool.map_err(|error| Error::TooLarge(format!("Cannot start {threads} threads: {error}")))?;
        }

        let started = Instant::now();
        let chunks = self.chunks.map(|chunks| chunks as usize);
        let parse = parser.parse(text, parser::Options { chunks, ..parser::Options::threads(threads) })?;
        let seconds = started.elapsed().as_secs_f64();

        let error = parse.tree.explain(&parser, &text);
        if let Some(derivation) = parse.tree.derivation(&parser).filter(|_| self.tree && error.is_none()) {
            write_tree(derivation, &text, output);
            return Ok(Answer::Yes);
        }
        let (tokens, nodes) = (parse.tree.tokens(), parse.tree.nodes());
        let summary = match &error {
            Some(error) => {
                format!("rejected\n{}:{}:{}: {}\n", self.input.display(), error.line, error.column, error.message)
            }
            None => format!(
                "accepted\nbytes: {}, tokens: {tokens}, nodes: {nodes}\nthreads: {threads}, chunks: {}, time: {:.3} ms\n",
                text.len(),
                parse.chunks,
                seconds * 1e3,
            ),
        };
        let json = json!({
            "accepted": error.is_none(), "tokens": tokens, "nodes": nodes, "seconds": seconds, "error": error,
            "bytes": text.len(), "threads": threads, "chunks": parse.chunks, "tree_bytes": parse.tree.bytes(),
        });
        output.either(&summary, &json);
        Ok(error.is_none().into())
    }
}

/// In preorder with depths, which no reader needs a deep stack for.
fn write_tree(derivation: Derivation, text: &dyn Source, output: &mut Output) {
    for (index, (depth, node)) in derivation.preorder().enumerate() {
        if output.has_failed() {
            return;
        }
        let (name, start, end) = (derivation.name(&node), node.span.start, node.span.end);
        if output.is_json {
            let before = if index == 0 { "{\"accepted\":true,\"tree\":[" } else { "," };
            let fields =
                json!({ "depth": depth, "symbol": name, "token": node.is_token(), "start": start, "end": end });
            output.text(format_args!("{before}{fields}\n"));
            continue;
        }
        let level = if depth > MAX_INDENTATION { format!("({depth}) ") } else { String::new() };
        output.text(format_args!("{:1$}{level}{name} {start}..{end}", "", 2 * depth.min(MAX_INDENTATION)));
        match node.is_token().then(|| excerpt(text, node.span, MAX_TOKEN_CHARACTERS)) {
            Some(shown) if shown != name && start < end => output.text(format_args!(" {shown}\n")),
            _ => output.text("\n"),
        }
    }
    if output.is_json {
        output.text("]}\n");
    }
}
