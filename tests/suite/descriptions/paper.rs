//! Every construct of the paper's notation has the meaning that the docs give it.

use crate::verdicts::Verdict::{self, Error, Fails, Holds};
use crate::verdicts::{assert_examples, assert_verdicts};

/// Each case is a definition of the name `NAME`, and argument lists for it with their verdicts.
fn assert_cases(cases: impl IntoIterator<Item = (String, Vec<(String, Verdict)>)>) {
    let (mut program, mut calls) = (String::new(), Vec::new());
    for (number, (definition, arguments)) in cases.into_iter().enumerate() {
        program += &format!("graphfd:global({}).\n", definition.replace("NAME", &format!("case{number}")));
        calls.extend(arguments.into_iter().map(|(list, verdict)| (format!("case{number}({list})"), verdict)));
    }
    assert_verdicts(&program, calls.iter().map(|(call, verdict)| (&**call, *verdict)));
}

/// Each case is a graph with `N` in its properties, the arguments after `N`, and the one value that `N` can have.
fn assert_values<'a>(head: &str, cases: impl IntoIterator<Item = (String, &'a str, i64)>) {
    assert_cases(cases.into_iter().map(|(graph, arguments, value)| {
        let calls = [(value - 1, Fails), (value, Holds), (value + 1, Fails)];
        (format!("{head}, [], {graph}"), calls.map(|(n, verdict)| (format!("{n}, {arguments}"), verdict)).into())
    }));
}

const TWO_LISTS: &str = "NAME(N, Xs, Ys), [N-dvar, Xs-collection(var-dvar), Ys-collection(var-dvar)]";
const NODES: &str = "NAME(N, Nodes), [N-dvar, Nodes-collection(to-sint, weight-dvar)]";
const LINKED: &str = "[Nodes], clique, {A;B} => B.key in A.to";

/// 1 -> 2 <-> 3 -> 4, 5 -> 2, a loop on 6, and 7 alone.
const GRAPH: &str = "{to-{2},weight-2 ; to-{3},weight-3 ; to-{2,4},weight-1 ; to-{},weight-5 ; to-{2},weight-1 ; \
                     to-{6},weight-2 ; to-{},weight-9}";

#[test]
fn the_examples_in_the_reference_hold() {
    let page = include_str!("../../../docs/language.md");
    let blocks: String = page.split("```prolog").skip(1).filter_map(|block| block.split("```").next()).collect();
    assert_examples(&blocks);
    assert_verdicts(&blocks, [("ascents(2, [1,4,2,3])", Holds), ("ascents(3, [1,4,2,3])", Fails)]);
}

#[test]
fn each_generator_makes_its_arcs() {
    let cases = [
        ("[Xs], self, {A}", 4),
        ("[Xs], loop, {A;B}", 4),
        ("[Xs], void, {A;B}", 0),
        ("[Xs], path, {A;B}", 3),
        ("[Xs], path, {A;B;C}", 2),
        ("[Xs], path(3), Window", 2),
        ("[Xs], path(5), Window", 0),
        ("[Xs], path_1, Window", 4),
        ("[Xs], path_n, Window", 10),
        ("[Xs], chain, {A;B}", 6),
        ("[Xs], circuit, {A;B}", 4),
        ("[Xs], circuit, Window:3", 4),
        ("[Xs], clique, {A;B}", 16),
        ("[Xs], clique(<), {A;B}", 6),
        ("[Xs], clique(>=), {A;B}", 10),
        ("[Xs], clique(=\\=), {A;B}", 12),
        ("[Xs], clique(<), {A;B;C}", 4),
        ("[Xs], grid([2,2]), {A;B}", 8),
        ("[Xs], [path, loop], {A;B}", 7),
        ("[Xs], [path, circuit], {A;B}", 4),
        ("[Xs, Xs], product, {A;B}", 16),
        ("[Xs, Ys], product, {A;B}", 8),
        ("[Xs, Ys], product(=), {A;B}", 2),
        ("[Xs, Ys], product(>), {A;B}", 5),
        ("[Xs, Ys], product(path, loop), {A;B}", 13),
        ("[Xs, Ys], product(path, void, =), {A;B}", 5),
        ("[Xs, Ys], symmetric_product, {A;B}", 16),
        ("[Xs, Ys], symmetric_product(<), {A;B}", 2),
    ];
    assert_values(
        TWO_LISTS,
        cases.map(|(arcs, count)| (format!("{arcs} => true, narc = N"), "[1,2,3,4], [5,6]", count)),
    );
}

#[test]
fn each_measure_has_its_value() {
    let cases = [
        ("nvertex", 6),
        ("narc", 6),
        ("narc_no_loop", 5),
        ("ncc", 2),
        ("nscc", 5),
        ("min_ncc", 1),
        ("max_ncc", 5),
        ("range_ncc", 4),
        ("min_nscc", 1),
        ("max_nscc", 2),
        ("range_nscc", 1),
        ("nsource", 2),
        ("nsink", 1),
        ("nsink_nsource", 1),
        ("min_id", 0),
        ("max_id", 3),
        ("min_od", 0),
        ("max_od", 2),
        ("ntree", 2),
        ("min_drg", 0),
        ("max_drg", 2),
        ("range_drg", 2),
        ("sum(Nodes, weight)", 14),
        ("prod(Nodes, weight)", 60),
        ("range(Nodes, weight)", 4),
        ("sum_weight_arc(A.weight * B.key)", 33),
        ("path_from_to(key, 1, 4)", 1),
        ("path_from_to(key, 4, 1)", 0),
        ("path_from_to(key, key, to)", 1),
        ("2 * narc - nvertex + ncc", 8),
    ];
    assert_values(NODES, cases.map(|(measure, value)| (format!("{LINKED}, {measure} = N"), GRAPH, value)));
}

#[test]
fn order_and_distance_have_their_values() {
    let cases = [
        ("[Xs], clique, {A;B} => A.var #< B.var, order(1, 0, var) = N", 4),
        ("[Xs], clique, {A;B} => A.var #< B.var, order(3, -1, var) = N", -1),
        ("[[Xs], [Ys]], path, {A;B} => A.var #< B.var, distance = N", 1),
    ];
    assert_values(TWO_LISTS, cases.map(|(graph, value)| (graph.into(), "[9,1,4], [2,5,8]", value)));
}

#[test]
fn each_class_and_each_kind_of_set_tells_graphs_apart() {
    let (pair, chain, lone_loop) = ("{to-{2} ; to-{1}}", "{to-{2} ; to-{3} ; to-{}}", "{to-{1} ; to-{}}");
    let fork = "{to-{2,3} ; to-{} ; to-{}}";
    let cases = [
        ("acyclic", chain, lone_loop),
        ("no_loop", pair, lone_loop),
        ("bipartite", pair, "{to-{2} ; to-{3} ; to-{1}}"),
        ("symmetric", pair, chain),
        ("equivalence", "{to-{1,2} ; to-{1,2}}", pair),
        ("one_succ", pair, lone_loop),
        ("for_all(cc, nsource = nsink)", chain, fork),
        ("for_all(succ(V, Set), size(Set) = V.key + 1)", fork, chain),
        ("for_all(pred(Set, _), card_set(Set.to) = 2)", fork, chain),
        ("for_all(cc(Set), size(Set) = 2)", pair, chain),
        ("for_all(all_vertices(Set), size(Set) = 1)", lone_loop, pair),
        ("for_all(path_length(3, Set), 2 in Set@(1).to)", "{to-{} ; to-{1} ; to-{2}}", "{to-{3} ; to-{} ; to-{2}}"),
    ];
    assert_cases(cases.map(|(property, holding, failing)| {
        (
            format!("{NODES}, [], {LINKED}, {property}"),
            vec![(format!("0, {holding}"), Holds), (format!("0, {failing}"), Fails)],
        )
    }));
}

#[test]
fn each_expression_has_its_value() {
    let cases = [
        ("A.var + {A}.key", -6),
        ("- A.var * 2 - 1", 13),
        ("A.var ^ 2", 49),
        ("abs(A.var) + sign(A.var)", 6),
        ("min(A.var, 3) + max(A.var, 3)", -4),
        ("A.var / 2", -3),
        ("A.var // 2", -3),
        ("A.var div 2", -4),
        ("A.var rem 3", -1),
        ("A.var mod 3", 2),
        ("size(Ys)", 4),
        ("size(Ys/var)", 3),
        ("size(Ys, var)", 2),
        ("card_set({1,4..6})", 4),
        ("sum(Ys.var)", 13),
        ("minval(Ys.var)", 3),
        ("maxval(Ys.var)", 5),
        ("range(Ys.var)", 3),
        ("Ys@(A.key + 1).var", 3),
    ];
    let graph = |expression| format!("[Xs], self, {{A}} => {expression} #= N, narc = 1");
    assert_values(
        TWO_LISTS,
        cases.map(|(expression, value)| (graph(expression), "[-7], [[var-5], [var-3], [], [var-5]]", value)),
    );
}

#[test]
fn each_condition_keeps_its_arcs() {
    let cases = [
        ("A.var = 2 #\\/ A.var =:= 3 #\\/ A.var #= 4", 3),
        ("A.var \\= 2 #/\\ A.var =\\= 3 #/\\ A.var #\\= 4", 2),
        ("(A.var > 1, A.var =< 3)", 2),
        ("(A.var < 2 ; A.var >= 4)", 3),
        ("#\\ A.var #> 1", 1),
        ("\\+ A.var #> 1", 1),
        ("A.var #> 1 #\\ A.var #< 4", 3),
        ("A.var #> 1 #=> A.var #> 4", 2),
        ("A.var #> 1 #<=> A.var #< 4", 2),
        ("false", 0),
        ("A.var < maxint #/\\ A.var > minint", 5),
        ("A.var in 2..4", 3),
        ("A.var in 2..sup", 4),
        ("A.var in 1..size(Xs) - 1", 4),
        ("A.var in size(Ys) + 1..size(Xs) - 2 + 1", 2),
        ("A.var in 1..2 \\/ {4}", 3),
        ("not_in(A.var, 2, 4)", 2),
        ("A.var in {1,4..9}", 3),
        ("A.var in_set {1,7}", 1),
        ("in_list(A.var, [1,2])", 2),
        ("A.var in [size(Ys), 5]", 2),
        ("A.var in Ys", 2),
        ("A.var in Ys/var", 2),
        ("A.var #> Ys.var", 1),
        ("A.var #> {1,3}", 2),
        ("between_min_max(A.var, Ys)", 3),
        ("#\\ between_min_max(A.var, Ys)", 2),
        ("alldifferent([A.var + 1, 2, 3])", 3),
    ];
    let graph = |condition| format!("[Xs], self, {{A}} => {condition}, narc = N");
    assert_values(TWO_LISTS, cases.map(|(condition, count)| (graph(condition), "[1,2,3,4,5], [2,4]", count)));
}

#[test]
fn each_derived_collection_has_its_items() {
    let cases = [
        ("{var-N - N ; var-7}", 7),
        ("[4, size(Xs) + 1]", 8),
        ("{var-100 ; var-Xs.var}", 106),
        ("{var-Xs.var * Ys.var}", 50),
        ("combine(<, {var-Xs.var * Xs.var})", 11),
        ("[{var-Ys.var}, combine(>, {var-Xs.key - Xs.key})]", 34),
    ];
    let parts = |items| format!("[Items = {items}, graph([Items], self, {{A}} => true, sum(Items, var) = N)]");
    assert_values(TWO_LISTS, cases.map(|(items, sum)| (parts(items), "[1,2,3], [10,20]", sum)));
}

#[test]
fn a_broken_restriction_is_an_error_on_constants_and_a_failure_on_variables() {
    let pairs = "collection(a-int, b-int)";
    let (rows, free) = ("collection(row-collection(val-int))", "collection(a-dvar, b-dvar)");
    let cases = [
        ("int", "X > 0", "1", "0", Error),
        ("dvar", "X > 0", "1", "0", Fails),
        ("int", "X < 0 #\\/ X > 5", "6", "3", Error),
        ("atom", "X in {up, down}", "up", "left", Error),
        ("atom", "X in [<, =<]", "#=<", ">", Error),
        ("atom", "call(X, 1, 2)", "<", ">", Error),
        ("sint", "X >= 1", "{1,2}", "{0,1}", Error),
        ("svar", "eq_set(X, {1,2})", "{2,1}", "{1}", Fails),
        ("list", "size(X) = 2", "[a,b]", "[a]", Error),
        ("term", "X = leaf", "leaf", "node(leaf)", Error),
        (pairs, "required(X.a)", "{a-1}", "{b-1}", Error),
        (pairs, "required(X, [a, b])", "{b-1,a-2,c-other}", "{a-1}", Error),
        (pairs, "require_at_least(1, X, [a, b])", "{a-1 ; b-1}", "{c-1}", Error),
        (pairs, "X.a < X.b", "{a-1,b-2 ; a-5,b-6 ; a-9}", "{a-2,b-2}", Error),
        (free, "X.a < X.b", "{a-1,b-2 ; a-5,b-6}", "{a-2,b-2}", Fails),
        (pairs, "distinct(X/a)", "{a-1,b-1 ; a-2,b-1}", "{a-1,b-1 ; a-1,b-2}", Error),
        (free, "distinct(X/a)", "{a-1,b-1 ; a-2,b-1}", "{a-1,b-1 ; a-1,b-2}", Fails),
        (pairs, "distinct(X, [])", "{a-1,b-1 ; a-1,b-2}", "{a-1,b-1 ; a-1,b-1}", Error),
        (pairs, "increasing_seq(X, [a, b])", "{a-1,b-5 ; a-2,b-1}", "{a-1,b-5 ; a-1,b-4}", Error),
        (pairs, "in_list(X, a, [1,2])", "{a-2}", "{a-3}", Error),
        (pairs, "in_attr(X, a, X, b)", "{a-1,b-2 ; a-2,b-1}", "{a-1,b-2}", Error),
        (free, "increasing({var-X.a})", "{a-1 ; a-2}", "{a-2 ; a-1}", Fails),
        (rows, "same_size(X, row)", "[[1], [2]]", "[[1], [2,3]]", Error),
        (rows, "non_increasing_size(X, row)", "[[1,2], [3]]", "[[1], [2,3]]", Error),
        (rows, "distinct(X.row/val)", "[[1,2], [1]]", "[[1,1], [2]]", Error),
        (rows, "distinct(X/row/val)", "[[1,2], [3]]", "[[1,2], [1]]", Error),
    ];
    assert_cases(cases.map(|(kind, restriction, holding, breaking, verdict)| {
        (format!("NAME(X), [X-{kind}], [{restriction}], []"), vec![(holding.into(), Holds), (breaking.into(), verdict)])
    }));
}

#[test]
fn a_nested_call_skips_restrictions_on_constants_and_keeps_those_on_variables() {
    let program = "
        graphfd:global(outer(K, X), [K-int, X-dvar], [], [{var-X}], self, {A} => inner(K, A.var), narc = 1).
        graphfd:global(inner(K, X), [K-int, X-dvar], [K > 0, X > 0], []).";
    assert_verdicts(program, [("inner(0, 1)", Error), ("outer(0, 1)", Holds), ("outer(1, 0)", Fails)]);
}

#[test]
fn a_collection_can_be_written_in_three_ways() {
    let calls = [
        "alldifferent({var-1 ; var-2})",
        "alldifferent([[var-1], [var-2]])",
        "alldifferent([1,2])",
        "alldifferent({})",
    ];
    assert_verdicts("", calls.map(|call| (call, Holds)));
}
