//! Words that are read as terminals, but are one slip of the finger away from a nonterminal.

use rustc_hash::FxHashSet;

use super::lexemes::{Kind, LeftSides, Production, all};
use crate::diagnostics::Diagnostic;
use crate::notation::tokens::{Problems, cited};

/// Shorter words are alike by chance.
const SHORTEST_WORD: usize = 4;
/// Each word is compared with each left side, so a grammar far too large to type is left alone.
const MAX_PRODUCTIONS: usize = 300;
const MAX_WORDS: usize = 1_000;

pub fn warn(productions: &[Production], names: &LeftSides, declared: &FxHashSet<&str>, problems: &mut Problems) {
    // An undefined capital has a warning of its own, and angle brackets leave no doubt.
    if productions.len() > MAX_PRODUCTIONS || names.are_short || names.are_angled {
        return;
    }
    let mut seen = FxHashSet::default();
    let words = all(productions).filter(|word| {
        word.kind == Kind::Word
            && !names.contains(&word.text)
            && !declared.contains(&*word.text)
            && seen.insert(&word.text)
    });
    for word in words.take(MAX_WORDS) {
        if let Some(meant) = productions.iter().find(|production| is_slip(&word.text, &production.lhs.text)) {
            let [word_text, meant] = [&word.text, &meant.lhs.text].map(|name| cited(name));
            let message = format!("{word_text} has no rule, so it is read as a terminal. Did you mean {meant}?");
            problems.add(Diagnostic::warning(word.span, message));
        }
    }
}

/// One letter too many, too few or wrong, or two swapped. A plural, an index or another first letter is taken
/// as meant.
fn is_slip(word: &str, name: &str) -> bool {
    let (word, name) = (word.as_bytes(), name.as_bytes());
    if word.len().min(name.len()) < SHORTEST_WORD {
        return false;
    }
    let start = word.iter().zip(name).take_while(|(one, other)| one == other).count();
    let (word, name) = (&word[start..], &name[start..]);
    let end = word.iter().rev().zip(name.iter().rev()).take_while(|(one, other)| one == other).count();
    match (&word[..word.len() - end], &name[..name.len() - end]) {
        _ if start == 0 => false,
        ([b's'], []) | ([], [b's']) if end == 0 => false,
        ([one], []) | ([], [one]) => one.is_ascii_alphabetic(),
        ([one], [other]) => {
            one.is_ascii_alphabetic() && other.is_ascii_alphabetic() && !one.eq_ignore_ascii_case(other)
        }
        ([first, second], [other_first, other_second]) => (first, second) == (other_second, other_first),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::{Document, Severity};

    fn warnings(used: &str) -> Vec<String> {
        let text = format!("expr -> expr + term | term\nterm -> term * {used} | factor\nfactor -> ( expr ) | num");
        let found = Document::read(&text).unwrap().diagnostics().to_vec();
        found.into_iter().filter(|one| one.severity == Severity::Warning).map(|one| one.message).collect()
    }

    #[test]
    fn slips_are_noticed_and_related_names_are_not() {
        for slip in ["factr", "facctor", "faktor", "fatcor"] {
            let expected = format!("`{slip}` has no rule, so it is read as a terminal. Did you mean `factor`?");
            assert_eq!(warnings(slip), [expected]);
        }
        for meant in ["factor", "factors", "factor2", "Factor", "FACTOR", "'factr'", "vector", "actor"] {
            assert_eq!(warnings(meant), [""; 0], "{meant}");
        }
    }
}
