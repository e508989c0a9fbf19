//! One graph while it is compiled: what is known of its measures, and what no pruner covers yet.

use super::Compiler;
use crate::description::{
    Class, Extreme, Formals, Generator, Instance, Measure, Property, Requirement, Result, Sizes, Value,
};
use crate::fd::{Domain, Expr, Formula, Relation, Store, Test, Var};
use crate::propagate::COUNTLESS;

/// A measure that no pruner has been tied to.
#[derive(Clone)]
pub struct Open {
    pub measure: Measure,
    /// The properties have been imposed on it, so its domain tells what they demand, however they are worded.
    pub var: Var,
    /// Nothing but its domain depends on it, so its exact value need not be worked out.
    pub private: bool,
    pub text: String,
}

pub struct Part {
    pub instance: Instance,
    pub measures: Vec<Open>,
    /// The places of the requirements that are still open.
    pub requirements: Vec<usize>,
    /// Why the shape that came closest did not cover everything.
    pub obstacle: Option<&'static str>,
}

impl Part {
    pub fn new(mut instance: Instance, compiler: &mut Compiler) -> Result<Part> {
        let (graph, builder) = (instance.graph.clone(), &mut compiler.builder);
        let mut measures = Vec::new();
        for measured in &graph.measures {
            let counts_arcs = matches!(measured.measure, Measure::Arcs | Measure::ArcsBesidesLoops | Measure::Distance);
            let var = builder.store.new_range(0, if counts_arcs { COUNTLESS } else { instance.order() as i64 });
            builder.store.name_var(var, || measured.text.clone());
            instance.scope.bind(measured.slot, Value::Number(var));
            measures.push(Open { measure: measured.measure.clone(), var, private: true, text: measured.text.clone() });
        }
        let mut part = Part { instance, measures, requirements: Vec::new(), obstacle: None };
        for (place, requirement) in graph.requirements.iter().enumerate() {
            let formula = match &requirement.property {
                Property::Class(class) if part.is_guaranteed(*class) => continue,
                Property::Holds(condition) => part.instance.scope.condition(condition, builder)?,
                _ => {
                    part.requirements.push(place);
                    part.share(requirement);
                    continue;
                }
            };
            if !matches!(formula, Formula::In(id, _) if part.measures.iter().any(|open| open.var.id == id)) {
                let merged = part.merge(&formula, builder.store);
                part.share(requirement);
                if merged {
                    continue;
                }
            }
            let measured = formula.vars().into_iter().filter(|&id| part.measures.iter().any(|open| open.var.id == id));
            compiler.has_side_constraints |= measured.count() > 1 || formula.vars().len() > 2;
            builder.store.impose_exactly(formula);
        }
        Ok(part)
    }

    /// Notes that more than their domains depends on the measures in a requirement.
    fn share(&mut self, requirement: &Requirement) {
        for (open, measured) in self.measures.iter_mut().zip(&self.instance.graph.measures) {
            open.private &= requirement.measured.iter().all(|mentioned| mentioned.0 != measured.slot);
        }
    }

    /// For `narc = N`, lets the pruner work on `N` itself.
    fn merge(&mut self, formula: &Formula, store: &mut Store) -> bool {
        let Some((x, y)) = formula.as_difference(Test::Zero) else { return false };
        let place = |var: Var| self.measures.iter().position(|open| open.var.id == var.id);
        let ((Some(place), None, own, other) | (None, Some(place), other, own)) = (place(x), place(y), x, y) else {
            return false;
        };
        let (open, view) = (&mut self.measures[place], other.plus(-own.offset));
        if open.private {
            store.restrict(view, &store.domain(open.var));
            self.instance.scope.bind(self.instance.graph.measures[place].slot, Value::Number(view));
            open.var = view;
        }
        open.private
    }

    /// Whether every graph that its generator makes is in a class.
    fn is_guaranteed(&self, class: Class) -> bool {
        let (Some(generator), true) = (self.generator(), self.has_two_ends()) else { return false };
        let one_way = matches!(generator, Generator::Clique(Some(Relation::Lt | Relation::Gt)));
        let two_sided = matches!(generator, Generator::Void | Generator::Path | Generator::Product(_, None));
        let both_ways = matches!(generator, Generator::Chain | Generator::SymmetricProduct(_) | Generator::Grid(_));
        match class {
            Class::Acyclic => two_sided || one_way,
            Class::Bipartite => two_sided || both_ways,
            Class::NoLoop => two_sided || both_ways || one_way || *generator == Generator::Clique(Some(Relation::Ne)),
            _ => false,
        }
    }

    pub fn is_covered(&self) -> bool {
        self.measures.is_empty() && self.requirements.is_empty()
    }

    pub fn left_over(&self) -> String {
        let requirements = self.requirements.iter().map(|&place| &*self.instance.graph.requirements[place].text);
        self.measures.iter().map(|open| &*open.text).chain(requirements).collect::<Vec<_>>().join(", ")
    }

    /// Its generator, where it has just one.
    pub fn generator(&self) -> Option<&Generator> {
        const LOOP: &Generator = &Generator::Loop;
        match &self.instance.graph.generators[..] {
            _ if self.has_rival() => None,
            [Generator::Clique(Some(Relation::Eq))] if self.has_two_ends() => Some(LOOP),
            [only] => Some(only),
            _ => None,
        }
    }

    /// Whether each item has one arc, to itself.
    pub fn is_on_items(&self) -> bool {
        matches!(self.generator(), Some(Generator::Own | Generator::Loop))
    }

    /// Whether all that is open would be the same with every arc reversed.
    pub fn ignores_direction(&self) -> bool {
        use Measure::*;
        let is_blind = |open: &Open| match open.measure {
            Extreme(_, sizes) => matches!(sizes, Sizes::Components | Sizes::StrongComponents),
            _ => matches!(open.measure, Arcs | Vertices | Components | StrongComponents),
        };
        self.requirements.is_empty() && self.measures.iter().all(is_blind)
    }

    fn has_rival(&self) -> bool {
        self.instance.graph.measures.iter().any(|measured| measured.measure == Measure::Distance)
    }

    pub fn has_two_ends(&self) -> bool {
        matches!(&self.instance.graph.formals, Formals::Ends(ends) if ends.len() == 2)
    }

    pub fn measure(&self, measure: &Measure) -> Option<&Open> {
        self.measures.iter().find(|open| open.measure == *measure)
    }

    /// Takes a measure over: the caller ties its variable to the graph.
    pub fn take(&mut self, measure: &Measure) -> Option<Var> {
        self.measures.iter().position(|open| open.measure == *measure).map(|place| self.measures.remove(place).var)
    }

    /// Takes over those that are open of some measures that have to be equal, and gives one variable for them all.
    pub fn take_alike(&mut self, compiler: &mut Compiler, measures: &[Measure]) -> Option<Var> {
        let vars: Vec<Var> = measures.iter().filter_map(|measure| self.take(measure)).collect();
        let (&first, others) = vars.split_first()?;
        others.iter().for_each(|&other| compiler.builder.store.impose(Formula::equal(first, other)));
        Some(first)
    }

    /// Ties each measure for which `value` has an expression.
    pub fn define(&mut self, compiler: &mut Compiler, mut value: impl FnMut(&Measure, &mut Compiler) -> Option<Expr>) {
        self.measures.retain(|open| {
            value(&open.measure, compiler)
                .map(|value| compiler.builder.store.impose(Formula::equal(open.var, value)))
                .is_none()
        });
    }

    pub fn demands(&self, class: Class) -> bool {
        self.properties().any(|(_, property)| matches!(property, Property::Class(own) if *own == class))
    }

    /// Takes a class over, as the caller guarantees it.
    pub fn grant(&mut self, class: Class) {
        let requirements = &self.instance.graph.requirements;
        self.requirements
            .retain(|&place| !matches!(requirements[place].property, Property::Class(own) if own == class));
    }

    /// The open requirements with their places.
    pub fn properties(&self) -> impl Iterator<Item = (usize, &Property)> {
        self.requirements.iter().map(|&place| (place, &self.instance.graph.requirements[place].property))
    }

    /// The condition of the `for_all(cc, ...)` at `place`, on a component whose measures `value` gives.
    pub fn on_component(
        &mut self,
        compiler: &mut Compiler,
        place: usize,
        value: impl Fn(&Measure) -> Option<Expr>,
    ) -> Result<Option<Formula>> {
        let graph = self.instance.graph.clone();
        let Property::EachComponent(measures, condition) = &graph.requirements[place].property else { return Ok(None) };
        for measured in measures {
            let Some(value) = value(&measured.measure) else { return Ok(None) };
            let is_range = matches!(measured.measure, Measure::Extreme(Extreme::Range, _));
            self.instance.scope.bind(measured.slot, if is_range { Expr::from(0) } else { value }.into());
        }
        self.instance.scope.condition(condition, &mut compiler.builder).map(Some)
    }

    /// Takes over each `for_all(cc, ...)`. Every component is one of `groups`, and is there where its formula holds.
    pub fn require_of_each<G>(
        &mut self,
        compiler: &mut Compiler,
        groups: &[(Formula, G)],
        value: impl Fn(&Measure, &G) -> Option<Expr>,
    ) -> Result<()> {
        let on_components = self.properties().filter(|(_, property)| matches!(property, Property::EachComponent(..)));
        for place in on_components.map(|(place, _)| place).collect::<Vec<_>>() {
            let mut conditions = Vec::new();
            for (present, group) in groups {
                let condition = self.on_component(compiler, place, |measure| value(measure, group))?;
                conditions.push(condition.map(|condition| present.clone().implies(condition)));
            }
            if let Some(conditions) = conditions.into_iter().collect::<Option<Vec<_>>>() {
                conditions.into_iter().for_each(|condition| compiler.builder.store.impose_exactly(condition));
                self.settle(place);
            }
        }
        Ok(())
    }

    pub fn settle(&mut self, place: usize) {
        self.requirements.retain(|&other| other != place);
    }

    /// The number of arcs in the initial graph. Those of a clique or a product are not built for it.
    pub fn arc_total(&mut self, compiler: &mut Compiler) -> Result<i64> {
        let sizes: Vec<i64> = self.instance.inputs.iter().map(|input| input.len() as i64).collect();
        let (first, second) = (sizes[0], sizes[sizes.len() - 1]);
        let pairs = |relation: Option<Relation>| {
            let with =
                |place: i64| [(0, place.min(second)), (1, i64::from(place < second)), (2, (second - place - 1).max(0))];
            (0..first)
                .flat_map(with)
                .filter(|&(order, _)| relation.is_none_or(|relation| relation.holds(1, order)))
                .map(|pairs| pairs.1)
                .sum()
        };
        match self.generator() {
            Some(Generator::Clique(relation) | Generator::Product(relation, None)) if self.has_two_ends() => {
                Ok(pairs(*relation))
            }
            _ => Ok(self.instance.initial_graph(&mut compiler.builder)?.arcs.len() as i64),
        }
    }
}

impl Open {
    /// Whether the properties hold for all of these values, so that a pruner need only keep the measure among them.
    pub fn accepts(&self, compiler: &Compiler, low: i64, high: i64) -> bool {
        let refused = Domain::range(low, high).without(&compiler.builder.store.domain(self.var));
        refused.is_empty() && (self.private || low == high && compiler.builder.store.is_fixed(self.var))
    }
}
