//! A document kept analysed and run, for the workbench and for figures that stand alone.

use std::rc::Rc;

use opl_core::figure::Action;
use opl_core::view::{Analysis, Needs, Query, Source};
use yew::prelude::*;

use super::{Linked, View};
use crate::engine::questions::{Analyse, Step};
use crate::engine::{Answer, Lane, use_answer, use_answer_ahead};
use crate::ui::editor::{Editor, EditorHandle, diagnosis};
use crate::ui::stepper::{Stepper, use_arrow_keys};
use crate::ui::waiting;
use crate::work::Work;

pub struct Live {
    pub analysis: Answer<Analyse>,
    pub is_broken: bool,
    /// The last text that could be read, which the views go on showing while the text is broken.
    pub good: Option<(Query, Rc<Analysis>)>,
    pub status: Answer<Step>,
}

impl Live {
    pub fn steps(&self) -> usize {
        self.status.value().map_or(0, |status| status.steps)
    }

    /// Whether the status is of an earlier text or word.
    pub fn is_outdated(&self) -> bool {
        self.analysis.waiting.is_some() || self.status.waiting.is_some()
    }

    pub fn lit(&self) -> String {
        self.status.value().map(|status| status.lit.clone()).unwrap_or_default()
    }
}

impl Answer<Analyse> {
    /// The analysis, if it is of this very text.
    pub fn of_text(&self, text: &str) -> Option<Rc<Analysis>> {
        self.latest.as_ref().filter(|(Analyse(source), _)| *source.text == *text).and(self.value().cloned())
    }
}

#[hook]
pub fn use_live(work: &Work) -> Live {
    let analysis = use_answer(Lane::Quick, Some(Analyse(work.source())));
    let is_broken = analysis.latest.is_some() && analysis.value().is_none_or(|analysis| !analysis.is_readable);
    let last_good = use_mut_ref(|| None::<(Source, Rc<Analysis>)>);
    if let Some((Analyse(source), Ok(analysis))) = analysis.latest.as_ref().filter(|_| !is_broken) {
        last_good.replace(Some((source.clone(), Rc::clone(analysis))));
    }
    let good = last_good.borrow().clone().map(|(source, analysis)| {
        let source = if is_broken { Source { text: source.text, ..work.source() } } else { source };
        (Query { source, ..work.query() }, analysis)
    });
    let query = good.as_ref().map(|(query, _)| query);
    let likely = query.into_iter().flat_map(Query::neighbours).map(Step).collect();
    let status = use_answer_ahead(Lane::Quick, query.cloned().map(Step), likely);
    Live { analysis, is_broken, good, status }
}

impl Reducible for Work {
    type Action = Action;

    fn reduce(mut self: Rc<Self>, action: Action) -> Rc<Self> {
        Rc::make_mut(&mut self).apply(&action);
        self
    }
}

#[derive(PartialEq, Properties)]
pub struct LiveFigureProps {
    /// What it starts from. Its `views` are all shown, side by side.
    pub work: Work,
    pub has_editor: bool,
    pub on_open: Callback<Work>,
}

/// Some of the workbench's views, with a stepper if they need one. Nothing done to it is stored.
#[component]
pub fn LiveFigure(LiveFigureProps { work: start, has_editor, on_open }: &LiveFigureProps) -> Html {
    let work = use_reducer(|| start.clone());
    let on_action = use_callback((work.dispatcher(), on_open.clone()), |action, (work, on_open)| match action {
        Action::Open { name, text, word } => on_open.emit(Work::new(&name, &text, &word)),
        action => work.dispatch(action),
    });
    let live = use_live(&work);
    let handle = (*use_state(EditorHandle::default)).clone();
    let tabs: Vec<_> = (live.good.iter())
        .flat_map(|(query, analysis)| {
            start.views.iter().filter_map(move |id| Some((query, analysis.tabs.iter().find(|tab| tab.id == *id)?)))
        })
        .collect();
    let has_stepper = tabs.iter().any(|(_, tab)| tab.needs >= Needs::Word);
    let onkeydown = use_arrow_keys(work.step, live.steps(), false, &on_action);
    let current = (*work).clone();
    html! {
        <figure class="live card" tabindex="-1" {onkeydown}>
            <Linked lit={if has_stepper { live.lit() } else { String::new() }}>
                {waiting::status(&live.analysis, &work.settings, &on_action)}
                if has_stepper {
                    <Stepper word={work.word.clone()} step={work.step} status={live.status.value().cloned()} on_action={&on_action}
                        is_outdated={live.is_broken || live.is_outdated()} />
                }
                <div class="parts">
                    if *has_editor || live.is_broken {
                        <div class="part text">
                            <Editor label="Document text" text={work.text.clone()} analysis={live.analysis.of_text(&work.text)}
                                on_change={on_action.reform(Action::Replace)} handle={handle.clone()} />
                            {diagnosis(live.analysis.value(), &handle)}
                        </div>
                    }
                    for (query, tab) in tabs {
                        <div key={tab.id.clone()} class={classes!("part", live.is_broken.then_some("is-stale"), live.analysis.waiting.is_some().then_some("is-outdated"))}>
                            <View tab={tab.clone()} query={query.clone()} on_action={&on_action} />
                        </div>
                    }
                </div>
            </Linked>
            <figcaption><button onclick={on_open.reform(move |_| current.clone())}>{"Open in the workbench"}</button></figcaption>
        </figure>
    }
}
