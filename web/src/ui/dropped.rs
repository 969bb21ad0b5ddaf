//! Files dropped anywhere on the page.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::File;
use yew::prelude::*;

use crate::glue::window;

/// `on_file` also gets None while a file is dragged over the page.
#[hook]
pub fn use_dropped_file(on_file: Callback<Option<File>>) {
    use_effect_with(on_file, |on_file| {
        // In the capturing phase, or the editor would paste the file into the current document.
        let listeners = ["dragover", "drop"].map(|name| {
            let on_file = on_file.clone();
            let options = EventListenerOptions { passive: false, ..EventListenerOptions::run_in_capture_phase() };
            EventListener::new_with_options(&window(), name, options, move |event| {
                let transfer = event.unchecked_ref::<DragEvent>().data_transfer();
                if let Some(transfer) = transfer.filter(|transfer| transfer.types().includes(&"Files".into(), 0)) {
                    event.prevent_default();
                    event.stop_propagation();
                    on_file.emit(transfer.files().and_then(|files| files.get(0)).filter(|_| name == "drop"));
                }
            })
        });
        move || drop(listeners)
    });
}
