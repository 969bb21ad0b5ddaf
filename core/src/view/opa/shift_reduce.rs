//! An OPA's run as the table of compiler courses: each row is a configuration, and what is done in it.

use crate::diagnostics::Result;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Block, Link, Style, Text, keys, text};
use crate::precedence::{ChainId, Move};
use crate::spell;
use crate::symbols::Terminal;
use crate::verbs::trace::opa::OpaRun;
use crate::verbs::trace::run::Run;
use crate::view::run::trace_table;
use crate::view::scene::Scene;

const STACK_LETTERS: usize = 12;
const HANDLE_SYMBOLS: usize = 16;

pub fn build(scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let run = scene.run_as::<OpaRun>()?;
    let matrix = document.conflict_free_matrix()?;
    let row = |step: usize| {
        let relation = run.facing(step).map(|(top, next)| {
            let sign = matrix.relation(top, next).map_or_else(
                || Text::styled(Style::Bad, "none"),
                |relation| spell::related(scene.alphabet(), top, relation, next),
            );
            sign.linked(Link::default().pointing(keys::cell(top, next)))
        });
        let (action, handle) = match run.structure.moves.get(step).filter(|_| step < run.steps()) {
            None if run.is_accepted() => (Text::styled(Style::Good, "accept"), Text::default()),
            None => (Text::styled(Style::Bad, "error"), Text::default()),
            Some(&Move::Pop(chain)) => (text!["reduce to ", run.reduced(chain)], handle(&run, scene, chain)),
            Some(_) => ("shift".into(), Text::default()),
        };
        [stack(&run, scene, step), relation.unwrap_or_default(), run.input(step), action, handle].into()
    };
    // Row n holds move n, which is the one that step n shows. One more row says how the run ends.
    let (step, ending) = (scene.step_of(run.steps()), run.steps() + 1);
    let made = Some(step).filter(|&step| step > 0 && (step < run.steps() || run.is_accepted()));
    let lit: Vec<usize> = made.into_iter().chain((step == run.steps()).then_some(ending)).collect();
    let header = ["stack", "relation", "input", "action", "handle"];
    let mut blocks = trace_table(scene, "Shift-reduce table", 1..ending + 1, &lit, &header, |number| row(number - 1));
    blocks.push(Block::caption(
        "Courses say “shift” for both the automaton's push (⋖) and its shift (≐), and “reduce” for its pop (⋗).",
    ));
    if document.grammar().rules.iter().any(|rule| rule.rhs.iter().all(|symbol| symbol.terminal().is_none())) {
        blocks.push(Block::caption(
            "Empty and renaming rules have no terminal, and so no row: a reduction applies them too, as the tree shows.",
        ));
    }
    Ok(blocks)
}

fn letter(run: &OpaRun, scene: &Scene, position: usize) -> Text {
    spell::terminal(scene.alphabet(), run.structure.terminals[position])
}

/// With the top on the right.
fn stack(run: &OpaRun, scene: &Scene, step: usize) -> Text {
    let structure = &run.structure;
    let mut backwards = Vec::from_iter(structure.pending(step).map(|chain| run.reduced(chain)));
    let mut entries = structure.stack(step).flat_map(|entry| structure.shifted(entry));
    for entry in entries.by_ref().take(STACK_LETTERS) {
        backwards.push(letter(run, scene, entry.position));
        backwards.extend(entry.before.map(|chain| run.reduced(chain)));
    }
    backwards.push(
        entries.next().map_or_else(
            || spell::terminal(scene.alphabet(), Terminal::DELIMITER),
            |_| Text::styled(Style::Muted, "…"),
        ),
    );
    Text::join(backwards.into_iter().rev(), " ")
}

fn handle(run: &OpaRun, scene: &Scene, chain: ChainId) -> Text {
    let chain = &run.structure.chains[chain];
    let symbols = chain.inner.iter().enumerate().flat_map(|(index, inner)| {
        inner
            .map(|inner| run.reduced(inner))
            .into_iter()
            .chain(chain.spine.get(index).map(|&position| letter(run, scene, position)))
    });
    let dots = (chain.spine.len() > HANDLE_SYMBOLS).then(|| Text::styled(Style::Muted, "…"));
    Text::join(symbols.take(2 * HANDLE_SYMBOLS + 1).chain(dots), " ")
}
