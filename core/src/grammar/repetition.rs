//! Right sides with `( … )+`, which a matrix with a cycle of ≐ can need.
//!
//! A group may hold alternatives, none of them empty, and other groups. The repeated symbols are all children of one
//! node. A right side is kept as its position automaton: which place can follow which.

use std::borrow::Cow;

use super::{Grammar, Rule, Symbol};
use crate::symbols::Nonterminal;

/// The position automaton can be quadratic in the right side.
const MAX_NEIGHBOURS: usize = 250_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece<S> {
    Symbol(S),
    /// `(`
    Open,
    /// `|` inside a group
    Or,
    /// `)+`
    Close,
}

impl<S> Piece<S> {
    pub fn map<T>(self, change: impl FnOnce(S) -> T) -> Piece<T> {
        match self {
            Piece::Symbol(symbol) => Piece::Symbol(change(symbol)),
            Piece::Open => Piece::Open,
            Piece::Or => Piece::Or,
            Piece::Close => Piece::Close,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadRepetition {
    #[error("This repetition is not closed, or not opened. Write it as `( … )+`.")]
    Unbalanced,
    #[error("A repetition cannot be empty or have an empty alternative.")]
    Empty,
    #[error("This repetition has too many alternatives. Give them a nonterminal of their own.")]
    TooLarge,
}

#[derive(Clone, Debug)]
pub struct Repetition {
    pub(super) pieces: Vec<Piece<usize>>,
    first: Vec<usize>,
    /// Sorted.
    last: Vec<usize>,
    follow: Vec<Vec<usize>>,
    links: usize,
}

/// A group being read: the ends of its finished alternatives, and of the current one.
#[derive(Default)]
struct Group {
    first: Vec<usize>,
    last: Vec<usize>,
    current_last: Vec<usize>,
}

impl Group {
    fn end_alternative(&mut self) -> Result<(), BadRepetition> {
        if self.current_last.is_empty() {
            return Err(BadRepetition::Empty);
        }
        self.last.append(&mut self.current_last);
        Ok(())
    }
}

impl Repetition {
    pub(super) fn after(&self, place: Option<usize>) -> &[usize] {
        place.map_or(&self.first, |place| &self.follow[place])
    }

    pub(super) fn can_end(&self, place: usize) -> bool {
        self.last.binary_search(&place).is_ok()
    }

    /// The size of the position automaton.
    pub fn links(&self) -> usize {
        self.links
    }

    /// The ways to read a terminal, a nonterminal and a terminal. Each is a cause of ≐, and they can outnumber the links.
    fn bridges(&self, rhs: &[Symbol]) -> usize {
        let is_terminal = |place: &usize| rhs[*place].terminal().is_some();
        let onward: Vec<usize> =
            self.follow.iter().map(|next| next.iter().copied().filter(is_terminal).count()).collect();
        let mut bridges = 0usize;
        for place in (0..rhs.len()).filter(is_terminal) {
            for between in self.follow[place].iter().filter(|next| !is_terminal(next)) {
                bridges = bridges.saturating_add(onward[*between]);
            }
        }
        bridges
    }

    fn link(&mut self, from: &[usize], to: &[usize]) -> Result<(), BadRepetition> {
        self.links = self.links.saturating_add(from.len().saturating_mul(to.len()));
        if self.links > MAX_NEIGHBOURS {
            return Err(BadRepetition::TooLarge);
        }
        from.iter().for_each(|&place| self.follow[place].extend(to));
        Ok(())
    }

    fn append(&mut self, group: &mut Group, first: &[usize], last: Vec<usize>) -> Result<(), BadRepetition> {
        if group.current_last.is_empty() {
            group.first.extend(first);
        }
        self.link(&std::mem::replace(&mut group.current_last, last), first)
    }
}

impl Rule {
    pub fn from_pieces(lhs: Nonterminal, pieces: &[Piece<Symbol>]) -> Result<Rule, BadRepetition> {
        let mut rule = Rule::new(lhs, Vec::with_capacity(pieces.len()));
        let mut place_of = |symbol| {
            rule.rhs.push(symbol);
            rule.rhs.len() - 1
        };
        let places: Vec<Piece<usize>> = pieces.iter().map(|piece| piece.map(&mut place_of)).collect();
        if places.len() == rule.rhs.len() {
            return Ok(rule);
        }
        let follow = vec![Vec::new(); rule.rhs.len()];
        let mut repetition = Repetition { pieces: Vec::new(), first: Vec::new(), last: Vec::new(), follow, links: 0 };
        let mut enclosing = Vec::new();
        let mut group = Group::default();
        for &piece in &places {
            match piece {
                Piece::Symbol(place) => repetition.append(&mut group, &[place], vec![place])?,
                Piece::Open => enclosing.push(std::mem::take(&mut group)),
                Piece::Or if enclosing.is_empty() => return Err(BadRepetition::Unbalanced),
                Piece::Or => group.end_alternative()?,
                Piece::Close => {
                    let mut closed = std::mem::replace(&mut group, enclosing.pop().ok_or(BadRepetition::Unbalanced)?);
                    closed.end_alternative()?;
                    repetition.link(&closed.last, &closed.first)?;
                    repetition.append(&mut group, &closed.first, closed.last)?;
                }
            }
        }
        if !enclosing.is_empty() {
            return Err(BadRepetition::Unbalanced);
        }
        for next in &mut repetition.follow {
            next.sort_unstable();
            next.dedup();
        }
        if repetition.bridges(&rule.rhs) > MAX_NEIGHBOURS {
            return Err(BadRepetition::TooLarge);
        }
        rule.repetition =
            Some(Box::new(Repetition { pieces: places, first: group.first, last: group.current_last, ..repetition }));
        Ok(rule)
    }
}

impl Grammar {
    /// The same language with a new left-recursive nonterminal for each group.
    ///
    /// Symbols and the original rules keep their indices. Trees change, so the result need not be an operator grammar.
    pub fn without_repetition(&self) -> Cow<'_, Grammar> {
        if self.rules.iter().all(|rule| rule.repetition.is_none()) {
            return Cow::Borrowed(self);
        }
        let mut plain = self.clone();
        for (id, rule) in self.rules.iter_enumerated().filter(|(_, rule)| rule.repetition.is_some()) {
            let mut enclosing: Vec<(Nonterminal, Vec<Symbol>)> = Vec::new();
            let (mut lhs, mut rhs) = (rule.lhs, Vec::new());
            for piece in rule.pieces() {
                if let Piece::Or | Piece::Close = piece {
                    let again = [&[Symbol::Nonterminal(lhs)], &rhs[..]].concat();
                    for rhs in [std::mem::take(&mut rhs), again] {
                        plain.rules.push(Rule { span: rule.span, ..Rule::new(lhs, rhs) });
                    }
                }
                match piece {
                    Piece::Symbol(symbol) => rhs.push(symbol),
                    Piece::Open => {
                        let list = plain.nonterminals.fresh(&format!("{}_list", self.nonterminals.stem(rule.lhs)));
                        rhs.push(Symbol::Nonterminal(list));
                        enclosing.push((std::mem::replace(&mut lhs, list), std::mem::take(&mut rhs)));
                    }
                    Piece::Or => {}
                    Piece::Close => (lhs, rhs) = enclosing.pop().unwrap_or((lhs, Vec::new())),
                }
            }
            plain.rules[id] = Rule { span: rule.span, ..Rule::new(rule.lhs, rhs) };
        }
        Cow::Owned(plain)
    }
}
