//! Grammars from chain tables: a subtree state is a nonterminal, and its right sides are the paths that close into it.
//!
//! Where ≐ has a cycle there are infinitely many paths. Eliminating the prefix states one by one, as from a finite
//! automaton to a regular expression, then writes them with `( … )+`. That can take exponential space.

use index_vec::IndexVec;

use super::from_opa::{self, Contexts, Summary};
use super::{ChainAutomaton, ChainState, Edge, Tables};
use crate::automata::opa::{Moves, Opa};
use crate::budget::{Budget, MAX_DOCUMENT_BYTES, MAX_RULES};
use crate::diagnostics::Result;
use crate::grammar::repetition::Piece;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::precedence::Matrix;
use crate::symbols::{Alphabet, Names, Nonterminal, OrderedMap, OrderedSet, State};

/// The symbols that all right sides may hold together, so that the grammar reads back.
const MAX_SYMBOLS: usize = 60_000;

type Side = Vec<Piece<Symbol>>;

/// The trimmed grammar with the paper's nonterminals ⟨a,q,p,b⟩. None if it is too large for a document.
pub fn quadruples(opa: &Opa, budget: &Budget) -> Result<Option<Grammar>> {
    let (all, summaries) = from_opa::summarize(&mut &*opa, &opa.matrix, &Contexts::distinct(&opa.matrix), budget)?;
    let (tables, old) = all.trimmed(budget)?;
    let (letter, state) = (|letter| opa.matrix.alphabet().label(letter), |state: State| opa.states.name(state));
    // Each nonterminal has a rule, and its name is written there.
    let mut lengths = old.iter().filter_map(|old| match summaries[old.index()] {
        Summary::Subtree { entry: (a, q), state: p, right: b } => {
            Some(letter(a).len() + state(q).len() + state(p).len() + letter(b).len())
        }
        _ => None,
    });
    if lengths.clone().count() > MAX_RULES || lengths.try_fold(MAX_DOCUMENT_BYTES, usize::checked_sub).is_none() {
        return Ok(None);
    }
    let name = |subtree: ChainState, _| match summaries[old[subtree].index()] {
        Summary::Subtree { entry: (a, q), state: p, right: b } => {
            format!("⟨{},{},{},{}⟩", letter(a), state(q), state(p), letter(b))
        }
        _ => String::new(),
    };
    Builder::new(&tables, opa.matrix.alphabet(), &name).operator_grammar(budget)
}

/// A grammar of an OPA's language in which a prefix is a nonterminal too. Never large, but not in operator form.
pub fn left_linear_handles(automaton: &mut dyn Moves, matrix: &Matrix, budget: &Budget) -> Result<Grammar> {
    let (tables, _) = budget.temporarily(|| {
        let (all, _) = from_opa::summarize(automaton, matrix, &Contexts::alike(matrix), budget)?;
        all.trimmed(budget)
    })?;
    tables.to_plain_grammar(matrix.alphabet(), budget)
}

fn numbered(_: ChainState, number: usize) -> String {
    format!("N{number}")
}

impl ChainAutomaton {
    /// An operator precedence grammar with no right side in two rules. None if it is too large for a document.
    pub fn to_grammar(&self, budget: &Budget) -> Result<Option<Grammar>> {
        Builder::new(&self.tables, self.matrix.alphabet(), &numbered).operator_grammar(budget)
    }
}

impl Tables {
    /// A rule for each edge, with a nonterminal for each prefix too.
    pub fn to_plain_grammar(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Grammar> {
        budget.allocate_each(self.states + self.edges.len(), 128)?;
        let mut builder = Builder::new(self, alphabet, &numbered);
        for edge in self.edges.iter().filter(|edge| edge.letter.is_some()) {
            let name = || format!("P{}", edge.target.index());
            builder.nonterminals[edge.target].get_or_insert_with(|| builder.grammar.nonterminals.fresh(&name()));
        }
        for edge in &self.edges {
            let prefix = builder.nonterminals[edge.prefix].map(Symbol::Nonterminal);
            let rhs = prefix.into_iter().chain(builder.symbols(edge)).collect();
            builder.grammar.rules.extend(builder.nonterminals[edge.target].map(|lhs| Rule::new(lhs, rhs)));
        }
        builder.grammar.rules.sort_by_key(|rule| rule.lhs);
        Ok(builder.grammar)
    }
}

struct Builder<'a> {
    tables: &'a Tables,
    nonterminals: IndexVec<ChainState, Option<Nonterminal>>,
    /// Begins with the axiom's rules.
    grammar: Grammar,
}

impl<'a> Builder<'a> {
    fn new(tables: &'a Tables, alphabet: &Alphabet, name: &dyn Fn(ChainState, usize) -> String) -> Builder<'a> {
        let mut names = Names::default();
        let axiom = names.intern("S");
        let mut is_subtree = tables.per_state(false);
        tables.edges.iter().for_each(|edge| is_subtree[edge.target] = edge.letter.is_none());
        let nonterminals: IndexVec<ChainState, Option<Nonterminal>> = is_subtree
            .iter_enumerated()
            .map(|(state, is_subtree)| is_subtree.then(|| names.fresh(&name(state, names.len()))))
            .collect();
        let root = |&state: &ChainState| Rule::new(axiom, Vec::from_iter(nonterminals[state].map(Symbol::Nonterminal)));
        let rules = tables.accepting.iter().map(root).collect();
        Builder {
            tables,
            grammar: Grammar { alphabet: alphabet.clone(), nonterminals: names, rules, axiom },
            nonterminals,
        }
    }

    fn symbols(&self, edge: &Edge) -> impl Iterator<Item = Symbol> + use<> {
        self.nonterminals[edge.inner].map(Symbol::Nonterminal).into_iter().chain(edge.letter.map(Symbol::Terminal))
    }

    fn operator_grammar(mut self, budget: &Budget) -> Result<Option<Grammar>> {
        budget.stage("writing the right sides");
        let (into, mut room, mut links) = (self.tables.edges_into(), MAX_SYMBOLS, 0);
        for (subtree, lhs) in self.nonterminals.iter_enumerated().filter_map(|(state, &lhs)| Some((state, lhs?))) {
            let Some(sides) = self.paths_into(subtree, &into, budget)?.eliminate(room, budget)? else {
                return Ok(None);
            };
            for side in sides {
                let Ok(rule) = Rule::from_pieces(lhs, &side) else { return Ok(None) };
                budget.allocate(rule.bytes())?;
                room = room.saturating_sub(side.len());
                links += rule.repetition.as_ref().map_or(0, |repetition| repetition.links());
                self.grammar.rules.push(rule);
            }
            if self.grammar.rules.len() > MAX_RULES || links > 4 * MAX_SYMBOLS {
                return Ok(None);
            }
        }
        Ok(Some(self.grammar))
    }

    /// The prefixes from which `subtree` can be reached, with those merged that continue alike.
    fn paths_into(
        &self,
        subtree: ChainState,
        into: &IndexVec<ChainState, Vec<&Edge>>,
        budget: &Budget,
    ) -> Result<Paths> {
        let mut nodes = OrderedSet::from_iter([ChainState::START, subtree]);
        let (mut edges, mut done) = (Vec::new(), Paths::END);
        while let Some(&target) = nodes.get_index(done) {
            edges.extend(into[target].iter().map(|&edge| (nodes.insert_full(edge.prefix).0, edge, done)));
            done += 1;
        }
        // Each edge gets a place in a signature, and then a side of its own.
        budget.fits(edges.len().saturating_mul(128))?;
        let mut class: Vec<usize> = (0..nodes.len()).map(|node| node.min(Paths::END + 1)).collect();
        loop {
            budget.spend(nodes.len() + 3 * edges.len())?;
            let mut signatures: Vec<_> = class.iter().map(|&own| (own, Vec::new())).collect();
            edges.iter().for_each(|&(from, edge, to)| signatures[from].1.push((edge.inner, edge.letter, class[to])));
            let mut distinct = OrderedSet::default();
            let number = |mut signature: (usize, Vec<_>)| {
                signature.1.sort_unstable();
                signature.1.dedup();
                distinct.insert_full(signature).0
            };
            let finer: Vec<usize> = signatures.into_iter().map(number).collect();
            if std::mem::replace(&mut class, finer) == class {
                break;
            }
        }
        let mut paths = Paths::default();
        edges.sort_by_key(|&(from, edge, to)| (class[from], class[to], edge.inner, edge.letter));
        edges.dedup_by_key(|&mut (from, edge, to)| (class[from], class[to], edge.inner, edge.letter));
        for (from, edge, to) in edges {
            paths
                .sides
                .entry((class[from], class[to]))
                .or_default()
                .push(self.symbols(edge).map(Piece::Symbol).collect());
        }
        Ok(paths)
    }
}

/// A graph whose edges carry the alternatives for a part of a right side.
#[derive(Default)]
struct Paths {
    sides: OrderedMap<(usize, usize), Vec<Side>>,
}

impl Paths {
    const BEGINNING: usize = 0;
    const END: usize = 1;

    /// All paths from the beginning to the end, unless they need more than `room` pieces.
    fn eliminate(mut self, room: usize, budget: &Budget) -> Result<Option<Vec<Side>>> {
        while let Some(node) = self.cheapest_node() {
            budget.spend(2 * self.sides.len())?;
            let mut middles = vec![Side::new()];
            if let Some(repeated) = self.sides.shift_remove(&(node, node)) {
                middles.push([&[Piece::Open], &repeated.join(&Piece::Or)[..], &[Piece::Close]].concat());
            }
            let entering: Vec<_> = self.sides.extract_if(.., |&(_, to), _| to == node).collect();
            let leaving: Vec<_> = self.sides.extract_if(.., |&(from, _), _| from == node).collect();
            let mut size: usize = self.sides.values().flatten().map(Vec::len).sum();
            for ((from, _), befores) in &entering {
                for ((_, to), afters) in &leaving {
                    let sides = self.sides.entry((*from, *to)).or_default();
                    for (before, middle) in
                        befores.iter().flat_map(|before| middles.iter().map(move |middle| (before, middle)))
                    {
                        for after in afters {
                            let side = [&before[..], middle, after].concat();
                            budget.spend(1 + side.len() / 4)?;
                            size += side.len();
                            if size > room {
                                return Ok(None);
                            }
                            budget.fits(2 * size * size_of::<Piece<Symbol>>())?;
                            sides.push(side);
                        }
                    }
                }
            }
        }
        let mut sides = self.sides.swap_remove(&(Paths::BEGINNING, Paths::END)).unwrap_or_default();
        let mut seen = OrderedSet::default();
        let key = |piece: &Piece<Symbol>| {
            (std::mem::discriminant(piece), if let Piece::Symbol(symbol) = *piece { Some(symbol) } else { None })
        };
        sides.retain(|side| seen.insert(Vec::from_iter(side.iter().map(key))));
        Ok(Some(sides))
    }

    /// The inner node whose removal makes the fewest new alternatives.
    fn cheapest_node(&self) -> Option<usize> {
        let mut degrees: OrderedMap<usize, [usize; 2]> = OrderedMap::default();
        for (&(from, to), sides) in self.sides.iter().filter(|((from, to), _)| from != to) {
            degrees.entry(to).or_default()[0] += sides.len();
            degrees.entry(from).or_default()[1] += sides.len();
        }
        let inner = degrees.into_iter().filter(|&(node, _)| node > Paths::END);
        inner.min_by_key(|&(_, [entering, leaving])| entering * leaving).map(|(node, _)| node)
    }
}
