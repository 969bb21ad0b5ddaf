//! A VPA's run for the stepper: one move for each letter. It is read off the run of the equivalent OPA.

use crate::automata::opa::run::Outcome;
use crate::automata::vpa::to_opa::VpaAsOpa;
use crate::automata::vpa::{StackSymbol, Vpa};
use crate::diagnostics::Result;
use crate::document::vpa::VpaDocument;
use crate::figure::{Arrow, Block, Cell, Link, Style, Text, keys, text};
use crate::precedence::{Move, Role};
use crate::spell;
use crate::symbols::{OrderedSet, State, Terminal};
use crate::verbs::trace::opa::OpaRun;
use crate::view::opa::configuration::live_states;
use crate::view::run::{self, Run, acceptance, rejection};
use crate::view::scene::Scene;

const INPUT_LETTERS: usize = 14;
const STACK_SYMBOLS: usize = 12;

/// The configuration after some letters.
struct Configuration {
    state: State,
    top: StackSymbol,
    /// The position of the last call that is still pending.
    pending: Option<usize>,
    /// The OPA's step after the letter, and before the pops that follow it.
    opa_step: usize,
}

pub struct VpaRun {
    pub vpa: std::rc::Rc<Vpa>,
    pub opa: OpaRun,
    /// The VPA's state for each of the OPA's.
    states: Vec<State>,
    configurations: Vec<Configuration>,
}

pub fn arrow(role: Role) -> Arrow {
    [Arrow::Push, Arrow::Pop, Arrow::Plain][role as usize]
}

pub fn move_name(role: Role) -> Text {
    Text::styled([Style::Yields, Style::Takes, Style::Math][role as usize], role.name())
}

/// `a / A` for a call that pushes A, and for a return that pops it.
pub fn label(vpa: &Vpa, letter: Terminal, symbol: StackSymbol) -> String {
    let name = vpa.partition.alphabet().label(letter);
    match vpa.partition.role(letter) {
        Role::Internal => name.to_owned(),
        _ => format!("{name} / {}", symbol_name(vpa, symbol)),
    }
}

fn symbol_name(vpa: &Vpa, symbol: StackSymbol) -> &str {
    if symbol == StackSymbol::BOTTOM { "Z₀" } else { vpa.symbols.name(symbol) }
}

impl VpaRun {
    pub fn of(scene: &Scene) -> Result<VpaRun> {
        let document = scene.document.expect::<VpaDocument>()?;
        let (vpa, mut moves) = (&document.vpa, VpaAsOpa::new(&document.vpa));
        let opa = OpaRun::of(&mut moves, &document.matrix, &*scene.word()?, scene.budget)?;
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
        Ok(VpaRun { vpa: std::rc::Rc::clone(vpa), opa, states, configurations })
    }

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

    fn live(&self, step: usize) -> OrderedSet<State> {
        let live = self.opa.computation.live_states(self.configurations[step].opa_step);
        live.into_iter().map(|state| self.states[state.index()]).collect()
    }

    fn symbol(&self, symbol: StackSymbol) -> Text {
        Text::symbol(Style::Nonterminal, symbol_name(&self.vpa, symbol))
    }

    /// With the top on the left.
    fn stack(&self, step: usize) -> Text {
        let pending = |step: usize| self.configurations.get(step)?.pending;
        let mut calls = std::iter::successors(pending(step), |&call| pending(call - 1));
        let symbol =
            |call: usize| self.symbol(self.configurations[call].top).linked(Link::mutual(keys::position(call)));
        let mut symbols: Vec<Text> = calls.by_ref().take(STACK_SYMBOLS).map(symbol).collect();
        symbols.extend(calls.next().map(|_| Text::styled(Style::Muted, "…")));
        Text::join(symbols.into_iter().chain([Text::math("Z₀")]), " ")
    }

    fn input(&self, scene: &Scene, step: usize) -> Text {
        let rest = &self.opa.structure.terminals[step + 1..];
        spell::letters(scene.alphabet(), rest.strip_suffix(&[Terminal::DELIMITER]).unwrap_or(rest), INPUT_LETTERS)
    }

    fn sentence(&self, scene: &Scene, step: usize) -> Text {
        let state = spell::state(self.state_at(step));
        let Some((letter, symbol)) = self.move_into(step) else {
            return text!["The run starts in ", state, ", with only ", Text::math("Z₀"), " on the stack."];
        };
        let role = self.vpa.partition.role(letter);
        let effect = match (role, self.configurations[step - 1].pending) {
            (Role::Call, _) => text!["it pushes ", self.symbol(symbol)],
            (Role::Return, Some(call)) => {
                text!["it pops the ", self.symbol(symbol), format!(" of the call at position {call}")]
            }
            (Role::Return, None) => text!["no call is pending, so ", Text::math("Z₀"), " is read and stays"],
            (Role::Internal, _) => "the stack is left alone".into(),
        };
        let article = if role == Role::Internal { " is an " } else { " is a " };
        let (letter, from) = (spell::terminal(scene.alphabet(), letter), spell::state(self.state_at(step - 1)));
        let change = if from == state { "the state stays ".into() } else { text![from, " becomes "] };
        text![letter, article, move_name(role), ": ", effect, ", and ", change, state, "."]
    }

    fn ending(&self, scene: &Scene) -> Result<Vec<Block>> {
        let (step, state) = (self.steps(), spell::state(self.state_at(self.steps())));
        let why = match self.opa.computation.outcome {
            Outcome::NoInitialState => return Ok(vec![rejection("The automaton has no initial state.".into())]),
            Outcome::Accepted => {
                let pending = self.configurations[step].pending.map_or("", |_| " Calls may stay unmatched.");
                return Ok(vec![acceptance(text!["The word is read, and ", state, " is final.", pending])]);
            }
            Outcome::NotFinal => {
                text!["The word is read, but ", state, " is not final, and no run ends in a state that is."]
            }
            Outcome::NoMove => run::unknown_letter(scene)?.unwrap_or_default(),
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
                    spell::terminal(scene.alphabet(), letter),
                    if role == Role::Return { top } else { Text::default() },
                    if self.vpa.is_deterministic() { "." } else { ". No other choice gets further." }
                ]
            }
        };
        Ok(std::iter::once(rejection(why)).chain(run::continuation(scene)).collect())
    }
}

impl Run for VpaRun {
    fn is_accepted(&self) -> bool {
        self.opa.is_accepting()
    }

    fn steps(&self) -> usize {
        self.configurations.len().saturating_sub(1)
    }

    fn lit(&self, step: usize) -> Vec<String> {
        let mut lit = vec![keys::state(self.state_at(step))];
        if step == self.steps() && self.opa.computation.outcome == Outcome::NoTransition {
            lit.push(keys::position(step + 1));
        } else if let Some((letter, symbol)) = self.move_into(step) {
            let (from, kind, to) =
                (self.state_at(step - 1), arrow(self.vpa.partition.role(letter)), self.state_at(step));
            let label = label(&self.vpa, letter, symbol);
            lit.extend([keys::position(step), keys::edge(from, kind, to), keys::transition(from, kind, &label, to)]);
            let read = self.configurations[step].opa_step - 1;
            lit.push(keys::cell(self.opa.structure.terminals[self.opa.structure.top_position(read)], letter));
            if let Some(Move::Pop(chain)) = self.opa.structure.moves.get(read + 1) {
                lit.push(keys::chain(*chain));
            }
        }
        lit
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        if self.configurations.is_empty() {
            return self.ending(scene);
        }
        let is_last = step == self.steps();
        let mut blocks =
            Vec::from_iter((!is_last || self.is_accepted()).then(|| Block::plain(self.sentence(scene, step))));
        if is_last {
            blocks.extend(self.ending(scene)?);
        }
        let live = self.live(step).into_iter().map(|state| self.vpa.states.name(state));
        blocks.push(live_states(self.state_at(step), live));
        blocks.push(Block::Display("Stack".to_owned(), self.stack(step)));
        blocks.push(Block::Display("Input".to_owned(), self.input(scene, step)));
        Ok(blocks)
    }

    fn trace_header(&self) -> Vec<&'static str> {
        vec!["move", "input", "state", "stack"]
    }

    fn trace_row(&self, scene: &Scene, step: usize) -> Vec<Cell> {
        let made = self.move_into(step).map(|(letter, _)| move_name(self.vpa.partition.role(letter)));
        [made.unwrap_or_default(), self.input(scene, step), spell::state(self.state_at(step)), self.stack(step)]
            .map(Cell::from)
            .into()
    }
}
