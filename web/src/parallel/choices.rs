//! The controls that the sections share: the grammar, and the input to generate.

use opl_core::figure::Action;
use opl_core::parser::builtin::{self, BUILTINS};
use opl_core::parser::samples::Shape;
use opl_core::view::Settings;
use opl_core::view::parallel::{Input, PAPER_GRAMMAR, PAPER_WORD};
use yew::prelude::*;

use super::kept::use_kept;
use crate::figure::{choice, select};
use crate::route::Route;
use crate::work::Work;
use crate::work::library::{Change, use_change, use_library};

pub const PAPER: &str = "paper";
const WORKBENCH: &str = "workbench";
const MEGABYTES: [usize; 5] = [1, 3, 10, 30, 100];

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
    let (library, open) = (use_library(), use_change(Change::OpenExample));
    let (chosen, on_choice) = use_kept(Some("grammar".to_owned()), first);
    let budget = use_state(String::new);
    let own = &library.current().work;
    let builtins = BUILTINS.iter().map(|builtin| (builtin.name, Work::new(builtin.title, builtin.text, builtin.word)));
    let paper = (PAPER, Work::new("The paper's sums and products", PAPER_GRAMMAR, PAPER_WORD));
    let workbench = (WORKBENCH, Work { name: format!("Workbench: {}", own.name), ..own.clone() });
    let works: Vec<(&str, Work)> = [paper].into_iter().chain(builtins).chain([workbench]).collect();
    let options: Vec<(String, String)> = works.iter().map(|(id, work)| (id.to_string(), work.name.clone())).collect();
    let mut work = works.into_iter().find(|(id, _)| *id == chosen).unwrap_or_default().1;

    let to_open = (chosen != WORKBENCH).then(|| work.clone());
    let show = move |_| {
        to_open.iter().for_each(|work| open.emit(work.clone()));
        Route::Workbench.visit();
    };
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
    let on_file_name = Callback::from(move |name: String| {
        let extension = name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        if builtin::find(&extension).is_some() && chosen != WORKBENCH {
            on_choice.emit(extension);
        }
    });
    GrammarChoice { work, control, on_action, on_file_name }
}

/// `on_change` hears of every choice. While `is_active` is false, none is shown as chosen.
#[hook]
pub fn use_generated_input(is_active: bool, on_change: Callback<()>) -> (Input, Html) {
    let (shape, on_shape) = use_kept(Some("shape".to_owned()), "records");
    let (megabytes, on_size) = use_kept(Some("megabytes".to_owned()), "10");
    let control = |label, options: Vec<(String, String)>, chosen: &str, set: Callback<String>| {
        choice(label, &options, if is_active { chosen } else { "" }, &on_change.reform(move |value| set.emit(value)))
    };
    let controls = html! {
        <>
            {control("Shape", Shape::ALL.iter().map(|(_, name)| (name.to_string(), name.to_string())).collect(), &shape, on_shape)}
            {control("Size", MEGABYTES.iter().map(|size| (size.to_string(), format!("{size} MB"))).collect(), &megabytes, on_size)}
        </>
    };
    let shape = Shape::ALL.iter().find(|(_, name)| *name == shape).map_or(Shape::Records, |(shape, _)| *shape);
    (Input::Generated { shape, bytes: megabytes.parse().unwrap_or(1_usize).saturating_mul(1_000_000) }, controls)
}
