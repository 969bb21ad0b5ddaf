//! What is wrong, and where.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// A range of bytes in a document's text.
///
/// ```
/// let span = opl_core::Span { start: 7, end: 8 };
/// assert_eq!(span.line_and_column("S -> a\nT -> b"), (2, 1));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    pub(crate) fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The line and column, both from 1, at which the span starts in `text`. Columns count characters.
    pub fn line_and_column(self, text: &str) -> (usize, usize) {
        let before = text.char_indices().take_while(|&(offset, _)| offset < self.start);
        before.fold((1, 1), |(line, column), (_, c)| if c == '\n' { (line + 1, 1) } else { (line, column + 1) })
    }
}

/// How much a [`Diagnostic`] matters.
///
/// ```
/// use opl_core::{Document, Severity};
///
/// let grammar = Document::read("%grammar\nS -> a\nT -> b")?;
/// assert_eq!(grammar.diagnostics()[0].severity, Severity::Warning);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The text cannot be read.
    Error,
    /// The text was read, but is probably not what its author meant.
    Warning,
    /// How the text was understood.
    Note,
}

/// A message about a place in a document.
///
/// ```
/// let grammar = opl_core::Document::read("%grammar\nS -> a\nT -> b")?;
/// let warning = &grammar.diagnostics()[0];
/// assert!(warning.message.starts_with("`T` is useless"));
/// assert_eq!(warning.span.line_and_column(grammar.text()), (3, 1));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// One or two sentences of plain text.
    pub message: String,
    /// The place.
    pub span: Span,
}

impl Diagnostic {
    pub(crate) fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Error, message: message.into(), span }
    }

    pub(crate) fn warning(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, message: message.into(), span }
    }

    pub(crate) fn note(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Note, message: message.into(), span }
    }
}

/// Why a verb has no result.
///
/// ```
/// use opl_core::{Budget, Document, Error, Operation};
///
/// let budget = Budget::default();
/// let mirror = Document::read("S -> a S a | b S b | ε")?;
/// assert!(matches!(mirror.opa(&budget), Err(Error::Conflict(_))));
/// assert!(matches!(mirror.combine(Operation::Complement, &[], &budget), Err(Error::Conflict(_))));
/// assert!(matches!(mirror.combine(Operation::Union, &[], &budget), Err(Error::BadArgument(_))));
///
/// let text = "%fsa\n%initial p\np a q";
/// let error = Document::read(text).unwrap_err();
/// assert_eq!(error.span().map(|span| span.line_and_column(text).0), Some(3));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a document. Holds at least one error.
    #[error("{}", .0.first().map_or("The text cannot be read.", |first| &first.message))]
    Unreadable(Vec<Diagnostic>),
    /// The verb needs a conflict-free precedence matrix, and there is none.
    #[error("{0}")]
    Conflict(String),
    /// The verb does not apply to this kind of document.
    #[error("{0}")]
    Unsupported(String),
    /// The input is past a fixed limit, which the message names.
    #[error("{0}")]
    TooLarge(String),
    /// A construction used up its [`Budget`](crate::Budget). A larger one may be enough.
    #[error("{0}")]
    OverBudget(String),
    /// An argument other than a document is wrong, such as an unknown name or the number of operands.
    #[error("{0}")]
    BadArgument(String),
    /// Theory gives no result: the family is not closed under the operation, or the question is undecidable for it.
    #[error("{0}")]
    NoTheorem(String),
}

impl Error {
    /// The place of the first error in a text that cannot be read.
    pub fn span(&self) -> Option<Span> {
        match self {
            Error::Unreadable(diagnostics) => diagnostics.first().map(|first| first.span),
            _ => None,
        }
    }
}

/// The one of `all` that `id` calls `wanted`, for `FromStr`.
pub fn named<T: Copy>(noun: &str, all: &[T], id: fn(T) -> &'static str, wanted: &str) -> Result<T> {
    all.iter().copied().find(|&one| id(one) == wanted).ok_or_else(|| {
        let ids: Vec<&str> = all.iter().map(|&one| id(one)).collect();
        Error::BadArgument(format!("There is no {noun} `{wanted}`. The {noun}s are: {}.", ids.join(", ")))
    })
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error::Unreadable(vec![diagnostic])
    }
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// `1 rule`, `10,000 rules`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number as u64), if number == 1 { "" } else { "s" })
}

/// `10,000`.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// The start of a text that may be too long for a message or a label.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}
