//! Tables, with sticky headers. The arrow keys move among the cells that can be clicked.

use opl_core::figure::{Action, Cell, Link, Row, Table, TableKind};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::{hint, key_classes, on_click, points, text, tone_class};

pub fn render(table: &Table, on_action: &Callback<Action>) -> Html {
    let is_grid = table.kind == TableKind::Grid;
    // The table is one stop for the Tab key.
    let mut has_tab_stop = false;
    let mut button = |content: Html, name: Option<String>, is_stop: bool| {
        let is_stop = is_stop && !std::mem::replace(&mut has_tab_stop, true);
        html! { <button class="cell" aria-label={name} tabindex={if is_stop { "0" } else { "-1" }}>{content}</button> }
    };
    let acts = |link: &Option<Box<Link>>| link.as_ref().is_some_and(|link| link.action.is_some());
    let mut render_row = |(index, row): (usize, &Row)| {
        let cells = row.cells.iter().enumerate().map(|(column, cell)| {
            let mut content = text::render(&cell.text, on_action);
            if acts(&cell.link) || (column == 0 && acts(&row.link)) {
                let name = table.header.get(column).filter(|_| is_grid && column > 0).map(|head| {
                    format!(
                        "{}, {}: {}",
                        row.cells[0].text,
                        head.text,
                        if cell.text.0.is_empty() { "empty".to_owned() } else { cell.text.to_string() }
                    )
                });
                content = button(content, name, table.focus.is_none_or(|focus| focus == index));
            }
            render_cell(cell, (column == 0).then_some("row"), content, on_action)
        });
        let (link, cells) = (row.link.as_deref(), cells.collect::<Html>());
        html! {
            <tr class={key_classes(link)} data-points={points(link)} title={hint(link)} onclick={on_click(link, on_action)}
                data-focus={(table.focus == Some(index)).then_some("")}>
                {cells}
            </tr>
        }
    };
    let rows: Html = table.rows.iter().enumerate().map(&mut render_row).collect();
    let header = table.header.iter().map(|cell| {
        render_cell(cell, (!cell.text.0.is_empty()).then_some("col"), text::render(&cell.text, on_action), on_action)
    });
    html! {
        <div class="table-box" tabindex={(!has_tab_stop).then_some("0")} onkeydown={move |event| { move_focus(&event, is_grid); }}>
            <table class={if is_grid { "grid" } else { "records" }} aria-label={table.title.clone()}>
                <thead><tr>{for header}</tr></thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    }
}

fn render_cell(cell: &Cell, scope: Option<&'static str>, content: Html, on_action: &Callback<Action>) -> Html {
    let link = cell.link.as_deref();
    html! {
        <@{if scope.is_some() { "th" } else { "td" }} {scope} class={classes!(tone_class(cell.tone), key_classes(link))}
            data-points={points(link)} title={hint(link)} onclick={on_click(link, on_action)}>
            {content}
        </@>
    }
}

fn move_focus(event: &KeyboardEvent, is_grid: bool) -> Option<()> {
    let cell = event.target_dyn_into::<Element>()?.closest("td, th").ok()??;
    let column = std::iter::successors(cell.previous_element_sibling(), Element::previous_element_sibling).count();
    let in_column = |row: Element| row.query_selector(&format!(":scope > :nth-child({})", column + 1)).ok()?;
    let next = match event.key().as_str() {
        "ArrowUp" => cell.parent_element()?.previous_element_sibling().and_then(in_column),
        "ArrowDown" => cell.parent_element()?.next_element_sibling().and_then(in_column),
        // Elsewhere these two keys move the stepper.
        "ArrowLeft" if is_grid => cell.previous_element_sibling(),
        "ArrowRight" if is_grid => cell.next_element_sibling(),
        _ => return None,
    };
    event.prevent_default();
    next?.query_selector("button").ok()??.unchecked_into::<HtmlElement>().focus().ok()
}
