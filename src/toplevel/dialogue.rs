//! Reads queries and shows their answers, whether a person or a pipe is at the other end.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use colored::Colorize;

use super::console::Console;
use super::layout::wrap;
use crate::engine::{Engine, Exception, Host, Query};
use crate::syntax::{Extent, clause_extent};

pub const PROMPT: &str = "| ?- ";

pub trait User {
    /// The next line. `continued` says that a query is under way.
    fn read_line(&mut self, continued: bool) -> io::Result<Input>;

    /// Shows an answer with ` ?` after it, ends the line, and tells what is to happen next. `unread` is the input that
    /// has come after the query; more may be added to it.
    fn ask(&mut self, answer: &str, unread: &mut String) -> io::Result<Reply>;

    /// The columns that an answer may take.
    fn width(&mut self) -> usize {
        80
    }

    /// Notes a whole query, for the history.
    fn remember(&mut self, _query: &str) {}
}

pub enum Input {
    Line(String),
    /// Ctrl-C.
    Cancelled,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reply {
    Next,
    All,
    Stop,
}

pub struct Dialogue {
    console: Console,
    user: Box<dyn User>,
    interrupt: Arc<AtomicBool>,
    /// Input that no query has taken yet.
    unread: String,
}

impl Dialogue {
    pub fn new(console: Console, user: Box<dyn User>, interrupt: Arc<AtomicBool>) -> Dialogue {
        Dialogue { console, user, interrupt, unread: String::new() }
    }

    pub fn run(&mut self, engine: &mut Engine) -> Result<(), Exception> {
        while let Some(text) = self.read_query()? {
            self.user.remember(&text);
            self.interrupt.store(false, Ordering::Relaxed);
            match engine.query(&text) {
                Ok(mut query) => {
                    let outcome = self.answer(&mut query);
                    if let Err(Exception::Interrupted) = outcome {
                        self.unread.clear();
                    }
                    self.console.survive(outcome)?;
                }
                Err(diagnostic) => self.console.report(diagnostic),
            }
        }
        Ok(())
    }

    /// The text of the next query, without a prompt that was pasted with it.
    fn read_query(&mut self) -> io::Result<Option<String>> {
        self.console.fresh_line()?;
        let mut extent = clause_extent(&self.unread);
        let length = loop {
            match extent {
                Extent::Complete(length) => break length,
                Extent::Blank => self.unread.clear(),
                Extent::Unfinished => {}
            }
            match self.user.read_line(extent == Extent::Unfinished)? {
                Input::Line(line) => {
                    self.unread.push_str(&line);
                    // A line that can end nothing is not worth reading a long query again for.
                    if extent == Extent::Blank || line.contains(['.', '/']) {
                        extent = clause_extent(&self.unread);
                    }
                }
                Input::Cancelled => extent = Extent::Blank,
                Input::End if extent == Extent::Blank => return Ok(None),
                Input::End => return self.refuse_unfinished(),
            }
        };
        let text: String = self.unread.drain(..length).collect();
        let bare = text.trim_start().strip_prefix('|').filter(|rest| rest.trim_start().starts_with("?-"));
        Ok(Some(bare.unwrap_or(&text).trim().to_string()))
    }

    fn refuse_unfinished(&mut self) -> io::Result<Option<String>> {
        self.console.report(crate::engine::Diagnostic::error("the input ends within a query: expected a full stop"));
        Ok(None)
    }

    fn answer(&mut self, query: &mut Query) -> Result<(), Exception> {
        let mut reply = Reply::Next;
        while reply != Reply::Stop && query.next_solution()? {
            self.console.fresh_line()?;
            let answer = query.answer();
            for remark in &answer.remarks {
                self.console.print(&format!("{}\n", format!("% {remark}").dimmed()))?;
            }
            let text = wrap(&answer.goals, self.user.width());
            reply = match reply {
                _ if text.is_empty() => Reply::Stop,
                Reply::All => self.console.print(&format!("{text} ? ;\n")).map(|()| Reply::All)?,
                _ => self.user.ask(&text, &mut self.unread)?,
            };
        }
        self.console.fresh_line()?;
        let verdict = if reply == Reply::Stop { "yes".green() } else { "no".red() };
        Ok(self.console.print(&format!("{verdict}\n"))?)
    }
}
