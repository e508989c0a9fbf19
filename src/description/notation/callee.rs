//! A call of another constraint, which may be defined later and is checked once it is known.

use super::{Reader, fault};
use crate::description::{Condition, Description, Error, ErrorKind, Result, Signature, Type};
use crate::syntax::Term;

pub struct Callee {
    pub signature: Signature,
    /// Each argument as it was written, and its type.
    arguments: Vec<(String, Type)>,
}

impl Callee {
    /// Refuses arguments that can never fit those of `called`.
    pub fn check(&self, called: &Description) -> Result<()> {
        for ((text, given), (name, wanted)) in self.arguments.iter().zip(&called.arguments) {
            if !fits(given, wanted) {
                let message = format!("expected the type {wanted}, but {text} has the type {given}");
                let place = format!("argument {name} of {}", self.signature);
                return Err(Error::new(ErrorKind::Definition, message).within(place));
            }
        }
        Ok(())
    }
}

fn fits(given: &Type, wanted: &Type) -> bool {
    match (given, wanted) {
        (Type::Term, _) | (_, Type::Term) => true,
        (Type::Collection(given), Type::Collection(wanted)) => match (&given[..], &wanted[..]) {
            ([], _) => true,
            ([(_, given)], [(_, wanted)]) => fits(given, wanted),
            _ => wanted.iter().any(|(name, _)| given.iter().any(|own| own.0 == *name)),
        },
        _ => given == wanted || given.is_number() && wanted.is_number() || given.is_set() && wanted.is_set(),
    }
}

impl Reader<'_> {
    /// `Xs.var` for `Xs/var`, which as an argument is the collection `[Xs.var]`.
    fn as_selector(&self, designator: &Term) -> Option<Term> {
        let ("/", [owner, attribute @ Term::Atom(_)]) = designator.functor()? else { return None };
        let owner = self.as_selector(owner).or_else(|| self.runs_over_collection(owner).then(|| owner.clone()))?;
        Some(Term::compound("$dot", vec![owner, attribute.clone()]))
    }

    pub(super) fn call(&mut self, term: &Term) -> Result<Condition> {
        let (name, given) = term.parts().ok_or_else(|| fault(term, "expected a call of a constraint"))?;
        let (mut read, mut arguments) = (Vec::new(), Vec::new());
        for argument in given {
            let (expr, kind) = match self.as_selector(argument) {
                Some(values) => self.expr(&Term::list(vec![values]))?,
                None => self.expr(argument)?,
            };
            self.varies |= kind.varies();
            read.push(expr);
            arguments.push((self.text(argument), kind));
        }
        self.callees.push(Callee { signature: Signature { name, arity: given.len() }, arguments });
        Ok(Condition::Call(self.callees.len() - 1, read))
    }
}
