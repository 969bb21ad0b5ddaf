//! A grammar's rules, read-only.

use std::fmt;

use crate::diagnostics::{Result, Span};
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::grammar::Grammar;
use crate::grammar::repetition::Piece;
use crate::symbols::RuleId;

/// One alternative of a grammar. It displays as `A -> b C`.
///
/// ```
/// let grammar = opl_core::Document::read("E -> E + e | e")?;
/// let first = grammar.rules()?.next().unwrap();
/// assert_eq!((first.left(), first.right()), ("E", vec!["E", "+", "e"]));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) id: RuleId,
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

    /// The symbols of its right side. A repetition shows as `(`, `|` and `)+` among them.
    pub fn right(&self) -> Vec<&'a str> {
        let spell = |piece| match piece {
            Piece::Symbol(symbol) => self.grammar.name(symbol),
            Piece::Open => "(",
            Piece::Or => "|",
            Piece::Close => ")+",
        };
        self.grammar.rules[self.id].pieces().into_iter().map(spell).collect()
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
        right.iter().try_for_each(|symbol| write!(formatter, " {symbol}"))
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
