//! Greibach normal form (a right side is a terminal, then nonterminals) and double Greibach normal form (it starts and
//! ends with a terminal).
//!
//! Follow a tree's left edge up from its first letter a to the root A. What hangs to the right of that *spine* is the
//! new nonterminal A/a, so A derives what a·A/a does, and no left recursion is left. A spine is a path in a graph of
//! rules, and a path can be taken apart at either end; with the right spines A\b that puts a terminal at both ends of
//! every rule. The sizes are about |P|·|V|·|Σ| and |P|²·|Σ|².

use index_vec::IndexVec;

use crate::budget::Budget;
use crate::diagnostics::{Result, shortened};
use crate::grammar::operator::terminal_sets::Side;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::{Names, Nonterminal, OrderedMap, OrderedSet, Terminal};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Own(Symbol),
    /// What is left of the nonterminal when the symbol is taken from its left end; never ε.
    LeftRest(Symbol, Nonterminal),
    RightRest(Symbol, Nonterminal),
}

type Form = Vec<Part>;

/// The spines on one side. Its forms are written from that side inwards, so mirrored for the right.
struct Spines {
    side: Side,
    /// From a corner symbol, past the rest of a rule, to the rule's left side.
    up: OrderedMap<Symbol, Vec<(Form, Nonterminal)>>,
    down: IndexVec<Nonterminal, Vec<(Form, Symbol)>>,
    /// The symbols one or more steps below.
    corners: IndexVec<Nonterminal, OrderedSet<Symbol>>,
    /// The letters a with A → a.
    letters: IndexVec<Nonterminal, Vec<Terminal>>,
}

impl Spines {
    fn of(grammar: &Grammar, side: Side, budget: &Budget) -> Result<Spines> {
        let (mut up, mut down) = (OrderedMap::<_, Vec<_>>::default(), grammar.per_nonterminal(Vec::new()));
        let mut letters = grammar.per_nonterminal(Vec::new());
        for rule in grammar.rules.iter().filter(|rule| rule.rhs.len() == 1) {
            letters[rule.lhs].extend(rule.rhs[0].terminal());
        }
        for rule in grammar.rules.iter().filter(|rule| rule.rhs.len() > 1) {
            let form = mirrored_if(side, rule.rhs.iter().copied().map(Part::Own).collect());
            let Part::Own(corner) = form[0] else { continue };
            // A step by B → a would leave nothing beside the spine, so it is merged into the step above it.
            let below =
                corner.nonterminal().into_iter().flat_map(|inner| &letters[inner]).copied().map(Symbol::Terminal);
            for corner in below.chain([corner]) {
                budget.allocate(64 + 32 * form.len())?;
                up.entry(corner).or_default().push((form[1..].to_vec(), rule.lhs));
                down[rule.lhs].push((form[1..].to_vec(), corner));
            }
        }
        let mut corners = grammar.per_nonterminal(OrderedSet::default());
        for (top, found) in corners.iter_mut_enumerated() {
            let mut open = vec![top];
            while let Some(next) = open.pop() {
                budget.spend(1 + down[next].len())?;
                open.extend(
                    down[next]
                        .iter()
                        .filter(|(_, corner)| found.insert(*corner))
                        .filter_map(|(_, corner)| corner.nonterminal()),
                );
            }
            budget.allocate(24 * found.len())?;
        }
        Ok(Spines { side, up, down, corners, letters })
    }

    /// The ways to fill the path from one symbol up to another: with nothing if they are the same, or with a rest.
    fn between(&self, low: Symbol, high: Nonterminal) -> Vec<Form> {
        let rest = if self.side == Side::Left { Part::LeftRest(low, high) } else { Part::RightRest(low, high) };
        let empty = (low == Symbol::Nonterminal(high)).then(Vec::new);
        empty.into_iter().chain(self.corners[high].contains(&low).then(|| vec![rest])).collect()
    }

    /// The same words by forms that have a terminal on this side. Both are written from left to right.
    fn with_terminal(&self, form: Form, budget: &Budget) -> Result<Vec<Form>> {
        let mirrored = mirrored_if(self.side, form.clone());
        let [Part::Own(Symbol::Nonterminal(outer)), ref rest @ ..] = mirrored[..] else { return Ok(vec![form]) };
        let alone = self.letters[outer].iter().map(|&letter| vec![Part::Own(Symbol::Terminal(letter))]);
        let letters = self.corners[outer].iter().filter(|corner| corner.terminal().is_some());
        let heads = alone
            .chain(letters.map(|&letter| [vec![Part::Own(letter)], self.between(letter, outer).concat()].concat()));
        budget.spend(self.corners[outer].len())?;
        heads.map(|head| charged(mirrored_if(self.side, [&head, rest].concat()), budget)).collect()
    }

    /// The paths from `low` up to `high`, taken apart at the lower end, or at both.
    fn paths(&self, low: Symbol, high: Nonterminal, is_at_both_ends: bool, budget: &Budget) -> Result<Vec<Form>> {
        let mut forms = Vec::new();
        for (first, above) in self.up.get(&low).into_iter().flatten() {
            let above = Symbol::Nonterminal(*above);
            let mut tails = self.between(above, high);
            budget.spend(1)?;
            if is_at_both_ends {
                tails.retain(Vec::is_empty);
                for (last, below) in &self.down[high] {
                    budget.spend(2)?;
                    let middles = below.nonterminal().map_or(Vec::new(), |below| self.between(above, below));
                    tails.extend(middles.into_iter().map(|middle| [middle, last.clone()].concat()));
                }
            }
            for tail in tails {
                forms.push(charged(mirrored_if(self.side, [first.clone(), tail].concat()), budget)?);
            }
        }
        Ok(forms)
    }
}

fn mirrored_if(side: Side, mut form: Form) -> Form {
    if side == Side::Right {
        form.reverse();
    }
    form
}

fn charged(form: Form, budget: &Budget) -> Result<Form> {
    budget.allocate(128 + 32 * form.len()).map(|()| form)
}

/// The part of a grammar that its axiom reaches, given the right sides of each part.
fn reachable(source: &Grammar, sides: impl Fn(Part) -> Result<Vec<Form>>) -> Result<Grammar> {
    let mut parts = OrderedSet::from_iter([Part::Own(Symbol::Nonterminal(source.axiom))]);
    let (mut nonterminals, mut rules) = (Names::default(), IndexVec::new());
    while let Some(&part) = parts.get_index(nonterminals.len()) {
        let rest = |corner, mark, top| {
            format!("{}{mark}{}", shortened(source.nonterminals.name(top), 40), shortened(source.name(corner), 40))
        };
        let lhs = nonterminals.fresh(&match part {
            Part::Own(symbol) => source.name(symbol).to_owned(),
            Part::LeftRest(corner, top) => rest(corner, '/', top),
            Part::RightRest(corner, top) => rest(corner, '\\', top),
        });
        for form in sides(part)?.into_iter().collect::<OrderedSet<Form>>() {
            let symbol = |part| match part {
                Part::Own(letter @ Symbol::Terminal(_)) => letter,
                _ => Symbol::Nonterminal(Nonterminal::new(parts.insert_full(part).0)),
            };
            rules.push(Rule::new(lhs, form.into_iter().map(symbol).collect()));
        }
    }
    Ok(Grammar { alphabet: source.alphabet.clone(), nonterminals, rules, axiom: Nonterminal::new(0) })
}

fn own_sides(grammar: &Grammar) -> IndexVec<Nonterminal, Vec<Form>> {
    let mut sides = grammar.per_nonterminal(Vec::new());
    grammar.rules.iter().for_each(|rule| sides[rule.lhs].push(rule.rhs.iter().copied().map(Part::Own).collect()));
    sides
}

fn expand_all(forms: Vec<Form>, expand: impl FnMut(Form) -> Result<Vec<Form>>) -> Result<Vec<Form>> {
    Ok(forms.into_iter().map(expand).collect::<Result<Vec<_>>>()?.concat())
}

fn has_terminal_ends(rhs: &[Symbol]) -> bool {
    [rhs.first(), rhs.last()].into_iter().flatten().all(|symbol| symbol.terminal().is_some())
}

impl Grammar {
    pub fn is_greibach(&self) -> bool {
        self.all_sides(|rhs| rhs.iter().enumerate().all(|(place, symbol)| symbol.terminal().is_some() == (place == 0)))
    }

    pub fn is_double_greibach(&self) -> bool {
        self.all_sides(has_terminal_ends)
    }

    /// Whether the first and last letters under the nodes of any tree form a matching relation. Renaming and empty
    /// rules add no pair, so they do no harm.
    pub fn defines_matching(&self) -> bool {
        self.rules.iter().all(|rule| rule.repetition.is_none() && (rule.rhs.len() == 1 || has_terminal_ends(&rule.rhs)))
    }

    pub fn to_greibach(&self, budget: &Budget) -> Result<Grammar> {
        if self.is_greibach() {
            return Ok(self.clone());
        }
        let proper = self.proper(budget)?;
        budget.stage("building the Greibach normal form");
        let (left, own) = (Spines::of(&proper, Side::Left, budget)?, own_sides(&proper));
        let mut grammar = reachable(&proper, |part| {
            let forms = match part {
                Part::LeftRest(low, high) => left.paths(low, high, false, budget)?,
                Part::Own(Symbol::Nonterminal(top))
                    if left.corners[top].iter().all(|corner| corner.terminal().is_some()) =>
                {
                    own[top].clone()
                }
                _ => vec![vec![part]],
            };
            expand_all(forms, |form| left.with_terminal(form, budget))
        })?;
        grammar.name_letters(|_| 1);
        Ok(grammar.with_epsilon_of(self))
    }

    pub fn to_double_greibach(&self, budget: &Budget) -> Result<Grammar> {
        if self.is_double_greibach() {
            return Ok(self.clone());
        }
        let proper = self.proper(budget)?;
        budget.stage("building the double Greibach normal form");
        let (left, right) = (Spines::of(&proper, Side::Left, budget)?, Spines::of(&proper, Side::Right, budget)?);
        let own = own_sides(&proper);
        let grammar = reachable(&proper, |part| {
            let forms = match part {
                Part::Own(_) => vec![vec![part]],
                Part::LeftRest(low, high) => left.paths(low, high, true, budget)?,
                Part::RightRest(low, high) => right.paths(low, high, true, budget)?,
            };
            // A nonterminal that stands alone is at both ends, so its own rules take its place.
            let forms = expand_all(forms, |form| match form[..] {
                [Part::Own(Symbol::Nonterminal(alone))] => {
                    own[alone].iter().map(|form| charged(form.clone(), budget)).collect()
                }
                _ => Ok(vec![form]),
            })?;
            expand_all(expand_all(forms, |form| left.with_terminal(form, budget))?, |form| {
                right.with_terminal(form, budget)
            })
        })?;
        Ok(grammar.with_epsilon_of(self))
    }
}
