//! A tree of any size. A node's children are fetched when it is opened, a page at a time.

use opl_core::view::Settings;
use opl_core::view::parallel::TreeRow;
use yew::prelude::*;

use super::questions::{Browse, Subject};
use crate::engine::{Lane, use_answer};
use crate::figure::text;
use crate::glue::value_of;
use crate::ui::waiting;

const PAGE: usize = 20;

#[derive(PartialEq, Properties)]
pub struct ChildrenProps {
    pub subject: Subject,
    pub path: Vec<usize>,
}

#[component]
pub fn Children(ChildrenProps { subject, path }: &ChildrenProps) -> Html {
    let first = use_state(|| 0);
    let question = Browse { subject: subject.clone(), path: path.clone(), window: *first..*first + PAGE };
    let answer = use_answer(Lane::Threaded, Some(question));
    let listing = answer.latest.as_ref().zip(answer.value()).map(|((asked, _), listing)| {
        let (from, count) = (asked.window.start, listing.count);
        let setter = first.setter();
        let go = Callback::from(move |index: usize| setter.set(index.min(count.saturating_sub(1))));
        let rows = listing.rows.iter().zip(from..).map(|(row, index)| {
            html! { <Node key={index} subject={subject.clone()} path={[&path[..], &[index]].concat()} row={row.clone()} /> }
        });
        html! {
            <>
                if !path.is_empty() {
                    <div class="control rule-line">
                        <span>{text::render(&listing.rule, &Callback::noop())}</span>
                        if count > PAGE {
                            <button disabled={from == 0} onclick={go.reform(move |_| from.saturating_sub(PAGE))}>{"Earlier"}</button>
                            <button disabled={from + PAGE >= count} onclick={go.reform(move |_| from + PAGE)}>{"Later"}</button>
                            <label>
                                {"from child "}
                                <input type="number" min="1" max={count.to_string()} value={(*first + 1).to_string()}
                                    onchange={go.reform(|event: Event| value_of(&event).parse::<usize>().unwrap_or(1).saturating_sub(1))} />
                                {format!(" of {count}")}
                            </label>
                        }
                    </div>
                }
                <ul>{for rows}</ul>
            </>
        }
    });
    html! { <div class="view">{waiting::status(&answer, &Settings::default(), &Callback::noop())}{listing}</div> }
}

#[derive(PartialEq, Properties)]
struct NodeProps {
    subject: Subject,
    path: Vec<usize>,
    row: TreeRow,
}

#[component]
fn Node(NodeProps { subject, path, row }: &NodeProps) -> Html {
    let is_open = use_state(|| false);
    let line = html! {
        <>
            <span class="name">{text::render(&row.label, &Callback::noop())}</span>
            <code>{&row.excerpt}</code>
            <small title="Bytes">{&row.place}</small>
        </>
    };
    let (was_open, toggle) = (*is_open, is_open.setter());
    html! {
        <li>
            if row.has_children {
                <button class="node" aria-expanded={was_open.to_string()} onclick={move |_| toggle.set(!was_open)}>{line}</button>
                if was_open { <Children subject={subject.clone()} path={path.clone()} /> }
            } else {
                <div class="node">{line}</div>
            }
        </li>
    }
}
