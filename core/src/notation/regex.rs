//! The `%regex` format. Operators need no spaces around them.

use std::borrow::Cow;

use super::automaton::{Letters, alphabet_line, closing_quote};
use super::draft::check_limit;
use super::tokens::{self, Line, Problems, Token, quote, quote_if_needed};
use super::trie::Trie;
use super::word;
use crate::automata::fsa::regex::{Node, Regex, Term, Terms};
use crate::budget::{MAX_DOCUMENT_BYTES, MAX_TERMINALS};
use crate::diagnostics::{Diagnostic, Error, Result, Span};
use crate::symbols::{Alphabet, Terminal};

const OPERATORS: &str = "|∪*+?()[]ε∅";
/// Ranges make an expression longer than its text.
const MAX_NODES: usize = 1_000_000;

/// An open parenthesis, or the whole expression.
#[derive(Default)]
struct Group {
    opening: Span,
    alternatives: Option<Term>,
    sequence: Option<Term>,
    /// What a postfix operator would apply to.
    last: Option<Term>,
}

#[derive(Default)]
struct Reader {
    terms: Terms,
    letters: Letters,
    /// The letters of `%alphabet` that can be written bare.
    declared: Trie<()>,
    /// The letters that classes have stood for.
    expanded: usize,
    group: Group,
    enclosing: Vec<Group>,
    /// The last thing that was read.
    place: Span,
    /// A `+` that stands between two operands, as a union does in many books.
    infix_plus: Option<Span>,
    has_union: bool,
}

pub fn read(text: &str) -> Result<(Regex, Vec<Diagnostic>)> {
    let mut reader = Reader::default();
    let mut expression = Vec::new();
    for mut line in tokens::lines(text) {
        match line.directive() {
            Some(directive) if directive.is("%alphabet") => {
                let letters = line.tokens()?;
                reader.letters.declare(&letters)?;
                reader.letters.check_limit()?;
                for name in
                    letters.into_iter().map(|letter| letter.text.into_owned()).filter(|name| !has_operator(name))
                {
                    reader.declared.insert(&name, ());
                }
            }
            Some(directive) if !directive.is("%regex") => {
                return Err(directive
                    .error(format!("A regular expression has no directive {}.", directive.cited()))
                    .into());
            }
            directive => {
                reader.place = directive.map_or(reader.place, |directive| directive.span);
                expression.push(line);
            }
        }
    }

    for mut line in expression {
        while !line.is_finished() {
            line = line.after(reader.piece(&line)?);
            reader.declared.check_work()?;
            check_limit(reader.expanded, MAX_NODES, "symbol")?;
        }
    }
    if !reader.enclosing.is_empty() {
        return Err(Diagnostic::error(reader.group.opening, "This parenthesis is never closed.").into());
    }
    let root = reader.close(reader.place)?;
    let mut problems = Problems::default();
    if let Some(plus) = reader.infix_plus.filter(|_| !reader.has_union) {
        problems.add(Diagnostic::note(plus, "`+` is read as “one or more times”. A union is written `|`."));
    }
    let regex = Regex { alphabet: reader.letters.finish()?, terms: reader.terms, root };
    check_limit(regex.size(), MAX_NODES, "symbol")?;
    Ok((regex, problems.finish()?))
}

impl Reader {
    /// Reads what the line starts with, and returns its length.
    fn piece(&mut self, line: &Line) -> Result<usize, Diagnostic> {
        let (rest, start) = (line.rest(), line.span().start);
        let first = rest.chars().next().unwrap_or_default();
        let mut length = first.len_utf8();
        let span = Span::new(start, start + length);
        match first {
            '|' | '∪' => {
                self.group.alternatives = Some(self.close(span)?);
                self.has_union = true;
            }
            '(' => self.enclosing.push(std::mem::replace(&mut self.group, Group { opening: span, ..Group::default() })),
            ')' => {
                let outer =
                    self.enclosing.pop().ok_or_else(|| Diagnostic::error(span, "This parenthesis closes nothing."))?;
                let inner = self.close(span)?;
                self.group = outer;
                self.operand(inner);
            }
            '*' | '+' | '?' => {
                let message = format!("Nothing stands before this `{first}`. As a letter it is written '{first}'.");
                let inner = self.group.last.ok_or_else(|| Diagnostic::error(span, message))?;
                let node = match first {
                    '*' => Node::Star(inner),
                    '+' => Node::Plus(inner),
                    _ => Node::Optional(inner),
                };
                self.group.last = Some(self.terms.add(node));
                if first == '+'
                    && rest[1..].trim_start().starts_with(|next: char| next.is_alphanumeric() || next == '(')
                {
                    self.infix_plus.get_or_insert(span);
                }
            }
            'ε' | '∅' => {
                let term = self.terms.add(if first == 'ε' { Node::Epsilon } else { Node::Nothing });
                self.operand(term);
            }
            '[' => length = self.class(rest, span)?,
            ']' => return Err(Diagnostic::error(span, "This bracket closes nothing. As a letter it is written ']'.")),
            _ => {
                let token = self.letter_at(rest, span)?;
                length = token.span.range().len();
                let letter = self.letters.letter(&token)?;
                let term = self.terms.add(Node::Letter(letter));
                self.operand(term);
            }
        }
        self.place = Span::new(start, start + length);
        Ok(length)
    }

    /// A quoted letter, the longest declared one that holds no operator, or a single character.
    fn letter_at<'a>(&self, rest: &'a str, first: Span) -> Result<Token<'a>, Diagnostic> {
        let token =
            |text, is_quoted, length| Token { text, is_quoted, span: Span::new(first.start, first.start + length) };
        if !rest.starts_with(['\'', '"']) {
            let length = self.declared.longest_match(rest).map_or(first.range().len(), |((), length)| length);
            return Ok(token(Cow::Borrowed(&rest[..length]), false, length));
        }
        let quoted = closing_quote(rest).and_then(|closing| tokens::quoted_at_start(&rest[..=closing]));
        let quoted = quoted.ok_or_else(|| Diagnostic::error(first, "This quote is empty, or never closed."))?;
        Ok(token(quoted.text, true, quoted.span.end))
    }

    /// `[abx-z]`: any one of the characters.
    fn class(&mut self, rest: &str, opening: Span) -> Result<usize, Diagnostic> {
        let end = rest.find(']').ok_or_else(|| Diagnostic::error(opening, "This bracket is never closed."))?;
        let span = Span::new(opening.start, opening.start + end + 1);
        let error = |message: &str| Diagnostic::error(span, message);
        let characters: Vec<char> = rest[1..end].chars().filter(|c| !c.is_whitespace()).collect();
        if characters.first() == Some(&'^') {
            return Err(error("A class cannot be negated. List the letters that it holds."));
        }
        let (mut members, mut unread) = (Vec::new(), &characters[..]);
        while let [low, after @ ..] = unread {
            let (high, after) = if let ['-', high, after @ ..] = after { (high, after) } else { (low, after) };
            members.extend((*low..=*high).take(MAX_TERMINALS + 1));
            if low > high || members.len() > MAX_TERMINALS {
                return Err(error("A range must run upwards, and over no more letters than an alphabet can have."));
            }
            unread = after;
        }
        self.expanded += members.len();
        members.sort_unstable();
        members.dedup();
        let mut union = None;
        for member in members {
            let letter = self.letters.letter(&Token { text: member.to_string().into(), is_quoted: true, span })?;
            let term = self.terms.add(Node::Letter(letter));
            union = Some(union.map_or(term, |union| self.terms.add(Node::Union(union, term))));
        }
        self.operand(union.ok_or_else(|| error("This class is empty. Write ∅ for the empty language."))?);
        Ok(end + 1)
    }

    fn operand(&mut self, term: Term) {
        self.group.sequence = self.sequence();
        self.group.last = Some(term);
    }

    fn sequence(&mut self) -> Option<Term> {
        let last = self.group.last.take()?;
        Some(self.group.sequence.take().map_or(last, |before| self.terms.add(Node::Concatenation(before, last))))
    }

    /// All of the innermost group so far.
    fn close(&mut self, place: Span) -> Result<Term, Diagnostic> {
        let missing = || Diagnostic::error(place, "An expression is missing here. Write ε for the empty word.");
        let sequence = self.sequence().ok_or_else(missing)?;
        Ok(self.group.alternatives.take().map_or(sequence, |before| self.terms.add(Node::Union(before, sequence))))
    }
}

fn has_operator(name: &str) -> bool {
    name.contains(|c| OPERATORS.contains(c) || matches!(c, '\'' | '"' | '/' | '%'))
}

fn spell(alphabet: &Alphabet, letter: Terminal) -> Cow<'_, str> {
    let name = alphabet.name(letter);
    if has_operator(name) { quote(name).into() } else { quote_if_needed(name) }
}

/// Shared parts make an expression small as a value, and exponentially long as text.
pub fn check_size(regex: &Regex) -> Result<()> {
    if regex.size() > MAX_NODES {
        let megabytes = MAX_DOCUMENT_BYTES >> 20;
        return Err(Error::TooLarge(format!(
            "The expression would be longer than the limit of a document, {megabytes} MB."
        )));
    }
    Ok(())
}

pub fn print(regex: &Regex) -> String {
    format!("%regex\n{}{}\n", alphabet_line(&regex.alphabet), expression(regex))
}

fn expression(regex: &Regex) -> String {
    enum Part {
        Text(&'static str),
        /// With the weakest operator that needs no parentheses there: 0 union, 1 concatenation, 2 postfix.
        Term(Term, u8),
    }
    let gap = word::separator(&regex.alphabet);
    let mut text = String::new();
    let mut open = vec![Part::Term(regex.root, 0)];
    while let Some(part) = open.pop().filter(|_| text.len() <= 4 * MAX_DOCUMENT_BYTES) {
        match part {
            Part::Text(piece) => text += piece,
            Part::Term(term, level) => match regex.terms.node(term) {
                Node::Nothing => text += "∅",
                Node::Epsilon => text += "ε",
                Node::Letter(letter) => text += &spell(&regex.alphabet, letter),
                Node::Union(left, right) if level == 0 => {
                    open.extend([Part::Term(right, 0), Part::Text(" | "), Part::Term(left, 0)]);
                }
                Node::Concatenation(left, right) if level <= 1 => {
                    open.extend([Part::Term(right, 1), Part::Text(gap), Part::Term(left, 1)]);
                }
                Node::Union(..) | Node::Concatenation(..) => {
                    open.extend([Part::Text(")"), Part::Term(term, 0), Part::Text("(")])
                }
                Node::Star(inner) => open.extend([Part::Text("*"), Part::Term(inner, 2)]),
                Node::Plus(inner) => open.extend([Part::Text("+"), Part::Term(inner, 2)]),
                Node::Optional(inner) => open.extend([Part::Text("?"), Part::Term(inner, 2)]),
            },
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    fn reprinted(text: &str) -> String {
        print(&read(&format!("%regex {text}")).unwrap().0).replace("%regex\n%alphabet ", "")
    }

    #[test]
    fn letters_are_characters_unless_they_are_declared_or_quoted() {
        assert_eq!(reprinted("((a|b))* ab+ // why\n| ε"), "a b\n(a | b)*ab+ | ε\n");
        assert_eq!(reprinted("\n%alphabet id i +\nid('+'idi)*"), "id i +\nid ('+' id i)*\n");
        assert_eq!(reprinted("[a-c_]'\\''?"), "_ a b c \"'\"\n(_ | a | b | c)\"'\"?\n");
    }

    #[test]
    fn errors_name_their_place_and_cause() {
        let error = |rest: &str| {
            let text = format!("%regex\n{rest}");
            testing::first_error(&text, read(&text))
        };
        insta::assert_snapshot!(["", "a(b", "a)", "a||b", "*a", "[z-a]", "'a", "%alphabet a\nab"].map(error).join("\n"), @r"
        1:1 An expression is missing here. Write ε for the empty word.
        2:2 This parenthesis is never closed.
        2:2 This parenthesis closes nothing.
        2:3 An expression is missing here. Write ε for the empty word.
        2:1 Nothing stands before this `*`. As a letter it is written '*'.
        2:1 A range must run upwards, and over no more letters than an alphabet can have.
        2:1 This quote is empty, or never closed.
        3:2 `b` is not in the `%alphabet`.
        ");
    }

    #[test]
    fn depth_is_no_problem() {
        let text = format!("%regex {}a{}", "(".repeat(30_000), ")*b".repeat(30_000));
        let regex = read(&text).unwrap().0;
        assert_eq!(regex.to_fsa().states.len(), 60_002);
        assert_eq!(read(&print(&regex)).unwrap().0.size(), regex.size());
    }
}
