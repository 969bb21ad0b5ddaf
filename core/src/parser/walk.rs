//! The tree as a derivation in the user's grammar, one node at a time.
//!
//! The parser has recorded which nonterminals derive each subtree. Going down, a node knows which of them its parent
//! needs, and so which rule applies. Expanding a node costs its number of children.

use std::ops::Range;

use super::Parser;
use super::tables::{Label, State};
use super::tree::{At, Tree};
use crate::diagnostics::Span;
use crate::grammar::Symbol;
use crate::grammar::operator::handles::Prefix;
use crate::symbols::{Nonterminal, RuleId};

/// The tokens of a subtree, and the one that stands for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Extent {
    root: At,
    first: At,
    last: At,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub symbol: Symbol,
    pub span: Span,
    /// None for a token, and for a nonterminal that derives ε.
    extent: Option<Extent>,
}

impl Node {
    pub fn is_token(&self) -> bool {
        self.symbol.terminal().is_some()
    }
}

pub struct Expansion {
    pub rule: RuleId,
    /// How many children the node has in all.
    pub count: usize,
    pub children: Vec<Node>,
}

/// An accepted input's tree, with the parser that made it.
///
/// Its methods take its own nodes. With another tree's they may panic, or give nodes that mean nothing.
#[derive(Clone, Copy)]
pub struct Derivation<'a> {
    parser: &'a Parser,
    tree: &'a Tree,
    root: Node,
}

impl Tree {
    /// None if the input has a lexical or syntax error.
    ///
    /// # Panics
    /// If the tree was parsed with another grammar.
    pub fn derivation<'a>(&'a self, parser: &'a Parser) -> Option<Derivation<'a>> {
        assert!(self.is_made_by(parser), "the tree is of another grammar");
        let (symbol, root) = (Symbol::Nonterminal(parser.grammar.axiom), self.at_port(self.whole()?.root));
        let root = match root {
            None => Node { symbol, span: Span::default(), extent: None },
            Some(root) => self.subtree(symbol, Extent { root, first: self.after(None)?, last: self.before(None)? }),
        };
        Some(Derivation { parser, tree: self, root })
    }

    fn subtree(&self, symbol: Symbol, extent: Extent) -> Node {
        Node { symbol, span: self.span(extent.first).to(self.span(extent.last)), extent: Some(extent) }
    }
}

impl<'a> Derivation<'a> {
    pub fn root(&self) -> Node {
        self.root
    }

    pub fn name(&self, node: &Node) -> &'a str {
        self.parser.grammar.name(node.symbol)
    }

    /// Every node with its depth, parents first.
    pub fn preorder(self) -> impl Iterator<Item = (usize, Node)> + 'a {
        let mut open = vec![(0, self.root)];
        std::iter::from_fn(move || {
            let (depth, node) = open.pop()?;
            let children = self.expand(&node, 0..usize::MAX).into_iter().flat_map(|expansion| expansion.children);
            open.extend(children.rev().map(|child| (depth + 1, child)));
            Some((depth, node))
        })
    }

    /// A node, and below it the only child of each renaming rule.
    pub fn renamings(&self, node: Node) -> Vec<Node> {
        let grammar = &self.parser.grammar;
        let rules = node.extent.map(|extent| self.parser.tables.derivations(grammar, Handle::of(self, extent).end));
        let renamed = |above: &Node| match grammar.rules[*rules.as_ref()?.get(&above.symbol.nonterminal()?)?].rhs[..] {
            [symbol @ Symbol::Nonterminal(_)] => Some(Node { symbol, ..node }),
            _ => None,
        };
        std::iter::successors(Some(node), renamed).collect()
    }

    /// The rule at a node, and those of its children that lie in `window`. None for a token.
    pub fn expand(&self, node: &Node, window: Range<usize>) -> Option<Expansion> {
        let (grammar, tables) = (&self.parser.grammar, &self.parser.tables);
        let lhs = node.symbol.nonterminal()?;
        let over_the_same_text = |rule: RuleId| {
            let symbols = &grammar.rules[rule].rhs;
            let children = symbols.iter().take(window.end).skip(window.start).map(|&symbol| Node { symbol, ..*node });
            Expansion { rule, count: symbols.len(), children: children.collect() }
        };
        let Some(extent) = node.extent else { return tables.handles.empty_derivation(lhs).map(over_the_same_text) };
        let handle = Handle::of(self, extent);
        let rule = *tables.derivations(grammar, handle.end).get(&lhs)?;
        if grammar.rules[rule].rhs.iter().all(|symbol| symbol.terminal().is_none()) {
            return Some(over_the_same_text(rule));
        }
        let symbols = self.with_empty_nonterminals(rule, self.symbols(&handle, rule)?)?;
        let (mut children, mut terminals) = (Vec::new(), 0);
        for (index, &symbol) in symbols.iter().enumerate().take(window.end) {
            if index >= window.start {
                children.push(self.child(&handle, extent, terminals, symbol)?);
            }
            terminals += usize::from(symbol.terminal().is_some());
        }
        Some(Expansion { rule, count: symbols.len(), children })
    }

    /// The child that follows so many terminals of a handle.
    fn child(&self, handle: &Handle, whole: Extent, terminals: usize, symbol: Symbol) -> Option<Node> {
        let tree = self.tree;
        let (previous, next) =
            (terminals.checked_sub(1).map(|index| handle.spine[index]), handle.spine.get(terminals).copied());
        if symbol.terminal().is_some() {
            return Some(Node { symbol, span: tree.span(next?), extent: None });
        }
        let Some(root) = handle.subtree(tree, terminals) else {
            let place = previous.map_or(tree.span(whole.first).start, |previous| tree.span(previous).end);
            return Some(Node { symbol, span: Span::new(place, place), extent: None });
        };
        let first = if previous.is_some() { tree.after(previous)? } else { whole.first };
        let last = if next.is_some() { tree.before(next)? } else { whole.last };
        Some(tree.subtree(symbol, Extent { root, first, last }))
    }

    /// Chooses a nonterminal for each subtree, from the last to the first, so that the handle spells `rule`.
    fn symbols(&self, handle: &Handle, rule: RuleId) -> Option<Vec<Symbol>> {
        let (tree, tables) = (self.tree, &self.parser.tables);
        let mut prefix = *tables.prefixes(handle.end).iter().find(|&&end| tables.handles.rules(end).contains(&rule))?;
        let mut symbols = Vec::new();
        let mut step_back = |state: State, options: &mut dyn Iterator<Item = Symbol>| {
            let mut ways = options.flat_map(|symbol| tables.prefixes(state).iter().map(move |&from| (from, symbol)));
            let (from, symbol): (Prefix, _) =
                ways.find(|&(from, symbol)| tables.handles.extend(from, symbol) == Some(prefix))?;
            prefix = from;
            symbols.push(symbol);
            Some(())
        };
        for (terminals, &state) in handle.states.iter().enumerate().rev() {
            let gap = tree.label(handle.subtree(tree, terminals));
            if let Some(&next) = handle.spine.get(terminals) {
                let letter = Symbol::Terminal(tree.letter(next).terminal());
                step_back(tables.after_subtree(state, gap), &mut [letter].into_iter())?;
            }
            if gap != Label::NONE {
                step_back(state, &mut tables.nonterminals(gap).iter().copied().map(Symbol::Nonterminal))?;
            }
        }
        symbols.reverse();
        Some(symbols)
    }

    fn with_empty_nonterminals(&self, rule: RuleId, symbols: Vec<Symbol>) -> Option<Vec<Symbol>> {
        let (rule, handles) = (&self.parser.grammar.rules[rule], &self.parser.tables.handles);
        let is_nullable = |nonterminal: Nonterminal| handles.empty_derivation(nonterminal).is_some();
        if !rule.rhs.iter().filter_map(|symbol| symbol.nonterminal()).any(is_nullable) {
            return Some(symbols);
        }
        Some(handles.align(rule, &symbols)?.into_iter().map(|(place, _)| rule.rhs[place]).collect())
    }
}

struct Handle {
    spine: Vec<At>,
    /// The state after each number of terminals, from none to all.
    states: Vec<State>,
    end: State,
}

impl Handle {
    fn of(&Derivation { parser, tree, .. }: &Derivation, extent: Extent) -> Handle {
        let tables = &parser.tables;
        let mut spine: Vec<At> = tree.spine_backwards(tables, extent.root).collect();
        spine.reverse();
        let mut handle = Handle { spine, states: vec![State::START], end: State::DEAD };
        for terminals in 0..=handle.spine.len() {
            let (state, gap) = (handle.states[terminals], tree.label(handle.subtree(tree, terminals)));
            match handle.spine.get(terminals) {
                Some(&next) => handle.states.push(tables.step(state, gap, tree.letter(next))),
                None => handle.end = tables.after_subtree(state, gap),
            }
        }
        handle
    }

    /// The subtree after so many terminals.
    fn subtree(&self, tree: &Tree, terminals: usize) -> Option<At> {
        if terminals == 0 { tree.left(self.spine[0]) } else { tree.right(self.spine[terminals - 1]) }
    }
}
