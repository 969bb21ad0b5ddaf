//! The machines.

pub mod fsa;
pub mod opa;
