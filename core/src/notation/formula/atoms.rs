//! The atoms of a formula, and the checks on their names and arguments.

use super::lexer::Lexeme;
use super::parser::{Parsed, Parser};
use crate::diagnostics::{Diagnostic, Span, count, grouped};
use crate::logic::formula::{Base, Kind, Logic, NodeId, Predicate, Term, is_set_name};
use crate::notation::tokens::cited;
use crate::symbols::Terminal;

const MAX_NUMBER: i32 = 1_000_000;

/// Each with the number of its arguments.
pub const BUILT_IN: [(&str, Predicate, usize); 7] = [
    ("succ", Predicate::Successor, 2),
    ("first", Predicate::First, 1),
    ("last", Predicate::Last, 1),
    ("mu", Predicate::Mu, 2),
    ("μ", Predicate::Mu, 2),
    ("match", Predicate::Match, 2),
    ("Tree", Predicate::Tree, 4),
];

#[derive(Clone, Copy)]
struct Argument {
    term: Term,
    is_set: bool,
    span: Span,
}

impl Parser<'_> {
    pub fn atom(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let is_bare_name = !matches!(self.peek(1), Lexeme::Infix(_) | Lexeme::Sign('+' | '-'));
        match (self.peek(0).clone(), self.peek(1)) {
            (Lexeme::Truth(truth), _) => {
                self.take();
                self.add(Kind::Atom(Predicate::Truth(truth), Vec::new()), start)
            }
            (Lexeme::Quoted(name), _) => self.application(&name, true),
            (Lexeme::Name | Lexeme::Number | Lexeme::Sign(_), Lexeme::Sign('(')) => {
                self.application(self.text(start), false)
            }
            (Lexeme::Name, _) if is_bare_name && self.definitions.find(self.text(start)).is_some() => {
                self.application(self.text(start), false)
            }
            (Lexeme::Name, _) if is_bare_name && self.variables.find(self.text(start)).is_none() => {
                let name = cited(self.text(start));
                Err(Diagnostic::error(
                    start,
                    match self.formula.logic.alphabet().find(self.text(start)) {
                        Some(_) => format!("The letter {name} needs a position in parentheses after it."),
                        None => format!("{name} is not defined. A formula is named by `let name := formula;`."),
                    },
                ))
            }
            (Lexeme::Name | Lexeme::Number, _) => self.comparisons(),
            _ => Err(self.expected("a formula")),
        }
    }

    fn complain(&mut self, span: Span, message: String) {
        self.problems.add(Diagnostic::error(span, message));
    }

    fn number(&mut self) -> Parsed<i32> {
        let span = self.require(&Lexeme::Number, "a number")?;
        let number = self.text(span).parse().ok().filter(|&number| number <= MAX_NUMBER);
        number.ok_or_else(|| {
            Diagnostic::error(span, format!("The limit for a number is {}.", grouped(MAX_NUMBER as u64)))
        })
    }

    fn argument(&mut self) -> Parsed<Argument> {
        let start = self.span();
        let (mut term, mut is_set) = (Term { base: Base::Zero, offset: 0 }, false);
        if *self.peek(0) == Lexeme::Number {
            term.offset = self.number()?;
            return Ok(Argument { term, is_set, span: start });
        }
        let name = self.require(&Lexeme::Name, "a variable or a number").map(|span| self.text(span))?;
        is_set = is_set_name(name);
        match (self.variables.find(name), name) {
            (Some(variable), _) => term.base = Base::Variable(variable),
            (None, "first") => term.base = Base::First,
            (None, "last") => term.base = Base::Last,
            (None, _) => {
                let message = "is not bound. Quantify it with `exists` or `forall`, or list it after `%free`.";
                self.complain(start, format!("{} {message}", cited(name)));
            }
        }
        if let Lexeme::Sign(sign @ ('+' | '-')) = *self.peek(0) {
            self.take();
            term.offset = self.number()? * if sign == '+' { 1 } else { -1 };
            self.check(Argument { term, is_set, span: start }, false);
        }
        Ok(Argument { term, is_set, span: self.since(start) })
    }

    fn check(&mut self, argument: Argument, wants_set: bool) {
        let complaint = match (argument.is_set, wants_set) {
            (false, true) => "is a position, but a set is needed here. Sets start with a capital letter.",
            (true, false) => "is a set, but a position is needed here. Positions start with a small letter.",
            _ => return,
        };
        self.complain(argument.span, format!("{} {complaint}", cited(self.text(argument.span))));
    }

    /// `x < y`, or a chain such as `x < y <= z`.
    fn comparisons(&mut self) -> Parsed<NodeId> {
        let (start, mut left, mut atoms) = (self.span(), self.argument()?, Vec::new());
        while let Lexeme::Infix(predicate) = *self.peek(0) {
            let sign = self.take();
            self.check_logic(predicate, sign);
            let right = self.argument()?;
            let wants_sets = match predicate {
                Predicate::In | Predicate::NotIn => [false, true],
                Predicate::Subset => [true, true],
                Predicate::Equal | Predicate::Unequal => [left.is_set; 2],
                _ => [false, false],
            };
            self.check(left, wants_sets[0]);
            self.check(right, wants_sets[1]);
            atoms.push(self.add(Kind::Atom(predicate, vec![left.term, right.term]), left.span.to(right.span))?);
            left = right;
        }
        match atoms[..] {
            [] => Err(self.expected("a comparison such as `<` or `in`")),
            [only] => Ok(only),
            _ => self.add(Kind::And(atoms), self.since(start)),
        }
    }

    fn check_logic(&mut self, predicate: Predicate, name: Span) {
        let needs = match (predicate, &self.formula.logic) {
            (Predicate::Match, Logic::Nested(..))
            | (Predicate::Mu | Predicate::Tree | Predicate::Related(_), Logic::Precedence(_)) => return,
            (Predicate::Match, _) => "`%calls` and `%returns`",
            (Predicate::Mu | Predicate::Tree | Predicate::Related(_), _) => "a `%matrix`",
            _ => return,
        };
        self.complain(name, format!("{} needs a formula over {needs}.", cited(self.text(name))));
    }

    /// A letter, a definition or a built-in predicate, with its arguments.
    fn application(&mut self, name: &str, is_quoted: bool) -> Parsed<NodeId> {
        let (place, mut arguments) = (self.take(), Vec::new());
        if is_quoted || *self.peek(0) == Lexeme::Sign('(') {
            self.require(&Lexeme::Sign('('), "a position in parentheses")?;
            arguments.push(self.argument()?);
            while self.take_if(&Lexeme::Sign(',')).is_some() {
                arguments.push(self.argument()?);
            }
            self.require(&Lexeme::Sign(')'), "`,` or `)`")?;
        }
        let (predicate, wants_sets) = self.meaning(name, is_quoted, arguments.len(), place).unwrap_or_else(|| {
            let complaint = match name {
                "#" => "is a position only in a formula over a `%matrix`.",
                _ if is_quoted || arguments.len() == 1 => "is not a letter of the alphabet.",
                _ => "is not defined. A predicate is named by `let name(x, y) := formula;`.",
            };
            self.complain(place, format!("{} {complaint}", cited(name)));
            (Predicate::Truth(false), arguments.iter().map(|argument| argument.is_set).collect())
        });
        if wants_sets.len() == arguments.len() {
            arguments.iter().zip(wants_sets).for_each(|(&argument, wants_set)| self.check(argument, wants_set));
        } else {
            let wanted = count(wants_sets.len(), "argument");
            self.complain(self.since(place), format!("{} takes {wanted}, not {}.", cited(name), arguments.len()));
        }
        self.add(Kind::Atom(predicate, arguments.iter().map(|argument| argument.term).collect()), self.since(place))
    }

    /// The predicate of that name, and which of its arguments are sets. The number of arguments settles a clash.
    fn meaning(
        &mut self,
        name: &str,
        is_quoted: bool,
        arguments: usize,
        place: Span,
    ) -> Option<(Predicate, Vec<bool>)> {
        let formula = &self.formula;
        let delimiter = (name == "#" && formula.logic.has_delimiters()).then_some(Terminal::DELIMITER);
        let named = formula.logic.alphabet().find(name);
        let letter = if is_quoted { named.or(delimiter) } else { delimiter.or(named) };
        let mut other = None;
        if let Some(id) = self.definitions.find(name) {
            let parameters = &formula.definitions[id].parameters;
            other =
                Some((Predicate::Defined(id), parameters.iter().map(|&parameter| formula.is_set(parameter)).collect()));
        } else if matches!(&formula.logic, Logic::Matching(_, matching) if matching == name) {
            other = Some((Predicate::Match, vec![false; 2]));
        }
        let built_in = BUILT_IN.into_iter().find(|built_in| built_in.0 == name);
        if is_quoted || (letter.is_some() && (arguments == 1 || (other.is_none() && built_in.is_none()))) {
            self.letters.push(place);
            return letter.map(|letter| (Predicate::Letter(letter), vec![false]));
        }
        other.or_else(|| {
            let (_, predicate, arguments) = built_in?;
            self.check_logic(predicate, place);
            Some((predicate, vec![false; arguments]))
        })
    }
}
