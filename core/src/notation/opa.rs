//! The `%opa` format.

use super::matrix::{print_grid, read_grid, terminal};
use super::places::{Places, StateLists};
use super::tokens::{self, Problems, Token, quote_if_needed};
use crate::automata::opa::Opa;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::precedence::Relation;
use crate::symbols::{State, Terminal};

/// The automaton, where its states are written, and any warnings.
pub fn read(text: &str) -> Result<(Opa, Places, Vec<Diagnostic>)> {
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
    let first = others.first().and_then(|(directive, _)| directive.as_ref());
    let missing = || Diagnostic::error(first.map_or(Span::default(), |first| first.span), "An OPA needs a `%matrix`.");
    let mut opa = Opa::new(matrix.ok_or_else(missing)?);
    let (mut lists, mut problems) = (StateLists::new("%opa", "An OPA"), Problems::default());
    let (mut relations, mut impossible) = (vec![Vec::new(); opa.matrix.alphabet().size()], Vec::new());
    for (a, b) in opa.matrix.pairs() {
        let column: &mut Vec<Relation> = &mut relations[b.index()];
        column.extend(opa.matrix.relation(a, b).filter(|relation| !column.contains(relation)));
    }
    for (directive, line) in others {
        problems.check(line.tokens().and_then(|tokens| match directive {
            Some(directive) => lists.read_directive(&directive, &tokens),
            None => read_transition(&tokens, &mut lists, &mut opa).map(|read| {
                let never = read.filter(|&(relation, letter)| !relations[letter.index()].contains(&relation));
                impossible.extend(never.map(|(relation, _)| never_taken(&tokens, relation)));
            }),
        }));
    }
    impossible.into_iter().for_each(|warning| problems.add(warning));
    let places;
    (opa.states, opa.initial, opa.finals, places) = lists.finish(&mut problems);
    Ok((opa, places, problems.finish()?))
}

fn never_taken(transition: &[Token], relation: Relation) -> Diagnostic {
    let (kind, letter) = (&transition[0], &transition[2]);
    let message =
        format!("This {} is never taken: the column of {} has no {}.", kind.text, letter.cited(), relation.sign());
    Diagnostic::warning(kind.span.to(letter.span), message)
}

/// Gives the relation and the letter that a push or a shift needs.
fn read_transition(
    tokens: &[Token],
    lists: &mut StateLists,
    opa: &mut Opa,
) -> Result<Option<(Relation, Terminal)>, Diagnostic> {
    let Some(kind) = tokens.first() else { return Ok(None) };
    let form = match &*kind.text {
        "push" => "push STATE LETTER -> NEXT",
        "shift" => "shift STATE LETTER -> NEXT",
        "pop" => "pop STATE STACKED -> NEXT",
        _ => return Err(kind.error("A transition starts with `push`, `shift` or `pop`.")),
    };
    let (from, label, to) = match tokens {
        [_, from, label, arrow, to] if arrow.is_arrow() => (lists.state(from), label, to),
        _ => return Err(Diagnostic::error(kind.span.to(tokens[tokens.len() - 1].span), format!("Write `{form}`."))),
    };
    if kind.text == "pop" {
        opa.pop.add(from, lists.state(label), lists.state(to));
        return Ok(None);
    }
    let letter = terminal(opa.matrix.alphabet(), label)?;
    if letter == Terminal::DELIMITER {
        return Err(label.error("The delimiter `#` is only looked at, never read."));
    }
    let (transitions, relation) =
        if kind.text == "push" { (&mut opa.push, Relation::Yields) } else { (&mut opa.shift, Relation::Equal) };
    transitions.add(from, letter, lists.state(to));
    Ok(Some((relation, letter)))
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
