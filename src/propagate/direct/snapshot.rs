//! How a graph stands under the present domains, for those who want to look at it.

use super::Network;
use crate::description::{Call, Ends, Instance, Result};
use crate::fd::{Interval, Store};
use crate::propagate::builder::Builder;

pub struct Snapshot {
    /// Each arc of the initial graph, and whether it holds; `None` where that is uncertain.
    pub arcs: Vec<(Ends, Option<bool>)>,
    /// The bounds of each of the graph's measures.
    pub measures: Vec<Interval>,
    /// Whether each of its requirements holds.
    pub requirements: Vec<Option<bool>>,
}

/// The graphs of a call whose arguments may be open.
pub fn instances(store: &mut Store, call: &Call) -> Result<Vec<Instance>> {
    call.instances(&mut Builder::new(store))
}

/// Imposes nothing, and leaves the store as it was.
pub fn snapshot(store: &mut Store, instance: &Instance) -> Result<Snapshot> {
    let (observer, mark) = (store.observe(None), store.mark());
    let snapshot = take(&mut Builder::new(store), instance.clone());
    store.undo(mark);
    store.observe(observer);
    snapshot
}

fn take(builder: &mut Builder, mut instance: Instance) -> Result<Snapshot> {
    let (graph, initial) = (instance.graph.clone(), instance.initial_graph(builder)?);
    let mut network = Network::new(instance, builder)?;
    let literals: rustc_hash::FxHashMap<_, _> = (0..network.arcs.len())
        .map(|place| (network.arcs[place].ends.clone(), network.literal(place, builder)))
        .collect();
    network.bind(&graph.measures, builder)?;
    let mut requirements = Vec::new();
    for requirement in &graph.requirements {
        let formula = network.property(&requirement.property, builder)?;
        requirements.push(builder.literal(formula));
    }
    builder.store.propagate()?;
    let store = &*builder.store;
    let with_truth = |ends: Ends| (literals.get(&ends).map_or(Some(false), |&literal| store.truth(literal)), ends);
    let bounds =
        graph.measures.iter().map(|measured| Ok(network.instance.scope.get(measured.slot).number()?.bounds(store)));
    Ok(Snapshot {
        arcs: initial.arcs.into_iter().map(with_truth).map(|(truth, ends)| (ends, truth)).collect(),
        measures: bounds.collect::<Result<_>>()?,
        requirements: requirements.into_iter().map(|literal| store.truth(literal)).collect(),
    })
}
