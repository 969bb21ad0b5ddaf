//! All runs of an automaton on a word at once, and one accepting run among them.

use index_vec::index_vec;

use super::{Fsa, Transition, Walker};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedSet, State, Terminal};

pub struct Runs {
    /// The states after each prefix, as long as there are any.
    pub live: Vec<Vec<State>>,
    /// An accepting run: its state before the first letter and after each, once its ε-moves there are made.
    pub accepting: Option<Vec<State>>,
}

impl Runs {
    pub fn of(fsa: &Fsa, word: &[Terminal], budget: &Budget) -> Result<Runs> {
        budget.stage("running the automaton");
        let mut walker = Walker::new(fsa);
        let mut live = vec![walker.start(budget)?];
        for &letter in word {
            let next = walker.step(&live[live.len() - 1], letter, budget)?;
            if next.is_empty() {
                return Ok(Runs { live, accepting: None });
            }
            budget.allocate(8 * next.len())?;
            live.push(next);
        }
        let Some(&end) = live[word.len()].iter().find(|state| fsa.finals.contains(*state)) else {
            return Ok(Runs { live, accepting: None });
        };
        let mut entering = index_vec![Vec::new(); fsa.states.len()];
        fsa.transitions.iter().for_each(|&Transition { from, letter, to }| entering[to].push((letter, from)));
        let entering: index_vec::IndexVec<State, Vec<_>> = entering;
        let mut path = vec![end];
        for (read, &letter) in word.iter().enumerate().rev() {
            let mut behind = OrderedSet::from_iter([path[path.len() - 1]]);
            let mut done = 0;
            while let Some(&state) = behind.get_index(done) {
                budget.spend(1 + entering[state].len() / 4)?;
                let is_source = |&&(on, from): &&_| on == Some(letter) && live[read].binary_search(&from).is_ok();
                if let Some(&(_, from)) = entering[state].iter().find(is_source) {
                    path.push(from);
                    break;
                }
                behind.extend(entering[state].iter().filter(|(on, _)| on.is_none()).map(|&(_, from)| from));
                done += 1;
            }
        }
        path.reverse();
        Ok(Runs { live, accepting: Some(path) })
    }

    /// The letters, counted from 0, that the accepting run reads in its first loop.
    pub fn first_loop(&self) -> Option<std::ops::Range<usize>> {
        let mut seen = OrderedSet::default();
        self.accepting.as_ref()?.iter().enumerate().find_map(|(end, state)| {
            let (start, is_new) = seen.insert_full(state);
            (!is_new).then_some(start..end)
        })
    }
}
