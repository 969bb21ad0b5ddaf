//! The chains of a run, and its μ relation.

use super::Trace;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::figure::layout::arcs::{self, Arc, Letter};
use crate::figure::layout::label;
use crate::figure::{Link, Style, export};
use crate::precedence::Structure;

/// How many gaps between letters an arc passes in one step of the layout.
const GAPS_PER_STEP: usize = 32;

/// A part of the word that is reduced as one, with the two letters around it. Positions are those of `#word#`, so the
/// word's letters count from 1.
///
/// ```
/// use opl_core::{Budget, Document};
///
/// let grammar = Document::read("E -> E + e | e")?;
/// let trace = grammar.trace(&grammar.word("e+e")?, &Budget::default())?;
/// let last = trace.chains().last().unwrap();
/// assert_eq!((last.left, last.spine, last.right, last.is_simple), (0, &[2, 3][..], 4, false));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chain<'a> {
    /// The position before it, which yields precedence to its first letter.
    pub left: usize,
    /// The positions of its own letters, each equal in precedence to the next.
    pub spine: &'a [usize],
    /// The position after it, over which its last letter takes precedence.
    pub right: usize,
    /// Whether no other chain lies inside it.
    pub is_simple: bool,
}

impl Trace {
    /// The chains that the run reduces, in that order. A machine without a matrix has none.
    pub fn chains(&self) -> impl Iterator<Item = Chain<'_>> {
        self.run.structure().into_iter().flat_map(|(structure, steps)| {
            structure.reduced_by(steps).map(|chain| Chain {
                left: chain.left,
                spine: &chain.spine,
                right: chain.right,
                is_simple: chain.is_simple(),
            })
        })
    }

    /// The pairs of μ: the positions around each of [`Trace::chains`].
    pub fn mu(&self) -> impl Iterator<Item = (usize, usize)> {
        self.chains().map(|chain| (chain.left, chain.right))
    }

    /// The whole word as SVG, with an arc of μ over each chain.
    ///
    /// ```
    /// use opl_core::{Budget, Document};
    ///
    /// let (grammar, budget) = (Document::read("E -> E + e | e")?, Budget::default());
    /// let svg = grammar.trace(&grammar.word("e+e")?, &budget)?.chains_svg(&budget)?;
    /// assert!(svg.contains("<desc>(0, 2), (0, 4)</desc>"));
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn chains_svg(&self, budget: &Budget) -> Result<String> {
        let Some((Structure { terminals, .. }, _)) = self.run.structure() else {
            return Err(crate::Error::Unsupported(format!("A run on `{}` has no chains.", self.machine.id())));
        };
        export::reserve_svg(2 * terminals.len() + self.mu().count(), budget)?;
        self.mu().try_for_each(|(left, right)| budget.spend((right - left) / GAPS_PER_STEP))?;
        let letters = terminals.iter().map(|&letter| Letter {
            label: label(self.case.alphabet().label(letter)),
            style: Style::Terminal,
            link: Link::default(),
        });
        let arcs = self.mu().map(|(from, to)| Arc { from, to, link: Link::default(), is_faint: false });
        Ok(export::svg(&arcs::draw("The μ relation", 0, letters.collect(), arcs.collect()).drawing))
    }
}
