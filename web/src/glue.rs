//! The functions of `static/glue/page.ts`, and a few conveniences over the browser's own.

use js_sys::{Function, Promise};
use wasm_bindgen::prelude::*;
use web_sys::{Element, File, HtmlInputElement};
use yew::TargetCast;

#[wasm_bindgen(js_namespace = oplGlue)]
extern "C" {
    /// A CodeMirror editor.
    pub type Editor;

    #[wasm_bindgen(constructor)]
    pub fn new(parent: &Element, label: &str, placeholder: &str, text: &str, on_change: &Function) -> Editor;

    /// Replaces the text if it differs, as one step of the undo history.
    #[wasm_bindgen(method, js_name = setText)]
    pub fn set_text(this: &Editor, text: &str);

    #[wasm_bindgen(method, js_name = setMarks)]
    pub fn set_marks(this: &Editor, highlights: &str, problems: JsValue);

    #[wasm_bindgen(method)]
    pub fn select(this: &Editor, from: usize, to: usize);

    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);

    /// A Graphviz drawing with pan and zoom.
    pub type GraphCanvas;

    #[wasm_bindgen(constructor)]
    pub fn new(parent: &Element) -> GraphCanvas;

    #[wasm_bindgen(method)]
    pub fn draw(this: &GraphCanvas, dot: &str);

    /// By a factor; 0 fits the whole drawing.
    #[wasm_bindgen(method)]
    pub fn zoom(this: &GraphCanvas, factor: f64);

    #[wasm_bindgen(method)]
    pub fn destroy(this: &GraphCanvas);

    /// Sets a CSS property on the elements of a scope that stand for some keys.
    pub type Light;

    #[wasm_bindgen(constructor)]
    pub fn new(scope: &Element, property: &str) -> Light;

    #[wasm_bindgen(method)]
    pub fn set(this: &Light, keys: &str);

    #[wasm_bindgen(method)]
    pub fn destroy(this: &Light);

    /// Scrolls to where the reader was on this page, or to its top if a link led here, and notes where they go.
    pub type ScrollKeeper;

    #[wasm_bindgen(constructor)]
    pub fn new() -> ScrollKeeper;

    #[wasm_bindgen(method)]
    pub fn destroy(this: &ScrollKeeper);

    /// Asks the browser, once, not to clear the site's store of its own accord.
    #[wasm_bindgen(js_name = askToKeepStorage)]
    pub fn ask_to_keep_storage();

    /// Scrolls the nearest scrolling box, and never the page, so that the element is in sight.
    pub fn reveal(element: &Element);

    /// Scrolls the page to the view of that id, once it is drawn, unless it is in sight.
    #[wasm_bindgen(js_name = revealView)]
    pub fn reveal_view(id: &str);

    /// The address of a file of this release.
    #[wasm_bindgen(js_name = siteFile)]
    pub fn site_file(name: &str) -> String;

    #[wasm_bindgen(js_name = fetchText)]
    pub fn fetch_text(name: &str) -> Promise;

    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str) -> Promise;

    pub fn download(name: &str, content: &str);

    /// Downloads an SVG with the site's fonts in it, or a PNG of it if the name ends so.
    #[wasm_bindgen(js_name = savePicture)]
    pub fn save_picture(name: &str, svg: &str) -> Promise;

    /// Graphviz's output in one of its formats.
    pub fn graphviz(dot: &str, format: &str) -> Promise;
}

/// Unlike a future, this needs no `Atomics.waitAsync`, which a page that is not isolated may lack.
pub fn when_settled(promise: &Promise, action: impl FnOnce(Option<JsValue>) + 'static) {
    #[wasm_bindgen(js_namespace = oplGlue)]
    extern "C" {
        fn settle(promise: &Promise, action: JsValue);
    }
    settle(promise, Closure::once_into_js(move |succeeded: bool, value: JsValue| action(succeeded.then_some(value))));
}

pub fn window() -> web_sys::Window {
    web_sys::window().expect_throw("the page runs in a window")
}

/// The value of the input or select element at which an event happened.
pub fn value_of(event: &web_sys::Event) -> String {
    let value = event.target().and_then(|target| js_sys::Reflect::get(&target, &"value".into()).ok());
    value.and_then(|value| value.as_string()).unwrap_or_default()
}

/// The file picked in an input, which is emptied so that the same file can be picked again.
pub fn picked_file(event: &web_sys::Event) -> Option<File> {
    let input = event.target_dyn_into::<HtmlInputElement>()?;
    let file = input.files()?.get(0);
    input.set_value("");
    file
}
