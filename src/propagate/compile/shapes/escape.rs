//! A path with one extra vertex that has to be reached from its start, as in a lexicographic order.
//!
//! The extra vertex is reached from position i exactly where i leads to it, or leads on and it is reached from
//! i + 1. One literal for each position carries that backwards, and the demand forwards.

use crate::description::{Generator, Property, Result, Value};
use crate::fd::{Formula, Literal};
use crate::graph::Vertex;
use crate::propagate::compile::plan::Strength;
use crate::propagate::compile::{Compiler, Part};

pub fn escape(compiler: &mut Compiler, part: &mut Part) -> Result<()> {
    let (graph, length) = (part.instance.graph.clone(), part.instance.inputs[0].len());
    let generator = Generator::Product(None, Some(Box::new([Generator::Path, Generator::Void])));
    if part.generator() != Some(&generator)
        || part.instance.order() != length + 1
        || length == 0
        || !part.has_two_ends()
    {
        return Ok(());
    }
    for place in part.requirements.clone() {
        let Property::Path { attribute, ends, joined, body } = &graph.requirements[place].property else { continue };
        let (Property::Holds(condition), [ends]) =
            (&**body, &part.instance.path_ends(ends, &mut compiler.builder)?[..])
        else {
            continue;
        };
        let names_only = |end: &crate::fd::Expr, wanted: usize| {
            let is_named =
                |vertex| part.instance.attribute(vertex, *attribute).map(|own| Formula::equal(own, end.clone())).ok();
            part.instance.vertices().all(|vertex| is_named(vertex) == Some(Formula::Const(vertex.index() == wanted)))
        };
        if !names_only(&ends[0], 0) || !names_only(&ends[1], length) {
            continue;
        }
        let mut reached = Literal::FALSE;
        for position in (0..length).rev() {
            compiler.builder.count_arc()?;
            let mut arc_to = |head| part.instance.arc(&[position, head].map(Vertex::new), &mut compiler.builder);
            let (exit, onward) =
                (arc_to(length)?, if position + 1 < length { arc_to(position + 1)? } else { Formula::FALSE });
            let (moves, exits) = (compiler.builder.literal(exit.clone().or(onward)), compiler.builder.literal(exit));
            let arrives = compiler.builder.any([exits, reached]);
            reached = compiler.builder.both(moves, arrives);
        }
        part.instance.scope.bind(*joined, Value::from(crate::fd::Expr::from(reached)));
        let formula = part.instance.scope.condition(condition, &mut compiler.builder)?;
        compiler.builder.store.impose(formula);
        compiler.chose(
            part,
            "a sequence with a way out",
            "dynamic programming over whether the rest can get out",
            Strength::Parts,
            "O(n)",
        );
        part.settle(place);
    }
    Ok(())
}
