//! The whole engine, which `static/glue/engine-worker.ts` loads in a worker.

use wasm_bindgen::prelude::*;
#[cfg(target_arch = "wasm32")]
pub use wasm_bindgen_rayon::init_thread_pool;

fn main() {
    console_error_panic_hook::set_once();
}

#[unsafe(no_mangle)]
fn opl_is_starter() -> bool {
    false
}

#[wasm_bindgen]
pub fn answer(name: &str, question: JsValue) -> Result<JsValue, JsValue> {
    opl_web::answer(name, question)
}

#[wasm_bindgen(js_name = reportTraps)]
pub fn report_traps(channel: String) {
    opl_web::report_traps(channel);
}
