//! The workbench: a document on the left, and all its views on the right.

mod convert;
mod files;
mod pane;
mod side;
mod words;

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use opl_core::figure::Action;
use opl_core::view::{Analysis, Pane, Query, Settings, Source};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use self::pane::TabbedPane;
use self::side::Side;
use crate::engine::questions::{Analyse, Step};
use crate::engine::{Answer, Lane, use_answer};
use crate::figure::{Linked, select};
use crate::glue::window;
use crate::ui::stepper::{Stepper, step_for_key};
use crate::ui::waiting;
use crate::work::library::{Change, use_library};

/// The last text that could be read, which the views go on showing while the text is broken.
#[hook]
fn use_last_good(analysis: &Answer<Analyse>) -> Option<(Source, Rc<Analysis>)> {
    let last_good = use_mut_ref(|| None);
    if let Some((Analyse(source), Ok(analysis))) = &analysis.latest
        && analysis.is_readable
    {
        last_good.replace(Some((source.clone(), Rc::clone(analysis))));
    }
    last_good.borrow().clone()
}

#[component]
pub fn Workbench() -> Html {
    let library = use_library();
    let work = &library.current().work;
    let conversion = use_state_eq(|| None::<String>);
    let on_action = use_callback((library.dispatcher(), conversion.setter()), |action, (library, conversion)| {
        let asked = match &action {
            Action::All(actions) => actions.last(),
            single => Some(single),
        };
        if let Some(Action::Convert(kind)) = asked {
            conversion.set(Some(kind.clone()));
        }
        library.dispatch(Change::Act(action));
    });

    let analysis = use_answer(Lane::Quick, Some(Analyse(work.source())));
    let is_broken = analysis.latest.is_some() && analysis.value().is_none_or(|analysis| !analysis.is_readable);
    let good = use_last_good(&analysis);
    let query = good.as_ref().map(|(source, _)| {
        let settings = if is_broken { work.settings.clone() } else { source.settings.clone() };
        Query { source: Source { text: Rc::clone(&source.text), settings }, ..work.query() }
    });
    let status = use_answer(Lane::Quick, query.clone().map(Step));

    let enlarged = use_state_eq(|| None::<Pane>);
    let steps = status.value().map_or(0, |status| status.steps);
    use_effect_with((work.step, steps, on_action.clone(), enlarged.setter()), |(step, steps, on_action, enlarged)| {
        let (step, steps, on_action, enlarged) = (*step, *steps, on_action.clone(), enlarged.clone());
        let listener = EventListener::new_with_options(
            &window(),
            "keydown",
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                let event: &KeyboardEvent = event.unchecked_ref();
                if let Some(step) = step_for_key(event, step, steps) {
                    event.prevent_default();
                    on_action.emit(Action::Step(step));
                } else if event.key() == "Escape" && !event.default_prevented() {
                    enlarged.set(None);
                }
            },
        );
        move || drop(listener)
    });
    let on_enlarge = use_callback(enlarged.clone(), |pane, enlarged| {
        enlarged.set(Some(pane).filter(|&pane| **enlarged != Some(pane)))
    });

    let panes = good.as_ref().zip(query.as_ref()).map(|((_, analysis), query)| {
        let panes = [Pane::Document, Pane::Word, Pane::Step, Pane::Trace].map(|pane| {
            let tabs: Vec<_> = analysis.tabs.iter().filter(|tab| tab.pane == pane).cloned().collect();
            let front = work.views.iter().find_map(|id| tabs.iter().position(|tab| tab.id == *id)).unwrap_or(0);
            html! {
                if !tabs.is_empty() {
                    <TabbedPane {pane} {tabs} {front} query={query.clone()} on_action={&on_action}
                        is_enlarged={*enlarged == Some(pane)} on_enlarge={&on_enlarge} />
                }
            }
        });
        let [document, word, step, trace] = panes;
        html! { <><div class="panes upper">{document}{word}</div><div class="panes lower">{step}{trace}</div></> }
    });
    let machines = good.as_ref().filter(|(_, analysis)| analysis.machines.len() > 1).map(|(_, analysis)| {
        let options: Vec<_> =
            analysis.machines.iter().map(|machine| (machine.id.clone(), machine.title.clone())).collect();
        select("Run with", &options, &analysis.machine, &on_action.reform(|id| Action::set(Settings::MACHINE, id)))
    });
    let analysed = analysis
        .latest
        .as_ref()
        .and_then(|(Analyse(source), answer)| Some((source.text.clone(), answer.clone().ok()?)));
    html! {
        <main class={classes!("workbench", enlarged.map(|pane| format!("enlarged-{}", pane::name(pane))))}>
            <Linked class="bench" lit={status.value().map(|status| status.lit.clone()).unwrap_or_default()}>
                <Side {analysed} good={good.clone()} {is_broken} on_action={&on_action}
                    is_enlarged={*enlarged == Some(Pane::Summary)} on_enlarge={&on_enlarge}>
                    {waiting::status(&analysis, &work.settings, &on_action)}
                    if let Some(kind) = &*conversion {
                        <convert::Conversion kind={kind.clone()} on_action={&on_action} on_close={Callback::from({
                            let conversion = conversion.setter();
                            move |()| conversion.set(None)
                        })} />
                    }
                </Side>
                <div class={classes!("results", is_broken.then_some("is-stale"))}>
                    <Stepper word={work.word.clone()} step={work.step} status={status.value().cloned()} on_action={&on_action}>{machines}</Stepper>
                    <div class="run-status">{status.waiting.as_ref().map(waiting::progress)}</div>
                    if let Some(panes) = panes {
                        {panes}
                    } else if is_broken {
                        <p class="placeholder">{"Type or paste a grammar on the left, or pick one from the examples."}</p>
                    }
                </div>
            </Linked>
        </main>
    }
}
