//! A finite automaton's diagram, its run, and the loop in that run.

use crate::automata::fsa::{Fsa, Transition};
use crate::diagnostics::{Result, count};
use crate::document::fsa::FsaDocument;
use crate::figure::layout::arcs::{self, Arc, Letter};
use crate::figure::layout::{FONT_SIZE, label, text_width};
use crate::figure::{Action, Arrow, Block, Form, Link, Point, Shape, Style, Text, keys, text};
use crate::symbols::{Alphabet, State, Terminal};
use crate::verbs::trace::fsa::FsaRun;
use crate::verbs::trace::run::Run;
use crate::view::parts::automaton::{self, Drawable, States};
use crate::view::run::{Stepping, ending};
use crate::view::scene::Scene;
use crate::{notation, spell};

pub const REPEATS: &str = "pumping.repeats";
pub const MAX_REPEATS: usize = 5;
const DRAWN_LETTERS: usize = 24;
/// No larger automaton is drawn whole, so no more states are lit.
const MAX_LIT: usize = 100;

pub fn move_letter(alphabet: &Alphabet, letter: Option<Terminal>) -> Text {
    letter.map_or_else(spell::epsilon, |letter| spell::terminal(alphabet, letter))
}

impl Drawable for Fsa {
    fn states(&self) -> States<'_> {
        States { names: &self.states, initial: self.initial.clone(), finals: self.finals.clone() }
    }

    fn transitions(&self) -> Box<dyn Iterator<Item = automaton::Transition> + '_> {
        let drawn = |(index, &Transition { from, to, .. })| automaton::Transition {
            from,
            arrow: Arrow::Plain,
            label: [index, 0],
            to,
        };
        Box::new(self.transitions.iter().enumerate().map(drawn))
    }

    fn label(&self, drawn: automaton::Transition) -> String {
        move_letter(&self.alphabet, self.transitions[drawn.label[0]].letter).to_string()
    }

    fn header(&self) -> Vec<&'static str> {
        vec!["from", "letter", "to"]
    }

    fn row(&self, drawn: automaton::Transition) -> (Vec<Text>, String) {
        let transition = &self.transitions[drawn.label[0]];
        let [from, to] = [transition.from, transition.to].map(|state| spell::state(self.states.name(state)));
        (vec![from, move_letter(&self.alphabet, transition.letter), to], key(self, transition))
    }
}

pub fn diagram(scene: &Scene, document: &FsaDocument) -> Result<Vec<Block>> {
    Ok(automaton::without_run(scene, &*document.fsa, None))
}

fn key(fsa: &Fsa, &Transition { from, letter, to }: &Transition) -> String {
    keys::transition(
        fsa.states.name(from),
        Arrow::Plain,
        &letter.map_or(0, Terminal::index).to_string(),
        fsa.states.name(to),
    )
}

impl FsaRun {
    fn sentence(&self, step: usize) -> Text {
        let closed = if self.fsa.has_epsilon_moves() { ", with all that ε-moves reach." } else { "." };
        let Some(before) = step.checked_sub(1) else { return text!["The automaton starts in ", self.live(0), closed] };
        let letter = spell::terminal(&self.fsa.alphabet, self.case.word.letters[before]);
        text!["From ", self.live(before), " the letter ", letter, " leads to ", self.live(step), closed]
    }
}

impl Stepping for FsaRun {
    fn lit(&self, step: usize) -> Vec<String> {
        let name = |state| self.fsa.states.name(state);
        let is_live = |step: usize, state| self.runs.live[step].binary_search(&state).is_ok();
        let is_taken = |transition: &&Transition| match transition.letter {
            None => is_live(step, transition.from),
            Some(letter) => {
                step > 0 && self.case.word.letters[step - 1] == letter && is_live(step - 1, transition.from)
            }
        };
        let taken = self.fsa.transitions.iter().filter(is_taken).take(MAX_LIT);
        let edges =
            taken.flat_map(|made| [keys::edge(name(made.from), Arrow::Plain, name(made.to)), key(&self.fsa, made)]);
        self.runs.live[step]
            .iter()
            .take(MAX_LIT)
            .map(|&state| keys::state(name(state)))
            .chain(edges)
            .chain([keys::position(step)])
            .collect()
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        let mut blocks = vec![Block::plain(self.sentence(step))];
        blocks.extend(ending(scene, self, step)?);
        blocks.push(Block::Display(if self.is_deterministic { "State" } else { "States" }.to_owned(), self.live(step)));
        blocks.push(Block::Display("Input".to_owned(), self.case.input(step)));
        Ok(blocks)
    }
}

/// The slider for the repeats of a pumped part, and their number.
pub fn repeats(scene: &Scene) -> (Block, usize) {
    let repeats = scene.settings.number(REPEATS).unwrap_or(1).min(MAX_REPEATS);
    (Block::slider("Repeats n", REPEATS, 0..=MAX_REPEATS, repeats), repeats)
}

/// The word in which every second part is repeated, with those parts marked, and a button that runs it.
pub fn pumped(scene: &Scene, parts: &[&[Terminal]], formula: &str, repeats: usize) -> Vec<Block> {
    let copies = |index: usize| if index % 2 == 1 { repeats } else { 1 };
    let word: Vec<Terminal> = parts.iter().enumerate().flat_map(|(index, part)| part.repeat(copies(index))).collect();
    let pieces = parts.iter().enumerate().filter(|(_, part)| !part.is_empty()).flat_map(|(index, part)| {
        let piece = spell::letters(scene.alphabet(), part, DRAWN_LETTERS);
        let marked = || {
            text![
                Text::styled(Style::Muted, "⟨"),
                Text::styled(Style::Good, piece.to_string()),
                Text::styled(Style::Muted, "⟩")
            ]
        };
        std::iter::repeat_n(if index % 2 == 1 { marked() } else { piece }, copies(index))
    });
    let shown = if word.is_empty() { spell::epsilon() } else { Text::join(pieces, " ") };
    let run = Action::All(vec![Action::Word(notation::word::print(scene.alphabet(), &word)), Action::set(REPEATS, "")]);
    let button = (repeats != 1).then(|| Block::Buttons(vec![("Run this word".to_owned(), run)]));
    std::iter::once(Block::Display(formula.to_owned(), shown)).chain(button).collect()
}

pub fn pumping(scene: &Scene, run: &FsaRun) -> Result<Vec<Block>> {
    let (Some(path), true) = (run.runs.accepting(), run.is_accepted()) else {
        return Ok(vec![Block::caption("Only an accepted word has a run that can be pumped.")]);
    };
    let (word, found) = (&run.case.word.letters, run.runs.first_loop());
    let mut blocks = path_drawing(scene, run, path, found.clone());
    blocks.extend(
        run.fsa.has_epsilon_moves().then(|| Block::caption("Each state is the one that the ε-moves there lead to.")),
    );
    let Some(found) = found else {
        let (states, letters) = (count(run.fsa.states.len(), "state"), count(run.fsa.states.len(), "letter"));
        blocks.push(Block::plain(format!(
            "This run visits no state twice. With {states}, any accepted word of {letters} or more must."
        )));
        return Ok(blocks);
    };
    let parts = [&word[..found.start], &word[found.clone()], &word[found.end..]];
    let [y, w, z] = parts.map(|part| spell::letters(scene.alphabet(), part, DRAWN_LETTERS));
    let state = spell::state(run.fsa.states.name(path[found.start]));
    blocks.push(Block::plain(text![
        "The run is in ",
        state,
        " after y = ",
        y,
        " and again after w = ",
        w,
        ". So it can take that loop any number of times before z = ",
        z,
        "."
    ]));
    let (slider, repeats) = repeats(scene);
    Ok(blocks.into_iter().chain([slider]).chain(pumped(scene, &parts, "y wⁿ z", repeats)).collect())
}

/// The states of a run in a row, with the letters between them and an arc over the loop.
fn path_drawing(scene: &Scene, run: &FsaRun, path: &[State], found: Option<std::ops::Range<usize>>) -> Vec<Block> {
    let most = scene.extent().items(DRAWN_LETTERS);
    let first = found.as_ref().map_or(0, |found| found.end.saturating_sub(most));
    let shown = first..path.len().min(first + most + 1);
    let between = |read: usize| {
        run.case.word.letters.get(read).map_or(String::new(), |&letter| label(run.fsa.alphabet.name(letter)))
    };
    let widest = shown.clone().map(|read| text_width(&between(read), FONT_SIZE)).fold(0.0, f32::max);
    let padding = "\u{a0}".repeat((widest / FONT_SIZE).ceil() as usize);
    let states = shown.clone().map(|read| {
        let name = run.fsa.states.name(path[read]);
        let link = Link::keyed(keys::position(read)).pointing(keys::state(name)).acting(Action::Step(read));
        Letter { label: format!("{padding}{}{padding}", label(name)), style: Style::State, link }
    });
    let arcs =
        found.iter().map(|found| Arc { from: found.start, to: found.end, link: Link::default(), is_faint: false });
    let mut layout = arcs::draw("An accepting run", first, states.collect(), arcs.collect());
    for (read, pair) in shown.clone().zip(layout.centres.windows(2)) {
        let (middle, is_in_loop) =
            ((pair[0].0 + pair[1].0) / 2.0, found.as_ref().is_some_and(|found| found.contains(&read)));
        let style = if is_in_loop { Style::Good } else { Style::Terminal };
        layout
            .drawing
            .shapes
            .push(Shape::new(Form::Label(Point(middle, pair[0].1 + 4.0), "→".to_owned(), FONT_SIZE), Style::Muted));
        layout
            .drawing
            .shapes
            .push(Shape::new(Form::Label(Point(middle, pair[0].1 - 7.0), between(read), FONT_SIZE * 0.85), style));
    }
    let steps = shown.clone().map(|read| format!("{} {}", run.fsa.states.name(path[read]), between(read)));
    layout.drawing.description = steps.collect::<Vec<_>>().join(" ").trim_end().to_owned();
    let cut = (shown.len() < path.len()).then(|| format!("Only letters {} to {} are drawn.", first + 1, shown.end - 1));
    vec![Block::Drawing(layout.drawing).leaving_out(cut)]
}
