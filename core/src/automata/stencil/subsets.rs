//! The bottom-up subset construction, and what rests on it: Boolean operations and minimization.
//!
//! A subset is the set of all states that some tree can have. Each new subset is tried in every place of every stencil
//! beside the earlier ones, so the cost is exponential in the states and in the arity.

use index_vec::IndexVec;

use super::{Direction, StencilAutomaton, StencilId, Transition};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Names, OrderedSet, State};

const MAX_NAME_BYTES: usize = 60;

struct Subsets<'a> {
    source: &'a StencilAutomaton,
    /// Whether the empty set is a state, which makes the result complete.
    is_complete: bool,
    sets: OrderedSet<Vec<State>>,
    transitions: OrderedSet<Transition>,
}

impl<'a> Subsets<'a> {
    fn of(source: &'a StencilAutomaton, is_complete: bool, budget: &Budget) -> Result<Subsets<'a>> {
        budget.stage("building the subset automaton of the trees");
        let mut subsets =
            Subsets { source, is_complete, sets: OrderedSet::default(), transitions: OrderedSet::default() };
        let by_stencil = source.by_stencil();
        let arity =
            |stencil: StencilId| source.stencils[stencil.index()].iter().filter(|place| place.is_none()).count();
        for (stencil, own) in by_stencil.iter_enumerated().filter(|&(stencil, _)| arity(stencil) == 0) {
            subsets.add(stencil, Vec::new(), own, budget)?;
        }
        let mut newest = 0;
        while newest < subsets.sets.len() {
            for (stencil, own) in by_stencil.iter_enumerated() {
                budget.spend(source.stencils[stencil.index()].len() + 1)?;
                subsets.try_tuples(stencil, arity(stencil), own, State::new(newest), budget)?;
            }
            newest += 1;
        }
        Ok(subsets)
    }

    /// All tuples of subsets up to `newest` that hold it, each with the transitions that fit so far.
    fn try_tuples(
        &mut self,
        stencil: StencilId,
        arity: usize,
        own: &[&'a Transition],
        newest: State,
        budget: &Budget,
    ) -> Result<()> {
        let mut open = Vec::from_iter((arity > 0).then(|| (Vec::new(), own.to_vec())));
        // The bytes of the entries that wait, at each height of `open`.
        let mut held = vec![0];
        while let Some((children, fitting)) = open.pop() {
            held.truncate(open.len() + 1);
            let place = children.len();
            if place == arity {
                self.add(stencil, children, &fitting, budget)?;
                continue;
            }
            let least = if place + 1 == arity && !children.contains(&newest) { newest.index() } else { 0 };
            budget.spend((newest.index() + 1 - least) * (4 + fitting.len() + place))?;
            for index in (least..=newest.index()).rev() {
                let fits =
                    |transition: &&Transition| self.sets[index].binary_search(&transition.children[place]).is_ok();
                let fitting: Vec<&Transition> = fitting.iter().copied().filter(fits).collect();
                if self.is_complete || !fitting.is_empty() {
                    let bytes = held[open.len()] + 112 + size_of_val(&children[..]) + 2 * size_of_val(&fitting[..]);
                    budget.fits(bytes)?;
                    held.push(bytes);
                    open.push(([&children[..], &[State::new(index)]].concat(), fitting));
                }
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        stencil: StencilId,
        children: Vec<State>,
        fitting: &[&Transition],
        budget: &Budget,
    ) -> Result<()> {
        let mut set: Vec<State> = fitting.iter().map(|transition| transition.state).collect();
        set.sort_unstable();
        set.dedup();
        if self.is_complete || !set.is_empty() {
            budget.allocate(256 + 32 * children.len() + 4 * set.len())?;
            self.transitions.insert(Transition { state: State::new(self.sets.insert_full(set).0), stencil, children });
        }
        budget.states(self.sets.len())
    }

    fn into_automaton(self, is_root: impl Fn(&[State]) -> bool) -> StencilAutomaton {
        let mut automaton = StencilAutomaton { transitions: self.transitions, ..self.source.bare() };
        for (index, set) in self.sets.iter().enumerate() {
            let members: Vec<&str> =
                set.iter().take(MAX_NAME_BYTES).map(|&member| self.source.states.stem(member)).collect();
            let state = automaton.states.fresh(&match members.join(",") {
                name if name.is_empty() => "∅".to_owned(),
                name if name.len() < MAX_NAME_BYTES => format!("{{{name}}}"),
                _ => format!("q{index}"),
            });
            automaton.roots.extend(is_root(set).then_some(state));
        }
        automaton
    }
}

impl StencilAutomaton {
    fn has_root(&self, set: &[State]) -> bool {
        set.iter().any(|state| self.roots.contains(state))
    }

    /// Bottom-up, since top-down determinism is weaker.
    pub fn determinized(&self, budget: &Budget) -> Result<StencilAutomaton> {
        Ok(Subsets::of(self, false, budget)?.into_automaton(|set| self.has_root(set)))
    }

    /// Within the trees that its stencils make.
    pub fn complement(&self, budget: &Budget) -> Result<StencilAutomaton> {
        Ok(Subsets::of(self, true, budget)?.into_automaton(|set| !self.has_root(set)).trimmed())
    }

    /// Both side by side, with the states of `other` last. They must have the same brackets.
    pub fn union(&self, other: &StencilAutomaton) -> StencilAutomaton {
        let mut sum = StencilAutomaton { alphabet: self.alphabet.merged(&other.alphabet), ..self.clone() };
        let new: IndexVec<State, State> =
            other.states.indices().map(|state| sum.states.fresh(other.states.name(state))).collect();
        let letters = other.alphabet.indices_in(&sum.alphabet);
        let stencils: IndexVec<StencilId, StencilId> = (other.stencils.iter())
            .map(|stencil| {
                let renamed = stencil.iter().map(|place| place.map(|letter| letters[letter]));
                StencilId::new(sum.stencils.insert_full(renamed.collect()).0)
            })
            .collect();
        sum.roots.extend(other.roots.iter().map(|&root| new[root]));
        sum.transitions.extend(other.transitions.iter().map(|transition| Transition {
            state: new[transition.state],
            stencil: stencils[transition.stencil],
            children: transition.children.iter().map(|&child| new[child]).collect(),
        }));
        sum
    }

    pub fn bracket_names(&self) -> [&str; 2] {
        self.brackets.map(|bracket| self.alphabet.name(bracket))
    }

    /// The trees for which `keeps` holds of membership here and in `other`. It must not hold of (false, false).
    pub fn combined(
        &self,
        other: &StencilAutomaton,
        keeps: fn(bool, bool) -> bool,
        budget: &Budget,
    ) -> Result<StencilAutomaton> {
        let sum = self.union(other);
        let is_root = |set: &[State]| {
            let (own, others) = set.split_at(set.partition_point(|state| state.index() < self.states.len()));
            keeps(sum.has_root(own), sum.has_root(others))
        };
        Ok(Subsets::of(&sum, false, budget)?.into_automaton(is_root).trimmed())
    }

    /// The least deterministic bottom-up automaton, without the state from which nothing is accepted.
    ///
    /// A stencil with states in all its places but one acts on states as a letter does, so classes are refined as for
    /// words.
    pub fn minimal(&self, budget: &Budget) -> Result<StencilAutomaton> {
        let automaton = self.determinized(budget)?.trimmed();
        budget.stage("minimizing the tree automaton");
        let mut contexts = OrderedSet::default();
        let mut moves: IndexVec<State, Vec<(usize, State)>> = vec![Vec::new(); automaton.states.len()].into();
        for Transition { state, stencil, children } in &automaton.transitions {
            budget.spend(children.len().saturating_mul(children.len()))?;
            budget.allocate(96 * children.len())?;
            for (place, &child) in children.iter().enumerate() {
                moves[child]
                    .push((contexts.insert_full((stencil, &children[..place], &children[place + 1..])).0, *state));
            }
        }
        moves.iter_mut().for_each(|own| own.sort_unstable());
        let mut class: IndexVec<State, usize> =
            moves.indices().map(|state| usize::from(automaton.roots.contains(&state))).collect();
        let mut classes = 0;
        loop {
            let mut signatures = OrderedSet::default();
            budget.spend(moves.iter().map(|own| 4 + own.len()).sum())?;
            let refined = moves.iter_enumerated().map(|(state, own)| {
                let targets: Vec<(usize, usize)> = own.iter().map(|&(context, to)| (context, class[to])).collect();
                signatures.insert_full((class[state], targets)).0
            });
            class = refined.collect();
            if std::mem::replace(&mut classes, signatures.len()) == signatures.len() {
                break;
            }
        }
        let mut names = Names::default();
        let new = class.iter().map(|class| Some(names.intern(&format!("q{class}")))).collect();
        Ok(StencilAutomaton { direction: Direction::BottomUp, ..automaton.renamed(&new, names) })
    }
}
