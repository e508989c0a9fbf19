% Dinner as early as possible, with two cooks. A job has its minutes, the cooks that it takes, and jobs to wait for.

job(peel, 3, 1, []).
job(dough, 4, 1, []).
job(sauce, 3, 1, []).
job(fill, 2, 2, [peel, dough]).
job(bake, 6, 0, [fill]).
job(lay, 2, 1, []).
job(serve, 1, 2, [bake, sauce, lay]).

plan(Tasks, End) :-
    findall(task(_, Minutes, _, Cooks, Name), job(Name, Minutes, Cooks, _), Tasks),
    maplist(arg(1), Tasks, Starts),
    maplist(arg(3), Tasks, Ends),
    Starts ins 0..30,
    maplist(waits(Tasks), Tasks),
    cumulative(Tasks, [limit(2)]),
    maximum(End, Ends),
    labeling([minimize(End)], Starts).

waits(Tasks, task(Start, _, _, _, Name)) :-
    job(Name, _, _, Earlier),
    maplist(ends_by(Tasks, Start), Earlier).

ends_by(Tasks, Time, Name) :- memberchk(task(_, _, End, _, Name), Tasks), End #=< Time.

main :-
    plan(Tasks, End),
    forall(member(task(From, _, To, _, Name), Tasks), format("~w~t~6|~t~d~3+ to~t~d~6+~n", [Name, From, To])),
    format("ready after ~d minutes~n", [End]).

% graphfd examples/kitchen.pl -g main
%> peel    0 to  3
%> dough   0 to  4
%> sauce   6 to  9
%> fill    4 to  6
%> bake    6 to 12
%> lay     6 to  8
%> serve  12 to 13
%> ready after 13 minutes
