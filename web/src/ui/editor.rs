//! The text editor, and the list of what is wrong with its text.

use std::cell::RefCell;
use std::rc::Rc;

use opl_core::Severity;
use opl_core::figure::Text;
use opl_core::view::{Analysis, Source};
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

use crate::engine::questions::Analyse;
use crate::engine::{Lane, use_answer};
use crate::figure::text;
use crate::glue;

/// Lets other controls reach the editor.
#[derive(Clone, Default)]
pub struct EditorHandle(Rc<RefCell<Option<glue::Editor>>>);

impl PartialEq for EditorHandle {
    fn eq(&self, other: &EditorHandle) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl EditorHandle {
    pub fn with(&self, action: impl FnOnce(&glue::Editor)) {
        self.0.borrow().as_ref().map(action);
    }
}

#[derive(PartialEq, Properties)]
pub struct EditorProps {
    pub label: AttrValue,
    pub text: Rc<str>,
    /// Only if it is of this very text.
    pub analysis: Option<Rc<Analysis>>,
    pub on_change: Callback<String>,
    pub handle: EditorHandle,
    /// Shown while it is empty. It is read once.
    #[prop_or(AttrValue::Static("E -> E + T | T"))]
    pub placeholder: AttrValue,
}

#[component]
pub fn Editor(props: &EditorProps) -> Html {
    let parent = use_node_ref();
    let on_change = use_mut_ref(Callback::noop);
    on_change.replace(props.on_change.clone());
    let (label, placeholder, text) = (props.label.clone(), props.placeholder.clone(), Rc::clone(&props.text));
    use_effect_with((parent.clone(), props.handle.clone()), move |(parent, handle)| {
        let on_change = Closure::<dyn Fn(String)>::new(move |text| {
            let on_change = on_change.borrow().clone();
            on_change.emit(text);
        });
        let new = |parent| glue::Editor::new(&parent, &label, &placeholder, &text, on_change.as_ref().unchecked_ref());
        handle.0.replace(parent.cast().map(new));
        let handle = handle.clone();
        move || {
            handle.0.take().inspect(glue::Editor::destroy);
            drop(on_change);
        }
    });
    let handle = props.handle.clone();
    use_effect_with(Rc::clone(&props.text), move |text| handle.with(|editor| editor.set_text(text)));
    let handle = props.handle.clone();
    use_effect_with(props.analysis.clone(), move |analysis| {
        if let Some(analysis) = analysis {
            let problems = serde_wasm_bindgen::to_value(&analysis.problems).unwrap_or_default();
            handle.with(|editor| editor.set_marks(&analysis.highlights, problems));
        }
    });
    html! { <div class="editor" ref={parent} /> }
}

#[derive(PartialEq, Properties)]
pub struct CheckedEditorProps {
    pub label: AttrValue,
    pub placeholder: AttrValue,
    pub text: Rc<str>,
    pub on_change: Callback<String>,
}

/// An editor that has its text analysed, and shows the verdict under it.
#[component]
pub fn CheckedEditor(CheckedEditorProps { label, placeholder, text, on_change }: &CheckedEditorProps) -> Html {
    let source = Source { text: Rc::clone(text), ..Source::default() };
    let analysis = use_answer(Lane::Quick, (!text.trim().is_empty()).then_some(Analyse(source)));
    let handle = (*use_state(EditorHandle::default)).clone();
    html! {
        <>
            <Editor {label} {placeholder} text={Rc::clone(text)} analysis={analysis.of_text(text)} {on_change} handle={handle.clone()} />
            {diagnosis(analysis.value(), &handle)}
        </>
    }
}

/// The document in one line, then each problem. Clicking one selects its place.
///
/// It is a node even when empty: Yew would otherwise build the editor before it anew, and the focus would be lost.
pub fn diagnosis(analysis: Option<&Rc<Analysis>>, handle: &EditorHandle) -> Html {
    let Some(analysis) = analysis else { return Html::default() };
    let (tone, sign) = match (analysis.is_readable, analysis.is_good) {
        (true, true) => ("is-good", "✓"),
        (true, false) => ("is-warning", "!"),
        (false, _) => ("is-bad", "✗"),
    };
    let problems = analysis.problems.iter().map(|problem| {
        let (handle, from, to) = (handle.clone(), problem.from, problem.to);
        let tone = match problem.severity {
            Severity::Error => "is-bad",
            Severity::Warning => "is-warning",
            _ => "is-muted",
        };
        html! {
            <li><button onclick={move |_| handle.with(|editor| editor.select(from, to))}>
                <span class={tone}>{format!("Line {} ", problem.line)}</span>
                {text::render(&Text::message(&problem.message), &Callback::noop())}
            </button></li>
        }
    });
    html! {
        <>
            <p class="headline" role="status">
                <strong class={tone}><span aria-hidden="true">{sign}{" "}</span>{&analysis.headline}</strong>
                {" "}<span class="is-muted">{&analysis.details}</span>
            </p>
            if !analysis.problems.is_empty() {
                <ul class="problems">{for problems}</ul>
            }
        </>
    }
}
