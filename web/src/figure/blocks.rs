//! A list of blocks.

use std::rc::Rc;

use opl_core::figure::{Action, Block};
use web_sys::Element;
use yew::prelude::*;

use super::export::{self, LatestBlocks};
use super::graph::GraphView;
use super::{drawing, table, text, tone_class};
use crate::engine::questions::Show;
use crate::glue::{reveal, value_of};
use crate::ui::stepper::Range;
use crate::ui::waiting::refusal;

/// A choice with more options, or longer ones, is a drop-down list.
const MAX_SEGMENTS: usize = 6;
const MAX_SEGMENT_CHARACTERS: usize = 56;

#[derive(PartialEq, Properties)]
pub struct BlocksProps {
    pub blocks: Rc<Vec<Block>>,
    pub on_action: Callback<Action>,
    /// The one in force, so that a failure can offer more.
    #[prop_or(1)]
    pub budget_factor: u32,
    /// What the blocks answer, so that an export can ask for more than the screen shows.
    #[prop_or_default]
    pub question: Option<Show>,
}

#[component]
pub fn Blocks(props: &BlocksProps) -> Html {
    let root = use_node_ref();
    use_effect_with((root.clone(), Rc::as_ptr(&props.blocks)), |(root, _)| {
        root.cast::<Element>().and_then(|root| root.query_selector("[data-focus]").ok()?).inspect(reveal);
    });
    let latest = (*use_state(LatestBlocks::default)).clone();
    latest.set(&props.blocks, props.question.clone());
    let has_graph = props.blocks.iter().any(|block| matches!(block, Block::Graph(_)));
    html! {
        <div class={classes!("blocks", has_graph.then_some("has-graph"))} ref={root}>
            {render_all(&props.blocks, props, &mut Figures { blocks: latest, count: 0 })}
        </div>
    }
}

/// The figures so far, and where their menus find them.
struct Figures {
    blocks: LatestBlocks,
    count: usize,
}

fn render_all(blocks: &[Block], props: &BlocksProps, figures: &mut Figures) -> Html {
    // Yew pairs unkeyed children from the end, and a control must keep the focus when what follows it changes.
    blocks.iter().enumerate().map(|(index, block)| html! { <key={index}>{render(block, props, figures)}</> }).collect()
}

fn render(block: &Block, props: &BlocksProps, figures: &mut Figures) -> Html {
    let on_action = &props.on_action;
    let setter = |setting: &String| {
        let setting = setting.clone();
        on_action.reform(move |value: String| Action::Set(setting.clone(), value))
    };
    let mut figure = |content: Html| {
        figures.count += 1;
        html! {
            <>
                <div class={classes!("figure", matches!(block, Block::Graph(_)).then_some("is-graph"))}>
                    {content}{export::menu(block, &figures.blocks, figures.count - 1)}
                </div>
                if !block.left_out().is_empty() {
                    <p class="paragraph is-muted left-out">{block.left_out()}</p>
                }
            </>
        }
    };
    match block {
        Block::Heading(heading) => html! { <h3>{heading}</h3> },
        Block::Paragraph(tone, content) => {
            html! { <p class={classes!("paragraph", tone_class(*tone))}>{text::render(content, on_action)}</p> }
        }
        Block::Display(label, content) => html! {
            <p class="display">
                if !label.is_empty() { <span class="label">{label}{" "}</span> }
                <span class="content">{text::render(content, on_action)}</span>
            </p>
        },
        Block::List(items) => html! { <ul>for item in items { <li>{text::render(item, on_action)}</li> }</ul> },
        Block::Code(code) => html! { <pre tabindex="0">{code}</pre> },
        Block::Table(content) => figure(table::render(content, on_action)),
        Block::Graph(graph) => figure(html! { <GraphView dot={graph.to_dot()} description={graph.description()} /> }),
        Block::Drawing(content) => figure(drawing::render(content, on_action)),
        Block::Failure(error) => refusal(error, props.budget_factor, on_action),
        Block::Columns(columns) => html! {
            <div class="columns">for column in columns { <div class="blocks">{render_all(column, props, figures)}</div> }</div>
        },
        Block::Details(summary, inner) => html! {
            <details><summary>{summary}</summary><div class="blocks">{render_all(inner, props, figures)}</div></details>
        },
        Block::Buttons(buttons) => html! {
            <div class="buttons">
                for (label, action) in buttons.iter().cloned() {
                    <button onclick={on_action.reform(move |_| action.clone())}>{label}</button>
                }
            </div>
        },
        Block::Choice { label, setting, options, chosen } => choice(label, options, chosen, &setter(setting)),
        &Block::Slider { ref label, ref setting, least, most, value } => {
            let on_input = setter(setting)
                .reform(move |value: usize| if value == most { Block::SLIDER_END } else { value }.to_string());
            html! {
                <div class="control">
                    <span>{label}</span>
                    <Range label={label.clone()} {least} {most} {value} {on_input} />
                    <span>{value}</span>
                </div>
            }
        }
        Block::Field { label, setting, value } => {
            html! { <Field label={label.clone()} value={value.clone()} on_input={setter(setting)} /> }
        }
    }
}

/// One of the (value, label) options.
pub fn choice(label: &str, options: &[(String, String)], chosen: &str, on_choice: &Callback<String>) -> Html {
    let characters: usize = options.iter().map(|(_, label)| label.chars().count()).sum();
    if options.len() > MAX_SEGMENTS || characters > MAX_SEGMENT_CHARACTERS {
        return html! { <label class="control"><span>{label}</span>{select(label, options, chosen, on_choice)}</label> };
    }
    html! {
        <div class="control" role="group" aria-label={label.to_owned()}>
            <span aria-hidden="true">{label}</span>
            <div class="segments">
                for (value, label) in options.iter().cloned() {
                    <button aria-pressed={(value == chosen).to_string()} onclick={on_choice.reform(move |_| value.clone())}>{label}</button>
                }
            </div>
        </div>
    }
}

pub fn select(label: &str, options: &[(String, String)], chosen: &str, on_choice: &Callback<String>) -> Html {
    html! { <Select label={label.to_owned()} options={options.to_vec()} chosen={chosen.to_owned()} on_choice={on_choice.clone()} /> }
}

#[derive(PartialEq, Properties)]
struct SelectProps {
    label: AttrValue,
    options: Vec<(String, String)>,
    chosen: String,
    on_choice: Callback<String>,
}

/// The `selected` attribute stops counting once the user has chosen, so the value is set after each render.
#[component]
fn Select(SelectProps { label, options, chosen, on_choice }: &SelectProps) -> Html {
    let element = use_node_ref();
    let (list, value) = (element.clone(), chosen.clone());
    use_effect(move || list.cast::<web_sys::HtmlSelectElement>().iter().for_each(|list| list.set_value(&value)));
    html! {
        <select ref={element} aria-label={label} onchange={on_choice.reform(|event: Event| value_of(&event))}>
            for (value, label) in options { <option value={value.clone()}>{label}</option> }
        </select>
    }
}

#[derive(PartialEq, Properties)]
struct FieldProps {
    label: AttrValue,
    value: AttrValue,
    on_input: Callback<String>,
}

/// The value comes back from the engine a moment late, so it is not imposed while the user is typing.
#[component]
fn Field(FieldProps { label, value, on_input }: &FieldProps) -> Html {
    let input = use_node_ref();
    use_effect_with((input.clone(), value.clone()), |(input, value)| {
        let input = input.cast::<web_sys::HtmlInputElement>().filter(|input| input.matches(":focus") != Ok(true));
        input.inspect(|input| input.set_value(value));
    });
    html! {
        <label class="control">
            <span>{label}</span>
            <input ref={input} spellcheck="false" autocapitalize="off" oninput={on_input.reform(|event: InputEvent| value_of(&event))} />
        </label>
    }
}
