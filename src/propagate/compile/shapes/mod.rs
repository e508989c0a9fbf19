//! The shapes. Each looks at a graph, and takes over the measures and requirements that it has a pruner for.

mod cardinality;
mod classes;
mod counter;
mod escape;
mod groups;
mod matching_sides;
mod occurrences;
mod plain;
mod ranking;
mod resource;
mod selection;
mod sequence;
mod successors;

pub(super) use cardinality::cardinality;
pub(super) use counter::sums;
pub(super) use groups::distinct;

use super::{Compiler, Part};
use crate::description::Result;

type Shape = fn(&mut Compiler, &mut Part) -> Result<()>;

/// The more specific come first.
pub(super) const ALL: [Shape; 13] = [
    groups::groups,
    successors::inverse,
    successors::successors,
    selection::selection,
    matching_sides::matching_sides,
    plain::chain,
    plain::plain,
    ranking::ranking,
    resource::resource,
    escape::escape,
    sequence::sequence,
    classes::classes,
    counter::counter,
];
