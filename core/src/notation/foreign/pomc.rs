//! The explicit automata of the model checker POMC.
//!
//! A file is a list of `name = …;` statements. POMC reads sets of propositions, each with one *structural* label that
//! decides its precedence. Here each set that occurs is a letter, named like `call(pa)`.

use crate::automata::opa::Opa;
use crate::budget::{MAX_DOCUMENT_BYTES, MAX_TERMINALS};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::notation::draft::check_limit;
use crate::notation::places::{Places, StateLists};
use crate::notation::tokens::{Problems, Token, cited};
use crate::precedence::{Matrix, Relation};
use crate::symbols::{Alphabet, Names, OrderedMap, OrderedSet, State, Terminal};

const PUNCTUATION: &str = "(),;:=<>";
const MAX_INCLUDES: usize = 32;

/// The matrix for calls and exceptions that POMC's examples include, row by row.
const CALL_FILE: &str = "Mcall.inc";
const CALL_LABELS: [&str; 4] = ["call", "ret", "han", "exc"];
const CALL_ROWS: [&str; 4] = ["<=<>", ">>>>", "<><=", ">>>>"];

/// Stops at a quote or a comment that is never closed.
fn tokens(text: &str) -> impl Iterator<Item = Result<Token<'_>, Diagnostic>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            let (start, first) = (text.len() - rest.len(), rest.chars().next()?);
            let length = if rest.starts_with("//") {
                Some(rest.find(['\n', '\r']).unwrap_or(rest.len()))
            } else if let Some(comment) = rest.strip_prefix("/*") {
                comment.find("*/").map(|end| end + 4)
            } else if let Some(quoted) = rest.strip_prefix('"') {
                quoted.find('"').map(|end| end + 2)
            } else if PUNCTUATION.contains(first) {
                Some(1)
            } else {
                let ends = |&(index, c): &(usize, char)| {
                    c.is_whitespace()
                        || c == '"'
                        || PUNCTUATION.contains(c)
                        || ["//", "/*"].iter().any(|mark| rest[index..].starts_with(mark))
                };
                Some(rest.char_indices().find(ends).map_or(rest.len(), |(index, _)| index))
            };
            let Some(length) = length else {
                rest = "";
                return Some(Err(Diagnostic::error(Span::new(start, start + 1), "This is never closed.")));
            };
            let written;
            (written, rest) = rest.split_at(length);
            if !written.starts_with("//") && !written.starts_with("/*") {
                let (is_quoted, span) = (first == '"', Span::new(start, start + length));
                return Some(Ok(Token { text: written.trim_matches('"').into(), is_quoted, span }));
            }
        }
    })
}

/// Whether the text starts with one of POMC's statements, and has one that no grammar would.
pub fn is_pomc(text: &str) -> bool {
    let start: Vec<Token> = tokens(text).take(4).flatten().collect();
    let [first, second, third, fourth] = &start[..] else { return false };
    let is_section = |name: &Token, colon: &Token| (name.is("opa") || name.is("program")) && colon.is(":");
    let has_section =
        || tokens(text).flatten().zip(tokens(text).flatten().skip(1)).any(|(name, colon)| is_section(&name, &colon));
    match &*first.text {
        "opa" => second.is(":") && fourth.is("="),
        "prec" if second.is("=") && relation(fourth).is_some() => true,
        "include" if second.is("=") && third.is_quoted && fourth.is(";") => true,
        "formulas" | "formula" | "strings" => second.is("=") && has_section(),
        _ => false,
    }
}

/// The text with each file that `load` can give at its end, in place of its `include`. Lines keep their numbers.
///
/// `load` gets a path relative to the first file.
pub fn with_includes(text: &str, load: &dyn Fn(&str) -> Option<String>) -> String {
    if !is_pomc(text) {
        return text.to_owned();
    }
    let mut files = vec![(String::new(), text.to_owned())];
    let mut whole = String::new();
    let mut done = 0;
    while let Some((own_path, own)) = files.get(done).cloned().filter(|_| whole.len() <= MAX_DOCUMENT_BYTES) {
        let folder = &own_path[..own_path.rfind('/').map_or(0, |slash| slash + 1)];
        whole.extend((done > 0).then(|| format!("\n// Included from {}\n", own_path.replace(['\n', '\r'], " "))));
        let (all, mut copied) = (Vec::from_iter(tokens(&own).flatten()), 0);
        for statement in all.windows(4).filter(|four| four[0].is("include") && four[1].is("=") && four[3].is(";")) {
            let path = format!("{}{}", if statement[2].text.starts_with('/') { "" } else { folder }, statement[2].text);
            if !files.iter().any(|(known, _)| *known == path) {
                let Some(content) = (files.len() <= MAX_INCLUDES).then(|| load(&path)).flatten() else { continue };
                files.push((path, content));
            }
            let span = statement[0].span.to(statement[3].span);
            whole += own.get(copied..span.start).unwrap_or_default();
            whole.extend(own[span.range()].chars().map(|c| if c.is_whitespace() { c } else { ' ' }));
            copied = span.end;
        }
        whole += &own[copied..];
        done += 1;
    }
    whole
}

fn relation(sign: &Token) -> Option<Relation> {
    Relation::ALL.into_iter().find(|relation| sign.is(relation.ascii()))
}

fn is_name(token: &Token) -> bool {
    token.is_quoted || !PUNCTUATION.contains(&*token.text)
}

/// A transition as written: its statement's name, then the state, the label and the targets.
type Written<'t, 'a> = (&'t Token<'a>, [&'t [Token<'a>]; 3]);

#[derive(Default)]
struct Statements<'t, 'a> {
    labels: Names<Terminal>,
    /// Between labels, which are numbered from 0.
    relations: OrderedMap<(Terminal, Terminal), Relation>,
    transitions: Vec<Written<'t, 'a>>,
    /// The name `opa`, if there is such a section.
    section: Option<&'t Token<'a>>,
    problems: Problems,
}

/// The automaton, where its states are written, and any notes. A matrix alone gives all its compatible words.
pub fn read(text: &str) -> Result<(Opa, Places, Vec<Diagnostic>)> {
    let all: Vec<Token> = tokens(text).collect::<Result<_, _>>()?;
    let (mut found, mut lists) = (Statements::default(), StateLists::new("%opa", "An OPA"));
    for mut statement in all.split_inclusive(|token| token.is(";")) {
        if let [name, colon, rest @ ..] = statement
            && colon.is(":")
        {
            if !name.is("opa") {
                return Err(name
                    .error("Only POMC's explicit automata, which start with `opa:`, are read; programs are not.")
                    .into());
            }
            (found.section, statement) = (Some(name), rest);
        }
        let outcome = match statement {
            [] => Ok(()),
            [name, equals, value @ .., end] if equals.is("=") && end.is(";") => {
                found.read_statement(name, value, &mut lists)
            }
            [first, ..] => Err(first.error("A POMC statement is written `name = …;`.")),
        };
        found.problems.check(outcome);
    }
    found.problems.stop_at_errors()?;
    let start = all.first().map_or(Span::default(), |first| first.span);
    if found.labels.len() == 0 {
        return Err(Diagnostic::error(start, "There is no `prec = …;` with the precedence relations.").into());
    }
    check_limit(found.labels.len(), MAX_TERMINALS, "terminal")?;
    let Some(section) = found.section else {
        let note = "There is no `opa:` section, so this stands for all words that are compatible with the matrix.";
        found.problems.add(Diagnostic::note(start, note));
        let letters = found.labels.indices().map(|label| (found.labels.name(label).to_owned(), label)).collect();
        let places = Places { start, states: [start].into_iter().collect() };
        return Ok((Opa::of_compatible_words(&found.matrix(&letters)), places, found.problems.finish()?));
    };
    lists.places.start = section.span;
    found.into_opa(lists)
}

/// A name, or names in parentheses.
fn group<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
    let names = match tokens {
        [open, names @ .., close] if open.is("(") && close.is(")") => names,
        [_] => tokens,
        _ => return None,
    };
    names.iter().all(|name| is_name(name) && !name.text.is_empty()).then_some(names)
}

/// The parts between the commas that are outside all parentheses.
fn items<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = &'t [Token<'a>]> {
    let mut depth = 0isize;
    let is_separator = move |token: &Token| {
        depth += isize::from(token.is("(")) - isize::from(token.is(")"));
        depth == 0 && token.is(",")
    };
    tokens.split(is_separator).filter(|item| !item.is_empty())
}

fn whole(tokens: &[Token]) -> Span {
    tokens.iter().map(|token| token.span).reduce(Span::to).unwrap_or_default()
}

impl<'t, 'a> Statements<'t, 'a> {
    fn read_statement(
        &mut self,
        name: &'t Token<'a>,
        value: &'t [Token<'a>],
        lists: &mut StateLists,
    ) -> Result<(), Diagnostic> {
        match &*name.text {
            "formulas" | "formula" => {
                self.problems.add(Diagnostic::note(name.span, "POMC's formulas are not read; only its automaton is."))
            }
            "strings" => self.problems.add(Diagnostic::note(name.span, "POMC's strings are not read.")),
            "include" => self.missing_include(name, value)?,
            "prec" => items(value).try_for_each(|item| self.read_relation(item))?,
            "initials" | "finals" => {
                let states =
                    group(value).ok_or_else(|| name.error("Write one state, or several in parentheses: `(0 1)`."))?;
                lists.mark(states, name.is("finals"));
            }
            "deltaPush" | "deltaShift" | "deltaPop" => {
                for item in items(value) {
                    let inside =
                        item.get(1..item.len() - 1).filter(|_| item[0].is("(") && item[item.len() - 1].is(")"));
                    let parts: Option<Vec<&[Token]>> = items(inside.unwrap_or_default()).map(group).collect();
                    match parts.as_deref() {
                        Some(&[from @ [_], label, to]) if label.len() == 1 || !name.is("deltaPop") => {
                            self.transitions.push((name, [from, label, to]))
                        }
                        _ if name.is("deltaPop") => {
                            return Err(Diagnostic::error(whole(item), "Write `(STATE, STACKED, NEXT)`."));
                        }
                        _ => return Err(Diagnostic::error(whole(item), "Write `(STATE, (PROPOSITIONS), NEXT)`.")),
                    }
                }
            }
            _ => return Err(name.error(format!("POMC has no statement {}.", name.cited()))),
        }
        Ok(())
    }

    fn missing_include(&mut self, name: &Token, value: &[Token]) -> Result<(), Diagnostic> {
        let [path] = value else { return Err(name.error("Write `include = \"FILE\";`.")) };
        let file = path.text.rsplit('/').next().unwrap_or_default();
        if file != CALL_FILE {
            let advice = "Paste its text in place of this line, or on the site open that file first and then this one.";
            return Err(path.error(format!("The file {} was not found. {advice}", path.cited())));
        }
        let assumed = "was not found, so POMC's usual matrix for call, ret, han and exc is assumed.";
        self.problems.add(Diagnostic::warning(path.span, format!("{} {assumed}", cited(file))));
        let labels = CALL_LABELS.map(|label| self.labels.intern(label));
        for (a, row) in labels.into_iter().zip(CALL_ROWS) {
            for (b, sign) in labels.into_iter().zip(row.chars()) {
                let relation = Relation::ALL.into_iter().find(|relation| relation.ascii().starts_with(sign));
                self.relations.extend(relation.map(|relation| ((a, b), relation)));
            }
        }
        Ok(())
    }

    fn read_relation(&mut self, item: &[Token]) -> Result<(), Diagnostic> {
        let misshapen =
            || Diagnostic::error(whole(item), "Write a relation such as `call < ret`, with `<`, `=` or `>`.");
        let [a, sign, b] = item else { return Err(misshapen()) };
        let relation =
            relation(sign).filter(|_| group(&item[..1]).and(group(&item[2..])).is_some()).ok_or_else(misshapen)?;
        // In POMC, # always yields to every label, and every label takes precedence over it.
        if (a.is("#") && relation == Relation::Yields) || (b.is("#") && relation == Relation::Takes) {
            return Ok(());
        }
        if let Some(special) = [a, b].into_iter().find(|label| label.is("#") || label.is("*")) {
            return Err(special.error(format!("{} is not read here. Relate two structural labels.", special.cited())));
        }
        let cell = (self.labels.intern(&a.text), self.labels.intern(&b.text));
        if *self.relations.entry(cell).or_insert(relation) != relation {
            return Err(Diagnostic::error(whole(item), "These two labels already have another relation."));
        }
        Ok(())
    }

    /// The letters are given by name, each with its structural label.
    fn matrix(&self, letters: &OrderedMap<String, Terminal>) -> Matrix {
        let alphabet: Alphabet = letters.keys().collect();
        let mut matrix = Matrix::new(alphabet.clone()).with_blanket_delimiters();
        for (a, &left) in alphabet.letters().zip(letters.values()) {
            for (b, &right) in alphabet.letters().zip(letters.values()) {
                self.relations.get(&(left, right)).into_iter().for_each(|&relation| matrix.add(a, relation, b));
            }
        }
        matrix
    }

    fn into_opa(mut self, mut lists: StateLists) -> Result<(Opa, Places, Vec<Diagnostic>)> {
        let mut opa = Opa::new(Matrix::new(Alphabet::default()));
        let mut sets: OrderedSet<Vec<&str>> = OrderedSet::default();
        let mut letters: OrderedMap<String, Terminal> = OrderedMap::default();
        for (kind, [from, label, to]) in std::mem::take(&mut self.transitions) {
            let from = lists.state(&from[0]);
            let targets: Vec<State> = to.iter().map(|state| lists.state(state)).collect();
            if kind.is("deltaPop") {
                let stacked = lists.state(&label[0]);
                targets.into_iter().for_each(|to| opa.pop.add(from, stacked, to));
                continue;
            }
            let propositions: OrderedSet<&str> = label.iter().map(|proposition| &*proposition.text).collect();
            let (structural, others): (Vec<&str>, Vec<&str>) =
                propositions.iter().partition(|name| self.labels.find(name).is_some());
            let ([name], Some(own)) = (&structural[..], structural.first().and_then(|name| self.labels.find(name)))
            else {
                let place = if label.is_empty() { kind.span } else { whole(label) };
                self.problems
                    .add(Diagnostic::error(place, "Exactly one of these must be a label that `prec` relates."));
                continue;
            };
            let mut set = Vec::from_iter(propositions);
            set.sort_unstable();
            let (index, is_new) = sets.insert_full(set);
            if is_new {
                let mut spelt =
                    if others.is_empty() { (*name).to_owned() } else { format!("{name}({})", others.join(",")) };
                while letters.contains_key(&spelt) {
                    spelt.push('\'');
                }
                letters.insert(spelt, own);
                check_limit(letters.len(), MAX_TERMINALS, "terminal")?;
            }
            let moves = if kind.is("deltaPush") { &mut opa.push } else { &mut opa.shift };
            targets.into_iter().for_each(|to| moves.add(from, Terminal::new(index + 1), to));
        }
        opa.matrix = self.matrix(&letters);
        let places;
        (opa.states, opa.initial, opa.finals, places) = lists.finish(&mut self.problems);
        Ok((opa, places, self.problems.finish()?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::document::Document;
    use crate::testing;
    use crate::verbs::compare::Inclusion;

    const MODEL: &str = "formulas = G (call --> \"a;b\"); /* ; */ include = \"m/prec.inc\";\nopa: initials = 0; finals = (2 3);\n\
        deltaPush = (0, (pa call), (1 4)), (1, (\"call\" \"pa\"), 1); deltaShift = (1, ret, 1); deltaPop = (1, 1, 1), (1, 0, 2);";

    #[test]
    fn includes_nest_and_may_form_a_cycle() {
        let load = |path: &str| match path {
            "m/prec.inc" => Some("prec = call < call, call = ret; include = \"more.inc\";".to_owned()),
            "m/more.inc" => Some("include = \"prec.inc\"; prec = ret > ret, ret > #;".to_owned()),
            _ => None,
        };
        let document = Document::read(&with_includes(MODEL, &load)).unwrap();
        let accepts = |word| document.accepts(word, &Budget::default()).unwrap();
        assert_eq!(["call(pa) call(pa) ret ret", "call(pa) ret ret"].map(accepts), [true, false]);
        assert!(document.diagnostics()[0].message.contains("formulas are not read"));
    }

    #[test]
    fn errors_name_their_place_and_cause() {
        let error = |text: &str| testing::first_error(text, Document::read(text));
        insta::assert_snapshot!(
            [
                MODEL,
                "prec = a < a, a > a;",
                "prec = a < a;\nopa: deltaPush = (0, (b), 1);",
                "prec = a < a;\nopa: deltaPop = (0, 1);",
                "formulas = T;\nprogram: main() {}",
                "prec = a < a;\nopa: initials = 0",
            ]
            .map(error)
            .join("\n"),
            @r"
        1:50 The file `m/prec.inc` was not found. Paste its text in place of this line, or on the site open that file first and then this one.
        1:15 These two labels already have another relation.
        2:23 Exactly one of these must be a label that `prec` relates.
        2:17 Write `(STATE, STACKED, NEXT)`.
        2:1 Only POMC's explicit automata, which start with `opa:`, are read; programs are not.
        2:6 A POMC statement is written `name = …;`.
        "
        );
    }

    #[test]
    fn a_grammar_with_the_same_words_is_not_taken_for_pomc() {
        assert!(!["formulas = formula ; formulas", "prec = a b ;", "opa : a | b ;"].into_iter().any(is_pomc));
    }

    #[test]
    #[ignore = "needs the files in OPL_TEST_DATA"]
    fn outside_data_automata_equal_their_determinized_forms() {
        let folder = testing::outside_data("pomc/opa-cav");
        for (file, states) in [("1-generic-small", 12), ("3-generic-larger", 30), ("5-unsafe-stack", 63)] {
            let text = std::fs::read_to_string(folder.join(format!("{file}.pomc"))).unwrap();
            let (included, ..) =
                read(&with_includes(&text, &|path| std::fs::read_to_string(folder.join(path)).ok())).unwrap();
            assert_eq!((included.states.len(), &included.matrix), (states, &read(&text).unwrap().0.matrix));
            let (document, budget) = (Document::read(&text).unwrap(), Budget::default());
            let deterministic = Document::read(&document.convert("deterministic", &budget).unwrap()).unwrap();
            let comparison = document.compare(&deterministic, &budget).unwrap();
            assert_eq!((comparison.inclusion(), comparison.both.is_inhabited), (Inclusion::Equal, true));
        }
    }
}
