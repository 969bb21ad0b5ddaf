//! A formula in mathematical type, with no more parentheses than it needs. Its characters read back as the formula.

use super::atoms::BUILT_IN;
use super::letter_name;
use crate::figure::{Style, Text};
use crate::logic::formula::{Base, DefinitionId, Formula, Kind, Logic, NodeId, Predicate, Quantifier, Term, Variable};

const INDENT: &str = "\u{2003}";
/// Letters that are clear without their quotes.
const OPERATORS: [&str; 4] = ["+", "-", "*", "/"];
const MAX_INDENT: usize = 8;
/// Binds tighter than any connective.
const TIGHTEST: usize = 4;

struct Printer<'a> {
    formula: &'a Formula,
    /// A part that is longer is broken into lines.
    width: Option<usize>,
    /// How many more characters may be written.
    room: usize,
    lines: Vec<Text>,
    line: Text,
}

/// A part of a formula on one line, cut short after about `most` characters.
pub fn inline(formula: &Formula, node: NodeId, most: usize) -> Text {
    let mut printer = Printer::new(formula, None, most);
    printer.node(node, 0, true, 0);
    printer.finish().remove(0)
}

/// A part of a formula in indented lines of about `width` characters, cut short after about `most` in all.
pub fn lines(formula: &Formula, node: NodeId, width: usize, most: usize) -> Vec<Text> {
    let mut printer = Printer::new(formula, Some(width), most);
    printer.node(node, 0, true, 0);
    printer.finish()
}

/// What a node adds to its parts: a connective, a quantifier with its variables, or a whole atom.
pub fn head(formula: &Formula, node: NodeId) -> Text {
    let mut printer = Printer::new(formula, None, 60);
    match &formula.nodes[node].kind {
        Kind::Atom(predicate, terms) => printer.atom(*predicate, terms),
        Kind::Quantified(quantifier, variables, _) => printer.quantifier(*quantifier, variables),
        kind => printer.math(connective(kind).0),
    }
    printer.finish().remove(0)
}

pub fn variable(formula: &Formula, variable: Variable) -> Text {
    Text::symbol(Style::Nonterminal, &formula.names[variable])
}

/// The sign, and how tightly it binds.
fn connective(kind: &Kind) -> (&'static str, usize) {
    match kind {
        Kind::Iff(_) => ("↔", 0),
        Kind::Implies(_) => ("→", 1),
        Kind::Or(_) => ("∨", 2),
        Kind::And(_) => ("∧", 3),
        _ => ("¬", TIGHTEST),
    }
}

fn infix(predicate: Predicate) -> Option<&'static str> {
    Some(match predicate {
        Predicate::In => "∈",
        Predicate::NotIn => "∉",
        Predicate::Subset => "⊆",
        Predicate::Equal => "=",
        Predicate::Unequal => "≠",
        Predicate::Less => "<",
        Predicate::AtMost => "≤",
        Predicate::Greater => ">",
        Predicate::AtLeast => "≥",
        Predicate::Related(relation) => relation.sign(),
        _ => return None,
    })
}

impl<'a> Printer<'a> {
    fn new(formula: &'a Formula, width: Option<usize>, room: usize) -> Printer<'a> {
        Printer { formula, width, room, lines: Vec::new(), line: Text::default() }
    }

    fn finish(mut self) -> Vec<Text> {
        if self.room == 0 {
            self.line.push(Text::styled(Style::Muted, " …"));
        }
        self.lines.push(self.line);
        self.lines
    }

    fn write(&mut self, style: Style, text: &str) {
        if self.room > 0 {
            self.room = self.room.saturating_sub(text.chars().count());
            self.line.push(Text::symbol(style, text));
        }
    }

    fn math(&mut self, text: &str) {
        self.write(Style::Math, text);
    }

    /// A space, or a new line at that depth.
    fn gap(&mut self, depth: Option<usize>) {
        match depth {
            Some(depth) if self.room > 0 => {
                let indent = Text::math(INDENT.repeat(depth.min(MAX_INDENT)));
                self.lines.push(std::mem::replace(&mut self.line, indent));
            }
            _ => self.math(" "),
        }
    }

    /// Whether a node that starts in that column would pass the end of the line.
    fn overflows(&self, node: NodeId, column: usize) -> bool {
        self.width.is_some_and(|width| {
            let mut trial = Printer::new(self.formula, None, width.saturating_sub(column));
            trial.node(node, 0, true, 0);
            trial.room == 0
        })
    }

    /// Such as `x < y`, or a chain of them, whose links overlap in the text.
    fn is_comparison(&self, node: NodeId) -> bool {
        let nodes = &self.formula.nodes;
        match &nodes[node].kind {
            Kind::Atom(predicate, _) => infix(*predicate).is_some(),
            Kind::And(parts) => nodes[parts[0]].span.end > nodes[parts[1]].span.start,
            _ => false,
        }
    }

    fn compared_to(&mut self, predicate: Predicate, term: Term) {
        self.math(&format!("\u{a0}{}\u{a0}", infix(predicate).unwrap_or_default()));
        self.term(term);
    }

    /// `is_last` if nothing follows that a quantifier's reach could take in.
    fn node(&mut self, node: NodeId, tightness: usize, is_last: bool, depth: usize) {
        if self.room == 0 {
            return;
        }
        let kind = &self.formula.nodes[node].kind;
        let is_enclosed = match kind {
            Kind::Quantified(..) | Kind::Let(..) => !is_last,
            _ => connective(kind).1 < tightness && !self.is_comparison(node),
        };
        let is_long = self.overflows(node, 2 * depth.min(MAX_INDENT));
        self.math(if is_enclosed { "(" } else { "" });
        let is_last = is_last || is_enclosed;
        match kind {
            Kind::Atom(predicate, terms) => self.atom(*predicate, terms),
            Kind::And(links) if self.is_comparison(node) => {
                for (index, &link) in links.iter().enumerate() {
                    let Kind::Atom(predicate, terms) = &self.formula.nodes[link].kind else { continue };
                    if index == 0 {
                        self.term(terms[0]);
                    }
                    self.compared_to(*predicate, terms[1]);
                }
            }
            Kind::Not(part) => {
                let is_infix = self.is_comparison(*part);
                self.math(if is_infix { "¬(" } else { "¬" });
                self.node(*part, TIGHTEST, is_last, depth);
                self.math(if is_infix { ")" } else { "" });
            }
            Kind::Quantified(quantifier, variables, body) => {
                self.quantifier(*quantifier, variables);
                self.math(":");
                self.gap(is_long.then_some(depth + 1));
                self.node(*body, 0, true, depth + 1);
            }
            Kind::Let(definitions, body) => {
                for &id in definitions {
                    self.definition(id, depth);
                    self.gap(is_long.then_some(depth));
                }
                self.node(*body, 0, true, depth);
            }
            _ => self.connected(node, is_last, is_long.then_some(depth + usize::from(is_enclosed))),
        }
        self.math(if is_enclosed { ")" } else { "" });
    }

    /// The parts of a connective, on lines of their own at `depth` if there is one.
    fn connected(&mut self, node: NodeId, is_last: bool, depth: Option<usize>) {
        let (kind, parts) = (&self.formula.nodes[node].kind, self.formula.parts(node));
        let ((sign, own), is_arrow) = (connective(kind), matches!(kind, Kind::Implies(_) | Kind::Iff(_)));
        let mut was_broken = false;
        for (index, &part) in parts.iter().enumerate() {
            let is_end = index + 1 == parts.len();
            let depth = depth.map(|depth| depth + usize::from(is_arrow && index > 0));
            if self.room == 0 {
                return;
            } else if index > 0 {
                self.math(&format!(" {sign}"));
                // Short conjuncts and disjuncts share a line.
                let column = || self.line.to_string().chars().count();
                self.gap(depth.filter(|&depth| is_arrow || was_broken || self.overflows(part, column() + depth)));
            }
            let before = self.lines.len();
            self.node(part, own + usize::from(!(is_arrow && is_end)), is_last && is_end, depth.unwrap_or(0));
            was_broken = self.lines.len() > before;
        }
    }

    fn variables(&mut self, variables: &[Variable]) {
        for (index, &variable) in variables.iter().enumerate() {
            self.math(if index > 0 { ", " } else { "" });
            self.write(Style::Nonterminal, &self.formula.names[variable]);
        }
    }

    fn quantifier(&mut self, quantifier: Quantifier, variables: &[Variable]) {
        self.math(if quantifier == Quantifier::Exists { "∃" } else { "∀" });
        self.variables(variables);
    }

    fn definition(&mut self, id: DefinitionId, depth: usize) {
        let definition = &self.formula.definitions[id];
        self.write(Style::Muted, "let ");
        self.write(Style::Strong, &definition.name);
        if !definition.parameters.is_empty() {
            self.math("(");
            self.variables(&definition.parameters);
            self.math(")");
        }
        self.math(" :=");
        let column = 2 * depth + definition.name.len() + 3 * definition.parameters.len() + "let  :=".len();
        self.gap(self.overflows(definition.body, column).then_some(depth + 1));
        self.node(definition.body, 0, true, depth + 1);
        self.math(";");
    }

    fn term(&mut self, Term { base, offset }: Term) {
        match base {
            Base::Variable(variable) => self.variables(&[variable]),
            Base::Zero => return self.math(&offset.to_string()),
            Base::First => self.math("first"),
            Base::Last => self.math("last"),
        }
        if offset != 0 {
            self.math(&format!("{}{}", if offset > 0 { '+' } else { '−' }, offset.unsigned_abs()));
        }
    }

    fn atom(&mut self, predicate: Predicate, terms: &[Term]) {
        if infix(predicate).is_some() {
            self.term(terms[0]);
            return self.compared_to(predicate, terms[1]);
        }
        let formula = self.formula;
        match (predicate, &formula.logic) {
            (Predicate::Truth(truth), _) => self.math(if truth { "true" } else { "false" }),
            (Predicate::Letter(letter), logic) if OPERATORS.contains(&logic.alphabet().name(letter)) => {
                self.write(Style::Terminal, logic.alphabet().name(letter));
            }
            (Predicate::Letter(letter), logic) => self.write(Style::Terminal, &letter_name(logic.alphabet(), letter)),
            (Predicate::Defined(id), _) => self.write(Style::Strong, &formula.definitions[id].name),
            (Predicate::Match, Logic::Matching(_, name)) => self.write(Style::Nonterminal, name),
            _ => self.math(BUILT_IN.iter().rfind(|built_in| built_in.1 == predicate).map_or("", |built_in| built_in.0)),
        }
        for (index, &term) in terms.iter().enumerate() {
            self.math(if index == 0 { "(" } else { ",\u{a0}" });
            self.term(term);
        }
        self.math(if terms.is_empty() { "" } else { ")" });
    }
}
