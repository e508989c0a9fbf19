//! The properties of a graph: measures, classes, and conditions on sets of its vertices.

use super::graph::Vertices;
use super::{Binding, Reader, Selectors, fault, one_or_list};
use crate::description::error::unknown;
use crate::description::model::Measured;
use crate::description::{Class, Error, Measure, PathEnd, Property, Requirement, Result, Sets, Side, Slot, Type};
use crate::syntax::{Atom, Term, TermVar};

/// The state while the properties of one graph are read.
pub(super) struct Measuring {
    vertices: Vertices,
    /// The arc's ends, which only `sum_weight_arc` sees.
    ends: Vec<Binding>,
    measures: Vec<Measured>,
    /// The measures met in the present property.
    mentioned: Vec<(Slot, String)>,
    /// Each `order` and `path_from_to` met in the present property, still to be wrapped around it.
    binders: Vec<Box<dyn FnOnce(Property) -> Property>>,
}

impl Measuring {
    pub(super) fn has_end(&self, var: TermVar) -> bool {
        self.ends.iter().any(|end| end.var == var)
    }
}

pub(super) fn measure_names() -> impl Iterator<Item = &'static str> {
    Measure::NAMED.into_iter().map(|entry| entry.0).chain([
        "sum",
        "prod",
        "range",
        "sum_weight_arc",
        "order",
        "path_from_to",
    ])
}

fn needs_relation(term: &Term, measure: &str) -> Error {
    fault(term, format!("{measure} is a measure, and needs a relation, as in {measure} = 1"))
}

impl Reader<'_> {
    pub(super) fn requirements(
        &mut self,
        term: &Term,
        vertices: Vertices,
        ends: Vec<Binding>,
        has_rival: bool,
    ) -> Result<(Vec<Measured>, Vec<Requirement>)> {
        let mut state = Measuring { vertices, ends, measures: Vec::new(), mentioned: Vec::new(), binders: Vec::new() };
        let mut requirements = Vec::new();
        for term in one_or_list(term) {
            let property;
            (property, state) = self.property(term, state)?;
            requirements.push(Requirement {
                property,
                measured: std::mem::take(&mut state.mentioned),
                text: self.text(term),
            });
        }
        if state.measures.iter().any(|measured| measured.measure == Measure::Distance) != has_rival {
            return Err(fault(term, "distance goes with two lists of inputs, as in [[Xs], [Ys]], and they with it"));
        }
        Ok((state.measures, requirements))
    }

    fn property(&mut self, term: &Term, mut state: Measuring) -> Result<(Property, Measuring)> {
        match term.functor() {
            Some((name, [])) if name != "true" => {
                let class = Class::NAMED.iter().find(|class| class.0 == name).ok_or_else(|| {
                    match measure_names().any(|measure| measure == name) {
                        true => needs_relation(term, name),
                        false => fault(term, unknown("graph class", name, &Class::NAMED.map(|class| class.0))),
                    }
                })?;
                Ok((Property::Class(class.1), state))
            }
            Some(("for_all", [Term::Atom(sets), inner])) if sets.name() == "cc" => {
                let outer = std::mem::take(&mut state.measures);
                let (Property::Holds(condition), mut state) = self.measured(inner, state)? else {
                    return Err(fault(inner, "order and path_from_to cannot stand within for_all(cc, ...)"));
                };
                state.mentioned.clear();
                Ok((Property::EachComponent(std::mem::replace(&mut state.measures, outer), condition), state))
            }
            Some(("for_all", [sets, condition])) => {
                let outer = self.bindings.len();
                let (sets, set) = self.sets(sets, &state.vertices)?;
                let condition = self.condition(condition)?;
                self.bindings.truncate(outer);
                Ok((Property::EachSet { sets, set, condition }, state))
            }
            Some((name @ ("forall" | "foreach"), _)) => {
                Err(fault(term, format!("{name} is no property; did you mean for_all?")))
            }
            Some((name, [_])) if Measure::NAMED.iter().any(|measure| measure.0 == name) => {
                Err(needs_relation(term, name))
            }
            _ => self.measured(term, state),
        }
    }

    /// A condition in which measures may stand.
    fn measured(&mut self, term: &Term, state: Measuring) -> Result<(Property, Measuring)> {
        self.measuring = Some(state);
        let condition = self.condition(term)?;
        let mut state = self.measuring.take().ok_or_else(|| fault(term, "a measure cannot stand within another"))?;
        Ok((state.binders.drain(..).fold(Property::Holds(condition), |body, binder| binder(body)), state))
    }

    fn sets(&mut self, term: &Term, vertices: &Vertices) -> Result<(Sets, Slot)> {
        let (tails, heads) = (vertices.tails.clone(), vertices.heads.clone());
        let (sets, name, fields) = match term.functor() {
            Some(("succ", [vertex, set])) => {
                (Sets::Neighbours(Side::Out, self.declare(vertex, Type::Item(tails))?), set, heads)
            }
            Some(("pred", [set, vertex])) => {
                (Sets::Neighbours(Side::In, self.declare(vertex, Type::Item(heads))?), set, tails)
            }
            Some(("cc", [set])) => (Sets::Components, set, vertices.all.clone()),
            Some(("all_vertices", [set])) => (Sets::All, set, vertices.all.clone()),
            Some(("path_length", [length, set])) => (Sets::Paths(self.number(length)?), set, vertices.all.clone()),
            _ => {
                let valid =
                    "cc, succ(Vertex, Set), pred(Set, Vertex), cc(Set), all_vertices(Set) or path_length(Length, Set)";
                return Err(fault(term, format!("unknown set generator {}; expected {valid}", self.text(term))));
            }
        };
        Ok((sets, self.declare(name, Type::Collection(fields))?))
    }

    /// The slot for `term` where that is a measure and a property is being read.
    pub(super) fn measure(&mut self, term: &Term) -> Result<Option<Slot>> {
        let Some(mut state) = self.measuring.take() else { return Ok(None) };
        // A measure's own arguments hold no measures and no selectors.
        let selectors = std::mem::replace(&mut self.selectors, Selectors::Forbidden);
        let slot = self.measure_in(term, &mut state);
        if let Ok(Some(slot)) = slot
            && state.mentioned.iter().all(|known| known.0 != slot)
        {
            state.mentioned.push((slot, self.text(term)));
        }
        (self.measuring, self.selectors) = (Some(state), selectors);
        slot
    }

    fn measure_in(&mut self, term: &Term, state: &mut Measuring) -> Result<Option<Slot>> {
        let measure = match term.functor() {
            Some((name, [])) => Measure::NAMED.into_iter().find(|entry| entry.0 == name).map(|entry| entry.1),
            Some((name @ ("sum" | "prod" | "range"), [input, attribute])) => {
                let (collection, vertices) = (self.collection(input)?.0, &state.vertices);
                let inputs: Vec<usize> =
                    (0..vertices.inputs.len()).filter(|&place| vertices.inputs[place] == collection).collect();
                let first = *inputs
                    .first()
                    .ok_or_else(|| fault(input, format!("{} is not an input of this graph", self.text(input))))?;
                let attribute = self.numeric_attribute(&vertices.input_fields[first], attribute)?;
                Some(match name {
                    "sum" => Measure::Sum(inputs, attribute),
                    "prod" => Measure::Product(inputs, attribute),
                    _ => Measure::Range(inputs, attribute),
                })
            }
            Some(("sum_weight_arc", [weight])) => {
                let outer = self.bindings.len();
                self.bindings.append(&mut state.ends);
                let weight = self.number(weight)?;
                state.ends = self.bindings.split_off(outer);
                Some(Measure::ArcWeight(weight))
            }
            Some(("order", [rank, default, attribute])) => {
                let (rank, default, value) = (self.number(rank)?, self.number(default)?, self.fresh_slot());
                let attribute = self.numeric_attribute(&state.vertices.all, attribute)?;
                state.binders.push(Box::new(move |body| Property::Order {
                    rank,
                    default,
                    attribute,
                    value,
                    body: Box::new(body),
                }));
                return Ok(Some(value));
            }
            Some(("path_from_to", [attribute, from, to])) => {
                let attribute = self.numeric_attribute(&state.vertices.all, attribute)?;
                let (ends, joined) =
                    ([self.path_end(from, &state.vertices)?, self.path_end(to, &state.vertices)?], self.fresh_slot());
                state.binders.push(Box::new(move |body| Property::Path {
                    attribute,
                    ends,
                    joined,
                    body: Box::new(body),
                }));
                return Ok(Some(joined));
            }
            _ => None,
        };
        Ok(measure.map(|measure| match state.measures.iter().find(|known| known.measure == measure) {
            Some(known) => known.slot,
            None => {
                let slot = self.fresh_slot();
                state.measures.push(Measured { slot, measure, text: self.text(term) });
                slot
            }
        }))
    }

    fn numeric_attribute(&self, fields: &crate::description::types::Fields, term: &Term) -> Result<Atom> {
        let (attribute, kind) = self.attribute(fields, term)?;
        self.expect(term, &kind, Type::is_number, "an attribute that holds numbers")?;
        Ok(attribute.unwrap_or_else(|| Atom::new("key")))
    }

    fn path_end(&mut self, term: &Term, vertices: &Vertices) -> Result<PathEnd> {
        match term {
            Term::Atom(attribute) => self.attribute(&vertices.all, term).map(|_| PathEnd::Attribute(*attribute)),
            _ => self.number(term).map(PathEnd::Value),
        }
    }
}
