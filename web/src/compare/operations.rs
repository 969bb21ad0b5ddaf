//! The operations on the two documents. A result can take the place of either.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::compare::{OPERATION, Pair, operations};
use yew::prelude::*;

use super::desk::{Change, Desk, Operand};
use super::questions::Combine;
use super::{NAMES, to_workbench};
use crate::engine::{Lane, use_answer};
use crate::figure::Blocks;
use crate::ui::waiting;
use crate::work::Work;
use crate::work::library::use_library;

#[derive(PartialEq, Properties)]
pub struct OperationsProps {
    pub desk: UseReducerHandle<Desk>,
    pub word: Rc<str>,
    pub on_action: Callback<Action>,
}

#[component]
pub fn Operations(OperationsProps { desk, word, on_action }: &OperationsProps) -> Html {
    let library = use_library();
    let works = desk.operands.each_ref().map(|operand| &operand.work);
    let pair = Pair { sides: works.map(Work::source), settings: desk.settings.clone() };
    let answer = use_answer(Lane::Costly, (!desk.settings.get(OPERATION).is_empty()).then_some(Combine(pair)));
    let result = answer.value().filter(|_| answer.waiting.is_none()).map(|result| {
        let work = Work::new(&result.name(works.map(|work| work.name.as_str())), &result.text, word);
        let use_as = |side: usize| {
            let (desk, work) = (desk.dispatcher(), work.clone());
            let onclick = move |_| desk.dispatch(Change::Choose(side, Operand::copy_of(work.clone())));
            html! { <button {onclick}>{format!("Use as {}", NAMES[side])}</button> }
        };
        html! {
            <>
                <Blocks blocks={Rc::new(result.summary.clone())} {on_action} />
                <div class="buttons">
                    {use_as(0)}{use_as(1)}
                    <button onclick={to_workbench(&library, work.clone())}>{"Open in the workbench"}</button>
                </div>
            </>
        }
    });
    html! {
        <section class="pane pane-body operations" aria-label="Operations">
            <Blocks blocks={Rc::new(operations(&desk.settings))} {on_action} />
            {waiting::status(&answer, &desk.settings, on_action)}
            // Yew pairs children from the end, so their number must not change while the field above has the focus.
            {result.unwrap_or_default()}
        </section>
    }
}
