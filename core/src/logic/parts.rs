//! A formula reduced to few operations, in a graph where equal parts are one.
//!
//! Each shape numbers its free variables from 0, so parts that differ only in their variables' names share a shape, and
//! so an automaton. Conjunctions are flattened, and a quantifier is moved onto the conjuncts that mention its variable:
//! an automaton grows exponentially with its free positions, so this matters more than anything else here.

use index_vec::define_index_type;

use super::formula::{Base, DefinitionId, Formula, Kind, NodeId, Predicate, Quantifier, Term, Variable};
use super::symbolic::atoms::{Basic, Link};
use super::symbolic::{MAX_TRACKS, Track};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result, grouped};
use crate::symbols::{OrderedMap, OrderedSet};

/// From this many conjuncts on it pays to say where the delimiters are. Otherwise any handle might be the root, which
/// has no context, and a clause that every context would violate has to be remembered instead of rejected.
const MANY_CLAUSES: usize = 12;

define_index_type! { pub struct ShapeId = u32; }

/// A shape applied to variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub shape: ShapeId,
    pub is_negated: bool,
    /// The free variables in increasing order. The shape calls them 0, 1, ….
    pub tracks: Vec<Track>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Atom(Basic, Vec<Track>),
    All(Vec<Part>),
    Differ([Part; 2]),
    /// The tracks are numbered as in the body's own shape.
    Exists(Vec<Track>, Part),
}

impl Shape {
    pub fn parts(&self) -> &[Part] {
        match self {
            Shape::Atom(..) => &[],
            Shape::All(parts) => parts,
            Shape::Differ(parts) => parts,
            Shape::Exists(_, body) => std::slice::from_ref(body),
        }
    }
}

impl Part {
    pub fn negated(self) -> Part {
        Part { is_negated: !self.is_negated, ..self }
    }

    fn mentions(&self, track: Track) -> bool {
        self.tracks.binary_search(&track).is_ok()
    }

    fn renamed(&self, rename: impl Fn(Track) -> Track) -> Part {
        Part { tracks: self.tracks.iter().copied().map(rename).collect(), ..*self }
    }
}

/// What a shape calls one of the sorted `tracks` that it is applied to.
pub fn local(tracks: &[Track], track: Track) -> Track {
    Track::new(tracks.partition_point(|&other| other < track), track.is_position())
}

/// For a set that just one of several conjuncts mentions, the index of that one.
fn only_mention(conjuncts: &[Part], track: Track) -> Option<usize> {
    let mut mentions = (0..conjuncts.len()).filter(|&index| conjuncts[index].mentions(track));
    mentions.next().filter(|_| !track.is_position() && conjuncts.len() > 1 && mentions.next().is_none())
}

pub fn track(formula: &Formula, variable: Variable) -> Track {
    Track::new(variable.index(), !formula.is_set(variable))
}

#[derive(Default)]
pub struct Shapes {
    /// A shape comes after those of its parts. With each is the first node that needed it.
    all: OrderedMap<Shape, NodeId>,
    /// By the tracks of the parameters and the captured variables.
    uses: OrderedMap<(DefinitionId, Vec<Track>), Part>,
}

impl Shapes {
    pub fn get(&self, id: ShapeId) -> (&Shape, NodeId) {
        let (shape, &node) = self.all.get_index(id.index()).expect("shapes are never removed");
        (shape, node)
    }

    pub fn lowering<'a>(&'a mut self, formula: &'a Formula, budget: &'a Budget) -> Lowering<'a> {
        Lowering { shapes: self, formula, budget, arguments: OrderedMap::default(), node: formula.root() }
    }
}

pub struct Lowering<'a> {
    shapes: &'a mut Shapes,
    formula: &'a Formula,
    budget: &'a Budget,
    /// What the parameters of the definitions being entered stand for. Any other variable has its own track.
    arguments: OrderedMap<Variable, Track>,
    node: NodeId,
}

impl Lowering<'_> {
    pub fn part(&mut self, node: NodeId) -> Result<Part> {
        let formula = self.formula;
        let kind = &formula.nodes[node].kind;
        let mut parts = Vec::new();
        if !matches!(kind, Kind::Atom(..)) {
            for &part in formula.parts(node) {
                parts.push(self.part(part)?);
            }
        }
        self.node = node;
        match kind {
            Kind::Atom(predicate, terms) => self.atom_of_terms(*predicate, terms),
            kind => self.compound(kind, parts),
        }
    }

    fn compound(&mut self, kind: &Kind, mut parts: Vec<Part>) -> Result<Part> {
        match kind {
            Kind::Not(_) => Ok(parts.remove(0).negated()),
            Kind::Or(_) => Ok(self.all(parts.into_iter().map(Part::negated).collect())?.negated()),
            Kind::Implies(_) => Ok(self.all(vec![parts.remove(0), parts.remove(0).negated()])?.negated()),
            Kind::Iff(_) => {
                let (tracks, mut parts) = self.localized(parts)?;
                Ok(self.intern(Shape::Differ([parts.remove(0), parts.remove(0)]), tracks)?.negated())
            }
            Kind::Quantified(quantifier, variables, _) => {
                let tracks: Vec<Track> = variables.iter().map(|&variable| track(self.formula, variable)).collect();
                match quantifier {
                    Quantifier::Exists => self.exists(&tracks, parts.remove(0)),
                    Quantifier::Forall => Ok(self.exists(&tracks, parts.remove(0).negated())?.negated()),
                }
            }
            _ => self.all(parts),
        }
    }

    fn track(&self, variable: Variable) -> Track {
        self.arguments.get(&variable).copied().unwrap_or_else(|| track(self.formula, variable))
    }

    /// A position that no variable of the formula is.
    fn spare(&self, number: usize) -> Track {
        Track::new(self.formula.names.len() + number, true)
    }

    /// Gives each term that is not a variable a position of its own, which is then quantified.
    fn atom_of_terms(&mut self, predicate: Predicate, terms: &[Term]) -> Result<Part> {
        let (mut arguments, mut named, mut conjuncts) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &term) in terms.iter().enumerate() {
            if let Some(variable) = term.variable() {
                arguments.push(self.track(variable));
                continue;
            }
            let position = match predicate {
                Predicate::Defined(id) => track(self.formula, self.formula.definitions[id].parameters[index]),
                _ => self.spare(index),
            };
            conjuncts.push(self.is_term(position, term)?);
            arguments.push(position);
            named.push(position);
        }
        let node = self.node;
        conjuncts.push(match predicate {
            Predicate::Defined(id) => self.use_of(id, &arguments)?,
            _ => self.atom(predicate, &arguments)?,
        });
        self.node = node;
        let body = self.all(conjuncts)?;
        self.exists(&named, body)
    }

    fn is_term(&mut self, position: Track, Term { base, offset }: Term) -> Result<Part> {
        let distance = offset.unsigned_abs();
        let from = |lowering: &mut Self, base| {
            lowering.basic(Basic::Distance(distance), &if offset < 0 { [position, base] } else { [base, position] })
        };
        match base {
            Base::Variable(variable) => from(self, self.track(variable)),
            Base::Zero | Base::First if offset < 0 => Ok(self.basic(Basic::Any, &[])?.negated()),
            Base::Zero | Base::First => self.basic(Basic::At(distance), &[position]),
            Base::Last => {
                let last = self.spare(4);
                let conjuncts = vec![self.basic(Basic::Last, &[last])?, from(self, last)?];
                self.exists_all(&[last], conjuncts)
            }
        }
    }

    fn use_of(&mut self, id: DefinitionId, arguments: &[Track]) -> Result<Part> {
        let definition = &self.formula.definitions[id];
        let captured = definition.captured.iter().map(|&variable| self.track(variable));
        let key = (id, Vec::from_iter(arguments.iter().copied().chain(captured)));
        self.budget.spend(1 + key.1.len())?;
        if let Some(known) = self.shapes.uses.get(&key) {
            return Ok(known.clone());
        }
        let outer = self.arguments.len();
        self.arguments.extend(definition.parameters.iter().copied().zip(arguments.iter().copied()));
        let part = self.part(definition.body)?;
        self.arguments.truncate(outer);
        self.budget.allocate(160 + 8 * key.1.len())?;
        self.shapes.uses.insert(key, part.clone());
        Ok(part)
    }

    fn atom(&mut self, predicate: Predicate, arguments: &[Track]) -> Result<Part> {
        let swapped: Vec<Track> = arguments.iter().rev().copied().collect();
        match predicate {
            Predicate::Truth(truth) => Ok(Part { is_negated: !truth, ..self.basic(Basic::Any, &[])? }),
            Predicate::Letter(letter) => self.basic(Basic::Letter(letter), arguments),
            Predicate::In | Predicate::Subset => self.basic(Basic::Within, arguments),
            Predicate::NotIn => Ok(self.basic(Basic::Within, arguments)?.negated()),
            Predicate::Equal if arguments[0].is_position() => self.basic(Basic::Distance(0), arguments),
            Predicate::Equal => {
                let both_ways = vec![self.basic(Basic::Within, arguments)?, self.basic(Basic::Within, &swapped)?];
                self.all(both_ways)
            }
            Predicate::Unequal => Ok(self.atom(Predicate::Equal, arguments)?.negated()),
            Predicate::Less => self.basic(Basic::Less, arguments),
            Predicate::Greater => self.basic(Basic::Less, &swapped),
            Predicate::AtLeast => Ok(self.basic(Basic::Less, arguments)?.negated()),
            Predicate::AtMost => Ok(self.basic(Basic::Less, &swapped)?.negated()),
            Predicate::Related(relation) => self.basic(Basic::Related(relation), arguments),
            Predicate::Successor => self.basic(Basic::Distance(1), arguments),
            Predicate::First => self.basic(Basic::At(0), arguments),
            Predicate::Last => self.basic(Basic::Last, arguments),
            Predicate::Match => self.basic(Basic::Handle(Link::Continues), arguments),
            Predicate::Mu => {
                let (first, last) = (self.spare(4), self.spare(5));
                let tree = self.atom(Predicate::Tree, &[arguments[0], first, last, arguments[1]])?;
                self.exists(&[first, last], tree)
            }
            Predicate::Tree => {
                let links = [Link::Opens, Link::Bounds, Link::Closes].into_iter().zip(arguments.windows(2));
                let links = links.map(|(link, pair)| self.basic(Basic::Handle(link), pair)).collect::<Result<_>>()?;
                self.all(links)
            }
            Predicate::Defined(id) => self.use_of(id, arguments),
        }
    }

    pub fn basic(&mut self, basic: Basic, arguments: &[Track]) -> Result<Part> {
        let mut tracks = arguments.to_vec();
        tracks.sort_unstable();
        tracks.dedup();
        self.intern(Shape::Atom(basic, arguments.iter().map(|&track| local(&tracks, track)).collect()), tracks)
    }

    fn intern(&mut self, shape: Shape, tracks: Vec<Track>) -> Result<Part> {
        let size = shape.parts().iter().map(|part| 48 + 4 * part.tracks.len()).sum::<usize>();
        self.budget.spend(4 + size / 16)?;
        let entry = self.shapes.all.entry(shape);
        let shape = ShapeId::new(entry.index());
        if let indexmap::map::Entry::Vacant(entry) = entry {
            self.budget.allocate(128 + size)?;
            entry.insert(self.node);
        }
        Ok(Part { shape, is_negated: false, tracks })
    }

    /// The variables of all the parts, and the parts with these numbered from 0.
    fn localized(&self, parts: Vec<Part>) -> Result<(Vec<Track>, Vec<Part>)> {
        let mut tracks: Vec<Track> = parts.iter().flat_map(|part| &part.tracks).copied().collect();
        tracks.sort_unstable();
        tracks.dedup();
        if tracks.len() > MAX_TRACKS {
            let (excerpt, most) = (self.formula.excerpt(self.node), grouped(MAX_TRACKS as u64));
            return Err(Error::TooLarge(format!("`{excerpt}` has more than the limit of {most} free variables.")));
        }
        let parts = parts.iter().map(|part| part.renamed(|track| local(&tracks, track))).collect();
        Ok((tracks, parts))
    }

    fn conjuncts(&self, part: Part) -> Result<Vec<Part>> {
        let (Shape::All(inner), false) = (self.shapes.get(part.shape).0, part.is_negated) else {
            return Ok(vec![part]);
        };
        self.budget.spend(inner.iter().map(|conjunct| 2 + conjunct.tracks.len() / 4).sum())?;
        Ok(inner.iter().map(|conjunct| conjunct.renamed(|track| part.tracks[track.number()])).collect())
    }

    /// The conjunction of one or more parts.
    pub fn all(&mut self, parts: Vec<Part>) -> Result<Part> {
        if let [only] = &parts[..] {
            return Ok(only.clone());
        }
        let mut flat = OrderedSet::default();
        for part in parts {
            flat.extend(self.conjuncts(part)?);
        }
        if flat.len() == 1 {
            return Ok(flat[0].clone());
        }
        let (tracks, parts) = self.localized(Vec::from_iter(flat))?;
        self.intern(Shape::All(parts), tracks)
    }

    /// A conjunction that is about to be compiled as it stands.
    fn clauses(&mut self, mut conjuncts: Vec<Part>) -> Result<Part> {
        if conjuncts.len() >= MANY_CLAUSES && self.formula.logic.has_delimiters() {
            conjuncts.insert(0, self.basic(Basic::Handle(Link::Delimits), &[])?);
        }
        self.all(conjuncts)
    }

    /// Splits the search for one satisfying value of the `unknown` tracks into parts to be solved in turn, each with the
    /// tracks that it settles. A set that only one conjunct mentions is left for later, so it burdens no other.
    pub fn stages(&mut self, unknown: &[Track], body: Part) -> Result<Vec<(Part, Vec<Track>)>> {
        let (mut conjuncts, mut first, mut later) = (self.conjuncts(body)?, Vec::new(), Vec::new());
        for &track in unknown {
            self.budget.spend(conjuncts.len())?;
            let Some(index) = only_mention(&conjuncts, track) else {
                first.push(track);
                continue;
            };
            later.push((conjuncts[index].clone(), vec![track]));
            conjuncts[index] = self.exists(&[track], conjuncts[index].clone())?;
        }
        later.push((self.clauses(conjuncts)?, first));
        later.reverse();
        Ok(later)
    }

    fn exists_all(&mut self, tracks: &[Track], conjuncts: Vec<Part>) -> Result<Part> {
        let body = self.all(conjuncts)?;
        self.exists(tracks, body)
    }

    /// Positions go one at a time, from the last. Sets go together, since they tend to describe one run between them.
    pub fn exists(&mut self, tracks: &[Track], body: Part) -> Result<Part> {
        // There is always a position, so a variable that is not mentioned can be dropped.
        let tracks: Vec<Track> = tracks.iter().rev().copied().filter(|&track| body.mentions(track)).collect();
        if tracks.is_empty() {
            return Ok(body);
        }
        let mut conjuncts = self.conjuncts(body)?;
        let mut sets = Vec::new();
        for &track in &tracks {
            self.budget.spend(conjuncts.len())?;
            if track.is_position() || only_mention(&conjuncts, track).is_some() {
                self.quantify_some(&[track], &mut conjuncts)?;
            } else {
                sets.push(track);
            }
        }
        self.quantify_some(&sets, &mut conjuncts)?;
        self.all(conjuncts)
    }

    /// Replaces the conjuncts that mention any of the tracks by their quantified conjunction.
    fn quantify_some(&mut self, tracks: &[Track], conjuncts: &mut Vec<Part>) -> Result<()> {
        let is_inside = |conjunct: &Part| tracks.iter().any(|&track| conjunct.mentions(track));
        let Some(place) = conjuncts.iter().position(is_inside) else { return Ok(()) };
        let inside = conjuncts.extract_if(.., |conjunct| is_inside(conjunct)).collect();
        let body = self.clauses(inside)?;
        let quantified = if body.is_negated && matches!(self.shapes.get(body.shape).0, Shape::All(_)) {
            let mut refuted = Vec::new();
            for conjunct in self.conjuncts(body.negated())? {
                refuted.push(self.exists(tracks, conjunct.negated())?.negated());
            }
            self.all(refuted)?.negated()
        } else {
            let (bound, free): (Vec<Track>, _) = body.tracks.iter().partition(|track| tracks.contains(track));
            let own = |track| local(&body.tracks, track);
            self.intern(Shape::Exists(bound.into_iter().map(own).collect(), body.renamed(own)), free)?
        };
        conjuncts.splice(place..place, self.conjuncts(quantified)?);
        Ok(())
    }
}
