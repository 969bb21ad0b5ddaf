//! The subset construction row by row, and minimization round by round.

use std::rc::Rc;

use index_vec::IndexVec;

use crate::automata::fsa::Fsa;
use crate::automata::fsa::dfa::{Dfa, Subsets};
use crate::diagnostics::{Result, count, shortened};
use crate::document::fsa::FsaDocument;
use crate::figure::{Action, Block, Cell, Row, Table, Text, Tone, text};
use crate::spell;
use crate::symbols::{OrderedMap, OrderedSet, State};
use crate::view::parts::automaton::whole_or_start;
use crate::view::scene::Scene;

const ROW: &str = "subsets.row";
const ROUND: &str = "minimal.round";
/// Past these a construction is not shown step by step.
const MAX_STATES: usize = 40;
const MAX_LETTERS: usize = 12;
const MAX_DRAWN_STATES: usize = 16;

fn subsets_of(scene: &Scene, document: &FsaDocument) -> Result<(Rc<Fsa>, Rc<Subsets>)> {
    let fsa = Rc::clone(&document.fsa);
    let subsets = scene.document.memo.get(scene.budget, || Subsets::of(&fsa, scene.budget))?;
    Ok((fsa, subsets))
}

/// `→ ∗ name` for a state that is initial and final.
fn marked(dfa: &Dfa, state: State, name: &str) -> Text {
    text![
        if state == Dfa::INITIAL { "→ " } else { "" },
        if dfa.is_final[state] { "∗ " } else { "" },
        spell::state(name)
    ]
}

fn header(scene: &Scene, dfa: &Dfa, first: &[&str]) -> Vec<Text> {
    let letters = dfa.alphabet.letters().take(most_letters(scene)).map(|letter| spell::terminal(&dfa.alphabet, letter));
    first.iter().map(|&title| title.into()).chain(letters).collect()
}

fn most_letters(scene: &Scene) -> usize {
    scene.extent().side(MAX_LETTERS)
}

fn other_letters(scene: &Scene, dfa: &Dfa) -> Option<String> {
    let (most, letters) = (most_letters(scene), dfa.alphabet.size() - 1);
    (letters > most).then(|| format!("Only {most} of the {letters} letters are shown."))
}

fn legend(more: &str) -> Block {
    Block::caption(format!("→ is initial and ∗ final. {more}"))
}

fn open_button(kind: &str) -> Block {
    Block::Buttons(vec![("Open as a document".to_owned(), Action::Convert(kind.to_owned()))])
}

pub fn subsets(scene: &Scene, document: &FsaDocument) -> Result<Vec<Block>> {
    let (fsa, subsets) = subsets_of(scene, document)?;
    let (dfa, name) = (&subsets.dfa, |state| subsets.name(&fsa, state));
    // A table of many letters is wide, so it gets as many rows as a square one.
    let most_rows = scene.extent().side(MAX_STATES);
    let most = subsets.sets.len().min(most_rows);
    let done = scene.settings.number(ROW).unwrap_or(most).clamp(1, most);
    // Subsets are numbered as they are found, so those known after some rows are a range.
    let known = |rows: usize| {
        dfa.states().take(rows).flat_map(|state| dfa.row(state)).map(|to| to.index() + 1).max().unwrap_or(1)
    };
    let (current, new) = (State::new(done - 1), known(done - 1)..known(done));
    let rows = dfa.states().take(new.end.min(2 * most_rows)).map(|state| {
        let cell = |to: &State| {
            let tone = if state == current && new.contains(&to.index()) { Tone::Selected } else { Tone::Plain };
            if state <= current { Cell { tone, ..spell::state(&name(*to)).into() } } else { Cell::default() }
        };
        Row::of(
            std::iter::once(marked(dfa, state, &name(state)).into())
                .chain(dfa.row(state).iter().take(most_letters(scene)).map(cell)),
        )
    });
    let table = Table::new("The subset construction", header(scene, dfa, &["subset"]), rows).into_grid();
    let found = Text::join_some(new.clone().map(|index| spell::state(&name(State::new(index)))), ", ", 6);
    let closed = if fsa.has_epsilon_moves() { ", and on by ε-moves" } else { "" };
    let sentence = match done == subsets.sets.len() {
        true => format!("Every subset has its row, so the construction ends with {}.", count(done, "subset")).into(),
        false => {
            let outcome = if new.is_empty() { "No subset is new.".into() } else { text!["New: ", found, "."] };
            text!["Where each letter leads from the members of ", spell::state(&name(current)), closed, ". ", outcome]
        }
    };
    let mut blocks = Vec::from_iter((most > 1).then(|| Block::slider("Rows", ROW, 1..=most, done)));
    let later_rows = (done < subsets.sets.len())
        .then(|| format!("Only the first {done} of {} are worked out.", count(subsets.sets.len(), "subset")));
    blocks.push(Block::plain(sentence));
    if new.end <= MAX_DRAWN_STATES {
        let mut part = Fsa::new(dfa.alphabet.clone());
        let is_shown = |state: &State| *state == Dfa::INITIAL || !subsets.sets[state.index()].is_empty();
        let own: OrderedMap<State, State> = dfa
            .states()
            .take(new.end)
            .filter(is_shown)
            .map(|state| (state, part.states.fresh(&shortened(&name(state), 40))))
            .collect();
        part.initial.insert(Dfa::INITIAL);
        for (&state, &from) in &own {
            part.finals.extend(dfa.is_final[state].then_some(from));
            for letter in dfa.alphabet.letters().filter(|_| state <= current) {
                own.get(&dfa.next(state, letter)).into_iter().for_each(|&to| part.add(from, Some(letter), to));
            }
        }
        let drawn = whole_or_start(&part, "The subset automaton so far");
        blocks.extend(drawn.into_iter().map(|graph| graph.leaving_out(later_rows.clone())));
    }
    let table = Block::Table(table).leaving_out(later_rows).leaving_out(other_letters(scene, dfa));
    blocks.extend([table, legend("The diagram leaves ∅ out."), open_button("deterministic")]);
    Ok(blocks)
}

/// Moore's rounds: the class of each state when words up to each length are used to tell states apart.
fn rounds(dfa: &Dfa) -> Vec<IndexVec<State, usize>> {
    let numbered = |signature: &dyn Fn(State) -> Vec<usize>| {
        let mut classes = OrderedSet::default();
        dfa.states().map(|state| classes.insert_full(signature(state)).0).collect::<IndexVec<State, usize>>()
    };
    let first = numbered(&|state| vec![usize::from(dfa.is_final[state])]);
    let refined = |class: &IndexVec<State, usize>| {
        Some(numbered(&|state| std::iter::once(&state).chain(dfa.row(state)).map(|&to| class[to]).collect()))
            .filter(|next| next != class)
    };
    std::iter::successors(Some(first), refined).collect()
}

pub fn minimal(scene: &Scene, document: &FsaDocument) -> Result<Vec<Block>> {
    let (fsa, subsets) = subsets_of(scene, document)?;
    let dfa = &subsets.dfa;
    let minimal = scene.document.memo.get(scene.budget, || dfa.minimal(scene.budget))?;
    let dead = if minimal.dead_state().is_some() {
        " One of them accepts nothing, and is left out of the diagram."
    } else {
        ""
    };
    let sizes = format!(
        "The minimal total automaton has {}, from {}.{dead}",
        count(minimal.is_final.len(), "state"),
        count(subsets.sets.len(), if fsa.is_deterministic() { "reachable state" } else { "subset" })
    );
    let result = if minimal.is_final.len() <= MAX_STATES {
        // Its states and the classes of the last round are both numbered by the first word that reaches them.
        let named = minimal.to_fsa_named(|state| format!("C{}", state.index() + 1));
        whole_or_start(&named.trimmed(), "The minimal automaton")
    } else {
        vec![Block::caption("It is too large to draw.")]
    };
    let result = std::iter::once(Block::plain(sizes)).chain(result).chain([open_button("minimal")]);
    if subsets.sets.len() > MAX_STATES {
        return Ok(result
            .chain([Block::caption(format!("The rounds are shown for up to {MAX_STATES} states."))])
            .collect());
    }
    let is_deterministic = fsa.is_deterministic();
    let name = |state: State| match subsets.sets[state.index()][..] {
        [only] if is_deterministic => fsa.states.name(only).to_owned(),
        _ => subsets.name(&fsa, state),
    };
    let rounds = rounds(dfa);
    let round = scene.settings.number(ROUND).unwrap_or(usize::MAX).min(rounds.len() - 1);
    let class = &rounds[round];
    let class_name = |state: State| Text::math(format!("C{}", class[state] + 1));
    let mut order: Vec<State> = dfa.states().collect();
    order.sort_by_key(|&state| class[state]);
    let rows = order.iter().map(|&state| {
        let leader = dfa.states().find(|&other| class[other] == class[state]).unwrap_or(state);
        let cell = |(&to, &usual): (&State, &State)| Cell {
            tone: if class[to] == class[usual] { Tone::Plain } else { Tone::Selected },
            ..class_name(to).into()
        };
        let targets = dfa.row(state).iter().zip(dfa.row(leader)).take(most_letters(scene)).map(cell);
        Row::of([marked(dfa, state, &name(state)).into(), class_name(state).into()].into_iter().chain(targets))
    });
    let pairs = order.iter().flat_map(|&p| order.iter().map(move |&q| (p, q))).filter(|&(p, q)| class[p] == class[q]);
    let split = pairs
        .flat_map(|(p, q)| dfa.alphabet.letters().map(move |letter| (p, q, letter)))
        .find(|&(p, q, letter)| class[dfa.next(p, letter)] != class[dfa.next(q, letter)]);
    let opening = if round == 0 { "At first only final and other states are told apart. " } else { "" };
    let sentence = match split {
        None => text![
            opening,
            "The states of each class agree on every letter, so the classes are the states of the minimal automaton."
        ],
        Some((p, q, letter)) => text![
            opening,
            "On ",
            spell::terminal(&dfa.alphabet, letter),
            ", ",
            spell::state(&name(p)),
            " goes into ",
            class_name(dfa.next(p, letter)),
            " but ",
            spell::state(&name(q)),
            " into ",
            class_name(dfa.next(q, letter)),
            ", so the next round splits ",
            class_name(p),
            "."
        ],
    };
    let mut blocks =
        Vec::from_iter((rounds.len() > 1).then(|| Block::slider("Round", ROUND, 0..=rounds.len() - 1, round)));
    let table = Table::new("The classes, and where each letter leads", header(scene, dfa, &["state", "class"]), rows)
        .into_grid();
    let last = rounds.len() - 1;
    let later_rounds = (round < last).then(|| format!("These are the classes after round {round} of {last}."));
    let table = Block::Table(table).leaving_out(later_rounds).leaving_out(other_letters(scene, dfa));
    blocks.extend([Block::plain(sentence), table, legend("The diagram has the classes of the last round.")]);
    Ok(blocks.into_iter().chain(result).collect())
}
