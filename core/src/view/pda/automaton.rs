//! A pushdown automaton's diagram, and its run for the stepper.

use std::rc::Rc;

use crate::automata::pda::run::Computation;
use crate::automata::pda::{Acceptance, MoveId, Nondeterminism, Pda, StackSymbol};
use crate::diagnostics::Result;
use crate::document::jflap::ACCEPTANCE;
use crate::document::pda::PdaDocument;
use crate::figure::{Arrow, Block, Cell, Link, Row, Style, Table, Text, keys, text};
use crate::notation::word::Word;
use crate::symbols::OrderedSet;
use crate::view::fsa::automaton::{input, move_letter};
use crate::view::parts::paging::page;
use crate::view::parts::sketch::{MODE, PAGE, ROWS_PER_PAGE, Sketch};
use crate::view::run::{Run, acceptance, continuation, rejection, unknown_letter};
use crate::view::scene::Scene;
use crate::{notation, spell};

const STACK_SYMBOLS: usize = 12;
const OUTPUT_MOVES: usize = 12;

fn string(pda: &Pda, mut symbols: impl Iterator<Item = StackSymbol>) -> Text {
    let shown = symbols
        .by_ref()
        .take(STACK_SYMBOLS)
        .map(|symbol| Text::symbol(Style::Nonterminal, pda.stack_symbols.name(symbol)));
    match Text::join(shown, " ") {
        shown if shown.0.is_empty() => spell::epsilon(),
        shown => text![shown, Text::styled(Style::Muted, if symbols.next().is_some() { " …" } else { "" })],
    }
}

fn output(pda: &Pda, id: MoveId) -> Text {
    Text::join_some(pda.moves[id].output.iter().map(|symbol| Text::symbol(Style::Math, symbol)), " ", STACK_SYMBOLS)
}

fn key(id: MoveId) -> String {
    format!("move{}", id.index())
}

fn determinism(pda: &Pda) -> Block {
    let cited = |id| {
        Text::symbol(Style::Code, &notation::pda::print_move(pda, &pda.moves[id]))
            .linked(Link::default().pointing(key(id)))
    };
    Block::plain(match pda.nondeterminism() {
        None => "Deterministic: no two moves apply to the same configuration.".into(),
        Some(Nondeterminism::InitialStates) => "Not deterministic: it has several initial states.".into(),
        Some(Nondeterminism::Moves(one, other)) => {
            let is_mixed = pda.moves[one].letter != pda.moves[other].letter;
            text![
                "Not deterministic: ",
                cited(one),
                " and ",
                cited(other),
                " can both apply",
                if is_mixed { ", since an ε-move needs no letter." } else { "." }
            ]
        }
    })
}

pub fn diagram(scene: &Scene) -> Result<Vec<Block>> {
    let pda = &scene.document.expect::<PdaDocument>()?.pda;
    let (choice, mode) =
        Block::choice("Show", MODE, &[("all", "Diagram"), ("table", "Table")], scene.settings.get(MODE));
    let parts = |id: MoveId| {
        let made = &pda.moves[id];
        [
            move_letter(&pda.alphabet, made.letter),
            string(pda, made.popped.iter().copied()),
            string(pda, made.pushed.iter().copied()),
        ]
    };
    let mut blocks = vec![choice];
    if mode == "all" {
        let label = |index| {
            let [letter, popped, pushed] = parts(MoveId::new(index));
            format!("{letter} : {popped} → {pushed}")
        };
        let (edges, none) = (pda.moves.iter().map(|made| (made.from, made.to)).collect(), OrderedSet::default());
        let finals = if pda.acceptance == Acceptance::FinalState { &pda.finals } else { &none };
        blocks.extend(
            Sketch { states: &pda.states, initial: &pda.initial, finals, edges, label: &label }.blocks("The automaton"),
        );
        let bottom = string(pda, [pda.bottom].into_iter());
        blocks.push(Block::caption(text![
            "Letter : popped → pushed, with the top on the left. The stack starts with ",
            bottom,
            "."
        ]));
    } else {
        let (shown, slider) = page(scene.settings, PAGE, pda.moves.len(), ROWS_PER_PAGE);
        let columns = if pda.is_transducer() { 6 } else { 5 };
        let rows = shown.map(MoveId::new).map(|id| {
            let [letter, popped, pushed] = parts(id);
            let [from, to] = [pda.moves[id].from, pda.moves[id].to].map(|state| spell::state(pda.states.name(state)));
            Row::of([from, letter, popped, to, pushed, output(pda, id)].into_iter().take(columns))
                .linked(Link::keyed(key(id)))
        });
        let header = ["from", "reads", "pops", "to", "pushes", "writes"].into_iter().take(columns);
        blocks.extend(slider.into_iter().chain([Block::Table(Table::new("Moves", header, rows))]));
    }
    blocks.push(determinism(pda));
    Ok(blocks)
}

pub fn acceptance_choice(scene: &Scene) -> Result<Vec<Block>> {
    let options = [("final-state", "Final state"), ("empty-stack", "Empty stack")];
    let is_by_stack = scene.document.expect::<PdaDocument>()?.pda.acceptance == Acceptance::EmptyStack;
    let (choice, _) = Block::choice("Accept by", ACCEPTANCE, &options, options[usize::from(is_by_stack)].0);
    Ok(vec![choice, Block::caption("A JFLAP file does not say how it accepts.")])
}

pub struct PdaRun {
    pda: Rc<Pda>,
    word: Rc<Word>,
    pub computation: Computation,
    is_deterministic: bool,
    /// The steps whose moves write something.
    writing: Vec<usize>,
}

pub fn run(scene: &Scene) -> Result<Rc<dyn Run>> {
    let (pda, word) = (Rc::clone(&scene.document.expect::<PdaDocument>()?.pda), scene.word()?);
    let computation = pda.run(&word.letters, scene.budget)?;
    let writing = (1..)
        .zip(&computation.moves)
        .filter(|&(_, &id)| !pda.moves[id].output.is_empty())
        .map(|(step, _)| step)
        .collect();
    Ok(Rc::new(PdaRun { is_deterministic: pda.nondeterminism().is_none(), pda, word, computation, writing }))
}

impl PdaRun {
    fn move_into(&self, step: usize) -> Option<MoveId> {
        Some(self.computation.moves[step.checked_sub(1)?])
    }

    fn state(&self, step: usize) -> &str {
        self.computation.configurations.get(step).map_or("", |now| self.pda.states.name(now.state))
    }

    fn read(&self, step: usize) -> usize {
        self.computation.configurations.get(step).map_or(0, |now| now.read)
    }

    fn stack(&self, step: usize) -> Text {
        string(&self.pda, self.computation.stack(step))
    }

    fn sentence(&self, step: usize) -> Text {
        let (pda, state) = (&*self.pda, spell::state(self.state(step)));
        let Some(id) = self.move_into(step) else {
            let which = match (self.is_deterministic, self.is_accepted()) {
                (true, _) => "",
                (false, true) => " Of the possible runs, this is one that accepts.",
                (false, false) => " No run accepts; this one reads as much as any.",
            };
            return text!["The run starts in ", state, " with ", self.stack(0), " on the stack.", which];
        };
        let made = &pda.moves[id];
        let [popped, pushed] = [&made.popped, &made.pushed].map(|symbols| string(pda, symbols.iter().copied()));
        let reading =
            made.letter.map_or("An ε-move".into(), |letter| text!["Reading ", spell::terminal(&pda.alphabet, letter)]);
        let effect = match made.pushed.strip_suffix(&made.popped[..]) {
            Some([]) => " leaves the stack alone".into(),
            Some(above) => text![" pushes ", string(pda, above.iter().copied())],
            None if made.pushed.is_empty() => text![" pops ", popped],
            None => text![" replaces ", popped, " by ", pushed],
        };
        let writes = if made.output.is_empty() { Text::default() } else { text![", writes ", output(pda, id), ","] };
        text![
            reading,
            effect,
            writes,
            if made.from == made.to { " and stays in " } else { " and leads to " },
            state,
            "."
        ]
    }

    fn ending(&self, scene: &Scene) -> Result<Block> {
        let (last, is_by_state) = (self.steps(), self.pda.acceptance == Acceptance::FinalState);
        Ok(match (self.word.letters.get(self.read(last)), unknown_letter(scene)?) {
            _ if self.pda.initial.is_empty() => rejection("There is no initial state.".into()),
            (Some(&next), _) => rejection(text![
                "No run can read the ",
                spell::terminal(&self.pda.alphabet, next),
                format!(" at position {}.", self.read(last) + 1)
            ]),
            (None, Some(unknown)) => rejection(unknown),
            _ if !self.computation.is_accepting => rejection(
                format!(
                    "The word is read, but no run then {}.",
                    if is_by_state { "is in a final state" } else { "empties the stack" }
                )
                .into(),
            ),
            _ if is_by_state => {
                acceptance(text!["The word is read, and ", spell::state(self.state(last)), " is final."])
            }
            _ => acceptance("The word is read, and the stack is empty.".into()),
        })
    }

    fn written(&self, step: usize) -> Text {
        let end = self.writing.partition_point(|&other| other <= step);
        let start = end.saturating_sub(OUTPUT_MOVES);
        let parts = self.writing[start..end].iter().map(|&step| output(&self.pda, self.computation.moves[step - 1]));
        if end == 0 {
            spell::epsilon()
        } else {
            text![if start > 0 { "… " } else { "" }, Text::join(parts, ",\u{2002}")]
        }
    }
}

impl Run for PdaRun {
    fn is_accepted(&self) -> bool {
        self.computation.is_accepting && self.word.unknown.is_none()
    }

    fn steps(&self) -> usize {
        self.computation.moves.len()
    }

    fn lit(&self, step: usize) -> Vec<String> {
        let taken =
            self.move_into(step).map(|id| [key(id), keys::edge(self.state(step - 1), Arrow::Plain, self.state(step))]);
        taken.into_iter().flatten().chain([keys::state(self.state(step))]).collect()
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        if self.pda.initial.is_empty() {
            return Ok(vec![self.ending(scene)?]);
        }
        let mut blocks = vec![Block::plain(self.sentence(step))];
        if step == self.steps() {
            blocks.push(self.ending(scene)?);
            blocks.extend((!self.is_accepted()).then(|| continuation(scene)).flatten());
        }
        blocks.push(Block::Display("Stack".to_owned(), self.stack(step)));
        blocks.push(Block::Display("Input".to_owned(), input(scene, &self.word, self.read(step))));
        blocks.extend((!self.writing.is_empty()).then(|| Block::Display("Output".to_owned(), self.written(step))));
        Ok(blocks)
    }

    fn trace_header(&self) -> Vec<&'static str> {
        ["input", "state", "stack", "writes"][..if self.writing.is_empty() { 3 } else { 4 }].to_vec()
    }

    fn trace_row(&self, scene: &Scene, step: usize) -> Vec<Cell> {
        let written = self.move_into(step).map(|id| output(&self.pda, id)).unwrap_or_default();
        let cells =
            [input(scene, &self.word, self.read(step)), spell::state(self.state(step)), self.stack(step), written];
        cells.into_iter().take(self.trace_header().len()).map(Cell::from).collect()
    }
}
