//! Lessons, exercises and the map of the families.

mod arcs;
mod cells;
mod exercise;
pub mod families;
mod lesson;
mod moves;
mod practice;
#[cfg(test)]
mod tests;
mod writing;

pub use exercise::{Attempt, Exercise, Kind, Sheet};
pub use lesson::{Figure, Lesson, Part, prose};
pub use practice::practice;
