//! Labeling. `library/search.pl` reads the options.

use std::time::Instant;

use super::Builtin;
use crate::engine::cell::Cell;
use crate::engine::exception::Result;
use crate::engine::machine::{Generator, Machine, Step};
use crate::fd::{Branching, Direction, Mark, Objective, Search, Selection, Strategy};
use crate::syntax::Atom;

pub const BUILTINS: &[Builtin] = &[
    Builtin::control("$label(Selection, Direction, Branching, Objective, Milliseconds, Xs, Outcome)", "", label),
    Builtin::once("$best_so_far(Value)", "", |m, a| {
        m.store.progress.best = if let Cell::Int(value) = a[0] { Some(value) } else { None };
        Ok(true)
    }),
    Builtin::once("$fd_counter(Key, Value)", "", |m, a| {
        let totals = &mut m.store.statistics;
        let counter = match a[0] {
            key if key == Cell::atom("resumptions") => &mut totals.resumptions,
            key if key == Cell::atom("entailments") => &mut totals.entailments,
            key if key == Cell::atom("prunings") => &mut totals.prunings,
            key if key == Cell::atom("backtracks") => &mut totals.backtracks,
            _ => &mut totals.constraints,
        };
        let value = Cell::Int(std::mem::take(counter) as i64);
        Ok(m.unify(a[1], value))
    }),
];

fn label(machine: &mut Machine, args: &[Cell]) -> Result<Step> {
    let selection = match machine.atom(args[0])?.name() {
        "ff" => Selection::SmallestDomain,
        "ffc" => Selection::MostConstrained,
        "anti_first_fail" => Selection::LargestDomain,
        "min" => Selection::SmallestMin,
        "max" => Selection::LargestMax,
        _ => Selection::Leftmost,
    };
    let direction = if machine.atom(args[1])?.name() == "down" { Direction::Down } else { Direction::Up };
    let branching = match machine.atom(args[2])?.name() {
        "enum" => Branching::Enumerate,
        "bisect" => Branching::Bisect,
        _ => Branching::Step,
    };
    let objective = match machine.view(args[3]) {
        Some(("minimize", &[cost])) => Some(Objective::Minimize(machine.fd_var(cost)?)),
        Some(("maximize", &[gain])) => Some(Objective::Maximize(machine.fd_var(gain)?)),
        _ => None,
    };
    let deadline = if args[4] == Cell::NIL { None } else { machine.deadline_in(args[4])? };
    let vars = machine.list(args[5])?.into_iter().map(|cell| machine.fd_var(cell)).collect::<Result<_>>()?;
    let search = Search::new(vars, Strategy { selection, direction, branching }, objective);
    let found = Atom::new(if objective.is_some() { "optimality" } else { "success" });
    let root = machine.store.mark();
    machine.generate(args[6], Labeling { search, deadline, found, root })
}

struct Labeling {
    search: Search,
    deadline: Option<Instant>,
    /// The outcome for a solution that is found in time.
    found: Atom,
    root: Mark,
}

impl Generator for Labeling {
    fn next(&mut self, machine: &mut Machine) -> Result<Option<Cell>> {
        machine.introduce_variables();
        let result = machine.before(self.deadline, |Machine { store, host, state, .. }| {
            Ok(self.search.next(store, &mut |progress| match state.tracing.journal {
                // A fault in writing shows again in the flush below.
                Some(_) => _ = state.tracing.flush(&mut **host),
                None => host.progress(progress),
            })?)
        });
        machine.state.tracing.flush(&mut *machine.host)?;
        let outcome = match result? {
            Some(false) => return Ok(None),
            Some(true) => Cell::Atom(self.found),
            None => {
                machine.store.undo(self.root);
                Cell::atom(if self.search.settle_for_best(&mut machine.store)? { "success" } else { "time_out" })
            }
        };
        machine.wake_fixed();
        Ok(Some(outcome))
    }

    fn is_exhausted(&self) -> bool {
        self.search.is_exhausted()
    }
}
