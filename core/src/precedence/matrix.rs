//! The operator precedence matrix (OPM), with its `#` row and column explicit.

use crate::symbols::{Alphabet, Terminal};

/// How a letter relates to the next one, with at most a nonterminal between them.
///
/// ```
/// use opl_core::Relation;
///
/// assert_eq!((Relation::Yields.sign(), Relation::Yields.ascii()), ("⋖", "<"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    /// ⋖: the next letter starts a right side.
    Yields,
    /// ≐: both are in the same right side.
    Equal,
    /// ⋗: the first letter ends a right side.
    Takes,
}

impl Relation {
    pub(crate) const ALL: [Relation; 3] = [Relation::Yields, Relation::Equal, Relation::Takes];

    /// `⋖`, `≐` or `⋗`.
    pub fn sign(self) -> &'static str {
        ["⋖", "≐", "⋗"][self as usize]
    }

    /// `<`, `=` or `>`.
    pub fn ascii(self) -> &'static str {
        ["<", "=", ">"][self as usize]
    }
}

/// The content of one cell: empty, one relation, or a conflict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Relations(u8);

impl Relations {
    pub const NONE: Relations = Relations(0);

    pub fn contains(self, relation: Relation) -> bool {
        self.0 & Relations::from(relation).0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn is_conflict(self) -> bool {
        self.0.count_ones() > 1
    }

    pub fn iter(self) -> impl Iterator<Item = Relation> {
        Relation::ALL.into_iter().filter(move |&relation| self.contains(relation))
    }

    pub fn ascii(self) -> String {
        self.iter().map(Relation::ascii).collect()
    }
}

impl From<Relation> for Relations {
    fn from(relation: Relation) -> Relations {
        Relations(1 << relation as u8)
    }
}

/// An operator precedence alphabet (Σ, M), in which cells may still conflict.
///
/// The `#` row holds only ⋖ and the `#` column only ⋗, apart from # ≐ #.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    alphabet: Alphabet,
    cells: Vec<Relations>,
}

impl Matrix {
    /// A matrix that holds # ≐ # and nothing else.
    pub fn new(alphabet: Alphabet) -> Matrix {
        let cells = vec![Relations::NONE; alphabet.size() * alphabet.size()];
        let mut matrix = Matrix { alphabet, cells };
        matrix.add(Terminal::DELIMITER, Relation::Equal, Terminal::DELIMITER);
        matrix
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn cell(&self, a: Terminal, b: Terminal) -> Relations {
        self.cells[self.place(a, b)]
    }

    /// The relation from `a` to `b`; none if the cell is empty or a conflict.
    pub fn relation(&self, a: Terminal, b: Terminal) -> Option<Relation> {
        let cell = self.cell(a, b);
        Relation::ALL.into_iter().find(|&relation| cell == relation.into())
    }

    pub fn set(&mut self, a: Terminal, b: Terminal, relations: Relations) {
        let place = self.place(a, b);
        self.cells[place] = relations;
    }

    pub fn add(&mut self, a: Terminal, relation: Relation, b: Terminal) {
        self.set(a, b, Relations(self.cell(a, b).0 | Relations::from(relation).0));
    }

    /// The paper's convention: # yields to every letter, and every letter takes precedence over #.
    pub fn with_blanket_delimiters(mut self) -> Matrix {
        for letter in self.alphabet.letters() {
            self.add(Terminal::DELIMITER, Relation::Yields, letter);
            self.add(letter, Relation::Takes, Terminal::DELIMITER);
        }
        self
    }

    /// Every pair of terminals, row by row, with the delimiter last.
    pub fn pairs(&self) -> impl Iterator<Item = (Terminal, Terminal)> + use<> {
        let terminals = self.alphabet.with_delimiter();
        terminals.clone().flat_map(move |a| terminals.clone().map(move |b| (a, b)))
    }

    pub fn conflicts(&self) -> impl Iterator<Item = (Terminal, Terminal)> {
        self.pairs().filter(|&(a, b)| self.cell(a, b).is_conflict())
    }

    fn place(&self, a: Terminal, b: Terminal) -> usize {
        a.index() * self.alphabet.size() + b.index()
    }
}
