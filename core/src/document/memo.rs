//! Costly values computed at most once, found by their type.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Failure};
use crate::diagnostics::Result;

enum Entry {
    Value(Rc<dyn Any>),
    Failure(Failure),
}

#[derive(Default)]
pub struct Memo {
    entries: RefCell<FxHashMap<TypeId, Entry>>,
}

impl Memo {
    /// The value of type `T`. Two different values of one type each need a type of their own around them.
    pub fn get<T: Any>(&self, budget: &Budget, compute: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        match self.entries.borrow().get(&TypeId::of::<T>()) {
            Some(Entry::Value(value)) => {
                if let Ok(value) = Rc::clone(value).downcast() {
                    return Ok(value);
                }
            }
            Some(Entry::Failure(failure)) => budget.replay(failure)?,
            None => {}
        }
        let (entry, result) = match budget.recording(compute).map(Rc::new) {
            Ok(value) => (Entry::Value(value.clone()), Ok(value)),
            Err(failure) => {
                let error = failure.error.clone();
                (Entry::Failure(failure), Err(error))
            }
        };
        self.entries.borrow_mut().insert(TypeId::of::<T>(), entry);
        result
    }
}
