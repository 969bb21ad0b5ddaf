//! The left column: the editor, with the verdict, the summaries and the test words under it.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::{Analysis, Offer, Pane, Query};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::files::FileMenu;
use super::pane::enlarge_button;
use super::words::Words;
use crate::figure::View;
use crate::glue::{value_of, window};
use crate::ui::editor::{Editor, EditorHandle, diagnosis};
use crate::ui::icon::Icon;
use crate::ui::menu::{Menu, item};
use crate::work::library::{Change, use_change};
use crate::work::{UNTITLED, Work};

#[derive(PartialEq, Properties)]
pub struct SideProps {
    /// Neither has a step, so that stepping does not draw this column again.
    pub work: Work,
    pub good: Option<(Query, Rc<Analysis>)>,
    /// The id and name of the document that it was converted from.
    pub origin: Option<(String, String)>,
    /// The latest analysis, and the same if it is of the current text.
    pub latest: Option<Rc<Analysis>>,
    pub current: Option<Rc<Analysis>>,
    pub is_broken: bool,
    pub wants_example: bool,
    pub can_undo: bool,
    pub on_action: Callback<Action>,
    pub is_enlarged: bool,
    pub on_enlarge: Callback<Pane>,
    pub children: Html,
}

fn focus_results() {
    let word = window().document().and_then(|page| page.query_selector(".results input").ok()?);
    drop(word.map(|word| word.unchecked_into::<HtmlElement>().focus()));
}

#[component]
pub fn Side(
    SideProps {
        work,
        origin,
        latest,
        current,
        good,
        is_broken,
        wants_example,
        can_undo,
        on_action,
        is_enlarged,
        on_enlarge,
        children,
    }: &SideProps,
) -> Html {
    let (rename, select, on_tests) =
        (use_change(Change::Rename), use_change(Change::Select), use_change(Change::Tests));
    let on_change = use_change(Change::Type);
    let handle = (*use_state(EditorHandle::default)).clone();
    let undo = use_change(|_| Change::Undo);

    let offer = |offer: &Offer| {
        let kind = offer.id.clone();
        item(&offer.title, on_action.reform(move |_| Action::Convert(kind.clone())))
    };
    let groups = current.iter().flat_map(|analysis| &analysis.conversions);
    let conversions: Vec<Html> =
        groups.map(|(heading, offers)| html! { <><h2>{heading}</h2>{for offers.iter().map(offer)}</> }).collect();
    let origin = origin.clone().map(|(id, name)| {
        html! { <button class="origin" onclick={select.reform(move |_| id.clone())}>{format!("← Back to {name}")}</button> }
    });
    let summaries = good.iter().flat_map(|(query, analysis)| {
        let tabs = analysis.tabs.iter().filter(|tab| tab.pane == Pane::Summary);
        tabs.map(move |tab| html! { <View key={tab.id.clone()} tab={tab.clone()} query={query.clone()} {on_action} /> })
    });
    html! {
        <section class="side" aria-label="The document">
            <div class="pane text-pane">
                <div class="pane-bar">
                    <input class="name" aria-label="Document name" placeholder={UNTITLED} value={work.name.clone()} oninput={rename.reform(|event: InputEvent| value_of(&event))} />
                    {enlarge_button(Pane::Summary, *is_enlarged, on_enlarge)}
                </div>
                {origin}
                <Editor label="Document text" text={work.text.clone()} analysis={current.clone()} {on_change} handle={handle.clone()} />
                <div class="toolbar">
                    <FileMenu />
                    <Menu label={html! { "Convert" }}>
                        if conversions.is_empty() { <p>{"Mend the text first."}</p> } else { {for conversions} }
                    </Menu>
                    <button type="button" class="icon-button" aria-label="Undo in the text" title="Undo typing, a click or a flip (Ctrl+Z)"
                        disabled={!can_undo} onclick={undo}>{Icon::UNDO.html()}</button>
                </div>
            </div>
            <div class="pane findings">
                <button class="skip" onclick={|_| focus_results()}>{"Skip to the word and its views"}</button>
                {children.clone()}
                {diagnosis(latest.as_ref(), &handle)}
                <div class={classes!("summaries", is_broken.then_some("is-stale"))}>
                    <>{for summaries}</>
                    if let Some((query, _)) = good {
                        <Words source={query.source.clone()} word={work.word.clone()} {wants_example} tests={work.tests.clone()} {on_tests} {on_action} />
                    }
                </div>
            </div>
        </section>
    }
}
