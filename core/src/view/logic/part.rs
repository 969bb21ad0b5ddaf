//! The automaton of one part of a formula, with (letter, bits) labels.

use crate::diagnostics::{Result, count, shortened};
use crate::figure::{Arrow, Block, Graph, Row, Table, Text, diagram, text};
use crate::logic::compiler::Compiler;
use crate::logic::formula::{NodeId, Variable};
use crate::logic::symbolic::{Automaton, Diagram, EMPTY, Track};
use crate::notation::formula::printer;
use crate::symbols::{OrderedMap, State};
use crate::view::scene::Scene;

const FIRST_STATE: &str = "construction.state";
const MAX_MOVES: usize = 300;
/// Edges with such long labels crowd a drawing sooner than others.
const MAX_DRAWN_EDGES: usize = 40;

/// The prefix states and the subtree states, without the dead ones. The first state always stays.
pub fn live_states(automaton: &Automaton) -> [Vec<State>; 2] {
    [(automaton.prefixes(), automaton.dead_prefix()), (automaton.subtrees, automaton.dead_subtree())].map(
        |(count, dead)| (0..count).map(State::new).filter(|&state| state == EMPTY || Some(state) != dead).collect(),
    )
}

struct Move {
    from: String,
    /// The subtrees, any one of which is read first. A word automaton has none.
    inner: Vec<String>,
    /// None for the end of the handle.
    symbol: Option<String>,
    to: String,
}

impl Move {
    fn label(&self) -> String {
        let inner = self.inner.join(" ");
        match &self.symbol {
            Some(symbol) if inner.is_empty() => symbol.clone(),
            Some(symbol) => format!("{inner}·{symbol}"),
            None => inner,
        }
    }
}

struct Listing<'a> {
    scene: &'a Scene<'a>,
    compiler: &'a Compiler,
    automaton: &'a Automaton,
    tracks: usize,
    states: [Vec<State>; 2],
    /// If not, the first prefix state is the empty prefix alone, which never ends a handle.
    reenters_start: bool,
    moves: Vec<Move>,
}

pub fn automaton(scene: &Scene, compiler: &Compiler, node: NodeId) -> Result<Vec<Block>> {
    let formula = &compiler.formula;
    let part = compiler.part(node, true, &[], scene.budget)?;
    let automaton = compiler.automaton(&part, scene.budget)?;
    let (tracks, states) = (part.tracks.len(), live_states(&automaton));
    let mut listing = Listing {
        scene,
        compiler,
        automaton: &automaton,
        tracks,
        states,
        reenters_start: automaton.enters(EMPTY),
        moves: Vec::new(),
    };
    let mut blocks = vec![Block::plain(printer::inline(formula, formula.past_definitions(node), 110))];
    let is_whole = listing.list_from(0)?;
    match is_whole.then(|| listing.graph()).filter(|graph| graph.is_drawable() && graph.edges.len() <= MAX_DRAWN_EDGES)
    {
        Some(graph) => blocks.push(Block::Graph(graph)),
        None => blocks.extend(listing.table(is_whole)?),
    }

    let variables = part.tracks.iter().map(|track| printer::variable(formula, Variable::new(track.number())));
    let symbols = match tracks {
        0 => text!["∘ is any letter."],
        _ => text![
            "A symbol is (letter, ",
            Text::join_some(variables, ", ", 16),
            "): 1 where the variable is, ∘ for anything."
        ],
    };
    blocks.push(Block::caption(text![symbols, " A missing move rejects."]));
    if automaton.is_nested() {
        let how = "The automaton reads the word's tree bottom-up, handle by handle. From a prefix p it reads one of the \
                   subtrees n on the label and then the symbol; n0 also stands for no subtree. A double arrow reads a \
                   last subtree and ends the handle. The matrix is taken into account only at the very end.";
        blocks.push(Block::Details("What p and n are".to_owned(), vec![Block::caption(how)]));
    }
    Ok(blocks)
}

impl Listing<'_> {
    /// States are numbered without the dead ones.
    fn name(&self, is_subtree: bool, state: State) -> Option<String> {
        let stem = if is_subtree {
            'n'
        } else if self.automaton.is_nested() {
            'p'
        } else {
            'q'
        };
        self.states[usize::from(is_subtree)].binary_search(&state).ok().map(|number| format!("{stem}{number}"))
    }

    /// Lists the moves from the prefix state of that number on, and tells whether they all fit.
    fn list_from(&mut self, first: usize) -> Result<bool> {
        self.moves.clear();
        for prefix in self.states[0].clone().into_iter().skip(first) {
            for subtree in self.states[1].clone() {
                self.list(prefix, subtree)?;
                if self.moves.len() > MAX_MOVES {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn list(&mut self, prefix: State, subtree: State) -> Result<()> {
        let (automaton, letters, alphabet) = (self.automaton, self.compiler.letters(), self.scene.alphabet());
        self.scene.budget.spend(letters.0.len())?;
        let from = self.name(false, prefix).unwrap_or_default();
        let inner = Vec::from_iter(self.name(true, subtree).filter(|_| automaton.is_nested()));
        let mut by_diagram: OrderedMap<Diagram, Vec<&str>> = OrderedMap::default();
        for letter in letters.iter() {
            by_diagram
                .entry(automaton.step_on(prefix, subtree, &letters, letter))
                .or_default()
                .push(alphabet.label(letter));
        }
        // Letters that make the same move on the same bits share a label.
        let mut by_move: OrderedMap<(String, String), Vec<&str>> = OrderedMap::default();
        for (diagram, names) in by_diagram {
            automaton.forest.paths(diagram, &|_| None, self.scene.budget, &mut |tested, target| {
                let is_wanted = by_move.len() <= MAX_MOVES && Some(target) != automaton.dead_prefix();
                if let Some(to) = self.name(false, target).filter(|_| is_wanted) {
                    let mut bits = vec![",∘"; self.tracks];
                    for (track, value) in tested.iter().filter_map(|&(bit, value)| Some((Track::of_bit(bit)?, value))) {
                        bits[track.number()] = if value { ",1" } else { ",0" };
                    }
                    by_move.entry((bits.concat(), to)).or_default().extend(&names);
                }
                Ok(())
            })?;
        }
        for ((bits, to), names) in by_move {
            let names =
                if names.len() == letters.0.len() && names.len() > 1 { "∘".to_owned() } else { names.join(" ") };
            let symbol = if bits.is_empty() { names } else { format!("({names}{bits})") };
            self.add(Move { from: from.clone(), inner: inner.clone(), symbol: Some(symbol), to });
        }
        if automaton.is_nested()
            && (prefix != EMPTY || self.reenters_start)
            && let Some(to) = self.name(true, automaton.close(prefix, subtree))
        {
            self.add(Move { from, inner, symbol: None, to });
        }
        Ok(())
    }

    /// Moves that differ only in their subtree are one.
    fn add(&mut self, new: Move) {
        let mut alike = self.moves.iter_mut().rev().take_while(|known| known.from == new.from);
        match alike.find(|known| known.symbol == new.symbol && known.to == new.to) {
            Some(known) => known.inner.extend(new.inner),
            None => self.moves.push(new),
        }
    }

    fn accepting(&self) -> impl Iterator<Item = String> {
        let is_nested = self.automaton.is_nested();
        let accepting = self.states[usize::from(is_nested)].iter().filter(|&&state| self.automaton.is_accepting(state));
        accepting.filter_map(move |&state| self.name(is_nested, state))
    }

    fn graph(&self) -> Graph {
        let mut diagram = diagram::Diagram::default();
        diagram.state(&self.name(false, EMPTY).unwrap_or_default(), true, false);
        for made in &self.moves {
            let arrow = if made.symbol.is_some() { Arrow::Plain } else { Arrow::Pop };
            diagram.transition(&made.from, arrow, &made.label(), &made.to);
        }
        self.accepting().for_each(|state| diagram.state(&state, false, true));
        diagram.into_graph("The automaton of a part of the formula")
    }

    fn table(&mut self, is_whole: bool) -> Result<Vec<Block>> {
        let accepting = Text::join_some(self.accepting().map(Text::math), ", ", 12);
        let states = self.states[0].len() + if self.automaton.is_nested() { self.states[1].len() } else { 0 };
        let cut = (!is_whole).then(|| "Only some moves are listed.".to_owned());
        let note = format!("With {}, it is too large to draw. Accepting: ", count(states, "state"));
        let mut blocks = vec![Block::caption(text![note, accepting, "."])];
        if !is_whole {
            let last = self.states[0].len() - 1;
            let first = self.scene.settings.number(FIRST_STATE).unwrap_or(0).min(last);
            self.list_from(first)?;
            blocks.push(Block::slider("From state", FIRST_STATE, 0..=last, first));
        }
        let row = |made: &Move| {
            let end = if made.symbol.is_none() { ", then the end" } else { "" };
            Row::of([
                Text::math(&made.from),
                text![Text::math(shortened(&made.label(), 120)), end],
                Text::math(&made.to),
            ])
        };
        blocks.push(
            Block::Table(Table::new("Moves", ["from", "reading", "to"], self.moves.iter().map(row))).leaving_out(cut),
        );
        Ok(blocks)
    }
}
