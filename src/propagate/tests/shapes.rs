//! The choice of a pruner rests on structure alone.

use super::harness::replaced;
use super::{catalog, load, prelude, term};
use crate::description::{Call, Database, Namespace, Signature};
use crate::fd::Store;
use crate::propagate::compile::Plan;
use crate::propagate::{Consistency, plan, prepare};
use crate::syntax::{Term, TermVar};

/// The lines of a call's plan that name what was chosen. Its variables are in `0..5`.
fn choices(database: &mut Database, call: &str) -> Vec<String> {
    let (mut store, call) = (Store::default(), term(call));
    let constraint = database.constraint(Namespace::User, Signature::of(&call).unwrap()).unwrap();
    let mut call = Call::read(constraint, call.parts().unwrap().1, &mut |_| Some(store.new_range(0, 5))).unwrap();
    prepare(&mut store, &mut call).unwrap();
    let plan = plan(&mut store, &call, Consistency::Domain).unwrap().to_string();
    plan.lines().filter(|line| line.starts_with("    ")).map(str::to_owned).collect()
}

fn assert_alike(original: &str, types: &str, call: &str, rewordings: &[&str]) {
    let expected = choices(&mut Database::default(), original);
    assert!(expected[0].contains("shape:") && !expected.iter().any(|line| line.contains("direct:")), "{expected:?}");
    for graph in rewordings {
        let description = format!(
            "graphfd:global(mine(N, Ps, Qs), [N-dvar, Ps-collection({types}), Qs-collection({types})], [], {graph})."
        );
        assert_eq!(choices(&mut load(&description), call), expected, "{graph}");
    }
}

#[test]
fn alldifferent_compiles_alike_however_it_is_worded() {
    assert_alike(
        "alldifferent([_,_,_,_])",
        "seat-dvar",
        "mine(0, [_,_,_,_], [])",
        &[
            "[Ps], clique, {P;Q} => P.seat #= Q.seat, max_nscc =< 1",
            "[Ps], clique, {P;Q} => Q.seat #= P.seat, 2 > max_ncc",
            "[Ps], clique, {P;Q} => P.seat - Q.seat #= 0, nscc = size(Ps)",
            "[Ps], clique, {P;Q} => 0 #= Q.seat - P.seat, narc = size(Ps)",
            "[Ps], clique, {P;Q} => P.seat #= Q.seat, one_succ",
            "[Ps], clique(<), {P;Q} => P.seat #= Q.seat, narc = 0",
            "[Ps], clique(=\\=), {P;Q} => #\\ P.seat #\\= Q.seat, nvertex < 1",
            "[Ps], clique(<), {P;Q} => P.seat #\\= Q.seat, narc = size(Ps) * (size(Ps) - 1) / 2",
            "[Ps], clique(=\\=), {P;Q} => P.seat #\\= Q.seat, narc = size(Ps) * size(Ps) - size(Ps)",
            "[Ps], clique, {P;Q} => P.key #< Q.key #/\\ P.seat #= Q.seat, nvertex = 0",
            "[Ps], clique, {P;Q} => P.key #\\= Q.key #=> P.seat #\\= Q.seat, narc = size(Ps) * size(Ps)",
            "[Ps], clique, {P;Q} => P.seat #=< Q.seat #/\\ Q.seat #=< P.seat, max_nscc =< 1",
            "[Ps], clique(<), {P;Q} => P.seat #< Q.seat #\\/ P.seat #> Q.seat, 2 * narc = size(Ps) * (size(Ps) - 1)",
            "[Ps], clique, {P;Q} => abs(P.seat - Q.seat) #< 1, max_nscc =< 1",
            "[Ps,Ps], product, {P;Q} => P.seat #= Q.seat, narc = size(Ps)",
        ],
    );
}

#[test]
fn a_selection_compiles_alike_with_swapped_sides_and_reordered_conjuncts() {
    assert_alike(
        "element(_, [3,1,4], _)",
        "at-dvar, is-dvar",
        "mine(0, {at-_,is-_}, {at-7,is-3 ; at-2,is-1 ; at-3,is-4})",
        &[
            "[Ps,Qs], product, {P;Q} => P.at #= Q.at #/\\ P.is #= Q.is, narc = 1",
            "[Ps,Qs], product, {P;Q} => Q.is #= P.is #/\\ Q.key #= P.at, narc > 0",
            "[Qs,Ps], product, {Q;P} => P.is #= Q.is #/\\ P.at #= Q.at, 1 = narc",
        ],
    );
}

#[test]
fn a_circuit_compiles_alike_from_any_property_that_implies_it() {
    let call = "mine(0, {id-1,to-_ ; id-2,to-_ ; id-3,to-_}, [])";
    assert_alike(
        "circuit({index-1,succ-_ ; index-2,succ-_ ; index-3,succ-_})",
        "id-int, to-dvar",
        call,
        &[
            "[Ps], clique, {P;Q} => P.to #= Q.id, [one_succ, nscc = 1]",
            "[Ps], clique, {P;Q} => Q.key #= P.to + 1, [ntree = 0, ncc = 1, one_succ]",
            "[Ps], clique(=\\=), {P;Q} => Q.id #= P.to, [one_succ, max_nscc >= size(Ps)]",
        ],
    );
}

#[test]
fn reversed_arcs_compile_alike_where_only_components_count() {
    assert_alike(
        "circuit({index-1,succ-_ ; index-2,succ-_ ; index-3,succ-_})",
        "id-int, to-dvar",
        "mine(0, {id-0,to-_ ; id-1,to-_ ; id-2,to-_ ; id-3,to-_ ; id-4,to-_ ; id-5,to-_}, [])",
        &["[Ps], clique, {P;Q} => P.id #= Q.to, min_nscc = size(Ps)"],
    );
}

#[test]
fn an_order_compiles_alike_as_all_arcs_and_as_none() {
    let rewordings = ["[Ps], path, {P;Q} => Q.at #< P.at, narc = 0", "[Ps], path, {P;Q} => P.at #> Q.at, nvertex < 1"];
    assert_alike("increasing([_,_,_])", "at-dvar", "mine(0, [_,_,_], [])", &rewordings);
}

#[test]
fn a_count_compiles_alike_on_any_loops() {
    let rewordings = ["[Ps], self, {P} => P.at #= 2, ncc = N", "[Ps], clique(=), {P;Q} => Q.at #= 2, N = narc"];
    assert_alike("among(_, [_,_,_], [2])", "at-dvar", "mine(_, [_,_,_], [])", &rewordings);
}

#[test]
fn a_condition_on_each_group_compiles_like_one_on_the_largest() {
    let rewordings = ["[Ps], clique, {P;Q} => P.at #= Q.at, for_all(cc, nvertex =< N)"];
    assert_alike("max_nvalue(_, [_,_,_])", "at-dvar", "mine(_, [_,_,_], [])", &rewordings);
}

#[test]
fn classes_of_values_far_apart_are_not_tabulated() {
    let description = "graphfd:global(mine(N, Ps), [N-dvar, Ps-collection(at-dvar)], [], [Ps], clique,
        {P;Q} => (P.at - Q.at) mod 2 #= 0, nscc = N).";
    assert!(choices(&mut load(description), "mine(_, [_,_,7])")[0].contains("grouped by value"));
    assert!(choices(&mut load(description), "mine(_, [_,_,7000000000000])")[0].contains("direct:"));
}

#[test]
fn a_resource_compiles_alike_through_a_call() {
    let call = "mine(3, {at-_,size-2 ; at-_,size-1 ; at-_,size-2}, [])";
    assert_alike(
        "bin_packing(3, {bin-_,weight-2 ; bin-_,weight-1 ; bin-_,weight-2})",
        "at-dvar, size-int",
        call,
        &[
            "[Ps,Ps], product, {P;Q} => Q.at #= P.at, for_all(succ(_, S), N #>= sum(S.size))",
            "[Ps], clique, {P;Q} => P.at #< Q.at + 2 #/\\ Q.at #=< P.at, for_all(succ(_, S), sum_ctr({var-S.size}, =<, N))",
        ],
    );
}

#[test]
fn the_catalog_s_notation_compiles_like_the_paper_s() {
    let facts = "ctr_arguments(mine, ['SEATS'-collection(seat-dvar)]).
        ctr_graph(mine, ['SEATS'], 2, ['CLIQUE'>>collection(p,q)], [p^seat = q^seat], ['MAX_NSCC' =< 1], ['ONE_SUCC']).";
    assert_eq!(choices(&mut load(facts), "mine([_,_,_])"), choices(&mut Database::default(), "alldifferent([_,_,_])"));
}

#[test]
fn a_plan_says_what_is_left_to_the_direct_propagator_and_why() {
    let lines =
        choices(&mut Database::default(), "balance_tree(_, {index-1,succ-_ ; index-2,succ-_ ; index-3,succ-_})");
    assert!(lines[1].contains("dominators"), "{lines:?}");
    assert_eq!(
        lines[4..6],
        ["    direct:   range_ncc", "    because:  no pruner works this measure out from the successors"]
    );
}

/// How many constraints compile in full and how many there are, each with all `dvar`s of its first example open.
fn coverage(database: &mut Database, signatures: &[Signature]) -> (usize, usize) {
    let mut compiles = |signature: Signature| {
        let constraint = database.constraint(Namespace::User, signature).ok()?;
        let mut call = database.notes(Namespace::User, signature).ok()?.1.examples.first()?.clone();
        let integers: Vec<i64> =
            call.subterms().filter_map(|term| if let Term::Int(value) = term { Some(*value) } else { None }).collect();
        let (low, high, mut store) =
            (integers.iter().fold(0, |low, &next| next.min(low)), *integers.iter().max()?, Store::default());
        let mut read = |call: &Term| {
            Call::read(constraint.clone(), call.parts()?.1, &mut |_| Some(store.new_range(low, high))).ok()
        };
        for mut place in (0..integers.len()).rev() {
            let opened = replaced(&call, &mut place, &Term::Var(TermVar(0)), &mut None);
            call = if read(&opened).is_some() { opened } else { call };
        }
        let mut call = read(&call)?;
        prepare(&mut store, &mut call).ok()?;
        plan(&mut store, &call, Consistency::Domain).ok().filter(Plan::is_complete)
    };
    let left: Vec<String> =
        signatures.iter().filter(|&&signature| compiles(signature).is_none()).map(Signature::to_string).collect();
    println!("{} of {} compile in full; not {}", signatures.len() - left.len(), signatures.len(), left.join(" "));
    (signatures.len() - left.len(), signatures.len())
}

#[test]
fn the_docs_say_how_much_compiles_in_full() {
    let docs = include_str!("../../../docs/compiler.md");
    let counts: Vec<_> =
        [prelude()].into_iter().chain(catalog()).map(|(mut database, all)| coverage(&mut database, &all)).collect();
    assert!(counts[0].0 * 3 >= counts[0].1 * 2);
    counts.iter().for_each(|(full, all)| assert!(docs.contains(&format!("{full} of {all}")), "{full} of {all}"));
}
