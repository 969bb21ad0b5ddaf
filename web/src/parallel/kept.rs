//! What the reader has entered on the Parallel page. Each piece has an entry of its own, so a tab writes only what was
//! changed in it.

use std::cell::{Cell, RefCell};

use yew::prelude::*;

use crate::work::storage;

const KEY_PREFIX: &str = "opl.parallel.";

thread_local! {
    /// This tab's own entries, which hold even if the store is full or another tab writes to it.
    static ENTERED: RefCell<Vec<(String, String)>> = const { RefCell::new(Vec::new()) };
    static IS_UNSAVED: Cell<bool> = const { Cell::new(false) };
}

pub fn recall(name: &str) -> Option<String> {
    let own =
        ENTERED.with_borrow(|entered| entered.iter().find(|(known, _)| known == name).map(|(_, value)| value.clone()));
    own.or_else(|| storage::load(&format!("{KEY_PREFIX}{name}")))
}

pub fn keep(name: &str, value: String) {
    IS_UNSAVED.set(!storage::save(&format!("{KEY_PREFIX}{name}"), &value));
    ENTERED.with_borrow_mut(|entered| {
        entered.retain(|(known, _)| known != name);
        entered.push((name.to_owned(), value));
    });
}

/// A part of a name that stands for a text: its FNV-1a hash.
pub fn digest(text: &str) -> String {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    for byte in text.bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    }
    format!("{hash:x}")
}

pub fn warning() -> Html {
    html! {
        if IS_UNSAVED.get() {
            <p class="paragraph is-warning">{"The browser's storage is full or blocked, so what you enter here will not survive a reload."}</p>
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
