//! A finite or pushdown automaton as a diagram: whole, or the part near its start.

use crate::diagnostics::count;
use crate::figure::diagram::Diagram;
use crate::figure::{Arrow, Block, Graph};
use crate::symbols::{Names, OrderedSet, State};

pub const MODE: &str = "automaton.show";
pub const PAGE: &str = "automaton.page";
pub const ROWS_PER_PAGE: usize = 100;
const STATES_NEAR_START: usize = 14;

pub struct Sketch<'a> {
    pub states: &'a Names<State>,
    pub initial: &'a OrderedSet<State>,
    pub finals: &'a OrderedSet<State>,
    /// The ends of each transition.
    pub edges: Vec<(State, State)>,
    /// The label of the transition at an index.
    pub label: &'a dyn Fn(usize) -> String,
}

impl Sketch<'_> {
    fn part(&self, title: &str, shown: &OrderedSet<State>) -> Graph {
        let mut diagram = Diagram::default();
        shown.iter().for_each(|state| {
            diagram.state(self.states.name(*state), self.initial.contains(state), self.finals.contains(state))
        });
        for (index, &(from, to)) in
            self.edges.iter().enumerate().filter(|(_, (from, to))| shown.contains(from) && shown.contains(to))
        {
            diagram.transition(self.states.name(from), Arrow::Plain, &(self.label)(index), self.states.name(to));
        }
        diagram.into_graph(title)
    }

    pub fn blocks(&self, title: &str) -> Vec<Block> {
        let all = || self.initial.iter().copied().chain(self.states.indices()).collect();
        let whole = (self.states.len() <= Graph::MAX_VERTICES).then(|| self.part(title, &all()));
        if let Some(graph) = whole.filter(Graph::is_drawable) {
            return vec![Block::Graph(graph)];
        }
        let mut near: OrderedSet<State> = self.initial.iter().copied().take(STATES_NEAR_START).collect();
        let mut done = 0;
        while let Some(&state) = near.get_index(done).filter(|_| near.len() < STATES_NEAR_START) {
            near.extend(self.edges.iter().filter(|&&(from, _)| from == state).map(|&(_, to)| to));
            done += 1;
        }
        near.truncate(STATES_NEAR_START);
        let (states, shown) = (count(self.states.len(), "state"), near.len());
        let note = format!("With {states} it is too large to draw. These are the {shown} nearest to its start.");
        vec![Block::caption(note), Block::Graph(self.part(title, &near))]
    }
}
