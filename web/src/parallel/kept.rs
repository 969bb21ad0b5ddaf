//! What the reader has entered on the Parallel page. Each piece has an entry of its own, so a tab writes only what was
//! changed in it.

use std::cell::RefCell;

use yew::prelude::*;

use crate::work::storage::{self, Browser};

const KEY_PREFIX: &str = "opl.parallel.";

struct Entry {
    name: String,
    value: String,
    is_saved: bool,
}

thread_local! {
    /// This tab's own entries, which hold even if both stores are full.
    static ENTERED: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
}

/// The tab's own entry comes first, so that a reload does not bring another tab's.
pub fn recall(name: &str) -> Option<String> {
    let (browser, key) = (Browser::real(), format!("{KEY_PREFIX}{name}"));
    let own = ENTERED.with_borrow(|entered| Some(entered.iter().find(|entry| entry.name == name)?.value.clone()));
    own.or_else(|| browser.load_from_tab(&key)).or_else(|| browser.load(&key))
}

pub fn keep(name: &str, value: String) {
    let (browser, key) = (Browser::real(), format!("{KEY_PREFIX}{name}"));
    browser.save_in_tab(&key, &value);
    let is_saved = browser.save(&key, &value);
    ENTERED.with_borrow_mut(|entered| {
        entered.retain(|entry| entry.name != name);
        entered.push(Entry { name: name.to_owned(), value, is_saved });
    });
}

/// A part of a name that stands for a text.
pub fn digest(text: &str) -> String {
    format!("{:x}", storage::hash(&text))
}

pub fn warning() -> Html {
    html! {
        if ENTERED.with_borrow(|entered| entered.iter().any(|entry| !entry.is_saved)) {
            <p class="paragraph is-warning">{"The browser's storage is full or blocked, so what you enter here may not survive a reload."}</p>
        }
    }
}

/// A text and its setter. Without a name it is not kept. The name must not change while the component lives.
#[hook]
pub fn use_kept(name: Option<String>, first: &str) -> (String, Callback<String>) {
    let state = use_state(|| name.as_deref().and_then(recall).unwrap_or_else(|| first.to_owned()));
    let set = use_callback((name, state.setter()), |value: String, (name, setter)| {
        if let Some(name) = name {
            keep(name, value.clone());
        }
        setter.set(value);
    });
    ((*state).clone(), set)
}
