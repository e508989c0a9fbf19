//! A condition on one attribute of each end that, tried on all pairs of their values, puts those in classes: the
//! graph is really the variables grouped by class, however the condition is written.

use super::{groups, matching_sides};
use crate::check::Checker;
use crate::description::{Call, Condition, Expr, Formals, Generator, Item, Resolver, Result, Slot, Value};
use crate::fd::{self, Domain, Formula, Var};
use crate::propagate::compile::analysis::MOST_TABULATED;
use crate::propagate::compile::{Compiler, Part};
use crate::syntax::Atom;

/// The most values whose pairs are tried.
const MOST_VALUES: u64 = 128;
/// The class of the values that make no arc.
const NONE: i64 = 0;

pub fn classes(compiler: &mut Compiler, part: &mut Part) -> Result<()> {
    let (graph, generator) = (part.instance.graph.clone(), part.generator().cloned());
    let Formals::Ends(ends) = &graph.formals else { return Ok(()) };
    let (&[tail, head], Some(generator @ (Generator::Clique(_) | Generator::Product(None, None)))) =
        (&ends[..], generator)
    else {
        return Ok(());
    };
    let inputs = &part.instance.inputs;
    let [Some(tails), Some(heads)] = [(tail, 0), (head, inputs.len() - 1)].map(|(slot, input)| {
        let attribute = only_attribute(&graph.condition, slot, inputs[input].attributes())?;
        let var = |item: Item| item.get(attribute).number().ok()?.as_var();
        Some(End { slot, attribute, vars: inputs[input].items().map(var).collect::<Option<_>>()? })
    }) else {
        return Ok(());
    };
    let values = compiler.builder.store.union(&[&tails.vars[..], &heads.vars].concat());
    let is_few = (1..=MOST_VALUES).contains(&values.size()) && values.max().abs_diff(values.min()) < MOST_TABULATED;
    // A shape that has read the condition as it stands has done what groups can do.
    if !is_few || part.split(compiler)?.is_some() {
        return Ok(());
    }
    let (values, mut scope) = (Vec::from_iter(values.values()), part.instance.scope.clone());
    let mut known =
        Known { checker: Checker { interrupted: &|| compiler.builder.store.check_interrupt() }, open: false };
    let Some(classes) = partition(&values, |from, to| {
        for (end, value) in [(&tails, from), (&heads, to)] {
            scope.bind(end.slot, Value::Item(Item::with(end.attribute, Value::integer(value))));
        }
        let Ok(Formula::Const(holds)) = scope.condition(&graph.condition, &mut known) else { return None };
        (!known.open).then_some(holds)
    }) else {
        return Ok(());
    };
    let mut keys = |end: &End, none: i64| -> Vec<Var> {
        let class =
            |value| values.binary_search(&value).map(|place| classes[place]).ok().filter(|&class| class != NONE);
        end.vars.iter().map(|&var| compiler.function_of(var, |value| class(value).unwrap_or(none))).collect()
    };
    match generator {
        Generator::Clique(relation) if tails.vars == heads.vars => {
            let ignored = if classes.contains(&NONE) { Domain::single(NONE) } else { Domain::empty() };
            let keys = keys(&tails, NONE);
            groups::by_value(compiler, part, groups::Clique::of(relation.as_slice()), keys, ignored)
        }
        Generator::Product(..) => {
            let sides = [keys(&tails, NONE), keys(&heads, NONE - 1)];
            matching_sides::by_value(compiler, part, &sides)
        }
        _ => Ok(()),
    }
}

/// What the condition reads of one end, and that for each item.
struct End {
    slot: Slot,
    attribute: Atom,
    vars: Vec<Var>,
}

fn only_attribute(condition: &Condition, end: Slot, attributes: &[Atom]) -> Option<Atom> {
    let item = || Box::new(Expr::Slot(end));
    let mut read = attributes.iter().filter(|&&attribute| condition.contains(&Expr::Attribute(item(), attribute)));
    read.next().copied().filter(|_| read.next().is_none() && !condition.contains(&Expr::Key(item())))
}

/// The class of each value, where `linked` holds exactly within classes.
fn partition(values: &[i64], mut linked: impl FnMut(i64, i64) -> Option<bool>) -> Option<Vec<i64>> {
    let mut classes: Vec<i64> = Vec::new();
    for (&value, new_class) in values.iter().zip(NONE + 1..) {
        let mut both_ways = |other| linked(value, other).filter(|&holds| linked(other, value) == Some(holds));
        let links = values[..classes.len()].iter().map(|&other| both_ways(other)).collect::<Option<Vec<bool>>>()?;
        let first = links.iter().position(|&holds| holds).map(|place| classes[place]);
        let class = if linked(value, value)? { first.unwrap_or(new_class) } else { NONE };
        if classes.iter().zip(links).any(|(&other, holds)| holds != (other == class && class != NONE)) {
            return None;
        }
        classes.push(class);
    }
    Some(classes)
}

/// Decides conditions on known values, and notes where one depends on a variable after all.
struct Known<'a> {
    checker: Checker<'a>,
    open: bool,
}

impl Resolver for Known<'_> {
    fn call(&mut self, call: Call) -> Result<Formula> {
        self.open |= !call.vars().is_empty();
        if self.open { Ok(Formula::FALSE) } else { self.checker.call(call) }
    }

    fn indicator(&mut self, formula: Formula) -> fd::Expr {
        self.open |= !matches!(formula, Formula::Const(_));
        self.checker.indicator(formula)
    }

    fn count(&mut self, comparison: Formula) -> Result<Formula> {
        self.checker.count(comparison)
    }
}
