//! All arcs hold, or none does: the graph is really plain constraints.

use crate::description::{Condition, Generator, Measure, Result};
use crate::fd::{Domain, Formula, Relation, Store, Var};
use crate::propagate::Consistency;
use crate::propagate::compile::analysis::Signed;
use crate::propagate::compile::plan::Strength;
use crate::propagate::compile::pruners::Chain;
use crate::propagate::compile::{Compiler, Part};

/// Whether all arcs have to hold, or none; the measure that says so is then taken over.
fn verdict(compiler: &mut Compiler, part: &mut Part) -> Result<Option<bool>> {
    let on_items = part.is_on_items();
    let counts = |measure: &Measure| *measure == Measure::Arcs || on_items && *measure == Measure::Vertices;
    if part.measure(&Measure::Vertices).is_some_and(|open| compiler.builder.store.max(open.var) == 0) {
        return Ok(Some(false));
    }
    let Some(count) = part.measures.iter().find(|open| counts(&open.measure)).map(|open| open.var) else {
        return Ok(None);
    };
    let total = part.arc_total(compiler)?;
    let (min, max) = compiler.builder.store.bounds(count);
    Ok((min >= total || max == 0).then_some(min >= total))
}

fn take_over(compiler: &mut Compiler, part: &mut Part, all: bool) -> Result<()> {
    let (total, on_items) = (part.arc_total(compiler)?, part.is_on_items());
    for measure in [Measure::Arcs, Measure::Vertices].iter().take(1 + usize::from(on_items || !all)) {
        part.take(measure)
            .inspect(|&count| compiler.builder.store.restrict(count, &Domain::single(if all { total } else { 0 })));
    }
    Ok(())
}

pub fn plain(compiler: &mut Compiler, part: &mut Part) -> Result<()> {
    let Some(all) = verdict(compiler, part)? else { return Ok(()) };
    let shape = if all { "all arcs hold" } else { "no arc holds" };
    compiler.chose(
        part,
        shape,
        "each arc's condition is posted as a constraint",
        Strength::Parts,
        "O(1) for each arc of a changed variable",
    );
    let graph = part.instance.graph.clone();
    let negated = Condition::Not(Box::new(graph.condition.clone()));
    let (exactly, mut facts) = (compiler.consistency == Consistency::Domain, Vec::new());
    for ends in part.instance.initial_graph(&mut compiler.builder)?.arcs {
        compiler.builder.count_arc()?;
        part.instance.bind_ends(&ends);
        compiler.require(
            &mut part.instance.scope,
            if all { &graph.condition } else { &negated },
            |store: &mut Store, formula: Formula| {
                facts.extend((ends.len() == 1).then(|| formula.clone()));
                if exactly { store.impose_exactly(formula) } else { store.impose(formula) }
            },
        )?;
    }
    compiler.facts.extend(facts);
    // Symmetry comes with all arcs of a generator that makes each in both directions.
    if !all || part.has_two_ends() && matches!(part.generator(), Some(Generator::Clique(None | Some(Relation::Ne)))) {
        part.grant(crate::description::Class::Symmetric);
    }
    take_over(compiler, part, all)
}

/// All arcs of a path, or the lack of any, order the neighbours: one sweep each way does what a constraint for
/// each arc would in many.
pub fn chain(compiler: &mut Compiler, part: &mut Part) -> Result<()> {
    if part.generator() != Some(&Generator::Path) {
        return Ok(());
    }
    let (Some(all), graph) = (verdict(compiler, part)?, part.instance.graph.clone()) else { return Ok(()) };
    let split = part.split_condition(Signed(&graph.condition, all), compiler)?;
    let Some(split) = split.filter(|split| split.is_unguarded()) else { return Ok(()) };
    let [link] = &split.links[..] else { return Ok(()) };
    let views = |side: &[crate::fd::Expr]| side.iter().map(|value| value.as_var()).collect::<Option<Vec<Var>>>();
    let (Some(mut lesser), Some(mut greater)) = (views(&link.tail), views(&link.head)) else { return Ok(()) };
    if matches!(link.relation, Relation::Eq | Relation::Ne) || lesser.iter().zip(&greater).any(|(a, b)| a.id != b.id) {
        return Ok(());
    }
    if matches!(link.relation, Relation::Gt | Relation::Ge) {
        std::mem::swap(&mut lesser, &mut greater);
        lesser.reverse();
        greater.reverse();
    }
    let gap = i64::from(matches!(link.relation, Relation::Lt | Relation::Gt));
    Chain::post(compiler.builder.store, lesser.into_iter().map(|var| var.plus(gap)).collect(), greater);
    compiler.chose(
        part,
        "a path that orders its neighbours",
        "a sweep over the bounds in each direction",
        Strength::Domain,
        "O(n)",
    );
    take_over(compiler, part, all)
}
