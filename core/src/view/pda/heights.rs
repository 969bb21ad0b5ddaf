//! Stack heights along a word in which ε-moves are written, and the checks that rest on them.

use std::collections::BTreeSet;

use crate::automata::pda::run::Computation;
use crate::automata::pda::{Move, Pda, heights};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result, count};
use crate::document::Document;
use crate::document::pda::PdaDocument;
use crate::figure::layout::{FONT_SIZE, SMALL_FONT_SIZE, label, text_width};
use crate::figure::{Action, Block, Drawing, Form, Link, Point, Shape, Stroke, Style, Tone, keys};
use crate::notation::tokens::cited;
use crate::symbols::{Alphabet, Terminal};
use crate::verbs::heights::{Checked, check, measured, typed};
use crate::verbs::trace::pda::PdaRun;
use crate::view::Settings;
use crate::view::extent::window_note;
use crate::view::fsa::automaton::move_letter;
use crate::view::parts::under;
use crate::view::scene::Scene;

const WORD: &str = "heights.word";
const FORM: &str = "heights.form";
const LENGTH: &str = "heights.length";
const DEFAULT_LENGTH: usize = 8;
const MAX_LENGTH: usize = 16;
const PLOTTED_MOVES: usize = 36;
const PLOT_HEIGHT: f32 = 170.0;

impl Checked {
    fn blocks(self) -> Vec<Block> {
        self.sentences
            .into_iter()
            .map(|(is_good, sentence)| Block::Paragraph(if is_good { Tone::Good } else { Tone::Bad }, sentence))
            .collect()
    }
}

fn length(settings: &Settings) -> (Block, usize) {
    let length = settings.number(LENGTH).unwrap_or(DEFAULT_LENGTH).clamp(1, MAX_LENGTH);
    (Block::slider("Up to length", LENGTH, 1..=MAX_LENGTH, length), length)
}

/// For the Compare page; nothing unless both documents are pushdown automata.
pub fn synchronization(
    documents: [&Document; 2],
    names: [&str; 2],
    settings: &Settings,
    budget: &Budget,
) -> Vec<Block> {
    if !documents.iter().all(|document| document.is::<PdaDocument>()) {
        return Vec::new();
    }
    let (slider, length) = length(settings);
    let content = under(slider, check(&documents, &names, length, budget).map(Checked::blocks));
    std::iter::once(Block::Heading("Stack heights".to_owned())).chain(content).collect()
}

pub fn determinism(scene: &Scene, _: &PdaDocument) -> Result<Vec<Block>> {
    let (slider, length) = length(scene.settings);
    let content = check(&[scene.document], &["The automaton"], length, scene.budget).map(|checked| {
        let button = checked.findings.two_heights[0].as_ref().map(|found| {
            let show = vec![Action::set(WORD, typed(&checked.findings.alphabet, &found.word)), Action::set(FORM, "normalized"), Action::Show("heights".to_owned())];
            Block::Buttons(vec![("Plot this word".to_owned(), Action::All(show))])
        });
        let meaning = "Write ε into a word wherever a run makes an ε-move. The automaton is height-deterministic if all runs on such a word \
            end at the same stack height. The Compare page checks whether two automata are synchronized.";
        checked.blocks().into_iter().chain(button).chain([Block::caption(meaning)]).collect()
    });
    Ok(under(slider, content))
}

pub fn plot(scene: &Scene, document: &PdaDocument) -> Result<Vec<Block>> {
    let pda = &document.pda;
    let written = scene.settings.get(WORD);
    let word_or_run = |pda: &Pda, is_own| {
        if written.trim().is_empty() { along_run(scene, pda, is_own) } else { along_word(scene, pda, written) }
    };
    let with_field = |content: Result<Vec<Block>>| {
        let field =
            Block::Field { label: "All runs on".to_owned(), setting: WORD.to_owned(), value: written.to_owned() };
        let hint = "The bottom of the stack is not counted. In the field, type a word with ε or _ for each ε-move.";
        let mut blocks = content.unwrap_or_else(|error| vec![Block::Failure(error)]);
        blocks.extend([field, Block::caption(hint)]);
        blocks
    };
    if pda.moves.iter().all(Move::is_elementary) {
        return Ok(with_field(word_or_run(pda, true)));
    }
    let (choice, form) = Block::choice(
        "Automaton",
        FORM,
        &[("own", "As written"), ("normalized", "Normalized")],
        scene.settings.get(FORM),
    );
    if form == "own" {
        let mut blocks = under(choice, along_run(scene, pda, true));
        blocks
            .push(Block::caption("The symbol that the stack starts with is not counted, so an empty stack is at −1."));
        return Ok(blocks);
    }
    let mut blocks =
        with_field(measured(scene.document, scene.budget).and_then(|measured| word_or_run(&measured.pda, false)));
    blocks.push(Block::Buttons(vec![(
        "Open the normalized automaton".to_owned(),
        Action::Convert("normalized".to_owned()),
    )]));
    Ok(under(choice, Ok(blocks)))
}

/// The document's own run follows the stepper.
fn along_run(scene: &Scene, pda: &Pda, is_own: bool) -> Result<Vec<Block>> {
    let (run, other);
    let computation: &Computation = if is_own {
        run = scene.run_as::<PdaRun>()?;
        &run.computation
    } else {
        other = scene.memo(|| pda.run(&scene.word()?.letters, scene.budget))?;
        &other
    };
    let all = 0..computation.configurations.len();
    let current = is_own.then(|| scene.step_of(computation.moves.len()));
    let shown = scene.extent().window(&all, current.unwrap_or(0), PLOTTED_MOVES, PLOTTED_MOVES);
    let columns = shown.clone().map(|step| Column {
        label: step.checked_sub(1).map(|before| pda.moves[computation.moves[before]].letter),
        heights: BTreeSet::from([computation.configurations[step].height as isize - 1]),
        link: current.map_or_else(Link::default, |current| {
            Link::keyed(if step == current { keys::NOW } else { "" }).acting(Action::Step(step))
        }),
    });
    Ok(vec![Block::Drawing(draw(scene.alphabet(), columns.collect())).leaving_out(window_note("steps", &shown, all))])
}

fn along_word(scene: &Scene, pda: &Pda, written: &str) -> Result<Vec<Block>> {
    let is_mark = |c: char| {
        matches!(c, 'ε' | 'λ' | '_') && pda.alphabet.letters().all(|letter| !pda.alphabet.name(letter).contains(c))
    };
    let mut word = Vec::new();
    for piece in written.split(is_mark) {
        let piece = scene.document.language.read_word(piece)?;
        if let Some(unknown) = piece.unknown_text() {
            return Err(Error::Unsupported(format!("{} is not a letter of the alphabet.", cited(unknown))));
        }
        word.extend(piece.letters.iter().copied().map(Some).chain([None]));
    }
    word.pop();
    let most = scene.extent().items(PLOTTED_MOVES);
    let cut = (word.len() > most).then(|| format!("Only the first {most} moves are plotted."));
    word.truncate(most);
    let heights = heights::along(pda, &word, scene.budget)?;
    let stuck = heights
        .iter()
        .position(BTreeSet::is_empty)
        .map(|moves| Block::plain(format!("No run makes the first {}.", count(moves, "move"))));
    let labels = std::iter::once(None).chain(word.iter().copied().map(Some));
    let columns = labels.zip(heights).map(|(label, heights)| Column { label, heights, link: Link::default() });
    Ok(std::iter::once(Block::Drawing(draw(&pda.alphabet, columns.collect())).leaving_out(cut)).chain(stuck).collect())
}

struct Column {
    /// What the move into it reads; None at the start.
    label: Option<Option<Terminal>>,
    heights: BTreeSet<isize>,
    link: Link,
}

fn draw(alphabet: &Alphabet, columns: Vec<Column>) -> Drawing {
    let all = || columns.iter().flat_map(|column| column.heights.iter().copied());
    let (low, high) = (all().min().unwrap_or(0), all().max().unwrap_or(0));
    let unit = (PLOT_HEIGHT / (high - low).max(1) as f32).min(30.0);
    let labels: Vec<String> = columns
        .iter()
        .map(|column| column.label.map_or(String::new(), |letter| label(&move_letter(alphabet, letter).to_string())))
        .collect();
    let gap = labels
        .iter()
        .map(|label| text_width(label, FONT_SIZE) + 8.0)
        .fold((420.0 / columns.len().max(1) as f32).min(40.0), f32::max);
    let at = |index: usize, height: isize| Point(44.0 + gap * index as f32, 14.0 + unit * (high - height) as f32);
    let (width, base) = (at(columns.len(), 0).0 - gap + 16.0, at(0, low).1 + 24.0);
    let mut shapes = Vec::new();
    for height in (low..=high).step_by((14.0 / unit).ceil() as usize) {
        let Point(_, y) = at(0, height);
        shapes.push(
            Shape::new(Form::Line(vec![Point(36.0, y), Point(width, y)], Stroke::Dotted), Style::Muted).faint_if(true),
        );
        shapes.push(Shape::new(Form::Label(Point(18.0, y), height.to_string(), SMALL_FONT_SIZE), Style::Muted));
    }
    for (index, column) in columns.iter().enumerate() {
        let is_silent = column.label == Some(None);
        let before = index.checked_sub(1).map(|before| &columns[before].heights).filter(|before| before.len() == 1);
        for &height in &column.heights {
            let ends = before.and_then(BTreeSet::first).map(|&before| vec![at(index - 1, before), at(index, height)]);
            shapes.extend(ends.map(|ends| {
                Shape::new(Form::Line(ends, if is_silent { Stroke::Dashed } else { Stroke::Solid }), Style::Plain)
            }));
            let style = if column.heights.len() > 1 { Style::Bad } else { Style::Plain };
            shapes.push(Shape::new(Form::Ellipse(at(index, height), 4.0, 4.0), style).linked(column.link.clone()));
        }
        let label = Form::Label(Point(at(index, 0).0, base), labels[index].clone(), FONT_SIZE);
        shapes.extend(column.label.map(|_| {
            Shape::new(label, if is_silent { Style::Muted } else { Style::Terminal }).linked(column.link.clone())
        }));
    }
    let spelt = |(column, label): (&Column, &String)| {
        let heights: Vec<String> = column.heights.iter().map(isize::to_string).collect();
        format!("{label} {}", if heights.is_empty() { "none".to_owned() } else { heights.join(" or ") })
    };
    let description = format!("Heights:{}", columns.iter().zip(&labels).map(spelt).collect::<Vec<_>>().join(", "));
    let focus = columns.iter().position(|column| column.link.keys == keys::NOW).map(|index| at(index, low));
    Drawing {
        title: "Stack heights".to_owned(),
        description,
        width,
        height: base + 14.0,
        shapes,
        focus,
        ..Drawing::default()
    }
}
