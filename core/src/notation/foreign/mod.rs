//! The files of other tools.

pub mod jflap;
pub mod jflap_export;
pub mod pomc;
pub mod yacc;
