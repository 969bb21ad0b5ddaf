//! The controls that the sections share: the grammar, and the input to generate.

use std::cell::RefCell;

use opl_core::figure::Action;
use opl_core::parser::builtin::{self, BUILTINS};
use opl_core::parser::samples::Shape;
use opl_core::view::Settings;
use opl_core::view::parallel::{Input, PAPER_GRAMMAR, PAPER_WORD};
use yew::prelude::*;

use crate::figure::{choice, select};
use crate::route::Route;
use crate::work::Work;
use crate::work::library::{Change, use_change, use_library};

pub const PAPER: &str = "paper";
const WORKBENCH: &str = "workbench";
const MEGABYTES: [usize; 5] = [1, 3, 10, 30, 100];

thread_local! {
    /// The user's choice holds in every section, and after a visit to the workbench.
    static LAST_CHOSEN: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub struct GrammarChoice {
    /// The grammar, with a word for it.
    pub work: Work,
    pub control: Html,
    /// Takes the request for a larger budget.
    pub on_action: Callback<Action>,
    /// Takes a file's name, and chooses the built-in grammar of its extension, unless the workbench's is chosen.
    pub on_file_name: Callback<String>,
}

#[hook]
pub fn use_grammar(first: &'static str) -> GrammarChoice {
    let (library, open) = (use_library(), use_change(Change::Open));
    let (chosen, budget) = (
        use_state(|| LAST_CHOSEN.with_borrow(Clone::clone).unwrap_or_else(|| first.to_owned())),
        use_state(String::new),
    );
    let own = &library.current().work;
    let builtins = BUILTINS.iter().map(|builtin| (builtin.name, Work::new(builtin.title, builtin.text, builtin.word)));
    let paper = (PAPER, Work::new("The paper's sums and products", PAPER_GRAMMAR, PAPER_WORD));
    let workbench = (WORKBENCH, Work { name: format!("Workbench: {}", own.name), ..own.clone() });
    let works: Vec<(&str, Work)> = [paper].into_iter().chain(builtins).chain([workbench]).collect();
    let options: Vec<(String, String)> = works.iter().map(|(id, work)| (id.to_string(), work.name.clone())).collect();
    let mut work = works.into_iter().find(|(id, _)| *id == *chosen).unwrap_or_default().1;

    let (to_open, choose) = ((*chosen != WORKBENCH).then(|| work.clone()), chosen.setter());
    let show = move |_| {
        to_open.iter().for_each(|work| open.emit(work.clone()));
        Route::Workbench.visit();
    };
    let on_choice = Callback::from(move |id: String| {
        LAST_CHOSEN.set(Some(id.clone()));
        choose.set(id);
    });
    let control = html! {
        <div class="control">
            <span aria-hidden="true">{"Grammar"}</span>
            {select("Grammar", &options, &chosen, &on_choice)}
            <button onclick={show}>{"Open in the workbench"}</button>
        </div>
    };
    if !budget.is_empty() {
        work.settings.set(Settings::BUDGET, &budget);
    }
    let on_action = Callback::from(move |action| {
        if let Action::Set(_, factor) = action {
            budget.set(factor);
        }
    });
    let on_file_name = use_callback(chosen, |name: String, chosen| {
        let extension = name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        if builtin::find(&extension).is_some() && **chosen != WORKBENCH {
            chosen.set(extension);
        }
    });
    GrammarChoice { work, control, on_action, on_file_name }
}

/// `on_change` hears of every choice. While `is_active` is false, none is shown as chosen.
#[hook]
pub fn use_generated_input(is_active: bool, on_change: Callback<()>) -> (Input, Html) {
    let (shape, megabytes) = (use_state(|| "records".to_owned()), use_state(|| "10".to_owned()));
    let control = |label, options: Vec<(String, String)>, state: &UseStateHandle<String>| {
        let setter = state.setter();
        choice(label, &options, if is_active { state } else { "" }, &on_change.reform(move |value| setter.set(value)))
    };
    let controls = html! {
        <>
            {control("Shape", Shape::ALL.iter().map(|(_, name)| (name.to_string(), name.to_string())).collect(), &shape)}
            {control("Size", MEGABYTES.iter().map(|size| (size.to_string(), format!("{size} MB"))).collect(), &megabytes)}
        </>
    };
    let shape = Shape::ALL.iter().find(|(_, name)| *name == *shape).map_or(Shape::Records, |(shape, _)| *shape);
    (Input::Generated { shape, bytes: megabytes.parse().unwrap_or(1) * 1_000_000 }, controls)
}
