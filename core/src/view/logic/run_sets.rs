//! An OPA's run as the sets A, B and C of its formula.

use super::annotated::{Annotated, Note};
use crate::diagnostics::Result;
use crate::document::opa::OpaDocument;
use crate::figure::layout::arcs::Arc;
use crate::figure::layout::window;
use crate::figure::{Action, Block, Link, Style, Text, keys, text};
use crate::verbs::convert::mso::of_automaton::{Family, memberships};
use crate::verbs::trace::opa::OpaRun;
use crate::view::extent::window_note;
use crate::view::scene::Scene;

const WHOLE_POSITIONS: usize = 30;
const WINDOWED_POSITIONS: usize = 15;
/// Thousands of pops can touch one position; those nearest to the current step are drawn.
const MAX_STEPS: usize = 150;

fn style(family: Family) -> Style {
    if family == Family::A { Style::Yields } else { Style::Takes }
}

pub fn build(scene: &Scene, _: &OpaDocument) -> Result<Vec<Block>> {
    let run = scene.run_as::<OpaRun>()?;
    let (structure, current) = (&run.structure, scene.step_of(run.computation.steps()));
    let (all, focus) = (0..structure.terminals.len(), structure.top_position(current));
    let shown = scene.extent().window(&all, focus, WHOLE_POSITIONS, WINDOWED_POSITIONS);
    // A letter is read in one step, and popped in at most one more.
    let most_steps = MAX_STEPS.max(2 * shown.len());
    let touches = |&step: &usize| memberships(structure, step).iter().any(|(_, position)| shown.contains(position));
    let steps: Vec<usize> = (0..run.computation.states.len()).filter(touches).collect();

    let (mut arcs, mut notes) = (Vec::new(), Vec::new());
    for &step in &steps[window(0..steps.len(), steps.partition_point(|&step| step < current), most_steps)] {
        let (own, is_faint, members) = (format!("m{step}"), step > current, memberships(structure, step));
        let keys = if step == current { format!("{own} {}", keys::NOW) } else { own.clone() };
        let link = Link::keyed(keys).pointing(own).acting(Action::Step(step));
        if let [(_, from), (_, to)] = members[..] {
            let link = link.clone().hinting(format!("A pop into {}", run.state_at(step)));
            arcs.push(Arc { from, to, link, is_faint });
        }
        notes.extend(members.into_iter().map(|(family, position)| {
            let name = format!("{}_{}", family.name(), run.state_at(step));
            Note { position, name, style: style(family), link: link.clone(), is_faint }
        }));
    }
    let (title, alphabet) = ("The sets A, B and C of the run", scene.alphabet());
    let picture =
        Annotated { title, alphabet, letters: &structure.terminals, shown: shown.clone(), lit: &[], arcs, notes };
    let [a, b, c] =
        [Family::A, Family::B, Family::C].map(|family| Text::styled(style(family), format!("{}_q", family.name())));
    let legend = text![
        "A letter is in ",
        a,
        " if it is read into state q. Each arc is a pop into some q: it goes from the letter before the chain, which is in ",
        b,
        ", to the one on top of the stack, which is in ",
        c,
        "."
    ];
    let drawing = Block::Drawing(picture.draw(focus)).leaving_out(window_note("positions", &shown, all));
    let mut blocks = vec![drawing, Block::caption(legend)];
    blocks.push(Block::Buttons(vec![(
        "Open the formula that describes these sets".to_owned(),
        Action::Convert("mso".to_owned()),
    )]));
    Ok(blocks)
}
