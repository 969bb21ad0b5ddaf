//! The menu that saves a figure as a file.

use std::cell::RefCell;
use std::rc::Rc;

use opl_core::figure::Block;
use opl_core::figure::export::{Format, export, formats};
use yew::prelude::*;

use crate::glue::{self, when_settled};
use crate::ui::icon::Icon;
use crate::ui::menu::{Menu, item};

/// A figure is looked up in these when it is saved, so a step neither copies it nor draws its menu again.
#[derive(Clone, Default)]
pub struct LatestBlocks(Rc<RefCell<Rc<Vec<Block>>>>);

impl PartialEq for LatestBlocks {
    fn eq(&self, other: &LatestBlocks) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl LatestBlocks {
    pub fn set(&self, blocks: &Rc<Vec<Block>>) {
        self.0.replace(Rc::clone(blocks));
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
    let has_failed = use_state_eq(|| false);
    let items = formats.iter().map(|&format| {
        let (blocks, index, has_failed) = (blocks.clone(), *index, has_failed.setter());
        item(format.title(), move |_| {
            let (has_failed, figure) = (has_failed.clone(), figures(&blocks.0.borrow()).get(index).copied().cloned());
            if let Some(figure) = figure {
                save(figure, format, move |is_saved| has_failed.set(!is_saved));
            }
        })
    });
    html! {
        <>
            <Menu class="export" label={Icon::DOWNLOAD.html()} title={format!("Export: {title}")}>{for items}</Menu>
            if *has_failed {
                <p class="paragraph is-warning" role="alert">{"The figure could not be exported in that format."}</p>
            }
        </>
    }
}

fn save(figure: Block, format: Format, finished: impl FnOnce(bool) + 'static) {
    let title = formats(&figure).map_or("", |(title, _)| title).to_lowercase();
    let words: Vec<&str> = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let name =
        format!("{}.{}", if words.is_empty() { "figure".to_owned() } else { words.join("-") }, format.extension());
    let layout = match (&figure, format) {
        (Block::Graph(graph), Format::Svg | Format::Png) => glue::graphviz(&graph.to_dot(), "svg"),
        (Block::Graph(graph), Format::Latex) => glue::graphviz(&graph.to_dot(), "json0"),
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
