//! Calls, returns and internals, and the partitioned matrices that stand for them.
//!
//! In such a matrix a call yields to calls and internals and is equal to returns, and every other letter takes
//! precedence over all. So each filled cell says something about its two letters, and one pass finds the roles.

use index_vec::{IndexVec, index_vec};

use super::{Matrix, Relation};
use crate::symbols::{Alphabet, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Call,
    Return,
    Internal,
}

impl Role {
    pub const ALL: [Role; 3] = [Role::Call, Role::Return, Role::Internal];

    pub fn name(self) -> &'static str {
        ["call", "return", "internal"][self as usize]
    }

    /// `a call`.
    pub fn with_article(self) -> &'static str {
        ["a call", "a return", "an internal"][self as usize]
    }
}

/// (Σc, Σr, Σi).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    alphabet: Alphabet,
    roles: IndexVec<Terminal, Role>,
}

/// What a filled cell says about one of its letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Claim {
    pub cell: (Terminal, Relation, Terminal),
    pub role: Role,
    /// Whether the letter must have the role, or cannot.
    pub must: bool,
}

impl Claim {
    /// `must be a call`.
    pub fn phrase(self) -> String {
        format!("{} be {}", if self.must { "must" } else { "cannot" }, self.role.with_article())
    }
}

/// Two cells that leave a letter no role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub letter: Terminal,
    pub claims: [Claim; 2],
}

impl Partition {
    pub fn new(alphabet: Alphabet, role: impl Fn(Terminal) -> Role) -> Partition {
        let roles = std::iter::once(Role::Internal).chain(alphabet.letters().map(role)).collect();
        Partition { alphabet, roles }
    }

    /// A partition whose matrix includes this one. A letter that the filled cells leave free is an internal.
    pub fn of(matrix: &Matrix) -> Result<Partition, Vec<Obstacle>> {
        let alphabet = matrix.alphabet();
        // For each letter, a cell that rules out or demands its being a call or a return.
        let mut claims: IndexVec<Terminal, [[Option<Claim>; 2]; 2]> = index_vec![Default::default(); alphabet.size()];
        for (a, b) in matrix.pairs().filter(|&(a, b)| a != Terminal::DELIMITER && b != Terminal::DELIMITER) {
            for relation in matrix.cell(a, b).iter() {
                let mut claim = |letter: Terminal, role: Role, must: bool| {
                    let claim = Claim { cell: (a, relation, b), role, must };
                    claims[letter][role as usize][usize::from(must)].get_or_insert(claim);
                };
                claim(a, Role::Call, relation != Relation::Takes);
                if relation != Relation::Takes {
                    claim(b, Role::Return, relation == Relation::Equal);
                }
            }
        }
        let obstacle = |letter: Terminal| {
            let [[not_call, call], [not_return, is_return]] = claims[letter];
            let pair = call.zip(not_call).or(is_return.zip(not_return)).or(call.zip(is_return));
            pair.map(|claims| Obstacle { letter, claims: claims.into() })
        };
        let obstacles: Vec<Obstacle> = alphabet.letters().filter_map(obstacle).collect();
        let role = |letter: Terminal| match claims[letter] {
            [[_, Some(_)], _] => Role::Call,
            [_, [_, Some(_)]] => Role::Return,
            _ => Role::Internal,
        };
        if obstacles.is_empty() { Ok(Partition::new(alphabet.clone(), role)) } else { Err(obstacles) }
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn role(&self, letter: Terminal) -> Role {
        self.roles[letter]
    }

    pub fn letters(&self, role: Role) -> impl Iterator<Item = Terminal> {
        self.alphabet.letters().filter(move |&letter| self.roles[letter] == role)
    }

    /// The letters of both, unless they give one letter two roles.
    pub fn merged(&self, other: &Partition) -> Option<Partition> {
        let alphabet = self.alphabet.merged(&other.alphabet);
        let role_in = |partition: &Partition, letter| {
            partition.alphabet.find(alphabet.name(letter)).map(|own| partition.role(own))
        };
        let agree =
            self.alphabet.letters().all(|letter| role_in(other, letter).is_none_or(|role| role == self.role(letter)));
        let role = |letter| role_in(self, letter).or(role_in(other, letter)).unwrap_or(Role::Internal);
        agree.then(|| Partition::new(alphabet.clone(), role))
    }

    /// The partitioned matrix, which is total.
    pub fn matrix(&self) -> Matrix {
        let mut matrix = Matrix::new(self.alphabet.clone()).with_blanket_delimiters();
        for a in self.alphabet.letters() {
            for b in self.alphabet.letters() {
                let relation = match (self.role(a), self.role(b)) {
                    (Role::Call, Role::Return) => Relation::Equal,
                    (Role::Call, _) => Relation::Yields,
                    _ => Relation::Takes,
                };
                matrix.add(a, relation, b);
            }
        }
        matrix
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::precedence::Relations;
    use crate::testing::{self, random};

    proptest! {
        #![proptest_config(testing::cases(300))]

        #[test]
        fn finds_a_partition_whenever_one_fits(mut matrix in random::matrix(3), emptied in any::<u16>()) {
            for (index, (a, b)) in matrix.pairs().enumerate().take(15) {
                if emptied >> index & 1 == 1 {
                    matrix.set(a, b, Relations::NONE);
                }
            }
            let fits = |code: usize| {
                let role = |letter: Terminal| Role::ALL[code / [1, 3, 9][letter.index() - 1] % 3];
                matrix.is_within(&Partition::new(matrix.alphabet().clone(), role).matrix())
            };
            match Partition::of(&matrix) {
                Ok(partition) => prop_assert!(matrix.is_within(&partition.matrix())),
                Err(_) => prop_assert!(!(0..27).any(fits)),
            }
        }
    }
}
