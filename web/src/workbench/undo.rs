//! The keys for Undo and Redo, wherever the focus is.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use crate::glue::window;
use crate::work::library::{Change, use_change};

fn asked_by_key(event: &KeyboardEvent) -> Option<Change> {
    if !(event.ctrl_key() || event.meta_key()) || event.alt_key() {
        return None;
    }
    // On a keyboard without Latin letters, the shortcut goes by the key's place.
    let key = if event.key().is_ascii() { event.key() } else { event.code().replace("Key", "") };
    match key.to_ascii_lowercase().as_str() {
        "z" if event.shift_key() => Some(Change::Redo),
        "z" => Some(Change::Undo),
        "y" if event.ctrl_key() => Some(Change::Redo),
        _ => None,
    }
}

fn asked_by_menu(event: &InputEvent) -> Option<Change> {
    match event.input_type().as_str() {
        "historyUndo" => Some(Change::Undo),
        "historyRedo" => Some(Change::Redo),
        _ => None,
    }
}

#[hook]
pub fn use_undo_keys() {
    let on_change = use_change(|change| change);
    use_effect_with(on_change, |on_change| {
        // In the capturing phase, or the editor would go by a history of its own.
        let listeners = ["keydown", "beforeinput"].map(|name| {
            let on_change = on_change.clone();
            let options = EventListenerOptions { passive: false, ..EventListenerOptions::run_in_capture_phase() };
            EventListener::new_with_options(&window(), name, options, move |event| {
                // A one-line box that has the focus undoes its own typing.
                let target = event.target_dyn_into::<Element>();
                if target.is_some_and(|target| target.matches("input:not([type=range])") == Ok(true)) {
                    return;
                }
                let asked = match event.dyn_ref::<KeyboardEvent>() {
                    Some(event) => asked_by_key(event),
                    None => event.dyn_ref().and_then(asked_by_menu),
                };
                if let Some(change) = asked {
                    event.prevent_default();
                    event.stop_propagation();
                    on_change.emit(change);
                }
            })
        });
        move || drop(listeners)
    });
}
