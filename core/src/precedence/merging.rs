//! Union, inclusion and filling of matrices. Letters of different alphabets are matched by name.

use index_vec::IndexVec;

use super::{Matrix, Partition, Relation};
use crate::symbols::{Alphabet, Terminal};

impl Alphabet {
    /// These letters, which keep their indices, and then the new ones of `other`.
    pub fn merged(&self, other: &Alphabet) -> Alphabet {
        [self, other].into_iter().flat_map(|own| own.letters().map(|letter| own.name(letter))).collect()
    }

    /// The index in `other` of each terminal; the delimiter's for a letter that `other` lacks.
    pub fn indices_in(&self, other: &Alphabet) -> IndexVec<Terminal, Terminal> {
        let letters = self.letters().map(|letter| other.find(self.name(letter)).unwrap_or(Terminal::DELIMITER));
        std::iter::once(Terminal::DELIMITER).chain(letters).collect()
    }
}

impl Matrix {
    /// M₁ ∪ M₂, over the merged alphabet. The two are compatible if it has no conflict.
    pub fn merged(&self, other: &Matrix) -> Matrix {
        let mut merged = Matrix::new(self.alphabet().merged(other.alphabet()));
        for part in [self, other] {
            let index = part.alphabet().indices_in(merged.alphabet());
            for (a, b) in part.pairs() {
                part.cell(a, b).iter().for_each(|relation| merged.add(index[a], relation, index[b]));
            }
        }
        merged
    }

    /// M₁ ⊆ M₂.
    pub fn is_within(&self, other: &Matrix) -> bool {
        other.merged(self) == *other
    }

    pub fn empty_cells(&self) -> impl Iterator<Item = (Terminal, Terminal)> {
        self.pairs().filter(|&(a, b)| self.cell(a, b).is_empty())
    }

    /// A total matrix that includes this one. It is partitioned if it can be; otherwise the new cells hold ⋗.
    pub fn filled(&self) -> Matrix {
        if let Ok(partition) = Partition::of(self) {
            return partition.matrix();
        }
        let mut total = self.clone().with_blanket_delimiters();
        for (a, b) in self.empty_cells().filter(|&(a, _)| a != Terminal::DELIMITER) {
            total.add(a, Relation::Takes, b);
        }
        total
    }
}
