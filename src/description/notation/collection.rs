//! Derived collections: inline collections whose values are expressions and selectors.

use super::{Reader, Selectors, fault};
use crate::description::arguments::{as_pair, braced_or_listed};
use crate::description::model::Pattern;
use crate::description::types::{Fields, joined};
use crate::description::{Expr, Result, Type};
use crate::fd::Relation;
use crate::syntax::{Atom, Term};

impl Reader<'_> {
    pub(super) fn derived(&mut self, term: &Term) -> Result<(Expr, Fields)> {
        let (mut patterns, mut fields) = (Vec::new(), Vec::new());
        self.patterns(term, Relation::Eq, &mut patterns, &mut fields)?;
        let fields = joined(&fields);
        Ok((Expr::Derived(fields.iter().map(|field| field.0).collect(), patterns), fields))
    }

    fn patterns(
        &mut self,
        term: &Term,
        relation: Relation,
        into: &mut Vec<Pattern>,
        fields: &mut Vec<(Atom, Type)>,
    ) -> Result<()> {
        if let Some(("combine", [relation, inner])) = term.functor() {
            return self.patterns(inner, self.position_relation(relation)?, into, fields);
        }
        let items = braced_or_listed(term, ";")
            .ok_or_else(|| fault(term, format!("expected items, found {}", self.text(term))))?;
        let braced = term.functor().is_some_and(|functor| functor.0 == "{}");
        for item in items {
            let parts = match item.functor() {
                Some(("{}" | "combine", _)) if !braced => {
                    self.patterns(item, relation, into, fields)?;
                    continue;
                }
                _ if braced => item.operands(","),
                _ => item.as_list().unwrap_or_else(|| vec![item]),
            };
            let outer = std::mem::replace(&mut self.selectors, Selectors::Combined(Vec::new()));
            let attributes =
                parts.into_iter().map(|part| self.attributes(part, braced)).collect::<Result<Vec<_>>>()?.concat();
            fields.extend(attributes.iter().map(|(name, _, kind)| (*name, kind.clone())));
            let attributes = attributes.into_iter().map(|(name, value, _)| (name, value)).collect();
            if let Selectors::Combined(selectors) = std::mem::replace(&mut self.selectors, outer) {
                into.push(Pattern { relation, selectors, attributes });
            }
        }
        Ok(())
    }

    /// `attribute-Expr`; an item, for all of its attributes; or in a list, a plain value.
    fn attributes(&mut self, part: &Term, braced: bool) -> Result<Vec<(Atom, Expr, Type)>> {
        if let Some((name, value)) = leading_attribute(part) {
            let (value, kind) = self.expr(&value)?;
            return Ok(vec![(name, value, kind)]);
        }
        match self.expr(part)? {
            (item, Type::Item(fields)) => Ok(fields
                .iter()
                .map(|(name, kind)| (*name, Expr::Attribute(Box::new(item.clone()), *name), kind.clone()))
                .collect()),
            (value, kind) if !braced => Ok(vec![(Atom::new("var"), value, kind)]),
            _ => Err(fault(part, format!("expected attribute-Value, found {}", self.text(part)))),
        }
    }

    pub(super) fn position_relation(&self, term: &Term) -> Result<Relation> {
        let relation = if let Term::Atom(symbol) = term { Relation::from_symbol(symbol.name()) } else { None };
        relation.ok_or_else(|| {
            fault(term, format!("expected a relation (=, =\\=, <, =<, > or >=), found {}", self.text(term)))
        })
    }
}

/// Splits `last-End - 1` into `last` and `End - 1`, although it reads as `(last-End) - 1`.
fn leading_attribute(term: &Term) -> Option<(Atom, Term)> {
    if let Some((name, value)) = as_pair(term) {
        return Some((name, value.clone()));
    }
    let (operator @ ("+" | "-"), [left, right]) = term.functor()? else { return None };
    let (name, value) = leading_attribute(left)?;
    Some((name, Term::compound(operator, vec![value, right.clone()])))
}
