//! Why an OPA's run ends: acceptance, or the place and cause of a rejection.

use super::{OpaRun, move_name};
use crate::automata::opa::run::Outcome;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Text, text};
use crate::precedence::Move;
use crate::spell;
use crate::symbols::Terminal;
use crate::verbs::trace::run::Ending;

const HANDLE_LETTERS: usize = 12;

impl OpaRun {
    pub(super) fn why_it_ends(&self) -> Ending {
        let step = self.computation.steps();
        let grammar = self.case.document.get::<GrammarDocument>().map(GrammarDocument::grammar);
        let state = spell::state(self.state_at(step));
        let root = self.structure.pending(step).map_or_else(spell::epsilon, |chain| self.reduced(chain));
        let why = match (self.computation.outcome, grammar) {
            (Outcome::Accepted, None) => {
                return Ending::Accepted(text!["The word is read, the stack is empty and ", state, " is final."]);
            }
            (Outcome::Accepted, Some(grammar)) => {
                let is_axiom = self.structure.pending(step).and_then(|chain| self.symbol_of(chain)?.nonterminal())
                    == Some(grammar.axiom);
                let derivation = if is_axiom {
                    ", the axiom.".into()
                } else {
                    text![", which the axiom ", spell::nonterminal(grammar, grammar.axiom), " derives."]
                };
                return Ending::Accepted(text!["The whole word is reduced to ", root, derivation]);
            }
            (Outcome::NoInitialState, _) => return Ending::Rejected("The automaton has no initial state.".into()),
            (Outcome::NotFinal, None) => {
                text!["The word is read, but ", state, " is not final, and no run ends in a state that is."]
            }
            (Outcome::NotFinal, Some(grammar)) => {
                let axiom = spell::nonterminal(grammar, grammar.axiom);
                match step {
                    0 => text!["The axiom ", axiom, " does not derive the empty word."],
                    _ => text!["The whole word reduces to ", root, ", but not to the axiom ", axiom, "."],
                }
            }
            (Outcome::NoMove | Outcome::NoTransition, _) => match self.facing(step) {
                None => self.case.unknown_letter().unwrap_or_default(),
                Some((top, next)) => self.stuck(top, next),
            },
        };
        Ending::Stuck(why)
    }

    fn stuck(&self, top: Terminal, next: Terminal) -> Text {
        let (step, alphabet) = (self.computation.steps(), self.case.alphabet());
        let place = match next {
            Terminal::DELIMITER => "At the end of the word, ".to_owned(),
            _ => format!("At position {}, ", self.structure.next_position(step)),
        };
        let Some(&wanted) = self.structure.moves.get(step) else {
            let [top, next] = [top, next].map(|letter| spell::set_apart(spell::terminal(alphabet, letter)));
            return text![
                place,
                top,
                " meets ",
                next,
                ", and their cell is empty: the word is not compatible with the matrix."
            ];
        };
        let lack = match (self.case.document.is::<GrammarDocument>(), wanted) {
            (true, Move::Pop(_)) => text!["no rule has the right side ", spell::set_apart(self.handle(wanted))],
            (true, _) => {
                let start = text![self.handle(wanted), " ", spell::terminal(alphabet, next)];
                text!["no right side starts with ", spell::set_apart(start)]
            }
            (false, Move::Pop(_)) => {
                text![
                    spell::state(self.state_at(step)),
                    " has none over the stacked ",
                    spell::state(self.stacked_at(step))
                ]
            }
            (false, _) => {
                text![
                    spell::state(self.state_at(step)),
                    " has none for ",
                    spell::set_apart(spell::terminal(alphabet, next))
                ]
            }
        };
        let others = if self.computation.live_states(step).len() > 1 { " No other choice gets further." } else { "" };
        text![
            place,
            spell::set_apart(spell::related(alphabet, top, wanted.relation(), next)),
            " asks for a ",
            move_name(wanted),
            ", but ",
            lack,
            ".",
            others
        ]
    }

    /// The part of a handle that is there when a move fails.
    fn handle(&self, wanted: Move) -> Text {
        let (structure, step) = (&self.structure, self.computation.steps());
        let mut backwards = Vec::from_iter(structure.pending(step).map(|chain| self.reduced(chain)));
        let top = structure.stack(step).next().filter(|_| wanted != Move::Push);
        let mut entries = top.into_iter().flat_map(|top| structure.shifted(top));
        for entry in entries.by_ref().take(HANDLE_LETTERS) {
            backwards.push(spell::terminal(self.case.alphabet(), structure.terminals[entry.position]));
            backwards.extend(entry.before.map(|chain| self.reduced(chain)));
        }
        backwards.extend(entries.next().map(|_| "…".into()));
        Text::join(backwards.into_iter().rev(), " ")
    }
}
