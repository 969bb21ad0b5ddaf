use std::collections::BTreeSet;

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use super::determinize::determinize;
use super::to_opa::VpaAsOpa;
use super::{StackSymbol, Vpa};
use crate::automata::opa::reachable::reachable_part;
use crate::budget::Budget;
use crate::notation;
use crate::precedence::{Partition, Role};
use crate::symbols::{State, Terminal};
use crate::testing::{self, naive, random};

/// A nondeterministic VPA with three states, over the call `a`, the return `b` and a third letter of any role.
pub fn vpa() -> impl Strategy<Value = Vpa> {
    (0..3usize).prop_flat_map(|third| vpa_with(Role::ALL[third]))
}

pub fn vpa_with(third: Role) -> impl Strategy<Value = Vpa> {
    let state = || (0..3usize).prop_map(State::new);
    let states = || btree_set(state(), 1..3).prop_map(Vec::from_iter);
    let transitions = vec((state(), prop::sample::select(&[1usize, 2, 2, 3][..]), 0..3usize, state()), 7..17);
    (states(), states(), transitions).prop_map(move |(initial, finals, transitions)| {
        let roles = [Role::Call, Role::Return, third];
        let partition = Partition::new(random::alphabet(3), |letter| roles[letter.index() - 1]);
        let mut vpa = Vpa { initial, finals, ..Vpa::new(partition) };
        for name in ["p", "q", "r"] {
            vpa.states.intern(name);
        }
        for name in ["A", "B"] {
            vpa.symbols.intern(name);
        }
        for (from, letter, symbol, to) in transitions {
            match (roles[letter - 1], Terminal::new(letter)) {
                (Role::Call, letter) => vpa.calls.add(from, letter, (to, StackSymbol::new(symbol.max(1)))),
                (Role::Return, letter) => vpa.returns.add(from, (letter, StackSymbol::new(symbol)), to),
                (Role::Internal, letter) => vpa.internals.add(from, letter, to),
            }
        }
        vpa
    })
}

/// Follows every configuration with its whole stack.
pub fn accepts(vpa: &Vpa, word: &[Terminal]) -> bool {
    let mut current: BTreeSet<(State, Vec<StackSymbol>)> = vpa.initial.iter().map(|&state| (state, vec![])).collect();
    for &letter in word {
        let mut next = BTreeSet::new();
        for (state, stack) in &current {
            for &(to, pushed) in vpa.calls.targets(*state, letter) {
                next.insert((to, [&stack[..], &[pushed]].concat()));
            }
            let (top, rest) = stack.split_last().unwrap_or((&StackSymbol::BOTTOM, &[]));
            next.extend(vpa.returns.targets(*state, (letter, *top)).iter().map(|&to| (to, rest.to_vec())));
            next.extend(vpa.internals.targets(*state, letter).iter().map(|&to| (to, stack.clone())));
        }
        current = next;
    }
    current.iter().any(|(state, _)| vpa.finals.contains(state))
}

proptest! {
    #![proptest_config(testing::cases(40))]

    #[test]
    fn the_deterministic_vpa_and_the_opa_keep_the_language(vpa in vpa()) {
        let budget = Budget::default();
        let deterministic = notation::vpa::print(&determinize(&vpa, &budget).unwrap().0);
        let deterministic = notation::vpa::read(&deterministic).unwrap().0;
        prop_assert!(deterministic.is_deterministic());
        let opa = reachable_part(&mut VpaAsOpa::new(&vpa), &vpa.partition.matrix(), &budget).unwrap();
        let index = vpa.partition.alphabet().indices_in(deterministic.partition.alphabet());
        for word in testing::words(vpa.partition.alphabet(), 5) {
            let (expected, renamed) = (accepts(&vpa, &word), Vec::from_iter(word.iter().map(|&letter| index[letter])));
            prop_assert_eq!((accepts(&deterministic, &renamed), naive::run_opa(&opa, &word).0), (expected, expected));
        }
    }
}
