//! An OPA's configuration at one step: stack, input, and the relations between what is left.

use crate::document::grammar::GrammarDocument;
use crate::figure::{Block, Link, Style, Text, keys, text};
use crate::precedence::{ChainId, Relation};
use crate::spell;
use crate::symbols::Terminal;
use crate::verbs::trace::opa::OpaRun;
use crate::view::scene::Scene;

const LIVE_STATES: usize = 16;
/// On each side of the top of the stack.
const RELATED_LETTERS: usize = 12;

pub fn blocks(run: &OpaRun, scene: &Scene, step: usize) -> Vec<Block> {
    let mut entries = run.stack_entries(step);
    entries[0] = std::mem::take(&mut entries[0]).linked(Link::keyed(keys::NOW));
    let mut blocks = vec![
        Block::Display("Relations".to_owned(), relations(run, scene, step)),
        Block::Display("Stack".to_owned(), Text::join(entries, " ")),
        Block::Display("Input".to_owned(), run.input(step)),
    ];
    // A grammar's run is told by its rules instead.
    if !scene.document.is::<GrammarDocument>() {
        let live = run.computation.live_states(step).into_iter().map(|state| run.name(state));
        blocks.insert(1, live_states(run.state_at(step), live));
    }
    blocks
}

/// The state of the run that is shown, and those that other runs are in.
pub fn live_states<'a>(current: &str, live: impl Iterator<Item = &'a str>) -> Block {
    let spelt = |name: &str| spell::state(name).linked(Link::default().pointing(keys::state(name)));
    let others = Text::join_some(live.filter(|&name| name != current).map(spelt), ", ", LIVE_STATES);
    let also = if others.0.is_empty() { "" } else { "   also live: " };
    Block::Display(
        "State".to_owned(),
        text![spelt(current), Text::styled(Style::Muted, also.replace(' ', "\u{a0}")), others],
    )
}

/// `# ⋖ E + ⋖ e ⋗ * …`: the sentential form, with the relation between each two letters.
fn relations(run: &OpaRun, scene: &Scene, step: usize) -> Text {
    let (structure, alphabet) = (&run.structure, scene.alphabet());
    let stacked =
        structure.stack(step).flat_map(|entry| structure.shifted(entry)).map(|entry| (entry.position, entry.before));
    let mut letters: Vec<(usize, Option<ChainId>)> = stacked.chain([(0, None)]).take(RELATED_LETTERS).collect();
    letters.reverse();
    let next = structure.next_position(step);
    let unread = (next..structure.terminals.len()).take(RELATED_LETTERS);
    letters.extend(unread.map(|position| (position, structure.pending(step).filter(|_| position == next))));

    let letter = |position: usize| {
        spell::terminal(alphabet, structure.terminals[position]).linked(Link::mutual(keys::position(position)))
    };
    let dots = || Text::styled(Style::Muted, "…");
    let mut parts = Vec::from_iter((letters[0].0 > 0).then(dots));
    parts.push(letter(letters[0].0));
    for pair in letters.windows(2) {
        let [(left, _), (right, between)] = *pair else { continue };
        let (a, b) = (structure.terminals[left], structure.terminals[right]);
        let relation = scene.document.language.matrix().and_then(|matrix| matrix.relation(a, b));
        let sign = relation
            .map_or_else(|| Text::styled(Style::Bad, "✗"), spell::relation)
            .linked(Link::default().pointing(keys::cell(a, b)));
        let between = between.map(|chain| run.reduced(chain));
        // A nonterminal belongs to the handle that the sign opens or closes.
        let (before, after) = if relation == Some(Relation::Takes) { (between, None) } else { (None, between) };
        parts.extend(before.into_iter().chain([sign]).chain(after).chain([letter(right)]));
    }
    let (last, _) = letters[letters.len() - 1];
    parts.extend((last == 0 || structure.terminals[last] != Terminal::DELIMITER).then(dots));
    Text::join(parts, " ")
}
