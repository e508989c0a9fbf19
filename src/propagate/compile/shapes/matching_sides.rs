//! `f(A) = g(B)` on a product: two sides grouped by value, each component one value's.

use super::occurrences::{Over, TOO_MANY_VALUES, can_count, combine, occurrences};
use crate::description::{Extreme, Generator, Measure, Property, Result, Side, Sizes};
use crate::fd::{Domain, Expr, Formula, Relation, Test, Var};
use crate::propagate::compile::analysis::distinct_constants;
use crate::propagate::compile::plan::Strength;
use crate::propagate::compile::pruners::{Among, Cover};
use crate::propagate::compile::{Compiler, Part};

const SHAPE: &str = "two sides grouped by value";

/// A measure's value on a component with so many sources and sinks, all linked.
fn on_component(measure: &Measure, sources: Expr, sinks: Expr) -> Option<(Over, Expr)> {
    Some(match measure {
        Measure::Vertices | Measure::StrongComponents => (Over::Sum, sources + sinks),
        Measure::Arcs | Measure::ArcsBesidesLoops => (Over::Sum, sources * sinks),
        Measure::Components => (Over::Sum, 1.into()),
        Measure::Without(side) => (Over::Sum, if *side == Side::In { sources } else { sinks }),
        Measure::SinkSourcePairs => (Over::Sum, Expr::min([sources, sinks])),
        Measure::Extreme(extreme, Sizes::Components) => (Over::Extreme(*extreme), sources + sinks),
        Measure::Extreme(extreme, Sizes::StrongComponents | Sizes::Depths) => (Over::Extreme(*extreme), 1.into()),
        Measure::Extreme(Extreme::Max, Sizes::Degrees(side)) => {
            (Over::Extreme(Extreme::Max), if *side == Side::In { sources } else { sinks })
        }
        Measure::TreeRoots | Measure::Extreme(Extreme::Min, Sizes::Degrees(_)) => (Over::Sum, 0.into()),
        _ => return None,
    })
}

fn value_on(measure: &Measure, &[sources, sinks]: &[Var; 2]) -> Option<Expr> {
    Some(on_component(measure, sources.into(), sinks.into())?.1)
}

pub fn matching_sides(compiler: &mut Compiler, part: &mut Part) -> Result<()> {
    if part.generator() != Some(&Generator::Product(None, None)) {
        return Ok(());
    }
    let is_counted = |(_, property): (usize, &Property)| matches!(property, Property::EachComponent(..));
    if part.measures.is_empty() && !part.properties().any(is_counted) {
        return Ok(());
    }
    let Some(split) = part.split(compiler)?.filter(|split| split.is_unguarded()) else { return Ok(()) };
    let [link] = &split.links[..] else { return Ok(()) };
    if link.relation != Relation::Eq {
        return Ok(());
    }
    let sides = [compiler.keys(&link.tail), compiler.keys(&link.head)];
    for (side, own, other) in [(Side::In, 0, &link.head), (Side::Out, 1, &link.tail)] {
        if let Some(constants) = distinct_constants(other) {
            against_constants(compiler, part, side, &sides[own], constants.into_iter().collect());
        }
    }
    by_value(compiler, part, &sides)
}

/// A source and a sink are linked where their keys are equal.
pub fn by_value(compiler: &mut Compiler, part: &mut Part, sides: &[Vec<Var>; 2]) -> Result<()> {
    cover(compiler, part, sides)?;
    if !part.is_covered() {
        by_counts(compiler, part, sides)?;
    }
    Ok(())
}

/// Each variable has one arc where it takes one of the constants, and none otherwise.
fn against_constants(compiler: &mut Compiler, part: &mut Part, side: Side, keys: &[Var], constants: Domain) {
    for measure in [Measure::Arcs, Measure::Without(side)] {
        if let Some(count) = part.take(&measure) {
            Among::post(compiler.builder.store, keys.iter().map(|&key| (key, constants.clone())).collect(), count);
            compiler.chose(
                part,
                "a counter",
                "counting the items that must and that may hold",
                Strength::Domain,
                "O(1) for each changed variable",
            );
        }
    }
}

/// Every sink is there, and no component has more sinks than sources: each sink has a source of its own.
fn cover(compiler: &mut Compiler, part: &mut Part, sides: &[Vec<Var>; 2]) -> Result<()> {
    let ([sources, sinks], all) = (sides, Measure::Without(Side::Out));
    if part.measure(&all).is_none_or(|open| compiler.builder.store.value(open.var) != Some(sinks.len() as i64)) {
        return Ok(());
    }
    let [some_sources, some_sinks] =
        sides.each_ref().map(|side| compiler.builder.store.new_range(1, side.len() as i64));
    let balanced = sources.len() == sinks.len();
    for place in part.requirements.clone() {
        let condition = part.on_component(compiler, place, |measure| value_on(measure, &[some_sources, some_sinks]))?;
        let Some(condition) = condition else { continue };
        let are_equal =
            condition.as_difference(Test::Zero).is_some() && condition == Formula::equal(some_sinks, some_sources);
        if condition == Formula::at_most(some_sinks, some_sources) || balanced && are_equal {
            compiler.afford(sources.len() * sinks.len())?;
            part.settle(place);
            part.take(&all);
            part.define(compiler, |measure, _| {
                (balanced && *measure == Measure::Without(Side::In)).then(|| (sources.len() as i64).into())
            });
            compiler.builder.store.post(Cover::new(sources.clone(), sinks.clone()));
            let algorithm = "a matching between the sides and its strong components";
            compiler.chose(
                part,
                "two sides grouped by value, a source for each sink",
                algorithm,
                Strength::Domain,
                "O(n²)",
            );
        }
    }
    Ok(())
}

fn by_counts(compiler: &mut Compiler, part: &mut Part, sides: &[Vec<Var>; 2]) -> Result<()> {
    let store = &*compiler.builder.store;
    let values = store.union(&sides[0]).intersection(&store.union(&sides[1]));
    if !can_count(&values, part.instance.order()) {
        part.obstacle = Some(TOO_MANY_VALUES);
        return Ok(());
    }
    let [sources, sinks] = sides.each_ref().map(|keys| occurrences(compiler, keys, &values));
    let present = |sources: Var, sinks: Var| Formula::at_most(1, sources).and(Formula::at_most(1, sinks));
    let beyond = part.instance.order() as i64 + 1;
    part.define(compiler, |measure, compiler| {
        let over = on_component(measure, 0.into(), 0.into())?.0;
        let component = |(&sources, &sinks): (&Var, &Var)| {
            Some((present(sources, sinks), on_component(measure, sources.into(), sinks.into())?.1))
        };
        Some(combine(compiler, over, &sources.iter().zip(&sinks).map(component).collect::<Option<Vec<_>>>()?, beyond))
    });
    let groups = sources.iter().zip(&sinks).map(|(&sources, &sinks)| (present(sources, sinks), [sources, sinks]));
    part.require_of_each(compiler, &groups.collect::<Vec<_>>(), value_on)?;
    part.obstacle = Some("this property does not follow from the sizes of the groups");
    compiler.chose(
        part,
        SHAPE,
        "a counter for each value on each side, and the measures as functions of those",
        Strength::Partial,
        "O(n d)",
    );
    Ok(())
}
