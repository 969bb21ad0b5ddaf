//! Operator form for any context-free grammar.
//!
//! Without empty rules, every word of C starts with some letter a. So where C follows another nonterminal, it can be
//! written `a C_a`, for each such a, where C_a derives what is left of those words. The rules of C_a are those of C
//! with the first symbol cut in the same way, so no new neighbours appear. Polynomial in the grammar and its alphabet.

use index_vec::IndexVec;

use super::{Builder, OPTION_BYTES, Stages, cleaning};
use crate::budget::Budget;
use crate::diagnostics::{Result, shortened};
use crate::grammar::operator::relations::Precedences;
use crate::grammar::{Grammar, Symbol};
use crate::symbols::{Nonterminal, OrderedMap, OrderedSet, Terminal};

/// A rule that would be copied more often than this is cut in two first.
const MAX_COPIES: usize = 32;

pub fn apply(stages: &mut Stages, budget: &Budget) -> Result<()> {
    if stages.result().is_operator_grammar() {
        return Ok(());
    }
    stages.remove_useless_rules(budget)?;
    stages.remove_empty_rules(budget)?;
    // Substituting for the first of two nonterminals is often shorter, but can bring conflicts. The better result wins.
    let mut ways = Vec::new();
    for substitutes_first in [false, true] {
        let mut way = Stages::starting_with(stages.result());
        separate(&mut way, substitutes_first, budget)?;
        let conflicts = Precedences::of(way.result()).map(|found| found.matrix.conflicts().count());
        ways.push(((conflicts, way.result().rules.len()), way.done));
    }
    stages.done.extend(ways.into_iter().min_by_key(|(cost, _)| *cost).into_iter().flat_map(|(_, done)| done));
    Ok(())
}

fn separate(stages: &mut Stages, substitutes_first: bool, budget: &Budget) -> Result<()> {
    budget.stage("separating adjacent nonterminals");
    if !stages.result().is_operator_grammar() {
        let why = "Next to another nonterminal, one that only lists terminals is replaced by each of its right sides.";
        stages.add("Substitute", why, substituted(stages.result(), substitutes_first, budget)?, Vec::new());
        stages.remove_useless_rules(budget)?;
    }
    if !stages.result().is_operator_grammar() {
        let (grammar, legend) = with_first_letters_out(stages.result(), budget)?;
        let why = "After another nonterminal, C is written as its first letter a and a new nonterminal for the rest.";
        stages.add("Pull out first letters", why, cleaning::without_useless_rules(&grammar, budget)?, legend);
        stages.remove_empty_rules(budget)?;
    }
    stages.remove_useless_rules(budget)
}

fn substituted(grammar: &Grammar, substitutes_first: bool, budget: &Budget) -> Result<Grammar> {
    let mut words = grammar.per_nonterminal(Some(Vec::new()));
    for rule in &grammar.rules {
        match &mut words[rule.lhs] {
            Some(words) if rule.rhs.iter().all(|symbol| symbol.terminal().is_some()) => words.push(rule.rhs.clone()),
            words => *words = None,
        }
    }
    let mut builder = Builder::like(grammar, budget);
    for rule in &grammar.rules {
        let is_nonterminal = |place: usize| rule.rhs.get(place).is_some_and(|symbol| symbol.nonterminal().is_some());
        let (mut options, mut copies, mut follows_nonterminal) = (Vec::new(), 1, false);
        let mut bytes = 0;
        for (place, &symbol) in rule.rhs.iter().enumerate() {
            let own = symbol.nonterminal().and_then(|inner| words[inner].as_ref());
            // Of `A B`, one is enough: the one with fewer words.
            let next = rule.rhs.get(place + 1).and_then(|next| words[next.nonterminal()?].as_ref());
            let is_needed = |own: &&Vec<_>| {
                follows_nonterminal
                    || substitutes_first && is_nonterminal(place + 1) && next.is_none_or(|next| next.len() > own.len())
            };
            let own = own.filter(is_needed).filter(|own| copies == 1 || copies * own.len() <= MAX_COPIES);
            budget.spend(own.map_or(1, |own| own.iter().map(Vec::len).sum()))?;
            bytes +=
                own.map_or(OPTION_BYTES, |own| own.iter().map(|word| OPTION_BYTES + 2 * size_of_val(&word[..])).sum());
            budget.fits(bytes)?;
            copies *= own.map_or(1, Vec::len);
            follows_nonterminal = own.is_none() && is_nonterminal(place);
            options.push(own.cloned().unwrap_or_else(|| vec![vec![symbol]]));
        }
        builder.add_products(rule.lhs, &options)?;
    }
    Ok(builder.finish(grammar.axiom))
}

/// The letters with which the words of each nonterminal start, in a grammar whose used nonterminals cannot vanish.
fn first_letters(grammar: &Grammar, budget: &Budget) -> Result<IndexVec<Nonterminal, OrderedSet<Terminal>>> {
    let (mut heirs, mut open) = (grammar.per_nonterminal(Vec::new()), Vec::new());
    for rule in grammar.rules.iter().rev() {
        match rule.rhs.first() {
            Some(&Symbol::Terminal(letter)) => open.push((rule.lhs, letter)),
            Some(&Symbol::Nonterminal(source)) => heirs[source].push(rule.lhs),
            None => {}
        }
    }
    let mut first = grammar.per_nonterminal(OrderedSet::default());
    while let Some((nonterminal, letter)) = open.pop() {
        if first[nonterminal].insert(letter) {
            budget.spend(1 + heirs[nonterminal].len())?;
            budget.allocate(32)?;
            open.extend(heirs[nonterminal].iter().map(|&heir| (heir, letter)));
        }
    }
    Ok(first)
}

/// Cuts each rule that would be copied too often: `A → α C γ` becomes `A → α H` and `H → C γ`.
fn with_short_rules(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    let (first, mut builder) = (first_letters(grammar, budget)?, Builder::like(grammar, budget));
    for rule in &grammar.rules {
        // Twice for each letter, since the rest may then be left out.
        let factor = |place: usize| match (place.checked_sub(1).map(|before| rule.rhs[before]), rule.rhs[place]) {
            (Some(Symbol::Nonterminal(_)), Symbol::Nonterminal(inner)) => 2 * first[inner].len(),
            _ => 1,
        };
        let last = (0..rule.rhs.len()).rfind(|&place| factor(place) > 1).unwrap_or(0);
        let (mut lhs, mut start, mut copies) = (rule.lhs, 0, 1usize);
        for place in 0..last {
            copies = copies.saturating_mul(factor(place));
            if factor(place) > 1 && copies.saturating_mul(factor(place + 1).max(factor(last))) > MAX_COPIES {
                let rest = builder.nonterminals.fresh(&format!("{}_rest", grammar.nonterminals.stem(rule.lhs)));
                builder.add(lhs, [&rule.rhs[start..place], &[Symbol::Nonterminal(rest)]].concat())?;
                (lhs, start, copies) = (rest, place, 1);
            }
        }
        builder.add(lhs, rule.rhs[start..].to_vec())?;
    }
    Ok(builder.finish(grammar.axiom))
}

/// The new nonterminals C_a.
struct Rests<'a> {
    first: &'a IndexVec<Nonterminal, OrderedSet<Terminal>>,
    made: OrderedMap<(Nonterminal, Terminal), Nonterminal>,
}

impl Rests<'_> {
    fn of(&mut self, whole: Nonterminal, letter: Terminal, builder: &mut Builder) -> Symbol {
        Symbol::Nonterminal(*self.made.entry((whole, letter)).or_insert_with(|| {
            let letter = Some(builder.source.alphabet.name(letter))
                .filter(|name| name.len() <= 20 && self.first[whole].len() > 1);
            let name = format!("{}_{}", builder.nonterminals.stem(whole), letter.unwrap_or("rest"));
            builder.nonterminals.fresh(&name)
        }))
    }
}

fn with_first_letters_out(grammar: &Grammar, budget: &Budget) -> Result<(Grammar, Vec<(String, String)>)> {
    let grammar = with_short_rules(grammar, budget)?;
    let first = first_letters(&grammar, budget)?;
    let (mut builder, mut rests) =
        (Builder::like(&grammar, budget), Rests { first: &first, made: OrderedMap::default() });
    for rule in &grammar.rules {
        budget.fits(rule.rhs.len().saturating_mul(OPTION_BYTES))?;
        let mut ways = |place: usize| match (place.checked_sub(1).map(|before| rule.rhs[before]), rule.rhs[place]) {
            (Some(Symbol::Nonterminal(_)), Symbol::Nonterminal(inner)) => first[inner]
                .iter()
                .map(|&letter| vec![Symbol::Terminal(letter), rests.of(inner, letter, &mut builder)])
                .collect(),
            (_, symbol) => vec![vec![symbol]],
        };
        let options: Vec<Vec<Vec<Symbol>>> = (0..rule.rhs.len()).map(&mut ways).collect();
        builder.add_products(rule.lhs, &options)?;
    }
    let mut sides = grammar.per_nonterminal(Vec::new());
    builder.rules.iter().for_each(|(lhs, rhs)| sides[*lhs].push(rhs.clone()));
    let mut done = 0;
    while let Some((&(whole, letter), &rest)) = rests.made.get_index(done) {
        done += 1;
        budget.spend(sides[whole].len())?;
        // Its name, and its line in the legend.
        budget.allocate(256 + 3 * builder.nonterminals.name(rest).len())?;
        for rhs in &sides[whole] {
            match rhs[..] {
                [Symbol::Terminal(own), ref after @ ..] if own == letter => builder.add(rest, after.to_vec())?,
                [Symbol::Nonterminal(inner), ref after @ ..] if first[inner].contains(&letter) => {
                    let inner_rest = rests.of(inner, letter, &mut builder);
                    builder.add(rest, [&[inner_rest], after].concat())?;
                }
                _ => {}
            }
        }
    }
    let legend = rests.made.iter().map(|(&(whole, letter), &rest)| {
        let (whole, letter) = (grammar.nonterminals.stem(whole), shortened(grammar.alphabet.name(letter), 40));
        (builder.nonterminals.name(rest).to_owned(), format!("{whole} after its first letter {letter}"))
    });
    let legend = legend.collect();
    Ok((builder.finish(grammar.axiom), legend))
}
