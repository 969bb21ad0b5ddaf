//! Tables, with sticky headers. The arrow keys move among the cells that can be clicked.

use std::rc::Rc;

use opl_core::figure::{Action, Cell, Link, Row, Table, TableKind};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::{hint, key_classes, points, text, tone_class};

fn action(link: &Option<Box<Link>>) -> Option<&Action> {
    link.as_ref()?.action.as_ref()
}

/// The columns whose cells can be clicked.
fn buttons(row: &Row) -> impl Iterator<Item = usize> {
    (0..row.cells.len()).filter(|&column| is_button(row, column))
}

fn is_button(row: &Row, column: usize) -> bool {
    action(&row.cells[column].link).is_some() || (column == 0 && action(&row.link).is_some())
}

pub fn render(table: &Table, on_action: &Callback<Action>) -> Html {
    let is_grid = table.kind == TableKind::Grid;
    let columns: Rc<[String]> = table.header.iter().filter(|_| is_grid).map(|head| head.text.to_string()).collect();
    // The table is one stop for the Tab key.
    let tab_stop = (0..table.rows.len())
        .find(|&index| table.focus.is_none_or(|focus| focus == index) && buttons(&table.rows[index]).next().is_some());
    let rows = table.rows.iter().enumerate().map(|(index, row)| {
        html! {
            <TableRow key={table.rows_before + index} row={Rc::new(row.clone())} columns={Rc::clone(&columns)}
                is_focus={table.focus == Some(index)} is_tab_stop={tab_stop == Some(index)} {on_action} />
        }
    });
    let header = table.header.iter().enumerate().map(|(column, cell)| {
        render_cell(cell, column, (!cell.text.0.is_empty()).then_some("col"), text::render(&cell.text, on_action))
    });
    let on_header = {
        let (actions, on_action): (Vec<_>, _) =
            (table.header.iter().map(|cell| action(&cell.link).cloned()).collect(), on_action.clone());
        move |event: MouseEvent| {
            let action = cell_at(&event).and_then(|(_, column)| actions.get(column)?.clone());
            action.into_iter().for_each(|action| on_action.emit(action));
        }
    };
    html! {
        <div class="table-box" tabindex={tab_stop.is_none().then_some("0")} onkeydown={move |event| { move_focus(&event, is_grid); }}>
            <table class={if is_grid { "grid" } else { "records" }} aria-label={table.title.clone()}>
                <thead><tr onclick={on_header}>{for header}</tr></thead>
                <tbody>{for rows}</tbody>
            </table>
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct TableRowProps {
    row: Rc<Row>,
    /// The headers of a grid, by which a screen reader names its cells.
    columns: Rc<[String]>,
    is_focus: bool,
    is_tab_stop: bool,
    on_action: Callback<Action>,
}

/// A component, so that a step draws only the rows that it changes.
#[component]
fn TableRow(TableRowProps { row, columns, is_focus, is_tab_stop, on_action }: &TableRowProps) -> Html {
    let tab_stop = buttons(row).next().filter(|_| *is_tab_stop);
    let name = row.cells.first().map(|head| head.text.to_string()).unwrap_or_default();
    let cells = row.cells.iter().enumerate().map(|(column, cell)| {
        let mut content = text::render(&cell.text, on_action);
        if is_button(row, column) {
            let label = columns.get(column).filter(|_| column > 0).map(|head| {
                let mut label =
                    [name.as_str(), ", ", head, ": ", if cell.text.0.is_empty() { "empty" } else { "" }].concat();
                label.extend(cell.text.0.iter().map(|inline| inline.text.as_str()));
                label
            });
            let tabindex = if tab_stop == Some(column) { "0" } else { "-1" };
            content = html! { <button class="cell" aria-label={label} {tabindex}>{content}</button> };
        }
        render_cell(cell, column, (column == 0).then_some("row"), content)
    });
    // One listener serves all the cells.
    let onclick = {
        let (row, on_action) = (Rc::clone(row), on_action.clone());
        move |event: MouseEvent| {
            let own = cell_at(&event).and_then(|(_, column)| action(&row.cells.get(column)?.link));
            own.into_iter().chain(action(&row.link)).for_each(|action| on_action.emit(action.clone()));
        }
    };
    let link = row.link.as_deref();
    let mut class = key_classes(link);
    class.extend((buttons(row).next() == Some(0)).then_some("clickable"));
    html! {
        <tr {class} data-points={points(link)} title={hint(link)} {onclick} data-focus={is_focus.then_some("")}>
            {for cells}
        </tr>
    }
}

/// Keyed, since Yew pairs other children from the end, and a new column would change every cell before it.
fn render_cell(cell: &Cell, key: usize, scope: Option<&'static str>, content: Html) -> Html {
    let link = cell.link.as_deref();
    let mut class = key_classes(link);
    class.extend(tone_class(cell.tone).into_iter().chain(action(&cell.link).map(|_| "clickable")));
    match scope {
        Some(scope) => html! { <th {key} {scope} {class} data-points={points(link)} title={hint(link)}>{content}</th> },
        None => html! { <td {key} {class} data-points={points(link)} title={hint(link)}>{content}</td> },
    }
}

/// The cell in which an event happened, and its column.
fn cell_at(event: &Event) -> Option<(Element, usize)> {
    let cell = event.target_dyn_into::<Element>()?.closest("td, th").ok()??;
    let column = std::iter::successors(cell.previous_element_sibling(), Element::previous_element_sibling).count();
    Some((cell, column))
}

fn move_focus(event: &KeyboardEvent, is_grid: bool) -> Option<()> {
    let (cell, column) = cell_at(event)?;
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
