//! An OPA as a diagram or a table: whole, along the run, or around one state.

use super::stepping::arrow;
use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::{Result, count};
use crate::document::opa_run::OpaRun;
use crate::figure::layout::window;
use crate::figure::{Action, Arrow, Block, Graph, Link, Row, Style, Table, Text, text};
use crate::symbols::{State, Terminal};
use crate::view::diagram::Diagram;
use crate::view::run::window_caption;
use crate::view::scene::Scene;
use crate::view::{keys, spell};

const MODE: &str = "automaton.show";
/// The name of the state to draw around; empty for the run's current one.
const CENTRE: &str = "automaton.state";
const PAGE: &str = "automaton.page";

/// A larger automaton opens on "this run".
const READABLE_STATES: usize = 10;
const QUICK_STEPS: u64 = 200_000;
const WINDOWED_STEPS: usize = 45;
const MAX_NEIGHBOURS: usize = 24;
const MAX_STATES_OFFERED: usize = 300;
const ROWS_PER_PAGE: usize = 200;

pub fn build(scene: &Scene) -> Result<Vec<Block>> {
    let language = &scene.document.language;
    let is_small =
        || language.to_opa(&Budget::for_extra(QUICK_STEPS)).is_ok_and(|opa| opa.states.len() <= READABLE_STATES);
    let wanted = match scene.settings.get(MODE) {
        "" if is_small() => "all",
        wanted => wanted,
    };
    let options = [("run", "Only this run"), ("around", "Around this state"), ("all", "All"), ("table", "Table")];
    let (choice, mode) = Block::choice("Show", MODE, &options, wanted);
    let content = match mode {
        "run" => along_run(scene),
        "around" => language.to_opa(scene.budget).and_then(|opa| around_state(scene, &opa)),
        "all" => language.to_opa(scene.budget).and_then(|opa| whole(scene, &opa)),
        _ => language.to_opa(scene.budget).map(|opa| table(scene, &opa)),
    };
    // The choice stays when a part fails, so that another can be chosen.
    Ok(std::iter::once(choice).chain(content.unwrap_or_else(|error| vec![Block::Failure(error)])).collect())
}

/// (from, kind, label, to), with a pop labelled by a state and the others by a letter.
type Transition = (State, Arrow, usize, State);

fn transitions(opa: &Opa) -> impl Iterator<Item = Transition> {
    let push = opa.push.iter().map(|(from, letter, to)| (from, Arrow::Push, letter.index(), to));
    let shift = opa.shift.iter().map(|(from, letter, to)| (from, Arrow::Shift, letter.index(), to));
    push.chain(shift).chain(opa.pop.iter().map(|(from, stacked, to)| (from, Arrow::Pop, stacked.index(), to)))
}

fn label_of(opa: &Opa, kind: Arrow, label: usize) -> &str {
    if kind == Arrow::Pop {
        opa.states.name(State::new(label))
    } else {
        opa.matrix.alphabet().label(Terminal::new(label))
    }
}

fn draw(opa: &Opa, title: &str, states: impl Iterator<Item = State>, shown: impl Iterator<Item = Transition>) -> Graph {
    let mut diagram = Diagram::default();
    let add = |diagram: &mut Diagram, state| {
        diagram.state(opa.states.name(state), opa.initial.contains(&state), opa.finals.binary_search(&state).is_ok())
    };
    states.for_each(|state| add(&mut diagram, state));
    for (from, kind, label, to) in shown {
        [from, to].into_iter().for_each(|state| add(&mut diagram, state));
        diagram.transition(opa.states.name(from), kind, label_of(opa, kind, label), opa.states.name(to));
    }
    diagram.into_graph(title)
}

fn legend(note: String) -> Block {
    let arrows = [(Style::Yields, "→ push"), (Style::Equal, "⇢ shift"), (Style::Takes, "⇒ pop")]
        .map(|(style, name)| Text::styled(style, name));
    Block::caption(text![Text::join(arrows, "\u{2003}"), ", labelled by the stacked state. ", note])
}

fn size(opa: &Opa) -> String {
    format!("{} and {}", count(opa.states.len(), "state"), count(opa.transition_count(), "transition"))
}

fn whole(scene: &Scene, opa: &Opa) -> Result<Vec<Block>> {
    let graph = (opa.states.len() <= Graph::MAX_VERTICES)
        .then(|| draw(opa, "The automaton", opa.states.indices(), transitions(opa)));
    if let Some(graph) = graph.filter(Graph::is_drawable) {
        return Ok(vec![Block::Graph(graph), legend(format!("{}.", size(opa)))]);
    }
    let note = Block::caption(format!(
        "With {}, the automaton is too large to draw. This is the part around one state.",
        size(opa)
    ));
    Ok(std::iter::once(note).chain(around_state(scene, opa)?).collect())
}

fn around_state(scene: &Scene, opa: &Opa) -> Result<Vec<Block>> {
    let run = scene.run_as::<OpaRun>()?;
    let chosen = opa.states.find(scene.settings.get(CENTRE));
    let current = || opa.states.find(run.state_at(scene.step_of(run.computation.steps())));
    let Some(centre) = chosen.or_else(current).or(opa.states.indices().next()) else {
        return Ok(vec![Block::caption("There is no state.")]);
    };
    let mut neighbours = crate::symbols::OrderedSet::default();
    let touching = transitions(opa).filter(|&(from, _, _, to)| from == centre || to == centre);
    let near: Vec<Transition> = touching
        .filter(|&(from, _, _, to)| neighbours.insert_full(if from == centre { to } else { from }).0 < MAX_NEIGHBOURS)
        .collect();
    let graph = draw(opa, "The automaton around one state", std::iter::once(centre), near.into_iter());

    let names =
        opa.states.indices().take(MAX_STATES_OFFERED).chain(chosen.filter(|state| state.index() >= MAX_STATES_OFFERED));
    let options: Vec<(&str, &str)> = std::iter::once(("", "the current one"))
        .chain(names.map(|state| (opa.states.name(state), opa.states.name(state))))
        .collect();
    let hidden = neighbours.len().saturating_sub(MAX_NEIGHBOURS);
    let note = if hidden > 0 {
        format!("{} left out.", count(hidden, "more neighbour"))
    } else {
        format!("In all, {}.", size(opa))
    };
    Ok(vec![Block::choice("State", CENTRE, &options, scene.settings.get(CENTRE)).0, Block::Graph(graph), legend(note)])
}

struct WholeRun(Graph);

fn along_run(scene: &Scene) -> Result<Vec<Block>> {
    let run = scene.run_as::<OpaRun>()?;
    let steps = run.computation.steps();
    let graph_of = |shown: std::ops::Range<usize>| {
        let mut diagram = Diagram::default();
        for step in shown.clone() {
            let is_final = run.computation.states.get(step).is_some_and(|&state| run.is_final(state));
            diagram.state(run.state_at(step), step == 0, is_final);
            if let Some((before, (_, next))) =
                (step > shown.start).then(|| Some((step - 1, run.facing(step - 1)?))).flatten()
            {
                let kind = arrow(run.structure.moves[before]);
                let label = if kind == Arrow::Pop { run.stacked_at(before) } else { scene.alphabet().label(next) };
                diagram.transition(run.state_at(before), kind, label, run.state_at(step));
            }
        }
        diagram.into_graph("The states and transitions of this run")
    };
    let all = 0..run.computation.states.len();
    let whole = scene.memo(|| Ok(WholeRun(graph_of(all.clone()))))?;
    if whole.0.is_drawable() {
        return Ok(vec![Block::Graph(whole.0.clone()), legend(String::new())]);
    }
    let shown = window(all.clone(), scene.step_of(steps), WINDOWED_STEPS);
    Ok([Block::Graph(graph_of(shown.clone())), legend(String::new())]
        .into_iter()
        .chain(window_caption("steps", &shown, all))
        .collect())
}

fn table(scene: &Scene, opa: &Opa) -> Vec<Block> {
    let pages = opa.transition_count().div_ceil(ROWS_PER_PAGE).max(1);
    let page = scene.settings.number(PAGE).unwrap_or(1).clamp(1, pages);
    let rows = transitions(opa).skip((page - 1) * ROWS_PER_PAGE).take(ROWS_PER_PAGE).map(|(from, kind, label, to)| {
        let (from, to, name) = (opa.states.name(from), opa.states.name(to), label_of(opa, kind, label));
        let (style, made, label, key) = match kind {
            Arrow::Pop => (Style::Takes, "pop", spell::state(name), name.to_owned()),
            Arrow::Shift => (Style::Equal, "shift", Text::symbol(Style::Terminal, name), label.to_string()),
            _ => (Style::Yields, "push", Text::symbol(Style::Terminal, name), label.to_string()),
        };
        let draw_around = Action::All(vec![Action::set(MODE, "around"), Action::set(CENTRE, from)]);
        let link = Link::keyed(keys::transition(from, kind, &key, to)).acting(draw_around);
        Row::of([Text::styled(style, made), spell::state(from), label, spell::state(to)]).linked(link)
    });
    let list = |states: &[State]| spell::set(states.iter().map(|&state| spell::state(opa.states.name(state))));
    let mut blocks = vec![Block::caption(text![
        format!("{}. Initial: ", size(opa)),
        list(&opa.initial),
        ". Final: ",
        list(&opa.finals),
        "."
    ])];
    blocks.extend((pages > 1).then(|| Block::slider("Page", PAGE, 1..=pages, page)));
    blocks.push(Block::Table(Table::new("Transitions", ["move", "from", "letter or stacked state", "to"], rows)));
    blocks
}
