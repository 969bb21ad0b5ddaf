//! The conversions of regular, context-free and tree languages.

use super::Conversion;
use super::forms::Form;
use crate::automata::fsa::Fsa;
use crate::automata::fsa::regex::Regex;
use crate::automata::pda::Pda;
use crate::automata::stencil::{Direction, StencilAutomaton};
use crate::automata::vpa::{Vpa, balanced};
use crate::budget::{Budget, MAX_RULES};
use crate::diagnostics::{Error, Result, count};
use crate::document::Document;
use crate::document::fsa::FsaDocument;
use crate::document::grammar::GrammarDocument;
use crate::document::pda::PdaDocument;
use crate::document::stencil::StencilDocument;
use crate::grammar::Grammar;
use crate::notation;
use crate::notation::commented;
use crate::notation::foreign::jflap_export;
use crate::precedence::{Partition, Role};

const QUICK_STEPS: u64 = 1_000_000;

/// These come before the conversions of operator precedence languages, some of which have the same kinds.
pub const SPECIAL: &[Conversion] = &[
    Conversion {
        kind: "fsa",
        title: "Finite automaton",
        applies: is_regular,
        convert: |document, budget| Ok(notation::fsa::print(&*document.language.to_fsa(budget)?)),
    },
    Conversion {
        kind: "deterministic",
        title: "Deterministic finite automaton",
        applies: is_regular,
        convert: |document, budget| Ok(notation::fsa::print(&document.language.to_fsa(budget)?.determinized(budget)?)),
    },
    Conversion {
        kind: "minimal",
        title: "Minimal finite automaton",
        applies: is_regular,
        convert: |document, budget| Ok(notation::fsa::print(&document.language.to_fsa(budget)?.minimal(budget)?)),
    },
    Conversion { kind: "regex", title: "Regular expression", applies: is_regular, convert: regex },
    Conversion { kind: "right-linear", title: "Right-linear grammar", applies: is_regular, convert: right_linear },
    Conversion {
        kind: "grammar",
        title: "Grammar, with a rule for each move",
        applies: |document| is_regular(document) && !document.is::<GrammarDocument>(),
        convert: |document, budget| print_grammar(&document.language.to_fsa(budget)?.trimmed().to_grammar()),
    },
    Conversion {
        kind: "left-linear",
        title: "Left-linear grammar",
        applies: is_regular,
        convert: |document, budget| print_grammar(&without_epsilon_moves(document, budget)?.to_left_linear_grammar()),
    },
    Conversion {
        kind: "opa",
        title: "Operator precedence automaton",
        applies: |document| is_regular(document) && !document.language.has_conflict_free_matrix(),
        convert: |document, budget| Ok(notation::opa::print(&document.language.to_fsa(budget)?.to_opa(budget)?)),
    },
    Conversion {
        kind: "vpa",
        title: "Visibly pushdown automaton",
        applies: is_balanced,
        convert: |document, budget| Ok(notation::vpa::print(&balanced_vpa(document, budget)?)),
    },
    Conversion { kind: "vpa", title: "Visibly pushdown automaton", applies: is_regular, convert: internal_vpa },
    Conversion {
        kind: "opa",
        title: "Operator precedence automaton",
        applies: |document| is_balanced(document) && !document.language.has_conflict_free_matrix(),
        convert: |document, budget| as_vpa_document(document, budget)?.convert("opa", budget),
    },
    Conversion {
        kind: "deterministic",
        title: "Deterministic bottom-up automaton",
        applies: Document::is::<StencilDocument>,
        convert: |document, budget| Ok(notation::stencil::print(&stencil(document, budget)?.determinized(budget)?)),
    },
    Conversion {
        kind: "minimal",
        title: "Minimal bottom-up automaton",
        applies: Document::is::<StencilDocument>,
        convert: |document, budget| Ok(notation::stencil::print(&stencil(document, budget)?.minimal(budget)?)),
    },
    Conversion {
        kind: "top-down",
        title: "Top-down stencil automaton",
        applies: Document::is::<StencilDocument>,
        convert: |document, budget| turned(document, Direction::TopDown, budget),
    },
    Conversion {
        kind: "bottom-up",
        title: "Bottom-up stencil automaton",
        applies: Document::is::<StencilDocument>,
        convert: |document, budget| turned(document, Direction::BottomUp, budget),
    },
    Conversion {
        kind: "parenthesis",
        title: "Parenthesis grammar",
        applies: Document::is::<StencilDocument>,
        convert: grammar,
    },
    Conversion {
        kind: "grammar",
        title: "Grammar",
        applies: |document| document.is::<PdaDocument>() || document.is::<StencilDocument>(),
        convert: grammar,
    },
    Conversion {
        kind: "normalized",
        title: "Normalized pushdown automaton",
        applies: Document::is::<PdaDocument>,
        convert: |document, budget| {
            Ok(notation::pda::print(&document.expect::<PdaDocument>()?.pda.normalized(budget)?))
        },
    },
];

pub const GENERAL: &[Conversion] = &[
    Conversion {
        kind: "operator",
        title: "Operator grammar",
        applies: |_| true,
        convert: |document, budget| (Form::Operator.conversion().convert)(document, budget),
    },
    Conversion {
        kind: "fnf",
        title: "Fischer normal form",
        applies: |document| is_regular(document) || is_balanced(document),
        convert: |document, budget| Document::read(&document.convert("opa", budget)?)?.convert("fnf", budget),
    },
    Conversion {
        kind: "chomsky",
        title: "Chomsky normal form",
        applies: |_| true,
        convert: |document, budget| print_grammar(&document.language.to_grammar(budget)?.to_chomsky(budget)?),
    },
    Conversion {
        kind: "greibach",
        title: "Greibach normal form",
        applies: |_| true,
        convert: |document, budget| with_legend(&document.language.to_grammar(budget)?.to_greibach(budget)?),
    },
    Conversion {
        kind: "double-greibach",
        title: "Double Greibach normal form",
        applies: |_| true,
        convert: |document, budget| with_legend(&document.language.to_grammar(budget)?.to_double_greibach(budget)?),
    },
    Conversion {
        kind: "pda",
        title: "Pushdown automaton",
        applies: |_| true,
        convert: |document, budget| match document.get::<PdaDocument>() {
            Some(own) => Ok(notation::pda::print(&own.pda)),
            None => Ok(notation::pda::print(&Pda::of_grammar(&*document.language.to_grammar(budget)?, false))),
        },
    },
    Conversion {
        kind: "transducer",
        title: "Transducer that writes the rules",
        applies: Document::is::<GrammarDocument>,
        convert: |document, budget| {
            Ok(notation::pda::print(&Pda::of_grammar(&*document.language.to_grammar(budget)?, true)))
        },
    },
    Conversion {
        kind: "parenthesis",
        title: "Parenthesis grammar of its trees",
        applies: Document::is::<GrammarDocument>,
        convert: |document, budget| print_grammar(&document.language.to_grammar(budget)?.to_parenthesis()?),
    },
    Conversion {
        kind: "stencil",
        title: "Stencil automaton of its trees",
        applies: |document| document.is::<GrammarDocument>() || document.is::<StencilDocument>(),
        convert: |document, budget| Ok(notation::stencil::print(&stencil(document, budget)?)),
    },
    Conversion { kind: "jflap", title: "JFLAP file (.jff)", applies: |_| true, convert: jflap },
];

fn is_regular(document: &Document) -> bool {
    document.language.is_regular()
}

/// A grammar whose language is that of its rules, without precedence declarations to narrow it.
pub fn plain_grammar(document: &Document) -> Option<&Grammar> {
    document.get::<GrammarDocument>().filter(|own| own.settled.is_empty()).map(GrammarDocument::grammar)
}

pub fn is_balanced(document: &Document) -> bool {
    document.is::<StencilDocument>() || plain_grammar(document).and_then(balanced::partition).is_some()
}

pub fn print_grammar(grammar: &Grammar) -> Result<String> {
    if grammar.rules.len() > MAX_RULES {
        let (found, most) = (count(grammar.rules.len(), "rule"), count(MAX_RULES, "rule"));
        return Err(Error::TooLarge(format!("The result has {found}, more than a document's limit of {most}.")));
    }
    Ok(notation::grammar::print(grammar, &Default::default()))
}

fn with_legend(grammar: &Grammar) -> Result<String> {
    let legend = [
        ('/', "A/X derives what is left of A when X is taken from its start."),
        ('\\', "A\\X derives what is left of A when X is taken from its end."),
    ];
    let is_used =
        |mark| grammar.nonterminals.indices().any(|nonterminal| grammar.nonterminals.name(nonterminal).contains(mark));
    Ok(commented(
        &print_grammar(grammar)?,
        legend.into_iter().filter(|&(mark, _)| is_used(mark)).map(|(_, line)| line.to_owned()),
    ))
}

fn grammar(document: &Document, budget: &Budget) -> Result<String> {
    print_grammar(&*document.language.to_grammar(budget)?)
}

fn without_epsilon_moves(document: &Document, budget: &Budget) -> Result<Fsa> {
    Ok(document.language.to_fsa(budget)?.without_epsilon_moves(budget)?.trimmed())
}

fn right_linear(document: &Document, budget: &Budget) -> Result<String> {
    print_grammar(&without_epsilon_moves(document, budget)?.to_grammar())
}

/// From the automaton as it is, or from the minimal one if that is quickly found and gives a shorter expression.
fn regex(document: &Document, budget: &Budget) -> Result<String> {
    if let Some(own) = document.get::<FsaDocument>().and_then(|own| own.regex.as_ref()) {
        return notation::regex::print(own);
    }
    let (fsa, quick) = (document.language.to_fsa(budget)?, Budget::for_extra(QUICK_STEPS));
    let minimal = fsa.minimal(&quick).and_then(|minimal| Regex::of_fsa(&minimal, &quick));
    notation::regex::print(&match (Regex::of_fsa(&fsa, budget), minimal) {
        (Ok(direct), Ok(minimal)) if direct.size() <= minimal.size() => direct,
        (direct, minimal) => minimal.or(direct)?,
    })
}

/// Every letter is an internal.
fn internal_vpa(document: &Document, budget: &Budget) -> Result<String> {
    let Fsa { alphabet, states, initial, finals, transitions } = without_epsilon_moves(document, budget)?;
    let (initial, finals) = (initial.into_iter().collect(), finals.into_iter().collect());
    let mut vpa = Vpa { states, initial, finals, ..Vpa::new(Partition::new(alphabet, |_| Role::Internal)) };
    vpa.finals.sort_unstable();
    for transition in transitions {
        transition.letter.into_iter().for_each(|letter| vpa.internals.add(transition.from, letter, transition.to));
    }
    Ok(notation::vpa::print(&vpa))
}

fn balanced_vpa(document: &Document, budget: &Budget) -> Result<Vpa> {
    let grammar = document.language.to_grammar(budget)?;
    // An automaton's brackets are a call and a return even if it accepts nothing.
    let of_brackets = |own: &StencilDocument| {
        let role = |letter| {
            own.automaton
                .brackets
                .iter()
                .position(|&bracket| bracket == letter)
                .map_or(Role::Internal, |side| [Role::Call, Role::Return][side])
        };
        Partition::new(grammar.alphabet.clone(), role)
    };
    let partition = document.get().map(of_brackets).or_else(|| balanced::partition(&grammar));
    balanced::to_vpa(&grammar, partition.ok_or_else(|| document.language.unsupported("A balanced grammar"))?, budget)
}

pub fn as_vpa_document(document: &Document, budget: &Budget) -> Result<Document> {
    Document::read(&notation::vpa::print(&balanced_vpa(document, budget)?))
}

pub fn stencil(document: &Document, budget: &Budget) -> Result<StencilAutomaton> {
    match document.get::<StencilDocument>() {
        Some(own) => Ok(StencilAutomaton::clone(&own.automaton)),
        None => StencilAutomaton::of_grammar(&*document.language.to_grammar(budget)?, budget),
    }
}

fn turned(document: &Document, direction: Direction, budget: &Budget) -> Result<String> {
    Ok(notation::stencil::print(&StencilAutomaton { direction, ..stencil(document, budget)? }))
}

fn jflap(document: &Document, budget: &Budget) -> Result<String> {
    match document.get::<PdaDocument>() {
        Some(own) => jflap_export::pushdown(&own.pda),
        None if is_regular(document) && !document.is::<GrammarDocument>() => {
            jflap_export::finite(&*document.language.to_fsa(budget)?)
        }
        None => jflap_export::grammar(&*document.language.to_grammar(budget)?),
    }
}
