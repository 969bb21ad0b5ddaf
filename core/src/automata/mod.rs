//! The machines.

pub mod fsa;
pub mod opa;
pub mod pairs;
pub mod pda;
pub mod stencil;
pub mod vpa;
