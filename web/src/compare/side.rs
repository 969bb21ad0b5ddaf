//! One of the two documents: where it comes from, its text, and its run on the word.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::{Analysis, Pane, Query, Source, Status};
use yew::prelude::*;

use super::desk::{Change, Desk, Operand};
use super::{NAMES, to_workbench};
use crate::engine::questions::Analyse;
use crate::engine::{Lane, use_answer};
use crate::examples::use_examples;
use crate::figure::{Linked, View};
use crate::ui::editor::{Editor, EditorHandle, diagnosis};
use crate::ui::menu::{Menu, item};
use crate::work::Work;
use crate::work::library::use_library;

#[derive(PartialEq, Properties)]
pub struct SideProps {
    pub side: usize,
    pub work: Work,
    /// The latest analysis, with what it is of.
    pub analysed: Option<(Source, Rc<Analysis>)>,
    /// None while the text cannot be read.
    pub query: Option<Query>,
    pub status: Option<Rc<Status>>,
    /// The run is of an earlier text or word.
    pub is_outdated: bool,
    pub desk: UseReducerDispatcher<Desk>,
    pub is_figure: bool,
}

#[component]
pub fn Side(SideProps { side, work, analysed, query, status, is_outdated, desk, is_figure }: &SideProps) -> Html {
    let (library, name) = (use_library(), NAMES[*side]);
    let on_action =
        use_callback((*side, desk.clone()), |action, (side, desk)| desk.dispatch(Change::ActOn(*side, action)));
    let on_choice =
        use_callback((*side, desk.clone()), |operand, (side, desk)| desk.dispatch(Change::Choose(*side, operand)));
    let handle = (*use_state(EditorHandle::default)).clone();
    let current =
        analysed.as_ref().filter(|(source, _)| source.text == work.text).map(|(_, analysis)| Rc::clone(analysis));

    // The views depend on the machine, which the query has chosen.
    let under_machine = use_answer(Lane::Quick, query.as_ref().map(|query| Analyse(query.source.clone())));
    let run = query.as_ref().zip(under_machine.latest.as_ref()).and_then(|(query, (Analyse(source), analysis))| {
        let (tabs, query) = (&analysis.as_ref().ok()?.tabs, Query { source: source.clone(), ..query.clone() });
        let panes = if *is_figure { &[Pane::Step][..] } else { &[Pane::Step, Pane::Word] };
        let views = panes.iter().filter_map(|&pane| tabs.iter().find(|tab| tab.pane == pane));
        Some(html! { for tab in views { <View key={tab.id.clone()} tab={tab.clone()} query={query.clone()} on_action={&on_action} /> } })
    });
    let verdict = status
        .as_ref()
        .map(|status| if status.is_accepted { ("is-good", "✓", "accepts") } else { ("is-bad", "✗", "rejects") });
    let spelt = status.as_ref().and_then(|status| status.spelt.as_deref()).map(Rc::from);
    let copy = Work {
        word: spelt.or(query.as_ref().map(|query| Rc::clone(&query.word))).unwrap_or_default(),
        step: None,
        ..work.clone()
    };
    html! {
        <Linked class={classes!("operand", format!("operand-{side}"))} lit={status.as_ref().map(|status| status.lit.clone()).unwrap_or_default()}>
            <section class="pane text-pane" aria-label={format!("Document {name}")}>
                <div class="pane-bar">
                    <h2><b>{name}</b><span title={work.title().to_owned()}>{work.title()}</span></h2>
                    if !is_figure {
                        <Menu label={html! { {format!("Choose {name}")} }} class="wide"><Choices {on_choice} /></Menu>
                    }
                </div>
                <Editor label={format!("Text of {name}")} text={work.text.clone()} analysis={current}
                    on_change={on_action.reform(Action::Replace)} handle={handle.clone()} />
                <div class="findings">
                    {diagnosis(analysed.as_ref().map(|(_, analysis)| analysis), &handle)}
                </div>
            </section>
            if let Some(run) = run {
                <section class={classes!("pane", is_outdated.then_some("is-outdated"))} aria-label={format!("Run of {name}")}>
                    <div class="pane-bar">
                        <output class={classes!(verdict.map(|verdict| verdict.0))} aria-label={format!("Verdict of {name}")}>
                            {verdict.map(|(_, sign, verb)| format!("{sign} {name} {verb} the word"))}
                        </output>
                        <button onclick={to_workbench(&library, copy)}>{"Open in the workbench"}</button>
                    </div>
                    <div class="pane-body">{run}</div>
                </section>
            }
        </Linked>
    }
}

#[derive(PartialEq, Properties)]
struct ChoicesProps {
    on_choice: Callback<Operand>,
}

#[component]
fn Choices(ChoicesProps { on_choice }: &ChoicesProps) -> Html {
    let (library, examples) = (use_library(), use_examples());
    let entry = |label: &str, operand: Operand| item(label, on_choice.reform(move |_| operand.clone()));
    let groups = match &examples {
        Some(Ok(groups)) => html! {
            for group in groups.iter() {
                <details name="operands">
                    <summary>{&group.title}</summary>
                    for example in &group.examples { {entry(&example.title, Operand::copy_of(example.work()))} }
                </details>
            }
        },
        Some(Err(problem)) => html! { <p>{problem}</p> },
        None => html! { <p>{"Loading…"}</p> },
    };
    html! {
        <>
            <details name="operands" open=true>
                <summary>{"My documents"}</summary>
                for saved in &library.documents { {entry(&library.label(saved), Operand { follows: Some(saved.id.clone()), ..Operand::copy_of(saved.work.clone()) })} }
            </details>
            {groups}
        </>
    }
}
