//! The Parallel page: how local parsing works, a race of threads, and incremental parsing.

mod choices;
mod cuts;
mod edit;
mod how;
mod kept;
pub mod questions;
mod race;
mod tree;

pub use how::Workers;
use web_sys::File;
use yew::prelude::*;

use crate::route::Route;
use crate::ui::dropped::use_dropped_file;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    How,
    Race,
    Edit,
}

impl Section {
    /// With its name in addresses, and its title.
    const ALL: [(Section, &str, &str); 3] =
        [(Section::How, "how", "How it works"), (Section::Race, "race", "Race"), (Section::Edit, "edit", "Edit")];

    pub fn parse(name: &str) -> Section {
        Section::ALL.iter().find(|(_, known, _)| *known == name).map_or(Section::How, |(section, ..)| *section)
    }

    pub fn name(self) -> &'static str {
        Section::ALL[self as usize].1
    }
}

#[derive(PartialEq, Properties)]
pub struct ParallelProps {
    pub section: Section,
}

#[component]
pub fn Parallel(&ParallelProps { section }: &ParallelProps) -> Html {
    // Only Race takes a file, so one that is dropped on any section goes there.
    let file = use_state(|| None::<File>);
    let is_file_new = use_mut_ref(|| false);
    let is_new = is_file_new.clone();
    let on_file = use_callback(file.setter(), move |chosen: Option<File>, file| {
        is_new.replace(true);
        file.set(chosen);
    });
    let on_drop = use_callback((on_file.clone(), section), |dropped: Option<File>, (on_file, section)| {
        if dropped.is_some() {
            on_file.emit(dropped);
            if *section != Section::Race {
                Route::Parallel(Section::Race).visit();
            }
        }
    });
    use_dropped_file(on_drop);
    let (lead, content) = match section {
        Section::How => (
            "A handle lies between a ⋖ and a ⋗, whatever is around it. So parsing can start anywhere, in many places at once.",
            html! { <how::How /> },
        ),
        Section::Race => (
            "The same idea on megabytes, with this machine's threads.",
            html! { <race::Racing file={(*file).clone()} {is_file_new} {on_file} /> },
        ),
        Section::Edit => ("What can be parsed apart can be parsed again apart.", html! { <edit::Editing /> }),
    };
    html! {
        <main class="page parallel">
            <header>
                <nav aria-label="Sections">
                    for (other, _, title) in Section::ALL {
                        <a href={Route::Parallel(other).fragment()} aria-current={(other == section).then_some("page")}>{title}</a>
                    }
                </nav>
                <p>{lead}</p>
            </header>
            {content}
        </main>
    }
}
