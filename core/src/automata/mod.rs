//! The machines.

pub mod fsa;
pub mod opa;
pub mod pairs;
pub mod vpa;
