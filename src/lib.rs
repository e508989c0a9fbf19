//! A constraint solver whose global constraints are graph descriptions.

mod syntax;
