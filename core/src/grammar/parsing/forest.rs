//! All the trees of a word, shared: what Earley's parser leaves behind.
//!
//! A *phrase* is a nonterminal over a stretch of the word, with each rule that derives it. An item has a *link* for
//! each place at which its last symbol can start. The first choice anywhere was found before all that uses it, so first
//! choices always end in a finite tree, even if the grammar has cycles.

use std::collections::VecDeque;

use index_vec::{IndexVec, define_index_type, index_vec};

use super::earley;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::Grammar;
use crate::grammar::operator::obeying::Refinement;
use crate::grammar::tree::{Node, NodeId, SyntaxTree};
use crate::symbols::{RuleId, Terminal};

define_index_type! { pub struct ItemId = u32; }
define_index_type! { pub struct PhraseId = u32; }

#[derive(Clone, Copy)]
pub struct Link {
    before: ItemId,
    /// None for a letter.
    child: Option<PhraseId>,
}

#[derive(Default)]
pub struct Forest {
    pub(super) links: IndexVec<ItemId, Vec<Link>>,
    pub(super) phrases: IndexVec<PhraseId, Vec<(RuleId, ItemId)>>,
    /// None if the word is no sentence.
    pub(super) root: Option<PhraseId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeCount {
    /// It stops at the largest number there is.
    Finite(u64),
    Infinite,
}

/// Up to `most` different trees of a word, for any grammar.
pub fn trees(grammar: &Grammar, word: &[Terminal], most: usize, budget: &Budget) -> Result<Vec<SyntaxTree>> {
    let whole = Refinement::whole(grammar);
    earley::parse(&whole.grammar, word, budget)?.1.trees(grammar, &whole, word, most, budget)
}

/// What remains to be done while a tree is read off, from left to right.
enum Task {
    Letter,
    Phrase(PhraseId),
    /// Joins the subtrees from that index on.
    Join(RuleId, usize),
}

/// Follows the given choices, then always the first, and records how many there were each time.
struct Choices<'a> {
    given: &'a [usize],
    offered: Vec<usize>,
}

impl Choices<'_> {
    fn pick<T: Copy>(&mut self, options: &[T]) -> Option<T> {
        if options.len() < 2 {
            return options.first().copied();
        }
        self.offered.push(options.len());
        Some(options[self.given.get(self.offered.len() - 1).copied().unwrap_or(0)])
    }
}

impl Forest {
    pub(super) fn link(&mut self, item: ItemId, before: ItemId, child: Option<PhraseId>) {
        if self.links.len() <= item.index() {
            self.links.resize(item.index() + 1, Vec::new());
        }
        self.links[item].push(Link { before, child });
    }

    pub(super) fn complete(&mut self, known: Option<PhraseId>, rule: RuleId, item: ItemId) -> PhraseId {
        let phrase = known.unwrap_or_else(|| self.phrases.push(Vec::new()));
        self.phrases[phrase].push((rule, item));
        phrase
    }

    fn links_of(&self, item: ItemId) -> &[Link] {
        self.links.get(item).map_or(&[], Vec::as_slice)
    }

    /// Up to `most` different trees over the rules of `grammar`, of which `parsed` is the refinement that was parsed.
    ///
    /// Each node's step is its place in a bottom-up parse, counted from 1.
    pub fn trees(
        &self,
        grammar: &Grammar,
        parsed: &Refinement,
        word: &[Terminal],
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<SyntaxTree>> {
        let Some(root) = self.root else { return Ok(Vec::new()) };
        let (mut trees, mut open) = (Vec::new(), VecDeque::from([Vec::new()]));
        while let Some(given) = open.pop_front().filter(|_| trees.len() < most) {
            let mut choices = Choices { given: &given, offered: Vec::new() };
            trees.push(self.tree(root, grammar, parsed, word, &mut choices, budget)?);
            let later = choices.offered.iter().enumerate().skip(given.len());
            for (place, other) in
                later.flat_map(|(place, &options)| (1..options).map(move |other| (place, other))).take(most)
            {
                let mut next = given.clone();
                next.resize(place, 0);
                next.push(other);
                open.push_back(next);
            }
        }
        Ok(trees)
    }

    fn tree(
        &self,
        root: PhraseId,
        grammar: &Grammar,
        parsed: &Refinement,
        word: &[Terminal],
        choices: &mut Choices,
        budget: &Budget,
    ) -> Result<SyntaxTree> {
        let mut tree = SyntaxTree::over(word);
        let (mut tasks, mut subtrees): (_, Vec<NodeId>) = (vec![Task::Phrase(root)], Vec::new());
        let (mut read, mut step) = (0, 0);
        while let Some(task) = tasks.pop() {
            budget.spend(2)?;
            match task {
                Task::Letter => {
                    (read, step) = (read + 1, step + 1);
                    let leaf = tree.leaf(read);
                    tree.nodes[leaf].step = step;
                    subtrees.push(leaf);
                }
                Task::Phrase(phrase) => {
                    let Some((rule, mut item)) = choices.pick(&self.phrases[phrase]) else { continue };
                    tasks.extend(parsed.origins[rule].map(|origin| Task::Join(origin, subtrees.len())));
                    while let Some(Link { before, child }) = choices.pick(self.links_of(item)) {
                        tasks.push(child.map_or(Task::Letter, Task::Phrase));
                        item = before;
                    }
                }
                Task::Join(rule, first) => {
                    budget.allocate(2 * size_of::<Node>())?;
                    step += 1;
                    let children = subtrees.split_off(first);
                    subtrees.push(tree.join(grammar.rules[rule].lhs, rule, children, read + 1, step));
                }
            }
        }
        Ok(tree)
    }

    /// Linear in the forest: a depth-first search over the items, in which meeting an open one means a cycle.
    pub fn count(&self) -> TreeCount {
        let Some(root) = self.root else { return TreeCount::Finite(0) };
        let items = |phrase: PhraseId| self.phrases[phrase].iter().map(|&(_, item)| item);
        let mut counts: IndexVec<ItemId, Option<u64>> = index_vec![None; self.links.len()];
        let mut is_open: IndexVec<ItemId, bool> = index_vec![false; self.links.len()];
        let of_item = |counts: &IndexVec<ItemId, Option<u64>>, item| counts.get(item).copied().flatten().unwrap_or(1);
        let of_phrase = |counts: &IndexVec<ItemId, Option<u64>>, phrase| {
            items(phrase).map(|item| of_item(counts, item)).fold(0, u64::saturating_add)
        };
        let mut tasks: Vec<(ItemId, bool)> = items(root).map(|item| (item, false)).collect();
        while let Some((item, is_leaving)) = tasks.pop() {
            let links = self.links_of(item);
            if is_leaving {
                let ways = |link: &Link| {
                    of_item(&counts, link.before)
                        .saturating_mul(link.child.map_or(1, |child| of_phrase(&counts, child)))
                };
                counts[item] = Some(links.iter().map(ways).fold(0, u64::saturating_add));
            } else if !links.is_empty() && counts[item].is_none() {
                if std::mem::replace(&mut is_open[item], true) {
                    return TreeCount::Infinite;
                }
                tasks.push((item, true));
                let below = links.iter().flat_map(|link| link.child.into_iter().flat_map(items).chain([link.before]));
                tasks.extend(below.map(|item| (item, false)));
            }
        }
        TreeCount::Finite(of_phrase(&counts, root))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, naive, random};

    fn count(text: &str, word: &str) -> TreeCount {
        let grammar = testing::grammar(text);
        earley::parse(&grammar, &testing::word(&grammar.alphabet, word), &Budget::default()).unwrap().1.count()
    }

    #[test]
    fn trees_are_counted() {
        let catalan = ["a", "aa", "aaa", "aaaa", "aaaaa", "aaaaaa"].map(|word| count("S -> S S | a | a", word));
        assert_eq!(catalan, [1, 1, 2, 5, 14, 42].map(TreeCount::Finite));
        assert_eq!(count("S -> A A a\nA -> ε | B\nB -> ε", "a"), TreeCount::Finite(4));
        assert_eq!(count("S -> S S | a | ε", "a"), TreeCount::Infinite);
        assert_eq!(count("S -> S S | a", &"a".repeat(50)), TreeCount::Finite(u64::MAX));
    }

    #[test]
    fn repeated_symbols_are_children_of_one_node() {
        let grammar = testing::grammar("S -> ( A , )+ A\nA -> a");
        let found = trees(&grammar, &testing::word(&grammar.alphabet, "a,a,a"), 3, &Budget::default()).unwrap();
        assert_eq!(
            found.iter().map(|tree| testing::bracketed(&grammar, tree)).collect::<Vec<_>>(),
            ["S[A[a] , A[a] , A[a]]"]
        );
    }

    proptest! {
        #![proptest_config(testing::cases(100))]

        #[test]
        fn trees_are_different_derivations_and_as_many_as_counted(grammar in random::grammar()) {
            let budget = Budget::default();
            for word in naive::language(&grammar, 4) {
                let found = trees(&grammar, &word, 6, &budget).unwrap();
                found.iter().for_each(|tree| testing::assert_is_derivation(&grammar, tree, &word));
                let different: BTreeSet<_> = found.iter().map(|tree| testing::bracketed(&grammar, tree)).collect();
                let expected = match earley::parse(&grammar, &word, &budget).unwrap().1.count() {
                    TreeCount::Finite(count) => count.min(6),
                    TreeCount::Infinite => 6,
                };
                prop_assert_eq!((found.len() as u64, different.len() as u64), (expected, expected));
            }
        }
    }
}
