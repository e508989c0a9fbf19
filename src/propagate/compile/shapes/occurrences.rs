//! How often each value occurs, as variables. Where equal ends make the arcs, every component is one
//! value's, so most measures are sums or extremes of functions of these counts.

use crate::description::Extreme;
use crate::fd::{Domain, Expr, Formula, Relation, Var};
use crate::propagate::Consistency;
use crate::propagate::builder::choose;
use crate::propagate::compile::Compiler;
use crate::propagate::compile::pruners::{Counting, Flow};

/// The most values that get a counter, and the most pairs of a value and a variable.
const MOST_VALUES: u64 = 1 << 12;
const MOST_PAIRS: u64 = 1 << 24;

pub const TOO_MANY_VALUES: &str = "the variables have too many values to count each; give them their domains first";

/// How a measure follows from its value on each component.
#[derive(Clone, Copy, PartialEq)]
pub enum Over {
    Sum,
    Extreme(Extreme),
}

pub fn can_count(values: &Domain, keys: usize) -> bool {
    values.size() <= MOST_VALUES && values.size() * keys as u64 <= MOST_PAIRS
}

/// Ties each count to the number of keys that take its value.
pub fn count_values(compiler: &mut Compiler, keys: Vec<Var>, mut counts: Vec<(i64, Var)>) {
    counts.sort_unstable();
    let store = &mut *compiler.builder.store;
    if compiler.consistency > Consistency::Value {
        let values: Domain = counts.iter().map(|count| count.0).collect();
        let closed = keys.iter().all(|&key| store.lies_in(key, &values) == Some(true));
        let total: Expr = counts.iter().map(|count| count.1).sum();
        store.impose(Formula::compare(total, if closed { Relation::Eq } else { Relation::Le }, keys.len() as i64));
        Flow::post(store, keys.clone(), counts.clone());
    }
    Counting::post(store, keys, counts);
}

/// A new count for each value.
pub fn occurrences(compiler: &mut Compiler, keys: &[Var], values: &Domain) -> Vec<Var> {
    if let Some(constants) = keys.iter().map(|key| key.as_constant()).collect::<Option<Vec<i64>>>() {
        return values
            .values()
            .map(|value| Var::constant(constants.iter().filter(|&&key| key == value).count() as i64))
            .collect();
    }
    let mut count = |value| {
        let count = compiler.builder.store.new_range(0, keys.len() as i64);
        compiler.builder.store.name_var(count, || format!("the occurrences of {value}"));
        count
    };
    let counts: Vec<Var> = values.values().map(&mut count).collect();
    count_values(compiler, keys.to_vec(), values.values().zip(counts.iter().copied()).collect());
    counts
}

/// Each component's value counts where its formula holds; `beyond` exceeds them all.
pub fn combine(compiler: &mut Compiler, over: Over, components: &[(Formula, Expr)], beyond: i64) -> Expr {
    let mut all_or = |otherwise: i64| {
        let value = |(present, value): &(Formula, Expr)| match present {
            Formula::In(id, set) if value.vars().iter().all(|other| other == id) => {
                let own = |count| {
                    if set.contains(count) { value.value(&|_| count).unwrap_or_default() as i64 } else { otherwise }
                };
                compiler.function_of((*id).into(), own).into()
            }
            _ => {
                let chosen = choose(compiler.builder.literal(present.clone()), value.clone(), otherwise.into());
                compiler.builder.store.var_for(chosen).into()
            }
        };
        components.iter().map(value).collect::<Vec<Expr>>()
    };
    match over {
        Over::Sum => all_or(0).into_iter().sum(),
        Over::Extreme(Extreme::Max) => Expr::max(all_or(0)),
        Over::Extreme(Extreme::Min) => {
            let least = Expr::min(all_or(beyond));
            let least = compiler.builder.store.var_for(least);
            compiler.function_of(least, |least| if least == beyond { 0 } else { least }).into()
        }
        Over::Extreme(Extreme::Range) => {
            let [least, greatest] = [Extreme::Min, Extreme::Max].map(|extreme| {
                let value = combine(compiler, Over::Extreme(extreme), components, beyond);
                compiler.builder.store.var_for(value)
            });
            Expr::from(greatest) - least
        }
    }
}
