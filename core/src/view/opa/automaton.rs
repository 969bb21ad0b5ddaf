//! An automaton as a diagram or a table: whole, along the run, or around one state.

use std::rc::Rc;

use super::stepping::arrow;
use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::{Result, count};
use crate::figure::diagram::Diagram;
use crate::figure::layout::window;
use crate::figure::{Action, Arrow, Block, Graph, Link, Row, Style, Table, Text, keys, text};
use crate::spell;
use crate::symbols::{Names, OrderedSet, State, Terminal};
use crate::verbs::trace::opa::OpaRun;
use crate::view::parts::paging::page;
use crate::view::run::window_caption;
use crate::view::scene::Scene;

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

#[derive(Clone, Copy)]
pub struct Transition {
    pub from: State,
    pub arrow: Arrow,
    /// The indices of its letter and of what it has on the stack, which only the automaton can spell.
    pub label: [usize; 2],
    pub to: State,
}

/// An OPA or a VPA.
pub trait Drawable {
    /// With the initial ones, and the final ones in order.
    fn states(&self) -> (&Names<State>, &[State], &[State]);
    fn transitions(&self) -> Box<dyn Iterator<Item = Transition> + '_>;
    fn label(&self, transition: Transition) -> String;
    /// The move and the label for a table, and the label as the run's [key](keys::transition) has it.
    fn row(&self, transition: Transition) -> (Text, Text, String);
    fn label_heading(&self) -> &'static str;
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

impl Drawable for Opa {
    fn states(&self) -> (&Names<State>, &[State], &[State]) {
        (&self.states, &self.initial, &self.finals)
    }

    fn transitions(&self) -> Box<dyn Iterator<Item = Transition> + '_> {
        let reading = |arrow| {
            move |(from, letter, to): (_, Terminal, _)| Transition { from, arrow, label: [letter.index(), 0], to }
        };
        let pops = self.pop.iter().map(|(from, stacked, to)| Transition {
            from,
            arrow: Arrow::Pop,
            label: [0, stacked.index()],
            to,
        });
        Box::new(
            self.push.iter().map(reading(Arrow::Push)).chain(self.shift.iter().map(reading(Arrow::Shift))).chain(pops),
        )
    }

    fn label(&self, Transition { arrow, label: [letter, stacked], .. }: Transition) -> String {
        match arrow {
            Arrow::Pop => self.states.name(State::new(stacked)).to_owned(),
            _ => self.matrix.alphabet().label(Terminal::new(letter)).to_owned(),
        }
    }

    fn row(&self, transition: Transition) -> (Text, Text, String) {
        let name = self.label(transition);
        let reading = |made| (made, Text::symbol(Style::Terminal, &name), transition.label[0].to_string());
        match transition.arrow {
            Arrow::Pop => (Text::styled(Style::Takes, "pop"), spell::state(&name), name),
            Arrow::Shift => reading(Text::styled(Style::Equal, "shift")),
            _ => reading(Text::styled(Style::Yields, "push")),
        }
    }

    fn label_heading(&self) -> &'static str {
        "letter or stacked state"
    }
}

impl Path for OpaRun {
    fn length(&self) -> usize {
        self.computation.states.len()
    }

    fn stop(&self, step: usize) -> (&str, bool) {
        (self.state_at(step), self.computation.states.get(step).is_some_and(|&state| self.is_final(state)))
    }

    fn edge_into(&self, scene: &Scene, step: usize) -> Option<(Arrow, String)> {
        let before = step.checked_sub(1)?;
        let (kind, (_, next)) = (arrow(self.structure.moves[before]), self.facing(before)?);
        Some((kind, if kind == Arrow::Pop { self.stacked_at(before) } else { scene.alphabet().label(next) }.to_owned()))
    }

    fn legend(&self) -> Text {
        let arrows = [(Style::Yields, "→ push"), (Style::Equal, "⇢ shift"), (Style::Takes, "⇒ pop")]
            .map(|(style, name)| Text::styled(style, name));
        text![Text::join(arrows, "\u{2003}"), ", labelled by the stacked state."]
    }
}

pub fn build(scene: &Scene, run: &OpaRun) -> Result<Vec<Block>> {
    let whole = |budget: &Budget| Ok(scene.document.language.to_opa(budget)? as Rc<dyn Drawable>);
    Ok(blocks(scene, &whole, run))
}

pub fn blocks(scene: &Scene, automaton: &dyn Fn(&Budget) -> Result<Rc<dyn Drawable>>, run: &dyn Path) -> Vec<Block> {
    let is_small =
        || automaton(&Budget::for_extra(QUICK_STEPS)).is_ok_and(|small| small.states().0.len() <= READABLE_STATES);
    let wanted = match scene.settings.get(MODE) {
        "" if is_small() => "all",
        wanted => wanted,
    };
    let options = [("run", "Only this run"), ("around", "Around this state"), ("all", "All"), ("table", "Table")];
    let (choice, mode) = Block::choice("Show", MODE, &options, wanted);
    let content = match mode {
        "run" => along_run(scene, run),
        "around" => automaton(scene.budget).map(|automaton| around_state(scene, &*automaton, run)),
        "all" => automaton(scene.budget).map(|automaton| whole(scene, &*automaton, run)),
        _ => automaton(scene.budget).map(|automaton| table(scene, &*automaton)),
    };
    // The choice stays when a part fails, so that another can be chosen.
    std::iter::once(choice).chain(content.unwrap_or_else(|error| vec![Block::Failure(error)])).collect()
}

fn draw(
    automaton: &dyn Drawable,
    title: &str,
    states: &mut dyn Iterator<Item = State>,
    shown: &mut dyn Iterator<Item = Transition>,
) -> Graph {
    let ((names, initial, finals), mut diagram) = (automaton.states(), Diagram::default());
    let add = |diagram: &mut Diagram, state| {
        diagram.state(names.name(state), initial.contains(&state), finals.binary_search(&state).is_ok())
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
        count(automaton.states().0.len(), "state"),
        count(automaton.transitions().count(), "transition")
    )
}

fn whole(scene: &Scene, automaton: &dyn Drawable, run: &dyn Path) -> Vec<Block> {
    let (names, ..) = automaton.states();
    let graph = (names.len() <= Graph::MAX_VERTICES)
        .then(|| draw(automaton, "The automaton", &mut names.indices(), &mut automaton.transitions()));
    if let Some(graph) = graph.filter(Graph::is_drawable) {
        return vec![Block::Graph(graph), legend(run, format!("{}.", size(automaton)))];
    }
    let note =
        format!("With {}, the automaton is too large to draw. This is the part around one state.", size(automaton));
    std::iter::once(Block::caption(note)).chain(around_state(scene, automaton, run)).collect()
}

fn around_state(scene: &Scene, automaton: &dyn Drawable, run: &dyn Path) -> Vec<Block> {
    let (names, ..) = automaton.states();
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
    let note = if hidden > 0 {
        format!("{} left out.", count(hidden, "more neighbour"))
    } else {
        format!("In all, {}.", size(automaton))
    };
    vec![Block::choice("State", CENTRE, &options, scene.settings.get(CENTRE)).0, Block::Graph(graph), legend(run, note)]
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
    if whole.0.is_drawable() {
        return Ok(vec![Block::Graph(whole.0.clone()), legend(run, String::new())]);
    }
    let shown = window(all.clone(), scene.step_of(all.end.saturating_sub(1)), WINDOWED_STEPS);
    Ok([Block::Graph(graph_of(shown.clone())), legend(run, String::new())]
        .into_iter()
        .chain(window_caption("steps", &shown, all))
        .collect())
}

fn table(scene: &Scene, automaton: &dyn Drawable) -> Vec<Block> {
    let (names, initial, finals) = automaton.states();
    let (shown, slider) = page(scene.settings, PAGE, automaton.transitions().count(), ROWS_PER_PAGE);
    let rows = automaton.transitions().skip(shown.start).take(shown.len()).map(|transition| {
        let (from, to, (made, label, key)) =
            (names.name(transition.from), names.name(transition.to), automaton.row(transition));
        let draw_around = Action::All(vec![Action::set(MODE, "around"), Action::set(CENTRE, from)]);
        let link = Link::keyed(keys::transition(from, transition.arrow, &key, to)).acting(draw_around);
        Row::of([made, spell::state(from), label, spell::state(to)]).linked(link)
    });
    let list = |states: &[State]| spell::set(states.iter().map(|&state| spell::state(names.name(state))));
    let mut blocks = vec![Block::caption(text![
        format!("{}. Initial: ", size(automaton)),
        list(initial),
        ". Final: ",
        list(finals),
        "."
    ])];
    blocks.extend(slider);
    blocks.push(Block::Table(Table::new("Transitions", ["move", "from", automaton.label_heading(), "to"], rows)));
    blocks
}
