//! The Rust API: the engine behind a few plain types.

use std::cell::RefCell;
use std::fmt;
use std::io;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::console::Console;
use super::diagnostic::{Quota, render};
use crate::engine::{Channel, Diagnostic, Engine, Exception, Host, Query, Severity};
use crate::syntax::Term;

/// A program with its constraint descriptions, and the means to query it.
///
/// What goals write goes to standard output, and warnings go to standard error. Goals can read and write files.
pub struct Solver {
    engine: Engine,
    faults: Faults,
    texts: usize,
}

impl Solver {
    /// A solver that knows the prelude's constraints and the library's predicates.
    pub fn new() -> Solver {
        let faults = Faults::default();
        let host = Embedding { console: Console::default(), faults: faults.clone(), quota: Quota::default() };
        Solver { engine: Engine::new(Box::new(host), Arc::default()), faults, texts: 0 }
    }

    /// Adds descriptions and clauses. The error names the faulty ones; the others are loaded all the same.
    pub fn load_text(&mut self, text: &str) -> Result<(), Error> {
        self.texts += 1;
        self.faults.check(self.engine.consult_text(&format!("text {}", self.texts), text))
    }

    /// Like [`load_text`](Solver::load_text), for a file. Loading it again replaces what it defined.
    pub fn load_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.faults.check(self.engine.consult(path.as_ref()))
    }

    /// Reads a query, whose full stop may be left out. Nothing runs until a solution is asked for.
    pub fn query(&mut self, goal: &str) -> Result<Solutions<'_>, Error> {
        let query = self.engine.query(goal).map_err(|fault| Error::new(&[fault]))?;
        Ok(Solutions { query: Some(query), faults: &self.faults })
    }
}

impl Default for Solver {
    fn default() -> Solver {
        Solver::new()
    }
}

/// A query's solutions, each searched for when it is asked for. There is none after an error.
#[must_use = "a query runs only when its solutions are asked for"]
pub struct Solutions<'a> {
    query: Option<Query<'a>>,
    faults: &'a Faults,
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.faults.check(Solution::next_of(self.query.as_mut()?)).transpose();
        if !matches!(next, Some(Ok(_))) {
            self.query = None;
        }
        next
    }
}

/// One solution. It displays as the prompt's answer, such as `A = 1, B in 2..3`.
#[derive(Clone, Debug)]
pub struct Solution {
    bindings: Vec<(&'static str, Value)>,
    answer: String,
    decided: bool,
}

impl Solution {
    fn next_of(query: &mut Query) -> Result<Option<Solution>, Exception> {
        if !query.next_solution()? {
            return Ok(None);
        }
        let bindings = query.bindings()?.into_iter().map(|(name, term)| (name, Value(term))).collect();
        Ok(Some(Solution { bindings, answer: query.answer().goals.join(", "), decided: query.is_decided() }))
    }

    /// The value of one of the query's variables. Those that start with `_` are left out.
    pub fn get(&self, variable: &str) -> Option<&Value> {
        self.bindings.iter().find(|(name, _)| *name == variable).map(|(_, value)| value)
    }

    /// Whether every constraint is known to hold. If not, the domains that are left may hold no solution.
    pub fn is_decided(&self) -> bool {
        self.decided
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(if self.answer.is_empty() { "true" } else { &self.answer })
    }
}

/// A Prolog term. It displays as `writeq/1` writes it.
#[derive(Clone, Debug, PartialEq)]
pub struct Value(Term);

impl Value {
    /// The integer, if it is one. A variable with several values left is not.
    pub fn as_integer(&self) -> Option<i64> {
        if let Term::Int(value) = self.0 { Some(value) } else { None }
    }

    /// The items, if it is a list.
    pub fn as_list(&self) -> Option<Vec<Value>> {
        Some(self.0.as_list()?.into_iter().cloned().map(Value).collect())
    }

    /// The name and arguments, if it is a compound term or an atom.
    pub fn as_term(&self) -> Option<(&str, Vec<Value>)> {
        self.0.functor().map(|(name, arguments)| (name, arguments.iter().cloned().map(Value).collect()))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// A fault in what was loaded or asked. It displays as the prompt reports it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn new(faults: &[Diagnostic]) -> Error {
        let text: String = faults.iter().map(|fault| render(fault, false)).collect();
        Error(text.lines().map(|line| line.strip_prefix("! ").unwrap_or(line)).collect::<Vec<_>>().join("\n"))
    }
}

/// The errors that the engine has reported without stopping.
#[derive(Clone, Default)]
struct Faults(Rc<RefCell<Vec<Diagnostic>>>);

impl Faults {
    fn check<T>(&self, outcome: Result<T, Exception>) -> Result<T, Error> {
        let mut faults = self.0.take();
        match outcome {
            Ok(value) if faults.is_empty() => return Ok(value),
            Ok(_) => {}
            Err(exception) => faults.push(exception.diagnostic()),
        }
        Err(Error::new(&faults))
    }
}

struct Embedding {
    console: Console,
    faults: Faults,
    quota: Quota,
}

impl Host for Embedding {
    fn write(&mut self, channel: Channel, text: &str) -> io::Result<()> {
        self.console.write(channel, text)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.flush()
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        match diagnostic.severity {
            Severity::Error => self.faults.0.borrow_mut().extend(self.quota.admit(diagnostic)),
            Severity::Warning => self.console.report(diagnostic),
        }
    }
}
