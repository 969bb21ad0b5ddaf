//! One of the core's views, kept up to date.

use opl_core::figure::Action;
use opl_core::view::{Needs, Pane, Query, Tab};
use yew::prelude::*;

use super::Blocks;
use crate::engine::questions::Show;
use crate::engine::{Lane, use_answer_ahead};
use crate::glue::reveal_view;
use crate::ui::waiting;

#[derive(PartialEq, Properties)]
pub struct ViewProps {
    pub tab: Tab,
    pub query: Query,
    pub on_action: Callback<Action>,
}

/// On a phone the view that answers a click may be a screen further down.
fn reveal_shown(action: &Action) {
    match action {
        Action::Show(id) => reveal_view(id),
        Action::All(actions) => actions.iter().for_each(reveal_shown),
        _ => {}
    }
}

#[component]
pub fn View(ViewProps { tab, query, on_action }: &ViewProps) -> Html {
    let needed = Query {
        source: query.source.clone(),
        word: if tab.needs >= Needs::Word { query.word.clone() } else { Default::default() },
        step: query.step.filter(|_| tab.needs == Needs::Step),
        sides: query.sides.clone(),
    };
    let lane = if tab.is_costly { Lane::Costly } else { Lane::Quick };
    // After an edit, the matrix is what the eye is on.
    let is_urgent = tab.pane == Pane::Document;
    let show = |query| Show { query, view: tab.id.clone(), is_urgent };
    let likely = needed.neighbours().filter(|_| !tab.is_costly).map(show).collect();
    let answer = use_answer_ahead(lane, Some(show(needed)), likely);
    let on_click = use_callback(on_action.clone(), |action: Action, on_action| {
        reveal_shown(&action);
        on_action.emit(action);
    });
    let settings = &query.source.settings;
    html! {
        <div class="view" data-view={tab.id.clone()} aria-busy={answer.waiting.is_some().to_string()}>
            {waiting::status(&answer, settings, on_action)}
            if let Some((question, Ok(shown))) = &answer.latest {
                <Blocks blocks={shown.0.clone()} question={question.clone()} on_action={on_click} budget_factor={settings.budget_factor()} />
            }
        </div>
    }
}
