//! The `%fsa` format.

use super::automaton::{Listing, alphabet_line, directive_line, letter_or_epsilon, misshapen};
use super::places::StateLists;
use super::tokens::quote_if_needed;
use crate::automata::fsa::{Fsa, Transition};
use crate::diagnostics::{Diagnostic, Result};
use crate::symbols::{OrderedSet, State};

/// The automaton, and any warnings.
pub fn read(text: &str) -> Result<(Fsa, Vec<Diagnostic>)> {
    let Listing { start, directives, lines, mut letters, mut problems } = Listing::of(text, "%fsa");
    let (mut fsa, mut lists) = (Fsa::default(), StateLists::new("%fsa", "A finite automaton"));
    // The initial states are numbered first, wherever they are written.
    for (_, names) in directives.iter().filter(|(directive, _)| directive.is("%initial")) {
        lists.mark(names, false);
    }
    for line in &lines {
        match &line[..] {
            [from, letter, arrow, to] if arrow.is_arrow() => {
                let [from, to] = [from, to].map(|name| lists.state(name));
                problems.check(letters.letter_or_epsilon(letter).map(|letter| fsa.add(from, letter, to)));
            }
            _ => problems.add(misshapen(line, "Write `STATE LETTER -> NEXT`, with one letter or ε.")),
        }
    }
    for (directive, names) in &directives {
        problems.check(lists.read_directive(directive, names));
    }
    (fsa.states, fsa.initial, fsa.finals) = (lists.names, lists.initial, lists.finals);
    if fsa.initial.is_empty() {
        problems.add(Diagnostic::warning(start, "There is no `%initial` state, so no word is accepted."));
    }
    let diagnostics = problems.finish()?;
    Ok((Fsa { alphabet: letters.finish()?, ..fsa }, diagnostics))
}

pub fn print(fsa: &Fsa) -> String {
    let list = |directive, states: &OrderedSet<State>| {
        directive_line(directive, states.iter().map(|&state| fsa.states.name(state)))
    };
    let mut text = format!(
        "%fsa\n{}{}{}",
        alphabet_line(&fsa.alphabet),
        list("%initial", &fsa.initial),
        list("%final", &fsa.finals)
    );
    for &Transition { from, letter, to } in &fsa.transitions {
        let [from, to] = [from, to].map(|state| quote_if_needed(fsa.states.name(state)));
        text += &format!("{from} {} -> {to}\n", letter_or_epsilon(&fsa.alphabet, letter));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn names_that_look_like_syntax_read_back() {
        let text =
            "%fsa\n%alphabet 'ε' '#' '->'\n%initial '%final'\n%final 'q 1'\n'%final' 'ε' -> 'q 1'\n'q 1' ε -> '->'\n";
        assert_eq!(print(&read(text).unwrap().0), text);
    }

    #[test]
    fn errors_name_their_place_and_cause() {
        let error = |rest: &str| {
            let text = format!("%fsa\n{rest}");
            testing::first_error(&text, read(&text))
        };
        insta::assert_snapshot!(["p a b -> q", "p b -> q\n%alphabet a", "p # -> q", "%start p"].map(error).join("\n"), @r"
        2:1 Write `STATE LETTER -> NEXT`, with one letter or ε.
        2:3 `b` is not in the `%alphabet`.
        2:3 `#` is the delimiter at the ends of a word. Write '#' in quotes for a letter.
        2:1 A finite automaton has no directive `%start`.
        ");
    }
}
