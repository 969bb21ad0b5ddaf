//! Conversions that keep a grammar's language, and its alphabet, and change its form.

pub mod chomsky;
pub mod cleaning;
pub mod fischer;
pub mod greibach;
pub mod operator;
pub mod parenthesis;
pub mod sharing;
#[cfg(test)]
mod tests;

use super::{Grammar, Rule, Symbol};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Names, Nonterminal, OrderedSet};

/// What the options for one place of a rule take, apart from their symbols.
const OPTION_BYTES: usize = 112;

/// One step of a conversion, with its result.
pub struct Stage {
    pub title: &'static str,
    pub why: &'static str,
    pub grammar: Grammar,
    /// What the nonterminals that this stage adds stand for.
    pub legend: Vec<(String, String)>,
}

/// A conversion in progress. Stages that change nothing are left out.
pub struct Stages {
    pub start: Grammar,
    pub done: Vec<Stage>,
}

impl Stages {
    pub fn starting_with(grammar: &Grammar) -> Stages {
        Stages { start: grammar.clone(), done: Vec::new() }
    }

    pub fn result(&self) -> &Grammar {
        self.done.last().map_or(&self.start, |stage| &stage.grammar)
    }

    pub fn add(&mut self, title: &'static str, why: &'static str, grammar: Grammar, legend: Vec<(String, String)>) {
        if !have_same_rules(&grammar, self.result()) {
            self.done.push(Stage { title, why, grammar, legend });
        }
    }

    pub fn remove_repetition(&mut self) {
        let why = "Each repetition becomes a left-recursive nonterminal.";
        self.add("Spell out repetitions", why, self.result().without_repetition().into_owned(), Vec::new());
    }

    pub fn remove_useless_rules(&mut self, budget: &Budget) -> Result<()> {
        let why = "A rule goes if it can end in no word, or if no derivation of a sentence reaches it.";
        self.add("Remove useless rules", why, cleaning::without_useless_rules(self.result(), budget)?, Vec::new());
        Ok(())
    }

    pub fn remove_empty_rules(&mut self, budget: &Budget) -> Result<()> {
        self.remove_repetition();
        let why = "Each rule is copied without the nonterminals that can vanish. Only an axiom that no right side uses keeps ε.";
        self.add("Remove empty rules", why, cleaning::without_empty_rules(self.result(), budget)?, Vec::new());
        Ok(())
    }

    pub fn remove_renaming_rules(&mut self, budget: &Budget) -> Result<()> {
        let why = "In place of A → B, A gets the right sides of B.";
        self.add("Remove renaming rules", why, cleaning::without_renaming_rules(self.result(), budget)?, Vec::new());
        Ok(())
    }
}

/// Nonterminals go by name, since a stage may number them anew.
fn have_same_rules(one: &Grammar, other: &Grammar) -> bool {
    if one.rules.len() != other.rules.len() {
        return false;
    }
    let mut names = Names::default();
    let [one, other] = [one, other].map(|grammar| {
        let shared: Vec<Nonterminal> =
            grammar.nonterminals.indices().map(|own| names.intern(grammar.nonterminals.name(own))).collect();
        let renamed =
            |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |own| Symbol::Nonterminal(shared[own.index()]));
        let key = |rule: &Rule| {
            (shared[rule.lhs.index()], Vec::from_iter(rule.rhs.iter().map(renamed)), rule.repetition.is_some())
        };
        grammar.rules.iter().map(key).collect::<OrderedSet<_>>()
    });
    one == other
}

/// Collects rules without repetition, each once.
pub struct Builder<'a> {
    source: &'a Grammar,
    pub nonterminals: Names<Nonterminal>,
    rules: OrderedSet<(Nonterminal, Vec<Symbol>)>,
    budget: &'a Budget,
}

impl<'a> Builder<'a> {
    /// With the nonterminals of `source`, and no rule.
    pub fn like(source: &'a Grammar, budget: &'a Budget) -> Builder<'a> {
        Builder { nonterminals: source.nonterminals.clone(), ..Builder::over(source, budget) }
    }

    /// With only the alphabet of `source`.
    pub fn over(source: &'a Grammar, budget: &'a Budget) -> Builder<'a> {
        Builder { source, nonterminals: Names::default(), rules: OrderedSet::default(), budget }
    }

    pub fn add(&mut self, lhs: Nonterminal, rhs: Vec<Symbol>) -> Result<()> {
        self.budget.spend(20 + rhs.len())?;
        self.budget.allocate(400 + 4 * size_of_val(&rhs[..]))?;
        self.rules.insert((lhs, rhs));
        Ok(())
    }

    /// Adds a right side for each way to pick one option at every place.
    pub fn add_products(&mut self, lhs: Nonterminal, options: &[Vec<Vec<Symbol>>]) -> Result<()> {
        let total = options.iter().fold(1usize, |total, ways| total.saturating_mul(ways.len()));
        self.budget.spend(total.saturating_mul(options.len()))?;
        for mut number in 0..total {
            let mut rhs = Vec::new();
            for ways in options {
                rhs.extend(&ways[number % ways.len()]);
                number /= ways.len();
            }
            self.add(lhs, rhs)?;
        }
        Ok(())
    }

    /// The axiom's rules come first, and each nonterminal's are together.
    pub fn finish(self, axiom: Nonterminal) -> Grammar {
        let mut rules: Vec<Rule> = self.rules.into_iter().map(|(lhs, rhs)| Rule::new(lhs, rhs)).collect();
        rules.sort_by_key(|rule| (rule.lhs != axiom, rule.lhs));
        Grammar { alphabet: self.source.alphabet.clone(), nonterminals: self.nonterminals, rules: rules.into(), axiom }
    }
}

impl Grammar {
    /// Whether a nonterminal stands in some right side.
    pub fn uses(&self, nonterminal: Nonterminal) -> bool {
        self.rules.iter().any(|rule| rule.rhs.contains(&Symbol::Nonterminal(nonterminal)))
    }
}

impl Rule {
    /// The B of a renaming rule A → B.
    pub fn renamed(&self) -> Option<Nonterminal> {
        match self.rhs[..] {
            [Symbol::Nonterminal(renamed)] if self.repetition.is_none() => Some(renamed),
            _ => None,
        }
    }
}
