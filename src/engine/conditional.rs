//! Which clauses of a file count, under the directives `if/1`, `elif/1`, `else/0` and `endif/0`.

use super::exception::{Exception, Result};
use crate::syntax::{Span, Term};

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// No condition has held yet.
    Sought,
    /// An earlier branch was taken, or the whole `if` is skipped.
    Past,
}

/// Each open `if` with its place, the innermost last.
#[derive(Default)]
pub struct Conditionals(Vec<(Branch, Span)>);

impl Conditionals {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|open| open.0 != Branch::Taken)
    }

    pub fn unclosed(&self) -> Option<Span> {
        self.0.last().map(|open| open.1)
    }

    /// The goal of a clause that is one of the four directives.
    pub fn directive(clause: &Term) -> Option<&Term> {
        let Some((":-", [goal])) = clause.functor() else { return None };
        matches!(goal.functor(), Some(("if" | "elif", [_]) | ("else" | "endif", []))).then_some(goal)
    }

    /// A condition that raises an error counts as false.
    pub fn follow(&mut self, goal: &Term, span: Span, holds: impl FnOnce(&Term) -> Result<bool>) -> Result<()> {
        let Some((name, condition)) = goal.functor() else { return Ok(()) };
        if name == "if" {
            self.0.push((if self.is_skipping() { Branch::Past } else { Branch::Sought }, span));
        }
        let Some((branch, _)) = self.0.last_mut() else {
            return Err(Exception::existence("directive", Term::atom("if")).saying(format!("this {name} has no if")));
        };
        if name == "endif" {
            self.0.pop();
        } else if *branch != Branch::Sought {
            *branch = Branch::Past;
        } else if condition.first().map_or(Ok(true), holds)? {
            *branch = Branch::Taken;
        }
        Ok(())
    }
}
