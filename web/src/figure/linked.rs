//! One step, every view.
//!
//! An element that stands for a key has the class `k-KEY`. The glue lights it in place, so no view is drawn again for
//! it, and it reaches into the editor and Graphviz's drawings too.

use std::cell::RefCell;
use std::rc::Rc;

use web_sys::Element;
use yew::prelude::*;

use crate::glue::Light;

#[derive(PartialEq, Properties)]
pub struct LinkedProps {
    #[prop_or_default]
    pub lit: AttrValue,
    #[prop_or_default]
    pub class: Classes,
    pub children: Html,
}

/// The style sheets say what the property looks like.
#[hook]
fn use_light(scope: &NodeRef, property: &'static str) -> Callback<AttrValue> {
    let light: Rc<RefCell<Option<Light>>> = use_mut_ref(|| None);
    let own = Rc::clone(&light);
    use_effect_with(scope.clone(), move |scope| {
        own.replace(scope.cast().map(|scope| Light::new(&scope, property)));
        move || own.take().iter().for_each(Light::destroy)
    });
    use_callback((), move |keys: AttrValue, ()| light.borrow().iter().for_each(|light| light.set(&keys)))
}

fn pointed_keys(event: &Event) -> AttrValue {
    let pointer = event.target_dyn_into::<Element>().and_then(|target| target.closest("[data-points]").ok()?);
    pointer.and_then(|pointer| pointer.get_attribute("data-points")).unwrap_or_default().into()
}

/// The views inside light up together.
#[component]
pub fn Linked(LinkedProps { lit, class, children }: &LinkedProps) -> Html {
    let scope = use_node_ref();
    let (light, point) = (use_light(&scope, "--lit"), use_light(&scope, "--pointed"));
    use_effect_with(lit.clone(), move |lit| light.emit(lit.clone()));
    html! {
        <div
            ref={scope}
            class={class.clone()}
            onpointerover={point.reform(|event: PointerEvent| pointed_keys(&event))}
            onfocusin={point.reform(|event: FocusEvent| pointed_keys(&event))}
            onpointerout={point.reform(|_| AttrValue::default())}
        >
            {children.clone()}
        </div>
    }
}
