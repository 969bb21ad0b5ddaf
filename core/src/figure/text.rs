//! Prose with symbols in it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Link, is_default};
use crate::diagnostics::shortened;

/// No symbol's name is shown longer than this, whatever the user called it.
const MAX_SYMBOL_CHARACTERS: usize = 80;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Style {
    #[default]
    Plain,
    Strong,
    Muted,
    /// Upright mathematical type.
    Math,
    Terminal,
    Nonterminal,
    State,
    /// Text as it is typed.
    Code,
    /// ⋖ and push.
    Yields,
    /// ≐ and shift.
    Equal,
    /// ⋗ and pop.
    Takes,
    Good,
    Bad,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Inline {
    pub text: String,
    #[serde(skip_serializing_if = "is_default")]
    pub style: Style,
    #[serde(skip_serializing_if = "is_default")]
    pub link: Option<Box<Link>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Text(pub Vec<Inline>);

/// Joins anything that converts to [`Text`].
macro_rules! text {
    ($($part:expr),* $(,)?) => {{
        let mut text = $crate::figure::Text::default();
        $(text.push($part);)*
        text
    }};
}
pub(crate) use text;

impl Text {
    pub fn styled(style: Style, text: impl Into<String>) -> Text {
        Text(vec![Inline { text: text.into(), style, link: None }])
    }

    /// A name that the user chose, cut short if it is very long.
    pub fn symbol(style: Style, name: &str) -> Text {
        Text::styled(style, shortened(name, MAX_SYMBOL_CHARACTERS))
    }

    pub fn math(text: impl Into<String>) -> Text {
        Text::styled(Style::Math, text)
    }

    /// A message in which backticks mark typed text.
    pub fn message(message: &str) -> Text {
        if !message.matches('`').count().is_multiple_of(2) {
            return message.into();
        }
        let styles = [Style::Plain, Style::Code].into_iter().cycle();
        Text::join(message.split('`').zip(styles).map(|(part, style)| Text::styled(style, part)), "")
    }

    pub fn push(&mut self, more: impl Into<Text>) {
        for inline in more.into().0.into_iter().filter(|inline| !inline.text.is_empty()) {
            match self.0.last_mut() {
                Some(last) if last.style == inline.style && last.link == inline.link => last.text += &inline.text,
                _ => self.0.push(inline),
            }
        }
    }

    pub fn join(parts: impl IntoIterator<Item = Text>, separator: &str) -> Text {
        let mut text = Text::default();
        for (index, part) in parts.into_iter().enumerate() {
            text.push(if index == 0 { "" } else { separator });
            text.push(part);
        }
        text
    }

    /// At most `most` of the parts, and how many more there are.
    pub fn join_some(mut parts: impl Iterator<Item = Text>, separator: &str, most: usize) -> Text {
        let shown = Text::join(parts.by_ref().take(most), separator);
        match parts.count() {
            0 => shown,
            more => text![shown, separator, Text::styled(Style::Muted, format!("… {more} more"))],
        }
    }

    pub fn linked(mut self, link: Link) -> Text {
        self.0.iter_mut().for_each(|inline| inline.link = Some(Box::new(link.clone())));
        self
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Text {
        Text::styled(Style::Plain, text)
    }
}

impl From<String> for Text {
    fn from(text: String) -> Text {
        Text::styled(Style::Plain, text)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|inline| formatter.write_str(&inline.text))
    }
}
