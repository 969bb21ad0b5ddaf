//! The `%stencil` format. A transition is a state and a stencil with states in the places of its Ns.

use super::automaton::{Letters, Listing, directive_line, misshapen};
use super::tokens::{Token, quote, quote_if_needed};
use crate::automata::stencil::{Direction, StencilAutomaton};
use crate::diagnostics::{Diagnostic, Result};
use crate::grammar::Symbol;
use crate::symbols::{Alphabet, Names, Nonterminal, State, Terminal};

pub fn read(text: &str) -> Result<(StencilAutomaton, Vec<Diagnostic>)> {
    let Listing { start, directives, lines, mut letters, mut problems } = Listing::of(text, "%stencil");
    let find = |name: &str| directives.iter().find(|(directive, _)| directive.is(name));
    let (direction, form) = match (find("%initial"), find("%final")) {
        (Some(_), None) => (Direction::TopDown, "With `%initial`, write `STATE -> CHILDREN`, such as `E -> E + T`."),
        (None, Some(_)) => (Direction::BottomUp, "With `%final`, write `CHILDREN -> STATE`, such as `E + T -> E`."),
        (_, both) => {
            let message =
                "Give either the `%initial` states of a top-down automaton, or the `%final` ones of a bottom-up one.";
            return Err(Diagnostic::error(both.map_or(start, |(directive, _)| directive.span), message).into());
        }
    };
    let pair = match find("%brackets") {
        None => ["[", "]"],
        Some((_, names)) if names.len() == 2 && names[0].text != names[1].text => [&*names[0].text, &*names[1].text],
        Some((directive, _)) => return Err(directive.error("`%brackets` takes two different letters.").into()),
    };
    let mut automaton = StencilAutomaton::new(Alphabet::default(), pair.map(|name| letters.implied(name)), direction);
    let mut transitions = Vec::new();
    for line in &lines {
        let (state, children) = match (direction, &line[..]) {
            (Direction::TopDown, [state, arrow, children @ ..]) if arrow.is_arrow() => (state, children),
            (Direction::BottomUp, [children @ .., arrow, state]) if arrow.is_arrow() => (state, children),
            _ => (&line[0], &[][..]),
        };
        if children.is_empty() || children.iter().any(|token| token.is_arrow() || token.is("|")) {
            problems.add(misshapen(line, form));
        } else {
            transitions.extend(problems.check(declare(state, &mut automaton.states)).map(|state| (state, children)));
        }
    }
    for (directive, names) in &directives {
        let outcome = match &*directive.text {
            "%brackets" => Ok(()),
            "%initial" | "%final" => names
                .iter()
                .try_for_each(|name| declare(name, &mut automaton.states).map(|root| _ = automaton.roots.insert(root))),
            "%states" => names.iter().try_for_each(|name| declare(name, &mut automaton.states).map(drop)),
            "%also" => side(names, |name| (name == "N").then_some(State::new(0)), automaton.brackets, &mut letters)
                .map(|side| _ = automaton.stencils.insert(side.iter().map(|symbol| symbol.terminal()).collect())),
            _ => Err(directive.error(format!("A stencil automaton has no directive {}.", directive.cited()))),
        };
        problems.check(outcome);
    }
    for (state, children) in transitions {
        let side = side(children, |name| automaton.states.find(name), automaton.brackets, &mut letters);
        problems.check(side.map(|side| automaton.add(state, &side)));
    }
    let diagnostics = problems.finish()?;
    Ok((StencilAutomaton { alphabet: letters.finish()?, ..automaton }, diagnostics))
}

fn declare(name: &Token, states: &mut Names<State>) -> Result<State, Diagnostic> {
    if name.is_quoted || name.is("ε") {
        return Err(name.error("A state has a plain name. What is in quotes is always a letter."));
    }
    Ok(states.intern(&name.text))
}

fn side(
    tokens: &[Token],
    state: impl Fn(&str) -> Option<State>,
    brackets: [Terminal; 2],
    letters: &mut Letters,
) -> Result<Vec<Symbol>, Diagnostic> {
    let symbol = |token: &Token| {
        match state(&token.text).filter(|_| !token.is_quoted) {
        Some(state) => Ok(Symbol::Nonterminal(Nonterminal::new(state.index()))),
        None => match letters.letter(token)? {
            letter if brackets.contains(&letter) => {
                Err(token.error("The brackets around a node are not written here. To have them as letters, choose others with `%brackets`."))
            }
            letter => Ok(Symbol::Terminal(letter)),
        },
    }
    };
    if matches!(tokens, [only] if only.is("ε")) { Ok(Vec::new()) } else { tokens.iter().map(symbol).collect() }
}

pub fn print(automaton: &StencilAutomaton) -> String {
    let mut names: Names<State> = Names::default();
    for name in automaton.states.indices().map(|state| automaton.states.name(state)) {
        names.fresh(if quote_if_needed(name) == name { name } else { "q" });
    }
    let letter = |letter: Terminal| match automaton.alphabet.name(letter) {
        name if names.find(name).is_some() || name == "N" => quote(name),
        name => quote_if_needed(name).into_owned(),
    };
    let joined = |parts: Vec<String>| if parts.is_empty() { "ε".to_owned() } else { parts.join(" ") };
    let is_top_down = automaton.direction == Direction::TopDown;
    let mut text = "%stencil\n".to_owned();
    if automaton.bracket_names() != ["[", "]"] {
        text += &directive_line("%brackets", automaton.bracket_names());
    }
    text += &directive_line(
        if is_top_down { "%initial" } else { "%final" },
        automaton.roots.iter().map(|&root| names.name(root)),
    );
    let mut is_declared = vec![false; names.len()];
    let declared = automaton.transitions.iter().map(|transition| &transition.state).chain(&automaton.roots);
    declared.for_each(|state| is_declared[state.index()] = true);
    if is_declared.contains(&false) {
        text += &directive_line(
            "%states",
            names.indices().filter(|state| !is_declared[state.index()]).map(|state| names.name(state)),
        );
    }
    for (stencil, _) in automaton.stencils.iter().zip(automaton.by_stencil()).filter(|(_, own)| own.is_empty()) {
        text +=
            &format!("%also {}\n", joined(stencil.iter().map(|place| place.map_or("N".to_owned(), letter)).collect()));
    }
    for transition in &automaton.transitions {
        let spell = |symbol| match symbol {
            Symbol::Terminal(own) => letter(own),
            Symbol::Nonterminal(child) => names.name(State::new(child.index())).to_owned(),
        };
        let (state, children) =
            (names.name(transition.state), joined(automaton.side(transition).into_iter().map(spell).collect()));
        text += &if is_top_down { format!("{state} -> {children}\n") } else { format!("{children} -> {state}\n") };
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn printed_automata_are_fixed_points() {
        let text = "%stencil\n%brackets < >\n%final a\n%states b\n%also N 'N' N\n[ 'a' a b ] -> a\nε -> a\n";
        assert_eq!(print(&read(text).unwrap().0), text);
    }

    #[test]
    fn errors_name_their_place_and_cause() {
        let error = |rest: &str| {
            let text = format!("%stencil\n{rest}");
            testing::first_error(&text, read(&text))
        };
        insta::assert_snapshot!(["E -> e", "%initial E\nE + E -> E", "%final E\n[ e ] -> E"].map(error).join("\n"), @r"
        1:1 Give either the `%initial` states of a top-down automaton, or the `%final` ones of a bottom-up one.
        3:1 With `%initial`, write `STATE -> CHILDREN`, such as `E -> E + T`.
        3:1 The brackets around a node are not written here. To have them as letters, choose others with `%brackets`.
        ");
    }
}
