//! Large inputs for any grammar, by a random derivation that shares out the bytes among the nonterminals.

use index_vec::IndexVec;

use super::Parser;
use super::samples::{Random, Shape};
use crate::diagnostics::{Error, Result};
use crate::grammar::{Grammar, Symbol};
use crate::symbols::{Nonterminal, OrderedMap, RuleId, Terminal};

const RECORD_BYTES: usize = 80;
/// Past so many pending symbols, the derivation only winds down.
const MAX_PENDING: usize = 2_000_000;
const MAX_STEPS_PER_BYTE: usize = 50;

struct Deriver<'a> {
    grammar: &'a Grammar,
    spellings: Vec<Vec<u8>>,
    /// The bytes that the `shortest` rules give.
    lengths: IndexVec<Nonterminal, usize>,
    shortest: IndexVec<Nonterminal, Option<RuleId>>,
    /// The productive rules of each nonterminal that lead to recursion.
    growing: IndexVec<Nonterminal, Vec<RuleId>>,
    random: Random,
    text: Vec<u8>,
    steps_left: usize,
    most_bytes: usize,
}

impl Parser {
    /// A sentence of about that many bytes, as far as the grammar has long ones. `%choose`, `%insert` and `%agree`
    /// are not consulted, so the parser may reject it.
    pub fn derive(&self, shape: Shape, bytes: usize) -> Result<Vec<u8>> {
        let grammar = &*self.grammar.without_repetition();
        let shortest = grammar.productive();
        if shortest[grammar.axiom].is_none() {
            return Err(Error::Unsupported(
                "The grammar has no sentence, so there is no input to generate.".to_owned(),
            ));
        }
        let spell = |index| {
            let name = grammar.alphabet.name(Terminal::new(index));
            let spelling = self.lexer.spelling(Terminal::new(index).into());
            spelling.ok_or_else(|| {
                Error::Unsupported(format!("No text is read as `{name}`, so no input can be generated."))
            })
        };
        let spellings: Vec<Vec<u8>> =
            [Ok(Vec::new())].into_iter().chain((1..grammar.alphabet.size()).map(spell)).collect::<Result<_>>()?;
        let lengths = lengths(grammar, &shortest, &spellings);
        let growing = growing_rules(grammar, &shortest);
        let (text, steps_left) = (Vec::with_capacity(bytes + 4096), MAX_STEPS_PER_BYTE * (bytes + 1000));
        let mut deriver = Deriver {
            grammar,
            lengths,
            spellings,
            shortest,
            growing,
            random: Random::default(),
            text,
            steps_left,
            most_bytes: 2 * bytes + 4096,
        };
        match deriver.list().filter(|_| shape != Shape::Nested) {
            Some(list) => deriver.write_list(&list, if shape == Shape::Flat { 0 } else { RECORD_BYTES }, bytes),
            None => deriver.write(&[Symbol::Nonterminal(grammar.axiom)], bytes),
        }
        Ok(deriver.text)
    }
}

fn length(symbol: Symbol, lengths: &IndexVec<Nonterminal, usize>, spellings: &[Vec<u8>]) -> usize {
    match symbol {
        Symbol::Terminal(letter) => spellings[letter.index()].len(),
        Symbol::Nonterminal(inner) => lengths[inner],
    }
}

fn lengths(
    grammar: &Grammar,
    shortest: &IndexVec<Nonterminal, Option<RuleId>>,
    spellings: &[Vec<u8>],
) -> IndexVec<Nonterminal, usize> {
    let mut lengths = grammar.per_nonterminal(0);
    loop {
        let of_rule = |rule: RuleId| {
            grammar.rules[rule]
                .rhs
                .iter()
                .map(|&symbol| length(symbol, &lengths, spellings))
                .fold(0, usize::saturating_add)
        };
        let longer: IndexVec<Nonterminal, usize> = shortest.iter().map(|rule| rule.map_or(0, of_rule)).collect();
        if longer == lengths {
            return lengths;
        }
        lengths = longer;
    }
}

fn growing_rules(
    grammar: &Grammar,
    shortest: &IndexVec<Nonterminal, Option<RuleId>>,
) -> IndexVec<Nonterminal, Vec<RuleId>> {
    let inner = |rule: RuleId| grammar.rules[rule].rhs.iter().filter_map(|symbol| symbol.nonterminal());
    let mut growing = grammar.rules_by_lhs();
    growing.iter_mut().for_each(|rules| rules.retain(|&rule| inner(rule).all(|inner| shortest[inner].is_some())));
    loop {
        let grows: IndexVec<Nonterminal, bool> = growing.iter().map(|rules| !rules.is_empty()).collect();
        growing.iter_mut().for_each(|rules| rules.retain(|&rule| inner(rule).any(|inner| grows[inner])));
        if growing.iter().map(|rules| !rules.is_empty()).eq(grows) {
            return growing;
        }
    }
}

/// The sentential forms `before item* after`.
struct List {
    before: Vec<Symbol>,
    item: Vec<Symbol>,
    after: Vec<Symbol>,
}

impl Deriver<'_> {
    /// The left- or right-recursive rule that is nearest to the axiom.
    fn list(&self) -> Option<List> {
        let mut reached = OrderedMap::from_iter([(self.grammar.axiom, None)]);
        for index in 0.. {
            let (&lhs, _) = reached.get_index(index)?;
            for &rule in &self.growing[lhs] {
                let (rhs, own) = (&self.grammar.rules[rule].rhs, [Symbol::Nonterminal(lhs)]);
                let (mut before, item, mut after) = match (rhs.strip_prefix(&own), rhs.strip_suffix(&own)) {
                    (Some(item @ [_, ..]), _) => (own.to_vec(), item.to_vec(), Vec::new()),
                    (_, Some(item @ [_, ..])) => (Vec::new(), item.to_vec(), own.to_vec()),
                    _ => {
                        for (place, inner) in
                            rhs.iter().enumerate().filter_map(|(place, symbol)| Some((place, symbol.nonterminal()?)))
                        {
                            reached.entry(inner).or_insert(Some((rule, place)));
                        }
                        continue;
                    }
                };
                for (rule, place) in
                    std::iter::successors(reached[&lhs], |&(rule, _)| reached[&self.grammar.rules[rule].lhs])
                {
                    let rhs = &self.grammar.rules[rule].rhs;
                    before.splice(..0, rhs[..place].iter().copied());
                    after.extend(&rhs[place + 1..]);
                }
                return Some(List { before, item, after });
            }
        }
        None
    }

    fn write_list(&mut self, list: &List, item_bytes: usize, bytes: usize) {
        self.write(&list.before, 0);
        while self.text.len() < bytes && self.steps_left > 0 {
            self.write(&list.item, self.text.len() + item_bytes);
        }
        self.write(&list.after, 0);
    }

    /// Derives from `symbols` a text that ends near the position `end`.
    fn write(&mut self, symbols: &[Symbol], end: usize) {
        let mut pending = Vec::new();
        self.share(symbols, end, &mut pending);
        while let Some((symbol, end)) = pending.pop().filter(|_| self.steps_left > 0) {
            self.steps_left -= 1;
            match symbol {
                Symbol::Terminal(letter) => self.text.extend(&self.spellings[letter.index()]),
                Symbol::Nonterminal(lhs) => {
                    let growing = &self.growing[lhs];
                    let may_grow = end > self.text.len() && pending.len() < MAX_PENDING && !growing.is_empty();
                    let rule =
                        if may_grow { Some(growing[self.random.below(growing.len())]) } else { self.shortest[lhs] };
                    self.share(rule.map_or(&[], |rule| &self.grammar.rules[rule].rhs), end, &mut pending);
                }
            }
            // A rule may double the text at each level even where the derivation is as short as can be.
            if self.text.len() > self.most_bytes {
                self.steps_left = 0;
            }
        }
    }

    /// Gives the growing nonterminals equal shares of the bytes up to `end`.
    fn share(&self, symbols: &[Symbol], mut end: usize, pending: &mut Vec<(Symbol, usize)>) {
        let grows = |symbol: &Symbol| symbol.nonterminal().is_some_and(|inner| !self.growing[inner].is_empty());
        let share = end.saturating_sub(self.text.len()) / symbols.iter().filter(|symbol| grows(symbol)).count().max(1);
        for &symbol in symbols.iter().rev() {
            pending.push((symbol, end));
            end =
                end.saturating_sub(if grows(&symbol) { share } else { length(symbol, &self.lengths, &self.spellings) });
        }
    }
}
