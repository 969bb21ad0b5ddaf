//! One regular expression as an automaton over bytes.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::parser::lexicon::Pattern;
use crate::starter;

const MAX_NFA_BYTES: usize = 100 << 10;
const MAX_DFA_BYTES: usize = 2 << 20;

pub enum Matcher {
    Literal(Vec<u8>),
    Regex(Box<dense::DFA<Vec<u32>>>),
}

/// How far a [`Matcher`] has got: a length of its literal, or a state of its automaton.
pub type Progress = StateID;

impl Matcher {
    pub fn of(pattern: &Pattern, budget: &Budget) -> Result<Matcher> {
        let (nfa, is_lazy) = compile(pattern)?;
        // Only Perl's order of preference gives `.*?` a meaning; any other pattern takes its longest match.
        let config = dense::Config::new()
            .match_kind(if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All })
            .start_kind(StartKind::Anchored)
            .accelerate(false)
            .dfa_size_limit(Some(MAX_DFA_BYTES))
            .determinize_size_limit(Some(MAX_DFA_BYTES));
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).map_err(|_| too_large(pattern.span))?;
        budget.spend(dfa.memory_usage())?;
        budget.allocate(dfa.memory_usage())?;
        Ok(Matcher::Regex(Box::new(dfa)))
    }

    pub fn start(&self) -> Option<Progress> {
        match self {
            Matcher::Literal(_) => Some(Progress::ZERO),
            Matcher::Regex(dfa) => dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok(),
        }
    }

    pub fn next(&self, progress: Progress, byte: u8) -> Option<Progress> {
        match self {
            Matcher::Literal(bytes) => {
                (bytes.get(progress.as_usize()) == Some(&byte)).then(|| Progress::must(progress.one_more()))
            }
            Matcher::Regex(dfa) => Some(dfa.next_state(progress, byte)).filter(|&next| !dfa.is_dead_state(next)),
        }
    }

    pub fn matches(&self, progress: Progress) -> bool {
        match self {
            Matcher::Literal(bytes) => progress.as_usize() == bytes.len(),
            Matcher::Regex(dfa) => dfa.is_match_state(dfa.next_eoi_state(progress)),
        }
    }

    /// Whether it may treat `byte` differently from the byte before it.
    pub fn tells_apart(&self, byte: u8) -> bool {
        let before = byte.wrapping_sub(1);
        match self {
            Matcher::Literal(bytes) => bytes.contains(&byte) || bytes.contains(&before),
            Matcher::Regex(dfa) => dfa.byte_classes().get(byte) != dfa.byte_classes().get(before),
        }
    }
}

/// Finds the mistakes in a pattern, without the cost of determinizing it.
pub fn check(pattern: &Pattern) -> Result<(), Diagnostic> {
    starter::leave_out();
    compile(pattern).map(drop)
}

fn too_large(span: Span) -> Diagnostic {
    Diagnostic::error(span, "This pattern needs too large an automaton. Use smaller counts, or split it.")
}

fn compile(pattern: &Pattern) -> Result<(NFA, bool), Diagnostic> {
    let regex = with_ascii_classes(&pattern.regex);
    let error = |message: &str| Diagnostic::error(pattern.span, message);
    let expression = syntax::parse_with(&regex, &syntax::Config::new().utf8(false)).map_err(|cause| {
        let text = cause.to_string();
        match text.rsplit("error: ").next().unwrap_or_default() {
            reason if reason.contains("case insensitiv") => {
                error("Write `(?i-u)` to ignore the case of ASCII letters.")
            }
            reason if reason.contains("Unicode property") => {
                error("Unicode properties are not available. Write ranges, such as [α-ω].")
            }
            reason => error(&format!("This pattern cannot be read: {reason}.")),
        }
    })?;
    if !expression.properties().look_set().is_empty() {
        return Err(error("A pattern cannot use the anchors ^, $ and \\b. For the characters, write \\^ and \\$."));
    }
    if expression.properties().maximum_len() == Some(0) {
        return Err(error("This pattern matches only the empty text, and a token has at least one character."));
    }
    let config =
        thompson::Config::new().utf8(false).which_captures(WhichCaptures::None).nfa_size_limit(Some(MAX_NFA_BYTES));
    let nfa = thompson::Compiler::new().configure(config).build_from_hir(&expression);
    Ok((nfa.map_err(|_| too_large(pattern.span))?, has_lazy_repetition(&expression)))
}

fn has_lazy_repetition(expression: &Hir) -> bool {
    let mut open = vec![expression];
    while let Some(part) = open.pop() {
        if matches!(part.kind(), HirKind::Repetition(repetition) if !repetition.greedy) {
            return true;
        }
        open.extend(part.kind().subs());
    }
    false
}

/// Spells out `\d`, `\s` and `\w`, whose Unicode tables would be a large download.
fn with_ascii_classes(regex: &str) -> String {
    let mut spelt = String::new();
    let mut characters = regex.chars();
    while let Some(c) = characters.next() {
        match c {
            '\\' => match characters.next() {
                Some('d') => spelt += "[0-9]",
                Some('D') => spelt += "[^0-9]",
                Some('s') => spelt += "[[:space:]]",
                Some('S') => spelt += "[[:^space:]]",
                Some('w') => spelt += "[[:word:]]",
                Some('W') => spelt += "[[:^word:]]",
                escaped => spelt.extend([c].into_iter().chain(escaped)),
            },
            _ => spelt.push(c),
        }
    }
    spelt
}
