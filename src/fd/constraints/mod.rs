//! The propagators into which a formula decomposes. Each ties a literal to the truth of one
//! elementary constraint; with [`Literal::TRUE`](super::Literal::TRUE) it simply enforces it.

mod boolean;
mod comparison;
mod equal;
mod linear;
mod member;
mod pairs;
mod tuples;

pub(super) use boolean::{Clause, Equivalence};
pub(super) use comparison::Comparison;
pub(super) use equal::Equal;
pub(super) use linear::Linear;
pub(super) use member::Member;
pub(super) use pairs::Pairs;
pub(super) use tuples::Tuples;

use super::{Literal, Outcome, Status, Store};

/// Sets the literal once its constraint is decided.
fn conclude(store: &mut Store, literal: Literal, truth: Option<bool>) -> Outcome {
    match truth {
        Some(truth) => store.set(literal, truth).map(|()| Status::Entailed),
        None => Ok(Status::Fixpoint),
    }
}
