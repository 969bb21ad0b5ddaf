//! Any automaton as a diagram or a table: whole, along the run, around one state, or near its start.

use std::rc::Rc;

use crate::budget::Budget;
use crate::diagnostics::{Result, count};
use crate::figure::diagram::Diagram;
use crate::figure::layout::window;
use crate::figure::{Action, Arrow, Block, Graph, Link, Row, Table, Text, text};
use crate::spell;
use crate::symbols::{Names, OrderedSet, State};
use crate::view::extent::window_note;
use crate::view::parts::paging::{page, page_note};
use crate::view::scene::Scene;

pub const MODE: &str = "automaton.show";
/// The name of the state to draw around; empty for the run's current one.
const CENTRE: &str = "automaton.state";
pub const PAGE: &str = "automaton.page";

/// A larger automaton opens on "this run".
const READABLE_STATES: usize = 10;
const QUICK_STEPS: u64 = 200_000;
const WINDOWED_STEPS: usize = 45;
const MAX_NEIGHBOURS: usize = 24;
const MAX_STATES_OFFERED: usize = 300;
const STATES_NEAR_START: usize = 14;
pub const ROWS_PER_PAGE: usize = 200;

#[derive(Clone, Copy)]
pub struct Transition {
    pub from: State,
    pub arrow: Arrow,
    /// Indices that only the automaton can spell, such as of its letter and of what it has on the stack.
    pub label: [usize; 2],
    pub to: State,
}

pub struct States<'a> {
    pub names: &'a Names<State>,
    pub initial: OrderedSet<State>,
    pub finals: OrderedSet<State>,
}

/// Any automaton with states and labelled transitions.
pub trait Drawable {
    fn states(&self) -> States<'_>;
    fn transitions(&self) -> Box<dyn Iterator<Item = Transition> + '_>;
    fn label(&self, transition: Transition) -> String;
    fn accepts_by_empty_stack(&self) -> bool {
        false
    }
    /// The columns of its table.
    fn header(&self) -> Vec<&'static str>;
    /// With the key by which a run lights it.
    fn row(&self, transition: Transition) -> (Vec<Text>, String);
}

/// A run, which can be drawn even where the whole automaton is too large to build.
pub trait Path {
    /// The number of configurations.
    fn length(&self) -> usize;
    /// The name of the state at a step, and whether it is final.
    fn stop(&self, step: usize) -> (&str, bool);
    fn edge_into(&self, scene: &Scene, step: usize) -> Option<(Arrow, String)>;
    /// What the arrows mean.
    fn legend(&self) -> Text;
}

/// The view of an automaton that does not change with the step. `caption` explains the diagram.
pub fn without_run(scene: &Scene, automaton: &dyn Drawable, caption: Option<Text>) -> Vec<Block> {
    let options = [("all", "Diagram"), ("table", "Table")];
    let (choice, mode) = Block::choice("Show", MODE, &options, scene.settings.get(MODE));
    let mut blocks = vec![choice];
    if mode == "all" {
        blocks.extend(whole_or_start(automaton, "The automaton"));
        blocks.extend(caption.map(Block::caption));
    } else {
        blocks.extend(table(scene, automaton, false));
    }
    blocks
}

/// The view of an automaton that may be too large to build, and of which a run shows the part that matters.
pub fn with_run(scene: &Scene, automaton: &dyn Fn(&Budget) -> Result<Rc<dyn Drawable>>, run: &dyn Path) -> Vec<Block> {
    let is_small =
        || automaton(&Budget::for_extra(QUICK_STEPS)).is_ok_and(|small| small.states().names.len() <= READABLE_STATES);
    let wanted = match scene.settings.get(MODE) {
        "" if is_small() => "all",
        wanted => wanted,
    };
    let options = [("run", "Only this run"), ("around", "Around this state"), ("all", "All"), ("table", "Table")];
    let (choice, mode) = Block::choice("Show", MODE, &options, wanted);
    let content = match mode {
        "run" => along_run(scene, run),
        "around" => automaton(scene.budget).map(|automaton| around_state(scene, &*automaton, run)),
        "all" => automaton(scene.budget).map(|automaton| whole_or_around(scene, &*automaton, run)),
        _ => automaton(scene.budget).map(|automaton| table(scene, &*automaton, true)),
    };
    super::under(choice, content)
}

fn draw(
    automaton: &dyn Drawable,
    title: &str,
    states: &mut dyn Iterator<Item = State>,
    shown: &mut dyn Iterator<Item = Transition>,
) -> Graph {
    let (States { names, initial, finals }, mut diagram) = (automaton.states(), Diagram::default());
    let add = |diagram: &mut Diagram, state| {
        diagram.state(names.name(state), initial.contains(&state), finals.contains(&state))
    };
    states.for_each(|state| add(&mut diagram, state));
    for transition @ Transition { from, arrow, to, .. } in shown {
        [from, to].into_iter().for_each(|state| add(&mut diagram, state));
        diagram.transition(names.name(from), arrow, &automaton.label(transition), names.name(to));
    }
    diagram.into_graph(title)
}

fn legend(run: &dyn Path, note: String) -> Block {
    Block::caption(text![run.legend(), " ", note])
}

fn size(automaton: &dyn Drawable) -> String {
    format!(
        "{} and {}",
        count(automaton.states().names.len(), "state"),
        count(automaton.transitions().count(), "transition")
    )
}

fn whole(automaton: &dyn Drawable, title: &str) -> Option<Graph> {
    let States { names, initial, .. } = automaton.states();
    let mut states = initial.into_iter().chain(names.indices());
    let graph =
        (names.len() <= Graph::MAX_VERTICES).then(|| draw(automaton, title, &mut states, &mut automaton.transitions()));
    graph.filter(Graph::is_drawable)
}

fn whole_or_around(scene: &Scene, automaton: &dyn Drawable, run: &dyn Path) -> Vec<Block> {
    if let Some(graph) = whole(automaton, "The automaton") {
        return vec![Block::Graph(graph), legend(run, format!("{}.", size(automaton)))];
    }
    let note = "The automaton is too large to draw.";
    std::iter::once(Block::caption(note)).chain(around_state(scene, automaton, run)).collect()
}

pub fn whole_or_start(automaton: &dyn Drawable, title: &str) -> Vec<Block> {
    if let Some(graph) = whole(automaton, title) {
        return vec![Block::Graph(graph)];
    }
    let States { names, initial: mut near, .. } = automaton.states();
    let mut done = 0;
    while near.len() < STATES_NEAR_START
        && let Some(&state) = near.get_index(done)
    {
        near.extend(automaton.transitions().filter(|edge| edge.from == state).map(|edge| edge.to));
        done += 1;
    }
    near.truncate(STATES_NEAR_START);
    let (states, shown) = (count(names.len(), "state"), near.len());
    let note = format!("With {states} it is too large to draw. These are the {shown} nearest to its start.");
    let mut between = automaton.transitions().filter(|edge| near.contains(&edge.from) && near.contains(&edge.to));
    vec![Block::Graph(draw(automaton, title, &mut near.iter().copied(), &mut between)).leaving_out(note)]
}

fn around_state(scene: &Scene, automaton: &dyn Drawable, run: &dyn Path) -> Vec<Block> {
    let names = automaton.states().names;
    let chosen = names.find(scene.settings.get(CENTRE));
    let current = || names.find(run.stop(scene.step_of(run.length().saturating_sub(1))).0);
    let Some(centre) = chosen.or_else(current).or(names.indices().next()) else {
        return vec![Block::caption("There is no state.")];
    };
    let mut neighbours = OrderedSet::default();
    let touching = automaton.transitions().filter(|edge| edge.from == centre || edge.to == centre);
    let mut near = touching.filter(|edge| {
        neighbours.insert_full(if edge.from == centre { edge.to } else { edge.from }).0 < MAX_NEIGHBOURS
    });
    let graph = draw(automaton, "The automaton around one state", &mut std::iter::once(centre), &mut near);
    drop(near);

    let offered =
        names.indices().take(MAX_STATES_OFFERED).chain(chosen.filter(|state| state.index() >= MAX_STATES_OFFERED));
    let options: Vec<(&str, &str)> = std::iter::once(("", "the current one"))
        .chain(offered.map(|state| (names.name(state), names.name(state))))
        .collect();
    let hidden = neighbours.len().saturating_sub(MAX_NEIGHBOURS);
    let graph = Block::Graph(graph)
        .leaving_out(format!("This is only the part around one state, of {} in all.", size(automaton)))
        .leaving_out((hidden > 0).then(|| format!("{} left out.", count(hidden, "more neighbour"))));
    vec![Block::choice("State", CENTRE, &options, scene.settings.get(CENTRE)).0, graph, legend(run, String::new())]
}

struct WholeRun(Graph);

fn along_run(scene: &Scene, run: &dyn Path) -> Result<Vec<Block>> {
    let graph_of = |shown: std::ops::Range<usize>| {
        let mut diagram = Diagram::default();
        for step in shown.clone() {
            let (name, is_final) = run.stop(step);
            diagram.state(name, step == 0, is_final);
            if let Some((kind, label)) = run.edge_into(scene, step).filter(|_| step > shown.start) {
                diagram.transition(run.stop(step - 1).0, kind, &label, name);
            }
        }
        diagram.into_graph("The states and transitions of this run")
    };
    let all = 0..run.length();
    let whole = scene.memo(|| Ok(WholeRun(graph_of(all.clone()))))?;
    let of_run = |graph| Block::Graph(graph).leaving_out("Only what this run uses is drawn.".to_owned());
    if whole.0.is_drawable() {
        return Ok(vec![of_run(whole.0.clone()), legend(run, String::new())]);
    }
    let shown = window(all.clone(), scene.step_of(all.end.saturating_sub(1)), WINDOWED_STEPS);
    Ok(vec![of_run(graph_of(shown.clone())).leaving_out(window_note("steps", &shown, all)), legend(run, String::new())])
}

/// A click on a row draws the part around its state, if `can_centre`.
fn table(scene: &Scene, automaton: &dyn Drawable, can_centre: bool) -> Vec<Block> {
    let States { names, initial, finals } = automaton.states();
    let (shown, slider) = page(scene.settings, PAGE, automaton.transitions().count(), ROWS_PER_PAGE);
    let rows = automaton.transitions().skip(shown.start).take(shown.len()).map(|transition| {
        let (cells, key) = automaton.row(transition);
        let centre =
            || Action::All(vec![Action::set(MODE, "around"), Action::set(CENTRE, names.name(transition.from))]);
        Row::of(cells).linked(Link { action: can_centre.then(centre), ..Link::keyed(key) })
    });
    let list = |states: OrderedSet<State>| spell::set(states.into_iter().map(|state| spell::state(names.name(state))));
    let ending = if automaton.accepts_by_empty_stack() {
        "It accepts by empty stack".into()
    } else {
        text!["Final: ", list(finals)]
    };
    let roles = text![format!("{}. Initial: ", size(automaton)), list(initial), ". ", ending, "."];
    let table = Table::new("Transitions", automaton.header(), rows);
    let table = Block::Table(table).leaving_out(page_note("transitions", &shown, automaton.transitions().count()));
    std::iter::once(Block::caption(roles)).chain(slider).chain([table]).collect()
}
