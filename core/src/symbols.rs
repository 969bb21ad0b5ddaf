//! Index types, and the tables that give them names.

use std::marker::PhantomData;

use index_vec::{Idx, define_index_type};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

/// How the terminal `,` is shown where commas also separate.
pub const QUOTED_COMMA: &str = "“,”";

/// A hash set that keeps insertion order, so that results never depend on hashing.
pub type OrderedSet<T> = IndexSet<T, FxBuildHasher>;
pub type OrderedMap<K, V> = IndexMap<K, V, FxBuildHasher>;

define_index_type! {
    /// A letter of an [`Alphabet`], or its delimiter.
    pub struct Terminal = u32;
}
define_index_type! { pub struct Nonterminal = u32; }
define_index_type! { pub struct RuleId = u32; }
define_index_type! { pub struct State = u32; }

impl Terminal {
    /// The `#` at both ends of a word: index 0 of every alphabet.
    pub const DELIMITER: Terminal = Terminal::from_raw_unchecked(0);
}

const MAX_STEM_BYTES: usize = 100;

/// The start of a name, for making others from it. One long name can give rise to a million.
pub fn stem(name: &str) -> &str {
    &name[..name.floor_char_boundary(MAX_STEM_BYTES)]
}

/// Distinct names, numbered in order of arrival.
#[derive(Clone, Debug, Eq)]
pub struct Names<I> {
    names: OrderedSet<String>,
    index: PhantomData<I>,
}

/// Equal tables give each name the same number, which the equality of their sets would not ensure.
impl<I> PartialEq for Names<I> {
    fn eq(&self, other: &Self) -> bool {
        self.names.as_slice() == other.names.as_slice()
    }
}

impl<I> Default for Names<I> {
    fn default() -> Self {
        Names { names: OrderedSet::default(), index: PhantomData }
    }
}

impl<I: Idx> Names<I> {
    pub fn intern(&mut self, name: &str) -> I {
        self.find(name).unwrap_or_else(|| I::from_usize(self.names.insert_full(name.to_owned()).0))
    }

    /// Adds a new entry, with primes or a number after the name if it is taken.
    pub fn fresh(&mut self, name: &str) -> I {
        if self.find(name).is_none() {
            return self.intern(name);
        }
        let name = stem(name);
        let primed = ["'", "''"].into_iter().map(|primes| format!("{name}{primes}"));
        // Growing strides get past a long run of numbers that are taken.
        let numbered = (0u64..).map(|tries| format!("{name}_{}", self.len() as u64 + tries.pow(3)));
        let free = primed.chain(numbered).find(|candidate| self.find(candidate).is_none());
        self.intern(&free.unwrap_or_default())
    }

    pub fn find(&self, name: &str) -> Option<I> {
        self.names.get_index_of(name).map(I::from_usize)
    }

    pub fn name(&self, index: I) -> &str {
        &self.names[index.index()]
    }

    /// See [`stem`].
    pub fn stem(&self, index: I) -> &str {
        stem(self.name(index))
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn indices(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I> {
        (0..self.len()).map(I::from_usize)
    }
}

/// Σ with the delimiter. An ordinary letter may be called `#` too; it is another terminal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    /// Numbered from 0, so one less than in the alphabet.
    letters: Names<Terminal>,
}

impl Alphabet {
    pub fn intern(&mut self, name: &str) -> Terminal {
        self.letters.intern(name) + 1
    }

    /// The letter of that name; never the delimiter.
    pub fn find(&self, name: &str) -> Option<Terminal> {
        self.letters.find(name).map(|index| index + 1)
    }

    pub fn name(&self, terminal: Terminal) -> &str {
        terminal.index().checked_sub(1).map_or("#", |index| self.letters.name(Terminal::new(index)))
    }

    /// The name to show where the delimiter may appear too.
    pub fn label(&self, terminal: Terminal) -> &str {
        match self.name(terminal) {
            "#" if terminal != Terminal::DELIMITER => "'#'",
            name => name,
        }
    }

    /// The length of a table indexed by [`Terminal`]: the letters and the delimiter.
    pub fn size(&self) -> usize {
        self.letters.len() + 1
    }

    pub fn letters(&self) -> impl DoubleEndedIterator<Item = Terminal> + Clone + use<> {
        (1..self.size()).map(Terminal::new)
    }

    /// The letters, then the delimiter: the order in which matrices are shown.
    pub fn with_delimiter(&self) -> impl Iterator<Item = Terminal> + Clone + use<> {
        self.letters().chain([Terminal::DELIMITER])
    }
}

impl<S: AsRef<str>> FromIterator<S> for Alphabet {
    fn from_iter<T: IntoIterator<Item = S>>(names: T) -> Self {
        let mut alphabet = Alphabet::default();
        for name in names {
            alphabet.intern(name.as_ref());
        }
        alphabet
    }
}
