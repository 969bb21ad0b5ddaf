//! A pushdown automaton's run: one that accepts, or else one that reads as much as any.

use std::rc::Rc;

use super::run::{Case, Ending, Run};
use super::{Machine, MoveKind, StackEntry};
use crate::automata::pda::run::Computation;
use crate::automata::pda::{Acceptance, MoveId, Pda, StackSymbol};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::pda::PdaDocument;
use crate::figure::{Style, Text, text};
use crate::spell;

const STACK_SYMBOLS: usize = 12;

pub fn string(pda: &Pda, mut symbols: impl Iterator<Item = StackSymbol>) -> Text {
    let shown = symbols
        .by_ref()
        .take(STACK_SYMBOLS)
        .map(|symbol| Text::symbol(Style::Nonterminal, pda.stack_symbols.name(symbol)));
    match Text::join(shown, " ") {
        shown if shown.0.is_empty() => spell::epsilon(),
        shown => text![shown, Text::styled(Style::Muted, if symbols.next().is_some() { " …" } else { "" })],
    }
}

pub fn output(pda: &Pda, id: MoveId) -> Text {
    Text::join_some(pda.moves[id].output.iter().map(|symbol| Text::symbol(Style::Math, symbol)), " ", STACK_SYMBOLS)
}

pub struct PdaRun {
    pub pda: Rc<Pda>,
    pub case: Case,
    pub computation: Computation,
    pub is_deterministic: bool,
    /// The steps whose moves write something.
    pub writing: Vec<usize>,
}

impl PdaRun {
    pub fn move_into(&self, step: usize) -> Option<MoveId> {
        Some(self.computation.moves[step.checked_sub(1)?])
    }

    pub fn state(&self, step: usize) -> &str {
        self.computation.configurations.get(step).map_or("", |now| self.pda.states.name(now.state))
    }

    pub fn stack(&self, step: usize) -> Text {
        string(&self.pda, self.computation.stack(step))
    }
}

impl Run for PdaRun {
    fn of(case: Case, _: Machine, budget: &Budget) -> Result<PdaRun> {
        let pda = Rc::clone(&case.document.expect::<PdaDocument>()?.pda);
        let computation = pda.run(&case.word.letters, budget)?;
        let writing = (1..)
            .zip(&computation.moves)
            .filter(|&(_, &id)| !pda.moves[id].output.is_empty())
            .map(|(step, _)| step)
            .collect();
        Ok(PdaRun { is_deterministic: pda.nondeterminism().is_none(), case, pda, computation, writing })
    }

    fn is_accepted(&self) -> bool {
        self.computation.is_accepting && self.case.word.unknown.is_none()
    }

    fn steps(&self) -> usize {
        self.computation.moves.len()
    }

    fn kind_of_move(&self, step: usize) -> MoveKind {
        if self.pda.moves[self.computation.moves[step - 1]].letter.is_some() {
            MoveKind::Read
        } else {
            MoveKind::Epsilon
        }
    }

    fn state_name(&self, step: usize) -> String {
        self.state(step).to_owned()
    }

    fn letters_read(&self, step: usize) -> usize {
        self.computation.configurations.get(step).map_or(0, |now| now.read)
    }

    fn stacked(&self, step: usize) -> Box<dyn Iterator<Item = StackEntry<'_>> + '_> {
        Box::new(self.computation.stack(step).map(|symbol| StackEntry::of(self.pda.stack_symbols.name(symbol))))
    }

    fn ending(&self, _: &Budget) -> Result<Ending> {
        let (last, is_by_state) = (self.steps(), self.pda.acceptance == Acceptance::FinalState);
        Ok(match (self.case.word.letters.get(self.letters_read(last)), self.case.unknown_letter()) {
            _ if self.pda.initial.is_empty() => Ending::Rejected("There is no initial state.".into()),
            (Some(&next), _) => Ending::Stuck(text![
                "No run can read the ",
                spell::terminal(&self.pda.alphabet, next),
                format!(" at position {}.", self.letters_read(last) + 1)
            ]),
            (None, Some(unknown)) => Ending::Stuck(unknown),
            _ if !self.computation.is_accepting => Ending::Stuck(
                format!(
                    "The word is read, but no run then {}.",
                    if is_by_state { "is in a final state" } else { "empties the stack" }
                )
                .into(),
            ),
            _ if is_by_state => {
                Ending::Accepted(text!["The word is read, and ", spell::state(self.state(last)), " is final."])
            }
            _ => Ending::Accepted("The word is read, and the stack is empty.".into()),
        })
    }

    fn header(&self) -> Vec<&'static str> {
        ["input", "state", "stack", "writes"][..if self.writing.is_empty() { 3 } else { 4 }].to_vec()
    }

    fn row(&self, step: usize) -> Vec<Text> {
        let written = self.move_into(step).map(|id| output(&self.pda, id)).unwrap_or_default();
        let cells =
            [self.case.input(self.letters_read(step)), spell::state(self.state(step)), self.stack(step), written];
        cells.into_iter().take(self.header().len()).collect()
    }
}
