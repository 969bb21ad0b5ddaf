//! The map of the families.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::course::map::map;
use yew::prelude::*;

use super::use_open_in_workbench;
use crate::figure::Blocks;
use crate::work::Work;

#[component]
pub fn Map() -> Html {
    let (choices, open) = (use_reducer(Work::default), use_open_in_workbench());
    let blocks = Rc::new(map(&choices.settings));
    let on_action = move |action| match action {
        Action::Open { name, text, word } => open.emit(Work::new(&name, &text, &word)),
        action => choices.dispatch(action),
    };
    html! { <><h2>{"Map of the families"}</h2><div class="card map"><Blocks {blocks} {on_action} /></div></> }
}
