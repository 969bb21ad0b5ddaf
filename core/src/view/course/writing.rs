//! Answers that are typed: a word, or a whole document.

use super::exercise::{Exercise, Kind, Sheet, Task, shown};
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::formula::FormulaDocument;
use crate::document::fsa::FsaDocument;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Action, Block, Style, Text, Tone, text};
use crate::marking::Grade;
use crate::spell;

const WORD: &str = "word";

fn typed(word: &str) -> Text {
    if matches!(word.trim(), "" | "ε") { "the empty word".into() } else { Text::symbol(Style::Code, word) }
}

pub fn witness(task: &Task) -> Result<Sheet> {
    let other = Document::read(&task.exercise.other)?;
    let titled = |title: &str, document| vec![Block::Heading(title.to_owned()), shown(document)];
    let word = task.attempt.0.get(WORD);
    let mut sheet = Sheet::open(titled("A", task.reference), titled("B", &other));
    sheet.task.push(Block::Field {
        label: "A word in A and not in B".to_owned(),
        setting: WORD.to_owned(),
        value: word.to_owned(),
    });
    if !task.attempt.is_checked() {
        return Ok(sheet);
    }
    let read = task.reference.word(word)?;
    if let Some(unknown) = read.unknown() {
        return Ok(sheet.wrong(text![typed(&word[unknown.range()]), " is not a letter of A."]));
    }
    // A may read `1+2` as `e+e`, and B must be asked about that same word.
    let spelt = read.spelt();
    let is_as_typed = spelt.replace(' ', "") == word.replace(' ', "") || word.trim().is_empty();
    let word = if is_as_typed { typed(word) } else { text![typed(word), " (read as ", typed(&spelt), ")"] };
    Ok(match (task.reference.contains(&read, task.budget)?, other.contains(&read, task.budget)?) {
        (true, false) => sheet.right(text!["A has ", word, ", and B does not."]),
        (true, true) => sheet.wrong(text!["A has ", word, ", but so does B."]),
        (false, true) => sheet.wrong(text!["It is the other way round: B has ", word, ", and A does not."]),
        (false, false) => sheet.wrong(text!["Neither has ", word, "."]),
    })
}

/// What was asked for, if the answer is something else.
fn wrong_sort(kind: Kind, answer: &Document) -> Option<&'static str> {
    let is_regex = answer.get::<FsaDocument>().is_some_and(|own| own.regex.is_some());
    let is_automaton = !(is_regex || answer.is::<GrammarDocument>() || answer.is::<FormulaDocument>());
    let (is_met, wanted) = match kind {
        Kind::Grammar => (answer.is::<GrammarDocument>(), "a grammar"),
        Kind::Opg => (
            answer.is::<GrammarDocument>() && answer.language.has_conflict_free_matrix(),
            "an operator precedence grammar",
        ),
        Kind::Automaton => (is_automaton, "an automaton"),
        Kind::Formula => (answer.is::<FormulaDocument>(), "a formula"),
        _ => return None,
    };
    (!is_met).then_some(wanted)
}

/// The lines that make the starter a formula, if the answer has none of them.
fn missing_header(exercise: &Exercise, written: &str) -> Option<String> {
    let (before, _) = exercise.starter.split_once("%formula")?;
    let is_missing = exercise.kind == Kind::Formula && !written.trim().is_empty() && !written.contains('%');
    is_missing.then(|| format!("{before}%formula\n"))
}

pub fn document(task: &Task) -> Result<Sheet> {
    let alphabet = task.reference.language.alphabet();
    let letters = spell::set(alphabet.letters().map(|letter| spell::terminal(alphabet, letter)));
    let mut sheet = Sheet { task: vec![Block::caption(text!["The letters are ", letters, "."])], ..Sheet::default() };
    if task.exercise.kind == Kind::Grammar {
        sheet
            .task
            .push(Block::caption("Any grammar will do: it may have conflicts, and need not be in operator form."));
    }
    let written = task.attempt.written(task.exercise);
    if let Some(header) = missing_header(task.exercise, written) {
        let why = "Without the lines that start with %, a text is read as a grammar.";
        let restore = ("Add them".to_owned(), Action::Replace(header + written));
        sheet.feedback = vec![Block::Paragraph(Tone::Warning, why.into()), Block::Buttons(vec![restore])];
        return Ok(sheet);
    }
    if !task.attempt.is_checked() {
        return Ok(sheet);
    }
    let answer = match task.reference.read_answer(written) {
        Ok(answer) => answer,
        Err(error @ Error::Unreadable(_)) => {
            return Ok(sheet.wrong(text!["Your text cannot be read. ", Text::message(&error.to_string())]));
        }
        Err(error) => return Err(error),
    };
    if let Some(wanted) = wrong_sort(task.exercise.kind, &answer) {
        return Ok(sheet.wrong(format!(
            "The exercise asks for {wanted}. Yours is read as: {}.",
            answer.language.verdict().headline
        )));
    }
    let passed = |sheet| Sheet { answer_as_read: Some(answer.text().to_owned()), ..sheet };
    Ok(match task.reference.grade(&answer, task.budget)? {
        Grade::Correct => passed(sheet).right("It is proved to have exactly the words of the language."),
        Grade::Likely { checked_up_to: length } => {
            let is_sampled = task.reference.language.is_context_free() || answer.language.is_context_free();
            let sample = if is_sampled { ", nor in a sample of longer ones" } else { "" };
            passed(sheet).likely(format!(
                "No difference was found in all words up to length {length}{sample}. \
                 Not every right answer can be proved right, so you may stop here."
            ))
        }
        Grade::Wrong { counterexample: None, .. } => {
            sheet.wrong("The languages differ, though only in words too long to show.")
        }
        Grade::Wrong { counterexample: Some(word), is_missing } => {
            let word = word.to_string();
            let [yours, wanted] =
                if is_missing { ["rejects ", "in the language."] } else { ["accepts ", "not in the language."] };
            let mut sheet = sheet.wrong(text!["Your answer ", yours, typed(&word), ", which is ", wanted]);
            let open = Action::Open { name: "My answer".to_owned(), text: answer.text().to_owned(), word };
            sheet.feedback.push(Block::Buttons(vec![("Step through it in the workbench".to_owned(), open)]));
            sheet
        }
    })
}
