//! Calls as the paper prints them.

use crate::syntax::{Term, Writer};

/// `element({index-2,value-3}, {index-1,value-1 ; index-2,value-4})`
pub fn written_call(call: &Term) -> String {
    written_goal(call, Writer::new())
}

/// The same for any goal, with a writer that knows its operators and the names of its variables.
pub fn written_goal(goal: &Term, writer: Writer) -> String {
    let plain = writer.spaced(true).write(goal);
    let Some((name, arguments)) =
        goal.parts().filter(|(name, _)| plain.starts_with(&format!("{}(", Term::Atom(*name))))
    else {
        return plain;
    };
    let argument = |term: &Term| match term.functor() {
        Some(("{}", [items])) => {
            let items: Vec<String> = items.operands(";").iter().map(|item| writer.write(item)).collect();
            format!("{{{}}}", items.join(" ; "))
        }
        Some((_, [])) => writer.write(term),
        _ => writer.priority(999).write(term),
    };
    format!("{}({})", Term::Atom(name), arguments.iter().map(argument).collect::<Vec<_>>().join(", "))
}
