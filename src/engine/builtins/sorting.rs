//! Sorting by the standard order of terms.

use super::Builtin;
use crate::engine::cell::Cell;
use crate::engine::exception::Result;
use crate::engine::machine::Machine;
use crate::syntax::Atom;

pub const BUILTINS: &[Builtin] = &[
    Builtin::once("sort(List, Sorted)", "Sorted is List in the standard order, without repeats.", |m, a| {
        sort(m, a, |_, item| Ok(item), "@<")
    }),
    Builtin::once("msort(List, Sorted)", "Sorted is List in the standard order, with its repeats.", |m, a| {
        sort(m, a, |_, item| Ok(item), "@=<")
    }),
    Builtin::once("keysort(Pairs, Sorted)", "Sorted has the pairs Key-Value by key; ties keep their order.", |m, a| {
        let key = |m: &Machine, pair| match m.parts(pair) {
            Some((Atom::MINUS, &[key, _])) => Ok(key),
            _ => Err(m.mismatch("pair", pair)),
        };
        sort(m, a, key, "@=<")
    }),
    Builtin::once(
        "sort(Key, Order, List, Sorted)",
        "Sorts on argument number Key (0: the whole item). Order is @<, @=<, @> or @>=.",
        |m, a| {
            let (position, order) = (m.natural(a[0])?, m.atom(a[1])?.name());
            if !["@<", "@=<", "@>", "@>="].contains(&order) {
                return Err(m.outside("order", a[1]));
            }
            let key = |m: &Machine, item| match position.checked_sub(1) {
                None => Ok(item),
                Some(index) => m
                    .parts(item)
                    .and_then(|parts| parts.1.get(index).copied())
                    .ok_or_else(|| m.mismatch("compound", item)),
            };
            sort(m, &a[2..], key, order)
        },
    ),
];

fn sort(
    machine: &mut Machine,
    args: &[Cell],
    key: impl Fn(&Machine, Cell) -> Result<Cell>,
    order: &str,
) -> Result<bool> {
    let keyed = machine.list(args[0])?.into_iter().map(|item| Ok((key(machine, item)?, item)));
    let mut keyed = keyed.collect::<Result<Vec<_>>>()?;
    let descending = order.contains('>');
    keyed.sort_by(|a, b| if descending { machine.compare(b.0, a.0) } else { machine.compare(a.0, b.0) });
    if !order.contains('=') {
        keyed.dedup_by(|a, b| machine.compare(a.0, b.0).is_eq());
    }
    let items: Vec<_> = keyed.into_iter().map(|(_, item)| item).collect();
    machine.give(args[1], |machine| Ok(machine.new_list(&items)))
}
