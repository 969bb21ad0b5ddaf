//! The lexer: longest match, a block of text at a time, in linear time.
//!
//! A block owns the tokens that *start* in it. All that it needs from the text before it is an [`Entry`], and it gives
//! the next block's. So blocks can be lexed in any order from guessed entries, which are verified afterwards.

mod lockstep;
mod neighbours;
pub mod pattern;
mod product;
mod scanner;
mod simd;

pub use self::lockstep::LANES;
pub use self::neighbours::Neighbours;
use self::scanner::{DeadEnds, Lane, Mark, Match, Progress, ScanState, Scanner};
use super::lexicon::Lexicon;
use super::tables::Letter;
use super::token::{Slot, Token};
use crate::budget::Budget;
use crate::diagnostics::{Result, Span};
use crate::symbols::Alphabet;

/// The input from the start of a block, as far as the lexer may look.
pub struct Window<'a> {
    pub bytes: &'a [u8],
    /// Where it starts in the input.
    pub origin: usize,
    /// Whether the input ends where it does.
    pub is_last: bool,
}

impl Window<'_> {
    /// Whether looking at this position gives what the whole input would.
    fn covers(&self, position: usize) -> bool {
        position < self.bytes.len() || self.is_last
    }
}

/// The lexer's state at the first token boundary of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Past the block's end if one token covers it all.
    pub offset: usize,
    mode: ScanState,
    previous: Letter,
}

/// Text that is no token, counted from the start of its block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadText {
    pub span: Span,
    /// It matches a `%reject` pattern.
    pub is_rejected: bool,
}

#[derive(Clone, Debug)]
pub struct Lexed {
    pub entry: Entry,
    pub exit: Result<Entry, BadText>,
    /// The last byte on which the result depends.
    pub reach: usize,
    /// Where the last token ends, if that is [`Token::FAR`].
    pub far_end: usize,
    pub tokens: Box<[Token]>,
}

impl Lexed {
    /// A token's place, from the start of the block.
    pub fn span(&self, slot: Slot) -> Span {
        let token = &self.tokens[usize::from(slot)];
        Span::new(token.start.into(), if token.end == Token::FAR { self.far_end } else { token.end.into() })
    }
}

/// Buffers that a worker keeps from block to block of one text.
#[derive(Default)]
pub struct Scratch {
    marks: Vec<Mark>,
    /// Where [`Lexer::stream_together`] has left the next block.
    head_start: Option<Progress>,
    dead_ends: DeadEnds,
}

#[derive(Hash)]
pub struct Lexer {
    scanner: Scanner,
    modes: Vec<ScanState>,
    neighbours: Option<Neighbours>,
}

impl Lexer {
    pub fn new(lexicon: &Lexicon, alphabet: &Alphabet, budget: &Budget) -> Result<Lexer> {
        let (scanner, modes) = budget.temporarily(|| product::build(lexicon, alphabet, budget))?;
        Ok(Lexer { scanner, modes, neighbours: Neighbours::of(lexicon, alphabet) })
    }

    pub fn neighbours(&self) -> Option<&Neighbours> {
        self.neighbours.as_ref()
    }

    /// Every letter that a token from [`Lexer::lex`] can have, whatever the text, the entry and the scratch.
    pub fn letters(&self) -> impl Iterator<Item = Letter> {
        let matched = self.scanner.matches().iter().filter_map(|found| found.letter());
        matched.chain(self.neighbours.iter().flat_map(Neighbours::results))
    }

    /// The entry of the first block.
    pub fn start(&self) -> Entry {
        Entry { offset: 0, mode: self.modes[0], previous: Letter::DELIMITER }
    }

    /// The ways to start a block with this byte.
    pub fn possible_entries(&self, first: u8) -> impl Iterator<Item = Entry> {
        let modes = self.modes.iter().filter(move |&&mode| self.scanner.after(mode, first) != ScanState::STUCK);
        modes.map(|&mode| Entry { mode, ..self.start() })
    }

    /// A text for a letter, followed by white space if that is skipped.
    pub fn spelling(&self, letter: Letter) -> Option<Vec<u8>> {
        let shortest = |wanted| self.scanner.shortest(&self.modes, wanted);
        let text = shortest(Match(letter.0)).or_else(|| match self.neighbours.as_ref()?.source(letter)? {
            Letter::DELIMITER => Some(Vec::new()),
            matched => shortest(Match(matched.0)),
        });
        let space = shortest(Match::SKIPPED).filter(|skipped| skipped.trim_ascii().is_empty());
        Some([text?, space.unwrap_or_default()].concat())
    }

    /// Does most of the work on several blocks at once. Each scratch must next be used to lex its block.
    pub fn stream_together(&self, blocks: [Option<(&[u8], Entry)>; LANES], scratches: &mut [Scratch; LANES]) {
        let mut rest = blocks.into_iter();
        let mut lanes = scratches.each_mut().map(|scratch| {
            let (text, entry) = rest.next().flatten().unwrap_or((&[], self.start()));
            Lane::new(text, Progress { position: entry.offset, state: entry.mode, count: 0 }, &mut scratch.marks)
        });
        self.scanner.stream_together(&mut lanes);
        let reached = lanes.map(|lane| lane.progress);
        for ((scratch, block), reached) in scratches.iter_mut().zip(blocks).zip(reached) {
            scratch.head_start = block.map(|_| reached);
        }
    }

    /// Lexes the block of `length` bytes at the start of `text`. None if the window is too short to tell.
    pub fn lex(
        &self,
        text: &Window,
        length: usize,
        is_final: bool,
        entry: Entry,
        scratch: &mut Scratch,
    ) -> Option<Lexed> {
        let (count, mut lexed) = self.mark(text, length, entry, scratch)?;
        let matched = self.keep_tokens(entry.offset, &scratch.marks[..count]);
        let count = matched.len();
        let mut next = Letter::DELIMITER;
        if let (Some(Neighbours { looks_ahead: true, .. }), Ok(exit), 1..) = (&self.neighbours, lexed.exit, count) {
            next = self.peek(text, length + exit.offset, exit.mode, &mut lexed.reach, &mut scratch.dead_ends);
        }
        if !text.covers(lexed.reach) {
            return None;
        }
        let Some(neighbours) = &self.neighbours else { return Some(Lexed { tokens: matched.into(), ..lexed }) };
        let mut tokens = Vec::with_capacity(2 * count + 1);
        let mut previous = entry.previous;
        for (index, token) in matched.iter().enumerate() {
            let next = matched.get(index + 1).map_or(next, |next| next.letter());
            let letter = neighbours.choose(previous, token.letter(), next);
            tokens.extend(neighbours.between(previous, letter).map(|made| Token::new(made, token.start, token.start)));
            tokens.push(Token::new(letter, token.start, token.end));
            previous = letter;
        }
        if let Ok(exit) = &mut lexed.exit {
            exit.previous = previous;
            let made = neighbours.between(previous, Letter::DELIMITER).filter(|_| is_final);
            tokens.extend(made.map(|made| Token::new(made, length as u16, length as u16)));
        }
        Some(Lexed { tokens: tokens[..].into(), ..lexed })
    }

    /// Marks the end of every match that starts in the block. Returns their number, and all but the tokens.
    fn mark(&self, text: &Window, length: usize, entry: Entry, scratch: &mut Scratch) -> Option<(usize, Lexed)> {
        let mut head_start = scratch.head_start.take();
        let Entry { offset: mut position, mut mode, previous } = entry;
        let (mut count, mut reach) = (0, 0);
        let exit = loop {
            if position >= length {
                break Ok(Entry { offset: position - length, mode, previous });
            }
            // Streaming again over text that a token had to give back could be quadratic.
            if position >= reach {
                let progress = head_start.take().unwrap_or(Progress { position, state: mode, count });
                let mut lane = Lane::new(&text.bytes[..length], progress, &mut scratch.marks);
                self.scanner.stream(&mut lane);
                if let Some(&last) = lane.marks[count..lane.progress.count].last() {
                    count = lane.progress.count;
                    (position, mode) = (last.end.into(), self.scanner.restart(last.state));
                }
            }
            let attempt = self.scanner.longest(text, position, mode, &mut scratch.dead_ends);
            reach = reach.max(attempt.reach);
            if !text.covers(reach) {
                return None;
            }
            match attempt.found {
                Some((end, state)) if self.scanner.matches()[usize::from(state.0)] != Match::REJECTED => {
                    scratch.marks[count] = Mark { end: end.min(Token::FAR.into()) as u16, state };
                    count += 1;
                    (position, mode) = (end, self.scanner.restart(state));
                }
                found => {
                    let end = found.map_or((attempt.reach + 1).min(text.bytes.len()), |(end, _)| end);
                    break Err(BadText { span: Span::new(position, end), is_rejected: found.is_some() });
                }
            }
        };
        Some((count, Lexed { entry, exit, reach, far_end: position, tokens: Box::default() }))
    }

    /// Turns marks into tokens, without a branch for those that are skipped.
    #[inline(never)]
    fn keep_tokens(&self, start: usize, marks: &[Mark]) -> Vec<Token> {
        let mut tokens: Vec<Token> = Vec::with_capacity(marks.len());
        let (matches, free) = (self.scanner.matches(), tokens.as_mut_ptr());
        let (mut start, mut count) = (start as u16, 0);
        for &Mark { end, state } in marks {
            let found = matches[usize::from(state.0)];
            debug_assert!(count < tokens.capacity());
            // SAFETY: there is room for a token for each mark, and `count` rises by at most one for each.
            unsafe { Token::write_new(free.add(count), Letter(found.0), start, end) };
            count += usize::from(found.letter().is_some());
            start = end;
        }
        debug_assert!(count <= tokens.capacity());
        // SAFETY: `count` has only moved past tokens that were written.
        unsafe { tokens.set_len(count) };
        tokens
    }

    /// The next token as it is matched; the delimiter if there is none.
    fn peek(
        &self,
        text: &Window,
        mut position: usize,
        mode: ScanState,
        reach: &mut usize,
        dead_ends: &mut DeadEnds,
    ) -> Letter {
        loop {
            let attempt = self.scanner.longest(text, position, mode, dead_ends);
            *reach = attempt.reach.max(*reach);
            match attempt.found.map(|(end, state)| (end, self.scanner.matches()[usize::from(state.0)])) {
                Some((end, Match::SKIPPED)) if text.covers(*reach) => position = end,
                found => return found.and_then(|(_, found)| found.letter()).unwrap_or(Letter::DELIMITER),
            }
        }
    }
}
