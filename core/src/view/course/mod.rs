//! Lessons, exercises and the map of the families.

mod advice;
mod arcs;
mod cells;
mod exercise;
mod lesson;
pub mod map;
mod moves;
mod practice;
#[cfg(test)]
mod tests;
mod writing;

pub use exercise::{Attempt, Exercise, Kind, Sheet};
pub use lesson::{Figure, Lesson, Part, instructions, prose};
pub use practice::practice;
