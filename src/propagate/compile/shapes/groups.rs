//! `f(A) = f(B)` on a clique: the graph is really the variables grouped by value.

use super::occurrences::{Over, TOO_MANY_VALUES, can_count, combine, occurrences};
use crate::description::{Class, Extreme, Generator, Measure, Property, Result, Sizes};
use crate::fd::{self, Division, Domain, Expr, Formula, Relation, Var};
use crate::propagate::Consistency;
use crate::propagate::compile::analysis::{Link, Signed, Split};
use crate::propagate::compile::plan::Strength;
use crate::propagate::compile::pruners::{Among, DistinctBounds, DistinctDomains, DistinctValues, ValueCount};
use crate::propagate::compile::{Compiler, Part};

const SHAPE: &str = "variables grouped by value";

/// Which arcs a clique has within a group.
#[derive(Clone, Copy)]
pub struct Clique {
    loops: bool,
    both_ways: bool,
}

impl Clique {
    /// The arcs whose ends have places in all these relations.
    pub fn of(relations: &[Relation]) -> Clique {
        let holds = |order| relations.iter().all(|relation| relation.holds(1, order));
        Clique { loops: holds(1), both_ways: holds(0) && holds(2) }
    }

    /// The size from which a group has an arc.
    fn least(self) -> i64 {
        if self.loops { 1 } else { 2 }
    }

    /// A measure's value on a group of `size` that has an arc.
    fn measure(self, measure: &Measure, size: Expr) -> Option<(Over, Expr)> {
        let pairs =
            (size.clone() * (size.clone() - 1)).divide(Division::Truncated, if self.both_ways { 1 } else { 2 }.into());
        Some(match measure {
            Measure::Vertices => (Over::Sum, size),
            Measure::Arcs => (Over::Sum, pairs + size * i64::from(self.loops)),
            Measure::ArcsBesidesLoops => (Over::Sum, pairs),
            Measure::Components => (Over::Sum, 1.into()),
            Measure::StrongComponents => (Over::Sum, if self.both_ways { 1.into() } else { size }),
            Measure::Without(_) | Measure::SinkSourcePairs => {
                (Over::Sum, i64::from(!self.loops && !self.both_ways).into())
            }
            Measure::TreeRoots => (Over::Sum, 0.into()),
            Measure::Extreme(extreme, Sizes::StrongComponents) if !self.both_ways => {
                (Over::Extreme(*extreme), 1.into())
            }
            Measure::Extreme(extreme, Sizes::Components | Sizes::StrongComponents) => (Over::Extreme(*extreme), size),
            Measure::Extreme(extreme, Sizes::Degrees(_)) if self.both_ways || *extreme == Extreme::Max => {
                (Over::Extreme(*extreme), size - 1)
            }
            _ => return None,
        })
    }

    fn value(self, measure: &Measure, size: i64) -> Option<(Over, i64)> {
        let (over, value) = self.measure(measure, size.into())?;
        Some((over, if size < self.least() { 0 } else { value.as_constant()? as i64 }))
    }
}

/// The items that can have arcs, and the values that make none.
fn members(split: &Split) -> Option<(Vec<fd::Expr>, Domain)> {
    let (mut keys, mut ignored) = (Vec::new(), None);
    for (key, (tail, head)) in split.links[0].tail.iter().zip(split.guards[0].iter().zip(&split.guards[1])) {
        let shunned = match (tail.clone().and(head.clone()), key.as_var()) {
            (Formula::In(id, set), Some(key)) if key.id == id => set.shifted(key.offset).complement(),
            (Formula::Const(_), Some(key)) if key.as_constant().is_some() => continue,
            (Formula::Const(true), _) => Domain::empty(),
            (Formula::Const(false), _) if tail == head => continue,
            _ => return None,
        };
        if *ignored.get_or_insert(shunned.clone()) != shunned {
            return None;
        }
        keys.push(key.clone());
    }
    // A known key shows its guard only at its own value, which has to agree with the others'.
    let (known, guards) = (
        split.links[0].tail.iter().map(|key| key.as_var()?.as_constant()),
        split.guards[0].iter().zip(&split.guards[1]),
    );
    let known: Vec<(i64, &Formula, &Formula)> =
        known.zip(guards).filter_map(|(key, (tail, head))| Some((key?, tail, head))).collect();
    let failing = known.iter().filter(|(_, tail, head)| tail != head).map(|known| known.0);
    let ignored = ignored.unwrap_or_else(|| failing.collect());
    for (key, tail, head) in known {
        match (tail, head) {
            (Formula::Const(true), Formula::Const(true)) if !ignored.contains(key) => keys.push(key.into()),
            (Formula::Const(false), Formula::Const(false)) => {}
            (Formula::Const(false), _) | (_, Formula::Const(false)) if ignored.contains(key) => {}
            _ => return None,
        }
    }
    Some((keys, ignored))
}

/// The condition as one equality with its guards. Its links on places narrow the clique, as the generator's relation does.
fn as_equality(mut split: Split, relation: Option<Relation>) -> Option<(Split, Clique)> {
    let equality = split.links.iter().position(|link| link.relation == Relation::Eq && link.is_symmetric())?;
    split.links.swap(0, equality);
    let places = split.links.split_off(1);
    let relations: Vec<Relation> = places.iter().map(|link| link.relation).chain(relation).collect();
    let has_links = [0, 2].into_iter().any(|order| relations.iter().all(|relation| relation.holds(1, order)));
    (places.iter().all(Link::is_positional) && has_links).then(|| (split, Clique::of(&relations)))
}

pub fn groups(compiler: &mut Compiler, part: &mut Part) -> Result<()> {
    let only_counted =
        part.requirements.is_empty() && matches!(&part.measures[..], [only] if only.measure == Measure::Arcs);
    let relation = match part.generator() {
        Some(&Generator::Clique(relation)) => relation,
        // The product of a collection with itself has as many arcs as its clique.
        Some(&Generator::Product(relation, None)) if only_counted => relation,
        _ => return Ok(()),
    };
    let graph = part.instance.graph.clone();
    let mut equality = |sign| -> Result<_> {
        Ok(part
            .split_condition(Signed(&graph.condition, sign), compiler)?
            .and_then(|split| as_equality(split, relation)))
    };
    // The arcs of `#\=` are those that `#=` lacks.
    let ((split, clique), negated) = match equality(true)? {
        Some(found) => (found, false),
        None if only_counted && let Some(found) = equality(false)? => (found, true),
        None => return Ok(()),
    };
    let Some((keys, ignored)) = members(&split) else {
        part.obstacle = Some("a guard on an end speaks of more than the value that is compared");
        return Ok(());
    };
    let written = negated.then(|| part.measures[0].var);
    if let Some(written) = written {
        let total = part.arc_total(compiler)?;
        let narc = &mut part.measures[0];
        (narc.var, narc.private) = (compiler.builder.store.var_for(Expr::from(total) - written), false);
    }
    let keys = compiler.keys(&keys);
    by_value(compiler, part, clique, keys, ignored)?;
    // Where no pruner took the count of equal pairs, the arcs as they are written go on.
    if let (Some(open), Some(written)) = (part.measures.first_mut(), written) {
        open.var = written;
    }
    Ok(())
}

/// Items with equal keys are linked, unless that value is ignored.
pub fn by_value(
    compiler: &mut Compiler,
    part: &mut Part,
    clique: Clique,
    keys: Vec<Var>,
    mut ignored: Domain,
) -> Result<()> {
    let is_alone = keys.len() == part.instance.order() && clique.loops && part.demands(Class::OneSuccessor);
    if is_alone {
        let counted = std::mem::replace(&mut ignored, Domain::empty()).complement();
        keys.iter().for_each(|&key| compiler.builder.store.restrict(key, &counted));
    }
    let granted = [
        (Class::OneSuccessor, is_alone),
        (Class::Symmetric, clique.both_ways),
        (Class::Equivalence, clique.both_ways && clique.loops),
    ];
    granted.into_iter().filter(|class| class.1).for_each(|class| part.grant(class.0));
    if is_alone
        || part
            .measures
            .iter()
            .any(|open| forbids_pairs(compiler, clique, &open.measure, open.var, keys.len(), &ignored))
    {
        all_distinct(compiler, part, clique, keys, ignored);
    } else {
        by_counts(compiler, part, clique, keys, ignored)?;
    }
    Ok(())
}

/// Whether a measure's bounds leave no room for two equal keys.
fn forbids_pairs(
    compiler: &Compiler,
    clique: Clique,
    measure: &Measure,
    var: Var,
    keys: usize,
    ignored: &Domain,
) -> bool {
    let (Some((over, single)), Some((_, pair))) = (clique.value(measure, 1), clique.value(measure, 2)) else {
        return false;
    };
    let (min, max) = compiler.builder.store.bounds(var);
    let with_a_pair = pair + (keys as i64 - 2) * single;
    match over {
        Over::Extreme(extreme) => extreme == Extreme::Max && pair > max,
        Over::Sum if single == 0 => pair > max,
        Over::Sum => {
            ignored.is_empty() && (pair > 2 * single && with_a_pair > max || pair < 2 * single && with_a_pair < min)
        }
    }
}

fn all_distinct(compiler: &mut Compiler, part: &mut Part, clique: Clique, keys: Vec<Var>, ignored: Domain) {
    let size = keys.len() as i64;
    // A private measure of at most 1 holds whether or not some key counts.
    let is_idle = |open: &crate::propagate::compile::part::Open| matches!(clique.value(&open.measure, 1), Some((Over::Extreme(_), single)) if open.accepts(compiler, 0, single));
    part.measures.retain(|open| !is_idle(open));
    let mut counted = None;
    part.define(compiler, |measure, compiler| {
        let (over, single) = clique.value(measure, 1)?;
        let counted = *counted.get_or_insert_with(|| {
            let store = &mut *compiler.builder.store;
            let counted = if ignored.is_empty() { Var::constant(size) } else { store.new_range(0, size) };
            if !ignored.is_empty() {
                Among::post(store, keys.iter().map(|&key| (key, ignored.complement())).collect(), counted);
            }
            counted
        });
        Some(match over {
            Over::Sum => Expr::from(counted) * single,
            Over::Extreme(Extreme::Range) => 0.into(),
            Over::Extreme(_) => Expr::min([counted.into(), 1.into()]) * single,
        })
    });
    let (algorithm, strength, cost) = distinct(compiler, keys, ignored);
    compiler.chose(part, "variables grouped by value, no two in one group", algorithm, strength, cost);
}

/// Makes the keys differ, but for the ignored values, and tells how.
pub fn distinct(compiler: &mut Compiler, keys: Vec<Var>, ignored: Domain) -> (&'static str, Strength, &'static str) {
    let store = &mut *compiler.builder.store;
    DistinctValues::post(store, keys.clone(), ignored.clone());
    match compiler.consistency {
        Consistency::Value => {
            ("a fixed value leaves all other domains", Strength::Value, "O(n) for each fixed variable")
        }
        Consistency::Bounds if ignored.is_empty() => {
            store.post(DistinctBounds::new(keys));
            ("Hall intervals (López-Ortiz et al.)", Strength::Bounds, "O(n log n)")
        }
        _ => {
            store.post(DistinctDomains::new(keys, ignored));
            (
                "a matching and its strong components (Régin)",
                Strength::Domain,
                "O(n d) for each variable that loses its match",
            )
        }
    }
}

fn by_counts(compiler: &mut Compiler, part: &mut Part, clique: Clique, keys: Vec<Var>, ignored: Domain) -> Result<()> {
    let counts_values = |measure: &Measure| (1..=2).all(|size| clique.value(measure, size) == Some((Over::Sum, 1)));
    while let Some(place) = part.measures.iter().position(|open| ignored.is_empty() && counts_values(&open.measure)) {
        let open = part.measures.remove(place);
        compiler.builder.store.post(ValueCount::new(keys.clone(), open.var));
        let algorithm = "a matching for the most values, disjoint domains for the fewest";
        compiler.chose(part, SHAPE, algorithm, Strength::Partial, "O(n d) for each variable that loses its match");
    }
    part.obstacle = Some("this property does not follow from the sizes of the groups");
    let on_components = part.properties().any(|(_, property)| matches!(property, Property::EachComponent(..)));
    if !on_components && part.measures.iter().all(|open| clique.value(&open.measure, 1).is_none()) {
        return Ok(());
    }
    let values = compiler.builder.store.union(&keys).without(&ignored);
    if !can_count(&values, keys.len()) {
        part.obstacle = Some(TOO_MANY_VALUES);
        return Ok(());
    }
    let counts = occurrences(compiler, &keys, &values);
    part.define(compiler, |measure, compiler| {
        let over = clique.value(measure, 1)?.0;
        let group =
            |&count: &Var| Some((Formula::at_most(clique.least(), count), clique.measure(measure, count.into())?.1));
        Some(combine(compiler, over, &counts.iter().map(group).collect::<Option<Vec<_>>>()?, keys.len() as i64 + 1))
    });
    let groups: Vec<_> = counts.iter().map(|&count| (Formula::at_most(clique.least(), count), count)).collect();
    part.require_of_each(compiler, &groups, |measure, &count| Some(clique.measure(measure, count.into())?.1))?;
    compiler.chose(
        part,
        SHAPE,
        "a counter for each value, and the measures as functions of those",
        Strength::Partial,
        "O(n d)",
    );
    Ok(())
}
