//! Directed graphs on numbered vertices.

use super::{Partition, StrongComponents};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Vertex(u32);

impl Vertex {
    #[inline]
    pub fn new(index: usize) -> Vertex {
        Vertex(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A list of neighbours for each vertex, in one block.
#[derive(Clone)]
struct Lists {
    starts: Vec<u32>,
    neighbours: Vec<Vertex>,
}

impl Lists {
    fn new(order: usize, pairs: impl DoubleEndedIterator<Item = (Vertex, Vertex)> + Clone) -> Lists {
        let mut starts = vec![0; order + 1];
        pairs.clone().for_each(|(owner, _)| starts[owner.index()] += 1);
        (0..order).for_each(|owner| starts[owner + 1] += starts[owner]);
        let mut neighbours = vec![Vertex(0); starts[order] as usize];
        for (owner, neighbour) in pairs.rev() {
            starts[owner.index()] -= 1;
            neighbours[starts[owner.index()] as usize] = neighbour;
        }
        Lists { starts, neighbours }
    }

    fn of(&self, owner: Vertex) -> &[Vertex] {
        &self.neighbours[self.starts[owner.index()] as usize..self.starts[owner.index() + 1] as usize]
    }
}

#[derive(Clone)]
pub struct Digraph {
    links: Vec<(Vertex, Vertex)>,
    forward: Lists,
    backward: Lists,
}

impl Digraph {
    pub fn new(order: usize, links: Vec<(Vertex, Vertex)>) -> Digraph {
        let forward = Lists::new(order, links.iter().copied());
        let backward = Lists::new(order, links.iter().map(|&(tail, head)| (head, tail)));
        Digraph { links, forward, backward }
    }

    pub fn order(&self) -> usize {
        self.forward.starts.len() - 1
    }

    pub fn links(&self) -> &[(Vertex, Vertex)] {
        &self.links
    }

    pub fn successors(&self, vertex: Vertex) -> &[Vertex] {
        self.forward.of(vertex)
    }

    pub fn predecessors(&self, vertex: Vertex) -> &[Vertex] {
        self.backward.of(vertex)
    }

    pub fn has_link(&self, tail: Vertex, head: Vertex) -> bool {
        self.successors(tail).contains(&head)
    }

    pub fn touches(&self, vertex: Vertex) -> bool {
        !self.successors(vertex).is_empty() || !self.predecessors(vertex).is_empty()
    }

    /// The vertices that have a link.
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + '_ {
        (0..self.order()).map(Vertex::new).filter(|&vertex| self.touches(vertex))
    }

    pub fn reversed(&self) -> Digraph {
        let links = self.links.iter().map(|&(tail, head)| (head, tail)).collect();
        Digraph { links, forward: self.backward.clone(), backward: self.forward.clone() }
    }

    pub fn without_loops(&self) -> Digraph {
        Digraph::new(self.order(), self.links.iter().copied().filter(|link| link.0 != link.1).collect())
    }

    /// Its connected components; a vertex without links is in none.
    pub fn components(&self) -> Partition {
        Partition::connected(self)
    }

    /// Its strong components, those that others lead to first; a vertex without links is in none.
    pub fn strong_components(&self) -> Partition {
        let mut search = StrongComponents::default();
        search.run(self.order(), |vertex, place| {
            self.successors(Vertex::new(vertex)).get(place).map(|next| next.index())
        });
        Partition::from_labels(self, |vertex| search.component(vertex.index()))
    }

    /// For each vertex, whether it lies on a circuit; a loop is one.
    pub fn on_circuits(&self) -> Vec<bool> {
        let components = self.strong_components();
        (0..self.order())
            .map(Vertex::new)
            .map(|vertex| components.size_at(vertex) > 1 || self.has_link(vertex, vertex))
            .collect()
    }

    /// For each vertex, whether a path of at least one link leads to it from `start`.
    pub fn reached_from(&self, start: Vertex) -> Vec<bool> {
        self.forward.reached_from(start)
    }

    /// For each vertex, whether a path of at least one link leads from it to `end`.
    pub fn leading_to(&self, end: Vertex) -> Vec<bool> {
        self.backward.reached_from(end)
    }

    /// The path of `length` different vertices from `start` on which all but the last have one other successor.
    pub fn lone_path(&self, start: Vertex, length: usize) -> Option<Vec<Vertex>> {
        let mut path = vec![start];
        while path.len() < length {
            let last = path[path.len() - 1];
            let mut others = self.successors(last).iter().filter(|&&next| next != last);
            let next = *others.next().filter(|next| !path.contains(next) && others.next().is_none())?;
            path.push(next);
        }
        (length > 0).then_some(path)
    }

    /// A side for each vertex such that every link changes sides, if there is such a choice.
    pub fn two_colouring(&self) -> Option<Vec<bool>> {
        let mut sides: Vec<Option<bool>> = vec![None; self.order()];
        for root in self.vertices() {
            let mut pending = vec![(root, sides[root.index()].unwrap_or(false))];
            while let Some((vertex, side)) = pending.pop() {
                match sides[vertex.index()].replace(side) {
                    Some(known) if known != side => return None,
                    Some(_) => {}
                    None => pending.extend(
                        self.successors(vertex).iter().chain(self.predecessors(vertex)).map(|&next| (next, !side)),
                    ),
                }
            }
        }
        Some(sides.into_iter().map(|side| side == Some(true)).collect())
    }

    /// The shortest and the longest path from a source to a sink, once each strong component is one vertex.
    pub fn depths(&self) -> Option<(usize, usize)> {
        let components = self.strong_components();
        let (mut depths, mut entered) = (vec![None::<(usize, usize)>; components.len()], vec![false; components.len()]);
        let join = |a: Option<(usize, usize)>, b: (usize, usize)| Some(a.map_or(b, |a| (a.0.min(b.0), a.1.max(b.1))));
        for (own, members) in components.groups().iter().enumerate() {
            let next =
                members.iter().flat_map(|&member| self.successors(member)).filter_map(|&next| components.of(next));
            for next in next.filter(|&next| next != own) {
                let (shortest, longest) = depths[next].unwrap_or_default();
                (depths[own], entered[next]) = (join(depths[own], (shortest + 1, longest + 1)), true);
            }
        }
        depths
            .iter()
            .zip(entered)
            .filter(|(_, entered)| !entered)
            .map(|(depth, _)| depth.unwrap_or_default())
            .fold(None, join)
    }
}

impl Lists {
    fn reached_from(&self, start: Vertex) -> Vec<bool> {
        let (mut reached, mut pending) = (vec![false; self.starts.len() - 1], vec![start]);
        while let Some(vertex) = pending.pop() {
            pending.extend(self.of(vertex).iter().filter(|next| !std::mem::replace(&mut reached[next.index()], true)));
        }
        reached
    }
}

/// What each vertex reaches, worked out when it is first asked for.
pub struct Reach<'a> {
    graph: &'a Digraph,
    known: Vec<Option<Vec<bool>>>,
}

impl<'a> Reach<'a> {
    pub fn new(graph: &'a Digraph) -> Reach<'a> {
        Reach { graph, known: vec![None; graph.order()] }
    }

    pub fn from(&mut self, start: Vertex) -> &[bool] {
        self.known[start.index()].get_or_insert_with(|| self.graph.reached_from(start))
    }
}
