//! The terminal sets and the precedence matrix, with the reason for each relation.

use std::fmt;

use super::rule::Rule;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::grammar::{GrammarDocument, not_in_operator_form};
use crate::figure::{self, Row, Table, Text, export};
use crate::grammar::Grammar;
use crate::grammar::operator::relations::{Cause, Precedences};
use crate::grammar::operator::terminal_sets;
use crate::precedence::{self, Relation};
use crate::spell;
use crate::spell::precedence::Naming;
use crate::symbols::Terminal;

/// The left and right terminal sets of an operator grammar, also called LEADING and TRAILING.
///
/// ```
/// let grammar = opl_core::Document::read("E -> E + T | T \n T -> e | ( E )")?;
/// let sets = grammar.terminal_sets()?;
/// assert_eq!(sets.left("T"), Some(vec!["e", "("]));
/// assert_eq!(sets.right("E"), Some(vec!["+", "e", ")"]));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TerminalSets<'a> {
    grammar: &'a Grammar,
    precedences: &'a Precedences,
}

impl<'a> TerminalSets<'a> {
    /// The nonterminals, each of which has the two sets.
    pub fn nonterminals(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let names = &self.grammar.nonterminals;
        names.indices().map(|nonterminal| names.name(nonterminal))
    }

    /// The terminals that can come first in what a nonterminal derives. None if there is no such nonterminal.
    pub fn left(&self, nonterminal: &str) -> Option<Vec<&'a str>> {
        self.members(&self.precedences.left, nonterminal)
    }

    /// The terminals that can come last in what a nonterminal derives. None if there is no such nonterminal.
    pub fn right(&self, nonterminal: &str) -> Option<Vec<&'a str>> {
        self.members(&self.precedences.right, nonterminal)
    }

    fn members(&self, sets: &terminal_sets::TerminalSets, nonterminal: &str) -> Option<Vec<&'a str>> {
        let members = sets.members(self.grammar.nonterminals.find(nonterminal)?);
        Some(members.map(|member| self.grammar.alphabet.name(member)).collect())
    }
}

/// An operator precedence matrix, with or without conflicts.
///
/// Besides the letters it has a row and a column for the [delimiter](Matrix::delimiter) at both ends of a word.
///
/// ```
/// use opl_core::{Document, Relation};
///
/// let grammar = Document::read("E -> E + T | T \n T -> e | ( E )")?;
/// let matrix = grammar.matrix()?;
/// assert_eq!(matrix.relation("+", "("), Some(Relation::Yields));
/// assert_eq!(matrix.relation("e", "e"), None);
/// assert_eq!(matrix.conflicts().count(), 0);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Matrix<'a> {
    pub(crate) cells: &'a precedence::Matrix,
    source: Option<&'a GrammarDocument>,
}

impl<'a> Matrix<'a> {
    /// One that no grammar accounts for.
    pub(crate) fn given(cells: &precedence::Matrix) -> Matrix<'_> {
        Matrix { cells, source: None }
    }

    /// The delimiter's name: `"#"`, or the empty string if a letter is called `#`.
    pub fn delimiter(&self) -> &'static str {
        if self.cells.alphabet().find("#").is_none() { "#" } else { "" }
    }

    fn name(&self, letter: Terminal) -> &'a str {
        if letter == Terminal::DELIMITER { self.delimiter() } else { self.cells.alphabet().name(letter) }
    }

    /// The names of its rows and columns: the letters, then the delimiter.
    pub fn letters(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let matrix = *self;
        self.cells.alphabet().with_delimiter().map(move |letter| matrix.name(letter))
    }

    /// The relation from one letter to the next. None if their [cell](Matrix::cell) is empty, a conflict, or missing.
    pub fn relation(&self, left: &str, right: &str) -> Option<Relation> {
        let cell = self.cell(left, right)?;
        self.cells.relation(cell.a, cell.b)
    }

    /// The cell in the row `left` and the column `right`. None if either is no letter.
    pub fn cell(&self, left: &str, right: &str) -> Option<Cell<'a>> {
        let find =
            |name| if name == self.delimiter() { Some(Terminal::DELIMITER) } else { self.cells.alphabet().find(name) };
        Some(Cell { matrix: *self, a: find(left)?, b: find(right)? })
    }

    /// Every cell, row by row.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'a>> + use<'a> {
        let matrix = *self;
        self.cells.pairs().map(move |(a, b)| Cell { matrix, a, b })
    }

    /// The cells with more than one relation.
    pub fn conflicts(&self) -> impl Iterator<Item = Cell<'a>> + use<'a> {
        self.cells().filter(Cell::is_conflict)
    }

    /// The whole table as SVG.
    pub fn svg(&self, budget: &Budget) -> Result<String> {
        let alphabet = self.cells.alphabet();
        export::reserve_svg(alphabet.size() * alphabet.size(), budget)?;
        let name = |letter| spell::terminal(alphabet, letter);
        let header = std::iter::once(Text::default()).chain(alphabet.with_delimiter().map(name));
        let rows = alphabet.with_delimiter().map(|a| {
            let cells = alphabet.with_delimiter().map(|b| spell::relations(self.cells.cell(a, b)));
            Row::of(std::iter::once(name(a)).chain(cells).map(figure::Cell::from))
        });
        Ok(export::svg(&export::draw_table(&Table::new("Precedence matrix", header, rows).into_grid())))
    }
}

impl fmt::Debug for Matrix<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.cells().filter(|cell| cell.relations().next().is_some())).finish()
    }
}

/// One cell of a [`Matrix`].
///
/// ```
/// use opl_core::{Document, Relation};
///
/// let grammar = Document::read("E -> E + E | e")?;
/// let conflict = grammar.matrix()?.conflicts().next().unwrap();
/// assert_eq!((conflict.left(), conflict.right()), ("+", "+"));
/// assert_eq!(conflict.relations().collect::<Vec<_>>(), [Relation::Yields, Relation::Takes]);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    matrix: Matrix<'a>,
    a: Terminal,
    b: Terminal,
}

impl<'a> Cell<'a> {
    /// The letter of its row.
    pub fn left(&self) -> &'a str {
        self.matrix.name(self.a)
    }

    /// The letter of its column.
    pub fn right(&self) -> &'a str {
        self.matrix.name(self.b)
    }

    /// Its two letters as the command line prints them, with quotes around a letter `#`.
    pub(crate) fn labels(&self) -> [&'a str; 2] {
        [self.a, self.b].map(|letter| self.matrix.cells.alphabet().label(letter))
    }

    /// What it holds, in the order ⋖ ≐ ⋗.
    pub fn relations(&self) -> impl Iterator<Item = Relation> + use<> {
        self.matrix.cells.cell(self.a, self.b).iter()
    }

    /// Whether it holds more than one relation.
    pub fn is_conflict(&self) -> bool {
        self.matrix.cells.cell(self.a, self.b).is_conflict()
    }

    /// Whether the rules conflict here, and a declaration such as `%left` has settled that.
    pub fn is_settled(&self) -> bool {
        let unsettled = self.matrix.source.and_then(|source| source.precedences.as_ref());
        !self.is_conflict() && unsettled.is_some_and(|found| found.matrix.cell(self.a, self.b).is_conflict())
    }

    /// Each place in a grammar that asks for a relation here, even one that a declaration overrules. An automaton's
    /// matrix is simply given, and has none.
    pub fn reasons(&self) -> impl Iterator<Item = Reason<'a>> + use<'a> {
        let (a, b) = (self.a, self.b);
        self.matrix.source.into_iter().flat_map(move |source| {
            let grammar = source.grammar();
            source.precedences.iter().flat_map(move |precedences| {
                precedences.causes(a, b).map(move |cause| Reason { grammar, precedences, a, b, cause })
            })
        })
    }
}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let signs: String = self.relations().map(Relation::sign).collect();
        write!(formatter, "Cell({} {signs} {})", self.left(), self.right())
    }
}

/// Why a grammar puts a relation into a [`Cell`]. It displays as a sentence.
///
/// ```
/// let grammar = opl_core::Document::read("E -> E + T | T \n T -> e")?;
/// let reason = grammar.matrix()?.cell("+", "e").unwrap().reasons().next().unwrap();
/// assert_eq!(reason.rule().unwrap().to_string(), "E -> E + T");
/// assert_eq!(reason.to_string(), "+ ⋖ e because + stands before T in E → E + T, and e ∈ ℒ(T) by T → e.");
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Reason<'a> {
    grammar: &'a Grammar,
    precedences: &'a Precedences,
    a: Terminal,
    b: Terminal,
    cause: Cause,
}

impl<'a> Reason<'a> {
    /// The relation that it asks for.
    pub fn relation(&self) -> Relation {
        self.cause.relation
    }

    /// The rule in which the two symbols meet. None for the delimiters around the axiom.
    pub fn rule(&self) -> Option<Rule<'a>> {
        self.cause.rule.map(|id| Rule { grammar: self.grammar, id })
    }
}

impl fmt::Display for Reason<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Reason { grammar, precedences, a, b, cause } = *self;
        let claim = spell::related(&grammar.alphabet, a, cause.relation, b);
        let why = spell::precedence::cause(grammar, precedences, Naming::default(), a, b, cause);
        write!(formatter, "{} because {}", spell::plain(&claim), spell::plain(&why))
    }
}

impl fmt::Debug for Reason<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Reason({self})")
    }
}

impl Document {
    /// A grammar's terminal sets. One that is not in operator form gives [`Error::Conflict`](crate::Error::Conflict).
    ///
    /// ```
    /// let grammar = opl_core::Document::read("S -> a S b | c")?;
    /// assert_eq!(grammar.terminal_sets()?.left("S"), Some(vec!["a", "c"]));
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn terminal_sets(&self) -> Result<TerminalSets<'_>> {
        let own = self.as_grammar("A table of terminal sets")?;
        Ok(TerminalSets {
            grammar: own.grammar(),
            precedences: own.precedences.as_ref().ok_or_else(not_in_operator_form)?,
        })
    }

    /// The precedence matrix of a grammar, an OPA, a VPA, or a formula over one. A grammar's may have conflicts, and one
    /// that is not in operator form gives [`Error::Conflict`](crate::Error::Conflict).
    ///
    /// ```
    /// use opl_core::{Document, Relation};
    ///
    /// assert_eq!(Document::read("S -> a S b | c")?.matrix()?.relation("a", "b"), Some(Relation::Equal));
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn matrix(&self) -> Result<Matrix<'_>> {
        match (self.language.matrix(), self.get::<GrammarDocument>()) {
            (Some(cells), source) => Ok(Matrix { cells, source }),
            (None, _) => self.conflict_free_matrix().map(Matrix::given),
        }
    }
}
