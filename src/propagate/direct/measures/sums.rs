//! `sum`, `prod`, `range` and `sum_weight_arc`.
//!
//! Each vertex or arc contributes its value where it is present, and the neutral value where it is not.
//! Bounds on the whole then narrow the values, force what it cannot do without, and drop what would
//! take it too far. Of arcs that exclude each other only one contributes.

use crate::description::{self, Result};
use crate::fd::{Expr, Formula, Literal};
use crate::propagate::builder::{Builder, choose};
use crate::propagate::direct::{Alternatives, Network};
use crate::syntax::Atom;

impl Network {
    /// The attribute of each vertex of these inputs that can be present.
    fn contributions(
        &mut self,
        inputs: &[usize],
        attribute: Atom,
        builder: &mut Builder,
    ) -> Result<Vec<(Literal, Expr)>> {
        let mut contributions = Vec::new();
        for vertex in self.instance.vertices() {
            let present = if inputs.contains(&self.instance.input_of(vertex)) {
                self.present(vertex, builder)
            } else {
                Literal::FALSE
            };
            if present != Literal::FALSE {
                contributions.push((present, self.instance.attribute(vertex, attribute)?));
            }
        }
        Ok(contributions)
    }

    pub(super) fn sum(&mut self, inputs: &[usize], attribute: Atom, builder: &mut Builder) -> Result<Expr> {
        Ok(self
            .contributions(inputs, attribute, builder)?
            .into_iter()
            .map(|(present, value)| choose(present, value, 0.into()))
            .sum())
    }

    pub(super) fn product(&mut self, inputs: &[usize], attribute: Atom, builder: &mut Builder) -> Result<Expr> {
        let factors = self
            .contributions(inputs, attribute, builder)?
            .into_iter()
            .map(|(present, value)| choose(present, value, 1.into()));
        Ok(Expr::product(factors.collect()))
    }

    pub(super) fn range(&mut self, inputs: &[usize], attribute: Atom, builder: &mut Builder) -> Result<Expr> {
        let contributions = self.contributions(inputs, attribute, builder)?;
        let values = || contributions.iter().map(|contribution| contribution.1.clone());
        let (least, greatest) = (Expr::min(values()), Expr::max(values()));
        let all_or = |neutral: Expr| {
            contributions.iter().map(move |(present, value)| choose(*present, value.clone(), neutral.clone()))
        };
        Ok(Expr::max([Expr::max(all_or(least)) - Expr::min(all_or(greatest)), 0.into()]))
    }

    pub(super) fn arc_weight(&mut self, weight: &description::Expr, builder: &mut Builder) -> Result<Expr> {
        let mut total = Expr::default();
        for group in self.exclusive_groups(&(0..self.arcs.len()).collect::<Vec<_>>()) {
            let mut weights = Vec::new();
            for &place in &group {
                self.instance.bind_ends(&self.arcs[place].ends);
                weights.push((self.literal(place, builder), self.instance.scope.number(weight, builder)?));
            }
            let sum: Expr = weights.iter().map(|(holds, weight)| choose(*holds, weight.clone(), 0.into())).sum();
            if group.len() == 1 || weights.iter().any(|weight| weight.1.as_var().is_none()) {
                total = total + sum;
                continue;
            }
            let sum = builder.store.var_for(sum);
            weights.push((!self.some_of(&group, builder), 0.into()));
            let options: Vec<_> =
                weights.into_iter().map(|(holds, weight)| (holds, Formula::equal(sum, weight))).collect();
            options
                .iter()
                .for_each(|(holds, equal)| builder.store.impose(Formula::from(*holds).implies(equal.clone())));
            Alternatives::post(builder.store, Literal::TRUE, options);
            total = total + sum;
        }
        Ok(total)
    }
}
