//! Dominators, by the iteration of Cooper, Harvey and Kennedy.

use super::{Digraph, Vertex};

/// Which vertices lie on every path from a root to another.
pub struct Dominators {
    /// For each vertex that the root reaches, the span of its subtree in a walk of the dominator tree.
    spans: Vec<Option<(usize, usize)>>,
}

/// The vertices that `root` reaches, each after all that were first reached through it, and how many those were.
fn postorder(graph: &Digraph, root: Vertex) -> Vec<(Vertex, usize)> {
    let (mut seen, mut order, mut path) =
        (vec![false; graph.order()], Vec::new(), vec![(root, 0, graph.successors(root).iter())]);
    seen[root.index()] = true;
    while let Some((vertex, before, successors)) = path.last_mut() {
        match successors.find(|next| !std::mem::replace(&mut seen[next.index()], true)) {
            Some(&next) => path.push((next, order.len(), graph.successors(next).iter())),
            None => {
                order.push((*vertex, order.len() - *before));
                path.pop();
            }
        }
    }
    order
}

impl Dominators {
    pub fn new(graph: &Digraph, root: Vertex) -> Dominators {
        let order = postorder(graph, root);
        let mut places = vec![None; graph.order()];
        order.iter().enumerate().for_each(|(place, (vertex, _))| places[vertex.index()] = Some(place));
        // Immediate dominators, by place in the order. The root is last.
        let last = order.len() - 1;
        let mut parents: Vec<Option<usize>> = (0..=last).map(|place| (place == last).then_some(last)).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for place in (0..last).rev() {
                let known = graph.predecessors(order[place].0).iter().filter_map(|vertex| places[vertex.index()]);
                let parent = known.filter(|&other| parents[other].is_some()).reduce(|mut a, mut b| {
                    while a != b {
                        let lower = if a < b { &mut a } else { &mut b };
                        *lower = parents[*lower].unwrap_or(last);
                    }
                    a
                });
                changed |= std::mem::replace(&mut parents[place], parent) != parent;
            }
        }
        let links = (0..last).filter_map(|place| Some((order[parents[place]?].0, order[place].0)));
        let mut spans = vec![None; graph.order()];
        for (place, (vertex, below)) in
            postorder(&Digraph::new(graph.order(), links.collect()), root).into_iter().enumerate()
        {
            spans[vertex.index()] = Some((place - below, place));
        }
        Dominators { spans }
    }

    pub fn reaches(&self, vertex: Vertex) -> bool {
        self.spans[vertex.index()].is_some()
    }

    /// Whether every path from the root to `vertex` passes `gate`.
    pub fn dominates(&self, gate: Vertex, vertex: Vertex) -> bool {
        self.spans[gate.index()]
            .zip(self.spans[vertex.index()])
            .is_some_and(|(outer, inner)| outer.0 <= inner.0 && inner.1 <= outer.1)
    }
}
