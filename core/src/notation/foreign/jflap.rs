//! JFLAP's `.jff` files: finite automata, pushdown automata and grammars.
//!
//! In JFLAP every symbol is one character, so a longer label is a string. An empty label, `λ` and `ε` all mean the empty
//! string. The stack starts with `Z`, and the leftmost character of a label is its top.

use roxmltree::Node;

use crate::automata::fsa::Fsa;
use crate::automata::pda::{Acceptance, Move, Pda, StackSymbol};
use crate::budget::{Budget, MAX_TERMINALS};
use crate::diagnostics::{Diagnostic, Error, Result, Span};
use crate::grammar::repetition::Piece;
use crate::notation::draft::{Draft, DraftRule, Reading, Role, Written, check_limit};
use crate::notation::pda::MAX_POPPED;
use crate::notation::tokens::cited;
use crate::symbols::{Alphabet, Names, OrderedMap, OrderedSet, State, Terminal};

/// The XML parser recurses on nesting. JFLAP's own files need a handful of levels.
const MAX_DEPTH: usize = 64;

pub enum Imported {
    Fsa(Fsa),
    Pda(Pda),
    Grammar(Reading),
}

pub fn is_jflap(text: &str) -> bool {
    let start = text.trim_start_matches('\u{feff}').trim_start();
    start.starts_with("<?xml")
        || (["<!--", "<structure"].iter().any(|opening| start.starts_with(opening)) && text.contains("<type>"))
}

fn span(node: Node) -> Span {
    Span::new(node.range().start, node.range().end)
}

fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.has_tag_name(name))
}

fn label<'a>(node: Node<'a, 'a>, name: &str) -> &'a str {
    child(node, name)
        .and_then(|child| child.text())
        .filter(|text| !matches!(*text, "λ" | "ε" | "ϵ"))
        .unwrap_or_default()
}

/// A pushdown automaton accepts by `acceptance`, or else by final state if it has any.
pub fn read(text: &str, acceptance: Option<Acceptance>) -> Result<(Imported, Vec<Diagnostic>)> {
    check_depth(text)?;
    // A declaration must come first, but pasted text often starts with a blank line.
    let declaration =
        text.find("<?xml").filter(|&start| text[..start].trim_start_matches('\u{feff}').trim().is_empty());
    let blanked = declaration.and_then(|start| Some(start + text[start..].find("?>")? + 2)).unwrap_or(0);
    let source = " ".repeat(blanked) + &text[blanked..];
    let document = roxmltree::Document::parse(&source).map_err(|error| {
        let line = source.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum::<usize>();
        let column = source[line..].char_indices().nth(error.pos().col as usize - 1).map_or(0, |(offset, _)| offset);
        let place = text.floor_char_boundary(line + column);
        let why = error.to_string().replace(&format!(" at {}", error.pos()), "");
        Diagnostic::error(Span::new(place, place), format!("This is not well-formed XML: {why}."))
    })?;
    let root = document.root_element();
    let Some(kind) = child(root, "type").filter(|_| root.has_tag_name("structure")) else {
        return Err(Diagnostic::error(
            Span::new(span(root).start, span(root).start + 1),
            "This XML is no JFLAP file: it has no `<structure>` with a `<type>`.",
        )
        .into());
    };
    let automaton = child(root, "automaton").unwrap_or(root);
    let (imported, note) = match kind.text().unwrap_or_default().trim() {
        "fa" => (Imported::Fsa(finite(automaton)?), "Read as a JFLAP finite automaton.".to_owned()),
        "grammar" => {
            (Imported::Grammar(grammar(root)?), "Read as a JFLAP grammar: capital letters are nonterminals.".to_owned())
        }
        "pda" => {
            let pda = pushdown(automaton, acceptance)?;
            let mode = if pda.acceptance == Acceptance::FinalState { "final state" } else { "empty stack" };
            let note = format!(
                "Read as a JFLAP pushdown automaton. The file does not say how it accepts: acceptance by {mode} is assumed."
            );
            (Imported::Pda(pda), note)
        }
        other => {
            let what = match other {
                "turing" | "turingbb" => "a Turing machine".to_owned(),
                "mealy" => "a Mealy machine".to_owned(),
                "moore" => "a Moore machine".to_owned(),
                "re" => "a regular expression".to_owned(),
                "lsystem" => "an L-system".to_owned(),
                _ => format!("something of the type {}", cited(other)),
            };
            let message =
                format!("This JFLAP file holds {what}. Only finite automata, pushdown automata and grammars are read.");
            return Err(Diagnostic::error(span(kind), message).into());
        }
    };
    let initial = match &imported {
        Imported::Fsa(fsa) => fsa.initial.len(),
        Imported::Pda(pda) => pda.initial.len(),
        Imported::Grammar(_) => 1,
    };
    let warning =
        (initial == 0).then(|| Diagnostic::warning(span(kind), "There is no initial state, so no word is accepted."));
    Ok((imported, std::iter::once(Diagnostic::note(span(kind), note)).chain(warning).collect()))
}

/// Never counts less than the true depth, whatever comments and attributes hold.
fn check_depth(text: &str) -> Result<(), Diagnostic> {
    let (mut depth, mut rest) = (0usize, text);
    while let Some(start) = rest.find('<') {
        rest = &rest[start..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|(opening, _)| rest.starts_with(opening));
        if let Some((opening, closing)) = skipped {
            rest = rest[opening.len()..].split_once(closing).map_or("", |(_, after)| after);
            continue;
        }
        let mut quote = None;
        let end = rest.find(|c| {
            quote = if quote == Some(c) { None } else { quote.or(Some(c).filter(|c| matches!(c, '"' | '\''))) };
            c == '>' && quote.is_none()
        });
        let tag = &rest[..end.unwrap_or(rest.len())];
        depth = if tag.starts_with("</") { depth.saturating_sub(1) } else { depth + usize::from(!tag.ends_with('/')) };
        if depth > MAX_DEPTH {
            let place = text.len() - rest.len();
            return Err(Diagnostic::error(
                Span::new(place, place + 1),
                "Elements are nested more deeply than in any JFLAP file.",
            ));
        }
        rest = &rest[tag.len()..];
    }
    Ok(())
}

/// What finite and pushdown automata have in common.
#[derive(Default)]
struct Skeleton<'a> {
    states: Names<State>,
    initial: OrderedSet<State>,
    finals: OrderedSet<State>,
    alphabet: Alphabet,
    /// One for each letter of a range.
    transitions: Vec<(State, Vec<Terminal>, State, Node<'a, 'a>)>,
}

fn skeleton<'a>(automaton: Node<'a, 'a>) -> Result<Skeleton<'a>> {
    let (mut skeleton, mut ids, budget) = (Skeleton::default(), OrderedMap::default(), Budget::default());
    budget.stage("reading the file");
    for node in automaton.children().filter(|node| node.has_tag_name("state") || node.has_tag_name("block")) {
        let id = node.attribute("id").ok_or_else(|| Diagnostic::error(span(node), "This state has no `id`."))?.trim();
        let name =
            node.attribute("name").filter(|name| !name.is_empty()).map_or_else(|| format!("q{id}"), str::to_owned);
        let state = skeleton.states.fresh(&name);
        if ids.insert(id, state).is_some() {
            return Err(Diagnostic::error(span(node), format!("A second state has the id {}.", cited(id))).into());
        }
        skeleton.initial.extend(child(node, "initial").map(|_| state));
        skeleton.finals.extend(child(node, "final").map(|_| state));
    }
    for node in automaton.children().filter(|node| node.has_tag_name("transition")) {
        let end = |name: &str| {
            let missing =
                || Diagnostic::error(span(node), format!("The `<{name}>` of this transition is the id of no state."));
            ids.get(label(node, name).trim()).copied().ok_or_else(missing)
        };
        let (from, to, characters) = (end("from")?, end("to")?, label(node, "read").chars().collect::<Vec<_>>());
        let words = match characters[..] {
            ['[', low, '-', high, ']'] if low <= high => {
                (low..=high).take(MAX_TERMINALS + 1).map(|one| vec![one]).collect()
            }
            ['[', _, '-', _, ']'] => {
                return Err(Diagnostic::error(span(node), "The range of this transition runs downwards.").into());
            }
            _ => vec![characters],
        };
        for word in words {
            let letters = word.iter().map(|one| skeleton.alphabet.intern(one.encode_utf8(&mut [0; 4]))).collect();
            budget.allocate(400 + 8 * node.range().len())?;
            skeleton.transitions.push((from, letters, to, node));
        }
        check_limit(skeleton.alphabet.size() - 1, MAX_TERMINALS, "terminal")?;
    }
    Ok(skeleton)
}

fn finite(automaton: Node) -> Result<Fsa> {
    let Skeleton { states, initial, finals, alphabet, transitions } = skeleton(automaton)?;
    let mut fsa = Fsa { states, initial, finals, ..Fsa::new(alphabet) };
    transitions.iter().for_each(|(from, word, to, _)| fsa.add_path(*from, word, *to));
    Ok(fsa)
}

fn pushdown(automaton: Node, acceptance: Option<Acceptance>) -> Result<Pda> {
    let Skeleton { states, initial, finals, alphabet, transitions } = skeleton(automaton)?;
    let assumed = if finals.is_empty() { Acceptance::EmptyStack } else { Acceptance::FinalState };
    let mut pda = Pda { states, initial, finals, ..Pda::new(alphabet, "Z", acceptance.unwrap_or(assumed)) };
    for (mut from, word, end, node) in transitions {
        let [popped, pushed]: [Vec<StackSymbol>; 2] = ["pop", "push"].map(|name| {
            label(node, name).chars().map(|one| pda.stack_symbols.intern(one.encode_utf8(&mut [0; 4]))).collect()
        });
        if popped.len() > MAX_POPPED {
            return Err(Error::from(Diagnostic::error(
                span(node),
                format!("A move pops at most {MAX_POPPED} symbols."),
            )));
        }
        // Halfway through a string the stack holds a mark, so that it is never empty there.
        let mut top = popped;
        for &letter in &word[..word.len().saturating_sub(1)] {
            let (to, mark) =
                (pda.states.fresh(&format!("p{}", pda.states.len())), vec![pda.stack_symbols.intern("Mark")]);
            let popped = std::mem::replace(&mut top, mark.clone());
            pda.moves.push(Move {
                from: std::mem::replace(&mut from, to),
                letter: Some(letter),
                popped,
                to,
                pushed: mark,
                output: Vec::new(),
            });
        }
        pda.moves.push(Move { from, letter: word.last().copied(), popped: top, to: end, pushed, output: Vec::new() });
    }
    pda.remove_repeated_moves();
    Ok(pda)
}

fn grammar(root: Node) -> Result<Reading> {
    let mut draft = Draft::default();
    for node in root.children().filter(|node| node.has_tag_name("production")) {
        let place = |name| child(node, name).map_or(span(node), span);
        let written = |one: char, name| Written {
            name: [one].into_iter().collect(),
            role: if one.is_uppercase() { Role::Bare } else { Role::Quoted },
            span: place(name),
        };
        let lhs = match label(node, "left").trim().chars().collect::<Vec<_>>()[..] {
            [one] if one.is_uppercase() => written(one, "left"),
            _ => {
                return Err(Diagnostic::error(
                    place("left"),
                    "This rule is not context-free: its left side must be one capital letter.",
                )
                .into());
            }
        };
        let rhs: Vec<Written> = label(node, "right").chars().map(|one| written(one, "right")).collect();
        draft.nonterminals.extend(rhs.iter().filter(|symbol| symbol.role == Role::Bare).cloned());
        draft.rules.push(DraftRule { lhs, rhs: rhs.into_iter().map(Piece::Symbol).collect(), span: place("right") });
    }
    if draft.rules.is_empty() {
        return Err(Diagnostic::error(span(root), "This JFLAP grammar has no rule.").into());
    }
    let mut reading = draft.finish()?;
    // All symbols of a rule share one place, which is no use for colouring them.
    reading.occurrences.clear();
    Ok(reading)
}
