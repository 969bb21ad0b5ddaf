//! Chains as nested brackets, and μ as arcs.

use std::ops::Range;

use crate::diagnostics::Result;
use crate::figure::layout::arcs::{self, Arc, ArcLayout, Letter};
use crate::figure::layout::{label, window};
use crate::figure::{Action, Block, Link, Row, Style, Table, Text, keys, text};
use crate::precedence::{ChainId, Ending, Structure};
use crate::spell;
use crate::symbols::Alphabet;
use crate::verbs::trace::opa::OpaRun;
use crate::view::extent::window_note;
use crate::view::scene::Scene;

const WHOLE_POSITIONS: usize = 62;
const WINDOWED_POSITIONS: usize = 18;
/// Thousands of chains can start or end at one position.
const MAX_CHAINS: usize = 64;
const BODY_LETTERS: usize = 12;

pub fn build(scene: &Scene, run: &OpaRun) -> Result<Vec<Block>> {
    Ok(blocks(scene, run, scene.step_of(run.computation.steps())))
}

pub fn blocks(scene: &Scene, run: &OpaRun, step: usize) -> Vec<Block> {
    let (structure, alphabet) = (&run.structure, scene.alphabet());
    let all = 0..structure.terminals.len();
    let shown = scene.extent().window(&all, structure.next_position(step), WHOLE_POSITIONS, WINDOWED_POSITIONS);
    let is_whole = shown == all;
    let chains = chains_touching(structure, &shown, step, scene.extent().items(MAX_CHAINS));
    // The matrix alone fixes the chains, so those past the automaton's failure are shown at its last step.
    let reached = if step == run.computation.steps() { usize::MAX } else { step };

    let drawing = mu_arcs(alphabet, structure, &shown, &chains, reached).drawing;
    let mut blocks = vec![Block::Drawing(drawing).leaving_out(window_note("positions", &shown, all))];
    blocks.push(Block::Display("Chains".to_owned(), brackets(alphabet, structure, &shown, &chains, reached)));
    blocks.extend(compatibility(structure));
    if is_whole && !chains.is_empty() {
        blocks.push(Block::Table(table(alphabet, structure, &chains)));
    }
    blocks
}

/// The chains with an end in the window, in order of reduction: those reduced nearest to `step`, if there are many.
pub fn chains_touching(structure: &Structure, shown: &Range<usize>, step: usize, most: usize) -> Vec<ChainId> {
    let touching = structure
        .chains
        .iter_enumerated()
        .filter(|(_, chain)| shown.contains(&chain.left) || shown.contains(&chain.right));
    let chains: Vec<ChainId> = touching.map(|(id, _)| id).filter(|&id| structure.has_related_context(id)).collect();
    let current = chains.partition_point(|&id| structure.chains[id].reduced_at < step);
    chains[window(0..chains.len(), current, most)].to_vec()
}

fn link(structure: &Structure, id: ChainId, shown: &Range<usize>) -> Link {
    let chain = &structure.chains[id];
    let body = ((chain.left + 1).max(shown.start)..chain.right.min(shown.end)).map(keys::position);
    let points = keys::list(std::iter::once(keys::chain(id)).chain(body));
    Link::keyed(keys::chain(id)).pointing(points).hinting(format!("μ({}, {})", chain.left, chain.right))
}

/// Chains reduced after the step `reached` are faint.
pub fn mu_arcs(
    alphabet: &Alphabet,
    structure: &Structure,
    shown: &Range<usize>,
    chains: &[ChainId],
    reached: usize,
) -> ArcLayout {
    let letter = |position| Letter {
        label: label(alphabet.label(structure.terminals[position])),
        style: Style::Terminal,
        link: Link::mutual(keys::position(position)),
    };
    let arc = |&id: &ChainId| {
        let chain = &structure.chains[id];
        let link = link(structure, id, shown).acting(Action::Step(chain.reduced_at));
        Arc { from: chain.left, to: chain.right, link, is_faint: chain.reduced_at > reached }
    };
    arcs::draw("The μ relation", shown.start, shown.clone().map(letter).collect(), chains.iter().map(arc).collect())
}

fn brackets(
    alphabet: &Alphabet,
    structure: &Structure,
    shown: &Range<usize>,
    chains: &[ChainId],
    reached: usize,
) -> Text {
    let bracket = |id: ChainId, sign: &str, style| {
        Text::styled(if structure.chains[id].reduced_at > reached { Style::Muted } else { style }, sign)
            .linked(link(structure, id, shown))
    };
    let parts = shown.clone().map(|position| {
        let closing = chains
            .iter()
            .filter(|&&id| structure.chains[id].right == position)
            .map(|&id| bracket(id, "]", Style::Takes));
        let opening = chains
            .iter()
            .rev()
            .filter(|&&id| structure.chains[id].left == position)
            .map(|&id| bracket(id, "[", Style::Yields));
        let letter =
            spell::terminal(alphabet, structure.terminals[position]).linked(Link::mutual(keys::position(position)));
        Text::join([Text::join(closing, ""), letter, Text::join(opening, "")], "\u{2009}")
    });
    Text::join(parts, "")
}

fn compatibility(structure: &Structure) -> Option<Block> {
    let end = structure.moves.len();
    let sentence = match structure.ending {
        Ending::Complete if end == 0 => "The empty word has no chain.".to_owned(),
        Ending::Complete => {
            "The word is compatible with the matrix. An arc μ(x, y) joins the two letters around a chain.".to_owned()
        }
        Ending::NoRelation => {
            let (top, next) = (structure.top_position(end), structure.next_position(end));
            format!(
                "The word is not compatible with the matrix: the letters at {top} and {next} meet, and are not related. Only the chains before that are shown."
            )
        }
        Ending::Unfinished => return None,
    };
    Some(Block::caption(sentence))
}

fn table(alphabet: &Alphabet, structure: &Structure, chains: &[ChainId]) -> Table {
    let rows = chains.iter().map(|&id| {
        let chain = &structure.chains[id];
        let [left, right] =
            [chain.left, chain.right].map(|position| spell::terminal(alphabet, structure.terminals[position]));
        let body = spell::letters(alphabet, &structure.terminals[chain.left + 1..chain.right], BODY_LETTERS);
        let written = text![left, Text::styled(Style::Yields, " [ "), body, Text::styled(Style::Takes, " ] "), right];
        let kind = if chain.is_simple() { "simple" } else { "composed" };
        let link = link(structure, id, &(0..structure.terminals.len())).acting(Action::Step(chain.reduced_at));
        Row::of([Text::math(format!("μ({}, {})", chain.left, chain.right)), written, kind.into()]).linked(link)
    });
    Table::new("Chains in order of reduction", ["pair", "chain", "kind"], rows)
}
