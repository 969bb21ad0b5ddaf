//! The machines.

pub mod balanced;
pub mod fsa;
pub mod opa;
pub mod pairs;
pub mod pda;
pub mod regex;
pub mod stencil;
pub mod vpa;
