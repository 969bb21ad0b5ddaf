//! The WebAssembly half of the JavaScript package. It uses only the public API of `opl-core`.
//!
//! `glue/engine.ts` writes a request as JSON into a buffer, and reads the reply from the same buffer. The module has no
//! imports and hands out no objects, so the glue can replace an instance at any time, as it must after a trap.

mod places;
mod reply;
mod results;

use std::cell::RefCell;
use std::collections::BTreeMap;

use opl_core::{Budget, Document, Error, Trace};
use serde::Deserialize;

use crate::reply::Reply;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    /// The glue decides which document is in which slot, and reuses a few slots.
    static SLOTS: RefCell<BTreeMap<usize, Document>> = const { RefCell::new(BTreeMap::new()) };
}

/// Makes room for a request of this many bytes, and says where.
#[unsafe(no_mangle)]
pub extern "C" fn request(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    BUFFER.with_borrow_mut(Vec::as_mut_ptr)
}

/// Answers the request, and says where the reply is.
#[unsafe(no_mangle)]
pub extern "C" fn reply() -> *const u8 {
    let request: Request = serde_json::from_slice(&BUFFER.take()).expect("the glue checks every argument");
    BUFFER.set(answer(&request).unwrap_or_else(|error| reply::failure(&error, &request.text)));
    BUFFER.with_borrow(Vec::as_ptr)
}

/// How many bytes the reply has.
#[unsafe(no_mangle)]
pub extern "C" fn reply_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Verb {
    Read,
    TerminalSets,
    Matrix,
    MatrixSvg,
    Reasons,
    Opa,
    OpaDot,
    Accepts,
    Trace,
    TreeSvg,
    ChainsSvg,
    Convert,
    Compare,
    Grade,
}

#[derive(Deserialize)]
struct Request {
    verb: Verb,
    /// The documents that the verb works on, or the slot to read one into.
    slots: Vec<usize>,
    /// A document to read, a word, or the target of a conversion.
    #[serde(default)]
    text: String,
    #[serde(default)]
    cell: [String; 2],
    #[serde(default)]
    stacks: bool,
    machine: Option<String>,
    budget: Option<u32>,
}

impl Request {
    fn document(&self, index: usize) -> Document {
        SLOTS.with_borrow(|slots| slots[&self.slots[index]].clone())
    }

    fn trace(&self, budget: &Budget) -> Result<Trace, Error> {
        let document = self.document(0);
        let word = document.word(&self.text)?;
        match &self.machine {
            Some(machine) => document.trace_on(machine.parse()?, &word, budget),
            None => document.trace(&word, budget),
        }
    }
}

fn answer(request: &Request) -> Reply {
    let budget = &Budget::times(request.budget.unwrap_or(1));
    let (text, document) = (request.text.as_str(), || request.document(0));
    match request.verb {
        Verb::Read => {
            let document = Document::read(text)?;
            SLOTS.with_borrow_mut(|slots| slots.insert(request.slots[0], document.clone()));
            results::summary(&document)
        }
        Verb::TerminalSets => results::terminal_sets(document().terminal_sets()?),
        Verb::Matrix => results::matrix(document().matrix()?),
        Verb::MatrixSvg => reply::value(&document().matrix()?.svg(budget)?),
        Verb::Reasons => results::reasons(document().matrix()?, &request.cell),
        Verb::Opa => results::opa(&document().opa(budget)?),
        Verb::OpaDot => reply::value(&document().opa(budget)?.dot()),
        Verb::Accepts => reply::value(&document().accepts(text, budget)?),
        Verb::Trace => results::trace(&request.trace(budget)?, &document().word(text)?, request.stacks),
        Verb::TreeSvg => reply::value(&request.trace(budget)?.tree().map(|tree| tree.svg(budget)).transpose()?),
        Verb::ChainsSvg => reply::value(&request.trace(budget)?.chains_svg(budget)?),
        Verb::Convert => reply::value(&document().convert_to(text.parse()?, budget)?.text()),
        Verb::Compare => results::comparison(&document().compare(&request.document(1), budget)?),
        Verb::Grade => results::grade(&document().grade(&document().read_answer(request.document(1).text())?, budget)?),
    }
}
