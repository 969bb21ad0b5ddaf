//! A lesson, as `static/lessons` holds them. `docs/teaching.md` describes the format.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::Exercise;
use crate::figure::{Block, Style, Text};
use crate::view::Settings;

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Lesson {
    /// The file's name without its number. It is part of links and of stored progress.
    pub id: String,
    pub title: String,
    pub summary: String,
    /// Texts by the names that figures and exercises call them.
    documents: BTreeMap<String, String>,
    pub parts: Vec<Part>,
    exercises: Vec<Exercise>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Part {
    pub heading: String,
    pub text: String,
    pub figure: Option<Figure>,
}

/// Some of the workbench's views of a document, and what the text claims about them.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Figure {
    pub document: String,
    pub word: String,
    pub step: Option<usize>,
    pub views: Vec<String>,
    pub settings: Settings,
    /// A second document: the figure is then the comparison of the two.
    pub compared_with: String,
    /// If there are any, the figure is the parallel parse of the word, cut at these positions.
    pub cuts: Vec<usize>,

    pub accepts: Vec<String>,
    pub rejects: Vec<String>,
    /// Phrases that the figure shows.
    pub shows: Vec<String>,
}

impl Lesson {
    pub fn text(&self, name: &str) -> &str {
        self.documents.get(name).map_or("", String::as_str)
    }

    /// With the documents' texts in place of their names.
    pub fn exercises(&self) -> impl Iterator<Item = Exercise> {
        self.exercises.iter().map(|named| Exercise {
            document: self.text(&named.document).to_owned(),
            other: self.text(&named.other).to_owned(),
            ..named.clone()
        })
    }
}

/// Paragraphs, in which backticks mark symbols and two asterisks a new term.
pub fn prose(text: &str) -> Vec<Block> {
    let paragraph = |source: &str| {
        let mut text = Text::default();
        for inline in Text::message(&source.split_whitespace().collect::<Vec<_>>().join(" ")).0 {
            match inline.style {
                Style::Plain => inline
                    .text
                    .split("**")
                    .zip([Style::Plain, Style::Strong].into_iter().cycle())
                    .for_each(|(part, style)| text.push(Text::styled(style, part))),
                style => text.push(Text::styled(style, inline.text)),
            }
        }
        Block::plain(text)
    };
    text.split("\n\n").filter(|source| !source.trim().is_empty()).map(paragraph).collect()
}

/// An exercise's instructions as they were typed, line by line. Only backticks are markup.
pub fn instructions(text: &str) -> Vec<Block> {
    text.lines().filter(|line| !line.trim().is_empty()).map(|line| Block::plain(Text::message(line))).collect()
}
