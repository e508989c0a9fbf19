//! The integration tests, in one binary.

mod command_line;
mod descriptions;
mod pipe;
mod prelude;
mod support;
#[cfg(unix)]
mod terminal;
mod verdicts;
