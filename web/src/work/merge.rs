//! One tab's change to a document, made on top of what another tab has stored since.

use std::collections::BTreeMap;

use opl_core::view::Settings;

use super::Work;

/// None if both changed it, in different ways.
fn one_of<'a, T: PartialEq + ?Sized>(before: &T, mine: &'a T, theirs: &'a T) -> Option<&'a T> {
    if mine == before {
        Some(theirs)
    } else if theirs == before || theirs == mine {
        Some(mine)
    } else {
        None
    }
}

/// The names that either has a value for. Settings show them only in their stored form.
pub fn setting_names(one: &Settings, other: &Settings) -> Vec<String> {
    let mut names = Vec::new();
    for settings in [one, other] {
        let json = serde_json::to_string(settings).unwrap_or_default();
        names.extend(serde_json::from_str::<BTreeMap<String, String>>(&json).unwrap_or_default().into_keys());
    }
    names
}

/// Whether another tab has put a different document in the place of this one, rather than edited it.
pub fn is_displaced(shown: &Work, theirs: &Work) -> bool {
    // An edit of a one-line text leaves no line as it was, but most of the characters.
    let is_much_gone = 4 * bytes_gone(&shown.text, &theirs.text) > shown.text.len();
    is_much_gone && shown.content().next().is_some() && shown.is_replaced_by(&theirs.text)
}

/// The length of `old` without the start and the end that it shares with `new`.
fn bytes_gone(old: &str, new: &str) -> usize {
    let start = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
    let end = old.bytes().rev().zip(new.bytes().rev()).take_while(|(old, new)| old == new).count();
    old.len() - (start + end).min(old.len()).min(new.len())
}

/// Whether a new word would overwrite one that this tab has never shown.
pub fn words_clash(before: &Work, mine: &Work, theirs: &Work) -> bool {
    one_of(&before.word, &mine.word, &theirs.word).is_none()
        && !theirs.word.is_empty()
        && !theirs.tests.iter().any(|test| **test == *theirs.word)
}

/// `theirs` with the change from `before` to `mine`, or None if the two cannot be one document.
pub fn merge(before: &Work, mine: &Work, theirs: &Work) -> Option<Work> {
    if mine.text != theirs.text && is_displaced(before, theirs) {
        return None;
    }
    let mut merged = theirs.clone();
    merged.name = one_of(&before.name, &mine.name, &theirs.name)?.clone();
    merged.text = one_of(&before.text, &mine.text, &theirs.text)?.clone();
    for name in setting_names(&before.settings, &mine.settings) {
        let value = one_of(before.settings.get(&name), mine.settings.get(&name), theirs.settings.get(&name))?;
        merged.settings.set(&name, value);
    }
    if theirs.tests == before.tests {
        merged.tests.clone_from(&mine.tests);
    } else {
        merged.tests.retain(|test| mine.tests.contains(test) || !before.tests.contains(test));
        let added = mine.tests.iter().filter(|test| !before.tests.contains(test) && !theirs.tests.contains(test));
        merged.tests.extend(added.cloned());
    }
    if words_clash(before, mine, theirs) {
        merged.tests.push(theirs.word.to_string());
    }
    if mine.word != before.word {
        merged.word = mine.word.clone();
    }
    // A step means nothing in another word.
    if merged.word == mine.word {
        merged.step = mine.step;
    }
    merged.views.clone_from(&mine.views);
    Some(merged)
}
