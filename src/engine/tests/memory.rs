use super::{Session, check};

#[test]
fn a_long_loop_runs_in_constant_memory() {
    let program = "loop(0, _, Bytes) :- !, statistics(memory, [Bytes, _]).
        loop(N, _, Bytes) :- catch(once(member(X, [f(N), g])), _, true), M #= N - 1, loop(M, [X], Bytes).";
    Session::new(program).check("loop(500000, _, _Bytes), _Bytes < 8000000 ==> yes");
}

#[test]
fn collecting_garbage_keeps_bindings_choice_points_and_constraints() {
    let program = "churn :- numlist(1, 60000, _).
        p(T, Y, W) :- churn, T = f(A, B, C), C in 1..5, dif(B, 1), S = s(g(A)), churn, member(A, [1, 2]),
            ( A == 1 -> setarg(1, S, h) ; true ), churn, b_setval(k, v(A)), churn, member(B, [1, 2]), churn,
            C #< A + 1, indomain(C), churn, b_getval(k, Y), W = S.";
    Session::new(program).check(
        "p(T, Y, W) ==> T = f(1,2,1), Y = v(1), W = s(h) | T = f(2,2,1), Y = v(2), W = s(g(2)) | T = f(2,2,2), Y = v(2), W = s(g(2))",
    );
}

#[test]
fn deep_terms_and_deep_recursion_need_no_stack() {
    let program = "nest(0, 0) :- !. nest(N, T + 1) :- M is N - 1, nest(M, T), true(M). true(_).";
    Session::new(program).check(
        r#"
        nest(200000, _T), copy_term(_T, _C), _T = _C, _T == _C, ground(_T), X is _T, Y #= _T ==> X = 200000, Y = 200000
        nest(200000, _T), assertz(kept(_T)), kept(_T), format(atom(_A), "~w", [_T]), atom_length(_A, N) ==> N = 400001"#,
    );
}

#[test]
fn cyclic_terms_end_in_an_answer_or_an_error() {
    check(
        r"
        _X = f(_X, _V), _Y = f(_Y, _V), _X = _Y, _X == _Y, copy_term(_X, _), findall(_X, true, _), term_variables(_X, [_]) ==> yes
        _L = [a|_L], \+ is_list(_L), catch(length(_L, _), error(E, _), true) ==> E = representation_error(acyclic_term)
        _X = f(_X), write(_X) ==> ! write/1: the term is cyclic: it contains itself
        _X = _X + 1, _ is _X ==> ! is/2: the term is cyclic: it contains itself
        _X = _X + 1, _ #= _X ==> ! #=/2: the term is cyclic: it contains itself
        _X = abs(_X), _ #= _X ==> ! #=/2: the constraint is nested past the limit of 500",
    );
}

#[test]
fn a_request_beyond_the_memory_limit_is_an_error_that_can_be_caught() {
    check("catch(functor(_, f, 4000000000), error(E, _), true) ==> E = resource_error(memory)");
}

#[test]
fn a_vast_body_runs_with_its_cuts() {
    let chain: String = (0..20_000).map(|n| format!("X{} is X{n} + 1, ", n + 1)).collect();
    let program = format!(
        "chain(X0, X20000) :- {chain}!. chain(_, second). wide(X) :- {}X = last. deep :- {}true.",
        "fail ; ".repeat(20_000),
        "\\+ ".repeat(20_000)
    );
    Session::new(&program).check("chain(0, X), wide(Y), deep ==> X = 20000, Y = last");
}

#[test]
fn the_solutions_of_outer_findalls_and_global_variables_count_as_memory() {
    let program = "big(T) :- functor(T, f, 100000). used(Bytes) :- statistics(memory, [Bytes, _]).
        outer(Bytes) :- findall(X, (between(1, 20, _), big(X) ; findall(B, used(B), [X])), Xs), last(Xs, Bytes).";
    Session::new(program).check(
        r"
        outer(_Bytes), _Bytes > 20 * 1600000 ==> yes
        forall((between(1, 20, _), gensym(k, _K), big(_T)), nb_setval(_K, _T)), used(_Bytes), _Bytes > 20 * 1600000 ==> yes",
    );
}
