//! The machines that can run a word.

use std::str::FromStr;

use crate::automata::stencil::Direction;
use crate::diagnostics::{Error, Result, named};
use crate::document::stencil::StencilDocument;
use crate::document::{Document, Kind};
use crate::grammar::parsing::lr::Method;

/// A way to run a word. It parses from what `opl trace --machine` takes.
///
/// ```
/// use opl_core::{Document, Machine};
///
/// assert_eq!("lalr1".parse(), Ok(Machine::Lalr1));
/// assert_eq!(Document::read("%regex a*")?.machines(), [Machine::Fsa]);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Machine {
    /// The push, shift and pop of an operator precedence automaton.
    Opa,
    /// A visibly pushdown automaton.
    Vpa,
    /// A finite automaton.
    Fsa,
    /// A pushdown automaton.
    Pda,
    /// A stencil automaton, from the root down.
    TopDown,
    /// A stencil automaton, from the leaves up.
    BottomUp,
    /// A formula, down to the part that accounts for its truth.
    Formula,
    /// Earley's parser, for any grammar.
    Earley,
    /// The LL(1) parser.
    Ll1,
    /// The LR(0) parser.
    Lr0,
    /// The SLR(1) parser.
    Slr1,
    /// The LALR(1) parser.
    Lalr1,
    /// The canonical LR(1) parser.
    Lr1,
}

/// In the order of the enum. Links and saved work hold the ids, so those never change.
const MACHINES: [(Machine, &str, &str); 13] = [
    (Machine::Opa, "opa", "Precedence"),
    (Machine::Vpa, "vpa", "Visibly pushdown"),
    (Machine::Fsa, "fsa", "Finite automaton"),
    (Machine::Pda, "pda", "Pushdown automaton"),
    (Machine::TopDown, "top-down", "Top-down"),
    (Machine::BottomUp, "bottom-up", "Bottom-up"),
    (Machine::Formula, "formula", "Formula"),
    (Machine::Earley, "earley", "Earley"),
    (Machine::Ll1, "ll1", "LL(1)"),
    (Machine::Lr0, Method::Lr0.id(), Method::Lr0.title()),
    (Machine::Slr1, Method::Slr1.id(), Method::Slr1.title()),
    (Machine::Lalr1, Method::Lalr1.id(), Method::Lalr1.title()),
    (Machine::Lr1, Method::Lr1.id(), Method::Lr1.title()),
];

/// Evaluates an expression with `$run` as the type of a machine's run.
macro_rules! with_run {
    ($machine:expr, $run:ident => $value:expr) => {
        with_run!(@arms $machine, $run, $value,
            Machine::Opa => opa::OpaRun,
            Machine::Vpa => vpa::VpaRun,
            Machine::Fsa => fsa::FsaRun,
            Machine::Pda => pda::PdaRun,
            Machine::TopDown | Machine::BottomUp => stencil::StencilRun,
            Machine::Formula => formula::Evaluation,
            Machine::Earley => earley::EarleyRun,
            Machine::Ll1 | Machine::Lr0 | Machine::Slr1 | Machine::Lalr1 | Machine::Lr1 => table::TableRun,
        )
    };
    (@arms $machine:expr, $run:ident, $value:expr, $($pattern:pat => $file:ident::$name:ident,)*) => {
        match $machine {
            $($pattern => {
                type $run = $crate::verbs::trace::$file::$name;
                $value
            })*
        }
    };
}
pub(crate) use with_run;

impl Machine {
    /// What `opl trace --machine` calls it.
    pub const fn id(self) -> &'static str {
        MACHINES[self as usize].1
    }

    pub(crate) fn title(self) -> &'static str {
        MACHINES[self as usize].2
    }

    pub(crate) fn lr_method(self) -> Option<Method> {
        Method::ALL.into_iter().find(|method| method.id() == self.id())
    }
}

impl FromStr for Machine {
    type Err = Error;

    fn from_str(id: &str) -> Result<Machine> {
        named("machine", &MACHINES.map(|(machine, ..)| machine), Machine::id, id)
    }
}

impl Document {
    /// The machines that can run its words, starting with its own.
    ///
    /// ```
    /// use opl_core::{Document, Machine};
    ///
    /// assert_eq!(Document::read("S -> a S b | a b")?.machines()[..2], [Machine::Opa, Machine::Earley]);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn machines(&self) -> Vec<Machine> {
        use Machine::{BottomUp, Earley, Formula, Fsa, Lalr1, Ll1, Lr0, Lr1, Opa, Pda, Slr1, TopDown, Vpa};
        let is_top_down =
            self.get::<StencilDocument>().is_some_and(|own| own.automaton.direction == Direction::TopDown);
        let mut machines = match self.kind() {
            Kind::Grammar => vec![Opa, Earley, Ll1, Lr0, Slr1, Lalr1, Lr1],
            Kind::Opa => vec![Opa],
            Kind::Vpa => vec![Vpa, Opa],
            Kind::Fsa | Kind::Regex => vec![Fsa],
            Kind::Pda => vec![Pda],
            Kind::Stencil if is_top_down => vec![TopDown, BottomUp],
            Kind::Stencil => vec![BottomUp, TopDown],
            Kind::Formula => vec![Formula, Opa],
        };
        machines.retain(|&machine| machine != Opa || self.language.has_conflict_free_matrix());
        machines
    }
}
