//! Runs.

pub mod opa;
