//! The graph while some of its links are uncertain, and the propagator that keeps a measure of it
//! between the bounds that a [`Rule`] gives.

use crate::fd::{Cost, Event, Literal, Narrowing, Outcome, Propagator, Status, Store, Trailed, Var, Watches};
use crate::graph::{Digraph, Vertex};
use crate::propagate::builder::Builder;
use std::rc::Rc;

/// With no more uncertain links than this, each is tried both ways against a rule's bounds.
const FEW: usize = 16;

pub type Link = (Vertex, Vertex);

pub struct Links {
    pub order: usize,
    pub all: Vec<(Link, Literal)>,
}

impl Links {
    pub fn literal(&self, link: Link) -> Literal {
        self.all.binary_search_by_key(&link, |own| own.0).map_or(Literal::FALSE, |place| self.all[place].1)
    }
}

/// A vertex with a link in `sure` is sure; one with links only in `possible` is optional.
pub struct Partial {
    pub sure: Digraph,
    pub possible: Digraph,
    pub uncertain: Vec<(Link, Literal)>,
}

impl Partial {
    pub fn new(links: &Links, truth: impl Fn(Literal) -> Option<bool>) -> Partial {
        let (mut sure, mut possible, mut uncertain) = (Vec::new(), Vec::new(), Vec::new());
        for &(link, literal) in &links.all {
            match truth(literal) {
                Some(false) => continue,
                Some(true) => sure.push(link),
                None => uncertain.push((link, literal)),
            }
            possible.push(link);
        }
        Partial { sure: Digraph::new(links.order, sure), possible: Digraph::new(links.order, possible), uncertain }
    }

    pub fn optional(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.possible.vertices().filter(|&vertex| !self.sure.touches(vertex))
    }

    pub fn drop_where(
        &self,
        store: &mut Store,
        rule: &'static str,
        mut doomed: impl FnMut(Vertex, Vertex) -> bool,
    ) -> Narrowing {
        store.because(rule);
        self.uncertain.iter().filter(|(link, _)| doomed(link.0, link.1)).try_for_each(|link| store.set(link.1, false))
    }

    /// Forces each link without which `broken` is true of the possible graph. It has to be a test that
    /// only a split component can make true, so that spanning trees hold all candidates.
    pub fn force_bridges(&self, store: &mut Store, rule: &'static str, broken: impl Fn(&Digraph) -> bool) -> Narrowing {
        store.because(rule);
        let (strong, possible) = (self.possible.strong_components(), &self.possible);
        let inward = spanning_links(possible, |vertex| possible.predecessors(vertex), |a, b| strong.together(a, b));
        let mut candidates =
            spanning_links(possible, |vertex| possible.successors(vertex), |a, b| strong.together(a, b));
        candidates.extend(inward.into_iter().map(|(head, tail)| (tail, head)));
        candidates.sort_unstable();
        let is_candidate = |link: Link| !strong.together(link.0, link.1) || candidates.binary_search(&link).is_ok();
        // Links between strong components can be many; as many as a tree has are tried.
        for &(_, literal) in self.uncertain.iter().filter(|link| is_candidate(link.0)).take(3 * possible.order()) {
            let rest = self
                .uncertain
                .iter()
                .filter(|link| link.1 != literal)
                .map(|link| link.0)
                .chain(self.sure.links().iter().copied());
            if broken(&Digraph::new(possible.order(), rest.collect())) {
                store.set(literal, true)?;
            }
        }
        Ok(())
    }
}

/// The links of a search forest that follows `next` wherever `allowed`.
fn spanning_links<'a>(
    graph: &Digraph,
    next: impl Fn(Vertex) -> &'a [Vertex],
    allowed: impl Fn(Vertex, Vertex) -> bool,
) -> Vec<Link> {
    let (mut seen, mut links) = (vec![false; graph.order()], Vec::new());
    for root in graph.vertices() {
        let mut pending: Vec<Vertex> =
            (!std::mem::replace(&mut seen[root.index()], true)).then_some(root).into_iter().collect();
        while let Some(vertex) = pending.pop() {
            for &other in next(vertex)
                .iter()
                .filter(|&&other| allowed(vertex, other) && !std::mem::replace(&mut seen[other.index()], true))
            {
                links.push((vertex, other));
                pending.push(other);
            }
        }
    }
    links
}

/// The pruning rule of one measure.
pub trait Rule: 'static {
    const NAME: &'static str;

    /// Encloses the measure of every final graph, and is exact where no link is uncertain.
    fn bounds(&self, graph: &Partial) -> (usize, usize);

    /// Forces and drops links, given the rule's `bounds` and the narrower ones that are `allowed`.
    fn tighten(
        &self,
        _graph: &Partial,
        _store: &mut Store,
        _bounds: (usize, usize),
        _allowed: (usize, usize),
    ) -> Narrowing {
        Ok(())
    }
}

/// A variable for the measure that a rule bounds.
pub fn measured<R: Rule>(rule: R, links: Rc<Links>, builder: &mut Builder) -> Var {
    let (low, high) = rule.bounds(&Partial::new(&links, |literal| builder.store.truth(literal)));
    if low == high {
        return Var::constant(low as i64);
    }
    let (measure, last) =
        (builder.store.new_range(low as i64, high as i64), [0; 2].map(|_| builder.store.new_trailed(-1)));
    builder.store.post(Bounded { rule, links, measure, last });
    measure
}

struct Bounded<R> {
    rule: R,
    links: Rc<Links>,
    measure: Var,
    /// The measure's bounds after the last run. While they stand and no link changes, there is nothing to do.
    last: [Trailed; 2],
}

impl<R: Rule> Propagator for Bounded<R> {
    fn name(&self) -> &'static str {
        R::NAME
    }

    fn cost(&self) -> Cost {
        Cost::Dear
    }

    fn watch(&self, watches: &mut Watches) {
        let mut literals: Vec<Var> = self.links.all.iter().map(|link| link.1.var()).collect();
        literals.sort_unstable();
        literals.dedup();
        watches.on_each(literals, Event::Fixed);
        watches.on(self.measure, Event::Bounds);
    }

    fn propagate(&mut self, store: &mut Store) -> Outcome {
        let links_changed = std::iter::from_fn(|| store.next_change()).count() > 0;
        if !links_changed && store.bounds(self.measure) == (store.get(self.last[0]), store.get(self.last[1])) {
            return Ok(Status::Fixpoint);
        }
        let graph = Partial::new(&self.links, |literal| store.truth(literal));
        let bounds = self.rule.bounds(&graph);
        store.because("the arcs that hold and those that still may bound the measure");
        store.set_bounds(self.measure, bounds.0 as i64, bounds.1 as i64)?;
        let (min, max) = store.bounds(self.measure);
        store.put(self.last[0], min);
        store.put(self.last[1], max);
        let allowed = (min as usize, max as usize);
        if allowed == bounds {
            return Ok(Status::entailed_if(min == max));
        }
        self.rule.tighten(&graph, store, bounds, allowed)?;
        if graph.uncertain.len() <= FEW && !store.is_busy() {
            store.because("otherwise the measure would leave its bounds");
            for (&(_, literal), truth) in graph.uncertain.iter().flat_map(|link| [(link, true), (link, false)]) {
                let assumed = |other: Literal| {
                    if other.id == literal.id { Some(truth == (other == literal)) } else { store.truth(other) }
                };
                let (low, high) = if store.truth(literal).is_none() {
                    self.rule.bounds(&Partial::new(&self.links, assumed))
                } else {
                    bounds
                };
                if low > allowed.1 || high < allowed.0 {
                    store.set(literal, !truth)?;
                }
            }
        }
        Ok(Status::Waiting)
    }
}
