//! What can be done with documents. A verb returns a value, and prints nothing.

pub mod combine;
pub mod compare;
pub mod convert;
pub mod decide;
#[cfg(test)]
mod tests;
pub mod trace;
