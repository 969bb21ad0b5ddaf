//! The `%pda` format.

use super::automaton::{Letters, Listing, alphabet_line, directive_line, letter_or_epsilon, misshapen};
use super::places::StateLists;
use super::tokens::{Token, quote, quote_if_needed};
use crate::automata::pda::{Acceptance, Move, Pda, StackSymbol};
use crate::diagnostics::{Diagnostic, Result};
use crate::symbols::{Alphabet, OrderedSet, State};

/// The determinism check looks at every prefix of what a move pops.
pub const MAX_POPPED: usize = 100;
const FORM: &str = "Write `STATE LETTER TOP -> NEXT PUSHED`, with ε for no letter, no top or nothing pushed.";

/// The automaton, and any warnings.
pub fn read(text: &str) -> Result<(Pda, Vec<Diagnostic>)> {
    let Listing { start, directives, lines, mut letters, mut problems } = Listing::of(text, "%pda");
    let named_bottom =
        directives.iter().find(|(directive, _)| directive.is("%bottom")).and_then(|(_, names)| names.first());
    let mut pda = Pda::new(Alphabet::default(), named_bottom.map_or("Z0", |name| &name.text), Acceptance::FinalState);
    let mut lists = StateLists::new("%pda", "A pushdown automaton");
    for (directive, names) in &directives {
        match (&*directive.text, &names[..]) {
            ("%bottom", [name]) if Some(name) == named_bottom && !name.is("ε") => {}
            ("%bottom", _) => problems.add(directive.error("The stack starts with one symbol, named once.")),
            ("%accept", [mode]) if mode.is("final-state") => pda.acceptance = Acceptance::FinalState,
            ("%accept", [mode]) if mode.is("empty-stack") => pda.acceptance = Acceptance::EmptyStack,
            ("%accept", _) => problems.add(directive.error("Write `%accept final-state` or `%accept empty-stack`.")),
            _ => _ = problems.check(lists.read_directive(directive, names)),
        }
    }
    for line in &lines {
        problems.check(read_move(line, &mut letters, &mut lists, &mut pda));
    }
    (pda.states, pda.initial, pda.finals) = (lists.names, lists.initial, lists.finals);
    pda.remove_repeated_moves();
    let is_popped = |made: &Move| made.popped.is_empty() || made.popped.contains(&pda.bottom);
    let warning = match pda.acceptance {
        _ if pda.initial.is_empty() => "There is no `%initial` state, so no word is accepted.",
        _ if named_bottom.is_none() && !pda.moves.is_empty() && !pda.moves.iter().any(is_popped) => {
            "The stack starts with `Z0`, on which no move applies. Name another symbol with `%bottom`."
        }
        Acceptance::FinalState if pda.finals.is_empty() => {
            "There is no `%final` state, so no word is accepted. For the other mode, write `%accept empty-stack`."
        }
        Acceptance::EmptyStack if !pda.finals.is_empty() => "Acceptance is by empty stack, so `%final` has no effect.",
        _ => "",
    };
    if !warning.is_empty() {
        problems.add(Diagnostic::warning(start, warning));
    }
    let diagnostics = problems.finish()?;
    Ok((Pda { alphabet: letters.finish()?, ..pda }, diagnostics))
}

fn read_move(line: &[Token], letters: &mut Letters, lists: &mut StateLists, pda: &mut Pda) -> Result<(), Diagnostic> {
    let arrow = line.iter().position(Token::is_arrow).ok_or_else(|| misshapen(line, FORM))?;
    let slash = line.iter().skip(arrow).position(|token| token.is("/")).map_or(line.len(), |slash| arrow + slash);
    let ([from, letter, popped @ ..], [to, pushed @ ..]) = (&line[..arrow], &line[arrow + 1..slash]) else {
        return Err(misshapen(line, FORM));
    };
    if popped.is_empty() || pushed.is_empty() || line[arrow + 1..].iter().any(Token::is_arrow) {
        return Err(misshapen(line, FORM));
    } else if popped.len() > MAX_POPPED {
        return Err(misshapen(popped, &format!("A move pops at most {MAX_POPPED} symbols.")));
    }
    let mut symbols = |tokens: &[Token]| match tokens.iter().find(|token| token.is("ε")) {
        None => Ok(tokens.iter().map(|token| pda.stack_symbols.intern(&token.text)).collect()),
        Some(_) if tokens.len() == 1 => Ok(Vec::new()),
        Some(epsilon) => Err(epsilon.error("ε stands alone, for no stack symbol at all.")),
    };
    let (popped, pushed) = (symbols(popped)?, symbols(pushed)?);
    let output =
        line.iter().skip(slash + 1).filter(|token| !token.is("ε")).map(|token| token.text.to_string()).collect();
    let [from, to] = [from, to].map(|name| lists.state(name));
    pda.moves.push(Move { from, letter: letters.letter_or_epsilon(letter)?, popped, to, pushed, output });
    Ok(())
}

pub fn print(pda: &Pda) -> String {
    let list = |directive, states: &OrderedSet<State>| {
        directive_line(directive, states.iter().map(|&state| pda.states.name(state)))
    };
    let mut text = format!("%pda\n{}", alphabet_line(&pda.alphabet));
    text += &directive_line("%bottom", [pda.stack_symbols.name(pda.bottom)]);
    text += &list("%initial", &pda.initial);
    text += &match pda.acceptance {
        Acceptance::FinalState => list("%final", &pda.finals),
        Acceptance::EmptyStack => "%accept empty-stack\n".to_owned(),
    };
    pda.moves.iter().fold(text, |text, made| text + &print_move(pda, made) + "\n")
}

pub fn print_move(pda: &Pda, made: &Move) -> String {
    let spell = |name: &str| if name == "/" { quote(name) } else { quote_if_needed(name).into_owned() };
    let string = |symbols: &[StackSymbol]| match symbols {
        [] => "ε".to_owned(),
        _ => symbols.iter().map(|&symbol| spell(pda.stack_symbols.name(symbol))).collect::<Vec<_>>().join(" "),
    };
    let [from, to] = [made.from, made.to].map(|state| spell(pda.states.name(state)));
    let letter = letter_or_epsilon(&pda.alphabet, made.letter);
    let line = format!("{from} {letter} {} -> {to} {}", string(&made.popped), string(&made.pushed));
    let line = if made.output.is_empty() { line } else { line + " /" };
    made.output.iter().fold(line, |line, symbol| line + " " + &spell(symbol))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn printed_automata_are_fixed_points() {
        let text = "%pda\n%alphabet / a\n%bottom /\n%initial p\n%accept empty-stack\np / '/' A -> '/' ε / x 'y z'\np ε ε -> p '/' 'ε'\n";
        assert_eq!(print(&read(text).unwrap().0), text);
    }

    #[test]
    fn errors_name_their_place_and_cause() {
        let error = |rest: &str| {
            let text = format!("%pda\n{rest}");
            testing::first_error(&text, read(&text))
        };
        insta::assert_snapshot!(["p a -> q A", "p a A -> q A ε", "%accept stack", "%bottom A B"].map(error).join("\n"), @r"
        2:1 Write `STATE LETTER TOP -> NEXT PUSHED`, with ε for no letter, no top or nothing pushed.
        2:14 ε stands alone, for no stack symbol at all.
        2:1 Write `%accept final-state` or `%accept empty-stack`.
        2:1 The stack starts with one symbol, named once.
        ");
    }
}
