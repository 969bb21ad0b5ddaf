//! What a grammar declares about its tokens, by name. `notation::lexicon` reads and prints it.

use fixedbitset::FixedBitSet;

use crate::diagnostics::Span;
use crate::symbols::{Alphabet, Terminal};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// None for the delimiter `#`: an end of the text.
    pub text: Option<String>,
    pub span: Span,
}

impl Name {
    pub fn find(&self, alphabet: &Alphabet) -> Option<Terminal> {
        self.text.as_ref().map_or(Some(Terminal::DELIMITER), |text| alphabet.find(text))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Token(Name),
    Skip,
    /// An error, for a text such as `3x` that would otherwise be split into tokens.
    Reject,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub effect: Effect,
    /// As written between the slashes.
    pub regex: String,
    pub span: Span,
}

/// A condition on one neighbour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub is_negated: bool,
    pub names: Vec<Name>,
}

impl Condition {
    pub const ANY: Condition = Condition { is_negated: true, names: Vec::new() };

    /// The terminals that satisfy it.
    pub fn members(&self, alphabet: &Alphabet) -> FixedBitSet {
        let mut members = FixedBitSet::with_capacity(alphabet.size());
        members.extend(self.names.iter().filter_map(|name| name.find(alphabet)).map(Terminal::index));
        if self.is_negated {
            members.toggle_range(..);
        }
        members
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verb {
    /// `%only`: these tokens are looked for only here.
    Only(Vec<Name>),
    /// `%choose`: a token that was matched as one terminal becomes another.
    Choose { chosen: Name, matched: Name },
    /// `%insert`: a token without text.
    Insert(Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NeighbourRule {
    pub verb: Verb,
    pub after: Condition,
    pub before: Condition,
}

/// `%agree`: where one right side has both tokens, their texts are the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Agreement {
    pub opening: Name,
    pub closing: Name,
    /// Characters that do not count at either end of a token.
    pub ignored: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lexicon {
    /// Of two that match the same text, the first wins.
    pub patterns: Vec<Pattern>,
    pub neighbours: Vec<NeighbourRule>,
    pub agreements: Vec<Agreement>,
}

impl Lexicon {
    pub fn is_empty(&self) -> bool {
        *self == Lexicon::default()
    }

    /// The terminals that `%choose` and `%insert` make.
    pub fn made(&self) -> impl Iterator<Item = &Name> {
        self.neighbours.iter().filter_map(|rule| match &rule.verb {
            Verb::Choose { chosen: name, .. } | Verb::Insert(name) => Some(name),
            Verb::Only(_) => None,
        })
    }

    /// The terminals that have a `%token`.
    pub fn patterned(&self) -> impl Iterator<Item = &Name> {
        self.patterns.iter().filter_map(|pattern| match &pattern.effect {
            Effect::Token(name) => Some(name),
            Effect::Skip | Effect::Reject => None,
        })
    }

    /// The terminals that are typed as their names. One that the lexer makes, such as `neg`, is no keyword.
    pub fn literals(&self, alphabet: &Alphabet) -> FixedBitSet {
        let is_word = |name: &&Name| name.text.as_ref().is_some_and(|text| text.contains(char::is_alphabetic));
        let names = self.patterned().chain(self.made().filter(is_word)).cloned().collect();
        let mut literals = Condition { is_negated: true, names }.members(alphabet);
        literals.remove(Terminal::DELIMITER.index());
        literals
    }

    /// Every mention of a terminal.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        let in_rules = self.neighbours.iter().flat_map(|rule| {
            let subjects = match &rule.verb {
                Verb::Only(names) => names.iter().collect(),
                Verb::Choose { chosen, matched } => vec![chosen, matched],
                Verb::Insert(name) => vec![name],
            };
            subjects.into_iter().chain(&rule.after.names).chain(&rule.before.names)
        });
        let agreeing = self.agreements.iter().flat_map(|agreement| [&agreement.opening, &agreement.closing]);
        self.patterned().chain(in_rules).chain(agreeing)
    }
}
