//! The automata of atomic formulas. Each rejects unless every position's track has exactly one 1.
//!
//! An atom about the order of positions is a small word automaton; on a tree, a prefix or subtree is then summed up by
//! what it does to that automaton's states. An atom about handles is written as a nested automaton directly.

use super::diagram::{SharedForest, TEST_BYTES};
use super::{Automaton, Bit, Cell, Diagram, EMPTY, Letters, Track};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::{Matrix, Relation};
use crate::symbols::{OrderedSet, State, Terminal};

/// The relations from which all atoms are built. Each takes at most two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Basic {
    /// True of any position; or just true, without an argument.
    Any,
    Letter(Terminal),
    /// The first argument, a position or a set, lies in the second.
    Within,
    /// The position with that number.
    At(u32),
    Last,
    Less,
    /// The second position is that far after the first.
    Distance(u32),
    Related(Relation),
    Handle(Link),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Link {
    /// The second is the first letter of a handle whose left context is the first.
    Opens,
    /// They are the first and the last letter of one handle.
    Bounds,
    /// The first is the last letter of a handle whose right context is the second.
    Closes,
    /// They are consecutive letters of one handle.
    Continues,
    /// Takes no argument: the delimiters are the letters of the root, and occur nowhere else. True of every real tree.
    Delimits,
}

/// What all automata of one formula have in common.
pub struct Setting<'a> {
    pub letters: Letters,
    pub matrix: Option<&'a Matrix>,
}

/// The symbols that an atom tells apart: a class of letters, and a bit for each of its variables.
struct Symbols {
    letter_bits: Vec<Bit>,
    /// For each number that the letter bits can spell.
    class_of_code: Vec<usize>,
    tracks: Vec<Bit>,
    /// A letter of the class and the bits of the two arguments, class by class.
    all: Vec<(Terminal, [bool; 2])>,
}

impl Symbols {
    fn new(basic: Basic, arguments: &[Track], letters: &Letters) -> Symbols {
        let mut tracks: Vec<Bit> = arguments.iter().map(|track| track.0).collect();
        tracks.sort_unstable();
        tracks.dedup();
        let mut classes = OrderedSet::default();
        let class_of_code = (0..1 << letters.width()).map(|code| {
            let letter = Terminal::new((letters.0.start + code).min(letters.0.end.saturating_sub(1)));
            let representative = match basic {
                Basic::Handle(Link::Delimits) => letter.min(Terminal::new(1)),
                Basic::Letter(wanted) if letter != wanted => wanted + 1,
                Basic::Letter(_) | Basic::Related(_) => letter,
                _ => Terminal::DELIMITER,
            };
            classes.insert_full(representative).0
        });
        let class_of_code = class_of_code.collect();
        let bit = |row: usize, argument: usize| {
            let from_last = |track: &Track| tracks.iter().rev().position(|&bit| bit == track.0);
            arguments.get(argument).and_then(from_last).is_some_and(|shift| row >> shift & 1 == 1)
        };
        let rows: Vec<[bool; 2]> = (0..1 << tracks.len()).map(|row| [bit(row, 0), bit(row, 1)]).collect();
        let all = classes.iter().flat_map(|&letter| rows.iter().map(move |&row| (letter, row))).collect();
        Symbols { letter_bits: (0..letters.width()).collect(), class_of_code, tracks, all }
    }

    /// The diagram that leads from each symbol to its target.
    fn diagram(&self, targets: &[State], shared: &mut SharedForest, budget: &Budget) -> Result<Diagram> {
        budget.spend(targets.len() + self.class_of_code.len() / 8)?;
        let known = shared.forest.tests.len();
        let of_class =
            |targets: &[State]| shared.choice(&self.tracks, targets.iter().copied().map(Diagram::leaf).collect());
        let classes: Vec<Diagram> = targets.chunks(1 << self.tracks.len()).map(of_class).collect();
        let diagram =
            shared.choice(&self.letter_bits, self.class_of_code.iter().map(|&class| classes[class]).collect());
        budget.allocate_each(shared.forest.tests.len() - known, TEST_BYTES)?;
        Ok(diagram)
    }
}

/// What a word automaton knows after a prefix that may still satisfy its atom.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Reading {
    seen: [bool; 2],
    /// A count of positions, or a letter.
    memory: u32,
}

impl Reading {
    fn after(
        self,
        basic: Basic,
        is_position: [bool; 2],
        symbol: (Terminal, [bool; 2]),
        matrix: Option<&Matrix>,
    ) -> Option<Reading> {
        let (Reading { seen, memory }, (letter, [first, second])) = (self, symbol);
        if (seen[0] && first) || (seen[1] && second) {
            return None;
        }
        let now_seen = [seen[0] || (first && is_position[0]), seen[1] || (second && is_position[1])];
        let keep = |holds: bool| holds.then_some(0);
        let count_to = |goal: u32, is_here: bool| {
            if is_here { keep(memory == goal) } else { (memory < goal).then_some(memory + 1) }
        };
        let memory = match basic {
            Basic::Letter(wanted) => keep(!first || letter == wanted),
            Basic::Within => keep(!first || second),
            Basic::Last => keep(!seen[0]),
            Basic::Less => keep(!second || seen[0]),
            Basic::At(number) if !seen[0] => count_to(number, first),
            Basic::Distance(_) if !now_seen[0] => keep(!second),
            Basic::Distance(distance) if !seen[1] => count_to(distance, second),
            Basic::Related(relation) if (first || second) && now_seen == [true; 2] => {
                let letter_of = |is_here| if is_here { letter } else { Terminal::from_raw(memory) };
                keep(matrix?.relation(letter_of(first), letter_of(second)) == Some(relation))
            }
            Basic::Related(_) if first || second => Some(letter.raw()),
            _ => Some(memory),
        }?;
        Some(Reading { seen: now_seen, memory })
    }
}

/// A word automaton with its symbols listed.
struct Listed {
    targets: Vec<Vec<State>>,
    accepting: Vec<bool>,
}

fn listed(
    basic: Basic,
    arguments: &[Track],
    symbols: &Symbols,
    matrix: Option<&Matrix>,
    budget: &Budget,
) -> Result<Listed> {
    let is_position = [0, 1].map(|index| arguments.get(index).is_some_and(|track| track.is_position()));
    let mut states = OrderedSet::from_iter([Some(Reading::default())]);
    let mut targets = Vec::new();
    while let Some(&state) = states.get_index(targets.len()) {
        budget.spend(symbols.all.len())?;
        budget.allocate(64 + 16 * symbols.all.len())?;
        budget.states(states.len())?;
        let target = |&symbol| {
            State::new(states.insert_full(state.and_then(|state| state.after(basic, is_position, symbol, matrix))).0)
        };
        targets.push(symbols.all.iter().map(target).collect());
    }
    let accepting = states.iter().map(|state| state.is_some_and(|state| state.seen == is_position)).collect();
    Ok(Listed { targets, accepting })
}

/// The nested automaton that runs a word automaton over the leaves of a tree.
fn lifted(word: &Listed, symbols: &Symbols, budget: &Budget) -> Result<Automaton> {
    let mut shared = SharedForest::default();
    let mut effects = OrderedSet::from_iter([Vec::from_iter((0..word.targets.len()).map(State::new))]);
    let mut steps = Vec::new();
    // Any effect can be that of a prefix and that of a subtree, so both kinds of state are numbered alike.
    while let Some(effect) = effects.get_index(steps.len()).cloned() {
        budget.spend(symbols.all.len() * (1 + effect.len() / 8))?;
        let mut targets = Vec::new();
        for symbol in 0..symbols.all.len() {
            let longer = effect.iter().map(|state| word.targets[state.index()][symbol]).collect();
            let (index, is_new) = effects.insert_full(longer);
            if is_new {
                budget.allocate(64 + size_of_val(&effect[..]))?;
            }
            targets.push(State::new(index));
        }
        steps.push(symbols.diagram(&targets, &mut shared, budget)?);
    }
    let tables = Automaton::explore(true, budget, &mut |prefix, subtree| {
        budget.spend(word.targets.len() / 8)?;
        let both: Vec<State> =
            effects[prefix.index()].iter().map(|state| effects[subtree.index()][state.index()]).collect();
        let close = effects.get_index_of(&both).unwrap_or_default();
        Ok(Cell { step: steps[close], close: State::new(close), prefixes: effects.len(), subtrees: effects.len() })
    })?;
    let accepting = effects.iter().map(|effect| word.accepting[effect[0].index()]).collect();
    Ok(Automaton { forest: shared.forest, accepting, ..tables })
}

/// What a prefix or a subtree holds of the two positions of a [`Link`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mark {
    /// A prefix without a letter of its own.
    Start,
    Neither,
    First,
    Second,
    /// Both, rightly placed unless the handle goes on.
    Ending,
    Done,
    Dead,
}

impl Link {
    /// A prefix with the subtree that follows it.
    fn absorb(self, prefix: Mark, subtree: Mark) -> Mark {
        match (self, prefix, subtree) {
            (Link::Delimits, Mark::Neither, Mark::Done) => Mark::Dead,
            (Link::Opens, Mark::First, Mark::Second) | (_, Mark::Start | Mark::Neither, Mark::Done) => Mark::Done,
            (Link::Opens, Mark::Start, Mark::Second) => Mark::Second,
            (Link::Opens, Mark::First, _) => Mark::Dead,
            (Link::Closes, Mark::Start | Mark::Neither, Mark::First) => Mark::First,
            (_, _, Mark::Neither) => prefix,
            _ => Mark::Dead,
        }
    }

    fn read(self, prefix: Mark, (letter, bits): (Terminal, [bool; 2])) -> Mark {
        match (self, prefix, bits) {
            (Link::Delimits, Mark::Start, _) if letter == Terminal::DELIMITER => Mark::First,
            (Link::Delimits, Mark::First, _) if letter == Terminal::DELIMITER => Mark::Ending,
            (Link::Delimits, ..) if letter == Terminal::DELIMITER || prefix == Mark::Done => Mark::Dead,
            (_, Mark::Start | Mark::Neither, [false, false]) => Mark::Neither,
            (_, Mark::Second | Mark::Done, [false, false]) | (Link::Bounds, Mark::First, [false, false]) => prefix,
            (Link::Opens, Mark::Start, [false, true]) => Mark::Second,
            (Link::Opens | Link::Continues, Mark::Start | Mark::Neither, [true, false]) => Mark::First,
            (Link::Closes | Link::Continues, Mark::First, [false, true]) => Mark::Done,
            (Link::Closes, Mark::Start | Mark::Neither, [true, false]) => Mark::Ending,
            (Link::Bounds, Mark::Start, [true, false]) => Mark::First,
            (Link::Bounds, Mark::Start, [true, true]) | (Link::Bounds, Mark::First, [false, true]) => Mark::Ending,
            _ => Mark::Dead,
        }
    }

    fn close(self, handle: Mark) -> Mark {
        match (self, handle) {
            (_, Mark::Start) => Mark::Neither,
            (Link::Closes, Mark::Ending) => Mark::First,
            (_, Mark::Ending) => Mark::Done,
            (Link::Bounds | Link::Continues | Link::Delimits, Mark::First) => Mark::Dead,
            _ => handle,
        }
    }

    fn automaton(self, symbols: &Symbols, budget: &Budget) -> Result<Automaton> {
        let mut shared = SharedForest::default();
        let (mut prefixes, mut subtrees) =
            (OrderedSet::from_iter([Mark::Start]), OrderedSet::from_iter([Mark::Neither]));
        let tables = Automaton::explore(true, budget, &mut |prefix, subtree| {
            let both = self.absorb(prefixes[prefix.index()], subtrees[subtree.index()]);
            let target = |&symbol| State::new(prefixes.insert_full(self.read(both, symbol)).0);
            let step = symbols.diagram(&Vec::from_iter(symbols.all.iter().map(target)), &mut shared, budget)?;
            let close = State::new(subtrees.insert_full(self.close(both)).0);
            Ok(Cell { step, close, prefixes: prefixes.len(), subtrees: subtrees.len() })
        })?;
        Ok(Automaton {
            forest: shared.forest,
            accepting: subtrees.iter().map(|&mark| mark == Mark::Done).collect(),
            ..tables
        })
    }
}

impl Automaton {
    /// The two arguments may be one track.
    pub fn of_atom(basic: Basic, arguments: &[Track], setting: &Setting, budget: &Budget) -> Result<Automaton> {
        budget.temporarily(|| {
            let symbols = Symbols::new(basic, arguments, &setting.letters);
            if let Basic::Handle(link) = basic {
                return link.automaton(&symbols, budget)?.minimal(budget);
            }
            let word = listed(basic, arguments, &symbols, setting.matrix, budget)?;
            if setting.matrix.is_some() {
                return lifted(&word, &symbols, budget)?.minimal(budget);
            }
            let mut shared = SharedForest::default();
            let tables = Automaton::explore(false, budget, &mut |prefix, _| {
                let step = symbols.diagram(&word.targets[prefix.index()], &mut shared, budget)?;
                Ok(Cell { step, close: EMPTY, prefixes: word.targets.len(), subtrees: 1 })
            })?;
            Automaton { forest: shared.forest, accepting: word.accepting, ..tables }.minimal(budget)
        })
    }
}
