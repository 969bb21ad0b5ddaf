//! What a construction makes, and the one way from there to text.
//!
//! A text repeats each name wherever it is used, so it can be far larger than its value. Its size is therefore
//! estimated, and charged to the budget, before any of it is written.

use std::rc::Rc;

use super::draft::Declarations;
use super::{fsa, grammar, opa, pda, regex, stencil, vpa};
use crate::automata::fsa::Fsa;
use crate::automata::fsa::regex::Regex;
use crate::automata::opa::Opa;
use crate::automata::pda::Pda;
use crate::automata::stencil::StencilAutomaton;
use crate::automata::vpa::Vpa;
use crate::budget::{Budget, MAX_DOCUMENT_BYTES, MAX_RULES};
use crate::diagnostics::{Error, Result, count};
use crate::grammar::Grammar;
use crate::symbols::{Alphabet, Names};

/// A text is copied as it grows, and again by whoever shows it.
const COPIES: usize = 4;
const BYTES_PER_STEP: usize = 4;
/// The keyword, arrow and spaces of a transition.
const LINE: usize = 12;

#[derive(Clone)]
pub enum Value {
    Grammar(Rc<Grammar>, Declarations),
    Opa(Rc<Opa>),
    Vpa(Rc<Vpa>),
    Fsa(Rc<Fsa>),
    Regex(Rc<Regex>),
    Pda(Rc<Pda>),
    Stencil(Rc<StencilAutomaton>),
    /// A formula or another tool's file, which is made as text.
    Text(String),
}

/// The result of a conversion or an operation.
#[derive(Clone)]
pub struct Made {
    pub value: Value,
    /// Comments after the first directive.
    remarks: Vec<String>,
    /// Comments at the end.
    footnotes: Vec<String>,
}

impl From<Value> for Made {
    fn from(value: Value) -> Made {
        Made { value, remarks: Vec::new(), footnotes: Vec::new() }
    }
}

macro_rules! made_from {
    ($($variant:ident($kind:ty)),*) => {$(
        impl From<Rc<$kind>> for Made {
            fn from(value: Rc<$kind>) -> Made {
                Value::$variant(value).into()
            }
        }

        impl From<$kind> for Made {
            fn from(value: $kind) -> Made {
                Rc::new(value).into()
            }
        }
    )*};
}
made_from!(Opa(Opa), Vpa(Vpa), Fsa(Fsa), Pda(Pda), Stencil(StencilAutomaton));

impl Made {
    /// Unless it has more rules than a document may have.
    pub fn grammar(grammar: Grammar) -> Result<Made> {
        if grammar.rules.len() > MAX_RULES {
            let (found, most) = (count(grammar.rules.len(), "rule"), count(MAX_RULES, "rule"));
            return Err(Error::TooLarge(format!("The result has {found}, more than a document's limit of {most}.")));
        }
        Ok(Value::Grammar(Rc::new(grammar), Declarations::default()).into())
    }

    /// Unless it has more parts than a document may have.
    pub fn regex(regex: Regex) -> Result<Made> {
        regex::check_size(&regex)?;
        Ok(Value::Regex(Rc::new(regex)).into())
    }

    pub fn remarking(mut self, remarks: impl IntoIterator<Item = impl Into<String>>) -> Made {
        self.remarks.extend(remarks.into_iter().map(Into::into));
        self
    }

    pub fn with_footnotes(self, footnotes: Vec<String>) -> Made {
        Made { footnotes, ..self }
    }

    pub fn print(&self, budget: &Budget) -> Result<String> {
        self.reserve(budget)?;
        Ok(self.reserved_text())
    }

    /// Charges for the text, which may be printed later or never.
    pub fn reserve(&self, budget: &Budget) -> Result<()> {
        let size = self.size();
        budget.stage("printing the result");
        budget.spend(size / BYTES_PER_STEP)?;
        budget.allocate(size.saturating_mul(COPIES))
    }

    /// Whether the text is short enough to be read back.
    pub fn fits_a_document(&self) -> bool {
        self.size() <= 2 * MAX_DOCUMENT_BYTES && self.reserved_text().len() <= MAX_DOCUMENT_BYTES
    }

    /// Only after [`Made::reserve`].
    pub fn reserved_text(&self) -> String {
        let mut text = match &self.value {
            Value::Grammar(grammar, declarations) => grammar::print(grammar, declarations),
            Value::Opa(opa) => opa::print(opa),
            Value::Vpa(vpa) => vpa::print(vpa),
            Value::Fsa(fsa) => fsa::print(fsa),
            Value::Regex(regex) => regex::print(regex),
            Value::Pda(pda) => pda::print(pda),
            Value::Stencil(automaton) => stencil::print(automaton),
            Value::Text(text) => text.clone(),
        };
        let comments = |lines: &[String]| -> String {
            lines.iter().map(|line| format!("// {}\n", line.replace(['\n', '\r'], " "))).collect()
        };
        text.insert_str(text.find('\n').map_or(0, |end| end + 1), &comments(&self.remarks));
        text + &comments(&self.footnotes)
    }

    /// The bytes of the text, to within a small factor.
    pub fn size(&self) -> usize {
        let value = match &self.value {
            Value::Grammar(grammar, _) => grammar_size(grammar),
            Value::Opa(opa) => opa_size(opa),
            Value::Vpa(vpa) => vpa_size(vpa),
            Value::Fsa(fsa) => fsa_size(fsa),
            Value::Regex(regex) => regex.size().saturating_mul(1 + longest_letter(&regex.alphabet)),
            Value::Pda(pda) => pda_size(pda),
            Value::Stencil(automaton) => stencil_size(automaton),
            Value::Text(text) => text.len(),
        };
        value.saturating_add(total(self.remarks.iter().chain(&self.footnotes).map(String::len)))
    }
}

/// A sum that cannot wrap, as it could in a browser's 32 bits.
fn total(sizes: impl Iterator<Item = usize>) -> usize {
    sizes.fold(0, usize::saturating_add)
}

fn names_size<I: index_vec::Idx>(names: &Names<I>, members: impl IntoIterator<Item = I>) -> usize {
    total(members.into_iter().map(|member| 1 + names.name(member).len()))
}

fn longest_letter(alphabet: &Alphabet) -> usize {
    alphabet.letters().map(|letter| alphabet.name(letter).len()).max().unwrap_or(0)
}

fn grammar_size(grammar: &Grammar) -> usize {
    let symbols = grammar.rules.iter().flat_map(|rule| &rule.rhs);
    let left_sides = grammar.rules.raw.chunk_by(|one, next| one.lhs == next.lhs).map(|rules| rules[0].lhs);
    total(symbols.map(|&symbol| 1 + grammar.name(symbol).len()))
        .saturating_add(names_size(&grammar.nonterminals, left_sides))
}

fn opa_size(opa: &Opa) -> usize {
    let alphabet = opa.matrix.alphabet();
    let reading = (opa.push.iter().chain(opa.shift.iter()))
        .map(|(from, letter, to)| LINE + names_size(&opa.states, [from, to]) + alphabet.name(letter).len());
    let pops = opa.pop.iter().map(|(from, stacked, to)| LINE + names_size(&opa.states, [from, stacked, to]));
    total(reading.chain(pops).chain([2 * alphabet.size() * alphabet.size()]))
}

fn vpa_size(vpa: &Vpa) -> usize {
    let line =
        |from, letter, to| LINE + names_size(&vpa.states, [from, to]) + vpa.partition.alphabet().name(letter).len();
    let symbol = |symbol| vpa.symbols.name(symbol).len();
    let calls = vpa.calls.iter().map(|(from, letter, (to, pushed))| line(from, letter, to) + symbol(pushed));
    let returns = vpa.returns.iter().map(|(from, (letter, popped), to)| line(from, letter, to) + symbol(popped));
    total(calls.chain(returns).chain(vpa.internals.iter().map(|(from, letter, to)| line(from, letter, to))))
}

fn fsa_size(fsa: &Fsa) -> usize {
    total(fsa.transitions.iter().map(|made| {
        let letter = made.letter.map_or(0, |letter| fsa.alphabet.name(letter).len());
        LINE / 2 + names_size(&fsa.states, [made.from, made.to]) + letter
    }))
}

fn pda_size(pda: &Pda) -> usize {
    total(pda.moves.iter().flat_map(|made| {
        [
            LINE + names_size(&pda.states, [made.from, made.to]),
            made.letter.map_or(0, |letter| pda.alphabet.name(letter).len()),
            names_size(&pda.stack_symbols, made.popped.iter().chain(&made.pushed).copied()),
            total(made.output.iter().map(String::len)),
        ]
    }))
}

fn stencil_size(automaton: &StencilAutomaton) -> usize {
    let letters = |stencil: usize| {
        total(automaton.stencils[stencil].iter().flatten().map(|&letter| 1 + automaton.alphabet.name(letter).len()))
    };
    let transitions = automaton.transitions.iter().flat_map(|made| {
        [
            LINE / 2,
            letters(made.stencil.index()),
            names_size(&automaton.states, made.children.iter().copied().chain([made.state])),
        ]
    });
    total(transitions.chain((0..automaton.stencils.len()).map(letters)))
}
