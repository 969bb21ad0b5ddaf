//! The sentence of a visibly pushdown automaton: `match` carries a stack symbol from its call to its return.

use super::{Choices, Sentence, Suffixes, any, disjoint, enclosed_any, in_any};
use crate::automata::vpa::{StackSymbol, Vpa};
use crate::diagnostics::Result;
use crate::logic::formula::Logic;
use crate::notation::formula::letter_name;
use crate::precedence::Role;
use crate::symbols::{OrderedSet, State};

pub fn of_vpa(vpa: &Vpa) -> Result<String> {
    let states = Suffixes::of("State", vpa.states.indices().map(|state| vpa.states.name(state)));
    let symbols = Suffixes::of("Stack symbol", vpa.symbols.indices().map(|symbol| vpa.symbols.name(symbol)));
    let (sets, pushing, popping) = (states.names("X"), symbols.names("C"), symbols.names("R"));
    // The bottom symbol comes first. It is never pushed, and has a set only if some return reads it.
    let reads_bottom = vpa.returns.iter().any(|(_, (_, popped), _)| popped == StackSymbol::BOTTOM);
    let (calls, returns) = (&pushing[1..], &popping[usize::from(!reads_bottom)..]);
    let comment = format!(
        "X_q holds the positions after which the automaton is in state q.\n\
         C_A holds the calls that push A, and R_A the returns that pop it.\n{}{}",
        states.key, symbols.key
    );
    let has_empty_word = vpa.initial.iter().any(|&state| vpa.is_final(state));
    let logic = Logic::nested(vpa.partition.clone());
    let mut sentence = Sentence::new(&logic, has_empty_word, &comment, &[&sets, calls, returns].concat())?;

    let (mut moves, mut starts) = (vec![Choices::default(); sets.len()], OrderedSet::default());
    let reads = |letter| format!("{}(y)", letter_name(logic.alphabet(), letter));
    let enters = |state: State| format!("y in {}", sets[state.index()]);
    let mut add = |from: State, guard: String, outcome: String| {
        if vpa.initial.contains(&from) {
            starts.insert(format!("{guard} & {outcome}"));
        }
        moves[from.index()].add(guard, outcome);
    };
    for (from, letter, (to, pushed)) in vpa.calls.iter() {
        add(from, reads(letter), format!("{} & y in {}", enters(to), pushing[pushed.index()]));
    }
    for (from, (letter, popped), to) in vpa.returns.iter() {
        add(from, format!("{} & y in {}", reads(letter), popping[popped.index()]), enters(to));
    }
    vpa.internals.iter().for_each(|(from, letter, to)| add(from, reads(letter), enters(to)));
    let moves = sets
        .iter()
        .zip(&moves)
        .flat_map(|(set, moves)| moves.clauses(&format!("forall x, y: succ(x, y) & x in {set}"), usize::MAX));

    let one_state = [vec![format!("forall x: {}", in_any("x", &sets))], disjoint(&sets)].concat();
    sentence.clause("states", "Each position has exactly one state.", &one_state);
    let mut stack = [disjoint(calls), disjoint(returns)].concat();
    let carried = calls.iter().zip(&popping[1..]);
    stack.extend(carried.map(|(call, ret)| format!("forall x, y: match(x, y) & x in {call} -> y in {ret}")));
    let is_return = enclosed_any(vpa.partition.letters(Role::Return).map(reads));
    let or_bottom = if reads_bottom { format!("y in {} | ", popping[0]) } else { String::new() };
    stack.push(format!("forall y: {is_return} -> {or_bottom}exists x: match(x, y)"));
    sentence.clause(
        "stack",
        "A return pops the one symbol that its call pushed; without a call it finds the bottom.",
        &stack,
    );
    sentence.clause("moves", "The run follows the transitions, and makes no other move.", &Vec::from_iter(moves));
    let start = format!("exists y: first(y) & {}", enclosed_any(starts));
    sentence.clause("start", "Its first move leaves an initial state.", &[start]);
    let end = any(vpa.finals.iter().map(|state| format!("last in {}", sets[state.index()])));
    sentence.clause("end", "The last state is final.", &[end]);
    sentence.finish()
}
