//! The exact grammar format, `%grammar`.

use std::borrow::Cow;

use super::draft::{Declarations, Draft, DraftRule, Reading, Written, check_left_side, check_limit};
use super::tokens::{self, Line, Token, quote, quote_if_needed};
use crate::budget::MAX_RULES;
use crate::diagnostics::{Diagnostic, Result};
use crate::grammar::repetition::Piece;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::precedence::levels::{Associativity, Level};
use crate::symbols::{Nonterminal, Terminal};

const LINE_WIDTH: usize = 80;

pub fn read(text: &str) -> Result<Reading> {
    let mut draft = Draft::default();
    for mut line in tokens::lines(text) {
        let outcome = match line.directive() {
            Some(directive) => read_directive(&directive, line, &mut draft),
            None => line.tokens().and_then(|tokens| read_rules(&tokens, &mut draft)),
        };
        draft.problems.check(outcome);
        check_limit(draft.rules.len(), MAX_RULES, "rule")?;
    }
    draft.finish()
}

pub fn read_directive(directive: &Token, line: Line, draft: &mut Draft) -> Result<(), Diagnostic> {
    if draft.lexicon.read_directive(directive, line.clone())? {
        return Ok(());
    }
    let names: Vec<Written> = line.tokens()?.iter().map(Written::from).collect();
    let associativity = Associativity::ALL.into_iter().find(|associativity| directive.is(associativity.directive()));
    match (&*directive.text, &names[..], associativity) {
        ("%grammar", [], _) => {}
        ("%grammar", [extra, ..], _) => return Err(Diagnostic::error(extra.span, "Start the rules on a new line.")),
        ("%start", [_], _) if draft.start.is_some() => return Err(directive.error("The axiom is already given.")),
        ("%start", [axiom], _) => draft.start = Some(axiom.clone()),
        ("%start", ..) => return Err(directive.error("`%start` takes one nonterminal.")),
        ("%nonterminal", ..) => draft.nonterminals.extend(names),
        (_, [], Some(_)) => return Err(directive.error("List the operators of this level after it.")),
        (_, _, Some(associativity)) => draft.levels.push(Level { associativity, operators: names }),
        _ => return Err(directive.error(format!("A grammar has no directive {}.", directive.cited()))),
    }
    Ok(())
}

fn read_rules(tokens: &[Token], draft: &mut Draft) -> Result<(), Diagnostic> {
    let (lhs, rest) = match tokens {
        [] => return Ok(()),
        [bar, ..] if bar.is("|") => {
            let previous =
                draft.rules.last().ok_or_else(|| bar.error("There is no rule above for this `|` to continue."))?;
            (previous.lhs.clone(), tokens)
        }
        [arrow, ..] if arrow.is_arrow() => return Err(arrow.error("This rule has no left side.")),
        [lhs, arrow, ..] if arrow.is_arrow() && (lhs.is("#") || lhs.is("ε")) => {
            return Err(lhs.error(format!("{} cannot be a left side.", lhs.cited())));
        }
        [lhs, arrow, ..] if arrow.is_arrow() => (Written::from(lhs), &tokens[1..]),
        [first, ..] => {
            let message = match tokens.iter().position(Token::is_arrow) {
                Some(_) => "The left side of a rule is a single nonterminal.",
                None if tokens.iter().any(|token| token.text.contains("->")) => {
                    "Put spaces around `->` and between symbols."
                }
                None => "This line has no `->`. A rule is written `E -> E + T | T`.",
            };
            return Err(Diagnostic::error(first.span.to(tokens[tokens.len() - 1].span), message));
        }
    };
    check_left_side(&lhs)?;
    let pieces = mark_repetitions(&rest[1..])?;
    let (mut depth, mut start) = (0, 0);
    for end in 0..=pieces.len() {
        match pieces.get(end) {
            Some(Piece::Open) => depth += 1,
            Some(Piece::Close) => depth -= 1,
            // The caller refuses the document, and each further rule would copy the left side.
            _ if draft.rules.len() > MAX_RULES => break,
            Some(Piece::Or) | None if depth == 0 => {
                draft.rules.push(alternative(&lhs, &rest[start], &rest[start + 1..=end], &pieces[start..end])?);
                start = end + 1;
            }
            _ => {}
        }
    }
    Ok(())
}

/// Pairs each `)+` with its `(`. Parentheses that pair with a plain `)`, or with nothing, are terminals.
fn mark_repetitions(tokens: &[Token]) -> Result<Vec<Piece<Written>>, Diagnostic> {
    let mut pieces = Vec::new();
    let mut open = Vec::new();
    for token in tokens {
        let mut piece = Piece::Symbol(Written::from(token));
        if token.is_arrow() {
            return Err(
                token.error("A second arrow. Start each rule on a new line, or quote the arrow if it is a terminal.")
            );
        } else if token.is("|") {
            piece = Piece::Or;
        } else if token.is("(") {
            open.push(pieces.len());
        } else if token.is(")") {
            open.pop();
        } else if token.is(")+") {
            pieces[open.pop().ok_or_else(|| token.error("This `)+` ends a repetition, but no `(` starts one."))?] =
                Piece::Open;
            piece = Piece::Close;
        }
        pieces.push(piece);
    }
    Ok(pieces)
}

fn alternative(
    lhs: &Written,
    before: &Token,
    tokens: &[Token],
    pieces: &[Piece<Written>],
) -> Result<DraftRule, Diagnostic> {
    let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
        return Err(before.error(format!("Nothing follows this {}. Write ε for an empty right side.", before.cited())));
    };
    let rhs = match tokens.iter().find(|token| token.is("ε")) {
        None => pieces.to_vec(),
        Some(_) if tokens.len() == 1 => Vec::new(),
        Some(epsilon) => return Err(epsilon.error("ε stands alone, as a whole right side.")),
    };
    Ok(DraftRule { lhs: lhs.clone(), rhs, span: first.span.to(last.span) })
}

/// The grammar as a document that reads back, with its rules in the same order.
pub fn print(grammar: &Grammar, declarations: &Declarations) -> String {
    let printer = Printer::new(grammar);
    let mut text = format!("%grammar\n{}{}", declarations.lexicon.print(), printer.levels(&declarations.levels));
    for (nonterminal, _) in grammar.rules_by_lhs().iter_enumerated().filter(|(_, rules)| rules.is_empty()) {
        text += &format!("%nonterminal {}\n", printer.nonterminals[nonterminal]);
    }
    if grammar.rules.first().is_none_or(|rule| rule.lhs != grammar.axiom) {
        text += &format!("%start {}\n", printer.nonterminals[grammar.axiom]);
    }
    for rules in grammar.rules.raw.chunk_by(|one, next| one.lhs == next.lhs) {
        let lhs = &printer.nonterminals[rules[0].lhs];
        let sides: Vec<String> = rules.iter().map(|rule| printer.right_side(rule)).collect();
        let is_long = sides.iter().map(|side| side.chars().count() + 3).sum::<usize>() > LINE_WIDTH;
        text += &format!("{lhs} -> {}\n", sides.join(if is_long { "\n  | " } else { " | " }));
    }
    text
}

/// The lines that declare the levels.
pub fn print_levels(grammar: &Grammar, levels: &[Level<Terminal>]) -> String {
    Printer::new(grammar).levels(levels)
}

struct Printer<'a> {
    grammar: &'a Grammar,
    nonterminals: index_vec::IndexVec<Nonterminal, String>,
}

impl<'a> Printer<'a> {
    fn new(grammar: &'a Grammar) -> Printer<'a> {
        let spell = |nonterminal| {
            let mut name = grammar.nonterminals.name(nonterminal).to_owned();
            let needs_quotes = matches!(&*name, "(" | ")") || quote_if_needed(&name) != name;
            // Quotes tell a terminal from a nonterminal of the same name, unless the name needs them anyway.
            if needs_quotes && grammar.alphabet.find(&name).is_some() {
                while grammar.alphabet.find(&name).is_some() || grammar.nonterminals.find(&name).is_some() {
                    name += &format!("_{}", nonterminal.index());
                }
            }
            if needs_quotes { quote(&name) } else { name }
        };
        Printer { grammar, nonterminals: grammar.nonterminals.indices().map(spell).collect() }
    }

    fn symbol(&self, symbol: Symbol) -> Cow<'_, str> {
        let name = self.grammar.name(symbol);
        match symbol {
            Symbol::Nonterminal(nonterminal) => Cow::Borrowed(&self.nonterminals[nonterminal]),
            Symbol::Terminal(_) if self.grammar.nonterminals.find(name).is_some() => Cow::Owned(quote(name)),
            Symbol::Terminal(_) => quote_if_needed(name),
        }
    }

    fn levels(&self, levels: &[Level<Terminal>]) -> String {
        let line = |level: &Level<Terminal>| {
            let operators: Vec<_> =
                level.operators.iter().map(|&operator| self.symbol(Symbol::Terminal(operator))).collect();
            format!("{} {}\n", level.associativity.directive(), operators.join(" "))
        };
        levels.iter().map(line).collect()
    }

    fn right_side(&self, rule: &Rule) -> String {
        let spell = |piece| match piece {
            Piece::Symbol(symbol) => match self.symbol(symbol) {
                name if rule.repetition.is_some() && matches!(&*name, "(" | ")") => Cow::Owned(quote(&name)),
                name => name,
            },
            Piece::Open => "(".into(),
            Piece::Or => "|".into(),
            Piece::Close => ")+".into(),
        };
        if rule.rhs.is_empty() {
            "ε".to_owned()
        } else {
            rule.pieces().into_iter().map(spell).collect::<Vec<_>>().join(" ")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    fn reprinted(text: &str) -> String {
        let reading = read(text).unwrap();
        print(&reading.grammar, &reading.declarations).replace("%grammar\n", "")
    }

    fn error(text: &str) -> String {
        testing::first_error(text, read(text))
    }

    #[test]
    fn printed_grammars_are_fixed_points() {
        for text in [
            "S -> '|' '#' '->' \"'\" 'S' | ε\n",
            "%start B\nA -> a\nB -> ( A | b ( c )+ )+ '(' | ( A )\n",
            "%nonterminal S\n%start S\n",
            "'a b' -> x 'a b' | y\n",
            "%token N /[0-9\\/]+/\n%skip /\\s+/\n%left +\nE -> E + E | N\n",
        ] {
            assert_eq!(reprinted(text), text);
        }
    }

    #[test]
    fn a_rule_that_states_the_delimiters_is_dropped() {
        assert_eq!(reprinted("Z -> # E #\nE -> e"), "E -> e\n");
        assert_eq!(reprinted("S' -> E $\nE -> e"), "E -> e\n");
        assert_eq!(reprinted("S -> # a E # | b #\nE -> e"), "S -> a E | b\nE -> e\n");
        assert_eq!(reprinted("S -> E $\nE -> $ e"), "S -> E '$'\nE -> '$' e\n");
    }

    #[test]
    fn errors_name_their_place_and_cause() {
        insta::assert_snapshot!(
            ["E->a", "E -> a |", "E -> a # b", "E F -> a", "E -> a\n%start X", "E -> a )+", "E -> 'a", "%nope", "E -> ( )+", ""]
                .map(error)
                .join("\n"),
            @r#"
        1:1 Put spaces around `->` and between symbols.
        1:8 Nothing follows this `|`. Write ε for an empty right side.
        1:8 `#` is the delimiter at the ends of a word. Write '#' in quotes for an ordinary terminal.
        1:1 The left side of a rule is a single nonterminal.
        2:8 The axiom `X` has no rule.
        1:8 This `)+` ends a repetition, but no `(` starts one.
        1:6 This quote is never closed. As symbols, a quote is written "'" and a backslash '\\'.
        1:1 A grammar has no directive `%nope`.
        1:6 A repetition cannot be empty or have an empty alternative.
        1:1 There is no rule yet. Write one such as `E -> E + T | T`.
        "#
        );
    }
}
