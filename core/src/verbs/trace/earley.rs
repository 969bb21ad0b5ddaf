//! The run for any grammar. Earley's parser finds all the trees; the run builds the first from the bottom up.

use index_vec::IndexVec;

use super::run::{Case, Ending, Run};
use super::{Machine, MoveKind, StackEntry};
use crate::budget::Budget;
use crate::diagnostics::{Result, grouped};
use crate::document::grammar::GrammarDocument;
use crate::figure::{Style, Text, text};
use crate::grammar::Grammar;
use crate::grammar::parsing::earley;
use crate::grammar::parsing::forest::TreeCount;
use crate::grammar::tree::{NodeId, SyntaxTree};
use crate::spell;

pub const TREES_SHOWN: usize = 4;

const STACK_SYMBOLS: usize = 14;

pub struct EarleyRun {
    pub case: Case,
    /// The first is stepped. For a rejected word, that is its leaves alone.
    pub trees: Vec<SyntaxTree>,
    pub count: TreeCount,
    /// The node that each move puts on the stack.
    moves: Vec<NodeId>,
    below: IndexVec<NodeId, Option<NodeId>>,
}

impl EarleyRun {
    pub fn top(&self, step: usize) -> Option<NodeId> {
        step.checked_sub(1).map(|before| self.moves[before])
    }

    pub fn action(&self, grammar: &Grammar, step: usize) -> Text {
        self.top(step).map(|top| &self.trees[0].nodes[top]).map_or_else(Text::default, |node| match node.rule {
            Some(rule) => text!["reduce by ", spell::rule(grammar, rule)],
            None => text!["shift ", spell::symbol(grammar, node.symbol)],
        })
    }

    pub fn stack(&self, grammar: &Grammar, step: usize) -> Text {
        let mut stack = std::iter::successors(self.top(step), |&id| self.below[id]);
        let mut symbols: Vec<Text> = stack
            .by_ref()
            .take(STACK_SYMBOLS)
            .map(|id| spell::symbol(grammar, self.trees[0].nodes[id].symbol))
            .collect();
        symbols.push(Text::styled(Style::Muted, if stack.next().is_some() { "…" } else { "#" }));
        Text::join(symbols.into_iter().rev(), " ")
    }

    pub fn counted(&self) -> String {
        match self.count {
            TreeCount::Finite(1) => "one tree".to_owned(),
            TreeCount::Finite(u64::MAX) => "more than 10¹⁹ trees".to_owned(),
            TreeCount::Finite(count) => format!("{} trees", grouped(count)),
            TreeCount::Infinite => "infinitely many trees, because a nonterminal derives itself".to_owned(),
        }
    }

    fn grammar(&self) -> Option<&Grammar> {
        self.case.document.get().map(GrammarDocument::grammar)
    }
}

impl Run for EarleyRun {
    fn of(case: Case, _: Machine, budget: &Budget) -> Result<EarleyRun> {
        let (document, word) = (case.document.expect::<GrammarDocument>()?, &case.word);
        let refinement = document.refinement(budget)?;
        let (continuation, forest) = earley::parse(&refinement.grammar, &word.letters, budget)?;
        let count = if word.unknown.is_none() { forest.count() } else { TreeCount::Finite(0) };
        let trees = if count == TreeCount::Finite(0) {
            let mut leaves = SyntaxTree::over(&word.letters);
            leaves
                .nodes
                .iter_mut()
                .for_each(|leaf| leaf.step = if leaf.start <= continuation.viable { leaf.start } else { usize::MAX });
            vec![leaves]
        } else {
            forest.trees(document.grammar(), &refinement, &word.letters, TREES_SHOWN, budget)?
        };
        let nodes = &trees[0].nodes;
        let mut moves: Vec<NodeId> = nodes.indices().filter(|&id| nodes[id].step != usize::MAX).collect();
        moves.sort_by_key(|&id| nodes[id].step);
        let mut below = IndexVec::from_vec(vec![None; nodes.len()]);
        for (index, &id) in moves.iter().enumerate() {
            below[id] = nodes[id]
                .children
                .first()
                .map_or(index.checked_sub(1).map(|before| moves[before]), |&first| below[first]);
        }
        Ok(EarleyRun { case, trees, count, moves, below })
    }

    fn is_accepted(&self) -> bool {
        self.count != TreeCount::Finite(0)
    }

    fn steps(&self) -> usize {
        self.moves.len()
    }

    fn kind_of_move(&self, step: usize) -> MoveKind {
        if self.trees[0].nodes[self.moves[step - 1]].rule.is_some() { MoveKind::Reduce } else { MoveKind::Shift }
    }

    fn letters_read(&self, step: usize) -> usize {
        self.top(step).map_or(0, |top| self.trees[0].nodes[top].end - 1)
    }

    fn stacked(&self, step: usize) -> Box<dyn Iterator<Item = StackEntry<'_>> + '_> {
        let nodes = std::iter::successors(self.top(step), |&id| self.below[id]);
        Box::new(nodes.filter_map(|id| Some(StackEntry::of(self.grammar()?.name(self.trees[0].nodes[id].symbol)))))
    }

    fn ending(&self, _: &Budget) -> Result<Ending> {
        let grammar = self.case.document.expect::<GrammarDocument>()?.grammar();
        if self.is_accepted() {
            let (axiom, trees) = (spell::nonterminal(grammar, grammar.axiom), format!(". It has {}.", self.counted()));
            return Ok(Ending::Accepted(text!["The whole word is reduced to the axiom ", axiom, trees]));
        }
        let read = self.steps();
        Ok(Ending::Stuck(match self.case.word.letters.get(read) {
            Some(&letter) => text![
                format!("At position {}, no sentence goes on with ", read + 1),
                spell::terminal(&grammar.alphabet, letter),
                "."
            ],
            None => self.case.unknown_letter().unwrap_or_else(|| "The word ends before a sentence does.".into()),
        }))
    }

    fn header(&self) -> Vec<&'static str> {
        vec!["move", "stack", "input"]
    }

    fn row(&self, step: usize) -> Vec<Text> {
        let Some(grammar) = self.grammar() else { return Vec::new() };
        vec![self.action(grammar, step), self.stack(grammar, step), self.case.delimited_input(self.letters_read(step))]
    }

    fn tree(&self) -> Option<&SyntaxTree> {
        Some(&self.trees[0])
    }
}
