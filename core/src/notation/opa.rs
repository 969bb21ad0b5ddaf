//! The `%opa` format.

use super::matrix::{print_grid, read_grid, terminal};
use super::tokens::{self, Problems, Token, quote_if_needed};
use crate::automata::opa::Opa;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::symbols::{State, Terminal};

/// The automaton, and any warnings.
pub fn read(text: &str) -> Result<(Opa, Vec<Diagnostic>)> {
    // The matrix comes first wherever it is written, because it defines the letters.
    let mut matrix = None;
    let mut others = Vec::new();
    let mut lines = tokens::lines(text).peekable();
    while let Some(mut line) = lines.next() {
        match line.directive() {
            Some(directive) if directive.is("%matrix") && matrix.is_some() => {
                return Err(directive.error("A second matrix.").into());
            }
            Some(directive) if directive.is("%matrix") && !line.is_finished() => {
                return Err(Diagnostic::error(line.span(), "Put the column letters on the next line.").into());
            }
            Some(directive) if directive.is("%matrix") => matrix = Some(read_grid(&directive, &mut lines)?),
            directive => others.push((directive, line)),
        }
    }
    let start = others
        .first()
        .and_then(|(directive, _)| directive.as_ref())
        .map_or(Span::default(), |directive| directive.span);
    let mut opa = Opa::new(matrix.ok_or_else(|| Diagnostic::error(start, "An OPA needs a `%matrix`."))?);
    let mut problems = Problems::default();
    for (directive, line) in others {
        problems.check(line.tokens().and_then(|tokens| match directive {
            Some(directive) => read_directive(&directive, &tokens, &mut opa),
            None => read_transition(&tokens, &mut opa),
        }));
    }
    for states in [&mut opa.initial, &mut opa.finals] {
        states.sort_unstable();
        states.dedup();
    }
    if opa.initial.is_empty() {
        problems.add(Diagnostic::warning(start, "There is no `%initial` state, so no word is accepted."));
    }
    Ok((opa, problems.finish()?))
}

fn read_directive(directive: &Token, names: &[Token], opa: &mut Opa) -> Result<(), Diagnostic> {
    let states = names.iter().map(|name| opa.states.intern(&name.text));
    match &*directive.text {
        "%opa" if names.is_empty() => {}
        "%opa" => return Err(names[0].error("`%opa` stands alone on its line.")),
        "%initial" => opa.initial.extend(states),
        "%final" => opa.finals.extend(states),
        _ => return Err(directive.error(format!("An OPA has no directive {}.", directive.cited()))),
    }
    Ok(())
}

fn read_transition(tokens: &[Token], opa: &mut Opa) -> Result<(), Diagnostic> {
    let Some(kind) = tokens.first() else { return Ok(()) };
    let form = match &*kind.text {
        "push" => "push STATE LETTER -> NEXT",
        "shift" => "shift STATE LETTER -> NEXT",
        "pop" => "pop STATE STACKED -> NEXT",
        _ => return Err(kind.error("A transition starts with `push`, `shift` or `pop`.")),
    };
    let (from, label, to) = match tokens {
        [_, from, label, arrow, to] if arrow.is_arrow() => (opa.states.intern(&from.text), label, &to.text),
        _ => return Err(Diagnostic::error(kind.span.to(tokens[tokens.len() - 1].span), format!("Write `{form}`."))),
    };
    if kind.text == "pop" {
        opa.pop.add(from, opa.states.intern(&label.text), opa.states.intern(to));
        return Ok(());
    }
    let letter = terminal(opa.matrix.alphabet(), label)?;
    if letter == Terminal::DELIMITER {
        return Err(label.error("The delimiter `#` is only looked at, never read."));
    }
    let transitions = if kind.text == "push" { &mut opa.push } else { &mut opa.shift };
    transitions.add(from, letter, opa.states.intern(to));
    Ok(())
}

pub fn print(opa: &Opa) -> String {
    let state = |state: State| quote_if_needed(opa.states.name(state));
    let list = |states: &[State]| states.iter().map(|&member| format!(" {}", state(member))).collect::<String>();
    let mut text = format!(
        "%opa\n%matrix\n{}%initial{}\n%final{}\n",
        print_grid(&opa.matrix),
        list(&opa.initial),
        list(&opa.finals)
    );
    for (kind, transitions) in [("push", &opa.push), ("shift", &opa.shift)] {
        for (from, letter, to) in transitions.iter() {
            text += &format!(
                "{kind} {} {} -> {}\n",
                state(from),
                quote_if_needed(opa.matrix.alphabet().name(letter)),
                state(to)
            );
        }
    }
    for (from, stacked, to) in opa.pop.iter() {
        text += &format!("pop {} {} -> {}\n", state(from), state(stacked), state(to));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::precedence::Relation;
    use crate::testing;

    #[test]
    fn a_grid_without_delimiters_gets_the_blanket_convention() {
        let matrix = testing::opa("%opa\n%matrix\n a\na ⋖\n%initial q").matrix;
        let a = matrix.alphabet().find("a").unwrap();
        assert_eq!(matrix.relation(Terminal::DELIMITER, a), Some(Relation::Yields));
        assert_eq!(matrix.relation(a, Terminal::DELIMITER), Some(Relation::Takes));
    }

    #[test]
    fn letters_that_look_like_syntax_read_back() {
        let text = print(&testing::opa(
            "%opa\n%matrix\n '#' . '->' push\n'#' < . . .\n. . = . .\n'->' . . > .\npush . . . .\n%initial 'q 0'\npush 'q 0' '#' -> pop",
        ));
        assert_eq!(print(&testing::opa(&text)), text);
        assert_eq!(testing::opa(&text).matrix.alphabet().size(), 5);
    }

    #[test]
    fn errors_name_their_place_and_cause() {
        let error = |rest: &str| {
            let text = format!("%opa\n%matrix\n a b\n{rest}");
            testing::first_error(&text, read(&text))
        };
        insta::assert_snapshot!(
            ["a < <", "a <\nb . .", "a < x\nb . .", "a . .\nb . .\n# > <", "a . .\nb . .\npush p c -> q", "a . .\nb . .\npop p -> q"]
                .map(error)
                .join("\n"),
            @r"
        3:4 `b` has a column but no row.
        4:1 This row has 1 cell for 2 columns. Write `.` for an empty cell.
        4:5 A cell is one of `<`, `=`, `>` and `.`, not `x`.
        6:3 The `#` row holds only `<` and `.`.
        6:8 `c` is not a letter of the matrix.
        6:1 Write `pop STATE STACKED -> NEXT`.
        "
        );
    }
}
