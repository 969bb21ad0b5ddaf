//! All runs of an automaton on a word at once, and one accepting run among them.

use index_vec::index_vec;

use super::{Fsa, Transition, Walker};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedSet, State, Terminal};

pub struct Runs {
    /// The states after each prefix, as long as there are any.
    pub live: Vec<Vec<State>>,
    /// An accepting run, or else one that gets furthest: its state before the first letter and after each, once its
    /// ε-moves there are made. Empty if there is no initial state.
    pub path: Vec<State>,
    is_accepting: bool,
}

impl Runs {
    pub fn of(fsa: &Fsa, word: &[Terminal], budget: &Budget) -> Result<Runs> {
        budget.stage("running the automaton");
        let mut walker = Walker::new(fsa);
        let mut live = vec![walker.start(budget)?];
        for &letter in word {
            let next = walker.step(&live[live.len() - 1], letter, budget)?;
            if next.is_empty() {
                break;
            }
            budget.allocate(8 * next.len())?;
            live.push(next);
        }
        let read = live.len() - 1;
        let accepting = live[read].iter().find(|state| read == word.len() && fsa.finals.contains(*state));
        let is_accepting = accepting.is_some();
        let Some(&end) = accepting.or(live[read].first()) else {
            return Ok(Runs { live, path: Vec::new(), is_accepting });
        };
        let mut entering = index_vec![Vec::new(); fsa.states.len()];
        fsa.transitions.iter().for_each(|&Transition { from, letter, to }| entering[to].push((letter, from)));
        let entering: index_vec::IndexVec<State, Vec<_>> = entering;
        let mut path = vec![end];
        for (read, &letter) in word[..read].iter().enumerate().rev() {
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
        Ok(Runs { live, path, is_accepting })
    }

    pub fn accepting(&self) -> Option<&[State]> {
        self.is_accepting.then_some(&self.path)
    }

    /// The letters, counted from 0, that the accepting run reads in its first loop.
    pub fn first_loop(&self) -> Option<std::ops::Range<usize>> {
        let mut seen = OrderedSet::default();
        self.accepting()?.iter().enumerate().find_map(|(end, state)| {
            let (start, is_new) = seen.insert_full(state);
            (!is_new).then_some(start..end)
        })
    }
}
