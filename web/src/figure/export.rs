//! The menu that saves a figure as a file.

use std::cell::RefCell;
use std::rc::Rc;

use opl_core::figure::Block;
use opl_core::figure::export::{Format, export, formats};
use opl_core::view::Extent;
use yew::prelude::*;

use crate::engine::questions::{Show, Shown};
use crate::engine::{Failure, Lane, Priority};
use crate::glue::{self, when_settled};
use crate::ui::icon::Icon;
use crate::ui::menu::{Menu, item};

const FAILED: &str = "The figure could not be exported in that format.";

/// A figure is looked up in these when it is saved, so a step neither copies it nor draws its menu again.
#[derive(Clone, Default)]
pub struct LatestBlocks(Rc<RefCell<Latest>>);

#[derive(Default)]
struct Latest {
    blocks: Rc<Vec<Block>>,
    question: Option<Show>,
}

impl PartialEq for LatestBlocks {
    fn eq(&self, other: &LatestBlocks) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl LatestBlocks {
    pub fn set(&self, blocks: &Rc<Vec<Block>>, question: Option<Show>) {
        self.0.replace(Latest { blocks: Rc::clone(blocks), question });
    }
}

#[derive(PartialEq, Properties)]
struct ExportMenuProps {
    blocks: LatestBlocks,
    /// The figure's index among [`figures`].
    index: usize,
    title: String,
    formats: &'static [Format],
}

/// In the order in which they are shown.
fn figures(blocks: &[Block]) -> Vec<&Block> {
    let mut found = Vec::new();
    for block in blocks {
        match block {
            Block::Columns(columns) => found.extend(columns.iter().flat_map(|column| figures(column))),
            Block::Details(_, inner) => found.extend(figures(inner)),
            _ => found.extend(formats(block).map(|_| block)),
        }
    }
    found
}

pub fn menu(figure: &Block, blocks: &LatestBlocks, index: usize) -> Option<Html> {
    let (title, formats) = formats(figure)?;
    Some(html! { <ExportMenu blocks={blocks.clone()} {index} title={title.to_owned()} {formats} /> })
}

#[component]
fn ExportMenu(ExportMenuProps { blocks, index, title, formats }: &ExportMenuProps) -> Html {
    let status = use_state_eq(|| None::<&str>);
    let items = formats.iter().map(|&format| {
        let (blocks, index, status) = (blocks.clone(), *index, status.setter());
        item(format.title(), move |_| {
            let latest = blocks.0.borrow();
            let Some(shown) = figures(&latest.blocks).get(index).copied().cloned() else { return };
            let question = latest.question.clone().filter(|_| !shown.left_out().is_empty());
            drop(latest);
            let finished = status.clone();
            let finish = move |figure: Block| {
                let finished = finished.clone();
                save(figure, format, move |is_saved| finished.set((!is_saved).then_some(FAILED)));
            };
            let Some(mut question) = question else { return finish(shown) };
            // The screen has only a part, so the view is asked again for as much as the format bears.
            Extent::for_format(format).ask_for(&mut question.query.source.settings);
            status.set(Some("Preparing the file…"));
            let on_answer = Callback::from(move |answer: Result<Rc<Shown>, Failure>| {
                let again = answer.as_ref().ok().and_then(|again| figures(&again.0).get(index).copied());
                // The part says what it leaves out, so it will do if there is no more.
                finish(again.filter(|again| title_of(again) == title_of(&shown)).unwrap_or(&shown).clone());
            });
            // Dropping the ticket would withdraw the question, and the file is wanted even if the view is left.
            std::mem::forget(Lane::Costly.ask(&question, Priority::Urgent, Callback::noop(), on_answer));
        })
    });
    html! {
        <>
            <Menu class="export" label={Icon::DOWNLOAD.html()} title={format!("Export: {title}")}>{for items}</Menu>
            if let Some(status) = *status {
                <p class="paragraph is-warning" role="alert">{status}</p>
            }
        </>
    }
}

fn title_of(figure: &Block) -> &str {
    formats(figure).map_or("", |(title, _)| title)
}

fn save(figure: Block, format: Format, finished: impl FnOnce(bool) + 'static) {
    let title = title_of(&figure).to_lowercase();
    let words: Vec<&str> = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let name =
        format!("{}.{}", if words.is_empty() { "figure".to_owned() } else { words.join("-") }, format.extension());
    let layout = match (export(&figure, Format::Dot, ""), format) {
        (Some(dot), Format::Svg | Format::Png) => glue::graphviz(&dot, "svg"),
        (Some(dot), Format::Latex) => glue::graphviz(&dot, "json0"),
        _ => js_sys::Promise::resolve(&wasm_bindgen::JsValue::from("")),
    };
    when_settled(&layout, move |layout| {
        let layout = layout.and_then(|layout| layout.as_string());
        let is_picture = matches!(format, Format::Svg | Format::Png);
        match layout.and_then(|layout| export(&figure, format, &layout).or(is_picture.then_some(layout))) {
            Some(svg) if is_picture => {
                when_settled(&glue::save_picture(&name, &svg), |saved| finished(saved.is_some()))
            }
            Some(text) => {
                glue::download(&name, &text);
                finished(true);
            }
            None => finished(false),
        }
    });
}
