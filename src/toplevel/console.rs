//! Standard output and error, shared by the engine and the dialogue.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use super::diagnostic;
use crate::engine::{Channel, Diagnostic, Exception, Host, Severity};

#[derive(Clone, Default)]
pub struct Console(Rc<Shared>);

struct Shared {
    on_terminal: bool,
    within_line: Cell<bool>,
    reported_error: Cell<bool>,
}

impl Default for Shared {
    fn default() -> Shared {
        Shared { on_terminal: io::stdout().is_terminal(), within_line: false.into(), reported_error: false.into() }
    }
}

impl Console {
    pub fn print(&mut self, text: &str) -> io::Result<()> {
        self.write(Channel::Output, text)
    }

    /// Ends the line that a goal's output has left open.
    pub fn fresh_line(&mut self) -> io::Result<()> {
        if self.0.within_line.get() { self.print("\n") } else { Ok(()) }
    }

    pub fn has_reported_error(&self) -> bool {
        self.0.reported_error.get()
    }

    /// Reports an exception and goes on, unless it is the request to leave.
    pub fn survive(&mut self, outcome: Result<(), Exception>) -> Result<(), Exception> {
        match outcome {
            Ok(()) | Err(Exception::Exit(_)) => return outcome,
            Err(exception) => {
                // The terminal has echoed `^C`.
                if self.0.on_terminal && matches!(exception, Exception::Interrupted) {
                    self.0.within_line.set(true);
                }
                self.report(exception.diagnostic());
            }
        }
        Ok(())
    }
}

impl Host for Console {
    fn write(&mut self, channel: Channel, text: &str) -> io::Result<()> {
        if channel == Channel::Error {
            self.flush()?;
            return io::stderr().write_all(text.as_bytes());
        }
        if !text.is_empty() {
            self.0.within_line.set(!text.ends_with('\n'));
        }
        io::stdout().write_all(text.as_bytes())?;
        if self.0.on_terminal { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        self.flush()?;
        let mut line = Vec::new();
        io::BufRead::read_until(&mut io::stdin().lock(), b'\n', &mut line)?;
        Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into()))
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.0.reported_error.update(|reported| reported || diagnostic.severity == Severity::Error);
        // There is nowhere to tell that a message could not be written.
        if self.0.on_terminal {
            _ = self.fresh_line();
        }
        _ = self.write(Channel::Error, &diagnostic::render(&diagnostic, io::stderr().is_terminal()));
    }
}
