//! How much of a long figure a view builds: a window for the screen, and all that the medium bears for a file or paper.

use std::ops::Range;

use super::Settings;
use crate::diagnostics::grouped;
use crate::figure::export::Format;
use crate::figure::layout::window;

/// Set only in the question that an export or a print asks, and never stored.
const SETTING: &str = "extent";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Screen,
    /// What a canvas, TeX and a printer can take.
    Picture,
    /// Text for other programs, which only memory limits.
    Data,
}

impl Extent {
    pub fn for_format(format: Format) -> Extent {
        if matches!(format, Format::Csv | Format::Markdown) { Extent::Data } else { Extent::Picture }
    }

    pub fn ask_for(self, settings: &mut Settings) {
        settings.set(SETTING, ["", "picture", "data"][self as usize]);
    }

    pub(super) fn of(settings: &Settings) -> Extent {
        match settings.get(SETTING) {
            "picture" => Extent::Picture,
            "data" => Extent::Data,
            _ => Extent::Screen,
        }
    }

    /// The most rows, letters or steps, given how many the screen gets.
    pub(super) fn items(self, on_screen: usize) -> usize {
        on_screen.max([0, 500, 20_000][self as usize])
    }

    /// The most rows of a paged table. A wide one has few on a page, and so gets fewer here too.
    pub(super) fn rows(self, per_page: usize) -> usize {
        self.items(per_page).min(per_page * [1, 20, 400][self as usize])
    }

    /// The most rows and columns of a square table.
    pub(super) fn side(self, on_screen: usize) -> usize {
        on_screen.max([0, 150, 512][self as usize])
    }

    /// All the indices if they are few, and otherwise some around `centre`. The two numbers are for the screen.
    pub(super) fn window(self, all: &Range<usize>, centre: usize, whole: usize, windowed: usize) -> Range<usize> {
        if all.len() <= self.items(whole) { all.clone() } else { window(all.clone(), centre, self.items(windowed)) }
    }
}

/// Says so if only a part of something is shown.
pub fn window_note(noun: &str, shown: &Range<usize>, all: Range<usize>) -> Option<String> {
    let [first, last, end] =
        [shown.start, shown.end.saturating_sub(1), all.end.saturating_sub(1)].map(|number| grouped(number as u64));
    (*shown != all).then(|| format!("Only {noun} {first} to {last} of {end} are shown."))
}

#[cfg(test)]
mod tests;
