//! The parser against naive references, against itself under every cut and edit, and on real files.

mod cuts;
mod languages;
mod lexing;

use super::{Options, Parser, Source, Tree, builtin};
use crate::grammar::Symbol;
use crate::{Budget, Document};

fn parser(grammar: &str) -> Parser {
    let text = builtin::find(grammar).map_or_else(|| format!("%grammar\n{grammar}"), |builtin| builtin.text.to_owned());
    Document::read(&text).unwrap().parser(&Budget::default()).unwrap()
}

fn sequential(parser: &Parser, text: &[u8]) -> Tree {
    parser.parse(text, Options { chunks: Some(1), ..Options::threads(1) }).unwrap().tree
}

fn accepts(parser: &Parser, text: impl AsRef<[u8]>) -> bool {
    parser.parse(text.as_ref(), Options::threads(2)).unwrap().tree.fault().is_none()
}

/// All that can be observed of a result.
#[derive(Debug, PartialEq)]
struct Outcome {
    tokens: usize,
    nodes: usize,
    fault: Option<super::fault::Fault>,
    error: Option<super::Explanation>,
    tree: Vec<(usize, Symbol, crate::Span)>,
}

fn outcome(parser: &Parser, tree: &Tree, text: &dyn Source) -> Outcome {
    let nodes = tree.derivation(parser).into_iter().flat_map(|derivation| derivation.preorder());
    Outcome {
        tokens: tree.tokens(),
        nodes: tree.nodes(),
        fault: tree.fault(),
        error: tree.explain(parser, text),
        tree: nodes.map(|(depth, node)| (depth, node.symbol, node.span)).collect(),
    }
}

/// The tree as `E[T[e] + T[e]]`, or the error with its line and column.
fn shown(parser: &Parser, text: &str) -> String {
    let Outcome { error, tree, .. } = outcome(parser, &sequential(parser, text.as_bytes()), &text.as_bytes());
    if let Some(error) = error {
        return format!("{}:{} {}", error.line, error.column, error.message);
    }
    let (mut shown, mut above) = (String::new(), 0);
    for (depth, symbol, span) in tree {
        shown += &if depth > above { "[".to_owned() } else { "]".repeat(above - depth) + " " };
        let has_text = symbol.terminal().is_some() && span.start < span.end;
        shown += if has_text { &text[span.range()] } else { parser.grammar.name(symbol) };
        above = depth;
    }
    shown.trim_start().to_owned() + &"]".repeat(above)
}
