//! A text that is being cleaned up, and still knows where each of its bytes came from.

use std::borrow::Cow;

use crate::diagnostics::Span;

/// The number of bytes to replace, and what to put there.
pub type Edit = Option<(usize, Cow<'static, str>)>;

pub struct Source {
    pub text: String,
    /// For each byte, the range of the user's text that it stands for. Empty until something changes.
    origins: Vec<(u32, u32)>,
}

impl Source {
    pub fn new(text: &str) -> Source {
        Source { text: text.to_owned(), origins: Vec::new() }
    }

    /// Asks `edit` at each character whose first byte passes `may_start`, with the text before it and from it on. Also
    /// returns the first place that changed.
    pub fn rewrite(
        self,
        may_start: fn(u8) -> bool,
        edit: &mut dyn FnMut(&str, &str) -> Edit,
    ) -> (Source, Option<Span>) {
        let is_asked: [bool; 256] = std::array::from_fn(|byte| !(0x80..0xc0).contains(&byte) && may_start(byte as u8));
        let mut result = Source::new("");
        let (mut copied, mut at, mut first) = (0, 0, None);
        while let Some(skipped) = self.text.as_bytes()[at..].iter().position(|&byte| is_asked[usize::from(byte)]) {
            at += skipped;
            let Some((length, replacement)) = edit(&self.text[..at], &self.text[at..]) else {
                at += 1;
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
        result.copy(&self, copied, self.text.len());
        (result, first)
    }

    fn copy(&mut self, from: &Source, start: usize, end: usize) {
        self.text += &from.text[start..end];
        match from.origins.get(start..end) {
            Some(origins) => self.origins.extend(origins),
            None => self.origins.extend((start as u32..end as u32).map(|byte| (byte, byte + 1))),
        }
    }

    /// Where a slice of this text is in the user's.
    pub fn span(&self, part: &str) -> Span {
        let start = part.as_ptr() as usize - self.text.as_ptr() as usize;
        if self.origins.is_empty() {
            return Span::new(start, start + part.len());
        }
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
