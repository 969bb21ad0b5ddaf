//! Stencil automata: tree automata whose node labels are right sides with N for each nonterminal.
//!
//! A tree is written as a word with each node between brackets, so an automaton denotes a parenthesis language.

pub mod run;
pub mod subsets;
#[cfg(test)]
mod tests;

use index_vec::{IndexVec, define_index_type};

use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::{Alphabet, Names, Nonterminal, OrderedSet, State, Terminal};

define_index_type! { pub struct StencilId = u32; }

/// None is the N that stands for a subtree.
pub type Stencil = Vec<Option<Terminal>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    TopDown,
    BottomUp,
}

/// A node of that stencil may have that state if its subtrees have those.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub state: State,
    pub stencil: StencilId,
    pub children: Vec<State>,
}

/// The direction decides how it is written and run, and what deterministic means, but not its language.
#[derive(Clone, Debug)]
pub struct StencilAutomaton {
    /// With the brackets.
    pub alphabet: Alphabet,
    pub brackets: [Terminal; 2],
    /// The universe in which complements are taken. Some may have no transition.
    pub stencils: OrderedSet<Stencil>,
    pub states: Names<State>,
    /// Initial top-down, final bottom-up.
    pub roots: OrderedSet<State>,
    pub transitions: OrderedSet<Transition>,
    pub direction: Direction,
}

impl StencilAutomaton {
    pub fn new(alphabet: Alphabet, brackets: [Terminal; 2], direction: Direction) -> StencilAutomaton {
        let (stencils, roots, transitions) = Default::default();
        StencilAutomaton { alphabet, brackets, stencils, states: Names::default(), roots, transitions, direction }
    }

    /// With the stencils, but no state.
    fn bare(&self) -> StencilAutomaton {
        StencilAutomaton {
            stencils: self.stencils.clone(),
            ..StencilAutomaton::new(self.alphabet.clone(), self.brackets, Direction::BottomUp)
        }
    }

    /// Adds the transition whose children are given as a right side, with state n for nonterminal n.
    pub fn add(&mut self, state: State, side: &[Symbol]) {
        let stencil =
            StencilId::new(self.stencils.insert_full(side.iter().map(|symbol| symbol.terminal()).collect()).0);
        let children = side.iter().filter_map(|symbol| Some(State::new(symbol.nonterminal()?.index()))).collect();
        self.transitions.insert(Transition { state, stencil, children });
    }

    /// The inverse of [`StencilAutomaton::add`].
    pub fn side(&self, transition: &Transition) -> Vec<Symbol> {
        let mut children = transition.children.iter().map(|child| Symbol::Nonterminal(Nonterminal::new(child.index())));
        let stencil = self.stencils[transition.stencil.index()].iter();
        stencil.filter_map(|place| place.map(Symbol::Terminal).or_else(|| children.next())).collect()
    }

    pub fn by_stencil(&self) -> IndexVec<StencilId, Vec<&Transition>> {
        let mut by_stencil = IndexVec::from_vec(vec![Vec::new(); self.stencils.len()]);
        self.transitions.iter().for_each(|transition| by_stencil[transition.stencil].push(transition));
        by_stencil
    }

    pub fn is_deterministic(&self) -> bool {
        let mut seen = OrderedSet::default();
        let is_top_down = self.direction == Direction::TopDown;
        (!is_top_down || self.roots.len() <= 1)
            && self.transitions.iter().all(|Transition { state, stencil, children }| {
                seen.insert((stencil, if is_top_down { std::slice::from_ref(state) } else { children }))
            })
    }

    /// The top-down automaton of a parenthesis grammar. Any other grammar gets its brackets first.
    pub fn of_grammar(grammar: &Grammar, budget: &Budget) -> Result<StencilAutomaton> {
        if grammar.rules.iter().any(|rule| rule.repetition.is_some()) {
            return Err(Error::Unsupported(
                "A rule with `( … )+` has right sides of any length, and an automaton has only finitely many stencils."
                    .to_owned(),
            ));
        }
        let bracketed = if grammar.brackets().is_some() { grammar.clone() } else { grammar.to_parenthesis()? };
        let last = bracketed.alphabet.size() - 1;
        let brackets = bracketed.brackets().unwrap_or([Terminal::new(last - 1), Terminal::new(last)]);
        let mut automaton = StencilAutomaton::new(bracketed.alphabet.clone(), brackets, Direction::TopDown);
        let by_lhs = bracketed.rules_by_lhs();
        let is_axiom_used = bracketed.is_axiom_used();
        budget.stage("building the stencil automaton");
        for top in bracketed.nonterminals.indices() {
            let state = automaton.states.intern(bracketed.nonterminals.name(top));
            let mut renamed = OrderedSet::from_iter([top]);
            let mut done = 0;
            while let Some(&next) = renamed.get_index(done) {
                for rule in by_lhs[next].iter().map(|&id| &bracketed.rules[id]) {
                    budget.allocate(64 + 8 * rule.rhs.len())?;
                    if let Some(inner) = rule.renamed() {
                        renamed.insert(inner);
                    } else if top == bracketed.axiom && next != top && !is_axiom_used {
                        // As in the paper, what the axiom is renamed to becomes initial.
                        automaton.roots.insert(State::new(next.index()));
                    } else {
                        // Trimming makes two more copies.
                        budget.allocate(2 * rule.bytes())?;
                        automaton.roots.extend((top == bracketed.axiom).then_some(state));
                        automaton.add(state, &rule.rhs[1..rule.rhs.len() - 1]);
                    }
                }
                done += 1;
            }
        }
        Ok(automaton.trimmed())
    }

    /// The parenthesis grammar. With several roots, a new axiom gets a copy of their rules.
    pub fn to_grammar(&self) -> Grammar {
        let mut nonterminals = Names::default();
        self.states.indices().for_each(|state| _ = nonterminals.intern(self.states.name(state)));
        let axiom =
            if self.roots.len() == 1 { Nonterminal::new(self.roots[0].index()) } else { nonterminals.fresh("S") };
        let [open, close] = self.brackets.map(|bracket| vec![Symbol::Terminal(bracket)]);
        let mut rules = OrderedSet::default();
        for transition in &self.transitions {
            let rhs = [open.clone(), self.side(transition), close.clone()].concat();
            rules.extend(self.roots.contains(&transition.state).then(|| (axiom, rhs.clone())));
            rules.insert((Nonterminal::new(transition.state.index()), rhs));
        }
        let mut rules: Vec<Rule> = rules.into_iter().map(|(lhs, rhs)| Rule::new(lhs, rhs)).collect();
        rules.sort_by_key(|rule| (rule.lhs != axiom, rule.lhs));
        Grammar { alphabet: self.alphabet.clone(), nonterminals, rules: rules.into(), axiom }
    }

    /// Without the states that occur in no accepting run. The stencils all stay.
    pub fn trimmed(&self) -> StencilAutomaton {
        let mut grammar = Grammar {
            alphabet: self.alphabet.clone(),
            nonterminals: Names::default(),
            rules: IndexVec::new(),
            axiom: Nonterminal::new(0),
        };
        let of = |state: &State| Nonterminal::new(state.index());
        self.states.indices().for_each(|state| _ = grammar.nonterminals.intern(self.states.name(state)));
        grammar.axiom = grammar.nonterminals.fresh("S");
        grammar
            .rules
            .extend(self.roots.iter().map(|root| Rule::new(grammar.axiom, vec![Symbol::Nonterminal(of(root))])));
        grammar
            .rules
            .extend(self.transitions.iter().map(|transition| Rule::new(of(&transition.state), self.side(transition))));
        let is_useful = grammar.useful();
        let mut names = Names::default();
        let new = self
            .states
            .indices()
            .map(|state| is_useful[of(&state)].then(|| names.intern(self.states.name(state))))
            .collect();
        self.renamed(&new, names)
    }

    /// Each state replaced by another, or dropped with its transitions.
    fn renamed(&self, new: &IndexVec<State, Option<State>>, states: Names<State>) -> StencilAutomaton {
        let transitions = self.transitions.iter().filter_map(|transition| {
            let children = transition.children.iter().map(|&child| new[child]).collect::<Option<_>>()?;
            Some(Transition { state: new[transition.state]?, stencil: transition.stencil, children })
        });
        let roots = self.roots.iter().filter_map(|&root| new[root]).collect();
        StencilAutomaton { states, roots, transitions: transitions.collect(), direction: self.direction, ..self.bare() }
    }
}
