//! Highlighting and underlining for the editor.

use std::borrow::Cow;
use std::fmt::Write;

use crate::diagnostics::{Diagnostic, Span};
use crate::document::grammar::GrammarDocument;
use crate::document::{Document, exact_reader};
use crate::figure::keys;
use crate::grammar::Symbol;
use crate::notation::draft::MAX_HIGHLIGHTED_BYTES;
use crate::notation::tokens;
use crate::view::Mark;

const MAX_PROBLEMS: usize = 200;

/// The UTF-16 offset and the line of some byte offsets, found in one pass.
struct Places(Vec<(usize, usize, usize)>);

impl Places {
    fn of(text: &str, spans: impl Iterator<Item = Span>) -> Places {
        let mut offsets: Vec<usize> = spans.flat_map(|span| [span.start, span.end]).collect();
        offsets.sort_unstable();
        offsets.dedup();
        let mut characters = text.char_indices().peekable();
        let (mut units, mut line) = (0, 1);
        let place = |offset| {
            while let Some((_, c)) = characters.next_if(|&(index, _)| index < offset) {
                units += c.len_utf16();
                line += usize::from(c == '\n');
            }
            (offset, units, line)
        };
        Places(offsets.into_iter().map(place).collect())
    }

    fn get(&self, offset: usize) -> (usize, usize) {
        let (_, units, line) = self.0[self.0.partition_point(|place| place.0 < offset)];
        (units, line)
    }
}

pub fn problems(text: &str, diagnostics: &[Diagnostic]) -> Vec<Mark> {
    let diagnostics = &diagnostics[..diagnostics.len().min(MAX_PROBLEMS)];
    let places = Places::of(text, diagnostics.iter().map(|diagnostic| diagnostic.span));
    let mark = |Diagnostic { severity, message, span }: &Diagnostic| {
        let ((from, line), (to, _)) = (places.get(span.start), places.get(span.end));
        Mark { from, to, line, severity: *severity, message: message.clone() }
    };
    diagnostics.iter().map(mark).collect()
}

/// See [`Analysis::highlights`](crate::view::Analysis::highlights).
pub fn highlights(text: &str, document: Option<&Document>) -> String {
    let mut pieces = if exact_reader(text).is_some() { punctuation(text) } else { Vec::new() };
    if let Some(reading) = document.and_then(Document::get::<GrammarDocument>).map(|document| &document.reading) {
        let rules = reading.grammar.rules.iter_enumerated().filter(|(_, rule)| rule.span.end <= MAX_HIGHLIGHTED_BYTES);
        pieces.extend(rules.map(|(id, rule)| (rule.span, format!("rule k-{}", keys::rule(id)).into())));
        pieces.extend(reading.occurrences.iter().map(|&(span, symbol)| match symbol {
            Symbol::Terminal(_) => (span, "is-terminal".into()),
            Symbol::Nonterminal(_) => (span, "is-nonterminal".into()),
        }));
    }
    pieces.extend(
        document.into_iter().flat_map(crate::view::logic::highlights).map(|(span, class)| (span, class.into())),
    );
    pieces.retain(|(span, _)| span.start < span.end && span.end <= MAX_HIGHLIGHTED_BYTES);
    let places = Places::of(text, pieces.iter().map(|piece| piece.0));
    pieces.iter().fold(String::new(), |mut lines, (span, class)| {
        let _ = writeln!(lines, "{} {} {class}", places.get(span.start).0, places.get(span.end).0);
        lines
    })
}

/// What can be told in any exact format, even a broken text.
fn punctuation(text: &str) -> Vec<(Span, Cow<'static, str>)> {
    let mut pieces = Vec::new();
    let is_vpa = tokens::lines(text).next().and_then(|mut first| first.directive()).is_some_and(|name| name.is("%vpa"));
    for mut line in tokens::all_lines(text).take_while(|line| line.span().end <= MAX_HIGHLIGHTED_BYTES) {
        let directive = line.directive();
        pieces.extend(directive.as_ref().map(|directive| (directive.span, "is-directive")));
        if directive.is_some_and(|directive| directive.is("%token") || directive.is("%skip")) {
            continue;
        }
        for (index, token) in line.by_ref().flatten().enumerate() {
            let class = match &*token.text {
                _ if token.is_quoted => continue,
                "->" | "→" | "|" | ")+" => "is-punctuation",
                "push" if index == 0 => "is-yields",
                "shift" if index == 0 => "is-equal",
                "pop" if index == 0 => "is-takes",
                "call" if index == 0 && is_vpa => "is-yields",
                "return" if index == 0 && is_vpa => "is-takes",
                _ => continue,
            };
            pieces.push((token.span, class));
        }
        pieces.push((line.span(), "is-comment"));
    }
    pieces.into_iter().map(|(span, class)| (span, class.into())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_count_utf16_units() {
        let text = "𝓛é\nx";
        let mark = &problems(text, &[Diagnostic::error(Span::new(7, 8), "")])[0];
        assert_eq!((mark.from, mark.to, mark.line), (4, 5, 2));
    }
}
