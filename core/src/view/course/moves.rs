//! Predicting each move of a run from the matrix.

use super::exercise::{Sheet, Task, at_most};
use crate::diagnostics::{Error, Result};
use crate::figure::{Action, Block, Text, Tone, text};
use crate::precedence::{Ending, Matrix, Structure};
use crate::spell;
use crate::symbols::Terminal;
use crate::view::Settings;
use crate::view::precedence::matrix;

/// How many moves are right so far, and the guess at the next.
const DONE: &str = "moves.done";
const GUESS: &str = "moves.guess";
const MAX_LETTERS: usize = 24;

/// The matrix, and the structure of a word that is compatible with it.
pub fn structure<'a>(task: &Task<'a>) -> Result<(&'a Matrix, Structure)> {
    let language = &task.reference.language;
    let refusal = |need: &str| Error::Unsupported(format!("This kind of exercise needs {need}."));
    let matrix = language
        .matrix()
        .filter(|_| language.has_conflict_free_matrix())
        .ok_or_else(|| refusal("a matrix without conflicts"))?;
    let word = language.read_word(&task.exercise.word)?;
    at_most(word.letters.len(), MAX_LETTERS, "letter")?;
    let structure = Structure::of_word(matrix, &word.letters);
    if word.unknown.is_some() || word.letters.is_empty() || structure.ending != Ending::Complete {
        return Err(refusal("a word that is not empty and is compatible with the matrix"));
    }
    Ok((matrix, structure))
}

/// The matrix to read from, with one cell marked.
pub fn given_matrix(matrix: &Matrix, marked: Option<(Terminal, Terminal)>) -> Vec<Block> {
    matrix::table(matrix, &Settings::default(), |a, b, cell| {
        cell.link = None;
        if marked == Some((a, b)) {
            cell.tone = Tone::Selected;
        }
    })
}

pub fn sheet(task: &Task) -> Result<Sheet> {
    let (matrix, structure) = structure(task)?;
    let (alphabet, total) = (matrix.alphabet(), structure.moves.len());
    let facing =
        |step| (structure.terminals[structure.top_position(step)], structure.terminals[structure.next_position(step)]);
    let (done, guess) = (task.attempt.0.number(DONE).unwrap_or(0).min(total), task.attempt.0.get(GUESS));
    let is_right = structure.moves.get(done).is_some_and(|made| made.name() == guess);
    let (step, is_wrong) = (done + usize::from(is_right), !is_right && !guess.is_empty());

    let stack = structure.stack(step).map(|entry| structure.terminals[entry.position]).chain([Terminal::DELIMITER]);
    let mut controls = vec![
        Block::Display("Stack".to_owned(), Text::join(stack.map(|letter| spell::terminal(alphabet, letter)), " ")),
        Block::Display(
            "Input".to_owned(),
            spell::letters(alphabet, &structure.terminals[structure.next_position(step)..], MAX_LETTERS + 1),
        ),
    ];
    if step < total {
        let answer =
            |name: &str| (name.to_owned(), Action::All(vec![Action::set(DONE, step), Action::set(GUESS, name)]));
        controls.push(Block::caption(format!(
            "The top of the stack is on the left. What is move {} of {total}?",
            step + 1
        )));
        controls.push(Block::Buttons(["push", "shift", "pop"].map(answer).into()));
    }
    let sheet = Sheet::open(given_matrix(matrix, is_wrong.then(|| facing(step))), controls);
    let (top, next) = facing(done);
    Ok(match structure.moves.get(done) {
        _ if step == total => {
            sheet.right(format!("That was the last of {total} moves: only the two delimiters are left."))
        }
        Some(made) if is_right => {
            let why = text![spell::related(alphabet, top, made.relation(), next), format!(", so {}.", made.name())];
            Sheet { is_solved: false, ..sheet.right(why) }
        }
        _ if is_wrong => {
            let [top, next] = [top, next].map(|letter| spell::terminal(alphabet, letter));
            sheet.wrong(text![
                top,
                " is on top and ",
                next,
                " comes next. Their cell is marked: ⋖ means push, ≐ shift and ⋗ pop."
            ])
        }
        _ => sheet,
    })
}
