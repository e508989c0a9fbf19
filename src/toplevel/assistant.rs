//! What the line editor adds to the text being typed: colours, completions and a hint.

use std::borrow::Cow;
use std::cell::Cell;

use colored::Colorize;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::completion::complete;
use crate::syntax::{Category, categories};

/// The most bytes of a line that is coloured. Each key redraws all of it.
const LONGEST_COLOURED: usize = 2000;

#[derive(Default)]
pub struct Assistant {
    /// The predicates and constraints, sorted.
    pub names: Vec<&'static str>,
    /// Whether an earlier line has begun the query.
    pub continued: bool,
    /// Whether the line has been entered, so that no bracket is to stay marked.
    entered: Cell<bool>,
}

impl Helper for Assistant {}

impl Validator for Assistant {}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(complete(&line[..cursor], &self.names))
    }
}

/// Tells why nothing happens after a query without its full stop.
pub struct Reminder;

impl Hint for Reminder {
    fn display(&self) -> &str {
        "% go on, or end the query with a full stop"
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Reminder;

    fn hint(&self, line: &str, _: usize, _: &Context) -> Option<Reminder> {
        (self.continued && line.is_empty()).then_some(Reminder)
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_COLOURED {
            return line.into();
        }
        let partner = opening_bracket(line, cursor).filter(|_| !self.entered.get());
        let painted = categories(line).map(|(category, range)| {
            let text = &line[range.clone()];
            match category {
                Category::Name if self.names.binary_search(&text).is_ok() => text.bold(),
                Category::Variable => text.cyan(),
                Category::Number => text.magenta(),
                Category::Quoted => text.green(),
                Category::Layout if !text.trim().is_empty() => text.dimmed(),
                Category::Opening if partner == Some(range.start) => text.reversed(),
                Category::Stray => text.red(),
                _ => text.normal(),
            }
        });
        painted.map(|piece| piece.to_string()).collect()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        hint.dimmed().to_string().into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.entered.set(kind == CmdKind::ForcedRefresh);
        // Redrawing an empty line would wipe out the answer that waits for its key there.
        (1..=LONGEST_COLOURED).contains(&line.len())
    }
}

/// Where the bracket opens that closes just before the cursor.
fn opening_bracket(line: &str, cursor: usize) -> Option<usize> {
    let mut open = Vec::new();
    for (category, range) in categories(line) {
        match category {
            Category::Opening => open.push(range.start),
            Category::Closing if range.end == cursor => return open.pop(),
            Category::Closing => _ = open.pop(),
            _ => {}
        }
    }
    None
}
