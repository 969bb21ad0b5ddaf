//! Random formulas, and their truth by the book. Nothing is shared with the reader or the evaluators, and μ, `Tree` and
//! `match` come from their definitions.

use proptest::prelude::*;

use crate::logic::formula::Logic;
use crate::precedence::{Relation, Role};
use crate::symbols::Terminal;
use crate::testing::naive::is_chain;

/// The variables x, y and z, and the sets X and Y.
pub const POSITIONS: [&str; 3] = ["x", "y", "z"];
pub const SETS: [&str; 2] = ["X", "Y"];
const SIGNS: [&str; 6] = ["<", "<=", "=", "!=", ">", ">="];
const CONNECTIVES: [&str; 4] = ["&", "|", "->", "<->"];

/// A variable, or `first` as 3, `last` as 4 and a number as 5; and an offset.
#[derive(Clone, Copy, Debug)]
pub struct Term(usize, isize);

#[derive(Clone, Debug)]
pub enum Naive {
    Letter(usize, Term),
    In(Term, usize, bool),
    Sets(usize, &'static str, usize),
    Compare(Term, &'static str, Term),
    End(bool, Term),
    /// `mu`, `match`, or `succ` in the logic of words.
    Arc(Term, Term),
    /// These two are `succ` unless there is a matrix.
    Related(Term, Relation, Term),
    Tree([Term; 4]),
    Not(Box<Naive>),
    Binary(Box<Naive>, &'static str, Box<Naive>),
    Position(bool, usize, Box<Naive>),
    Set(bool, usize, Box<Naive>),
    /// The body as a definition with the parameter x, which is used on the term.
    Defined(Box<Naive>, Term),
}

pub fn formula() -> impl Strategy<Value = Naive> {
    let term = || {
        let variable =
            (0..3usize, prop::sample::select(&[0isize, 0, 0, 0, 0, 0, 1, -1, 2][..])).prop_map(|(x, k)| Term(x, k));
        let constant =
            prop::sample::select(&[Term(3, 0), Term(3, 1), Term(4, 0), Term(4, -1), Term(4, 1), Term(5, 2)][..]);
        prop_oneof![8 => variable, 1 => constant]
    };
    let atom = prop_oneof![
        4 => (0..4usize, term()).prop_map(|(letter, term)| Naive::Letter(letter, term)),
        2 => (term(), 0..2usize, any::<bool>()).prop_map(|(term, set, is_in)| Naive::In(term, set, is_in)),
        1 => (0..2usize, prop::sample::select(&["sub", "=", "!="][..]), 0..2usize).prop_map(|(a, sign, b)| Naive::Sets(a, sign, b)),
        2 => (term(), prop::sample::select(&SIGNS[..]), term()).prop_map(|(a, sign, b)| Naive::Compare(a, sign, b)),
        1 => (any::<bool>(), term()).prop_map(|(is_last, term)| Naive::End(is_last, term)),
        4 => (term(), term()).prop_map(|(a, b)| Naive::Arc(a, b)),
        1 => (term(), prop::sample::select(&Relation::ALL[..]), term()).prop_map(|(a, sign, b)| Naive::Related(a, sign, b)),
        1 => [term(), term(), term(), term()].prop_map(Naive::Tree),
    ];
    atom.prop_recursive(4, 10, 2, move |inner| {
        let inner = || inner.clone().prop_map(Box::new);
        prop_oneof![
            1 => inner().prop_map(Naive::Not),
            6 => (inner(), prop::sample::select(&CONNECTIVES[..]), inner()).prop_map(|(a, sign, b)| Naive::Binary(a, sign, b)),
            3 => (any::<bool>(), 0..3usize, inner()).prop_map(|(exists, x, body)| Naive::Position(exists, x, body)),
            1 => (any::<bool>(), 0..2usize, inner()).prop_map(|(exists, x, body)| Naive::Set(exists, x, body)),
            1 => (inner(), term()).prop_map(|(body, term)| Naive::Defined(body, term)),
        ]
    })
}

/// A formula under a quantifier for each variable that it leaves free.
pub fn sentence() -> impl Strategy<Value = Naive> {
    let closed = (formula(), any::<[bool; 5]>()).prop_map(|(mut body, exists)| {
        for (variable, exists) in exists.into_iter().enumerate() {
            body = match variable {
                _ if !body.has_free(variable) => body,
                0..3 => Naive::Position(exists, variable, Box::new(body)),
                _ => Naive::Set(exists, variable - 3, Box::new(body)),
            };
        }
        body
    });
    closed.prop_filter("too slow by the book", |sentence| sentence.cost() <= 10_000)
}

/// A word with its positions.
pub struct World<'a> {
    logic: &'a Logic,
    pub letters: Vec<Terminal>,
    arcs: Vec<(usize, usize)>,
}

/// The positions, then the sets as bits.
pub type Values = [usize; 5];

impl World<'_> {
    /// None for a word that the logic leaves out.
    pub fn new<'a>(logic: &'a Logic, word: &[Terminal]) -> Option<World<'a>> {
        let (mut letters, mut arcs, mut calls) = (word.to_vec(), Vec::new(), Vec::new());
        match logic {
            Logic::Precedence(matrix) => {
                letters = [&[Terminal::DELIMITER], word, &[Terminal::DELIMITER]].concat();
                let pairs = (0..letters.len()).flat_map(|x| (x + 2..word.len() + 2).map(move |y| (x, y)));
                arcs.extend(pairs.filter(|&(x, y)| is_chain(matrix, &letters, x, y)));
                (word.is_empty() || arcs.contains(&(0, word.len() + 1))).then_some(())?;
            }
            Logic::Nested(partition, _) => {
                for (position, &letter) in word.iter().enumerate() {
                    match partition.role(letter) {
                        Role::Call => calls.push(position),
                        Role::Return => arcs.extend(calls.pop().map(|call| (call, position))),
                        Role::Internal => {}
                    }
                }
            }
            _ => arcs.extend((1..word.len()).map(|position| (position - 1, position))),
        }
        (!letters.is_empty()).then_some(World { logic, letters, arcs })
    }

    /// The paper's abbreviation, with z and v between x and y.
    fn is_tree(&self, [x, z, v, y]: [usize; 4]) -> bool {
        let mu = |x, y| self.arcs.contains(&(x, y));
        let starts = z < y && (x + 1 == z || mu(x, z)) && !(z + 1..y).any(|t| mu(x, t));
        mu(x, y) && starts && x < v && (v + 1 == y || mu(v, y)) && !(x + 1..v).any(|t| mu(t, y))
    }
}

fn letter(logic: &Logic, number: usize) -> Terminal {
    Terminal::new(logic.terminals().start + number % logic.terminals().len())
}

impl Term {
    fn print(self) -> String {
        match self {
            Term(5, number) => number.to_string(),
            Term(base, 0) => ["x", "y", "z", "first", "last"][base].to_owned(),
            Term(base, offset) => format!("{}{offset:+}", Term(base, 0).print()),
        }
    }

    fn value(self, world: &World, values: Values) -> Option<usize> {
        let base = [values[0], values[1], values[2], 0, world.letters.len() - 1, 0][self.0];
        base.checked_add_signed(self.1).filter(|&position| position < world.letters.len())
    }
}

impl Naive {
    /// How many atoms are evaluated on six positions at most.
    fn cost(&self) -> usize {
        match self {
            Naive::Not(body) | Naive::Defined(body, _) => body.cost(),
            Naive::Binary(a, _, b) => a.cost() + b.cost(),
            Naive::Position(_, _, body) => 6 * body.cost(),
            Naive::Set(_, _, body) => 64 * body.cost(),
            _ => 1,
        }
    }

    /// Variables are numbered as in [`Values`].
    pub fn has_free(&self, variable: usize) -> bool {
        let any = |terms: &[&Term]| variable < 3 && terms.iter().any(|term| term.0 == variable);
        match self {
            Naive::Letter(_, term) | Naive::End(_, term) => any(&[term]),
            Naive::In(term, set, _) => any(&[term]) || set + 3 == variable,
            Naive::Sets(a, _, b) => a + 3 == variable || b + 3 == variable,
            Naive::Compare(a, _, b) | Naive::Arc(a, b) | Naive::Related(a, _, b) => any(&[a, b]),
            Naive::Tree(terms) => any(&terms.each_ref()),
            Naive::Not(body) => body.has_free(variable),
            Naive::Binary(a, _, b) => a.has_free(variable) || b.has_free(variable),
            Naive::Position(_, bound, body) => *bound != variable && body.has_free(variable),
            Naive::Set(_, bound, body) => bound + 3 != variable && body.has_free(variable),
            Naive::Defined(body, term) => any(&[term]) || (variable != 0 && body.has_free(variable)),
        }
    }

    pub fn print(&self, logic: &Logic) -> String {
        let quantified = |exists: bool, name, body: &Naive| {
            format!("({} {name}: {})", ["forall", "exists"][usize::from(exists)], body.print(logic))
        };
        match (self, logic) {
            (Naive::Letter(number, term), _) => {
                format!("'{}'({})", logic.alphabet().name(letter(logic, *number)), term.print())
            }
            (Naive::In(term, set, is_in), _) => {
                format!("{} {} {}", term.print(), if *is_in { "in" } else { "notin" }, SETS[*set])
            }
            (Naive::Sets(a, sign, b), _) => format!("{} {sign} {}", SETS[*a], SETS[*b]),
            (Naive::Compare(a, sign, b), _) => format!("{} {sign} {}", a.print(), b.print()),
            (Naive::End(is_last, term), _) => format!("{}({})", if *is_last { "last" } else { "first" }, term.print()),
            (Naive::Arc(a, b), Logic::Precedence(_)) => format!("mu({}, {})", a.print(), b.print()),
            (Naive::Arc(a, b), Logic::Nested(..)) => format!("match({}, {})", a.print(), b.print()),
            (Naive::Related(a, relation, b), Logic::Precedence(_)) => {
                format!("{} {} {}", a.print(), relation.sign(), b.print())
            }
            (Naive::Tree(terms), Logic::Precedence(_)) => format!("Tree({})", terms.map(Term::print).join(", ")),
            (Naive::Arc(a, b) | Naive::Related(a, _, b) | Naive::Tree([a, b, ..]), _) => {
                format!("succ({}, {})", a.print(), b.print())
            }
            (Naive::Not(body), _) => format!("!{}", body.print(logic)),
            (Naive::Binary(a, sign, b), _) => format!("({} {sign} {})", a.print(logic), b.print(logic)),
            (Naive::Position(exists, variable, body), _) => quantified(*exists, POSITIONS[*variable], body),
            (Naive::Set(exists, variable, body), _) => quantified(*exists, SETS[*variable], body),
            (Naive::Defined(body, term), _) => format!("(let p(x) := {}; p({}))", body.print(logic), term.print()),
        }
    }

    pub fn holds(&self, world: &World, values: Values) -> bool {
        self.truth(world, values).unwrap_or(false)
    }

    /// None for an atom with a term outside the word.
    fn truth(&self, world: &World, values: Values) -> Option<bool> {
        let at = |term: &Term| term.value(world, values);
        let with = |variable: usize, value: usize, body: &Naive| {
            let mut values = values;
            values[variable] = value;
            body.holds(world, values)
        };
        let quantified = |exists: bool, variable, count: usize, body| {
            exists == (0..count).any(|value| with(variable, value, body) == exists)
        };
        Some(match (self, world.logic) {
            (Naive::Letter(number, term), logic) => world.letters[at(term)?] == letter(logic, *number),
            (Naive::In(term, set, is_in), _) => (values[3 + set] >> at(term)? & 1 == 1) == *is_in,
            (Naive::Sets(a, "sub", b), _) => values[3 + a] & !values[3 + b] == 0,
            (Naive::Sets(a, sign, b), _) => (values[3 + a] == values[3 + b]) == (*sign == "="),
            (Naive::Compare(a, sign, b), _) => {
                let (a, b) = (at(a)?, at(b)?);
                [a < b, a <= b, a == b, a != b, a > b, a >= b][SIGNS.iter().position(|other| other == sign)?]
            }
            (Naive::End(is_last, term), _) => at(term)? == if *is_last { world.letters.len() - 1 } else { 0 },
            (Naive::Arc(a, b), _) => world.arcs.contains(&(at(a)?, at(b)?)),
            (Naive::Related(a, relation, b), Logic::Precedence(matrix)) => {
                matrix.cell(world.letters[at(a)?], world.letters[at(b)?]).contains(*relation)
            }
            (Naive::Tree([x, z, v, y]), Logic::Precedence(_)) => world.is_tree([at(x)?, at(z)?, at(v)?, at(y)?]),
            (Naive::Related(a, _, b) | Naive::Tree([a, b, ..]), _) => at(a)? + 1 == at(b)?,
            (Naive::Not(body), _) => !body.holds(world, values),
            (Naive::Binary(a, sign, b), _) => {
                let (a, b) = (a.holds(world, values), b.holds(world, values));
                [a && b, a || b, !a || b, a == b][CONNECTIVES.iter().position(|other| other == sign)?]
            }
            (Naive::Position(exists, variable, body), _) => quantified(*exists, *variable, world.letters.len(), body),
            (Naive::Set(exists, variable, body), _) => {
                quantified(*exists, 3 + variable, 1 << world.letters.len(), body)
            }
            (Naive::Defined(body, term), _) => with(0, at(term)?, body),
        })
    }
}
