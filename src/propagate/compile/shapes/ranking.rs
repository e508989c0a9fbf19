//! `A < B` on a clique with its loops, and `order`: the graph is really a ranking by value.

use crate::description::{Generator, Property, Result};
use crate::fd::{Expr, Formula, Literal, Relation, Var};
use crate::propagate::builder::choose;
use crate::propagate::compile::analysis::{Signed, distinct_constants};
use crate::propagate::compile::plan::Strength;
use crate::propagate::compile::pruners::Extremum;
use crate::propagate::compile::{Compiler, Part};
use crate::propagate::direct::Alternatives;

/// The values by which the items are ranked, and whether the greatest comes first.
fn recognise(compiler: &mut Compiler, part: &mut Part) -> Result<Option<(Vec<Expr>, bool)>> {
    // An arc is missing where its ends differ and are not in order.
    let graph = part.instance.graph.clone();
    let Some(mut split) =
        part.split_condition(Signed(&graph.condition, false), compiler)?.filter(|split| split.is_unguarded())
    else {
        return Ok(None);
    };
    split.links.sort_by_key(|link| link.relation != Relation::Ne);
    let [apart, order] = &split.links[..] else { return Ok(None) };
    let has_loops = apart.relation == Relation::Ne && apart.is_symmetric() && distinct_constants(&apart.tail).is_some();
    let is_strict = order.is_symmetric() && matches!(order.relation, Relation::Ge | Relation::Le);
    Ok((has_loops && is_strict).then(|| (order.tail.clone(), order.relation == Relation::Le)))
}

pub fn ranking(compiler: &mut Compiler, part: &mut Part) -> Result<()> {
    let graph = part.instance.graph.clone();
    for place in part.requirements.clone() {
        let (Some(Generator::Clique(None)), Property::Order { rank, default, attribute, value, body }) =
            (part.generator(), &graph.requirements[place].property)
        else {
            continue;
        };
        let (Property::Holds(condition), Some((ranked, greatest))) = (&**body, recognise(compiler, part)?) else {
            continue;
        };
        let (rank, keys) =
            (part.instance.scope.integer(rank, "a rank", &mut compiler.builder)?, compiler.keys(&ranked));
        let Some((best, exists)) = of_rank(compiler, &keys, rank, greatest) else {
            part.obstacle = Some("a rank above 0 needs bounded variables, and fewer ranks than items");
            continue;
        };
        let attributes: Vec<Expr> = part
            .instance
            .vertices()
            .map(|vertex| part.instance.attribute(vertex, *attribute))
            .collect::<Result<_>>()?;
        let default = part.instance.scope.number(default, &mut compiler.builder)?;
        let mut holds_for = |candidate: Expr, compiler: &mut Compiler| {
            part.instance.scope.bind(*value, candidate.into());
            part.instance.scope.condition(condition, &mut compiler.builder)
        };
        let mut options = vec![Formula::from(!exists).and(holds_for(default, compiler)?)];
        if attributes == ranked {
            options.push(Formula::from(exists).and(holds_for(best.into(), compiler)?));
        } else {
            for (attribute, &key) in attributes.iter().zip(&keys) {
                options.push(Formula::equal(key, best).and(holds_for(attribute.clone(), compiler)?));
            }
        }
        options.retain(|option| *option != Formula::FALSE);
        let strength = if rank == 0 && attributes == ranked { Strength::Domain } else { Strength::Partial };
        if options.len() > 1 {
            let literals: Vec<(Literal, Formula)> =
                options.into_iter().map(|option| (compiler.builder.literal(option.clone()), option)).collect();
            options = literals.iter().map(|option| option.0.into()).collect();
            Alternatives::post(compiler.builder.store, Literal::TRUE, literals);
        }
        compiler.builder.store.impose_exactly(Formula::any(options));
        compiler.chose(
            part,
            "a ranking by value",
            "bounds and supports of the first value, once for each rank",
            strength,
            "O(n) for each rank",
        );
        part.settle(place);
    }
    Ok(())
}

/// The value of that rank, and whether there is one.
fn of_rank(compiler: &mut Compiler, keys: &[Var], rank: i64, greatest: bool) -> Option<(Var, Literal)> {
    let all = compiler.builder.store.union(keys);
    if rank != 0 && (!all.is_finite() || !(0..keys.len() as i64).contains(&rank)) {
        return None;
    }
    // Those of the ranks before stand behind all values.
    let (last, later) = if greatest { (all.min() - 1, Relation::Lt) } else { (all.max() + 1, Relation::Gt) };
    let mut best = Extremum::post(compiler.builder.store, keys.to_vec(), greatest);
    for _ in 0..rank {
        let remaining = |&key: &Var| {
            let stays = compiler.builder.literal(Formula::compare(key, later, best));
            let remaining = compiler.builder.store.var_for(choose(stays, key.into(), last.into()));
            compiler.builder.store.impose(Formula::from(stays).iff(Formula::equal(remaining, key)));
            remaining
        };
        let remaining = keys.iter().map(remaining).collect();
        best = Extremum::post(compiler.builder.store, remaining, greatest);
    }
    Some((
        best,
        if rank == 0 { Literal::TRUE } else { compiler.builder.literal(Formula::compare(best, Relation::Ne, last)) },
    ))
}
