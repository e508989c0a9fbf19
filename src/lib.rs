//! A constraint solver whose global constraints are graph descriptions.

mod check;
mod description;
mod engine;
mod fd;
mod graph;
mod propagate;
mod syntax;
mod toplevel;

pub use toplevel::run_command_line;
