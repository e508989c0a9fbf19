//! The predicates written in Rust, one table to a file.
//!
//! A built-in gets its arguments resolved. One whose name starts with `$` serves the library, and users do not see it.

/// The result of a built-in that always succeeds, once it has done its work.
macro_rules! done {
    ($work:expr) => {{
        $work;
        Ok(true)
    }};
}

mod control;
mod database;
mod domains;
mod flags;
mod format;
mod formula;
mod graph;
mod help;
mod input;
mod listing;
mod loading;
mod output;
mod relations;
mod reloading;
mod search;
mod sorting;
mod streams;
mod system;
mod teaching;
mod terms;
mod text;
mod tracing;

use std::time::Instant;

use rustc_hash::FxHashMap;

use super::cell::Cell;
use super::exception::{Exception, Result};
use super::machine::{Machine, Step, Stored};
use super::program::Topic;
use crate::syntax::Atom;

pub const MAX_BUILTIN_ARITY: usize = 8;
pub const MAX_INLINE_ARITY: usize = 3;

/// Each table with the subject under which its predicates are listed.
const TABLES: &[(&str, &[Builtin])] = &[
    ("control", control::BUILTINS),
    ("terms", terms::BUILTINS),
    ("lists", sorting::BUILTINS),
    ("text", text::BUILTINS),
    ("output", output::BUILTINS),
    ("input", input::BUILTINS),
    ("input", streams::BUILTINS),
    ("database", database::BUILTINS),
    ("loading", loading::BUILTINS),
    ("loading", reloading::BUILTINS),
    ("listing", listing::BUILTINS),
    ("help", help::BUILTINS),
    ("system", flags::BUILTINS),
    ("system", system::BUILTINS),
    ("domains", domains::BUILTINS),
    ("relations", relations::BUILTINS),
    ("search", search::BUILTINS),
    ("graph constraints", graph::BUILTINS),
    ("teaching", teaching::BUILTINS),
    ("teaching", tracing::BUILTINS),
];

pub fn all() -> impl Iterator<Item = (&'static str, &'static Builtin)> {
    TABLES.iter().flat_map(|&(subject, table)| table.iter().map(move |builtin| (subject, builtin)))
}

pub type Deterministic = fn(&mut Machine, &[Cell]) -> Result<bool>;

#[derive(Clone, Copy)]
pub enum Action {
    /// Like `Inline`, and binds nothing.
    Test(Deterministic),
    /// Runs within the clause that calls it, so it cannot be redefined and must not run a goal.
    Inline(Deterministic),
    /// Has one solution at most. It may run goals with [`Machine::once`].
    Once(Deterministic),
    /// Decides the machine's next step: a call, say, or [`Machine::generate`].
    Control(fn(&mut Machine, &[Cell]) -> Result<Step>),
}

pub struct Builtin {
    /// A call with its arguments named, which also gives the name and arity.
    pub head: &'static str,
    /// One line. It is empty for those that users do not see.
    pub meaning: &'static str,
    pub action: Action,
}

impl Builtin {
    const fn test(head: &'static str, meaning: &'static str, action: Deterministic) -> Builtin {
        Builtin { head, meaning, action: Action::Test(action) }
    }

    const fn inline(head: &'static str, meaning: &'static str, action: Deterministic) -> Builtin {
        Builtin { head, meaning, action: Action::Inline(action) }
    }

    const fn once(head: &'static str, meaning: &'static str, action: Deterministic) -> Builtin {
        Builtin { head, meaning, action: Action::Once(action) }
    }

    const fn control(
        head: &'static str,
        meaning: &'static str,
        action: fn(&mut Machine, &[Cell]) -> Result<Step>,
    ) -> Builtin {
        Builtin { head, meaning, action: Action::Control(action) }
    }

    /// Puts this built-in's name into an error, unless that may come from a goal that it ran.
    #[cold]
    pub fn blame(&self, error: Exception) -> Exception {
        let runs_goal = matches!(self.action, Action::Once(_)) && self.head.contains("Goal");
        if runs_goal { error } else { error.raised_by(Topic::functor(self.head)) }
    }
}

/// What built-ins keep between calls. Backtracking leaves it alone.
pub struct State {
    pub flags: flags::Flags,
    /// The solutions of each `findall/3` that is running.
    pub bags: Vec<Bag>,
    /// When the engine started.
    pub clock: Instant,
    pub streams: streams::Streams,
    pub tracing: tracing::Tracing,
    pub versions: reloading::Versions,
    /// The values of `nb_setval/2`.
    globals: FxHashMap<Atom, Stored>,
    /// The bytes that they take.
    globals_memory: usize,
    /// What `statistics/2` gave last, for each key.
    readings: FxHashMap<Atom, i64>,
    /// The latest number that `gensym/2` gave to each prefix.
    counters: FxHashMap<Atom, u64>,
    labels: relations::Labels,
}

#[derive(Default)]
pub struct Bag {
    solutions: Stored,
    /// The bytes of the bags around it, which cannot grow while it is open.
    outer_memory: usize,
}

impl Default for State {
    fn default() -> State {
        State {
            flags: Default::default(),
            bags: Vec::new(),
            clock: Instant::now(),
            streams: Default::default(),
            tracing: Default::default(),
            versions: Default::default(),
            globals: Default::default(),
            globals_memory: 0,
            readings: Default::default(),
            counters: Default::default(),
            labels: Default::default(),
        }
    }
}

impl State {
    pub fn memory(&self) -> usize {
        self.bags_memory() + self.globals_memory + self.streams.memory()
    }

    fn bags_memory(&self) -> usize {
        self.bags.last().map_or(0, |bag| bag.outer_memory + size_of::<Bag>() + bag.solutions.memory())
    }
}

impl Machine {
    /// Unifies `target` with the value that `make` builds.
    fn give(&mut self, target: Cell, make: impl FnOnce(&mut Machine) -> Result<Cell>) -> Result<bool> {
        let value = make(self)?;
        Ok(self.unify(target, value))
    }
}
