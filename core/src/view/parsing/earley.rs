//! Earley's run for the stepper, and the trees that it finds.

use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Block, Tone, keys, text};
use crate::grammar::parsing::forest::TreeCount;
use crate::verbs::trace::earley::{EarleyRun, TREES_SHOWN};
use crate::verbs::trace::run::Run;
use crate::view::grammar::values::Values;
use crate::view::run::{Stepping, ending};
use crate::view::scene::Scene;

const MAX_COLUMN_WIDTH: f32 = 320.0;

impl Stepping for EarleyRun {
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
        blocks.extend(ending(scene, self, step)?);
        blocks.extend([
            Block::Display("Stack".to_owned(), self.stack(grammar, step)),
            Block::Display("Input".to_owned(), self.case.delimited_input(self.letters_read(step))),
        ]);
        Ok(blocks)
    }
}

/// The tree, or the different trees side by side.
pub fn trees(scene: &Scene, run: &EarleyRun) -> Result<Vec<Block>> {
    let grammar = scene.document.expect::<GrammarDocument>()?.grammar();
    if !run.is_accepted() {
        return Ok(vec![Block::caption("This word has no tree.")]);
    }
    let (step, word) = (scene.step_of(run.steps()), scene.word()?);
    let values =
        scene.memo(|| Ok(run.trees.iter().map(|tree| Values::of(grammar, tree, &word)).collect::<Vec<_>>()))?;
    let drawn = |index: usize, step| {
        values[index].blocks(scene, grammar, &run.trees[index], step, run.letters_read(scene.step_of(run.steps())) + 1)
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
