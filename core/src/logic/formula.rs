//! Formulas of monadic second-order logic, as they were written.

use std::ops::Range;

use index_vec::{IndexVec, define_index_type};

use crate::diagnostics::Span;
use crate::precedence::{Matrix, Partition, Relation};
use crate::symbols::{Alphabet, Terminal};

/// How deep a formula may nest, counting the definitions that it uses. Walks over a formula recurse this far at most.
pub const MAX_DEPTH: usize = 200;

define_index_type! { pub struct NodeId = u32; }
define_index_type! {
    /// Every quantifier and parameter has its own, whatever its name.
    pub struct Variable = u32;
}
define_index_type! { pub struct DefinitionId = u32; }

/// What a formula speaks about.
#[derive(Clone, Debug)]
pub enum Logic {
    /// Words that are not empty, with positions 0 to n−1.
    Words(Alphabet),
    /// Likewise, with `match`. The matrix is that of the partition.
    Nested(Partition, Matrix),
    /// The words compatible with a matrix, with positions 0 to n+1 of `#w#`, and `mu`.
    Precedence(Matrix),
    /// Words with some matching, which has that name: the logic of context-free languages.
    Matching(Alphabet, String),
}

impl Logic {
    pub fn nested(partition: Partition) -> Logic {
        let matrix = partition.matrix();
        Logic::Nested(partition, matrix)
    }

    pub fn alphabet(&self) -> &Alphabet {
        match self {
            Logic::Words(alphabet) | Logic::Matching(alphabet, _) => alphabet,
            Logic::Nested(_, matrix) | Logic::Precedence(matrix) => matrix.alphabet(),
        }
    }

    /// The matrix that gives words their tree.
    pub fn matrix(&self) -> Option<&Matrix> {
        match self {
            Logic::Nested(_, matrix) | Logic::Precedence(matrix) => Some(matrix),
            Logic::Words(_) | Logic::Matching(..) => None,
        }
    }

    pub fn has_delimiters(&self) -> bool {
        matches!(self, Logic::Precedence(_))
    }

    pub fn has_automata(&self) -> bool {
        !matches!(self, Logic::Matching(..))
    }

    /// The indices of the terminals that a position can hold.
    pub fn terminals(&self) -> Range<usize> {
        usize::from(!self.has_delimiters())..self.alphabet().size()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Variable(Variable),
    /// Position 0, from which a number counts.
    Zero,
    First,
    Last,
}

/// A position, or a set variable with no offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    pub base: Base,
    pub offset: i32,
}

impl Term {
    /// The variable, if the term is nothing more.
    pub fn variable(self) -> Option<Variable> {
        match self.base {
            Base::Variable(variable) if self.offset == 0 => Some(variable),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predicate {
    Truth(bool),
    Letter(Terminal),
    In,
    NotIn,
    Subset,
    /// Of two positions or of two sets, like `Unequal`.
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Related(Relation),
    Successor,
    First,
    Last,
    Mu,
    /// The matching of calls and returns, or the one that is quantified.
    Match,
    Tree,
    Defined(DefinitionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Exists,
    Forall,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// False if any of its terms lies outside the word.
    Atom(Predicate, Vec<Term>),
    Not(NodeId),
    And(Vec<NodeId>),
    Or(Vec<NodeId>),
    Implies([NodeId; 2]),
    Iff([NodeId; 2]),
    Quantified(Quantifier, Vec<Variable>, NodeId),
    Let(Vec<DefinitionId>, NodeId),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub parameters: Vec<Variable>,
    /// The variables from around the definition that its body depends on.
    pub captured: Vec<Variable>,
    pub body: NodeId,
}

#[derive(Clone, Debug)]
pub struct Formula {
    pub logic: Logic,
    /// The document, to which the spans refer.
    pub text: String,
    /// A node comes after its parts, and the whole formula is last.
    pub nodes: IndexVec<NodeId, Node>,
    pub names: IndexVec<Variable, String>,
    pub definitions: IndexVec<DefinitionId, Definition>,
    /// A word is in the language if some values of these satisfy the formula.
    pub free: Vec<Variable>,
    /// Whether the language has the empty word, in a logic that gives it no position to speak of.
    pub has_empty_word: bool,
}

pub fn is_set_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Formula {
    pub fn root(&self) -> NodeId {
        self.nodes.last_idx()
    }

    pub fn is_set(&self, variable: Variable) -> bool {
        is_set_name(&self.names[variable])
    }

    /// The formulas directly under a node. Under the use of a definition is its body.
    pub fn parts(&self, node: NodeId) -> &[NodeId] {
        match &self.nodes[node].kind {
            Kind::Atom(Predicate::Defined(id), _) => std::slice::from_ref(&self.definitions[*id].body),
            Kind::Atom(..) => &[],
            Kind::Not(part) | Kind::Quantified(_, _, part) | Kind::Let(_, part) => std::slice::from_ref(part),
            Kind::And(parts) | Kind::Or(parts) => parts,
            Kind::Implies(parts) | Kind::Iff(parts) => parts,
        }
    }

    /// The node itself, or the formula after its definitions.
    pub fn past_definitions(&self, mut node: NodeId) -> NodeId {
        while let Kind::Let(_, body) = self.nodes[node].kind {
            node = body;
        }
        node
    }

    /// Its truth where there is no position at all: `forall x` holds, `exists x` fails, and every set is empty.
    pub fn holds_without_positions(&self) -> bool {
        let are_sets = |variables: &[Variable]| variables.iter().all(|&variable| self.is_set(variable));
        let mut truths: IndexVec<NodeId, bool> = IndexVec::new();
        for node in &self.nodes {
            truths.push(match &node.kind {
                Kind::Atom(_, terms)
                    if !terms.iter().all(|term| term.variable().is_some_and(|own| self.is_set(own))) =>
                {
                    false
                }
                Kind::Atom(Predicate::Defined(id), _) => truths[self.definitions[*id].body],
                Kind::Atom(predicate, _) => {
                    matches!(predicate, Predicate::Truth(true) | Predicate::Subset | Predicate::Equal)
                }
                Kind::Not(part) => !truths[*part],
                Kind::And(parts) => parts.iter().all(|&part| truths[part]),
                Kind::Or(parts) => parts.iter().any(|&part| truths[part]),
                Kind::Implies([premise, conclusion]) => !truths[*premise] || truths[*conclusion],
                Kind::Iff([left, right]) => truths[*left] == truths[*right],
                Kind::Quantified(quantifier, variables, _) if !are_sets(variables) => *quantifier == Quantifier::Forall,
                Kind::Quantified(_, _, part) | Kind::Let(_, part) => truths[*part],
            });
        }
        are_sets(&self.free) && truths[self.root()]
    }

    /// The start of a node's text, on one line, for a message.
    pub fn excerpt(&self, node: NodeId) -> String {
        const MOST: usize = 70;
        // Every shape asks for one, so a long line is not searched to its end.
        let text = &self.text[self.nodes[node].span.range()];
        let lines = text[..text.floor_char_boundary(50 * MOST)].lines();
        let words = lines.flat_map(|line| line.split_whitespace().take_while(|word| !word.starts_with("//")));
        let mut excerpt = String::new();
        for word in words {
            excerpt += if excerpt.is_empty() { "" } else { " " };
            excerpt += word;
            if excerpt.len() > 4 * MOST {
                break;
            }
        }
        crate::diagnostics::shortened(&excerpt, MOST)
    }
}
