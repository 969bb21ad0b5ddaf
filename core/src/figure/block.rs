//! The parts of a view, and how they react to the reader.

use serde::{Deserialize, Serialize};

use super::{Drawing, Graph, Splice, Table, Text, is_default};
use crate::diagnostics::Error;

/// What a click asks the page to do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Word(String),
    Step(usize),
    /// Changes a setting; the empty value restores its default.
    Set(String, String),
    /// Brings the view of that id to the front.
    Show(String),
    /// Rewrites the document's text. It can be undone.
    Replace(String),
    /// Rewrites a part of it.
    Splice(Splice),
    /// Opens a new document.
    Open {
        name: String,
        text: String,
        word: String,
    },
    /// Opens the result of the conversion of that kind.
    Convert(String),
    All(Vec<Action>),
}

impl Action {
    pub fn set(name: &str, value: impl ToString) -> Action {
        Action::Set(name.to_owned(), value.to_string())
    }
}

/// Ties an element to the elements of other views that stand for the same thing.
///
/// A key is a short word of ASCII letters, digits and `_`, never user text. Lists of keys are separated by spaces.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Link {
    /// It lights up when any of these is lit or pointed at.
    #[serde(skip_serializing_if = "is_default")]
    pub keys: String,
    /// Pointing at it points at these.
    #[serde(skip_serializing_if = "is_default")]
    pub points: String,
    #[serde(skip_serializing_if = "is_default")]
    pub action: Option<Action>,
    /// A tooltip.
    #[serde(skip_serializing_if = "is_default")]
    pub hint: String,
}

impl Link {
    pub fn keyed(keys: impl Into<String>) -> Link {
        Link { keys: keys.into(), ..Link::default() }
    }

    /// An element that points at the very thing it stands for.
    pub fn mutual(key: String) -> Link {
        Link::keyed(key.clone()).pointing(key)
    }

    pub fn pointing(self, points: impl Into<String>) -> Link {
        Link { points: points.into(), ..self }
    }

    pub fn acting(self, action: Action) -> Link {
        Link { action: Some(action), ..self }
    }

    pub fn hinting(self, hint: impl Into<String>) -> Link {
        Link { hint: hint.into(), ..self }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tone {
    #[default]
    Plain,
    /// A caption, or something that is still to come.
    Muted,
    /// A caption on how to use a figure, which a printed page leaves out.
    Prompt,
    Good,
    Warning,
    Bad,
    /// What the reader has chosen, or should notice first.
    Selected,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Block {
    Heading(String),
    Paragraph(Tone, Text),
    /// A line of symbols in larger type, after a label that may be empty.
    Display(String, Text),
    List(Vec<Text>),
    /// Text in one of the document formats.
    Code(String),
    Table(Table),
    Graph(Graph),
    Drawing(Drawing),
    /// A part of the view that could not be computed.
    Failure(Error),
    /// Side by side where there is room.
    Columns(Vec<Vec<Block>>),
    /// Folded away under a summary.
    Details(String, Vec<Block>),
    Buttons(Vec<(String, Action)>),
    /// Sets a setting to one of the (value, label) options.
    Choice {
        label: String,
        setting: String,
        options: Vec<(String, String)>,
        chosen: String,
    },
    Slider {
        label: String,
        setting: String,
        least: usize,
        most: usize,
        value: usize,
    },
    /// Sets a setting to typed text.
    Field {
        label: String,
        setting: String,
        value: String,
    },
}

impl Block {
    /// What a slider at its end sets. Views clamp it, so it is still the end when another document has a later one.
    pub const SLIDER_END: usize = u32::MAX as usize;

    /// Gives a figure a sentence on what it lacks, which goes wherever it does: under it on the page and on paper, and
    /// into a file of any format.
    pub fn leaving_out(mut self, note: impl Into<Option<String>>) -> Block {
        if let Some(note) = note.into()
            && let Block::Table(Table { left_out, .. })
            | Block::Drawing(Drawing { left_out, .. })
            | Block::Graph(Graph { left_out, .. }) = &mut self
        {
            if !left_out.is_empty() {
                left_out.push(' ');
            }
            left_out.push_str(&note);
        }
        self
    }

    /// Empty unless this is a figure that is not whole.
    pub fn left_out(&self) -> &str {
        match self {
            Block::Table(Table { left_out, .. })
            | Block::Drawing(Drawing { left_out, .. })
            | Block::Graph(Graph { left_out, .. }) => left_out,
            _ => "",
        }
    }

    pub fn plain(text: impl Into<Text>) -> Block {
        Block::Paragraph(Tone::Plain, text.into())
    }

    pub fn caption(text: impl Into<Text>) -> Block {
        Block::Paragraph(Tone::Muted, text.into())
    }

    pub fn prompt(text: impl Into<Text>) -> Block {
        Block::Paragraph(Tone::Prompt, text.into())
    }

    /// A choice whose first option is the default. Returns it with the value that is chosen.
    pub fn choice<'a>(label: &str, setting: &str, options: &[(&'a str, &str)], wanted: &str) -> (Block, &'a str) {
        let chosen =
            options.iter().find(|(value, _)| *value == wanted).or(options.first()).map_or("", |(value, _)| value);
        let options = options.iter().map(|(value, label)| (value.to_string(), label.to_string())).collect();
        (
            Block::Choice { label: label.to_owned(), setting: setting.to_owned(), options, chosen: chosen.to_owned() },
            chosen,
        )
    }

    pub fn slider(label: &str, setting: &str, range: std::ops::RangeInclusive<usize>, value: usize) -> Block {
        Block::Slider {
            label: label.to_owned(),
            setting: setting.to_owned(),
            least: *range.start(),
            most: *range.end(),
            value,
        }
    }
}
