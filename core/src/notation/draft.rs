//! Rules as any reader finds them, by name, and the decisions that all readers share: which symbols are nonterminals,
//! which is the axiom, and whether a rule only states the delimiters.

use compact_str::CompactString;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::forgiving::guesses::Guess;
use super::lexicon::Lexicon;
use super::tokens::{Problems, Token, cited};
use crate::budget::{MAX_RULES, MAX_TERMINALS};
use crate::diagnostics::{Diagnostic, Error, Result, Span, count};
use crate::grammar::repetition::Piece;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::precedence::levels::Level;
use crate::symbols::{Alphabet, Names, Nonterminal, Terminal};

/// Past this, an editor only gets slower.
pub const MAX_HIGHLIGHTED_BYTES: usize = 100_000;
const MAX_LEFT_SIDE_BYTES: usize = 2_000;
const MAX_REPETITION_LINKS: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A nonterminal if it is a left side. A bare `#` is the delimiter.
    Bare,
    /// A terminal, unless a left side is quoted in the same way.
    Quoted,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    /// A document can hold a million of these, and most names fit without an allocation.
    pub name: CompactString,
    pub role: Role,
    pub span: Span,
}

impl Written {
    pub fn bare(name: &str, span: Span) -> Written {
        Written { name: name.into(), role: Role::Bare, span }
    }
}

impl From<&Token<'_>> for Written {
    fn from(token: &Token) -> Written {
        Written {
            name: CompactString::new(&token.text),
            role: if token.is_quoted { Role::Quoted } else { Role::Bare },
            span: token.span,
        }
    }
}

#[derive(Clone, Debug)]
pub struct DraftRule {
    pub lhs: Written,
    pub rhs: Vec<Piece<Written>>,
    /// The right side.
    pub span: Span,
}

/// What a grammar document says besides its rules.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    /// Weakest first.
    pub levels: Vec<Level<Terminal>>,
    pub lexicon: Lexicon,
}

#[derive(Debug, Default)]
pub struct Draft {
    pub rules: Vec<DraftRule>,
    pub start: Option<Written>,
    /// Nonterminals that need not have a rule.
    pub nonterminals: Vec<Written>,
    pub levels: Vec<Level<Written>>,
    pub lexicon: Lexicon,
    pub problems: Problems,
}

#[derive(Clone, Debug)]
pub struct Reading {
    pub grammar: Grammar,
    pub declarations: Declarations,
    /// Where each nonterminal is first a left side.
    pub definitions: IndexVec<Nonterminal, Span>,
    /// Those in the part of the text that is highlighted.
    pub occurrences: Vec<(Span, Symbol)>,
    /// The first operator that is given a level.
    pub first_level: Span,
    pub diagnostics: Vec<Diagnostic>,
    /// Empty for the exact format.
    pub guesses: Vec<Guess>,
}

impl Reading {
    /// A computed grammar as its text would be read, so without the letters that neither a rule nor a level names.
    pub fn of(grammar: &Grammar, declarations: Declarations) -> Reading {
        let mut grammar = if declarations.levels.is_empty() { grammar.over_used_letters() } else { grammar.clone() };
        for rule in &mut grammar.rules {
            rule.span = Span::default();
        }
        Reading {
            definitions: grammar.per_nonterminal(Span::default()),
            grammar,
            declarations,
            occurrences: Vec::new(),
            first_level: Span::default(),
            diagnostics: Vec::new(),
            guesses: Vec::new(),
        }
    }
}

pub fn check_limit(found: usize, most: usize, noun: &str) -> Result<()> {
    if found > most {
        return Err(Error::TooLarge(format!("The document has more than the limit of {}.", count(most, noun))));
    }
    Ok(())
}

/// A left side is copied into each of its rules.
pub fn check_left_side(lhs: &Written) -> Result<(), Diagnostic> {
    if lhs.name.len() > MAX_LEFT_SIDE_BYTES {
        return Err(Diagnostic::error(
            lhs.span,
            format!("A left side may be {} long at most.", count(MAX_LEFT_SIDE_BYTES, "byte")),
        ));
    }
    Ok(())
}

fn symbol_of(piece: &Piece<Written>) -> Option<&Written> {
    if let Piece::Symbol(symbol) = piece { Some(symbol) } else { None }
}

impl Draft {
    pub fn finish(mut self) -> Result<Reading> {
        self.problems.stop_at_errors()?;
        check_limit(self.rules.len(), MAX_RULES, "rule")?;
        let first = self.rules.first().map(|rule| &rule.lhs).or(self.nonterminals.first());
        let Some(axiom) = self.start.as_ref().or(first).cloned() else {
            return Err(Diagnostic::error(
                Span::default(),
                "There is no rule yet. Write one such as `E -> E + T | T`.",
            )
            .into());
        };
        let axiom = self.remove_delimiters(axiom);

        let mut symbols = Symbols { letters: vec![None; 256], ..Symbols::default() };
        self.rules.iter().map(|rule| &rule.lhs).chain(&self.nonterminals).for_each(|written| symbols.define(written));
        let mut rules = IndexVec::new();
        let mut links = 0;
        for rule in &self.rules {
            let lhs = symbols.nonterminals.intern(&rule.lhs.name);
            let pieces: Vec<Piece<Symbol>> = rule
                .rhs
                .iter()
                .map(|piece| match piece {
                    Piece::Symbol(written) => Piece::Symbol(symbols.resolve(written, &mut self.problems)),
                    Piece::Open => Piece::Open,
                    Piece::Or => Piece::Or,
                    Piece::Close => Piece::Close,
                })
                .collect();
            check_limit(symbols.alphabet.size() - 1, MAX_TERMINALS, "terminal")?;
            match Rule::from_pieces(lhs, &pieces) {
                Ok(built) => {
                    links += built.repetition.as_ref().map_or(0, |repetition| repetition.links());
                    check_limit(links, MAX_REPETITION_LINKS, "neighbouring pair of repeated symbol")?;
                    rules.push(Rule { span: rule.span, ..built });
                }
                Err(bad) => self.problems.add(Diagnostic::error(rule.span, bad.to_string())),
            }
        }
        let levels = self.resolve_levels(&symbols.alphabet);
        let missing = || Diagnostic::error(axiom.span, format!("The axiom {} has no rule.", cited(&axiom.name)));
        let axiom = self.problems.check(symbols.nonterminals.find(&axiom.name).ok_or_else(missing));
        let diagnostics = self.problems.finish()?;
        let Symbols { alphabet, nonterminals, definitions, occurrences, .. } = symbols;
        Ok(Reading {
            grammar: Grammar { alphabet, nonterminals, rules, axiom: axiom.unwrap_or(Nonterminal::new(0)) },
            declarations: Declarations { levels, lexicon: self.lexicon },
            definitions,
            occurrences,
            first_level: self
                .levels
                .iter()
                .flat_map(|level| &level.operators)
                .next()
                .map(|first| first.span)
                .unwrap_or_default(),
            diagnostics,
            guesses: Vec::new(),
        })
    }

    /// Reads `S -> # E #` and `S -> E $` as stating the delimiters, and returns the axiom that remains.
    fn remove_delimiters(&mut self, axiom: Written) -> Written {
        let is_bare = |piece: Option<&Piece<Written>>, name: &str| {
            piece.and_then(symbol_of).is_some_and(|symbol| symbol.role == Role::Bare && symbol.name == name)
        };
        let own: Vec<usize> = (0..self.rules.len()).filter(|&index| self.rules[index].lhs.name == axiom.name).collect();
        let uses = |name: &str| {
            self.rules.iter().flat_map(|rule| &rule.rhs).filter(|&piece| is_bare(Some(piece), name)).count()
        };
        let ends_with =
            |marker: &&str| !own.is_empty() && own.iter().all(|&index| is_bare(self.rules[index].rhs.last(), marker));
        let Some(marker) = ["#", "$"].into_iter().find(ends_with).filter(|_| uses(&axiom.name) == 0) else {
            return axiom;
        };
        let inside = |rhs: &[Piece<Written>]| usize::from(rhs.len() > 1 && is_bare(rhs.first(), marker))..rhs.len() - 1;
        let markers: usize =
            own.iter().map(|&index| &self.rules[index].rhs).map(|rhs| rhs.len() - inside(rhs).len()).sum();
        let inner = match &self.rules[own[0]].rhs[inside(&self.rules[own[0]].rhs)] {
            [Piece::Symbol(inner)] if own.len() == 1 && self.rules.iter().any(|rule| is_same(&rule.lhs, inner)) => {
                Some(inner.clone())
            }
            _ => None,
        };
        // `$` is an ordinary terminal anywhere else.
        if uses(marker) != markers || (marker == "$" && inner.is_none()) {
            return axiom;
        }
        let span = self.rules[own[0]].span;
        let stated = format!("`{marker}` here marks the end of the word, so it is not a terminal");
        if let Some(inner) = inner {
            self.problems.add(Diagnostic::note(span, format!("{stated}, and {} is the axiom.", cited(&inner.name))));
            self.rules.remove(own[0]);
            return inner;
        }
        self.problems.add(Diagnostic::note(span, format!("{stated}.")));
        for index in own {
            self.rules[index].rhs = self.rules[index].rhs[inside(&self.rules[index].rhs)].to_vec();
        }
        axiom
    }

    fn resolve_levels(&mut self, alphabet: &Alphabet) -> Vec<Level<Terminal>> {
        let mut is_declared = vec![false; alphabet.size()];
        let mut resolve = |written: &Written| {
            let (name, operator) = (cited(&written.name), alphabet.find(&written.name));
            match operator {
                None => self
                    .problems
                    .add(Diagnostic::warning(written.span, format!("{name} is not a terminal of any rule."))),
                Some(operator) if std::mem::replace(&mut is_declared[operator.index()], true) => {
                    self.problems.add(Diagnostic::error(written.span, format!("{name} already has a precedence.")));
                }
                Some(_) => {}
            }
            operator
        };
        let levels = self.levels.iter().map(|level| Level {
            associativity: level.associativity,
            operators: level.operators.iter().filter_map(&mut resolve).collect(),
        });
        levels.filter(|level| !level.operators.is_empty()).collect()
    }
}

fn is_same(lhs: &Written, used: &Written) -> bool {
    lhs.name == used.name && (used.role == Role::Bare || lhs.role == Role::Quoted)
}

#[derive(Default)]
struct Symbols {
    alphabet: Alphabet,
    nonterminals: Names<Nonterminal>,
    definitions: IndexVec<Nonterminal, Span>,
    quoted: FxHashMap<CompactString, Nonterminal>,
    /// What each bare name of one byte stands for, which spares most look-ups in an unspaced text.
    letters: Vec<Option<Symbol>>,
    occurrences: Vec<(Span, Symbol)>,
}

impl Symbols {
    fn define(&mut self, written: &Written) {
        let nonterminal = self.nonterminals.intern(&written.name);
        if nonterminal == self.definitions.next_idx() {
            self.definitions.push(written.span);
        }
        if written.role == Role::Quoted {
            self.quoted.insert(written.name.clone(), nonterminal);
        }
        self.occur(written.span, Symbol::Nonterminal(nonterminal));
    }

    fn resolve(&mut self, written: &Written, problems: &mut Problems) -> Symbol {
        let letter = match (written.name.as_bytes(), written.role) {
            (&[byte], Role::Bare) if byte != b'#' => Some(usize::from(byte)),
            _ => None,
        };
        let symbol = letter.and_then(|letter| self.letters[letter]).unwrap_or_else(|| self.look_up(written, problems));
        if let Some(letter) = letter {
            self.letters[letter] = Some(symbol);
        }
        self.occur(written.span, symbol);
        symbol
    }

    fn occur(&mut self, span: Span, symbol: Symbol) {
        if span.end <= MAX_HIGHLIGHTED_BYTES {
            self.occurrences.push((span, symbol));
        }
    }

    fn look_up(&mut self, written: &Written, problems: &mut Problems) -> Symbol {
        if written.role == Role::Bare && written.name == "#" {
            let message = "`#` is the delimiter at the ends of a word. Write '#' in quotes for an ordinary terminal.";
            problems.add(Diagnostic::error(written.span, message));
        }
        let nonterminal = match written.role {
            Role::Bare => self.nonterminals.find(&written.name),
            Role::Quoted => self.quoted.get(&written.name).copied(),
        };
        nonterminal.map_or_else(|| Symbol::Terminal(self.alphabet.intern(&written.name)), Symbol::Nonterminal)
    }
}
