//! A formula without its header, as a property of some document's words.

use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::formula::{FormulaDocument, logic_of};
use crate::logic::formula::Logic;
use crate::notation::formula::print_header;

/// The property as a document.
///
/// A formula that needs no structure is read over the letters alone, so that it means the same under every document
/// with those words. The empty word has the property if the formula is true without any position.
pub fn property(document: &Document, formula: &str) -> Result<Document> {
    let over = |logic: &Logic| {
        let read = |has_empty_word| Document::read(&format!("{}{formula}\n", print_header(logic, has_empty_word, "")));
        let plain = read(false)?;
        if plain.expect::<FormulaDocument>()?.formula().holds_without_positions() { read(true) } else { Ok(plain) }
    };
    over(&Logic::Words(document.language.alphabet().clone())).or_else(|_| over(&logic_of(document)))
}
