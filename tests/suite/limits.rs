//! Past a limit an error names it, and the session goes on.

use crate::support::run;

fn assert_survives(program: &str, query: &str, message: &str) {
    let run = run(&[("program.pl", program)], &["program.pl"], &format!("{query}.\nwrite(alive).\n"));
    assert!(run.errors.contains(message) && run.output.ends_with("alive\nyes\n"), "{query}: {}", run.errors);
}

#[test]
fn a_term_nested_a_million_deep_is_refused() {
    let program = format!("t({}a{}).", "f(".repeat(1_000_000), ")".repeat(1_000_000));
    assert_survives(&program, "true", "nested past the limit of 10000");
}

#[test]
fn a_clause_of_too_many_tokens_is_refused() {
    assert_survives(&format!("t([{}1]).", "1,".repeat(5_000_000)), "true", "longer than the limit of 10000000 tokens");
}

#[test]
fn endless_recursion_runs_out_of_memory() {
    assert_survives("loop(T) :- functor(U, f, 60000), loop([U|T]).", "loop([])", "the limit is 1 GiB");
}

#[test]
fn a_cyclic_term_is_named() {
    for goal in ["write(X)", "assertz(p(X))", "_ #= X", "_ is X", "graph_global(alldifferent(X))", "portray_clause(X)"]
    {
        assert_survives("", &format!("X = X+1, {goal}"), "the term is cyclic");
    }
}

#[test]
fn a_description_that_calls_itself_is_refused() {
    let program = "graphfd:global(me(Xs), [Xs-collection(var-dvar)], [], [Xs], self, {A} => me(Xs), narc = 1).";
    assert_survives(program, "graph_global(me([1]))", "me/1 calls itself");
}

#[test]
fn a_vast_clique_is_not_built() {
    let query = "length(L, 100000), L ins 1..100000, graph_global(alldifferent(L), [propagator(direct)])";
    assert_survives("", query, "arcs, which is the limit");
}

#[test]
fn heavy_conditions_are_refused_before_they_fill_the_memory() {
    let query = "findall([origin-_,duration-_], between(1, 1900, _), L), term_variables(L, Vs), Vs ins 0..999, \
                 graph_global(disjunctive(L), [propagator(direct)])";
    assert_survives("", query, "comparisons, which is the limit");
}

#[test]
fn long_comparisons_count_as_several() {
    let program = "graphfd:global(small(Xs), [Xs-collection(var-dvar)], [Xs.var * Xs.key #< sum(Xs/var)], []).";
    assert_survives(program, "length(L, 5000), graph_global(small(L))", "comparisons, which is the limit");
}

#[test]
fn deep_terms_count_towards_the_depth_of_calls() {
    let nots = r"#\ ".repeat(180);
    let level = |n: usize| format!("graphfd:global(c{}(X), [X-dvar], [{nots}c{n}(X)], []).\n", n + 1);
    let program = (0..62).map(level).collect::<String>() + "graphfd:global(c0(X), [X-dvar], [X > 0], []).";
    assert_survives(&program, "graph_global(c62(_))", "nested more than 64 deep");
}

#[test]
fn a_file_that_is_no_program_gets_a_hundred_errors_at_most() {
    let run = run(&[("notes.pl", &"this is no program.\n".repeat(5000))], &["notes.pl"], "");
    assert_eq!(run.errors.matches("syntax error").count(), 100);
    assert!(run.errors.ends_with("! notes.pl has more errors than the 100 shown\n"));
}

#[test]
fn a_list_of_a_million_items_loads_and_prints() {
    let list = format!("[{}]", (0..1_000_000).map(|item| item.to_string()).collect::<Vec<_>>().join(","));
    let output = run(&[("list.pl", &format!("t({list})."))], &["list.pl"], "t(X).").output;
    assert!(output.replace([' ', '\n'], "") == format!("X={list}?yes"));
}
