//! All that a view may look at.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use super::Settings;
use super::registry::all_machines;
use super::run::{Machine, Run};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::memo::Memo;
use crate::notation::word::Word;
use crate::symbols::Alphabet;

/// A word under one machine, with what has been derived from the two.
pub struct Trial {
    text: Rc<str>,
    machine: &'static str,
    memo: Memo,
}

/// A document and the word last tried on it.
pub struct Subject {
    pub document: Document,
    trial: RefCell<Option<Rc<Trial>>>,
}

impl Subject {
    pub fn new(document: Document) -> Subject {
        Subject { document, trial: RefCell::default() }
    }
}

pub struct Scene<'a> {
    pub document: &'a Document,
    pub settings: &'a Settings,
    pub budget: &'a Budget,
    pub machine: Option<&'static Machine>,
    trial: Rc<Trial>,
    step: Option<usize>,
}

struct AnyRun(Rc<dyn Run>);

pub fn machines(document: &Document) -> impl Iterator<Item = &'static Machine> {
    all_machines().filter(|machine| (machine.applies)(document))
}

pub fn chosen_machine(document: &Document, settings: &Settings) -> Option<&'static Machine> {
    machines(document)
        .find(|machine| machine.id == settings.get(Settings::MACHINE))
        .or_else(|| machines(document).next())
}

impl<'a> Scene<'a> {
    /// Without a word, the scene is for a view that needs none.
    pub fn new(
        subject: &'a Subject,
        settings: &'a Settings,
        word: Option<&Rc<str>>,
        step: Option<usize>,
        budget: &'a Budget,
    ) -> Scene<'a> {
        let machine = chosen_machine(&subject.document, settings);
        let id = machine.map_or("", |machine| machine.id);
        let fresh = |text| Rc::new(Trial { text, machine: id, memo: Memo::default() });
        let trial = match word {
            None => fresh(Rc::default()),
            Some(text) => {
                let kept = subject.trial.take().filter(|trial| trial.text == *text && trial.machine == id);
                Rc::clone(subject.trial.borrow_mut().insert(kept.unwrap_or_else(|| fresh(Rc::clone(text)))))
            }
        };
        Scene { document: &subject.document, settings, budget, machine, trial, step }
    }

    /// The last step of a word, outside any session.
    pub fn of_word(document: &'a Document, settings: &'a Settings, word: &str, budget: &'a Budget) -> Scene<'a> {
        let trial = Rc::new(Trial { text: word.into(), machine: "", memo: Memo::default() });
        Scene { document, settings, budget, machine: chosen_machine(document, settings), trial, step: None }
    }

    pub fn alphabet(&self) -> &'a Alphabet {
        self.document.language.alphabet()
    }

    /// A value computed once for this document, word and machine.
    pub fn memo<T: Any>(&self, compute: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        self.trial.memo.get(self.budget, compute)
    }

    pub fn word(&self) -> Result<Rc<Word>> {
        self.memo(|| self.document.language.read_word(&self.trial.text))
    }

    /// The chosen machine's run on the word.
    pub fn run(&self) -> Result<Rc<dyn Run>> {
        let machine = self.machine.ok_or_else(|| self.document.language.unsupported("Stepping"))?;
        Ok(Rc::clone(&self.memo(|| (machine.run)(self).map(AnyRun))?.0))
    }

    /// The run, for a view that applies to one kind of machine.
    pub fn run_as<R: Run>(&self) -> Result<Rc<R>> {
        (self.run()? as Rc<dyn Any>).downcast().map_err(|_| self.document.language.unsupported("This view"))
    }

    /// The current step of a run of `steps` moves.
    pub fn step_of(&self, steps: usize) -> usize {
        self.step.map_or(steps, |step| step.min(steps))
    }
}
