//! The integration tests, in one binary.

mod api;
mod command_line;
mod descriptions;
mod files;
mod help;
mod limits;
mod examples;
mod pipe;
mod prelude;
mod slips;
mod support;
#[cfg(unix)]
mod terminal;
mod verdicts;
