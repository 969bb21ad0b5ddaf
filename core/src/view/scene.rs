//! All that a view may look at.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use super::run::Stepping;
use super::{Extent, Settings, registry};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::memo::Memo;
use crate::notation::word::Word;
use crate::symbols::Alphabet;
use crate::verbs::trace::Machine;
use crate::verbs::trace::run::{Case, Run};

/// A word under one machine, with what has been derived from the two.
pub struct Trial {
    text: Rc<str>,
    /// Its letters, if they were not left to the document to find.
    given: Option<Rc<Word>>,
    machine: Machine,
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
    pub machine: Machine,
    trial: Rc<Trial>,
    step: Option<usize>,
}

struct AnyRun(Rc<dyn Stepping>);

pub fn chosen_machine(document: &Document, settings: &Settings) -> Machine {
    let machines = document.machines();
    machines.iter().find(|machine| machine.id() == settings.get(Settings::MACHINE)).copied().unwrap_or(machines[0])
}

impl<'a> Scene<'a> {
    /// Without a word, the scene is for a view that needs none.
    pub fn new(
        subject: &'a Subject,
        settings: &'a Settings,
        word: Option<(&Rc<str>, Option<Rc<Word>>)>,
        step: Option<usize>,
        budget: &'a Budget,
    ) -> Scene<'a> {
        let machine = chosen_machine(&subject.document, settings);
        let fresh = |text, given| Rc::new(Trial { text, given, machine, memo: Memo::default() });
        let trial = match word {
            None => fresh(Rc::default(), None),
            Some((text, given)) => {
                let kept = subject
                    .trial
                    .take()
                    .filter(|trial| trial.text == *text && trial.machine == machine && trial.given == given);
                Rc::clone(subject.trial.borrow_mut().insert(kept.unwrap_or_else(|| fresh(Rc::clone(text), given))))
            }
        };
        Scene { document: &subject.document, settings, budget, machine, trial, step }
    }

    pub fn alphabet(&self) -> &'a Alphabet {
        self.document.language.alphabet()
    }

    pub fn extent(&self) -> Extent {
        Extent::of(self.settings)
    }

    /// A value computed once for this document, word and machine.
    pub fn memo<T: Any>(&self, compute: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        self.trial.memo.get(self.budget, compute)
    }

    pub fn word(&self) -> Result<Rc<Word>> {
        match &self.trial.given {
            Some(given) => Ok(Rc::clone(given)),
            None => self.memo(|| self.document.language.read_word(&self.trial.text)),
        }
    }

    pub fn case(&self) -> Result<Case> {
        Ok(Case { document: self.document.clone(), word: self.word()? })
    }

    /// The chosen machine's run on the word.
    pub fn run(&self) -> Result<Rc<dyn Stepping>> {
        Ok(Rc::clone(&self.memo(|| registry::run(self.case()?, self.machine, self.budget).map(AnyRun))?.0))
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
