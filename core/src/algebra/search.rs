//! All the sentences of any context-free grammar, one length after another: what is left when nothing can be proved.
//!
//! Right sides are cut into pairs. The words of a pair are made of shorter ones, except where one half is ε; then a
//! word is passed on as by a renaming rule. The cost is that of writing the words down, not |Σ|ⁿ.

use index_vec::{IndexVec, define_index_type};

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Symbol};
use crate::symbols::{Alphabet, OrderedSet, Terminal};

define_index_type! { struct NodeId = u32; }

pub type Words = OrderedSet<Box<[Terminal]>>;

/// A symbol, or the start of a right side.
#[derive(Default)]
struct Node {
    letter: Option<Terminal>,
    halves: Option<(NodeId, NodeId)>,
    is_nullable: bool,
    /// The nodes that have every word of this one.
    heirs: Vec<NodeId>,
    /// By length.
    words: Vec<Words>,
}

pub struct Sentences {
    nodes: IndexVec<NodeId, Node>,
    axiom: NodeId,
}

impl Sentences {
    /// The words are over `alphabet`, which includes the grammar's.
    pub fn of(grammar: &Grammar, alphabet: &Alphabet) -> Sentences {
        let grammar = grammar.without_repetition();
        let letters = grammar.alphabet.indices_in(alphabet).into_iter();
        let nonterminals =
            grammar.nullable().into_iter().map(|rule| Node { is_nullable: rule.is_some(), ..Node::default() });
        let mut nodes: IndexVec<NodeId, Node> =
            letters.map(|letter| Node { letter: Some(letter), ..Node::default() }).chain(nonterminals).collect();
        let node = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(letter) => NodeId::new(letter.index()),
            Symbol::Nonterminal(inner) => NodeId::new(grammar.alphabet.size() + inner.index()),
        };
        let useful = grammar.useful();
        for rule in grammar.rules.iter().filter(|rule| useful[rule.lhs]) {
            let whole = rule.rhs.iter().map(node).reduce(|left, right| {
                let is_nullable = nodes[left].is_nullable && nodes[right].is_nullable;
                let pair = nodes.push(Node { halves: Some((left, right)), is_nullable, ..Node::default() });
                for (half, other) in [(left, right), (right, left)] {
                    if nodes[other].is_nullable {
                        nodes[half].heirs.push(pair);
                    }
                }
                pair
            });
            whole.into_iter().for_each(|whole| nodes[whole].heirs.push(node(&Symbol::Nonterminal(rule.lhs))));
        }
        Sentences { axiom: node(&Symbol::Nonterminal(grammar.axiom)), nodes }
    }

    /// The sentences of length 0 at the first call, then those of length 1, and so on.
    pub fn next_length(&mut self, budget: &Budget) -> Result<Words> {
        let length = self.nodes[self.axiom].words.len();
        let mut new: Vec<(NodeId, Box<[Terminal]>)> = Vec::new();
        for (id, node) in self.nodes.iter_enumerated() {
            budget.spend(1 + length / 4)?;
            new.extend((length == 0 && node.is_nullable).then(|| (id, Box::default())));
            new.extend(node.letter.filter(|_| length == 1).map(|letter| (id, [letter].into())));
            let Some((left, right)) = node.halves else { continue };
            for cut in 1..length {
                let (starts, ends) = (&self.nodes[left].words[cut], &self.nodes[right].words[length - cut]);
                budget.spend(starts.len().saturating_mul(ends.len()).saturating_mul(4))?;
                new.extend(
                    starts.iter().flat_map(|start| ends.iter().map(move |end| (id, [&start[..], end].concat().into()))),
                );
            }
        }
        self.nodes.iter_mut().for_each(|node| node.words.push(Words::default()));
        while let Some((id, word)) = new.pop() {
            let node = &mut self.nodes[id];
            if !node.words[length].contains(&word) {
                budget.spend(4 * node.heirs.len())?;
                budget.allocate(48 + size_of_val(&word[..]))?;
                new.extend(node.heirs.iter().map(|&heir| (heir, word.clone())));
                node.words[length].insert(word);
            }
        }
        Ok(self.nodes[self.axiom].words[length].clone())
    }
}
