//! The machine for any grammar. Earley's parser finds all the trees; the run builds the first from the bottom up.

use std::rc::Rc;

use index_vec::IndexVec;

use crate::diagnostics::{Result, grouped};
use crate::document::grammar::GrammarDocument;
use crate::figure::{Block, Cell, Style, Text, Tone, keys, text};
use crate::grammar::Grammar;
use crate::grammar::parsing::earley;
use crate::grammar::parsing::forest::TreeCount;
use crate::grammar::tree::{NodeId, SyntaxTree};
use crate::spell;
use crate::symbols::Terminal;
use crate::view::grammar::values::Values;
use crate::view::run::{self, Run, acceptance, rejection};
use crate::view::scene::Scene;

const TREES_SHOWN: usize = 4;
const MAX_COLUMN_WIDTH: f32 = 320.0;
const STACK_SYMBOLS: usize = 14;
const INPUT_LETTERS: usize = 14;

pub struct GeneralRun {
    /// The first is stepped. For a rejected word, that is its leaves alone.
    trees: Vec<SyntaxTree>,
    count: TreeCount,
    letters: Vec<Terminal>,
    /// Otherwise an unknown letter follows them.
    is_whole: bool,
    /// The node that each move puts on the stack.
    moves: Vec<NodeId>,
    below: IndexVec<NodeId, Option<NodeId>>,
}

pub fn run(scene: &Scene) -> Result<Rc<dyn Run>> {
    let (document, word, budget) = (scene.document.expect::<GrammarDocument>()?, scene.word()?, scene.budget);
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
        below[id] =
            nodes[id].children.first().map_or(index.checked_sub(1).map(|before| moves[before]), |&first| below[first]);
    }
    Ok(Rc::new(GeneralRun {
        trees,
        count,
        letters: word.letters.clone(),
        is_whole: word.unknown.is_none(),
        moves,
        below,
    }))
}

impl GeneralRun {
    fn top(&self, step: usize) -> Option<NodeId> {
        step.checked_sub(1).map(|before| self.moves[before])
    }

    /// The position of the next unread letter.
    fn next_position(&self, step: usize) -> usize {
        self.top(step).map_or(1, |top| self.trees[0].nodes[top].end)
    }

    fn action(&self, grammar: &Grammar, step: usize) -> Text {
        self.top(step).map(|top| &self.trees[0].nodes[top]).map_or_else(Text::default, |node| match node.rule {
            Some(rule) => text!["reduce by ", spell::rule(grammar, rule)],
            None => text!["shift ", spell::symbol(grammar, node.symbol)],
        })
    }

    fn stack(&self, grammar: &Grammar, step: usize) -> Text {
        let mut stack = std::iter::successors(self.top(step), |&id| self.below[id]);
        let mut symbols: Vec<Text> = stack
            .by_ref()
            .take(STACK_SYMBOLS)
            .map(|id| spell::symbol(grammar, self.trees[0].nodes[id].symbol))
            .collect();
        symbols.push(Text::styled(Style::Muted, if stack.next().is_some() { "…" } else { "#" }));
        Text::join(symbols.into_iter().rev(), " ")
    }

    fn input(&self, grammar: &Grammar, step: usize) -> Text {
        let end = self.is_whole.then_some(Terminal::DELIMITER);
        let rest = self.letters[self.next_position(step) - 1..].iter().copied().chain(end);
        spell::unread(&grammar.alphabet, &rest.take(INPUT_LETTERS + 1).collect::<Vec<_>>(), INPUT_LETTERS)
    }

    fn counted(&self) -> String {
        match self.count {
            TreeCount::Finite(1) => "one tree".to_owned(),
            TreeCount::Finite(u64::MAX) => "more than 10¹⁹ trees".to_owned(),
            TreeCount::Finite(count) => format!("{} trees", grouped(count)),
            TreeCount::Infinite => "infinitely many trees, because a nonterminal derives itself".to_owned(),
        }
    }

    fn ending(&self, scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
        if self.is_accepted() {
            let axiom = spell::nonterminal(document.grammar(), document.grammar().axiom);
            return Ok(vec![acceptance(text![
                "The whole word is reduced to the axiom ",
                axiom,
                format!(". It has {}.", self.counted())
            ])]);
        }
        let read = self.steps();
        let why = match self.letters.get(read) {
            Some(&letter) => text![
                format!("At position {}, no sentence goes on with ", read + 1),
                spell::terminal(scene.alphabet(), letter),
                "."
            ],
            None => run::unknown_letter(scene)?.unwrap_or_else(|| "The word ends before a sentence does.".into()),
        };
        Ok(std::iter::once(rejection(why)).chain(run::continuation(scene)).collect())
    }
}

impl Run for GeneralRun {
    fn is_accepted(&self) -> bool {
        self.count != TreeCount::Finite(0)
    }

    fn steps(&self) -> usize {
        self.moves.len()
    }

    fn lit(&self, step: usize) -> Vec<String> {
        if step == self.steps() && !self.is_accepted() {
            return vec![keys::position(step + 1)];
        }
        let top = self.top(step).map(|top| &self.trees[0].nodes[top]);
        Vec::from_iter(top.map(|node| node.rule.map_or_else(|| keys::position(node.start), keys::rule)))
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        let document = scene.document.expect::<GrammarDocument>()?;
        let (grammar, is_last) = (document.grammar(), step == self.steps());
        let mut blocks = Vec::new();
        if !is_last || self.is_accepted() {
            blocks.push(Block::plain(match (step, self.is_accepted()) {
                (0, true) => {
                    "Earley's parser has found the word's trees without a matrix. These steps build the first one."
                        .into()
                }
                (0, false) => "Earley's parser reads on while the letters are the start of some sentence.".into(),
                (_, true) => text!["The tree calls for this move: ", self.action(grammar, step), "."],
                (_, false) => "The letters so far are the start of some sentence.".into(),
            }));
        }
        if is_last {
            blocks.extend(self.ending(scene, document)?);
        }
        blocks.extend([
            Block::Display("Stack".to_owned(), self.stack(grammar, step)),
            Block::Display("Input".to_owned(), self.input(grammar, step)),
        ]);
        Ok(blocks)
    }

    fn trace_header(&self) -> Vec<&'static str> {
        vec!["move", "stack", "input"]
    }

    fn trace_row(&self, scene: &Scene, step: usize) -> Vec<Cell> {
        let grammars = scene.document.get().map(GrammarDocument::grammar).into_iter();
        grammars
            .flat_map(|grammar| [self.action(grammar, step), self.stack(grammar, step), self.input(grammar, step)])
            .map(Cell::from)
            .collect()
    }

    fn tree(&self, step: usize) -> Option<(&SyntaxTree, usize)> {
        Some((&self.trees[0], self.next_position(step)))
    }
}

/// The tree, or the different trees side by side.
pub fn trees(scene: &Scene) -> Result<Vec<Block>> {
    let (grammar, run) = (scene.document.expect::<GrammarDocument>()?.grammar(), scene.run_as::<GeneralRun>()?);
    if !run.is_accepted() {
        return Ok(vec![Block::caption("This word has no tree.")]);
    }
    let (step, word) = (scene.step_of(run.steps()), scene.word()?);
    let values =
        scene.memo(|| Ok(run.trees.iter().map(|tree| Values::of(grammar, tree, &word)).collect::<Vec<_>>()))?;
    let drawn = |index: usize, step| {
        values[index].blocks(grammar, &run.trees[index], step, run.next_position(scene.step_of(run.steps())))
    };
    if run.trees.len() == 1 {
        return Ok(drawn(0, step));
    }
    let some = if run.count == TreeCount::Finite(run.trees.len() as u64) {
        String::new()
    } else {
        format!(" Here are {TREES_SHOWN} of them.")
    };
    let others = (1..run.trees.len()).map(|index| inert(drawn(index, usize::MAX)));
    Ok([Block::Paragraph(Tone::Warning, format!("This word is ambiguous: it has {}.{some}", run.counted()).into())]
        .into_iter()
        .chain(side_by_side(std::iter::once(drawn(0, step)).chain(others).collect()))
        .collect())
}

/// Trees too wide to share a pane go one below the other, since a column would cut them off.
pub fn side_by_side(trees: Vec<Vec<Block>>) -> Vec<Block> {
    let is_wide = |block: &Block| matches!(block, Block::Drawing(drawing) if drawing.width > MAX_COLUMN_WIDTH);
    if trees.iter().flatten().any(is_wide) { trees.concat() } else { vec![Block::Columns(trees)] }
}

/// A drawn tree that is not the one being stepped, so that clicking a node goes to no step.
pub fn inert(mut blocks: Vec<Block>) -> Vec<Block> {
    for block in &mut blocks {
        if let Block::Drawing(drawing) = block {
            drawing.shapes.iter_mut().filter_map(|shape| shape.link.as_mut()).for_each(|link| link.action = None);
        }
    }
    blocks
}
