//! A grammar's rules, read-only.

use std::fmt;

use crate::diagnostics::{Result, Span};
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::grammar::repetition::Piece;
use crate::grammar::{self, Grammar};
use crate::notation::tokens::{quote, quote_if_needed};
use crate::symbols::RuleId;

/// One alternative of a grammar. It displays as `A -> b C`, with quotes where a name would be misread.
///
/// ```
/// use opl_core::Symbol::{Nonterminal, Terminal};
///
/// let grammar = opl_core::Document::read("E -> E + e | e")?;
/// let first = grammar.rules()?.next().unwrap();
/// assert_eq!((first.left(), first.right()), ("E", vec![Nonterminal("E"), Terminal("+"), Terminal("e")]));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) id: RuleId,
}

/// A part of a [`Rule`]'s right side.
///
/// ```
/// use opl_core::Symbol::{Close, Open, Or, Terminal};
///
/// let grammar = opl_core::Document::read("%grammar\nS -> ( a | b )+")?;
/// assert_eq!(grammar.rules()?.next().unwrap().right(), [Open, Terminal("a"), Or, Terminal("b"), Close]);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symbol<'a> {
    /// A letter of the alphabet.
    Terminal(&'a str),
    /// A nonterminal.
    Nonterminal(&'a str),
    /// The `(` of a repetition.
    Open,
    /// A `|` between the alternatives of a repetition.
    Or,
    /// The `)+` of a repetition.
    Close,
}

impl<'a> Symbol<'a> {
    /// Its name, or the sign that it is written as.
    pub fn name(self) -> &'a str {
        match self {
            Symbol::Terminal(name) | Symbol::Nonterminal(name) => name,
            Symbol::Open => "(",
            Symbol::Or => "|",
            Symbol::Close => ")+",
        }
    }
}

impl<'a> Rule<'a> {
    /// Its index among [`Document::rules`].
    pub fn index(&self) -> usize {
        self.id.index()
    }

    /// The nonterminal on its left side.
    pub fn left(&self) -> &'a str {
        self.grammar.nonterminals.name(self.grammar.rules[self.id].lhs)
    }

    /// Its right side, which is empty for an empty rule.
    pub fn right(&self) -> Vec<Symbol<'a>> {
        let public = |piece| match piece {
            Piece::Symbol(symbol @ grammar::Symbol::Terminal(_)) => Symbol::Terminal(self.grammar.name(symbol)),
            Piece::Symbol(symbol) => Symbol::Nonterminal(self.grammar.name(symbol)),
            Piece::Open => Symbol::Open,
            Piece::Or => Symbol::Or,
            Piece::Close => Symbol::Close,
        };
        self.grammar.rules[self.id].pieces().into_iter().map(public).collect()
    }

    /// The right side by names alone, as the command line prints it.
    pub(crate) fn names(&self) -> Vec<&'a str> {
        self.right().into_iter().map(Symbol::name).collect()
    }

    /// Its right side in the text that was read. It is empty in a verb's result.
    pub fn span(&self) -> Span {
        self.grammar.rules[self.id].span
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let right = self.right();
        write!(formatter, "{} ->{}", self.left(), if right.is_empty() { " ε" } else { "" })?;
        let is_taken =
            |name| self.grammar.nonterminals.find(name).is_some() || (name == "(" && right.contains(&Symbol::Open));
        right.iter().try_for_each(|&symbol| match symbol {
            Symbol::Terminal(name) if is_taken(name) => write!(formatter, " {}", quote(name)),
            Symbol::Terminal(name) => write!(formatter, " {}", quote_if_needed(name)),
            other => write!(formatter, " {}", other.name()),
        })
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Rule({self})")
    }
}

impl Document {
    pub(crate) fn as_grammar(&self, what: &str) -> Result<&GrammarDocument> {
        self.get().ok_or_else(|| self.language.unsupported(what))
    }

    /// A grammar's rules, as they were understood.
    ///
    /// ```
    /// assert_eq!(opl_core::Document::read("S -> aSb | ε")?.rules()?.count(), 2);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn rules(&self) -> Result<impl ExactSizeIterator<Item = Rule<'_>>> {
        let grammar = self.as_grammar("A list of rules")?.grammar();
        Ok((0..grammar.rules.len()).map(move |index| Rule { grammar, id: RuleId::new(index) }))
    }

    /// A grammar's start symbol.
    ///
    /// ```
    /// assert_eq!(opl_core::Document::read("E -> E + e | e")?.axiom()?, "E");
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn axiom(&self) -> Result<&str> {
        let grammar = self.as_grammar("An axiom")?.grammar();
        Ok(grammar.nonterminals.name(grammar.axiom))
    }
}
