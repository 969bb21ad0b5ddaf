//! Why a run ends: acceptance, or the place and cause of a rejection.

use super::configuration::reduced;
use super::stepping::move_name;
use crate::automata::opa::run::Outcome;
use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Block, Text, text};
use crate::precedence::Move;
use crate::spell;
use crate::symbols::Terminal;
use crate::verbs::trace::opa::OpaRun;
use crate::view::run::{self, acceptance, rejection};
use crate::view::scene::Scene;

const HANDLE_LETTERS: usize = 12;

pub fn explain(run: &OpaRun, scene: &Scene) -> Result<Vec<Block>> {
    let step = run.computation.steps();
    let grammar = scene.document.get::<GrammarDocument>().map(GrammarDocument::grammar);
    let state = spell::state(run.state_at(step));
    let root = run.structure.pending(step).map_or_else(spell::epsilon, |chain| reduced(run, scene, chain));
    let why = match (run.computation.outcome, grammar) {
        (Outcome::Accepted, None) => {
            return Ok(vec![acceptance(text!["The word is read, the stack is empty and ", state, " is final."])]);
        }
        (Outcome::Accepted, Some(grammar)) => {
            let is_axiom = run.structure.pending(step).and_then(|chain| run.symbol_of(chain)?.nonterminal())
                == Some(grammar.axiom);
            let derivation = if is_axiom {
                ", the axiom.".into()
            } else {
                text![", which the axiom ", spell::nonterminal(grammar, grammar.axiom), " derives."]
            };
            return Ok(vec![acceptance(text!["The whole word is reduced to ", root, derivation])]);
        }
        (Outcome::NoInitialState, _) => return Ok(vec![rejection("The automaton has no initial state.".into())]),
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
        (Outcome::NoMove | Outcome::NoTransition, _) => match run.facing(step) {
            None => run::unknown_letter(scene)?.unwrap_or_default(),
            Some((top, next)) => stuck(run, scene, top, next),
        },
    };
    Ok(std::iter::once(rejection(why)).chain(run::continuation(scene)).collect())
}

fn stuck(run: &OpaRun, scene: &Scene, top: Terminal, next: Terminal) -> Text {
    let (step, alphabet) = (run.computation.steps(), scene.alphabet());
    let place = match next {
        Terminal::DELIMITER => "At the end of the word, ".to_owned(),
        _ => format!("At position {}, ", run.structure.next_position(step)),
    };
    let Some(&wanted) = run.structure.moves.get(step) else {
        let [top, next] = [top, next].map(|letter| spell::set_apart(spell::terminal(alphabet, letter)));
        return text![
            place,
            top,
            " meets ",
            next,
            ", and their cell is empty: the word is not compatible with the matrix."
        ];
    };
    let lack = match (scene.document.is::<GrammarDocument>(), wanted) {
        (true, Move::Pop(_)) => text!["no rule has the right side ", spell::set_apart(handle(run, scene, wanted))],
        (true, _) => {
            let start = text![handle(run, scene, wanted), " ", spell::terminal(alphabet, next)];
            text!["no right side starts with ", spell::set_apart(start)]
        }
        (false, Move::Pop(_)) => {
            text![spell::state(run.state_at(step)), " has none over the stacked ", spell::state(run.stacked_at(step))]
        }
        (false, _) => {
            text![spell::state(run.state_at(step)), " has none for ", spell::set_apart(spell::terminal(alphabet, next))]
        }
    };
    let others = if run.computation.live_states(step).len() > 1 { " No other choice gets further." } else { "" };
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
fn handle(run: &OpaRun, scene: &Scene, wanted: Move) -> Text {
    let (structure, step) = (&run.structure, run.computation.steps());
    let mut backwards = Vec::from_iter(structure.pending(step).map(|chain| reduced(run, scene, chain)));
    let top = structure.stack(step).next().filter(|_| wanted != Move::Push);
    let mut entries = top.into_iter().flat_map(|top| structure.shifted(top));
    for entry in entries.by_ref().take(HANDLE_LETTERS) {
        backwards.push(spell::terminal(scene.alphabet(), structure.terminals[entry.position]));
        backwards.extend(entry.before.map(|chain| reduced(run, scene, chain)));
    }
    backwards.extend(entries.next().map(|_| "…".into()));
    Text::join(backwards.into_iter().rev(), " ")
}
