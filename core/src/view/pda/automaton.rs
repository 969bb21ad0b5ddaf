//! A pushdown automaton's diagram, and its run for the stepper.

use crate::automata::pda::{Acceptance, MoveId, Nondeterminism, Pda};
use crate::diagnostics::Result;
use crate::document::jflap::ACCEPTANCE;
use crate::document::pda::PdaDocument;
use crate::figure::{Arrow, Block, Link, Style, Text, keys, text};
use crate::symbols::OrderedSet;
use crate::verbs::trace::pda::{PdaRun, output, string};
use crate::verbs::trace::run::Run;
use crate::view::fsa::automaton::move_letter;
use crate::view::parts::automaton::{Drawable, States, Transition, without_run};
use crate::view::run::{Stepping, ending};
use crate::view::scene::Scene;
use crate::{notation, spell};

const OUTPUT_MOVES: usize = 12;

fn key(id: MoveId) -> String {
    format!("move{}", id.index())
}

fn determinism(pda: &Pda) -> Block {
    let cited = |id| {
        Text::symbol(Style::Code, &notation::pda::print_move(pda, &pda.moves[id]))
            .linked(Link::default().pointing(key(id)))
    };
    Block::plain(match pda.nondeterminism() {
        None => "Deterministic: no two moves apply to the same configuration.".into(),
        Some(Nondeterminism::InitialStates) => "Not deterministic: it has several initial states.".into(),
        Some(Nondeterminism::Moves(one, other)) => {
            let is_mixed = pda.moves[one].letter != pda.moves[other].letter;
            text![
                "Not deterministic: ",
                cited(one),
                " and ",
                cited(other),
                " can both apply",
                if is_mixed { ", since an ε-move needs no letter." } else { "." }
            ]
        }
    })
}

/// What a move reads, pops and pushes.
fn parts(pda: &Pda, id: MoveId) -> [Text; 3] {
    let made = &pda.moves[id];
    let [popped, pushed] = [&made.popped, &made.pushed].map(|symbols| string(pda, symbols.iter().copied()));
    [move_letter(&pda.alphabet, made.letter), popped, pushed]
}

/// Whether it writes is looked up once, not for each row.
struct Drawn<'a> {
    pda: &'a Pda,
    columns: usize,
}

impl Drawable for Drawn<'_> {
    fn states(&self) -> States<'_> {
        States {
            names: &self.pda.states,
            initial: self.pda.initial.clone(),
            finals: if self.pda.acceptance == Acceptance::FinalState {
                self.pda.finals.clone()
            } else {
                OrderedSet::default()
            },
        }
    }

    fn transitions(&self) -> Box<dyn Iterator<Item = Transition> + '_> {
        let moves = self.pda.moves.iter().enumerate();
        Box::new(moves.map(|(index, made)| Transition {
            from: made.from,
            arrow: Arrow::Plain,
            label: [index, 0],
            to: made.to,
        }))
    }

    fn label(&self, transition: Transition) -> String {
        let [letter, popped, pushed] = parts(self.pda, MoveId::new(transition.label[0]));
        format!("{letter} : {popped} → {pushed}")
    }

    fn accepts_by_empty_stack(&self) -> bool {
        self.pda.acceptance == Acceptance::EmptyStack
    }

    fn header(&self) -> Vec<&'static str> {
        ["from", "reads", "pops", "to", "pushes", "writes"][..self.columns].to_vec()
    }

    fn row(&self, transition: Transition) -> (Vec<Text>, String) {
        let (pda, id) = (self.pda, MoveId::new(transition.label[0]));
        let [letter, popped, pushed] = parts(pda, id);
        let [from, to] = [transition.from, transition.to].map(|state| spell::state(pda.states.name(state)));
        ([from, letter, popped, to, pushed, output(pda, id)].into_iter().take(self.columns).collect(), key(id))
    }
}

pub fn diagram(scene: &Scene, document: &PdaDocument) -> Result<Vec<Block>> {
    let pda = &*document.pda;
    let bottom = string(pda, [pda.bottom].into_iter());
    let caption = text!["Letter : popped → pushed, with the top on the left. The stack starts with ", bottom, "."];
    let mut blocks =
        without_run(scene, &Drawn { pda, columns: if pda.is_transducer() { 6 } else { 5 } }, Some(caption));
    blocks.push(determinism(pda));
    Ok(blocks)
}

pub fn acceptance_choice(_: &Scene, document: &PdaDocument) -> Result<Vec<Block>> {
    let options = [("final-state", "Final state"), ("empty-stack", "Empty stack")];
    let is_by_stack = document.pda.acceptance == Acceptance::EmptyStack;
    let (choice, _) = Block::choice("Accept by", ACCEPTANCE, &options, options[usize::from(is_by_stack)].0);
    Ok(vec![choice, Block::caption("A JFLAP file does not say how it accepts.")])
}

impl PdaRun {
    fn sentence(&self, step: usize) -> Text {
        let (pda, state) = (&*self.pda, spell::state(self.state(step)));
        let Some(id) = self.move_into(step) else {
            let which = match (self.is_deterministic, self.is_accepted()) {
                (true, _) => "",
                (false, true) => " Of the possible runs, this is one that accepts.",
                (false, false) => " No run accepts; this one reads as much as any.",
            };
            return text!["The run starts in ", state, " with ", self.stack(0), " on the stack.", which];
        };
        let made = &pda.moves[id];
        let [popped, pushed] = [&made.popped, &made.pushed].map(|symbols| string(pda, symbols.iter().copied()));
        let reading =
            made.letter.map_or("An ε-move".into(), |letter| text!["Reading ", spell::terminal(&pda.alphabet, letter)]);
        let effect = match made.pushed.strip_suffix(&made.popped[..]) {
            Some([]) => " leaves the stack alone".into(),
            Some(above) => text![" pushes ", string(pda, above.iter().copied())],
            None if made.pushed.is_empty() => text![" pops ", popped],
            None => text![" replaces ", popped, " by ", pushed],
        };
        let writes = if made.output.is_empty() { Text::default() } else { text![", writes ", output(pda, id), ","] };
        text![
            reading,
            effect,
            writes,
            if made.from == made.to { " and stays in " } else { " and leads to " },
            state,
            "."
        ]
    }

    fn written(&self, step: usize) -> Text {
        let end = self.writing.partition_point(|&other| other <= step);
        let start = end.saturating_sub(OUTPUT_MOVES);
        let parts = self.writing[start..end].iter().map(|&step| output(&self.pda, self.computation.moves[step - 1]));
        if end == 0 {
            spell::epsilon()
        } else {
            text![if start > 0 { "… " } else { "" }, Text::join(parts, ",\u{2002}")]
        }
    }
}

impl Stepping for PdaRun {
    fn lit(&self, step: usize) -> Vec<String> {
        let taken =
            self.move_into(step).map(|id| [key(id), keys::edge(self.state(step - 1), Arrow::Plain, self.state(step))]);
        taken.into_iter().flatten().chain([keys::state(self.state(step))]).collect()
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        if self.pda.initial.is_empty() {
            return ending(scene, self, step);
        }
        let mut blocks = vec![Block::plain(self.sentence(step))];
        blocks.extend(ending(scene, self, step)?);
        blocks.push(Block::Display("Stack".to_owned(), self.stack(step)));
        blocks.push(Block::Display("Input".to_owned(), self.case.input(self.letters_read(step))));
        blocks.extend((!self.writing.is_empty()).then(|| Block::Display("Output".to_owned(), self.written(step))));
        Ok(blocks)
    }
}
