//! The grammar of the trees that obey a matrix with fewer relations than the grammar's own.
//!
//! A subtree between the terminals l and r obeys it if l ⋖ the first terminal of its handle, the last ⋗ r, and the
//! others are ≐. So each nonterminal is copied for each pair of *bans*: the terminals that l and r rule out at its two
//! edges. A child at an edge inherits that ban. There are at most |Σ|² copies, and few in practice.

use index_vec::IndexVec;

use super::relations::Precedences;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::precedence::{Matrix, Relation};
use crate::symbols::{Names, Nonterminal, OrderedSet, RuleId, Terminal};

/// A grammar without repetition whose trees stand for those of another.
pub struct Refinement {
    pub grammar: Grammar,
    /// The other grammar's rule, or none for a helper whose children belong to its parent.
    pub origins: IndexVec<RuleId, Option<RuleId>>,
}

impl Refinement {
    /// All the trees of a grammar.
    pub fn whole(grammar: &Grammar) -> Refinement {
        let plain = grammar.without_repetition().into_owned();
        let origins = plain.rules.indices().map(|id| (id < grammar.rules.len()).then_some(id)).collect();
        Refinement { grammar: plain, origins }
    }
}

/// Sorted.
type Ban = Vec<Terminal>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Copy {
    Of(Nonterminal, Ban, Ban),
    /// What follows the terminal at a place of a rule with repetition.
    Rest(RuleId, usize, Ban),
}

struct Copier<'a> {
    grammar: &'a Grammar,
    precedences: &'a Precedences,
    matrix: &'a Matrix,
    budget: &'a Budget,
    copies: OrderedSet<Copy>,
    result: Refinement,
}

pub fn obeying(grammar: &Grammar, precedences: &Precedences, matrix: &Matrix, budget: &Budget) -> Result<Refinement> {
    budget.stage("building the grammar of the settled matrix");
    let empty = Grammar {
        alphabet: grammar.alphabet.clone(),
        nonterminals: Names::default(),
        rules: IndexVec::new(),
        axiom: Nonterminal::new(0),
    };
    let result = Refinement { grammar: empty, origins: IndexVec::new() };
    let mut copier = Copier { grammar, precedences, matrix, budget, copies: OrderedSet::default(), result };
    copier.intern(Copy::Of(grammar.axiom, Ban::new(), Ban::new()))?;
    let by_lhs = grammar.rules_by_lhs();
    let mut done = 0;
    while let Some(copy) = copier.copies.get_index(done).cloned() {
        budget.states(copier.copies.len())?;
        let lhs = Nonterminal::new(done);
        match copy {
            Copy::Of(original, left, right) => {
                by_lhs[original].iter().try_for_each(|&id| copier.copy_rule(lhs, id, None, &left, &right))?
            }
            Copy::Rest(id, place, right) => copier.copy_rule(lhs, id, Some(place), &Ban::new(), &right)?,
        }
        done += 1;
    }
    Ok(copier.result)
}

impl Copier<'_> {
    fn intern(&mut self, copy: Copy) -> Result<Symbol> {
        let (original, banned) = match &copy {
            Copy::Of(original, left, right) => (*original, left.capacity() + right.capacity()),
            Copy::Rest(id, _, right) => (self.grammar.rules[*id].lhs, right.capacity()),
        };
        let name = self.grammar.nonterminals.stem(original);
        let (index, is_new) = self.copies.insert_full(copy);
        if is_new {
            self.budget.allocate(192 + name.len() + banned * size_of::<Terminal>())?;
            self.result.grammar.nonterminals.fresh(&format!("{name}_{index}"));
        }
        Ok(Symbol::Nonterminal(Nonterminal::new(index)))
    }

    /// The copy of `inner` between two terminals of a rule. Where there is none, the ban is inherited.
    fn child(&mut self, inner: Nonterminal, around: [Option<Terminal>; 2], inherited: [&Ban; 2]) -> Result<Symbol> {
        let Precedences { left, right, .. } = self.precedences;
        let is_banned_left = |&first: &Terminal| match around[0] {
            Some(before) => !self.matrix.cell(before, first).contains(Relation::Yields),
            None => inherited[0].binary_search(&first).is_ok(),
        };
        let is_banned_right = |&last: &Terminal| match around[1] {
            Some(after) => !self.matrix.cell(last, after).contains(Relation::Takes),
            None => inherited[1].binary_search(&last).is_ok(),
        };
        let bans: [Ban; 2] = [
            left.members(inner).filter(is_banned_left).collect(),
            right.members(inner).filter(is_banned_right).collect(),
        ];
        self.budget.spend(4 + (left.members(inner).count() + right.members(inner).count()) / 4)?;
        let [left, right] = bans;
        self.intern(Copy::Of(inner, left, right))
    }

    /// Copies a rule from after the terminal at `from`, or from its start. A repetition is copied a terminal at a time.
    fn copy_rule(&mut self, lhs: Nonterminal, id: RuleId, from: Option<usize>, left: &Ban, right: &Ban) -> Result<()> {
        let rule = &self.grammar.rules[id];
        let mut open = vec![(from, Vec::new())];
        while let Some((place, mut rhs)) = open.pop() {
            let before = place.and_then(|place| rule.rhs[place].terminal());
            let steps = steps(rule, place);
            self.budget.spend(steps.len())?;
            for (index, &(inner, next)) in steps.iter().enumerate() {
                let after = next.and_then(|next| rule.rhs[next].terminal());
                let is_allowed = match (before, after) {
                    (Some(before), Some(after)) => self.matrix.cell(before, after).contains(Relation::Equal),
                    (None, Some(first)) => left.binary_search(&first).is_err(),
                    (Some(last), None) => right.binary_search(&last).is_err(),
                    (None, None) => true,
                };
                if !is_allowed {
                    continue;
                }
                let mut rhs = if index + 1 == steps.len() { std::mem::take(&mut rhs) } else { rhs.clone() };
                rhs.extend(inner.map(|inner| self.child(inner, [before, after], [left, right])).transpose()?);
                rhs.extend(after.map(Symbol::Terminal));
                if next.is_some() && rule.repetition.is_none() {
                    open.push((next, rhs));
                    continue;
                }
                if let Some(next) = next {
                    self.budget.spend(right.len() / 16)?;
                    rhs.push(self.intern(Copy::Rest(id, next, right.clone()))?);
                }
                self.budget.allocate(400 + 2 * size_of_val(&rhs[..]))?;
                self.result.grammar.rules.push(Rule::new(lhs, rhs));
                self.result.origins.push(from.is_none().then_some(id));
            }
        }
        Ok(())
    }
}

/// The ways to go on after a terminal: perhaps a nonterminal, then the place of the next terminal, or the end.
fn steps(rule: &Rule, place: Option<usize>) -> Vec<(Option<Nonterminal>, Option<usize>)> {
    let mut steps = Vec::from_iter(rule.can_end(place).then_some((None, None)));
    for next in rule.after(place) {
        match rule.rhs[next].nonterminal() {
            None => steps.push((None, Some(next))),
            inner => {
                steps.extend(rule.can_end(Some(next)).then_some((inner, None)));
                steps.extend(rule.after(Some(next)).map(|beyond| (inner, Some(beyond))));
            }
        }
    }
    steps
}
