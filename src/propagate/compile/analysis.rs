//! Splits an arc's condition into a guard on each end and links between the ends.
//!
//! The order of conjuncts, the side on which a term stands and the names of attributes all vanish here.

use super::pruners::Lookup;
use super::{Compiler, Part};
use crate::description::{Condition, Expr, Formals, Operator, Result, Slot, Value};
use crate::fd::{self, Domain, Formula, Relation, Var};
use crate::propagate::Consistency;

/// The most values of a variable for which a function of it is tabulated.
pub const MOST_TABULATED: u64 = 1 << 12;

/// A condition, or its negation.
#[derive(Clone, Copy)]
pub struct Signed<'a>(pub &'a Condition, pub bool);

/// `tail[i] relation head[j]`, for the arc from item `i` to item `j`.
pub struct Link {
    pub tail: Vec<fd::Expr>,
    pub relation: Relation,
    pub head: Vec<fd::Expr>,
}

/// An arc holds where its tail's guard, its head's guard and all links do.
pub struct Split {
    pub guards: [Vec<Formula>; 2],
    pub links: Vec<Link>,
}

impl<'a> Signed<'a> {
    pub fn conjuncts(self) -> Vec<Signed<'a>> {
        match self {
            Signed(Condition::Not(inner), sign) => Signed(inner, !sign).conjuncts(),
            Signed(Condition::All(parts), sign @ true) | Signed(Condition::Any(parts), sign @ false) => {
                parts.iter().flat_map(|part| Signed(part, sign).conjuncts()).collect()
            }
            _ => vec![self],
        }
    }
}

/// The terms of a sum, each with its sign.
pub fn summands<'a>(expr: &'a Expr, sign: i64, into: &mut Vec<(i64, &'a Expr)>) {
    match expr {
        Expr::Apply(operator @ (Operator::Add | Operator::Subtract), operands) => {
            summands(&operands[0], sign, into);
            summands(&operands[1], if *operator == Operator::Add { sign } else { -sign }, into);
        }
        Expr::Apply(Operator::Negate, operands) => summands(&operands[0], -sign, into),
        _ => into.push((sign, expr)),
    }
}

impl Split {
    pub fn is_unguarded(&self) -> bool {
        self.guards.iter().flatten().all(|guard| *guard == Formula::TRUE)
    }
}

impl Link {
    /// Whether it compares one and the same function of both ends.
    pub fn is_symmetric(&self) -> bool {
        self.tail == self.head
    }

    /// Whether it only compares the places of the ends, as one on their keys does.
    pub fn is_positional(&self) -> bool {
        self.is_symmetric() && distinct_constants(&self.tail).is_some_and(|places| places.is_sorted())
    }

    /// The same link with both sides negated where that leaves the variables without a minus.
    fn upright(self) -> Link {
        let mut terms = self.tail.iter().chain(&self.head).filter_map(fd::Expr::leading_coefficient);
        if terms.next().is_none_or(|coefficient| coefficient > 0) {
            return self;
        }
        let negated = |side: Vec<fd::Expr>| side.into_iter().map(|value| -value).collect();
        Link { tail: negated(self.tail), relation: self.relation.mirrored(), head: negated(self.head) }
    }
}

/// Links between the same two functions become one: `=<` and `>=` make `=`.
fn joined(links: Vec<Link>) -> Vec<Link> {
    let mut joined: Vec<Link> = Vec::new();
    for link in links {
        let twin = joined.iter_mut().find(|other| other.tail == link.tail && other.head == link.head);
        match twin.and_then(|twin| Some((twin.relation.and(link.relation)?, twin))) {
            Some((both, twin)) => twin.relation = both,
            None => joined.push(link),
        }
    }
    joined
}

/// The values, where all are known and no two are equal.
pub fn distinct_constants(values: &[fd::Expr]) -> Option<Vec<i64>> {
    let constants: Vec<i64> = values.iter().map(|value| value.as_var()?.as_constant()).collect::<Option<_>>()?;
    (constants.iter().copied().collect::<Domain>().size() == constants.len() as u64).then_some(constants)
}

impl Part {
    /// `None` where some conjunct ties the ends together in another way than by comparing a function of each.
    pub fn split(&mut self, compiler: &mut Compiler) -> Result<Option<Split>> {
        let graph = self.instance.graph.clone();
        self.split_condition(Signed(&graph.condition, true), compiler)
    }

    pub fn split_condition(&mut self, condition: Signed, compiler: &mut Compiler) -> Result<Option<Split>> {
        let Formals::Ends(ends) = &self.instance.graph.formals else { return Ok(None) };
        // Without arcs no condition is ever looked at, and it may lack its attributes.
        let (&[tail, head], false) = (&ends[..], self.instance.inputs.iter().any(|input| input.len() == 0)) else {
            return Ok(None);
        };
        let (mut guards, mut links) = ([Vec::new(), Vec::new()], Vec::new());
        for conjunct in condition.conjuncts() {
            match (conjunct.0.mentions(tail), conjunct.0.mentions(head)) {
                (true, true) => links.push(self.link(conjunct, [tail, head], compiler)),
                (_, on_head) => guards[usize::from(on_head)].push(conjunct),
            }
        }
        let Some(links) = links.into_iter().collect::<Option<Vec<Link>>>().map(joined) else { return Ok(None) };
        let mut guard = |end: usize| {
            self.for_each_item(end, [tail, head][end], |part| {
                let holds =
                    |guard: &Signed| Ok(part.instance.scope.condition(guard.0, &mut compiler.builder)?.is(guard.1));
                guards[end].iter().map(holds).collect::<Result<Vec<_>>>().map(Formula::all)
            })
        };
        let guards = guard(0).ok().zip(guard(1).ok());
        compiler.builder.store.check_interrupt()?;
        Ok(guards.map(|(tails, heads)| Split { guards: [tails, heads], links }))
    }

    /// An error leaves the graph to the direct propagator, which raises it only if an arc needs the value.
    fn link(&mut self, conjunct: Signed, ends: [Slot; 2], compiler: &mut Compiler) -> Option<Link> {
        let Signed(Condition::Compare(left, relation, right), sign) = conjunct else { return None };
        let mut terms = Vec::new();
        summands(left, 1, &mut terms);
        summands(right, -1, &mut terms);
        if ends.iter().any(|&end| relation.mentions(end))
            || terms.iter().any(|term| ends.iter().all(|&end| term.1.mentions(end)))
        {
            return None;
        }
        let relation = self.instance.scope.relation(relation, &mut compiler.builder).ok()?;
        let (heads, tails): (Vec<_>, Vec<_>) = terms.into_iter().partition(|term| term.1.mentions(ends[1]));
        let tail = self.sum_for_each(0, ends[0], &tails, compiler)?;
        let head = self.sum_for_each(1, ends[1], &heads, compiler)?.into_iter().map(|value| -value).collect();
        Some(Link { tail, relation: if sign { relation } else { relation.negated() }, head }.upright())
    }

    /// A sum of terms for each item that can be at one end, where it is always defined.
    pub fn sum_for_each(
        &mut self,
        end: usize,
        slot: Slot,
        terms: &[(i64, &Expr)],
        compiler: &mut Compiler,
    ) -> Option<Vec<fd::Expr>> {
        let sums = self.for_each_item(end, slot, |part| {
            let term =
                |&(sign, term): &(i64, &Expr)| Ok(part.instance.scope.number(term, &mut compiler.builder)? * sign);
            terms.iter().map(term).sum::<Result<fd::Expr>>().map(fd::Expr::normalised)
        });
        sums.ok().filter(|sums| sums.iter().all(fd::Expr::is_total))
    }

    fn for_each_item<T>(
        &mut self,
        end: usize,
        slot: Slot,
        mut work: impl FnMut(&mut Part) -> Result<T>,
    ) -> Result<Vec<T>> {
        let input = self.instance.inputs[end.min(self.instance.inputs.len() - 1)].clone();
        let with = |item| {
            self.instance.scope.bind(slot, Value::Item(item));
            work(self)
        };
        input.items().map(with).collect()
    }
}

impl Compiler<'_> {
    /// A variable for each expression. A function of one variable is tied to it on whole domains.
    pub fn keys(&mut self, exprs: &[fd::Expr]) -> Vec<Var> {
        let key = |expr: &fd::Expr| {
            expr.as_var().or_else(|| self.tabulated(expr)).unwrap_or_else(|| {
                self.has_side_constraints = true;
                self.builder.store.var_for(expr.clone())
            })
        };
        exprs.iter().map(key).collect()
    }

    fn tabulated(&mut self, expr: &fd::Expr) -> Option<Var> {
        let (&[id], store) = (&expr.vars()[..], &*self.builder.store) else { return None };
        let (min, max) = store.bounds(id.into());
        if max.abs_diff(min) >= MOST_TABULATED || self.consistency == Consistency::Bounds {
            return None;
        }
        let result = |value| i64::try_from(expr.value(&|_| value)?).ok().filter(|result| result.abs() <= fd::LIMIT);
        let is_tame = store.values(id.into()).all(|value| result(value).is_some());
        is_tame.then(|| self.function_of(id.into(), |value| result(value).unwrap_or_default()))
    }

    /// A variable for a function of one whose values lie close together.
    pub fn function_of(&mut self, var: Var, function: impl Fn(i64) -> i64) -> Var {
        let store = &mut *self.builder.store;
        let pairs: Vec<(i64, i64)> = store.values(var).map(|value| (value, function(value))).collect();
        if pairs.iter().all(|pair| pair.1 - pair.0 == pairs[0].1 - pairs[0].0) {
            return var.plus(pairs[0].1 - pairs[0].0);
        }
        let result = store.new_var(&pairs.iter().map(|pair| pair.1).collect());
        Lookup::post(store, var, result, &pairs);
        result
    }

    /// For each expression, the place of the constant that it has to equal.
    pub fn places(&mut self, exprs: &[fd::Expr], constants: &[i64]) -> Vec<Var> {
        let (keys, store) = (self.keys(exprs), &mut *self.builder.store);
        let in_order = constants.iter().zip(constants[0]..).all(|(&constant, expected)| constant == expected);
        let pairs: Vec<(i64, i64)> = (0..).zip(constants.iter().copied()).collect();
        let place = |key: Var| {
            let place = if in_order { key.plus(-constants[0]) } else { store.new_range(0, pairs.len() as i64 - 1) };
            store.restrict(place, &Domain::range(0, pairs.len() as i64 - 1));
            if !in_order {
                Lookup::post(store, place, key, &pairs);
            }
            place
        };
        keys.into_iter().map(place).collect()
    }
}
