//! What the engine needs from the program that runs it.

use std::io;
use std::rc::Rc;

use crate::fd::Progress;
use crate::syntax::Span;

/// The engine's only way to the outside, other than files.
pub trait Host {
    fn write(&mut self, channel: Channel, text: &str) -> io::Result<()>;

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// The next line of standard input with its line break, or `None` at its end.
    fn read_line(&mut self) -> io::Result<Option<String>> {
        Ok(None)
    }

    /// A fault that did not stop the work, such as a bad clause in a file.
    fn report(&mut self, diagnostic: Diagnostic);

    /// Called often while a search runs.
    fn progress(&mut self, _progress: &Progress) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Output,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub place: Option<(Rc<Source>, Span)>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Error, message: message.into(), place: None }
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(message) }
    }

    pub fn at(self, source: &Rc<Source>, span: Span) -> Diagnostic {
        Diagnostic { place: Some((Rc::clone(source), span)), ..self }
    }
}

/// A text that was read: a file's, or a query's.
#[derive(Debug)]
pub struct Source {
    /// The file's name as the user gave it. A query has none.
    pub name: Option<String>,
    pub text: String,
}
