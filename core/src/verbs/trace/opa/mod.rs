//! An OPA's run: of an automaton as it is written, or of a grammar's, which is built only as far as the run needs.

mod ending;

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::run::{Case, Ending, Run};
use super::{Machine, MoveKind};
use crate::automata::opa::Moves;
use crate::automata::opa::from_grammar::GrammarAutomaton;
use crate::automata::opa::labelling::{self, LabelledTree};
use crate::automata::opa::run::{Computation, Outcome};
use crate::automata::vpa::to_opa::VpaAsOpa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::document::vpa::VpaDocument;
use crate::figure::{Link, Style, Text, keys, text};
use crate::grammar::Symbol;
use crate::grammar::tree::SyntaxTree;
use crate::precedence::{ChainId, Matrix, Move, Structure};
use crate::spell;
use crate::starter::leave_out;
use crate::symbols::{State, Terminal};
use crate::verbs::trace::StackEntry;

const STACK_ENTRIES: usize = 6;

pub struct OpaRun {
    case: Case,
    pub structure: Structure,
    pub computation: Computation,
    /// For a grammar.
    pub labelled: Option<LabelledTree>,
    /// The name of each live state, and whether it is final.
    states: FxHashMap<State, (String, bool)>,
}

pub fn move_name(made: Move) -> Text {
    Text::styled(spell::style_of(made.relation()), made.name())
}

impl OpaRun {
    pub fn of_moves(case: Case, automaton: &mut impl Moves, matrix: &Matrix, budget: &Budget) -> Result<OpaRun> {
        let structure = match case.word.unknown {
            None => Structure::of_word(matrix, &case.word.letters),
            Some(_) => Structure::of_prefix(matrix, &case.word.letters),
        };
        let computation = Computation::of(automaton, &structure, budget)?;
        let mut states = FxHashMap::default();
        for state in (0..computation.states.len()).flat_map(|step| computation.live_states(step)) {
            if let Entry::Vacant(entry) = states.entry(state) {
                let (name, _) = entry.insert((automaton.name(state), automaton.is_final(state)));
                budget.allocate(name.len())?;
            }
        }
        Ok(OpaRun { case, structure, computation, labelled: None, states })
    }

    fn of_grammar(case: Case, own: &GrammarDocument, budget: &Budget) -> Result<OpaRun> {
        let (grammar, matrix, handles) = (own.grammar(), own.conflict_free_matrix()?, own.handles(budget)?);
        let (mut automaton, leaves) = (GrammarAutomaton::new(grammar, &handles), SyntaxTree::over(&case.word.letters));
        let run = OpaRun::of_moves(case, &mut automaton, matrix, budget)?;
        let labelled =
            labelling::label(grammar, &handles, &automaton, &run.structure, &run.computation, leaves, budget)?;
        Ok(OpaRun { labelled: Some(labelled), ..run })
    }

    pub fn name(&self, state: State) -> &str {
        self.states.get(&state).map_or("", |(name, _)| name)
    }

    pub fn is_final(&self, state: State) -> bool {
        self.states.get(&state).is_some_and(|&(_, is_final)| is_final)
    }

    /// The name of the state at a step.
    pub fn state_at(&self, step: usize) -> &str {
        self.computation.states.get(step).map_or("", |&state| self.name(state))
    }

    /// The top letter and the next one, unless the next is unknown.
    pub fn facing(&self, step: usize) -> Option<(Terminal, Terminal)> {
        let terminals = &self.structure.terminals;
        Some((terminals[self.structure.top_position(step)], *terminals.get(self.structure.next_position(step))?))
    }

    /// The name of the state on top of the stack.
    pub fn stacked_at(&self, step: usize) -> &str {
        self.structure.stack(step).next().map_or("", |top| self.state_at(top.pushed_from))
    }

    /// The nonterminal that a chain was reduced to.
    pub fn symbol_of(&self, chain: ChainId) -> Option<Symbol> {
        let labelled = self.labelled.as_ref()?;
        Some(labelled.tree.nodes[labelled.reductions.get(chain)?.1].symbol)
    }

    pub fn input(&self, step: usize) -> Text {
        self.case.delimited_input(self.letters_read(step))
    }

    /// With the top on the left, as in the paper.
    pub fn stack_entries(&self, step: usize) -> Vec<Text> {
        let mut stack = self.structure.stack(step);
        let spelt = stack.by_ref().take(STACK_ENTRIES).map(|entry| {
            let letter = spell::terminal(self.case.alphabet(), self.structure.terminals[entry.position]);
            text![
                Text::math("["),
                spell::among_commas(letter),
                Text::math(",\u{a0}"),
                spell::state(self.state_at(entry.pushed_from)),
                Text::math("]")
            ]
        });
        let mut entries: Vec<Text> = spelt.collect();
        entries.extend(stack.next().map(|_| Text::styled(Style::Muted, "…")));
        entries.push(Text::math("Z₀"));
        entries
    }

    /// What a reduced chain is called: its nonterminal, or a dot for an automaton, which has none.
    pub fn reduced(&self, chain: ChainId) -> Text {
        let named = self.case.document.get::<GrammarDocument>().zip(self.symbol_of(chain));
        let name = named.map_or_else(
            || Text::styled(Style::Muted, "•"),
            |(document, symbol)| spell::symbol(document.grammar(), symbol),
        );
        name.linked(Link::mutual(keys::chain(chain)))
    }
}

impl Run for OpaRun {
    fn of(case: Case, _: Machine, budget: &Budget) -> Result<OpaRun> {
        let document = case.document.clone();
        if let Some(own) = document.get::<GrammarDocument>() {
            return OpaRun::of_grammar(case, own, budget);
        }
        leave_out();
        if let Some(own) = document.get::<VpaDocument>() {
            return OpaRun::of_moves(case, &mut VpaAsOpa::new(&own.vpa), &own.matrix, budget);
        }
        let opa = document.language.to_opa(budget)?;
        OpaRun::of_moves(case, &mut &*opa, &opa.matrix, budget)
    }

    fn is_accepted(&self) -> bool {
        self.computation.outcome == Outcome::Accepted
    }

    fn steps(&self) -> usize {
        self.computation.steps()
    }

    fn kind_of_move(&self, step: usize) -> MoveKind {
        match self.structure.moves[step - 1] {
            Move::Push => MoveKind::Push,
            Move::Shift => MoveKind::Shift,
            Move::Pop(_) => MoveKind::Pop,
        }
    }

    fn state_name(&self, step: usize) -> String {
        self.state_at(step).to_owned()
    }

    fn letters_read(&self, step: usize) -> usize {
        self.structure.next_position(step) - 1
    }

    fn stacked(&self, step: usize) -> Box<dyn Iterator<Item = StackEntry<'_>> + '_> {
        Box::new(self.structure.stack(step).map(|entry| StackEntry {
            symbol: self.case.alphabet().name(self.structure.terminals[entry.position]),
            state: Some(self.state_at(entry.pushed_from)),
        }))
    }

    fn ending(&self, _: &Budget) -> Result<Ending> {
        Ok(self.why_it_ends())
    }

    fn header(&self) -> Vec<&'static str> {
        vec!["move", "input", "state", "stack"]
    }

    fn row(&self, step: usize) -> Vec<Text> {
        let made = step.checked_sub(1).map(|before| move_name(self.structure.moves[before]));
        let stack = Text::join(self.stack_entries(step), " ");
        vec![made.unwrap_or_default(), self.input(step), spell::state(self.state_at(step)), stack]
    }

    fn tree(&self) -> Option<&SyntaxTree> {
        Some(&self.labelled.as_ref()?.tree)
    }

    fn structure(&self) -> Option<(&Structure, usize)> {
        Some((&self.structure, self.steps()))
    }
}
