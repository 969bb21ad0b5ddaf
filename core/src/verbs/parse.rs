//! The parallel parser, for texts too large to trace.

use std::fmt;

use crate::budget::Budget;
use crate::diagnostics::{Result, Span, named};
use crate::document::Document;
use crate::parser::{self, Options, builtin};

/// An operator precedence grammar as tables that lex and parse on several threads. Unlike a [`Document`], it can be
/// shared between threads.
///
/// ```
/// use opl_core::{Budget, Document, ParallelParser};
///
/// let grammar = Document::read("%grammar\n%token n /[0-9]+/\nE -> E + n | n")?;
/// let parser = ParallelParser::new(&grammar, &Budget::default())?;
/// assert!(parser.parse(b"1 + 20 + 300", 2)?.is_accepted());
/// # Ok::<(), opl_core::Error>(())
/// ```
pub struct ParallelParser(parser::Parser);

impl ParallelParser {
    /// The parser of a grammar without conflicts, with the lexer that its `%token` lines declare.
    pub fn new(grammar: &Document, budget: &Budget) -> Result<ParallelParser> {
        budget.temporarily(|| grammar.parser(budget)).map(ParallelParser)
    }

    /// The parser for `json`, `xml`, `lua` or `arithmetic`.
    pub fn builtin(name: &str) -> Result<ParallelParser> {
        let grammar = named("grammar", &builtin::BUILTINS.each_ref(), |grammar| grammar.name, name)?;
        ParallelParser::new(&Document::read(grammar.text)?, &Budget::default())
    }

    /// Parses a text with so many workers: the calling thread, and those of rayon's current pool. The result does not
    /// depend on their number. A text that the grammar rejects is a [`Parse`] with an [error](Parse::error).
    pub fn parse<'a>(&'a self, text: &'a [u8], threads: usize) -> Result<Parse<'a>> {
        let tree = self.0.parse(text, Options::threads(threads.clamp(1, parser::MAX_CHUNKS)))?.tree;
        let error = tree.fault().zip(tree.explain(&self.0, &text)).map(|(fault, explanation)| {
            let parser::Explanation { message, line, column, .. } = explanation;
            SyntaxError { message, span: fault.span, line, column }
        });
        Ok(Parse { parser: &self.0, tree, error })
    }
}

impl fmt::Debug for ParallelParser {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ParallelParser").finish_non_exhaustive()
    }
}

/// What a [`ParallelParser`] made of a text.
///
/// ```
/// let parser = opl_core::ParallelParser::builtin("json")?;
/// let parse = parser.parse(b"[1, true]", 2)?;
/// assert_eq!((parse.is_accepted(), parse.tokens()), (true, 5));
/// # Ok::<(), opl_core::Error>(())
/// ```
pub struct Parse<'a> {
    parser: &'a parser::Parser,
    tree: parser::Tree,
    error: Option<SyntaxError>,
}

impl Parse<'_> {
    /// Whether the text is in the language.
    pub fn is_accepted(&self) -> bool {
        self.error.is_none()
    }

    /// The first error in the text.
    pub fn error(&self) -> Option<&SyntaxError> {
        self.error.as_ref()
    }

    /// The number of tokens, before the error if there is one.
    pub fn tokens(&self) -> usize {
        self.tree.tokens()
    }

    /// The nodes of an accepted text's tree, parents first and from left to right.
    pub fn preorder(&self) -> impl Iterator<Item = ParsedNode<'_>> {
        let derivation = if self.is_accepted() { self.tree.derivation(self.parser) } else { None };
        derivation.into_iter().flat_map(|derivation| {
            derivation.preorder().map(move |(depth, node)| ParsedNode {
                depth,
                symbol: derivation.name(&node),
                is_token: node.is_token(),
                span: node.span,
            })
        })
    }
}

impl fmt::Debug for Parse<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Parse")
            .field("tokens", &self.tokens())
            .field("error", &self.error)
            .finish_non_exhaustive()
    }
}

/// A node of a [`Parse`].
///
/// ```
/// let parser = opl_core::ParallelParser::builtin("json")?;
/// let parse = parser.parse(b"[12]", 1)?;
/// let tokens: Vec<_> = parse.preorder().filter(|node| node.is_token).map(|node| node.span.start).collect();
/// assert_eq!(tokens, [0, 1, 3]);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParsedNode<'a> {
    /// 0 for the root.
    pub depth: usize,
    /// The name of its nonterminal or terminal.
    pub symbol: &'a str,
    /// Whether it is a terminal.
    pub is_token: bool,
    /// The bytes of the text below it.
    pub span: Span,
}

/// Where and why a [`ParallelParser`] rejects a text.
///
/// ```
/// let parser = opl_core::ParallelParser::builtin("json")?;
/// let parse = parser.parse(b"[1,\n 2 3]", 1)?;
/// assert_eq!(parse.error().map(|error| (error.line, error.column)), Some((2, 4)));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// A sentence of plain text.
    pub message: String,
    /// The bytes at fault.
    pub span: Span,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
}
