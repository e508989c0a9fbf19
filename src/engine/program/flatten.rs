//! Lays out a clause's body as a sequence, with its control constructs as marks in it.

use crate::syntax::{Term, TermVar};

pub enum Op<'t> {
    /// A goal, and whether the clause ends with it.
    Goal(&'t Term, bool),
    /// A goal that binds nothing. If it fails, the `Else` branch runs.
    Test(&'t Term),
    /// Two branches follow: `Open`, a `Try` or some `Test`s, the first, `Else`, the second, `Close`.
    Open,
    Try,
    Else,
    Close,
    /// Heights of the choice stack are kept in variables of their own.
    Mark(TermVar),
    Cut(TermVar),
    SoftCut(TermVar),
    Fail,
    Proceed,
}

enum Task<'t> {
    Body { term: &'t Term, last: bool, cut: TermVar },
    Emit(Op<'t>),
}

/// `cut` is the first variable that the clause does not use. Returns the sequence and the number of variables.
pub fn flatten<'t>(body: &'t Term, cut: TermVar, is_test: impl Fn(&Term) -> bool) -> (Vec<Op<'t>>, usize) {
    let (mut ops, mut tasks, mut count) = (Vec::new(), vec![Task::Body { term: body, last: true, cut }], cut.0 + 1);
    while let Some(task) = tasks.pop() {
        let (term, last, cut) = match task {
            Task::Body { term, last, cut } => (term, last, cut),
            Task::Emit(op) => {
                ops.push(op);
                continue;
            }
        };
        let body = |term| vec![Task::Body { term, last, cut }];
        let just = |op: Option<Op<'t>>| op.into_iter().chain(last.then_some(Op::Proceed)).map(Task::Emit).collect();
        let fail = || vec![Task::Emit(Op::Fail)];
        let mut guard = |condition: &'t Term, commit: fn(TermVar) -> Op<'t>| -> Vec<Task<'t>> {
            let goals = condition.operands(",");
            if goals.iter().all(|goal| is_test(goal)) {
                return goals.into_iter().map(|test| Task::Emit(Op::Test(test))).collect();
            }
            let (before, inside) = (TermVar(count), TermVar(count + 1));
            count += 2;
            let mut tasks = Vec::from([Op::Mark(before), Op::Try, Op::Mark(inside)].map(Task::Emit));
            tasks.extend([Task::Body { term: condition, last: false, cut: inside }, Task::Emit(commit(before))]);
            tasks
        };
        let next: Vec<Task> = match term.functor() {
            Some((",", [first, rest])) => {
                vec![Task::Body { term: first, last: false, cut }, Task::Body { term: rest, last, cut }]
            }
            Some(("true", [])) => just(None),
            Some(("!", [])) => just(Some(Op::Cut(cut))),
            Some(("fail" | "false", [])) => fail(),
            Some((";", [left, right])) => match left.functor() {
                Some(("->", [condition, then])) => branches(guard(condition, Op::Cut), body(then), body(right)),
                Some(("*->", [condition, then])) => branches(guard(condition, Op::SoftCut), body(then), body(right)),
                _ => branches(vec![Task::Emit(Op::Try)], body(left), body(right)),
            },
            Some(("->", [condition, then])) => branches(guard(condition, Op::Cut), body(then), fail()),
            Some(("*->", [condition, then])) => branches(guard(condition, Op::SoftCut), body(then), fail()),
            Some(("\\+", [goal])) => branches(guard(goal, Op::Cut), fail(), just(None)),
            _ => vec![Task::Emit(Op::Goal(term, last))],
        };
        tasks.extend(next.into_iter().rev());
    }
    (ops, count as usize)
}

fn branches<'t>(guard: Vec<Task<'t>>, then: Vec<Task<'t>>, otherwise: Vec<Task<'t>>) -> Vec<Task<'t>> {
    let mark = |op| vec![Task::Emit(op)];
    [mark(Op::Open), guard, then, mark(Op::Else), otherwise, mark(Op::Close)].into_iter().flatten().collect()
}
