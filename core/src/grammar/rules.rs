//! Grammars and their rules.

use index_vec::{IndexVec, index_vec};

use super::repetition::{Piece, Repetition};
use crate::diagnostics::Span;
use crate::symbols::{Alphabet, Names, Nonterminal, RuleId, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

impl Symbol {
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        }
    }

    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Symbol::Terminal(_) => None,
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

/// `lhs → rhs`.
///
/// With repetition a rule stands for many right sides, and `rhs` only lists the symbols as written. An algorithm
/// either walks [`Rule::after`] and [`Rule::can_end`], or starts from [`Grammar::without_repetition`].
#[derive(Clone, Debug)]
pub struct Rule {
    pub lhs: Nonterminal,
    pub rhs: Vec<Symbol>,
    pub repetition: Option<Box<Repetition>>,
    /// The right side in the document's text; empty for a rule that was computed.
    pub span: Span,
}

impl Rule {
    pub fn new(lhs: Nonterminal, rhs: Vec<Symbol>) -> Rule {
        Rule { lhs, rhs, repetition: None, span: Span::default() }
    }

    /// The places in `rhs` that can be read after the given one, or first if none is given.
    pub fn after(&self, place: Option<usize>) -> impl Iterator<Item = usize> {
        let next = place.map_or(0, |place| place + 1);
        let (plain, repeated) = match &self.repetition {
            None => (next..self.rhs.len().min(next + 1), &[][..]),
            Some(repetition) => (0..0, repetition.after(place)),
        };
        plain.chain(repeated.iter().copied())
    }

    /// Whether the right side can end after the given place, or be empty if none is given.
    pub fn can_end(&self, place: Option<usize>) -> bool {
        match &self.repetition {
            Some(repetition) => place.is_some_and(|place| repetition.can_end(place)),
            None => place.map_or(0, |place| place + 1) == self.rhs.len(),
        }
    }

    /// Every pair of places whose symbols can stand side by side.
    pub fn neighbours(&self) -> impl Iterator<Item = (usize, usize)> {
        let places = self.rhs.len();
        let (plain, repeated) = if self.repetition.is_none() { (1..places, 0..0) } else { (0..0, 0..places) };
        let repeated = repeated.flat_map(|place| self.after(Some(place)).map(move |next| (place, next)));
        plain.map(|next| (next - 1, next)).chain(repeated)
    }

    /// About the memory that a copy takes.
    pub fn bytes(&self) -> usize {
        let repeated = self.repetition.as_ref().map_or(0, |repetition| 64 * self.rhs.len() + 8 * repetition.links());
        96 + size_of_val(&self.rhs[..]) + repeated
    }

    /// The right side as written.
    pub fn pieces(&self) -> Vec<Piece<Symbol>> {
        match &self.repetition {
            Some(repetition) => repetition.pieces.iter().map(|piece| piece.map(|place| self.rhs[place])).collect(),
            None => self.rhs.iter().copied().map(Piece::Symbol).collect(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub alphabet: Alphabet,
    pub nonterminals: Names<Nonterminal>,
    pub rules: IndexVec<RuleId, Rule>,
    pub axiom: Nonterminal,
}

impl Grammar {
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => self.alphabet.name(terminal),
            Symbol::Nonterminal(nonterminal) => self.nonterminals.name(nonterminal),
        }
    }

    /// The steps of one pass over the grammar: its nonterminals, its rules and their symbols.
    pub fn size(&self) -> usize {
        self.nonterminals.len() + self.rules.iter().map(|rule| 1 + rule.rhs.len()).sum::<usize>()
    }

    /// About the memory that a copy takes.
    pub fn bytes(&self) -> usize {
        let names = self.nonterminals.indices().map(|nonterminal| 64 + self.nonterminals.name(nonterminal).len());
        names.sum::<usize>() + self.rules.iter().map(Rule::bytes).sum::<usize>()
    }

    /// A table with one entry for each nonterminal.
    pub fn per_nonterminal<T: Clone>(&self, value: T) -> IndexVec<Nonterminal, T> {
        index_vec![value; self.nonterminals.len()]
    }

    pub fn rules_by_lhs(&self) -> IndexVec<Nonterminal, Vec<RuleId>> {
        let mut by_lhs = self.per_nonterminal(Vec::new());
        for (id, rule) in self.rules.iter_enumerated() {
            by_lhs[rule.lhs].push(id);
        }
        by_lhs
    }

    /// The same rules over only the letters that they use, in order of first use.
    pub fn over_used_letters(&self) -> Grammar {
        let mut grammar = Grammar { alphabet: Alphabet::default(), ..self.clone() };
        let mut renamed: IndexVec<Terminal, Option<Terminal>> = index_vec![None; self.alphabet.size()];
        for symbol in grammar.rules.iter_mut().flat_map(|rule| &mut rule.rhs) {
            if let Symbol::Terminal(letter) = symbol {
                *letter = *renamed[*letter].get_or_insert_with(|| grammar.alphabet.intern(self.alphabet.name(*letter)));
            }
        }
        grammar
    }

    /// Each rule that is not in operator form, with its first two adjacent nonterminals.
    pub fn adjacent_nonterminals(&self) -> impl Iterator<Item = (RuleId, Nonterminal, Nonterminal)> {
        self.rules.iter_enumerated().filter_map(|(id, rule)| {
            rule.neighbours()
                .find_map(|(left, right)| Some((id, rule.rhs[left].nonterminal()?, rule.rhs[right].nonterminal()?)))
        })
    }

    pub fn is_operator_grammar(&self) -> bool {
        self.adjacent_nonterminals().next().is_none()
    }
}
