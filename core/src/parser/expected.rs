//! What could have stood where a syntax error is.
//!
//! The last tokens before the error are parsed again, which local parsability allows, and each letter is tried after
//! them. What lies further back is unknown, and is taken to fit. So no letter that would do is missed, and the cost does
//! not grow with the input. It runs only when an error is put into words.

use rustc_hash::FxHashSet;

use super::Parser;
use super::tables::{Label, Letter, State};
use super::tree::{At, Tree};
use crate::precedence::Relation;

const TOKENS_LOOKED_BACK: usize = 4096;
/// Table look-ups for each letter, after which it is taken to fit.
const MAX_LOOK_UPS: usize = 100_000;
const MAX_LETTERS_NAMED: usize = 8;

/// Each open handle's last letter, and its state unless that depends on tokens further back.
type Stack = Vec<(Letter, Option<State>)>;

/// Reads a letter, and gives its relation to the handle that it meets. None if the parser cannot move.
fn read(parser: &Parser, stack: &mut Stack, letter: Letter) -> Option<Relation> {
    let tables = &parser.tables;
    let mut gap = Some(Label::NONE);
    while let Some(&(top, state)) = stack.last() {
        if top == Letter::DELIMITER && letter == Letter::DELIMITER {
            return gap.is_none_or(|label| parser.is_sentence(label)).then_some(Relation::Equal);
        }
        let relation = tables.relation(top, letter)?;
        if relation != Relation::Yields {
            stack.pop();
        }
        if relation == Relation::Takes {
            gap = state.zip(gap).map(|(state, gap)| tables.close(state, gap));
            if gap == Some(Label::NONE) {
                return None;
            }
            continue;
        }
        let from = if relation == Relation::Yields { Some(State::START) } else { state };
        let to = from.zip(gap).map(|(from, gap)| tables.step(from, gap, letter));
        stack.push((letter, to));
        return (to != Some(State::DEAD)).then_some(relation);
    }
    stack.push((letter, None));
    Some(Relation::Takes)
}

/// Whether the top handle can grow into a subtree that the one below takes. The parser itself finds out only later.
fn can_fit(parser: &Parser, stack: &Stack) -> bool {
    let &[.., (below, Some(below_state)), (_, Some(state))] = &stack[..] else { return true };
    let tables = &parser.tables;
    let (letters, labels) = tables.dimensions();
    let (mut open, mut seen, mut look_ups) = (vec![state], FxHashSet::default(), 0);
    while let Some(state) = open.pop() {
        look_ups += labels;
        for gap in 0..labels {
            let after = tables.after_subtree(state, Label(gap as u16));
            if after == State::DEAD || !seen.insert(after) {
                continue;
            }
            let label = tables.close(after, Label::NONE);
            if label != Label::NONE {
                let fits = match below {
                    Letter::DELIMITER => parser.is_sentence(label),
                    _ => tables.after_subtree(below_state, label) != State::DEAD,
                };
                if fits {
                    return true;
                }
            }
            look_ups += 2 * letters;
            if look_ups > MAX_LOOK_UPS {
                return true;
            }
            for letter in (1..letters).map(|letter| Letter(letter as u16)) {
                open.push(tables.step(after, Label::NONE, letter));
                if label != Label::NONE {
                    open.push(tables.step(State::START, label, letter));
                }
            }
            open.retain(|state| *state != State::DEAD && !seen.contains(state));
        }
    }
    false
}

/// The letters that could stand in place of `next`, or of the end. Those that go on with an open handle come first.
pub(super) fn letters(parser: &Parser, tree: &Tree, next: Option<At>) -> Vec<Letter> {
    let earlier = std::iter::successors(tree.before(next), |&at| tree.before(Some(at)));
    let earlier: Vec<Letter> = earlier.take(TOKENS_LOOKED_BACK).map(|at| tree.letter(at)).collect();
    let mut stack = Stack::new();
    if earlier.len() < TOKENS_LOOKED_BACK {
        stack.push((Letter::DELIMITER, Some(State::START)));
    }
    for &letter in earlier.iter().rev() {
        if read(parser, &mut stack, letter).is_none() {
            return Vec::new();
        }
    }
    let (mut continuing, mut others) = (Vec::new(), Vec::new());
    for letter in (1..parser.tables.dimensions().0).chain([0]).map(|letter| Letter(letter as u16)) {
        let mut stack = stack.clone();
        match read(parser, &mut stack, letter) {
            None => {}
            Some(_) if letter == Letter::DELIMITER => others.push(letter),
            Some(_) if !can_fit(parser, &stack) => {}
            Some(Relation::Equal) => continuing.push(letter),
            Some(_) => others.push(letter),
        }
    }
    continuing.extend(others);
    continuing
}

/// None if there is no letter to name: the mistake then lies further back.
pub(super) fn sentence(parser: &Parser, tree: &Tree, next: Option<At>) -> Option<String> {
    let found = next.map_or(Letter::DELIMITER, |next| tree.letter(next));
    let mut letters = letters(parser, tree, next);
    letters.retain(|&letter| letter != found);
    let mut names = Vec::new();
    for &letter in &letters {
        // The reader types what is matched, not what `%choose` makes of it, and nothing for `%insert`.
        let name = match parser.lexer.neighbours().and_then(|neighbours| neighbours.source(letter)) {
            Some(Letter::DELIMITER) => continue,
            None if letter == Letter::DELIMITER => "the end".to_owned(),
            matched => format!("`{}`", parser.grammar.alphabet.name(matched.unwrap_or(letter).terminal())),
        };
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.len() > MAX_LETTERS_NAMED {
        let others = names.split_off(MAX_LETTERS_NAMED - 2).len();
        names.push(format!("one of {others} others"));
    }
    let last = names.pop()?;
    if names.is_empty() {
        return Some(format!("Expected {last}."));
    }
    Some(format!("Expected {} or {last}.", names.join(", ")))
}
