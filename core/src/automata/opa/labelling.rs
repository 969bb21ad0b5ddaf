//! The syntax tree of a run of a grammar's automaton, labelled with the rules as the user wrote them.
//!
//! The automaton works as if empty and renaming rules were gone. Each pop is traced back to a written rule, and the
//! renamings above it and the empty subtrees beside its letters are put back.

use index_vec::IndexVec;

use super::from_grammar::GrammarAutomaton;
use super::run::{Computation, Outcome};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::operator::handles::Handles;
use crate::grammar::tree::{Node, NodeId, SyntaxTree};
use crate::grammar::{Grammar, Symbol};
use crate::precedence::{ChainId, Structure};
use crate::symbols::{Nonterminal, OrderedMap, RuleId};

pub struct LabelledTree {
    pub tree: SyntaxTree,
    /// For each reduced chain, the node of its handle and the topmost renaming of it.
    pub reductions: IndexVec<ChainId, (NodeId, NodeId)>,
}

pub fn label(
    grammar: &Grammar,
    handles: &Handles,
    automaton: &GrammarAutomaton,
    structure: &Structure,
    run: &Computation,
    mut tree: SyntaxTree,
    budget: &Budget,
) -> Result<LabelledTree> {
    budget.stage("labelling the tree");
    for step in (1..=run.steps()).filter(|&step| structure.pending(step).is_none()) {
        let leaf = tree.leaf(structure.top_position(step));
        tree.nodes[leaf].step = step;
    }
    let unread = structure.next_position(run.steps()) - 1..tree.letters();
    tree.nodes.raw[unread].iter_mut().for_each(|leaf| leaf.step = usize::MAX);

    let mut builder = Builder { grammar, handles, budget, tree, step: 0 };
    let mut reductions: IndexVec<ChainId, (NodeId, NodeId)> = IndexVec::new();
    for (id, chain) in structure.chains.iter_enumerated().take_while(|(_, chain)| chain.reduced_at <= run.steps()) {
        builder.step = chain.reduced_at;
        let mut children = Vec::new();
        for (index, inner) in chain.inner.iter().enumerate() {
            children.extend(inner.map(|inner| reductions[inner].1));
            children.extend(chain.spine.get(index).map(|&position| builder.tree.leaf(position)));
        }
        let rules = automaton.handle(run.states[builder.step - 1]).map_or(&[][..], |handle| handles.rules(handle));
        let Some(goal) = automaton.reduced(run.states[builder.step]) else { break };
        let Some((node, top)) = builder.reduce(goal, rules, &children)? else { break };
        builder.tree.nodes.raw[node.index()..].iter_mut().for_each(|node| node.chain = Some(id));
        reductions.push((node, top));
    }
    if run.outcome == Outcome::Accepted {
        builder.finish(&reductions)?;
    }
    Ok(LabelledTree { tree: builder.tree, reductions })
}

struct Builder<'a> {
    grammar: &'a Grammar,
    handles: &'a Handles,
    budget: &'a Budget,
    tree: SyntaxTree,
    step: usize,
}

impl Builder<'_> {
    fn join(&mut self, rule: RuleId, children: Vec<NodeId>, start: usize) -> Result<NodeId> {
        self.budget.spend(4)?;
        self.budget.allocate(size_of::<Node>() + 32)?;
        Ok(self.tree.join(self.grammar.rules[rule].lhs, rule, children, start, self.step))
    }

    /// Builds `goal ⇒* B ⇒ children` with the one of `rules` that needs the fewest renamings.
    fn reduce(&mut self, goal: Nonterminal, rules: &[RuleId], children: &[NodeId]) -> Result<Option<(NodeId, NodeId)>> {
        let grammar = self.grammar;
        let renamings = self.handles.renamings(grammar, rules.iter().map(|&id| grammar.rules[id].lhs));
        self.budget.spend(self.handles.cost_of(&renamings) + rules.len())?;
        let path = self.renaming_path(&renamings, goal);
        let lhs = path.last().and_then(|&id| grammar.rules[id].rhs[0].nonterminal()).unwrap_or(goal);
        let Some(&id) = rules.iter().find(|&&id| grammar.rules[id].lhs == lhs) else { return Ok(None) };
        let handle: Vec<Symbol> = children.iter().map(|&child| self.tree.nodes[child].symbol).collect();
        let charge = |steps, bytes| {
            self.budget.spend(steps)?;
            self.budget.fits(bytes)
        };
        let Some(places) = self.handles.align_within(&grammar.rules[id], &handle, charge)? else { return Ok(None) };

        let mut position = self.tree.nodes[children[0]].start;
        let (mut present, mut all) = (children.iter(), Vec::new());
        for (place, is_present) in places {
            let child = match grammar.rules[id].rhs[place] {
                Symbol::Nonterminal(nullable) if !is_present => self.empty_subtree(nullable, position)?,
                _ => present.next().copied(),
            };
            position = child.map_or(position, |child| self.tree.nodes[child].end);
            all.extend(child);
        }
        let node = self.join(id, all, position)?;
        Ok(Some((node, self.rename(node, &path)?)))
    }

    /// The renaming rules from `top` down to where `renamings` started.
    fn renaming_path(&self, renamings: &OrderedMap<Nonterminal, Option<RuleId>>, top: Nonterminal) -> Vec<RuleId> {
        let rule_of = |lhs: Nonterminal| renamings.get(&lhs).copied().flatten();
        std::iter::successors(rule_of(top), |&id| rule_of(self.grammar.rules[id].rhs[0].nonterminal()?)).collect()
    }

    fn rename(&mut self, node: NodeId, path: &[RuleId]) -> Result<NodeId> {
        path.iter().rev().try_fold(node, |below, &id| self.join(id, vec![below], 0))
    }

    /// In operator form, ε is derived by renamings and then one empty rule.
    fn empty_subtree(&mut self, nonterminal: Nonterminal, position: usize) -> Result<Option<NodeId>> {
        let below = |&id: &RuleId| self.handles.empty_derivation(self.grammar.rules[id].rhs.first()?.nonterminal()?);
        let path: Vec<RuleId> = std::iter::successors(self.handles.empty_derivation(nonterminal), below).collect();
        let Some((&empty_rule, renamings)) = path.split_last() else { return Ok(None) };
        let node = self.join(empty_rule, Vec::new(), position)?;
        self.rename(node, renamings).map(Some)
    }

    /// Puts the axiom on top: the automaton accepts without a move for its renaming rules.
    fn finish(&mut self, reductions: &IndexVec<ChainId, (NodeId, NodeId)>) -> Result<()> {
        let Some(&(_, top)) = reductions.last() else { return self.empty_subtree(self.grammar.axiom, 1).map(drop) };
        let renamings = self.handles.renamings(self.grammar, self.tree.nodes[top].symbol.nonterminal().into_iter());
        self.rename(top, &self.renaming_path(&renamings, self.grammar.axiom))?;
        self.tree.nodes.raw[top.index()..].iter_mut().for_each(|node| node.chain = Some(reductions.last_idx()));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::grammar::operator::relations::Precedences;
    use crate::symbols::Terminal;
    use crate::testing::{self, naive, random};

    fn tree(grammar: &Grammar, word: &[Terminal]) -> SyntaxTree {
        let budget = Budget::default();
        let handles = Handles::of(grammar, &budget).unwrap();
        let mut automaton = GrammarAutomaton::new(grammar, &handles);
        let structure = Structure::of_word(&Precedences::of(grammar).unwrap().matrix, word);
        let run = Computation::of(&mut automaton, &structure, &budget).unwrap();
        label(grammar, &handles, &automaton, &structure, &run, SyntaxTree::over(word), &budget).unwrap().tree
    }

    fn bracketed(grammar: &str, word: &str) -> String {
        let grammar = testing::grammar(grammar);
        testing::bracketed(&grammar, &tree(&grammar, &testing::word(&grammar.alphabet, word)))
    }

    #[test]
    fn the_papers_tree() {
        assert_eq!(bracketed(testing::GAE_P, "e+e*(e+e)"), "S[E[E[e] + T[T[e] * F[( E[E[e] + T[e]] )]]]]");
    }

    #[test]
    fn renaming_empty_and_repeating_rules_are_shown_as_written() {
        assert_eq!(bracketed("E -> E + T | T\nT -> F\nF -> i", "i+i"), "E[E[T[F[i]]] + T[F[i]]]");
        assert_eq!(bracketed("S -> a S b | N\nN -> ε", "ab"), "S[a S[N[]] b]");
        assert_eq!(bracketed("L -> ( X , )+ X\nX -> x | ε", "x,,x"), "L[X[x] , X[] , X[x]]");
    }

    proptest! {
        #![proptest_config(testing::cases(150))]

        #[test]
        fn every_sentence_gets_a_derivation_tree(grammar in random::opg()) {
            for word in naive::language(&grammar, 5) {
                testing::assert_is_derivation(&grammar, &tree(&grammar, &word), &word);
            }
        }
    }
}
