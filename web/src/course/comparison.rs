//! The Compare page's verdict on two documents, as a figure in a lesson.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::Settings;
use opl_core::view::compare::Pair;
use yew::prelude::*;

use crate::compare::questions::Compare;
use crate::engine::{Lane, use_answer};
use crate::figure::Blocks;
use crate::route::Route;
use crate::ui::editor::CheckedEditor;
use crate::ui::waiting;
use crate::work::{Work, link};

#[derive(PartialEq, Properties)]
pub struct ComparisonProps {
    pub works: [Work; 2],
}

#[component]
pub fn Comparison(ComparisonProps { works }: &ComparisonProps) -> Html {
    let sides = [use_reducer(|| works[0].clone()), use_reducer(|| works[1].clone())];
    let pair = Pair { sides: sides.each_ref().map(|side| side.source()), settings: Settings::default() };
    let findings = use_answer(Lane::Costly, Some(Compare(pair)));
    let operands = sides.each_ref().map(|side| serde_json::json!({ "work": **side }));
    let open = Callback::from(move |word: Option<String>| {
        Route::Compare(link::pack(&serde_json::json!({ "operands": operands, "word": word }))).visit();
    });
    let on_action = open.reform(|action| if let Action::Word(word) = action { Some(word) } else { None });
    html! {
        <figure class="live card">
            <div class="parts">
                for (letter, side) in ["A", "B"].into_iter().zip(sides) {
                    <div class="part text">
                        <strong>{format!("{letter}: {}", side.name)}</strong>
                        <CheckedEditor label={format!("Text of {letter}")} text={side.text.clone()}
                            on_change={move |text| side.dispatch(Action::Replace(text))} />
                    </div>
                }
                <div class="part view">
                    {waiting::status(&findings, &Settings::default(), &on_action)}
                    {findings.value().map(|findings| html! { <Blocks blocks={Rc::new(findings.relation.clone())} {on_action} /> })}
                </div>
            </div>
            <figcaption><button onclick={open.reform(|_| None)}>{"Open on the Compare page"}</button></figcaption>
        </figure>
    }
}
