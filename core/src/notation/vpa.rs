//! The `%vpa` format.

use super::automaton::{directive_line, misshapen};
use super::draft::check_limit;
use super::places::{Places, StateLists};
use super::tokens::{self, Problems, Token, quote_if_needed};
use crate::automata::vpa::{StackSymbol, Vpa};
use crate::budget::MAX_TERMINALS;
use crate::diagnostics::{Diagnostic, Result};
use crate::precedence::{Partition, Role};
use crate::symbols::{OrderedMap, State};

/// Collects `%calls`, `%returns` and `%internals`.
#[derive(Default)]
pub struct PartitionReader {
    roles: OrderedMap<String, Role>,
}

fn directive_of(role: Role) -> String {
    format!("%{}s", role.name())
}

impl PartitionReader {
    /// The role that a directive lists, if it is one of the three.
    pub fn role_of(directive: &Token) -> Option<Role> {
        Role::ALL.into_iter().find(|&role| directive.is(&directive_of(role)))
    }

    pub fn declare(&mut self, role: Role, letters: &[Token]) -> Result<(), Diagnostic> {
        for letter in letters {
            if letter.is("#") || letter.is("ε") {
                return Err(letter.error(format!("{} is not a letter, unless it is in quotes.", letter.cited())));
            }
            let known = *self.roles.entry(letter.text.to_string()).or_insert(role);
            if known != role {
                return Err(letter.error(format!("{} is already {}.", letter.cited(), known.with_article())));
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Partition> {
        check_limit(self.roles.len(), MAX_TERMINALS, "terminal")?;
        Ok(Partition::new(self.roles.keys().collect(), |letter| self.roles[letter.index() - 1]))
    }
}

/// The automaton, where its states are written, and any warnings.
pub fn read(text: &str) -> Result<(Vpa, Places, Vec<Diagnostic>)> {
    // The letters come first wherever they are declared.
    let (mut letters, mut problems, mut others) = (PartitionReader::default(), Problems::default(), Vec::new());
    for mut line in tokens::lines(text) {
        let directive = line.directive();
        let Some(tokens) = problems.check(line.tokens()) else { continue };
        match directive.as_ref().and_then(PartitionReader::role_of) {
            Some(role) => drop(problems.check(letters.declare(role, &tokens))),
            None => others.push((directive, tokens)),
        }
    }
    let mut vpa = Vpa::new(letters.finish()?);
    let mut lists = StateLists::new("%vpa", "A VPA");
    for (directive, tokens) in others {
        problems.check(match directive {
            Some(directive) => lists.read_directive(&directive, &tokens),
            None => read_transition(&tokens, &mut lists, &mut vpa),
        });
    }
    let places;
    (vpa.states, vpa.initial, vpa.finals, places) = lists.finish(&mut problems);
    Ok((vpa, places, problems.finish()?))
}

fn read_transition(tokens: &[Token], lists: &mut StateLists, vpa: &mut Vpa) -> Result<(), Diagnostic> {
    let Some(kind) = tokens.first() else { return Ok(()) };
    let role = Role::ALL.into_iter().find(|role| kind.text == role.name());
    let role = role.ok_or_else(|| kind.error("A transition starts with `call`, `return` or `internal`."))?;
    let (from, letter, symbol, to) = match (role, &tokens[1..]) {
        (Role::Call, [from, letter, arrow, to, symbol]) | (Role::Return, [from, letter, symbol, arrow, to])
            if arrow.is_arrow() =>
        {
            (from, letter, Some(symbol), to)
        }
        (Role::Internal, [from, letter, arrow, to]) if arrow.is_arrow() => (from, letter, None, to),
        (Role::Call, _) => return Err(misshapen(tokens, "Write `call STATE LETTER -> NEXT PUSHED`.")),
        (Role::Return, _) => {
            return Err(misshapen(
                tokens,
                "Write `return STATE LETTER POPPED -> NEXT`, with `Z0` for the empty stack.",
            ));
        }
        (Role::Internal, _) => return Err(misshapen(tokens, "Write `internal STATE LETTER -> NEXT`.")),
    };
    let undeclared = || letter.error(format!("{} is not listed after `{}`.", letter.cited(), directive_of(role)));
    let read = vpa.partition.alphabet().find(&letter.text).ok_or_else(undeclared)?;
    if vpa.partition.role(read) != role {
        let declared = vpa.partition.role(read).with_article();
        return Err(letter.error(format!("{} is {declared}, not {}.", letter.cited(), role.with_article())));
    }
    let (from, to) = (lists.state(from), lists.state(to));
    let Some(symbol) = symbol else {
        vpa.internals.add(from, read, to);
        return Ok(());
    };
    match (role, if symbol.is("Z₀") { StackSymbol::BOTTOM } else { vpa.symbols.intern(&symbol.text) }) {
        (Role::Call, StackSymbol::BOTTOM) => return Err(symbol.error("`Z0` marks the bottom, so it is never pushed.")),
        (Role::Call, pushed) => vpa.calls.add(from, read, (to, pushed)),
        (_, popped) => vpa.returns.add(from, (read, popped), to),
    }
    Ok(())
}

/// The lines `%calls`, `%returns` and `%internals`, where they have letters.
pub fn print_partition(partition: &Partition) -> String {
    let line = |role| {
        let names: Vec<&str> = partition.letters(role).map(|letter| partition.alphabet().name(letter)).collect();
        (!names.is_empty()).then(|| directive_line(&directive_of(role), names))
    };
    Role::ALL.into_iter().filter_map(line).collect()
}

pub fn print(vpa: &Vpa) -> String {
    let list = |name, states: &[State]| directive_line(name, states.iter().map(|&state| vpa.states.name(state)));
    let mut text = format!("%vpa\n{}", print_partition(&vpa.partition));
    text += &(list("%initial", &vpa.initial) + &list("%final", &vpa.finals));
    let state = |state| quote_if_needed(vpa.states.name(state));
    let letter = |letter| quote_if_needed(vpa.partition.alphabet().name(letter));
    let symbol = |symbol| match vpa.symbols.name(symbol) {
        "Z₀" => "'Z₀'".into(),
        name => quote_if_needed(name),
    };
    for (from, read, (to, pushed)) in vpa.calls.iter() {
        text += &format!("call {} {} -> {} {}\n", state(from), letter(read), state(to), symbol(pushed));
    }
    for (from, (read, popped), to) in vpa.returns.iter() {
        text += &format!("return {} {} {} -> {}\n", state(from), letter(read), symbol(popped), state(to));
    }
    for (from, read, to) in vpa.internals.iter() {
        text += &format!("internal {} {} -> {}\n", state(from), letter(read), state(to));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn a_printed_vpa_is_a_fixed_point() {
        let text = "%vpa\n%calls '#' call\n%returns '->'\n%internals i\n%initial 'q 0'\n%final p\n\
            call 'q 0' '#' -> p 'Z₀'\nreturn p '->' Z0 -> p\ninternal p i -> p\n";
        assert_eq!(print(&read(text).unwrap().0), text);
    }

    #[test]
    fn errors_name_their_place_and_cause() {
        let error = |rest: &str| {
            let text = format!("%vpa\n%calls a\n%returns b\n{rest}");
            testing::first_error(&text, read(&text))
        };
        insta::assert_snapshot!(
            ["%internals a", "call p b -> q A", "call p c -> q A", "call p a -> q", "call p a -> q Z0", "push p", "%matrix"]
                .map(error)
                .join("\n"),
            @r"
        4:12 `a` is already a call.
        4:8 `b` is a return, not a call.
        4:8 `c` is not listed after `%calls`.
        4:1 Write `call STATE LETTER -> NEXT PUSHED`.
        4:15 `Z0` marks the bottom, so it is never pushed.
        4:1 A transition starts with `call`, `return` or `internal`.
        4:1 A VPA has no directive `%matrix`.
        "
        );
    }
}
