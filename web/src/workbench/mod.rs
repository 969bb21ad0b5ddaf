//! The workbench: a document on the left, and all its views on the right.

mod convert;
mod files;
mod pane;
mod side;
mod undo;
mod words;

use gloo_events::{EventListener, EventListenerOptions};
use opl_core::figure::Action;
use opl_core::view::{Pane, Query, Settings};
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use self::convert::Conversion;
use self::pane::TabbedPane;
use self::side::Side;
use self::undo::use_undo_keys;
use crate::figure::{Linked, select, use_live};
use crate::glue::window;
use crate::ui::icon::Icon;
use crate::ui::stepper::{Stepper, use_arrow_keys};
use crate::ui::waiting;
use crate::work::Work;
use crate::work::library::{Change, use_library};

#[derive(Clone, Copy, Default, PartialEq)]
struct Layout {
    enlarged: Option<Pane>,
    is_presenting: bool,
}

/// The arrow keys step, and Escape undoes an enlargement and then the presentation mode.
#[hook]
fn use_keys(step: Option<usize>, steps: usize, layout: &UseStateHandle<Layout>, on_action: &Callback<Action>) {
    let on_arrow = use_arrow_keys(step, steps, layout.is_presenting, on_action);
    use_effect_with((layout.clone(), on_arrow), |inputs| {
        let (layout, on_arrow) = inputs.clone();
        let options = EventListenerOptions::enable_prevent_default();
        let listener = EventListener::new_with_options(&window(), "keydown", options, move |event| {
            let event: &KeyboardEvent = event.unchecked_ref();
            on_arrow.emit(event.clone());
            if event.key() == "Escape" && !event.default_prevented() {
                layout.set(Layout { enlarged: None, is_presenting: layout.is_presenting && layout.enlarged.is_some() });
            }
        });
        move || drop(listener)
    });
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

    let live = use_live(work);
    let layout = use_state_eq(Layout::default);
    use_keys(work.step, live.steps(), &layout, &on_action);
    use_undo_keys();
    // The size of type is the root's to set.
    use_effect_with(layout.is_presenting, |&is_presenting| {
        let mark = |is_on| {
            let root = window().document().and_then(|document| document.document_element());
            root.map(|root| root.class_list().toggle_with_force("is-presenting", is_on))
        };
        mark(is_presenting);
        move || drop(mark(false))
    });
    let on_enlarge = use_callback(layout.clone(), |pane, layout| {
        layout.set(Layout { enlarged: Some(pane).filter(|&pane| layout.enlarged != Some(pane)), ..**layout });
    });
    let present = {
        let (icon, label) = if layout.is_presenting {
            (Icon::CLOSE, "Stop presenting (Escape)")
        } else {
            (Icon::PRESENT, "Present in large type")
        };
        let layout = layout.clone();
        icon.button(label, move |_| layout.set(Layout { is_presenting: !layout.is_presenting, ..*layout }))
    };

    let panes = live.good.as_ref().map(|(query, analysis)| {
        let [document, word, step, trace] = [Pane::Document, Pane::Word, Pane::Step, Pane::Trace].map(|pane| {
            let tabs: Vec<_> = analysis.tabs.iter().filter(|tab| tab.pane == pane).cloned().collect();
            let front = work.views.iter().find_map(|id| tabs.iter().position(|tab| tab.id == *id)).unwrap_or(0);
            html! {
                if !tabs.is_empty() {
                    <TabbedPane {pane} {tabs} {front} query={query.clone()} on_action={&on_action}
                        is_enlarged={layout.enlarged == Some(pane)} on_enlarge={&on_enlarge} />
                }
            }
        });
        html! { <><div class="panes upper">{document}{word}</div><div class="panes lower">{step}{trace}</div></> }
    });
    let on_machine =
        use_callback(on_action.clone(), |id: String, on_action| on_action.emit(Action::set(Settings::MACHINE, id)));
    let machines = live.good.as_ref().filter(|(_, analysis)| analysis.machines.len() > 1).map(|(_, analysis)| {
        let options: Vec<_> =
            analysis.machines.iter().map(|machine| (machine.id.clone(), machine.title.clone())).collect();
        select("Run with", &options, &analysis.machine, &on_machine)
    });
    let end_conversion = use_callback(conversion.setter(), |(), conversion| conversion.set(None));
    let good = live.good.clone().map(|(query, analysis)| (Query { step: None, ..query }, analysis));
    let origin = library.current().origin.as_ref().and_then(|id| library.find(id));
    let origin = origin.map(|origin| (origin.id.clone(), origin.work.title().to_owned()));
    let wants_example = library.is_wordless() && live.status.value().is_some_and(|status| !status.is_accepted);
    let changer = library.is_wordless().then(|| library.dispatcher());
    let onfocusin = move |event: FocusEvent| {
        if let Some(changer) = changer.as_ref().filter(|_| event.target_dyn_into::<HtmlInputElement>().is_some()) {
            changer.dispatch(Change::KeepWord);
        }
    };
    let enlarged = layout.enlarged.map(|pane| format!("enlarged-{}", pane::name(pane)));
    html! {
        <main class={classes!("workbench", enlarged, layout.is_presenting.then_some("presenting"))}>
            <Linked class="bench" lit={live.lit()}>
                <Side work={Work { step: None, ..work.clone() }} {good} {origin} {wants_example} can_undo={library.can_undo()}
                    latest={live.analysis.value().cloned()} current={live.analysis.of_text(&work.text)} is_broken={live.is_broken} on_action={&on_action}
                    is_enlarged={layout.enlarged == Some(Pane::Summary)} on_enlarge={&on_enlarge}>
                    {waiting::status(&live.analysis, &work.settings, &on_action)}
                    if let Some(kind) = &*conversion {
                        <Conversion kind={kind.clone()} on_action={&on_action} on_close={end_conversion} />
                    }
                </Side>
                <div class={classes!("results", live.is_broken.then_some("is-stale"), live.analysis.waiting.is_some().then_some("is-outdated"))} {onfocusin}>
                    <Stepper word={work.word.clone()} step={work.step} status={live.status.value().cloned()} is_outdated={live.is_outdated()} on_action={&on_action}>
                        {machines}<span class="present">{present}</span>
                    </Stepper>
                    <div class="run-status">{live.status.waiting.as_ref().map(waiting::progress)}</div>
                    if let Some(panes) = panes {
                        {panes}
                    } else if live.is_broken {
                        <p class="placeholder">{"Type or paste a grammar in the editor, or pick one from the examples."}</p>
                    }
                </div>
            </Linked>
        </main>
    }
}
