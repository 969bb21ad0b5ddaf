//! The closure operations of regular languages. Operands may have different alphabets: letters go by name.

use super::dfa::Subsets;
use super::{Fsa, TRANSITION_BYTES, Transition, Walker};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Alphabet, OrderedMap, OrderedSet, State, Terminal};

/// Past this many subsets a comparison looks for one word of each region, not for several.
const MAX_SUBSETS_FOR_EXAMPLES: usize = 2_000;

/// Two automata side by side in one.
struct Sum {
    fsa: Fsa,
    initial: [OrderedSet<State>; 2],
    finals: [OrderedSet<State>; 2],
}

impl Sum {
    fn of(left: &Fsa, right: &Fsa) -> Sum {
        let mut fsa = Fsa::new(left.alphabet.merged(&right.alphabet));
        let [(first_initial, first_finals), (second_initial, second_finals)] = [left, right].map(|part| {
            let new: Vec<State> =
                part.states.indices().map(|state| fsa.states.fresh(part.states.name(state))).collect();
            let letters = part.alphabet.indices_in(&fsa.alphabet);
            for &Transition { from, letter, to } in &part.transitions {
                let letter = letter.map(|letter| letters[letter]);
                fsa.add(new[from.index()], letter, new[to.index()]);
            }
            let renamed = |states: &OrderedSet<State>| states.iter().map(|state| new[state.index()]).collect();
            (renamed(&part.initial), renamed(&part.finals))
        });
        let (initial, finals): ([OrderedSet<State>; 2], [OrderedSet<State>; 2]) =
            ([first_initial, second_initial], [first_finals, second_finals]);
        fsa.initial.extend(initial.iter().flatten());
        fsa.finals.extend(finals.iter().flatten());
        Sum { fsa, initial, finals }
    }
}

pub struct Regions {
    /// The letters of both automata.
    pub alphabet: Alphabet,
    /// The shortest words that only the left accepts, that only the right does, and that both do.
    pub words: [Vec<Vec<Terminal>>; 3],
}

impl Fsa {
    pub fn union(&self, other: &Fsa) -> Fsa {
        Sum::of(self, other).fsa
    }

    pub fn concatenation(&self, other: &Fsa) -> Fsa {
        let Sum { mut fsa, initial: [initial, starts], finals: [ends, finals] } = Sum::of(self, other);
        let seam = fsa.states.fresh("m");
        ends.iter().for_each(|&end| fsa.add(end, None, seam));
        starts.iter().for_each(|&start| fsa.add(seam, None, start));
        Fsa { initial, finals, ..fsa }.trimmed()
    }

    pub fn star(&self) -> Fsa {
        let mut fsa = self.clone();
        let hub = fsa.states.fresh("s");
        self.initial.iter().for_each(|&start| fsa.add(hub, None, start));
        self.finals.iter().for_each(|&end| fsa.add(end, None, hub));
        Fsa { initial: OrderedSet::from_iter([hub]), finals: OrderedSet::from_iter([hub]), ..fsa }
    }

    pub fn reversal(&self) -> Fsa {
        let turned = |&Transition { from, letter, to }: &Transition| Transition { from: to, letter, to: from };
        let mut fsa = Fsa {
            initial: self.finals.clone(),
            finals: self.initial.clone(),
            transitions: self.transitions.iter().map(turned).collect(),
            ..self.clone()
        };
        if fsa.initial.is_empty() {
            fsa.initial.insert(fsa.states.fresh("s"));
        }
        fsa
    }

    /// Each letter replaced by its image, a word over `alphabet`. `images` is indexed by terminal.
    pub fn image(&self, alphabet: &Alphabet, images: &[Vec<Terminal>], budget: &Budget) -> Result<Fsa> {
        budget.stage("applying the homomorphism");
        let mut fsa = Fsa { alphabet: alphabet.clone(), transitions: OrderedSet::default(), ..self.clone() };
        for &Transition { from, letter, to } in &self.transitions {
            let image = letter.map_or(&[][..], |letter| &images[letter.index()]);
            // Each letter of it takes a transition and a named state.
            budget.allocate_each(image.len(), 2 * TRANSITION_BYTES)?;
            fsa.add_path(from, image, to);
            budget.states(fsa.states.len())?;
        }
        Ok(fsa)
    }

    /// Reads a whole word from one state to another, through new states.
    pub fn add_path(&mut self, mut from: State, word: &[Terminal], to: State) {
        for &letter in &word[..word.len().saturating_sub(1)] {
            let between = self.states.fresh(&format!("p{}", self.states.len()));
            self.add(std::mem::replace(&mut from, between), Some(letter), between);
        }
        self.add(from, word.last().copied(), to);
    }

    /// The same automaton over an alphabet that may lack letters, which are then never read.
    pub fn over(&self, alphabet: &Alphabet) -> Fsa {
        let letters = self.alphabet.indices_in(alphabet);
        let translated = self.transitions.iter().filter_map(|&transition| {
            let Some(letter) = transition.letter else { return Some(transition) };
            if letters[letter] == Terminal::DELIMITER {
                return None;
            }
            Some(Transition { letter: Some(letters[letter]), ..transition })
        });
        Fsa { alphabet: alphabet.clone(), transitions: translated.collect(), ..self.clone() }
    }

    /// The subset automaton, made total by the empty set, with final and other states swapped.
    pub fn complement(&self, budget: &Budget) -> Result<Fsa> {
        let mut subsets = Subsets::of(self, budget)?;
        subsets.dfa.is_final.iter_mut().for_each(|is_final| *is_final = !*is_final);
        subsets.to_total_fsa(self, budget)
    }

    /// The reachable part of the product.
    pub fn intersection(&self, other: &Fsa, budget: &Budget) -> Result<Fsa> {
        let alphabet = self.alphabet.merged(&other.alphabet);
        let left = self.over(&alphabet).without_epsilon_moves(budget)?;
        let right = other.over(&alphabet).without_epsilon_moves(budget)?;
        budget.stage("building the product automaton");
        budget.allocate(left.initial.len().saturating_mul(right.initial.len()).saturating_mul(32))?;
        let (left_moves, right_moves) = (Walker::new(&left), Walker::new(&right));
        let mut pairs: OrderedSet<(State, State)> =
            left.initial.iter().flat_map(|&p| right.initial.iter().map(move |&q| (p, q))).collect();
        let mut fsa = Fsa { initial: (0..pairs.len()).map(State::new).collect(), ..Fsa::new(alphabet) };
        while let Some(&(p, q)) = pairs.get_index(fsa.states.len()) {
            let from = fsa.states.fresh(&format!("⟨{},{}⟩", left.states.stem(p), right.states.stem(q)));
            budget.allocate(128 + 2 * fsa.states.name(from).len())?;
            if left.finals.contains(&p) && right.finals.contains(&q) {
                fsa.finals.insert(from);
            }
            for &(letter, p) in &left_moves.reading[p] {
                budget.spend(1)?;
                for q in right_moves.targets(q, letter) {
                    budget.allocate(TRANSITION_BYTES)?;
                    fsa.add(from, Some(letter), State::new(pairs.insert_full((p, q)).0));
                }
            }
            budget.states(pairs.len())?;
        }
        Ok(fsa.trimmed())
    }

    pub fn difference(&self, other: &Fsa, budget: &Budget) -> Result<Fsa> {
        self.intersection(&other.over(&self.alphabet).complement(budget)?, budget)
    }

    /// Runs both automata at once on all words, breadth first, until each region has a word or no subset is new.
    ///
    /// A subset is entered by up to `most` words, which gives up to `most` examples of each region.
    pub fn regions(&self, other: &Fsa, most: usize, budget: &Budget) -> Result<Regions> {
        budget.stage("comparing the automata");
        for side in [self, other] {
            budget.allocate_each(side.states.len(), 128)?;
            budget.allocate_each(side.transitions.len(), TRANSITION_BYTES)?;
        }
        let Sum { fsa, finals, .. } = Sum::of(&self.trimmed(), &other.trimmed());
        let mut walker = Walker::new(&fsa);
        let mut entries = OrderedMap::from_iter([(walker.start(budget)?, 1)]);
        // A word is its subset, and a shorter word with one more letter.
        let mut words: Vec<(usize, Option<(usize, Terminal)>)> = vec![(0, None)];
        let mut found: [Vec<usize>; 4] = Default::default();
        let mut current = 0;
        while let Some((set, _)) = words.get(current).and_then(|&(set, _)| entries.get_index(set)) {
            let set = set.clone();
            let is_in = |side: usize| usize::from(set.iter().any(|state| finals[side].contains(state)));
            found[is_in(0) + 2 * is_in(1)].push(current);
            let is_small = entries.len() < MAX_SUBSETS_FOR_EXAMPLES;
            if found[1..].iter().all(|ends| ends.len() >= if is_small { most } else { 1 }) {
                break;
            }
            for letter in fsa.alphabet.letters() {
                let entry = entries.entry(walker.step(&set, letter, budget)?);
                let (index, bytes) = (entry.index(), 80 + 8 * entry.key().len());
                let times = entry.or_insert(0);
                if *times == 0 || (is_small && *times < most) {
                    *times += 1;
                    budget.allocate(bytes)?;
                    words.push((index, Some((current, letter))));
                }
            }
            budget.states(entries.len())?;
            current += 1;
        }
        let spelt = |&end: &usize| {
            let steps = std::iter::successors(words[end].1, |&(shorter, _)| words[shorter].1);
            let mut word: Vec<Terminal> = steps.map(|(_, letter)| letter).collect();
            word.reverse();
            word
        };
        let [_, words @ ..] = found.map(|ends| ends.iter().take(most).map(spelt).collect());
        Ok(Regions { alphabet: fsa.alphabet.clone(), words })
    }

    pub fn has_word_longer_than(&self, length: usize, budget: &Budget) -> Result<bool> {
        let fsa = self.without_epsilon_moves(budget)?.trimmed();
        let mut states = fsa.initial.clone();
        for _ in 0..=length {
            budget.spend(fsa.transitions.len())?;
            let leaving = fsa.transitions.iter().filter(|transition| states.contains(&transition.from));
            states = leaving.map(|transition| transition.to).collect();
        }
        Ok(!states.is_empty())
    }
}
