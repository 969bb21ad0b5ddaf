//! Fischer normal form: no two rules share a right side, and only the axiom has empty or renaming rules.
//!
//! It is the subset construction on trees. A new nonterminal is the set of all old ones that derive some subtree, so a
//! right side has exactly one left side. Exponential at worst.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Builder, Stages, cleaning, operator};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::grammar::operator::relations::Precedences;
use crate::grammar::{Grammar, Symbol};
use crate::symbols::{Nonterminal, OrderedMap, OrderedSet, RuleId, Terminal};

const MAX_JOINED_CHARACTERS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation {
    Empty(RuleId),
    Renaming(RuleId),
    SameRightSide(RuleId, RuleId),
}

/// What keeps an OPG from being in Fischer normal form. Right sides with repetition are compared as written.
pub fn violation(grammar: &Grammar) -> Option<Violation> {
    let mut seen = FxHashMap::default();
    grammar.rules.iter_enumerated().find_map(|(id, rule)| match rule.lhs == grammar.axiom {
        false if rule.rhs.is_empty() => Some(Violation::Empty(id)),
        false if rule.renamed().is_some() => Some(Violation::Renaming(id)),
        _ => seen.insert(rule.pieces(), id).map(|earlier| Violation::SameRightSide(earlier, id)),
    })
}

pub fn apply(stages: &mut Stages, budget: &Budget) -> Result<()> {
    let was_operator_grammar = stages.result().is_operator_grammar();
    stages.remove_useless_rules(budget)?;
    if violation(stages.result()).is_some() {
        stages.remove_repetition();
    }
    operator::apply(stages, budget)?;
    if Precedences::of(stages.result()).is_none_or(|found| found.matrix.conflicts().next().is_some()) {
        let form = if was_operator_grammar { "this grammar" } else { "this grammar's operator form" };
        return Err(Error::Conflict(format!(
            "Fischer normal form is for operator precedence grammars, and the matrix of {form} has conflicts."
        )));
    }
    if violation(stages.result()).is_none() {
        return Ok(());
    }
    stages.remove_empty_rules(budget)?;
    stages.remove_renaming_rules(budget)?;
    stages.remove_useless_rules(budget)?;
    if violation(stages.result()).is_some() {
        let (merged, legend) = invertible(stages.result(), &stages.start, budget)?;
        let why = "Nonterminals that share a right side are merged, so that a handle has only one left side.";
        stages.add("Merge left sides", why, cleaning::without_useless_rules(&merged, budget)?, legend);
    }
    Ok(())
}

/// A right side with its nonterminals blanked out.
type Stencil = Vec<Option<Terminal>>;

/// The sets are numbered like the nonterminals that they become.
#[derive(Default)]
struct Subsets {
    sets: OrderedSet<Vec<Nonterminal>>,
    rules: Vec<(Nonterminal, Vec<Symbol>)>,
}

impl Subsets {
    fn add(&mut self, grammar: &Grammar, rhs: Vec<Symbol>, matching: &[RuleId]) {
        let mut members: Vec<Nonterminal> = matching.iter().map(|&id| grammar.rules[id].lhs).collect();
        members.sort_unstable();
        members.dedup();
        self.rules.push((Nonterminal::new(self.sets.insert_full(members).0), rhs));
    }

    /// Adds the right sides in which the set `newest` first stands at `place`, and no later set stands.
    fn fill(
        &mut self,
        grammar: &Grammar,
        rules: &[RuleId],
        place: usize,
        newest: usize,
        holders: &IndexVec<Nonterminal, Vec<usize>>,
        budget: &Budget,
    ) -> Result<()> {
        let mut partial = vec![(Vec::new(), rules.to_vec())];
        for (at, &symbol) in grammar.rules[rules[0]].rhs.iter().enumerate() {
            if partial.is_empty() {
                break;
            }
            budget.spend(partial.len())?;
            if symbol.terminal().is_some() {
                budget.allocate_each(partial.len(), 2 * size_of::<Symbol>())?;
                partial.iter_mut().for_each(|(rhs, _)| rhs.push(symbol));
                continue;
            }
            for (rhs, matching) in std::mem::take(&mut partial) {
                let mut by_set: OrderedMap<usize, Vec<RuleId>> = OrderedMap::default();
                let mut listed = 0;
                for id in matching {
                    let sets = grammar.rules[id].rhs[at].nonterminal().map_or(&[][..], |wanted| &holders[wanted]);
                    let sets = if at == place { &sets[sets.len().saturating_sub(1)..] } else { sets };
                    budget.spend(1 + sets.len())?;
                    listed += sets.len();
                    budget.fits(2 * size_of::<RuleId>() * listed)?;
                    let fits = |&&set: &&usize| at > place || (set == newest) == (at == place);
                    sets.iter().filter(fits).for_each(|&set| by_set.entry(set).or_default().push(id));
                }
                for (set, matching) in by_set {
                    budget.allocate(200 + size_of_val(&rhs[..]) + size_of_val(&matching[..]))?;
                    partial.push(([&rhs[..], &[Symbol::Nonterminal(Nonterminal::new(set))]].concat(), matching));
                }
            }
        }
        partial.into_iter().for_each(|(rhs, matching)| self.add(grammar, rhs, &matching));
        Ok(())
    }

    fn of(grammar: &Grammar, budget: &Budget) -> Result<Subsets> {
        let mut stencils: OrderedMap<Stencil, Vec<RuleId>> = OrderedMap::default();
        let mut places = grammar.per_nonterminal(Vec::new());
        for (id, rule) in grammar.rules.iter_enumerated().filter(|(_, rule)| !rule.rhs.is_empty()) {
            let entry = stencils.entry(rule.rhs.iter().map(|symbol| symbol.terminal()).collect());
            for (place, used) in rule.rhs.iter().enumerate() {
                used.nonterminal().into_iter().for_each(|used| places[used].push((entry.index(), place)));
            }
            entry.or_default().push(id);
        }
        let mut subsets = Subsets::default();
        for (_, rules) in stencils.iter().filter(|(stencil, _)| !stencil.contains(&None)) {
            subsets.add(grammar, grammar.rules[rules[0]].rhs.clone(), rules);
        }
        let mut holders = grammar.per_nonterminal(Vec::new());
        let mut newest = 0;
        while let Some(members) = subsets.sets.get_index(newest) {
            budget.states(subsets.sets.len())?;
            members.iter().for_each(|&member| holders[member].push(newest));
            let used: OrderedSet<(usize, usize)> =
                members.iter().flat_map(|&member| &places[member]).copied().collect();
            for (stencil, place) in used {
                subsets.fill(grammar, &stencils[stencil], place, newest, &holders, budget)?;
            }
            newest += 1;
        }
        Ok(subsets)
    }
}

/// For a grammar without renaming rules, and without empty ones but for an unused axiom's.
fn invertible(grammar: &Grammar, original: &Grammar, budget: &Budget) -> Result<(Grammar, Vec<(String, String)>)> {
    budget.stage("merging nonterminals that share a right side");
    let Subsets { sets, rules } = Subsets::of(grammar, budget)?;
    let name = |member: Nonterminal| grammar.nonterminals.name(member);
    let has_empty_word = grammar.rules.iter().any(|rule| rule.rhs.is_empty());
    let is_axiom_used = grammar.uses(grammar.axiom);
    let accepting: Vec<usize> = (0..sets.len()).filter(|&set| sets[set].contains(&grammar.axiom)).collect();

    // Old names are all taken, so that a joined name never looks like an old one.
    let mut builder = Builder::like(grammar, budget);
    let (mut legend, mut merged) = (Vec::new(), vec![grammar.axiom; sets.len()]);
    let mut is_taken = grammar.per_nonterminal(false);
    let mut order: Vec<usize> = (0..sets.len()).collect();
    order.sort_by_key(|&set| (sets[set].len(), &sets[set]));
    for set in order {
        // An axiom that no right side uses only says that the subtree is a sentence.
        let is_named = |member: &Nonterminal| *member != grammar.axiom || is_axiom_used || sets[set].len() == 1;
        let all: Vec<Nonterminal> = sets[set].iter().copied().filter(is_named).collect();
        // The legend lists them all.
        budget.allocate(all.iter().map(|&member| 2 + name(member).len()).sum())?;
        // Names that earlier stages made up would only make it longer.
        let mut members = all.clone();
        members.retain(|&member| original.nonterminals.find(name(member)).is_some());
        members.extend(all.first().filter(|_| members.is_empty()));
        merged[set] = match members[..] {
            [only] if !std::mem::replace(&mut is_taken[only], true) => only,
            _ => {
                let joined = members.iter().map(|&member| name(member)).collect::<Vec<_>>().join("_");
                let is_long = joined.chars().count() > MAX_JOINED_CHARACTERS && members.len() > 1;
                builder.nonterminals.fresh(&if is_long { format!("{}_etc", name(members[0])) } else { joined })
            }
        };
        if let [others @ .., last] = &all[..]
            && !others.is_empty()
        {
            let others = others.iter().map(|&member| name(member)).collect::<Vec<_>>().join(", ");
            legend.push((
                builder.nonterminals.name(merged[set]).to_owned(),
                format!("the old {others} and {} at once", name(*last)),
            ));
        }
    }
    let axiom = match accepting[..] {
        [only] if !has_empty_word => merged[only],
        _ if is_axiom_used && is_taken[grammar.axiom] => builder.nonterminals.fresh(name(grammar.axiom)),
        _ => grammar.axiom,
    };
    for set in accepting.into_iter().filter(|&set| merged[set] != axiom) {
        builder.add(axiom, vec![Symbol::Nonterminal(merged[set])])?;
    }
    let renamed = |symbol: Symbol| symbol.nonterminal().map_or(symbol, |set| Symbol::Nonterminal(merged[set.index()]));
    for (set, rhs) in rules {
        builder.add(merged[set.index()], rhs.into_iter().map(renamed).collect())?;
    }
    if has_empty_word {
        builder.add(axiom, Vec::new())?;
    }
    Ok((builder.finish(axiom), legend))
}
