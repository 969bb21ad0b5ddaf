//! The heap that a parse takes at its peak. This is a program of its own, since it replaces the allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use opl_core::parser::{Options, builtin};
use opl_core::{Budget, Document};

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

fn count(change: isize) {
    HELD.set(HELD.get() + change);
    PEAK.set(PEAK.get().max(HELD.get()));
}

// SAFETY: every call goes unchanged to the system's allocator, and the counters allocate nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Without the text itself. A parse on one thread stays on this one, so other tests do not count.
fn assert_peak(grammar: &str, text: &str, most_per_token: f64) {
    let document = Document::read(builtin::find(grammar).unwrap().text).unwrap();
    let parser = document.parser(&Budget::default()).unwrap();
    HELD.set(0);
    PEAK.set(0);
    let tree = parser.parse(text.as_bytes(), Options::threads(1)).unwrap().tree;
    let per_token = PEAK.get() as f64 / tree.tokens() as f64;
    assert_eq!(tree.fault(), None);
    println!("{grammar} {}…: {per_token:.1} bytes a token", &text[..20]);
    assert!((12.0..most_per_token).contains(&per_token));
}

#[test]
fn a_flat_list_takes_little_more_than_its_tokens() {
    assert_peak("json", &format!("[{}1]", "1,".repeat(250_000)), 14.0);
}

#[test]
fn deep_nesting_takes_about_thirty_bytes_a_token() {
    for (grammar, opening, inside, closing, depth) in [
        ("json", "[", "", "]", 300_000),
        ("json", "{\"a\":[1,", "1", "]}", 60_000),
        ("xml", "<a>", "", "</a>", 100_000),
        ("lua", "do ", "", "end ", 100_000),
        ("arithmetic", "-(", "1", ")", 150_000),
        ("arithmetic", "(", "1", "+1+1+1+1+1)", 40_000),
    ] {
        assert_peak(grammar, &format!("{}{inside}{}", opening.repeat(depth), closing.repeat(depth)), 32.0);
    }
}
