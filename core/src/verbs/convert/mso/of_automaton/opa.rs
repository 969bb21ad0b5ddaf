//! The sentence of an operator precedence automaton, which passes through several states at one position.
//!
//! As in the paper, A_q holds the letters that were read into state q; for a pop into q, B_q holds the chain's left
//! context and C_q the letter on top of the stack. A letter is on top for one pop at most, so C alone tells the state
//! after a chain. The clauses use that and only define B, which spares the compiler the subsets of states at a position.

use super::{Choices, Sentence, Suffixes, any, disjoint, in_any};
use crate::automata::opa::{Opa, Transitions};
use crate::diagnostics::Result;
use crate::logic::formula::Logic;
use crate::notation::formula::letter_name;
use crate::precedence::{Move, Structure};
use crate::symbols::{OrderedSet, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Family {
    A,
    B,
    C,
}

impl Family {
    pub fn name(self) -> &'static str {
        ["A", "B", "C"][self as usize]
    }
}

/// The positions that enter the sets of the state that a run has at `step`.
pub fn memberships(structure: &Structure, step: usize) -> Vec<(Family, usize)> {
    match step.checked_sub(1).map(|before| structure.moves[before]) {
        Some(Move::Pop(_)) => {
            vec![(Family::B, structure.top_position(step)), (Family::C, structure.top_position(step - 1))]
        }
        _ => vec![(Family::A, structure.top_position(step))],
    }
}

pub fn of_opa(opa: &Opa) -> Result<String> {
    let suffixes = Suffixes::of("State", opa.states.indices().map(|state| opa.states.name(state)));
    let [a, b, c, succ, next, q] = ["A", "B", "C", "Succ", "Next", "Q"].map(|stem| suffixes.names(stem));
    let comment = format!(
        "A_q holds the letters that a push or a shift reads into state q. When a chain is popped into state q,\n\
         B_q holds the letter before the chain, and C_q the letter on top of the stack.\n{}",
        suffixes.key
    );
    let mut sentence =
        Sentence::new(&Logic::Precedence(opa.matrix.clone()), false, &comment, &[&a[..], &b, &c].concat())?;
    let states = 0..a.len();

    sentence.comment("With x on top of the stack and y next, the move is fixed by the tree.");
    sentence.define("Push(x, y)", "exists v, w: Tree(x, y, v, w)");
    sentence.define("Pop(x, y)", "exists u, z: Tree(u, z, x, y)");
    sentence.define("Shift(x, y)", "(succ(x, y) | mu(x, y)) & !Push(x, y) & !Pop(x, y) & !#(y)");
    sentence.comment("Q_q(x, y): with x on top and y next the state is q, just after reading x or after a chain.");
    for k in states.clone() {
        sentence.define(&format!("{}(x, y)", succ[k]), &format!("succ(x, y) & x in {}", a[k]));
        sentence.define(&format!("{}(x, y)", next[k]), &format!("exists z, v: Tree(x, z, v, y) & v in {}", c[k]));
        sentence.define(&format!("{}(x, y)", q[k]), &format!("{}(x, y) | {}(x, y)", succ[k], next[k]));
    }

    let read = format!("forall x: !#(x) -> {}", in_any("x", &a));
    let popped = format!("forall x: {} <-> exists y: Pop(x, y)", in_any("x", &c));
    let comment = "Each letter is in exactly one A, and each that is on top for a pop in exactly one C.";
    sentence.clause("states", comment, &[disjoint(&a), vec![read], disjoint(&c), vec![popped]].concat());

    let is_letter = |letter, position: &str| format!("{}({position})", letter_name(opa.matrix.alphabet(), letter));
    let (mut entering, mut is_popped_into) = (vec![OrderedSet::default(); a.len()], vec![false; a.len()]);
    let initial = opa.initial.iter().map(|&state| (state, Terminal::DELIMITER, state));
    for (_, letter, to) in initial.chain(opa.push.iter()).chain(opa.shift.iter()) {
        entering[to.index()].insert(is_letter(letter, "x"));
    }
    opa.pop.iter().for_each(|(_, _, to)| is_popped_into[to.index()] = true);
    let read = states.clone().map(|k| format!("forall x: x in {} -> {}", a[k], any(entering[k].iter().cloned())));
    let popped = states.clone().filter(|&k| !is_popped_into[k]).map(|k| format!("!exists x: x in {}", c[k]));
    sentence.clause(
        "entries",
        "A state is entered only as some transition enters it.",
        &Vec::from_iter(read.chain(popped)),
    );

    let reading = |kind: &str, transitions: &Transitions<Terminal>| {
        let mut moves = vec![Choices::default(); a.len()];
        for (from, letter, to) in transitions.iter() {
            moves[from.index()].add(is_letter(letter, "y"), format!("y in {}", a[to.index()]));
        }
        let premise = |k: usize| format!("forall x, y: {kind}(x, y) & {}(x, y)", q[k]);
        Vec::from_iter(states.clone().flat_map(|k| moves[k].clauses(&premise(k), opa.matrix.alphabet().size() - 1)))
    };
    sentence.clause("shifts", "Shifts follow the transitions, and no other is made.", &reading("Shift", &opa.shift));

    let mut pops = vec![Choices::default(); a.len()];
    for (from, stacked, to) in opa.pop.iter() {
        pops[from.index()].add(format!("{}(x, z)", q[stacked.index()]), format!("v in {}", c[to.index()]));
    }
    let premise = |k: usize| format!("forall x, z, v, y: Tree(x, z, v, y) & {}(v, y)", q[k]);
    let pops = Vec::from_iter(states.clone().flat_map(|k| pops[k].clauses(&premise(k), a.len())));
    sentence.clause(
        "pops",
        "So do pops. The stacked state is the one from which the handle's first letter z was pushed.",
        &pops,
    );
    sentence.clause("pushes", "So do pushes.", &reading("Push", &opa.push));

    let contexts = states.map(|k| format!("forall x: x in {} <-> exists y: {}(x, y)", b[k], next[k]));
    sentence.clause(
        "contexts",
        "B marks the left contexts of the chains, and nothing else.",
        &Vec::from_iter(contexts),
    );
    let end = any(opa.finals.iter().map(|state| format!("{}(first, last)", q[state.index()])));
    let unread = format!("!{}", in_any("last", &a));
    sentence.clause("end", "When the delimiters meet, the state is final. The second is never read.", &[end, unread]);
    let start = any(opa.initial.iter().map(|state| format!("first in {}", a[state.index()])));
    sentence.clause("start", "The run starts in an initial state.", &[start]);
    sentence.finish()
}
