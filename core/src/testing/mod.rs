//! What the tests share: the paper's languages, one-line helpers, random input and naive references.

pub mod naive;
pub mod random;

use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};

use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::grammar::tree::{NodeId, SyntaxTree};
use crate::grammar::{Grammar, Symbol};
use crate::notation;
use crate::notation::word::WordReader;
use crate::report::{Answer, Output};
use crate::symbols::{Alphabet, Terminal};

pub const GAE_1: &str = include_str!("../../../static/examples/precedence/gae-1.opg");
pub const GAE_P: &str = include_str!("../../../static/examples/precedence/arithmetic.opg");
pub const ARITHMETIC_OPA: &str = include_str!("../../../static/examples/precedence/arithmetic.opa");

/// A fixed seed, so that a run can be repeated. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` explore further.
pub fn cases(cases: u32) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if std::env::var_os("PROPTEST_RNG_SEED").is_none() {
        config.rng_seed = RngSeed::Fixed(1963);
    }
    config
}

/// A file or folder under `OPL_TEST_DATA`, which is absolute or relative to the repository.
///
/// A test that calls this is `#[ignore]`d and has `outside_data` in its name, by which `./dev test` selects it.
pub fn outside_data(path: &str) -> PathBuf {
    let folder = std::env::var_os("OPL_TEST_DATA").unwrap_or_default();
    assert!(!folder.is_empty(), "OPL_TEST_DATA is not set: see Tests in docs/architecture.md");
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

pub fn grammar(text: &str) -> Grammar {
    notation::grammar::read(text).unwrap().grammar
}

pub fn opa(text: &str) -> Opa {
    notation::opa::read(text).unwrap().0
}

pub fn word(alphabet: &Alphabet, text: &str) -> Vec<Terminal> {
    let word = WordReader::new(alphabet).read(text).unwrap();
    assert_eq!(word.unknown_text(), None);
    word.letters
}

/// What a command prints with `--json`.
pub fn reported(report: impl FnOnce(&Budget, &mut Output) -> Result<Answer>) -> serde_json::Value {
    let mut bytes = Vec::new();
    report(&Budget::default(), &mut Output::new(&mut bytes, true)).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

/// Every word up to a length, shortest first.
pub fn words(alphabet: &Alphabet, length: usize) -> Vec<Vec<Terminal>> {
    let mut words = vec![Vec::new()];
    let mut done = 0;
    while words.get(done).is_some_and(|word| word.len() < length) {
        let shorter = words[done].clone();
        words.extend(alphabet.letters().map(|letter| [&shorter[..], &[letter]].concat()));
        done += 1;
    }
    words
}

/// `line:column message`.
pub fn first_error<T>(text: &str, result: Result<T>) -> String {
    let Err(Error::Unreadable(diagnostics)) = result else { panic!("no syntax error in {text:?}") };
    let (line, column) = diagnostics[0].span.line_and_column(text);
    format!("{line}:{column} {}", diagnostics[0].message)
}

/// The tree under the last node, as `E[E[e] + T[e]]`.
pub fn bracketed(grammar: &Grammar, tree: &SyntaxTree) -> String {
    fn spell(grammar: &Grammar, tree: &SyntaxTree, id: NodeId) -> String {
        let node = &tree.nodes[id];
        let children: Vec<String> = node.children.iter().map(|&child| spell(grammar, tree, child)).collect();
        let name = grammar.name(node.symbol);
        if node.rule.is_some() { format!("{name}[{}]", children.join(" ")) } else { name.to_owned() }
    }
    spell(grammar, tree, tree.nodes.last_idx())
}

/// Checks that the last node is the axiom, that every node applies its rule, and that the leaves spell the word.
pub fn assert_is_derivation(grammar: &Grammar, tree: &SyntaxTree, word: &[Terminal]) {
    assert_eq!(tree.nodes.last().unwrap().symbol, Symbol::Nonterminal(grammar.axiom));
    let (mut leaves, mut open) = (Vec::new(), vec![tree.nodes.last_idx()]);
    while let Some(id) = open.pop() {
        let node = &tree.nodes[id];
        assert_eq!(node.start, leaves.len() + 1);
        match node.rule {
            None => leaves.push(node.symbol.terminal().unwrap()),
            Some(rule) => {
                let children: Vec<Symbol> = node.children.iter().map(|&child| tree.nodes[child].symbol).collect();
                assert_eq!(node.symbol, Symbol::Nonterminal(grammar.rules[rule].lhs));
                assert!(naive::right_sides(&grammar.rules[rule], children.len()).contains(&children));
                open.extend(node.children.iter().rev());
            }
        }
    }
    assert_eq!(leaves, word);
}
