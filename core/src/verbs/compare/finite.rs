//! A finite language is regular, however it is written, and so can be compared exactly.
//!
//! Without recursion, each nonterminal's minimal automaton is put together from those below it. That stays small even
//! where the words are far too many to list.

use index_vec::IndexVec;

use crate::automata::fsa::Fsa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::grammar::forms::cleaning;
use crate::grammar::{Grammar, Symbol};
use crate::symbols::{Nonterminal, State};

/// About what a state or a transition takes.
const ENTRY_BYTES: usize = 100;
/// Most recursion is real, so little is spent on finding out that it adds no letter.
const CLEANING_SHARE: u64 = 64;

/// None if the document is regular already, or is not known to be finite.
pub fn as_regular(document: &Document, budget: &Budget) -> Result<Option<Document>> {
    let language = &document.language;
    if language.is_regular() || !language.is_context_free() {
        return Ok(None);
    }
    automaton(&language.to_grammar(budget)?.without_repetition(), budget)?.map(Document::of_operand).transpose()
}

fn automaton(grammar: &Grammar, budget: &Budget) -> Result<Option<Fsa>> {
    let mut grammar = cleaning::without_useless_rules(grammar, budget)?;
    if bottom_up(&grammar).is_none() {
        let cleaned = budget.attempt(CLEANING_SHARE, || {
            let plain = cleaning::without_renaming_rules(&cleaning::without_empty_rules(&grammar, budget)?, budget)?;
            cleaning::without_useless_rules(&plain, budget)
        });
        grammar = cleaned.unwrap_or(grammar);
    }
    let Some(order) = bottom_up(&grammar) else { return Ok(None) };
    let (by_lhs, mut automata) = (grammar.rules_by_lhs(), grammar.per_nonterminal(Fsa::default()));
    for nonterminal in order {
        budget.spend(grammar.alphabet.size())?;
        budget.allocate(ENTRY_BYTES * grammar.alphabet.size())?;
        let mut fsa = Fsa::new(grammar.alphabet.clone());
        let start = new_state(&mut fsa);
        fsa.initial.insert(start);
        for &id in &by_lhs[nonterminal] {
            let mut end = start;
            for &symbol in &grammar.rules[id].rhs {
                end = append(&mut fsa, end, symbol, &automata, budget)?;
            }
            fsa.finals.insert(end);
        }
        automata[nonterminal] = fsa.minimal(budget)?;
    }
    Ok(Some(std::mem::take(&mut automata[grammar.axiom])))
}

/// The nonterminals, each after all that it uses. None if one is recursive.
fn bottom_up(grammar: &Grammar) -> Option<Vec<Nonterminal>> {
    let (mut users, mut waiting) = (grammar.per_nonterminal(Vec::new()), grammar.per_nonterminal(0));
    for rule in &grammar.rules {
        for used in rule.rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
            users[used].push(rule.lhs);
            waiting[rule.lhs] += 1;
        }
    }
    let mut order: Vec<Nonterminal> = waiting.indices().filter(|&nonterminal| waiting[nonterminal] == 0).collect();
    let mut done = 0;
    while let Some(&ready) = order.get(done) {
        for &user in &users[ready] {
            waiting[user] -= 1;
            if waiting[user] == 0 {
                order.push(user);
            }
        }
        done += 1;
    }
    (order.len() == grammar.nonterminals.len()).then_some(order)
}

fn new_state(fsa: &mut Fsa) -> State {
    fsa.states.intern(&fsa.states.len().to_string())
}

/// Adds paths for the words of `symbol` after the state `from`, and gives the state in which they end.
fn append(
    fsa: &mut Fsa,
    from: State,
    symbol: Symbol,
    automata: &IndexVec<Nonterminal, Fsa>,
    budget: &Budget,
) -> Result<State> {
    let end = new_state(fsa);
    let part = match symbol {
        Symbol::Terminal(letter) => {
            fsa.add(from, Some(letter), end);
            return Ok(end);
        }
        Symbol::Nonterminal(nonterminal) => &automata[nonterminal],
    };
    let size = part.states.len() + part.transitions.len();
    budget.spend(4 * size)?;
    budget.allocate(ENTRY_BYTES * size)?;
    let copies: IndexVec<State, State> = part.states.indices().map(|_| new_state(fsa)).collect();
    for transition in &part.transitions {
        fsa.add(copies[transition.from], transition.letter, copies[transition.to]);
    }
    for &state in &part.initial {
        fsa.add(from, None, copies[state]);
    }
    for &state in &part.finals {
        fsa.add(copies[state], None, end);
    }
    Ok(end)
}
