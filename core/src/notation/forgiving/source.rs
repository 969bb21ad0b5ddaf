//! A text that is being cleaned up, and still knows where each of its bytes came from.

use std::borrow::Cow;

use crate::diagnostics::Span;

/// The number of bytes to replace, and what to put there.
pub type Edit = Option<(usize, Cow<'static, str>)>;

pub struct Source {
    pub text: String,
    /// For each byte, the range of the user's text that it stands for.
    origins: Vec<(u32, u32)>,
}

impl Source {
    pub fn new(text: &str) -> Source {
        let origin = |(start, c): (usize, char)| {
            std::iter::repeat_n((start as u32, (start + c.len_utf8()) as u32), c.len_utf8())
        };
        Source { text: text.to_owned(), origins: text.char_indices().flat_map(origin).collect() }
    }

    /// Asks `edit` at each character, with the text before it and from it on. Also returns the first place that changed.
    pub fn rewrite(self, mut edit: impl FnMut(&str, &str) -> Edit) -> (Source, Option<Span>) {
        let mut result = Source { text: String::new(), origins: Vec::new() };
        let (mut copied, mut at, mut first) = (0, 0, None);
        while let Some(c) = self.text[at..].chars().next() {
            let Some((length, replacement)) = edit(&self.text[..at], &self.text[at..]) else {
                at += c.len_utf8();
                continue;
            };
            let old = &self.text[at..at + length];
            if old != replacement {
                let span = self.span(old);
                result.copy(&self, copied, at);
                result.text += &replacement;
                result.origins.resize(result.text.len(), (span.start as u32, span.end as u32));
                first = first.or(Some(span));
                copied = at + length;
            }
            at += length;
        }
        if first.is_none() {
            return (self, None);
        }
        result.copy(&self, copied, at);
        (result, first)
    }

    fn copy(&mut self, from: &Source, start: usize, end: usize) {
        self.text += &from.text[start..end];
        self.origins.extend(&from.origins[start..end]);
    }

    /// Where a slice of this text is in the user's.
    pub fn span(&self, part: &str) -> Span {
        let start = part.as_ptr() as usize - self.text.as_ptr() as usize;
        let end = (start + part.len()).checked_sub(1).map_or(0, |last| self.origins[last].1 as usize);
        Span::new(if part.is_empty() { end } else { self.origins[start].0 as usize }, end)
    }
}

/// Where `end` first stands in the next `most` bytes of the same line. The bound keeps a search from every place linear.
pub fn find_near(text: &str, end: &str, most: usize) -> Option<usize> {
    let near = &text[..text.floor_char_boundary(most)];
    near.find(end).filter(|&found| !near[..found].contains('\n'))
}

/// The length of the start of `text` whose characters all pass the test.
pub fn run_length(text: &str, mut belongs: impl FnMut(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}
