//! The integration tests, in one binary.

mod command_line;
mod pipe;
mod support;
#[cfg(unix)]
mod terminal;
