//! Which definition a name stands for.

use crate::support::{run, run_goal};
use crate::verdicts::Verdict::{Fails, Holds};
use crate::verdicts::assert_verdicts;

fn restricting(name: &str, restriction: &str) -> String {
    format!("graphfd:global({name}(X), [X-dvar], [{restriction}], []).\n")
}

#[test]
fn a_later_definition_replaces_an_earlier_one_also_for_its_callers() {
    let first = restricting("outer", "inner(X)") + &restricting("inner", "X = 1");
    let files = [("first.pl", &*first), ("second.pl", &restricting("inner", "X = 2"))];
    let goal = "graph_global(outer(A)), consult(second), graph_global(outer(B)), write(A-B)";
    assert_eq!(run(&files, &["first.pl", "-g", goal], "").output, "1-2");
}

#[test]
fn loading_a_file_again_drops_what_it_no_longer_defines() {
    let program = restricting("kept", "X = 1") + &restricting("dropped", "X = 1");
    let goal = "open('program.pl', write, File), write(File, 'graphfd:global(kept(X), [X-dvar], [X = 2], []).'), \
                close(File), consult(program), graph_global(kept(A)), write(A), graph_global(dropped(_))";
    let run = run_goal(&program, goal);
    assert_eq!(run.output.trim(), "2");
    assert!(run.errors.contains("unknown constraint dropped/1"), "{}", run.errors);
}

#[test]
fn a_faulty_definition_leaves_the_earlier_one_in_place() {
    let run = run_goal(&(restricting("one", "X = 1") + &restricting("one", "Y = 2")), "graph_global(one(A)), write(A)");
    assert_eq!((run.status, run.output.trim()), (2, "1"));
}

#[test]
fn a_loaded_definition_hides_the_preludes_from_the_user_but_not_from_the_prelude() {
    let program = "
        graphfd:global(increasing(Xs), [Xs-collection(var-dvar)], [decreasing(Xs)], []).
        graphfd:global(mine(Xs), [Xs-collection(var-dvar)], [increasing(Xs)], []).";
    let cases = [
        ("increasing([2,1])", Holds),
        ("mine([2,1])", Holds),
        ("mine([1,2])", Fails),
        ("increasing_nvalue(2, [1,2])", Holds),
        ("increasing_nvalue(2, [2,1])", Fails),
    ];
    assert_verdicts(program, cases);
}

#[test]
fn a_name_with_another_arity_is_another_constraint() {
    assert_verdicts(&restricting("element", "X = 1"), [("element(1)", Holds), ("element(2, [5,8], 8)", Holds)]);
}

#[test]
fn a_description_cannot_call_itself() {
    let mutual = restricting("ping", "pong(X)") + &restricting("pong", "ping(X)");
    for program in [restricting("ping", "ping(X - 1)"), mutual] {
        let errors = run_goal(&program, "graph_global(ping(1))").errors;
        assert!(errors.contains("ping/1 calls itself"), "{errors}");
    }
}

#[test]
fn descriptions_nest_up_to_a_limit_whatever_was_used_before() {
    let link = |level| restricting(&format!("level{level}"), &format!("level{}(X)", level - 1));
    let program = restricting("level1", "X = 7") + &(2..=65).map(link).collect::<String>();
    let run = run_goal(&program, "graph_global(level64(A)), write(A), graph_global(level65(_))");
    assert_eq!(run.output.trim(), "7");
    assert!(run.errors.contains("nested more than 64 deep"), "{}", run.errors);
}

#[test]
fn a_designator_is_a_collection_for_the_callee() {
    let program = "graphfd:global(apart(Ps), [Ps-collection(x-dvar, y-dvar)], [alldifferent(Ps/y)], []).";
    let goal = "Y in 1..2, graph_global(apart([[x-1,y-1],[x-1,y-Y]])), write(Y)";
    assert_eq!(run_goal(program, goal).output, "2");
}

#[test]
fn a_variable_in_a_list_argument_is_not_overlooked() {
    let run =
        run_goal("graphfd:global(one_of(X, L), [X-dvar, L-list], [X in L], []).", "graph_global(one_of(_, [_,3]))");
    assert!(run.errors.contains("a list has to be known"), "{run:?}");
}
