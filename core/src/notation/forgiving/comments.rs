//! Comments and semantic actions, in the styles of the usual tools.

use super::guesses::{Guesses, Way};
use super::lexemes::quoted_length;
use super::source::{Source, find_near, run_length};
use crate::notation::tokens::cited;

const MAX_ACTION_BYTES: usize = 200;
/// After a `#`, a shorter word is taken for a symbol.
const SHORTEST_REMARK: usize = 3;

pub fn strip(source: Source, guesses: &mut Guesses) -> Source {
    let blocks =
        [("/*", "*/"), ("(* ", "*)"), ("<!--", "-->")].map(|(open, close)| (open, close, source.text.rfind(close)));
    let (mut after_rule, mut has_actions) = (None, false);
    let mut has_remarks = None;
    let (stripped, _) = source.rewrite(|byte| b"'\"/(<#;%-{".contains(&byte), &mut |before, rest| {
        if let Some(length) = quoted_length(rest).filter(|_| !before.ends_with(char::is_alphanumeric)) {
            return Some((length, rest[..length].to_owned().into()));
        }
        let is_closed = |last: Option<usize>| last.is_some_and(|last| last >= before.len() + 2);
        if let Some((_, close, _)) = blocks.iter().find(|&&(open, _, last)| rest.starts_with(open) && is_closed(last)) {
            let length = rest[2..].find(close)? + 2 + close.len();
            // `(* F)*` repeats a product.
            if rest.starts_with("/*") || !rest[..length].contains(")*") {
                return Some((length, " ".into()));
            }
            return Some((length, rest[..length].to_owned().into()));
        }
        if let Some(length) = action_length(rest) {
            has_actions = true;
            return Some((length, " ".into()));
        }
        let code = before.trim_end_matches(' ');
        let starts_line = code.is_empty() || code.ends_with('\n');
        // Grammophone files mark an empty side so.
        if !starts_line && before.ends_with(' ') && rest.starts_with("#epsilon") {
            return Some(("#epsilon".len(), "ε".into()));
        }
        let is_prose = || rest[1..].strip_prefix(' ').is_some_and(|words| words.starts_with(char::is_alphabetic));
        let is_set_apart = || before.ends_with("  ") || code.ends_with(" .") || code.ends_with(" ;");
        let comment = || (run_length(rest, |c| c != '\n'), "".into());
        if let Some(word) = doubtful_remark(rest).filter(|_| !starts_line && before.ends_with(' ') && !is_set_apart()) {
            return has_remarks
                .get_or_insert_with(|| hash_starts_remarks(code, &rest[2..], word, guesses))
                .then(comment);
        }
        let is_comment = match rest.as_bytes()[0] {
            b'/' => rest.starts_with("//"),
            b'#' if !starts_line => is_prose() && is_set_apart(),
            b'#' | b'%' => starts_line && !rest.starts_with("%empty"),
            b';' => starts_line && (is_prose() || rest.starts_with(";;")),
            _ => starts_line && rest.starts_with("-- ") && !rest.starts_with("-- >"),
        };
        if is_comment && !starts_line {
            after_rule = after_rule.or(Some(if rest.starts_with('#') { "#" } else { "//" }));
        }
        is_comment.then(comment)
    });
    if let Some(mark) = after_rule {
        guesses
            .note(Default::default(), format!("`{mark}` after a rule starts a comment. Quote it if it is a terminal."));
    }
    if has_actions {
        guesses.note(Default::default(), "The semantic actions in braces are skipped.");
    }
    stripped
}

/// The word after `# `, if it looks like prose.
fn doubtful_remark(text: &str) -> Option<&str> {
    let after = text.strip_prefix("# ")?;
    let word = &after[..run_length(after, char::is_alphabetic)];
    (word.len() >= SHORTEST_REMARK && word.contains(char::is_lowercase)).then_some(word)
}

/// Decides for the whole text, at the first `#` that stands between single spaces and before a `word`.
fn hash_starts_remarks(before: &str, after: &str, word: &str, guesses: &mut Guesses) -> bool {
    let starts_alternative = before.ends_with(['>', '→', '=', ':', '|']);
    let goes_on = after.lines().next().is_some_and(|line| line.contains(['|', '#']));
    let defines = |line: &str| line.split(|c: char| !c.is_alphabetic()).find(|first| !first.is_empty()) == Some(word);
    let is_left_side = before.lines().chain(after.lines().skip(1)).any(defines);
    let ways = [
        Way(format!("`#` starts a comment before {} and other words.", cited(word)), "Read as a terminal"),
        Way(format!("`#` starts no comment before {} or other words.", cited(word)), "Read as a comment"),
    ];
    guesses.decide("remark", "", Default::default(), !(starts_alternative || goes_on || is_left_side), ways)
}

/// An action such as `{ E.val = T.val }` or `{ $$ = $1; }`.
fn action_length(text: &str) -> Option<usize> {
    let code = &text[..find_near(text.strip_prefix('{')?, "}", MAX_ACTION_BYTES)? + 2];
    let is_attribute =
        |three: &[u8]| three[0].is_ascii_alphanumeric() && three[1] == b'.' && three[2].is_ascii_lowercase();
    (code.contains('=') && (code.contains("$$") || code.as_bytes().windows(3).any(is_attribute))).then_some(code.len())
}
