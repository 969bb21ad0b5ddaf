//! Builds the [`Scanner`]: the product of the automata of all tokens, once for each *mode*.
//!
//! A mode is the set of tokens that `%only` allows after some token. The cost is states × byte classes × tokens that
//! are still possible, and most states leave one or two.

use fixedbitset::FixedBitSet;

use super::pattern::{Matcher, Progress};
use super::scanner::{Match, ScanState, Scanner};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result, Span, count};
use crate::parser::lexicon::{Effect, Lexicon, Pattern, Verb};
use crate::symbols::{Alphabet, OrderedSet, Terminal};

/// With their opening copies, states must fit 16 bits.
const MAX_STATES: usize = 30_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    /// The mode that goes on if this turns out to be skipped text; 0 once it cannot.
    mode: usize,
    is_start: bool,
    /// The candidates that can still match, best first.
    alive: Vec<(usize, Progress)>,
}

struct Product {
    candidates: Vec<(Matcher, Match)>,
    /// The mode after each terminal.
    modes: Vec<usize>,
    /// The stuck state, the start state of each mode, and then the others.
    keys: OrderedSet<Key>,
    class_of: [usize; 256],
    next: Vec<Vec<usize>>,
}

/// The scanner, and its start state in each mode. The first is for the start of the text.
pub fn build(lexicon: &Lexicon, alphabet: &Alphabet, budget: &Budget) -> Result<(Scanner, Vec<ScanState>)> {
    budget.stage("building the lexer");
    let candidates = candidates(lexicon, alphabet, budget)?;
    let (allowed, modes) = modes(lexicon, alphabet, budget)?;
    let mut keys = OrderedSet::from_iter([Key { mode: 0, is_start: false, alive: Vec::new() }]);
    for (mode, allowed) in allowed.iter().enumerate() {
        let is_allowed = |found: Match| found.letter().is_none_or(|letter| allowed.contains(letter.index()));
        let alive = candidates.iter().enumerate().filter(|(_, (_, found))| is_allowed(*found));
        let alive = alive.filter_map(|(index, (matcher, _))| Some((index, matcher.start()?))).collect();
        keys.insert(Key { mode, is_start: true, alive });
    }
    let mut product = Product { candidates, modes, keys, class_of: [0; 256], next: Vec::new() };
    product.explore(budget)?;
    let starts = (1..=allowed.len()).map(|state| ScanState(state as u16)).collect();
    Ok((product.into_scanner(), starts))
}

/// In order of priority: literals, then patterns as written. Without any `%skip`, white space is skipped.
fn candidates(lexicon: &Lexicon, alphabet: &Alphabet, budget: &Budget) -> Result<Vec<(Matcher, Match)>> {
    let literal = |index| (Matcher::Literal(alphabet.name(Terminal::new(index)).into()), Match(index as u16));
    let mut candidates: Vec<_> = lexicon.literals(alphabet).ones().map(literal).collect();
    let spaces = Pattern { effect: Effect::Skip, regex: r"\s+".to_owned(), span: Span::default() };
    let has_skip = lexicon.patterns.iter().any(|pattern| pattern.effect == Effect::Skip);
    for pattern in lexicon.patterns.iter().chain((!has_skip).then_some(&spaces)) {
        let found = match &pattern.effect {
            Effect::Token(name) => name.find(alphabet).map_or(Match::REJECTED, |letter| Match(letter.index() as u16)),
            Effect::Skip => Match::SKIPPED,
            Effect::Reject => Match::REJECTED,
        };
        candidates.push((Matcher::of(pattern, budget)?, found));
    }
    Ok(candidates)
}

/// The terminals that each mode allows, and the mode after each terminal.
fn modes(lexicon: &Lexicon, alphabet: &Alphabet, budget: &Budget) -> Result<(OrderedSet<FixedBitSet>, Vec<usize>)> {
    let mut everything = FixedBitSet::with_capacity(alphabet.size());
    everything.insert_range(..);
    let mut allowed = vec![everything; alphabet.size()];
    for rule in &lexicon.neighbours {
        let Verb::Only(names) = &rule.verb else { continue };
        budget.spend(names.len() * alphabet.size())?;
        let after = rule.after.members(alphabet);
        for letter in names.iter().filter_map(|name| name.find(alphabet)) {
            after.zeroes().for_each(|previous| allowed[previous].remove(letter.index()));
        }
    }
    let mut distinct = OrderedSet::default();
    let modes = allowed.into_iter().map(|allowed| distinct.insert_full(allowed).0).collect();
    Ok((distinct, modes))
}

impl Product {
    fn explore(&mut self, budget: &Budget) -> Result<()> {
        let starts_class =
            |&byte: &u8| byte == 0 || self.candidates.iter().any(|(matcher, _)| matcher.tells_apart(byte));
        let samples: Vec<u8> = (0..=u8::MAX).filter(starts_class).collect();
        self.class_of = std::array::from_fn(|byte| samples.partition_point(|&sample| usize::from(sample) <= byte) - 1);
        while let Some(key) = self.keys.get_index(self.next.len()).cloned() {
            budget.spend(samples.len() * (1 + key.alive.len()))?;
            budget.allocate(3500 + size_of_val(&key.alive[..]))?;
            let mut row = Vec::with_capacity(samples.len());
            for &byte in &samples {
                let advance = |&(index, progress): &(usize, Progress)| {
                    Some((index, self.candidates[index].0.next(progress, byte)?))
                };
                let alive: Vec<_> = key.alive.iter().filter_map(advance).collect();
                let may_skip = alive.iter().any(|&(index, _)| self.candidates[index].1 == Match::SKIPPED);
                let next = Key { mode: if may_skip { key.mode } else { 0 }, is_start: false, alive };
                row.push(if next.alive.is_empty() { 0 } else { self.keys.insert_full(next).0 });
            }
            self.next.push(row);
            if self.keys.len() > MAX_STATES {
                return Err(Error::TooLarge(format!(
                    "The tokens need a lexer of more than the limit of {}.",
                    count(MAX_STATES, "state")
                )));
            }
        }
        Ok(())
    }

    /// What a state has matched, and the start state that follows.
    fn outcome(&self, key: &Key) -> (Match, usize) {
        let best = key.alive.iter().find(|&&(index, progress)| self.candidates[index].0.matches(progress));
        match best.filter(|_| !key.is_start).map(|&(index, _)| self.candidates[index].1) {
            None => (Match::INCOMPLETE, 0),
            Some(Match::REJECTED) => (Match::REJECTED, 0),
            Some(found) => (found, 1 + found.letter().map_or(key.mode, |letter| self.modes[letter.index()])),
        }
    }

    /// Turns every state from which nothing can match into the stuck one. Patterns report a match a byte late, so
    /// otherwise no token would seem complete.
    fn prune(&mut self, outcomes: &[(Match, usize)]) {
        let mut sources = vec![Vec::new(); self.next.len()];
        for (state, row) in self.next.iter().enumerate() {
            row.chunk_by(|one, next| one == next).for_each(|same| sources[same[0]].push(state));
        }
        let mut is_live: Vec<bool> = outcomes.iter().map(|&(found, _)| found != Match::INCOMPLETE).collect();
        let mut open: Vec<usize> = (0..is_live.len()).filter(|&state| is_live[state]).collect();
        while let Some(state) = open.pop() {
            open.extend(sources[state].iter().filter(|&&source| !std::mem::replace(&mut is_live[source], true)));
        }
        self.next.iter_mut().flatten().filter(|target| !is_live[**target]).for_each(|target| *target = 0);
    }

    fn into_scanner(mut self) -> Scanner {
        let outcomes: Vec<(Match, usize)> = self.keys.iter().map(|key| self.outcome(key)).collect();
        self.prune(&outcomes);
        let inner = self.next.len();
        let starts = self.keys.iter().zip(&self.next).filter(|(key, _)| key.is_start);
        let opening: OrderedSet<usize> = starts.flat_map(|(_, row)| row).copied().filter(|&to| to != 0).collect();
        let originals: Vec<usize> = (0..inner).chain(opening.iter().copied()).collect();
        let target = |state: usize, class: usize| match self.next[state][class] {
            0 => opening.get_index_of(&self.next[outcomes[state].1][class]).map_or(0, |copy| inner + copy),
            next => next,
        };
        let mut next = Vec::with_capacity(256 * originals.len());
        for class in self.class_of {
            next.extend(originals.iter().map(|&state| ScanState(target(state, class) as u16)));
        }
        let (matches, restarts) =
            originals.iter().map(|&state| (outcomes[state].0, ScanState(outcomes[state].1 as u16))).unzip();
        Scanner::new(next, inner as u16, matches, restarts)
    }
}
