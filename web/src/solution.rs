//! The workbench's document and word, worked out on a page to print.

use opl_core::Error;
use opl_core::figure::Block;
use opl_core::view::Query;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use crate::engine::worker::Engine;
use crate::engine::{Lane, Question, use_answer};
use crate::figure::Blocks;
use crate::glue::window;
use crate::route::Route;
use crate::ui::waiting;
use crate::work::library::{Change, use_change, use_library};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Solve(Query);

impl Question for Solve {
    const NAME: &str = "solve";
    type Answer = Vec<Block>;

    fn answer(self, engine: &mut Engine) -> Result<Vec<Block>, Error> {
        engine.session.solution(&self.0)
    }
}

#[component]
pub fn Solution() -> Html {
    let library = use_library();
    let work = &library.current().work;
    let answer = use_answer(Lane::Costly, Some(Solve(work.query())));
    let on_action = use_change(Change::Act);
    html! {
        <main class="page reading solution">
            <div class="buttons">
                <a href={Route::Workbench.fragment()}>{"← Back to the workbench"}</a>
                <button class="primary" onclick={|_| drop(window().print())}>{"Print"}</button>
            </div>
            <article class="card">
                <h2>{&work.name}</h2>
                {waiting::status(&answer, &work.settings, &on_action)}
                if let Some(blocks) = answer.value() {
                    <Blocks blocks={blocks.clone()} on_action={Callback::noop()} />
                }
            </article>
        </main>
    }
}
