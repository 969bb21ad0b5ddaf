//! What a teacher should know about an exercise before handing it out.

use std::rc::Rc;

use opl_core::Error;
use opl_core::figure::Block;
use opl_core::view::course::Exercise;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use crate::engine::worker::Engine;
use crate::engine::{Lane, Question, use_answer};
use crate::figure::Blocks;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Advise(Exercise);

impl Question for Advise {
    const NAME: &str = "advise";
    type Answer = Vec<Block>;

    fn answer(self, engine: &mut Engine) -> Result<Vec<Block>, Error> {
        engine.session.advise(&self.0)
    }
}

#[derive(PartialEq, Properties)]
pub struct AdviceProps {
    pub exercise: Rc<Exercise>,
}

#[component]
pub fn Advice(AdviceProps { exercise }: &AdviceProps) -> Html {
    // Typing these is no reason to search again.
    let asked = Exercise { prompt: String::new(), starter: String::new(), ..Exercise::clone(exercise) };
    let advice = use_answer(Lane::Costly, Some(Advise(asked)));
    html! {
        <div role="status" aria-label="Advice">
            if advice.waiting.is_some() {
                <p class="is-muted">{"Checking the exercise…"}</p>
            } else if let Some(failure) = advice.failure() {
                <p class="is-warning">{format!("The exercise could not be checked. {failure}")}</p>
            } else if let Some(blocks) = advice.value() {
                <Blocks blocks={Rc::clone(blocks)} on_action={Callback::noop()} />
            }
        </div>
    }
}
