//! The paper's OPA for a grammar. In a state ⟨α,β⟩, α is the right side under construction, or the nonterminal just
//! reduced; β is the unfinished right side before the nonterminal last reduced.
//!
//! States are made as they are needed, so a word can be run even when the whole automaton is too large to build.

use rustc_hash::FxHashMap;

use super::Moves;
use crate::diagnostics::shortened;
use crate::grammar::operator::handles::{Handles, Prefix};
use crate::grammar::{Grammar, Symbol};
use crate::symbols::{Nonterminal, OrderedSet, QUOTED_COMMA, State, Terminal};

/// Longer prefixes lose their start in a state's name.
const MAX_NAMED_SYMBOLS: usize = 24;
const MAX_SYMBOL_CHARACTERS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Alpha {
    Reading(Prefix),
    Done(Nonterminal),
}

pub struct GrammarAutomaton<'a> {
    grammar: &'a Grammar,
    handles: &'a Handles,
    states: OrderedSet<(Alpha, Prefix)>,
    reductions: FxHashMap<Prefix, Vec<Nonterminal>>,
    /// The axiom keeps its renaming rules, unless a right side needs it.
    axiom_is_used: bool,
    renames_from_axiom: OrderedSet<Nonterminal>,
    separator: &'static str,
}

impl<'a> GrammarAutomaton<'a> {
    pub fn new(grammar: &'a Grammar, handles: &'a Handles) -> GrammarAutomaton<'a> {
        let symbols = || grammar.rules.iter().flat_map(|rule| &rule.rhs);
        let by_lhs = grammar.rules_by_lhs();
        let mut renames_from_axiom = OrderedSet::from_iter([grammar.axiom]);
        let mut done = 0;
        while let Some(&lhs) = renames_from_axiom.get_index(done) {
            for &id in &by_lhs[lhs] {
                if let [Symbol::Nonterminal(renamed)] = grammar.rules[id].rhs[..] {
                    renames_from_axiom.insert(renamed);
                }
            }
            done += 1;
        }
        GrammarAutomaton {
            grammar,
            handles,
            states: OrderedSet::default(),
            reductions: FxHashMap::default(),
            axiom_is_used: symbols().any(|&symbol| symbol == Symbol::Nonterminal(grammar.axiom)),
            renames_from_axiom,
            separator: if symbols().all(|&symbol| name_in_state(grammar, symbol).chars().nth(1).is_none()) {
                ""
            } else {
                " "
            },
        }
    }

    /// The nonterminal that a state has just reduced.
    pub fn reduced(&self, state: State) -> Option<Nonterminal> {
        match self.states[state.index()].0 {
            Alpha::Done(nonterminal) => Some(nonterminal),
            Alpha::Reading(_) => None,
        }
    }

    /// The right side under construction, with the nonterminal just reduced at its end.
    pub fn handle(&self, state: State) -> Option<Prefix> {
        match self.states[state.index()] {
            (Alpha::Done(nonterminal), beta) => self.handles.extend(beta, Symbol::Nonterminal(nonterminal)),
            (Alpha::Reading(prefix), _) => Some(prefix),
        }
    }

    fn state(&mut self, alpha: Alpha, beta: Prefix) -> State {
        State::new(self.states.insert_full((alpha, beta)).0)
    }

    fn read(&mut self, state: State, onto: Option<Prefix>, letter: Terminal) -> Vec<State> {
        let beta = self.states[state.index()].1;
        let extended = onto.and_then(|prefix| self.handles.extend(prefix, Symbol::Terminal(letter)));
        extended.map(|alpha| self.state(Alpha::Reading(alpha), beta)).into_iter().collect()
    }

    fn reductions(&mut self, handle: Prefix) -> Vec<Nonterminal> {
        let (grammar, handles) = (self.grammar, self.handles);
        let reductions = self.reductions.entry(handle).or_insert_with(|| {
            let renamings = handles.renamings(grammar, handles.rules(handle).iter().map(|&id| grammar.rules[id].lhs));
            let kept = renamings
                .into_iter()
                .filter(|&(lhs, renaming)| lhs != grammar.axiom || renaming.is_none() || self.axiom_is_used);
            kept.map(|(lhs, _)| lhs).collect()
        });
        reductions.clone()
    }

    fn spell(&self, prefix: Prefix) -> String {
        let symbols = self.handles.symbols_backwards(prefix).take(MAX_NAMED_SYMBOLS + 1);
        let mut names: Vec<String> =
            symbols.map(|symbol| shortened(name_in_state(self.grammar, symbol), MAX_SYMBOL_CHARACTERS)).collect();
        if let Some(first) = names.get_mut(MAX_NAMED_SYMBOLS) {
            *first = format!("…{}", prefix.index());
        }
        names.reverse();
        if names.is_empty() { "ε".to_owned() } else { names.join(self.separator) }
    }
}

fn name_in_state(grammar: &Grammar, symbol: Symbol) -> &str {
    match grammar.name(symbol) {
        "," => QUOTED_COMMA,
        name => name,
    }
}

impl Moves for GrammarAutomaton<'_> {
    fn initial(&mut self) -> Vec<State> {
        vec![self.state(Alpha::Reading(Prefix::EMPTY), Prefix::EMPTY)]
    }

    fn is_final(&self, state: State) -> bool {
        match self.states[state.index()] {
            (Alpha::Done(nonterminal), Prefix::EMPTY) => self.renames_from_axiom.contains(&nonterminal),
            (Alpha::Reading(Prefix::EMPTY), _) => self.handles.empty_derivation(self.grammar.axiom).is_some(),
            _ => false,
        }
    }

    fn push(&mut self, state: State, letter: Terminal) -> Vec<State> {
        let start = match self.reduced(state) {
            Some(nonterminal) => self.handles.extend(Prefix::EMPTY, Symbol::Nonterminal(nonterminal)),
            None => Some(Prefix::EMPTY),
        };
        self.read(state, start, letter)
    }

    fn shift(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.read(state, self.handle(state), letter)
    }

    fn pop(&mut self, state: State, stacked: State) -> Vec<State> {
        let Some(handle) = self.handle(state) else { return Vec::new() };
        let resumed = match self.states[stacked.index()] {
            (Alpha::Done(_), beta) => beta,
            (Alpha::Reading(alpha), _) => alpha,
        };
        self.reductions(handle).into_iter().map(|lhs| self.state(Alpha::Done(lhs), resumed)).collect()
    }

    fn name(&self, state: State) -> String {
        let (alpha, beta) = self.states[state.index()];
        let alpha = match alpha {
            Alpha::Reading(prefix) => self.spell(prefix),
            Alpha::Done(nonterminal) => shortened(self.grammar.nonterminals.name(nonterminal), MAX_SYMBOL_CHARACTERS),
        };
        format!("⟨{alpha},{}{}⟩", self.separator, self.spell(beta))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::automata::opa::reachable::reachable_part;
    use crate::automata::opa::run::{self, Computation};
    use crate::budget::Budget;
    use crate::grammar::operator::relations::Precedences;
    use crate::notation;
    use crate::precedence::Structure;
    use crate::testing::{self, naive, random};

    #[test]
    fn reproduces_the_papers_run() {
        let (grammar, budget) = (testing::grammar(testing::GAE_P), Budget::default());
        let handles = Handles::of(&grammar, &budget).unwrap();
        let mut automaton = GrammarAutomaton::new(&grammar, &handles);
        let matrix = Precedences::of(&grammar).unwrap().matrix;
        let structure = Structure::of_word(&matrix, &testing::word(&grammar.alphabet, "e+e*(e+e)"));
        let run = Computation::of(&mut automaton, &structure, &budget).unwrap();
        let names: Vec<String> = run.states[..7].iter().map(|&state| automaton.name(state)).collect();
        assert_eq!(names, ["⟨ε,ε⟩", "⟨e,ε⟩", "⟨E,ε⟩", "⟨E+,ε⟩", "⟨e,ε⟩", "⟨T,E+⟩", "⟨T*,E+⟩"]);
    }

    fn assert_same_language(grammar: &Grammar, length: usize) {
        let budget = Budget::default();
        let language = naive::language(grammar, length);
        let handles = Handles::of(grammar, &budget).unwrap();
        let exact = Precedences::of(grammar).unwrap().matrix;
        assert_eq!(exact.conflicts().count(), 0);
        for matrix in [exact.clone(), exact.with_blanket_delimiters()] {
            let mut lazy = GrammarAutomaton::new(grammar, &handles);
            let whole = testing::opa(&notation::opa::print(&reachable_part(&mut lazy, &matrix, &budget).unwrap()));
            for word in testing::words(&grammar.alphabet, length) {
                let structure = Structure::of_word(&matrix, &word);
                assert_eq!(run::accepts(&mut lazy, &structure, &budget).unwrap(), language.contains(&word), "{word:?}");
                assert_eq!(naive::run_opa(&whole, &word).0, language.contains(&word), "{word:?}");
            }
        }
    }

    #[test]
    fn awkward_grammars_keep_their_language() {
        for text in [
            testing::GAE_P,
            "S -> A | ε\nA -> S | a A b",
            "S -> A x | B y\nA -> a\nB -> a",
            "S -> a b a | b a b A\nA -> c | ε",
            "S -> ( A a | b )+ A\nA -> c | ε",
            "S -> N a N a N a N a N a N\nN -> n | ε",
        ] {
            assert_same_language(&testing::grammar(text), if text == testing::GAE_P { 5 } else { 6 });
        }
    }

    #[test]
    fn many_nullable_nonterminals_do_not_explode() {
        let grammar = testing::grammar(&format!("S -> {}\nN -> n | ε", "N a ".repeat(60)));
        assert!(Handles::of(&grammar, &Budget::for_extra(10_000)).is_ok());
    }

    proptest! {
        #![proptest_config(testing::cases(100))]

        #[test]
        fn grammar_automaton_and_naive_recogniser_agree(grammar in random::opg()) {
            assert_same_language(&grammar, 4);
        }
    }
}
