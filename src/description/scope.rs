//! Turns a description's expressions and conditions into the store's, given the values of its names.

use super::model::{Pattern, Quantifier};
use super::{Aggregate, Call, Collection, Condition, Constraint, Designator, Error, ErrorKind, Expr, Item, Operator};
use super::{MOST_ARCS, Result, Slot, Value, restriction};
use crate::fd::{self, Formula, Literal, Relation};
use crate::syntax::Atom;
use std::rc::Rc;

/// `maxint` is 2 to this power, far beyond any variable and any sum of variables.
const BEYOND: i64 = 96;

/// A measure's value as a description would write it.
pub fn spelt(value: i128) -> String {
    match value / (1 << BEYOND) {
        0 => value.to_string(),
        1.. => "maxint".to_owned(),
        _ => "minint".to_owned(),
    }
}

/// What a scope cannot work out alone.
pub trait Resolver {
    /// A formula that holds exactly where the call does.
    fn call(&mut self, call: Call) -> Result<Formula>;

    /// 1 where the formula holds, and 0 otherwise.
    fn indicator(&mut self, formula: Formula) -> fd::Expr;
}

pub enum Demand {
    Call(Call),
    Formula(Formula),
}

#[derive(Clone)]
pub struct Scope {
    constraint: Rc<Constraint>,
    slots: Vec<Value>,
}

impl Scope {
    pub(super) fn new(constraint: Rc<Constraint>) -> Scope {
        Scope { slots: vec![Value::Missing; constraint.description.slots], constraint }
    }

    pub fn constraint(&self) -> &Rc<Constraint> {
        &self.constraint
    }

    pub fn bind(&mut self, slot: Slot, value: Value) {
        self.slots[slot.0] = value;
    }

    pub fn get(&self, slot: Slot) -> &Value {
        &self.slots[slot.0]
    }

    pub fn condition(&mut self, condition: &Condition, resolver: &mut dyn Resolver) -> Result<Formula> {
        Ok(match condition {
            Condition::Compare(left, relation, right) => {
                let relation = self.relation(relation, resolver)?;
                compare(&self.value(left, resolver)?, relation, &self.value(right, resolver)?)?
            }
            Condition::In(member, set) => match (self.value(member, resolver)?, self.value(set, resolver)?) {
                (member, Value::Set(set)) => Formula::member(member.number()?, &set),
                (member, Value::Term(list)) if list.as_list().is_some() => {
                    let constants = list.as_list().into_iter().flatten().map(Value::constant);
                    Formula::any(constants.filter_map(|constant| compare(&member, Relation::Eq, &constant).ok()))
                }
                (_, other) => return Err(other.is_not("a set")),
            },
            Condition::Among(member, values) => self.among(member, values, resolver)?,
            Condition::Not(inner) => !self.condition(inner, resolver)?,
            Condition::All(parts) => connect(parts, true, |part| self.condition(part, resolver))?,
            Condition::Any(parts) => connect(parts, false, |part| self.condition(part, resolver))?,
            Condition::Iff(sides) => self.condition(&sides[0], resolver)?.iff(self.condition(&sides[1], resolver)?),
            Condition::Call(callee, arguments) => {
                let call = self.call(*callee, arguments, resolver)?;
                resolver.call(call)?
            }
            Condition::Each(quantifier, body) => {
                let (slot, range) = self.range(quantifier, resolver)?;
                connect(range, true, |(value, presence)| {
                    self.bind(slot, value);
                    Ok(Formula::from(presence).implies(self.condition(body, resolver)?))
                })?
            }
            Condition::Has(collection, attributes, least) => {
                let enough = |item: Item| attributes.iter().filter(|&&attribute| item.has(attribute)).count() >= *least;
                Formula::Const(self.value(collection, resolver)?.collection()?.items().all(enough))
            }
            Condition::Rows(order, columns) => {
                let items = self.items(&columns[0], resolver)?;
                restriction::rows(*order, &items, columns)?
            }
        })
    }

    /// Breaks a condition that has to hold into the calls and the formulas that have to.
    pub fn demands(
        &mut self,
        condition: &Condition,
        resolver: &mut dyn Resolver,
        into: &mut Vec<Demand>,
    ) -> Result<()> {
        match condition {
            Condition::Call(callee, arguments) => into.push(Demand::Call(self.call(*callee, arguments, resolver)?)),
            Condition::All(parts) if condition.has_call() => {
                parts.iter().try_for_each(|part| self.demands(part, resolver, into))?
            }
            Condition::Each(quantifier, body) if condition.has_call() => {
                let (slot, range) = self.range(quantifier, resolver)?;
                for (value, _) in range {
                    self.bind(slot, value);
                    self.demands(body, resolver, into)?;
                }
            }
            _ => into.push(Demand::Formula(self.condition(condition, resolver)?)),
        }
        Ok(())
    }

    pub fn relation(&mut self, relation: &Expr, resolver: &mut dyn Resolver) -> Result<Relation> {
        match self.value(relation, resolver)? {
            Value::Relation(relation) => Ok(relation),
            other => Err(other.is_not("a relation such as =<")),
        }
    }

    fn call(&mut self, callee: usize, arguments: &[Expr], resolver: &mut dyn Resolver) -> Result<Call> {
        let arguments = arguments.iter().map(|argument| self.value(argument, resolver)).collect::<Result<_>>()?;
        Ok(Call::nested(self.constraint.callees[callee].clone(), arguments))
    }

    fn among(&mut self, member: &Expr, values: &Designator, resolver: &mut dyn Resolver) -> Result<Formula> {
        let (member, root) = (self.value(member, resolver)?, self.value(&values.root, resolver)?);
        let column = values.attribute.filter(|_| values.inner.is_empty());
        if let Some(set) = column.and_then(|attribute| root.collection().ok()?.as_set(attribute)) {
            return Ok(Formula::member(member.number()?, set));
        }
        let equal =
            |(value, presence): (Value, Literal)| Ok(compare(&member, Relation::Eq, &value)?.and(presence.into()));
        connect(self.values(values, resolver)?, false, equal)
    }

    fn range(&mut self, quantifier: &Quantifier, resolver: &mut dyn Resolver) -> Result<(Slot, Vec<(Value, Literal)>)> {
        match quantifier {
            Quantifier::Items(slot, collection, needed) => {
                let collection = self.value(collection, resolver)?;
                let items =
                    collection.collection()?.items().filter(|item| needed.iter().all(|&attribute| item.has(attribute)));
                Ok((*slot, items.map(|item| (Value::Item(item.clone()), item.presence())).collect()))
            }
            Quantifier::Members(slot, set) => match self.value(set, resolver)? {
                Value::Set(set) if set.size() > MOST_ARCS as u64 => Err(too_many("members of a set")),
                Value::Set(set) => {
                    Ok((*slot, set.values().map(|member| (Value::integer(member), Literal::TRUE)).collect()))
                }
                other => Err(other.is_not("a set")),
            },
        }
    }

    pub fn number(&mut self, expr: &Expr, resolver: &mut dyn Resolver) -> Result<fd::Expr> {
        let Expr::Apply(operator, operands) = expr else { return self.value(expr, resolver)?.number() };
        let first = self.number(&operands[0], resolver)?;
        let mut second = || self.number(&operands[1], resolver);
        Ok(match operator {
            Operator::Add => first + second()?,
            Operator::Subtract => first - second()?,
            Operator::Multiply => first * second()?,
            Operator::Divide(division) => first.divide(*division, second()?),
            Operator::Power => first.pow(second()?),
            Operator::Negate => -first,
            Operator::Abs => first.abs(),
            Operator::Sign => first.sign(),
            Operator::Min => fd::Expr::min([first, second()?]),
            Operator::Max => fd::Expr::max([first, second()?]),
        })
    }

    /// A number that has to be known, such as the length of a path.
    pub fn integer(&mut self, expr: &Expr, what: &str, resolver: &mut dyn Resolver) -> Result<i64> {
        let unknown = || Error::new(ErrorKind::Instantiation, format!("{what} has to be a known integer"));
        self.value(expr, resolver)?.as_integer().ok_or_else(unknown)
    }

    pub fn value(&mut self, expr: &Expr, resolver: &mut dyn Resolver) -> Result<Value> {
        Ok(match expr {
            Expr::Constant(value) => value.clone(),
            Expr::Beyond(above) => (fd::Expr::from(2).pow(BEYOND.into()) * if *above { 1 } else { -1 }).into(),
            Expr::Slot(slot) => self.get(*slot).clone(),
            Expr::Attribute(item, attribute) => self.item(item, resolver)?.require(*attribute)?.clone(),
            Expr::Key(item) => self.item(item, resolver)?.key().into(),
            Expr::Apply(..) => self.number(expr, resolver)?.into(),
            Expr::Size(inner) => match self.value(inner, resolver)? {
                Value::Set(set) => Value::integer(set.size() as i64),
                Value::Term(list) => Value::integer(list.as_list().map_or(0, |items| items.len() as i64)),
                other => size(other.collection()?).into(),
            },
            Expr::Aggregate(aggregate, values) => aggregate.of(self.values(values, resolver)?, resolver)?.into(),
            Expr::Lookup(values, position) => self.lookup(values, position, resolver)?,
            Expr::Derived(attributes, patterns) => Value::Collection(self.derive(attributes, patterns, resolver)?),
        })
    }

    fn item(&mut self, expr: &Expr, resolver: &mut dyn Resolver) -> Result<Item> {
        match self.value(expr, resolver)? {
            Value::Item(item) => Ok(item),
            other => Err(other.is_not("an item")),
        }
    }

    /// A collection in which positions mean something, since no item is optional.
    pub(super) fn known_collection(&mut self, expr: &Expr, resolver: &mut dyn Resolver) -> Result<Collection> {
        let collection = self.value(expr, resolver)?.collection()?.clone();
        if collection.has_optional_items() { Err(Error::undecided()) } else { Ok(collection) }
    }

    fn lookup(&mut self, values: &Designator, position: &Expr, resolver: &mut dyn Resolver) -> Result<Value> {
        let (collection, position) = (self.known_collection(&values.root, resolver)?, self.number(position, resolver)?);
        let entry =
            |item: Item| values.attribute.map_or_else(|| Ok(item.key().into()), |name| item.require(name).cloned());
        match position.as_constant() {
            Some(position) if (1..=collection.len() as i128).contains(&position) => {
                entry(collection.item(position as usize - 1))
            }
            Some(_) => Ok(position.select(Vec::new()).into()),
            None => {
                Ok(position.select(collection.items().map(|item| entry(item)?.number()).collect::<Result<_>>()?).into())
            }
        }
    }

    /// The items that hold a designator's values, each with the literal that says whether it counts.
    fn items(&mut self, designator: &Designator, resolver: &mut dyn Resolver) -> Result<Vec<(Item, Literal)>> {
        let root = self.value(&designator.root, resolver)?;
        let mut items: Vec<(Item, Literal)> =
            root.collection()?.items().map(|item| (item.clone(), item.presence())).collect();
        for &attribute in &designator.inner {
            let outer = std::mem::take(&mut items);
            for (item, presence) in outer.iter().filter(|(item, _)| item.has(attribute)) {
                items.extend(item.get(attribute).collection()?.items().map(|inner| (inner, *presence)));
            }
        }
        Ok(items)
    }

    fn values(&mut self, designator: &Designator, resolver: &mut dyn Resolver) -> Result<Vec<(Value, Literal)>> {
        let values =
            self.items(designator, resolver)?.into_iter().map(|(item, presence)| (designator.of(&item), presence));
        Ok(values.filter(|(value, _)| *value != Value::Missing).collect())
    }

    fn derive(&mut self, attributes: &[Atom], patterns: &[Pattern], resolver: &mut dyn Resolver) -> Result<Collection> {
        let (mut cells, mut presence) = (Vec::new(), Vec::new());
        for pattern in patterns {
            let columns: Vec<_> =
                pattern.selectors.iter().map(|(_, values)| self.values(values, resolver)).collect::<Result<_>>()?;
            let marks = |column: &[(Value, Literal)]| column.iter().map(|cell| cell.1).collect::<Vec<_>>();
            let optional = columns.iter().flatten().any(|cell| cell.1 != Literal::TRUE);
            let aligned =
                || pattern.relation == Relation::Eq && columns.iter().all(|column| marks(column) == marks(&columns[0]));
            if optional && !aligned() {
                return Err(Error::undecided());
            }
            let lengths: Vec<usize> = columns.iter().map(Vec::len).collect();
            for places in super::generator::tuples(&lengths, Some(pattern.relation)) {
                if presence.len() == MOST_ARCS {
                    return Err(too_many("items in a derived collection"));
                }
                for (((slot, _), column), &place) in pattern.selectors.iter().zip(&columns).zip(&places) {
                    self.bind(*slot, column[place].0.clone());
                }
                presence.push(places.first().map_or(Literal::TRUE, |&place| columns[0][place].1));
                for attribute in attributes {
                    let given = pattern.attributes.iter().find(|given| given.0 == *attribute);
                    cells.push(given.map_or(Ok(Value::Missing), |(_, value)| self.value(value, resolver))?);
                }
            }
        }
        Ok(Collection::new(attributes.to_vec(), presence.len(), cells).optional(presence))
    }
}

fn too_many(what: &str) -> Error {
    Error::new(ErrorKind::Limit, format!("more than {MOST_ARCS} {what}"))
}

fn size(collection: &Collection) -> fd::Expr {
    match collection.has_optional_items() {
        true => collection.items().map(|item| item.presence()).sum(),
        false => fd::Expr::from(collection.len() as i64),
    }
}

/// A conjunction or a disjunction, which stops at the first part that decides it.
pub(super) fn connect<T>(
    parts: impl IntoIterator<Item = T>,
    conjunction: bool,
    mut formula: impl FnMut(T) -> Result<Formula>,
) -> Result<Formula> {
    let mut open = Vec::new();
    for part in parts {
        match formula(part)? {
            Formula::Const(truth) if truth == conjunction => {}
            Formula::Const(truth) => return Ok(Formula::Const(truth)),
            formula => open.push(formula),
        }
    }
    Ok(if conjunction { Formula::all(open) } else { Formula::any(open) })
}

pub(super) fn compare(left: &Value, relation: Relation, right: &Value) -> Result<Formula> {
    if let (Some(left), Some(right)) = (left.as_integer(), right.as_integer()) {
        return Ok(Formula::Const(relation.holds(left, right)));
    }
    let is_number = |value: &Value| matches!(value, Value::Number(_) | Value::Computed(_));
    if !(is_number(left) && is_number(right)) && matches!(relation, Relation::Eq | Relation::Ne) {
        return Ok(Formula::Const((left == right) == (relation == Relation::Eq)));
    }
    let (left, right) = (left.number()?, right.number()?);
    let beyond = |side: &fd::Expr| side.as_constant().filter(|constant| constant.unsigned_abs() >> (BEYOND - 1) > 0);
    Ok(match (beyond(&left), beyond(&right)) {
        (None, None) => Formula::compare(left, relation, right),
        (left, right) => Formula::Const(relation.holds(left.unwrap_or(0), right.unwrap_or(0))),
    })
}

impl Designator {
    pub(super) fn of(&self, item: &Item) -> Value {
        self.attribute.map_or_else(|| item.key().into(), |attribute| item.get(attribute).clone())
    }
}

impl Aggregate {
    fn of(self, values: Vec<(Value, Literal)>, resolver: &mut dyn Resolver) -> Result<fd::Expr> {
        let numbers = || values.iter().map(|(value, _)| value.number()).collect::<Result<Vec<_>>>();
        Ok(match self {
            Aggregate::Count => values.iter().map(|value| value.1).sum(),
            Aggregate::Sum => numbers()?.into_iter().zip(&values).map(|(number, value)| number * value.1).sum(),
            _ if values.iter().any(|value| value.1 != Literal::TRUE) => return Err(Error::undecided()),
            Aggregate::Least => fd::Expr::min(numbers()?),
            Aggregate::Greatest => fd::Expr::max(numbers()?),
            Aggregate::Span => fd::Expr::max(numbers()?) - fd::Expr::min(numbers()?) + i64::from(!values.is_empty()),
            Aggregate::Different => {
                let is_new = |place: usize| {
                    connect(&values[..place], true, |earlier| compare(&earlier.0, Relation::Ne, &values[place].0))
                };
                (0..values.len()).map(|place| Ok(resolver.indicator(is_new(place)?))).sum::<Result<_>>()?
            }
        })
    }
}
