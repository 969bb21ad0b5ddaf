//! Graphs, laid out by Graphviz, with pan and zoom.

use yew::prelude::*;

use crate::glue::GraphCanvas;
use crate::ui::icon::Icon;

const ZOOM_STEP: f64 = 1.3;

#[derive(PartialEq, Properties)]
pub struct GraphViewProps {
    pub dot: AttrValue,
    pub description: AttrValue,
}

#[component]
pub fn GraphView(GraphViewProps { dot, description }: &GraphViewProps) -> Html {
    let parent = use_node_ref();
    let canvas = use_mut_ref(|| None::<GraphCanvas>);
    {
        let canvas = canvas.clone();
        use_effect_with(parent.clone(), move |parent| {
            canvas.replace(parent.cast().map(|parent| GraphCanvas::new(&parent)));
            move || canvas.take().iter().for_each(GraphCanvas::destroy)
        });
    }
    {
        let canvas = canvas.clone();
        use_effect_with(dot.clone(), move |dot| canvas.borrow().iter().for_each(|canvas| canvas.draw(dot)));
    }
    let zoom = |factor: f64| {
        let canvas = canvas.clone();
        move |_| canvas.borrow().iter().for_each(|canvas| canvas.zoom(factor))
    };
    html! {
        <div class="graph-box">
            <div class="graph-canvas" ref={parent} tabindex="0" role="img" aria-label={description} />
            <div class="zoom">
                {Icon::PLUS.button("Zoom in", zoom(ZOOM_STEP))}
                {Icon::MINUS.button("Zoom out", zoom(1.0 / ZOOM_STEP))}
                {Icon::FIT.button("Fit the whole drawing", zoom(0.0))}
            </div>
        </div>
    }
}
