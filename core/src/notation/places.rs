//! The states of an automaton as they are read, and where each is first written.

use index_vec::IndexVec;

use super::tokens::{Problems, Token};
use crate::diagnostics::{Diagnostic, Span};
use crate::symbols::{Names, OrderedSet, State};

#[derive(Clone, Debug, Default)]
pub struct Places {
    /// The directive that names the format.
    pub start: Span,
    pub states: IndexVec<State, Span>,
}

#[derive(Default)]
pub struct StateLists {
    format: &'static str,
    /// `An OPA`.
    subject: &'static str,
    pub names: Names<State>,
    pub initial: OrderedSet<State>,
    pub finals: OrderedSet<State>,
    pub places: Places,
}

impl StateLists {
    pub fn new(format: &'static str, subject: &'static str) -> StateLists {
        StateLists { format, subject, ..StateLists::default() }
    }

    pub fn state(&mut self, name: &Token) -> State {
        let state = self.names.intern(&name.text);
        if state == self.places.states.next_idx() {
            self.places.states.push(name.span);
        }
        state
    }

    /// The format's own directive, `%initial` or `%final`.
    pub fn read_directive(&mut self, directive: &Token, names: &[Token]) -> Result<(), Diagnostic> {
        if directive.is(self.format) {
            self.places.start = directive.span;
            let alone = |extra: &Token| Err(extra.error(format!("`{}` stands alone on its line.", self.format)));
            return names.first().map_or(Ok(()), alone);
        }
        match &*directive.text {
            "%initial" => self.mark(names, false),
            "%final" => self.mark(names, true),
            _ => return Err(directive.error(format!("{} has no directive {}.", self.subject, directive.cited()))),
        }
        Ok(())
    }

    /// Makes states initial or final.
    pub fn mark(&mut self, names: &[Token], is_final: bool) {
        let states: Vec<State> = names.iter().map(|name| self.state(name)).collect();
        if is_final { &mut self.finals } else { &mut self.initial }.extend(states);
    }

    /// The names, then the initial and the final states, both sorted.
    pub fn finish(self, problems: &mut Problems) -> (Names<State>, Vec<State>, Vec<State>, Places) {
        let [initial, finals] = [(self.initial, "initial"), (self.finals, "final")].map(|(mut states, kind)| {
            if states.is_empty() {
                let message = format!("There is no {kind} state, so no word is accepted.");
                problems.add(Diagnostic::warning(self.places.start, message));
            }
            states.sort_unstable();
            Vec::from_iter(states)
        });
        (self.names, initial, finals, self.places)
    }
}
