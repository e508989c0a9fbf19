//! Calls as the paper prints them.

use super::arguments::operands;
use crate::syntax::{Term, Writer};

/// `element({index-2,value-3}, {index-1,value-1 ; index-2,value-4})`
pub fn written_call(call: &Term) -> String {
    let argument = |term: &Term| match term.functor() {
        Some(("{}", [items])) => {
            format!("{{{}}}", operands(items, ";").iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ; "))
        }
        Some((_, [])) => term.to_string(),
        _ => Writer::new().priority(999).write(term),
    };
    match call.parts() {
        Some((name, arguments @ [_, ..])) => {
            format!("{}({})", Term::Atom(name), arguments.iter().map(argument).collect::<Vec<_>>().join(", "))
        }
        _ => call.to_string(),
    }
}
