//! The browser's two stores, either of which may be full or blocked: one that all tabs share, and the tab's own.

use std::rc::Rc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use web_sys::Storage;

use super::saved;
use crate::glue::window;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    content: T,
}

pub fn encode(content: &impl Serialize) -> String {
    serde_json::to_string(&Versioned { version: VERSION, content }).unwrap_or_default()
}

/// None for what is damaged or from a later version.
pub fn decode<T: DeserializeOwned>(json: &str) -> Option<T> {
    serde_json::from_str::<Versioned<T>>(json)
        .ok()
        .filter(|stored| stored.version == VERSION)
        .map(|stored| stored.content)
}

/// FNV-1a. Stored keys are made of it, so it may never change.
pub fn hash(content: &impl Serialize) -> u64 {
    let json = serde_json::to_vec(content).unwrap_or_default();
    json.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

pub trait Store {
    fn get(&self, key: &str) -> Option<String>;
    /// Tells whether it worked.
    fn set(&self, key: &str, value: &str) -> bool;
    fn remove(&self, key: &str);
    fn keys(&self) -> Vec<String>;
}

/// None is a store that the browser blocks.
impl Store for Option<Storage> {
    fn get(&self, key: &str) -> Option<String> {
        self.as_ref()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, value: &str) -> bool {
        self.as_ref().is_some_and(|storage| storage.set_item(key, value).is_ok())
    }

    fn remove(&self, key: &str) {
        if let Some(storage) = self {
            let _ = storage.remove_item(key);
        }
    }

    fn keys(&self) -> Vec<String> {
        let Some(storage) = self else { return Vec::new() };
        (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?).collect()
    }
}

/// All that keeping work needs from a browser, so that tests can stand in for one.
#[derive(Clone)]
pub struct Browser {
    pub shared: Rc<dyn Store>,
    /// It survives a reload, and goes when the tab is closed.
    pub tab: Rc<dyn Store>,
    /// In milliseconds since 1970.
    pub now: fn() -> f64,
    pub random: fn() -> f64,
}

/// A page has only one, so it never makes two states differ.
impl PartialEq for Browser {
    fn eq(&self, _: &Browser) -> bool {
        true
    }
}

impl Browser {
    pub fn real() -> Browser {
        Browser {
            shared: Rc::new(window().local_storage().ok().flatten()),
            tab: Rc::new(window().session_storage().ok().flatten()),
            now: js_sys::Date::now,
            random: js_sys::Math::random,
        }
    }

    pub fn load<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        decode(&self.shared.get(key)?)
    }

    /// Tells whether it worked. A full store gives up its untouched examples, and a later version's entry stays.
    #[must_use]
    pub fn save(&self, key: &str, content: &impl Serialize) -> bool {
        self.save_encoded(key, &encode(content))
    }

    fn save_encoded(&self, key: &str, json: &str) -> bool {
        if self.has_later_version(key) {
            return false;
        }
        if self.shared.set(key, json) {
            return true;
        }
        for example in saved::all(self).iter().rev().filter(|saved| saved.is_example) {
            self.shared.remove(&saved::key(&example.id));
            if self.shared.set(key, json) {
                return true;
            }
        }
        false
    }

    pub fn has_later_version(&self, key: &str) -> bool {
        #[derive(Deserialize)]
        struct Stamp {
            version: u32,
        }
        let stamp = self.shared.get(key).and_then(|json| serde_json::from_str::<Stamp>(&json).ok());
        stamp.is_some_and(|stamp| stamp.version > VERSION)
    }

    pub fn load_from_tab<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        decode(&self.tab.get(key)?)
    }

    /// Tells whether it worked. If not, the entry is removed, so that a reload does not bring back an older state.
    pub fn save_in_tab(&self, key: &str, content: &impl Serialize) -> bool {
        let is_saved = self.tab.set(key, &encode(content));
        if !is_saved {
            self.tab.remove(key);
        }
        is_saved
    }
}

pub fn load<T: DeserializeOwned>(key: &str) -> Option<T> {
    Browser::real().load(key)
}

/// Tells whether it worked.
#[must_use]
pub fn save(key: &str, content: &impl Serialize) -> bool {
    Browser::real().save(key, content)
}
