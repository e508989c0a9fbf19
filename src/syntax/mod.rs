//! Text to terms and back.
//!
//! `lexer` cuts text into lexemes, `tokens` gives them their values and roles, `grammar.lalrpop` finds the bracket
//! structure, and `builder` arranges operators. Nothing here recurses on the machine's stack.

mod atom;
mod builder;
mod error;
mod layout;
mod lexer;
mod literal;
mod nearest;
mod operators;
mod reader;
mod shorten;
mod slips;
mod term;
#[cfg(test)]
mod tests;
mod tokens;
mod writer;

lalrpop_util::lalrpop_mod!(grammar);

pub use atom::Atom;
pub use error::{Span, SyntaxError};
pub use layout::Layout;
pub use lexer::{Category, Extent, categories, clause_extent, split_at_commas};
pub use literal::Strings;
pub use nearest::nearest;
pub use operators::{Fixity, OperatorType, Operators};
pub use reader::{Clause, Reader, Variable, read_all, read_term};
pub use shorten::shortened;
pub use term::{Compound, Term, TermVar};
pub use writer::Writer;
