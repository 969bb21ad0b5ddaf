//! A word's parse with an LL(1) or LR table, kept whole for the stepper. A parser stops at a cell with a conflict.

use rustc_hash::FxHashSet;

use super::ll::LlTable;
use super::lookahead::Lookahead;
use super::lr::{Action, LrAutomaton};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::Symbol;
use crate::grammar::tree::{NodeId, SyntaxTree};
use crate::symbols::{RuleId, State, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Accepted,
    /// The table has no entry, or the letter on the stack is not the next one.
    Stuck,
    Conflict,
    /// Reductions go on for ever; only a table with conflicts elsewhere does that.
    Endless,
    /// The next thing in the text is no letter.
    UnknownLetter,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub symbol: Symbol,
    /// For an LR parser.
    pub state: State,
    below: Option<usize>,
}

#[derive(Clone, Copy, Default)]
pub struct Step {
    /// The rule that led here; None after a letter was read.
    pub rule: Option<RuleId>,
    pub read: usize,
    top: Option<usize>,
}

pub struct Parse {
    pub steps: Vec<Step>,
    pub ending: Ending,
    /// Over the document's rules: the lists that stand for repetitions are spliced into their parents.
    pub tree: SyntaxTree,
    /// The stacks of all steps, sharing their lower parts.
    entries: Vec<Entry>,
    /// The finished subtrees that have no parent yet.
    forest: Vec<NodeId>,
}

impl Parse {
    fn new(word: &[Terminal]) -> Parse {
        Parse {
            steps: Vec::new(),
            ending: Ending::Stuck,
            tree: SyntaxTree::over(word),
            entries: Vec::new(),
            forest: Vec::new(),
        }
    }

    /// From the top down.
    pub fn stack(&self, step: usize) -> impl Iterator<Item = &Entry> {
        std::iter::successors(self.steps[step].top, |&index| self.entries[index].below)
            .map(|index| &self.entries[index])
    }

    pub fn state(&self, step: usize) -> State {
        self.stack(step).next().map_or(State::new(0), |top| top.state)
    }

    fn push(&mut self, now: &mut Step, symbol: Symbol, state: State) {
        self.entries.push(Entry { symbol, state, below: now.top.replace(self.entries.len()) });
    }

    fn pop(&self, now: &mut Step) {
        now.top = now.top.and_then(|top| self.entries[top].below);
    }

    fn read(&mut self, now: &mut Step) {
        (now.rule, now.read) = (None, now.read + 1);
        self.forest.push(self.tree.leaf(now.read));
    }

    /// Gives the subtrees from `first` on a parent, which shows from `step`.
    fn join(&mut self, sets: &Lookahead, rule: RuleId, first: usize, read: usize, step: usize) {
        if rule.index() < sets.own_rules {
            let children = self.forest.split_off(first);
            self.forest.push(self.tree.join(sets.grammar.rules[rule].lhs, rule, children, read + 1, step));
        }
    }

    /// `end` is the delimiter, or None if something that is no letter follows the word.
    pub fn top_down(
        sets: &Lookahead,
        table: &LlTable,
        word: &[Terminal],
        end: Option<Terminal>,
        budget: &Budget,
    ) -> Result<Parse> {
        budget.stage("parsing with the LL(1) table");
        let (mut parse, mut now) = (Parse::new(word), Step::default());
        parse.push(&mut now, Symbol::Nonterminal(sets.grammar.axiom), State::new(0));
        // Expanded rules: each is finished when the stack is back at the entry that was under its left side.
        let mut unfinished: Vec<(RuleId, Option<usize>, usize, usize)> = Vec::new();
        parse.ending = loop {
            budget.allocate(200)?;
            parse.steps.push(now);
            while let Some((rule, _, first, step)) = unfinished.pop_if(|(_, below, ..)| *below == now.top) {
                parse.join(sets, rule, first, now.read, step);
            }
            let Some(next) = word.get(now.read).copied().or(end) else { break Ending::UnknownLetter };
            match now.top.map(|top| parse.entries[top].symbol) {
                None if next == Terminal::DELIMITER => break Ending::Accepted,
                Some(Symbol::Terminal(expected)) if expected == next => {
                    parse.pop(&mut now);
                    parse.read(&mut now);
                }
                Some(Symbol::Nonterminal(top)) => {
                    budget.spend(1 + sets.rules[top].len() / 4)?;
                    let rule = match table.cell(sets, top, next)[..] {
                        [] => break Ending::Stuck,
                        [rule] => rule,
                        _ => break Ending::Conflict,
                    };
                    parse.pop(&mut now);
                    now.rule = Some(rule);
                    unfinished.push((rule, now.top, parse.forest.len(), parse.steps.len()));
                    budget.allocate(32 * sets.grammar.rules[rule].rhs.len())?;
                    sets.grammar.rules[rule]
                        .rhs
                        .iter()
                        .rev()
                        .for_each(|&symbol| parse.push(&mut now, symbol, State::new(0)));
                }
                _ => break Ending::Stuck,
            }
        };
        Ok(parse)
    }

    pub fn bottom_up(
        sets: &Lookahead,
        automaton: &LrAutomaton,
        word: &[Terminal],
        end: Option<Terminal>,
        budget: &Budget,
    ) -> Result<Parse> {
        budget.stage(format!("parsing with the {} table", automaton.method.title()));
        let (mut parse, mut now) = (Parse::new(word), Step::default());
        // Where the subtrees of each stack entry start in the forest.
        let mut firsts: Vec<usize> = Vec::new();
        let (mut since_shift, mut height_at_shift) = (FxHashSet::default(), 0);
        parse.ending = loop {
            budget.allocate(200)?;
            parse.steps.push(now);
            let Some(next) = word.get(now.read).copied().or(end) else { break Ending::UnknownLetter };
            let (state, below) = (parse.state(parse.steps.len() - 1), now.top.and_then(|top| parse.entries[top].below));
            if !since_shift.insert((state, below)) || firsts.len() > height_at_shift + automaton.states.len() {
                break Ending::Endless;
            }
            budget.spend(2 + automaton.states[state].reductions.len() / 4)?;
            match automaton.cell(state, next)[..] {
                [] => break Ending::Stuck,
                [Action::Reduce(rule)] if rule == sets.start => {
                    break if next == Terminal::DELIMITER { Ending::Accepted } else { Ending::Stuck };
                }
                [Action::Shift(to)] => {
                    firsts.push(parse.forest.len());
                    parse.read(&mut now);
                    parse.push(&mut now, Symbol::Terminal(next), to);
                    (since_shift, height_at_shift) = (FxHashSet::default(), firsts.len());
                }
                [Action::Reduce(rule)] => {
                    let (lhs, length) =
                        (Symbol::Nonterminal(sets.grammar.rules[rule].lhs), sets.grammar.rules[rule].rhs.len());
                    (0..length).for_each(|_| parse.pop(&mut now));
                    let uncovered = now.top.map_or(State::new(0), |top| parse.entries[top].state);
                    let Some(to) = automaton.target(uncovered, lhs) else { break Ending::Stuck };
                    let first = firsts.drain(firsts.len() - length..).next().unwrap_or(parse.forest.len());
                    firsts.push(first);
                    parse.join(sets, rule, first, now.read, parse.steps.len());
                    parse.push(&mut now, lhs, to);
                    now.rule = Some(rule);
                }
                _ => break Ending::Conflict,
            }
        };
        Ok(parse)
    }
}
