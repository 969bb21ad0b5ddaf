//! The reader for grammars as people type them. Each stage makes one decision, and records it as a [`Guess`]:
//!
//! | Stage | Decides |
//! |---|---|
//! | [`characters`], [`markup`], [`comments`] | What each character stands for, and which are no part of the grammar |
//! | [`heads`] | What the arrow is |
//! | [`layout`], [`headers`] | Where each rule starts and ends, and what the other lines say |
//! | [`lexemes`] | What is quoted, a name or a sign |
//! | [`punctuation`] | What ends a rule and what separates alternatives |
//! | [`indices`] | Whether `E1` is `E` |
//! | [`ranges`], [`words`] | Where one symbol ends and the next begins |
//! | [`brackets`], [`expansion`] | Which brackets are EBNF, and what they stand for |
//! | [`epsilon`] | What spells the empty side |
//! | [`misspelling`], [`roles`] | Which symbols are terminals or delimiters, and which is the axiom |
//!
//! A file for a parser generator has a fixed syntax, so [`yacc`] stands in for all stages before the expansion.
//! Every stage takes linear time.

pub(super) mod brackets;
mod characters;
mod comments;
mod epsilon;
mod expansion;
pub mod guesses;
mod headers;
pub(super) mod heads;
mod indices;
mod layout;
pub(super) mod lexemes;
mod markup;
mod misspelling;
mod punctuation;
mod ranges;
mod roles;
pub(super) mod source;
#[cfg(test)]
mod tests;
mod words;

use self::guesses::{Answers, Guess, Guesses};
use self::source::Source;
use super::draft::{Draft, Reading, Written};
use super::foreign::yacc;
use super::{grammar, tokens};
use crate::diagnostics::{Diagnostic, Result, Severity, Span};

/// `answers` holds the guesses that the user has flipped.
pub fn read(text: &str, answers: Answers) -> Result<Reading> {
    // An unreadable text shows no guesses, so a flip that broke it could never be taken back.
    let mut guesses = Guesses::new(answers);
    read_guessing(text, &mut guesses).or_else(|error| {
        if !guesses.has_flips() {
            return Err(error);
        }
        let mut guesses = Guesses::new(&|_| None);
        guesses.note(Span::default(), format!("Your flips are set aside. With them: {error}"));
        read_guessing(text, &mut guesses)
    })
}

fn read_guessing(text: &str, guesses: &mut Guesses) -> Result<Reading> {
    let mut draft = Draft::default();
    let source = Source::new(text);
    if yacc::is_yacc(text) {
        let source = characters::normalise(characters::with_plain_spacing(source), guesses);
        let productions = yacc::read(&source, &mut draft, guesses)?;
        expansion::expand(productions, &mut draft, guesses)?;
    } else {
        let (source, declared) = take_directives(text, source, &mut draft);
        let source = characters::normalise(markup::strip(characters::with_plain_spacing(source), guesses), guesses);
        read_free_form(&comments::strip(source, guesses), &declared, &mut draft, guesses)?;
    }
    let mut reading = draft.finish()?;
    for note in reading.diagnostics.extract_if(.., |diagnostic| diagnostic.severity == Severity::Note) {
        guesses.note(note.span, note.message);
    }
    reading.guesses = guesses.take();
    let notes = reading.guesses.iter().map(|Guess { span, message, .. }| Diagnostic::note(*span, message));
    reading.diagnostics.extend(notes);
    Ok(reading)
}

fn read_free_form(source: &Source, declared: &[Written], draft: &mut Draft, guesses: &mut Guesses) -> Result<()> {
    let mut layout = layout::cut(source, &mut draft.problems, guesses)?;
    draft.problems.stop_at_errors()?;
    layout.headers.symbols.extend(declared.iter().map(|written| written.name.as_str()));
    let names = lexemes::LeftSides::of(&layout.rules);
    let mut productions: Vec<_> = layout.rules.iter().map(|rule| lexemes::read(source, rule, &names)).collect();
    punctuation::drop_numbers(&mut productions, guesses);
    punctuation::drop_terminators(&mut productions, guesses);
    punctuation::find_bars(&mut productions, layout.arrow, guesses);
    ranges::spell_out(&mut productions, guesses);
    indices::drop(&mut productions, &names, &layout.headers.symbols, guesses);
    words::split(&mut productions, &names, &layout.headers.symbols, &mut draft.problems, guesses);
    brackets::mark(&mut productions, &names, layout.arrow, guesses);
    epsilon::mark(&mut productions, &names, guesses);
    misspelling::warn(&productions, &names, &layout.headers.symbols, &mut draft.problems);
    roles::assign(&mut productions, &names, layout.headers.start(&names), draft, guesses);
    expansion::expand(productions, draft, guesses)
}

/// Reads the lines such as `%left +` as the exact format does. Returns the other lines, and the symbols declared.
fn take_directives(text: &str, source: Source, draft: &mut Draft) -> (Source, Vec<Written>) {
    let (mut taken, mut declared) = (Vec::new(), Vec::new());
    let is_latex = markup::is_latex(text);
    for mut line in tokens::lines(text) {
        let span = line.span();
        let Some(directive) = line.directive().filter(|directive| !directive.is("%empty")) else { continue };
        taken.push(span);
        if (directive.is("%token") && !line.rest().contains('/')) || directive.is("%terminal") {
            declared.extend(line.flatten().map(|token| Written::from(&token)));
        } else if let Err(error) = grammar::read_directive(&directive, line, draft)
            && !is_latex
        {
            draft.problems.add(error);
        }
    }
    declared.extend(draft.levels.iter().flat_map(|level| &level.operators).chain(&draft.nonterminals).cloned());
    declared.extend(draft.lexicon.patterned().filter_map(|name| Some(Written::bare(name.text.as_ref()?, name.span))));
    let mut taken = taken.into_iter().peekable();
    let mut blank = |before: &str, _: &str| {
        taken.next_if(|span| span.start == before.len()).map(|span| (span.range().len(), "".into()))
    };
    (source.rewrite(|byte| byte == b'%', &mut blank).0, declared)
}
