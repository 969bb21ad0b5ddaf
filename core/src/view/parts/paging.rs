//! Long lists, a page at a time.

use std::ops::Range;

use crate::figure::Block;
use crate::view::extent::window_note;
use crate::view::{Extent, Settings};

/// The items on the chosen page, and a slider if there are several pages.
pub fn page(settings: &Settings, setting: &str, items: usize, per_page: usize) -> (Range<usize>, Option<Block>) {
    let pages = items.div_ceil(per_page).max(1);
    let page = settings.number(setting).unwrap_or(1).clamp(1, pages);
    let most = Extent::of(settings).rows(per_page);
    let mut start = (page - 1) * per_page;
    if most > per_page {
        start = start.min(items.saturating_sub(most));
    }
    (start..items.min(start + most), (pages > 1).then(|| Block::slider("Page", setting, 1..=pages, page)))
}

/// What a page leaves out, with its items counted from 1.
pub fn page_note(noun: &str, shown: &Range<usize>, items: usize) -> Option<String> {
    window_note(noun, &(shown.start + 1..shown.end + 1), 1..items + 1)
}
