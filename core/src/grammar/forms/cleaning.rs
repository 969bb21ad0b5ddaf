//! Removing useless, empty and renaming rules. None of them adds a precedence relation to a grammar without repetition.

use super::{Builder, OPTION_BYTES};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::{Names, Nonterminal, OrderedSet};

/// Each nonterminal that can vanish doubles a rule, so a rule with more is cut in two first.
const MAX_NULLABLE_IN_A_RULE: usize = 8;

/// Linear time. Nonterminals are numbered anew; the axiom stays even if it has no rule.
pub fn without_useless_rules(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    budget.spend(grammar.rules.iter().map(|rule| 4 + rule.rhs.len()).sum())?;
    budget.allocate(grammar.bytes())?;
    let useful = grammar.useful();
    let is_useful = |rule: &&Rule| {
        useful[rule.lhs] && rule.rhs.iter().filter_map(|symbol| symbol.nonterminal()).all(|used| useful[used])
    };
    // A repetition can have a useless alternative beside a useful one.
    if grammar.rules.iter().any(|rule| rule.repetition.is_some() && useful[rule.lhs] && !is_useful(&rule)) {
        return without_useless_rules(&grammar.without_repetition(), budget);
    }
    Ok(with_only(grammar, grammar.rules.iter().filter(is_useful).cloned().collect()))
}

/// The grammar with the given rules, and no nonterminal that they do not mention but the axiom.
pub fn with_only(grammar: &Grammar, mut rules: Vec<Rule>) -> Grammar {
    let mut nonterminals = Names::default();
    let mut new = grammar.per_nonterminal(None);
    let mut renumber =
        |old: Nonterminal| *new[old].get_or_insert_with(|| nonterminals.intern(grammar.nonterminals.name(old)));
    let axiom = renumber(grammar.axiom);
    rules.iter_mut().for_each(|rule| rule.lhs = renumber(rule.lhs));
    for symbol in rules.iter_mut().flat_map(|rule| &mut rule.rhs) {
        *symbol = symbol.nonterminal().map_or(*symbol, |old| Symbol::Nonterminal(renumber(old)));
    }
    Grammar { alphabet: grammar.alphabet.clone(), nonterminals, rules: rules.into(), axiom }
}

/// If ε is a sentence, the axiom has an empty rule and stands in no right side. Repetitions are spelt out.
pub fn without_empty_rules(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    budget.stage("removing empty rules");
    budget.spend(grammar.size())?;
    let grammar = with_few_nullable_in_a_rule(&grammar.without_repetition(), budget)?;
    let (nullable, has_letters) = (grammar.nullable(), with_letters(&grammar));
    let mut builder = Builder::like(&grammar, budget);
    for rule in &grammar.rules {
        let ways = |&symbol: &Symbol| match symbol.nonterminal().filter(|&inner| nullable[inner].is_some()) {
            Some(inner) if has_letters[inner] => vec![vec![symbol], Vec::new()],
            Some(_) => vec![Vec::new()],
            None => vec![vec![symbol]],
        };
        budget.fits(rule.rhs.len().saturating_mul(OPTION_BYTES))?;
        builder.add_products(rule.lhs, &rule.rhs.iter().map(ways).collect::<Vec<_>>())?;
    }
    builder.rules.retain(|(lhs, rhs)| !rhs.is_empty() && *rhs != [Symbol::Nonterminal(*lhs)]);
    let mut axiom = grammar.axiom;
    if nullable[axiom].is_some() {
        if grammar.uses(axiom) && has_letters[axiom] {
            axiom = builder.nonterminals.fresh(grammar.nonterminals.name(axiom));
            builder.add(axiom, vec![Symbol::Nonterminal(grammar.axiom)])?;
        }
        builder.add(axiom, Vec::new())?;
    }
    Ok(builder.finish(axiom))
}

/// Whether a terminal can be reached from each nonterminal.
fn with_letters(grammar: &Grammar) -> index_vec::IndexVec<Nonterminal, bool> {
    let (mut users, mut open) = (grammar.per_nonterminal(Vec::new()), Vec::new());
    for rule in &grammar.rules {
        for symbol in &rule.rhs {
            match *symbol {
                Symbol::Terminal(_) => open.push(rule.lhs),
                Symbol::Nonterminal(used) => users[used].push(rule.lhs),
            }
        }
    }
    let mut has_letters = grammar.per_nonterminal(false);
    while let Some(nonterminal) = open.pop() {
        has_letters[nonterminal] = true;
        open.append(&mut users[nonterminal]);
    }
    has_letters
}

/// An operator grammar stays as it is, because a cut would change its matrix.
fn with_few_nullable_in_a_rule(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    budget.allocate(grammar.bytes())?;
    let mut cut = grammar.clone();
    if grammar.is_operator_grammar() {
        return Ok(cut);
    }
    let nullable = grammar.nullable();
    cut.rules.clear();
    for rule in &grammar.rules {
        let is_nullable = |symbol: &Symbol| symbol.nonterminal().is_some_and(|inner| nullable[inner].is_some());
        let is_long = rule.rhs.iter().filter(|symbol| is_nullable(symbol)).count() > MAX_NULLABLE_IN_A_RULE;
        let (mut lhs, mut rhs, mut seen) = (rule.lhs, Vec::new(), 0);
        for symbol in &rule.rhs {
            if is_long && seen == 2 {
                let rest = cut.nonterminals.fresh(&format!("{}_rest", grammar.nonterminals.stem(rule.lhs)));
                budget.allocate(192 + cut.nonterminals.name(rest).len())?;
                rhs.push(Symbol::Nonterminal(rest));
                cut.rules.push(Rule::new(std::mem::replace(&mut lhs, rest), std::mem::take(&mut rhs)));
                seen = 0;
            }
            seen += usize::from(is_nullable(symbol));
            rhs.push(*symbol);
        }
        cut.rules.push(Rule::new(lhs, rhs));
    }
    Ok(cut)
}

/// Quadratic at worst. Nonterminals that were only reached by renaming stay, and are now useless.
pub fn without_renaming_rules(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    budget.stage("removing renaming rules");
    let by_lhs = grammar.rules_by_lhs();
    let mut result = Grammar { rules: Default::default(), ..grammar.clone() };
    for lhs in grammar.nonterminals.indices() {
        let (mut reached, mut sides) = (OrderedSet::from_iter([lhs]), OrderedSet::default());
        let mut done = 0;
        while let Some(&source) = reached.get_index(done) {
            done += 1;
            for rule in by_lhs[source].iter().map(|&id| &grammar.rules[id]) {
                budget.spend(2 + rule.rhs.len())?;
                if let Some(renamed) = rule.renamed() {
                    reached.insert(renamed);
                } else if rule.repetition.is_some() || sides.insert(&rule.rhs) {
                    let links = rule.repetition.as_ref().map_or(0, |repetition| repetition.links());
                    budget.allocate(400 + 32 * (rule.rhs.len() + links))?;
                    result.rules.push(Rule { lhs, ..rule.clone() });
                }
            }
        }
    }
    Ok(result)
}
