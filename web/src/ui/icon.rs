//! Icons, drawn here because fonts show ⏮ and its kin as emoji or not at all.

use yew::prelude::*;

/// SVG path data in a 16 × 16 box.
#[derive(Clone, Copy, PartialEq)]
pub struct Icon(&'static str);

impl Icon {
    pub const FIRST: Icon = Icon("M4 3v10M12 3L7 8l5 5");
    pub const BACK: Icon = Icon("M10.5 3l-5 5 5 5");
    pub const PLAY: Icon = Icon("M4.5 2.5v11l9-5.5z");
    pub const PAUSE: Icon = Icon("M5 3v10M11 3v10");
    pub const NEXT: Icon = Icon("M5.5 3l5 5-5 5");
    pub const LAST: Icon = Icon("M12 3v10M4 3l5 5-5 5");
    pub const ENLARGE: Icon = Icon("M9.5 2.5h4v4M6.5 13.5h-4v-4M13.5 2.5L9.5 6.5M2.5 13.5l4-4");
    pub const SHRINK: Icon = Icon("M13.5 6.5h-4v-4M2.5 9.5h4v4M13.5 2.5L9.5 6.5M2.5 13.5l4-4");
    pub const CLOSE: Icon = Icon("M4 4l8 8M12 4l-8 8");
    pub const PLUS: Icon = Icon("M8 3v10M3 8h10");
    pub const MINUS: Icon = Icon("M3 8h10");
    pub const FIT: Icon = Icon("M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10");
    pub const THEME: Icon = Icon("M13.5 9.5A6 6 0 0 1 6.5 2.5a6 6 0 1 0 7 7z");
    pub const DOWNLOAD: Icon = Icon("M8 2.5v8M4.5 7L8 10.5 11.5 7M3 13.5h10");
    pub const PRESENT: Icon = Icon("M2 3h12v8H2zM8 11v2.5M5 13.5h6");
    pub const UNDO: Icon = Icon("M5.5 2.5l-3 3 3 3M2.5 5.5H10a3.5 3.5 0 0 1 0 7H6");

    pub fn html(self) -> Html {
        html! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d={self.0} /></svg> }
    }

    pub fn button(self, label: impl Into<AttrValue>, onclick: impl Into<Callback<MouseEvent>>) -> Html {
        let (label, onclick): (AttrValue, Callback<MouseEvent>) = (label.into(), onclick.into());
        html! { <button type="button" class="icon-button" aria-label={&label} title={label} {onclick}>{self.html()}</button> }
    }
}
