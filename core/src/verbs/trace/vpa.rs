//! A VPA's run: one move for each letter. It is read off the run of the equivalent OPA.

use std::rc::Rc;

use super::opa::OpaRun;
use super::run::{Case, Ending, Run};
use super::{Machine, MoveKind, StackEntry};
use crate::automata::opa::run::Outcome;
use crate::automata::vpa::to_opa::VpaAsOpa;
use crate::automata::vpa::{StackSymbol, Vpa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::vpa::VpaDocument;
use crate::figure::{Link, Style, Text, keys, text};
use crate::precedence::{Role, Structure};
use crate::spell;
use crate::symbols::{OrderedSet, State, Terminal};

const STACK_SYMBOLS: usize = 12;

/// The configuration after some letters.
pub struct Configuration {
    pub state: State,
    pub top: StackSymbol,
    /// The position of the last call that is still pending.
    pub pending: Option<usize>,
    /// The OPA's step after the letter, and before the pops that follow it.
    pub opa_step: usize,
}

pub struct VpaRun {
    pub case: Case,
    pub vpa: Rc<Vpa>,
    pub opa: OpaRun,
    /// The VPA's state for each of the OPA's.
    states: Vec<State>,
    pub configurations: Vec<Configuration>,
}

pub fn move_name(role: Role) -> Text {
    Text::styled([Style::Yields, Style::Takes, Style::Math][role as usize], role.name())
}

pub fn symbol_name(vpa: &Vpa, symbol: StackSymbol) -> &str {
    if symbol == StackSymbol::BOTTOM { "Z₀" } else { vpa.symbols.name(symbol) }
}

impl VpaRun {
    pub fn state(&self, step: usize) -> Option<State> {
        self.configurations.get(step).map(|configuration| configuration.state)
    }

    pub fn state_at(&self, step: usize) -> &str {
        self.state(step).map_or("", |state| self.vpa.states.name(state))
    }

    /// The letter that leads to `step`, and the symbol that it pushes or finds on top.
    pub fn move_into(&self, step: usize) -> Option<(Terminal, StackSymbol)> {
        let (before, letter) = (step.checked_sub(1)?, self.opa.structure.terminals[step]);
        let is_call = self.vpa.partition.role(letter) == Role::Call;
        Some((letter, self.configurations[if is_call { step } else { before }].top))
    }

    /// The OPA's last step before it reads the letter after `step`.
    pub fn opa_step(&self, step: usize) -> usize {
        self.configurations.get(step + 1).map_or(self.opa.computation.steps(), |next| next.opa_step - 1)
    }

    /// The inverse of [`VpaRun::opa_step`].
    pub fn step_of(&self, opa_step: usize) -> usize {
        self.configurations.partition_point(|configuration| configuration.opa_step <= opa_step).saturating_sub(1)
    }

    pub fn live(&self, step: usize) -> OrderedSet<State> {
        let live = self.opa.computation.live_states(self.configurations[step].opa_step);
        live.into_iter().map(|state| self.states[state.index()]).collect()
    }

    pub fn symbol(&self, symbol: StackSymbol) -> Text {
        Text::symbol(Style::Nonterminal, symbol_name(&self.vpa, symbol))
    }

    /// The positions of the calls that are pending, from the last.
    fn pending_calls(&self, step: usize) -> impl Iterator<Item = usize> {
        let pending = |step: usize| self.configurations.get(step)?.pending;
        std::iter::successors(pending(step), move |&call| pending(call - 1))
    }

    /// With the top on the left.
    pub fn stack(&self, step: usize) -> Text {
        let mut calls = self.pending_calls(step);
        let symbol =
            |call: usize| self.symbol(self.configurations[call].top).linked(Link::mutual(keys::position(call)));
        let mut symbols: Vec<Text> = calls.by_ref().take(STACK_SYMBOLS).map(symbol).collect();
        symbols.extend(calls.next().map(|_| Text::styled(Style::Muted, "…")));
        Text::join(symbols.into_iter().chain([Text::math("Z₀")]), " ")
    }
}

impl Run for VpaRun {
    fn of(case: Case, _: Machine, budget: &Budget) -> Result<VpaRun> {
        let document = case.document.expect::<VpaDocument>()?;
        let (vpa, mut moves) = (&document.vpa, VpaAsOpa::new(&document.vpa));
        let opa = OpaRun::of_moves(case.clone(), &mut moves, &document.matrix, budget)?;
        let mut configurations: Vec<Configuration> = Vec::new();
        for (opa_step, &opa_state) in opa.computation.states.iter().enumerate() {
            if opa.structure.pending(opa_step).is_some() {
                continue;
            }
            let ((state, top), position) = (moves.parts(opa_state), configurations.len());
            let kept = configurations.last().and_then(|before| before.pending);
            let pending = match (position > 0).then(|| vpa.partition.role(opa.structure.terminals[position])) {
                Some(Role::Call) => Some(position),
                Some(Role::Return) => kept.and_then(|call| configurations[call - 1].pending),
                _ => kept,
            };
            let top = pending.map_or(StackSymbol::BOTTOM, |call| configurations.get(call).map_or(top, |at| at.top));
            configurations.push(Configuration { state, top, pending, opa_step });
        }
        let states = moves.states_met().collect();
        Ok(VpaRun { vpa: Rc::clone(vpa), opa, states, configurations, case: case.clone() })
    }

    fn is_accepted(&self) -> bool {
        self.opa.is_accepted()
    }

    fn steps(&self) -> usize {
        self.configurations.len().saturating_sub(1)
    }

    fn kind_of_move(&self, step: usize) -> MoveKind {
        match self.vpa.partition.role(self.opa.structure.terminals[step]) {
            Role::Call => MoveKind::Call,
            Role::Return => MoveKind::Return,
            Role::Internal => MoveKind::Internal,
        }
    }

    fn state_name(&self, step: usize) -> String {
        self.state_at(step).to_owned()
    }

    fn letters_read(&self, step: usize) -> usize {
        step
    }

    fn stacked(&self, step: usize) -> Box<dyn Iterator<Item = StackEntry<'_>> + '_> {
        Box::new(
            self.pending_calls(step).map(|call| StackEntry::of(self.vpa.symbols.name(self.configurations[call].top))),
        )
    }

    fn ending(&self, _: &Budget) -> Result<Ending> {
        let (step, state) = (self.steps(), spell::state(self.state_at(self.steps())));
        let why = match self.opa.computation.outcome {
            Outcome::NoInitialState => return Ok(Ending::Rejected("The automaton has no initial state.".into())),
            Outcome::Accepted => {
                let pending = self.configurations[step].pending.map_or("", |_| " Calls may stay unmatched.");
                return Ok(Ending::Accepted(text!["The word is read, and ", state, " is final.", pending]));
            }
            Outcome::NotFinal => {
                text!["The word is read, but ", state, " is not final, and no run ends in a state that is."]
            }
            Outcome::NoMove => self.case.unknown_letter().unwrap_or_default(),
            Outcome::NoTransition => {
                let letter = self.opa.structure.terminals[step + 1];
                let role = self.vpa.partition.role(letter);
                let top = text![" with ", self.symbol(self.configurations[step].top), " on top"];
                text![
                    format!("At position {}, ", step + 1),
                    state,
                    " has no ",
                    move_name(role),
                    " move for ",
                    spell::terminal(self.case.alphabet(), letter),
                    if role == Role::Return { top } else { Text::default() },
                    if self.vpa.is_deterministic() { "." } else { ". No other choice gets further." }
                ]
            }
        };
        Ok(Ending::Stuck(why))
    }

    fn header(&self) -> Vec<&'static str> {
        vec!["move", "input", "state", "stack"]
    }

    fn row(&self, step: usize) -> Vec<Text> {
        let made = self.move_into(step).map(|(letter, _)| move_name(self.vpa.partition.role(letter)));
        [made.unwrap_or_default(), self.case.input(step), spell::state(self.state_at(step)), self.stack(step)].into()
    }

    fn structure(&self) -> Option<(&Structure, usize)> {
        self.opa.structure()
    }
}
