//! A browser in memory.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use super::storage::{Browser, Store};

#[derive(Default)]
pub struct Memory {
    entries: RefCell<BTreeMap<String, String>>,
    /// In bytes; None for no limit.
    quota: Cell<Option<usize>>,
}

impl Memory {
    fn size(&self) -> usize {
        self.entries.borrow().values().map(String::len).sum()
    }

    pub fn leave_room(&self, bytes: Option<usize>) {
        self.quota.set(bytes.map(|bytes| self.size() + bytes));
    }

    pub fn new_tab(self: &Rc<Self>) -> Browser {
        Browser { shared: self.clone(), tab: Rc::new(Memory::default()), now: tick, random: || 0.0 }
    }
}

fn tick() -> f64 {
    thread_local!(static NOW: Cell<f64> = const { Cell::new(1e12) });
    NOW.replace(NOW.get() + 1.0)
}

impl Store for Memory {
    fn get(&self, key: &str) -> Option<String> {
        self.entries.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, value: &str) -> bool {
        let size = self.size() + value.len() - self.get(key).map_or(0, |old| old.len());
        let fits = self.quota.get().is_none_or(|quota| size <= quota);
        if fits {
            self.entries.borrow_mut().insert(key.to_owned(), value.to_owned());
        }
        fits
    }

    fn remove(&self, key: &str) {
        self.entries.borrow_mut().remove(key);
    }

    fn keys(&self) -> Vec<String> {
        self.entries.borrow().keys().cloned().collect()
    }
}
