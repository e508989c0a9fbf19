//! Reading terms and characters.

use super::Builtin;
use crate::engine::cell::Cell;
use crate::engine::exception::Result;
use crate::engine::machine::Machine;
use crate::syntax::{Extent, clause_extent};

pub const BUILTINS: &[Builtin] = &[
    Builtin::once("get_code(Stream, Code)", "Reads a character's code, or -1 at the end.", |m, a| code(m, a, true)),
    Builtin::once("peek_code(Stream, Code)", "Like get_code/2, but leaves the character unread.", |m, a| {
        code(m, a, false)
    }),
    Builtin::once("$read(Stream, Term, Bindings)", "", |m, a| {
        let input = m.input(m.stream(a[0])?, |text| matches!(clause_extent(text), Extent::Complete(_)))?;
        let text = match clause_extent(input.rest()) {
            Extent::Complete(length) => input.take(length),
            Extent::Unfinished => input.take(input.rest().len()),
            Extent::Blank => "end_of_file".into(),
        };
        m.give_clause(m.parse(&text), a[1], a[2])
    }),
];

fn code(machine: &mut Machine, args: &[Cell], consume: bool) -> Result<bool> {
    let input = machine.input(machine.stream(args[0])?, |text| !text.is_empty())?;
    let next = input.rest().chars().next();
    input.take(next.filter(|_| consume).map_or(0, char::len_utf8));
    Ok(machine.unify(args[1], Cell::Int(next.map_or(-1, |character| character as i64))))
}
