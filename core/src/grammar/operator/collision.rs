//! Why a conflict matters: a derivation for each of its relations, and a sentential form in which they collide.
//!
//! A form keeps, at each terminal, its relation to the terminal before it. Applying a rule puts ⋖ before its first
//! terminal, ≐ between its terminals and ⋗ after its last.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::relations::Precedences;
use crate::grammar::sentences::Shortest;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::precedence::Relation;
use crate::symbols::{Nonterminal, RuleId, Terminal};

const MAX_UNROLLED_STEPS: usize = 2_000;
const MAX_DERIVATION_RULES: usize = 40;
const MAX_FORM_SYMBOLS: usize = 40;
/// Symbols copied by one search.
const MAX_SEARCH_STEPS: usize = 150_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Placed {
    pub symbol: Symbol,
    /// For a terminal, how the terminal before it is related to it.
    pub relation: Option<Relation>,
}

pub type Form = Vec<Placed>;

pub struct Derivation {
    pub start: Nonterminal,
    /// The last has the relation.
    pub forms: Vec<Form>,
    /// Where the second terminal of the pair is in the last form.
    pub place: usize,
}

pub enum Collision {
    /// One form with two structures, which differ at the given place.
    TwoReadings([Form; 2], usize),
    /// One form with both relations, at two places.
    TwoPlaces(Form, [usize; 2]),
}

/// A grammar whose repetitions are written out a few times, which is enough to show their relations.
pub struct Unrolled<'a> {
    pub grammar: Cow<'a, Grammar>,
    precedences: Cow<'a, Precedences>,
}

fn applied(form: &[Placed], place: usize, rule: &Rule) -> Form {
    let mut result = form[..place].to_vec();
    let mut relation = Relation::Yields;
    result.extend(rule.rhs.iter().map(|&symbol| Placed {
        symbol,
        relation: symbol.terminal().map(|_| std::mem::replace(&mut relation, Relation::Equal)),
    }));
    let end = result.len();
    result.extend(&form[place + 1..]);
    if let Some(next) = result.get_mut(end).filter(|_| relation == Relation::Equal) {
        next.relation = Some(Relation::Takes);
    }
    result
}

fn start(nonterminal: Nonterminal) -> Form {
    vec![Placed { symbol: Symbol::Nonterminal(nonterminal), relation: None }]
}

/// The place of the terminal before the one at `place`.
pub fn terminal_before(form: &[Placed], place: usize) -> Option<usize> {
    form[..place].iter().rposition(|placed| placed.symbol.terminal().is_some())
}

/// Each place at which `b` follows `a`, with their relation.
fn meetings(form: &[Placed], a: Terminal, b: Terminal) -> impl Iterator<Item = (usize, Relation)> {
    let follows_a =
        move |place| terminal_before(form, place).is_some_and(|before| form[before].symbol == Symbol::Terminal(a));
    (0..form.len())
        .filter(move |&place| form[place].symbol == Symbol::Terminal(b) && follows_a(place))
        .filter_map(|place| Some((place, form[place].relation?)))
}

impl<'a> Unrolled<'a> {
    pub fn of(grammar: &'a Grammar, precedences: &'a Precedences) -> Option<Unrolled<'a>> {
        if grammar.rules.iter().all(|rule| rule.repetition.is_none()) {
            return Some(Unrolled { grammar: Cow::Borrowed(grammar), precedences: Cow::Borrowed(precedences) });
        }
        let mut plain = grammar.clone();
        plain.rules.retain(|rule| rule.repetition.is_none());
        let repeated: Vec<&Rule> = grammar.rules.iter().filter(|rule| rule.repetition.is_some()).collect();
        for rule in &repeated {
            let mut paths: Vec<Vec<usize>> = vec![Vec::new()];
            let mut done = 0;
            while let Some(path) = paths.get(done).cloned().filter(|_| done < MAX_UNROLLED_STEPS / repeated.len()) {
                done += 1;
                if rule.can_end(path.last().copied()) {
                    plain.rules.push(Rule::new(rule.lhs, path.iter().map(|&place| rule.rhs[place]).collect()));
                }
                let next = rule
                    .after(path.last().copied())
                    .filter(|next| path.iter().filter(|place| *place == next).count() < 2);
                paths.extend(next.take(20).map(|next| [&path[..], &[next]].concat()));
            }
        }
        Some(Unrolled { precedences: Cow::Owned(Precedences::of(&plain)?), grammar: Cow::Owned(plain) })
    }

    /// The rules that bring `a` and `b` together in a relation, and the place in the first at which the others start.
    fn rules_for(&self, a: Terminal, relation: Relation, b: Terminal) -> Option<(Vec<RuleId>, (usize, usize))> {
        let causes = self.precedences.causes(a, b).filter(|cause| cause.relation == relation);
        let rules = |cause: super::relations::Cause| {
            let below = match relation {
                Relation::Yields => self.precedences.left.derivation(&self.grammar, cause.nonterminal?, b),
                Relation::Equal => Vec::new(),
                Relation::Takes => self.precedences.right.derivation(&self.grammar, cause.nonterminal?, a),
            };
            Some(([&[cause.rule?], &below[..]].concat(), cause.places))
        };
        // Each rule of a derivation copies the whole form.
        let symbols = |rules: &[RuleId]| rules.iter().map(|&id| self.grammar.rules[id].rhs.len()).sum::<usize>();
        causes
            .take(1)
            .find_map(rules)
            .filter(|(rules, _)| rules.len() <= MAX_DERIVATION_RULES && symbols(rules) <= MAX_SEARCH_STEPS)
    }

    pub fn derivation(&self, a: Terminal, relation: Relation, b: Terminal) -> Option<Derivation> {
        let (rules, (first, last)) = self.rules_for(a, relation, b)?;
        let lhs = self.grammar.rules[rules[0]].lhs;
        let mut forms = vec![applied(&start(lhs), 0, &self.grammar.rules[rules[0]])];
        // For ⋗, what follows the nonterminal that is rewritten stays, so places count from the end.
        let from_end = forms[0].len() - first;
        for &id in &rules[1..] {
            let form = &forms[forms.len() - 1];
            forms.push(applied(
                form,
                if relation == Relation::Yields { last } else { form.len() - from_end },
                &self.grammar.rules[id],
            ));
        }
        let form = &forms[forms.len() - 1];
        let place = match relation {
            Relation::Yields => last + usize::from(form[last].symbol.terminal().is_none()),
            Relation::Equal => last,
            Relation::Takes => form.len() - from_end + 1,
        };
        Some(Derivation { start: lhs, forms, place })
    }

    /// A short form derived from the axiom in which `a` and `b` have both relations, if one is quickly found.
    pub fn collision(&self, a: Terminal, b: Terminal, relations: [Relation; 2]) -> Option<Collision> {
        let grammar = &*self.grammar;
        let involved: Vec<RuleId> = relations
            .iter()
            .filter_map(|&relation| self.rules_for(a, relation, b))
            .flat_map(|(rules, _)| rules)
            .collect();
        let is_near = |&id: &RuleId| involved.contains(&id) || grammar.rules[id].renamed().is_some();
        let near: Vec<RuleId> = grammar.rules.indices().filter(is_near).collect();
        let all: Vec<RuleId> = grammar.rules.indices().collect();
        let mut tries: Vec<(Nonterminal, &[RuleId])> =
            involved.iter().map(|&id| (grammar.rules[id].lhs, &near[..])).collect();
        tries.sort_unstable();
        tries.dedup();
        tries.truncate(3);
        tries.push((grammar.axiom, &all));
        let shortest = Shortest::of(grammar);
        let found = tries.into_iter().filter_map(|(root, rules)| {
            let (left, right) = shortest.context(root)?;
            let unrelated = |symbol| Placed { symbol, relation: None };
            let form: Form =
                left.into_iter().map(unrelated).chain(start(root)).chain(right.into_iter().map(unrelated)).collect();
            let place = form.iter().rposition(|placed| placed.symbol == Symbol::Nonterminal(root))?;
            let around = |inner: Form| [&form[..place], &inner, &form[place + 1..]].concat();
            Some(match search(grammar, root, rules, (a, b), relations)? {
                Collision::TwoReadings(forms, at) => Collision::TwoReadings(forms.map(around), place + at),
                Collision::TwoPlaces(form, at) => Collision::TwoPlaces(around(form), at.map(|at| place + at)),
            })
        });
        found.min_by_key(|collision| match collision {
            Collision::TwoReadings([form, _], _) => (0, form.len()),
            Collision::TwoPlaces(form, _) => (1, form.len()),
        })
    }
}

/// Derives forms, shortest first.
fn search(
    grammar: &Grammar,
    root: Nonterminal,
    rules: &[RuleId],
    (a, b): (Terminal, Terminal),
    relations: [Relation; 2],
) -> Option<Collision> {
    let mut by_lhs = grammar.per_nonterminal(Vec::new());
    rules
        .iter()
        .map(|&id| &grammar.rules[id])
        .filter(|rule| rule.rhs.len() <= MAX_FORM_SYMBOLS)
        .for_each(|rule| by_lhs[rule.lhs].push(rule));
    let (mut open, mut seen) = (BTreeMap::from([((1, 0), start(root))]), FxHashSet::default());
    let mut readings: FxHashMap<(Vec<Symbol>, usize, Relation), Form> = FxHashMap::default();
    let (mut two_places, mut steps) = (None, 0);
    while let Some((_, form)) = open.pop_first().filter(|_| steps < MAX_SEARCH_STEPS) {
        let met: Vec<(usize, Relation)> =
            meetings(&form, a, b).filter(|(_, relation)| relations.contains(relation)).collect();
        for &(place, relation) in &met {
            let symbols: Vec<Symbol> = form.iter().map(|placed| placed.symbol).collect();
            let is_first = relation == relations[0];
            if let Some(other) = readings.remove(&(symbols.clone(), place, relations[usize::from(is_first)])) {
                return Some(Collision::TwoReadings(if is_first { [form, other] } else { [other, form] }, place));
            }
            readings.insert((symbols, place, relation), form.clone());
        }
        if let [Some(first), Some(second)] =
            relations.map(|wanted| met.iter().find(|(_, relation)| *relation == wanted))
        {
            two_places = two_places.or_else(|| Some(Collision::TwoPlaces(form.clone(), [first.0, second.0])));
        }
        for (place, placed) in form.iter().enumerate().filter(|_| form.len() < MAX_FORM_SYMBOLS) {
            for rule in placed.symbol.nonterminal().iter().flat_map(|&lhs| &by_lhs[lhs]) {
                let next = applied(&form, place, rule);
                steps += 4 + next.len();
                if seen.insert(next.clone()) {
                    open.insert((next.len(), steps), next);
                }
            }
        }
    }
    two_places
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, random};

    proptest! {
        #![proptest_config(testing::cases(100))]

        #[test]
        fn every_relation_has_a_derivation_that_shows_it(grammar in random::operator_grammar()) {
            let precedences = Precedences::of(&grammar).unwrap();
            let unrolled = Unrolled::of(&grammar, &precedences).unwrap();
            for (a, b) in precedences.matrix.pairs().filter(|pair| pair.0 != Terminal::DELIMITER && pair.1 != Terminal::DELIMITER) {
                for relation in precedences.matrix.cell(a, b).iter() {
                    let Derivation { forms, place, .. } = unrolled.derivation(a, relation, b).unwrap();
                    prop_assert!(meetings(forms.last().unwrap(), a, b).any(|met| met == (place, relation)));
                }
            }
        }
    }
}
