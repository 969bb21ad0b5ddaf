//! From a formula to its automaton, by induction as in Büchi's theorem: a product for a connective, a projection for a
//! quantifier, and minimization after each. Every alternation of quantifiers may cost an exponential.
//!
//! An automaton here rejects all rows of bits in which a position's track does not have exactly one 1, so it is the
//! same however its formula is written. A negation is only noted, since the next product can usually absorb it.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::formula::{Formula, NodeId, Variable};
use super::parts::{Lowering, Part, Shape, ShapeId, Shapes, local, track};
use super::symbolic::atoms::{Basic, Setting};
use super::symbolic::{Automaton, Connective, Letters, Track};
use crate::budget::{Budget, Failure};
use crate::diagnostics::{Error, Result};

/// The automaton of a formula or of its negation.
#[derive(Clone)]
struct Signed {
    automaton: Rc<Automaton>,
    is_negated: bool,
    /// The tracks of the free positions.
    positions: Vec<Track>,
}

/// Keeps the automata of a formula's parts.
pub struct Compiler {
    pub formula: Formula,
    shapes: RefCell<Shapes>,
    sentence: OnceCell<Part>,
    built: RefCell<FxHashMap<ShapeId, Signed>>,
    /// Of the automata in `built`, where one was asked for.
    complements: RefCell<FxHashMap<ShapeId, Rc<Automaton>>>,
    failed: RefCell<FxHashMap<ShapeId, Failure>>,
    /// Accepts any one position.
    single: RefCell<Option<Rc<Automaton>>>,
}

impl Compiler {
    pub fn new(formula: Formula) -> Compiler {
        let (shapes, sentence, built, complements, failed, single) = Default::default();
        Compiler { formula, shapes, sentence, built, complements, failed, single }
    }

    pub fn letters(&self) -> Letters {
        Letters(self.formula.logic.terminals())
    }

    fn lower<T>(&self, budget: &Budget, lower: &dyn Fn(&mut Lowering) -> Result<T>) -> Result<T> {
        if !self.formula.logic.has_automata() {
            let why = "A formula with a quantified matching has no automaton here: it is only tried on short words.";
            return Err(Error::NoTheorem(why.to_owned()));
        }
        budget.stage("unfolding the formula's definitions");
        lower(&mut self.shapes.borrow_mut().lowering(&self.formula, budget))
    }

    /// The whole formula, with its free variables quantified.
    pub fn sentence(&self, budget: &Budget) -> Result<Part> {
        let free: Vec<Track> = self.formula.free.iter().map(|&variable| track(&self.formula, variable)).collect();
        if let Some(known) = self.sentence.get() {
            return Ok(known.clone());
        }
        let sentence = self.lower(budget, &|lowering| {
            let body = lowering.part(self.formula.root())?;
            lowering.exists(&free, body)
        })?;
        Ok(self.sentence.get_or_init(|| sentence).clone())
    }

    pub fn has_built_sentence(&self) -> bool {
        self.sentence.get().is_some_and(|sentence| self.built.borrow().contains_key(&sentence.shape))
    }

    /// A node or its negation, with a track for each position among `variables` even if it does not mention it.
    pub fn part(&self, node: NodeId, holds: bool, variables: &[Variable], budget: &Budget) -> Result<Part> {
        self.lower(budget, &|lowering| {
            let part = lowering.part(node)?;
            let mut conjuncts = vec![if holds { part } else { part.negated() }];
            for track in variables.iter().map(|&variable| track(&self.formula, variable)) {
                if track.is_position() && !conjuncts[0].tracks.contains(&track) {
                    conjuncts.push(lowering.basic(Basic::Any, &[track])?);
                }
            }
            lowering.all(conjuncts)
        })
    }

    /// See [`Lowering::stages`].
    pub fn stages(&self, part: &Part, unknown: &[Variable], budget: &Budget) -> Result<Vec<(Part, Vec<Track>)>> {
        let tracks: Vec<Track> = unknown.iter().map(|&variable| track(&self.formula, variable)).collect();
        self.lower(budget, &|lowering| lowering.stages(&tracks, part.clone()))
    }

    /// The minimal automaton of a part. Track number i is that of the part's i-th variable.
    pub fn automaton(&self, part: &Part, budget: &Budget) -> Result<Rc<Automaton>> {
        if let Some(failure) = self.failed.borrow().get(&part.shape) {
            budget.replay(failure)?;
        }
        if let Err(failure) = budget.recording(|| self.build(part.shape, budget)) {
            let error = failure.error.clone();
            self.failed.borrow_mut().insert(part.shape, failure);
            return Err(error);
        }
        self.failed.borrow_mut().remove(&part.shape);
        let own = self.built.borrow()[&part.shape].clone();
        if own.is_negated == part.is_negated {
            return Ok(own.automaton);
        } else if let Some(known) = self.complements.borrow().get(&part.shape) {
            return Ok(Rc::clone(known));
        }
        let complement = self.affirmed(Signed { is_negated: true, ..own }, budget)?.automaton;
        self.complements.borrow_mut().insert(part.shape, Rc::clone(&complement));
        Ok(complement)
    }

    fn build(&self, wanted: ShapeId, budget: &Budget) -> Result<()> {
        let shapes = self.shapes.borrow();
        let is_missing = |id: &ShapeId| !self.built.borrow().contains_key(id);
        let mut open = vec![wanted];
        while let Some(&id) = open.last() {
            let ((shape, node), waiting) = (shapes.get(id), open.len());
            open.extend(shape.parts().iter().rev().map(|part| part.shape).filter(is_missing));
            if open.len() == waiting && open.pop().is_some_and(|id| is_missing(&id)) {
                budget.stage(format!("building the automaton of `{}`", self.formula.excerpt(node)));
                let signed = self.of_shape(shape, budget)?;
                budget.allocate(200 + signed.automaton.bytes())?;
                self.built.borrow_mut().insert(id, signed);
            }
        }
        Ok(())
    }

    fn of_shape(&self, shape: &Shape, budget: &Budget) -> Result<Signed> {
        match shape {
            Shape::Atom(basic, arguments) => {
                let mut positions: Vec<Track> = arguments.iter().copied().filter(|track| track.is_position()).collect();
                positions.dedup();
                Ok(Signed { automaton: self.atom(*basic, arguments, budget)?, is_negated: false, positions })
            }
            Shape::All(parts) => self.conjunction(parts, budget),
            Shape::Differ([left, right]) => {
                let (left, right) = (self.applied(left, budget)?, self.applied(right, budget)?);
                self.combined(left, right, &|left, right| left != right, budget)
            }
            Shape::Exists(bound, body) => {
                let Signed { automaton, mut positions, .. } = self.affirmed(self.applied(body, budget)?, budget)?;
                let free: Vec<Track> = body.tracks.iter().copied().filter(|track| !bound.contains(track)).collect();
                positions.retain(|track| !bound.contains(track));
                positions.iter_mut().for_each(|track| *track = local(&free, *track));
                let automaton = automaton.project(bound, budget)?.renamed(&|track| local(&free, track));
                Ok(Signed { automaton: Rc::new(automaton), is_negated: false, positions })
            }
        }
    }

    fn conjunction(&self, parts: &[Part], budget: &Budget) -> Result<Signed> {
        // What a conjunct affirms about positions narrows down the rows of bits; what it denies does not.
        let is_late = |part: &&Part| {
            let own = &self.built.borrow()[&part.shape];
            own.is_negated != part.is_negated && !own.positions.is_empty()
        };
        let (late, early): (Vec<&Part>, Vec<&Part>) = parts.iter().partition(is_late);
        let ordered = [early, late].concat();
        ordered[1..].iter().try_fold(self.applied(ordered[0], budget)?, |all, part| {
            self.combined(all, self.applied(part, budget)?, &|left, right| left && right, budget)
        })
    }

    fn atom(&self, basic: Basic, arguments: &[Track], budget: &Budget) -> Result<Rc<Automaton>> {
        let setting = Setting { letters: self.letters(), matrix: self.formula.logic.matrix() };
        Automaton::of_atom(basic, arguments, &setting, budget).map(Rc::new)
    }

    /// The automaton of a part whose shape is built, on the part's own tracks.
    fn applied(&self, part: &Part, budget: &Budget) -> Result<Signed> {
        let Signed { mut automaton, is_negated, mut positions } = self.built.borrow()[&part.shape].clone();
        if part.tracks.last().is_some_and(|last| last.number() >= part.tracks.len()) {
            budget.spend(automaton.bytes() / 64)?;
            automaton = Rc::new(Automaton::clone(&automaton).renamed(&|track| part.tracks[track.number()]));
            positions.iter_mut().for_each(|track| *track = part.tracks[track.number()]);
        }
        Ok(Signed { automaton, is_negated: is_negated != part.is_negated, positions })
    }

    /// Makes an automaton check that each of the `wanted` tracks, too, holds one position.
    fn checking<'a>(&self, signed: &'a Signed, wanted: &[Track], budget: &Budget) -> Result<Cow<'a, Automaton>> {
        let mut automaton = Cow::Borrowed(&*signed.automaton);
        for &track in wanted.iter().filter(|track| !signed.positions.contains(track)) {
            automaton =
                Cow::Owned(automaton.product(&self.single(track, budget)?, &|own, single| own && single, budget)?);
        }
        Ok(automaton)
    }

    fn single(&self, track: Track, budget: &Budget) -> Result<Automaton> {
        let known = self.single.borrow().clone();
        let single = known.map_or_else(|| self.atom(Basic::Any, &[Track::new(0, true)], budget), Ok)?;
        Ok(Automaton::clone(self.single.borrow_mut().insert(single)).renamed(&|_| track))
    }

    fn combined(&self, left: Signed, right: Signed, connective: Connective, budget: &Budget) -> Result<Signed> {
        // Both automata reject what is not a valid row, so the product has to: it stands for the negation if need be.
        let on_automata = |first: bool, second: bool| connective(first != left.is_negated, second != right.is_negated);
        let is_negated = on_automata(false, false);
        let accepts = |first, second| on_automata(first, second) != is_negated;
        // A factor that can accept alone must check the other's positions.
        let first = self.checking(&left, if accepts(true, false) { &right.positions } else { &[] }, budget)?;
        let second = self.checking(&right, if accepts(false, true) { &left.positions } else { &[] }, budget)?;
        let mut positions = left.positions.clone();
        positions.extend(right.positions.iter().filter(|track| !left.positions.contains(track)));
        Ok(Signed { automaton: Rc::new(first.product(&second, &accepts, budget)?), is_negated, positions })
    }

    /// Carries out a negation that is only noted.
    fn affirmed(&self, signed: Signed, budget: &Budget) -> Result<Signed> {
        if !signed.is_negated {
            return Ok(signed);
        }
        let automaton = Rc::new(Rc::unwrap_or_clone(signed.automaton).complement());
        let unchecked = Signed { automaton, is_negated: false, positions: Vec::new() };
        let automaton = match self.checking(&unchecked, &signed.positions, budget)? {
            Cow::Owned(automaton) => Rc::new(automaton),
            Cow::Borrowed(_) => Rc::clone(&unchecked.automaton),
        };
        Ok(Signed { automaton, is_negated: false, positions: signed.positions })
    }
}
