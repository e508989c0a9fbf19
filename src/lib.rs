//! A constraint solver whose global constraints are graph descriptions.

mod engine;
mod check;
mod description;
mod fd;
mod graph;
mod propagate;
mod syntax;
mod toplevel;

pub use toplevel::run_command_line;
