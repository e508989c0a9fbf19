//! The predicates: the library's, and the user's, which may take the place of the library's.

mod clauses;
mod code;
mod compile;
mod flatten;
mod library;

pub use clauses::{Clause, Cursor, Key, Position, SharedClauses};
pub use code::{Code, Expression, Instruction, Operand, Register};
pub use library::Topic;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::builtins::{Action, Builtin};
use super::cell::{Cell, Functor};
use super::exception::{Exception, Result};
use super::machine::Comparison;
use crate::syntax::{Atom, Term, nearest};
use compile::compile;

/// Whose predicates a goal names. Library code never sees the user's, except through `call/N`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    User,
    Library,
}

impl Scope {
    pub fn cell(self) -> Cell {
        Cell::Atom(if self == Scope::Library { Atom::LIBRARY } else { Atom::NIL })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PredicateId(usize);

#[derive(Clone)]
pub enum Definition {
    Unknown,
    Clauses(SharedClauses),
    Builtin(&'static Builtin),
    /// The user has not defined it, so the library's applies.
    Imported(PredicateId),
}

pub struct Predicate {
    pub functor: Functor,
    pub definition: Definition,
    pub dynamic: bool,
    pub multifile: bool,
    /// The file that gave it its clauses.
    pub file: Option<Atom>,
    /// Whether users see this predicate of the library.
    public: bool,
    /// Whether it is a control construct, such as `,/2`, which `call/N` has to interpret.
    control: bool,
}

pub struct Program {
    predicates: Vec<Predicate>,
    /// One table for each [`Scope`].
    names: [FxHashMap<Functor, PredicateId>; 2],
    /// The library's `'$interpret'/3`.
    interpreter: PredicateId,
    /// The bytes that the user's clauses take.
    memory: usize,
}

impl Program {
    pub fn new() -> Program {
        let mut program =
            Program { predicates: Vec::new(), names: Default::default(), interpreter: PredicateId(0), memory: 0 };
        program.install_library();
        program
    }

    /// The predicate that a goal calls, now or after later definitions.
    pub fn lookup(&mut self, scope: Scope, functor: Functor) -> PredicateId {
        if let Some(predicate) = self.find(scope, functor) {
            return predicate;
        }
        let id = PredicateId(self.predicates.len());
        let control = self.find(Scope::Library, functor).is_some_and(|original| self.is_control(original));
        let definition = self.default_definition(functor);
        let (dynamic, multifile, public) = (false, false, false);
        self.predicates.push(Predicate { functor, definition, dynamic, multifile, file: None, public, control });
        self.names[scope as usize].insert(functor, id);
        id
    }

    fn find(&self, scope: Scope, functor: Functor) -> Option<PredicateId> {
        self.names[scope as usize].get(&functor).copied()
    }

    fn default_definition(&self, functor: Functor) -> Definition {
        match self.find(Scope::Library, functor).filter(|&original| self.predicates[original.0].public) {
            Some(original) => Definition::Imported(original),
            None => Definition::Unknown,
        }
    }

    #[inline(always)]
    pub fn definition(&self, predicate: PredicateId) -> &Definition {
        &self.predicates[predicate.0].definition
    }

    pub fn is_control(&self, predicate: PredicateId) -> bool {
        self.predicates[predicate.0].control
    }

    pub fn interpreter(&self) -> PredicateId {
        self.interpreter
    }

    pub fn memory(&self) -> usize {
        self.memory
    }

    fn builtin(&self, goal: &Term) -> Option<&'static Builtin> {
        match self.definition(self.find(Scope::Library, Functor::of(goal)?)?) {
            Definition::Builtin(builtin) => Some(builtin),
            _ => None,
        }
    }

    /// Whether a goal binds nothing and has one solution at most, so that a branch on it needs no choice point.
    fn is_test(&self, goal: &Term) -> bool {
        matches!(goal.functor(), Some((name, [_, _])) if Comparison::named(name).is_some())
            || self.builtin(goal).is_some_and(|builtin| matches!(builtin.action, Action::Test(_)))
    }

    /// The user's own predicate, with its clauses.
    pub fn own(&self, functor: Functor) -> Option<(&Predicate, &SharedClauses)> {
        self.own_clauses(self.find(Scope::User, functor)?)
    }

    fn own_clauses(&self, id: PredicateId) -> Option<(&Predicate, &SharedClauses)> {
        let predicate = &self.predicates[id.0];
        if let Definition::Clauses(clauses) = &predicate.definition { Some((predicate, clauses)) } else { None }
    }

    /// The predicates that the user has defined, in the order of their first mention.
    pub fn own_predicates(&self) -> impl Iterator<Item = &Predicate> {
        self.predicates
            .iter()
            .filter(|predicate| self.own(predicate.functor).is_some_and(|own| std::ptr::eq(own.0, *predicate)))
    }

    pub fn is_in_library(&self, functor: Functor) -> bool {
        matches!(self.default_definition(functor), Definition::Imported(_))
    }

    /// Makes a predicate the user's own, at first without clauses.
    pub fn claim(&mut self, functor: Functor) -> Result<&mut Predicate> {
        let id = self.lookup(Scope::User, functor);
        if self.own_clauses(id).is_none() {
            if self.is_reserved(functor) {
                let hint =
                    if functor.name() == Atom::COMMA { "; is there a full stop where a comma belongs?" } else { "" };
                let error = Exception::permission("modify", "static_procedure", functor.indicator());
                return Err(error.saying(format!("{functor} is built in and cannot be redefined{hint}")));
            }
            self.predicates[id.0].definition = Definition::Clauses(SharedClauses::default());
        }
        Ok(&mut self.predicates[id.0])
    }

    /// Claims a predicate for `assertz/1` and its like.
    pub fn claim_dynamic(&mut self, functor: Functor) -> Result<()> {
        if self.own(functor).is_some_and(|(predicate, clauses)| !predicate.dynamic && !clauses.borrow().is_empty()) {
            let error = Exception::permission("modify", "static_procedure", functor.indicator());
            return Err(error.saying(format!("{functor} cannot change: declare it with `:- dynamic {functor}.`")));
        }
        self.claim(functor)?.dynamic = true;
        Ok(())
    }

    /// Adds a clause to a predicate that has been claimed.
    pub fn add(&mut self, functor: Functor, clause: Clause, at_front: bool) {
        self.memory += clause.memory();
        let Some((_, clauses)) = self.own(functor) else { return };
        if Rc::strong_count(clauses) == 1 {
            clauses.borrow_mut().compact();
        }
        clauses.borrow_mut().add(clause, at_front);
    }

    /// Whether the clause was still there.
    pub fn erase(&mut self, functor: Functor, position: Position) -> bool {
        let erased = self.own(functor).and_then(|(_, clauses)| clauses.borrow_mut().erase(position));
        erased.inspect(|clause| self.memory -= clause.memory()).is_some()
    }

    pub fn erase_where(&mut self, functor: Functor, doomed: impl Fn(&Clause) -> bool) {
        let Some((_, clauses)) = self.own(functor) else { return };
        let positions: Vec<_> =
            clauses.borrow().iter().filter(|(_, clause)| doomed(clause)).map(|(at, _)| at).collect();
        positions.into_iter().for_each(|position| _ = self.erase(functor, position));
    }

    /// Removes the user's definition, so that the library's applies again if there is one.
    pub fn abolish(&mut self, functor: Functor) {
        self.erase_where(functor, |_| true);
        let (id, definition) = (self.lookup(Scope::User, functor), self.default_definition(functor));
        let predicate = &mut self.predicates[id.0];
        *predicate = Predicate { definition, dynamic: false, multifile: false, file: None, ..*predicate };
    }

    /// Removes what a file defined, before it is loaded again.
    pub fn forget(&mut self, file: Atom) {
        let affected = self.own_predicates().map(|own| (own.functor, own.file == Some(file) && !own.multifile));
        for (functor, whole) in affected.collect::<Vec<_>>() {
            if whole { self.abolish(functor) } else { self.erase_where(functor, |clause| clause.file == Some(file)) }
        }
    }

    /// The error for calling a predicate that nobody has defined.
    pub fn unknown(&self, predicate: PredicateId) -> Exception {
        let functor = self.predicates[predicate.0].functor;
        let public = self.predicates.iter().filter(|predicate| predicate.public);
        let known: Vec<Functor> = self.own_predicates().chain(public).map(|predicate| predicate.functor).collect();
        let name = nearest(functor.name().name(), known.iter().map(|known| known.name().name()));
        let similar = known.iter().filter(|known| Some(known.name().name()) == name);
        let hint = match similar.min_by_key(|known| known.arity().abs_diff(functor.arity())) {
            Some(similar) => format!("; did you mean {similar}?"),
            None => String::new(),
        };
        Exception::existence("procedure", functor.indicator()).saying(format!("unknown predicate {functor}{hint}"))
    }
}

/// The head and body of a clause, if it is a valid one.
pub fn split_clause(term: &Term) -> Result<(Functor, Term, Term)> {
    fn unqualified(mut term: &Term) -> &Term {
        while let Some((Atom::COLON, [_, inner])) = term.parts() {
            term = inner;
        }
        term
    }
    let (head, body) = match unqualified(term).parts() {
        Some((Atom::NECK, [head, body])) => (unqualified(head), body.clone()),
        _ => (unqualified(term), Term::Atom(Atom::TRUE)),
    };
    let functor = Functor::of(head).ok_or_else(|| match head {
        Term::Var(_) => Exception::instantiation().saying("a clause cannot start with a variable"),
        _ => Exception::type_error("callable", head.clone()),
    })?;
    let mut goals = vec![&body];
    while let Some(goal) = goals.pop() {
        match (goal, goal.functor()) {
            (_, Some(("," | ";" | "->" | "*->", parts @ [_, _]))) => goals.extend(parts),
            (Term::Var(_), _) | (_, Some(_)) => {}
            _ => return Err(Exception::type_error("callable", goal.clone())),
        }
    }
    Ok((functor, head.clone(), body))
}
