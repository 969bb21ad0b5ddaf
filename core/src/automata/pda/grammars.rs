//! From grammars to pushdown automata and back, and with that the intersection with a regular language.
//!
//! The nonterminal [p,A,q] derives what the automaton reads from p to q while it gets rid of A. Only triples that
//! derive a word and that the axiom reaches are made.

use std::collections::{BTreeSet, VecDeque};

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::{Acceptance, MOVE_BYTES, MoveId, Pda, StackSymbol};
use crate::automata::fsa::{Fsa, Transition};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::{Names, Nonterminal, OrderedSet, State, Terminal};

/// Gives each symbol of the grammar a stack symbol.
fn stack_symbols(pda: &mut Pda, grammar: &Grammar) -> impl Fn(&Symbol) -> StackSymbol + use<> {
    let nonterminals: Vec<StackSymbol> = grammar
        .nonterminals
        .indices()
        .map(|nonterminal| pda.stack_symbols.fresh(grammar.nonterminals.name(nonterminal)))
        .collect();
    let letters: Vec<StackSymbol> =
        grammar.alphabet.letters().map(|letter| pda.stack_symbols.fresh(grammar.alphabet.name(letter))).collect();
    move |symbol| match symbol {
        Symbol::Nonterminal(nonterminal) => nonterminals[nonterminal.index()],
        Symbol::Terminal(letter) => letters[letter.index() - 1],
    }
}

impl Pda {
    /// The automaton that follows leftmost derivations; with `has_output`, it writes each rule that it uses.
    ///
    /// For a grammar in Greibach normal form it is the real-time one, which reads a letter in every move.
    pub fn of_grammar(grammar: &Grammar, has_output: bool) -> Pda {
        let grammar = &*grammar.without_repetition();
        let mut pda = Pda::new(grammar.alphabet.clone(), "Z0", Acceptance::FinalState);
        let of = stack_symbols(&mut pda, grammar);
        let axiom = Symbol::Nonterminal(grammar.axiom);
        let pushed = |symbols: &[Symbol]| symbols.iter().map(&of).collect::<Vec<_>>();
        let output = |rule: &Rule| {
            if !has_output {
                return Vec::new();
            }
            let rhs: Vec<&str> = rule.rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
            let rhs = if rhs.is_empty() { "ε".to_owned() } else { rhs.join(" ") };
            vec![format!("{} → {rhs}", grammar.nonterminals.name(rule.lhs))]
        };
        let start = pda.states.intern("q0");
        pda.initial.insert(start);
        if grammar.is_greibach() {
            (pda.bottom, pda.acceptance) = (of(&axiom), Acceptance::EmptyStack);
            for rule in &grammar.rules {
                let (letter, rest) =
                    rule.rhs.split_first().map_or((None, &[][..]), |(first, rest)| (first.terminal(), rest));
                pda.add(start, letter, of(&Symbol::Nonterminal(rule.lhs)), start, &pushed(rest)).output = output(rule);
            }
            return pda;
        }
        let (main, end, bottom) = (pda.states.intern("q1"), pda.states.intern("qF"), pda.bottom);
        let is_axiom_used = grammar.is_axiom_used();
        if is_axiom_used {
            pda.add(start, None, bottom, main, &[of(&axiom), bottom]);
        }
        for rule in &grammar.rules {
            let made = match rule.lhs == grammar.axiom && !is_axiom_used {
                true => pda.add(start, None, bottom, main, &[pushed(&rule.rhs), vec![bottom]].concat()),
                false => pda.add(main, None, of(&Symbol::Nonterminal(rule.lhs)), main, &pushed(&rule.rhs)),
            };
            made.output = output(rule);
        }
        for letter in grammar.alphabet.letters() {
            pda.add(main, Some(letter), of(&Symbol::Terminal(letter)), main, &[]);
        }
        pda.add(main, None, bottom, end, &[]);
        pda.finals.insert(end);
        pda.remove_repeated_moves();
        pda
    }

    pub fn to_grammar(&self, budget: &Budget) -> Result<Grammar> {
        budget.stage("building the automaton's grammar");
        let is_classic = self.moves.iter().all(|made| made.popped.len() == 1);
        if is_classic && self.acceptance == Acceptance::EmptyStack {
            return Triples::of(self, budget)?.grammar(&self.states.indices().collect(), budget);
        }
        // From a final state the stack is emptied, so that acceptance is getting rid of the bottom.
        let mut pda = self.classic(budget)?;
        let drain = pda.states.fresh("drain");
        budget.allocate_each((pda.finals.len() + 1).saturating_mul(pda.stack_symbols.len()), MOVE_BYTES)?;
        for state in pda.finals.clone().into_iter().chain([drain]) {
            pda.stack_symbols.indices().for_each(|top| _ = pda.add(state, None, top, drain, &[]));
        }
        Triples::of(&pda, budget)?.grammar(&OrderedSet::from_iter([drain]), budget)
    }
}

/// A grammar of the sentences that the automaton accepts too, over the grammar's alphabet.
pub fn intersection(grammar: &Grammar, fsa: &Fsa, budget: &Budget) -> Result<Grammar> {
    let (grammar, fsa) =
        (&*grammar.without_repetition(), fsa.over(&grammar.alphabet).without_epsilon_moves(budget)?.trimmed());
    budget.stage("intersecting the grammar with the automaton");
    let mut pda = Pda::new(grammar.alphabet.clone(), "Z0", Acceptance::EmptyStack);
    let of = stack_symbols(&mut pda, grammar);
    for rule in &grammar.rules {
        let pushed: Vec<StackSymbol> = rule.rhs.iter().map(&of).collect();
        budget.allocate_each(fsa.states.len(), MOVE_BYTES + 8 * pushed.len())?;
        fsa.states
            .indices()
            .for_each(|state| _ = pda.add(state, None, of(&Symbol::Nonterminal(rule.lhs)), state, &pushed));
    }
    budget.allocate_each(fsa.transitions.len(), MOVE_BYTES)?;
    for &Transition { from, letter, to } in &fsa.transitions {
        letter.into_iter().for_each(|letter| _ = pda.add(from, Some(letter), of(&Symbol::Terminal(letter)), to, &[]));
    }
    let pda = Pda { states: fsa.states, initial: fsa.initial, bottom: of(&Symbol::Nonterminal(grammar.axiom)), ..pda };
    Triples::of(&pda, budget)?.grammar(&fsa.finals, budget)
}

/// For an automaton whose moves all pop one symbol.
struct Triples<'a> {
    pda: &'a Pda,
    moves: FxHashMap<(State, StackSymbol), Vec<MoveId>>,
    /// The states in which a symbol can be gone.
    ends: FxHashMap<(State, StackSymbol), BTreeSet<State>>,
}

/// From a state, get rid of these symbols and end in that state.
type Goal<'a> = (State, &'a [StackSymbol], State);

impl<'a> Triples<'a> {
    fn of(pda: &'a Pda, budget: &Budget) -> Result<Triples<'a>> {
        let mut triples = Triples { pda, moves: FxHashMap::default(), ends: FxHashMap::default() };
        for (id, made) in pda.moves.iter_enumerated() {
            triples.moves.entry((made.from, made.popped[0])).or_default().push(id);
        }
        // A move is looked at again when one of the entries that it has read grows.
        let mut readers: FxHashMap<(State, StackSymbol), BTreeSet<MoveId>> = FxHashMap::default();
        let mut open: VecDeque<MoveId> = pda.moves.indices().collect();
        let mut is_open: IndexVec<MoveId, bool> = index_vec![true; pda.moves.len()];
        while let Some(id) = open.pop_front() {
            let (made, mut states) = (&pda.moves[id], BTreeSet::from([pda.moves[id].to]));
            is_open[id] = false;
            for &symbol in &made.pushed {
                let entries = readers.len();
                let new =
                    states.iter().filter(|&&state| readers.entry((state, symbol)).or_default().insert(id)).count();
                budget.allocate(16 * new + 128 * (readers.len() - entries))?;
                states = triples.after(&states, symbol, budget)?;
            }
            let key = (made.from, made.popped[0]);
            let ends = triples.ends.entry(key).or_default();
            let new = states.into_iter().filter(|&state| ends.insert(state)).count();
            budget.allocate(16 * new)?;
            for &reader in readers.get(&key).into_iter().flatten().filter(|_| new > 0) {
                budget.spend(1)?;
                open.extend((!std::mem::replace(&mut is_open[reader], true)).then_some(reader));
            }
        }
        Ok(triples)
    }

    fn ends(&self, from: State, symbol: StackSymbol) -> impl Iterator<Item = State> {
        self.ends.get(&(from, symbol)).into_iter().flatten().copied()
    }

    fn after(&self, states: &BTreeSet<State>, symbol: StackSymbol, budget: &Budget) -> Result<BTreeSet<State>> {
        let all: Vec<State> = states.iter().flat_map(|&state| self.ends(state, symbol)).collect();
        budget.spend(4 + states.len() + all.len())?;
        Ok(all.into_iter().collect())
    }

    fn is_possible(&self, (from, symbols, to): Goal, budget: &Budget) -> Result<bool> {
        if let [symbol] = symbols {
            budget.spend(1)?;
            return Ok(self.ends.get(&(from, *symbol)).is_some_and(|ends| ends.contains(&to)));
        }
        let states =
            symbols.iter().try_fold(BTreeSet::from([from]), |states, &symbol| self.after(&states, symbol, budget))?;
        Ok(states.contains(&to))
    }

    /// The letter that a symbol only stands for, in each state where there is one.
    fn letters(&self) -> FxHashMap<(State, StackSymbol), Terminal> {
        let symbols = &self.pda.stack_symbols;
        let named: Vec<Option<Terminal>> =
            symbols.indices().map(|symbol| self.pda.alphabet.find(symbols.name(symbol))).collect();
        let mut letters = FxHashMap::default();
        for (&(from, symbol), moves) in &self.moves {
            let Some(letter) = named[symbol.index()] else { continue };
            let mut moves = moves.iter().map(|&id| &self.pda.moves[id]);
            if moves.all(|made| made.letter == Some(letter) && made.pushed.is_empty()) {
                letters.insert((from, symbol), letter);
            }
        }
        letters
    }

    fn grammar(&self, accepting: &OrderedSet<State>, budget: &Budget) -> Result<Grammar> {
        let pda = self.pda;
        let mut nonterminals = Names::default();
        let axiom = nonterminals.intern("S");
        let mut rules = IndexVec::new();
        let mut goals: OrderedSet<Goal> = OrderedSet::default();
        let letters = self.letters();
        let symbol_for = |goals: &mut OrderedSet<Goal<'a>>, goal: Goal<'a>| {
            let letter = if let (from, &[symbol], _) = goal { letters.get(&(from, symbol)).copied() } else { None };
            letter
                .map_or_else(|| Symbol::Nonterminal(Nonterminal::new(goals.insert_full(goal).0 + 1)), Symbol::Terminal)
        };
        for &from in &pda.initial {
            for to in self.ends(from, pda.bottom).filter(|to| accepting.contains(to)) {
                rules.push(Rule::new(
                    axiom,
                    vec![symbol_for(&mut goals, (from, std::slice::from_ref(&pda.bottom), to))],
                ));
            }
        }
        while let Some(&(from, symbols, to)) = goals.get_index(nonterminals.len() - 1) {
            let names: Vec<&str> = symbols.iter().take(4).map(|&symbol| pda.stack_symbols.stem(symbol)).collect();
            let lhs =
                nonterminals.fresh(&format!("[{},{},{}]", pda.states.stem(from), names.join("·"), pda.states.stem(to)));
            budget.allocate(100 + nonterminals.name(lhs).len())?;
            let ways: Vec<(Option<Terminal>, State, &[StackSymbol])> = match symbols {
                [top] => (self.moves[&(from, *top)].iter().map(|&id| &pda.moves[id]))
                    .map(|made| (made.letter, made.to, &made.pushed[..]))
                    .collect(),
                _ => vec![(None, from, symbols)],
            };
            budget.spend(ways.len() / 4)?;
            for (letter, mut state, mut rest) in ways {
                if !self.is_possible((state, rest, to), budget)? {
                    continue;
                }
                // The right side stays flat while the states between its symbols are forced. Where there is a choice,
                // the rest gets a nonterminal of its own, so that the rules do not multiply.
                let mut rhs = Vec::from_iter(letter.map(Symbol::Terminal));
                let mut choices = Vec::new();
                while !rest.is_empty() {
                    choices.clear();
                    for middle in self.ends(state, rest[0]) {
                        choices.extend(self.is_possible((middle, &rest[1..], to), budget)?.then_some(middle));
                    }
                    let [middle] = choices[..] else { break };
                    rhs.push(symbol_for(&mut goals, (state, &rest[..1], middle)));
                    (state, rest) = (middle, &rest[1..]);
                }
                budget.allocate(choices.len().max(1) * (128 + 8 * rhs.len()))?;
                if rest.is_empty() {
                    rules.push(Rule::new(lhs, rhs));
                    continue;
                }
                for middle in choices {
                    let parts = [(state, &rest[..1], middle), (middle, &rest[1..], to)]
                        .map(|goal| symbol_for(&mut goals, goal));
                    rules.push(Rule::new(lhs, [&rhs[..], &parts].concat()));
                }
            }
        }
        Ok(Grammar { alphabet: pda.alphabet.clone(), nonterminals, rules, axiom })
    }
}
