//! A constraint solver whose global constraints are graph descriptions.

mod fd;
mod syntax;
