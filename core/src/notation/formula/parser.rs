//! The connectives, quantifiers and definitions of a formula, by recursive descent no deeper than [`MAX_DEPTH`].
//!
//! A syntax error ends the reading. A wrong name does not, so that all of those are underlined at once.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::lexer::{Lexeme, Token};
use crate::diagnostics::{Diagnostic, Span, count};
use crate::logic::formula::{
    Base, Definition, DefinitionId, Formula, Kind, MAX_DEPTH, Node, NodeId, Predicate, Variable,
};
use crate::logic::symbolic::MAX_TRACKS;
use crate::notation::tokens::{Problems, cited};
use crate::symbols::OrderedSet;

pub type Parsed<T> = Result<T, Diagnostic>;

/// What each name means here: the last entry hides those before it.
pub struct Scope<'a, T>(FxHashMap<&'a str, Vec<T>>);

impl<'a, T: Copy> Scope<'a, T> {
    pub fn find(&self, name: &str) -> Option<T> {
        self.0.get(name)?.last().copied()
    }

    fn enter(&mut self, name: &'a str, meaning: T) {
        self.0.entry(name).or_default().push(meaning);
    }

    fn leave(&mut self, name: &str) {
        self.0.get_mut(name).and_then(Vec::pop);
    }
}

pub struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    next: usize,
    pub formula: Formula,
    pub problems: Problems,
    pub variables: Scope<'a, Variable>,
    pub definitions: Scope<'a, DefinitionId>,
    /// The places of the letters, for highlighting.
    pub letters: Vec<Span>,
    depths: IndexVec<NodeId, usize>,
    nesting: usize,
}

/// The connectives, loosest first.
const LEVELS: [Lexeme; 4] = [Lexeme::Iff, Lexeme::Implies, Lexeme::Or, Lexeme::And];

impl<'a> Parser<'a> {
    /// `formula` has no nodes yet.
    pub fn new(text: &'a str, tokens: Vec<Token>, formula: Formula, problems: Problems) -> Parser<'a> {
        let (variables, definitions) = (Scope(FxHashMap::default()), Scope(FxHashMap::default()));
        let (letters, depths) = (Vec::new(), IndexVec::new());
        Parser { text, tokens, next: 0, formula, problems, variables, definitions, letters, depths, nesting: 0 }
    }

    pub fn whole(&mut self, free: &[Span]) -> Parsed<()> {
        self.formula.free = self.declare(free);
        self.formula()?;
        match self.peek(0) {
            Lexeme::End => Ok(()),
            Lexeme::Sign(')') => Err(Diagnostic::error(self.span(), "This `)` closes nothing.")),
            _ => Err(self.expected("a connective such as `&`")),
        }
    }

    pub fn peek(&self, ahead: usize) -> &Lexeme {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)].lexeme
    }

    /// That of the next token.
    pub fn span(&self) -> Span {
        self.tokens[self.next].span
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.next - 1].span)
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// The next token must not be the end.
    pub fn take(&mut self) -> Span {
        self.next += 1;
        self.tokens[self.next - 1].span
    }

    pub fn take_if(&mut self, lexeme: &Lexeme) -> Option<Span> {
        (self.peek(0) == lexeme).then(|| self.take())
    }

    pub fn require(&mut self, lexeme: &Lexeme, what: &str) -> Parsed<Span> {
        self.take_if(lexeme).ok_or_else(|| self.expected(what))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::error(
            self.span(),
            match self.peek(0) {
                Lexeme::End => format!("The formula ends here, where {what} should follow."),
                Lexeme::Sign('%') => "Directives come before `%formula`, which takes the rest of the text.".to_owned(),
                _ => format!("Expected {what}, not {}.", cited(self.text(self.span()))),
            },
        )
    }

    pub fn add(&mut self, kind: Kind, span: Span) -> Parsed<NodeId> {
        let id = self.formula.nodes.push(Node { kind, span });
        let depth = 1 + self.formula.parts(id).iter().map(|&part| self.depths[part]).max().unwrap_or(0);
        self.depths.push(depth);
        if depth > MAX_DEPTH { Err(too_deep(span)) } else { Ok(id) }
    }

    /// Operands and connectives are listed first and grouped afterwards, so that only nesting takes stack.
    fn formula(&mut self) -> Parsed<NodeId> {
        let (mut operands, mut levels) = (Vec::new(), Vec::new());
        loop {
            let start = self.span();
            operands.push((self.operand()?, self.since(start)));
            let Some(level) = LEVELS.iter().position(|connective| connective == self.peek(0)) else { break };
            levels.push(level);
            self.take();
        }
        Ok(self.grouped(&operands, &levels, 0)?.0)
    }

    /// `levels` are those of the connectives between the operands, none of them looser than `level`.
    fn grouped(&mut self, operands: &[(NodeId, Span)], levels: &[usize], level: usize) -> Parsed<(NodeId, Span)> {
        if levels.is_empty() {
            return Ok(operands[0]);
        }
        let (mut groups, mut start) = (Vec::new(), 0);
        for tighter in levels.split(|&other| other == level) {
            groups.push(self.grouped(&operands[start..=start + tighter.len()], tighter, level + 1)?);
            start += tighter.len() + 1;
        }
        let (mut right, end) = groups[groups.len() - 1];
        let (parts, span) = (groups.iter().map(|group| group.0).collect(), groups[0].1.to(end));
        match &LEVELS[level] {
            _ if groups.len() == 1 => {}
            Lexeme::And => right = self.add(Kind::And(parts), span)?,
            Lexeme::Or => right = self.add(Kind::Or(parts), span)?,
            arrow => {
                let kind = if *arrow == Lexeme::Iff { Kind::Iff } else { Kind::Implies };
                for &(left, start) in groups.iter().rev().skip(1) {
                    right = self.add(kind([left, right]), start.to(end))?;
                }
            }
        }
        Ok((right, span))
    }

    fn operand(&mut self) -> Parsed<NodeId> {
        self.nesting += 1;
        let start = self.span();
        let node = match *self.peek(0) {
            _ if self.nesting > MAX_DEPTH => Err(too_deep(start)),
            Lexeme::Not => {
                self.take();
                self.operand().and_then(|part| self.add(Kind::Not(part), self.since(start)))
            }
            Lexeme::Sign('(') => {
                self.take();
                self.formula().and_then(|inner| self.closed(start).map(|()| inner))
            }
            Lexeme::Quantifier(_) => self.quantified(),
            Lexeme::Let => self.with_definitions(),
            _ => self.atom(),
        };
        self.nesting -= 1;
        node
    }

    fn closed(&mut self, opening: Span) -> Parsed<()> {
        if *self.peek(0) == Lexeme::End {
            return Err(Diagnostic::error(opening, "This `(` is never closed."));
        }
        self.require(&Lexeme::Sign(')'), "a connective or `)`").map(drop)
    }

    fn names(&mut self) -> Parsed<Vec<Span>> {
        let mut names = vec![self.require(&Lexeme::Name, "a variable")?];
        while self.take_if(&Lexeme::Sign(',')).is_some() {
            names.push(self.require(&Lexeme::Name, "a variable")?);
        }
        Ok(names)
    }

    fn declare(&mut self, names: &[Span]) -> Vec<Variable> {
        let first = self.formula.names.next_idx();
        let declare = |&span: &Span| {
            let name = self.text(span);
            if self.variables.find(name).is_some_and(|earlier| earlier >= first) {
                self.problems.add(Diagnostic::error(span, format!("{} is listed twice.", cited(name))));
            }
            let variable = self.formula.names.push(name.to_owned());
            self.variables.enter(name, variable);
            variable
        };
        names.iter().map(declare).collect()
    }

    /// Reads a formula in which the names are variables.
    fn binding(&mut self, names: &[Span]) -> Parsed<(Vec<Variable>, NodeId)> {
        let variables = self.declare(names);
        let body = self.formula()?;
        names.iter().for_each(|&name| self.variables.leave(&self.text[name.range()]));
        Ok((variables, body))
    }

    fn quantified(&mut self) -> Parsed<NodeId> {
        let Lexeme::Quantifier(quantifier) = *self.peek(0) else { return Err(self.expected("a quantifier")) };
        let start = self.take();
        let names = self.names()?;
        if !matches!(self.peek(0), Lexeme::Quantifier(_)) && self.take_if(&Lexeme::Sign('.')).is_none() {
            self.require(&Lexeme::Sign(':'), "`:` after the variables")?;
        }
        let (variables, body) = self.binding(&names)?;
        self.add(Kind::Quantified(quantifier, variables, body), self.since(start))
    }

    fn with_definitions(&mut self) -> Parsed<NodeId> {
        let (start, mut ids) = (self.span(), Vec::new());
        while self.take_if(&Lexeme::Let).is_some() {
            ids.push(self.definition()?);
        }
        let body = self.formula()?;
        ids.iter().for_each(|&id| self.definitions.leave(&self.formula.definitions[id].name));
        self.add(Kind::Let(ids, body), self.since(start))
    }

    fn definition(&mut self) -> Parsed<DefinitionId> {
        let place = self.require(&Lexeme::Name, "a name for the definition")?;
        let name = self.text(place);
        let mut parameters = Vec::new();
        if self.take_if(&Lexeme::Sign('(')).is_some() {
            parameters = self.names()?;
            self.require(&Lexeme::Sign(')'), "`,` or `)`")?;
        }
        if parameters.len() == 1 && self.formula.logic.alphabet().find(name).is_some() {
            self.problems.add(Diagnostic::error(place, format!("{} is a letter. Choose another name.", cited(name))));
        }
        self.require(&Lexeme::Defines, "`:=`")?;
        let (first_node, first_variable) = (self.formula.nodes.next_idx(), self.formula.names.next_idx());
        let (parameters, body) = self.binding(&parameters)?;
        self.require(&Lexeme::Sign(';'), "`;` at the end of the definition")?;
        let captured = self.mentioned_since(first_node, first_variable);
        if captured.len() > MAX_TRACKS {
            let message =
                format!("This definition depends on more than the limit of {}.", count(MAX_TRACKS, "variable"));
            return Err(Diagnostic::error(place, message));
        }
        let id = self.formula.definitions.push(Definition { name: name.to_owned(), parameters, captured, body });
        self.definitions.enter(name, id);
        Ok(id)
    }

    /// The variables before `outer` that the nodes from `first` on depend on.
    fn mentioned_since(&self, first: NodeId, outer: Variable) -> Vec<Variable> {
        let (mut variables, mut used) = (OrderedSet::default(), OrderedSet::default());
        for node in &self.formula.nodes[first..] {
            let Kind::Atom(predicate, terms) = &node.kind else { continue };
            variables.extend(terms.iter().filter_map(|term| match term.base {
                Base::Variable(variable) => Some(variable),
                _ => None,
            }));
            if let Predicate::Defined(id) = *predicate
                && used.insert(id)
            {
                variables.extend(&self.formula.definitions[id].captured);
            }
        }
        variables.into_iter().filter(|&variable| variable < outer).collect()
    }
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("The formula nests deeper than the limit of {MAX_DEPTH} levels."))
}
