//! The browser's local storage, which may be full or blocked.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use web_sys::Storage;

use crate::glue::window;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    content: T,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

pub fn encode(content: &impl Serialize) -> String {
    serde_json::to_string(&Versioned { version: VERSION, content }).unwrap_or_default()
}

/// None for what is damaged or from a later version. Such an entry is left in the store as it is.
pub fn decode<T: DeserializeOwned>(json: &str) -> Option<T> {
    serde_json::from_str::<Versioned<T>>(json)
        .ok()
        .filter(|stored| stored.version == VERSION)
        .map(|stored| stored.content)
}

pub fn load<T: DeserializeOwned>(key: &str) -> Option<T> {
    decode(&storage()?.get_item(key).ok()??)
}

/// Tells whether it worked.
#[must_use]
pub fn save(key: &str, content: &impl Serialize) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, &encode(content)).is_ok())
}

pub fn remove(key: &str) {
    let _ = storage().map(|storage| storage.remove_item(key));
}

pub fn keys_starting_with(prefix: &str) -> Vec<String> {
    let Some(storage) = storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    keys.filter(|key| key.starts_with(prefix)).collect()
}
