//! Operator grammars: their terminal sets, relations, handles and conflicts.

pub mod collision;
pub mod fixity;
pub mod handles;
pub mod obeying;
pub mod relations;
pub mod rounds;
pub mod terminal_sets;
