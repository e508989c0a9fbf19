//! About one arc for each item, counted or summed: the graph is really a counter.

use crate::description::{Generator, Instance, Measure, Property, Result};
use crate::fd::{Formula, Relation};
use crate::graph::Vertex;
use crate::propagate::compile::plan::{Choice, Strength};
use crate::propagate::compile::pruners::Among;
use crate::propagate::compile::{Compiler, Part};

const SHAPE: &str = "a counter";

/// Whether the initial graph has no more than a few arcs for each item.
fn is_sparse(instance: &Instance) -> bool {
    instance.graph.generators.iter().all(|generator| match generator {
        Generator::Own
        | Generator::Loop
        | Generator::Void
        | Generator::Path
        | Generator::Chain
        | Generator::Circuit => true,
        Generator::Product(relation, None) | Generator::SymmetricProduct(relation) => {
            *relation == Some(Relation::Eq) || instance.inputs.iter().any(|input| input.len() <= 2)
        }
        _ => false,
    })
}

fn is_sum(measure: &Measure) -> bool {
    use Measure::*;
    measure.reads_attributes() || matches!(measure, Arcs | ArcsBesidesLoops | Vertices | Without(_) | Distance)
}

pub fn counter(compiler: &mut Compiler, part: &mut Part) -> Result<()> {
    if part.is_on_items() {
        among(compiler, part)?;
    }
    if is_sparse(&part.instance) && !part.measures.is_empty() {
        if !part.requirements.is_empty() || !part.measures.iter().all(|open| is_sum(&open.measure)) {
            part.obstacle.get_or_insert("on this generator only counts and sums have a pruner");
            return Ok(());
        }
        compiler.chose(part, SHAPE, "a literal for each arc, and their sum", Strength::Parts, "O(n)");
        compiler.through_arcs(part)?;
    }
    Ok(())
}

/// Each item's condition is on one variable.
fn among(compiler: &mut Compiler, part: &mut Part) -> Result<()> {
    let alike = [Measure::Arcs, Measure::Vertices, Measure::Components, Measure::StrongComponents];
    let Some(count) = part.take_alike(compiler, &alike) else { return Ok(()) };
    let (mut members, mut sure, mut strength) = (Vec::new(), 0, Strength::Domain);
    for vertex in (0..part.instance.order()).map(Vertex::new) {
        compiler.builder.count_arc()?;
        let ends = [vertex; 2];
        let formula = part
            .instance
            .arc(&ends[..if part.generator() == Some(&Generator::Own) { 1 } else { 2 }], &mut compiler.builder)?;
        match (compiler.builder.store.as_membership(&formula), formula) {
            (_, Formula::Const(holds)) => sure += i64::from(holds),
            (Some((id, set)), _) => members.push((id.into(), set)),
            (None, formula) => {
                let literal = compiler.builder.literal(formula);
                members.push((literal.var(), crate::fd::Domain::single(i64::from(!literal.negated))));
                strength = Strength::Parts;
            }
        }
    }
    Among::post(compiler.builder.store, members, count.plus(-sure));
    compiler.chose(
        part,
        SHAPE,
        "counting the items that must and that may hold",
        strength,
        "O(1) for each changed variable",
    );
    Ok(())
}

/// A graph with a sum, a product or a range of attributes: those become the store's own arithmetic.
pub fn sums(compiler: &mut Compiler, instance: &Instance) -> Result<()> {
    let graph = &instance.graph;
    let plain = graph.requirements.iter().all(|requirement| matches!(requirement.property, Property::Holds(_)));
    let choice = if plain && is_sparse(instance) && graph.measures.iter().all(|measured| is_sum(&measured.measure)) {
        Choice::Pruner {
            shape: SHAPE,
            algorithm: "arithmetic on the items that are present",
            strength: Strength::Parts,
            cost: "O(n)",
        }
    } else {
        let left = graph.requirements.iter().map(|requirement| &*requirement.text).collect::<Vec<_>>().join(", ");
        Choice::Direct {
            left,
            why: Some("a sum has a pruner only alone, and where there is about one arc for each item"),
        }
    };
    compiler.note(instance, choice);
    let formula = compiler.builder.graph(instance.clone())?;
    compiler.builder.store.impose(formula);
    Ok(())
}
