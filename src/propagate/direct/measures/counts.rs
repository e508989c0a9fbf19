//! `narc`, `narc_no_loop`, `nvertex`, `nsource`, `nsink` and `distance`: sums of literals.
//!
//! A sum lies between its true literals and those that are not false. At the lower bound the uncertain
//! ones become false, at the upper bound true. A vertex that has to go drops its arcs, and one that has
//! to stay forces its last. A source is a vertex with an arc out and none in.

use crate::description::{InitialGraph, Result, Side};
use crate::fd::{Expr, Formula};
use crate::propagate::builder::Builder;
use crate::propagate::direct::Network;
use std::collections::BTreeMap;

impl Network {
    pub(super) fn arc_count(&mut self, with_loops: bool, builder: &mut Builder) -> Expr {
        let counted =
            (0..self.arcs.len()).filter(|&place| with_loops || !InitialGraph::is_loop(&self.arcs[place].ends));
        self.count(&counted.collect::<Vec<_>>(), builder)
    }

    pub(super) fn vertex_count(&mut self, builder: &mut Builder) -> Expr {
        self.instance.vertices().map(|vertex| self.present(vertex, builder)).sum()
    }

    pub(super) fn count_without(&mut self, side: Side, builder: &mut Builder) -> Expr {
        let other = if side == Side::In { Side::Out } else { Side::In };
        let vertices = self.instance.vertices();
        let lacks = |vertex| {
            let (own, other) = (self.has(vertex, side, builder), self.has(vertex, other, builder));
            builder.both(!own, other)
        };
        vertices.map(lacks).sum()
    }

    pub(super) fn distance(&mut self, builder: &mut Builder) -> Result<Expr> {
        let mut differences = BTreeMap::new();
        let mut rival = self.instance.rival(builder)?.map(|rival| Network::new(rival, builder)).transpose()?;
        for network in rival.iter_mut().chain([self]) {
            for place in 0..network.arcs.len() {
                let own = Formula::from(network.literal(place, builder));
                let difference = differences.entry(network.arcs[place].ends.clone()).or_insert(Formula::FALSE);
                *difference = own.iff(!difference.clone());
            }
        }
        Ok(differences.into_values().map(|difference| builder.literal(difference)).sum())
    }
}
