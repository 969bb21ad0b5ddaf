//! Shared decision diagrams whose leaves are states: one diagram stands for a state's moves on all letters.

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::State;

/// What a test and its entries in the hash tables take while a construction runs.
pub const TEST_BYTES: usize = 48;
const LEAF: u32 = 1 << 31;

/// One bit of a symbol. Every path tests bits in increasing order.
pub type Bit = u32;

/// A leaf, or the root of a diagram in some [`Forest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Diagram(u32);

impl Diagram {
    #[inline(always)]
    pub fn leaf(state: State) -> Diagram {
        Diagram(state.raw() | LEAF)
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.0 & LEAF != 0
    }

    /// The state of a leaf.
    #[inline(always)]
    pub fn state(self) -> State {
        State::from_raw_unchecked(self.0 & !LEAF)
    }

    /// The place of a test in its forest, or a number beyond all places for a leaf.
    #[inline(always)]
    pub fn raw(self) -> u32 {
        self.0
    }

    /// Two diagrams as one key.
    #[inline(always)]
    pub fn with(self, other: Diagram) -> u64 {
        u64::from(self.0) << 32 | u64::from(other.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    pub bit: Bit,
    pub low: Diagram,
    pub high: Diagram,
}

/// A test comes after those it leads to, so a pass in order needs no recursion.
#[derive(Clone, Debug, Default)]
pub struct Forest {
    pub tests: Vec<Test>,
}

pub type PathVisitor<'a> = dyn FnMut(&[(Bit, bool)], State) -> Result<()> + 'a;

impl Forest {
    #[inline(always)]
    pub fn add(&mut self, test: Test) -> Diagram {
        if test.low == test.high {
            return test.low;
        }
        self.tests.push(test);
        Diagram(self.tests.len() as u32 - 1)
    }

    /// The first test. A leaf counts as testing a bit after all others, to no effect.
    #[inline(always)]
    pub fn top(&self, diagram: Diagram) -> Test {
        match self.tests.get(diagram.0 as usize) {
            Some(&test) => test,
            None => Test { bit: Bit::MAX, low: diagram, high: diagram },
        }
    }

    /// Follows the tests as long as their bits are known.
    pub fn follow(&self, mut diagram: Diagram, known: impl Fn(Bit) -> Option<bool>) -> Diagram {
        while let Some(test) = self.tests.get(diagram.0 as usize) {
            let Some(value) = known(test.bit) else { break };
            diagram = if value { test.high } else { test.low };
        }
        diagram
    }

    /// Visits every path that agrees with the known bits, with the other bits that it tests and its leaf.
    pub fn paths(
        &self,
        root: Diagram,
        known: &dyn Fn(Bit) -> Option<bool>,
        budget: &Budget,
        visit: &mut PathVisitor,
    ) -> Result<()> {
        let (mut path, mut open) = (Vec::new(), vec![(root, 0, None)]);
        while let Some((diagram, depth, choice)) = open.pop() {
            budget.spend(1)?;
            path.truncate(depth);
            path.extend(choice);
            let diagram = self.follow(diagram, known);
            if diagram.is_leaf() {
                visit(&path, diagram.state())?;
            } else {
                let Test { bit, low, high } = self.top(diagram);
                open.extend([(high, path.len(), Some((bit, true))), (low, path.len(), Some((bit, false)))]);
            }
        }
        Ok(())
    }
}

/// The earlier of the bits that two diagrams test first, and the pairs of diagrams for its two values.
#[inline(always)]
pub fn split(left: (Diagram, Test), right: (Diagram, Test)) -> (Bit, [(Diagram, Diagram); 2]) {
    let bit = left.1.bit.min(right.1.bit);
    let sides = |(whole, top): (Diagram, Test)| if top.bit == bit { (top.low, top.high) } else { (whole, whole) };
    let (left, right) = (sides(left), sides(right));
    (bit, [(left.0, right.0), (left.1, right.1)])
}

/// A forest without duplicates, in which diagrams of the same function are equal.
#[derive(Default)]
pub struct SharedForest {
    pub forest: Forest,
    known: FxHashMap<Test, Diagram>,
}

impl SharedForest {
    #[inline(always)]
    pub fn add(&mut self, test: Test) -> Diagram {
        if test.low == test.high {
            return test.low;
        }
        *self.known.entry(test).or_insert_with(|| self.forest.add(test))
    }

    /// Empties the forest, and makes room for that many tests.
    pub fn reset(&mut self, room: usize) {
        self.forest.tests.clear();
        self.known.clear();
        self.known.reserve(room);
    }

    /// The diagram that chooses among `cases` by the number that `bits` spell, the first being the highest.
    pub fn choice(&mut self, bits: &[Bit], mut cases: Vec<Diagram>) -> Diagram {
        for &bit in bits.iter().rev() {
            let half = cases.len() / 2;
            for index in 0..half {
                cases[index] = self.add(Test { bit, low: cases[2 * index], high: cases[2 * index + 1] });
            }
            cases.truncate(half);
        }
        cases[0]
    }
}
