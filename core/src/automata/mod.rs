//! The machines.

pub mod opa;
