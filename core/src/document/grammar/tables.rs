//! A grammar document's LL and LR tables, each made when it is first needed.

use std::rc::Rc;

use super::GrammarDocument;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::memo::Memo;
use crate::grammar::parsing::ll::LlTable;
use crate::grammar::parsing::lookahead::Lookahead;
use crate::grammar::parsing::lr::{LrAutomaton, Method};

/// Of the rules as they are written: precedence declarations play no part.
pub struct Tables {
    pub sets: Lookahead,
    pub ll: LlTable,
    automata: [Memo; 4],
}

impl Tables {
    pub fn of(document: &Document, budget: &Budget) -> Result<Rc<Tables>> {
        document.memo.get(budget, || {
            let sets = Lookahead::of(document.expect::<GrammarDocument>()?.grammar(), budget)?;
            Ok(Tables { ll: LlTable::of(&sets), sets, automata: Default::default() })
        })
    }

    pub fn lr(&self, method: Method, budget: &Budget) -> Result<Rc<LrAutomaton>> {
        self.automata[method as usize].get(budget, || LrAutomaton::of(&self.sets, method, budget))
    }
}
