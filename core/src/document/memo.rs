//! Costly values computed at most once, found by their type.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::diagnostics::{Error, Result};

enum Entry {
    Value(Rc<dyn Any>),
    /// With the steps that were available, so that only a larger budget tries again.
    Failure(Error, u64),
}

#[derive(Default)]
pub struct Memo {
    entries: RefCell<FxHashMap<TypeId, Entry>>,
}

impl Memo {
    /// The value of type `T`. Two different values of one type each need a type of their own around them.
    pub fn get<T: Any>(&self, budget: &Budget, compute: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        let available = budget.steps_left();
        match self.entries.borrow().get(&TypeId::of::<T>()) {
            Some(Entry::Value(value)) => {
                if let Ok(value) = Rc::clone(value).downcast() {
                    return Ok(value);
                }
            }
            Some(Entry::Failure(error, tried)) if available <= *tried => return Err(error.clone()),
            _ => {}
        }
        let result = compute().map(Rc::new);
        let entry = match &result {
            Ok(value) => Entry::Value(value.clone()),
            Err(error) => Entry::Failure(error.clone(), available),
        };
        self.entries.borrow_mut().insert(TypeId::of::<T>(), entry);
        result
    }
}
