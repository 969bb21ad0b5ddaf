//! The small engine that a first visit begins with. `core/src/starter.rs` says what it leaves out.

use wasm_bindgen::prelude::*;

fn main() {}

#[unsafe(no_mangle)]
fn opl_is_starter() -> bool {
    true
}

#[wasm_bindgen]
pub fn answer(name: &str, question: JsValue) -> Result<JsValue, JsValue> {
    opl_web::answer_in_starter(name, question)
}
