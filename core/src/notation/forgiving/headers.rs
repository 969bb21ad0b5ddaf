//! Lines that describe a grammar as a tuple of sets: `G = (V, T, P, S)`, `G[S]:`, `VT = {a, b}`, `Start: S`.

use rustc_hash::FxHashSet;

use super::lexemes::{LeftSides, unwrapped};
use super::markup::is_among;

const SYMBOL_KEYS: &str = "v n t vn vt nt σ sigma terminal terminals terminalsymbols nonterminal nonterminals \
    nonterminalsymbols variables alphabet tokens 终结符 非终结符 终结符集 非终结符集";
const START_KEYS: &str = "s start startsymbol startingsymbol startvariable axiom 开始符号 开始符";
const RULE_KEYS: &str = "p r rules productions productionrules 产生式";

#[derive(Default)]
pub struct Headers<'a> {
    /// The symbols that are listed, whether terminals or not.
    pub symbols: FxHashSet<&'a str>,
    /// The likeliest last.
    starts: Vec<&'a str>,
}

impl<'a> Headers<'a> {
    /// Takes in what a line says, and tells whether it is a header.
    pub fn read(&mut self, line: &'a str) -> bool {
        if let Some(tuple) = tuple(line) {
            self.list(tuple.rsplit_once('}').map_or("", |(sets, _)| sets));
            self.end_tuple(tuple);
            return true;
        }
        if let Some((_, named)) = line.split_once("G[").or_else(|| line.split_once("G(")) {
            self.starts.extend(named.split([']', ')']).next());
            return true;
        }
        if line.contains("start symbol") || line.contains("axiom") {
            self.starts.extend(line.split([' ', ',', '.', ':', '=']));
            return true;
        }
        let Some((key, value)) = key_and_value(line) else { return false };
        if is_among(&key, START_KEYS) && !value.contains(['|', ' ']) {
            self.starts.push(value.trim_matches(['{', '}', ',', ';', '.']));
        } else if is_among(&key, SYMBOL_KEYS) && !value.contains('|') {
            self.list(value);
        } else {
            return is_among(&key, RULE_KEYS) && matches!(value, "" | "{");
        }
        true
    }

    /// The last part of a tuple is the axiom.
    pub fn end_tuple(&mut self, end: &'a str) {
        let parts = end.trim_end_matches([')', '>', '⟩', '.', ':', ';', ',', ' ']).rsplit(',').take(2);
        parts.for_each(|part| self.starts.insert(0, part.trim()));
        self.starts.truncate(8);
    }

    fn list(&mut self, items: &'a str) {
        let symbols = items.split([',', ' ', '{', '}']).filter(|symbol| !symbol.is_empty());
        self.symbols.extend(symbols.map(unwrapped));
    }

    pub fn start(&self, names: &LeftSides) -> Option<&'a str> {
        self.starts.iter().rev().map(|name| unwrapped(name)).find(|name| names.contains(name))
    }
}

fn key_and_value(line: &str) -> Option<(String, &str)> {
    let (key, value) = line.split_once([':', '=']).or_else(|| line.split_once(" is "))?;
    let key: String = key.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect();
    Some((key.trim_start_matches("the").to_owned(), value.trim()))
}

fn tuple(line: &str) -> Option<&str> {
    let (name, value) = line.split_once('=')?;
    let is_grammar = name.trim_end().trim_end_matches(|c: char| c.is_numeric() || "_'".contains(c)).ends_with('G');
    value.trim_start().strip_prefix(['(', '<', '⟨']).filter(|parts| is_grammar && parts.matches(',').count() >= 2)
}

/// Whether a line is a header even in a text whose arrow is `=` or `:`.
pub fn is_unmistakable(line: &str) -> bool {
    tuple(line).is_some()
        || key_and_value(line).is_some_and(|(key, value)| {
            let is_set = value.starts_with('{') && value.contains(',') && !value.contains(['"', '\'']);
            (is_among(&key, SYMBOL_KEYS) && (is_set || key.ends_with("terminals")))
                || (is_among(&key, RULE_KEYS) && value == "{")
                || (is_among(&key, START_KEYS) && key.len() > "start".len())
        })
}
