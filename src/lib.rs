//! A constraint solver whose global constraints are graph descriptions.

mod engine;
mod fd;
mod syntax;
mod toplevel;

pub use toplevel::run_command_line;
