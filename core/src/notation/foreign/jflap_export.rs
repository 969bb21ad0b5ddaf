//! Documents as JFLAP files, in which every symbol is one character.

use std::f32::consts::TAU;

use crate::automata::fsa::Fsa;
use crate::automata::pda::{Acceptance, Pda, StackSymbol};
use crate::diagnostics::{Error, Result};
use crate::grammar::{Grammar, Symbol};
use crate::notation::tokens::cited;
use crate::symbols::{Alphabet, Names, OrderedSet, State, Terminal};

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", c as u32),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => '\u{fffd}'.to_string(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

fn element(name: &str, text: &str) -> String {
    if text.is_empty() { format!("<{name}/>") } else { format!("<{name}>{}</{name}>", escaped(text)) }
}

fn file(kind: &str, body: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n\t<type>{kind}</type>\n{body}</structure>\n"
    )
}

/// Java counts UTF-16 units, so a character past U+FFFF would be two symbols.
fn as_character(name: &str) -> Option<char> {
    let mut characters = name.chars();
    characters.next().filter(|&one| {
        characters.next().is_none() && one < '\u{fffe}' && !one.is_control() && !matches!(one, 'λ' | 'ε' | 'ϵ')
    })
}

fn check_letters(alphabet: &Alphabet, is_allowed: fn(char) -> bool, rule: &str) -> Result<()> {
    let mut names = alphabet.letters().map(|letter| alphabet.name(letter));
    names.find(|name| !as_character(name).is_some_and(is_allowed)).map_or(Ok(()), |name| {
        Err(Error::Unsupported(format!("JFLAP cannot hold the letter {}: {rule}. Rename it first.", cited(name))))
    })
}

/// A character for each name: the name itself, or its first character, or a capital that is still free.
fn characters(names: &[&str], is_allowed: fn(char) -> bool, noun: &str) -> Result<Vec<char>> {
    let mut taken = OrderedSet::default();
    let own: Vec<Option<char>> =
        names.iter().map(|name| as_character(name).filter(|&one| is_allowed(one) && taken.insert(one))).collect();
    let mut capitals = ('A'..='\u{52f}').filter(|one| one.is_uppercase());
    let choose = |(name, own): (&&str, Option<char>)| {
        let initial = || {
            name.chars()
                .next()
                .map(|one| one.to_ascii_uppercase())
                .filter(|&one| one.is_ascii_uppercase() && taken.insert(one))
        };
        own.or_else(initial).or_else(|| capitals.find(|&one| taken.insert(one)))
    };
    let chosen: Option<Vec<char>> = names.iter().zip(own).map(choose).collect();
    chosen.ok_or_else(|| {
        Error::TooLarge(format!("There are more {noun} than capital letters to write them with in JFLAP."))
    })
}

/// States stand on a circle. JFLAP has one initial state, so several get a new one before them.
fn automaton(
    states: &Names<State>,
    initial: &OrderedSet<State>,
    finals: &OrderedSet<State>,
    mut transitions: Vec<(State, State, String)>,
    silent: &str,
) -> String {
    let mut states = states.clone();
    let start = if initial.len() == 1 { initial[0] } else { states.fresh("start") };
    transitions.extend(initial.iter().filter(|&&state| state != start).map(|&state| (start, state, silent.to_owned())));
    let radius = (states.len() as f32 * 24.0).max(120.0);
    let mut text = "\t<automaton>\n".to_owned();
    for state in states.indices() {
        let angle = TAU * (state.index() as f32 - start.index() as f32) / states.len() as f32;
        let (x, y) = (80.0 + radius * (1.0 - angle.cos()), 80.0 + radius * (1.0 - angle.sin()));
        let marks = [(state == start, "<initial/>"), (finals.contains(&state), "<final/>")];
        let marks: String = marks.into_iter().filter_map(|(is_set, mark)| is_set.then_some(mark)).collect();
        let (id, name) = (state.index(), escaped(states.name(state)));
        text += &format!("\t\t<state id=\"{id}\" name=\"{name}\"><x>{x:.1}</x><y>{y:.1}</y>{marks}</state>\n");
    }
    for (from, to, labels) in transitions {
        text += &format!("\t\t<transition><from>{}</from><to>{}</to>{labels}</transition>\n", from.index(), to.index());
    }
    text + "\t</automaton>\n"
}

fn read_element(alphabet: &Alphabet, letter: Option<Terminal>) -> String {
    element("read", letter.map_or("", |letter| alphabet.name(letter)))
}

const ONE_CHARACTER: &str = "there a letter is one character, and λ and ε are the empty word";

pub fn finite(fsa: &Fsa) -> Result<String> {
    check_letters(&fsa.alphabet, |_| true, ONE_CHARACTER)?;
    let transitions =
        fsa.transitions.iter().map(|made| (made.from, made.to, read_element(&fsa.alphabet, made.letter))).collect();
    Ok(file("fa", &automaton(&fsa.states, &fsa.initial, &fsa.finals, transitions, "<read/>")))
}

/// The file cannot say how it accepts, so it has final states exactly if they count. Outputs are dropped.
pub fn pushdown(pda: &Pda) -> Result<String> {
    check_letters(&pda.alphabet, |_| true, ONE_CHARACTER)?;
    let name = |symbol| match pda.stack_symbols.name(symbol) {
        _ if symbol == pda.bottom => "Z",
        "Z" => "Z'",
        name => name,
    };
    let of = characters(&pda.stack_symbols.indices().map(name).collect::<Vec<_>>(), |_| true, "stack symbols")?;
    let string = |tag, symbols: &[StackSymbol]| {
        element(tag, &symbols.iter().map(|symbol| of[symbol.index()]).collect::<String>())
    };
    let transitions = pda.moves.iter().map(|made| {
        (
            made.from,
            made.to,
            read_element(&pda.alphabet, made.letter) + &string("pop", &made.popped) + &string("push", &made.pushed),
        )
    });
    let mut states = pda.states.clone();
    let (finals, mode) = match pda.acceptance {
        Acceptance::EmptyStack => (OrderedSet::default(), "empty stack"),
        Acceptance::FinalState if pda.finals.is_empty() => {
            (OrderedSet::from_iter([states.fresh("final")]), "final state")
        }
        Acceptance::FinalState => (pda.finals.clone(), "final state"),
    };
    let body = automaton(&states, &pda.initial, &finals, transitions.collect(), "<read/><pop/><push/>");
    Ok(file("pda", &format!("\t<!--Accepts by {mode}.-->\n{body}")))
}

/// The axiom's rules come first, since JFLAP starts from the first left side.
pub fn grammar(grammar: &Grammar) -> Result<String> {
    let grammar = grammar.without_repetition();
    check_letters(
        &grammar.alphabet,
        |one| !one.is_uppercase(),
        "there a terminal is one character, and no capital, λ or ε",
    )?;
    let names: Vec<&str> =
        grammar.nonterminals.indices().map(|nonterminal| grammar.nonterminals.name(nonterminal)).collect();
    let of = characters(&names, char::is_uppercase, "nonterminals")?;
    let spell = |&symbol: &Symbol| {
        symbol.nonterminal().map_or(grammar.name(symbol).to_owned(), |inner| of[inner.index()].to_string())
    };
    let mut rules: Vec<(char, String)> =
        grammar.rules.iter().map(|rule| (of[rule.lhs.index()], rule.rhs.iter().map(spell).collect())).collect();
    let axiom = of[grammar.axiom.index()];
    rules.sort_by_key(|&(lhs, _)| lhs != axiom);
    if rules.first().is_none_or(|&(lhs, _)| lhs != axiom) {
        rules.insert(0, (axiom, axiom.to_string()));
    }
    let production = |(lhs, rhs): &(char, String)| {
        format!("\t<production>{}{}</production>\n", element("left", &lhs.to_string()), element("right", rhs))
    };
    Ok(file("grammar", &rules.iter().map(production).collect::<String>()))
}
