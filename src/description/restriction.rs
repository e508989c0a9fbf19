//! Restrictions that compare the items of a collection with each other.

use super::model::RowOrder;
use super::scope::{compare, connect};
use super::{Designator, Error, ErrorKind, Item, MOST_ARCS, Result, Value};
use crate::fd::{Formula, Literal, Relation};
use rustc_hash::FxHashSet;

/// Each item that has all the columns is one row.
pub(super) fn rows(order: RowOrder, items: &[(Item, Literal)], columns: &[Designator]) -> Result<Formula> {
    if items.iter().any(|item| item.1 != Literal::TRUE) {
        return Err(Error::undecided());
    }
    let rows = items.iter().map(|(item, _)| columns.iter().map(|column| column.of(item)).collect::<Vec<Value>>());
    let rows: Vec<Vec<Value>> = rows.filter(|row| !row.contains(&Value::Missing)).collect();
    match order {
        RowOrder::Distinct => distinct(&rows),
        RowOrder::Increasing => connect(rows.windows(2), true, |pair| precedes(&pair[0], &pair[1])),
        RowOrder::Sizes(relation) => {
            let sizes: Vec<usize> = rows.iter().map(|row| Ok(row[0].collection()?.len())).collect::<Result<_>>()?;
            Ok(Formula::Const(sizes.windows(2).all(|pair| relation.holds(pair[0], pair[1]))))
        }
    }
}

fn distinct(rows: &[Vec<Value>]) -> Result<Formula> {
    let integers = rows.iter().map(|row| row.iter().map(Value::as_integer).collect::<Option<Vec<i64>>>());
    if let Some(different) = integers.collect::<Option<FxHashSet<_>>>() {
        return Ok(Formula::Const(different.len() == rows.len()));
    }
    if rows.len() * rows.len() / 2 > MOST_ARCS {
        let message =
            format!("distinct would compare more than {MOST_ARCS} pairs; use alldifferent for so many variables");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let pairs =
        rows.iter().enumerate().flat_map(|(place, row)| rows[..place].iter().map(move |earlier| (earlier, row)));
    connect(pairs, true, |(a, b)| connect(a.iter().zip(b), false, |(a, b)| compare(a, Relation::Ne, b)))
}

/// Strict lexicographic order.
fn precedes(first: &[Value], second: &[Value]) -> Result<Formula> {
    first.iter().zip(second).try_rfold(Formula::FALSE, |rest, (a, b)| {
        Ok(compare(a, Relation::Lt, b)?.or(compare(a, Relation::Eq, b)?.and(rest)))
    })
}
