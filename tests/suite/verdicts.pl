% Prints a line for a call: the checker's verdict, then each way in which a propagator disagrees.
judge(Call) :-
    verdict(checked(Call), Checked),
    % Where posting raises an error, the checker says which stage failed, and fails.
    ( Checked == 'Fails', verdict(graph_global(Call), 'Error') -> Verdict = 'Error' ; Verdict = Checked ),
    write(Verdict),
    forall(disagreement(Call, Verdict, Disagreement), format(" ~q", [Disagreement])),
    nl.

checked(Call) :- with_output_to(string(_), graph_check(Call)).

verdict(Goal, Verdict) :- catch(( Goal -> Verdict = 'Holds' ; Verdict = 'Fails' ), error(_, _), Verdict = 'Error').

propagator(P) :- member(P, [generate_and_test, direct, compiled]).

disagreement(Call, Verdict, P-Other) :-
    propagator(P),
    verdict(graph_global(Call, [propagator(P)]), Other),
    Other \== Verdict.
% Known values ask little of a propagator, so each integer in turn becomes a variable where one may stand.
disagreement(Call, Verdict, P-Open-Found-Expected) :-
    Verdict \== 'Error',
    replaced(Call, Open, X, Value),
    Low is Value - 2,
    High is Value + 2,
    X in Low..High,
    \+ verdict(graph_global(Open), 'Error'),
    findall(X, (indomain(X), checked(Open)), Expected),
    propagator(P),
    findall(X, (graph_global(Open, [propagator(P)]), indomain(X)), Found),
    Found \== Expected.
