//! Long lists, a page at a time.

use std::ops::Range;

use crate::figure::Block;
use crate::view::Settings;

/// The items on the chosen page, and a slider if there are several pages.
pub fn page(settings: &Settings, setting: &str, items: usize, per_page: usize) -> (Range<usize>, Option<Block>) {
    let pages = items.div_ceil(per_page).max(1);
    let page = settings.number(setting).unwrap_or(1).clamp(1, pages);
    (
        (page - 1) * per_page..items.min(page * per_page),
        (pages > 1).then(|| Block::slider("Page", setting, 1..=pages, page)),
    )
}
