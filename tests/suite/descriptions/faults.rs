//! A faulty description or call is refused, with a message that names the cause.

use crate::support::{converse, run_goal};

const SOUND: &str = "graphfd:global(rises(N, Xs), [N-dvar, Xs-collection(var-dvar)], [required(Xs.var), N >= 0], \
                     [Xs], path, {A;B} => A.var #< B.var, narc = N).";

/// Each case replaces a piece of a sound description, and gives a part of the message.
fn assert_refused(cases: &[(&str, &str, &str)]) {
    let wrong = cases.iter().filter_map(|(sound, faulty, message)| {
        assert!(SOUND.contains(sound), "{sound}");
        let run = run_goal(&SOUND.replacen(sound, faulty, 1), "true");
        let refused = run.status == 2 && run.errors.contains(message) && run.errors.contains("program.pl:1");
        (!refused).then(|| format!("{faulty}: expected {message}\n{}", run.errors))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn the_sound_description_loads() {
    let run = run_goal(SOUND, "graph_global(rises(1, [1,2]))");
    assert_eq!((run.status, &*run.errors), (0, ""));
}

#[test]
fn a_misspelt_name_gets_the_nearest_valid_one() {
    assert_refused(&[
        ("global", "globl", "did you mean global/7?"),
        ("N-dvar", "N-dvr", "unknown type dvr; did you mean dvar?"),
        ("collection", "colection", "did you mean collection?"),
        ("required", "requierd", "did you mean required?"),
        ("[Xs]", "[XS]", "unknown name XS; did you mean Xs?"),
        ("path", "cliqe", "unknown arc generator cliqe; did you mean clique?"),
        ("path", "PATH", "did you mean path?"),
        ("A.var", "A.val", "unknown attribute val; did you mean var?"),
        ("A.var", "ab(A.var)", "did you mean abs?"),
        ("narc", "narcs", "unknown graph property narcs; did you mean narc?"),
        ("narc", "NARC", "did you mean narc?"),
        ("narc = N", "acyclik", "unknown graph class acyclik; did you mean acyclic?"),
        ("narc = N", "forall(cc, narc = N)", "did you mean for_all?"),
        ("narc = N", "for_all(sucs(V, Set), true)", "unknown set generator"),
    ]);
}

#[test]
fn a_faulty_head_or_type_is_refused() {
    assert_refused(&[
        ("graphfd:", "grapfd:", "a description starts with graphfd:global"),
        ("A.var #< B.var", "A.var #<= B.var", "write #=< for `at most`"),
        ("A.var #< B.var", "graph_global(alldifferent(Xs))", "write the constraint alone"),
        ("graphfd:", "", "a description starts with graphfd:global"),
        ("narc = N)", "narc = N) :- true", "has no body"),
        ("collection(var-dvar)", "list(dvar)", "has the type collection(var-dvar)"),
        ("rises(N, Xs)", "42", "expected a head"),
        ("rises(N, Xs)", "rises(N, Xs, K)", "the argument K has no type"),
        ("rises(N, Xs)", "rises(N, Xs, 3)", "the argument 3 is not a variable"),
        ("rises(N, Xs)", "rises(N, Xs, N)", "N already names something else"),
        ("rises(N, Xs)", "rises(Xs)", "N is not an argument"),
        ("rises(N, Xs)", "rises(N)", "Xs is neither an argument nor used as a type"),
        ("N-dvar", "N:dvar", "expected Argument-Type"),
        ("N-dvar", "N-dvar, N-int", "N has two types"),
        ("collection(var-dvar)", "collection", "collection(var-dvar)"),
        ("collection(var-dvar)", "collection(dvar)", "expected attribute-Type"),
        ("collection(var-dvar)", "collection(key-int)", "other than key"),
    ]);
}

#[test]
fn a_faulty_graph_is_refused() {
    assert_refused(&[
        ("[Xs], ", "", "has 6 arguments"),
        ("B.var,", "B.var, A.var #> 0,", "join conditions with #/\\"),
        ("narc = N", "narc = N, ncc = 1", "several properties in a list"),
        ("[Xs]", "[N]", "expected a collection, but N has the type dvar"),
        ("[Xs]", "[Xs, Xs]", "path takes one input collection, not 2"),
        ("path", "product", "product takes two input collections, not 1"),
        ("path", "self", "self makes arcs with one end"),
        ("path", "path_n", "any number of ends"),
        ("path", "path(2)", "one variable names all ends"),
        ("path", "clique(less)", "expected a relation"),
        ("path", "[]", "expected an arc generator"),
        ("{A;B} => ", "", "expected the arc condition as {A;B} => Condition"),
        ("{A;B}", "{A,B}", "with semicolons between them"),
        ("{A;B}", "[A,B]", "with semicolons between them"),
        ("{A;B}", "{A}", "path makes arcs with two or more ends"),
        ("{A;B}", "{A;A}", "A already names something else"),
        ("{A;B}", "{a;b}", "expected a new variable, found a"),
    ]);
}

#[test]
fn a_faulty_condition_or_property_is_refused() {
    assert_refused(&[
        ("required(Xs.var)", "required(Xs)", "expected required(Collection.attribute)"),
        ("required(Xs.var)", "distinct(Xs)", "or Collection/attribute"),
        ("A.var #< B.var", "A #< B", "A is an item; name one of its attributes, as in A.var"),
        ("A.var #< B.var", "A^var #< B^var", "as in A.var"),
        ("A.var #< B.var", "A.var + B.var", "expected a condition, found A.var+B.var"),
        ("A.var #< B.var", "A.var == B.var", "write #="),
        ("A.var #< B.var", "A.var is B.var + 1", "write #="),
        ("A.var #< B.var", "(A.var #> 0 -> B.var #> 0)", "write #=>"),
        ("A.var #< B.var", "A.var #< C.var", "unknown name C"),
        ("A.var #< B.var", "A.var #< 1.5", "1.5 has no place"),
        ("A.var #< B.var", "A.var #< narc", "narc is a measure, which only a property can use"),
        ("A.var #< B.var", "N.var #< 1", "N has the type dvar, and so no attributes"),
        ("A.var #< B.var", "call(N, A.var, B.var)", "expected an atom that names a relation"),
        ("A.var #< B.var", "A.var #< 1 ; B.var #< 1", "join alternatives with #\\/"),
        ("A.var #< B.var", "A in {1,2}", "A is an item"),
        ("A.var #< B.var", "A.var in {low, high}", "unknown function or name low"),
        ("A.var #< B.var", "A.var in Xs.var", "Collection/attribute"),
        ("A.var #< B.var", "A.var #< max(Xs.var)", "did you mean maxval?"),
        ("narc = N", "narc = length(Xs)", "did you mean size?"),
        ("narc = N", "(narc = N, acyclic)", "acyclic is a class"),
        ("narc = N", "narc(N)", "narc is a measure, and needs a relation"),
        ("narc = N", "narc", "narc is a measure, and needs a relation"),
        ("narc = N", "narc = A.var", "A is an end of an arc"),
        ("narc = N", "narc = Xs", "size(Xs)"),
        ("narc = N", "distance = N", "distance goes with two lists of inputs"),
    ]);
}

#[test]
fn an_error_about_a_name_points_at_its_use_and_not_at_the_head() {
    let errors = run_goal(&SOUND.replace("narc = N", "\nnarc = Xs"), "true").errors;
    assert!(errors.contains("program.pl:2:1"), "{errors}");
}

#[test]
fn a_description_nested_too_deep_is_refused() {
    assert_refused(&[("N >= 0", &format!("N >= 0{}", " + 0".repeat(10_000)), "nested more than 200 deep")]);
}

#[test]
fn a_faulty_call_names_its_cause() {
    let cases = [
        ("alldiferent([1])", "did you mean alldifferent?"),
        ("among(1, [1])", "unknown constraint among/2; there is among/3"),
        ("alldifferent(3)", "argument Xs: expected a collection(var-dvar), found 3"),
        ("alldifferent([1,two])", "item 2: var: expected an integer or a domain variable, found two"),
        ("alldifferent([X+1,X])", "#="),
        ("alldifferent([1|_])", "found [1|_"),
        ("alldifferent({var-1, var-2})", "items are separated by ; and attributes by a comma"),
        ("alldifferent([var-1,var-2])", "each item has its own brackets"),
        ("alldifferent({1,2})", "as a list"),
        ("alldifferent({val-1})", "the restriction required(Xs.var) is broken"),
        ("atleast(_, [1], 1)", "argument N: expected an integer, found a variable"),
        ("circuit([2,1])", "expected an item such as [index-Value,succ-Value], found 2"),
        ("change(1, [1,2], less)", "the restriction Rel in"),
        ("alldifferent([2000000000000000000])", "beyond the range of integers"),
    ];
    for (call, message) in cases {
        let errors = converse(&format!("graph_global({call}).\n")).errors;
        assert!(errors.contains(message), "{call}: {errors}");
    }
}

#[test]
fn a_call_within_a_description_is_checked_when_the_description_is_used() {
    let cases = [
        ("incrasing(Xs)", "did you mean increasing?"),
        (
            "increasing(N)",
            "argument Xs of increasing/1: expected the type collection(var-dvar), but N has the type dvar",
        ),
        ("among(Xs, N, [1])", "argument N of among/3: expected the type dvar"),
        ("circuit(Xs)", "expected the type collection(index-int, succ-dvar)"),
    ];
    for (call, message) in cases {
        let errors = run_goal(&SOUND.replace("N >= 0", call), "graph_global(rises(1, [1,2]))").errors;
        assert!(errors.contains("in the description of rises/2") && errors.contains(message), "{call}: {errors}");
    }
}
