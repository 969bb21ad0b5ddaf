//! What is on the Compare page. Each tab keeps its own, a new tab starts from the last one written, and it can travel
//! in a link.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::Settings;
use opl_core::view::compare::OPERATION;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use crate::work::library::Library;
use crate::work::storage::{self, Browser};
use crate::work::{UNTITLED, Work};

const KEY: &str = "opl.compare";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Operand {
    pub work: Work,
    /// The saved document that this one follows until it is edited here. The saved one is never changed.
    pub follows: Option<String>,
    /// It is as it was chosen, and can be chosen again.
    pub is_untouched: bool,
}

/// This is version 1 of a stored format, as [`Work`] is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Desk {
    pub operands: [Operand; 2],
    /// None for the word that the comparison suggests.
    pub word: Option<Rc<str>>,
    pub step: Option<usize>,
    pub settings: Settings,
    /// The work that choices and links have pushed off the page since it was opened.
    #[serde(skip)]
    pub displaced: Vec<Work>,
}

pub enum Change {
    Choose(usize, Operand),
    /// An action from one side's editor or views.
    ActOn(usize, Action),
    Act(Action),
    Swap,
    Replace(Box<Desk>),
}

impl Operand {
    pub fn copy_of(work: Work) -> Operand {
        Operand { work, follows: None, is_untouched: true }
    }
}

impl Desk {
    pub fn load(browser: &Browser, library: &Library) -> Desk {
        let mut desk = browser.load_from_tab(KEY).or_else(|| browser.load(KEY)).unwrap_or_else(Desk::first);
        for operand in &mut desk.operands {
            if let Some(saved) = operand.follows.as_ref().and_then(|id| library.find(id)) {
                operand.work = saved.work.clone();
            }
        }
        desk
    }

    pub fn save_in_tab(&self, browser: &Browser) {
        browser.save_in_tab(KEY, self);
    }

    /// Tells whether it will outlast the tab.
    pub fn save(&self) -> bool {
        storage::save(KEY, self)
    }

    /// That side with the word, unless it can be had again from elsewhere.
    fn own_work(&self, side: usize) -> Option<Work> {
        let Operand { work, follows, is_untouched } = &self.operands[side];
        if *is_untouched || follows.is_some() || work.text.trim().is_empty() {
            return None;
        }
        Some(Work { word: self.word.clone().unwrap_or(work.word.clone()), ..work.clone() })
    }

    /// The own work on either side that `other` does not hold.
    fn missing_from(&self, other: &Desk) -> Vec<Work> {
        let is_held = |work: &Work| other.operands.iter().any(|operand| operand.work.source() == work.source());
        (0..2).filter_map(|side| self.own_work(side)).filter(|work| !is_held(work)).collect()
    }

    /// What is lost when `other` takes this one's place. A word that no own work carries goes with the left side.
    fn displaced_by(&self, other: &Desk) -> Vec<Work> {
        let mut lost = self.missing_from(other);
        if let Some(word) =
            self.word.clone().filter(|word| lost.is_empty() && !word.is_empty() && self.word != other.word)
        {
            lost.push(Work { word, ..self.operands[0].work.clone() });
        }
        lost
    }

    /// The work that another tab has stored, and that storing this desk would overwrite.
    pub fn overwrites(&self, browser: &Browser, last_stored: &Desk) -> Vec<Work> {
        let Some(theirs) = browser.load::<Desk>(KEY) else { return Vec::new() };
        let unseen = theirs.missing_from(last_stored);
        theirs.missing_from(self).into_iter().filter(|work| unseen.contains(work)).collect()
    }

    /// The paper's grammar and its automaton, which differ by one convention.
    fn first() -> Desk {
        let automaton = include_str!("../../../static/examples/automata/arithmetic-blanket.opa");
        let works = [crate::examples::first(), Work::new("Four states, with blanket # cells", automaton, "")];
        Desk { operands: works.map(Operand::copy_of), ..Desk::default() }
    }

    /// Made fit to open, if it comes from someone else.
    pub fn received(mut self) -> Desk {
        self.settings.set(Settings::BUDGET, "");
        let operands = self.operands.map(|operand| Operand { work: operand.work.received(), ..Operand::default() });
        Desk { operands, ..self }
    }

    fn act(&mut self, side: Option<usize>, action: Action) {
        match (action, side) {
            (Action::All(actions), _) => actions.into_iter().for_each(|action| self.act(side, action)),
            (Action::Word(word), _) => (self.word, self.step) = (Some(word.into()), None),
            (Action::Step(step), _) => self.step = Some(step),
            (Action::Set(name, value), None) => self.settings.set(&name, &value),
            (_, None) => {}
            (action, Some(side)) => {
                let operand = &mut self.operands[side];
                if matches!(&action, Action::Replace(text) if operand.work.is_replaced_by(text)) {
                    operand.work.name = UNTITLED.to_owned();
                }
                operand.work.apply(&action);
                (operand.follows, operand.is_untouched) = (None, false);
            }
        }
    }
}

impl Reducible for Desk {
    type Action = Change;

    fn reduce(self: Rc<Self>, change: Change) -> Rc<Self> {
        let mut desk = Rc::unwrap_or_clone(self);
        match change {
            Change::Choose(side, operand) => {
                desk.displaced.extend(desk.own_work(side));
                desk.operands[side] = operand;
                desk.settings.set(OPERATION, "");
                desk.settings.set(Settings::BUDGET, "");
                (desk.word, desk.step) = (None, None);
            }
            Change::ActOn(side, action) => desk.act(Some(side), action),
            Change::Act(action) => desk.act(None, action),
            Change::Swap => desk.operands.swap(0, 1),
            Change::Replace(other) => {
                desk.displaced.extend(desk.displaced_by(&other));
                desk = Desk { displaced: desk.displaced, ..*other };
            }
        }
        Rc::new(desk)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_does_not_take_the_word_with_it() {
        let with = |word: &str| Desk { word: Some(word.into()), ..Desk::first() };
        let lost = |word| Rc::new(with("e+e")).reduce(Change::Replace(Box::new(with(word)))).displaced.clone();
        assert_eq!(lost("e"), [Work { word: "e+e".into(), ..crate::examples::first() }]);
        assert_eq!(lost("e+e"), []);
    }

    /// Links and entries in this format are in people's hands: this test may never change.
    #[test]
    fn a_version_1_desk_opens() {
        let json = r#"{"version":1,"content":{"operands":[{"work":{"name":"A","text":"S -> a"},"follows":"a-b"},
            {"work":{"name":"B","text":"S -> b"}}],"word":"a","step":1,"settings":{}}}"#;
        let Desk { operands: [left, right], word, step, .. } = storage::decode(json).unwrap();
        assert_eq!((left.work, left.follows.as_deref()), (Work::new("A", "S -> a", ""), Some("a-b")));
        assert_eq!((right.work, word.as_deref(), step), (Work::new("B", "S -> b", ""), Some("a"), Some(1)));
    }
}
