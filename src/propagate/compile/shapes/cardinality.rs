//! Counters under `foreach`, each for another value of the same variables: together they are a flow.

use super::occurrences::count_values;
use crate::description::{Condition, Formals, Generator, Measure, Result};
use crate::fd::{Expr, Relation, Var};
use crate::propagate::Consistency;
use crate::propagate::compile::analysis::{Signed, distinct_constants, summands};
use crate::propagate::compile::part::Open;
use crate::propagate::compile::plan::Strength;
use crate::propagate::compile::{Compiler, Part};

/// The variables that all graphs count, and the value that each graph counts.
fn recognise(compiler: &mut Compiler, parts: &mut [Part]) -> Option<(Vec<Expr>, Vec<i64>)> {
    let (graph, (iterator, _)) = (parts[0].instance.graph.clone(), parts[0].instance.iterated()?);
    let (Some(Generator::Own), Formals::Ends(ends)) = (parts[0].generator(), &graph.formals) else { return None };
    let [Signed(Condition::Compare(left, relation, right), sign)] = Signed(&graph.condition, true).conjuncts()[..]
    else {
        return None;
    };
    let mut terms = Vec::new();
    summands(left, 1, &mut terms);
    summands(right, -1, &mut terms);
    let (own, others): (Vec<_>, Vec<_>) = terms.into_iter().partition(|term| term.1.mentions(ends[0]));
    let varies =
        relation.mentions(iterator) || relation.mentions(ends[0]) || own.iter().any(|term| term.1.mentions(iterator));
    let is_counted =
        |part: &Part| part.measures.iter().any(|open| matches!(open.measure, Measure::Arcs | Measure::Vertices));
    if varies || parts[0].instance.inputs_mention(iterator) || !parts.iter().all(is_counted) {
        return None;
    }
    let relation = parts[0].instance.scope.relation(relation, &mut compiler.builder).ok()?;
    let keys = parts[0]
        .sum_for_each(0, ends[0], &own, compiler)
        .filter(|_| relation == if sign { Relation::Eq } else { Relation::Ne })?;
    let upright = keys.iter().find_map(Expr::leading_coefficient).map_or(1, i64::signum);
    let value = |part: &mut Part| {
        let term = |&(sign, term): &(i64, _)| {
            Some(part.instance.scope.number(term, &mut compiler.builder).ok()? * (-sign * upright))
        };
        others.iter().map(term).sum::<Option<Expr>>()
    };
    let values = distinct_constants(&parts.iter_mut().map(value).collect::<Option<Vec<Expr>>>()?)?;
    Some((keys.into_iter().map(|key| key * upright).collect(), values))
}

pub fn cardinality(compiler: &mut Compiler, parts: &mut [Part]) -> Result<()> {
    let Some((keys, values)) = recognise(compiler, parts) else { return Ok(()) };
    // With counts that are variables of the user's, domain consistency is NP-hard.
    let within_limits = |open: &Open| open.private && compiler.builder.store.domain(open.var).ranges().len() == 1;
    let bounds_only = parts.iter().all(|part| matches!(&part.measures[..], [open] if within_limits(open)));
    let mut counts: Vec<(i64, Var)> = Vec::new();
    for (part, value) in parts.iter_mut().zip(values) {
        counts.extend(part.take_alike(compiler, &[Measure::Arcs, Measure::Vertices]).map(|count| (value, count)));
    }
    let shape = "a counter for each of several values";
    match compiler.consistency {
        Consistency::Value => compiler.chose(
            &parts[0],
            shape,
            "counting, all values at once",
            Strength::Value,
            "O(1) for each removed value",
        ),
        _ => {
            let strength = if bounds_only { Strength::Domain } else { Strength::Partial };
            compiler.chose(
                &parts[0],
                shape,
                "a flow from variables to values (Régin)",
                strength,
                "O(n d) for each variable that changes its value",
            );
        }
    }
    compiler.afford(keys.len() * counts.len())?;
    let keys = compiler.keys(&keys);
    count_values(compiler, keys, counts);
    Ok(())
}
