//! Plain graph algorithms. None of them recurses, so a long path is no danger to the stack.

mod assignment;
mod components;
mod digraph;
mod dominators;

pub use assignment::Assignment;
pub use components::{Partition, StrongComponents};
pub use digraph::{Digraph, Reach, Vertex};
pub use dominators::Dominators;
