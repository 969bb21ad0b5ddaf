//! What a document can be converted to.

use std::str::FromStr;

use crate::diagnostics::{Error, Result, named};

/// The part of the Convert menu in which a target is offered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Automata,
    Grammars,
    Notations,
}

macro_rules! targets {
    ($($(#[$doc:meta])* $name:ident = $id:literal in $group:ident,)*) => {
        /// What [`Document::convert_to`](crate::Document::convert_to) can make. It parses from what `opl convert --to`
        /// takes.
        ///
        /// ```
        /// use opl_core::Target;
        ///
        /// assert_eq!("fnf".parse(), Ok(Target::Fischer));
        /// assert_eq!(Target::DoubleGreibach.id(), "double-greibach");
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Target {
            $($(#[$doc])* $name,)*
        }

        impl Target {
            pub(crate) const ALL: &[Target] = &[$(Target::$name),*];

            /// What `opl convert --to` calls it.
            pub fn id(self) -> &'static str {
                [$($id),*][self as usize]
            }

            pub(crate) fn group(self) -> Group {
                [$(Group::$group),*][self as usize]
            }
        }
    };
}

targets! {
    /// A finite automaton, for a regular language in any form.
    Fsa = "fsa" in Automata,
    /// An operator precedence automaton. For a grammar, the reachable part of the paper's construction.
    Opa = "opa" in Automata,
    /// A deterministic automaton of the document's own family, by its subset construction.
    Deterministic = "deterministic" in Automata,
    /// A minimal finite or stencil automaton, or a small deterministic OPA or VPA.
    Minimal = "minimal" in Automata,
    /// A visibly pushdown automaton.
    Vpa = "vpa" in Automata,
    /// The OPA of all words that are compatible with the matrix, which is another language.
    Compatible = "compatible" in Automata,
    /// An OPA over a matrix without empty cells.
    Total = "total" in Automata,
    /// A stencil automaton written from the root down.
    TopDown = "top-down" in Automata,
    /// A stencil automaton written from the leaves up.
    BottomUp = "bottom-up" in Automata,
    /// A pushdown automaton in the form whose stack heights are compared.
    Normalized = "normalized" in Automata,
    /// The pushdown automaton of leftmost derivations.
    Pda = "pda" in Automata,
    /// A pushdown transducer that writes the rules of a leftmost derivation.
    Transducer = "transducer" in Automata,
    /// The stencil automaton of a grammar's trees, written with brackets.
    Stencil = "stencil" in Automata,
    /// A grammar in the exact format.
    Grammar = "grammar" in Grammars,
    /// A grammar in which no two nonterminals stand side by side.
    Operator = "operator" in Grammars,
    /// An operator precedence grammar in Fischer normal form.
    Fischer = "fnf" in Grammars,
    /// A grammar without empty rules, other than the axiom's.
    NoEmpty = "no-empty" in Grammars,
    /// A grammar without renaming rules.
    NoRenaming = "no-renaming" in Grammars,
    /// A grammar without useless rules.
    NoUseless = "no-useless" in Grammars,
    /// A grammar whose rules say what the precedence declarations said.
    ConflictFree = "conflict-free" in Grammars,
    /// A right-linear grammar.
    RightLinear = "right-linear" in Grammars,
    /// A left-linear grammar.
    LeftLinear = "left-linear" in Grammars,
    /// A grammar in Chomsky normal form.
    Chomsky = "chomsky" in Grammars,
    /// A grammar in Greibach normal form.
    Greibach = "greibach" in Grammars,
    /// A grammar whose right sides start and end with a terminal.
    DoubleGreibach = "double-greibach" in Grammars,
    /// The parenthesis grammar of the trees, written with brackets.
    Parenthesis = "parenthesis" in Grammars,
    /// A regular expression.
    Regex = "regex" in Notations,
    /// A sentence of monadic second-order logic.
    Formula = "mso" in Notations,
    /// A JFLAP file. As a document it must be within the size limit of one, and likewise a formula.
    Jflap = "jflap" in Notations,
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(id: &str) -> Result<Target> {
        named("target", Target::ALL, Target::id, id)
    }
}
