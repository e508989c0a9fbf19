//! What a constraint is known by.

use crate::syntax::{Atom, Term};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub name: Atom,
    pub arity: usize,
}

impl Signature {
    pub fn of(call: &Term) -> Option<Signature> {
        call.parts().map(|(name, arguments)| Signature { name, arity: arguments.len() })
    }

    /// Reads `Name/Arity`.
    pub fn read(term: &Term) -> Option<Signature> {
        let ("/", &[Term::Atom(name), Term::Int(arity)]) = term.functor()? else { return None };
        Some(Signature { name, arity: arity.try_into().ok()? })
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.name, self.arity)
    }
}
