//! 𝒩(A, w), the stack heights after a word in which ε-moves are written out, on all such words up to a length.
//!
//! Words are tried breadth first, and those that lead to the same configurations only once. Exponential in the length.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Move, Pda, StackSymbol};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Alphabet, OrderedSet, State, Terminal};

/// A word with None for each ε-move, and the heights that each automaton can have after it.
pub struct Witness {
    pub word: Vec<Option<Terminal>>,
    /// The bottom is not counted, so an automaton that has popped it is at −1.
    pub heights: Vec<BTreeSet<isize>>,
}

pub struct Findings {
    /// Of the witnesses: the letters of all the automata.
    pub alphabet: Alphabet,
    /// For each automaton, a shortest word after which it can be at two heights.
    pub two_heights: Vec<Option<Witness>>,
    /// A shortest word on which all automata have runs, at different heights.
    pub apart: Option<Witness>,
    /// A shortest word on which only some have a run.
    pub one_sided: Option<Witness>,
}

type Configurations = BTreeSet<(State, Option<usize>)>;

/// Follows all runs of an automaton with elementary moves, one written move at a time.
struct Follower<'a> {
    moves: FxHashMap<(State, StackSymbol, Option<Terminal>), Vec<&'a Move>>,
    /// (top, rest, height), numbered so that equal stacks are one. The empty stack is None.
    stacks: OrderedSet<(StackSymbol, Option<usize>, isize)>,
    start: Configurations,
}

impl<'a> Follower<'a> {
    fn new(pda: &'a Pda, alphabet: &Alphabet) -> Follower<'a> {
        let mut moves: FxHashMap<_, Vec<&Move>> = FxHashMap::default();
        for made in &pda.moves {
            let letter = made.letter.and_then(|letter| alphabet.find(pda.alphabet.name(letter)));
            moves.entry((made.from, made.popped[0], letter)).or_default().push(made);
        }
        let start = pda.initial.iter().map(|&state| (state, Some(0))).collect();
        Follower { moves, stacks: OrderedSet::from_iter([(pda.bottom, None, 0)]), start }
    }

    fn step(&mut self, now: &Configurations, letter: Option<Terminal>, budget: &Budget) -> Result<Configurations> {
        let mut next = Configurations::new();
        for &(state, stack) in now {
            let Some((top, rest, height)) = stack.map(|stack| self.stacks[stack]) else { continue };
            let possible = self.moves.get(&(state, top, letter)).map_or(&[][..], Vec::as_slice);
            budget.spend(2 + 4 * possible.len())?;
            budget.allocate(64 * possible.len())?;
            next.extend(possible.iter().map(|made| match made.pushed[..] {
                [] => (made.to, rest),
                [_] => (made.to, stack),
                [new, ..] => (made.to, Some(self.stacks.insert_full((new, stack, height + 1)).0)),
            }));
        }
        Ok(next)
    }

    fn heights(&self, now: &Configurations) -> BTreeSet<isize> {
        now.iter().map(|&(_, stack)| stack.map_or(-1, |stack| self.stacks[stack].2)).collect()
    }
}

/// 𝒩(A, w) for each prefix w, the empty one first. The automaton has elementary moves.
pub fn along(pda: &Pda, word: &[Option<Terminal>], budget: &Budget) -> Result<Vec<BTreeSet<isize>>> {
    budget.stage("following all runs");
    let mut follower = Follower::new(pda, &pda.alphabet);
    let mut now = follower.start.clone();
    let mut heights = vec![follower.heights(&now)];
    for &letter in word {
        now = follower.step(&now, letter, budget)?;
        heights.push(follower.heights(&now));
    }
    Ok(heights)
}

/// All the automata have elementary moves.
pub fn check(automata: &[&Pda], length: usize, budget: &Budget) -> Result<Findings> {
    budget.stage("comparing stack heights");
    let alphabet = automata.iter().fold(Alphabet::default(), |all, pda| all.merged(&pda.alphabet));
    let mut followers: Vec<Follower> = automata.iter().map(|pda| Follower::new(pda, &alphabet)).collect();
    let start: Vec<Configurations> = followers.iter().map(|follower| follower.start.clone()).collect();
    let mut reached = OrderedSet::from_iter([start]);
    let mut came_from: Vec<(usize, Option<Terminal>, usize)> = vec![(0, None, 0)];
    let two_heights = automata.iter().map(|_| None).collect();
    let mut findings = Findings { alphabet: alphabet.clone(), two_heights, apart: None, one_sided: None };
    let mut current = 0;
    while let Some(sets) = reached.get_index(current).cloned() {
        let heights: Vec<_> = followers.iter().zip(&sets).map(|(follower, now)| follower.heights(now)).collect();
        let depth = came_from[current].2;
        findings.record(&heights, || {
            let path = std::iter::successors(Some(current), |&index| Some(came_from[index].0)).take(depth);
            let mut word: Vec<_> = path.map(|index| came_from[index].1).collect();
            word.reverse();
            Witness { word, heights: heights.clone() }
        });
        if findings.two_heights.iter().all(Option::is_some) && (automata.len() == 1 || findings.apart.is_some()) {
            break;
        }
        for letter in alphabet.letters().map(Some).chain([None]).filter(|_| depth < length) {
            let next = followers.iter_mut().zip(&sets).map(|(follower, now)| follower.step(now, letter, budget));
            let next: Vec<Configurations> = next.collect::<Result<_>>()?;
            if next.iter().any(|own| !own.is_empty()) && reached.insert(next) {
                budget.allocate(600)?;
                came_from.push((current, letter, depth + 1));
            }
        }
        current += 1;
    }
    Ok(findings)
}

impl Findings {
    fn record(&mut self, heights: &[BTreeSet<isize>], witness: impl Fn() -> Witness) {
        for (found, _) in self.two_heights.iter_mut().zip(heights).filter(|(_, own)| own.len() > 1) {
            found.get_or_insert_with(&witness);
        }
        if heights.iter().any(|own| *own != heights[0]) {
            let found = if heights.iter().any(BTreeSet::is_empty) { &mut self.one_sided } else { &mut self.apart };
            found.get_or_insert_with(&witness);
        }
    }
}
