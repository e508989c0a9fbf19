//! `min_id`, `max_id`, `min_od` and `max_od`.
//!
//! Each vertex has a degree, the sum of its links besides the loop. A bound on the greatest bounds
//! them all, and where one vertex alone can reach it, that one has to. The least is the same, over
//! the vertices that are present.

use crate::description::{InitialGraph, Side};
use crate::fd::Expr;
use crate::propagate::builder::{Builder, choose};
use crate::propagate::direct::Network;

impl Network {
    /// The number of links on one side of each vertex.
    pub(in crate::propagate::direct) fn degrees(
        &mut self,
        side: Side,
        with_loops: bool,
        builder: &mut Builder,
    ) -> Vec<Expr> {
        if self.has_short_arcs() {
            let vertices = self.instance.vertices();
            let degree = |vertex| {
                let mut places = self.incident(vertex, side);
                places.retain(|&place| with_loops || !InitialGraph::is_loop(&self.arcs[place].ends));
                self.count(&places, builder)
            };
            return vertices.map(degree).collect();
        }
        let mut degrees = vec![Expr::default(); self.instance.order()];
        for &((tail, head), literal) in
            self.links(builder).all.iter().filter(|(link, _)| with_loops || link.0 != link.1)
        {
            let degree = &mut degrees[if side == Side::In { head } else { tail }.index()];
            *degree = std::mem::take(degree) + literal;
        }
        degrees
    }

    pub(super) fn degree(&mut self, greatest: bool, side: Side, builder: &mut Builder) -> Expr {
        let way = if side == Side::In { "in" } else { "out" };
        let degrees = self.instance.vertices().zip(self.degrees(side, false, builder));
        let named = |(vertex, degree)| {
            builder.named(degree, || format!("the {way}-degree of {}", self.instance.vertex_name(vertex))).into()
        };
        let degrees: Vec<Expr> = degrees.map(named).collect();
        if greatest {
            return Expr::max(degrees);
        }
        // An absent vertex counts with a degree that none can have, and if all do, the least is 0.
        let (beyond, present) = (
            degrees.len() as i64,
            self.instance.vertices().map(|vertex| self.present(vertex, builder)).collect::<Vec<_>>(),
        );
        let counted = degrees
            .into_iter()
            .zip(&present)
            .map(|(degree, &present)| builder.store.var_for(choose(present, degree, beyond.into())).into());
        let least = Expr::min(counted.collect::<Vec<Expr>>());
        choose(builder.any(present), builder.store.var_for(least).into(), 0.into())
    }
}
