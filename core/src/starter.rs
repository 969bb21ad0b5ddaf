//! What the site's *starter* leaves out.
//!
//! The site links this crate twice. The whole engine is a large download, so a first visit begins with one that holds
//! only what a grammar opens on. At anything else the starter stops, and its worker asks the whole engine instead. So
//! no answer can differ between the two: a stop, unlike an error, cannot be caught and taken for a result.
//!
//! Which of the two this is becomes a constant when the program is linked, and the optimiser drops what follows a stop.

#[cfg(all(feature = "starter", target_arch = "wasm32"))]
unsafe extern "Rust" {
    /// Each of the site's engines defines it.
    #[link_name = "opl_is_starter"]
    pub safe fn is_starter() -> bool;
}

#[cfg(not(all(feature = "starter", target_arch = "wasm32")))]
pub fn is_starter() -> bool {
    false
}

pub fn stop() -> ! {
    std::process::abort()
}

/// Leaves the rest of the calling function out of the starter.
#[inline(always)]
pub fn leave_out() {
    if is_starter() {
        stop();
    }
}

/// The entries of a registry. The starter has them all too, but each as `$in_starter` makes it at compile time, so that
/// a function which is replaced there is never linked.
macro_rules! entries {
    ($list:ident: $kind:ty, |$entry:ident| $in_starter:expr) => {{
        static STARTER: [$kind; $list.len()] = {
            let mut entries = [$list[0]; $list.len()];
            let mut index = 0;
            while index < entries.len() {
                let $entry = $list[index];
                entries[index] = $in_starter;
                index += 1;
            }
            entries
        };
        if $crate::starter::is_starter() { STARTER.iter() } else { $list.iter() }
    }};
}
pub(crate) use entries;
