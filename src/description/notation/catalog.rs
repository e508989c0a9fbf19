//! Rewrites the facts of the Global Constraint Catalog as one clause in the paper's notation.

use super::{fault, nesting, one_or_list};
use crate::description::arguments::as_pair;
use crate::description::{Notes, PublishedCount, Result};
use crate::syntax::{Atom, Term, TermVar};

const DEFINING: [&str; 5] = ["ctr_types", "ctr_arguments", "ctr_restrictions", "ctr_derived_collections", "ctr_graph"];

/// The facts about one constraint that say what it means.
#[derive(Default)]
pub struct CatalogFacts(Vec<Term>);

impl CatalogFacts {
    /// The constraint that a fact is about, where it is one that graphfd reads.
    pub fn subject(fact: &Term) -> Option<Atom> {
        let (kind, [Term::Atom(name), _, ..]) = fact.functor()? else { return None };
        (DEFINING.contains(&kind) || matches!(kind, "ctr_example" | "ctr_sol")).then_some(*name)
    }

    pub fn add(&mut self, fact: &Term, notes: &mut Notes) {
        match fact.functor() {
            Some(("ctr_example", [_, calls])) => notes.examples.extend(one_or_list(calls).into_iter().cloned()),
            Some((
                "ctr_sol",
                &[_, Term::Int(size), Term::Int(low), Term::Int(high), Term::Int(solutions), ref split],
            )) => {
                let keys = split.as_list().into_iter().flatten().filter_map(|part| match part.functor()? {
                    ("-", &[Term::Int(key), _]) => Some(key),
                    _ => None,
                });
                let parameter = keys.clone().min().zip(keys.max());
                notes.counts.push(PublishedCount { size, low, high, solutions, parameter });
            }
            _ => self.0.push(fact.clone()),
        }
    }

    /// The arguments after the name, for each fact of a kind.
    fn all(&self, kind: &'static str) -> impl Iterator<Item = &[Term]> {
        self.0.iter().filter_map(Term::functor).filter(move |fact| fact.0 == kind).map(|fact| &fact.1[1..])
    }

    fn listed(&self, kind: &'static str) -> impl Iterator<Item = &Term> {
        self.all(kind).flat_map(|arguments| one_or_list(&arguments[0]))
    }

    pub fn arity(&self) -> Option<usize> {
        self.all("ctr_arguments").next().map(|_| self.listed("ctr_arguments").count())
    }

    pub fn has_graph(&self) -> bool {
        self.all("ctr_graph").next().is_some()
    }

    /// `global(...)`, and the names of its variables.
    pub fn translate(&self, name: Atom) -> Result<(Term, Vec<&'static str>)> {
        let mut translator = Translator::default();
        let clause =
            self.0.iter().try_for_each(|fact| nesting(fact).map(drop)).and_then(|()| translator.clause(name, self));
        let place = format!("in the description of {name}/{}", self.arity().unwrap_or(0));
        Ok((clause.map_err(|error| error.within(place))?, translator.names))
    }
}

#[derive(Default)]
struct Translator {
    names: Vec<&'static str>,
    /// What each of the catalog's names stands for; a later entry hides an earlier one.
    scope: Vec<(Atom, Term)>,
    /// The arc's ends, which only conditions and `SUM_WEIGHT_ARC` see.
    ends: Vec<(Atom, Term)>,
}

fn apply<const N: usize>(name: &str, arguments: [Term; N]) -> Term {
    Term::compound(name, arguments.into())
}

fn chain(operator: &str, operands: Vec<Term>) -> Option<Term> {
    operands.into_iter().rev().reduce(|rest, operand| apply(operator, [operand, rest]))
}

fn braces(inside: Option<Term>) -> Term {
    Term::compound("{}", inside.into_iter().collect())
}

fn one_or_many(mut terms: Vec<Term>) -> Term {
    if terms.len() == 1 { terms.remove(0) } else { Term::list(terms) }
}

fn name_of(term: &Term) -> Result<Atom> {
    if let Term::Atom(name) = term { Ok(*name) } else { Err(fault(term, format!("expected a name, found {term}"))) }
}

impl Translator {
    /// A variable that nothing in scope uses: `MAX_I` gives `MaxI`.
    fn variable(&mut self, name: &str) -> Term {
        let capitalised = |word: &str| {
            let letters = word.chars().filter(char::is_ascii_alphanumeric).enumerate();
            letters
                .map(
                    |(place, letter)| {
                        if place == 0 { letter.to_ascii_uppercase() } else { letter.to_ascii_lowercase() }
                    },
                )
                .collect::<String>()
        };
        let mut name: String = name.split('_').map(capitalised).collect();
        if !name.starts_with(|first: char| first.is_ascii_uppercase()) {
            name.insert(0, 'V');
        }
        loop {
            let place = self.names.iter().position(|known| *known == name).unwrap_or_else(|| {
                self.names.push(Atom::new(&name).name());
                self.names.len() - 1
            });
            let var = Term::Var(TermVar(place as u32));
            if self.scope.iter().chain(&self.ends).all(|entry| entry.1 != var) {
                return var;
            }
            name.push('0');
        }
    }

    fn declare(&mut self, name: Atom, spelling: &str) -> Term {
        let var = self.variable(spelling);
        self.scope.push((name, var.clone()));
        var
    }

    fn clause(&mut self, name: Atom, facts: &CatalogFacts) -> Result<Term> {
        let (mut parameters, mut types) = (Vec::new(), Vec::new());
        for declaration in facts.listed("ctr_types").chain(facts.listed("ctr_arguments")) {
            let (name, declared) = as_pair(declaration).ok_or_else(|| fault(declaration, "expected Name-Type"))?;
            let declared = self.term(declared);
            parameters.push(self.declare(name, name.name()));
            types.push(apply("-", [parameters[parameters.len() - 1].clone(), declared]));
        }
        let head = Term::apply(name, parameters.split_off(facts.listed("ctr_types").count()));
        let restrictions = facts.listed("ctr_restrictions").map(|restriction| self.term(restriction)).collect();
        let mut parts = Vec::new();
        for derived in facts.listed("ctr_derived_collections") {
            let (name, collection) = self.derived(derived)?;
            parts.push(apply("=", [self.declare(name, name.name()), collection]));
        }
        for graph in facts.all("ctr_graph") {
            let outer = self.scope.len();
            parts.push(self.graph(graph)?);
            self.scope.truncate(outer);
            self.ends.clear();
        }
        let mut arguments = vec![head, Term::list(types), Term::list(restrictions)];
        match &parts[..] {
            [only] if matches!(only.functor(), Some(("graph", _))) => {
                arguments.extend_from_slice(only.functor().map_or(&[], |graph| graph.1))
            }
            _ => arguments.push(Term::list(parts)),
        }
        Ok(Term::compound("global", arguments))
    }

    /// `col(Name-Type, Patterns)`
    fn derived(&mut self, term: &Term) -> Result<(Atom, Term)> {
        let malformed = || fault(term, "expected col(Name-Type, [item(...), ...])");
        let Some(("col", [declaration, patterns])) = term.functor() else { return Err(malformed()) };
        let mut pieces = Vec::new();
        for pattern in one_or_list(patterns) {
            let (relation, item) = as_pair(pattern).map_or((None, pattern), |(relation, item)| (Some(relation), item));
            let Some(("item", attributes)) = item.functor() else { return Err(malformed()) };
            pieces.push((
                relation,
                chain(",", attributes.iter().map(|attribute| self.term(attribute)).collect()).ok_or_else(malformed)?,
            ));
        }
        let collection = if pieces.iter().all(|piece| piece.0.is_none()) {
            braces(chain(";", pieces.into_iter().map(|piece| piece.1).collect()))
        } else {
            let combined = |(relation, item): (Option<Atom>, Term)| match relation {
                Some(relation) => apply("combine", [Term::Atom(relation), braces(Some(item))]),
                None => braces(Some(item)),
            };
            one_or_many(pieces.into_iter().map(combined).collect())
        };
        Ok((as_pair(declaration).ok_or_else(malformed)?.0, collection))
    }

    fn graph(&mut self, fact: &[Term]) -> Result<Term> {
        let [inputs, arity, generators, conditions, properties, classes, sets @ ..] = fact else {
            return Err(fault(&fact[0], "ctr_graph has 7 or 9 arguments"));
        };
        if let Some(("foreach", [collection, generators])) = generators.functor() {
            let (whole, name) = (self.term(collection), name_of(collection)?);
            let item = self.declare(name, name.name().strip_suffix('S').unwrap_or("Item"));
            let graph = self.graph(&[&fact[..2], std::slice::from_ref(generators), &fact[3..]].concat())?;
            return Ok(apply("foreach", [apply("in", [item, whole]), graph]));
        }
        let (mut generator_terms, mut formals) = (Vec::new(), None);
        for entry in one_or_list(generators) {
            let Some((">>", [generator, ends])) = entry.functor() else {
                return Err(fault(entry, "expected Generator>>Ends"));
            };
            generator_terms.push(self.term(generator));
            formals = formals.or(Some(ends));
        }
        let formals = match formals.and_then(Term::parts) {
            Some((name, [])) => {
                let window = self.variable("Window");
                self.ends.push((name, window.clone()));
                match (&mut generator_terms[..], self.term(arity)) {
                    (_, width) if width == Term::atom("*") => window,
                    ([path], width) if *path == Term::atom("path") => (*path = apply("path", [width]), window).1,
                    (_, width) => apply(":", [window, width]),
                }
            }
            Some((_, ends)) => {
                for (end, letter) in ends.iter().zip(('A'..='Z').cycle()) {
                    let var = self.variable(&letter.to_string());
                    self.ends.push((name_of(end)?, var));
                }
                braces(chain(";", self.ends.iter().map(|end| end.1.clone()).collect()))
            }
            None => return Err(fault(generators, "expected Generator>>Ends")),
        };
        let condition = self.with_ends(|translator| translator.conjunction(conditions));
        let mut all: Vec<Term> =
            [properties, classes].into_iter().flat_map(one_or_list).map(|property| self.term(property)).collect();
        if let [sets, conditions] = sets {
            for generator in one_or_list(sets) {
                all.push(self.set_condition(generator, inputs, conditions)?);
            }
        }
        Ok(apply(
            "graph",
            [self.term(inputs), one_or_many(generator_terms), apply("=>", [formals, condition]), Term::list(all)],
        ))
    }

    fn set_condition(&mut self, term: &Term, inputs: &Term, conditions: &Term) -> Result<Term> {
        let malformed = || fault(term, "expected SetGenerator>>[Formal, ...]");
        let Some((">>", [generator, formals])) = term.functor() else { return Err(malformed()) };
        let generator = self.term(generator);
        let (name, arguments) = generator.functor().ok_or_else(malformed)?;
        let (outer, mut arguments) = (self.scope.len(), arguments.to_vec());
        for formal in one_or_list(formals) {
            let Some((name, derived)) = as_pair(formal) else {
                arguments.push(self.declare(name_of(formal)?, name_of(formal)?.name()));
                continue;
            };
            let (set, inner) = (self.variable("Set"), self.scope.len());
            let input_names = one_or_list(inputs).into_iter().filter_map(|input| name_of(input).ok());
            self.scope.extend(input_names.map(|input| (input, set.clone())));
            let (_, collection) = self.derived(derived)?;
            self.scope.truncate(inner);
            self.scope.extend([(Atom::new(""), set.clone()), (name, collection)]);
            arguments.push(set);
        }
        let condition = self.conjunction(conditions);
        self.scope.truncate(outer);
        Ok(apply("for_all", [Term::compound(name, arguments), condition]))
    }

    fn with_ends(&mut self, translate: impl FnOnce(&mut Translator) -> Term) -> Term {
        let outer = self.scope.len();
        self.scope.extend(self.ends.clone());
        let term = translate(self);
        self.scope.truncate(outer);
        term
    }

    fn conjunction(&mut self, conditions: &Term) -> Term {
        let conditions = one_or_list(conditions).into_iter().map(|condition| self.term(condition));
        conditions.reduce(|all, next| apply("#/\\", [all, next])).unwrap_or_else(|| Term::atom("true"))
    }

    fn meaning(&self, name: Atom) -> Option<Term> {
        self.scope.iter().rfind(|entry| entry.0 == name).map(|entry| entry.1.clone())
    }

    fn term(&mut self, term: &Term) -> Term {
        if let Some(items) = term.as_list() {
            return Term::list(items.into_iter().map(|item| self.term(item)).collect());
        }
        let Some((name, arguments)) = term.parts() else { return term.clone() };
        match (name.name(), arguments, self.meaning(name)) {
            (_, [], Some(meaning)) => meaning,
            (_, [left, right], Some(relation))
                if name.name().starts_with(char::is_uppercase)
                    && !matches!(right, Term::Atom(attribute) if self.meaning(*attribute).is_none()) =>
            {
                apply("call", [relation, self.term(left), self.term(right)])
            }
            ("^", [owner, path], _) => {
                let path = path.operands("^");
                let select =
                    |owner| path.iter().fold(owner, |owner, &attribute| apply("$dot", [owner, attribute.clone()]));
                match owner.functor() {
                    Some(("@", [collection, position])) => {
                        apply("@", [self.term(collection), select(self.term(position))])
                    }
                    _ => select(self.term(owner)),
                }
            }
            // The attribute in a pattern or a type keeps its name.
            ("-", [attribute @ Term::Atom(own), value], _) if own.name().starts_with(char::is_lowercase) => {
                apply("-", [attribute.clone(), self.term(value)])
            }
            ("SUM_WEIGHT_ARC", [weight], _) => {
                apply("sum_weight_arc", [self.with_ends(|translator| translator.term(weight))])
            }
            (spelling, ..) => {
                Term::compound(&spelling.to_lowercase(), arguments.iter().map(|argument| self.term(argument)).collect())
            }
        }
    }
}
