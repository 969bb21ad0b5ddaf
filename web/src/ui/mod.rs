//! Controls that every page uses.

mod documents;
pub mod dropped;
pub mod editor;
pub mod header;
pub mod icon;
pub mod menu;
pub mod share;
pub mod stepper;
pub mod waiting;
