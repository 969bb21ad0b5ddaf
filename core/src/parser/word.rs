//! Short texts as words, for a grammar with a lexer of its own.

use super::lexer::{Lexer, Scratch, Window};
use super::tables::Letter;
use super::text::{Partition, even_cuts};
use super::token::{MAX_BLOCK_BYTES, Slot};
use crate::diagnostics::Span;
use crate::symbols::Terminal;

/// Letters with their places.
pub type Tokens = Vec<(Terminal, Span)>;

impl Lexer {
    /// The tokens of a text, up to the first piece that is no token. It stops soon after `most` tokens.
    pub fn tokens(&self, text: &[u8], most: usize) -> (Tokens, Option<Span>) {
        let partition = Partition::new(even_cuts(0..text.len(), MAX_BLOCK_BYTES), text.len());
        let (mut tokens, mut entry, mut scratch) = (Vec::new(), self.start(), Scratch::default());
        for part in 0..partition.parts() {
            let range = partition.range(part);
            let window = Window { bytes: &text[range.start..], origin: range.start, is_last: true };
            let lexed = self.lex(&window, range.len(), range.end == text.len(), entry, &mut scratch);
            let Some(lexed) = lexed.filter(|_| tokens.len() <= most) else { break };
            let placed = |span: Span| Span::new(range.start + span.start, range.start + span.end);
            let found = lexed.tokens.iter().enumerate();
            tokens.extend(found.map(|(slot, token)| (token.letter().terminal(), placed(lexed.span(slot as Slot)))));
            match lexed.exit {
                Ok(exit) => entry = exit,
                Err(bad) => return (tokens, Some(placed(bad.span))),
            }
        }
        (tokens, None)
    }

    /// Applies `%choose` and `%insert` to tokens that were not matched but named.
    pub fn with_neighbours(&self, named: Tokens) -> Tokens {
        let Some(neighbours) = self.neighbours() else { return named };
        let (mut tokens, mut previous) = (Vec::new(), Letter::DELIMITER);
        let made = |letter: Letter, place| (letter.terminal(), Span::new(place, place));
        for (index, &(matched, span)) in named.iter().enumerate() {
            let next = named.get(index + 1).map_or(Letter::DELIMITER, |&(next, _)| next.into());
            let letter = neighbours.choose(previous, matched.into(), next);
            tokens.extend(neighbours.between(previous, letter).map(|inserted| made(inserted, span.start)));
            tokens.push((letter.terminal(), span));
            previous = letter;
        }
        let end = named.last().map_or(0, |(_, span)| span.end);
        tokens.extend(neighbours.between(previous, Letter::DELIMITER).map(|inserted| made(inserted, end)));
        tokens
    }
}
