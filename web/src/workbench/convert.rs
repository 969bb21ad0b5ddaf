//! A conversion under way. Its result opens as a new document, or is downloaded if it is for another program.

use opl_core::figure::Action;
use yew::prelude::*;

use crate::engine::questions::Convert;
use crate::engine::{Failure, Lane, use_answer};
use crate::glue::download;
use crate::ui::icon::Icon;
use crate::ui::waiting;
use crate::work::Work;
use crate::work::library::{Change, use_library};

const JFLAP: &str = "jflap";

#[derive(PartialEq, Properties)]
pub struct ConversionProps {
    pub kind: String,
    pub on_action: Callback<Action>,
    pub on_close: Callback<()>,
}

#[component]
pub fn Conversion(ConversionProps { kind, on_action, on_close }: &ConversionProps) -> Html {
    let library = use_library();
    let work = &library.current().work;
    let answer = use_answer(Lane::Costly, Some(Convert { source: work.source(), kind: kind.clone() }));
    {
        let (library, on_close, kind) = (library.clone(), on_close.clone(), kind.clone());
        use_effect_with(
            (answer.value().cloned(), answer.failure() == Some(&Failure::Cancelled)),
            move |(text, is_cancelled)| {
                let work = &library.current().work;
                if let Some(text) = text {
                    if kind == JFLAP {
                        download(&format!("{}.jff", work.title().trim_end_matches(".jff")), text);
                        return on_close.emit(());
                    }
                    let result = Work {
                        tests: work.tests.clone(),
                        ..Work::new(&format!("{} → {kind}", work.title()), text, &work.word)
                    };
                    library.dispatch(Change::OpenDerived(result));
                } else if *is_cancelled {
                    on_close.emit(());
                }
            },
        );
    }
    html! {
        <div class="conversion">
            {waiting::status(&answer, &work.settings, on_action)}
            if answer.waiting.is_none() {
                {Icon::CLOSE.button("Dismiss", on_close.reform(drop))}
            }
        </div>
    }
}
