//! A word with its cuts, which are moved by dragging or with the arrow keys.

use web_sys::{Element, HtmlElement};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct CutsProps {
    pub letters: Vec<String>,
    /// The positions, from 1, of the shared letters.
    pub cuts: Vec<usize>,
    pub on_change: Callback<Vec<usize>>,
}

/// The position of the letter under the pointer, or of the nearest one.
fn position_at(strip: &Element, x: i32) -> usize {
    let letters = std::iter::successors(strip.first_element_child(), Element::next_element_sibling);
    let letters = letters.filter(|child| child.class_list().contains("letter"));
    letters.take_while(|letter| letter.get_bounding_client_rect().right() < f64::from(x)).count()
}

#[component]
pub fn Cuts(CutsProps { letters, cuts, on_change }: &CutsProps) -> Html {
    let strip = use_node_ref();
    let bounds = [&[0], &cuts[..], &[letters.len() + 1]].concat();
    let columns = |first: usize, last: usize| format!("grid-column:{}/{}", first + 1, last + 2);
    let symbols = ["#"].into_iter().chain(letters.iter().map(String::as_str)).chain(["#"]);
    let handle = |(index, &cut): (usize, &usize)| {
        let (least, most) = (bounds[index] + 1, bounds[index + 2] - 1);
        let (cuts, on_change, strip) = (cuts.clone(), on_change.clone(), strip.clone());
        let move_to = Callback::from(move |position: usize| {
            let mut moved = cuts.clone();
            moved[index] = position.clamp(least, most);
            if moved != cuts {
                on_change.emit(moved);
            }
        });
        let onkeydown = move_to.filter_reform(move |event: KeyboardEvent| {
            let position = match event.key().as_str() {
                "ArrowLeft" | "ArrowDown" => cut - 1,
                "ArrowRight" | "ArrowUp" => cut + 1,
                "Home" => least,
                "End" => most,
                _ => return None,
            };
            event.prevent_default();
            Some(position)
        });
        let onpointerdown = |event: PointerEvent| {
            // Without the capture the cut does not follow, and nothing else is lost.
            let _ = event.target_dyn_into::<Element>().map(|handle| handle.set_pointer_capture(event.pointer_id()));
        };
        let onpointermove = move_to.filter_reform(move |event: PointerEvent| {
            let is_dragged = event.target_dyn_into::<Element>()?.has_pointer_capture(event.pointer_id());
            strip.cast().filter(|_| is_dragged).map(|strip| position_at(&strip, event.client_x()))
        });
        html! {
            <span key={index} class="cut" style={columns(cut, cut)} role="slider" tabindex="0" aria-label={format!("Cut {}", index + 1)}
                aria-valuemin={least.to_string()} aria-valuemax={most.to_string()} aria-valuenow={cut.to_string()}
                aria-valuetext={format!("letter {cut}, {}", letters[cut - 1])} onkeydown={move |event| onkeydown.emit(event).unwrap_or_default()}
                onpointermove={move |event| onpointermove.emit(event).unwrap_or_default()} {onpointerdown} />
        }
    };
    // After a drag the arrow keys step again, so the cut must not keep the focus.
    let focused = strip.clone();
    let onpointerup = move |_| drop(focused.cast::<HtmlElement>().map(|strip| strip.focus()));
    html! {
        <div class="cuts">
            <div class="strip" ref={strip.clone()} tabindex="-1" {onpointerup}>
                <>{for symbols.enumerate().map(|(position, symbol)| html! {
                    <span class={classes!("letter", "is-terminal", cuts.contains(&position).then_some("is-shared"))} style={columns(position, position)}>{symbol}</span>
                })}</>
                <>{for bounds.windows(2).enumerate().map(|(index, chunk)| html! {
                    <span class={classes!("chunk", (index % 2 == 1).then_some("is-lower"))} style={columns(chunk[0], chunk[1])}>{index + 1}</span>
                })}</>
                <>{for cuts.iter().enumerate().map(handle)}</>
            </div>
            if !cuts.is_empty() {
                <p class="is-muted">{"Drag a shared letter to move its cut, then step with ▶ or the arrow keys."}</p>
            }
        </div>
    }
}
