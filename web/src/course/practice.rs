//! Exercises on fresh grammars.

use std::rc::Rc;

use opl_core::view::course::{Kind, practice};
use yew::prelude::*;

use super::exercise::ExerciseCard;
use crate::figure::choice;

const KINDS: [(Kind, &str); 4] =
    [(Kind::Sets, "Sets"), (Kind::Matrix, "Matrix"), (Kind::Moves, "Moves"), (Kind::Mu, "μ arcs")];

fn fresh_seed() -> u64 {
    (js_sys::Math::random() * 1e15) as u64
}

#[component]
pub fn Practice() -> Html {
    let (seed, chosen) = (use_state(fresh_seed), use_state(|| KINDS[0].1.to_owned()));
    let kind = KINDS.iter().find(|(_, name)| *name == *chosen).map_or(Kind::Sets, |(kind, _)| *kind);
    let (choose, reseed) = (chosen.setter(), seed.setter());
    html! {
        <>
            <h2>{"Practice"}</h2>
            <div class="buttons">
                {choice("Exercise", &KINDS.map(|(_, name)| (name.to_owned(), name.to_owned())), &chosen, &Callback::from(move |name| choose.set(name)))}
                <button onclick={move |_| reseed.set(fresh_seed())}>{"Another grammar"}</button>
            </div>
            <div><ExerciseCard key={format!("{} {}", *seed, *chosen)} exercise={Rc::new(practice(kind, *seed))} /></div>
        </>
    }
}
