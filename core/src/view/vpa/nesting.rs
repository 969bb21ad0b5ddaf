//! The structure of a word under a VPA: which return matches which call, and its chains.

use crate::diagnostics::{Result, count};
use crate::figure::layout::arcs::{self, Arc, Letter};
use crate::figure::layout::label;
use crate::figure::{Action, Block, Link, Style, keys};
use crate::precedence::Role;
use crate::verbs::trace::run::Run;
use crate::verbs::trace::vpa::VpaRun;
use crate::view::extent::window_note;
use crate::view::opa::chains;
use crate::view::scene::Scene;

const WHOLE_POSITIONS: usize = 60;
const WINDOWED_POSITIONS: usize = 18;

pub fn matching(scene: &Scene, run: &VpaRun) -> Result<Vec<Block>> {
    let word = &run.case.word;
    if word.letters.is_empty() {
        return Ok(vec![Block::caption("The empty word has no call and no return.")]);
    }
    let (step, all) = (scene.step_of(run.steps()), 1..word.letters.len() + 1);
    let shown = scene.extent().window(&all, step, WHOLE_POSITIONS, WINDOWED_POSITIONS);
    let role = |position: usize| run.vpa.partition.role(word.letters[position - 1]);
    let (mut pending, mut unmatched, mut pairs) = (Vec::new(), 0, Vec::new());
    for position in all.clone() {
        match role(position) {
            Role::Call => pending.push(position),
            Role::Return => match pending.pop() {
                Some(call) => pairs.push((call, position)),
                None => unmatched += 1,
            },
            Role::Internal => {}
        }
    }
    let letter = |position: usize| Letter {
        label: label(scene.alphabet().label(word.letters[position - 1])),
        style: [Style::Yields, Style::Takes, Style::Terminal][role(position) as usize],
        link: Link::mutual(keys::position(position)).acting(Action::Step(position)).hinting(role(position).name()),
    };
    let arc = |(from, to)| {
        let link = Link::keyed(keys::position(to)).pointing(keys::list([from, to].map(keys::position)));
        Arc { from, to, link: link.acting(Action::Step(to)), is_faint: to > step }
    };
    pairs.retain(|(from, to)| shown.contains(from) || shown.contains(to));
    let (letters, arcs) = (shown.clone().map(letter).collect(), pairs.into_iter().map(arc).collect());
    let drawing = arcs::draw("Matching calls and returns", shown.start, letters, arcs).drawing;
    let left_over: Vec<String> = [(pending.len(), "call"), (unmatched, "return")]
        .into_iter()
        .filter(|&(number, _)| number > 0)
        .map(|(number, noun)| count(number, noun))
        .collect();
    let rest = if left_over.is_empty() {
        "All are matched.".to_owned()
    } else {
        format!("Unmatched: {}.", left_over.join(" and "))
    };
    let caption = Block::caption(format!("An arc joins a call to its return; the letters alone decide which. {rest}"));
    Ok(vec![Block::Drawing(drawing).leaving_out(window_note("positions", &shown, all)), caption])
}

/// The chains under the partitioned matrix, whose clicks go to the VPA's steps.
pub fn chains(scene: &Scene, run: &VpaRun) -> Result<Vec<Block>> {
    let mut blocks = chains::blocks(scene, &run.opa, run.opa_step(scene.step_of(run.steps())));
    for block in &mut blocks {
        let links: Vec<&mut Option<Box<Link>>> = match block {
            Block::Drawing(drawing) => drawing.shapes.iter_mut().map(|shape| &mut shape.link).collect(),
            Block::Table(table) => table.rows.iter_mut().map(|row| &mut row.link).collect(),
            _ => continue,
        };
        for link in links.into_iter().flatten() {
            if let Some(Action::Step(step)) = &mut link.action {
                *step = run.step_of(*step);
            }
        }
    }
    Ok(blocks)
}
