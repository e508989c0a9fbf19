//! A graph's properties as formulas over its measures.

use super::Network;
use crate::description::{Measured, Property, Result, Value};
use crate::fd::Formula;
use crate::propagate::builder::Builder;

impl Network {
    /// Lets the properties see these measures.
    pub(super) fn bind(&mut self, measures: &[Measured], builder: &mut Builder) -> Result<()> {
        for measured in measures {
            builder.store.serve(|| format!("the rule of {}", measured.text));
            let value = self.measure(&measured.measure, builder)?;
            // A sum over attributes may lie beyond the range of a variable, and prunes best as it is.
            let value = match measured.measure.reads_attributes() {
                true => value.into(),
                false => Value::Number(builder.named(value, || measured.text.clone())),
            };
            builder.store.end_serving();
            self.instance.scope.bind(measured.slot, value);
        }
        Ok(())
    }

    /// The measures that it speaks of have to be bound.
    pub fn property(&mut self, property: &Property, builder: &mut Builder) -> Result<Formula> {
        match property {
            Property::Holds(condition) => self.instance.scope.condition(condition, builder),
            Property::Class(class) => Ok(self.class(*class, builder)),
            Property::Order { rank, default, attribute, value, body } => {
                let rank = self.instance.scope.integer(rank, "a rank", builder)?;
                let ranked = self.of_rank(rank, builder);
                let nobody = !builder.any(ranked.iter().map(|vertex| vertex.1));
                let mut candidates = vec![(nobody, self.instance.scope.number(default, builder)?)];
                for (vertex, has_rank) in ranked {
                    candidates.push((has_rank, self.instance.attribute(vertex, *attribute)?));
                }
                let mut options = Vec::new();
                for (eligible, candidate) in candidates {
                    self.instance.scope.bind(*value, candidate.into());
                    let satisfied = self.property(body, builder)?;
                    let literal = builder.literal(satisfied.clone());
                    options.push((builder.both(eligible, literal), satisfied));
                }
                let some = builder.any(options.iter().map(|option| option.0));
                super::Alternatives::post(builder.store, some, options);
                Ok(some.into())
            }
            Property::Path { attribute, ends, joined, body } => {
                let mut parts = Vec::new();
                for ends in self.instance.path_ends(ends, builder)? {
                    let linked = self.path_between(*attribute, &ends, builder)?;
                    self.instance.scope.bind(*joined, crate::fd::Expr::from(linked).into());
                    parts.push(self.property(body, builder)?);
                }
                Ok(Formula::all(parts))
            }
            Property::EachComponent(..) | Property::EachSet { .. } => self.each_set(property, builder),
        }
    }
}
