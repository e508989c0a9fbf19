//! What directives need: loading, declarations and operators.

use super::Builtin;
use crate::engine::cell::Cell;
use crate::engine::exception::{Exception, Result};
use crate::engine::machine::Machine;
use crate::syntax::{Atom, OperatorType, Term};

pub const BUILTINS: &[Builtin] = &[
    Builtin::once("op(Priority, Type, Names)", "Declares operators. Priority 0 removes them.", op),
    Builtin::once("$operators(Declarations)", "", |m, a| {
        let declaration = |(name, kind, priority): (Atom, OperatorType, u16)| {
            Term::compound("op", vec![Term::Int(priority.into()), Term::atom(kind.name()), Term::Atom(name)])
        };
        let all = Term::list(m.operators.iter().map(|(name, op)| declaration((name, op.kind, op.priority))).collect());
        m.give(a[0], |m| Ok(m.import(&all)))
    }),
    Builtin::once("$consult(File, Again)", "", |m, a| {
        done!(m.consult(std::path::Path::new(&*m.text(a[0])?), a[1] == Cell::Atom(Atom::TRUE))?)
    }),
    Builtin::once("$declare(Kind, Indicator)", "", |m, a| {
        let kind = m.atom(a[0])?.name();
        let id = m.claim(m.indicator(a[1])?)?;
        let predicate = &mut m.program[id];
        done!(*(if kind == "dynamic" { &mut predicate.dynamic } else { &mut predicate.multifile }) = true)
    }),
    Builtin::once("$module(Exports)", "", |m, a| {
        done!(m.begin_module(m.list(a[0])?.into_iter().map(|export| m.indicator(export)).collect::<Result<_>>()?))
    }),
    Builtin::once("$defer(Goal)", "", |m, a| Ok(m.defer(m.export(a[0])?.term))),
    Builtin::once("$warn(Text)", "", |m, a| done!(m.warn(m.text(a[0])?.into()))),
];

fn op(machine: &mut Machine, args: &[Cell]) -> Result<bool> {
    let priority = u16::try_from(machine.integer(args[0])?).ok().filter(|&priority| priority <= 1200);
    let priority = priority.ok_or_else(|| machine.outside("operator_priority", args[0]))?;
    let kind = OperatorType::named(machine.atom(args[1])?.name());
    let kind = kind.ok_or_else(|| machine.outside("operator_specifier", args[1]))?;
    let names = machine.unqualified(args[2]);
    for name in if let Cell::Struct(_) = names { machine.list(names)? } else { vec![names] } {
        match machine.atom(name)? {
            name @ (Atom::COMMA | Atom::NIL | Atom::CURLY) => {
                return Err(Exception::permission("modify", "operator", Term::Atom(name)));
            }
            name => machine.operators.define(priority, kind, name),
        }
    }
    Ok(true)
}
