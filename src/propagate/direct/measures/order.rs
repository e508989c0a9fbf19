//! `order`: the rank of a vertex is the longest path to it, loops aside.
//!
//! A vertex has a rank of at least k + 1 exactly where some link leads to it from one of at least k. These
//! clauses drop the links into a vertex whose rank is bounded, and force the last way to a rank that it needs.

use crate::fd::Literal;
use crate::graph::Vertex;
use crate::propagate::builder::Builder;
use crate::propagate::direct::Network;

impl Network {
    /// The vertices that can have this rank, each with the literal that says whether it does.
    pub(in crate::propagate::direct) fn of_rank(&mut self, rank: i64, builder: &mut Builder) -> Vec<(Vertex, Literal)> {
        if !(0..self.instance.order() as i64).contains(&rank) {
            return Vec::new();
        }
        let (links, mut deep) = (self.links(builder), Vec::new());
        let mut deeper: Vec<Literal> = self.instance.vertices().map(|vertex| self.present(vertex, builder)).collect();
        for step in 0..=rank {
            let mut ways = vec![Vec::new(); links.order];
            for &((tail, head), link) in links.all.iter().filter(|(link, _)| link.0 != link.1) {
                ways[head.index()].push(if step == 0 { link } else { builder.both(link, deeper[tail.index()]) });
            }
            deep = std::mem::replace(&mut deeper, ways.into_iter().map(|ways| builder.any(ways)).collect());
        }
        let exactly = |vertex: Vertex| {
            let literal = builder.both(deep[vertex.index()], !deeper[vertex.index()]);
            builder.name_open(literal, ["is ruled out", "holds"], || {
                format!("rank {rank} for {}", self.instance.vertex_name(vertex))
            });
            (vertex, literal)
        };
        self.instance.vertices().map(exactly).filter(|vertex| vertex.1 != Literal::FALSE).collect()
    }
}
